//! A replacement as a patch.

use anyhow::{Result, ensure};

use super::replacement::Replacement;
use super::sink::{Matches, Passage, Sink};
use crate::io::Answers;
use crate::render::diff::UnifiedDiff;
use crate::render::escape;
use crate::render::style::Style;
use crate::text::encoding::Form;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// It needs [`CONTEXT`](crate::render::diff::CONTEXT) records around each selected one, and their numbers.
pub struct Diff<'a> {
    replacement: &'a Replacement,
    name: &'a [u8],
    /// Whether the text is the bytes of a file, which a patch can change.
    is_stored: bool,
    mark_len: usize,
    diff: UnifiedDiff,
    /// Lines and their replacement, while that has lost its last ending and so runs into the next.
    old: Vec<u8>,
    new: Vec<u8>,
    replaced: Vec<u8>,
    answers: &'a mut Answers,
}

impl<'a> Diff<'a> {
    pub fn new(
        replacement: &'a Replacement,
        name: &'a [u8],
        is_stored: bool,
        style: Style,
        answers: &'a mut Answers,
    ) -> Self {
        let (diff, (old, new, replaced)) =
            (UnifiedDiff::new(name, name, style), Default::default());
        Self { replacement, name, is_stored, mark_len: 0, diff, old, new, replaced, answers }
    }

    fn write_change(&mut self) -> Result<()> {
        ensure!(
            self.is_stored || self.old == self.new,
            "{}: is decoded or unpacked, so no patch can change it",
            escape::visible(self.name)
        );
        self.diff.replace(&self.old, &self.new, &mut self.answers.out);
        self.old.clear();
        self.new.clear();
        self.answers.spill()
    }
}

impl Sink for Diff<'_> {
    fn answers(&mut self) -> &mut Answers {
        self.answers
    }

    fn begin(&mut self, form: Form) {
        self.is_stored &= form.is_verbatim();
        self.mark_len = form.mark_len.min(BYTE_ORDER_MARK.len());
    }

    fn passage(&mut self, passage: Passage, matches: &mut Matches) -> Result<()> {
        if self.old.is_empty() {
            self.diff.skip_to(passage.place.number, &mut self.answers.out);
        }
        self.replacement.apply(passage.text, matches, &mut self.replaced, drop);
        let mark = &BYTE_ORDER_MARK[..if passage.place.offset == 0 { self.mark_len } else { 0 }];
        self.old.extend(mark.iter().chain(passage.text));
        self.new.extend(mark.iter().chain(&self.replaced));
        if self.new.last().is_none_or(|&last| last == b'\n') { self.write_change() } else { Ok(()) }
    }

    fn finish(&mut self, _: u64) -> Result<bool> {
        self.write_change()?;
        self.diff.finish(&mut self.answers.out);
        Ok(false)
    }
}
