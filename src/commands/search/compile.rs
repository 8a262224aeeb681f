//! From patterns to their matcher, with the messages about bad ones.

use std::collections::BTreeSet;
use std::fmt::Display;

use anyhow::{Result, anyhow};

use super::patterns::{Alternatives, Patterns, Syntax};
use super::settings::{Persona, Settings};
use crate::algorithms::search::regex::{self, PerlPattern};
use crate::algorithms::search::{Boundary, Conjunction, LineEnding, Literals, Matcher, Query};
use crate::algorithms::simd::SimdLevel;
use crate::formats::regex::{Reading, Warning, perl, posix};
use crate::io::blocks::Cut;
use crate::io::{Decoding, messages};
use crate::render::escape;
use crate::text::charset::Charset;

/// How much of a bad pattern a message quotes, in characters.
const MAX_QUOTED_LEN: usize = 60;

pub fn compile(patterns: Patterns, settings: &Settings) -> Result<Box<dyn Matcher>> {
    let (compiler, query) = (Compiler { syntax: patterns.syntax, settings }, settings.query);
    let main = compiler.matcher(patterns.main, query)?;
    if patterns.conditions.is_empty() {
        return Ok(main);
    }
    // A line that is one pattern, whole, could hardly be another too.
    let boundary =
        if query.boundary == Boundary::Word { Boundary::Word } else { Boundary::Anything };
    let conditions = patterns.conditions.into_iter().map(|(alternatives, is_wanted)| {
        Ok((compiler.matcher(alternatives, Query { boundary, max_edits: 0, ..query })?, is_wanted))
    });
    Ok(Box::new(Conjunction::new(main, conditions.collect::<Result<_>>()?, query.ending)))
}

struct Compiler<'a> {
    syntax: Syntax,
    settings: &'a Settings,
}

impl Compiler<'_> {
    fn matcher(&self, mut patterns: Alternatives, mut query: Query) -> Result<Box<dyn Matcher>> {
        let level = SimdLevel::current();
        if patterns.are_literal_in(self.syntax) {
            if matches!(self.settings.cut, Cut::Lines(_)) {
                // No line holds its own terminator, as a pattern from a file can under -z.
                patterns.texts.retain(|text| !text.contains(&query.ending.terminator()));
            }
            return Ok(Box::new(Literals::new(patterns.texts, query, level)?));
        }
        if query.ending == LineEnding::Newline && patterns.texts.iter().any(|it| self.names_cr(it))
        {
            query.ending = LineEnding::LineFeed;
        }
        let mut beyond_ascii = patterns.texts.iter().filter(|text| !text.is_ascii()).peekable();
        if beyond_ascii.peek().is_some() && beyond_ascii.all(|text| str::from_utf8(text).is_err()) {
            // These name bytes, which grep finds inside characters too.
            query.charset = Charset::Bytes;
        }
        let strays_are_symbols = self.settings.decoding != Decoding::Raw;
        let reading =
            Reading { charset: query.charset, ignore_case: query.ignore_case, strays_are_symbols };
        if let Syntax::Posix(dialect) = self.syntax {
            let mut warnings = Vec::new();
            let expressions = self.read_each(&patterns, |text| {
                posix::parse(text, dialect, reading, &mut warnings)
                    .map_err(|error| (error.offset, error.kind))
            })?;
            self.warn(warnings);
            return Ok(regex::for_posix(expressions, query, level)?);
        }
        let compiled = self.read_each(&patterns, |text| {
            PerlPattern::new(text, perl::outline(text, reading), &query)
                .map_err(|error| (error.offset, error.cause))
        })?;
        Ok(regex::for_perl(compiled, query, strays_are_symbols, level))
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
