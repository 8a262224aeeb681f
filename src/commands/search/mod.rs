//! `strtool search`: grep, on all cores.
//!
//! [`args`] become [`settings`] and [`patterns`], which [`compile`] to a searcher. [`haystacks`] lists
//! the inputs, and [`run`](mod@run) gives each to that searcher, with a sink. Through a [`link`], all this is
//! grep itself.

mod args;
mod compile;
mod explain;
mod globs;
mod haystacks;
mod link;
mod patterns;
mod run;
mod settings;
mod shorthands;

use anyhow::Result;
pub use args::Args;
pub use link::Link;
pub use settings::Persona;
pub use shorthands::rewrite_grep_shorthands;

use self::settings::Settings;
use crate::commands::Globals;
use crate::io::{Output, messages};
use crate::outcome::Status;

pub fn run(args: Args, globals: &Globals, persona: Persona) -> Result<Status> {
    if args.choice.lists_types()? {
        return Ok(Status::Yes);
    }
    let mut output = match persona {
        Persona::Strtool => Output::stdout()?,
        Persona::Grep => Output::stdout()?.called("write error"),
    };
    let (explains, lists) = (args.output.explain, args.files.lists);
    let may_hint = !(args.matching.fixed_strings || args.output.quiet || args.output.no_messages);
    let (settings, patterns) = Settings::new(args, globals, persona, &output)?;
    let seems_mistaken = may_hint && !settings.options.invert && patterns.look_like_expressions();
    let status = if lists {
        run::run(&settings, None, globals, output)?
    } else if explains {
        let status = explain::run(&settings, &patterns.main.texts, &mut output)?;
        output.finish().map(|()| status)?
    } else if settings.selects_nothing(&patterns) {
        Status::No
    } else {
        run::run(&settings, Some(&compile::compile(patterns, &settings)?), globals, output)?
    };
    if status == Status::No && seems_mistaken && messages::are_read_live() {
        messages::warn(
            "hint: patterns are literal; -E reads them as regular expressions, and -G as grep does",
        );
    }
    Ok(status)
}
