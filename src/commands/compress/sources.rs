//! The files to work on.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::settings::Settings;
use crate::io::unpack::Packing;
use crate::io::{is_dash, messages};
use crate::outcome::Status;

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
        for entry in settings.chooser.files(operand) {
            match entry.map(|entry| entry.path) {
                Ok(path) if is_wanted(&path, settings) => sources.push(path),
                Ok(_) => {}
                Err(error) => {
                    messages::report(&error);
                    status = Status::Failed;
                }
            }
        }
    }
    (sources, status)
}

/// Whether a file that was found in a folder is one to work on.
fn is_wanted(path: &Path, settings: &Settings) -> bool {
    match settings.compresses() {
        true => !settings.looks_compressed(path),
        // Beside `a.gz.huf`, `a.gz` is what that was made from.
        false => Packing::of_name(path).is_some_and(|(packing, _)| {
            packing == Packing::Huf || !path.with_added_extension("huf").exists()
        }),
    }
}

/// Whether the files may be worked on in any order: they share no target, and none is another's.
pub fn are_independent(sources: &[PathBuf], settings: &Settings) -> bool {
    let is_suffixed = |path: &Path| settings.looks_compressed(path);
    let mut targets = HashSet::new();
    // Sources all have a suffix and targets none, or the other way round. `a.gz` and `a.xz` share one.
    let stays_apart = |source: &PathBuf| {
        is_suffixed(source) != settings.compresses()
            && settings.target_of(source).is_ok_and(|target| {
                is_suffixed(&target) == settings.compresses() && targets.insert(target)
            })
    };
    !settings.writes() || settings.target.is_none() && sources.iter().all(stays_apart)
}
