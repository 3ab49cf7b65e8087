//! Exact sums of products of integers below 2^52 in size, sixteen side by side.
//!
//! As a double each integer is divided by 2^26, so the unit of a product is its high half's.

use bytemuck::Zeroable;

use super::sums::{Sums, power_of_two, rounder};
use crate::linalg::LIMB_BITS;
use crate::linalg::words::{LANES, Lanes};

/// Sixteen factors.
pub(super) trait Row {
    fn double(&self, lane: usize) -> f64;

    /// The factor modulo 2^32.
    fn wrapped(&self, lane: usize) -> i32;
}

pub(super) struct Difference<'a> {
    pub plus: &'a Lanes,
    pub minus: &'a Lanes,
}

impl Row for Difference<'_> {
    #[inline(always)]
    fn double(&self, lane: usize) -> f64 {
        let bias = power_of_two(LIMB_BITS / 2).to_bits();
        let (plus, minus) = (self.plus.0[lane] as u64, self.minus.0[lane] as u64);
        f64::from_bits(plus | bias) - f64::from_bits(minus | bias)
    }

    #[inline(always)]
    fn wrapped(&self, lane: usize) -> i32 {
        (self.plus.0[lane] - self.minus.0[lane]) as i32
    }
}

#[derive(Clone, Copy, Zeroable)]
#[repr(C, align(64))]
pub(super) struct Converted {
    doubles: [f64; LANES],
    wrapped: [i32; LANES],
}

impl Converted {
    #[inline(always)]
    pub fn set(&mut self, plus: &Lanes, minus: &Lanes) {
        let row = Difference { plus, minus };
        for lane in 0..LANES {
            self.doubles[lane] = row.double(lane);
            self.wrapped[lane] = row.wrapped(lane);
        }
    }
}

impl Row for Converted {
    #[inline(always)]
    fn double(&self, lane: usize) -> f64 {
        self.doubles[lane]
    }

    #[inline(always)]
    fn wrapped(&self, lane: usize) -> i32 {
        self.wrapped[lane]
    }
}

pub(super) trait Sum: Copy {
    const ZERO: Self;

    /// Adds the products of one lane of `x` with all lanes of `y`.
    fn add(&mut self, x: &impl Row, lane: usize, y: &impl Row);
}

/// Sums of at most 1500 whole products, known to within 2^31 and modulo 2^32.
///
/// As integers, each product leaves at most 2^63 in the low part. So that stays below 2^74, and
/// each step is wrong by 2^20 + 2^9 at most.
#[derive(Clone, Copy)]
pub(super) struct Whole {
    close: Sums<LANES>,
    wrapped: [i32; LANES],
}

impl Sum for Whole {
    const ZERO: Self = Self { close: Sums::new(rounder(Self::HIGH_UNIT)), wrapped: [0; LANES] };

    #[inline(always)]
    fn add(&mut self, x: &impl Row, lane: usize, y: &impl Row) {
        let (double, wrapped) = (x.double(lane), x.wrapped(lane));
        for k in 0..LANES {
            self.close.add(k, double, y.double(k));
        }
        for k in 0..LANES {
            self.wrapped[k] = self.wrapped[k].wrapping_add(wrapped.wrapping_mul(y.wrapped(k)));
        }
    }
}

impl Whole {
    /// The exponent of the high part's last place. It leaves room for 2048 products of either sign.
    const HIGH_UNIT: i64 = 12;

    /// Each sum as `2^52 high + low`.
    #[inline(always)]
    pub fn split(&self) -> (Lanes, Lanes) {
        let (mut high, mut low) = (Lanes::default(), Lanes::default());
        for lane in 0..LANES {
            let top = steps(rounder(Self::HIGH_UNIT), self.close.high[lane]);
            let middle = self.close.low[lane] + rounder(0);
            high.0[lane] = (top << Self::HIGH_UNIT) + steps(rounder(0), middle);
            let rest = self.close.low[lane] - (middle - rounder(0));
            let rest = steps(rounder(-LIMB_BITS), rest + rounder(-LIMB_BITS));
            low.0[lane] = rest + i64::from(self.wrapped[lane].wrapping_sub(rest as i32));
        }
        (high, low)
    }
}

/// Sums of the high halves of products that are not negative.
#[derive(Clone, Copy)]
pub(super) struct HighHalves {
    /// The sum of the bits of `START` plus each product, which is rounded to the nearest integer.
    nearest: [u64; LANES],
    /// Minus one for each that was rounded up.
    corrections: [f64; LANES],
    count: u64,
}

impl Sum for HighHalves {
    const ZERO: Self = Self { nearest: [0; LANES], corrections: [0.0; LANES], count: 0 };

    #[inline(always)]
    fn add(&mut self, x: &impl Row, lane: usize, y: &impl Row) {
        let x = x.double(lane);
        for k in 0..LANES {
            let nearest = x.mul_add(y.double(k), Self::START);
            self.nearest[k] = self.nearest[k].wrapping_add(nearest.to_bits());
            self.corrections[k] += x.mul_add(y.double(k), Self::START - nearest).floor();
        }
        self.count += 1;
    }
}

impl HighHalves {
    const START: f64 = power_of_two(LIMB_BITS);

    #[inline(always)]
    pub fn total(&self) -> Lanes {
        let starts = Self::START.to_bits().wrapping_mul(self.count);
        let mut total = Lanes::default();
        for lane in 0..LANES {
            let corrections = steps(rounder(0), self.corrections[lane] + rounder(0));
            total.0[lane] = self.nearest[lane].wrapping_sub(starts) as i64 + corrections;
        }
        total
    }
}

/// The units of the last place from one positive double to another of the same exponent.
#[inline(always)]
fn steps(from: f64, to: f64) -> i64 {
    to.to_bits() as i64 - from.to_bits() as i64
}
