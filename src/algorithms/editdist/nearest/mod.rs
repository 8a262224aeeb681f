//! The entries of a list that are nearest to a query.
//!
//! Three ever dearer tests each give a least distance, and an entry goes on to the next only while
//! that could still put it among the best: its length, a `sketch` of its letters, and the bit-parallel
//! distance, an entry in each vector lane. For uniform costs the last is the answer. Where few edits
//! are left to try, an index of `pieces` spares most entries even the first.
//!
//! A least similarity is a greatest distance for each length, so it is searched for in the same way.
//! For Jaro's, the first two tests bound how many letters can match.

mod best;
mod by_edits;
mod by_jaro;
mod by_length;
mod by_pieces;
mod pieces;
mod sketch;

pub use best::Neighbour;
use by_length::{LengthClass, LengthClasses};
pub use by_pieces::{PieceList, Sums};
use pieces::{Chains, Cuts};

use super::jaro::Jaro;
use super::{Floor, Meter};

/// The list is searched within so many substitutions, then so many, and then without bound. A good
/// find in an early round rules out most entries in the later ones.
const ROUNDS: [u64; 3] = [2, 4, u64::MAX];

/// What makes one entry nearer than another, and how near it must be.
#[derive(Clone, Copy, Debug)]
pub enum Ranking {
    /// The meter's distance, within its limit.
    Distance,
    /// The [`similarity`](super::similarity()) of that distance.
    Similarity(Floor),
    /// Of the meter, this uses only the vector level.
    Jaro(Jaro, Floor),
}

/// Sequences to search among. In each comparison, the query is A.
pub struct List<'a> {
    meter: Meter<'a>,
    ranking: Ranking,
    classes: LengthClasses,
    len: usize,
    has_chains: bool,
}

impl<'a> List<'a> {
    pub fn new(meter: Meter<'a>, ranking: Ranking) -> Self {
        Self { meter, ranking, classes: LengthClasses::default(), len: 0, has_chains: false }
    }

    /// A list that takes longer to fill, for many calls of [`List::has_near`].
    pub fn indexed(meter: Meter<'a>, ranking: Ranking) -> Self {
        Self { has_chains: true, ..Self::new(meter, ranking) }
    }

    pub fn push(&mut self, letters: &[u32]) {
        let Self { meter, ranking, has_chains, .. } = *self;
        let len = letters.len();
        let class = self.classes.of_len(len, || {
            let limit = match ranking {
                Ranking::Distance => Some(meter.limit),
                Ranking::Similarity(floor) => Some(floor.reach(meter.model, len).min(meter.limit)),
                Ranking::Jaro(..) => None,
            };
            let edits = limit.filter(|_| has_chains).map(|limit| limit / meter.model.cheapest());
            let cuts = edits.and_then(|edits| Cuts::new(len, edits, meter.model.metric));
            LengthClass::new(len, cuts.map(Chains::new))
        });
        class.push(self.len, letters);
        if let Ranking::Jaro(..) = ranking {
            class.file_last_by_initial();
        }
        self.len += 1;
    }

    /// The `count` nearest entries of those that are near enough, nearest first.
    pub fn nearest(&self, query: &[u32], count: usize) -> Vec<Neighbour> {
        self.search(query, Some(count), if count < usize::MAX { &ROUNDS } else { &[u64::MAX] })
    }

    /// All the entries at a distance of up to `limit`, nearest first.
    pub fn within(&self, query: &[u32], limit: u64) -> Vec<Neighbour> {
        let meter = Meter { limit, ..self.meter };
        by_edits::Search::new(meter, None, query, Some(usize::MAX)).run(&self.classes, &[u64::MAX])
    }

    /// Whether any entry is near enough.
    pub fn has_near(&self, query: &[u32]) -> bool {
        !self.search(query, None, &[u64::MAX]).is_empty()
    }

    /// With no `count`, any one entry will do.
    fn search(&self, query: &[u32], count: Option<usize>, rounds: &[u64]) -> Vec<Neighbour> {
        let floor = match self.ranking {
            Ranking::Distance => None,
            Ranking::Similarity(floor) => Some(floor),
            Ranking::Jaro(jaro, floor) => {
                let search = by_jaro::Search::new(jaro, floor, self.meter.level, query, count);
                return search.run(&self.classes);
            }
        };
        by_edits::Search::new(self.meter, floor, query, count).run(&self.classes, rounds)
    }
}
