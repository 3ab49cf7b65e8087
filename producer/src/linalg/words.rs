//! Sixteen fixed-point numbers side by side, a limb at a time.
//!
//! In *words*, word w has weight `2^(-52 w)`; word 0 is signed and the others may hold carries.
//! In a *panel*, limb l has weight `2^(-52 (l + 1))` and the number is stored plus 1/2, because
//! the multipliers take no signs.
//!
//! The loops here are inlined, and get the vectors of a `vectorised` caller.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::{LIMB_BITS, LIMB_MASK};

pub(crate) const LANES: usize = 16;
/// One half, in the top limb.
pub(super) const HALF: i64 = 1 << (LIMB_BITS - 1);

#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
pub(super) struct Lanes(pub [i64; LANES]);

/// The lanes, for a loop that is to become vector instructions. The barrier keeps the compiler from
/// vectorising the enclosing loop instead, which gathers each lane from many rows and is far slower.
#[inline(always)]
pub(super) fn lanes() -> Range<usize> {
    std::hint::black_box(());
    0..LANES
}

impl Lanes {
    #[inline(always)]
    pub fn update(&mut self, other: &Self, operation: impl Fn(i64, i64) -> i64) {
        for lane in lanes() {
            self.0[lane] = operation(self.0[lane], other.0[lane]);
        }
    }
}

/// The rows of a panel from some row on: limb l of row k is `data[l * stride + k]`.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub data: &'a [Lanes],
    pub stride: usize,
    pub limbs: usize,
}

impl<'a> Rows<'a> {
    pub fn starting_at(self, row: usize) -> Self {
        Self { data: &self.data[row..], ..self }
    }

    #[inline(always)]
    pub fn limb(self, limb: usize, count: usize) -> &'a [Lanes] {
        &self.data[limb * self.stride..][..count]
    }
}

/// The limbs i of `a` for which `b` has a limb `diagonal - i`.
#[inline(always)]
pub(super) fn limbs_on_diagonal(a: Rows<'_>, b: Rows<'_>, diagonal: usize) -> Range<usize> {
    (diagonal + 1).saturating_sub(b.limbs)..a.limbs.min(diagonal + 1)
}

#[inline(always)]
pub(super) fn carry(words: &mut [Lanes]) {
    for w in (1..words.len()).rev() {
        let word = words[w];
        words[w - 1].update(&word, |above, word| above + (word >> LIMB_BITS));
        words[w].update(&word, |_, word| word & LIMB_MASK);
    }
}

/// The sum of the rows in each lane.
#[inline(always)]
pub(super) fn sum(rows: &[Lanes]) -> Lanes {
    let mut sum = Lanes::default();
    for row in rows {
        sum.update(row, |sum, value| sum + value);
    }
    sum
}

/// Adds runs of `limbs + 1` words to as many of them as `sums` has, and carries.
#[inline(always)]
pub(super) fn add(sums: &mut [Lanes], terms: &[Lanes], limbs: usize) {
    for (sums, terms) in sums.chunks_exact_mut(limbs + 1).zip(terms.chunks_exact(limbs + 1)) {
        for (sum, term) in sums.iter_mut().zip(terms) {
            sum.update(term, |sum, term| sum + term);
        }
        carry(sums);
    }
}

/// Replaces the words by the panel's first row less the words.
#[inline(always)]
pub(super) fn subtract_from(row: Rows<'_>, words: &mut [Lanes]) {
    for (w, word) in words.iter_mut().enumerate() {
        let offset = if w == 1 { HALF } else { 0 };
        let limb =
            if (1..=row.limbs).contains(&w) { row.limb(w - 1, 1)[0] } else { Lanes::default() };
        word.update(&limb, |word, limb| limb - offset - word);
    }
    carry(words);
}

/// The least e such that all these carried numbers lie in `[-2^e, 2^e)`.
#[inline(always)]
pub(super) fn magnitude(words: &[Lanes]) -> i64 {
    for (w, word) in words.iter().enumerate() {
        let mask = if w == 0 { -1 } else { LIMB_MASK };
        let mut unsigned = *word;
        unsigned.update(&words[0], |word, top| word ^ ((top >> 63) & mask));
        let any = unsigned.0.iter().fold(0, |any, lane| any | lane);
        if any != 0 {
            return i64::from(any.ilog2()) + 1 - LIMB_BITS * w as i64;
        }
    }
    -LIMB_BITS * (words.len() as i64 - 1)
}

/// Stores carried words times `2^shift`, which must lie in [-1/2, 1/2), as a panel's first row.
#[inline(always)]
pub(super) fn store(words: &[Lanes], shift: i64, panel: &mut [Lanes], stride: usize, limbs: usize) {
    let (skip, bits) = (shift.div_euclid(LIMB_BITS), shift.rem_euclid(LIMB_BITS));
    let word = |w: i64| {
        let mut word = words.get(w.max(0) as usize).copied().unwrap_or_default();
        let sign_extension = (-w * LIMB_BITS).clamp(0, 63);
        word.update(&Lanes::default(), |word, _| (word >> sign_extension) & LIMB_MASK);
        word
    };
    let mut upper = word(skip + 1);
    for limb in 0..limbs {
        let (lower, offset) = (word(skip + limb as i64 + 2), if limb == 0 { HALF } else { 0 });
        upper.update(&lower, |upper, lower| {
            ((upper << bits | lower >> (LIMB_BITS - bits)) & LIMB_MASK) ^ offset
        });
        panel[limb * stride] = upper;
        upper = lower;
    }
}
