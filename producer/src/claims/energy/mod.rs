//! Lower bounds on energy: the search for a degree, and the proof.

mod model;

use sharpbound_check::claims::{Claim, EnergyClaim};
use sharpbound_check::exact::{Field, Monomial, Number, Polynomial};
use sharpbound_check::format::{Certificate, Element};

use super::Degree;
use crate::algebra::{generator, recognise, to_float};
use crate::certify::{Aim, Candidate, Side};
use crate::error::{Advice, Parameter, Remark, Result};
use crate::run::{Run, Subject};
use crate::solver::Status;
pub(crate) use model::EnergyModel;

/// The accuracy in bits at which an optimum shows whether it is a simple number.
const SHARPNESS_BITS: i64 = 128;
/// The bits by which the bound may be less accurate than the solver's gap.
const BOUND_SLACK: i32 = 2;

#[derive(Clone, Debug)]
pub(crate) struct EnergyProblem {
    pub field: Field,
    pub dim: u32,
    pub points: u64,
    pub potential: Polynomial,
    pub degree: Degree,
}

/// The program's optimum, if the bound that it gives is a simple number of the field.
fn simple_optimum(candidate: &mut Candidate<'_, EnergyModel>) -> Result<Option<Number>> {
    let stored: Option<Element> = candidate.survey(|model, solver, status| {
        if status != Status::Reached {
            return None;
        }
        let (optimum, factor) = (solver.dual_objective(), model.bound_per_objective());
        let scale = to_float(&factor, optimum.prec());
        let accuracy = -solver.gap() as i32 - scale.get_exp().unwrap_or(0) - BOUND_SLACK;
        let bound = recognise(&(optimum * scale), accuracy, &model.field)?;
        Some((&(&bound / &factor)).into())
    })?;
    Ok(stored.and_then(|stored| candidate.model.field.number(&stored).ok()))
}

impl EnergyProblem {
    /// All that the certificate depends on, as a checkpoint records it.
    pub fn describe(&self) -> String {
        let Self { dim, points, degree, .. } = self;
        let (potential, field) = (self.potential.to_text(&["x"]), generator(&self.field));
        format!(
            "energy, dim {dim}, points {points}, degree {degree}, potential {potential}, \
             field {field}"
        )
    }

    /// The least degree whose identity can hold the potential.
    pub fn least_degree(&self) -> usize {
        self.potential.degree().div_ceil(2).max(1)
    }

    fn candidate<'r>(&self, degree: usize, run: &'r Run) -> Candidate<'r, EnergyModel> {
        let (field, potential) = (self.field.clone(), self.potential.clone());
        let model = EnergyModel { field, dim: self.dim, points: self.points, potential, degree };
        Candidate::new(model, Subject::Degree(degree), &[SHARPNESS_BITS], run)
    }

    /// The program to prove: the one asked for, or the first whose bound is a simple number that
    /// the next degree does not improve.
    pub fn choose<'r>(&self, run: &'r Run) -> Result<Candidate<'r, EnergyModel>> {
        let (first, cap) = match self.degree {
            Degree::Fixed(degree) => (degree, degree),
            Degree::UpTo(cap) => (self.least_degree(), cap),
            Degree::None => unreachable!("an energy bound has a three-point function"),
        };
        let mut chosen = self.candidate(first, run);
        for degree in first + 1..=cap {
            let optimum = simple_optimum(&mut chosen)?;
            let mut next = self.candidate(degree, run);
            if optimum.is_some() && simple_optimum(&mut next)? == optimum {
                break;
            }
            chosen = next;
        }
        Ok(chosen)
    }

    pub fn prove(&self, mut chosen: Candidate<'_, EnergyModel>, run: &Run) -> Result<Certificate> {
        let optimum = simple_optimum(&mut chosen)?;
        let aim = optimum.clone().map_or(Aim::Nearby, |value| Aim::ExactOrNearby(Some(value)));
        let outcome = chosen.certify(&[Side::Primal], aim)?;
        if let (Some(optimum), Some(miss)) = (optimum, outcome.miss) {
            let bound = &optimum * &chosen.model.bound_per_objective();
            let text =
                format!("the bound {bound} looks sharp, but {miss}, so this is a nearby bound");
            run.hint(Remark::new(text, [Advice::Raise(Parameter::Digits)]));
        }
        let (solution, tower) = outcome.into_primal()?;
        let potential = tower.embed_polynomial(&self.potential);
        let coefficient = |power: usize| {
            potential.terms().get(&Monomial::new([power])).map(Into::into).unwrap_or_default()
        };
        let claim = EnergyClaim {
            dim: self.dim,
            points: self.points,
            potential: (0..=potential.degree()).map(coefficient).collect(),
            proof: chosen.model.certificate(&solution),
        };
        let field = tower.field.description().clone();
        Ok(Certificate { field, claim: Claim::Energy(Box::new(claim)) })
    }
}
