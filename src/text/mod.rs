//! Text as symbols: encodings, characters, case, words and the other units of comparison.

pub mod alphabet;
pub mod binary;
pub mod case;
pub mod charset;
pub mod detect;
pub mod encoding;
pub mod endings;
pub mod fingerprint;
pub mod position;
pub mod prepare;
pub mod symbol;
pub mod symbol_set;
pub mod unit;
mod utf16;
pub mod volatile;
pub mod word;
