//! The driver: one solve for the points that it gives, then facial reduction for the rest.

use super::accuracy::rough_bits;
use super::effort::{Budget, Effort};
use super::exact::exact_points;
use super::nearby::{are_within_tolerance, nearby_points};
use super::outcome::{Aim, Evidence, Miss, Obstacle, Outcome};
use super::point::{Point, Side};
use super::prune::pruned_faces;
use super::shape::{Shape, shape};
use super::solve::Solve;
use crate::algebra::{Sparse, Tower};
use crate::error::Result;
use crate::program::{Face, Presolved, Program};
use crate::rounding::rows_on_faces;
use crate::run::{Branch, SolveKey};

/// An optimum that is not attained is approached only by huge points, and the solver's iterates do
/// not grow far past its start. These are the further bits that the start gets, try by try.
const FAR_STARTS: [i64; 2] = [96, 384];

pub(super) struct Driver {
    aim: Aim,
    tower: Tower,
    /// Why the latest hunt for the optimum failed, if it did.
    miss: Option<Miss>,
}

/// A program on the faces that hold one side of a larger program.
struct OnFaces {
    program: Program,
    /// Each of its rows as a combination of the larger one's. Only the dual side needs them.
    rows: Vec<Sparse>,
}

impl OnFaces {
    /// `None` if the side has no point on these faces.
    fn new(larger: &Program, side: Side, faces: &[Face]) -> Option<Self> {
        if side == Side::Primal {
            let program = larger.congruent(faces.iter().map(|face| face.vectors.as_slice()));
            return Some(Self { program, rows: Vec::new() });
        }
        // A slack that lies on a face is determined by its entries at the face's kept indices.
        let rows = rows_on_faces(larger, faces)?;
        let units = |face: &Face| face.kept.iter().map(|i| vec![(*i, 1.into())]).collect();
        let bases: Vec<Vec<Sparse>> = faces.iter().map(units).collect();
        let program = larger.congruent(bases.iter().map(Vec::as_slice)).combined(&rows);
        Some(Self { program, rows })
    }
}

fn shape_key(solve: &Solve<'_>, side: Side) -> SolveKey {
    solve.key.branch(match side {
        Side::Primal => Branch::Primal,
        Side::Dual => Branch::Dual,
    })
}

impl Driver {
    pub fn new(program: &Program, aim: Aim) -> Self {
        Self { aim, tower: Tower::new(&program.field), miss: Some(Miss::NotSought) }
    }

    pub fn certify(mut self, solve: &mut Solve<'_>, sides: &[Side]) -> Result<Outcome> {
        let evidence = self.evidence(solve, sides)?;
        Ok(Outcome { evidence, miss: self.miss, tower: self.tower })
    }

    fn evidence(&mut self, solve: &mut Solve<'_>, sides: &[Side]) -> Result<Evidence> {
        if let Some(multipliers) = solve.presolved.contradiction.clone() {
            let blocks = Vec::new();
            let ray = Point { side: Side::Dual, objective: 1.into(), blocks, multipliers };
            return Ok(Evidence::Ray(ray));
        }
        if sides.len() == 2
            && let Some(ray) = self.early_ray(solve)?
        {
            return Ok(Evidence::Ray(ray));
        }
        let mut points = self.direct(solve, sides, false)?;
        if self.is_hopeless() {
            return Ok(Evidence::Points(Vec::new(), Vec::new()));
        }

        // A ray of either side settles the program, so all shapes come before any more solving.
        let mut shapes = Vec::new();
        for &side in sides {
            if points.iter().any(|point| point.side == side) || solve.run.is_stopped() {
                continue;
            }
            if side == Side::Primal
                && let Some(point) = self.pruned(solve)?
            {
                points.push(point);
                continue;
            }
            let key = shape_key(solve, side);
            match shape(solve.program(), side, key.clone(), &mut self.tower, solve.run)? {
                Shape::Ray(ray) => return Ok(Evidence::Ray(self.lifted(ray, &solve.presolved))),
                shape => shapes.push((side, shape, key)),
            }
        }
        let mut obstacles = Vec::new();
        for (side, shape, key) in shapes {
            match self.within(solve, side, shape, &key)? {
                Ok(point) => points.push(point),
                Err(obstacle) => obstacles.push((side, obstacle)),
            }
        }
        if sides.len() == 2 && !obstacles.iter().any(|(_, why)| *why == Obstacle::WeaklyInfeasible)
        {
            self.narrow(solve, sides, &mut points)?;
            obstacles.retain(|(side, _)| points.iter().all(|point| point.side != *side));
        }
        let points = points.into_iter().map(|point| self.lifted(point, &solve.presolved));
        Ok(Evidence::Points(points.collect(), obstacles))
    }

    /// Restarts cannot help an infeasible program, so a solve that gets stuck first seeks a ray.
    fn early_ray(&mut self, solve: &mut Solve<'_>) -> Result<Option<Point>> {
        let Some(side) = solve.suspect()? else { return Ok(None) };
        let mut tower = self.tower.clone();
        let found = shape(solve.program(), side, shape_key(solve, side), &mut tower, solve.run)?;
        let Shape::Ray(ray) = found else { return Ok(None) };
        self.tower = tower;
        Ok(Some(self.lifted(ray, &solve.presolved)))
    }

