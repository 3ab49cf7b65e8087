//! Arithmetic modulo primes below 2^46, on single residues and on strips of them.

use rug::Integer;

use super::kernel::{Backend, Kernel};
use super::strip::{Montgomery, PRIME_BITS, Residue, Strip};

/// The digits of an integer whose products with residues fit in one reduction.
const DIGITS_PER_REDUCTION: usize = 32;

#[derive(Clone, Debug)]
pub(crate) struct Modulus {
    montgomery: Montgomery,
    kernel: Kernel,
}

impl Modulus {
    /// The greatest prime below 2^46.
    pub fn first(kernel: Kernel) -> Self {
        Self::below(1 << PRIME_BITS, kernel)
    }

    /// The next smaller prime.
    pub fn next(&self) -> Self {
        Self::below(self.prime(), self.kernel)
    }

    fn below(limit: u64, kernel: Kernel) -> Self {
        let prime = Integer::from(limit).prev_prime().to_u64_wrapping();
        Self { montgomery: Montgomery::new(prime), kernel }
    }

    #[inline(always)]
    pub fn prime(&self) -> u64 {
        self.montgomery.prime
    }

    /// R modulo the prime.
    #[inline(always)]
    pub fn one(&self) -> u64 {
        self.montgomery.one.get()
    }

    /// A residue of `value / R`, at most `value / R + prime`.
    #[inline(always)]
    pub fn reduce(&self, value: u128) -> u64 {
        self.montgomery.reduce(value)
    }

    /// Takes a residue below twice the prime to the least one.
    #[inline(always)]
    pub fn least(&self, residue: u64) -> u64 {
        residue.min(residue.wrapping_sub(self.prime()))
    }

    /// The least residue of `a b`, without a Montgomery factor.
    pub fn times(&self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.prime())) as u64
    }

    pub fn power(&self, base: u64, exponent: u64) -> u64 {
        let mut result = 1;
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            result = self.times(result, result);
            if exponent >> bit & 1 == 1 {
                result = self.times(result, base);
            }
        }
        result
    }

    pub fn invert(&self, residue: u64) -> u64 {
        self.power(residue, self.prime() - 2)
    }

    /// The least residues of `factor * value`.
    pub fn residues(&self, values: &[Integer], factor: u64) -> Vec<Residue> {
        let length = values.iter().map(|value| value.as_limbs().len()).max().unwrap_or(0);
        // Each weight carries R twice, for the two reductions of each digit.
        let first = self.times(factor, self.times(self.one(), self.one()));
        let base = self.times(1 << 32, 1 << 32);
        let weights = std::iter::successors(Some(first), |weight| Some(self.times(*weight, base)));
        let weights: Vec<_> = weights.take(length).collect();
        values.iter().map(|value| self.weighted_digits(value, &weights)).collect()
    }

    /// The least residue of the sum of an integer's digits times the weights, over R².
    #[inline(always)]
    fn weighted_digits(&self, value: &Integer, weights: &[u64]) -> Residue {
        let (mut reduced, mut sum) = (0, 0);
        for (index, (digit, weight)) in value.as_limbs().iter().zip(weights).enumerate() {
            sum += u128::from(*digit) * u128::from(*weight);
            if (index + 1) % DIGITS_PER_REDUCTION == 0 {
                (reduced, sum) = (reduced + u128::from(self.reduce(sum)), 0);
            }
        }
        let residue = self.least(self.reduce(reduced + u128::from(self.reduce(sum))));
        Residue::new(if value.is_negative() { self.least(self.prime() - residue) } else { residue })
    }

    /// Sets `out` to the sum of the Montgomery products of factors and strips.
    #[inline(always)]
    pub fn combine<'a>(
        &self,
        out: &mut Strip,
        terms: impl Iterator<Item = (Residue, &'a Strip)> + Clone,
    ) {
        self.kernel.combine(&self.montgomery, terms, out);
    }

    /// Sets `out` to the sum of at most 16 lane-wise Montgomery products.
    #[inline(always)]
    pub fn dot<'a>(
        &self,
        out: &mut Strip,
        terms: impl Iterator<Item = (&'a Strip, &'a Strip)> + Clone,
    ) {
        self.kernel.dot(&self.montgomery, terms, out);
    }
}
