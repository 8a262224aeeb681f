//! The colours of grep, byte for byte, and `GREP_COLORS`, the language in which users change them.

use super::style::{Role, Style};

/// What has a colour of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    SelectedMatch,
    ContextMatch,
    SelectedLine,
    ContextLine,
    FileName,
    LineNumber,
    ByteOffset,
    Separator,
}

/// Each part's name in `GREP_COLORS` and its default, in the order of [`Part`].
const CAPABILITIES: [(&str, &str); 8] = [
    ("ms", "01;31"),
    ("mc", "01;31"),
    ("sl", ""),
    ("cx", ""),
    ("fn", "35"),
    ("ln", "32"),
    ("bn", "32"),
    ("se", "36"),
];

/// Clears the rest of the terminal's line, so that a background colour does not spill into it.
const ERASE: &[u8] = b"\x1B[K";

/// The default has no colour at all.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Palette {
    /// For each part, the parameters of the terminal's Select Graphic Rendition.
    renditions: [String; CAPABILITIES.len()],
    /// `ne`.
    never_erases: bool,
    /// The parts have the colours of their roles, as in the other commands.
    follows_roles: bool,
}

impl Palette {
    pub fn of_grep() -> Self {
        Self { renditions: CAPABILITIES.map(|(_, default)| default.to_owned()), ..Self::default() }
    }

    /// The same colours, spelled as the other commands spell them.
    pub fn of_roles() -> Self {
        Self { follows_roles: true, ..Self::of_grep() }
    }

    /// Applies settings such as `mt=01;32:fn=:ne`. As in grep, an unknown name is skipped, and
    /// nothing is read from the first malformed setting on. If the search `is_inverted`, `rv` swaps the
    /// colours of selected lines and context.
    pub fn changed_by(mut self, settings: &str, is_inverted: bool) -> Self {
        let mut reverses = false;
        for setting in settings.split(':') {
            let (name, value) = setting
                .split_once('=')
                .map_or((setting, None), |(name, value)| (name, Some(value)));
            if value.is_some_and(|value| name.is_empty() || !is_rendition(value)) {
                break;
            }
            let named = if name == "mt" { "ms" } else { name };
            let index = CAPABILITIES.iter().position(|&(known, _)| known == named);
            if let Some((index, value)) = index.zip(value) {
                self.renditions[index] = value.to_owned();
            }
            match name {
                "mt" => {
                    self.renditions[Part::ContextMatch as usize] =
                        self.rendition(Part::SelectedMatch).to_owned()
                }
                "ne" => self.never_erases = true,
                "rv" => reverses = is_inverted,
                _ => {}
            }
        }
        if reverses {
            self.renditions.swap(Part::SelectedLine as usize, Part::ContextLine as usize);
        }
        self
    }

    #[inline]
    fn rendition(&self, part: Part) -> &str {
        &self.renditions[part as usize]
    }

    #[inline]
    pub fn colors(&self, part: Part) -> bool {
        !self.rendition(part).is_empty()
    }

    /// Starts the colour of `part`, if it has one.
    #[inline]
    pub fn start(&self, part: Part, out: &mut Vec<u8>) {
        if self.colors(part) {
            self.select(self.rendition(part), out);
        }
    }

    /// Appends `data` in the colour of `part`.
    #[inline]
    pub fn paint(&self, part: Part, data: &[u8], style: Style, out: &mut Vec<u8>) {
        if self.follows_roles {
            let role = match part {
                Part::SelectedMatch | Part::ContextMatch => Role::Match,
                Part::SelectedLine | Part::ContextLine => Role::Plain,
                Part::FileName => Role::FileName,
                Part::LineNumber | Part::ByteOffset => Role::Position,
                Part::Separator => Role::Separator,
            };
            return style.painted_data(role, data, out);
        }
        self.start(part, out);
        style.data(data, out);
        if self.colors(part) {
            self.select("", out);
        }
    }

    fn select(&self, rendition: &str, out: &mut Vec<u8>) {
        let erase = if self.never_erases { b"" } else { ERASE };
        for piece in [b"\x1B[", rendition.as_bytes(), b"m", erase] {
            out.extend_from_slice(piece);
        }
    }
}

/// Whether `value` is safe to send to a terminal as a colour.
pub fn is_rendition(value: &str) -> bool {
    value.bytes().all(|byte| byte == b';' || byte.is_ascii_digit())
}
