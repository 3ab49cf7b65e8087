//! Sixteen doubles side by side.

use super::words::{LANES, lanes};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(64))]
pub(crate) struct Doubles(pub [f64; LANES]);

impl Doubles {
    /// Adds `factor * other`, with the product rounded on its own.
    #[inline(always)]
    pub fn add_multiple(&mut self, factor: f64, other: &Self) {
        for lane in lanes() {
            self.0[lane] += factor * other.0[lane];
        }
    }

    /// Adds the products in each lane, which are rounded on their own.
    #[inline(always)]
    pub fn add_products(&mut self, a: &Self, b: &Self) {
        for lane in lanes() {
            self.0[lane] += a.0[lane] * b.0[lane];
        }
    }

    #[inline(always)]
    pub fn update(&mut self, operation: impl Fn(f64) -> f64) {
        for lane in lanes() {
            self.0[lane] = operation(self.0[lane]);
        }
    }

    /// The sum of the lanes, taken in pairs.
    #[inline(always)]
    pub fn total(mut self) -> f64 {
        for width in [8, 4, 2, 1] {
            for lane in 0..width {
                self.0[lane] += self.0[lane + width];
            }
        }
        self.0[0]
    }
}

#[inline(always)]
pub(super) fn dot(a: &[Doubles], b: &[Doubles]) -> f64 {
    let mut sums = Doubles::default();
    for (a, b) in a.iter().zip(b) {
        sums.add_products(a, b);
    }
    sums.total()
}

/// The greatest absolute value.
pub(super) fn largest(rows: &[Doubles]) -> f64 {
    let mut largest = Doubles::default();
    for row in rows {
        for (largest, x) in largest.0.iter_mut().zip(&row.0) {
            *largest = if x.abs() > *largest { x.abs() } else { *largest };
        }
    }
    largest.0.into_iter().fold(0.0, f64::max)
}
