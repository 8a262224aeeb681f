//! How results look, whichever input they come from.

use super::replacement::Replacement;
use crate::algorithms::search::LineEnding;
use crate::render::palette::{Palette, Part};
use crate::render::style::Style;

#[derive(Default)]
pub struct Layout {
    pub style: Style,
    pub palette: Palette,
    pub ending: LineEnding,
    pub json: bool,
    pub line_numbers: bool,
    pub columns: bool,
    pub byte_offsets: bool,
    pub only_matching: bool,
    /// A line is printed once for each of its matches.
    pub line_per_match: bool,
    pub initial_tab: bool,
    pub nul_after_name: bool,
    /// A file's name stands above its lines, and not on each.
    pub heading: bool,
    /// A longer line is left out, with a remark in its place.
    pub max_line_len: Option<usize>,
    /// The line between groups of lines that do not touch.
    pub group_separator: Option<Vec<u8>>,
    /// Whether that line is left out between the groups of two inputs.
    pub joins_inputs: bool,
    pub replacement: Option<Replacement>,
    /// Whether a line that is not UTF-8 counts as binary, and is left unprinted.
    pub hides_stray_bytes: bool,
    /// Whether it is the context that holds the matches.
    pub is_inverted: bool,
}

/// What results say of the input that they come from.
#[derive(Clone, Copy)]
pub struct Label<'a> {
    pub name: &'a [u8],
    /// Whether each line of results starts with the name.
    pub is_shown: bool,
}

impl Layout {
    #[inline]
    pub(super) fn paint(&self, part: Part, data: &[u8], out: &mut Vec<u8>) {
        self.palette.paint(part, data, self.style, out);
    }

    #[inline]
    pub(super) fn name_and(&self, label: Label, separator: u8, out: &mut Vec<u8>) {
        if label.is_shown {
            self.paint(Part::FileName, label.name, out);
            match self.nul_after_name {
                true => out.push(0),
                false => self.paint(Part::Separator, &[separator], out),
            }
        }
    }

    pub(super) fn name_alone(&self, name: &[u8], out: &mut Vec<u8>) {
        self.paint(Part::FileName, name, out);
        out.push(if self.nul_after_name { 0 } else { b'\n' });
    }
}
