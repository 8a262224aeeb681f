//! How common substrings and subsequences are found: in a table, or among sorted suffixes.

use std::ops::Range;

use super::editdist::{grid, grid_with_path, label};
use crate::algorithms::editdist;
use crate::algorithms::lcs::Run;
use crate::algorithms::lcs::textbook::Suffix;
use crate::render::escape;
use crate::render::script::Scripted;
use crate::render::style::{Role, Style};
use crate::render::table::{Align, Cell, Table};
use crate::text::unit::Units;

/// A suffix is cut off this many units after what it shares with a neighbour.
const SHOWN_BEYOND_SHARED: usize = 12;

/// Appends the `table` of two inputs, with some of its `runs` marked and listed.
pub fn runs(
    [a, b]: [&Units; 2],
    table: &[Vec<usize>],
    runs: &[Run],
    style: Style,
    out: &mut Vec<u8>,
) {
    out.extend_from_slice(
        "Where a unit of A (down) equals one of B (across), the cell is one more than the cell\n\
         to its upper left: the length of the shared run that ends there. ↘ marks the answer.\n\n"
            .as_bytes(),
    );
    let cell = |editdist::Cell { row, column }| {
        let len = if row > 0 && column > 0 { table[row - 1][column - 1] } else { 0 };
        let start = [row - len, column - len].map(|position| position as u32);
        match len {
            0 => Cell::new(" ·", Role::Faint),
            _ if runs.iter().any(|run| run.positions == start) => {
                Cell::new(format!("↘{len}"), Role::Highlight)
            }
            _ => Cell::plain(len),
        }
    };
    grid(a, b, cell, style, out);
    for Run { positions: [in_a, in_b], len } in runs {
        let text = escape::visible(a.stretch(*in_a as usize..(in_a + len) as usize));
        out.extend_from_slice(format!("'{text}' at {in_a} in A and {in_b} in B\n").as_bytes());
    }
    conclude(runs.iter().map(|run| run.len as usize).max().unwrap_or(0), out);
}

/// Appends the sorted `suffixes`, marking the `groups` of them that share `len` units across all inputs.
pub fn suffixes(
    inputs: &[Units],
    suffixes: &[Suffix],
    len: usize,
    groups: &[Range<usize>],
    style: Style,
    out: &mut Vec<u8>,
) {
    out.extend_from_slice(
        "Sorted, suffixes that start alike are neighbours. `shared` counts the units that each has in\n\
         common with the one above. ▌ marks the neighbours that come from every input and share most.\n\n"
            .as_bytes(),
    );
    let mut table = Table::new(&[Align::Right, Align::Right, Align::Right, Align::Left], 2);
    table.row(
        ["input", "position", "shared", "  suffix"].map(|name| Cell::new(name, Role::Heading)),
    );
    for (rank, &Suffix { input, start, shared }) in suffixes.iter().enumerate() {
        let units = &inputs[input];
        let end = units.len().min(start + shared.max(len) + SHOWN_BEYOND_SHARED);
        let labels: Vec<String> = (start..end).map(|place| label(units, place)).collect();
        let text = labels.join(&" ".repeat(units.unit.separator().len()))
            + if end < units.len() { "…" } else { "" };
        let suffix = match groups.iter().any(|group| group.contains(&rank)) {
            true => Cell::new(format!("▌ {text}"), Role::Highlight),
            false => Cell::plain(format!("  {text}")),
        };
        table.row([Cell::plain(input + 1), Cell::plain(start), Cell::plain(shared), suffix]);
    }
    table.draw(style, out);
    out.push(b'\n');
    for first in groups.iter().map(|group| &suffixes[group.start]) {
        let text = escape::visible(inputs[first.input].stretch(first.start..first.start + len));
        out.extend_from_slice(format!("'{text}' is in every input\n").as_bytes());
    }
    conclude(len, out);
}

/// Appends the table of common subsequences, from that of indel distances, and the one that is `kept`.
pub fn subsequence(
    scripted: Scripted,
    distance_at: impl Fn(editdist::Cell) -> Option<u64>,
    kept: &[usize],
    style: Style,
    out: &mut Vec<u8>,
) {
    out.extend_from_slice(
        "Each cell is the length of a longest common subsequence of A down to its row and B up to\n\
         its column. The path: ↘ take a unit that both have, ↓ skip one of A, → skip one of B.\n\n"
            .as_bytes(),
    );
    let len_at = |cell: editdist::Cell| {
        Some((((cell.row + cell.column) as u64 - distance_at(cell)?) / 2).to_string())
    };
    grid_with_path(scripted, len_at, style, out);
    let text = escape::visible(&scripted.a.joined(kept.iter().copied()));
    out.extend_from_slice(format!("'{text}'\n").as_bytes());
    conclude(kept.len(), out);
}

fn conclude(len: usize, out: &mut Vec<u8>) {
    out.extend_from_slice(format!("length: {len}\n").as_bytes());
}
