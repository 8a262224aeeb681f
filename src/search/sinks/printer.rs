//! Results as text: grep's lines, with what ripgrep adds to them.

use std::io::Write;

use anyhow::Result;

use super::layout::{Label, Layout};
use super::sink::{Matches, Passage, Place, Sink, Site};
use crate::algorithms::search::Span;
use crate::io::Answers;
use crate::render::palette::Part;
use crate::render::push_number;
use crate::text::charset::Charset;

pub struct Printer<'a> {
    writer: LineWriter<'a>,
    /// The name that is still to be printed above the lines.
    heading: Option<&'a [u8]>,
    has_started: bool,
    spans: Vec<Span>,
    replaced: Vec<u8>,
}

struct LineWriter<'a> {
    layout: &'a Layout,
    label: Label<'a>,
    number_width: usize,
    /// Something was left unprinted because it is not UTF-8.
    has_hidden: bool,
    answers: &'a mut Answers,
}

/// What stands before a line.
#[derive(Clone, Copy)]
struct Head {
    place: Place,
    /// Where a match starts in it.
    column: Option<usize>,
    is_selected: bool,
}

impl<'a> Printer<'a> {
    /// For an input of `len` bytes, if that is known.
    pub fn new(
        layout: &'a Layout,
        label: Label<'a>,
        len: Option<u64>,
        answers: &'a mut Answers,
    ) -> Self {
        // Under -T, numbers are as wide as the greatest that the input could have.
        let greatest = len.map_or(i64::MAX as u64, |len| len + u64::from(layout.line_numbers));
        let number_width =
            if layout.initial_tab { greatest.max(1).ilog10() as usize + 1 } else { 0 };
        let heading = (layout.heading && label.is_shown).then_some(label.name);
        let label = Label { is_shown: label.is_shown && !layout.heading, ..label };
        let writer = LineWriter { layout, label, number_width, has_hidden: false, answers };
        Self { writer, heading, has_started: false, spans: Vec::new(), replaced: Vec::new() }
    }

    /// Sets this input's results apart from those before.
    #[inline]
    fn start(&mut self) {
        if !std::mem::replace(&mut self.has_started, true) {
            let LineWriter { layout, answers, .. } = &mut self.writer;
            if layout.heading || layout.group_separator.is_some() && !layout.joins_inputs {
                answers.start_group(if layout.heading { vec![b'\n'] } else { separator(layout) });
            }
            self.heading.inspect(|name| layout.name_alone(name, &mut answers.out));
        }
    }

    /// Whether the matches within a passage have to be found.
    fn shows_matches(&self) -> bool {
        let layout = self.writer.layout;
        layout.only_matching
            || layout.columns
            || layout.style.has_color
            || layout.replacement.is_some()
    }

    fn each_match(&mut self, passage: Passage, matches: &mut Matches) -> Result<()> {
        let Self { writer, replaced, .. } = self;
        let (ending, replacement) = (writer.layout.ending, &writer.layout.replacement);
        // As in ripgrep, places are those in the line once it has its replacements.
        let (mut number, mut column, mut offset) = (passage.place.number, 0, passage.place.offset);
        let (mut done, mut outcome) = (0, Ok(()));
        matches.for_each(passage.text, |span, groups| {
            let passed = &passage.text[done..span.start];
            let line_start = ending.line_start(passed, passed.len());
            if line_start > 0 {
                (number, column) = (number + ending.count_lines(&passed[..line_start]), 0);
            }
            (column, offset) = (column + passed.len() - line_start, offset + passed.len() as u64);
            done = span.end;
            let mut rest = match replacement {
                None if span.is_empty() => return,
                None => &passage.text[span],
                Some(replacement) => {
                    replaced.clear();
                    replacement.push(groups, replaced);
                    &replaced[..]
                }
            };
            while outcome.is_ok() {
                let (line, later) = rest.split_at(ending.line_end(rest, 0));
                let place = Place { number, offset };
                let head = Head { place, column: Some(column), is_selected: passage.is_selected };
                outcome = writer.one_match(ending.content(line), head);
                (column, offset, rest) = (column + line.len(), offset + line.len() as u64, later);
                if line.last() == Some(&ending.terminator()) {
                    (number, column) = (number + 1, 0);
                }
                if rest.is_empty() {
                    break;
                }
            }
        });
        outcome
    }
}

