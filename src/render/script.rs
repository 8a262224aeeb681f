//! A script as the single edits that people and programs read.

use std::borrow::Cow;
use std::ops::Range;

use super::json::Object;
use super::style::Style;
use super::{escape, push_number};
use crate::algorithms::editdist::{Edit, Kind, Stretch, stretches};
use crate::text::unit::Units;

/// One edit, or with no `kind` some units that are kept.
///
/// Its first position is in A. Its second is in B, and so also in the text as it stands after the
/// steps before it: that is where `from` is replaced by `to`.
pub struct Step<'a> {
    pub kind: Option<Kind>,
    pub positions: [usize; 2],
    pub from: Cow<'a, [u8]>,
    pub to: Cow<'a, [u8]>,
}

/// Two texts, and the script from one to the other.
#[derive(Clone, Copy)]
pub struct Scripted<'a> {
    pub a: &'a Units<'a>,
    pub b: &'a Units<'a>,
    pub script: &'a [Edit],
}

impl<'a> Scripted<'a> {
    pub fn stretches(self) -> impl Iterator<Item = Stretch> {
        stretches(self.script, self.a.len())
    }

    pub fn edits(self) -> impl Iterator<Item = Step<'a>> {
        let stretch =
            |edit: &Edit| Stretch { kind: Some(edit.kind()), in_a: edit.in_a(), in_b: edit.in_b() };
        self.script.iter().flat_map(move |edit| self.steps_of(stretch(edit)))
    }

    /// The edits, and what is kept between them.
    pub fn steps(self) -> impl Iterator<Item = Step<'a>> {
        self.stretches().flat_map(move |stretch| self.steps_of(stretch))
    }

    /// One step, unless this is a swap with units between its two: those of A are deleted before it,
    /// and those of B inserted after it.
    fn steps_of(self, Stretch { kind, in_a, in_b }: Stretch) -> impl Iterator<Item = Step<'a>> {
        let is_swap = kind == Some(Kind::Swap);
        let between =
            |places: &Range<usize>| if is_swap { places.start + 1..places.end - 1 } else { 0..0 };
        let text = |units: &Units<'a>, places: &Range<usize>| match is_swap {
            true => units.joined([places.start, places.end - 1]).into(),
            false => units.stretch(places.clone()).into(),
        };
        let single = |kind, positions, from: &'a [u8], to: &'a [u8]| Step {
            kind: Some(kind),
            positions,
            from: from.into(),
            to: to.into(),
        };
        let (deleted, inserted) = (between(&in_a), between(&in_b));
        let (gap_in_a, gap_in_b) = (deleted.end, inserted.start);
        let deletions = deleted
            .map(move |place| single(Kind::Delete, [place, gap_in_b], self.a.get(place), b""));
        let insertions = inserted
            .map(move |place| single(Kind::Insert, [gap_in_a, place], b"", self.b.get(place)));
        let own = Step {
            kind,
            positions: [in_a.start, in_b.start],
            from: text(self.a, &in_a),
            to: text(self.b, &in_b),
        };
        deletions.chain([own]).chain(insertions)
    }
}

impl Step<'_> {
    pub fn name(&self) -> &'static str {
        match self.kind {
            None => "keep",
            Some(Kind::Insert) => "insert",
            Some(Kind::Delete) => "delete",
            Some(Kind::Substitute) => "substitute",
            Some(Kind::Swap) => "swap",
        }
    }

    /// Appends `NAME⇥POS_A⇥POS_B⇥FROM⇥TO` and a newline.
    pub fn row(&self, style: Style, out: &mut Vec<u8>) {
        out.extend_from_slice(self.name().as_bytes());
        for position in self.positions {
            out.push(b'\t');
            push_number(position as u64, out);
        }
        for text in [&self.from, &self.to] {
            out.push(b'\t');
            field(text, style, out);
        }
        out.push(b'\n');
    }

    pub fn fields<'o>(&self, object: Object<'o>) -> Object<'o> {
        let object =
            object.text("edit", self.name().as_bytes()).numbers("positions", self.positions);
        object.text("from", &self.from).text("to", &self.to)
    }
}

/// Appends `text` with its tabs, line endings and backslashes escaped, and on a terminal all controls.
pub fn field(text: &[u8], style: Style, out: &mut Vec<u8>) {
    let start = out.len();
    escape::for_field(text, out);
    if style.is_terminal {
        style.data(&out.split_off(start), out);
    }
}
