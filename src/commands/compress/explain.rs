//! `--explain` and `--dot`: the textbook's code for each input, after the steps of a given level.

use std::path::Path;

use anyhow::Result;

use super::args::CompressArgs;
use super::settings::Compression;
use crate::algorithms::huffman::textbook::{self, Tree};
use crate::commands::Globals;
use crate::formats::huf::{Method, Preset};
use crate::io::blocks::{Access, Block, Cut};
use crate::io::{Decoding, Input, Output, Progress, Source, display_name, messages, result_name};
use crate::outcome::Status;
use crate::render::explain::{bwt, huffman, lz77};
use crate::render::style::{Role, Style};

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
                messages::report(&error);
                status = Status::Failed;
                continue;
            }
        };
        let mut out = Vec::new();
        if args.dot {
            huffman::dot(tree.as_ref(), &mut out);
        } else if args.common.json {
            huffman::json(result_name(path), tree.as_ref(), &mut out);
        } else {
            if paths.len() > 1 {
                writeln!(output, "{}:", style.paint(Role::FileName, &display_name(path)))?;
            }
            first_steps(args, &start, style, &mut out);
            huffman::explain(tree.as_ref(), &start, style, &mut out);
        }
        output.write(&out)?;
    }
    output.finish()?;
    Ok(status)
}

/// What the level or format that was asked for, if any, does before its Huffman codes.
fn first_steps(args: &CompressArgs, start: &[u8], style: Style, out: &mut Vec<u8>) {
    match Compression::new(args).unwrap_or(Compression::None) {
        _ if start.is_empty() => return,
        Compression::Huf(_) if args.level.0.is_none() => return,
        Compression::Huf(Preset { method: Method::Plain, .. }) => return,
        Compression::Huf(Preset { method: Method::BurrowsWheeler | Method::Best, .. }) => {
            bwt::explain(start, style, out)
        }
        _ => lz77::explain(start, style, out),
    }
    out.extend_from_slice(
        b"Huffman codes come last. Here is how one is made, for the input's own bytes.\n\n",
    );
}

/// The tree for an input of any length, and the input's first bytes.
fn read(path: &Path) -> Result<(Option<Tree>, Vec<u8>)> {
    let input = Input::open(path)?;
    let source = Source::of_input(&input, Decoding::Raw);
    let progress = Progress::bytes(&source.name(), source.len());
    let mut blocks = source.blocks(Cut::Every { len: CHUNK_LEN, lead: 0 }, Access::Read)?;
    let (mut block, mut counts, mut start) = (Block::default(), [0; 256], None);
    while blocks.next(&mut block)? {
        let chunk = block.stable()?;
        textbook::count(chunk, &mut counts);
        progress.advance(chunk.len() as u64);
        start.get_or_insert_with(|| chunk.to_vec());
    }
    input.leave_at_end();
    Ok((Tree::new(&counts), start.unwrap_or_default()))
}
