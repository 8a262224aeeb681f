//! From patterns to their matcher, with the messages about bad ones.

use std::collections::BTreeSet;
use std::fmt::Display;

use anyhow::{Context, Result, anyhow, ensure};
use bstr::ByteSlice;

use super::patterns::{Alternatives, Patterns, Syntax};
use super::settings::{Persona, Settings};
use crate::algorithms::editdist::{Costs, Meter, Metric, Model};
use crate::algorithms::search::grams::Need;
use crate::algorithms::search::motifs::{self, Motifs, Sites};
use crate::algorithms::search::regex::{self, Compiled, Expression, PerlPattern};
use crate::algorithms::search::{
    Boundary, CarriageReturn, Conjunction, GroupName, LineEnding, Literals, Matcher, Query,
};
use crate::algorithms::simd::SimdLevel;
use crate::formats::digest::Probe;
use crate::formats::regex::posix::Dialect;
use crate::formats::regex::{Reading, Warning, perl, posix};
use crate::io::blocks::Cut;
use crate::io::{Decoding, messages};
use crate::render::escape;
use crate::search::sequences::SequenceSearcher;
use crate::search::sinks::Replacement;
use crate::search::{Binary, Searcher, Unit};
use crate::text::charset::Charset;

/// How much of a bad pattern a message quotes, in characters.
const MAX_QUOTED_LEN: usize = 60;

/// How many texts the IUPAC codes of a pattern may stand for under `-k`.
const MAX_EXPANSIONS: usize = 1024;

/// With more patterns, nearly every block passes its filter for one of them.
const MAX_PROBED_PATTERNS: usize = 1000;

pub enum Engine {
    Text(Searcher),
    Sequences(SequenceSearcher),
}

pub fn compile(patterns: Patterns, settings: &Settings) -> Result<Engine> {
    let (query, replacement) = (settings.query, settings.layout.replacement.as_ref());
    let compiler = Compiler { syntax: patterns.syntax, replacement: None, settings };
    if settings.is_fasta {
        return compiler.for_sequences(patterns.main).map(Engine::Sequences);
    }
    let probe = compiler.probe(&patterns.main).filter(|_| patterns.record_start.is_none());
    let Compiled { matcher, crossings } =
        Compiler { replacement, ..compiler }.compile(patterns.main, query)?;
    let plain = Query { boundary: Boundary::Anything, max_edits: 0, ..query };
    let unit = match (patterns.record_start, crossings) {
        (Some(start), _) => {
            let compiler = Compiler { syntax: Syntax::Posix(Dialect::Extended), ..compiler };
            let compiled = compiler.compile(start, Query { ignore_case: false, ..plain });
            Unit::Record(compiled.context("--record-start")?.matcher)
        }
        (_, Some(crossings)) => Unit::Match(Box::new(crossings)),
        _ if settings.offsets => Unit::Occurrence,
        _ => Unit::Line,
    };
    // A line that is one pattern, whole, could hardly be another too.
    let keeps_boundary = query.boundary == Boundary::Word || settings.judges_whole_files;
    let of_conditions =
        Query { boundary: if keeps_boundary { query.boundary } else { plain.boundary }, ..plain };
    let mut conditions = Vec::new();
    for (alternatives, is_wanted) in patterns.conditions {
        let Compiled { matcher, crossings } = compiler.compile(alternatives, of_conditions)?;
        let is_judged_in_parts = settings.judges_whole_files || !matches!(unit, Unit::Match(_));
        ensure!(
            crossings.is_none() || !is_judged_in_parts,
            "an --and or --not pattern can span lines only within a match of the main pattern"
        );
        conditions.push((matcher, is_wanted));
    }
    if matches!(unit, Unit::Line | Unit::Occurrence)
        && !conditions.is_empty()
        && !settings.judges_whole_files
    {
        let matcher = Box::new(Conjunction::new(matcher, conditions, query.ending));
        return Ok(Engine::Text(Searcher::new(matcher, unit, probe)));
    }
    let mut searcher = Searcher::new(matcher, unit, probe);
    for (matcher, is_wanted) in conditions {
        searcher.require(matcher, is_wanted, settings.judges_whole_files);
    }
    Ok(Engine::Text(searcher))
}

#[derive(Clone, Copy)]
struct Compiler<'a> {
    syntax: Syntax,
    /// Its groups are to be found.
    replacement: Option<&'a Replacement>,
    settings: &'a Settings,
}

