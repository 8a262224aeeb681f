//! The keys of rows, and a search among them by any metric, within each group that `--same` makes.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::settings::Settings;
use crate::algorithms::editdist::nearest::{List, Neighbour, PieceList, Sums};
use crate::algorithms::editdist::tfidf::{Pairing, Vocabulary};
use crate::commands::compared::Reading;
use crate::formats::table::{Layout, Row, Rows};
use crate::text::alphabet::Alphabet;
use crate::text::case;

/// What is compared of a row.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Key {
    pub group: Vec<u8>,
    /// Its units, or under `tfidf` its pieces.
    pub letters: Vec<u32>,
}

/// Turns rows into keys.
pub struct Coder {
    reading: Reading,
    alphabet: Alphabet,
    pieces: Option<(Vocabulary, Arc<[u32]>)>,
}

impl Coder {
    /// Only `tfidf` looks at the `sides`, to weigh their pieces.
    pub fn new(settings: &Settings, sides: &[(&Rows, &Layout)], pairing: Pairing) -> Self {
        let reading = settings.reading;
        let pieces = settings.is_tfidf.then(|| {
            let mut vocabulary = Vocabulary::default();
            for (side, (rows, layout)) in sides.iter().enumerate() {
                rows.iter()
                    .for_each(|row| vocabulary.count(&reading.prepare(layout.text(row, 0)), side));
            }
            let masses = vocabulary.masses(pairing);
            (vocabulary, masses)
        });
        Self { reading, alphabet: reading.alphabet(), pieces }
    }

    /// For a row that is to be searched among.
    pub fn learn(&mut self, row: Row, layout: &Layout, key: &mut Key) {
        if self.pieces.is_some() {
            return self.read(row, layout, key);
        }
        self.alphabet.learn(&self.reading.prepare(layout.text(row, 0)), &mut key.letters);
        self.read_group(row, layout, &mut key.group);
    }

    pub fn read(&self, row: Row, layout: &Layout, key: &mut Key) {
        self.read_text(&self.reading.prepare(layout.text(row, 0)), &mut key.letters);
        self.read_group(row, layout, &mut key.group);
    }

    pub fn read_text(&self, prepared: &[u8], letters: &mut Vec<u32>) {
        match &self.pieces {
            Some((vocabulary, _)) => vocabulary.read(prepared, letters),
            None => self.alphabet.read(prepared, letters),
        }
    }

    fn read_group(&self, row: Row, layout: &Layout, group: &mut Vec<u8>) {
        group.clear();
        if layout.columns.len() > 1 {
            let text = self.reading.prepare(layout.text(row, 1));
            match self.reading.preparation.ignores_case {
                true => case::push_folded(&text, group),
                false => group.extend_from_slice(&text),
            }
        }
    }
}

/// The rows of a table, with those of equal keys folded into the first of them.
pub struct Folded {
    pub firsts: Vec<usize>,
    /// For each row, the next with its key, or 0.
    next: Vec<usize>,
}

impl Folded {
    pub fn of(rows: &Rows, layout: &Layout) -> Self {
        let cells =
            |place: usize| layout.columns.iter().flatten().map(move |&it| rows.get(place).cell(it));
        let hash =
            |&place: &usize| cells(place).fold(0, |hash, it| FxBuildHasher.hash_one((hash, it)));
        let (mut firsts, mut next) = (Vec::new(), vec![0; rows.len()]);
        let mut lasts = HashTable::with_capacity(rows.len());
        for place in 0..rows.len() {
            match lasts.entry(hash(&place), |&last| cells(last).eq(cells(place)), hash) {
                Entry::Occupied(mut last) => next[std::mem::replace(last.get_mut(), place)] = place,
                Entry::Vacant(vacant) => firsts.push(*vacant.insert(place).get()),
            }
        }
        Self { firsts, next }
    }

    pub fn after(&self, place: usize) -> Option<usize> {
        Some(self.next[place]).filter(|&next| next > 0)
    }

    /// The row at `place`, and the later ones with its key.
    pub fn from(&self, place: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(place), |&place| self.after(place))
    }
}

enum Entries<'a> {
    Units(List<'a>),
    Pieces(PieceList),
}

pub struct Index<'a> {
    settings: Settings<'a>,
    masses: Option<Arc<[u32]>>,
    /// Each group's entries, and the places that they were given.
    groups: FxHashMap<Vec<u8>, (Entries<'a>, Vec<usize>)>,
}

impl<'a> Index<'a> {
    pub fn new(settings: Settings<'a>, coder: &Coder) -> Self {
        let masses = coder.pieces.as_ref().map(|(_, masses)| masses.clone());
        Self { settings, masses, groups: FxHashMap::default() }
    }

    /// Places must rise, since ties go to the earlier entry.
    pub fn push(&mut self, place: usize, key: &Key) {
        let Self { settings, masses, groups } = self;
        let (entries, places) = groups.entry(key.group.clone()).or_insert_with(|| {
            let entries = match masses.clone() {
                Some(masses) => {
                    Entries::Pieces(PieceList::new(masses, settings.floor.unwrap_or_default()))
                }
                None if settings.is_uniq => {
                    Entries::Units(List::indexed(settings.meter, settings.ranking()))
                }
                None => Entries::Units(List::new(settings.meter, settings.ranking())),
            };
            (entries, Vec::new())
        });
        match entries {
            Entries::Units(list) => list.push(&key.letters),
            Entries::Pieces(list) => list.push(&key.letters),
        }
        places.push(place);
    }

    /// The `count` nearest entries in reach, by their places.
    pub fn nearest(&self, key: &Key, count: usize, sums: &mut Sums) -> Vec<Neighbour> {
        let Some((entries, places)) = self.groups.get(&key.group) else { return Vec::new() };
        let mut found = match entries {
            Entries::Units(list) => list.nearest(&key.letters, count),
            Entries::Pieces(list) => list.nearest(&key.letters, count, sums),
        };
        found.iter_mut().for_each(|neighbour| neighbour.entry = places[neighbour.entry]);
        found
    }

    pub fn has_near(&self, key: &Key, sums: &mut Sums) -> bool {
        match self.groups.get(&key.group) {
            Some((Entries::Units(list), _)) => list.has_near(&key.letters),
            _ => !self.nearest(key, 1, sums).is_empty(),
        }
    }

    /// The places of the entries in the group of `key`.
    pub fn group_of(&self, key: &Key) -> &[usize] {
        self.groups.get(&key.group).map_or(&[], |(_, places)| places)
    }
}
