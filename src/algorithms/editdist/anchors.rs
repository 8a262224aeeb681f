//! A rough map of where two long inputs agree, from a sample of pieces (seed and chain).

use rustc_hash::FxHashMap;

use super::edit::Cell;
use crate::algorithms::sequence::Letter;
use crate::text::fingerprint::fingerprint;

/// A longer piece is less often found by chance, and more often spoilt by an edit.
pub const PIECE_LEN: usize = 16;

/// More samples make a finer map, and a larger table for each position of the other input to probe.
const SAMPLES: usize = 4096;

/// Where a piece of one input occurs in the other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Found {
    Nowhere,
    Once(usize),
    Often,
}

/// Evenly spaced pieces of `a`, by their positions, and where each is in `b`.
pub fn sample<L: Letter>(a: &[L], b: &[L]) -> Vec<(usize, Found)> {
    const FILTER_BITS: u32 = 18;
    let pieces = a.as_chunks::<PIECE_LEN>().0;
    let samples = pieces.iter().enumerate().step_by(pieces.len().div_ceil(SAMPLES).max(1));
    let mut places: FxHashMap<_, _> =
        samples.clone().map(|(_, piece)| (piece, Found::Nowhere)).collect();
    let slot = |piece: &[L; PIECE_LEN]| (fingerprint(piece) >> (64 - FILTER_BITS)) as usize;
    // For each slot, how many of its pieces have not yet been found twice.
    let mut wanted = vec![0u8; 1 << FILTER_BITS];
    places.keys().for_each(|piece| wanted[slot(piece)] = wanted[slot(piece)].saturating_add(1));
    for (column, piece) in b.array_windows().enumerate() {
        let wanted = &mut wanted[slot(piece)];
        if *wanted > 0
            && let Some(found) = places.get_mut(piece)
        {
            *wanted -= u8::from(matches!(found, Found::Once(_)));
            *found = if *found == Found::Nowhere { Found::Once(column) } else { Found::Often };
        }
    }
    samples.map(|(number, piece)| (number * PIECE_LEN, places[piece])).collect()
}

/// Cells that a cheap path is likely to pass, from the table's first to its last: the most pieces
/// that occur once and in order (a longest increasing subsequence, by patience sorting).
pub fn chain<L: Letter>(a: &[L], b: &[L]) -> Vec<Cell> {
    chain_of(&sample(a, b), Cell::end_of(a, b))
}

pub fn chain_of(samples: &[(usize, Found)], end: Cell) -> Vec<Cell> {
    // Each anchor with the one before it, and the last anchor of the best chain of each length.
    let (mut anchors, mut tails) = (Vec::<(Cell, Option<usize>)>::new(), Vec::<usize>::new());
    for &(row, found) in samples {
        let Found::Once(column) = found else { continue };
        let len = tails.partition_point(|&tail| anchors[tail].0.column < column);
        anchors.push((Cell { row, column }, len.checked_sub(1).map(|before| tails[before])));
        match tails.get_mut(len) {
            Some(tail) => *tail = anchors.len() - 1,
            None => tails.push(anchors.len() - 1),
        }
    }
    let backwards = std::iter::successors(tails.last().copied(), |&anchor| anchors[anchor].1);
    let mut chain = vec![end];
    chain.extend(backwards.map(|anchor| anchors[anchor].0).filter(|cell| cell.row > 0));
    chain.push(Cell { row: 0, column: 0 });
    chain.reverse();
    chain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chain_steps_over_an_insertion_and_leaves_out_a_moved_piece() {
        let a: Vec<u16> = (0..64).collect();
        let b = [&a[48..], &a[..16], &[99; 5], &a[16..48]].concat();
        let cells: Vec<_> = chain(&a, &b).iter().map(|cell| (cell.row, cell.column)).collect();
        assert_eq!(cells, [(0, 0), (16, 37), (32, 53), (64, 69)]);
    }
}
