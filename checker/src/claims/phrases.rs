//! Numbers in a statement, as a person wants them (spec/format.md, "Decimals").

use crate::exact::{Number, Round};
use crate::verdict::in_words;

/// `1/2`, or `sqrt(2) (about 1.4142135624)`.
pub(super) fn with_decimal(x: &Number) -> String {
    let about = x.approximation().map(|decimal| format!(" (about {decimal})"));
    x.stated() + &about.unwrap_or_default()
}

pub(super) fn listed<'a>(numbers: impl IntoIterator<Item = &'a Number>) -> String {
    in_words(numbers.into_iter().map(with_decimal))
}

/// What follows the name of a value. The decimal comes first, since the exact text may be long.
pub(super) fn is_exactly(x: &Number) -> String {
    let about = x.approximation().map(|decimal| format!(", about {decimal},"));
    format!("{} is exactly {}", about.unwrap_or_default(), x.stated())
}

/// A bound: exact if that is short, and otherwise a decimal that keeps ten significant digits.
pub(super) fn brief(x: &Number, direction: Round) -> String {
    let decimal = || x.to_places(x.places_to_a_digit() + 10, direction);
    if x.to_string().len() <= 20 { with_decimal(x) } else { decimal() }
}

/// A cosine with its angle. That is a floating-point number, and it decides nothing.
pub(super) fn as_cosine(cos: &Number) -> String {
    let near: f64 = cos.decimal(Round::Down).parse().expect("a decimal is a float");
    let degrees = format!("{:.4}", near.acos().to_degrees());
    let degrees = degrees.trim_end_matches('0').trim_end_matches('.');
    let about = cos.approximation().map(|decimal| format!("about {decimal}, "));
    format!("{} ({}an angle of about {degrees} degrees)", cos.stated(), about.unwrap_or_default())
}
