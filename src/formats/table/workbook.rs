//! A sheet of an `.xlsx` or `.ods` workbook, as the CSV that the rest of the reader takes.

use std::io::{Cursor, Write};

use bstr::ByteSlice;
use calamine::{Data, ExcelDateTime, Ods, Range, Reader, Sheets, Xlsx};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the workbook is damaged or encrypted: {0}")]
    Unreadable(String),
    #[error("no sheet is named '{name}'; the workbook has {names}")]
    UnknownSheet { name: String, names: String },
    #[error("several sheets have cells: {0}; choose one with --sheet")]
    SeveralSheets(String),
}

#[derive(Clone, Copy)]
pub enum Kind {
    Excel,
    OpenDocument,
}

impl Kind {
    /// The kind of workbook that a zip is, if it has a member at `path`.
    pub fn shown_by(path: &[u8]) -> Option<Self> {
        match &path.to_ascii_lowercase()[..] {
            b"xl/workbook.xml" => Some(Self::Excel),
            b"content.xml" => Some(Self::OpenDocument),
            _ => None,
        }
    }
}

/// The sheet of this `name`, or else the only one that has cells.
pub fn to_csv(bytes: &[u8], kind: Kind, name: Option<&str>) -> Result<Vec<u8>, Error> {
    let unreadable = |cause: calamine::Error| Error::Unreadable(cause.to_string());
    let mut book = match kind {
        Kind::Excel => Xlsx::new(Cursor::new(bytes)).map(Sheets::Xlsx).map_err(Into::into),
        Kind::OpenDocument => Ods::new(Cursor::new(bytes)).map(Sheets::Ods).map_err(Into::into),
    }
    .map_err(unreadable)?;
    let all = book.sheet_names();
    let listed = |names: Vec<&String>| {
        Vec::from_iter(names.iter().map(|it| format!("'{}'", it.escape_debug()))).join(", ")
    };
    let is_wanted =
        |own: &&String| name.is_none_or(|name| own.to_lowercase() == name.to_lowercase());
    let (mut filled, mut sheet) = (Vec::new(), Range::empty());
    for own in all.iter().filter(is_wanted) {
        let range = book.worksheet_range(own).map_err(unreadable)?;
        if name.is_some() || !range.is_empty() {
            filled.push(own);
            sheet = range;
        }
    }
    match (name, filled.len()) {
        (Some(name), 0) => {
            Err(Error::UnknownSheet { name: name.into(), names: listed(all.iter().collect()) })
        }
        (_, 0 | 1) => Ok(csv_of(&sheet)),
        _ => Err(Error::SeveralSheets(listed(filled))),
    }
}

/// Rows and columns keep their numbers, though the first be empty.
fn csv_of(sheet: &Range<Data>) -> Vec<u8> {
    let (top, left) = sheet.start().unwrap_or_default();
    let mut out = vec![b'\n'; top as usize];
    for row in sheet.rows() {
        out.extend((0..left).map(|_| b','));
        for (place, cell) in row.iter().enumerate() {
            out.extend((place > 0).then_some(b','));
            match cell {
                Data::String(text) => write!(out, "\"{}\"", text.replace('"', "\"\"")),
                Data::DateTime(time) => write!(out, "{}", iso_8601(time)),
                Data::Bool(flag) => write!(out, "{}", if *flag { "TRUE" } else { "FALSE" }),
                _ => write!(out, "{cell}"),
            }
            .expect("a Vec takes any write");
        }
        out.push(b'\n');
    }
    out.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
}

fn iso_8601(time: &ExcelDateTime) -> String {
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    let fraction = if milli > 0 { format!(".{milli:03}") } else { String::new() };
    let clock = format!("{hour:02}:{minute:02}:{second:02}{fraction}");
    match time.as_f64() {
        days if time.is_duration() => {
            let seconds = (days.abs() * 86_400.0).round() as u64;
            let sign = if days < 0.0 { "-" } else { "" };
            format!("{sign}PT{}H{:02}M{:02}S", seconds / 3600, seconds / 60 % 60, seconds % 60)
        }
        days @ ..0.0 => days.to_string(),
        ..1.0 => clock,
        _ if clock == "00:00:00" => date,
        _ => format!("{date}T{clock}"),
    }
}
