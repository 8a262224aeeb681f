//! `--uniq`: the lines that are far from every line printed before them.
//!
//! Whether a line is printed depends on all before it, so the work goes a batch at a time: all cores
//! hold its lines against those of earlier batches, and then the survivors meet each other in order.

use anyhow::Result;

use super::dictionary::entry_fields;
use super::index::{Coder, Index, Key};
use super::settings::{List, Settings};
use crate::algorithms::editdist::nearest::Sums;
use crate::algorithms::editdist::tfidf::Pairing;
use crate::formats::table::{Items, Layout, Row, Rows};
use crate::io::{Output, threads};
use crate::outcome::Status;
use crate::render::{json, row};

/// A larger batch starts the threads less often, but leaves more for one of them to do alone.
const BATCH_LEN: usize = 32 * 1024;

pub fn run(
    list: &List,
    settings: &Settings,
    threads: usize,
    output: &mut Output,
) -> Result<Status> {
    let mut table = list.open(settings, Items::Lines)?;
    let (layout, progress) = (table.layout().clone(), table.progress());
    let held = if settings.is_tfidf { table.look_at_all()? } else { &Rows::default() };
    let mut coder = Coder::new(settings, &[(held, &layout)], Pairing::Within);
    let (mut printed, mut sums) = (Index::new(*settings, &coder), Sums::default());
    let (mut rows, mut out) = (Rows::default(), Vec::new());
    if let Some(header) = layout.header().filter(|_| !settings.is_json) {
        print(header, &layout, settings, &mut out);
        output.write(&out)?;
    }
    while table.fill(&mut rows, BATCH_LEN)? {
        let mut keys = vec![Key::default(); rows.len()];
        rows.iter().zip(&mut keys).for_each(|(row, key)| coder.learn(row, &layout, key));
        let are_near =
            threads::map(keys.len(), threads, |sums, it| printed.has_near(&keys[it], sums));
        let mut just_printed = Index::new(*settings, &coder);
        out.clear();
        for ((row, key), is_near) in rows.iter().zip(&keys).zip(are_near) {
            // An empty cell says nothing of its row, which is therefore no duplicate.
            if layout.has_cells && key.letters.is_empty() {
                print(row, &layout, settings, &mut out);
            } else if !is_near && !just_printed.has_near(key, &mut sums) {
                just_printed.push(row.line as usize, key);
                printed.push(row.line as usize, key);
                print(row, &layout, settings, &mut out);
            }
        }
        output.write(&out)?;
        output.flush()?;
        progress.advance(rows.byte_len() as u64);
    }
    Ok(Status::Yes)
}

fn print(row: Row, layout: &Layout, settings: &Settings, out: &mut Vec<u8>) {
    if settings.is_json {
        return json::line(out, |object| entry_fields(row, layout, object));
    }
    match layout.has_cells {
        true => row::cells(
            settings.printed_cells(Some(row), layout),
            layout.separator,
            settings.style,
            out,
        ),
        false => settings.style.data(row.cell(0), out),
    }
    // A terminal has no use for the CR of a CRLF.
    out.extend((row.ends_in_cr && !settings.style.is_terminal).then_some(b'\r'));
    out.push(b'\n');
}
