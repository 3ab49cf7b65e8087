//! The search for the least degree at which a bound on codes is sharp.

use super::{CodeRequest, Estimate, estimate, name};
use crate::certify::optimum::Tower;
use crate::claims::code::CodeModel;
use crate::claims::{Degree, MAX_TWO_POINT_DEGREE};
use crate::error::{Error, Result};
use crate::run::Session;
use crate::solver::Solver;

impl CodeRequest {
    fn model(&self, degree: Option<usize>, default_terms: usize) -> CodeModel {
        let two_point_degree = self.two_point_degree.unwrap_or(default_terms);
        CodeModel { dim: self.dim, cos: self.cos.clone(), degree, two_point_degree }
    }

    fn survey(&self, model: &CodeModel, session: &Session) -> Result<Option<Estimate>> {
        let part = format!("survey of {}.", name(model));
        session.part(&part, || {
            let program = self.build(model, session)?;
            let found = match estimate(&mut Solver::new(&program, &part, session)?, 48, session) {
                Err(Error::NoProof(_)) => None,
                found => found?,
            };
            let outcome =
                found.map_or("no bound".into(), |found| format!("bound {:.6}", found.bound));
            session.note(&format!("{}: {outcome}", name(model)));
            Ok(found)
        })
    }

    /// The program to prove: the one asked for, or the first whose bound is sharp.
    pub fn choose_model(&self, session: &Session) -> Result<CodeModel> {
        let with_triples = |degree| self.model(Some(degree), 2 * degree);
        // Each rung comes with a stronger program: an integer counts as sharp only if it stays.
        let ladder: Vec<_> = match (self.degree, self.two_point_degree) {
            (Degree::Fixed(degree), _) => return Ok(self.model(Some(degree), 0)),
            (Degree::None, Some(_)) => return Ok(self.model(None, 0)),
            (Degree::None, None) => {
                let rung =
                    |terms| (self.model(None, terms), self.model(None, MAX_TWO_POINT_DEGREE));
                (2..=MAX_TWO_POINT_DEGREE).step_by(2).map(rung).collect()
            }
            (Degree::UpTo(cap), _) => {
                (1..=cap).map(|d| (with_triples(d), with_triples((d + 2).max(6)))).collect()
            }
        };
        let mut ceiling = u64::MAX;
        for (model, stronger) in &ladder {
            let Some(Estimate { bound, sharp }) = self.survey(model, session)? else { continue };
            let wanted = self.points.or(self.code.as_ref().map(|code| code.points));
            if self.points.is_some_and(|points| bound < points as f64 - 0.01) {
                return Ok(model.clone());
            }
            let Some(n) = sharp.filter(|n| *n < ceiling) else { continue };

            let attained =
                wanted == Some(n) || self.witness(n, &self.cos, &Tower::new(&self.field)).is_some();
            let improves = |found: Estimate| found.sharp != Some(n) && found.bound < n as f64;
            if attained
                || self.points.is_none() && !self.survey(stronger, session)?.is_some_and(improves)
            {
                let simpler = CodeModel { degree: None, ..model.clone() };
                let enough = model.degree.is_some()
                    && simpler.two_point_degree > 0
                    && self.survey(&simpler, session)?.is_some_and(|found| found.sharp == Some(n));
                return Ok(if enough { simpler } else { model.clone() });
            }
            ceiling = n;
        }
        let (last, _) =
            ladder.last().ok_or(Error::Input("--max-degree must be at least 1".into()))?;
        Ok(last.clone())
    }
}