impl Compiler<'_> {
    fn compile(&self, mut patterns: Alternatives, mut query: Query) -> Result<Compiled> {
        let are_literal = patterns.are_literal_in(self.syntax);
        if are_literal
            && !(query.spans_lines && patterns.texts.iter().any(|it| it.contains(&b'\n')))
        {
            self.check_groups(|_| false)?;
            if matches!(self.settings.options.cut, Cut::Lines(_)) {
                // No line holds its own terminator, as a pattern from a file can under -z.
                patterns.texts.retain(|text| !text.contains(&query.ending.terminator()));
            }
            let matcher = Literals::new(
                patterns.texts,
                Query { spans_lines: false, ..query },
                SimdLevel::current(),
            )?;
            return Ok(Compiled { matcher: Box::new(matcher), crossings: None });
        }
        let mut beyond_ascii = patterns.texts.iter().filter(|text| !text.is_ascii()).peekable();
        if beyond_ascii.peek().is_some() && beyond_ascii.all(|text| str::from_utf8(text).is_err()) {
            // These name bytes, which grep finds inside characters too.
            query.charset = Charset::Bytes;
        }
        let names_cr = query.ending == LineEnding::Newline
            && patterns.texts.iter().any(|it| self.names_cr(it));
        let without = self.for_expressions(&patterns, query, true)?;
        if !names_cr {
            return Ok(without);
        }
        let with = self.for_expressions(
            &patterns,
            Query { ending: LineEnding::LineFeed, ..query },
            false,
        )?;
        Ok(match with.crossings {
            // Across lines, a pattern that spells out CR LF needs to see both.
            Some(_)
                if patterns.texts.iter().any(|it| {
                    it.contains_str("\r\n")
                        || it.contains_str(r"\r\n") && !it.contains_str(r"\r\n]")
                }) =>
            {
                with
            }
            Some(_) => without,
            None => {
                let matcher = CarriageReturn { without: without.matcher, with: with.matcher };
                Compiled { matcher: Box::new(matcher), crossings: None }
            }
        })
    }

    fn for_expressions(
        &self,
        patterns: &Alternatives,
        query: Query,
        warns: bool,
    ) -> Result<Compiled> {
        let (level, groups) =
            (SimdLevel::current(), self.replacement.map_or(&[][..], |it| &it.groups));
        let Query { charset, ignore_case, .. } = query;
        let strays_are_symbols = self.settings.decoding != Decoding::Raw;
        let reading = Reading {
            charset,
            ignore_case,
            strays_are_symbols,
            spans_lines: self.settings.reads_newlines,
        };
        let mut warnings = Vec::new();
        let expressions = match self.syntax {
            Syntax::Literal => patterns.texts.iter().cloned().map(Expression::Text).collect(),
            Syntax::Posix(dialect) => self.read_each(patterns, |text| {
                posix::parse(text, dialect, reading, &mut warnings)
                    .map_err(|error| (error.offset, error.kind))
            })?,
            Syntax::Perl => {
                let compiled = self.read_each(patterns, |text| {
                    PerlPattern::new(text, perl::outline(text, reading), &query)
                        .map_err(|error| (error.offset, error.cause))
                })?;
                self.check_groups(|name| compiled.iter().any(|pattern| pattern.has_group(name)))?;
                return Ok(regex::for_perl(compiled, groups, query, strays_are_symbols, level)?);
            }
        };
        if warns {
            self.warn(warnings);
        }
        self.check_groups(|name| {
            matches!(*name, GroupName::Number(number) if expressions.iter().any(|it| it.has_group(number)))
        })?;
        Ok(regex::for_posix(expressions, groups, query, level)?)
    }

    /// What an index can be asked, if the lines that lack the patterns are of no interest.
    fn probe(&self, patterns: &Alternatives) -> Option<Probe> {
        let Settings { query, ref options, decompress, judges_whole_files, decoding, .. } =
            *self.settings;
        let needs_all = options.invert
            || options.context.is_everything
            || options.is_grep
            || judges_whole_files;
        let is_by_line = matches!(options.cut, Cut::Lines([b'\n', _])) && !query.spans_lines;
        if !decompress
            || needs_all
            || !is_by_line
            || query.max_edits > 0
            || patterns.texts.len() > MAX_PROBED_PATTERNS
        {
            return None;
        }
        let Query { charset, ignore_case, .. } = query;
        let reading = Reading {
            charset,
            ignore_case,
            strays_are_symbols: decoding != Decoding::Raw,
            spans_lines: false,
        };
        let need = |text: &Vec<u8>| match self.syntax {
            Syntax::Literal => Some(Need::of_text(text, ignore_case)),
            Syntax::Posix(dialect) => Some(Need::of(
                &posix::parse(text, dialect, reading, &mut Vec::new()).ok()?,
                ignore_case,
            )),
            Syntax::Perl => Some(Need::of(&perl::outline(text, reading), false)),
        };
        Some(Probe {
            need: Need::Any(patterns.texts.iter().map(need).collect::<Option<_>>()?),
            minds_nul: options.binary != Binary::Text,
            minds_stray_bytes: options.depends_on_encoding,
            ignores_case: ignore_case || self.syntax != Syntax::Literal,
            context: options.context.before.max(options.context.after),
        })
    }

    fn check_groups(&self, exists: impl Fn(&GroupName) -> bool) -> Result<()> {
        self.replacement.map_or(Ok(()), |replacement| replacement.check(exists))
    }

    fn for_sequences(&self, patterns: Alternatives) -> Result<SequenceSearcher> {
        let (both_strands, level) = (self.settings.both_strands, SimdLevel::current());
        let is_literal = patterns.are_literal_in(self.syntax);
        ensure!(
            patterns.texts.iter().all(|text| !text.is_empty()),
            "an empty pattern has no sites to list"
        );
        let query =
            Query { ending: LineEnding::LineFeed, ignore_case: !is_literal, ..self.settings.query };
        let literals =
            |texts| Ok(Box::new(Literals::new(texts, query, level)?) as Box<dyn Matcher>);
        let mut motifs =
            Motifs { both_strands, matchers: Vec::new(), sites: None, approximate: None };
        if !is_literal {
            let one = |text: &Vec<u8>| Ok(self.compile(Alternatives::of(text), query)?.matcher);
            motifs.matchers = patterns.texts.iter().map(one).collect::<Result<_>>()?;
        } else if query.max_edits == 0 {
            motifs.matchers = vec![literals(
                motifs.sites.insert(Sites::new(&patterns.texts, both_strands)).seeds(),
            )?];
        } else {
            let expand = |text: &Vec<u8>| {
                motifs::expansions(&motifs::normalized(text, both_strands), both_strands, MAX_EXPANSIONS).with_context(|| {
                    let text = escape::visible(text);
                    format!("'{text}' stands for more than the limit of {MAX_EXPANSIONS} sequences for -k")
                })
            };
            let texts = patterns.texts.iter().map(expand).collect::<Result<Vec<_>>>()?;
            motifs.matchers = texts.iter().cloned().map(literals).collect::<Result<_>>()?;
            motifs.approximate =
                Some((texts, Meter::new(Model::new(Metric::Levenshtein, Costs::UNIT)?, level)));
        }
        Ok(SequenceSearcher { motifs, patterns: patterns.texts })
    }

    fn names_cr(&self, pattern: &[u8]) -> bool {
        pattern.contains(&b'\r') || self.syntax == Syntax::Perl && perl::escapes_cr(pattern)
    }

    /// Every bad pattern gets a message, and the last of those is the error.
    fn read_each<Read, Cause: Display>(
        &self,
        patterns: &Alternatives,
        mut read: impl FnMut(&[u8]) -> Result<Read, (usize, Cause)>,
    ) -> Result<Vec<Read>> {
        let (mut all, mut refused, mut last_error) = (Vec::new(), BTreeSet::new(), None);
        for (index, text) in patterns.texts.iter().enumerate() {
            match read(text) {
                Ok(pattern) => all.push(pattern),
                Err((offset, cause)) if refused.insert(text) => {
                    let error = anyhow!("{}{cause}", self.position(patterns, index, offset));
                    last_error.replace(error).inspect(messages::report);
                }
                Err(_) => {}
            }
        }
        last_error.map_or(Ok(all), Err)
    }

    /// What a message about `offset` in the pattern at `index` starts with.
    fn position(&self, patterns: &Alternatives, index: usize, offset: usize) -> String {
        let text = &patterns.texts[index];
        let column =
            self.settings.query.charset.symbols(&text[..offset.min(text.len())]).count() + 1;
        match (patterns.place(index), self.settings.persona) {
            (Some(place), Persona::Grep) => format!("{place}: "),
            (None, Persona::Grep) => String::new(),
            (Some(place), Persona::Strtool) => format!("{place}:{column}: "),
            (None, Persona::Strtool) => {
                let whole = escape::visible(text);
                let quoted: String = whole.chars().take(MAX_QUOTED_LEN).collect();
                let ellipsis = if quoted.len() < whole.len() { "…" } else { "" };
                format!("'{quoted}{ellipsis}', column {column}: ")
            }
        }
    }

    fn warn(&self, warnings: Vec<Warning>) {
        let is_greps = |warning: &Warning| matches!(warning, Warning::NothingToRepeat(_));
        let is_given =
            |warning: &&Warning| self.settings.persona == Persona::Strtool || is_greps(warning);
        let distinct: BTreeSet<_> =
            warnings.iter().filter(is_given).map(Warning::to_string).collect();
        distinct.iter().for_each(|warning| messages::warn(format_args!("warning: {warning}")));
    }
}
