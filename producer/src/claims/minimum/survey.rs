//! What a solve to a few digits says of one relaxation.

use serde::{Deserialize, Serialize};

use super::relaxation::Relaxation;
use super::starts::{blind_starts, starts_from_moments};
use crate::certify::{Candidate, FIRST_EXACT_BITS, MOST_ROUGH_BITS};
use crate::error::Result;
use crate::run::{Run, Subject};
use crate::solver::Status;

/// A solve that halts with this many bits still says where to look for minimisers.
const USABLE_BITS: f64 = 12.0;

#[derive(Serialize, Deserialize)]
pub(super) struct Survey {
    pub bound: Option<f64>,
    /// Whether the solver found neither an optimum nor a sign of infeasibility.
    pub stalled: bool,
    /// Points from which to descend.
    pub starts: Vec<Vec<f64>>,
}

pub(super) fn candidate<'r>(
    relaxation: Relaxation,
    degree: usize,
    run: &'r Run,
) -> Candidate<'r, Relaxation> {
    Candidate::new(relaxation, Subject::Degree(degree), &[MOST_ROUGH_BITS, FIRST_EXACT_BITS], run)
}

pub(super) fn survey(
    candidate: &mut Candidate<'_, Relaxation>,
    variables: usize,
) -> Result<Survey> {
    let blind = |stalled| Survey { bound: None, stalled, starts: blind_starts(variables) };
    if candidate.model.is_contradictory() {
        return Ok(blind(false));
    }
    candidate.survey(|relaxation, solver, status| {
        let stalled = status == Status::Stalled;
        if solver.accuracy() < USABLE_BITS {
            return blind(stalled);
        }
        let moments = &solver.dual().latest[0];
        let starts = starts_from_moments(variables, &relaxation.squares[0].basis, moments);
        Survey { bound: Some(-solver.dual_objective().to_f64()), stalled, starts }
    })
}
