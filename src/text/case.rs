//! Case folding, one symbol to one symbol, so that positions survive it.

use super::symbol::Symbol;

/// The representative of all the symbols that differ from `symbol` only in case.
pub fn fold(symbol: Symbol) -> Symbol {
    let Some(character) = char::from_u32(symbol) else {
        return symbol;
    };
    // Going through the capital unites small letters that share one, such as σ and ς.
    let capital = only(character.to_uppercase()).unwrap_or(character);
    only(capital.to_lowercase()).unwrap_or(capital).into()
}

fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if characters.len() == 1 { characters.next() } else { None }
}
