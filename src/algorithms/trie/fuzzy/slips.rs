//! How unlikely it is that someone who meant one word typed another: a noisy channel.
//!
//! M. Kernighan, K. Church and W. Gale, "A spelling correction program based on a noisy channel model",
//! COLING 1990. This is the table of edit distance, with a cost for each kind of slip: about minus the
//! logarithm of its chance.

use crate::text::case;
use crate::text::symbol::{self, Symbol};

const UNDOUBLED: f32 = 2.5;
const DOUBLED: f32 = 3.5;
const SWAPPED: f32 = 3.5;
const VOWEL_LEFT_OUT: f32 = 3.5;
const LEFT_OUT: f32 = 4.0;
/// A vowel, or a key beside that of the letter before or after.
const LIKELY_ADDED: f32 = 5.5;
const ADDED: f32 = 6.5;
const ALIKE_REPLACED: f32 = 5.0;
const NEIGHBOUR_REPLACED: f32 = 6.0;
const REPLACED: f32 = 7.5;
/// People seldom get a word's first letter wrong.
const AT_START: f32 = 1.5;

const VOWELS: &[u8] = b"aeiouy";
const SOUND_ALIKE: [&[u8]; 7] = [VOWELS, b"ckq", b"csz", b"dt", b"mn", b"fv", b"gj"];
const KEYBOARD: [&[u8]; 3] = [b"qwertyuiop", b"asdfghjkl", b"zxcvbnm"];

#[derive(Clone, Copy)]
struct Letter {
    symbol: Symbol,
    /// A bit for each group of [`SOUND_ALIKE`] that has it.
    sounds: u8,
    /// Its row, and its place in half keys from the left.
    key: Option<[u8; 2]>,
}

const ASCII: [Letter; 128] = {
    let mut all = [Letter { symbol: 0, sounds: 0, key: None }; 128];
    let mut row = 0;
    while row < SOUND_ALIKE.len() {
        let mut place = 0;
        while place < 10 {
            if place < SOUND_ALIKE[row].len() {
                all[SOUND_ALIKE[row][place] as usize].sounds |= 1 << row;
            }
            if row < KEYBOARD.len() && place < KEYBOARD[row].len() {
                all[KEYBOARD[row][place] as usize].key = Some([row as u8, (2 * place + row) as u8]);
            }
            place += 1;
        }
        row += 1;
    }
    all
};

impl Letter {
    fn all(word: &[u8]) -> Vec<Self> {
        let letter = |symbol| Self { symbol, ..*ASCII.get(symbol as usize).unwrap_or(&ASCII[0]) };
        symbol::all(word).map(case::fold).map(letter).collect()
    }

    fn is_vowel(self) -> bool {
        self.sounds & 1 == 1
    }

    fn is_beside(self, other: Self) -> bool {
        let keys = self.key.zip(other.key);
        keys.is_some_and(|([a, x], [b, y])| a.abs_diff(b) + x.abs_diff(y) <= 2 && a.abs_diff(b) < 2)
    }
}

fn is_double(word: &[Letter], place: usize) -> bool {
    place > 0 && word[place - 1].symbol == word[place].symbol
}

fn leaving_out(meant: &[Letter], place: usize) -> f32 {
    match meant[place] {
        _ if is_double(meant, place) => UNDOUBLED,
        letter if letter.is_vowel() => VOWEL_LEFT_OUT,
        _ => LEFT_OUT,
    }
}

fn adding(typed: &[Letter], place: usize) -> f32 {
    let mut around = [place.wrapping_sub(1), place + 1].into_iter().filter_map(|it| typed.get(it));
    match typed[place] {
        _ if is_double(typed, place) => DOUBLED,
        letter if letter.is_vowel() || around.any(|it| it.is_beside(letter)) => LIKELY_ADDED,
        _ => ADDED,
    }
}

fn replacing(meant: Letter, typed: Letter) -> f32 {
    match meant.sounds & typed.sounds {
        1.. => ALIKE_REPLACED,
        _ if meant.is_beside(typed) => NEIGHBOUR_REPLACED,
        _ => REPLACED,
    }
}

/// The cost of the likeliest slips that turn `meant` into `typed`.
pub fn cost(meant: &[u8], typed: &[u8]) -> f32 {
    let (meant, typed) = (Letter::all(meant), Letter::all(typed));
    let at = |place: usize| if place == 0 { AT_START } else { 0.0 };
    let added = Vec::from_iter((0..typed.len()).map(|j| adding(&typed, j) + at(j)));
    let mut row = vec![0.0];
    added.iter().enumerate().for_each(|(j, cost)| row.push(row[j] + cost));
    let (mut above, mut two_above) = (row.clone(), row.clone());
    for (i, &letter) in meant.iter().enumerate() {
        (two_above, above, row) = (above, row, two_above);
        let left_out = leaving_out(&meant, i) + at(i);
        row[0] = above[0] + left_out;
        for (j, &other) in typed.iter().enumerate() {
            let replaced =
                if letter.symbol == other.symbol { 0.0 } else { replacing(letter, other) + at(i) };
            row[j + 1] = (above[j] + replaced).min(above[j + 1] + left_out).min(row[j] + added[j]);
            if i > 0
                && j > 0
                && letter.symbol == typed[j - 1].symbol
                && meant[i - 1].symbol == other.symbol
            {
                row[j + 1] = row[j + 1].min(two_above[j - 1] + SWAPPED);
            }
        }
    }
    row[typed.len()]
}
