//! The Schur complement `M[r][s] = <A_r, X A_s Z⁻¹>`, exactly, modulo enough primes.
//!
//! Exact arithmetic lets the Gram blocks be evaluated at points and interpolated with no loss,
//! and lets all blocks be summed before the one lift to integers.

mod evaluation;
mod gram;
mod interpolation;
mod lift;
mod listed;
mod packed;
mod primes;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rayon::prelude::*;

use super::data::BlockData;
use crate::linalg::{Dyadic, Modulus, Residue, STRIP, Strip, triangle_index};
use crate::program::{Block, Program};
use gram::GramBlocks;
pub(super) use lift::Factorisation;
use lift::Residues;
use listed::ListedBlocks;
use packed::PackedPlane;
use primes::{Prime, Primes};

/// A matrix of residues as strips of columns: entry (i, j) is `plane[j / STRIP][i].0[j % STRIP]`.
type Plane = Vec<Vec<Strip>>;

/// One block modulo one prime. The factors of R that each method needs are its own affair.
struct Operands<'a> {
    modulus: &'a Modulus,
    data: &'a BlockData<'a>,
    x: &'a Dyadic,
    inverse: &'a Dyadic,
    /// Brings the block to the common unit, and prepares the lift.
    factor: u64,
}

impl Operands<'_> {
    /// The coefficients times R.
    fn coefficients(&self) -> Vec<Residue> {
        self.modulus.residues(&self.data.coefficients.values, self.modulus.one())
    }

    /// The lower triangle of `X` times R and the factor.
    fn x(&self) -> Vec<Residue> {
        self.modulus.residues(&self.x.values, self.modulus.times(self.factor, self.modulus.one()))
    }
}

/// The columns from `STRIP * strip` on of a symmetric matrix, given its lower triangle.
fn columns(triangle: &[Residue], size: usize, strip: usize) -> Vec<Strip> {
    let row = |i| {
        let mut row = Strip::default();
        for (value, j) in row.0.iter_mut().zip(STRIP * strip..size) {
            *value = triangle[triangle_index(i, j)];
        }
        row
    };
    (0..size).map(row).collect()
}

/// What can be prepared once for all iterations.
pub(super) struct Schur {
    rows: usize,
    gram: Option<GramBlocks>,
    listed: ListedBlocks,
    primes: Primes,
}

impl Schur {
    pub fn new(program: &Program, blocks: &[&Block]) -> Self {
        let rows = program.rhs.len();
        let gram = program.grid.as_ref().map(|grid| GramBlocks::new(grid, blocks));
        let primes = Primes::new(gram.as_ref().map_or(0, GramBlocks::nodes));
        Self { rows, gram, listed: ListedBlocks::new(rows, blocks), primes }
    }

    /// `operands` has `X` and `Z⁻¹` for each block.
    pub fn residues(&self, data: &[BlockData<'_>], operands: &[[Dyadic; 2]]) -> Residues {
        let blocks = || data.iter().zip(operands);
        let unit_of = |data: &BlockData<'_>, [x, w]: &[Dyadic; 2]| {
            x.exponent + w.exponent + 2 * data.coefficients.exponent
        };
        let unit = blocks().map(|(data, pair)| unit_of(data, pair)).min().unwrap_or(0);
        let top =
            blocks().map(|(data, [x, w])| x.magnitude() + w.magnitude() + 2 * data.norm).max();
        let bits = top.unwrap_or(0) - unit + i64::from(data.len().max(1).ilog2()) + 4;

        let (primes, product) = self.primes.exceeding(bits);
        let plane = |prime: &Arc<Prime>| {
            let modulus = &prime.modulus;
            let others = product.clone() / modulus.prime();
            let cofactor = modulus.invert(modulus.residues(&[others], 1)[0].get());
            let operands = blocks().map(|(data, pair)| {
                let factor =
                    modulus.times(cofactor, modulus.power(2, (unit_of(data, pair) - unit) as u64));
                Operands { modulus, data, x: &pair[0], inverse: &pair[1], factor }
            });
            let operands: Vec<_> = operands.collect();
            let mut plane = self.listed.upper_triangle(modulus, &operands);
            if let Some(gram) = &self.gram {
                gram.add_to(&mut plane, prime, &operands);
            }
            PackedPlane::new(plane)
        };
        let planes = primes.par_iter().with_max_len(1).map(plane).collect();
        Residues::new(self.rows, &primes, planes, &product, unit)
    }
}
