//! The Newton system of one iterate, and the HKM directions that it gives.

use rayon::prelude::*;
use rug::{Float, Integer};

use super::data::BlockData;
use super::frame::Frame;
use super::schur::{Factorisation, Schur};
use super::state::Iterate;
use crate::algebra::to_float;
use crate::linalg::{Dense, Dyadic};
use crate::program::Program;

pub(super) struct Newton<'a> {
    pub frames: Vec<Frame<'a>>,
    pub schur: Factorisation,
    rhs: Vec<Float>,
    /// The change of `y` that makes it feasible: zero but in its first and last place.
    to_feasible: Dyadic,
    /// The product of `X` with the change of `Z` that this makes, unless it is zero.
    from_infeasibility: Option<Vec<Dense>>,
}

/// A search direction. The matrices are in the coordinates of the frames.
pub(super) struct Direction {
    pub y: Dyadic,
    pub x: Vec<Dense>,
    pub z: Vec<Dense>,
}

/// Maps the blocks in parallel, each as a task of its own because their sizes differ widely.
pub(super) fn each_block<T: Send>(count: usize, task: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    (0..count).into_par_iter().with_max_len(1 + count / 256).map(task).collect()
}

impl<'a> Newton<'a> {
    /// `None` if the iterate is not interior, or the constraints are dependent.
    pub fn new(
        program: &Program,
        data: &'a [BlockData<'a>],
        schur: &Schur,
        at: &Iterate,
    ) -> Option<Self> {
        let scale = at.mu.exponent();
        let frames = each_block(data.len(), |b| {
            let frame = Frame::new(&data[b], &at.x[b], &at.y, scale, at.conditions[b])?;
            Some((frame.schur_operands(&at.x[b]), frame))
        });
        let (operands, frames): (Vec<_>, Vec<_>) = frames.into_iter().collect::<Option<_>>()?;
        let residues = schur.residues(data, &operands);
        drop(operands);
        let schur = residues.factor(at.schur_condition)?;
        let rhs = program.rhs[1..].iter().map(|value| to_float(value, schur.bits)).collect();

        let unit = frames.iter().map(Frame::dual_unit).fold(at.y.exponent, i64::min);
        let (y, last) = (at.y.at_exponent(unit), program.rhs.len());
        let mut to_feasible = Dyadic { exponent: unit, ..Dyadic::zeros(last + 1) };
        to_feasible.values[0] = -(Integer::from(1) << -unit as u32) - &y.values[0];
        to_feasible.values[last] -= &y.values[last];
        let product = |b: usize| frames[b].x.jordan(&frames[b].enter(&to_feasible, 0));
        let infeasible = to_feasible.values.iter().any(|value| *value != 0);
        let from_infeasibility = infeasible.then(|| each_block(frames.len(), product));
        Some(Self { frames, schur, rhs, to_feasible, from_infeasibility })
    }

    /// Solves `M dy = b - A(X)`, given `A(X)` a block at a time.
    fn solve_for_residual(&self, images: Vec<Dyadic>, unit: i64) -> Option<Dyadic> {
        let rows = self.rhs.len() + 1;
        let image =
            images.into_par_iter().reduce_with(|a, b| a.plus(&b)).unwrap_or(Dyadic::zeros(rows));
        let exact = |row: usize| image.float(row, image.values[row].significant_bits().max(1));
        let residual =
            (1..).zip(&self.rhs).map(|(row, b)| Float::with_val(self.schur.bits, b - &exact(row)));
        let mut dy = Dyadic::rounded(&self.schur.solve(&residual.collect::<Vec<_>>())?, unit);
        dy.values.insert(0, Integer::new());
        dy.values.push(Integer::new());
        Some(dy)
    }

    /// The direction to a feasible point at which the linearised product of `X` and `Z` is
    /// `target`. No target stands for zero.
    pub fn direction(&self, target: Option<&[Dense]>) -> Option<Direction> {
        let (count, rows) = (self.frames.len(), self.rhs.len() + 1);
        let target_of = |b: usize| {
            target.map_or_else(|| Dense::scalar(self.frames[b].size(), 0.0), |t| t[b].clone())
        };
        let image = |b: usize| {
            let (frame, target) = (&self.frames[b], target_of(b));
            let known =
                self.from_infeasibility.iter().fold(target, |sum, term| sum.plus(-1.0, &term[b]));
            frame.data.apply(&frame.leave(&known, frame.scale), rows)
        };
        let needed = target.is_some() || self.from_infeasibility.is_some();
        let images = each_block(if needed { count } else { 0 }, image);
        let y = self.solve_for_residual(images, self.to_feasible.exponent)?.plus(&self.to_feasible);
        let changes = each_block(count, |b| {
            let (frame, dz) = (&self.frames[b], self.frames[b].enter(&y, 0));
            (target_of(b).plus(-1.0, &frame.x).plus(-1.0, &frame.x.jordan(&dz)), dz)
        });
        let (x, z) = changes.into_iter().unzip();
        Some(Direction { y, x, z })
    }

    /// Steps leave `A(X) - b` at a double's precision. This refines `x` until it is far below the
    /// least eigenvalue of every block.
    pub fn refine(&self, mut x: Vec<Dyadic>) -> Option<Vec<Dyadic>> {
        const GAIN: i64 = 32;
        let (count, rows) = (self.frames.len(), self.rhs.len() + 1);
        let bits = self.frames.iter().map(|frame| frame.condition).max().unwrap_or(0);
        for round in 1..=bits / GAIN + 2 {
            let images = each_block(count, |b| self.frames[b].data.apply(&x[b], rows));
            let dy = self.solve_for_residual(images, self.to_feasible.exponent - GAIN * round)?;
            x = each_block(count, |b| {
                let (frame, exponent) = (&self.frames[b], -GAIN * round);
                let dx = Dense::scalar(frame.size(), 0.0)
                    .plus(-1.0, &frame.x.jordan(&frame.enter(&dy, exponent)));
                // A well conditioned block is stored with few bits, but its error reaches them all.
                let unit = x[b].exponent.min(x[b].magnitude() - bits - 4 * GAIN);
                x[b].plus(&frame.leave(&dx, frame.scale + exponent).at_exponent(unit))
            });
        }
        Some(x)
    }
}
