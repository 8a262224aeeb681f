//! What a sink is given.

use anyhow::Result;

use crate::algorithms::search::{Finder, Group, LimitError, LineEnding, Span};
use crate::io::Answers;
use crate::text::encoding::Form;

/// A sink ignores the kinds of result that it does not show.
pub trait Sink: Send {
    fn answers(&mut self) -> &mut Answers;

    /// Says how the input's text is stored.
    fn begin(&mut self, _: Form) {}

    /// Whether such a passage may be many records at once.
    fn takes_many(&self, _is_selected: bool) -> bool {
        false
    }

    fn passage(&mut self, _: Passage, _: &mut Matches) -> Result<()> {
        Ok(())
    }

    /// The next passage does not touch the last.
    fn gap(&mut self) {}

    fn occurrence(&mut self, _offset: u64, _len: usize) -> Result<()> {
        Ok(())
    }

    fn site(&mut self, _: &Site) -> Result<()> {
        Ok(())
    }

    /// Ends the input, which had `count` results. Returns whether one was withheld as binary.
    fn finish(&mut self, _count: u64) -> Result<bool> {
        Ok(false)
    }

    fn flush(&mut self) -> Result<()> {
        self.answers().flush()
    }
}

/// Where a line starts.
#[derive(Clone, Copy)]
pub struct Place {
    pub number: u64,
    pub offset: u64,
}

/// One or more whole lines, with their endings.
#[derive(Clone, Copy)]
pub struct Passage<'a> {
    pub text: &'a [u8],
    pub place: Place,
    /// False for context.
    pub is_selected: bool,
}

/// A match in a sequence of FASTA.
pub struct Site<'a> {
    pub sequence: &'a [u8],
    pub span: Span,
    pub pattern: &'a [u8],
    pub distance: usize,
    pub is_forward: bool,
}

/// The matches in a passage. Most sinks need none, so they are found only on request.
pub enum Matches<'a> {
    Unknown {
        finder: &'a mut dyn Finder,
        ending: LineEnding,
        error: &'a mut Option<LimitError>,
    },
    /// The groups of each in turn, in a text in which the passage starts at `origin`.
    Known {
        groups: &'a [Group],
        per_match: usize,
        origin: usize,
    },
}

impl<'a> Matches<'a> {
    /// Those of a text's matches that start in `passage`.
    pub fn known(groups: &'a [Group], per_match: usize, passage: &Span) -> Self {
        let (mut first, mut last) = (0, groups.len() / per_match);
        while first < last {
            let middle = first.midpoint(last);
            match &groups[middle * per_match] {
                Some(whole) if whole.start < passage.start => first = middle + 1,
                _ => last = middle,
            }
        }
        Self::Known { groups: &groups[first * per_match..], per_match, origin: passage.start }
    }

    /// Visits where each match lies in `passage`, empty ones too, and the text of each of its groups.
    #[inline]
    pub fn for_each(&mut self, passage: &[u8], mut visit: impl FnMut(Span, Groups)) {
        match self {
            Self::Unknown { finder, ending, error } => {
                let mut start = 0;
                while start < passage.len() && error.is_none() {
                    let line = &passage[start..ending.line_end(passage, start)];
                    let outcome = finder.for_each_capture(line, &mut |groups| {
                        let whole = groups[0].clone().unwrap_or_default();
                        let groups = Groups { groups, text: line, origin: 0 };
                        visit(start + whole.start..start + whole.end, groups);
                    });
                    (**error, start) = (outcome.err(), start + line.len());
                }
            }
            &mut Self::Known { groups, per_match, origin } => {
                let is_ended = passage.ends_with(b"\n");
                for groups in groups.chunks(per_match) {
                    let Span { start, end } = groups[0].clone().unwrap_or_default();
                    if start - origin + usize::from(is_ended) > passage.len() {
                        break;
                    }
                    let whole = start - origin..passage.len().min(end - origin);
                    visit(whole, Groups { groups, text: passage, origin });
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct Groups<'a> {
    groups: &'a [Group],
    text: &'a [u8],
    origin: usize,
}

impl<'a> Groups<'a> {
    /// Empty for a group that took no part in the match.
    #[inline]
    pub fn text(self, index: usize) -> &'a [u8] {
        let Some(Some(span)) = self.groups.get(index) else { return &[] };
        let within = |at: usize| at.saturating_sub(self.origin).min(self.text.len());
        &self.text[within(span.start)..within(span.end)]
    }
}
