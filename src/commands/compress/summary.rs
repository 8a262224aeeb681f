//! What is said about each file: for `-l`, `-v` and `--json`.

use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::settings::{Settings, Task, Verbosity};
use crate::commands::Globals;
use crate::io::unpack::Sizes;
use crate::io::{Output, display_name, messages, result_name};
use crate::outcome::Status;
use crate::render::json;
use crate::render::style::{Role, Style};

/// How many times larger the content is than its compressed form.
fn ratio(sizes: Sizes) -> String {
    format!("{:.3}", sizes.content as f64 / sizes.stored.max(1) as f64)
}

/// A file that is done.
pub struct Summary {
    pub source: PathBuf,
    /// The regular file that was written, if any.
    pub target: Option<PathBuf>,
    pub sizes: Sizes,
    pub warnings: Vec<String>,
    /// The target is an archive that lacks a member, which has been reported.
    pub is_incomplete: bool,
}

impl Summary {
    pub fn new(source: &Path, sizes: Sizes) -> Self {
        Self {
            source: source.to_owned(),
            target: None,
            sizes,
            warnings: Vec::new(),
            is_incomplete: false,
        }
    }
}

pub struct Reporter<'a> {
    settings: &'a Settings,
    stdout: Output,
    style: Style,
    listed: usize,
    total: Sizes,
}

impl<'a> Reporter<'a> {
    pub fn new(settings: &'a Settings, globals: &Globals) -> Result<Self> {
        let stdout = Output::stdout()?;
        Ok(Self {
            settings,
            style: globals.style(&stdout),
            stdout,
            listed: 0,
            total: Sizes::default(),
        })
    }

    pub fn add(&mut self, summary: Summary) -> Result<Status> {
        summary.warnings.iter().for_each(|warning| self.settings.warn(warning));
        if self.settings.json {
            self.stdout.write(&json_line(&summary))?;
        } else if matches!(self.settings.task, Task::List) {
            if self.listed == 0 {
                let heading =
                    format!("{:>14} {:>14} {:>9}  file", "compressed", "uncompressed", "ratio");
                writeln!(self.stdout, "{}", self.style.paint(Role::Heading, &heading))?;
            }
            self.list(summary.sizes, &display_name(&summary.source), Role::FileName)?;
            self.listed += 1;
            self.total += summary.sizes;
        } else if self.settings.verbosity == Verbosity::Verbose {
            messages::note(self.remark(&summary));
        }
        self.stdout
            .flush()
            .map(|()| if summary.is_incomplete { Status::Failed } else { Status::Yes })
    }

    pub fn finish(mut self) -> Result<()> {
        if self.listed > 1 {
            self.list(self.total, "(total)", Role::Heading)?;
        }
        self.stdout.finish()
    }

    fn list(&mut self, sizes: Sizes, name: &str, role: Role) -> Result<()> {
        let (Sizes { content, stored }, ratio) = (sizes, ratio(sizes));
        writeln!(
            self.stdout,
            "{stored:>14} {content:>14} {ratio:>9}  {}",
            self.style.paint(role, name)
        )
    }

    fn remark(&self, Summary { source, target, sizes, .. }: &Summary) -> String {
        let (from, to) = match self.settings.compresses() {
            true => (sizes.content, sizes.stored),
            false => (sizes.stored, sizes.content),
        };
        let end = match (target, &self.settings.task) {
            (Some(target), _) => format!(", in {}", display_name(target)),
            (None, Task::Test) => ", OK".to_owned(),
            (None, _) => String::new(),
        };
        format!("{}: {from} -> {to} bytes, ratio {}{end}", display_name(source), ratio(*sizes))
    }
}

fn json_line(Summary { source, target, sizes, .. }: &Summary) -> Vec<u8> {
    let mut line = Vec::new();
    json::line(&mut line, |object| {
        object
            .text("file", result_name(source))
            .optional(target.as_ref(), |object, path| {
                object.text("target", path.as_os_str().as_bytes())
            })
            .number("length", sizes.content)
            .number("compressed_length", sizes.stored)
            .number("ratio", ratio(*sizes))
    });
    line
}
