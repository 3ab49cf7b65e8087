//! The inner loops on doubles, for AVX2 with FMA and for NEON.
//!
//! A fused multiply-add rounds only once, so a second one recovers what the first rounded away.
//! The loops run over arrays of fixed length, which the compiler turns into either processor's
//! vectors. Everything in them is inlined, so that it gets the features of the function
//! that is called from here. Those functions are unsafe only in that they need the instructions.

mod limb_sums;
mod limbs;
mod residues;
mod sums;

use std::ops::Range;

use super::portable::Portable;
use super::{Backend, tile};
use crate::linalg::doubles::Doubles;
use crate::linalg::strip::{Montgomery, Residue, Strip};
use crate::linalg::words::{Lanes, Rows};

pub(super) const NAME: &str = if cfg!(target_arch = "aarch64") { "neon" } else { "avx2" };

/// The lanes of the left operand whose sums of doubles fit in the registers together.
const GROUP: usize = 2;

/// Exists only on a processor that has the instructions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Fma(());

impl Fma {
    pub fn detect() -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        let present = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
        #[cfg(not(target_arch = "x86_64"))]
        let present = cfg!(all(target_arch = "aarch64", target_feature = "neon"));
        present.then_some(Self(()))
    }
}

impl Backend for Fma {
    #[inline(always)]
    fn vectorised<T>(self, loops: impl FnOnce() -> T) -> T {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { vectorised(loops) }
    }

    fn add_products<const EXACT: bool>(self, a: &[Doubles], b: &[Doubles], sums: &mut [Doubles]) {
        self.vectorised(
            #[inline(always)]
            || tile::add_products::<GROUP, EXACT>(a, b, sums),
        );
    }

    fn multiply_limbs(
        self,
        a: Rows<'_>,
        lanes: Range<usize>,
        b: Rows<'_>,
        count: usize,
        words: &mut [Lanes],
    ) {
        if count * (words.len() / lanes.len() - 1) > super::TERMS_PER_CARRY {
            // Even one row has more limbs than the sums can take.
            return Portable.multiply_limbs(a, lanes, b, count, words);
        }
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { limbs::multiply(a, lanes, b, count, words) }
    }

    #[inline(always)]
    fn combine<'a>(
        self,
        modulus: &Montgomery,
        terms: impl Iterator<Item = (Residue, &'a Strip)> + Clone,
        out: &mut Strip,
    ) {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { residues::combine(modulus, terms, out) }
    }

    #[inline(always)]
    fn dot<'a>(
        self,
        modulus: &Montgomery,
        terms: impl Iterator<Item = (&'a Strip, &'a Strip)> + Clone,
        out: &mut Strip,
    ) {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { residues::dot(modulus, terms, out) }
    }
}

#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,fma"))]
unsafe fn vectorised<T>(loops: impl FnOnce() -> T) -> T {
    loops()
}
