//! Sums of products that keep what a double would round away.

/// In each lane, a start plus a sum of products is `high + low`.
///
/// The start is so large that `high` keeps its exponent. Then every change of `high` is exact,
/// and only the additions to `low` can round.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Sums<const N: usize> {
    pub high: [f64; N],
    pub low: [f64; N],
}

impl<const N: usize> Sums<N> {
    #[inline(always)]
    pub const fn new(start: f64) -> Self {
        Self { high: [start; N], low: [0.0; N] }
    }

    #[inline(always)]
    pub fn add(&mut self, lane: usize, x: f64, y: f64) {
        let high = x.mul_add(y, self.high[lane]);
        self.low[lane] += x.mul_add(y, self.high[lane] - high);
        self.high[lane] = high;
    }
}

pub(super) const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + f64::MAX_EXP as i64 - 1) as u64) << (f64::MANTISSA_DIGITS - 1))
}

/// Adding this to a number below `2^(unit + 51)` in size rounds it to a multiple of `2^unit`.
pub(super) const fn rounder(unit: i64) -> f64 {
    1.5 * power_of_two(unit + f64::MANTISSA_DIGITS as i64 - 1)
}
