//! `strtool lcs`: what texts have in common.

mod args;
mod explain;
mod print;

use anyhow::{Result, anyhow, ensure};
pub use args::Args;
use print::{Form, Printer};

use crate::algorithms::editdist::{Edit, Meter, Model, Stretch, stretches};
use crate::algorithms::lcs::{self, Longest, Run};
use crate::algorithms::sequence::Letter;
use crate::algorithms::simd::Level;
use crate::commands::Globals;
use crate::io::{Output, Progress};
use crate::outcome::Status;
use crate::text::alphabet::with_letters;

pub fn run(args: Args, globals: &Globals) -> Result<Status> {
    let count = args.operands.len();
    ensure!(count >= 2, "lcs compares two or more inputs, but got one; see --help");
    ensure!(count == 2 || args.min_length.is_none(), "--min-length takes two inputs, not {count}");
    ensure!(count == 2 || !args.subsequence, "--subsequence takes two inputs, not {count}");
    let reading = args.compared.reading()?;
    let texts = reading.texts(&args.operands)?;
    let texts: Vec<&[u8]> = texts.iter().map(|text| &text[..]).collect();

    let mut output = Output::stdout()?;
    let style = globals.style(&output);
    let is_shared = with_letters!(reading.alphabet().learn_all(&texts), inputs => {
        if args.explain {
            explain::run(&args, &texts, &inputs, reading.unit, style, &mut output)?
        } else {
            find(&args, &inputs, &mut Printer::new(&args, texts[0], reading.unit, style, &mut output))?
        }
    });
    output.finish()?;
    Ok(Status::yes_if(is_shared))
}

/// Prints what the inputs share, and returns whether that is anything.
fn find<L: Letter>(args: &Args, inputs: &[&[L]], printer: &mut Printer) -> Result<bool> {
    let progress = Progress::steps("comparing", None);
    if args.subsequence {
        return subsequence(inputs[0], inputs[1], &progress, printer);
    }
    let total: usize = inputs.iter().map(|input| input.len() + 1).sum();
    ensure!(
        total <= lcs::MAX_LEN,
        "the inputs together are over the limit of {} units; use a larger --unit",
        lcs::MAX_LEN
    );
    if let Some(min_len) = args.min_length {
        let mut is_shared = false;
        lcs::shared_runs(inputs[0], inputs[1], min_len, |Run { positions, len }| {
            is_shared = true;
            printer.substring(len as usize, &positions)
        })?;
        return Ok(is_shared);
    }
    let Longest { len, positions } = lcs::longest(inputs);
    if printer.form == Form::Length {
        printer.length(len)?;
    } else {
        let wanted = if args.all { positions.len() } else { 1 };
        positions
            .iter()
            .take(wanted)
            .try_for_each(|positions| printer.substring(len, positions))?;
    }
    Ok(len > 0)
}

/// A longest common subsequence is what the cheapest insertions and deletions leave alone.
fn subsequence<L: Letter>(
    a: &[L],
    b: &[L],
    progress: &Progress,
    printer: &mut Printer,
) -> Result<bool> {
    let report = |done: usize, total: usize| progress.set(done as u64, total as u64);
    let meter = Meter { report: &report, ..Meter::new(Model::INDEL, Level::current()) };
    let hint = "use a larger --unit, or `editdist --metric indel --max K`";
    meter.check_effort(a, b).map_err(|cause| anyhow!("{cause}; {hint}"))?;
    if printer.form == Form::Length {
        let len =
            (a.len() + b.len() - meter.distance(a, b).expect("there is no limit") as usize) / 2;
        printer.length(len)?;
        return Ok(len > 0);
    }
    let runs = kept_runs(&meter.script(a, b).expect("there is no limit"), a.len());
    printer.subsequence(&runs)?;
    Ok(!runs.is_empty())
}

fn kept_runs(script: &[Edit], len_a: usize) -> Vec<Run> {
    let kept = stretches(script, len_a).filter(|stretch| stretch.kind.is_none());
    let run = |Stretch { in_a, in_b, .. }| Run {
        positions: [in_a.start as u32, in_b.start as u32],
        len: in_a.len() as u32,
    };
    kept.map(run).collect()
}
