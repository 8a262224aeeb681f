//! `strtool trie`: writes an index of keys, words or substrings, and answers queries from it.

mod args;
mod change;
mod corpus;
mod drawing;
mod find;
mod index;
mod inputs;
mod inspect;
mod key_list;
mod listing;
mod lookup;
mod occurrences;
mod opened;
mod rows;
mod settings;
mod sorting;
mod sources;
mod subcommands;
mod update;

use anyhow::Result;

use crate::commands::Globals;
use crate::outcome::Status;
use change::Change;
use opened::query;
use settings::Settings;
use subcommands::Command;

pub use subcommands::Args;

pub fn run(args: Args, globals: &Globals) -> Result<Status> {
    let settings = &Settings { globals, decoding: args.text.decoding() };
    match &args.command {
        Command::Index(args) => index::run(args, settings),
        Command::Get(args) => query(&args.query, settings, |it| lookup::get(it, args)),
        Command::Prefix(args) => query(&args.query, settings, |it| listing::prefix(it, args)),
        Command::Longest(args) => query(&args.query, settings, |it| lookup::longest(it, args)),
        Command::Fuzzy(args) => query(&args.query, settings, |it| lookup::fuzzy(it, args)),
        Command::Find(args) => query(&args.query, settings, |it| find::run(it, args)),
        Command::Add(args) => change::run(args, settings, Change::Add),
        Command::Remove(args) => change::run(args, settings, Change::Remove),
        Command::Update(args) => update::run(args, settings),
        Command::List(args) => query(&args.query, settings, |it| listing::list(it, args)),
        Command::Info(args) => query(args, settings, inspect::info),
        Command::Check(args) => query(args, settings, inspect::check),
    }
}
