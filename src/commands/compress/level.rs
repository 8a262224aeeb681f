//! The options `-0` to `-9`, and the larger numbers that zstd's users type.

use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};

use clap::{Arg, ArgAction, ArgMatches, Command};

/// The last level that was given.
pub struct LevelArgs(pub Option<u8>);

const DIGITS: [&str; 11] = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9", LEVEL];

/// What a level of two digits is rewritten to.
const LEVEL: &str = "level";

impl clap::Args for LevelArgs {
    fn augment_args(command: Command) -> Command {
        let level = Arg::new(LEVEL).long(LEVEL).hide(true).value_parser(clap::value_parser!(u8));
        command.arg(level.overrides_with_all(DIGITS)).args(('0'..='9').zip(DIGITS).map(
            |(digit, name)| {
                let flag = Arg::new(name)
                    .short(digit)
                    .action(ArgAction::SetTrue)
                    .overrides_with_all(DIGITS);
                match digit {
                    '1' => flag.long("fast").help("Huffman codes alone"),
                    '3' => {
                        flag.help("-2 to -4: LZ77 first, with rising effort (-3 is the default)")
                    }
                    '5' => {
                        flag.help("-5 to -8: Burrows-Wheeler first, in blocks of 512 KiB to 4 MiB")
                    }
                    '9' => flag
                        .long("best")
                        .help("The same in blocks of 8 MiB; a higher number means 9"),
                    _ => flag.hide(true),
                }
            },
        ))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for LevelArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let digit =
            (0..=9).zip(DIGITS).find_map(|(level, name)| matches.get_flag(name).then_some(level));
        Ok(Self(digit.or(matches.get_one(LEVEL).copied())))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}

/// Spells out each level over 9 among the `arguments` from `start` on, which are those of `compress`.
/// clap would read `-11` as `-1 -1`.
pub fn spell_out_levels(arguments: &mut Vec<OsString>, start: usize) {
    let mut rest = arguments.split_off(start).into_iter();
    for argument in rest.by_ref() {
        let letters = argument.as_bytes().strip_prefix(b"-").filter(|it| !it.starts_with(b"-"));
        let letters = letters.unwrap_or_default();
        // What follows one of these is a value.
        let value_start = letters.iter().position(|letter| b"jogT".contains(letter));
        let (flags, with_value) = letters.split_at(value_start.unwrap_or(letters.len()));
        let runs = flags.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
        if runs.clone().all(|run| run.len() == 1) {
            let is_last_option = argument == "--";
            arguments.push(argument);
            if is_last_option {
                break;
            }
            continue;
        }
        let spelled = runs.map(|run| match run {
            [flag] => vec![b'-', *flag],
            _ => format!("--{LEVEL}={}", String::from_utf8_lossy(run).parse().unwrap_or(u8::MAX))
                .into(),
        });
        let last = (!with_value.is_empty()).then(|| [b"-", with_value].concat());
        arguments.extend(spelled.chain(last).map(OsString::from_vec));
    }
    arguments.extend(rest);
}
