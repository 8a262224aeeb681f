//! `decompress -x`: the members of archives, unpacked, printed, checked or listed.

use std::path::Path;

use anyhow::{Result, bail};

use super::settings::{Settings, Task, Verbosity};
use super::terminal::Screen;
use crate::commands::Globals;
use crate::io::archive::{Kind, Member};
use crate::io::choose::Verdict;
use crate::io::{
    Content, Decoding, Existing, Extraction, Input, Output, Progress, Source, display_name,
    has_stdout_failed, is_dash, messages,
};
use crate::outcome::Status;
use crate::render::style::Style;
use crate::render::{escape, json, push_number};

pub fn run(settings: &Settings, globals: &Globals) -> Result<Status> {
    let mut output = Output::stdout()?;
    let is_quiet = settings.verbosity == Verbosity::Quiet;
    let progress = if is_quiet { Progress::hidden() } else { Progress::bytes("unpacking", None) };
    let folder = settings.target.as_deref().unwrap_or(Path::new("."));
    let makes_files = matches!(settings.task, Task::Decompress) && !is_dash(folder);
    let (mut extraction, mut status, style) = (None, Status::Yes, globals.style(&output));
    for path in &settings.operands {
        let mut unpack = || {
            let (mut chosen, members) = (0, members(path, settings)?);
            let members = members.inspect(|_| chosen += 1);
            let status = if makes_files {
                let existing = Existing::replace_if(settings.force);
                let made = extraction
                    .take()
                    .map_or_else(|| Extraction::new(folder, existing, !is_quiet), Ok)?;
                extraction.insert(made).unpack(members, settings.threads, &progress)?
            } else {
                let mut outcomes = members.map(|member| {
                    or_report(member.and_then(|it| show(it, settings, style, &mut output)))
                });
                outcomes
                    .try_fold(Status::Yes, |worst, status| status.map(|status| worst.max(status)))?
            };
            if chosen == 0 && settings.chooser.has_patterns() {
                settings.warn(&format!(
                    "{}: warning: -g or --type left none of its members",
                    display_name(path)
                ));
            }
            Ok(status)
        };
        status = status.max(or_report(unpack())?);
    }
    extraction.into_iter().for_each(Extraction::finish);
    output.finish().map(|()| status)
}

/// Only the failure of stdout ends the run.
fn or_report(outcome: Result<Status>) -> Result<Status> {
    outcome.or_else(|error| {
        if has_stdout_failed() {
            return Err(error);
        }
        messages::report(&error);
        Ok(Status::Failed)
    })
}

/// The chosen members of the archive at `path`.
fn members<'a>(
    path: &Path,
    settings: &'a Settings,
) -> Result<impl Iterator<Item = Result<Member>> + use<'a>> {
    let input = Input::open(path)?;
    if input.is_terminal() && !settings.force {
        bail!("an archive is not read from a terminal; name a file, or use -f");
    }
    let Content::Archive(archive) =
        Source::of_input(&input, Decoding::Raw).on_threads(settings.threads).content(true)?
    else {
        bail!(
            "{}: is no tar, zip or ar archive; without -x, a compressed file is restored",
            input.name()
        );
    };
    // Where only some files are wanted, so are only the folders that hold them.
    let is_chosen = |member: &Member| {
        !settings.chooser.has_patterns()
            || member.kind != Kind::Folder
                && settings.chooser.judge_member(&member.path, false) == Verdict::Taken
    };
    Ok(archive.filter(move |member| member.as_ref().ok().is_none_or(is_chosen)).inspect(
        move |member| {
            if let (Ok(member), Verbosity::Verbose) = (member, settings.verbosity) {
                messages::note(escape::visible(&member.path));
            }
        },
    ))
}

fn show(member: Member, settings: &Settings, style: Style, output: &mut Output) -> Result<Status> {
    match settings.task {
        Task::List => {
            let (mut line, mut path) = (Vec::new(), Vec::new());
            if settings.json {
                json::line(&mut line, |row| {
                    row.text("file", &member.path).number("length", member.len)
                });
            } else {
                push_number(member.len, &mut line);
                escape::for_field(&member.path, &mut path);
                line.push(b'\t');
                style.data(&path, &mut line);
                line.push(b'\n');
            }
            output.write(&line)?;
        }
        Task::Test => Source::of_member(member, Decoding::Raw)?.copy(|_| Ok(()))?,
        _ if member.kind == Kind::File => {
            let mut screen = Screen::new(output.is_terminal() && !settings.force);
            Source::of_member(member, Decoding::Raw)?
                .copy(|bytes| output.write(screen.pass(bytes)))?;
            output.write(screen.finish())?;
        }
        _ => {}
    }
    Ok(Status::Yes)
}
