//! Unified diffs, as `patch` and `git apply` read them.

use std::collections::VecDeque;
use std::io::Write;

use super::style::{Role, Style};

/// How many unchanged lines stand on each side of a change.
pub const CONTEXT: usize = 3;

/// Takes the lines of one file in order, and appends each hunk to `out` once it is whole.
pub struct UnifiedDiff {
    style: Style,
    /// Until the first hunk has been written.
    names: Option<[Vec<u8>; 2]>,
    /// The number of the next line, in the old file and in the new.
    next: [u64; 2],
    /// The unchanged lines since the last change, as far as they can be context.
    kept: VecDeque<Vec<u8>>,
    /// The numbers at which the open hunk starts, its lines, and the added ones that are to follow them.
    start: Option<[u64; 2]>,
    hunk: Vec<u8>,
    added: Vec<u8>,
}

impl UnifiedDiff {
    pub fn new(old_name: &[u8], new_name: &[u8], style: Style) -> Self {
        let (names, (kept, hunk, added)) =
            (Some([old_name, new_name].map(quoted)), Default::default());
        Self { style, names, next: [1, 1], kept, start: None, hunk, added }
    }

    /// Passes over unchanged lines that are no context, up to line `number` of the old file.
    pub fn skip_to(&mut self, number: u64, out: &mut Vec<u8>) {
        if number > self.next[0] {
            self.finish(out);
            self.kept.clear();
            self.next = [number, self.next[1] + (number - self.next[0])];
        }
    }

    /// Turns the lines of `old` into those of `new`. Any that they share at their ends are unchanged.
    pub fn replace(&mut self, old: &[u8], new: &[u8], out: &mut Vec<u8>) {
        let [old, new] = [old, new].map(|it| Vec::from_iter(it.split_inclusive(|&b| b == b'\n')));
        let head = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
        let ends = old[head..].iter().rev().zip(new[head..].iter().rev());
        let tail = ends.take_while(|(a, b)| a == b).count();
        old[..head].iter().for_each(|line| self.keep(line, out));
        old[head..old.len() - tail].iter().for_each(|line| self.delete(line));
        new[head..new.len() - tail].iter().for_each(|line| self.insert(line));
        old[old.len() - tail..].iter().for_each(|line| self.keep(line, out));
    }

    /// Each of these takes a line with its ending, which only the file's last may lack.
    pub fn keep(&mut self, line: &[u8], out: &mut Vec<u8>) {
        if self.start.is_some() && self.kept.len() == 2 * CONTEXT {
            self.finish(out);
        }
        let is_full = self.start.is_none() && self.kept.len() == CONTEXT;
        let mut copy = self.kept.pop_front_if(|_| is_full).unwrap_or_default();
        line.clone_into(&mut copy);
        self.kept.push_back(copy);
        self.next = self.next.map(|number| number + 1);
    }

    pub fn delete(&mut self, line: &[u8]) {
        self.change();
        push_line(b'-', line, self.style, &mut self.hunk);
        self.next[0] += 1;
    }

    pub fn insert(&mut self, line: &[u8]) {
        self.change();
        push_line(b'+', line, self.style, &mut self.added);
        self.next[1] += 1;
    }

    fn change(&mut self) {
        self.start.get_or_insert(self.next.map(|number| number - self.kept.len() as u64));
        if !self.kept.is_empty() {
            self.push_kept(self.kept.len());
        }
    }

    fn push_kept(&mut self, count: usize) {
        self.hunk.append(&mut self.added);
        self.kept
            .drain(..count)
            .for_each(|line| push_line(b' ', &line, self.style, &mut self.hunk));
    }

    /// Writes the open hunk, if there is one.
    pub fn finish(&mut self, out: &mut Vec<u8>) {
        let Some(start) = self.start.take() else { return };
        self.push_kept(self.kept.len().min(CONTEXT));
        for (sign, name) in [b"--- ", b"+++ "].iter().zip(self.names.take().into_iter().flatten()) {
            self.style.painted_data(Role::Heading, &[&sign[..], &name].concat(), out);
            out.push(b'\n');
        }
        let [old, new] =
            [0, 1].map(|side| match self.next[side] - self.kept.len() as u64 - start[side] {
                0 => format!("{},0", start[side] - 1),
                1 => start[side].to_string(),
                len => format!("{},{len}", start[side]),
            });
        let _ =
            writeln!(out, "{}", self.style.paint(Role::Separator, &format!("@@ -{old} +{new} @@")));
        out.append(&mut self.hunk);
    }
}

fn push_line(sign: u8, line: &[u8], style: Style, out: &mut Vec<u8>) {
    let content = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line);
    let role = match sign {
        b'-' => Role::Bad,
        b'+' => Role::Good,
        _ => Role::Plain,
    };
    out.push(sign);
    style.painted_data(role, content, out);
    out.extend_from_slice(match &line[content.len()..] {
        [] => b"\n\\ No newline at end of file\n",
        ending => ending,
    });
}

/// A name as git writes it: without `./`, which it refuses, and quoted as in C if need be. A tab
/// tells `patch` that spaces are part of it.
fn quoted(name: &[u8]) -> Vec<u8> {
    let parts = name.split(|&byte| byte == b'/').enumerate();
    let parts = parts.filter(|&(index, part)| part != b"." && (index == 0 || !part.is_empty()));
    let name = parts.map(|(_, part)| part).collect::<Vec<_>>().join(&b'/');
    let is_special = |byte: &u8| byte.is_ascii_control() || b"\"\\".contains(byte);
    if !(name.iter().any(is_special) || name.trim_ascii().len() < name.len()) {
        return [&name[..], if name.contains(&b' ') { b"\t" } else { b"" }].concat();
    }
    let escaped = name.iter().flat_map(|byte| match is_special(byte) {
        true => format!("\\{byte:03o}").into_bytes(),
        false => vec![*byte],
    });
    [b'"'].into_iter().chain(escaped).chain([b'"']).collect()
}
