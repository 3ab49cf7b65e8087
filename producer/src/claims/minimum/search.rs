//! The search through ever larger relaxations, for one whose bound a point attains.

use std::ops::RangeInclusive;

use sharpbound_check::exact::Number;
use sharpbound_check::format::Certificate;

use super::advice::Shortfall;
use super::bound::Bound;
use super::chart::is_skew;
use super::failure;
use super::minima::{Minima, TIGHT};
use super::pinning::pinned;
use super::problem::Problem;
use super::relaxation::{LARGEST_BASIS, Relaxation};
use super::scaling::Scaling;
use super::sparsity::{Layout, layouts};
use super::survey;
use crate::algebra::Tower;
use crate::certify::{Aim, Candidate, Model};
use crate::error::{Advice, Error, Parameter, Reason, Remark, Result};
use crate::run::Run;

/// The highest even degree whose exponents a certificate can hold.
pub(crate) const HIGHEST_DEGREE: usize = 254;
/// A search stops short of a further program with more rows than this, which takes many minutes.
const RISING_ROWS: usize = 1500;

/// The degrees to try, in steps of 2.
#[derive(Clone, Debug)]
pub(crate) struct Degrees {
    pub range: RangeInclusive<usize>,
    /// The parameter that set them, if one did.
    pub set_by: Option<Parameter>,
}

/// What one relaxation has settled.
enum Step<'r> {
    /// The bound is the objective's value at the point.
    Exact(Box<Bound<'r>>, Vec<Number>),
    /// A point is within the tolerance of the bound, so a larger relaxation has nothing to gain.
    Close,
    Open,
}

struct Search<'r> {
    given: &'r Problem,
    scaling: &'r Scaling,
    /// The scaled problem, to which all bounds and points belong.
    problem: &'r Problem,
    degrees: &'r Degrees,
    run: &'r Run,
    minima: Minima<'r>,
    best: Option<Bound<'r>>,
    /// The relaxations whose bounds no point meets, with their estimates. They are proved last.
    loose: Vec<(f64, Candidate<'r, Relaxation>)>,
    /// The highest degree whose dense relaxation was tried, and that of any.
    highest_dense: Option<usize>,
    highest: Option<usize>,
    /// Whether a relaxation has failed, as for want of memory. A larger one would fail too.
    has_failed: bool,
}

impl<'r> Search<'r> {
    fn has_fallback(&self) -> bool {
        self.best.is_some() || !self.loose.is_empty()
    }

    /// The relaxation, unless it is too large to build, or to try unasked.
    fn affordable(&self, layout: &Layout) -> Option<Relaxation> {
        let relaxation = Relaxation::new(self.problem, layout)?;
        let is_asked_for = self.degrees.set_by == Some(Parameter::Degree);
        let is_only_hope = layout.degree == *self.degrees.range.start() && !self.has_fallback();
        (is_asked_for || is_only_hope || relaxation.size().rows <= RISING_ROWS)
            .then_some(relaxation)
    }

    fn keep_if_better(&mut self, bound: Bound<'r>) {
        if self.best.as_ref().is_none_or(|best| bound.to_float() > best.to_float()) {
            self.best = Some(bound);
        }
    }

