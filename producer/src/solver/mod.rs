//! A primal-dual interior-point method whose precision follows the condition of its iterates.
//!
//! docs/method.md describes it. The results are the same on any processor and thread count.

mod data;
mod dense;
mod frame;
mod newton;
mod point;
mod schur;
mod state;
mod step;

use rayon::prelude::*;
use rug::Float;
use sharpbound_check::exact::Number;

use crate::algebra::to_float;
use crate::error::{Error, Result};
use crate::kernel::{Dyadic, exponent_of};
use crate::model::{Block, Program, triangle};
use crate::session::{Session, Stage};
use data::BlockData;
use newton::{Newton, each_block};
pub(crate) use point::{Symmetric, Trajectory};
use schur::Schur;
use state::Iterate;
pub(crate) use state::State;
pub(crate) use step::tune;

/// The first start is `2^START` times the largest right-hand side.
const START: i64 = 32;
const RESTARTS: u32 = 2;
/// Iterations without real progress after which a start is given up.
const PATIENCE: u32 = 15;
const MAX_ITERATIONS: u32 = 3000;

/// How a call of [`Solver::advance`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Reached,
    /// The solve was resumed from a checkpoint that had gone on to a higher accuracy, so the
    /// caller had been here before and had not stopped.
    Passed,
    /// The dual objective grows without bound: no `X` seems feasible.
    Infeasible,
    /// The objective falls without bound.
    Unbounded,
    Stalled,
}

pub(crate) struct Solver<'a> {
    program: &'a Program,
    /// The blocks that are not empty, largest first, and the index of each in the program.
    blocks: Vec<&'a Block>,
    indices: Vec<usize>,
    data: Vec<BlockData<'a>>,
    schur: Schur,
    state: State,
    /// Names the solve in a checkpoint.
    name: String,
}

impl<'a> Solver<'a> {
    /// Starts a solve, or resumes the one of this name. The program must have a block.
    pub fn new(program: &'a Program, name: &str, session: &Session) -> Result<Self> {
        session.enter(Stage::Solve);
        let mut indices: Vec<_> =
            (0..program.blocks.len()).filter(|b| program.blocks[*b].size > 0).collect();
        indices.sort_by_key(|b| std::cmp::Reverse(program.blocks[*b].size));
        let blocks: Vec<_> = indices.iter().map(|b| &program.blocks[*b]).collect();
        let (data, schur): (Vec<_>, _) = rayon::join(
            || blocks.par_iter().map(|block| BlockData::new(block, 64)).collect(),
            || Schur::new(program, &blocks),
        );
        let rows = program.rhs.len();
        let state = session.saved_state(name)?.unwrap_or_else(|| {
            let largest = program.rhs.iter().map(|value| exponent_of(&to_float(value, 16)));
            let start = START + largest.fold(0, i64::max);
            State::new(Iterate::initial(&blocks, rows, start), start)
        });
        if !state.fits(&blocks, rows) {
            return Err(Error::Input("the checkpoint does not fit this program".into()));
        }
        Ok(Self { program, blocks, indices, data, schur, state, name: name.into() })
    }

    /// Iterates until the relative gap and the infeasibilities are below `2^-target`.
    /// Targets must not fall from one call to the next.
    pub fn advance(&mut self, target: i64, session: &Session) -> Result<Status> {
        if self.state.target > target {
            return Ok(Status::Passed);
        }
        session.enter(Stage::Solve);
        self.state.target = target;
        loop {
            let accuracy = self.accuracy();
            session.iterated(self.state.iterations, accuracy, target);
            if accuracy >= target as f64 {
                return Ok(Status::Reached);
            }
            if let Some(status) = self.divergence() {
                return Ok(status);
            }
            if self.state.idle >= PATIENCE && !self.restart()
                || self.state.iterations > MAX_ITERATIONS
            {
                return Ok(Status::Stalled);
            }
            self.state.current.require_precision(session.settings.precision);
            // Every bit past a low target would lengthen each entry of a certificate rounded there.
            let enough = if target < 64 { libm::exp2(accuracy - target as f64 - 0.5) } else { 0.0 };
            self.iterate(enough);
            session.save_state(&self.name, &self.state)?;
        }
    }

    fn iterate(&mut self, enough: f64) {
        self.refresh_data();
        match self.newton().and_then(|newton| newton.step(&self.state.current, enough)) {
            Some((next, [primal, dual])) => {
                self.state.idle = if primal.min(dual) < 0.02 { self.state.idle + 1 } else { 0 };
                self.state.move_to(next);
            }
            None => self.state.idle = PATIENCE,
        }
    }

