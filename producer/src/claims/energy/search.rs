//! The search for the least degree at which a bound on energy is sharp.

use sharpbound_check::exact::Number;
use sharpbound_check::format::Element;

use super::{EnergyModel, EnergyProblem, LateReference, Minorant, Potential};
use crate::algebra::{recognise, to_float};
use crate::certify::{Candidate, rough_bits};
use crate::claims::Degree;
use crate::claims::degree::useful_two_point_degree;
use crate::error::{Remark, Result};
use crate::run::{Run, Subject};
use crate::solver::Status;

/// The accuracy in bits at which an optimum shows whether it is a simple number.
const SHARPNESS_BITS: i64 = 128;
/// The bits by which the bound may be less accurate than the solver's gap.
const BOUND_SLACK: i32 = 2;
/// The accuracy in bits at which a bound is compared with a configuration's energy. A mistake
/// costs a second solve, and no more.
const COMPARISON_BITS: i64 = 48;
/// How many of the latest programs are kept to fall back on. Each holds its memory.
const KEPT: usize = 3;

/// What a survey says of a program.
#[derive(PartialEq)]
pub(super) enum Standing {
    /// The solver stalled or was stopped.
    Unknown,
    Inexact,
    /// The program has this optimum, for which the bound is a simple number of the field.
    Simple(Number),
    /// The bound seems to be the energy of the configuration.
    Met,
}

impl Standing {
    pub fn simple_optimum(&self) -> Option<&Number> {
        if let Self::Simple(optimum) = self { Some(optimum) } else { None }
    }
}

pub(super) struct Surveyed<'r> {
    pub candidate: Candidate<'r, EnergyModel>,
    pub standing: Standing,
}

impl EnergyModel {
    /// `name` tells the potential from the others of the same run, if there are any.
    pub fn subject(&self, name: &str) -> Subject {
        match (&self.minorant, self.degree) {
            (None, Some(degree)) => Subject::Degree(degree),
            (minorant, degree) => Subject::Minorant {
                potential: name.into(),
                degree,
                two_point_degree: minorant.as_ref().map_or(0, |part| part.two_point_degree),
                touches: minorant.as_ref().is_some_and(|part| !part.contacts.is_empty()),
            },
        }
    }
}

fn simple_standing(candidate: &mut Candidate<'_, EnergyModel>, run: &Run) -> Result<Standing> {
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
    Ok(match stored.and_then(|stored| candidate.model.field.number(&stored).ok()) {
        Some(optimum) => Standing::Simple(optimum),
        None if run.was_stopped() => Standing::Unknown,
        None => Standing::Inexact,
    })
}

/// The bound, if the solver reaches one.
fn estimate(candidate: &mut Candidate<'_, EnergyModel>, run: &Run) -> Result<Option<f64>> {
    let bound = candidate.survey(|model, solver, status| {
        let bound = solver.dual_objective() * to_float(&model.bound_per_objective(), 64);
        (status == Status::Reached).then(|| bound.to_f64())
    })?;
    if let Some(bound) = bound {
        run.note(&format!("{}: bound {bound:.9}", candidate.subject));
    }
    Ok(bound)
}

impl EnergyProblem {
    fn model(&self, degree: Option<usize>) -> EnergyModel {
        let Self { dim, points, .. } = *self;
        let usual = useful_two_point_degree(dim, points).max(self.potential.degree());
        let two_point_degree = self.two_point_degree.unwrap_or(usual.max(2 * degree.unwrap_or(0)));
        let minorant = Minorant { two_point_degree, contacts: Vec::new() };
        let minorant = Some(minorant).filter(|_| !self.is_three_point_only());
        let (field, potential) = (self.field.clone(), self.potential.clone());
        EnergyModel { field, dim, points, potential, degree, minorant }
    }

    /// The degrees of the three-point function to try.
    fn ladder(&self) -> Vec<Option<usize>> {
        match self.degree {
            Degree::None => vec![None],
            Degree::Fixed(degree) => vec![Some(degree)],
            Degree::UpTo(cap) => {
                let first = self.least_degree();
                let mut ladder: Vec<_> = (first..=cap).map(Some).collect();
                if !self.is_three_point_only() {
                    ladder.insert(0, None);
                } else if ladder.is_empty() {
                    ladder.push(Some(first));
                }
                ladder
            }
        }
    }

    /// Whether an estimate is this energy, as far as it goes. The solver's error is relative to the
    /// energy of one pair, or to 1 if that is less.
    fn seems_equal(&self, bound: f64, energy: f64) -> bool {
        let pairs = self.points as f64 * (self.points - 1) as f64;
        let error = libm::exp2(f64::from(BOUND_SLACK) - COMPARISON_BITS as f64);
        (energy - bound).abs() <= error * bound.abs().max(pairs)
    }

    fn survey<'r>(
        &self,
        degree: Option<usize>,
        reference: &LateReference,
        run: &'r Run,
    ) -> Result<Surveyed<'r>> {
        let model = self.model(degree);
        let subject = model.subject("");
        if self.given.is_none() && matches!(self.potential, Potential::Polynomial(_)) {
            let mut candidate = Candidate::new(model, subject, &[SHARPNESS_BITS], run);
            return Ok(Surveyed { standing: simple_standing(&mut candidate, run)?, candidate });
        }
        let opening = [rough_bits(&run.settings), COMPARISON_BITS];
        let mut candidate = Candidate::new(model, subject, &opening, run);
        let Some(bound) = estimate(&mut candidate, run)? else {
            return Ok(Surveyed { candidate, standing: Standing::Unknown });
        };
        let standing = match reference.get_or_init(|| self.reference(run)) {
            Some(found) if self.seems_equal(bound, found.energy.to_f64()) => Standing::Met,
            _ => Standing::Inexact,
        };
        Ok(Surveyed { candidate, standing })
    }

    /// The programs to prove, the best first. The degree rises until the bound is the energy of
    /// the configuration or, without one, a simple number that the next degree does not improve.
    pub(super) fn choose<'r>(
        &self,
        reference: &LateReference,
        run: &'r Run,
    ) -> Result<Vec<Surveyed<'r>>> {
        let mut kept: Vec<Surveyed<'r>> = Vec::new();
        for degree in self.ladder() {
            let best = kept.first().map(|surveyed| &surveyed.standing);
            if best.is_some_and(|best| *best == Standing::Met || run.is_stopped()) {
                break;
            }
            let next = match self.survey(degree, reference, run) {
                Ok(next) => next,
                Err(error) if kept.is_empty() => return Err(error),
                Err(error) => {
                    run.hint(Remark::new(format!("the search ended early: {error}"), []));
                    break;
                }
            };
            match &next.standing {
                Standing::Simple(_) if best == Some(&next.standing) => break,
                Standing::Unknown => kept.push(next),
                _ => kept.insert(0, next),
            }
            kept.truncate(KEPT);
        }
        Ok(kept)
    }
}
