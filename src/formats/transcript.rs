//! Speech test sets, whose lines are Kaldi's `ID text` or sclite's `text (ID)`.

use bstr::ByteSlice;

/// The ID and text of each line, all read in one way. Lines must not be blank.
pub fn utterances<'a>(lines: &[&'a [u8]]) -> Vec<(&'a [u8], &'a [u8])> {
    let by_sclite: Option<_> = lines.iter().map(|line| with_last_id(line)).collect();
    by_sclite.unwrap_or_else(|| lines.iter().map(|line| with_first_id(line)).collect())
}

/// Whether the first lines of a file all have different IDs, with a letter and a digit or a dash.
pub fn plainly_has_ids(lines: &[&[u8]]) -> bool {
    let mut ids: Vec<_> = utterances(lines).into_iter().map(|(id, _)| id).collect();
    ids.sort_unstable();
    let is_id = |id: &&[u8]| {
        id.iter().any(u8::is_ascii_digit)
            && id.iter().any(|it| it.is_ascii_alphabetic() || b"-_".contains(it))
    };
    ids.len() > 1
        && ids.is_sorted_by(|a, b| a < b)
        && ids.iter().all(is_id)
        && lines.iter().any(|line| line.trim_ascii().find_byteset(" \t").is_some())
}

fn with_first_id(line: &[u8]) -> (&[u8], &[u8]) {
    let line = line.trim_ascii();
    let (id, text) = line.split_at(line.find_byteset(" \t").unwrap_or(line.len()));
    (id, text.trim_ascii())
}

fn with_last_id(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let (text, id) = line.trim_ascii().strip_suffix(b")")?.rsplit_once_str("(")?;
    (!id.is_empty() && id.find_byteset(" \t").is_none()).then(|| (id, text.trim_ascii()))
}
