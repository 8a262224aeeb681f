//! A parse tree: in brackets on one line, as JSON, or as a [`Tree`] to draw.

use std::convert::Infallible;

use super::style::{Role, Style};
use super::tree::{Kind, Tree};
use super::{escape, json};
use crate::algorithms::cyk::event::Event;
use crate::algorithms::cyk::grammar::Symbol;
use crate::algorithms::cyk::tree::ParseTree;

/// Text of up to this many bytes is appended by one copy of fixed size.
const SHORT_LEN: usize = 32;

/// A piece of output that recurs.
struct Snippet {
    /// At least [`SHORT_LEN`] bytes, of which the first `len` count.
    padded: Vec<u8>,
    len: usize,
}

impl Snippet {
    fn new(write: impl FnOnce(&mut Vec<u8>)) -> Self {
        let mut padded = Vec::with_capacity(SHORT_LEN);
        write(&mut padded);
        let len = padded.len();
        padded.resize(len.max(SHORT_LEN), 0);
        Self { padded, len }
    }

    #[inline]
    fn append_to(&self, out: &mut Vec<u8>) {
        let end = out.len() + self.len;
        match <&[u8; SHORT_LEN]>::try_from(&self.padded[..]) {
            Ok(short) => out.extend_from_slice(short),
            Err(_) => out.extend_from_slice(&self.padded),
        }
        out.truncate(end);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// `(S (NP john) (VP runs))`
    Brackets,
    /// `{"rule":"S","children":[{"text":"john"}]}`
    Json,
}

/// Writes the trees of one grammar on a line.
pub struct Printer {
    form: Form,
    style: Style,
    /// How a node of each symbol starts, and how a leaf of each single byte looks.
    openings: Vec<Option<Snippet>>,
    leaves: Vec<Snippet>,
}

impl Printer {
    pub fn new(symbols: &[Symbol], form: Form, style: Style) -> Self {
        let opening = |name| Snippet::new(|out| write_opening(name, form, out));
        let leaf = |byte| Snippet::new(|out| write_leaf(&[byte], form, style, out));
        let openings = symbols.iter().map(|symbol| symbol.name().map(opening)).collect();
        Self { form, style, openings, leaves: (0..=u8::MAX).map(leaf).collect() }
    }

    pub fn append(&self, tree: ParseTree, out: &mut Vec<u8>) {
        let Ok(()) = self.print::<Infallible>(tree, out, |_| Ok(()));
    }

    /// Like [`Self::append`]. A tree is many times the size of its text, so `spill` is given `out` after
    /// each leaf, and may write and clear it.
    pub fn print<E>(
        &self,
        tree: ParseTree,
        out: &mut Vec<u8>,
        mut spill: impl FnMut(&mut Vec<u8>) -> Result<(), E>,
    ) -> Result<(), E> {
        let is_json = self.form == Form::Json;
        let (separator, mut is_first) = (if is_json { b',' } else { b' ' }, true);
        tree.walk(
            #[inline(always)]
            |event| {
                if event != Event::Close && !is_first {
                    out.push(separator);
                }
                is_first = is_json && matches!(event, Event::Open(_));
                match event {
                    Event::Open(symbol) => {
                        self.openings[symbol as usize].iter().for_each(|it| it.append_to(out));
                    }
                    Event::Leaf(leaf) => {
                        match tree.text[leaf] {
                            [byte] => self.leaves[usize::from(byte)].append_to(out),
                            ref text => write_leaf(text, self.form, self.style, out),
                        }
                        return spill(out);
                    }
                    Event::Close if is_json => out.extend_from_slice(b"]}"),
                    Event::Close => out.push(b')'),
                }
                Ok(())
            },
        )
    }
}

fn write_opening(name: &str, form: Form, out: &mut Vec<u8>) {
    if form == Form::Json {
        out.extend_from_slice(br#"{"rule":"#);
        json::string(name, out);
        return out.extend_from_slice(br#","children":["#);
    }
    out.push(b'(');
    // Only what would end the name early: a prime is part of it.
    match name.contains(|it| matches!(it, '(' | ')' | '"') || is_gap(it)) {
        true => json::string(name, out),
        false => out.extend_from_slice(name.as_bytes()),
    }
}

fn write_leaf(text: &[u8], form: Form, style: Style, out: &mut Vec<u8>) {
    match form {
        Form::Json => json::object(out, |leaf| leaf.text("text", text)),
        _ if !needs_quotes(text) => style.painted_data(Role::Highlight, text, out),
        _ if style.has_color || style.is_terminal => {
            style.painted_data(Role::Highlight, &quoted(text), out);
        }
        _ => write_quoted(text, out),
    }
}

fn is_gap(character: char) -> bool {
    character.is_whitespace() || character.is_control()
}

fn needs_quotes(leaf: &[u8]) -> bool {
    let is_special =
        |it| matches!(it, '(' | ')' | '[' | ']' | '{' | '}' | '"' | '\'') || is_gap(it);
    match leaf.is_ascii() {
        true => leaf.iter().any(|&byte| is_special(byte.into())),
        false => leaf.utf8_chunks().any(|chunk| chunk.valid().contains(is_special)),
    }
}

fn quoted(text: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    write_quoted(text, &mut out);
    out
}

/// A JSON string, but for bytes that are not UTF-8, which stay as they are.
fn write_quoted(text: &[u8], out: &mut Vec<u8>) {
    for (index, chunk) in text.utf8_chunks().enumerate() {
        let start = out.len();
        json::string(chunk.valid(), out);
        if index > 0 {
            out.drain(start - 1..=start);
        }
        out.pop();
        out.extend(chunk.invalid().iter().chain(b"\""));
    }
}

/// The tree to draw, in which a rule that derives nothing has the leaf `ε`.
pub fn drawing(parse: ParseTree) -> Tree {
    let label = |symbol| escape::visible(parse.name(symbol).as_bytes());
    let mut tree = Tree::new("", Kind::Inner);
    let (mut path, mut is_childless) = (Vec::new(), true);
    let Ok(()) = parse.walk::<Infallible>(|event| {
        let is_opening = matches!(event, Event::Open(_));
        let mut add = |label, kind| match path.last() {
            Some(&parent) => tree.add(parent, "", label, kind),
            None => {
                tree = Tree::new(label, kind);
                Tree::ROOT
            }
        };
        match event {
            Event::Open(symbol) => {
                let node = add(label(symbol), Kind::Inner);
                path.push(node);
            }
            Event::Leaf(leaf) => {
                let text = &parse.text[leaf];
                let has_gap = String::from_utf8_lossy(text).contains(is_gap);
                let shown =
                    if has_gap { escape::visible(&quoted(text)) } else { escape::visible(text) };
                add(shown, Kind::Item);
            }
            Event::Close => {
                if is_childless {
                    add("ε".into(), Kind::Inner);
                }
                path.pop();
            }
        }
        is_childless = is_opening;
        Ok(())
    });
    tree
}
