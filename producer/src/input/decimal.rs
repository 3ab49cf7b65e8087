//! Decimals and fractions, read exactly.

use rug::{Integer, Rational};

use super::quoted;

const DIGITS: usize = 300_000;
const EXPONENT: i32 = 1000;

/// A number as it was written.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Decimal {
    pub value: Rational,
    /// The last digit stands for `10^-places`. `None` for an integer or a fraction.
    pub places: Option<i32>,
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the text is negative, and the rest of it.
fn signed(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

impl Decimal {
    /// Reads `-12`, `.5`, `1e-3`, `1.0D+00`, `1.5*^-3` or `1/3`. The error is a whole cause.
    pub fn parse(text: &str) -> Result<Self, String> {
        let Some((numerator, denominator)) = text.split_once('/') else {
            return Self::plain(text, text);
        };
        let (numerator, denominator) =
            (Self::plain(numerator, text)?, Self::plain(denominator, text)?);
        if denominator.value == 0 {
            return Err(format!("{} divides by zero", quoted(text)));
        }
        Ok(Self { value: numerator.value / denominator.value, places: None })
    }

    fn plain(part: &str, text: &str) -> Result<Self, String> {
        let (negative, rest) = signed(part);
        let split = rest.split_once(['e', 'E', 'd', 'D']).or_else(|| rest.split_once("*^"));
        let (mantissa, exponent) = split.unwrap_or((rest, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let (digits, (shrinks, exponent)) = ([whole, fraction].concat(), signed(exponent));
        if !is_digits(&digits) || !is_digits(exponent) {
            return Err(format!("{} is not a number", quoted(text)));
        }
        if digits.len() > DIGITS {
            return Err(format!("{} has more than {DIGITS} digits", quoted(text)));
        }
        let Some(exponent) = exponent.parse::<i32>().ok().filter(|&size| size <= EXPONENT) else {
            return Err(format!(
                "the exponent of {} is past the limit of {EXPONENT}",
                quoted(text)
            ));
        };
        let places = fraction.len() as i32 + if shrinks { exponent } else { -exponent };
        let digits: Integer = digits.parse().expect("they are all digits");
        let scale = Integer::from(Integer::u_pow_u(10, places.unsigned_abs()));
        let size: Rational =
            if places < 0 { (digits * scale).into() } else { (digits, scale).into() };
        let places = (!is_digits(rest)).then_some(places);
        Ok(Self { value: if negative { -size } else { size }, places })
    }
}
