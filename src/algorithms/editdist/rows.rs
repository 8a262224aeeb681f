//! The textbook's table a row at a time, for inputs so short that no other engine is worth setting up.

use super::{Metric, Model};

/// The most letters in B.
const MAX_LEN: usize = 63;

/// The most cells, beyond which the other engines are quicker.
const MAX_CELLS: usize = 4096;

/// The distance, unless the inputs are too long or a swap could reach more than two rows back.
pub fn distance<L: Eq>(a: &[L], b: &[L], model: Model) -> Option<u64> {
    if b.len() > MAX_LEN || a.len() * b.len() > MAX_CELLS || model.metric == Metric::Damerau {
        return None;
    }
    let (costs, has_swaps) = (model.costs, model.metric.has_swaps());
    let [mut older, mut above, mut row] =
        [&mut [0; MAX_LEN + 1], &mut [0; MAX_LEN + 1], &mut [0; MAX_LEN + 1]];
    (0..=b.len()).for_each(|j| row[j] = model.indels(0, j));
    for i in 0..a.len() {
        (older, above, row) = (above, row, older);
        let mut cost = model.indels(i + 1, 0);
        row[0] = cost;
        for j in 0..b.len() {
            let mut from_above = (above[j] + u64::from(a[i] != b[j]) * costs.substitute)
                .min(above[j + 1] + costs.delete);
            if has_swaps && i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                from_above = from_above.min(older[j - 1] + costs.swap);
            }
            cost = from_above.min(cost + costs.insert);
            row[j + 1] = cost;
        }
    }
    Some(row[b.len()])
}
