//! JSON Lines: one object a result.

use std::fmt::Display;
use std::io::Write;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

const VEC_WRITE: &str = "a Vec takes any write";

/// Appends one object and a newline. `fields` fills it: `line(out, |row| row.number("line", 7))`.
pub fn line(out: &mut Vec<u8>, fields: impl FnOnce(Object<'_>) -> Object<'_>) {
    object(out, fields);
    out.push(b'\n');
}

/// Appends one object, as a value inside [`Object::list`] or [`Object::value`].
pub fn object(out: &mut Vec<u8>, fields: impl FnOnce(Object<'_>) -> Object<'_>) {
    out.push(b'{');
    fields(Object { out, is_empty: true });
    out.push(b'}');
}

/// Appends `text` as a JSON string that is also safe on a terminal.
pub fn string(text: &str, out: &mut Vec<u8>) {
    // JSON lets DEL and the C1 controls stand bare, but a terminal would obey them.
    let is_bare_control = |character| matches!(character, '\u{7F}'..='\u{9F}');
    if !text.contains(is_bare_control) {
        return serde_json::to_writer(out, text).expect(VEC_WRITE);
    }
    for character in serde_json::Value::from(text).to_string().chars() {
        match is_bare_control(character) {
            true => write!(out, "\\u{:04x}", u32::from(character)),
            false => write!(out, "{character}"),
        }
        .expect(VEC_WRITE);
    }
}

/// `name` as it stands between the quotes, for a field that the user names.
pub fn escaped(name: &str) -> String {
    let mut quoted = Vec::new();
    string(name, &mut quoted);
    String::from_utf8_lossy(&quoted[1..quoted.len() - 1]).into_owned()
}

/// An object being written. Fields appear in the order of the calls.
pub struct Object<'a> {
    out: &'a mut Vec<u8>,
    is_empty: bool,
}

impl Object<'_> {
    /// The field `NAME` if `bytes` are UTF-8, and else `NAME_base64`.
    pub fn text(self, name: &str, bytes: &[u8]) -> Self {
        match str::from_utf8(bytes) {
            Ok(text) => self.value(name, |out| string(text, out)),
            Err(_) => self.value(&format!("{name}_base64"), |out| {
                string(&BASE64_STANDARD.encode(bytes), out)
            }),
        }
    }

    /// Like [`Object::text`], for an array. If one item is not UTF-8, all are in base64.
    pub fn texts<'t>(self, name: &str, items: impl Iterator<Item = &'t [u8]> + Clone) -> Self {
        match items.clone().map(str::from_utf8).collect::<Result<Vec<_>, _>>() {
            Ok(texts) => self.list(name, texts, string),
            Err(_) => self.list(&format!("{name}_base64"), items, |bytes, out| {
                string(&BASE64_STANDARD.encode(bytes), out)
            }),
        }
    }

    /// A field whose `Display` form is a JSON number.
    pub fn number(self, name: &str, number: impl Display) -> Self {
        self.value(name, |out| write!(out, "{number}").expect(VEC_WRITE))
    }

    pub fn flag(self, name: &str, flag: bool) -> Self {
        self.value(name, |out| write!(out, "{flag}").expect(VEC_WRITE))
    }

    pub fn numbers(self, name: &str, numbers: impl IntoIterator<Item = impl Display>) -> Self {
        self.list(name, numbers, |number, out| write!(out, "{number}").expect(VEC_WRITE))
    }

    /// An array, with `write_item` appending each item's JSON.
    pub fn list<Item>(
        self,
        name: &str,
        items: impl IntoIterator<Item = Item>,
        mut write_item: impl FnMut(Item, &mut Vec<u8>),
    ) -> Self {
        self.value(name, |out| {
            out.push(b'[');
            for (index, item) in items.into_iter().enumerate() {
                if index > 0 {
                    out.push(b',');
                }
                write_item(item, out);
            }
            out.push(b']');
        })
    }

    /// Whatever `add` adds for `item`, if there is one.
    pub fn optional<Item>(self, item: Option<Item>, add: impl FnOnce(Self, Item) -> Self) -> Self {
        match item {
            Some(item) => add(self, item),
            None => self,
        }
    }

    /// A field whose JSON `write_value` appends. Its name is ours, or has been [`escaped`].
    pub fn value(mut self, name: &str, write_value: impl FnOnce(&mut Vec<u8>)) -> Self {
        let opening: &[u8] = if std::mem::take(&mut self.is_empty) { b"\"" } else { b",\"" };
        for part in [opening, name.as_bytes(), b"\":"] {
            self.out.extend_from_slice(part);
        }
        write_value(self.out);
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn data_stays_data() {
        let mut out = Vec::new();
        line(&mut out, |row| {
            row.text("text", "\"\\\x1B\u{9B}é".as_bytes())
                .text("file", b"\xFF")
                .numbers("positions", [1, 2])
                .flag("ok", true)
        });
        let expected =
            r#"{"text":"\"\\\u001b\u009bé","file_base64":"/w==","positions":[1,2],"ok":true}"#;
        assert_eq!(String::from_utf8(out).unwrap(), format!("{expected}\n"));
    }
}
