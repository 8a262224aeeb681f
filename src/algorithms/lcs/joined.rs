//! Several inputs as one text, with its suffixes sorted.

use crate::algorithms::sequence::Letter;

pub struct Joined<J> {
    /// The inputs, with a letter that none of them has between each two.
    pub text: Vec<J>,
    /// Where each input ends.
    pub ends: Vec<usize>,
    /// The suffix array.
    pub order: Vec<u32>,
}

impl<J: Letter + TryFrom<u32>> Joined<J> {
    pub fn new<L: Letter>(inputs: &[&[L]], separator: J, sort: fn(&mut [J]) -> Vec<u32>) -> Self {
        let mut text = Vec::with_capacity(inputs.iter().map(|input| input.len() + 1).sum());
        let mut ends = Vec::new();
        for input in inputs {
            text.extend(
                input.iter().map(|&letter| J::try_from(letter.into()).unwrap_or(separator)),
            );
            ends.push(text.len());
            text.push(separator);
        }
        text.pop();
        let order = sort(&mut text);
        Self { text, ends, order }
    }
}

impl<J> Joined<J> {
    /// The input in which `position` lies, or after which it is the separator.
    #[inline]
    pub fn input_at(&self, position: usize) -> usize {
        self.ends.partition_point(|&end| end < position)
    }

    pub fn start_of(&self, input: usize) -> usize {
        input.checked_sub(1).map_or(0, |before| self.ends[before] + 1)
    }
}

/// Evaluates `$body` with `$joined` bound to the narrowest [`Joined`] that holds `$inputs`.
macro_rules! with_joined {
    ($inputs:expr, $joined:ident => $body:expr) => {{
        use $crate::algorithms::lcs::joined::Joined;
        use $crate::algorithms::suffix_array::{of_large_letters, of_small_letters};
        let greatest = $inputs.iter().filter_map(|input| input.iter().copied().max()).max();
        let separator: u32 = greatest.map_or(0, |letter| Into::<u32>::into(letter) + 1);
        if let Ok(separator) = u8::try_from(separator) {
            let $joined = Joined::new($inputs, separator, |text| of_small_letters(text));
            $body
        } else if let Ok(separator) = u16::try_from(separator) {
            let $joined = Joined::new($inputs, separator, |text| of_small_letters(text));
            $body
        } else {
            let $joined = Joined::new($inputs, separator, of_large_letters);
            $body
        }
    }};
}
pub(super) use with_joined;
