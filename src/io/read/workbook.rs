//! A zip that is read as a table: checked as an archive first, since its parser has no limits of its own.

use std::io;

use anyhow::{Context, Result, bail, ensure};

use super::archive::{self, Nesting};
use super::signature::Container;
use super::stream::Stream;
use crate::formats::table::{Options, workbook};
use crate::render::escape;

/// A full sheet of a million rows and twenty columns is about as long.
const MAX_UNPACKED_LEN: u64 = 1 << 30;

/// The sheet that `options` ask for, as CSV.
pub fn sheet_of(mut stream: Stream, raw_name: Vec<u8>, options: &Options) -> Result<Vec<u8>> {
    let (name, mut bytes) = (escape::visible(&raw_name), Vec::new());
    stream.append_to(&mut bytes).with_context(|| name.clone())?;
    let copy = Stream::of_memory(bytes.clone());
    let zip = archive::open(Container::Zip, copy, raw_name, &Nesting::default());
    let members = zip.with_context(|| name.clone())?.collect::<Result<Vec<_>>>()?;
    let Some(kind) = members.iter().find_map(|it| workbook::Kind::shown_by(&it.path)) else {
        bail!("{name}: is zip data, and no .xlsx or .ods workbook; unpack it with decompress -x");
    };
    ensure!(!options.columns.is_empty(), "{name}: is a workbook; choose its cells with --column");
    ensure!(
        members.iter().fold(0, |sum, it| it.len.saturating_add(sum)) <= MAX_UNPACKED_LEN,
        "{name}: unpacks to more than the limit of {MAX_UNPACKED_LEN} bytes; save the sheet as CSV"
    );
    for mut member in members {
        let checked = member.open().and_then(|mut it| io::copy(&mut it, &mut io::sink()));
        checked.with_context(|| escape::visible(&member.name))?;
    }
    workbook::to_csv(&bytes, kind, options.sheet.as_deref()).context(name)
}
