//! `--explain` and `--dot`: the textbook's code for each input.

use std::path::Path;

use anyhow::Result;

use super::CompressArgs;
use crate::algorithms::huffman::textbook::{self, Tree};
use crate::commands::Globals;
use crate::io::{Input, Output, Progress, display_name, result_name};
use crate::outcome::{self, Status};
use crate::render::explain::huffman as drawing;
use crate::render::style::Role;

const CHUNK_LEN: usize = 64 * 1024;

pub fn run(args: &CompressArgs, globals: &Globals) -> Result<Status> {
    let paths = args.common.operands();
    let mut output = Output::stdout()?;
    let style = globals.style(&output);
    let mut status = Status::Yes;
    for path in &paths {
        let (tree, start) = match read(path) {
            Ok(counted) => counted,
            Err(error) => {
                outcome::report(&error);
                status = Status::Failed;
                continue;
            }
        };
        let mut out = Vec::new();
        if args.dot {
            drawing::dot(tree.as_ref(), &mut out);
        } else if args.common.json {
            drawing::json(result_name(path), tree.as_ref(), &mut out);
        } else {
            if paths.len() > 1 {
                writeln!(output, "{}:", style.paint(Role::FileName, &display_name(path)))?;
            }
            drawing::explain(tree.as_ref(), &start, style, &mut out);
        }
        output.write(&out)?;
    }
    output.finish()?;
    Ok(status)
}

/// The tree for an input of any length, and the input's first bytes.
fn read(path: &Path) -> Result<(Option<Tree>, Vec<u8>)> {
    let mut input = Input::open(path)?;
    let progress = Progress::bytes(&input.name(), input.stored_len());
    let mut counts = [0; 256];
    let mut chunk = vec![0; CHUNK_LEN];
    let mut start = None;
    loop {
        let len = input.fill(&mut chunk)?;
        textbook::count(&chunk[..len], &mut counts);
        progress.advance(len as u64);
        let start = start.get_or_insert_with(|| chunk[..len].to_vec());
        if len < chunk.len() {
            return Ok((Tree::new(&counts), std::mem::take(start)));
        }
    }
}
