//! The two classic ways, as plainly as they go.

use super::Run;

/// For each letter of A and each of B, the length of the shared run that ends with the two. If they
/// are equal, that is one more than for the letters before them, and otherwise 0.
pub fn table<L: Eq>(a: &[L], b: &[L]) -> Vec<Vec<usize>> {
    let mut table = vec![vec![0; b.len()]; a.len()];
    for i in 0..a.len() {
        for j in (0..b.len()).filter(|&j| a[i] == b[j]) {
            table[i][j] = if i > 0 && j > 0 { table[i - 1][j - 1] + 1 } else { 1 };
        }
    }
    table
}

/// Every run in a [`table`], in order: each ends where its diagonal stops growing.
pub fn runs(table: &[Vec<usize>]) -> Vec<Run> {
    let mut runs = Vec::new();
    for (i, row) in table.iter().enumerate() {
        for (j, &len) in row.iter().enumerate() {
            let next = table.get(i + 1).and_then(|row| row.get(j + 1));
            if len > 0 && next.is_none_or(|&next| next == 0) {
                let positions = [i, j].map(|last| (last + 1 - len) as u32);
                runs.push(Run { positions, len: len as u32 });
            }
        }
    }
    runs.sort();
    runs
}

pub struct Suffix {
    pub input: usize,
    pub start: usize,
    /// How many letters it shares with the suffix before it.
    pub shared: usize,
}

/// Every suffix of every input, sorted by comparing them.
pub fn sorted_suffixes<L: Ord>(inputs: &[&[L]]) -> Vec<Suffix> {
    let starts = |input: usize| {
        (0..inputs[input].len()).map(move |start| Suffix { input, start, shared: 0 })
    };
    let mut suffixes: Vec<Suffix> = (0..inputs.len()).flat_map(starts).collect();
    let letters = |suffix: &Suffix| &inputs[suffix.input][suffix.start..];
    suffixes.sort_by_key(letters);
    for rank in 1..suffixes.len() {
        let pairs = letters(&suffixes[rank - 1]).iter().zip(letters(&suffixes[rank]));
        suffixes[rank].shared = pairs.take_while(|(x, y)| x == y).count();
    }
    suffixes
}

/// The greatest length for which some neighbours that share so many letters come from all `inputs`,
/// and the ranks of each such group.
pub fn longest_groups(suffixes: &[Suffix], inputs: usize) -> (usize, Vec<std::ops::Range<usize>>) {
    let most_shared = suffixes.iter().map(|suffix| suffix.shared).max().unwrap_or(0);
    for len in (1..=most_shared).rev() {
        let (mut groups, mut rank) = (Vec::new(), 0);
        for group in suffixes.chunk_by(|_, next| next.shared >= len) {
            if (0..inputs).all(|input| group.iter().any(|suffix| suffix.input == input)) {
                groups.push(rank..rank + group.len());
            }
            rank += group.len();
        }
        if !groups.is_empty() {
            return (len, groups);
        }
    }
    (0, Vec::new())
}
