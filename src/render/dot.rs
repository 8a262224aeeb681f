//! A tree in Graphviz's language.

use super::tree::{Kind, Tree};

const PREAMBLE: &str = r##"digraph {
  graph [ordering=out, ranksep=0.35, nodesep=0.25];
  node [fontname="Helvetica", width=0.3, height=0.3, margin="0.08,0.04", color="#57606a"];
  edge [fontname="Helvetica", arrowhead=none, color="#57606a", fontcolor="#0550ae"];
"##;
const ITEM_LOOK: &str = r##", shape=box, style="rounded,filled", fillcolor="#fff1b8""##;

/// Graphviz refuses a quoted string of 16 KiB, so a longer label is joined from pieces.
const PIECE_CHARACTERS: usize = 2000;

/// Appends `tree` as one graph.
pub fn draw(tree: &Tree, out: &mut Vec<u8>) {
    let mut graph = PREAMBLE.to_owned();
    for (index, node) in tree.nodes.iter().enumerate() {
        let look = if node.kind == Kind::Item { ITEM_LOOK } else { "" };
        graph += &format!("  n{index} [label={}{look}];\n", quoted(&node.label));
        for &child in &node.children {
            graph += &match tree.nodes[child].edge.as_str() {
                "" => format!("  n{index} -> n{child};\n"),
                // The space keeps the label off its line.
                edge => {
                    format!("  n{index} -> n{child} [label={}];\n", quoted(&format!(" {edge}")))
                }
            };
        }
    }
    out.extend_from_slice(graph.as_bytes());
    out.extend_from_slice(b"}\n");
}

/// `label` as a string in which Graphviz finds no escape or entity of its own.
fn quoted(label: &str) -> String {
    let mut quoted = String::from('"');
    for (index, character) in label.chars().enumerate() {
        if index > 0 && index % PIECE_CHARACTERS == 0 {
            quoted += "\" + \"";
        }
        match character {
            '"' => quoted += "\\\"",
            '\\' => quoted += "\\\\",
            '&' => quoted += "&amp;",
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_cannot_end_its_string_or_start_an_escape() {
        assert_eq!(quoted(r#"a"];\N&lt;\"#), r#""a\"];\\N&amp;lt;\\""#);
    }

    #[test]
    fn a_long_label_comes_in_pieces() {
        let piece = "k".repeat(PIECE_CHARACTERS);
        assert_eq!(quoted(&format!("{piece}k")), format!("\"{piece}\" + \"k\""));
    }
}
