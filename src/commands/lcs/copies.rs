//! `lcs --copies`: which of many files share text, and how much.

use std::collections::HashSet;
use std::io::Write;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::args::Args;
use super::print::Printer;
use super::settings::{Form, Settings};
use crate::algorithms::lcs::copies::{Copies, Corpus, Overlap};
use crate::algorithms::lcs::{MAX_LEN, Run};
use crate::commands::compared::{Input, ensure_one_stdin};
use crate::formats::sequence::GAP;
use crate::io::choose::Chooser;
use crate::io::{Output, Progress, messages, result_name};
use crate::outcome::Status;
use crate::render::json;
use crate::render::script::field;

/// What stands in more files is boilerplate, and would make a row of every two of them.
const USUAL_MAX_FILES: usize = 20;

pub fn run(args: &Args, settings: Settings, min_len: usize, output: &mut Output) -> Result<Status> {
    let mut has_failed = false;
    let mut report = |error: anyhow::Error| {
        messages::report(&error);
        has_failed = true;
    };
    let paths = distinct_files(args, &mut report)?;
    let templates = args.base.iter().map(|path| settings.reading.read(path));
    let templates = templates.collect::<Result<Vec<_>>>()?;
    let progress = Progress::steps("reading", Some(paths.len() as u64));
    let files = paths.iter().filter_map(|path| {
        progress.advance(1);
        settings.reading.read_unless_binary(path).map_err(&mut report).ok()?
    });

    let (mut alphabet, mut own) = (settings.reading.alphabet(), Vec::new());
    let (mut inputs, mut letters, mut texts) = (Vec::new(), Vec::new(), Vec::new());
    for mut input in templates.into_iter().chain(files) {
        alphabet.learn(&input.text, &mut own);
        if input.several_records().is_some() {
            let gap = alphabet.unique_letter();
            own.iter_mut().filter(|letter| **letter == u32::from(GAP)).for_each(|it| *it = gap);
        }
        texts.push(letters.len()..letters.len() + own.len());
        letters.extend_from_slice(&own);
        ensure!(
            letters.len() + texts.len() <= MAX_LEN,
            "the files together are over the limit of {MAX_LEN} units; use a larger --unit"
        );
        if settings.form != Form::Passages {
            input.text = Default::default();
        }
        inputs.push(input);
    }
    drop(progress);

    let corpus = Corpus { letters: &letters, texts: &texts, templates: args.base.len() };
    let copies = Copies::new(corpus, min_len, args.max_files.unwrap_or(USUAL_MAX_FILES));
    if copies.has_common_grams && args.max_files.is_none() {
        messages::warn(format_args!(
            "warning: text that stands in over {USUAL_MAX_FILES} files does not count; \
             --max-files sets that number"
        ));
    }
    let shares = |Overlap { texts: pair, covered }| {
        (pair, [0, 1].map(|side| covered[side] as f64 / texts[pair[side]].len() as f64))
    };
    let mut rows: Vec<_> = copies.overlaps().into_iter().map(shares).collect();
    rows.sort_by(|(_, [a, b]), (_, [c, d])| c.max(*d).total_cmp(&a.max(*b)));
    for &(pair, shares) in &rows {
        let files = pair.map(|text| &inputs[text]);
        if settings.form == Form::Passages {
            let mut printer = Printer::new(settings, files, output);
            for Run { positions, len } in copies.runs(pair) {
                printer.substring(len as usize, &positions)?;
            }
        } else {
            output.write(&row(files, shares, settings))?;
        }
    }
    Ok(if has_failed { Status::Failed } else { Status::yes_if(!rows.is_empty()) })
}

/// The files in the order of the walk, each under the first of its names.
fn distinct_files(args: &Args, report: &mut impl FnMut(anyhow::Error)) -> Result<Vec<PathBuf>> {
    ensure_one_stdin(&args.operands)?;
    let (chooser, mut paths) = (Chooser::new(args.choice.choice())?, Vec::new());
    for operand in args.operands.iter().map(Path::new) {
        if operand.is_dir() {
            let entries = chooser.files(operand).filter_map(|it| it.map_err(&mut *report).ok());
            paths.extend(entries.map(|entry| entry.path));
        } else {
            paths.push(operand.to_owned());
        }
    }
    let identity = |path: &PathBuf| path.metadata().ok().map(|file| (file.dev(), file.ino()));
    let mut seen: HashSet<_> = args.base.iter().filter_map(identity).collect();
    paths.retain(|path| identity(path).is_none_or(|file| seen.insert(file)));
    Ok(paths)
}

fn row(files: [&Input; 2], shares: [f64; 2], settings: Settings) -> Vec<u8> {
    let (names, mut out) = (files.map(|file| result_name(file.path)), Vec::new());
    let shares = shares.map(|share| format!("{share:.4}"));
    if settings.is_json {
        json::line(&mut out, |it| it.texts("files", names.into_iter()).numbers("shares", shares));
        return out;
    }
    for name in names {
        field(name, settings.style, &mut out);
        out.push(b'\t');
    }
    writeln!(out, "{}", shares.join("\t")).expect("a Vec takes any write");
    out
}