    /// The bound with a point that attains it. If there is none, the bound is kept for later.
    fn attained(&mut self, bound: Option<Bound<'r>>) -> Option<Step<'r>> {
        let mut bound = bound?;
        if let Some(point) = self.minima.minimiser(&bound.lower(), &mut bound.tower) {
            return Some(Step::Exact(Box::new(bound), point));
        }
        self.keep_if_better(bound);
        None
    }

    fn prove_free(&self, relaxation: Candidate<'r, Relaxation>) -> Result<Option<Bound<'r>>> {
        Bound::prove(relaxation, Aim::ExactIfCheap, Tower::new(&self.problem.field))
    }

    /// The bound on the faces that the exact minimisers force. Any point there is optimal.
    fn prove_pinned(&self, layout: &Layout) -> Result<Option<Bound<'r>>> {
        let minimisers = self.minima.exact_minimisers();
        // A list that was cut short would give another program under the same key.
        if self.run.is_stopped() {
            return Ok(None);
        }
        let Some((relaxation, tower)) = pinned(self.problem, layout, &minimisers) else {
            return Ok(None);
        };
        Bound::prove(survey::candidate(relaxation, self.scaling, self.run), Aim::Nearby, tower)
    }

    /// Proves a bound that a local minimum meets. The solver finds the face of a regular minimum
    /// unaided, so there the minimisers are only the second resort.
    fn prove_tight(
        &mut self,
        relaxation: Candidate<'r, Relaxation>,
        layout: &Layout,
    ) -> Result<Step<'r>> {
        let is_flat = self.minima.is_flat() || is_skew(self.problem);
        if is_flat && let Some(exact) = self.attained(self.prove_pinned(layout)?) {
            return Ok(exact);
        }
        if let Some(exact) = self.attained(self.prove_free(relaxation)?) {
            return Ok(exact);
        }
        if !is_flat && let Some(exact) = self.attained(self.prove_pinned(layout)?) {
            return Ok(exact);
        }
        let is_close = self.best.as_ref().is_some_and(|x| self.minima.are_close_to(&x.lower()));
        Ok(if is_close { Step::Close } else { Step::Open })
    }

