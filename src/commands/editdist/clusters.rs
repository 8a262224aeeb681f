//! `--clusters`: rows that are in reach of each other, directly or through others (single linkage).

use std::sync::{Mutex, PoisonError};

use anyhow::Result;

use super::dictionary::entry_fields;
use super::index::{Coder, Folded, Index, Key};
use super::settings::{List, Settings};
use crate::algorithms::editdist::tfidf::Pairing;
use crate::formats::table::{Items, Layout, Rows};
use crate::io::{Output, Progress, threads};
use crate::outcome::Status;
use crate::render::{json, push_number};

pub fn run(
    list: &List,
    settings: &Settings,
    threads: usize,
    output: &mut Output,
) -> Result<Status> {
    let mut table = list.open(settings, Items::Lines)?;
    let (rows, layout) = (table.read_all()?, table.layout());
    let mut sets = link(&rows, layout, settings, threads);
    output.write(&settings.header_line(&[(layout, layout.width())], "cluster"))?;
    let (mut numbers, mut count, mut out) = (vec![0; rows.len()], 0, Vec::new());
    for (place, row) in rows.iter().enumerate() {
        let root = sets.root(place);
        if root == place {
            count += 1;
            numbers[root] = count;
        }
        out.clear();
        if settings.is_json {
            json::line(&mut out, |it| {
                entry_fields(row, layout, it).number("cluster", numbers[root])
            });
        } else {
            settings.leading(row, layout, &mut out);
            push_number(numbers[root], &mut out);
            out.push(b'\n');
        }
        output.write(&out)?;
    }
    Ok(Status::Yes)
}

fn link(rows: &Rows, layout: &Layout, settings: &Settings, threads: usize) -> DisjointSets {
    let mut coder = Coder::new(settings, &[(rows, layout)], Pairing::Within);
    let (folded, mut index) = (Folded::of(rows, layout), Index::new(*settings, &coder));
    let (mut sets, mut key, mut places) =
        (DisjointSets((0..rows.len()).collect()), Key::default(), Vec::new());
    for &place in &folded.firsts {
        coder.learn(rows.get(place), layout, &mut key);
        // An empty cell says nothing of its row.
        if !(layout.has_cells && key.letters.is_empty()) {
            index.push(place, &key);
            places.push(place);
            folded.from(place).for_each(|other| sets.join(place, other));
        }
    }
    let (sets, progress) =
        (Mutex::new(sets), Progress::steps("matching", Some(places.len() as u64)));
    threads::map(places.len(), threads, |(key, sums): &mut (Key, _), number| {
        coder.read(rows.get(places[number]), layout, key);
        let near = index.nearest(key, usize::MAX, sums);
        let mut sets = sets.lock().unwrap_or_else(PoisonError::into_inner);
        near.iter().for_each(|other| sets.join(places[number], other.entry));
        progress.advance(1);
    });
    sets.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// Union-find, with path halving. The root of a set is its least member, in whatever order it was made.
struct DisjointSets(Vec<usize>);

impl DisjointSets {
    fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b);
    }
}