    /// Solves again from larger starts while the sides are further apart than the tolerance, and
    /// keeps the best point of each.
    fn narrow(&self, solve: &Solve<'_>, sides: &[Side], points: &mut Vec<Point>) -> Result<()> {
        let value = |point: &Point| self.tower.embed(&point.objective);
        for extra_bits in FAR_STARTS {
            if let [first, second] = &points[..]
                && are_within_tolerance(&value(first), &value(second), solve.run.settings.tolerance)
            {
                break;
            }
            if solve.run.is_stopped() {
                break;
            }
            for found in nearby_points(&mut solve.afar(extra_bits), sides, true)? {
                let Some(known) = points.iter_mut().find(|point| point.side == found.side) else {
                    points.push(found);
                    continue;
                };
                let is_better = match found.side {
                    Side::Primal => value(&found) < value(known),
                    Side::Dual => value(&found) > value(known),
                };
                if is_better {
                    *known = found;
                }
            }
        }
        Ok(())
    }

    /// Solves for the primal side without the indices that its rows force to zero. `None` if
    /// there are none, or if that gives no point.
    fn pruned(&mut self, solve: &mut Solve<'_>) -> Result<Option<Point>> {
        let Some(faces) = pruned_faces(solve.program()) else { return Ok(None) };
        let key = solve.key.branch(Branch::Pruned);
        Ok(self.within(solve, Side::Primal, Shape::Step(faces), &key)?.ok())
    }

    /// Whether only a value will do that the optimum has been seen not to have.
    fn is_hopeless(&self) -> bool {
        matches!((&self.aim, self.miss), (Aim::ExactOnly(_), Some(Miss::Refuted)))
    }

    /// A point of a presolved program as one of the program that was given.
    fn lifted(&self, point: Point, presolved: &Presolved) -> Point {
        point.lifted(&presolved.rows, presolved.given_blocks, &self.tower)
    }

    /// Optimal points for all the sides, or else the nearby ones that this solve gives.
    fn direct(
        &mut self,
        solve: &mut Solve<'_>,
        sides: &[Side],
        last_resort: bool,
    ) -> Result<Vec<Point>> {
        match self.aim.clone() {
            Aim::Nearby => nearby_points(solve, sides, last_resort),
            aim @ (Aim::ExactIfRecognised | Aim::ExactIfCheap) => {
                let nearby = nearby_points(solve, sides, last_resort)?;
                let is_complete = nearby.len() == sides.len();
                let effort =
                    if is_complete || last_resort { Effort::Modest } else { Effort::Brief };
                let is_frugal =
                    matches!(aim, Aim::ExactIfRecognised) && solve.run.settings.digits.is_none();
                Ok(self.hunt(solve, sides, Budget { effort, is_frugal })?.unwrap_or(nearby))
            }
            Aim::ExactOrNearby(_) | Aim::ExactOnly(_) => {
                let budget = Budget { effort: Effort::Full, is_frugal: false };
                if let Some(points) = self.hunt(solve, sides, budget)? {
                    return Ok(points);
                }
                if self.is_hopeless() {
                    return Ok(Vec::new());
                }
                // Even if they are of no use, they show that facial reduction would not help.
                nearby_points(solve, sides, last_resort)
            }
        }
    }

    fn hunt(
        &mut self,
        solve: &mut Solve<'_>,
        sides: &[Side],
        budget: Budget,
    ) -> Result<Option<Vec<Point>>> {
        let expected = match &self.aim {
            Aim::ExactOrNearby(value) | Aim::ExactOnly(value) => value.as_ref(),
            Aim::Nearby | Aim::ExactIfRecognised | Aim::ExactIfCheap => None,
        };
        let found = exact_points(solve, sides, expected, budget, &mut self.tower)?;
        self.miss = found.as_ref().err().copied();
        Ok(found.ok())
    }

    /// Solves for one side inside the faces that hold all its points, where it has an interior.
    /// `key` is that of the auxiliary solve which found the shape.
    fn within(
        &mut self,
        solve: &mut Solve<'_>,
        side: Side,
        known: Shape,
        key: &SolveKey,
    ) -> Result<Result<Point, Obstacle>> {
        let (faces, are_least) = match known {
            Shape::Faces(faces) => (faces, true),
            Shape::Step(faces) => (faces, false),
            // A ray inside a face is none of the whole program.
            Shape::Ray(_) | Shape::WeaklyInfeasible => return Ok(Err(Obstacle::WeaklyInfeasible)),
        };
        let faces: Vec<_> = faces.iter().map(|face| face.over(&self.tower)).collect();
        let larger = solve.program().over(&self.tower);
        let Some(OnFaces { program, rows }) = OnFaces::new(&larger, side, &faces) else {
            return Ok(Err(Obstacle::WeaklyInfeasible));
        };
        let (run, key) = (solve.run, key.branch(Branch::Face));
        let mut smaller =
            Solve::new(Presolved::new(program), key.clone(), &[rough_bits(&run.settings)], run);
        // A contradiction only concerns the primal side. For the dual one it is a direction in
        // which the objective is unbounded, and any point without it is still feasible.
        if smaller.presolved.contradiction.take().is_some() && side == Side::Primal {
            return Ok(Err(Obstacle::WeaklyInfeasible));
        }

        let found = if are_least {
            self.direct(&mut smaller, &[side], true)?.pop().ok_or(Obstacle::NoRounding)
        } else {
            let next = shape(smaller.program(), side, key.clone(), &mut self.tower, run)?;
            self.within(&mut smaller, side, next, &key)?
        };
        Ok(found.map(|point| {
            let point = self.lifted(point, &smaller.presolved);
            let mut point = point.lifted(&rows, faces.len(), &self.tower);
            let blocks = point
                .blocks
                .into_iter()
                .zip(&faces)
                .map(|(block, face)| block.lifted(face.size, &face.over(&self.tower).vectors));
            point.blocks = blocks.collect();
            point
        }))
    }
}
