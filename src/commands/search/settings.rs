//! The arguments, checked and reduced to what the search needs to know.

use std::ffi::OsString;
use std::fs::Metadata;
use std::os::unix::ffi::OsStringExt;

use anyhow::{Result, bail};

use super::args::{AlgorithmName, Args, BinaryFiles, ContextArgs, FileArgs, OutputArgs};
use super::format::Format;
use super::haystacks::Selection;
use super::patterns::{Patterns, Syntax};
use crate::algorithms::search::{Algorithm, Boundary, LineEnding, Query};
use crate::commands::Globals;
use crate::formats::regex::posix::Dialect;
use crate::io::blocks::{Access, Cut};
use crate::io::{Decoding, Output, locale, messages};
use crate::render::palette::{self, Palette};
use crate::render::style::Style;
use crate::text::charset::Charset;

/// Which program the user has asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Persona {
    Strtool,
    /// GNU grep, even where strtool's way is meant to be kinder.
    Grep,
}

/// What is printed for each input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Report {
    /// The selected lines, or the offsets.
    Results,
    Count,
    NameIfFound,
    NameIfNotFound,
    Nothing,
}

/// The lines printed around each selected one.
#[derive(Clone, Copy)]
pub struct Context {
    pub before: u64,
    pub after: u64,
}

pub struct Settings {
    pub persona: Persona,
    pub query: Query,
    pub invert: bool,
    /// Whether the results are occurrences in bytes, rather than lines of text.
    pub offsets: bool,
    pub report: Report,
    /// How many results are enough for one input.
    pub max_count: u64,
    pub context: Context,
    pub format: Format,
    pub selection: Selection,
    pub cut: Cut,
    pub decoding: Decoding,
    pub binary_files: BinaryFiles,
    /// Whether a line that is not UTF-8 counts as binary, and is left unprinted.
    pub hides_stray_bytes: bool,
    /// Whether a line with no match may gain one by being cut at its NULs, as a binary file's are.
    pub depends_on_line_edges: bool,
    /// Whether text in another encoding than UTF-8 could hold a match that is missed.
    pub depends_on_encoding: bool,
    pub decompress: bool,
    pub access: Access,
    /// Results go to `/dev/null`, so only the exit status matters, as under `-q`.
    pub is_discarded: bool,
    pub exits_at_first: bool,
    pub line_buffered: bool,
    pub no_messages: bool,
    /// The file that results go to. Searching it would feed on them without end.
    pub output_file: Option<Metadata>,
}

