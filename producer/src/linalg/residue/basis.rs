//! The primes of one kind of product, and the tables that lead to their residues and back.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use rug::Integer;

use super::{DIGIT_BITS, MOST_ROWS, nearest};
use crate::linalg::LIMB_BITS;
use crate::linalg::doubles::Doubles;
use crate::linalg::words::LANES;

/// Residues of either sign are then at most 2^22, so a double holds a sum of 512 products.
const PRIME_BITS: u32 = 23;

#[derive(Clone, Copy)]
pub(super) struct Prime {
    value: f64,
    pub reciprocal: f64,
    /// The inverse of the product of the other primes.
    pub cofactor: f64,
}

impl Prime {
    /// A residue of at most half the prime, plus 2, for an integer below 2^53 in size.
    #[inline(always)]
    pub fn reduce(&self, x: f64) -> f64 {
        x - nearest(x * self.reciprocal) * self.value
    }
}

pub(in crate::linalg) struct Basis {
    /// The limbs of the product. No more are read of an operand.
    pub(super) limbs: usize,
    pub(super) primes: Vec<Prime>,
    /// `[primes / LANES][k]`: the k-th power of the digits' base.
    pub(super) powers: Vec<Vec<Doubles>>,
    /// `[digits / LANES][prime]`: the digits of the product of the other primes, the least first.
    /// A last row has those of minus the product of all.
    pub(super) lift: Vec<Vec<Doubles>>,
}

/// The table as panels: row k of panel `j / LANES` holds `table[k][j]`.
fn panels(table: &[Vec<f64>]) -> Vec<Vec<Doubles>> {
    let mut panels = vec![vec![Doubles::default(); table.len()]; table[0].len().div_ceil(LANES)];
    for (k, row) in table.iter().enumerate() {
        for (j, value) in row.iter().enumerate() {
            panels[j / LANES][k].0[j % LANES] = *value;
        }
    }
    panels
}

/// The residue of least size.
fn centred(value: Integer, modulus: &Integer) -> f64 {
    value.div_rem_round(modulus.clone()).1.to_f64()
}

/// The digits of either sign of `value / 2^shift`, rounded down.
fn digits(value: Integer, shift: i64, count: usize) -> Vec<f64> {
    let (mut rest, mut digits) = (value >> shift as isize, Vec::new());
    for _ in 0..count {
        let digit = rest.clone().keep_signed_bits(DIGIT_BITS);
        digits.push(digit.to_f64());
        rest = (rest - digit) >> DIGIT_BITS;
    }
    digits
}

impl Basis {
    /// For operands of `left` and `right` limbs, and a product of `limbs`.
    pub fn for_product(left: usize, right: usize, limbs: usize) -> Arc<Self> {
        static KNOWN: Mutex<BTreeMap<(usize, usize), Arc<Basis>>> = Mutex::new(BTreeMap::new());
        let both = left.min(limbs) + right.min(limbs);
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry((both, limbs)).or_insert_with(|| Arc::new(Self::new(both, limbs))).clone()
    }

    /// `both` is the number of limbs of the two operands together.
    fn new(both: usize, limbs: usize) -> Self {
        // Each operand is at most 1/2, so the modulus is at least four times any sum.
        let bits = LIMB_BITS as u32 * both as u32 + MOST_ROWS.ilog2();
        let (mut moduli, mut product) = (Vec::<Integer>::new(), Integer::from(1));
        while product.significant_bits() <= bits {
            let above = moduli.last().cloned().unwrap_or(Integer::from(1) << PRIME_BITS);
            moduli.push(above.prev_prime());
            product *= &moduli[moduli.len() - 1];
        }

        let power = |k: u32| {
            let power = Integer::from(1) << (DIGIT_BITS * k);
            moduli.iter().map(|modulus| centred(power.clone(), modulus)).collect()
        };
        let powers: Vec<_> = (0..2 * limbs as u32).map(power).collect();

        let shift = LIMB_BITS * (both as i64 - limbs as i64) - i64::from(DIGIT_BITS);
        let (mut primes, mut lift) = (Vec::new(), Vec::new());
        for modulus in &moduli {
            let others = product.clone() / modulus;
            let inverse = others.clone().invert(modulus).expect("the primes differ");
            let (value, cofactor) = (modulus.to_f64(), centred(inverse, modulus));
            primes.push(Prime { value, reciprocal: 1.0 / value, cofactor });
            lift.push(digits(others, shift, Self::digits_of(limbs)));
        }
        lift.push(digits(-product, shift, Self::digits_of(limbs)));
        Self { limbs, primes, powers: panels(&powers), lift: panels(&lift) }
    }

    /// The digits of a product: two for each word, and one below the last.
    pub(super) fn digits_of(limbs: usize) -> usize {
        2 * (limbs + 1) + 1
    }
}
