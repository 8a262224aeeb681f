//! A parse tree: in brackets on one line, as JSON, or as a [`Tree`] to draw.

use super::style::{Role, Style};
use super::tree::{Kind, Tree};
use super::{escape, json};
use crate::algorithms::cyk::tree::Event;

/// Appends `(S (NP john) (VP runs))`.
pub fn bracketed<'a>(events: impl Iterator<Item = Event<'a>>, style: Style, out: &mut Vec<u8>) {
    for (index, event) in events.enumerate() {
        if index > 0 && event != Event::Close {
            out.push(b' ');
        }
        match event {
            Event::Open(name) => {
                out.push(b'(');
                // Only what would end the name early: a prime is part of it.
                let ends_name = |it: char| matches!(it, '(' | ')' | '"') || is_gap(it);
                match name.contains(ends_name) {
                    true => json::string(name, out),
                    false => out.extend_from_slice(name.as_bytes()),
                }
            }
            Event::Leaf(text) if needs_quotes(text) => {
                style.painted_data(Role::Highlight, &quoted(text), out);
            }
            Event::Leaf(text) => style.painted_data(Role::Highlight, text, out),
            Event::Close => out.push(b')'),
        }
    }
}

fn is_gap(character: char) -> bool {
    character.is_whitespace() || character.is_control()
}

fn needs_quotes(leaf: &[u8]) -> bool {
    let is_special = |it: char| "()[]{}\"'".contains(it) || is_gap(it);
    leaf.utf8_chunks().any(|chunk| chunk.valid().contains(is_special))
}

/// A JSON string, but for bytes that are not UTF-8, which stay as they are.
fn quoted(text: &[u8]) -> Vec<u8> {
    let (mut out, mut piece) = (vec![b'"'], Vec::new());
    for chunk in text.utf8_chunks() {
        piece.clear();
        json::string(chunk.valid(), &mut piece);
        out.extend(piece[1..piece.len() - 1].iter().chain(chunk.invalid()));
    }
    out.push(b'"');
    out
}

/// Appends `{"rule":"S","children":[{"text":"john"}]}`.
pub fn as_json<'a>(events: impl Iterator<Item = Event<'a>>, out: &mut Vec<u8>) {
    let mut is_first = true;
    for event in events {
        if !is_first && event != Event::Close {
            out.push(b',');
        }
        is_first = matches!(event, Event::Open(_));
        match event {
            Event::Open(name) => {
                out.extend_from_slice(br#"{"rule":"#);
                json::string(name, out);
                out.extend_from_slice(br#","children":["#);
            }
            Event::Leaf(text) => json::object(out, |leaf| leaf.text("text", text)),
            Event::Close => out.extend_from_slice(b"]}"),
        }
    }
}

/// The tree to draw, in which a rule that derives nothing has the leaf `ε`.
pub fn drawing<'a>(mut events: impl Iterator<Item = Event<'a>>) -> Tree {
    let label = |name: &str| escape::visible(name.as_bytes());
    let Some(Event::Open(root)) = events.next() else {
        unreachable!("the start symbol has a name")
    };
    let mut tree = Tree::new(label(root), Kind::Inner);
    let (mut path, mut is_childless) = (vec![Tree::ROOT], true);
    for event in events {
        let parent = *path.last().expect("the root closes last");
        match event {
            Event::Open(name) => path.push(tree.add(parent, "", label(name), Kind::Inner)),
            Event::Leaf(text) => {
                let has_gap = String::from_utf8_lossy(text).contains(is_gap);
                let shown =
                    if has_gap { escape::visible(&quoted(text)) } else { escape::visible(text) };
                tree.add(parent, "", shown, Kind::Item);
            }
            Event::Close => {
                if is_childless {
                    tree.add(parent, "", "ε", Kind::Inner);
                }
                path.pop();
            }
        }
        is_childless = matches!(event, Event::Open(_));
    }
    tree
}
