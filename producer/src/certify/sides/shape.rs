//! Facial reduction and infeasibility, both from one auxiliary program.
//!
//! A side is made homogeneous with one more block of size 1, so that it is the cone's section by
//! a subspace. The auxiliary program finds a matrix of the greatest rank in that subspace, and one
//! in its orthogonal complement. The first spans the side's least faces. If its last block is zero
//! the side is infeasible, and if then the second's is not, the second is a ray that proves it.
//! Where the first converges too slowly to be read, the second's kernel is a step toward it.

use sharpbound_check::exact::{Field, Number};

use super::points::{on_optimal_faces, patience, rounded, whole_faces};
use super::{Point, Side};
use crate::algebra::{Sparse, gathered, null_space};
use crate::certify::optimum::{Tower, exact_targets};
use crate::error::Result;
use crate::linalg::exponent_of;
use crate::program::{Block, Entries, Face, Program};
use crate::rounding::slack_on_faces;
use crate::run::{Session, Stage};
use crate::solver::{Solver, Status};

pub(crate) enum Shape {
    /// Faces that hold every feasible point: the least, if they were recognised.
    Faces(Vec<Face>),
    /// Proper faces that hold every feasible point, but may have no interior point themselves.
    Step(Vec<Face>),
    /// A ray of the other side.
    Ray(Point),
    WeaklyInfeasible,
}

/// Minimise `t ≥ 0` with `A(X - t I) = 0` and a fixed trace. Both its sides have an interior.
fn auxiliary(program: &Program, side: Side) -> Program {
    let count = program.rhs.len();
    let unit = |row| vec![(row, Number::from(1))];
    let mut rows: Vec<Sparse> = [Vec::new()].into_iter().chain((1..count).map(unit)).collect();
    let scale = match side {
        Side::Matrix => gathered((1..count).map(|row| (row, -&program.rhs[row]))),
        Side::Vector => {
            rows.push(unit(0));
            unit(count)
        }
    };
    let mut blocks = program.combined(&rows).blocks;
    blocks.push(Block::scalar(scale));

    let diagonals = blocks.iter().flat_map(|b| (0..b.size).flat_map(move |i| b.values(i, i)));
    let shift = gathered(diagonals.map(|(row, value)| (row, -value)).chain(unit(0)));
    let with_trace = |block: &Block| {
        let mut entries: Entries = block.entries().collect();
        (0..block.size).for_each(|i| entries.entry((i, i)).or_default().extend(unit(rows.len())));
        Block::from_entries(block.size, entries)
    };
    let mut rhs = vec![Number::default(); rows.len()];
    rhs.push(blocks.iter().map(|block| block.size).sum::<usize>().into());
    let blocks = blocks.iter().map(with_trace).chain([Block::scalar(shift)]).collect();
    Program { field: program.field.clone(), rhs, blocks, grid: None }
}

/// The ray of the program that a point of the auxiliary program stands for.
fn ray(program: &Program, faces: &[Face], mut point: Point, bits: i64) -> Option<Point> {
    point.blocks.truncate(program.blocks.len());
    if point.side == Side::Vector {
        point.multipliers.retain(|(row, _)| (1..program.rhs.len()).contains(row));
        point.blocks = slack_on_faces(program, faces, &point.multipliers, 4 * bits as u32)?;
    }
    Some(point)
}

fn complement(face: &Face, field: &Field) -> Face {
    let vectors = null_space(face.vectors.clone(), face.size, field);
    let kept = vectors.iter().filter_map(|vector| Some(vector.last()?.0)).collect();
    Face { size: face.size, kept, vectors }
}

/// Where the feasible points of one side lie. The result is over the tower's field, which may grow.
pub(crate) fn shape(
    program: &Program,
    side: Side,
    name: &str,
    tower: &mut Tower,
    session: &Session,
) -> Result<Shape> {
    let over = |tower: &Tower| program.embedded(&tower.field, |x| tower.embed(x));
    let (auxiliary, last) = (auxiliary(&over(tower), side), program.blocks.len());
    let other = if side == Side::Matrix { Side::Vector } else { Side::Matrix };
    let has_scale = |faces: &[Face]| !faces[last].kept.is_empty();
    let mut solver = Solver::new(&auxiliary, name, session)?;
    for target in exact_targets(session) {
        match solver.advance(target, session)? {
            Status::Passed => continue,
            Status::Reached => session.enter(Stage::Round),
            _ => break,
        }
        let (shift, mut grown) = (solver.dual_objective(), tower.clone());
        let mut optimal = |side, solver: &mut Solver<'_>| {
            on_optimal_faces(&auxiliary, solver, side, &mut grown, Number::is_zero)
        };
        // A positive optimum means that the complement holds a definite matrix.
        let (own, witness) = if shift > 0 && exponent_of(&shift) > 8 - target {
            if side == Side::Vector {
                break;
            }
            let faces = whole_faces(&auxiliary);
            let point = rounded(&auxiliary, &mut solver, other, &faces, |x| x.sign().is_gt());
            (None, point.map(|point| (faces, point)))
        } else {
            let own = optimal(side, &mut solver).map(|(faces, _)| faces);
            let feasible = own.as_deref().is_some_and(has_scale);
            (own, if feasible { None } else { optimal(other, &mut solver) })
        };
        let found = match (own, witness) {
            (Some(own), _) if has_scale(&own) => Some(Shape::Faces(own[..last].to_vec())),
            (_, Some((faces, point))) if has_scale(&faces) => {
                ray(&over(&grown), &faces, point, target).map(Shape::Ray)
            }
            (Some(_), Some(_)) => Some(Shape::WeaklyInfeasible),
            (_, Some((faces, _))) if faces[..last].iter().any(|face| !face.kept.is_empty()) => {
                let kernels = faces[..last].iter().map(|face| complement(face, &grown.field));
                Some(Shape::Step(kernels.collect()))
            }
            _ => None,
        };
        if let Some(shape) = found {
            *tower = grown;
            return Ok(shape);
        }
        if target >= patience(program).max(200) {
            break;
        }
    }
    Ok(Shape::Faces(whole_faces(program)))
}
