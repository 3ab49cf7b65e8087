//! The accuracies, in bits, at which a solve stops to be rounded.

use rug::Float;

use crate::run::Settings;

/// Exact rounding is tried between these, unless the settings give the digits.
pub(crate) const FIRST_EXACT_BITS: i64 = 64;
const LAST_EXACT_BITS: i64 = 1000;
/// Each try has this many bits more than the last, and an eighth more again. Smaller steps cost
/// failed roundings, and larger ones cost iterations.
const EXACT_STEP: i64 = 16;

/// The range of a first look at the optimum: enough to tell an integer, and cheap to round.
const LEAST_ROUGH_BITS: i64 = 20;
pub(crate) const MOST_ROUGH_BITS: i64 = 32;

/// An optimum below `2^-NEGLIGIBLE_BITS` counts as zero, and has only an absolute tolerance.
pub(super) const NEGLIGIBLE_BITS: i64 = 64;

fn first_exact_bits(settings: &Settings) -> i64 {
    settings.digits.map_or(FIRST_EXACT_BITS, |digits| i64::from(digits) * 10 / 3)
}

/// How far a solve may be expected to go, before anything is known of it.
pub(super) fn expected_bits(settings: &Settings) -> i64 {
    first_exact_bits(settings).max(tolerance_bits(settings))
}

pub(super) fn exact_targets(settings: &Settings) -> Vec<i64> {
    let first = first_exact_bits(settings);
    let last = LAST_EXACT_BITS.max(2 * first);
    let mut targets = Vec::new();
    let mut bits = first;
    while bits <= last {
        targets.push(bits);
        bits += EXACT_STEP + bits / 8;
    }
    targets
}

/// The accuracy that the tolerance asks for, with a bit to spare for the rounding.
pub(super) fn tolerance_bits(settings: &Settings) -> i64 {
    2 - i64::from(libm::frexp(settings.tolerance).1)
}

/// The accuracy of a first look. A survey that starts here serves the nearby point too.
pub(crate) fn rough_bits(settings: &Settings) -> i64 {
    tolerance_bits(settings).clamp(LEAST_ROUGH_BITS, MOST_ROUGH_BITS)
}

/// The size below which a value counts as zero.
pub(crate) fn negligible() -> Float {
    power_of_two(-NEGLIGIBLE_BITS)
}

pub(super) fn power_of_two(exponent: i64) -> Float {
    Float::with_val(2, 1) << exponent as isize
}
