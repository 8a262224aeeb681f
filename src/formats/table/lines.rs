//! A list without columns, as rows of one cell, so that commands need not tell the two apart.

use super::error::Error;
use super::layout::Layout;
use super::options::{Comment, Options};
use super::rows::{Rows, trim, with_one_cr};
use super::survey::{Items, Survey};

/// Reads lines whole, but for their comments.
pub struct WholeLines {
    items: Items,
    comment: Option<Comment>,
    /// Whether the bytes are taken as they are: a CR ends no line, and nothing is warned of.
    is_raw: bool,
    /// Known from the start, unless a header is still to come.
    layout: Option<Layout>,
    survey: Survey,
}

impl WholeLines {
    pub fn new(options: &Options, items: Items, is_raw: bool) -> Self {
        let layout = (!options.has_header).then(|| Layout::of_whole_lines(None));
        Self { items, comment: options.comment.clone(), is_raw, layout, survey: Survey::new(items) }
    }

    pub fn layout(&self) -> Option<&Layout> {
        self.layout.as_ref()
    }

    /// Takes numbered lines, with the CR of their endings, and appends a row for each item.
    pub fn push<'a>(
        &mut self,
        lines: impl Iterator<Item = (u64, &'a [u8])>,
        may_have_tabs: bool,
        rows: &mut Rows,
    ) {
        for (number, stored) in lines {
            let line =
                with_one_cr(stored).strip_suffix(b"\r").filter(|_| !self.is_raw).unwrap_or(stored);
            let text = self.comment.as_ref().map_or(Some(line), |comment| comment.strip(line));
            let Some(text) = text.filter(|text| self.is_item(text)) else { continue };
            let ends_in_cr = line.len() < stored.len();
            if self.layout.is_some() {
                match may_have_tabs {
                    true => self.survey.see(number, text),
                    false => self.survey.see_untabbed(number, text),
                }
                rows.push_line(number, text, ends_in_cr);
            } else if !text.is_empty() {
                let mut header = Rows::default();
                match self.items {
                    Items::Pairs => header.push(number, text.split(|&byte| byte == b'\t')),
                    _ => header.push_line(number, text, ends_in_cr),
                }
                self.layout = Some(Layout::of_whole_lines(Some(header)));
            }
        }
    }

    /// Takes the end of the lines.
    pub fn finish(&mut self) {
        self.layout.get_or_insert_with(|| Layout::of_whole_lines(None));
        self.survey.finish();
    }

    /// The one warning that a list may earn.
    pub fn take_warning(&mut self) -> Option<Error> {
        self.survey.take_warning().filter(|_| !self.is_raw)
    }

    #[inline]
    fn is_item(&self, line: &[u8]) -> bool {
        match self.items {
            Items::Lines => true,
            // No space starts with one of these bytes.
            _ if matches!(line, [b'!'..=b'~' | 0xC3..=0xE0 | 0xE4..=0xEE, ..]) => true,
            // A spreadsheet saves an empty row as its tabs.
            Items::Keys if self.is_raw => line.iter().any(|&byte| byte != b'\t'),
            Items::Keys => !trim(line).is_empty(),
            _ => !line.is_empty(),
        }
    }
}
