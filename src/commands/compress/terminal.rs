//! Keeps decompressed bytes from commanding a terminal.

use crate::render::escape;

/// Passes a stream on, with control characters escaped if it is bound for a screen.
pub struct Screen {
    escapes: bool,
    /// The end of the last piece, if the next may complete it: part of a character, or a CR.
    held: Vec<u8>,
    shown: Vec<u8>,
}

impl Screen {
    pub fn new(escapes: bool) -> Self {
        Self { escapes, held: Vec::new(), shown: Vec::new() }
    }

    pub fn pass<'a>(&'a mut self, piece: &'a [u8]) -> &'a [u8] {
        if !self.escapes {
            return piece;
        }
        self.held.extend_from_slice(piece);
        let unfinished = match self.held.utf8_chunks().last() {
            Some(chunk) if !chunk.invalid().is_empty() => chunk.invalid().len(),
            _ => usize::from(self.held.ends_with(b"\r")),
        };
        self.show(self.held.len() - unfinished)
    }

    pub fn finish(&mut self) -> &[u8] {
        self.show(self.held.len())
    }

    fn show(&mut self, len: usize) -> &[u8] {
        self.shown.clear();
        for line in self.held[..len].split_inclusive(|&byte| byte == b'\n') {
            let text = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line);
            escape::for_terminal(text, &mut self.shown);
            self.shown.extend_from_slice(&line[text.len()..]);
        }
        self.held.drain(..len);
        &self.shown
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn where_the_pieces_meet_makes_no_difference() {
        let text = b"\xE6\x97\xA5\r\n\x1B[2J\ra\n\xE6\x97";
        for cut in 0..text.len() {
            let mut screen = Screen::new(true);
            let mut shown = screen.pass(&text[..cut]).to_vec();
            shown.extend(screen.pass(&text[cut..]));
            shown.extend(screen.finish());
            assert_eq!(shown, "日\r\n\\x1B[2J\\x0Da\n\\xE6\\x97".as_bytes());
        }
    }
}
