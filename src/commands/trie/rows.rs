//! The rows that queries print, as text or as JSON.

use crate::render::style::Style;
use crate::render::{json, push_number};
use crate::text::volatile::Volatile;

#[derive(Clone, Copy)]
pub struct Rows {
    pub style: Style,
    pub json: bool,
}

/// A key with its value. `query` is what was asked, where that can differ from the key.
pub struct Entry<'a> {
    pub query: Option<&'a [u8]>,
    pub key: &'a [u8],
    pub value: Option<&'a Volatile>,
    /// From a prefix that may have mistakes. Only JSON shows it.
    pub distance: Option<usize>,
}

impl<'a> Entry<'a> {
    pub fn new(key: &'a [u8], value: Option<&'a Volatile>) -> Self {
        Self { query: None, key, value, distance: None }
    }
}

impl Rows {
    #[inline]
    pub fn entry(self, Entry { query, key, value, distance }: Entry, out: &mut Vec<u8>) {
        if self.json {
            return json::line(out, |row| {
                row.optional(query, |row, query| row.text("query", query))
                    .text("key", key)
                    .optional(value, |row, value| value.with_copy(|value| row.text("value", value)))
                    .optional(distance, |row, distance| row.number("distance", distance))
            });
        }
        self.style.data(key, out);
        if let Some(value) = value {
            out.push(b'\t');
            match self.style.is_terminal {
                true => value.with_copy(|value| self.style.data(value, out)),
                false => value.append_to(out),
            }
        }
        out.push(b'\n');
    }

    pub fn near(self, query: &[u8], key: &[u8], distance: usize, out: &mut Vec<u8>) {
        if self.json {
            return json::line(out, |row| {
                row.text("query", query).text("key", key).number("distance", distance)
            });
        }
        for field in [query, key] {
            self.style.data(field, out);
            out.push(b'\t');
        }
        push_number(distance as u64, out);
        out.push(b'\n');
    }

    pub fn count(self, count: u64, out: &mut Vec<u8>) {
        if self.json {
            return json::line(out, |row| row.number("count", count));
        }
        push_number(count, out);
        out.push(b'\n');
    }
}
