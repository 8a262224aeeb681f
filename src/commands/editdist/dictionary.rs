//! A list in memory, in which `--nearest` and `--join` look for the nearest entries.

use anyhow::Result;
use rustc_hash::FxHashMap;

use super::compare::Pair;
use super::index::{Coder, Folded, Index, Key};
use super::print::{Label, Measured};
use super::settings::{List, Settings};
use crate::algorithms::editdist::nearest::{Neighbour, Sums};
use crate::algorithms::editdist::tfidf::Pairing;
use crate::formats::table::{Items, Layout, Row, Rows};
use crate::render::json::Object;

/// A batch is about this many bytes of queries times entries of the list. More would leave threads
/// idle at the end of a short run, and less would spend their time on taking turns.
const BATCH_WORK: usize = 32 << 20;
const MAX_BATCH_LEN: usize = 32 * 1024;

/// A thread remembers this many results, so that a query that repeats is searched for once.
const MAX_REMEMBERED: usize = 1024;

#[derive(Default)]
pub struct Scratch {
    pub query: Key,
    sums: Sums,
    entry: Vec<u32>,
    remembered: FxHashMap<Key, Vec<Neighbour>>,
}

pub struct Dictionary<'a> {
    pub layout: Layout,
    pub rows: Rows,
    pub folded: Folded,
    pub coder: Coder,
    /// Of the first row with each key.
    pub index: Index<'a>,
    /// Whether a text of which nothing is left to compare is near nothing.
    skips_empty: bool,
    settings: &'a Settings<'a>,
}

impl<'a> Dictionary<'a> {
    /// `queries` are the rows that it is to be joined with, as far as they are known.
    pub fn read(
        list: &List,
        queries: Option<(&Rows, &Layout)>,
        settings: &'a Settings,
    ) -> Result<Self> {
        let mut table = list.open(settings, Items::Entries)?;
        let (rows, layout) = (table.read_all()?, table.layout().clone());
        let mut coder = match queries {
            Some(queries) => Coder::new(settings, &[(&rows, &layout), queries], Pairing::Across),
            None => Coder::new(settings, &[(&rows, &layout)], Pairing::Open),
        };
        let (folded, skips_empty) = (Folded::of(&rows, &layout), queries.is_some());
        let (mut index, mut key) = (Index::new(settings.with_rivals(), &coder), Key::default());
        for &place in &folded.firsts {
            coder.learn(rows.get(place), &layout, &mut key);
            if !key.letters.is_empty()
                || !(skips_empty || layout.text(rows.get(place), 0).is_empty())
            {
                index.push(place, &key);
            }
        }
        Ok(Self { layout, rows, folded, coder, index, skips_empty, settings })
    }

    /// How many bytes of queries a thread should take at a time.
    pub fn batch_len(&self) -> usize {
        let entries = if self.settings.is_tfidf { self.rows.len() / 16 } else { self.rows.len() };
        (BATCH_WORK / entries.max(1) / self.settings.top.min(64)).clamp(1, MAX_BATCH_LEN)
    }

    /// The rows that answer the query in `scratch`.
    pub fn partners(
        &self,
        Scratch { query, sums, remembered, .. }: &mut Scratch,
    ) -> Vec<Neighbour> {
        if self.skips_empty && query.letters.is_empty() {
            return Vec::new();
        }
        if let Some(found) = remembered.get(query) {
            return found.clone();
        }
        let Settings { top, margin, .. } = *self.settings;
        let count = if margin.is_some() { top.max(2) } else { top };
        let rows_of = |key: Neighbour| {
            self.folded.from(key.entry).take(count).map(move |entry| Neighbour { entry, ..key })
        };
        let keys = self.index.nearest(query, count, sums);
        let mut found: Vec<_> = keys.into_iter().flat_map(rows_of).collect();
        found.sort_unstable();
        if matches!(found[..], [best, next, ..] if !self.settings.leads(best, next)) {
            found.clear();
        }
        found.truncate(top);
        found.retain(|&neighbour| margin.is_none() || self.settings.reaches(neighbour));
        if remembered.len() >= (MAX_REMEMBERED / top).max(1) {
            remembered.clear();
        }
        remembered.insert(query.clone(), found.clone());
        found
    }

    /// Appends a result for each of the `partners` of the query in `scratch`, whose text is `prepared`.
    pub fn print<'d, L: Label>(
        &'d self,
        prepared: &[u8],
        partners: &[Neighbour],
        label: impl Fn(Row<'d>) -> L,
        Scratch { query, entry, .. }: &mut Scratch,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        for partner in partners {
            let row = self.rows.get(partner.entry);
            if self.settings.is_tfidf {
                let measured = Measured { distance: None, score: Some(partner.similarity()) };
                self.settings.print(Some(&label(row)), measured, None, out);
                continue;
            }
            let text = self.settings.reading.prepare(self.layout.text(row, 0));
            self.coder.read_text(&text, entry);
            let (texts, letters) = ([prepared, &text], [&query.letters[..], entry]);
            let pair = Pair { texts, letters, distance: Some(partner.distance) };
            self.settings.compare(pair, Some(&label(row)), out)?;
        }
        Ok(())
    }
}

/// Adds the JSON fields for the entry in `row`.
pub fn entry_fields<'o>(row: Row, layout: &Layout, object: Object<'o>) -> Object<'o> {
    let object = object.text("text", &layout.saved(row, 0)).number("line", row.line);
    object.optional(layout.has_cells.then(|| row.cells()), |it, cells| it.texts("cells", cells))
}
