//! From the Schur complement's residues to its Cholesky factor, at the precision that it needs.

use std::sync::Arc;

use rayon::prelude::*;
use rug::integer::Order;
use rug::{Float, Integer};
use smallvec::SmallVec;

use super::packed::PackedPlane;
use super::primes::Prime;
use crate::linalg::{Cholesky, LIMB_BITS, LinearSystem, Matrix, exponent_of, limbs_for};

/// The bits by which a factorisation may fall short of its margin before it is repeated.
const FORGIVEN_BITS: i64 = 12;
/// The bits of a right-hand side beyond those of the factor.
const RESIDUAL_MARGIN: u32 = 128;

/// Each entry is `scale` times the fraction in [-1/2, 1/2) that equals `Σ residue / prime` mod 1.
pub(super) struct Residues {
    rows: usize,
    planes: Vec<PackedPlane>,
    /// `[digit][prime]` of the fractions `1 / prime`, least significant digit first.
    reciprocals: Vec<Vec<u64>>,
    scale: Float,
}

pub(super) struct LimbSystem {
    system: LinearSystem,
    /// Diagonal entry i is about `scale * 2^(2 shifts[i])`.
    shifts: Vec<i64>,
    scale: Float,
    /// The precision of a right-hand side.
    pub bits: u32,
}

impl Residues {
    pub(super) fn new(
        rows: usize,
        primes: &[Arc<Prime>],
        planes: Vec<PackedPlane>,
        product: &Integer,
        unit: i64,
    ) -> Self {
        let length = product.significant_bits().div_ceil(64) + 1;
        let mut reciprocals = vec![Vec::new(); length as usize];
        for prime in primes {
            let digits =
                ((Integer::from(1) << (64 * length)) / prime.modulus.prime()).to_digits(Order::Lsf);
            reciprocals.iter_mut().zip(digits).for_each(|(row, digit)| row.push(digit));
        }
        let scale =
            Float::with_val(64 * length, product) << (unit - 64 * i64::from(length)) as isize;
        Self { rows, planes, reciprocals, scale }
    }

    /// The sign and digits of entry (i, j), for i ≤ j, in multiples of `scale`.
    fn entry(&self, i: usize, j: usize) -> (bool, SmallVec<[u64; 64]>) {
        let length = self.reciprocals.len();
        let mut buffer = SmallVec::<[u64; 64]>::with_capacity(length + self.planes.len());
        buffer.resize(length, 0);
        buffer.extend(self.planes.iter().map(|plane| plane.entry(i, j)));
        let (digits, residues) = buffer.split_at_mut(length);
        let mut carry = 0;
        for (digit, reciprocals) in digits.iter_mut().zip(&self.reciprocals) {
            carry += residues
                .iter()
                .zip(reciprocals)
                .map(|(r, x)| u128::from(*r) * u128::from(*x))
                .sum::<u128>();
            (*digit, carry) = (carry as u64, carry >> 64);
        }
        buffer.truncate(length);
        let negative = buffer[length - 1] >> 63 == 1;
        if negative {
            buffer.iter_mut().for_each(|digit| *digit = !*digit);
        }
        (negative, buffer)
    }

    pub(super) fn float(&self, i: usize, j: usize) -> Float {
        let (negative, digits) = self.entry(i, j);
        let value = self.scale.clone() * Integer::from_digits(&digits, Order::Lsf);
        if negative { -value } else { value }
    }

    /// The factored matrix, and the bits of its condition number once its diagonal is near 1.
    pub fn factor(&self, guess: i64, margin: i64) -> Option<(LimbSystem, i64)> {
        let diagonal =
            (0..self.rows).into_par_iter().map(|i| exponent_of(&(self.float(i, i) / &self.scale)));
        let shifts: Vec<_> = diagonal.map(|exponent| (exponent.max(0) + 1) >> 1).collect();
        let size = shifts.len();
        let probe: Vec<_> = super::probe(size).map(|x| Float::with_val(32, x)).collect();

        let most = limbs_for(64 * self.reciprocals.len() as i64 + margin);
        let mut limbs = limbs_for(guess + margin).min(most);
        loop {
            let matrix = Matrix::build((size, size), limbs, Cholesky::EXPONENT, |i, j, entry| {
                if i <= j {
                    let (negative, digits) = self.entry(i, j);
                    entry.set_digits(negative, &digits, -shifts[i] - shifts[j]);
                }
            });
            let system = Cholesky::new(matrix).map(LinearSystem::new);
            let growth = system.as_ref().and_then(|system| system.forward(&probe));
            let condition = growth.map(|x| 2 * x.iter().map(exponent_of).fold(0, i64::max));
            let bits = LIMB_BITS * limbs as i64;
            match system.zip(condition) {
                Some((system, condition)) if condition + margin - FORGIVEN_BITS <= bits => {
                    let (scale, bits) = (self.scale.clone(), bits as u32 + RESIDUAL_MARGIN);
                    return Some((LimbSystem { system, shifts, scale, bits }, condition));
                }
                _ if limbs >= most => return None,
                _ => limbs = most.min(limbs + 1 + limbs / 8),
            }
        }
    }
}

impl LimbSystem {
    pub fn solve(&self, rhs: &[Float]) -> Option<Vec<Float>> {
        let unscale = |values: &[Float]| -> Vec<_> {
            values.iter().zip(&self.shifts).map(|(x, shift)| x.clone() >> *shift as isize).collect()
        };
        let solution = unscale(&self.system.solve(&unscale(rhs))?);
        Some(solution.into_iter().map(|x| x / &self.scale).collect())
    }
}
