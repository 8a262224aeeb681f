//! A labelled tree to draw: a Huffman code, a parse or a trie.

use super::style::{Role, Style};

/// Nodes in a flat list, so that a deep tree needs no deep recursion. The root is [`Tree::ROOT`].
pub struct Tree {
    pub(super) nodes: Vec<Node>,
}

pub(super) struct Node {
    pub edge: String,
    pub label: String,
    pub kind: Kind,
    pub children: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Structure: a sum of counts, a rule's name, a fork.
    Inner,
    /// The user's data: a coded symbol, a token, the end of a key.
    Item,
}

impl Tree {
    pub const ROOT: usize = 0;

    /// Labels are printable text (see [`super::escape::visible`]), and may be empty.
    pub fn new(label: impl ToString, kind: Kind) -> Self {
        let root =
            Node { edge: String::new(), label: label.to_string(), kind, children: Vec::new() };
        Self { nodes: vec![root] }
    }

    /// Adds a last child to `parent`, with `edge` written on the line to it, and returns the child.
    pub fn add(
        &mut self,
        parent: usize,
        edge: impl ToString,
        label: impl ToString,
        kind: Kind,
    ) -> usize {
        let child = self.nodes.len();
        self.nodes[parent].children.push(child);
        self.nodes.push(Node {
            edge: edge.to_string(),
            label: label.to_string(),
            kind,
            children: Vec::new(),
        });
        child
    }

    /// Gives `emit` a line for each node, indented under its parent, with its newline. The lines of a
    /// deep tree add up to the square of its depth, so they are not collected.
    pub fn draw<E>(
        &self,
        style: Style,
        mut emit: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut indent = String::new();
        let mut stack = vec![(Self::ROOT, 0, "", "")];
        while let Some((index, indent_len, branch, continuation)) = stack.pop() {
            let node = &self.nodes[index];
            indent.truncate(indent_len);
            let role = if node.kind == Kind::Item { Role::Highlight } else { Role::Plain };
            let lines = style.paint(Role::Faint, &format!("{indent}{branch}"));
            let edge = style.paint(Role::Separator, &node.edge);
            let space = if node.edge.is_empty() || node.label.is_empty() { "" } else { " " };
            emit(format!("{lines}{edge}{space}{}\n", style.paint(role, &node.label)).as_bytes())?;
            indent += continuation;
            for (from_last, &child) in node.children.iter().rev().enumerate() {
                let (branch, continuation) =
                    if from_last == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
                stack.push((child, indent.len(), branch, continuation));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn children_hang_under_their_parent() {
        let mut tree = Tree::new(5, Kind::Inner);
        let left = tree.add(Tree::ROOT, 0, 2, Kind::Inner);
        tree.add(Tree::ROOT, 1, "c", Kind::Item);
        tree.add(left, 0, "a", Kind::Item);
        tree.add(left, "", "b", Kind::Item);
        let mut out = Vec::new();
        tree.draw(Style::default(), |line| out.write_all(line)).unwrap();
        assert_eq!(String::from_utf8(out).unwrap(), "5\n├─ 0 2\n│  ├─ 0 a\n│  └─ b\n└─ 1 c\n");
    }
}
