//! Text as symbols: characters, case, words and the other units of comparison.

pub mod alphabet;
pub mod binary;
pub mod case;
pub mod fingerprint;
pub mod position;
pub mod symbol;
pub mod unit;
pub mod word;
