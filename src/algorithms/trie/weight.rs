//! Values read as numbers, so that keys can be ranked by them.

/// How many significant digits count. Any two 64-bit integers are told apart, unlike in a float.
const DIGITS: usize = 38;

/// A decimal number in a form that sorts as the numbers do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Weight {
    /// Where the decimal point is, offset to be positive, and with the number's sign.
    magnitude: i64,
    /// The first [`DIGITS`] significant digits, with the number's sign.
    digits: i128,
}

impl Weight {
    /// The number that is the first tab-separated field of `value`: `12`, `-0.5`, `+1.5e-7`.
    pub fn of(value: &[u8]) -> Option<Self> {
        let field = value.split(|&byte| byte == b'\t').next()?.trim_ascii();
        let (sign, unsigned) = match field {
            [b'-', rest @ ..] => (-1, rest),
            [b'+', rest @ ..] | rest => (1, rest),
        };
        let (whole, rest) = split_digits(unsigned);
        let (fraction, rest) = rest.strip_prefix(b".").map_or((&[][..], rest), split_digits);
        let exponent: i32 = match rest {
            _ if whole.is_empty() && fraction.is_empty() => return None,
            [] => 0,
            [b'e' | b'E', exponent @ ..] => str::from_utf8(exponent).ok()?.parse().ok()?,
            _ => return None,
        };

        let all = whole.iter().chain(fraction);
        let zeros = all.clone().take_while(|&&digit| digit == b'0').count();
        let (digits, count) = (all.skip(zeros).take(DIGITS))
            .fold((0, 0), |(digits, count), digit| {
                (10 * digits + i128::from(digit - b'0'), count + 1)
            });
        let magnitude = (1 << 40) + whole.len() as i64 - zeros as i64 + i64::from(exponent);
        Some(Self {
            magnitude: if digits == 0 { 0 } else { sign * magnitude },
            digits: i128::from(sign) * digits * POWERS_OF_TEN[DIGITS - count],
        })
    }

    /// The natural logarithm, if it is positive.
    pub fn logarithm(self) -> Option<f32> {
        let exponent = (self.magnitude - (1 << 40) - DIGITS as i64) as f64;
        (self.digits > 0)
            .then(|| (libm::log(self.digits as f64) + exponent * std::f64::consts::LN_10) as f32)
    }
}

const POWERS_OF_TEN: [i128; DIGITS + 1] = {
    let mut powers = [1; DIGITS + 1];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn weight(value: &str) -> Weight {
        Weight::of(value.as_bytes()).unwrap()
    }

    #[test]
    fn numbers_sort_by_size() {
        let rising =
            "-1e400 -10 -9.5 -.001 0 1e-400 0.09 .1 9 10 9007199254740992 9007199254740993 1E99";
        assert!(rising.split(' ').map(weight).is_sorted_by(|a, b| a < b));
    }

    #[test]
    fn spelling_does_not_matter() {
        for same in ["+150", "0150.00", "1.5e2", "15000e-2", " 150 ", "150.", "150\tnoun"] {
            assert_eq!(weight(same), weight("150"), "{same}");
        }
        assert_eq!(weight("-0.0"), weight("0e5"));
    }

    #[test]
    fn other_text_is_no_number() {
        for text in ["", "-", ".", "e5", "1e", "1,5", "1 000", "0x10", "nan", "inf", "12abc"] {
            assert_eq!(Weight::of(text.as_bytes()), None, "{text}");
        }
    }
}
