//! The best two-point bound of any degree: an exact optimum, and a dual solution that meets it.

mod distribution;

use sharpbound_check::claims::{Claim, TwoPointLimitClaim};
use sharpbound_check::exact::{Field, Number};
use sharpbound_check::format::Certificate;

use super::code::CodeModel;
use crate::algebra::{generator, real_roots};
use crate::certify::{Aim, Candidate, FIRST_EXACT_BITS, Side};
use crate::error::{Advice, Error, Parameter, Reason, Remark, Result};
use crate::run::Run;
use crate::solver::Status;
use distribution::Distribution;

/// The relative distance at which two bounds count as one.
const SAME_BOUND: f64 = 1e-14;

#[derive(Clone, Debug)]
pub(crate) struct LimitProblem {
    pub field: Field,
    pub dim: u32,
    pub cos: Number,
    pub max_degree: usize,
}

/// The bound, if there is one.
fn survey(candidate: &mut Candidate<'_, CodeModel>) -> Result<Option<f64>> {
    candidate.survey(|_, solver, status| {
        (status == Status::Reached).then(|| solver.dual_objective().to_f64())
    })
}

impl LimitProblem {
    /// All that the certificate depends on, as a checkpoint records it.
    pub fn describe(&self) -> String {
        let Self { dim, cos, max_degree, .. } = self;
        let field = generator(&self.field);
        format!("two-point-limit, dim {dim}, cos {cos}, degree up to {max_degree}, field {field}")
    }

    fn candidate<'r>(&self, two_point_degree: usize, run: &'r Run) -> Candidate<'r, CodeModel> {
        let (field, cos) = (self.field.clone(), self.cos.clone());
        let model = CodeModel { field, dim: self.dim, cos, degree: None, two_point_degree };
        let subject = model.subject();
        Candidate::new(model, subject, &[FIRST_EXACT_BITS], run)
    }

    /// The bound at the highest degree, and the least degree that gives it.
    fn choose<'r>(&self, run: &'r Run) -> Result<(f64, Candidate<'r, CodeModel>)> {
        let cap = self.max_degree;
        let mut highest = self.candidate(cap, run);
        let Some(best) = survey(&mut highest)? else {
            highest.ensure_no_stall()?;
            let text = format!("no two-point bound was found at degree {cap}");
            let advice = [Advice::Raise(Parameter::MaxDegree)];
            return Err(Error::unproved(Reason::Infeasible, text, advice));
        };
        for degree in (2..cap).step_by(2).take_while(|_| !run.is_stopped()) {
            let mut candidate = self.candidate(degree, run);
            if survey(&mut candidate)?.is_some_and(|bound| bound <= best * (1.0 + SAME_BOUND)) {
                return Ok((best, candidate));
            }
        }
        Ok((best, highest))
    }

    pub fn prove(&self, run: &Run) -> Result<Certificate> {
        let (estimate, mut chosen) = self.choose(run)?;
        let degree = chosen.model.two_point_degree;
        let failure = |reason, Remark { text, mut advice }| {
            let text = format!("degree {degree} gives a bound of about {estimate:.6}, but {text}");
            let plain = "have `CodeRequest` with `degree` none certify the bound, without showing \
                         that it is the best";
            advice.push(Advice::Ask(plain.into()));
            Error::unproved(reason, text, advice)
        };
        let out_of_scope = |text: &str| failure(Reason::OutOfScope, Remark::new(text, []));

        let outcome = chosen.certify(&[Side::Primal], Aim::ExactOnly(None))?;
        if outcome.miss.is_some() {
            let advice = [Advice::Raise(Parameter::Digits), Advice::Give(Parameter::Field)];
            let remark = Remark::new("its exact value is not recognised", advice);
            return Err(failure(Reason::Numerical, remark));
        }
        let (solution, mut tower) = outcome.into_primal()?;
        let solved = chosen.model.over(&tower);
        let g = solved.pair_polynomial(&solution.blocks);
        let (step, nodes) = real_roots(&g, &(-1).into(), &solved.cos, &tower.field)
            .ok_or_else(|| out_of_scope("the roots of its polynomial need too large a field"))?;
        tower.push(step);

        let bound = chosen.model.over(&tower).certificate(&solution.over(&tower).blocks);
        // The dual inequality is tight in each degree whose coefficient is not zero.
        let terms = (1..).zip(&bound.two_point);
        let tight: Vec<_> = terms.filter(|(_, a)| !a.0.is_empty()).map(|(k, _)| k).collect();
        let distribution = Distribution::tight_at(self.dim, nodes, &tight, &tower.field)
            .ok_or_else(|| out_of_scope("its polynomial does not determine a dual solution"))?
            .folded();
        let cutoff = distribution.cutoff().map_err(|remark| failure(Reason::OutOfScope, remark))?;
        let claim =
            Box::new(TwoPointLimitClaim { bound, distribution: distribution.stored(), cutoff });
        let kind =
            if distribution.is_mirrored { Claim::AntipodalLimit } else { Claim::TwoPointLimit };
        Ok(Certificate { field: tower.field.description().clone(), claim: kind(claim) })
    }
}