    fn newton(&self) -> Option<Newton<'_>> {
        Newton::new(self.program, &self.data, &self.schur, &self.state.current)
    }

    /// Keeps rounded coefficients far more precise than any block needs.
    fn refresh_data(&mut self) {
        let condition = self.state.current.conditions.iter().copied().fold(0, i64::max);
        let bits = (condition.max(self.state.target) as u32 + 160).next_multiple_of(64);
        let stale = |data: &&mut BlockData<'_>| data.rounded_to.is_some_and(|known| known != bits);
        self.data
            .par_iter_mut()
            .filter(stale)
            .for_each(|data| *data = BlockData::new(data.block, bits));
    }

    /// A start that the solution dwarfs leads to short steps before feasibility is reached.
    fn restart(&mut self) -> bool {
        let State { iterations, start, restarts, target, .. } = self.state;
        let worthwhile = restarts < RESTARTS && self.accuracy() < 16.0;
        if worthwhile {
            let fresh = State::new(
                Iterate::initial(&self.blocks, self.program.rhs.len(), 3 * start),
                3 * start,
            );
            self.state = State { iterations, restarts: restarts + 1, target, ..fresh };
        }
        worthwhile
    }

    /// The binary logarithms of the primal and the dual infeasibility.
    fn infeasibilities(&self) -> [f64; 2] {
        let at = &self.state.current;
        let last = at.y.values.len() - 1;
        let dual =
            if at.y.values[last] == 0 { f64::NEG_INFINITY } else { at.y.magnitude_of(last) as f64 };
        [at.primal_excess.log2(), dual]
    }

    /// Feasible solutions that the start dominates have objectives below about `2^(2 start)`.
    fn divergence(&self) -> Option<Status> {
        let limit = 3 * self.state.start + 64;
        let beyond = |value: Float| value.is_sign_positive() && exponent_of(&value) > limit;
        let [primal, dual] =
            self.infeasibilities().map(|infeasibility| infeasibility > f64::NEG_INFINITY);
        if primal && beyond(self.dual_objective()) {
            return Some(Status::Infeasible);
        }
        let largest = self.state.current.x.iter().map(Dyadic::magnitude).max().unwrap_or(0);
        (dual && largest > limit && beyond(-self.primal_objective())).then_some(Status::Unbounded)
    }

    /// Minus the binary logarithm of the relative gap, or of an infeasibility that is larger.
    pub fn accuracy(&self) -> f64 {
        let value = self.dual_objective();
        let [primal, dual] = self.infeasibilities();
        -(self.gap() - (exponent_of(&value) - 1).max(0) as f64).max(primal).max(dual)
    }

    /// The binary logarithm of `<X, Z>`, which at a feasible point is the objectives' difference.
    pub fn gap(&self) -> f64 {
        let size: usize = self.blocks.iter().map(|block| block.size).sum();
        self.state.current.mu.times(size as f64).log2()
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

    pub fn iterations(&self) -> u32 {
        self.state.iterations
    }

    /// The multipliers `y` of the rows from 1 on: `Z = A_0 - Σ y_r A_r`.
    pub fn multipliers(&self) -> Vec<Float> {
        let y = &self.state.current.y;
        let bits = (y.magnitude() - y.exponent).max(0) as u32 + 64;
        (1..self.program.rhs.len()).map(|row| y.float(row, bits)).collect()
    }

    /// A lower bound on the optimum once the dual side is feasible.
    pub fn dual_objective(&self) -> Float {
        let y = &self.state.current.y;
        let bits = (y.magnitude() - y.exponent).max(0) as u32 + 64;
        let rhs = self.program.rhs.iter().enumerate().filter(|(_, value)| !value.is_zero());
        rhs.fold(Float::new(bits), |sum, (row, value)| {
            sum + y.float(row, bits) * to_float(value, bits)
        })
    }

    fn primal_objective(&self) -> Float {
        let rows = self.program.rhs.len();
        let values = self
            .data
            .iter()
            .zip(&self.state.current.x)
            .map(|(data, x)| data.apply(x, rows).float(0, 64));
        values.fold(-to_float(&self.program.rhs[0], 64), |sum, value| sum + value)
    }

    /// The blocks in the program's order, from a function of the solver's index.
    fn in_order(&self, entries: impl Fn(usize) -> Vec<Float> + Sync + Send) -> Vec<Symmetric> {
        let mut blocks = vec![Symmetric::default(); self.program.blocks.len()];
        for (index, entries) in self.indices.iter().zip(each_block(self.blocks.len(), entries)) {
            blocks[*index] = Symmetric { size: self.program.blocks[*index].size, entries };
        }
        blocks
    }

    fn output_bits(&self) -> u32 {
        self.state.current.conditions.iter().copied().fold(self.state.target, i64::max) as u32 + 128
    }

    fn primal_blocks(&self, x: &[Dyadic]) -> Vec<Symmetric> {
        let bits = self.output_bits();
        self.in_order(|b| {
            (0..x[b].values.len()).map(|k| x[b].float(k, bits) * &self.data[b].scale).collect()
        })
    }

    fn dual_blocks(&self, y: &Dyadic) -> Vec<Symmetric> {
        let bits = self.output_bits();
        self.in_order(|b| {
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
        let refined = self.newton().and_then(|newton| newton.refine(x.clone()));
        self.primal_blocks(refined.as_ref().unwrap_or(x))
    }
}
