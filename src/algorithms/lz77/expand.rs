//! Between a text, and its phrases and literals.
//!
//! A copy of a fixed size is one load and one store, and needs no branch on its length. So literals
//! and matches are copied [`WIDTH`] bytes at a time, and the next phrase overwrites the excess.

use super::Phrase;
use super::compare::{Bytes, WIDTH};
use crate::algorithms::simd::SimdLevel;

/// Appends the literals of `phrases`, with which `text` starts. Returns how much of it they cover.
#[inline(always)]
pub fn gather_literals(text: &[u8], phrases: &[Phrase], literals: &mut Vec<u8>) -> usize {
    let (mut position, mut end) = (0, literals.len());
    let total: u32 = phrases.iter().map(|phrase| phrase.literals).sum();
    literals.resize(end + total as usize + WIDTH, 0);
    let room = &mut literals[..];
    for phrase in phrases {
        copy(text, position, room, end, phrase.literals).expect("the phrases are the text's");
        end += phrase.literals as usize;
        position += (phrase.literals + phrase.len) as usize;
    }
    literals.truncate(end);
    position
}

/// Fills a text from its phrases. `None` means that they reach outside the text or the literals.
pub struct Expander<'a> {
    text: &'a mut [u8],
    position: usize,
    literals: &'a [u8],
    used: usize,
}

impl<'a> Expander<'a> {
    pub fn new(text: &'a mut [u8], literals: &'a [u8]) -> Self {
        Self { text, position: 0, literals, used: 0 }
    }

    pub fn expand(&mut self, phrases: &[Phrase], level: SimdLevel) -> Option<()> {
        level.vectorize(
            #[inline(always)]
            || {
                let Self { ref mut text, mut position, literals, mut used } = *self;
                let text = &mut **text;
                for phrase in phrases {
                    copy(literals, used, text, position, phrase.literals)?;
                    used += phrase.literals as usize;
                    position += phrase.literals as usize;
                    copy_match(text, position, phrase.len as usize, phrase.distance as usize)?;
                    position += phrase.len as usize;
                }
                (self.position, self.used) = (position, used);
                Some(())
            },
        )
    }

    /// Adds the literals that are left, which must fill the text exactly.
    pub fn finish(self) -> Option<()> {
        let (room, rest) = (&mut self.text[self.position..], &self.literals[self.used..]);
        (room.len() == rest.len()).then(|| room.copy_from_slice(rest))
    }
}

#[inline(always)]
fn copy(source: &[u8], from: usize, target: &mut [u8], to: usize, count: u32) -> Option<()> {
    #[cold]
    #[inline(never)]
    fn exactly(source: &[u8], target: &mut [u8]) {
        target.copy_from_slice(source);
    }
    let (from, to, count) = (from as u32 as usize, to as u32 as usize, count as usize);
    match (source.get(from..from + WIDTH), target.get_mut(to..to + WIDTH)) {
        (Some(bytes), Some(room)) if count <= WIDTH => room.copy_from_slice(bytes),
        _ => exactly(source.get(from..from + count)?, target.get_mut(to..to + count)?),
    }
    Some(())
}

#[inline(always)]
fn copy_match(text: &mut [u8], position: usize, len: usize, distance: usize) -> Option<()> {
    let position = position as u32 as usize;
    let source = position.checked_sub(distance)?;
    if len > distance || position + len + 2 * WIDTH > text.len() {
        return repeat(text.get_mut(source..position + len)?, distance);
    }
    let mut done = 0;
    loop {
        let bytes: Bytes = text[source + done..][..WIDTH].try_into().expect("that is its length");
        text[position + done..][..WIDTH].copy_from_slice(&bytes);
        done += WIDTH;
        if done >= len {
            return Some(());
        }
    }
}

/// Fills `run` with its first `period` bytes, doubling what is done at each step.
#[cold]
fn repeat(run: &mut [u8], period: usize) -> Option<()> {
    let mut done = Some(period).filter(|&period| period > 0)?;
    while done < run.len() {
        let more = done.min(run.len() - done);
        run.copy_within(..more, done);
        done += more;
    }
    Some(())
}
