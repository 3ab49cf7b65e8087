//! The best two-point bound of any degree: an exact optimum, and a dual solution that meets it.

mod distribution;

use sharpbound_check::claims::{Claim, TwoPointLimitClaim};
use sharpbound_check::exact::{Field, Number};
use sharpbound_check::format::Certificate;

use self::distribution::Distribution;
use crate::algebra::{generator, real_roots};
use crate::certify::optimum::{Tower, exact_targets, round_to_optimum};
use crate::claims::code::CodeModel;
use crate::error::{Error, Result};
use crate::program::ExactSolution;
use crate::run::{Session, Stage};
use crate::solver::{Solver, Status};

/// The accuracy in bits of a survey, and the relative distance at which two bounds count as one.
const SURVEY_BITS: i64 = 56;
const SAME_BOUND: f64 = 1e-14;

pub(crate) struct LimitRequest {
    pub field: Field,
    pub dim: u32,
    pub cos: Number,
    pub max_degree: usize,
}

impl LimitRequest {
    /// All that the certificate depends on, for a checkpoint.
    pub fn describe(&self) -> String {
        let (Self { dim, cos, max_degree, .. }, field) = (self, generator(&self.field));
        format!("two-point-limit, dim {dim}, cos {cos}, degree up to {max_degree}, field {field}")
    }

    fn model(&self, cos: Number, two_point_degree: usize) -> CodeModel {
        CodeModel { dim: self.dim, cos, degree: None, two_point_degree }
    }

    /// The bound at this degree, if there is one.
    fn survey(&self, degree: usize, session: &Session) -> Result<Option<f64>> {
        let part = format!("survey of two-point degree {degree}.");
        session.part(&part, || {
            let program = self.model(self.cos.clone(), degree).program(&self.field);
            let mut solver = Solver::new(&program, &part, session)?;
            let reached = solver.advance(SURVEY_BITS, session)? == Status::Reached;
            Ok(reached.then(|| solver.dual_objective().to_f64()))
        })
    }

    /// The bound at the highest degree, and the least degree that gives it.
    fn least_degree(&self, session: &Session) -> Result<(f64, usize)> {
        let cap = self.max_degree;
        let best = self.survey(cap, session)?.ok_or(Error::NoProof(format!(
            "no two-point bound was found at degree {cap}: try a higher --max-degree"
        )))?;
        for degree in (2..cap).step_by(2) {
            if self.survey(degree, session)?.is_some_and(|b| b <= best * (1.0 + SAME_BOUND)) {
                return Ok((best, degree));
            }
        }
        Ok((best, cap))
    }

    /// An optimal solution over whatever field it needs.
    fn optimum(&self, degree: usize, session: &Session) -> Result<Option<(ExactSolution, Tower)>> {
        let (model, name) = (self.model(self.cos.clone(), degree), "two-point bound");
        session.announce(&format!("two-point degree {degree}"), &model.size())?;
        let program = model.program(&self.field);
        let mut solver = Solver::new(&program, name, session)?;
        for target in exact_targets(session) {
            match solver.advance(target, session)? {
                Status::Passed => continue,
                Status::Reached => session.enter(Stage::Round),
                _ => break,
            }
            let mut tower = Tower::new(&self.field);
            if let Ok(solution) = round_to_optimum(&program, &mut solver, &mut tower)
                && solver.brackets(&solution.objective)
            {
                return Ok(Some((solution, tower)));
            }
        }
        Ok(None)
    }

    pub fn prove(&self, session: &Session) -> Result<Certificate> {
        let (estimate, degree) = self.least_degree(session)?;
        let failure = |reason: &str| {
            Error::NoProof(format!(
                "degree {degree} gives a bound of about {estimate:.6}, but {reason}; `sharpbound \
                 code --degree none` certifies the bound without showing that it is the best"
            ))
        };
        let (solution, mut tower) = self.optimum(degree, session)?.ok_or_else(|| {
            failure("its exact value is not recognised: try more --digits, or give --field")
        })?;
        let cos = tower.embed(&self.cos);
        let g = self.model(cos.clone(), degree).pair_polynomial(&solution.blocks);
        let (step, nodes) = real_roots(&g, &(-1).into(), &cos, &tower.field)
            .ok_or_else(|| failure("the roots of its polynomial need too large a field"))?;
        let solution = solution.embedded(|x| step.embed(x));
        tower.push(step);

        let bound = self.model(tower.embed(&self.cos), degree).certificate(&solution.blocks);
        let terms = (1..).zip(&bound.two_point);
        let tight: Vec<_> = terms.filter(|(_, a)| !a.0.is_empty()).map(|(k, _)| k).collect();
        let distribution = Distribution::tight_at(self.dim, nodes, &tight, &tower.field)
            .ok_or_else(|| failure("its polynomial does not determine a dual solution"))?;
        let cutoff = distribution.cutoff().map_err(|reason| failure(&reason))?;
        let claim = TwoPointLimitClaim { bound, distribution: distribution.stored(), cutoff };
        let field = tower.field.description().clone();
        Ok(Certificate { field, claim: Claim::TwoPointLimit(Box::new(claim)) })
    }
}
