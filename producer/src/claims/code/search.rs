//! The search for the least degree at which a bound on codes is sharp.

use std::collections::BTreeMap;

use super::CodeProblem;
use super::estimate::{Estimate, estimate};
use super::model::CodeModel;
use crate::algebra::Tower;
use crate::certify::{Candidate, rough_bits};
use crate::claims::{Degree, MAX_TWO_POINT_DEGREE};
use crate::error::Result;
use crate::run::Run;

/// The accuracy in bits at which a search takes a bound for an integer. A mistake here would end
/// the search at the wrong degree, so it is finer than the first look at a given degree.
const SEARCH_BITS: i64 = 48;
/// An integer bound that no known code meets is tested at this many degrees more, and at least at
/// the second number: low degrees often give an integer that is not the last word.
const PROBE_STEP: usize = 2;
const LEAST_PROBE: usize = 6;
/// A bound this far below the size that was insisted on has certainly passed it.
const CLEARLY_BELOW: f64 = 0.01;

/// The degrees of one program.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rung {
    degree: Option<usize>,
    two_point_degree: usize,
}

/// The programs that have been surveyed, so that none is solved twice.
struct Search<'r, 'p> {
    problem: &'p CodeProblem,
    run: &'r Run,
    surveyed: BTreeMap<Rung, Candidate<'r, CodeModel>>,
}

impl<'r> Search<'r, '_> {
    fn candidate(&self, rung: Rung) -> Candidate<'r, CodeModel> {
        self.problem.candidate(rung, &[rough_bits(&self.run.settings), SEARCH_BITS], self.run)
    }

    fn survey(&mut self, rung: Rung) -> Result<Option<Estimate>> {
        if let Some(candidate) = self.surveyed.get_mut(&rung) {
            return estimate(candidate);
        }
        let mut candidate = self.candidate(rung);
        let found = estimate(&mut candidate)?;
        let outcome = found.map_or("no bound".into(), |found| format!("bound {:.6}", found.bound));
        self.run.note(&format!("{}: {outcome}", candidate.subject));
        self.surveyed.insert(rung, candidate);
        Ok(found)
    }

    /// Whether a bound that looks like the integer `n` is the last word: a code meets it, or a
    /// stronger program does not improve on it.
    fn is_final(&mut self, n: u64, stronger: Rung) -> Result<bool> {
        let problem = self.problem;
        if problem.points == Some(n) || problem.witness(n, &Tower::new(&problem.field)).is_some() {
            return Ok(true);
        }
        if problem.points.is_some() {
            return Ok(false);
        }
        let improves = |found: Estimate| found.sharp != Some(n) && found.bound < n as f64;
        Ok(!self.survey(stronger)?.is_some_and(improves))
    }

    /// The rung without its three-point function, if that gives the same integer.
    fn simplest(&mut self, rung: Rung, n: u64) -> Result<Rung> {
        let simpler = Rung { degree: None, ..rung };
        if rung.degree.is_some()
            && rung.two_point_degree > 0
            && self.survey(simpler)?.is_some_and(|found| found.sharp == Some(n))
        {
            return Ok(simpler);
        }
        Ok(rung)
    }

    /// The first rung that is sharp, or else the last. Each comes with a stronger one.
    fn climb(&mut self, ladder: &[(Rung, Rung)]) -> Result<Rung> {
        // Integers from here up have been seen to fall at a higher degree.
        let mut ceiling = u64::MAX;
        for &(rung, stronger) in ladder {
            self.surveyed.retain(|other, _| *other >= rung);
            let Some(Estimate { bound, sharp }) = self.survey(rung)? else { continue };
            if self.problem.points.is_some_and(|points| bound < points as f64 - CLEARLY_BELOW) {
                return Ok(rung);
            }
            let Some(n) = sharp.filter(|n| *n < ceiling) else { continue };
            if self.is_final(n, stronger)? {
                return self.simplest(rung, n);
            }
            ceiling = n;
        }
        Ok(ladder.last().expect("the highest degree is at least 1").0)
    }
}

impl CodeProblem {
    fn rung(&self, degree: Option<usize>, usual_two_point_degree: usize) -> Rung {
        Rung { degree, two_point_degree: self.two_point_degree.unwrap_or(usual_two_point_degree) }
    }

    fn candidate<'r>(&self, rung: Rung, opening: &[i64], run: &'r Run) -> Candidate<'r, CodeModel> {
        let Rung { degree, two_point_degree } = rung;
        let (field, cos) = (self.field.clone(), self.cos.clone());
        let model = CodeModel { field, dim: self.dim, cos, degree, two_point_degree };
        let subject = model.subject();
        Candidate::new(model, subject, opening, run)
    }

    /// The program to prove: the one asked for, or the first whose bound is sharp.
    pub fn choose<'r>(&self, run: &'r Run) -> Result<Candidate<'r, CodeModel>> {
        let given =
            |degree| self.candidate(self.rung(degree, 0), &[rough_bits(&run.settings)], run);
        let with_triples = |degree: usize| self.rung(Some(degree), 2 * degree);
        let ladder: Vec<_> = match self.degree {
            Degree::Fixed(degree) => return Ok(given(Some(degree))),
            Degree::None if self.two_point_degree.is_some() => return Ok(given(None)),
            Degree::None => {
                let strongest = self.rung(None, MAX_TWO_POINT_DEGREE);
                let degrees = (2..=MAX_TWO_POINT_DEGREE).step_by(2);
                degrees.map(|terms| (self.rung(None, terms), strongest)).collect()
            }
            Degree::UpTo(cap) => {
                let probe = |degree: usize| with_triples((degree + PROBE_STEP).max(LEAST_PROBE));
                (1..=cap).map(|degree| (with_triples(degree), probe(degree))).collect()
            }
        };
        let mut search = Search { problem: self, run, surveyed: BTreeMap::new() };
        let rung = search.climb(&ladder)?;
        Ok(search.surveyed.remove(&rung).expect("the chosen rung was surveyed"))
    }
}