impl Settings {
    /// The settings, and the patterns to find.
    pub fn new(
        mut args: Args,
        globals: &Globals,
        persona: Persona,
        output: &Output,
    ) -> Result<(Self, Patterns)> {
        let offsets = args.output.offsets || args.matching.hex;
        let syntax = Syntax::chosen(&args.matching)?.unwrap_or(match persona {
            Persona::Strtool => Syntax::Literal,
            Persona::Grep => Syntax::Posix(Dialect::Basic),
        });
        refuse_conflicts(&args, syntax, offsets)?;
        let list_decoding = if offsets { Decoding::Raw } else { args.text.decoding() };
        let spans_lines = offsets && syntax == Syntax::Literal && !args.matching.has_conditions();
        let mut patterns = Patterns::gather(&mut args, syntax, spans_lines, list_decoding)?;
        if offsets && syntax == Syntax::Literal {
            patterns.drop_empty()?;
        } else if persona == Persona::Strtool
            && !(args.matching.line_regexp || args.output.no_messages)
        {
            patterns.warn_of_empty_line();
        }
        let obeys_locale = persona == Persona::Grep && list_decoding == Decoding::Raw;
        let charset = if obeys_locale { locale::charset() } else { Charset::Utf8 };
        let query = query(&args, list_decoding, charset);
        let asked_of_binary = binary_files(&args.files);
        let binary_files =
            if args.matching.null_data || offsets { BinaryFiles::Text } else { asked_of_binary };
        let OutputArgs { quiet, max_count, explain, .. } = args.output;
        // Only reading a compressed file to its end shows that it is whole.
        let may_stop_unasked = !quiet && !explain && max_count.is_none() && !args.files.decompress;
        let is_discarded = may_stop_unasked && output.is_discarded();
        let report = if is_discarded { Report::Nothing } else { report(&args.output) };
        let max_count = match (report, max_count.unwrap_or(u64::MAX)) {
            (Report::Results | Report::Count, max_count) => max_count,
            (_, max_count) => max_count.min(1),
        };
        let cut = if spans_lines {
            cut_for_occurrences(&patterns.main.texts, &query)
        } else {
            // In a binary file grep ends lines at NULs too, which keeps those of a disk image short.
            let end = query.ending.terminator();
            Cut::Lines([end, if binary_files == BinaryFiles::Text { end } else { 0 }])
        };
        let style = globals.style(output);
        let style =
            Style { is_terminal: style.is_terminal && persona == Persona::Strtool, ..style };
        let settings = Self {
            persona,
            query,
            invert: args.matching.invert_match,
            offsets,
            report,
            max_count,
            context: context(&args.context),
            format: format(&args, report, query.ending, style),
            selection: Selection::new(&args)?,
            cut,
            decoding: match list_decoding {
                Decoding::Detect if args.matching.null_data => Decoding::MarkOnly,
                decoding => decoding,
            },
            binary_files,
            hides_stray_bytes: obeys_locale
                && charset == Charset::Utf8
                && asked_of_binary != BinaryFiles::Text,
            depends_on_line_edges: query.boundary == Boundary::Line || !patterns.are_plain(),
            depends_on_encoding: list_decoding == Decoding::Detect
                && (query.max_edits > 0 || patterns.go_beyond_ascii()),
            decompress: args.files.decompress,
            access: access(&args.files, query.algorithm),
            is_discarded,
            exits_at_first: args.output.quiet,
            line_buffered: args.output.line_buffered,
            no_messages: args.output.no_messages,
            output_file: output
                .regular_file()
                .filter(|_| report == Report::Results && max_count > 1),
        };
        Ok((settings, patterns))
    }

    /// Whether `text` is too binary to be printed.
    #[inline]
    pub fn hides(&self, text: &[u8]) -> bool {
        self.hides_stray_bytes && self.query.charset.has_stray_byte(text)
    }

    /// Whether it is plain that no input can have a result. Then grep opens none, and so do we.
    pub fn selects_nothing(&self, Patterns { main, conditions, .. }: &Patterns) -> bool {
        let patterns = &main.texts;
        let matches_all = !patterns.is_empty()
            && conditions.is_empty()
            && patterns.iter().all(Vec::is_empty)
            && self.query.boundary == Boundary::Anything;
        let is_plain = if self.invert { matches_all } else { patterns.is_empty() };
        (self.max_count == 0 || is_plain) && self.report != Report::NameIfNotFound
    }
}

fn cut_for_occurrences(patterns: &[Vec<u8>], query: &Query) -> Cut {
    let longest = patterns.iter().map(Vec::len).max().unwrap_or(1);
    // A letter's other case can take twice the bytes, and a neighbour is a whole character.
    let stretch = if query.ignore_case { 2 } else { 1 };
    let neighbour = if query.boundary == Boundary::Anything { 0 } else { char::MAX_LEN_UTF8 };
    let spans_lines = patterns.iter().any(|pattern| pattern.contains(&b'\n'));
    Cut::Bytes { overlap: longest * stretch + neighbour - 1, spans_lines }
}

fn query(args: &Args, decoding: Decoding, charset: Charset) -> Query {
    let matching = &args.matching;
    Query {
        algorithm: match matching.algo {
            None | Some(AlgorithmName::Auto) => Algorithm::Auto,
            Some(AlgorithmName::Kmp) => Algorithm::Kmp,
            Some(AlgorithmName::Bm) => Algorithm::BoyerMoore,
            Some(AlgorithmName::Naive) => Algorithm::Naive,
        },
        charset,
        ignore_case: matching.ignore_case,
        boundary: match (matching.line_regexp, matching.word_regexp) {
            (true, _) => Boundary::Line,
            (_, true) => Boundary::Word,
            _ => Boundary::Anything,
        },
        ending: match decoding {
            _ if matching.null_data => LineEnding::Nul,
            Decoding::Raw => LineEnding::LineFeed,
            _ => LineEnding::Newline,
        },
        max_edits: matching.max_errors.map_or(0, |edits| edits.try_into().unwrap_or(usize::MAX)),
    }
}

