//! Exact decimal numbers. Costs are counted in units of their last decimal place, so sums never round.

use std::fmt;
use std::str::FromStr;

/// `units` / 10^`places`.
#[derive(Clone, Copy, Debug)]
pub struct Decimal {
    pub units: u128,
    pub places: u32,
}

impl Decimal {
    pub const ONE: Self = Self { units: 1, places: 0 };

    /// The number in units of another decimal place, rounded down, and at most `u64::MAX`.
    pub fn in_units_of(self, places: u32) -> u64 {
        let scale = 10u128.saturating_pow(places.abs_diff(self.places));
        let units = if places >= self.places {
            self.units.saturating_mul(scale)
        } else {
            self.units / scale
        };
        units.try_into().unwrap_or(u64::MAX)
    }

    pub fn to_f64(self) -> f64 {
        self.units as f64 / 10f64.powi(self.places as i32)
    }
}

impl FromStr for Decimal {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let mut digits = whole.bytes().chain(fraction.bytes()).peekable();
        if digits.peek().is_none() || !digits.all(|digit| digit.is_ascii_digit()) {
            return Err("not a number such as 2 or 0.5");
        }
        let fraction = fraction.trim_end_matches('0');
        let units = format!("0{whole}{fraction}").parse().map_err(|_| "too many digits")?;
        Ok(Self { units, places: fraction.len() as u32 })
    }
}

/// With no trailing zeros, and no point after a whole number.
impl fmt::Display for Decimal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (mut buffer, places) = (itoa::Buffer::new(), self.places as usize);
        let digits = buffer.format(self.units);
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places));
        out.write_str(if whole.is_empty() { "0" } else { whole })?;
        match fraction.trim_end_matches('0') {
            "" => Ok(()),
            significant => write!(out, ".{}{significant}", "0".repeat(places - fraction.len())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_print_in_their_shortest_form() {
        let print = |(units, places)| Decimal { units, places }.to_string();
        assert_eq!(
            [(0, 2), (5, 3), (1050, 2), (300, 2), (70, 0)].map(print),
            ["0", "0.005", "10.5", "3", "70"]
        );
    }

    #[test]
    fn rescaling_rounds_down_and_saturates() {
        let tenths = |text: &str| text.parse::<Decimal>().unwrap().in_units_of(1);
        assert_eq!(
            ["2", ".59", "3.", "0.100", "99999999999999999999"].map(tenths),
            [20, 5, 30, 1, u64::MAX]
        );
    }

    #[test]
    fn only_plain_numbers_are_read() {
        for text in ["", ".", "-1", "+1", "1e3", "1.2.3", "nan"] {
            assert!(text.parse::<Decimal>().is_err(), "{text}");
        }
    }
}
