//! Maximal munch: the next token is the longest match, and of equal ones the first rule's.

use super::dfa::{Dfa, Match};
use super::lexicon::{Action, Lexeme, Lexicon, Modes, NO_KIND};
use crate::algorithms::cyk::limits::{self, Limit};

/// An empty match can change the mode. This many in a row are taken to go round in a circle.
const MOST_EMPTY_MATCHES: usize = 1000;

pub fn cut(lexicon: &Lexicon, dfa: &mut Dfa, text: &[u8]) -> Result<Vec<Lexeme>, Limit> {
    let (mut lexemes, mut modes) = (Vec::new(), Modes::default());
    let (mut start, mut at, mut is_hidden, mut empty_matches) = (0, 0, false, 0);
    while at < text.len() {
        let Some(Match { rule, end }) = dfa.longest(modes.present, text, at)? else { break };
        let rule = &lexicon.rules[rule];
        empty_matches = if end == at { empty_matches + 1 } else { 0 };
        let is_stuck =
            end == at && (rule.switches.is_empty() || empty_matches > MOST_EMPTY_MATCHES);
        if is_stuck || modes.follow(rule).is_none() {
            break;
        }
        (at, is_hidden) = (end, is_hidden || rule.is_hidden);
        match rule.action {
            Action::More => continue,
            Action::End => return Ok(lexemes),
            Action::Token(kind) if !is_hidden => {
                limits::reserve(&mut lexemes, 1)?;
                lexemes.push(Lexeme::new(kind, start, end));
            }
            Action::Token(_) | Action::Skip => {}
        }
        (start, is_hidden) = (end, false);
    }
    if start < text.len() {
        lexemes.push(Lexeme::new(NO_KIND, start, Lexeme::stray(text, at).end as usize));
    }
    Ok(lexemes)
}