impl Sink for Printer<'_> {
    fn answers(&mut self) -> &mut Answers {
        self.writer.answers
    }

    /// Such lines are printed exactly as they are stored.
    fn takes_many(&self, is_selected: bool) -> bool {
        let layout = self.writer.layout;
        !(self.writer.has_head()
            || layout.style.is_terminal
            || layout.style.has_color
            || layout.only_matching
            || layout.max_line_len.is_some()
            || layout.replacement.is_some() && is_selected != layout.is_inverted)
    }

    fn passage(&mut self, passage: Passage, matches: &mut Matches) -> Result<()> {
        self.start();
        let (layout, mut text) = (self.writer.layout, passage.text);
        if self.takes_many(passage.is_selected)
            && text.ends_with(&[layout.ending.terminator()])
            && !self.writer.hides(text)
        {
            return self.writer.answers.write(text);
        }
        if layout.only_matching {
            return self.each_match(passage, matches);
        }
        self.spans.clear();
        if let Some(replacement) = &layout.replacement {
            replacement.apply(text, matches, &mut self.replaced, |span| self.spans.push(span));
            text = &self.replaced;
        } else if self.shows_matches() {
            matches.for_each(text, |span, _| self.spans.push(span));
        }
        let mut head =
            Head { place: passage.place, column: None, is_selected: passage.is_selected };
        let (mut start, mut spans) = (0, &self.spans[..]);
        loop {
            let end = layout.ending.line_end(text, start);
            let is_last = end == text.len();
            let count = spans.iter().take_while(|span| span.start < end || is_last).count();
            self.writer.lines_for(&text[..end], start, &spans[..count], head)?;
            if is_last {
                return Ok(());
            }
            spans = &spans[spans[..count].iter().take_while(|span| span.end <= end).count()..];
            head.place =
                Place { number: head.place.number + 1, offset: passage.place.offset + end as u64 };
            start = end;
        }
    }

    fn gap(&mut self) {
        self.writer.answers.out.extend(separator(self.writer.layout));
    }

    fn occurrence(&mut self, offset: u64, _: usize) -> Result<()> {
        self.start();
        let writer = &mut self.writer;
        writer.layout.name_and(writer.label, b':', &mut writer.answers.out);
        writer.number(Part::ByteOffset, offset);
        writer.answers.out.push(b'\n');
        writer.answers.spill()
    }

    /// A row of BED.
    fn site(&mut self, site: &Site) -> Result<()> {
        let (style, out) = (self.writer.layout.style, &mut self.writer.answers.out);
        style.data(site.sequence, out);
        write!(out, "\t{}\t{}\t", site.span.start, site.span.end)?;
        style.data(site.pattern, out);
        writeln!(out, "\t{}\t{}", site.distance, if site.is_forward { '+' } else { '-' })?;
        self.writer.answers.spill()
    }

    fn finish(&mut self, count: u64) -> Result<bool> {
        // To grep, a binary file that matches is a group too.
        if count > 0 && !self.has_started && self.writer.layout.group_separator.is_some() {
            self.writer.answers.start_group(Vec::new());
        }
        Ok(self.writer.has_hidden)
    }
}

fn separator(layout: &Layout) -> Vec<u8> {
    let mut line = Vec::new();
    if let Some(separator) = &layout.group_separator {
        layout.paint(Part::Separator, separator, &mut line);
        line.push(b'\n');
    }
    line
}

impl Head {
    /// What decides the colours of the line, and of the matches in it.
    fn parts(self) -> (Part, Part) {
        match self.is_selected {
            true => (Part::SelectedLine, Part::SelectedMatch),
            false => (Part::ContextLine, Part::ContextMatch),
        }
    }
}

