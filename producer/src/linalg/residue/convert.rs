//! From limbs to residues, and from the residues of a product to its words.
//!
//! Both ways are products of doubles too, with a table of the basis on the left.

use std::ops::Range;

use super::basis::Basis;
use super::{DIGIT_BITS, ROUNDER, Singles, nearest};
use crate::linalg::doubles::Doubles;
use crate::linalg::kernel::{Backend, Kernel};
use crate::linalg::words::{LANES, Lanes, Rows, lanes};

const BASE: f64 = (1u64 << DIGIT_BITS) as f64;
/// A double holds the sum of a residue and this many products of a digit and a residue.
const DIGITS_PER_SUM: usize = 30;
/// The same for digits of either sign.
const PRIMES_PER_SUM: usize = 60;

/// Some rows of a panel, modulo each prime.
pub(in crate::linalg) struct ResiduePanel {
    pub(super) rows: Range<usize>,
    /// All rows for one prime, and then those for the next.
    residues: Vec<Singles>,
}

/// From one prime's rows to the next one's. It is odd, so that they do not share a set of the cache.
fn stride(rows: usize) -> usize {
    rows | 1
}

/// An integer below 2^51 in size.
#[inline(always)]
fn to_integer(x: f64) -> i64 {
    (x + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64
}

/// The digits of the first row, the least first, with the offset of one half removed.
#[inline(always)]
fn split(row: Rows<'_>, digits: &mut [Doubles]) {
    for (limb, [low, high]) in digits.as_chunks_mut().0.iter_mut().rev().enumerate() {
        let offset = if limb == 0 { BASE / 2.0 } else { 0.0 };
        let values = row.limb(limb, 1)[0];
        for lane in lanes() {
            let value = values.0[lane];
            low.0[lane] = f64::from((value & ((1 << DIGIT_BITS) - 1)) as i32);
            high.0[lane] = f64::from((value >> DIGIT_BITS) as i32) - offset;
        }
    }
}

impl ResiduePanel {
    pub fn new(basis: &Basis, panel: Rows<'_>, rows: Range<usize>) -> Self {
        let (kernel, count) = (Kernel::current(), rows.len());
        let mut residues = vec![Singles::default(); basis.primes.len() * stride(count)];
        let mut digits = vec![Doubles::default(); 2 * panel.limbs.min(basis.limbs)];
        kernel.vectorised(
            #[inline(always)]
            || {
                for (k, row) in rows.clone().enumerate() {
                    split(panel.starting_at(row), &mut digits);
                    for (group, primes) in basis.primes.chunks(LANES).enumerate() {
                        let sums = &mut [Doubles::default(); LANES][..primes.len()];
                        let powers = basis.powers[group].chunks(DIGITS_PER_SUM);
                        for (powers, digits) in powers.zip(digits.chunks(DIGITS_PER_SUM)) {
                            kernel.add_products::<true>(powers, digits, sums);
                            for (sum, prime) in sums.iter_mut().zip(primes) {
                                sum.update(|x| prime.reduce(x));
                            }
                        }
                        for (prime, sum) in (LANES * group..).zip(sums) {
                            residues[prime * stride(count) + k] = Singles::of(sum);
                        }
                    }
                }
            },
        );
        Self { rows, residues }
    }

    /// The rows modulo the prime with this index.
    #[inline(always)]
    pub(super) fn widen(&self, prime: usize, target: &mut Vec<Doubles>) {
        let count = self.rows.len();
        target.resize(count, Doubles::default());
        for (target, row) in target.iter_mut().zip(&self.residues[prime * stride(count)..]) {
            *target = row.widened();
        }
    }
}

/// The Chinese remainder theorem, for one row of a product after another.
pub(super) struct Lift<'a> {
    basis: &'a Basis,
    weights: Vec<Doubles>,
    digits: Vec<Doubles>,
}

impl<'a> Lift<'a> {
    pub fn new(basis: &'a Basis) -> Self {
        let weights = vec![Doubles::default(); basis.primes.len() + 1];
        Self { basis, weights, digits: vec![Doubles::default(); Basis::digits_of(basis.limbs)] }
    }

    /// Sets the words, without carrying them, from the residues times their cofactors. The error is
    /// below a unit for every sixteen primes, and two more.
    #[inline(always)]
    pub fn apply(&mut self, kernel: Kernel, residues: &[Singles], words: &mut [Lanes]) {
        // The value is the sum of the residues times the other primes, less a multiple of all.
        let mut multiple = Doubles::default();
        for ((weight, residue), prime) in
            self.weights.iter_mut().zip(residues).zip(&self.basis.primes)
        {
            *weight = residue.widened();
            multiple.add_multiple(prime.reciprocal, weight);
        }
        multiple.update(nearest);
        self.weights[residues.len()] = multiple;

        words.fill(Lanes::default());
        for (batch, weights) in self.weights.chunks(PRIMES_PER_SUM).enumerate() {
            self.digits.fill(Doubles::default());
            for (table, digits) in self.basis.lift.iter().zip(self.digits.chunks_mut(LANES)) {
                kernel.add_products::<true>(&table[batch * PRIMES_PER_SUM..], weights, digits);
            }
            add_digits(&self.digits, words);
        }
    }
}

/// Adds digits that hold carries, the least first. The first is below the last word.
#[inline(always)]
fn add_digits(digits: &[Doubles], words: &mut [Lanes]) {
    let mut carry = digits[0];
    carry.update(|x| nearest(x / BASE));
    for (index, digit) in digits[1..].iter().enumerate() {
        let word = &mut words[words.len() - 1 - index / 2];
        let shift = DIGIT_BITS * (index as u32 % 2);
        // The top digit keeps its carry. Its terms may wrap around, but their sum is small.
        let per_carry = if index + 2 == digits.len() { 0.0 } else { 1.0 / BASE };
        for lane in lanes() {
            let next = nearest(digit.0[lane] * per_carry);
            let value = to_integer(digit.0[lane] - next * BASE + carry.0[lane]);
            word.0[lane] = word.0[lane].wrapping_add(value << shift);
            carry.0[lane] = next;
        }
    }
}
