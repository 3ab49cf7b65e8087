//! The search for the least degree at which a bound on codes is sharp.

use std::collections::BTreeMap;

use super::CodeProblem;
use super::estimate::{Estimate, estimate};
use super::model::CodeModel;
use crate::algebra::Tower;
use crate::certify::{Candidate, rough_bits};
use crate::claims::{Degree, MAX_TWO_POINT_DEGREE};
use crate::error::{Advice, Parameter, Remark, Result};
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
/// Two estimates that differ by less than this, relatively, count as one.
const SAME_BOUND: f64 = 1e-8;
/// How many of the best programs are kept to fall back on. Each holds its memory.
const KEPT: usize = 3;

/// The degrees of one program. The simpler comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rung {
    degree: Option<usize>,
    two_point_degree: usize,
}

/// The programs to prove, the best first. The others are for when that one fails.
pub(super) struct Choice<'r> {
    pub candidates: Vec<Candidate<'r, CodeModel>>,
    /// A stronger program has shown that no code has this many points, or more.
    pub excluded: Option<u64>,
}

fn is_below(bound: f64, other: f64) -> bool {
    bound < other * (1.0 - SAME_BOUND)
}

struct Search<'r, 'p> {
    problem: &'p CodeProblem,
    run: &'r Run,
    /// The strongest rung that may be proved. A probe may go beyond it.
    top: Rung,
    estimates: BTreeMap<Rung, Option<Estimate>>,
    /// The solves that may yet be continued.
    live: BTreeMap<Rung, Candidate<'r, CodeModel>>,
    excluded: Option<u64>,
}

