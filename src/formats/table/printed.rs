//! Tables as psql, mysql, sqlite3 and Markdown draw them: bars between cells, and a rule under the header.

use bstr::ByteSlice;

/// A line of dashes that a bar or a crossing cuts.
pub fn is_rule(line: &[u8]) -> bool {
    let is_drawn =
        |it: char| matches!(it, '-' | '=' | '+' | '|' | ':' | ' ' | '\u{2500}'..='\u{257F}');
    let line = line.trim_ascii();
    line.chars().all(is_drawn)
        && (line.contains_str("──")
            || line.contains(&b'-')
                && line.find_byteset("+|").is_some()
                && !line.contains_str(" - "))
}

/// Whether a rule may follow `line`, if that is the first.
pub fn may_be_header(line: &[u8]) -> bool {
    line.starts_with(b"|") || line.contains_str(" | ")
}

/// `line` with only the bars between its cells, or `None` for a rule or psql's count of rows.
pub fn unframed(line: &[u8]) -> Option<Vec<u8>> {
    let line = line.strip_suffix(b"\r").unwrap_or(line).replace("│", "|");
    let is_count = line.first().is_some_and(|&it| it == b'(' || it.is_ascii_digit())
        && !line.contains(&b'|')
        && line.contains_str(" row");
    let inner = line.trim_ascii().strip_prefix(b"|").and_then(|rest| rest.strip_suffix(b"|"));
    (!is_rule(&line) && !is_count).then(|| inner.unwrap_or(&line).to_vec())
}
