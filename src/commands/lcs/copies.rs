//! `lcs --copies`: which of many files share text, and how much.

use std::collections::HashSet;
use std::io::Write;
use std::ops::{ControlFlow, Range};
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
use crate::io::threads::{self, Width};
use crate::io::{Output, Progress, messages, result_name};
use crate::outcome::Status;
use crate::render::json;
use crate::render::script::field;
use crate::text::alphabet::Alphabet;

/// What stands in more files is boilerplate, and would make a row of every two of them.
const USUAL_MAX_FILES: usize = 20;

pub fn run(
    args: &Args,
    settings: Settings,
    min_len: usize,
    threads: usize,
    output: &mut Output,
) -> Result<Status> {
    let mut has_failed = false;
    let mut report = |error: anyhow::Error| {
        messages::report(&error);
        has_failed = true;
    };
    let paths = distinct_files(args, &mut report)?;
    let Texts { inputs, letters, spans: texts } =
        Texts::read(&args.base, &paths, settings, threads, &mut report)?;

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

/// The templates and then the files that could be read, with their letters end to end.
#[derive(Default)]
struct Texts<'a> {
    inputs: Vec<Input<'a>>,
    letters: Vec<u32>,
    spans: Vec<Range<usize>>,
}

/// A file on its way through the threads.
#[derive(Default)]
struct Job<'a> {
    number: usize,
    letters: Vec<u32>,
    /// `None` if it is binary. The alphabet is that of its letters.
    read: Option<Result<(Input<'a>, Alphabet)>>,
}

impl<'a> Texts<'a> {
    fn read(
        templates: &'a [PathBuf],
        files: &'a [PathBuf],
        Settings { reading, form, .. }: Settings,
        threads: usize,
        report: &mut (impl FnMut(anyhow::Error) + Send),
    ) -> Result<Self> {
        let mut numbers = 0..templates.len() + files.len();
        let progress = Progress::steps("reading", Some(numbers.end as u64));
        let (mut texts, mut alphabet) = (Self::default(), reading.alphabet());
        let fill = |job: &mut Job| Ok(numbers.next().map(|next| job.number = next).is_some());
        let learn = |(): &mut (), job: &mut Job<'a>| {
            let input = match job.number.checked_sub(templates.len()) {
                Some(file) => reading.read_unless_binary(&files[file]),
                None => Ok(Some(reading.read(&templates[job.number])?)),
            };
            let with_letters = |mut input: Input<'a>| {
                let mut own = reading.alphabet();
                own.learn(&input.text, &mut job.letters);
                if form != Form::Passages {
                    input.text = Default::default();
                }
                (input, own)
            };
            job.read = input.transpose().map(|input| input.map(with_letters));
            Ok(())
        };
        threads::ordered(Width::of(threads), fill, learn, |job| {
            progress.advance(1);
            if let Some(Ok((input, own))) = job.read.take().map(|it| it.map_err(&mut *report)) {
                alphabet.adopt(&own, &mut job.letters);
                if input.several_records().is_some() {
                    let gap = alphabet.unique_letter();
                    let gaps = job.letters.iter_mut().filter(|letter| **letter == u32::from(GAP));
                    gaps.for_each(|letter| *letter = gap);
                }
                texts.push(input, &job.letters)?;
            }
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(texts)
    }

    fn push(&mut self, input: Input<'a>, letters: &[u32]) -> Result<()> {
        self.spans.push(self.letters.len()..self.letters.len() + letters.len());
        self.letters.extend_from_slice(letters);
        self.inputs.push(input);
        ensure!(
            self.letters.len() + self.spans.len() <= MAX_LEN,
            "the files together are over the limit of {MAX_LEN} units; use a larger --unit"
        );
        Ok(())
    }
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
