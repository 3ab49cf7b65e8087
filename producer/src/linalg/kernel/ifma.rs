//! The inner loops with AVX-512's 52-bit multiply-add.

use std::arch::x86_64::{
    __m512i, _mm512_add_epi64 as add, _mm512_madd52hi_epu64 as add_high,
    _mm512_madd52lo_epu64 as add_low, _mm512_set1_epi64 as splat, _mm512_setzero_si512 as zero,
    _mm512_srli_epi64 as shift_right, _mm512_sub_epi64 as subtract,
};
use std::ops::Range;

use bytemuck::{must_cast, must_cast_mut, must_cast_ref};

use super::{Backend, tile};
use crate::linalg::doubles::Doubles;
use crate::linalg::strip::{BATCH, Montgomery, Residue, Strip};
use crate::linalg::words::{LANES, Lanes, Rows, limbs_on_diagonal};

/// The lanes of the left operand whose sums fit in the registers together.
const GROUP: usize = 4;

/// Exists only on a processor that has the instructions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Ifma(());

impl Ifma {
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma");
        present.then_some(Self(()))
    }
}

impl Backend for Ifma {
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
        let length = words.len() / lanes.len();
        let (groups, rest) = words.split_at_mut(lanes.len() / GROUP * GROUP * length);
        let mut lane = lanes.start;
        for words in groups.chunks_exact_mut(GROUP * length) {
            // SAFETY: `self` proves that the processor has the instructions.
            unsafe { multiply_limbs::<GROUP>(a, lane, b, count, words) };
            lane += GROUP;
        }
        for words in rest.chunks_exact_mut(length) {
            // SAFETY: `self` proves that the processor has the instructions.
            unsafe { multiply_limbs::<1>(a, lane, b, count, words) };
            lane += 1;
        }
    }

    #[inline(always)]
    fn combine<'a>(
        self,
        modulus: &Montgomery,
        terms: impl Iterator<Item = (Residue, &'a Strip)>,
        out: &mut Strip,
    ) {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { combine(modulus, terms, out) }
    }

    #[inline(always)]
    fn dot<'a>(
        self,
        modulus: &Montgomery,
        terms: impl Iterator<Item = (&'a Strip, &'a Strip)>,
        out: &mut Strip,
    ) {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { dot(modulus, terms, out) }
    }
}

#[target_feature(enable = "avx512f")]
fn vectorised<T>(loops: impl FnOnce() -> T) -> T {
    loops()
}

/// For `ROWS` lanes of `a` at once, whose words follow one another.
#[target_feature(enable = "avx512f,avx512ifma")]
fn multiply_limbs<const ROWS: usize>(
    a: Rows<'_>,
    lane: usize,
    b: Rows<'_>,
    count: usize,
    words: &mut [Lanes],
) {
    let length = words.len() / ROWS;
    assert!(lane < LANES && lane + ROWS <= LANES);
    let mut low = [[zero(); 2]; ROWS];
    for diagonal in (0..length - 1).rev() {
        let mut high = [[zero(); 2]; ROWS];
        let last = diagonal + 2 == length;
        for i in limbs_on_diagonal(a, b, diagonal) {
            for (x, y) in a.limb(i, count).iter().zip(b.limb(diagonal - i, count)) {
                let y: &[__m512i; 2] = must_cast_ref(y);
                for row in 0..ROWS {
                    let x = splat(x.0[lane + row]);
                    for half in 0..2 {
                        high[row][half] = add_high(high[row][half], x, y[half]);
                        if !last {
                            low[row][half] = add_low(low[row][half], x, y[half]);
                        }
                    }
                }
            }
        }
        if !last {
            add_to_words(&low, words, diagonal + 2);
        }
        // The next diagonal's low halves have the weight of this one's high halves.
        low = high;
    }
    add_to_words(&low, words, 1);
}

#[inline]
#[target_feature(enable = "avx512f,avx512ifma")]
fn add_to_words<const ROWS: usize>(sums: &[[__m512i; 2]; ROWS], words: &mut [Lanes], word: usize) {
    let length = words.len() / ROWS;
    for (row, sum) in sums.iter().enumerate() {
        let target: &mut [__m512i; 2] = must_cast_mut(&mut words[row * length + word]);
        *target = [add(target[0], sum[0]), add(target[1], sum[1])];
    }
}

/// The low and high halves of a strip of sums of products. The multiplier reads only the low 52
/// bits of a residue.
struct Sums([__m512i; 4], [__m512i; 4]);

impl Sums {
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn new() -> Self {
        Self([zero(); 4], [zero(); 4])
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn add(&mut self, x: &[__m512i; 4], y: &[__m512i; 4]) {
        for k in 0..4 {
            self.0[k] = add_low(self.0[k], x[k], y[k]);
            self.1[k] = add_high(self.1[k], x[k], y[k]);
        }
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn reduce(mut self, modulus: &Montgomery) -> [__m512i; 4] {
        let (prime, inverse) = (splat(modulus.prime as i64), splat(modulus.inverse));
        let stored_prime = splat(must_cast(Residue::new(modulus.prime)));
        for (low, high) in self.0.iter().zip(&mut self.1) {
            let multiple = add_high(zero(), add_low(zero(), *low, inverse), prime);
            *high = subtract(add(add(*high, stored_prime), shift_right::<52>(*low)), multiple);
        }
        self.1
    }
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn combine<'a>(
    modulus: &Montgomery,
    terms: impl Iterator<Item = (Residue, &'a Strip)>,
    out: &mut Strip,
) {
    let (mut sums, mut pending) = (Sums::new(), 0);
    for (factor, strip) in terms {
        if pending == BATCH {
            let so_far = std::mem::replace(&mut sums, Sums::new()).reduce(modulus);
            sums.add(&[splat(must_cast(modulus.one)); 4], &so_far);
            pending = 0;
        }
        sums.add(&[splat(must_cast(factor)); 4], must_cast_ref(strip));
        pending += 1;
    }
    *out = must_cast(sums.reduce(modulus));
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn dot<'a>(
    modulus: &Montgomery,
    terms: impl Iterator<Item = (&'a Strip, &'a Strip)>,
    out: &mut Strip,
) {
    let mut sums = Sums::new();
    for (left, right) in terms {
        sums.add(must_cast_ref(left), must_cast_ref(right));
    }
    *out = must_cast(sums.reduce(modulus));
}
