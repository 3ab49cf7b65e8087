//! Upper bounds on the size of spherical codes.

mod model;
mod search;

use rug::{Float, Integer};
use serde::{Deserialize, Serialize};
use sharpbound_check::claims::{Claim, CodeClaim};
use sharpbound_check::exact::{Field, Number};
use sharpbound_check::format::Certificate;

use super::Degree;
use crate::algebra::{generator, real_roots};
use crate::certify::optimum::{Tower, exact_optimum, near_optimum, tolerance_bits};
use crate::codes::{self, Code};
use crate::error::{Error, Result};
use crate::program::{ExactSolution, Program};
use crate::run::Session;
use crate::solver::{Solver, Status};
pub(crate) use model::CodeModel;

pub(crate) struct CodeRequest {
    pub field: Field,
    pub dim: u32,
    pub cos: Number,
    pub degree: Degree,
    pub two_point_degree: Option<usize>,
    /// Insists on a sharp bound of this size.
    pub points: Option<u64>,
    /// A code over `field` that may meet the bound.
    pub code: Option<Code>,
}

/// What a solve to a few digits says.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Estimate {
    bound: f64,
    /// The bound, if it looks like an integer.
    sharp: Option<u64>,
}

fn name(model: &CodeModel) -> String {
    match (model.degree, model.two_point_degree) {
        (Some(degree), 0) => format!("degree {degree}"),
        (Some(degree), terms) => format!("degree {degree} with two-point degree {terms}"),
        (None, terms) => format!("two-point degree {terms}"),
    }
}

/// `None` if the program is infeasible.
fn estimate(solver: &mut Solver<'_>, bits: i64, session: &Session) -> Result<Option<Estimate>> {
    match solver.advance(bits, session)? {
        Status::Reached => {}
        Status::Infeasible => return Ok(None),
        _ => {
            return Err(Error::NoProof(format!(
                "the solver stalls at {:.0} digits; try another degree",
                solver.digits()
            )));
        }
    }
    let bound: Float = solver.dual_objective();
    let nearest = bound.to_integer().as_ref().and_then(Integer::to_u64).filter(|n| *n >= 2);
    let sharp = nearest.filter(|n| solver.brackets(&(*n).into()));
    Ok(Some(Estimate { bound: bound.to_f64(), sharp }))
}

impl CodeRequest {
    /// All that the certificate depends on, for a checkpoint.
    pub fn describe(&self) -> String {
        let Self { dim, cos, degree, .. } = self;
        let terms = self.two_point_degree.map_or("default".into(), |terms| terms.to_string());
        let [points, code] =
            [self.points, self.code.as_ref().map(|code| code.points)].map(|n| n.unwrap_or(0));
        let field = generator(&self.field);
        format!(
            "code, dim {dim}, cos {cos}, degree {degree}, two-point {terms}, points {points}, code {code}, field {field}"
        )
    }

    fn build(&self, model: &CodeModel, session: &Session) -> Result<Program> {
        session.announce(&name(model), &model.size())?;
        Ok(model.program(&self.field))
    }

    fn witness(&self, points: u64, cos: &Number, tower: &Tower) -> Option<Code> {
        match &self.code {
            Some(code) => {
                (code.points == points).then(|| code.map_numbers(&tower.field, |x| tower.embed(x)))
            }
            None => codes::meeting(self.dim, cos, points, &tower.field),
        }
    }

    pub fn prove(&self, model: &CodeModel, session: &Session) -> Result<Certificate> {
        let (program, name) = (self.build(model, session)?, name(model));
        let mut solver = Solver::new(&program, &name, session)?;
        let flag = if model.degree.is_some() { "--degree" } else { "--two-point-degree" };
        // A part, because a resumed solve has more digits than these and might judge otherwise.
        let bits = tolerance_bits(session).clamp(20, 32);
        let found = session
            .part(&format!("estimate at {name}"), || estimate(&mut solver, bits, session))?;
        let Some(Estimate { bound, sharp }) = found else {
            return Err(Error::NoProof(format!(
                "the program seems infeasible at {name}: try a higher {flag}"
            )));
        };
        if let Some(points) = self.points.filter(|points| sharp != Some(*points)) {
            let advice = match bound > points as f64 {
                true => format!("try a higher {flag}, or leave out --points to certify this bound"),
                false => format!("no code has {points} points; leave out --points to certify that"),
            };
            return Err(Error::NoProof(format!(
                "at {name} the bound reached {}, not {points}: {advice}",
                apart(bound, points)
            )));
        }
        if let Some(points) = sharp {
            let reason = match exact_optimum(&program, &mut solver, session, &points.into())? {
                Ok((solution, tower)) => {
                    return Ok(self.sharp_certificate(model, points, solution, tower, session));
                }
                Err(reason) => format!("the bound {points} looks sharp at {name}, but {reason}"),
            };
            if self.points.is_some() {
                return Err(Error::NoProof(format!(
                    "{reason}: try a higher {flag} or more --digits"
                )));
            }
            session.note(&format!("{reason}; certifying a nearby bound"));
            solver = Solver::new(&program, &format!("{name}, nearby"), session)?;
        }
        let bound = model.certificate(&near_optimum(&program, &mut solver, session)?.blocks);
        let claim = Claim::Code(Box::new(CodeClaim { bound, inner_products: None, witness: None }));
        Ok(Certificate { field: self.field.description().clone(), claim })
    }

    fn sharp_certificate(
        &self,
        model: &CodeModel,
        points: u64,
        mut solution: ExactSolution,
        mut tower: Tower,
        session: &Session,
    ) -> Certificate {
        let over = |tower: &Tower| CodeModel { cos: tower.embed(&self.cos), ..model.clone() };
        let g = over(&tower).pair_polynomial(&solution.blocks);
        let mut inner_products = None;
        if let Some((step, roots)) = real_roots(&g, &(-1).into(), &over(&tower).cos, &tower.field) {
            solution = solution.embedded(|x| step.embed(x));
            tower.push(step);
            inner_products = Some(roots.iter().map(Into::into).collect());
        } else {
            session
                .note("the possible inner products need too large a field, so they are not listed");
        }
        let model = over(&tower);
        let witness = self.witness(points, &model.cos, &tower).map(|code| code.witness);
        let claim =
            CodeClaim { bound: model.certificate(&solution.blocks), inner_products, witness };
        Certificate {
            field: tower.field.description().clone(),
            claim: Claim::Code(Box::new(claim)),
        }
    }
}

/// The bound with two decimals, or as many as tell it from the integer.
fn apart(bound: f64, points: u64) -> String {
    let places =
        (2..12).find(|places| (bound - points as f64).abs() >= 0.1f64.powi(*places)).unwrap_or(12);
    format!("{bound:.0$}", places as usize)
}
