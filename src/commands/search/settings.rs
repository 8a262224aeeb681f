//! The arguments, checked and reduced to what the search needs to know.

use std::ffi::OsString;
use std::fs::Metadata;
use std::os::unix::ffi::OsStringExt;

use anyhow::{Result, bail};

use super::args::{AlgorithmName, Args, BinaryFiles, FileArgs, OutputArgs};
use super::haystacks::Haystacks;
use super::patterns::{Patterns, Syntax};
use crate::algorithms::search::{Algorithm, Boundary, LineEnding, Query};
use crate::commands::Globals;
use crate::formats::regex::posix::Dialect;
use crate::io::blocks::{Access, Cut};
use crate::io::system::locale;
use crate::io::{Decoding, Output, messages};
use crate::render::palette::{self, Palette};
use crate::render::style::Style;
use crate::render::{diff, escape};
use crate::search::sinks::{Layout, Replacement, TotalKind};
use crate::search::{Binary, Context, Options};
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
    Results,
    Total(TotalKind),
}

pub struct Settings {
    pub persona: Persona,
    pub is_zgrep: bool,
    /// For the matcher.
    pub query: Query,
    pub reads_newlines: bool,
    pub is_fasta: bool,
    pub both_strands: bool,
    /// For the searcher.
    pub options: Options,
    /// Whether the results are occurrences in bytes, rather than lines of text.
    pub offsets: bool,
    pub judges_whole_files: bool,
    pub binary_in_folders: Binary,
    /// For the sinks.
    pub report: Report,
    pub layout: Layout,
    pub prints_diff: bool,
    /// For the inputs.
    pub haystacks: Haystacks,
    pub decoding: Decoding,
    pub decompress: bool,
    pub archives: bool,
    /// Whether a compressed file that is searched as stored, in vain, gets a warning.
    pub warns_of_packing: bool,
    /// Results go to `/dev/null`, so only the exit status matters, as under `-q`.
    pub is_discarded: bool,
    pub exits_at_first: bool,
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
        let gives_hints = persona == Persona::Strtool && !args.output.no_messages;
        let decoding = if offsets { Decoding::Raw } else { args.text.decoding() };
        let is_of_bytes = offsets && syntax == Syntax::Literal && !args.matching.has_conditions();
        let keeps_newlines = is_of_bytes || args.matching.multiline;
        let mut patterns = Patterns::gather(&mut args, syntax, keeps_newlines, decoding)?;
        if offsets && syntax == Syntax::Literal {
            patterns.drop_empty()?;
        } else if gives_hints && !args.matching.line_regexp {
            patterns.warn_of_empty_line();
        }
        args.matching.ignore_case |= args.matching.smart_case && patterns.are_all_lowercase();
        let obeys_locale = persona == Persona::Grep && decoding == Decoding::Raw;
        let query =
            query(&args, decoding, if obeys_locale { locale::charset() } else { Charset::Utf8 });
        let Args { matching, files, output: asked, .. } = &args;
        let binary = if matching.null_data || offsets { Some(Binary::Text) } else { binary(files) };
        let is_fasta = matching.fasta || matching.both_strands;
        let decompress =
            files.decompress || files.archives || is_fasta && decoding != Decoding::Raw;
        // Only reading a compressed file to its end shows that it is whole.
        let may_stop_unasked =
            !asked.quiet && !asked.explain && asked.max_count.is_none() && !decompress;
        let is_discarded = may_stop_unasked && output.is_discarded();
        let report = if is_discarded { Report::Total(TotalKind::Nothing) } else { report(asked) };
        let style = globals.style(output);
        let style =
            Style { is_terminal: style.is_terminal && persona == Persona::Strtool, ..style };
        let hides_stray_bytes = obeys_locale
            && query.charset == Charset::Utf8
            && self::binary(files) != Some(Binary::Text);
        let layout = Layout {
            hides_stray_bytes,
            joins_inputs: args.is_zgrep,
            ..layout(&args, query.ending, style)
        };
        // In a binary file grep ends lines at NULs too, which keeps those of a disk image short.
        let end = query.ending.terminator();
        let lines = Cut::Lines([end, if binary == Some(Binary::Text) { end } else { 0 }]);
        let options = Options {
            ending: query.ending,
            cut: if is_of_bytes {
                cut_for_occurrences(&patterns.main.texts, &query)
            } else {
                lines
            },
            access: access(files, query.algorithm),
            invert: matching.invert_match,
            max_count: match (report, asked.max_count.unwrap_or(u64::MAX)) {
                (Report::Results | Report::Total(TotalKind::Count), max_count) => max_count,
                (_, max_count) => max_count.min(1),
            },
            context: context(&args, report),
            binary: binary.unwrap_or(Binary::Hidden),
            reports_results: report == Report::Results,
            numbers_lines: report == Report::Results && layout.line_numbers,
            is_awaited: asked.line_buffered,
            is_grep: persona == Persona::Grep,
            depends_on_line_edges: query.boundary == Boundary::Line || !patterns.are_plain(),
            depends_on_encoding: decoding == Decoding::Detect
                && (query.max_edits > 0 || patterns.go_beyond_ascii()),
        };
        let haystacks = Haystacks::new(&args, gives_hints)?;
        if let Some(glob) =
            files.globs.meant_for_paths().filter(|_| gives_hints && haystacks.walks())
        {
            messages::warn(format_args!(
                "hint: '{}' is matched against names alone, and braces are literal; -g takes paths and braces",
                escape::visible(glob)
            ));
        }
        let settings = Self {
            persona,
            is_zgrep: args.is_zgrep,
            query,
            reads_newlines: matching.multiline,
            is_fasta,
            both_strands: matching.both_strands,
            options,
            offsets,
            judges_whole_files: matching.whole_file && matching.has_conditions(),
            binary_in_folders: binary.unwrap_or(if args.choice.project {
                Binary::Skipped
            } else {
                Binary::Hidden
            }),
            report,
            layout,
            prints_diff: asked.diff,
            haystacks,
            decoding: if decoding == Decoding::Detect && matching.null_data {
                Decoding::MarkOnly
            } else {
                decoding
            },
            decompress,
            archives: files.archives,
            warns_of_packing: gives_hints
                && !decompress
                && decoding != Decoding::Raw
                && self::binary(files) != Some(Binary::Text),
            is_discarded,
            exits_at_first: asked.quiet && !args.is_zgrep,
            no_messages: asked.no_messages,
            output_file: output
                .regular_file()
                .filter(|_| options.reports_results && options.max_count > 1 && !files.lists),
        };
        Ok((settings, patterns))
    }

    /// Whether it is plain that no input can have a result. Then grep opens none, and so do we.
    pub fn selects_nothing(&self, Patterns { main, conditions, .. }: &Patterns) -> bool {
        let patterns = &main.texts;
        let matches_all = !patterns.is_empty()
            && conditions.is_empty()
            && patterns.iter().all(Vec::is_empty)
            && self.query.boundary == Boundary::Anything;
        let is_plain = if self.options.invert { matches_all } else { patterns.is_empty() };
        (self.options.max_count == 0 || is_plain && !self.options.context.is_everything)
            && self.report != Report::Total(TotalKind::NameIfNotFound)
            && !self.is_zgrep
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
        spans_lines: matching.multiline && !matching.null_data,
    }
}

