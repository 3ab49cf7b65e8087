//! Lower bounds on energy: the search for a degree, and the proof.

mod model;

use sharpbound_check::claims::{Claim, EnergyClaim};
use sharpbound_check::exact::{Field, Monomial, Polynomial};
use sharpbound_check::format::{Certificate, Element};
use sharpbound_check::limits;

use super::Degree;
use crate::algebra::{generator, recognise, to_float};
use crate::certify::optimum::{Tower, exact_optimum, near_optimum};
use crate::error::{Error, Result};
use crate::program::Program;
use crate::run::Session;
use crate::solver::{Solver, Status};
pub(crate) use model::EnergyModel;

/// The accuracy in bits at which an optimum shows whether it is a simple number.
const SHARPNESS_BITS: i64 = 128;

pub(crate) struct EnergyRequest {
    pub field: Field,
    pub dim: u32,
    pub points: u64,
    pub potential: Polynomial,
    pub degree: Degree,
}

impl EnergyRequest {
    /// All that the certificate depends on, for a checkpoint.
    pub fn describe(&self) -> String {
        let Self { dim, points, degree, .. } = self;
        let (potential, field) = (self.potential.to_text(&["x"]), generator(&self.field));
        format!(
            "energy, dim {dim}, points {points}, degree {degree}, potential {potential}, field {field}"
        )
    }

    fn model(&self, degree: usize) -> EnergyModel {
        EnergyModel {
            dim: self.dim,
            points: self.points,
            potential: self.potential.clone(),
            degree,
        }
    }

    fn build(&self, model: &EnergyModel, session: &Session) -> Result<Program> {
        session.announce(&format!("degree {}", model.degree), &model.size())?;
        Ok(model.program(&self.field))
    }

    /// The program's optimum, if the bound that it gives is a simple number of the field.
    fn simple_optimum(
        &self,
        model: &EnergyModel,
        solver: &mut Solver<'_>,
        session: &Session,
    ) -> Result<Option<Element>> {
        if solver.advance(SHARPNESS_BITS, session)? != Status::Reached {
            return Ok(None);
        }
        let (optimum, factor) = (solver.dual_objective(), model.bound_per_objective());
        let scale = to_float(&factor, optimum.prec());
        let accuracy = -solver.gap() as i32 - scale.get_exp().unwrap_or(0) - 2;
        Ok(recognise(&(optimum * scale), accuracy, &self.field)
            .map(|bound| (&(&bound / &factor)).into()))
    }

    /// The program to prove: the one asked for, or the first whose bound is a simple number that
    /// the next degree does not improve.
    pub fn choose_model(&self, session: &Session) -> Result<EnergyModel> {
        let least = self.potential.degree().div_ceil(2).max(1);
        let cap = match self.degree {
            Degree::Fixed(degree) if degree >= least => return Ok(self.model(degree)),
            _ if least > limits::THREE_POINT_DEGREE => {
                let most = 2 * limits::THREE_POINT_DEGREE;
                return Err(Error::Input(format!(
                    "the potential's degree is past the limit of {most}"
                )));
            }
            Degree::UpTo(cap) => cap.max(least),
            _ => {
                return Err(Error::Input(format!("this potential needs --degree {least} or more")));
            }
        };
        let survey = |degree: usize| {
            let (model, part) = (self.model(degree), format!("survey of degree {degree}."));
            session.part(&part, || {
                let program = self.build(&model, session)?;
                self.simple_optimum(&model, &mut Solver::new(&program, &part, session)?, session)
            })
        };
        let mut previous = None;
        for degree in least..=cap {
            let optimum = survey(degree)?;
            if optimum.is_some() && optimum == previous {
                return Ok(self.model(degree - 1));
            }
            previous = optimum;
        }
        Ok(self.model(cap))
    }

    pub fn prove(&self, model: &EnergyModel, session: &Session) -> Result<Certificate> {
        let (program, name) = (self.build(model, session)?, format!("degree {}", model.degree));
        let mut solver = Solver::new(&program, &name, session)?;
        let mut exact = None;
        // A part, because a resumed solve has more digits than these and might judge otherwise.
        let optimum = session.part(&format!("estimate at {name}"), || {
            self.simple_optimum(model, &mut solver, session)
        })?;
        if let Some(optimum) = optimum.and_then(|stored| self.field.number(&stored).ok()) {
            let bound = &optimum * &model.bound_per_objective();
            let note = |reason: &String| {
                session.note(&format!(
                    "the bound {bound} looks sharp, but {reason}; certifying a nearby bound"
                ))
            };
            exact = exact_optimum(&program, &mut solver, session, &optimum)?.inspect_err(note).ok();
        }
        let (solution, tower) = match exact {
            Some(exact) => exact,
            None => {
                let mut solver = Solver::new(&program, &format!("{name}, nearby"), session)?;
                (near_optimum(&program, &mut solver, session)?, Tower::new(&self.field))
            }
        };
        let coefficient = |power| {
            self.potential.terms().get(&Monomial::new([power])).cloned().unwrap_or_default()
        };
        let potential = (0..=self.potential.degree())
            .map(|power| (&tower.embed(&coefficient(power))).into())
            .collect();
        let claim = EnergyClaim {
            dim: self.dim,
            points: self.points,
            potential,
            proof: model.certificate(&solution),
        };
        Ok(Certificate {
            field: tower.field.description().clone(),
            claim: Claim::Energy(Box::new(claim)),
        })
    }
}
