//! How a command ends: its exit status, and what it says on stderr.
//!
//! Every error is an [`anyhow::Error`] whose outermost context is the place (`FILE[:LINE[:COL]]`),
//! so that [`report`] prints `strtool: FILE:LINE: cause`.

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;

use crate::io::without_progress;
use crate::render::escape;

/// An exit status. Later variants are worse, so `max` combines the outcomes of several inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Success, or the answer "yes".
    Yes = 0,
    /// A plain "no": no match, rejected, absent.
    No = 1,
    /// An error, which has been reported.
    Failed = 2,
}

impl Status {
    pub fn yes_if(answer: bool) -> Self {
        if answer { Self::Yes } else { Self::No }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// Prints an error as `strtool: PLACE: cause`.
pub fn report(error: &anyhow::Error) {
    warn(describe(error));
}

/// An error as `PLACE: cause`.
pub fn describe(error: &anyhow::Error) -> String {
    let causes: Vec<String> = error.chain().map(ToString::to_string).collect();
    causes.iter().map(|cause| without_errno(cause)).collect::<Vec<_>>().join(": ")
}

/// Prints `strtool: MESSAGE` on stderr.
pub fn warn(message: impl Display) {
    note(format_args!("strtool: {message}"));
}

/// Prints a line on stderr. Messages quote names and data, so control characters are escaped.
pub fn note(message: impl Display) {
    let mut text = Vec::new();
    for line in message.to_string().split('\n') {
        escape::for_terminal(line.as_bytes(), &mut text);
        text.push(b'\n');
    }
    // With stderr gone there is nowhere left to complain.
    let _ = without_progress(|| std::io::stderr().write_all(&text));
}

/// Drops the `(os error 2)` that the standard library appends to the system's message.
fn without_errno(message: &str) -> &str {
    match message.rsplit_once(" (os error ") {
        Some((cause, _)) => cause,
        None => message,
    }
}
