//! Rows of a table, quoted as in RFC 4180.

use super::style::Style;
use crate::formats::table::Separator;

/// Appends `cells` with `separator` between them, and no line ending.
pub fn cells(
    cells: impl IntoIterator<Item = impl AsRef<[u8]>>,
    separator: Separator,
    style: Style,
    out: &mut Vec<u8>,
) {
    for (place, text) in cells.into_iter().enumerate() {
        out.extend((place > 0).then_some(separator.printed()));
        cell(text.as_ref(), separator, style, out);
    }
}

/// Appends `cells`, and empty ones up to `width`, each with a separator after it.
pub fn leading(
    cells: impl Iterator<Item = impl AsRef<[u8]>>,
    width: usize,
    separator: Separator,
    style: Style,
    out: &mut Vec<u8>,
) {
    let mut push = |text: &[u8]| {
        cell(text, separator, style, out);
        out.push(separator.printed());
    };
    let count = cells.map(|text| push(text.as_ref())).count();
    (count..width).for_each(|_| push(b""));
}

/// Whether a spreadsheet would run `cell`, where it takes a signed number for a number.
#[inline]
pub fn is_formula(cell: &[u8]) -> bool {
    match cell.trim_ascii() {
        [b'=' | b'@', ..] => true,
        [b'+' | b'-', rest @ ..] => {
            let plain = String::from_utf8_lossy(rest).replace([',', '.'], "");
            !(plain.starts_with(|it: char| it.is_ascii_digit()) && plain.parse::<f64>().is_ok())
        }
        _ => false,
    }
}

/// Appends one cell, in quotes if it would otherwise be read as something else.
#[inline]
pub fn cell(text: &[u8], separator: Separator, style: Style, out: &mut Vec<u8>) {
    let mark = separator.printed();
    let is_special = |&byte: &u8| byte == mark || matches!(byte, b'"' | b'\n' | b'\r');
    let would_vanish = separator == Separator::Blanks && (text.is_empty() || text.contains(&b'\t'));
    if !would_vanish && !text.iter().any(is_special) {
        return style.data(text, out);
    }
    for (place, part) in text.split(|&byte| byte == b'"').enumerate() {
        out.extend_from_slice(if place == 0 { b"\"" } else { b"\"\"" });
        style.data(part, out);
    }
    out.push(b'"');
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_cells_that_need_quotes_get_them() {
        let row = |separator| {
            let mut out = Vec::new();
            let texts = [" 007", "a;b", "", "5\" nail", "x\ny"].map(str::as_bytes);
            cells(texts, separator, Style::default(), &mut out);
            String::from_utf8(out).unwrap()
        };
        assert_eq!(row(Separator::Byte(b';')), " 007;\"a;b\";;\"5\"\" nail\";\"x\ny\"");
        assert_eq!(row(Separator::Blanks), "\" 007\" a;b \"\" \"5\"\" nail\" \"x\ny\"");
    }
}
