//! `strtool completions` and `strtool man`, which print what the command line's definition says.

use anyhow::{Context, Result};
use bstr::ByteSlice;
use clap::builder::Resettable;
use clap::{Command, ValueEnum};
use clap_complete::aot;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use crate::io::Output;
use crate::outcome::Status;

#[derive(clap::Args)]
#[command(after_long_help = "\
Examples:
  strtool completions bash > ~/.local/share/bash-completion/completions/strtool
  strtool completions fish > ~/.config/fish/completions/strtool.fish")]
pub struct CompletionsArgs {
    /// The shell that will read the script
    shell: Shell,
}

#[derive(Clone, Copy, ValueEnum)]
enum Shell {
    Bash,
    Zsh,
    Fish,
    Powershell,
}

#[derive(clap::Args)]
#[command(after_long_help = "\
Examples:
  strtool man search | man -l -
  strtool man trie get > strtool-trie-get.1")]
pub struct ManArgs {
    /// The subcommand to describe [default: strtool itself]
    #[arg(value_name = "COMMAND")]
    path: Vec<String>,
}

pub fn run_completions(args: &CompletionsArgs, mut definition: Command) -> Result<Status> {
    let shell = match args.shell {
        Shell::Bash => aot::Shell::Bash,
        Shell::Zsh => aot::Shell::Zsh,
        Shell::Fish => aot::Shell::Fish,
        Shell::Powershell => aot::Shell::PowerShell,
    };
    let mut script = Vec::new();
    aot::generate(shell, &mut definition, "strtool", &mut script);
    match args.shell {
        Shell::Bash => print(&leaving_files_to_bash(&script)),
        _ => print(&script),
    }
}

/// Bash completes file names itself, quoted as they need, where a script offers nothing. So this one
/// offers options only after a dash, and does not list files as words.
fn leaving_files_to_bash(script: &[u8]) -> Vec<u8> {
    let hiding = "    opts=\"\"\n    local hidden='-*'\n    [[ ${cur} == -* ]] && hidden=''\n";
    script
        .replacen("    opts=\"\"\n", hiding, 1)
        .replace(r#"compgen -W "${opts}" --"#, r#"compgen -W "${opts}" -X "${hidden}" --"#)
        .replace(r#"($(compgen -f "${cur}"))"#, "()")
}

pub fn run_man(args: &ManArgs, definition: Command) -> Result<Status> {
    let mut definition =
        definition.version(env!("CARGO_PKG_VERSION")).disable_help_subcommand(true);
    definition.build();
    let mut command = &definition;
    for name in &args.path {
        command = command
            .find_subcommand(name)
            .with_context(|| format!("{name}: no such command; `strtool --help` lists them"))?;
    }
    let closing_help = command.get_after_long_help().map(ToString::to_string).unwrap_or_default();
    let mut page = Vec::new();
    // An option that the short help hides would have no text.
    let whole = command.clone().mut_args(|option| option.hide_short_help(false));
    Man::new(whole.after_long_help(Resettable::Reset))
        .source(concat!("strtool ", env!("CARGO_PKG_VERSION")))
        .manual("User Commands")
        // An empty date would shift the arguments after it.
        .date("\"\"")
        .render(&mut page)?;
    page.extend(closing_sections(&closing_help).to_roff().as_bytes());
    print(&page)
}

/// Makes a section of each `Heading:` at the end of the help. Its indented lines are examples or
/// columns, so they are not filled.
fn closing_sections(help: &str) -> Roff {
    let mut roff = Roff::new();
    for (index, line) in help.lines().enumerate() {
        if let Some(verbatim) = line.strip_prefix("  ") {
            roff.control("nf", []).text([roman(verbatim)]).control("fi", []);
        } else if let Some(heading) = line.strip_suffix(':') {
            roff.control("SH", [heading.to_uppercase().as_str()]);
        } else if index == 0 {
            roff.control("SH", ["NOTES"]).text([roman(line)]);
        } else {
            roff.text([roman(line)]);
        }
    }
    roff
}

fn print(text: &[u8]) -> Result<Status> {
    let mut output = Output::stdout()?;
    output.write(text)?;
    output.finish()?;
    Ok(Status::Yes)
}
