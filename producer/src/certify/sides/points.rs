//! Exact points from a running solve: near the optimum, or on the optimal face.

use rug::Float;
use sharpbound_check::exact::Number;

use super::{Point, Side};
use crate::algebra::{extend, to_float};
use crate::certify::optimum::{Tower, exact_targets, tolerance_bits};
use crate::error::Result;
use crate::linalg::exponent_of;
use crate::program::{Face, Program};
use crate::rounding::{round, round_multipliers};
use crate::run::{Session, Stage};
use crate::solver::{Solver, Status};

/// A side that does not round at this many accuracies is taken to have no interior.
const NEAR_TRIES: usize = 2;

pub(super) fn whole_faces(program: &Program) -> Vec<Face> {
    program.blocks.iter().map(|block| Face::whole(block.size)).collect()
}

/// Rounds one side of the iterate onto these faces.
pub(super) fn rounded(
    program: &Program,
    solver: &mut Solver<'_>,
    side: Side,
    faces: &[Face],
    acceptable: impl Fn(&Number) -> bool,
) -> Option<Point> {
    let (objective, blocks, multipliers) = match side {
        Side::Matrix => {
            let solution = round(program, faces, &solver.feasible_primal()).ok()?;
            (Some(solution.objective).filter(acceptable)?, solution.blocks, Vec::new())
        }
        Side::Vector => {
            let (y, slack) = round_multipliers(program, faces, &solver.multipliers(), acceptable)?;
            (program.rhs_of(&y), slack, y)
        }
    };
    Some(Point { side, objective, blocks, multipliers })
}

/// Rounds one side onto its optimal faces, which the other side shows. The tower may grow.
pub(super) fn on_optimal_faces(
    program: &Program,
    solver: &mut Solver<'_>,
    side: Side,
    tower: &mut Tower,
    acceptable: impl Fn(&Number) -> bool,
) -> Option<(Vec<Face>, Point)> {
    let other = if side == Side::Matrix { solver.dual() } else { solver.primal() };
    let faces = tower.kernels(&other).ok()?;
    let program = program.embedded(&tower.field, |x| tower.embed(x));
    let point = rounded(&program, solver, side, &faces, acceptable)?;
    Some((faces, point))
}

fn within(value: &Float, distance: Float) -> impl Fn(&Number) -> bool {
    move |x| (to_float(x, value.prec()) - value).abs() <= distance
}

/// Interior points within the tolerance of the optimum, for those sides that have them. As a last
/// resort any interior point will do. `None` if a resumed solve is already past them.
pub(super) fn near(
    program: &Program,
    solver: &mut Solver<'_>,
    sides: &[Side],
    last_resort: bool,
    session: &Session,
) -> Result<Option<Vec<Point>>> {
    let (faces, first) = (whole_faces(program), tolerance_bits(session) + 1);
    let (mut found, mut missing, mut tries) = (Vec::new(), sides.to_vec(), 0);
    let mut round_missing = |solver: &mut Solver<'_>, allowed: Float| {
        session.enter(Stage::Round);
        let value = solver.dual_objective();
        missing.retain(|&side| {
            let point = rounded(program, solver, side, &faces, within(&value, allowed.clone()));
            point.map(|point| found.push(point)).is_none()
        });
        missing.is_empty()
    };
    for target in (first..first + 96).step_by(8) {
        match solver.advance(target, session)? {
            Status::Passed => return Ok(None),
            Status::Reached => {}
            _ => break,
        }
        // An optimum near zero has no relative accuracy, so there the tolerance is absolute.
        let size = solver.dual_objective().abs().max(&(Float::with_val(2, 1) >> 64));
        let allowed: Float = size * session.settings.tolerance / 2;
        if solver.gap() < (exponent_of(&allowed) - 1) as f64 {
            tries += 1;
            if round_missing(solver, allowed) || tries == NEAR_TRIES {
                break;
            }
        }
    }
    if last_resort {
        // The allowance widens step by step, so that no point is coarser than it must be.
        let size = solver.dual_objective().abs() + 1u32;
        let mut allowances = [-24, -8, 1 << 20].into_iter().map(|bits| size.clone() << bits);
        allowances.any(|allowed| round_missing(solver, allowed));
    }
    Ok(Some(found))
}

/// The accuracy in bits that is spent on an optimal value that has not been recognised.
pub(super) fn patience(program: &Program) -> i64 {
    let cubes = program.blocks.iter().map(|block| block.size).chain([program.constraints() / 2]);
    match cubes.map(|size| (size as f64).powi(3)).sum() {
        ..2e3 => 1000,
        ..1e5 => 300,
        _ => 110,
    }
}

/// Optimal points for all these sides, if their faces are recognised. Only then the tower grows.
pub(super) fn exact(
    program: &Program,
    solver: &mut Solver<'_>,
    sides: &[Side],
    tries: usize,
    tower: &mut Tower,
    session: &Session,
) -> Result<Option<Vec<Point>>> {
    // The search for near points may have gone beyond the first targets.
    let passed = exact_targets(session).filter(|t| *t < tolerance_bits(session) + 72).count();
    for target in exact_targets(session).take(tries.saturating_add(passed)) {
        match solver.advance(target, session)? {
            Status::Passed => continue,
            Status::Reached => session.enter(Stage::Round),
            _ => break,
        }
        let (value, mut grown) = (solver.dual_objective(), tower.clone());
        let accuracy = solver.accuracy().min(2.0 * target as f64) as i32;
        let size = exponent_of(&value).max(0) as i32;
        // With no interior, the value may be far less accurate than the gap suggests.
        let steps = [accuracy - 3, accuracy / 2].into_iter();
        let step = steps.filter_map(|bits| extend(&tower.field, &value, bits - size)).next();
        let recognised = step.map(|step| grown.push(step)).is_some();

        let distance = Float::with_val(2, 1) << (size - accuracy / 2);
        let point = |&side| {
            let optimal = within(&value, distance.clone());
            Some(on_optimal_faces(program, solver, side, &mut grown, optimal)?.1)
        };
        if let Some(points) = sides.iter().map(point).collect::<Option<Vec<_>>>() {
            let points: Vec<_> = points.into_iter().map(|point| point.embedded(&grown)).collect();
            if points.iter().all(|point| point.objective == points[0].objective) {
                *tower = grown;
                return Ok(Some(points));
            }
        }
        // With no interior the solver gains less than a bit an iteration, and the faces come first.
        let (factor, spare_iterations) = if recognised { (3, 200) } else { (1, 60) };
        let crawling = i64::from(solver.iterations()) > target + spare_iterations;
        if crawling || target >= factor * patience(program) {
            break;
        }
    }
    Ok(None)
}