impl<'r> Search<'r, '_> {
    fn take(&mut self, rung: Rung) -> Candidate<'r, CodeModel> {
        let opening = [rough_bits(&self.run.settings), SEARCH_BITS];
        self.live.remove(&rung).unwrap_or_else(|| self.problem.candidate(rung, &opening, self.run))
    }

    fn survey(&mut self, rung: Rung) -> Result<Option<Estimate>> {
        if let Some(found) = self.estimates.get(&rung) {
            return Ok(*found);
        }
        let mut candidate = self.take(rung);
        if !candidate.has_survey() && !self.estimates.is_empty() && self.run.is_stopped() {
            return Ok(None);
        }
        let found = estimate(&mut candidate, self.problem.points)?;
        let outcome = found.map_or("no bound".into(), |found| format!("bound {:.6}", found.bound));
        self.run.note(&format!("{}: {outcome}", candidate.subject));
        self.estimates.insert(rung, found);
        self.live.insert(rung, candidate);
        Ok(found)
    }

    /// The rungs that have a bound and may be proved, the best first. Of equal bounds the simplest
    /// comes first, since its proof is the shortest.
    fn ranking(&self) -> Vec<(Rung, f64)> {
        let mut ranking: Vec<(Rung, f64)> = Vec::new();
        for (rung, found) in &self.estimates {
            if let Some(found) = found.filter(|_| rung.degree <= self.top.degree) {
                let place = ranking.iter().position(|(_, other)| is_below(found.bound, *other));
                ranking.insert(place.unwrap_or(ranking.len()), (*rung, found.bound));
            }
        }
        ranking.truncate(KEPT);
        ranking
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
        let is_improved = self.survey(stronger)?.is_some_and(improves);
        if is_improved {
            self.excluded = Some(n);
        }
        Ok(!is_improved)
    }

    /// Surveys the rungs until one is sharp. Each comes with a stronger one to probe.
    fn climb(&mut self, ladder: &[(Rung, Rung)]) -> Result<()> {
        for &(rung, stronger) in ladder {
            if self.run.was_stopped() {
                break;
            }
            let ranking = self.ranking();
            self.live
                .retain(|live, _| *live >= rung || ranking.iter().any(|(kept, _)| kept == live));
            let Some(Estimate { bound, sharp }) = self.survey(rung)? else { continue };
            if self.problem.points.is_some_and(|points| bound < points as f64 - CLEARLY_BELOW) {
                break;
            }
            if let Some(n) = sharp
                && self.excluded.is_none_or(|excluded| n < excluded)
                && self.is_final(n, stronger)?
            {
                // The two-point terms alone may give the same integer, with a far shorter proof.
                if rung.two_point_degree > 0 {
                    self.survey(Rung { degree: None, ..rung })?;
                }
                break;
            }
        }
        Ok(())
    }

    /// The best probe beyond the top rung, if it has a lower bound than any that may be proved.
    fn better_probe(&self) -> Option<(Rung, f64)> {
        let (_, best) = *self.ranking().first()?;
        let (rung, found) = self.estimates.last_key_value()?;
        let bound = found.as_ref()?.bound;
        (rung.degree > self.top.degree && is_below(bound, best)).then_some((*rung, bound))
    }

    /// Whether the best bound that may be proved is an integer that a probe has undercut.
    fn is_best_undercut(&self) -> bool {
        let best = self.ranking().first().and_then(|(rung, _)| self.estimates[rung]?.sharp);
        best.is_some_and(|n| self.excluded.is_some_and(|excluded| n >= excluded))
    }

    /// Makes use of a probe that passed the highest degree. Its two-point terms are not capped, and
    /// may take the result off an integer that would pass for sharp.
    fn learn_from_probe(&mut self) -> Result<()> {
        if let Some((probe, _)) = self.better_probe()
            && self.is_best_undercut()
        {
            self.survey(Rung { degree: self.top.degree, ..probe })?;
        }
        if let Some((Rung { degree: Some(degree), .. }, bound)) = self.better_probe() {
            let advice = [Advice::AtLeast(Parameter::MaxDegree, degree)];
            self.run.hint(Remark::new(format!("degree {degree} gives about {bound:.6}"), advice));
        }
        Ok(())
    }

    fn choice(mut self, ladder: &[(Rung, Rung)]) -> Result<Choice<'r>> {
        if let Err(error) = self.climb(ladder).and_then(|()| self.learn_from_probe()) {
            if self.ranking().is_empty() {
                return Err(error);
            }
            self.run.hint(Remark::new(format!("the search ended early: {error}"), []));
        }
        let mut rungs: Vec<_> = self.ranking().into_iter().map(|(rung, _)| rung).collect();
        if rungs.is_empty() {
            rungs.extend(self.estimates.keys().next_back());
        }
        let candidates = rungs.into_iter().map(|rung| self.take(rung)).collect();
        Ok(Choice { candidates, excluded: self.excluded })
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

    /// The program that was asked for, or else the best up to the first whose bound is sharp.
    pub(super) fn choose<'r>(&self, run: &'r Run) -> Result<Choice<'r>> {
        let given = |degree| {
            let candidate = self.candidate(self.rung(degree, 0), &[rough_bits(&run.settings)], run);
            Ok(Choice { candidates: vec![candidate], excluded: None })
        };
        let with_triples = |degree: usize| self.rung(Some(degree), 2 * degree);
        let ladder: Vec<_> = match self.degree {
            Degree::Fixed(degree) => return given(Some(degree)),
            Degree::None if self.two_point_degree.is_some() => return given(None),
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
        let (top, _) = *ladder.last().expect("the highest degree is at least 1");
        let (estimates, live) = (BTreeMap::new(), BTreeMap::new());
        Search { problem: self, run, top, estimates, live, excluded: None }.choice(&ladder)
    }

    /// A given degree has no two-point terms unless they are asked for. If those alone do better
    /// than this bound, or give one where there is none, this says so.
    pub(super) fn missed_terms(&self, bound: Option<f64>, run: &Run) -> Result<Option<Remark>> {
        let (Degree::Fixed(degree), None) = (self.degree, self.two_point_degree) else {
            return Ok(None);
        };
        let terms = Rung { degree: None, two_point_degree: 2 * degree };
        let mut candidate = self.candidate(terms, &[rough_bits(&run.settings)], run);
        let found = estimate(&mut candidate, self.points)?;
        let better = found.filter(|found| bound.is_none_or(|bound| is_below(found.bound, bound)));
        Ok(better.map(|Estimate { bound, sharp }| {
            let bound = sharp.map_or(format!("about {bound:.6}"), |n| n.to_string());
            let advice = [Advice::Set(Parameter::TwoPointDegree, (2 * degree).to_string())];
            Remark::new(format!("two-point terms alone give {bound}"), advice)
        }))
    }
}