    fn try_relaxation(
        &mut self,
        mut relaxation: Candidate<'r, Relaxation>,
        layout: &Layout,
    ) -> Result<Step<'r>> {
        let survey = survey::survey(&mut relaxation)?;
        self.highest = self.highest.max(Some(layout.degree));
        if !layout.is_sparse() {
            self.highest_dense = Some(layout.degree);
        }
        let subject = &relaxation.subject;
        if let Some(bound) = survey.bound {
            self.run.note(&format!("{subject}: bound {}", self.scaling.value_in_words(bound)));
        } else if !self.run.was_stopped() {
            self.run.note(&format!("{subject}: no bound"));
            failure::ensure_not_empty(&mut relaxation, &survey.starts)?;
            failure::ensure_not_unbounded(self.given, self.scaling, &survey.starts)?;
        }
        if self.minima.explore(&survey) {
            return self.prove_tight(relaxation, layout);
        }
        if survey.bound.is_some() || survey.stalled {
            self.loose.push((survey.bound.unwrap_or(f64::NEG_INFINITY), relaxation));
        }
        Ok(Step::Open)
    }

    /// Tries the relaxations, smallest first, until one settles the matter or the run is stopped.
    fn rise(&mut self) -> Result<Step<'r>> {
        // Whether the layouts that have proved too large were sparse.
        let mut too_large = Vec::new();
        for layout in layouts(self.problem, self.degrees.range.clone().step_by(2)) {
            if too_large.contains(&layout.is_sparse()) {
                continue;
            }
            let Some(relaxation) = self.affordable(&layout) else {
                self.run.note(&format!("degree {}: too large to try unasked", layout.degree));
                too_large.push(layout.is_sparse());
                continue;
            };
            let relaxation = survey::candidate(relaxation, self.scaling, self.run);
            if self.highest.is_some() && !relaxation.has_survey() && self.run.is_stopped() {
                break;
            }
            match self.try_relaxation(relaxation, &layout) {
                Ok(Step::Open) => {}
                Err(error) if self.has_fallback() && !is_answer(&error) => {
                    self.run.hint(Remark::new(format!("the search ended early: {error}"), []));
                    self.has_failed = true;
                    break;
                }
                settled => return settled,
            }
        }
        Ok(Step::Open)
    }

    /// Proves the loose bounds, best first, for as long as one may beat what is proved.
    fn prove_loose(&mut self) -> Result<Step<'r>> {
        let mut loose = std::mem::take(&mut self.loose);
        // A larger relaxation is worth its longer proof only if its bound is better. The sort is
        // stable.
        let top = loose.iter().map(|(estimate, _)| *estimate).fold(f64::NEG_INFINITY, f64::max);
        let good_enough = top - TIGHT * top.abs();
        loose.sort_by(|(a, _), (b, _)| b.min(good_enough).total_cmp(&a.min(good_enough)));
        let tolerance = self.run.settings.tolerance.max(TIGHT);
        let mut failure = None;
        for (estimate, relaxation) in loose {
            let promised = estimate - tolerance * estimate.abs().max(1.0);
            if self.best.as_ref().is_some_and(|best| best.to_float() >= promised) {
                break;
            }
            match self.prove_free(relaxation) {
                Ok(bound) => {
                    if let Some(exact) = self.attained(bound) {
                        return Ok(exact);
                    }
                }
                Err(error) => failure = Some(error),
            }
        }
        match failure {
            Some(error) if self.best.is_none() => Err(error),
            _ => Ok(Step::Open),
        }
    }

    /// The next degree that has an untried relaxation, in the terms of the request.
    fn higher_degree(&self) -> Option<Advice> {
        let last = *self.degrees.range.end();
        let mut next = self.highest_dense.map_or(*self.degrees.range.start(), |degree| degree + 2);
        if Layout::dense(self.problem, next).basis_bound() > LARGEST_BASIS {
            // Only a sparse one can still be built.
            next = self.highest.filter(|_| self.highest > self.highest_dense)? + 2;
        }
        if next > HIGHEST_DEGREE || self.problem.is_unconstrained() && next > last {
            return None;
        }
        Some(match self.degrees.set_by {
            Some(Parameter::MaxDegree) if next > last => {
                Advice::AtLeast(Parameter::MaxDegree, next)
            }
            Some(Parameter::MaxDegree) => {
                let [degree, cap] = [Parameter::Degree, Parameter::MaxDegree];
                Advice::Ask(format!("try {degree} {next} in place of {cap}"))
            }
            _ => Advice::AtLeast(Parameter::Degree, next),
        })
    }

    fn remedies(&self) -> Vec<Advice> {
        let shortfall = Shortfall {
            problem: self.problem,
            scaling: self.scaling,
            least: self.minima.least(),
            is_non_negative: self.best.as_ref().is_some_and(|best| best.lower().sign().is_ge()),
            higher_degree: self.higher_degree().filter(|_| !self.has_failed),
        };
        shortfall.remedies()
    }

    fn no_bound(&self) -> Error {
        if self.run.was_stopped() {
            return Error::unproved(Reason::Stopped, "no bound was reached", []);
        }
        if let Err(unbounded) = failure::ensure_not_unbounded(self.given, self.scaling, &[]) {
            return unbounded;
        }
        let Some(degree) = self.highest else {
            let degree = self.degrees.range.start();
            return Error::Input(format!("at degree {degree} there are too many monomials"));
        };
        let least = self.minima.least().map(|x| self.scaling.value_in_words(x.value.to_f64()));
        failure::no_bound(self.problem, degree, least, self.remedies())
    }

    fn finish(mut self) -> Result<Certificate> {
        let mut step = self.rise()?;
        if matches!(step, Step::Open) {
            step = self.prove_loose()?;
        }
        if let Step::Exact(bound, point) = step {
            return Ok(bound.certificate(self.given, self.scaling, Some(point)));
        }
        let is_short = self.best.as_ref().is_some_and(|x| !self.minima.are_close_to(&x.lower()));
        if is_short && !self.run.was_stopped() {
            self.run.hint(Remark::new("no point meets the bound", self.remedies()));
        }
        let Some(mut bound) = self.best.take() else { return Err(self.no_bound()) };
        let point = self.minima.good_point(&mut bound.tower);
        Ok(bound.certificate(self.given, self.scaling, point))
    }
}

/// Whether the error says that there is no minimum, which no earlier bound could change.
fn is_answer(error: &Error) -> bool {
    matches!(error, Error::Unproved { reason: Reason::NoMinimum, .. })
}

/// The exact minimum from the first relaxation that gives it, or else the best lower bound among
/// them, with a good point.
pub(crate) fn prove(given: &Problem, degrees: &Degrees, run: &Run) -> Result<Certificate> {
    let scaling = &Scaling::new(given);
    let problem = &scaling.apply(given);
    let search = Search {
        given,
        scaling,
        problem,
        degrees,
        run,
        minima: Minima::new(problem, run),
        best: None,
        loose: Vec::new(),
        highest_dense: None,
        highest: None,
        has_failed: false,
    };
    search.finish()
}