/// `None` if no option says.
fn binary(files: &FileArgs) -> Option<Binary> {
    match files.binary_files {
        Some(BinaryFiles::Binary) => Some(Binary::Hidden),
        Some(BinaryFiles::Text) => Some(Binary::Text),
        Some(BinaryFiles::WithoutMatch) => Some(Binary::Skipped),
        None if files.text => Some(Binary::Text),
        None => files.skip_binary.then_some(Binary::Skipped),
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
    Report::Total(match output {
        OutputArgs { quiet: true, .. } => TotalKind::Nothing,
        OutputArgs { files_with_matches: true, .. } => TotalKind::NameIfFound,
        OutputArgs { files_without_match: true, .. } => TotalKind::NameIfNotFound,
        OutputArgs { count: true, .. } => TotalKind::Count,
        _ => return Report::Results,
    })
}

fn context(Args { context, output, .. }: &Args, report: Report) -> Context {
    let or_around = |lines: Option<u64>| lines.or(context.context).unwrap_or(0);
    let (before, after) = match report {
        Report::Total(_) => (0, 0),
        _ if output.diff => (diff::CONTEXT as u64, diff::CONTEXT as u64),
        _ if output.passthru => return Context { before: 0, after: u64::MAX, is_everything: true },
        _ => (or_around(context.before_context), or_around(context.after_context)),
    };
    Context { before, after, is_everything: false }
}

fn layout(
    Args { output, context, matching, .. }: &Args,
    ending: LineEnding,
    style: Style,
) -> Layout {
    let has_groups = context.are_given() && !(context.no_group_separator || output.passthru);
    let separator = context.group_separator.clone().map_or(b"--".to_vec(), OsString::into_vec);
    let columns = output.column || output.vimgrep;
    Layout {
        joins_inputs: false,
        style,
        palette: if style.has_color { palette(matching.invert_match) } else { Palette::default() },
        ending,
        json: output.json,
        line_numbers: output.line_number || output.json || output.diff || columns,
        columns,
        byte_offsets: output.byte_offset,
        only_matching: output.only_matching,
        line_per_match: output.vimgrep,
        initial_tab: output.initial_tab,
        nul_after_name: output.null,
        heading: output.heading && !output.vimgrep,
        max_line_len: output.max_columns.filter(|&len| len > 0),
        group_separator: has_groups.then_some(separator),
        replacement: output
            .replace
            .as_ref()
            .map(|text| Replacement::parse(text.as_encoded_bytes())),
        hides_stray_bytes: false,
        is_inverted: matching.invert_match,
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

fn refuse_conflicts(args: &Args, syntax: Syntax, offsets: bool) -> Result<()> {
    type Given = (&'static str, bool);
    let Args { matching, output, files, .. } = args;
    let refuse = |(subject, is_given): Given, others: &[&[Given]]| match others
        .iter()
        .copied()
        .flatten()
        .find(|(_, is_also)| is_given && *is_also)
    {
        Some((other, _)) => bail!("{subject}, so it cannot take {other}"),
        None => Ok(()),
    };
    let (invert, context) =
        (("-v", matching.invert_match), ("-A, -B or -C", args.context.are_given()));
    let errors = ("-k", matching.max_errors.is_some_and(|edits| edits > 0));
    let (words, lines) = (("-w", matching.word_regexp), ("-x", matching.line_regexp));
    let (json, conditions) =
        (("--json", output.json), ("--and or --not", matching.has_conditions()));
    let (records, nul) =
        (("--record-start", matching.record_start.is_some()), ("-z", matching.null_data));
    let (only, passthru) = (("-o", output.only_matching), ("--passthru", output.passthru));
    let fasta = ("--fasta", matching.fasta || matching.both_strands);
    let of_text = [
        records,
        passthru,
        ("--multiline", matching.multiline),
        ("--replace", output.replace.is_some()),
        ("--column or --vimgrep", output.column || output.vimgrep),
    ];
    let needs_literals = [
        ("-k", matching.max_errors.is_some()),
        ("--hex", matching.hex),
        ("--algo", !matches!(matching.algo, None | Some(AlgorithmName::Auto))),
        ("--explain", output.explain),
    ];
    if let Some((option, _)) =
        needs_literals.iter().find(|(_, it)| *it && syntax != Syntax::Literal)
    {
        bail!("{option} needs literal patterns (-F), not regular expressions");
    }
    let numbers = ("-n", output.line_number);
    let encoding = ("--encoding", matches!(args.text.decoding(), Decoding::Named(_)));
    refuse(
        ("--offsets or --hex searches bytes, not lines of text", offsets),
        &[&[invert, errors, context, numbers, encoding, fasta], &of_text],
    )?;
    refuse(
        ("--explain draws a plain search for one pattern", output.explain),
        &[
            &[
                invert,
                errors,
                context,
                words,
                lines,
                json,
                conditions,
                fasta,
                ("--archives", files.archives),
            ],
            &of_text,
        ],
    )?;
    refuse(
        ("--fasta lists sites, not lines of text", fasta.1),
        &[&[invert, context, words, conditions, numbers, nul], &of_text],
    )?;
    refuse(
        ("--diff prints a patch of whole lines", output.diff),
        &[&[invert, only, passthru, json, nul]],
    )?;
    refuse(("--multiline lets matches end anywhere", matching.multiline), &[&[errors, records]])?;
    refuse(
        ("--whole-file picks files, of which -L lists the others", matching.whole_file),
        &[&[invert]],
    )?;
    refuse(("--files searches nothing", files.lists), &[&[("-e or -f", matching.has_patterns())]])
}
