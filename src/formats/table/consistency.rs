//! How well a separator fits a sample of lines, by the patterns of rows that it makes.
//!
//! G. van den Burg, A. Nazábal and C. Sutton, "Wrangling messy CSV files by detecting row and type
//! patterns", Data Mining and Knowledge Discovery 33, 2019. This is their pattern score: a few patterns of
//! many cells score best.

use std::collections::BTreeMap;

use super::options::{Options, Separator};
use super::split::Splitter;

/// Those that files use, but that are too common in text to be taken unasked, come last.
const CANDIDATES: [u8; 7] = *b"\t,;|#^~";

pub struct Fit {
    pub score: f64,
    /// The share of the lines that it cuts at all.
    pub cut: f64,
}

impl Fit {
    pub fn of(lines: &[&[u8]], separator: Separator) -> Self {
        let mut rows_by_width = BTreeMap::<usize, f64>::new();
        let mut splitter = Splitter::new(separator, &Options::default());
        for line in lines {
            match splitter.push(0, line) {
                Ok(Some(row)) => *rows_by_width.entry(row.width()).or_default() += 1.0,
                Ok(None) => {}
                Err(_) => splitter = Splitter::new(separator, &Options::default()),
            }
        }
        let cut = rows_by_width.range(2..);
        let cells = cut.clone().map(|(&width, rows)| rows * (width - 1) as f64 / width as f64);
        Self {
            score: cells.sum::<f64>() / rows_by_width.len().max(1) as f64,
            cut: cut.map(|(_, rows)| rows).sum::<f64>() / lines.len() as f64,
        }
    }
}

/// A separator that cuts most of `lines`, and fits them better than the `chosen` one.
pub fn better_than(chosen: Separator, lines: &[&[u8]]) -> Option<Separator> {
    let least = Fit::of(lines, chosen).score;
    let fits =
        CANDIDATES.map(|mark| (Separator::Byte(mark), Fit::of(lines, Separator::Byte(mark))));
    let rivals = fits.into_iter().filter(|(_, fit)| fit.cut >= 0.5 && fit.score > least);
    rivals.max_by(|a, b| a.1.score.total_cmp(&b.1.score)).map(|(separator, _)| separator)
}
