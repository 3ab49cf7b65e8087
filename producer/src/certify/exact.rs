//! The hunt for exactly optimal points: more digits, until the optimal faces are recognised.

use rug::Float;
use sharpbound_check::exact::Number;

use super::accuracy::{exact_targets, power_of_two, tolerance_bits};
use super::outcome::Miss;
use super::point::{Point, Side, is_within, round_on_optimal_faces};
use super::solve::Solve;
use crate::algebra::{Tower, extend};
use crate::error::Result;
use crate::linalg::exponent_of;
use crate::program::Program;
use crate::rounding::Setback;
use crate::solver::{Solver, Status};

/// For a program whose iteration costs less than the first number, the bits that are spent on an
/// optimal value that has not been recognised.
const PATIENCE: [(f64, i64); 2] = [(2e3, 1000), (1e5, 300)];
const LEAST_PATIENCE: i64 = 110;
/// A value that has been recognised promises success, and is worth this many times the bits.
const RECOGNISED_PATIENCE: i64 = 3;
/// With no interior the solver gains less than a bit an iteration. It is stopped when it has
/// taken this many more iterations than bits, for an unrecognised and for a recognised value.
const SPARE_ITERATIONS: i64 = 60;
const RECOGNISED_SPARE_ITERATIONS: i64 = 200;
/// A brief hunt ends at the first target that is this far past the tolerance.
const BRIEF_BITS: i64 = 72;
/// The bits by which the objective may be less accurate than the gap.
const VALUE_SLACK: i64 = 3;

/// How long a hunt goes on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// A side has no interior, and is better served by facial reduction than by more digits.
    Brief,
    /// As long as [`patience`] lasts.
    Modest,
    /// Through all the targets.
    Full,
}

/// The accuracy in bits that an unknown optimum is worth: the smaller the program, the more.
pub(super) fn patience(program: &Program) -> i64 {
    let sizes = program.blocks.iter().map(|block| block.size).chain([program.constraints() / 2]);
    let cost: f64 = sizes.map(|size| (size as f64).powi(3)).sum();
    PATIENCE.iter().find(|(limit, _)| cost < *limit).map_or(LEAST_PATIENCE, |(_, bits)| *bits)
}

/// What the objective of an optimal point must be.
enum Optimum<'a> {
    Known(&'a Number),
    Near { value: Float, distance: Float },
}

impl Optimum<'_> {
    fn admits(&self, objective: &Number, tower: &Tower) -> bool {
        match self {
            Self::Known(value) => *objective == tower.embed(value),
            Self::Near { value, distance } => is_within(objective, distance, value),
        }
    }
}

/// The optimum as the solver has it, and whether it is recognised. If so the tower grows to hold it.
fn estimate_optimum(
    solver: &Solver<'_>,
    target: i64,
    tower: &mut Tower,
) -> (Optimum<'static>, bool) {
    let value = solver.dual_objective();
    let accuracy = (solver.accuracy() as i64).min(2 * target);
    let size = exponent_of(&value).max(0);
    // With no interior, the value may have only half the bits that the gap suggests.
    let guesses = [accuracy - VALUE_SLACK, accuracy / 2];
    let step = guesses.iter().find_map(|bits| extend(&tower.field, &value, (bits - size) as i32));
    let is_recognised = step.is_some();
    if let Some(step) = step {
        tower.push(step);
    }
    (Optimum::Near { value, distance: power_of_two(size - accuracy / 2) }, is_recognised)
}

/// A point on the optimal faces of each side, all with one objective.
fn round_sides(
    solver: &mut Solver<'_>,
    sides: &[Side],
    optimum: &Optimum<'_>,
    tower: &mut Tower,
) -> Result<Vec<Point>, Setback> {
    let mut points = Vec::new();
    for &side in sides {
        let admits = |objective: &Number, tower: &Tower| optimum.admits(objective, tower);
        points.push(round_on_optimal_faces(solver, side, tower, admits)?.1);
    }
    let points: Vec<_> = points.into_iter().map(|point| point.over(tower)).collect();
    if points.iter().any(|point| point.objective != points[0].objective) {
        return Err(Setback::NotOptimal);
    }
    Ok(points)
}

fn is_out_of_patience(solver: &Solver<'_>, target: i64, is_recognised: bool) -> bool {
    let mut bits = patience(solver.program());
    let mut spare_iterations = SPARE_ITERATIONS;
    if is_recognised {
        bits *= RECOGNISED_PATIENCE;
        spare_iterations = RECOGNISED_SPARE_ITERATIONS;
    }
    target >= bits || i64::from(solver.iterations()) > target + spare_iterations
}

/// Optimal points for all these sides, whose objective is `expected` if that is given.
/// Only on success does the tower grow.
pub(super) fn exact_points(
    solve: &mut Solve<'_>,
    sides: &[Side],
    expected: Option<&Number>,
    effort: Effort,
    tower: &mut Tower,
) -> Result<Result<Vec<Point>, Miss>> {
    let (run, settings) = (solve.run, &solve.run.settings);
    let brief_end = tolerance_bits(settings) + BRIEF_BITS;
    let mut setback = Setback::Unrecognised;
    let mut ascent = solve.ascend(exact_targets(settings))?;
    while let Some(target) = ascent.next_target()? {
        let solver = &mut ascent.solver;
        let mut grown = tower.clone();
        let (optimum, is_recognised) = match expected {
            Some(value) if solver.brackets(value) => (Optimum::Known(value), true),
            Some(_) => return Ok(Err(Miss::Refuted)),
            None => estimate_optimum(solver, target, &mut grown),
        };
        match round_sides(solver, sides, &optimum, &mut grown) {
            Ok(points) => {
                *tower = grown;
                return Ok(Ok(points));
            }
            Err(latest) => setback = latest,
        }
        let gives_up = match effort {
            Effort::Brief => {
                target >= brief_end || is_out_of_patience(solver, target, is_recognised)
            }
            Effort::Modest => is_out_of_patience(solver, target, is_recognised),
            Effort::Full => false,
        };
        if gives_up || run.is_stopped() {
            break;
        }
    }
    let digits = ascent.solver.digits();
    Ok(Err(match ascent.status {
        Status::Reached => Miss::NotRounded { digits, setback },
        Status::Interrupted => Miss::Stopped,
        _ => Miss::Stalled { digits },
    }))
}
