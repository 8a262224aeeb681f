//! `strtool search`: grep, on all cores.
//!
//! [`args`] become [`settings`] and [`patterns`], which [`compile`] to a matcher. [`haystacks`] lists
//! the inputs, [`search_all`] takes them in order, and [`search_one`] spreads the blocks of each over
//! threads, which [`search_block`]. The [`collector`] takes the blocks in order, and the [`printer`]
//! writes their lines in a [`format`](mod@format). Through a [`link`], all this is grep itself.

mod args;
mod collector;
mod compile;
mod explain;
mod format;
mod globs;
mod haystacks;
mod link;
mod patterns;
mod printer;
mod search_all;
mod search_block;
mod search_one;
mod settings;
mod shorthands;

use anyhow::Result;
pub use args::Args;
pub use link::Link;
pub use settings::Persona;
pub use shorthands::rewrite_grep_shorthands;

use self::haystacks::{Haystack, Kind};
use self::patterns::Patterns;
use self::search_one::Search;
use self::settings::Settings;
use crate::commands::Globals;
use crate::io::{Output, Progress, messages};
use crate::outcome::Status;

pub fn run(args: Args, globals: &Globals, persona: Persona) -> Result<Status> {
    let mut output = match persona {
        Persona::Strtool => Output::stdout()?,
        Persona::Grep => Output::stdout()?.called("write error"),
    };
    let explains = args.output.explain;
    let may_hint = !(args.matching.fixed_strings || args.output.quiet || args.output.no_messages);
    let (settings, patterns) = Settings::new(args, globals, persona, &output)?;
    let seems_mistaken = may_hint && !settings.invert && patterns.look_like_expressions();
    let status = if explains {
        explain::run(&settings, &patterns.main.texts, &mut output)?
    } else if settings.selects_nothing(&patterns) {
        Status::No
    } else {
        search(&settings, patterns, globals, &mut output)?
    };
    output.finish()?;
    if status == Status::No && seems_mistaken && messages::are_read_live() {
        messages::warn(
            "hint: patterns are literal; -E reads them as regular expressions, and -G as grep does",
        );
    }
    Ok(status)
}

fn search(
    settings: &Settings,
    patterns: Patterns,
    globals: &Globals,
    output: &mut Output,
) -> Result<Status> {
    let matcher = compile::compile(patterns, settings)?;
    let mut haystacks = settings.selection.haystacks();
    let first_two: Vec<_> = haystacks.by_ref().take(2).collect();
    let progress =
        if settings.persona == Persona::Grep { Progress::hidden() } else { progress(&first_two) };
    let search = Search { settings, matcher: &*matcher, globals, progress };
    search_all::search_all(&search, first_two, haystacks, output)
}

/// A search that waits on a pipe or a keyboard is not slow, so it gets no bar.
fn progress(first_two: &[Result<Haystack>]) -> Progress {
    match first_two {
        _ if first_two.iter().flatten().any(|haystack| haystack.kind == Kind::Stream) => {
            Progress::hidden()
        }
        [Ok(only)] => {
            Progress::bytes("searching", only.path.metadata().ok().map(|file| file.len()))
        }
        _ => Progress::bytes("searching", None),
    }
}
