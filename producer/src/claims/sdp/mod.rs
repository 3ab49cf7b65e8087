//! The value of a semidefinite program in SDPA's form, or the infeasibility of one of its sides.

mod model;

use std::io::{self, Write};

use rug::Rational;
use sharpbound_check::claims::{Claim, SdpClaim, SdpEvidence, SdpPoint, SdpProgram};
use sharpbound_check::exact::{Field, Number};
use sharpbound_check::format::Certificate;

use crate::algebra::rationals;
use crate::certify::optimum::Tower;
use crate::certify::sides::{Obstacle, Outcome, Point, Side, solve};
use crate::error::{Error, Result};
use crate::run::Session;
use model::SdpModel;

pub(crate) struct SdpSolution<'a> {
    model: SdpModel<'a>,
    field: Field,
    outcome: Outcome,
    tolerance: f64,
}

fn explain(&(side, obstacle): &(Side, Obstacle)) -> String {
    let name = if side == Side::Matrix { "Y" } else { "x" };
    match obstacle {
        Obstacle::WeaklyInfeasible => {
            format!("no {name} seems feasible, but only weakly, so that no ray shows it")
        }
        Obstacle::NoRounding => format!("no feasible {name} was found"),
    }
}

impl<'a> SdpSolution<'a> {
    /// The program must be well formed and rational.
    pub fn find(given: &'a SdpProgram, session: &Session) -> Result<Self> {
        let (model, mut tower) = (SdpModel::new(given), Tower::new(&rationals()));
        session.announce("program", &model.size())?;
        let sides = [Side::Matrix, Side::Vector];
        let outcome = solve(model.program(), &sides, "program", &mut tower, session)?;
        if let Outcome::Points(points, obstacles) = &outcome
            && points.is_empty()
        {
            let reasons = obstacles.iter().map(explain).collect::<Vec<_>>().join(", and ");
            return Err(Error::NoProof(format!("{reasons}; try more --digits")));
        }
        Ok(Self { model, field: tower.field, outcome, tolerance: session.settings.tolerance })
    }

    fn point(&self, side: Side) -> Option<&Point> {
        match &self.outcome {
            Outcome::Points(points, _) => points.iter().find(|point| point.side == side),
            Outcome::Ray(ray) => Some(ray).filter(|ray| ray.side == side),
        }
    }

    pub fn certificate(&self) -> Certificate {
        let y = self.point(Side::Matrix).map(|point| self.model.cones(&point.blocks));
        let x = self.point(Side::Vector).map(|point| SdpPoint {
            x: self.model.x(&point.multipliers).iter().map(Into::into).collect(),
            slack: self.model.cones(&point.blocks),
        });
        let evidence = match (&self.outcome, x, y) {
            (Outcome::Ray(_), Some(x), _) => SdpEvidence::DualInfeasible(x),
            (Outcome::Ray(_), _, Some(y)) => SdpEvidence::PrimalInfeasible(y),
            (_, x, y) => SdpEvidence::Feasible(x, y),
        };
        let claim = Claim::Sdp(Box::new(SdpClaim { program: self.model.given.clone(), evidence }));
        Certificate { field: self.field.description().clone(), claim }
    }

    /// Which of the possible results this is.
    pub fn reached(&self) -> String {
        let Outcome::Points(points, obstacles) = &self.outcome else {
            return "a proof of infeasibility".into();
        };
        let [first, second] = &points[..] else {
            let reasons: String = obstacles.iter().map(explain).collect();
            return format!("a bound on one side; {reasons}");
        };
        let absolute = |x: Number| (-&x).max(x);
        let gap = absolute(first.objective.clone() - &second.objective);
        let size = absolute(first.objective.clone()).max(absolute(second.objective.clone()));
        let tolerance = Number::from(Rational::from_f64(self.tolerance).unwrap_or_default());
        let allowed = &tolerance * &size.max((Rational::from(1) >> 64u32).into());
        match (gap.is_zero(), gap <= allowed) {
            (true, _) => "the exact optimum, with both x and Y",
            (_, true) => "bounds on both sides, within the tolerance",
            (_, false) => "bounds on both sides, further apart than the tolerance",
        }
        .into()
    }

    /// Writes x, its slack and Y, an entry a line (docs/sdp.md, "The solution as text").
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "# {}", self.reached())?;
        for (side, name) in [(Side::Vector, "X"), (Side::Matrix, "Y")] {
            let Some(point) = self.point(side) else { continue };
            if side == Side::Vector {
                for (i, value) in (1..).zip(self.model.x(&point.multipliers)) {
                    writeln!(out, "x[{i}] = {value}")?;
                }
            }
            for (place, value) in self.model.entries(&point.blocks) {
                let [block, row, column] = place.map(|index| index + 1);
                writeln!(out, "{name}[{block},{row},{column}] = {value}")?;
            }
        }
        Ok(())
    }
}
