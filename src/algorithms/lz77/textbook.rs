//! LZ77 as the textbooks give it: at each position, try every earlier one and take the longest match.

use super::{MIN_MATCH, Phrase};

/// The greedy parse of `text`.
pub fn parse(text: &[u8]) -> Vec<Phrase> {
    let mut phrases = Vec::new();
    let (mut position, mut literals) = (0, 0);
    while position < text.len() {
        let (len, distance) = longest_match(text, position);
        if len < MIN_MATCH {
            literals += 1;
            position += 1;
        } else {
            phrases.push(Phrase::new(literals, len, distance));
            literals = 0;
            position += len;
        }
    }
    phrases
}

/// The length and distance of the longest match at `position`, and of equals the nearest.
pub fn longest_match(text: &[u8], position: usize) -> (usize, usize) {
    let mut best = (0, 0);
    for distance in 1..=position {
        let pairs = text[position..].iter().zip(&text[position - distance..]);
        let len = pairs.take_while(|(byte, earlier)| byte == earlier).count();
        if len > best.0 {
            best = (len, distance);
        }
    }
    best
}

/// The text that `phrases` stand for, given all its literals in order.
#[cfg(test)]
pub fn expand(phrases: &[Phrase], literals: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    let mut literals = literals.iter();
    for phrase in phrases {
        text.extend(literals.by_ref().take(phrase.literals as usize));
        // Byte by byte, so that a match may read what it has just written.
        for _ in 0..phrase.len {
            text.push(text[text.len() - phrase.distance as usize]);
        }
    }
    text.extend(literals);
    text
}
