//! Sums of products of strips, on the back end in use.

use super::modular::{Modulus, Strip};
use super::{Path, portable};

/// With one more, this many products of a factor and a residue sum to less than `prime * R`.
const BATCH: usize = 31;

impl Modulus {
    /// Sets `out` to the sum of the Montgomery products of factors and strips.
    #[inline(always)]
    pub fn combine<'a>(&self, out: &mut Strip, terms: impl Iterator<Item = (u64, &'a Strip)>) {
        match self.path {
            Path::Portable => *out = portable::combine(self, BATCH, terms),
            #[cfg(target_arch = "x86_64")]
            Path::Ifma(ifma) => ifma.combine(self, BATCH, terms, out),
        }
    }

    /// Sets `out` to the sum of at most 16 lane-wise Montgomery products.
    #[inline(always)]
    pub fn dot<'a>(&self, out: &mut Strip, terms: impl Iterator<Item = (&'a Strip, &'a Strip)>) {
        match self.path {
            Path::Portable => *out = portable::dot(self, terms),
            #[cfg(target_arch = "x86_64")]
            Path::Ifma(ifma) => ifma.dot(self, terms, out),
        }
    }
}
