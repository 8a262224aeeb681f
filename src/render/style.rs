//! Colour, and the escaping of data on a terminal.

use anstyle::AnsiColor;

use super::escape;

/// What a piece of output is. Each role has one colour in every command; those of grep are grep's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Plain,
    Heading,
    /// Scaffolding: rules, indices, cells that do not matter.
    Faint,
    /// The answer within a picture, such as the path through a table.
    Highlight,
    /// Equal, accepted or inserted.
    Good,
    /// Unequal, rejected or deleted.
    Bad,
    Match,
    FileName,
    Position,
    Separator,
}

impl Role {
    fn look(self) -> anstyle::Style {
        match self {
            Self::Plain => anstyle::Style::new(),
            Self::Heading => anstyle::Style::new().bold(),
            Self::Faint => anstyle::Style::new().dimmed(),
            Self::Highlight => AnsiColor::Yellow.on_default().bold(),
            Self::Good | Self::Position => AnsiColor::Green.on_default(),
            Self::Bad => AnsiColor::Red.on_default(),
            Self::Match => AnsiColor::Red.on_default().bold(),
            Self::FileName => AnsiColor::Magenta.on_default(),
            Self::Separator => AnsiColor::Cyan.on_default(),
        }
    }
}

/// How output is dressed for where it goes. The default suits a pipe.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub has_color: bool,
    pub is_terminal: bool,
}

impl Style {
    /// Appends the user's `data`: as it is, but on a terminal with its control characters escaped.
    #[inline]
    pub fn data(self, data: &[u8], out: &mut Vec<u8>) {
        if self.is_terminal {
            escape::for_terminal(data, out);
        } else {
            out.extend_from_slice(data);
        }
    }

    /// Like [`Style::data`], in the colour of `role`.
    #[inline]
    pub fn painted_data(self, role: Role, data: &[u8], out: &mut Vec<u8>) {
        if !self.has_color {
            return self.data(data, out);
        }
        let look = role.look();
        out.extend_from_slice(look.to_string().as_bytes());
        self.data(data, out);
        out.extend_from_slice(format!("{look:#}").as_bytes());
    }

    /// `text`, which is already printable, in the colour of `role`.
    pub fn paint(self, role: Role, text: &str) -> String {
        let look = if self.has_color && !text.is_empty() { role } else { Role::Plain }.look();
        format!("{look}{text}{look:#}")
    }
}
