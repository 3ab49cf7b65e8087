//! The best that can be proved of a program about which nothing is known (docs/sdp.md, "Method").

mod points;
mod shape;

use sharpbound_check::exact::Number;

use super::optimum::Tower;
use crate::algebra::Sparse;
use crate::error::Result;
use crate::model::{Program, Restriction, combination};
use crate::rounding::{ExactBlock, Face, rows_on_faces};
use crate::session::Session;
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
    let (mut faces, mut obstacles) = (Vec::new(), Vec::new());
    for &side in sides.iter().filter(|side| found.iter().all(|point| point.side != **side)) {
        match shape(&program, side, &format!("{name}, shape {side:?}"), tower, session)? {
            Shape::Ray(ray) => return Ok(Outcome::Ray(ray.lifted(&rows, blocks, tower))),
            Shape::Faces(least) => faces.push((side, least)),
            Shape::WeaklyInfeasible => obstacles.push((side, Obstacle::WeaklyInfeasible)),
        }
    }
    for (side, faces) in faces {
        match on_faces(&program, side, &faces, &format!("{name}, face {side:?}"), tower, session)? {
            Some(point) => found.push(point),
            None => obstacles.push((side, Obstacle::NoRounding)),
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
    Ok(points::exact(program, &mut solver, sides, tower, session)?.unwrap_or(near))
}

/// Solves for one side inside the faces that hold all its points, where it has an interior.
fn on_faces(
    program: &Program,
    side: Side,
    faces: &[Face],
    name: &str,
    tower: &mut Tower,
    session: &Session,
) -> Result<Option<Point>> {
    let program = program.embedded(&tower.field, |x| tower.embed(x));
    let over = |face: &Face, tower: &Tower| embedded(&face.vectors, tower);
    let faces: Vec<_> =
        faces.iter().map(|face| Face { vectors: over(face, tower), ..face.clone() }).collect();
    let (rows, smaller) = match side {
        Side::Matrix => (Vec::new(), program.congruent(faces.iter().map(|face| &face.vectors[..]))),
        Side::Vector => {
            let Some(rows) = rows_on_faces(&program, &faces) else { return Ok(None) };
            let units = |face: &Face| face.kept.iter().map(|i| vec![(*i, 1.into())]).collect();
            let units: Vec<Vec<Sparse>> = faces.iter().map(units).collect();
            let smaller = program.congruent(units.iter().map(Vec::as_slice)).combined(&rows);
            (rows, smaller)
        }
    };
    let smaller = Restriction::independent(smaller);
    let found = direct(&smaller.program, &[side], true, name, tower, session)?.pop();
    Ok(found.map(|point| {
        let point = point.lifted(&smaller.rows, faces.len(), tower);
        let mut point = point.lifted(&rows, faces.len(), tower);
        let lift = |(block, face): (ExactBlock, &Face)| block.lifted(face.size, &over(face, tower));
        point.blocks = point.blocks.into_iter().zip(&faces).map(lift).collect();
        point
    }))
}
