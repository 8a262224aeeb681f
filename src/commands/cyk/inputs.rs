//! Hands each input to [`Worker`]s: arguments, the lines of stdin, or whole files.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use anyhow::Result;

use super::answer::Worker;
use super::args::Args;
use super::job::Job;
use super::reply::{Origin, Reply};
use super::settings::Question;
use crate::io::Answers;
use crate::io::lines::Lines;
use crate::io::queries::Queries;
use crate::io::{Decoding, Output, Progress, Source};
use crate::outcome::{self, Status};

/// The size of a file that is checked whole.
const MAX_FILE_BYTES: usize = 1 << 30;

/// Grammar rules times bytes of input that make a batch worth handing to a thread.
const BATCH_WORK: usize = 1 << 22;

pub fn answer_all(args: &Args, job: &Job, threads: usize, output: &mut Output) -> Result<Status> {
    let (decoding, stdin) = (args.text.decoding(), [OsString::from("-")]);
    let queries = match args.files && args.inputs.is_empty() {
        true => Queries::Arguments(&stdin),
        false => Queries::arguments_or_stdin(&args.inputs, decoding)?,
    };
    let list = queries.name().map(str::to_owned);
    // Lines have a bar of their own, and time spent waiting for a pipe is no work.
    let _progress = (!args.reads_stdin()).then(|| Progress::steps("parsing", None));

    let batch_len = (BATCH_WORK / (job.language.grammar.rules().len() + 64)).max(1);
    let batch_len = if args.files { 1 } else { batch_len };

    let answer_batch = |worker: &mut Option<_>, lines: &Lines, answers: &mut Answers| {
        let worker = worker.get_or_insert_with(|| Worker::new(job));
        for ((number, item), stored) in lines.numbered().zip(lines.as_stored()) {
            let path = Path::new(OsStr::from_bytes(item));
            let (origin, content) = match &list {
                Some(list) => (Origin::Line { list, number, stored }, None),
                None if args.files => {
                    (Origin::File(path), Some(read_file(path, args.file_decoding())))
                }
                None => (Origin::Argument(number), None),
            };
            let status = match content.transpose() {
                Ok(content) => {
                    let text = content.as_deref().unwrap_or(item);
                    worker.answer(&mut Reply { job, origin, text, answers })?
                }
                Err(error) => {
                    answers.warn(outcome::describe(&error));
                    Status::Failed
                }
            };
            answers.count(status);
        }
        Ok(())
    };
    let tally = queries.answer(threads, batch_len, output, answer_batch)?;
    let is_like_grep = matches!(job.question, Question::Filter { .. } | Question::Extract);
    Ok(if is_like_grep { tally.any() } else { tally.all() })
}

fn read_file(path: &Path, decoding: Decoding) -> Result<Vec<u8>> {
    Source::open(path, decoding)?.limited_to(MAX_FILE_BYTES).text()
}
