//! The spellings of grep that clap cannot parse, rewritten as ones that it can.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};

use clap::{Arg, Args as _, Command};

use super::args::Args;
use crate::commands::Globals;

/// The long options of GNU grep, which its abbreviations choose among.
const GNU_OPTIONS: &str = "after-context basic-regexp before-context binary binary-files byte-offset \
    context count dereference-recursive devices directories exclude exclude-dir exclude-from \
    extended-regexp file files-with-matches files-without-match fixed-strings group-separator help \
    ignore-case include initial-tab invert-match label line-buffered line-number line-regexp max-count \
    no-filename no-group-separator no-ignore-case no-messages null null-data only-matching perl-regexp \
    quiet recursive regexp silent text version with-filename word-regexp";

/// The other long options of the first release. What was short for one of these stays so, though a
/// later option starts the same way.
const FIRST_OPTIONS: &str = "algo and color decompress encoding explain gitignore hex json max-errors \
    mmap no-mmap not offsets raw threads";

/// Whose rules hold where those of strtool and GNU grep differ.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Getopt {
    Strtool,
    /// Our own options make no abbreviation ambiguous, and the word after `--color` is an operand. If
    /// `is_posix`, so is everything after the first one.
    Gnu {
        is_posix: bool,
    },
}

/// Rewrites the `arguments` from `start` on, which are those of `search`. A lone `-h` asks for help.
pub fn rewrite_grep_shorthands(arguments: &mut Vec<OsString>, start: usize) {
    let own = arguments.split_off(start);
    if own == ["-h"] {
        arguments.push("--usage".into());
    } else {
        rewrite(own, Getopt::Strtool, arguments);
    }
}

/// Appends the search's `own` arguments to `arguments`.
///
/// | Typed | Becomes |
/// |---|---|
/// | `-NUM` | `--context=NUM` |
/// | `--color`, with no WHEN | `--color=auto` |
/// | `-e=x`, whose `=` clap would drop | `-e`, `=x` |
pub fn rewrite(own: Vec<OsString>, getopt: Getopt, arguments: &mut Vec<OsString>) {
    let (is_gnu, is_posix) = (getopt != Getopt::Strtool, getopt == Getopt::Gnu { is_posix: true });
    if !is_posix && !own.iter().any(|argument| may_need_rewriting(argument.as_bytes(), is_gnu)) {
        return arguments.extend(own);
    }
    let options = Globals::augment_args(Args::augment_args(Command::new("search")));
    let mut rest = own.into_iter().peekable();
    while let Some(argument) = rest.next() {
        let value_follows = match argument.as_bytes() {
            b"--" => {
                arguments.push(argument);
                break;
            }
            [b'-', b'-', option @ ..] if names_color(option) => {
                let when = match option.iter().position(|&byte| byte == b'=') {
                    Some(equals) => Some(OsStr::from_bytes(&option[equals + 1..]).to_owned()),
                    None if is_gnu => None,
                    None => rest.next_if(|next| ["auto", "always", "never"].contains(&name(next))),
                };
                arguments.extend(["--color".into(), standard_when(when)]);
                false
            }
            [b'-', b'-', option @ ..] => {
                let option = spelled_out(option, is_gnu);
                arguments.push(OsString::from_vec([b"--", &option[..]].concat()));
                long_takes_value(&options, &option)
            }
            [b'-', letters @ ..] if !letters.is_empty() => {
                split_cluster(&options, letters, arguments)
            }
            _ if is_posix => {
                arguments.extend(["--".into(), argument]);
                break;
            }
            _ => {
                arguments.push(argument);
                false
            }
        };
        arguments.extend(rest.next_if(|_| value_follows));
    }
    arguments.extend(rest);
}

/// `option` with its name in full, if that is short for just one of [`GNU_OPTIONS`], or else for just
/// one of those and [`FIRST_OPTIONS`].
fn spelled_out(option: &[u8], is_gnu: bool) -> Vec<u8> {
    let (name, value) = option.split_at(memchr::memchr(b'=', option).unwrap_or(option.len()));
    let only_in = |lists: &[&'static str]| {
        let all = lists.iter().flat_map(|list| list.split(' ')).map(str::as_bytes);
        let mut fitting = all.filter(|full| full.starts_with(name));
        fitting.next().filter(|_| fitting.next().is_none())
    };
    let full = is_gnu.then(|| only_in(&[GNU_OPTIONS])).flatten();
    [full.or_else(|| only_in(&[GNU_OPTIONS, FIRST_OPTIONS])).unwrap_or(name), value].concat()
}

fn name(argument: &OsStr) -> &str {
    argument.to_str().unwrap_or_default()
}

/// Spares the usual command line the cost of building the list of options.
fn may_need_rewriting(argument: &[u8], is_gnu: bool) -> bool {
    match argument {
        [b'-', b'-', option @ ..] => names_color(option) || spelled_out(option, is_gnu) != option,
        [b'-', letters @ ..] => letters.iter().any(|&byte| byte.is_ascii_digit() || byte == b'='),
        _ => false,
    }
}

fn names_color(option: &[u8]) -> bool {
    let name = option.split(|&byte| byte == b'=').next().unwrap_or_default();
    name.starts_with(b"col") && (b"color".starts_with(name) || b"colour".starts_with(name))
}

fn standard_when(when: Option<OsString>) -> OsString {
    let when = when.unwrap_or("auto".into());
    match name(&when.to_ascii_lowercase()) {
        "always" | "yes" | "force" => "always".into(),
        "never" | "no" | "none" => "never".into(),
        "auto" | "tty" | "if-tty" => "auto".into(),
        _ => when,
    }
}

fn takes_value(option: &Arg) -> bool {
    option.get_action().takes_values()
}

/// `typed` may be an abbreviation. If it holds its `=VALUE` already, it names no option here.
fn long_takes_value(options: &Command, typed: &[u8]) -> bool {
    let long = |option: &Arg| option.get_long().unwrap_or_default().as_bytes().to_owned();
    let exact = options.get_arguments().find(|option| long(option) == typed);
    let abbreviated = || options.get_arguments().find(|option| long(option).starts_with(typed));
    exact.or_else(abbreviated).is_some_and(takes_value)
}

/// Appends each option of a cluster such as `-n3ie` as an argument of its own. Returns whether the
/// last one still needs its value.
fn split_cluster(options: &Command, mut letters: &[u8], arguments: &mut Vec<OsString>) -> bool {
    let mut push = |parts: &[&[u8]]| arguments.push(OsString::from_vec(parts.concat()));
    while let [letter, rest @ ..] = letters {
        let digits = letters.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if digits > 0 {
            push(&[b"--context=", &letters[..digits]]);
            letters = &letters[digits..];
            continue;
        }
        if !letter.is_ascii_alphabetic() {
            // No option has such a name. Clap will say so, unless it takes this for a long one.
            push(&[if *letter == b'-' { b"--" } else { b"-" }, letters]);
            break;
        }
        push(&[b"-", &[*letter]]);
        let is_this = |option: &&Arg| option.get_short() == Some(char::from(*letter));
        if options.get_arguments().find(is_this).is_some_and(takes_value) {
            if !rest.is_empty() {
                push(&[rest]);
            }
            return rest.is_empty();
        }
        letters = rest;
    }
    false
}