fn binary_files(files: &FileArgs) -> BinaryFiles {
    match files.binary_files {
        Some(choice) => choice,
        None if files.text => BinaryFiles::Text,
        None if files.skip_binary => BinaryFiles::WithoutMatch,
        None => BinaryFiles::Binary,
    }
}

fn access(files: &FileArgs, algorithm: Algorithm) -> Access {
    match algorithm {
        _ if files.no_mmap => Access::Read,
        Algorithm::Auto if !files.mmap => Access::Fastest,
        _ => Access::Map,
    }
}

fn report(output: &OutputArgs) -> Report {
    match output {
        OutputArgs { quiet: true, .. } => Report::Nothing,
        OutputArgs { files_with_matches: true, .. } => Report::NameIfFound,
        OutputArgs { files_without_match: true, .. } => Report::NameIfNotFound,
        OutputArgs { count: true, .. } => Report::Count,
        _ => Report::Results,
    }
}

fn context(args: &ContextArgs) -> Context {
    let or_around = |lines: Option<u64>| lines.or(args.context).unwrap_or(0);
    Context { before: or_around(args.before_context), after: or_around(args.after_context) }
}

fn format(args: &Args, report: Report, ending: LineEnding, style: Style) -> Format {
    let Args { output, context: context_args, .. } = args;
    let has_groups = context_args.are_given() && report == Report::Results && !output.json;
    let separator = context_args.group_separator.clone().map_or(b"--".to_vec(), OsString::into_vec);
    Format {
        style,
        palette: if style.has_color {
            palette(args.matching.invert_match)
        } else {
            Palette::default()
        },
        ending,
        json: output.json,
        line_numbers: output.line_number || output.json,
        byte_offsets: output.byte_offset,
        only_matching: output.only_matching,
        initial_tab: output.initial_tab,
        nul_after_name: output.null,
        group_separator: (has_groups && !context_args.no_group_separator).then_some(separator),
    }
}

/// grep's colours, as the environment changes them.
fn palette(invert: bool) -> Palette {
    let variable = |name| std::env::var(name).unwrap_or_default();
    let (old, settings) = (variable("GREP_COLOR"), variable("GREP_COLORS"));
    let palette = Palette::of_grep().changed_by(&settings, invert);
    if old.is_empty() || !palette::is_rendition(&old) {
        return palette;
    }
    let with_old = Palette::of_grep().changed_by(&format!("mt={old}:{settings}"), invert);
    if with_old != palette {
        messages::warn(format_args!(
            "warning: GREP_COLOR='{old}' is deprecated; use GREP_COLORS='mt={old}'"
        ));
    }
    with_old
}

pub fn refuse_conflicts(args: &Args, syntax: Syntax, offsets: bool) -> Result<()> {
    let Args { matching, output, .. } = args;
    let needs_lines = [
        ("-v", matching.invert_match),
        ("-k", matching.max_errors.is_some_and(|edits| edits > 0)),
        ("-A, -B or -C", args.context.are_given()),
    ];
    let first_of = |options: &[(&'static str, bool)]| {
        options.iter().find(|&&(_, given)| given).map(|&(name, _)| name)
    };
    let needs_literals = [
        ("-k", matching.max_errors.is_some()),
        ("--hex", matching.hex),
        ("--algo", !matches!(matching.algo, None | Some(AlgorithmName::Auto))),
        ("--explain", output.explain),
    ];
    if syntax != Syntax::Literal
        && let Some(option) = first_of(&needs_literals)
    {
        bail!("{option} needs literal patterns (-F), not regular expressions");
    }
    let needs_text = [
        ("-n", output.line_number),
        ("--encoding", matches!(args.text.decoding(), Decoding::Named(_))),
    ];
    if offsets && let Some(option) = first_of(&needs_lines).or(first_of(&needs_text)) {
        bail!("--offsets and --hex search bytes, not lines of text, so they cannot take {option}");
    }
    let beyond_textbook = [
        ("-w", matching.word_regexp),
        ("-x", matching.line_regexp),
        ("--json", output.json),
        ("--and or --not", matching.has_conditions()),
    ];
    if output.explain
        && let Some(option) = first_of(&needs_lines).or(first_of(&beyond_textbook))
    {
        bail!("--explain draws a plain search for one pattern, so it cannot take {option}");
    }
    Ok(())
}
