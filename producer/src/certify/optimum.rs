//! Solves a program and rounds the result: to the exact optimum, or to a point near it.

use rayon::prelude::*;
use rug::Float;
use sharpbound_check::exact::{Field, Number};

use crate::algebra::{Extension, extend, to_float};
use crate::error::{Error, Result};
use crate::linalg::exponent_of;
use crate::program::{ExactSolution, Face, Program};
use crate::rounding::{Setback, kernel_of_limit, round};
use crate::run::{Session, Stage};
use crate::solver::{Solver, Status, Trajectory};

/// The accuracies in bits between which exact rounding is tried, unless `--digits` is given.
const FIRST_TRY: i64 = 64;
const LAST_TRY: i64 = 1000;

/// A field, and the way into it from the program's.
#[derive(Clone)]
pub(crate) struct Tower {
    pub field: Field,
    steps: Vec<Extension>,
}

impl Tower {
    pub fn new(field: &Field) -> Self {
        Self { field: field.clone(), steps: Vec::new() }
    }

    pub fn push(&mut self, step: Extension) {
        self.field = step.field.clone();
        self.steps.push(step);
    }

    /// A number of the program's field or of a later one, as one of this field.
    pub fn embed(&self, x: &Number) -> Number {
        let degree = x.field().map_or(1, Field::degree);
        let later = self.steps.iter().filter(|step| step.field.degree() > degree);
        later.fold(x.clone(), |x, step| step.embed(&x))
    }

    /// The kernels of the limit of one side, over as large a field as their entries show.
    pub fn kernels(&mut self, side: &Trajectory) -> Result<Vec<Face>, Setback> {
        loop {
            let blocks = side.latest.par_iter().zip(&side.earlier).with_max_len(1);
            let faces: Vec<_> = blocks
                .map(|(now, then)| kernel_of_limit(now, then, side.fall, &self.field))
                .collect();
            let entries = faces.iter().filter_map(|face| face.as_ref().err());
            let Some(clearest) = entries.max_by_key(|entry| entry.accuracy) else {
                return Ok(faces.into_iter().flatten().collect());
            };
            let step = extend(&self.field, &clearest.value, clearest.accuracy);
            self.push(
                step.filter(|step| step.field.degree() > self.field.degree())
                    .ok_or(Setback::Unrecognised)?,
            );
        }
    }
}

/// The accuracies at which exact rounding is tried.
pub(crate) fn exact_targets(session: &Session) -> impl Iterator<Item = i64> + use<> {
    let first = session.settings.digits.map_or(FIRST_TRY, |digits| i64::from(digits) * 10 / 3);
    let targets = std::iter::successors(Some(first), |bits| Some(bits + 16 + bits / 8));
    targets.take_while(move |bits| *bits <= LAST_TRY.max(2 * first))
}

/// The accuracy in bits that the tolerance asks for, with a bit to spare for the rounding.
pub(crate) fn tolerance_bits(session: &Session) -> i64 {
    2 - i64::from(libm::frexp(session.settings.tolerance).1)
}

/// Rounds the solver's iterate onto the optimal face. The solution is over the tower's field.
pub(crate) fn round_to_optimum(
    program: &Program,
    solver: &mut Solver<'_>,
    tower: &mut Tower,
) -> Result<ExactSolution, Setback> {
    let faces = tower.kernels(&solver.dual())?;
    let larger = tower.field.degree() > program.field.degree();
    let embedded = larger.then(|| program.embedded(&tower.field, |x| tower.embed(x)));
    round(embedded.as_ref().unwrap_or(program), &faces, &solver.feasible_primal())
}

/// Solves on until the optimum rounds exactly, as long as it may still be the one that is hoped
/// for. Gives the reason if it does not round.
pub(crate) fn exact_optimum(
    program: &Program,
    solver: &mut Solver<'_>,
    session: &Session,
    hoped_for: &Number,
) -> Result<Result<(ExactSolution, Tower), String>> {
    let mut reason = Setback::Unrecognised.to_string();
    for target in exact_targets(session) {
        match solver.advance(target, session)? {
            Status::Passed => continue,
            Status::Reached if solver.brackets(hoped_for) => session.enter(Stage::Round),
            Status::Reached => return Ok(Err("more digits show that it is not".into())),
            _ => return Ok(Err(format!("the solver stalls at {:.0} digits", solver.digits()))),
        }
        let mut tower = Tower::new(&program.field);
        match round_to_optimum(program, solver, &mut tower) {
            Ok(solution) if solution.objective == tower.embed(hoped_for) => {
                return Ok(Ok((solution, tower)));
            }
            Ok(_) => reason = "the face that was found is not optimal".into(),
            Err(setback) => reason = setback.to_string(),
        }
    }
    Ok(Err(format!("at {:.0} digits {reason}", solver.digits())))
}

/// An exact interior point whose objective is within the tolerance of the optimum.
pub(crate) fn near_optimum(
    program: &Program,
    solver: &mut Solver<'_>,
    session: &Session,
) -> Result<ExactSolution> {
    let (bits, faces): (_, Vec<_>) =
        (tolerance_bits(session), program.blocks.iter().map(|b| Face::whole(b.size)).collect());
    let sizes = program.rhs.iter().filter_map(|value| to_float(value, 8).get_exp());
    // An optimum this far below the data counts as zero, and has only an absolute tolerance.
    let negligible = 64 - sizes.max().unwrap_or(0).min(0);
    for target in (bits..bits + 32 + i64::from(negligible)).step_by(4) {
        match solver.advance(target, session)? {
            Status::Passed => continue,
            Status::Reached => session.enter(Stage::Round),
            _ => break,
        }
        let lower = solver.dual_objective();
        let allowed = lower.clone().abs().max(&(Float::with_val(2, 1) >> negligible))
            * session.settings.tolerance;
        if solver.gap() < exponent_of(&allowed) as f64
            && let Ok(solution) = round(program, &faces, &solver.feasible_primal())
            && to_float(&solution.objective, lower.prec()) - lower <= allowed
        {
            return Ok(solution);
        }
    }
    let digits = solver.digits();
    Err(Error::NoProof(format!(
        "the solver reached {digits:.0} digits, but its result does not round; try a larger --tolerance or another degree"
    )))
}
