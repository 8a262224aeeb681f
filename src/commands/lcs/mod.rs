//! `strtool lcs`: what texts have in common.

mod args;
mod copies;
mod explain;
mod print;
mod settings;
mod strands;

use anyhow::{Context, Result, anyhow, ensure};

use crate::algorithms::editdist::{Meter, Model};
use crate::algorithms::lcs::{self, Longest, Run};
use crate::algorithms::sequence::Letter;
use crate::algorithms::simd::SimdLevel;
use crate::commands::Globals;
use crate::commands::compared::Input;
use crate::formats::sequence::GAP;
use crate::io::{Output, Progress, display_name, threads};
use crate::outcome::Status;
use crate::text::alphabet::with_letters;
use print::Printer;
use settings::{Form, Question, Settings};
use strands::Strands;

pub use args::Args;

pub fn run(args: Args, globals: &Globals) -> Result<Status> {
    if args.choice.lists_types()? {
        return Ok(Status::Yes);
    }
    let mut output = Output::stdout()?;
    let settings = Settings::new(&args, globals.style(&output))?;
    if let Some(min_len) = args.min_length.filter(|_| args.copies) {
        let status = copies::run(&args, settings, min_len, globals.threads(), &mut output)?;
        return output.finish().map(|_| status);
    }
    let mut inputs = settings.reading.inputs(&args.operands)?;
    for (is_given, option) in [(args.subsequence, "--subsequence"), (args.explain, "--explain")] {
        inputs.iter().filter(|_| is_given).try_for_each(|input| input.ensure_one_record(option))?;
    }
    keep_records_apart(&mut inputs)?;
    let texts: Vec<&[u8]> = inputs.iter().map(|input| &input.text[..]).collect();

    if args.both_strands {
        let is_shared = on_both_strands(&texts, &mut Printer::new(settings, &inputs, &mut output))?;
        return output.finish().map(|_| Status::yes_if(is_shared));
    }
    let is_shared = with_letters!(settings.reading.alphabet().learn_all(&texts), letters => {
        match settings.form {
            Form::Explain => explain::run(&settings, &texts, &letters, &mut output)?,
            _ => find(&settings, &letters, globals, &mut Printer::new(settings, &inputs, &mut output))?,
        }
    });
    output.finish()?;
    Ok(Status::yes_if(is_shared))
}

/// Gives one input of several records a gap that another input lacks. It then lacks the usual gap
/// itself, so nothing that all of them share can hold either.
fn keep_records_apart(inputs: &mut [Input]) -> Result<()> {
    let Some(place) = inputs.iter().position(|input| input.several_records().is_some()) else {
        return Ok(());
    };
    let other = &inputs[usize::from(place == 0)];
    let own_gap = (0..GAP).find(|control| !other.text.contains(control)).with_context(|| {
        format!("{}: is binary, and cannot be compared with records", display_name(other.path))
    })?;
    for letter in inputs[place].text.to_mut() {
        *letter = if *letter == GAP { own_gap } else { *letter };
    }
    Ok(())
}

/// Prints what the inputs share, and returns whether that is anything.
fn find<L: Letter>(
    settings: &Settings,
    inputs: &[&[L]],
    globals: &Globals,
    printer: &mut Printer,
) -> Result<bool> {
    let progress = Progress::steps("comparing", None);
    if settings.question == Question::Subsequence {
        return subsequence(inputs[0], inputs[1], globals.threads(), &progress, printer);
    }
    ensure_within_limit(inputs)?;
    if let Question::Matches(min_len) = settings.question {
        let mut is_shared = false;
        lcs::shared_runs(inputs[0], inputs[1], min_len, |Run { positions, len }| {
            is_shared = true;
            printer.substring(len as usize, &positions)
        })?;
        return Ok(is_shared);
    }
    let Longest { len, positions } = lcs::longest(inputs);
    if printer.settings.form == Form::Length {
        printer.length(len)?;
    } else {
        positions
            .iter()
            .take(settings.question.most_answers())
            .try_for_each(|positions| printer.substring(len, positions))?;
    }
    Ok(len > 0)
}

fn on_both_strands(texts: &[&[u8]], printer: &mut Printer) -> Result<bool> {
    ensure_within_limit(&[texts[0], texts[1], texts[1]])?;
    let _progress = Progress::steps("comparing", None);
    let (strands, Settings { question, form, .. }) =
        (Strands::new(texts[0], texts[1]), printer.settings);
    if let Question::Matches(min_len) = question {
        return strands.print_runs(min_len, printer);
    }
    let (len, answers) = strands.longest();
    if form == Form::Length {
        printer.length(len)?;
    } else {
        for (positions, strand) in answers.take(question.most_answers()) {
            printer.on_strand(strand).substring(len, &positions)?;
        }
    }
    Ok(len > 0)
}

fn ensure_within_limit<L>(inputs: &[&[L]]) -> Result<()> {
    ensure!(
        inputs.iter().map(|input| input.len() + 1).sum::<usize>() <= lcs::MAX_LEN,
        "the inputs together are over the limit of {} units; use a larger --unit",
        lcs::MAX_LEN
    );
    Ok(())
}

/// A longest common subsequence is what the cheapest insertions and deletions leave alone.
fn subsequence<L: Letter>(
    a: &[L],
    b: &[L],
    threads: usize,
    progress: &Progress,
    printer: &mut Printer,
) -> Result<bool> {
    let report = |done: usize, total: usize| progress.set(done as u64, total as u64);
    let meter = Meter {
        report: &report,
        threads,
        together: threads::together,
        ..Meter::new(Model::INDEL, SimdLevel::current())
    };
    let hint = "use a larger --unit, or `editdist --metric indel --max K`";
    meter.check_effort(a, b).map_err(|cause| anyhow!("{cause}; {hint}"))?;
    if printer.settings.form == Form::Length {
        let len =
            (a.len() + b.len() - meter.distance(a, b).expect("there is no limit") as usize) / 2;
        printer.length(len)?;
        return Ok(len > 0);
    }
    let runs = Run::kept_by(&meter.script(a, b).expect("there is no limit"), a.len());
    printer.subsequence(&runs)?;
    Ok(!runs.is_empty())
}
