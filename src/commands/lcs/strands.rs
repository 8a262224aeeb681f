//! `lcs --both-strands`: B is followed by its reverse complement, and positions are mapped back.

use anyhow::Result;

use super::print::{Printer, Strand};
use crate::algorithms::lcs::{self, Run};
use crate::algorithms::search::motifs::reverse_complement;

/// No sequence holds it, so no answer runs from one strand into the other.
const TURN: u8 = b'\r';

/// In RNA, which has no T, U is what pairs with A.
fn other_strand(letters: &[u8], is_rna: bool) -> Vec<u8> {
    let swap = |letter| match letter {
        b'T' | b'U' if is_rna => b'T' + b'U' - letter,
        _ => letter,
    };
    let mut other: Vec<u8> = letters.iter().copied().map(swap).collect();
    reverse_complement(&mut other);
    other.into_iter().map(swap).collect()
}

pub struct Strands<'a> {
    a: &'a [u8],
    b: &'a [u8],
    both: Vec<u8>,
    is_rna: bool,
}

impl<'a> Strands<'a> {
    pub fn new(a: &'a [u8], b: &'a [u8]) -> Self {
        let is_rna = !b.contains(&b'T') && b.contains(&b'U');
        Self { a, b, both: [b, &[TURN], &other_strand(b, is_rna)].concat(), is_rna }
    }

    /// Prints every shared run, and returns whether there is one.
    pub fn print_runs(&self, min_len: usize, printer: &mut Printer) -> Result<bool> {
        // Those that start at one place in A, which are not in order on B's forward strand.
        let mut held: Vec<([u32; 2], Strand, u32)> = Vec::new();
        let mut print = |held: &mut Vec<([u32; 2], Strand, u32)>| {
            held.sort_unstable();
            held.drain(..).try_for_each(|(positions, strand, len)| {
                printer.on_strand(strand).substring(len as usize, &positions)
            })
        };
        lcs::shared_runs(self.a, &self.both, min_len, |Run { positions: [in_a, in_b], len }| {
            if held.last().is_some_and(|(positions, ..)| positions[0] != in_a) {
                print(&mut held)?;
            }
            held.push(match (in_b as usize) < self.b.len() {
                true => ([in_a, in_b], Strand::Forward, len),
                false => ([in_a, self.both.len() as u32 - in_b - len], Strand::Reverse, len),
            });
            anyhow::Ok(())
        })?;
        let is_shared = !held.is_empty();
        print(&mut held).map(|()| is_shared)
    }

    /// The greatest length, and each answer's first positions.
    pub fn longest(&self) -> (usize, impl Iterator<Item = ([u32; 2], Strand)>) {
        let lcs::Longest { len, positions } = lcs::longest(&[self.a, &self.both]);
        let place = move |positions: Vec<u32>| match (positions[1] as usize) < self.b.len() {
            true => ([positions[0], positions[1]], Strand::Forward),
            false => {
                let other = other_strand(&self.a[positions[0] as usize..][..len], self.is_rna);
                let mirrored = self.both.len() - positions[1] as usize - len;
                let first = memchr::memmem::find(self.b, &other).unwrap_or(mirrored);
                ([positions[0], first as u32], Strand::Reverse)
            }
        };
        (len, positions.into_iter().map(place))
    }
}
