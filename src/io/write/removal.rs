//! Putting a target in the place of its source, in the order that loses nothing.

use std::fs::{self, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::output::Output;
use crate::io::read::{Input, same_file, same_stamp};

/// Finishes `output`, and removes `source` once that is safely on disk. False, and the source stays,
/// unless both are regular files with names.
pub fn replace_source(source: &Input, output: Output) -> Result<bool> {
    let Some(path) = source.path().filter(|_| output.is_stored() && source.metadata.is_file())
    else {
        return output.finish().map(|()| false);
    };
    verify_untouched(path, source)?;
    output.finish_synced()?;
    // Syncing may have taken a while.
    verify_untouched(path, source)?;
    fs::remove_file(path).context("cannot remove it").with_context(|| source.name())?;
    Ok(true)
}

/// Fails unless `path` still names the file that was read, and nothing has written to that.
fn verify_untouched(path: &Path, source: &Input) -> Result<()> {
    // A program can put the modification time back, but not this one. Removing another link moves it.
    let change = |file: &Metadata| (file.ctime(), file.ctime_nsec());
    let (then, now) = (&source.metadata, fs::metadata(path).with_context(|| source.name())?);
    let is_unchanged = change(then) == change(&now) || then.nlink() > 1;
    if !(same_file(then, &now) && same_stamp(then, &now) && is_unchanged) {
        bail!("{}: the file changed while it was being read, so it is kept", source.name());
    }
    Ok(())
}
