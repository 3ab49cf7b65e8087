//! How far a solve has come: its objectives, gap and infeasibilities.

use rug::Float;
use sharpbound_check::exact::Number;

use super::data::Image;
use super::{Solver, Status};
use crate::algebra::to_float;
use crate::linalg::{Dyadic, exponent_of};

/// An objective is running off to infinity once its exponent is this much more than three times
/// the start's. Feasible solutions that the start dominates stay below twice the start's.
const DIVERGENCE_BITS: i64 = 64;
/// An infeasibility above `2^FAR` is far from feasible.
const FAR: f64 = -16.0;
/// Solves that get stuck for want of a larger start have grown by 25 bits or more, whatever it was.
const OUTGROWN_BITS: i64 = 20;

impl Solver<'_> {
    /// The binary logarithms of the primal and the dual infeasibility.
    fn infeasibilities(&self) -> [f64; 2] {
        let at = &self.state.current;
        let (last, bits) = (at.y.values.len() - 1, at.y_bits());
        let excesses = [at.y.float(0, bits) + 1u32, at.y.float(last, bits)];
        let exponents = excesses.iter().filter_map(Float::get_exp).map(f64::from);
        let dual = exponents.fold(f64::NEG_INFINITY, f64::max);
        [at.primal_excess.log2(), dual]
    }

    /// Whether the primal and the dual side have taken a full step, which makes a side feasible.
    pub fn are_feasible(&self) -> [bool; 2] {
        self.infeasibilities().map(|infeasibility| infeasibility == f64::NEG_INFINITY)
    }

    /// A side that is still infeasible while the other's objective runs off has no feasible point.
    pub(super) fn divergence(&self) -> Option<Status> {
        let limit = 3 * self.state.start + DIVERGENCE_BITS;
        let beyond = |value: Float| value.is_sign_positive() && exponent_of(&value) > limit;
        let [primal, dual] = self.are_feasible().map(|is_feasible| !is_feasible);
        if primal && beyond(self.dual_objective()) {
            return Some(Status::Infeasible);
        }
        let is_unbounded = dual && self.x_magnitude() > limit && beyond(-self.primal_objective());
        is_unbounded.then_some(Status::Unbounded)
    }

    fn x_magnitude(&self) -> i64 {
        self.state.current.x.iter().map(Dyadic::magnitude).max().unwrap_or(0)
    }

    /// Whether a side is still infeasible while the other has grown far past the start.
    pub(super) fn has_outgrown_start(&self) -> bool {
        let limit = self.state.start + OUTGROWN_BITS;
        let [primal, dual] = self.are_feasible().map(|is_feasible| !is_feasible);
        (primal && self.state.current.y.magnitude() > limit) || (dual && self.x_magnitude() > limit)
    }

    /// A side that stays far from feasible from every start, while the other is feasible, seems
    /// to have no feasible point.
    pub(super) fn cause_of_stall(&self) -> Status {
        match self.infeasibilities() {
            [primal, f64::NEG_INFINITY] if primal > FAR => Status::Infeasible,
            [f64::NEG_INFINITY, dual] if dual > FAR => Status::Unbounded,
            _ => Status::Stalled,
        }
    }

    /// Minus the binary logarithm of the relative gap, or of an infeasibility that is larger.
    pub fn accuracy(&self) -> f64 {
        let value = self.dual_objective();
        let [primal, dual] = self.infeasibilities();
        let relative_gap = self.gap() - (exponent_of(&value) - 1).max(0) as f64;
        -relative_gap.max(primal).max(dual)
    }

    /// The binary logarithm of `<X, Z>`, which at a feasible point is the objectives' difference.
    pub fn gap(&self) -> f64 {
        let size = self.blocks.iter().map(|block| block.weighted_size()).sum();
        self.state.current.mu.times(size).log2()
    }

    pub fn iterations(&self) -> u32 {
        self.state.iterations
    }

    pub fn digits(&self) -> f64 {
        (self.accuracy() * std::f64::consts::LOG10_2).max(0.0)
    }

    /// Whether the optimum may be this number, as far as the solve has come.
    pub fn brackets(&self, value: &Number) -> bool {
        let lower = self.dual_objective();
        let size = exponent_of(&lower).max(1) as f64;
        let distance = exponent_of(&(to_float(value, lower.prec()) - lower)) as f64;
        distance <= size - self.accuracy() + 1.0
    }

    /// A lower bound on the optimum once the dual side is feasible.
    pub fn dual_objective(&self) -> Float {
        let (y, bits) = (&self.state.current.y, self.state.current.y_bits());
        let rhs = self.program.rhs.iter().enumerate().filter(|(_, value)| !value.is_zero());
        rhs.fold(Float::new(bits), |sum, (row, value)| {
            sum + y.float(row, bits) * to_float(value, bits)
        })
    }

    fn primal_objective(&self) -> Float {
        let rows = self.program.rhs.len();
        let blocks = self.data.iter().zip(&self.state.current.x);
        let image = Image::total(blocks.map(|(data, x)| data.image(x)).collect(), rows);
        image.float(0, 64) - to_float(&self.program.rhs[0], 64)
    }
}