impl LineWriter<'_> {
    fn has_head(&self) -> bool {
        self.label.is_shown || self.layout.line_numbers || self.layout.byte_offsets
    }

    #[inline]
    fn hides(&self, text: &[u8]) -> bool {
        self.layout.hides_stray_bytes && Charset::Utf8.has_stray_byte(text)
    }

    /// Prints the last line of `text`, which starts at `start` and is touched by `spans`.
    #[inline]
    fn lines_for(&mut self, text: &[u8], start: usize, spans: &[Span], head: Head) -> Result<()> {
        let line = &text[start..];
        if self.hides(line) {
            self.has_hidden = true;
            return Ok(());
        }
        let own = |span: &Span| span.start.saturating_sub(start)..span.end.min(text.len()) - start;
        let column = |span: &Span| Head { column: Some(own(span).start), ..head };
        if !self.layout.line_per_match || spans.is_empty() {
            return self.line(
                line,
                spans.iter().map(own),
                spans.len(),
                spans.first().map_or(head, column),
            );
        }
        let mut starting = spans.iter().filter(|span| span.start >= start);
        starting.try_for_each(|span| self.line(line, [own(span)], spans.len(), column(span)))
    }

    /// A line, which may have its ending, with the `marked` ones of its `match_count` matches.
    #[inline]
    fn line(
        &mut self,
        line: &[u8],
        marked: impl IntoIterator<Item = Span>,
        match_count: usize,
        head: Head,
    ) -> Result<()> {
        let Layout { style, ending, ref palette, .. } = *self.layout;
        let (content, stored) = (ending.content(line), ending.without_terminator(line));
        self.head(head, stored.is_empty());
        if self.omits(line, head, match_count) {
            return self.answers.spill();
        }
        let (out, (line_part, match_part), mut done) = (&mut self.answers.out, head.parts(), 0);
        for span in marked.into_iter().filter(|_| palette.colors(match_part)) {
            // A match may take the CR of a CRLF, but one that takes both leaves them unmarked.
            let end = if span.end > stored.len() { content.len() } else { span.end };
            if span.start < end {
                palette.start(line_part, out);
                style.data(&line[done..span.start], out);
                self.layout.paint(match_part, &line[span.start..end], out);
                done = end;
            }
        }
        // grep leaves a CR out of the line's colour.
        let tail = content.get(done..).unwrap_or_default();
        if palette.colors(line_part) && !matches!(tail, [] | [b'\r']) {
            let colored = tail.strip_suffix(b"\r").unwrap_or(tail);
            self.layout.paint(line_part, colored, out);
            style.data(&tail[colored.len()..], out);
        } else {
            style.data(tail, out);
        }
        if line.len() > content.len().max(done) + 1 {
            out.push(b'\r');
        }
        out.push(ending.terminator());
        self.answers.spill()
    }

    /// One match, on a line of its own.
    #[inline]
    fn one_match(&mut self, text: &[u8], head: Head) -> Result<()> {
        if self.hides(text) {
            self.has_hidden = true;
            return Ok(());
        }
        self.head(head, false);
        if !self.omits(text, head, 0) {
            self.layout.paint(head.parts().1, text, &mut self.answers.out);
            self.answers.out.push(self.layout.ending.terminator());
        }
        self.answers.spill()
    }

    /// Prints ripgrep's remark in place of a `line` that is too long, and says whether it was.
    #[inline]
    fn omits(&mut self, line: &[u8], head: Head, match_count: usize) -> bool {
        let is_long = self.layout.max_line_len.is_some_and(|most| line.len() > most);
        if is_long {
            let remark = match (match_count, head.is_selected) {
                (0, true) => "[Omitted long matching line]".to_owned(),
                (0, false) => "[Omitted long context line]".to_owned(),
                (count, _) => format!("[Omitted long line with {count} matches]"),
            };
            self.answers.out.extend(remark.bytes().chain([self.layout.ending.terminator()]));
        }
        is_long
    }

    #[inline]
    fn head(&mut self, Head { place, column, is_selected }: Head, is_empty: bool) {
        let (layout, separator) = (self.layout, if is_selected { b':' } else { b'-' });
        layout.name_and(self.label, separator, &mut self.answers.out);
        for (part, number) in [
            (Part::LineNumber, layout.line_numbers.then_some(place.number)),
            (Part::LineNumber, column.filter(|_| layout.columns).map(|it| it as u64 + 1)),
            (Part::ByteOffset, layout.byte_offsets.then_some(place.offset)),
        ] {
            if let Some(number) = number {
                self.number(part, number);
                layout.paint(Part::Separator, &[separator], &mut self.answers.out);
            }
        }
        if layout.initial_tab && self.has_head() && !is_empty {
            self.answers.out.push(b'\t');
        }
    }

    #[inline]
    fn number(&mut self, part: Part, number: u64) {
        if self.number_width == 0 && !self.layout.style.has_color {
            return push_number(number, &mut self.answers.out);
        }
        let padded = format!("{number:>width$}", width = self.number_width);
        self.layout.paint(part, padded.as_bytes(), &mut self.answers.out);
    }
}
