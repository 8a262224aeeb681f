//! The files to work on.

use std::path::PathBuf;

use super::settings::{Settings, has_suffix};
use crate::io::is_dash;
use crate::io::walk::Walk;
use crate::outcome::{self, Status};

/// The operands, with each folder replaced by its files under `-r`. All are listed before any is
/// written, so no target or temporary file is taken for a source.
pub fn list(settings: &Settings) -> (Vec<PathBuf>, Status) {
    let mut sources = Vec::new();
    let mut status = Status::Yes;
    for operand in &settings.operands {
        if !(settings.recursive && !is_dash(operand) && operand.is_dir()) {
            sources.push(operand.clone());
            continue;
        }
        for entry in Walk::default().files(operand) {
            match entry {
                Ok(path) if has_suffix(&path) != settings.compresses() => sources.push(path),
                Ok(_) => {}
                Err(error) => {
                    outcome::report(&error);
                    status = Status::Failed;
                }
            }
        }
    }
    (sources, status)
}

/// Whether the files may be worked on in any order: they share no target, and none is another's.
pub fn are_independent(sources: &[PathBuf], settings: &Settings) -> bool {
    // Sources all have the suffix and targets none, or the other way round.
    let stays_apart = |source: &PathBuf| {
        has_suffix(source) != settings.compresses()
            && settings
                .target_of(source)
                .is_ok_and(|target| has_suffix(&target) == settings.compresses())
    };
    !settings.writes() || settings.target.is_none() && sources.iter().all(stays_apart)
}
