//! `strtool cyk`: reads a grammar, then describes it or answers a question about each input.

mod answer;
mod args;
mod describe;
mod inputs;
mod job;
mod rejection;
mod reply;
mod sentences;
mod settings;

use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use anyhow::{Context, Result, bail};
pub use args::Args;
use job::{Extraction, Job};

use crate::algorithms::cyk::language::Language;
use crate::commands::Globals;
use crate::formats::grammar::{Document, Files, MAX_GRAMMAR_BYTES};
use crate::io::{self, Output, Source, is_dash, messages};
use crate::outcome::Status;

pub fn run(args: Args, globals: &Globals) -> Result<Status> {
    let mut files = read_files(&args)?;
    let skipped: Vec<_> = args.skip.iter().map(|name| name.as_bytes()).collect();
    // Only a reader can tell which files a grammar imports. It starts again with each.
    let document = loop {
        let error = match Document::read(&files, &args.grammar_options(&skipped)) {
            Ok(document) => break document,
            Err(error) => error,
        };
        let Some(import) = files.take_missing() else { return Err(error.into()) };
        let path = args.grammar.with_file_name(&import);
        let text = read_file(&path, &args).context(error)?;
        files.add_import(import, &io::display_name(&path), &text);
    };
    let name = &files.main().name;
    document.warnings().for_each(messages::warn);

    let mut output = Output::stdout()?;
    let style = globals.style(&output);
    if args.check {
        describe::check(&document, args.json, style, &mut output)?;
        document.require_all_defined()?;
    }
    document.require_defined()?;
    if let Some(need) = args.context_free_need().filter(|_| !document.grammar.rewrites.is_empty()) {
        bail!("{name}: is not context-free, so it has no {need}; --explain prints a derivation");
    }
    if args.cnf && document.grammar.lexicon.is_some() {
        bail!("{name}: has token rules, which a normal form in arrow notation cannot hold");
    }
    if args.best || args.cnf && document.has_probabilities() {
        document.require_probabilities()?;
    }

    let mut status = Status::Yes;
    if args.cnf {
        describe::normal_form(&document, name, args.json, style, &mut output)?;
    } else if !args.check {
        let extracted =
            args.extract.as_ref().map(|it| document.rule_name(it.as_bytes(), "--extract"));
        let fields = args.field.iter().map(|it| document.rule_name(it.as_bytes(), "--field"));
        let (extracted, fields) = (extracted.transpose()?, fields.collect::<Result<_, _>>()?);
        let seems_to_have_tokens = document.seems_to_have_tokens();
        let (grammar, trees) = document.into_parts();
        if let Some(cause) = trees.no_preference {
            messages::warn(format_args!(
                "{name}: warning: of several parses, any may be taken: {cause}"
            ));
        }
        let language = &Language::new(&grammar).with_context(|| name.clone())?;
        let job = Job {
            grammar: &grammar,
            language,
            question: args.question(),
            format: args.format(),
            style,
            preference: trees.preference.as_ref(),
            shapes: args.compact.then_some(&trees.shapes[..]),
            extraction: extracted
                .map(|it| Extraction::new(language, &it, fields))
                .unwrap_or_default(),
            seems_to_have_tokens,
            printer: Default::default(),
        };
        status = match args.generate {
            Some(count) => sentences::generate(&job, name, count, args.seed, &mut output)?,
            None if args.ambiguous => {
                sentences::ambiguous(&job, name, args.max_length, &mut output)?
            }
            None => inputs::answer_all(&args, &job, globals.threads(), &mut output)?,
        };
    }
    output.finish()?;
    Ok(status)
}

/// The grammar's own file, and those of `--with`.
fn read_files(args: &Args) -> Result<Files> {
    let from_stdin = args.with.iter().chain([&args.grammar]).filter(|path| is_dash(path)).count();
    match from_stdin {
        2.. => bail!("stdin cannot hold two grammars"),
        1 if args.reads_stdin() => bail!("stdin cannot hold both the grammar and the input"),
        _ => {}
    }
    let mut files = Files::new(&io::display_name(&args.grammar), read_file(&args.grammar, args)?);
    for path in &args.with {
        files.add_library(&io::display_name(path), &read_file(path, args)?);
    }
    Ok(files)
}

fn read_file(path: &Path, args: &Args) -> Result<Vec<u8>> {
    Source::open(path, args.text.decoding())?.limited_to(MAX_GRAMMAR_BYTES).text()
}
