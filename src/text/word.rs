//! Words as `grep -w` sees them: runs of letters, decimal digits and underscores.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::symbol::Symbol;

#[inline]
pub fn is_word_symbol(symbol: Symbol) -> bool {
    match char::from_u32(symbol) {
        Some(character) if character.is_ascii() => {
            character.is_ascii_alphanumeric() || character == '_'
        }
        // `is_alphanumeric` would also take ² and ½, which end a word for grep.
        Some(character) => {
            character.is_alphabetic()
                || character.general_category() == GeneralCategory::DecimalNumber
        }
        None => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::symbol;

    #[test]
    fn words_are_made_as_in_grep() {
        assert!(symbol::all("aZ0_éж中٣Ⅷ".as_bytes()).all(is_word_symbol));
        assert!(!symbol::all(" -'’²½①\u{301}\u{A0}".as_bytes()).any(is_word_symbol));
        assert!(!symbol::all(b"\xE9").any(is_word_symbol));
    }
}
