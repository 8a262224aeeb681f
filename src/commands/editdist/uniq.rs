//! `--uniq`: the lines that are far from every line printed before them.
//!
//! Whether a line is printed depends on all before it, so the work goes a batch at a time: all cores
//! hold its lines against those of earlier batches, and then the survivors meet each other in order.

use std::ops::{ControlFlow, Range};

use anyhow::Result;

use super::dictionary::entry_fields;
use super::settings::{self, Settings};
use crate::algorithms::editdist::nearest::List;
use crate::formats::table::{Items, Layout, Row, Rows};
use crate::io::Output;
use crate::io::threads::{self, Width};
use crate::outcome::Status;
use crate::render::{json, row};

/// A larger batch starts the threads less often, but leaves more for one of them to do alone.
const BATCH_LEN: usize = 32 * 1024;

/// A thread takes this many lines at a time.
const SHARE_LEN: usize = 32;

pub fn run(
    list: &settings::List,
    settings: &Settings,
    threads: usize,
    output: &mut Output,
) -> Result<Status> {
    let mut table = list.open(settings, Items::Lines)?;
    let (layout, progress) = (table.layout().clone(), table.progress());
    let new_list = || List::indexed(settings.meter, settings.ranking());
    let (mut alphabet, mut printed) = (settings.reading.alphabet(), new_list());
    let (mut rows, mut out) = (Rows::default(), Vec::new());
    if let Some(header) = layout.header().filter(|_| !settings.is_json) {
        print(header, &layout, settings, &mut out);
        output.write(&out)?;
    }
    while table.fill(&mut rows, BATCH_LEN)? {
        let learn = |row| {
            let mut letters = Vec::new();
            alphabet.learn(&settings.reading.prepare(layout.text(row, 0)), &mut letters);
            letters
        };
        let batch: Vec<Vec<u32>> = rows.iter().map(learn).collect();
        let are_near = are_near(&printed, &batch, threads)?;
        let mut just_printed = new_list();
        out.clear();
        for ((row, letters), is_near) in rows.iter().zip(&batch).zip(are_near) {
            // An empty cell says nothing of its row, which is therefore no duplicate.
            if layout.has_cells && letters.is_empty() {
                print(row, &layout, settings, &mut out);
            } else if !is_near && !just_printed.has_near(letters) {
                just_printed.push(letters);
                printed.push(letters);
                print(row, &layout, settings, &mut out);
            }
        }
        output.write(&out)?;
        output.flush()?;
        progress.advance(rows.byte_len() as u64);
    }
    Ok(Status::Yes)
}

/// For each line of `batch`, whether `list` has one near it.
fn are_near(list: &List, batch: &[Vec<u32>], threads: usize) -> Result<Vec<bool>> {
    let mut starts = (0..batch.len()).step_by(SHARE_LEN);
    let mut all = Vec::with_capacity(batch.len());
    threads::ordered(
        Width::of(threads.min(starts.len())),
        |(share, _): &mut (Range<usize>, Vec<bool>)| {
            Ok(starts
                .next()
                .map(|start| *share = start..batch.len().min(start + SHARE_LEN))
                .is_some())
        },
        |(): &mut (), (share, answers)| {
            answers.extend(batch[share.clone()].iter().map(|letters| list.has_near(letters)));
            Ok(())
        },
        |(_, answers)| {
            all.append(answers);
            Ok(ControlFlow::Continue(()))
        },
    )?;
    Ok(all)
}

fn print(row: Row, layout: &Layout, settings: &Settings, out: &mut Vec<u8>) {
    if settings.is_json {
        return json::line(out, |object| entry_fields(row, layout, object));
    }
    match layout.has_cells {
        true => row::cells(row.cells(), layout.separator, settings.style, out),
        false => settings.style.data(row.cell(0), out),
    }
    // A terminal has no use for the CR of a CRLF.
    out.extend((row.ends_in_cr && !settings.style.is_terminal).then_some(b'\r'));
    out.push(b'\n');
}
