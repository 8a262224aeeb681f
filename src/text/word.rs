//! Words as `grep -w` sees them: runs of letters, digits and underscores.

use super::symbol::Symbol;

pub fn is_word_symbol(symbol: Symbol) -> bool {
    char::from_u32(symbol).is_some_and(|character| character.is_alphanumeric() || character == '_')
}
