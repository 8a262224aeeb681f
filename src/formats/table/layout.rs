//! What is known of a table once its first rows are.

use std::borrow::Cow;

use super::options::Separator;
use super::rows::{Row, Rows, trim};

#[derive(Clone)]
pub struct Layout {
    pub separator: Separator,
    /// False for a list whose lines are read whole.
    pub has_cells: bool,
    /// The first row, which is a header or else data. `None` if there is none to go by.
    pub(super) first: Option<Rows>,
    pub(super) has_header: bool,
    /// The places of the cells of each column that was asked for.
    pub columns: Vec<Vec<usize>>,
    /// What its reader knows of where it came from.
    pub name: String,
    pub is_workbook: bool,
}

impl Layout {
    pub(super) fn of_whole_lines(header: Option<Rows>) -> Self {
        let (separator, has_header) = (Separator::TAB, header.is_some());
        Self {
            separator,
            has_cells: false,
            first: header,
            has_header,
            columns: vec![vec![0]],
            name: String::new(),
            is_workbook: false,
        }
    }

    pub fn header(&self) -> Option<Row<'_>> {
        self.first.as_ref().filter(|_| self.has_header).map(|first| first.get(0))
    }

    /// How many cells the header or the first row has.
    pub fn width(&self) -> usize {
        self.first.as_ref().map_or(1, |first| first.get(0).width())
    }

    /// The cell of `row` in the `nth` column that was asked for, as it was saved.
    #[inline]
    pub fn saved<'a>(&self, row: Row<'a>, nth: usize) -> Cow<'a, [u8]> {
        match self.columns[nth][..] {
            [place] => row.cell(place).into(),
            _ => self.text(row, nth),
        }
    }

    /// That cell as it is compared. Several are joined by spaces.
    #[inline]
    pub fn text<'a>(&self, row: Row<'a>, nth: usize) -> Cow<'a, [u8]> {
        match &self.columns[nth][..] {
            _ if !self.has_cells => row.cell(0).into(),
            &[place] => trim(row.cell(place)).into(),
            places => {
                let cells = places.iter().map(|&place| trim(row.cell(place)));
                Vec::from_iter(cells.filter(|cell| !cell.is_empty())).join(&b' ').into()
            }
        }
    }
}
