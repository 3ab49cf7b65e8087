//! The best that can be proved of a program about which nothing is known (docs/sdp.md, "Method").

mod points;
mod shape;

use sharpbound_check::exact::Number;

use crate::algebra::Sparse;
use crate::certify::optimum::Tower;
use crate::error::Result;
use crate::program::{ExactBlock, Face, Program, Restriction, combination};
use crate::rounding::rows_on_faces;
use crate::run::Session;
use crate::solver::Solver;
pub(crate) use shape::{Shape, shape};

/// The matrix `X`, which bounds the optimum from above, or the vector `y`, from below.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Matrix,
    Vector,
}

/// An exact point of one side, or a ray that shows the other side infeasible.
pub(crate) struct Point {
    pub side: Side,
    pub objective: Number,
    /// `X`, or the slack `Z`. Blocks that are missing at the end are zero.
    pub blocks: Vec<ExactBlock>,
    /// Empty on the side of `X`.
    pub multipliers: Sparse,
}

pub(crate) enum Outcome {
    /// At most one for each side, and what stood in the way of more.
    Points(Vec<Point>, Vec<(Side, Obstacle)>),
    Ray(Point),
}

/// Why a side has no point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// It seems to be infeasible, though no ray shows that.
    WeaklyInfeasible,
    NoRounding,
}

impl Point {
    pub fn embedded(self, tower: &Tower) -> Self {
        let embed = |x: &Number| tower.embed(x);
        Self {
            side: self.side,
            objective: embed(&self.objective),
            blocks: self.blocks.into_iter().map(|block| block.embedded(embed)).collect(),
            multipliers: self.multipliers.iter().map(|(row, y)| (*row, embed(y))).collect(),
        }
    }

    /// The point of the program whose rows were combined in this way, and which has `blocks`.
    fn lifted(self, rows: &[Sparse], blocks: usize, tower: &Tower) -> Self {
        let mut point = self.embedded(tower);
        point.multipliers = combination(&point.multipliers, &embedded(rows, tower));
        point.blocks.truncate(blocks);
        point
    }
}

fn embedded(vectors: &[Sparse], tower: &Tower) -> Vec<Sparse> {
    let embed = |vector: &Sparse| vector.iter().map(|(i, x)| (*i, tower.embed(x))).collect();
    vectors.iter().map(embed).collect()
}

/// Solves a program for these sides. The result is over the tower's field, which may grow.
pub(crate) fn solve(
    given: Program,
    sides: &[Side],
    name: &str,
    tower: &mut Tower,
    session: &Session,
) -> Result<Outcome> {
    let blocks = given.blocks.len();
    let Restriction { program, rows, contradiction } = Restriction::independent(given);
    if let Some(multipliers) = contradiction {
        let (side, objective) = (Side::Vector, 1.into());
        return Ok(Outcome::Ray(Point { side, objective, blocks: Vec::new(), multipliers }));
    }
    let mut found = direct(&program, sides, false, name, tower, session)?;
    let (mut shapes, mut obstacles) = (Vec::new(), Vec::new());
    for &side in sides.iter().filter(|side| found.iter().all(|point| point.side != **side)) {
        let name = format!("{name}, {side:?}");
        match shape(&program, side, &name, tower, session)? {
            Shape::Ray(ray) => return Ok(Outcome::Ray(ray.lifted(&rows, blocks, tower))),
            shape => shapes.push((side, shape, name)),
        }
    }
    for (side, shape, name) in shapes {
        match on_faces(&program, side, shape, &name, tower, session)? {
            Ok(point) => found.push(point),
            Err(obstacle) => obstacles.push((side, obstacle)),
        }
    }
    let found = found.into_iter().map(|point| point.lifted(&rows, blocks, tower));
    Ok(Outcome::Points(found.collect(), obstacles))
}

/// Optimal points for all the sides, or else those near the optimum that one solve gives.
fn direct(
    program: &Program,
    sides: &[Side],
    last_resort: bool,
    name: &str,
    tower: &mut Tower,
    session: &Session,
) -> Result<Vec<Point>> {
    let mut solver = Solver::new(program, name, session)?;
    let near = match points::near(program, &mut solver, sides, last_resort, session)? {
        Some(near) => near,
        None => {
            let mut again = Solver::new(program, &format!("{name}, nearby"), session)?;
            points::near(program, &mut again, sides, last_resort, session)?.unwrap_or_default()
        }
    };
    // A side with no interior is better served by facial reduction than by more digits.
    let tries = if near.len() == sides.len() || last_resort { usize::MAX } else { 1 };
    Ok(points::exact(program, &mut solver, sides, tries, tower, session)?.unwrap_or(near))
}

/// Solves for one side inside the faces that hold all its points, where it has an interior.
fn on_faces(
    program: &Program,
    side: Side,
    known: Shape,
    name: &str,
    tower: &mut Tower,
    session: &Session,
) -> Result<Result<Point, Obstacle>> {
    let (faces, least) = match known {
        Shape::Faces(faces) => (faces, true),
        Shape::Step(faces) => (faces, false),
        // A ray inside a face is none of the whole program.
        Shape::Ray(_) | Shape::WeaklyInfeasible => return Ok(Err(Obstacle::WeaklyInfeasible)),
    };
    let program = program.embedded(&tower.field, |x| tower.embed(x));
    let over = |face: &Face, tower: &Tower| embedded(&face.vectors, tower);
    let faces: Vec<_> =
        faces.iter().map(|face| Face { vectors: over(face, tower), ..face.clone() }).collect();
    let (rows, smaller) = match side {
        Side::Matrix => (Vec::new(), program.congruent(faces.iter().map(|face| &face.vectors[..]))),
        Side::Vector => {
            let Some(rows) = rows_on_faces(&program, &faces) else {
                return Ok(Err(Obstacle::WeaklyInfeasible));
            };
            let units = |face: &Face| face.kept.iter().map(|i| vec![(*i, 1.into())]).collect();
            let units: Vec<Vec<Sparse>> = faces.iter().map(units).collect();
            let smaller = program.congruent(units.iter().map(Vec::as_slice)).combined(&rows);
            (rows, smaller)
        }
    };
    let (smaller, name) = (Restriction::independent(smaller), format!("{name}, face"));
    let found = if side == Side::Matrix && smaller.contradiction.is_some() {
        Err(Obstacle::WeaklyInfeasible)
    } else if least {
        let mut found = direct(&smaller.program, &[side], true, &name, tower, session)?;
        found.pop().ok_or(Obstacle::NoRounding)
    } else {
        let next = shape(&smaller.program, side, &name, tower, session)?;
        on_faces(&smaller.program, side, next, &name, tower, session)?
    };
    Ok(found.map(|point| {
        let point = point.lifted(&smaller.rows, faces.len(), tower);
        let mut point = point.lifted(&rows, faces.len(), tower);
        let lift = |(block, face): (ExactBlock, &Face)| block.lifted(face.size, &over(face, tower));
        point.blocks = point.blocks.into_iter().zip(&faces).map(lift).collect();
        point
    }))
}
