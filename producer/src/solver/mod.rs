//! A primal-dual interior-point method whose precision follows the condition of its iterates.
//!
//! docs/method.md describes it. The results are the same on any processor and thread count.

mod data;
mod frame;
mod measure;
mod newton;
mod point;
mod schur;
mod state;
mod step;

use rayon::prelude::*;

use crate::algebra::to_float;
use crate::error::{Error, Result};
use crate::linalg::exponent_of;
use crate::program::{Block, Program};
use crate::run::{Session, Stage};
use data::BlockData;
use newton::Newton;
pub(crate) use point::Trajectory;
use schur::Schur;
use state::Iterate;
pub(crate) use state::State;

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
    /// No `X` seems feasible.
    Infeasible,
    /// No `Z` seems feasible, so the objective has no lower bound.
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
                return Ok(self.cause_of_stall());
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
}
