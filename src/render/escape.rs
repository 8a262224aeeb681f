//! Escapes that keep data from acting as markup: on a terminal, in a row of fields, in a drawing.

use std::io::Write;

/// Appends `data` so that a terminal shows it instead of obeying it. Tabs stay; other control
/// characters and bytes that are not UTF-8 become `\xNN`.
pub fn for_terminal(data: &[u8], out: &mut Vec<u8>) {
    escape(data, out, |character| (character == '\t').then_some("\t"));
}

/// `data` as printable text on one line, for tables, trees and messages: `\t`, `\n` and `\r` by
/// name, other control characters and bytes that are not UTF-8 as `\xNN`.
pub fn visible(data: &[u8]) -> String {
    let mut out = Vec::with_capacity(data.len());
    escape(data, &mut out, named_escape);
    String::from_utf8(out).expect("every stray byte was escaped")
}

/// Appends `data` as one field of a tab-separated row: `\t`, `\n`, `\r` and `\\` are escaped.
pub fn for_field(data: &[u8], out: &mut Vec<u8>) {
    for &byte in data {
        match named_escape(byte.into()) {
            Some(name) => out.extend_from_slice(name.as_bytes()),
            None if byte == b'\\' => out.extend_from_slice(br"\\"),
            None => out.push(byte),
        }
    }
}

fn named_escape(character: char) -> Option<&'static str> {
    match character {
        '\t' => Some(r"\t"),
        '\n' => Some(r"\n"),
        '\r' => Some(r"\r"),
        _ => None,
    }
}

fn escape(data: &[u8], out: &mut Vec<u8>, spelling: impl Fn(char) -> Option<&'static str>) {
    if data.iter().fold(true, |all, byte| all & matches!(byte, b' '..=b'~')) {
        return out.extend_from_slice(data);
    }
    for chunk in data.utf8_chunks() {
        for character in chunk.valid().chars() {
            let mut buffer = [0; 4];
            let bytes = character.encode_utf8(&mut buffer).as_bytes();
            match spelling(character) {
                Some(spelled) => out.extend_from_slice(spelled.as_bytes()),
                None if character.is_control() => push_hex(bytes, out),
                None => out.extend_from_slice(bytes),
            }
        }
        push_hex(chunk.invalid(), out);
    }
}

fn push_hex(bytes: &[u8], out: &mut Vec<u8>) {
    for byte in bytes {
        write!(out, "\\x{byte:02X}").expect("a Vec takes any write");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_gets_no_control_character_but_tab() {
        let mut out = Vec::new();
        for_terminal(b"a\t\x1B[0m\xC2\x9B\xFF\r\xC3\xA9", &mut out);
        assert_eq!(out, "a\t\\x1B[0m\\xC2\\x9B\\xFF\\x0Dé".as_bytes());
    }

    #[test]
    fn visible_text_is_one_line() {
        assert_eq!(visible(b"a\t\n\0\xFF\\"), r"a\t\n\x00\xFF\");
    }

    #[test]
    fn a_field_holds_no_separator() {
        let mut out = Vec::new();
        for_field(b"a\t\n\r\\\xFF", &mut out);
        assert_eq!(out, b"a\\t\\n\\r\\\\\xFF");
    }
}
