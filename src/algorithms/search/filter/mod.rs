//! Filters: quick tests that rule out most positions of a text, 64 at a time, and never a match.
//!
//! | Patterns | Filter | Tests, at each position |
//! |---|---|---|
//! | one | [`RareBytes`] | a few of its rarest bytes |
//! | a few, or a few [`Shape`]s | [`teddy`] | a few bytes, against eight groups of patterns at once |
//! | many | [`qgrams`] | whether a hash of the next bytes is some pattern's |

mod library;
mod qgrams;
mod rarity;
mod shape;
mod sweep;
mod teddy;

pub use qgrams::QGram;
pub use rarity::commonness;
pub use shape::{ByteSet, MAX_OFFSETS, Shape, pass_rate};

use crate::algorithms::simd::{LINE_LEN, Line, SimdLevel, Vector, with_vector};
use sweep::{Sweep, Test};

/// The most patterns that [`teddy`] tells apart better than [`qgrams`] does.
pub const FEW_PATTERNS: usize = 48;

/// The positions that a [`Window`] covers.
const WINDOW_LEN: usize = LINE_LEN;

/// Bit `i` says that a pattern may start at `start + i`.
struct Window {
    start: usize,
    bits: u64,
    /// The first position that the window says nothing of.
    end: usize,
}

impl Window {
    /// `None` if there are no `bits`.
    #[inline(always)]
    fn of(start: usize, bits: u64) -> Option<Self> {
        (bits != 0).then_some(Self { start, bits, end: start + WINDOW_LEN })
    }

    fn only(position: usize) -> Self {
        Self { start: position, bits: 1, end: position + 1 }
    }
}

trait Kernel: Send + Sync {
    /// A window that holds the first candidate at or after `from`, and none before `from`.
    fn next_window(&self, text: &[u8], from: usize) -> Option<Window>;
}

pub struct Filter(Box<dyn Kernel>);

impl Filter {
    /// The filter that is fastest on usual text. No pattern may be empty.
    pub fn quick(patterns: &[&[u8]], level: SimdLevel) -> Self {
        let for_few = with_vector!(level, vector => quick_kernel(patterns, vector), else library::kernel(patterns));
        Self(for_few.unwrap_or_else(|| Box::new(qgrams::QGrams::new(patterns, level))))
    }

    /// The filter for a few shapes, none empty. `None` if this processor has no good one for them.
    pub fn for_shapes(shapes: &[Shape], level: SimdLevel) -> Option<Self> {
        with_vector!(level, vector => Some(Self(kernel_for_shapes(shapes, vector))), else library::kernel_for_shapes(shapes).map(Self))
    }

    /// A slower filter that lets less through, for text such as DNA in which no byte is rare.
    /// `None` if the quick one is as strict as any.
    pub fn strict(patterns: &[&[u8]], level: SimdLevel) -> Option<Self> {
        with_vector!(level, vector => strict_kernel(patterns, vector).map(Self), else None)
    }
}

fn quick_kernel<V: Vector>(patterns: &[&[u8]], vector: V) -> Option<Box<dyn Kernel>> {
    Some(match (patterns.len(), shortest_len(patterns)) {
        (1, _) => kernel::<V, 3>(patterns[0], vector),
        // One table can tell any number of single bytes.
        (_, 1) => teddy::kernel::<V, 1>(patterns, vector),
        (count, _) if count > FEW_PATTERNS => return None,
        (_, 2) => teddy::kernel::<V, 2>(patterns, vector),
        (2..=4, _) => teddy::kernel::<V, 3>(patterns, vector),
        (5..=16, _) => teddy::kernel::<V, 4>(patterns, vector),
        _ => teddy::kernel::<V, 6>(patterns, vector),
    })
}

fn strict_kernel<V: Vector>(patterns: &[&[u8]], vector: V) -> Option<Box<dyn Kernel>> {
    match patterns.len() {
        1 => Some(kernel::<V, 6>(patterns[0], vector)),
        2..=FEW_PATTERNS => Some(teddy::kernel::<V, 8>(patterns, vector)),
        _ => None,
    }
}

