//! What the solver hands on: matrices in the program's own scaling.

use rug::Float;

use super::Solver;
use super::newton::each_block;
use super::precision::Precision;
use super::state::Iterate;
use crate::linalg::{Dyadic, Symmetric, triangle};

/// The bits that the matrices are handed on with, beyond those that their condition uses up.
const OUTPUT_MARGIN: u32 = 128;

/// One side of a solve, `X` or `Z`, at the last iterate and at an earlier one. What shrinks
/// between the two vanishes at the optimum, and their difference shows the error of the rest.
pub(crate) struct Trajectory {
    pub latest: Vec<Symmetric>,
    pub earlier: Vec<Symmetric>,
    /// The binary logarithm of the factor by which μ fell between them.
    pub fall: i64,
}

impl Solver<'_> {
    /// The multipliers `y` of the rows from 1 on: `Z = A_0 - Σ y_r A_r`.
    pub fn multipliers(&self) -> Vec<Float> {
        let (y, bits) = (&self.state.current.y, self.state.current.y_bits());
        (1..self.program.rhs.len()).map(|row| y.float(row, bits)).collect()
    }

    /// The blocks in the program's order, from a function of the solver's index.
    pub(super) fn in_order<T: Clone + Default + Send>(
        &self,
        block: impl Fn(usize) -> T + Sync + Send,
    ) -> Vec<T> {
        let mut blocks = vec![T::default(); self.program.blocks.len()];
        for (index, block) in self.indices.iter().zip(each_block(self.blocks.len(), block)) {
            blocks[*index] = block;
        }
        blocks
    }

    fn matrices(&self, entries: impl Fn(usize) -> Vec<Float> + Sync + Send) -> Vec<Symmetric> {
        self.in_order(|b| Symmetric { size: self.blocks[b].size, entries: entries(b) })
    }

    pub(super) fn output_bits(&self) -> u32 {
        self.state.needed_bits() + OUTPUT_MARGIN
    }

    fn primal_blocks(&self, x: &[Dyadic]) -> Vec<Symmetric> {
        let bits = self.output_bits();
        self.matrices(|b| {
            (0..x[b].values.len()).map(|k| x[b].float(k, bits) * &self.data[b].scale).collect()
        })
    }

    fn dual_blocks(&self, y: &Dyadic) -> Vec<Symmetric> {
        let bits = self.output_bits();
        self.matrices(|b| {
            let z = self.data[b].slack(y);
            let unit =
                (Float::with_val(bits, 1) << z.diagonal.exponent as isize) / &self.data[b].scale;
            triangle(self.blocks[b].size).map(|(i, j)| unit.clone() * z.entry(i, j)).collect()
        })
    }

    fn trajectory(&mut self, blocks: impl Fn(&Self, &Iterate) -> Vec<Symmetric>) -> Trajectory {
        self.refresh_data();
        let (latest, earlier) = (&self.state.current, &self.state.marks[0]);
        let fall = earlier.mu.exponent() - latest.mu.exponent();
        Trajectory { latest: blocks(self, latest), earlier: blocks(self, earlier), fall }
    }

    /// `Z`, whose range is the kernel of the optimal `X`.
    pub fn dual(&mut self) -> Trajectory {
        self.trajectory(|solver, at| solver.dual_blocks(&at.y))
    }

    /// `X`, whose range is the kernel of the optimal `Z`.
    pub fn primal(&mut self) -> Trajectory {
        self.trajectory(|solver, at| solver.primal_blocks(&at.x))
    }

    /// `X`, made to meet the constraints to full precision.
    pub fn feasible_primal(&mut self) -> Vec<Symmetric> {
        self.refresh_data();
        let x = &self.state.current.x;
        let refined = self.newton(Precision::FULL).and_then(|newton| newton.refine(x.clone()));
        self.primal_blocks(refined.as_ref().unwrap_or(x))
    }
}