/// Tests as few offsets as will do, since each costs about as much as reading the text.
fn kernel_for_shapes<V: Vector>(shapes: &[Shape], vector: V) -> Box<dyn Kernel> {
    /// One more offset pays while more positions than this pass by chance.
    const TOLERABLE_RATE: f64 = 3e-5;
    let will_do = |offsets: usize| {
        shapes.iter().any(|shape| shape.len() <= offsets)
            || pass_rate(shapes, offsets) < TOLERABLE_RATE
    };
    let offsets = [3, 4, 6].into_iter().find(|&offsets| will_do(offsets));
    let plain = match (shapes, offsets) {
        ([shape], Some(3)) => kernel_for_plain_bytes::<V, 3>(shape, vector),
        ([shape], Some(4)) => kernel_for_plain_bytes::<V, 4>(shape, vector),
        _ => None,
    };
    plain.unwrap_or_else(|| match offsets {
        Some(3) => teddy::of_shapes::<V, 3>(shapes, vector),
        Some(4) => teddy::of_shapes::<V, 4>(shapes, vector),
        Some(_) => teddy::of_shapes::<V, 6>(shapes, vector),
        None => teddy::of_shapes::<V, MAX_OFFSETS>(shapes, vector),
    })
}

/// If the most telling sets of `shape` are single bytes. Comparing is twice as quick as looking up.
fn kernel_for_plain_bytes<V: Vector, const N: usize>(
    shape: &Shape,
    vector: V,
) -> Option<Box<dyn Kernel>> {
    let offsets: [usize; N] = rarity::telling_columns(shape.len(), |it| shape[it].bytes());
    let first = |offset: usize| shape[offset].bytes().next().unwrap_or_default();
    let wanted = offsets.map(|offset| Line::splat(vector, first(offset)));
    let is_plain = offsets.iter().all(|&offset| shape[offset].len() == 1);
    is_plain.then(|| Box::new(Sweep { vector, offsets, test: RareBytes { wanted } }) as _)
}

fn shortest_len(patterns: &[&[u8]]) -> usize {
    patterns.iter().map(|pattern| pattern.len()).min().unwrap_or(1)
}

/// The positions of one text that pass a filter.
pub struct Candidates<'a> {
    filter: &'a Filter,
    text: &'a [u8],
    /// The candidates found but not yet returned.
    window: Window,
}

impl<'a> Candidates<'a> {
    pub fn new(filter: &'a Filter, text: &'a [u8]) -> Self {
        Self { filter, text, window: Window { start: 0, bits: 0, end: 0 } }
    }

    pub fn switch_to(&mut self, filter: &'a Filter) {
        self.filter = filter;
    }

    /// The next candidate at or after `from`.
    #[inline]
    pub fn next_from(&mut self, from: usize) -> Option<usize> {
        let passed = from.saturating_sub(self.window.start);
        self.window.bits &= if passed < WINDOW_LEN { u64::MAX << passed } else { 0 };
        if self.window.bits == 0 {
            self.window = self.filter.0.next_window(self.text, self.window.end.max(from))?;
        }
        let position = self.window.start + self.window.bits.trailing_zeros() as usize;
        self.window.bits &= self.window.bits - 1;
        Some(position)
    }
}

fn kernel<V: Vector, const N: usize>(pattern: &[u8], vector: V) -> Box<dyn Kernel> {
    let offsets: [usize; N] = rarity::telling_offsets(&[pattern]);
    let wanted = offsets.map(|offset| Line::splat(vector, pattern[offset]));
    Box::new(Sweep { vector, offsets, test: RareBytes { wanted } })
}

struct RareBytes<V: Vector, const N: usize> {
    /// The pattern's byte at each of the offsets, in every lane.
    wanted: [Line<V>; N],
}

impl<V: Vector, const N: usize> Test<V, N> for RareBytes<V, N> {
    #[inline(always)]
    fn passing(&self, vector: V, found: [Line<V>; N]) -> u64 {
        let mut differences = Line::splat(vector, 0);
        for (found, wanted) in found.into_iter().zip(self.wanted) {
            differences = differences | (found ^ wanted);
        }
        differences.zeros()
    }
}
