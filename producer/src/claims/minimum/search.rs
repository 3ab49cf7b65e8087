//! The steps of a minimisation at one degree, and the local minima that they share.

use rug::Float;
use serde::{Deserialize, Serialize};
use sharpbound_check::claims::{Claim, MinimumClaim};
use sharpbound_check::exact::Number;
use sharpbound_check::format::Certificate;

use super::failure;
use super::local::Local;
use super::point::{Goal, any_point, exact_point, local_minima, starts};
use super::problem::Problem;
use super::relaxation::Relaxation;
use crate::algebra::{rationals, recognise, to_float};
use crate::certify::optimum::Tower;
use crate::certify::sides::{self, Outcome, Point, Side};
use crate::error::Result;
use crate::linalg::Symmetric;
use crate::program::Restriction;
use crate::run::Session;
use crate::solver::{Solver, Status};

const SURVEY_BITS: i64 = 48;
/// A bound that is this near a value, relatively, is taken to be the minimum.
pub(super) const TIGHT: f64 = 1e-11;

/// What a solve to a few digits says.
#[derive(Serialize, Deserialize)]
pub(super) struct Survey {
    pub bound: Option<f64>,
    /// Whether the solver found neither an optimum nor a sign of infeasibility.
    pub stalled: bool,
    starts: Vec<Vec<f64>>,
}

/// A lower bound, with its sums of squares over the tower's field.
pub(super) struct Bound<'a> {
    relaxation: Relaxation<'a>,
    pub solution: Point,
    pub tower: Tower,
}

pub(super) struct Search<'a> {
    pub problem: &'a Problem,
    pub session: &'a Session,
    /// The local minima found so far, least first.
    pub minima: Vec<Local>,
}

fn is_tight(bound: f64, minimum: &Local) -> bool {
    minimum.value.to_f64() - bound <= TIGHT * bound.abs().max(1.0)
}

impl<'a> Search<'a> {
    pub fn survey(&self, relaxation: &Relaxation, name: &str) -> Result<Survey> {
        let (part, variables) = (format!("survey of {name}."), self.problem.variables.len());
        self.session.part(&part, || {
            let blind = starts(variables, &[], &Symmetric::default());
            let mut survey = Survey { bound: None, stalled: false, starts: blind };
            let independent = Restriction::independent(relaxation.program());
            if independent.contradiction.is_none() && !relaxation.is_contradictory() {
                let mut solver = Solver::new(&independent.program, &part, self.session)?;
                let status = solver.advance(SURVEY_BITS, self.session)?;
                survey.stalled = status == Status::Stalled;
                if solver.accuracy() >= 12.0 {
                    survey.bound = Some(-solver.dual_objective().to_f64());
                    let moments = &solver.dual().latest[0];
                    survey.starts = starts(variables, relaxation.moment_basis(), moments);
                }
            }
            let outcome = survey.bound.map_or("no bound".into(), |x| format!("bound {x:.6}"));
            self.session.note(&format!("{name}: {outcome}"));
            Ok(survey)
        })
    }

    /// Descends from the survey's starts until its bound is met, and says whether it is.
    pub fn explore(&mut self, survey: &Survey) -> bool {
        let meets = |minimum: &Local| survey.bound.is_some_and(|bound| is_tight(bound, minimum));
        let mut hits = 0;
        for minimum in local_minima(self.problem, &survey.starts) {
            hits += usize::from(meets(&minimum));
            self.minima.push(minimum);
            if hits == 8 {
                break;
            }
        }
        self.minima.sort_by(|a, b| a.value.total_cmp(&b.value));
        self.minima.first().is_some_and(meets)
    }

    pub fn bound(&self, relaxation: Relaxation<'a>, name: &str) -> Result<Option<Bound<'a>>> {
        let (program, mut tower) = (relaxation.program(), Tower::new(&self.problem.field));
        Ok(match sides::solve(program, &[Side::Matrix], name, &mut tower, self.session)? {
            Outcome::Points(mut found, _) => {
                found.pop().map(|solution| Bound { relaxation, solution, tower })
            }
            Outcome::Ray(_) => None,
        })
    }

    /// A point at which the bound is attained.
    pub fn minimiser(&self, bound: &mut Bound) -> Option<Vec<Number>> {
        let lower = -&bound.solution.objective;
        let goal = Goal::Minimum(&lower);
        let mut hopeful: Vec<_> = self.minima.iter().filter(|x| self.is_close(&lower, x)).collect();
        // Of several minimisers, one with rational coordinates keeps the field small.
        let irrational = |x: &&Float| recognise(x, 40, &rationals()).is_none();
        hopeful.sort_by_cached_key(|near| near.point.iter().filter(irrational).count());
        let digits = self.session.settings.digits.unwrap_or(0);
        [(384, 3), ((4 * digits).max(1536), 1)].into_iter().find_map(|(accuracy, tries)| {
            let exact =
                |near: &&Local| exact_point(self.problem, near, &goal, accuracy, &mut bound.tower);
            hopeful.iter().take(tries).find_map(exact)
        })
    }

    /// Whether a proved bound leaves a higher degree nothing to gain. The constant term and the
    /// objective's scale have no say in this.
    pub fn is_close(&self, lower: &Number, minimum: &Local) -> bool {
        let terms = self.problem.objective.terms().iter();
        let moving = terms.filter(|(monomial, _)| !monomial.exponents().is_empty());
        let size = moving.fold(Float::new(64), |size, (_, c)| size.max(&to_float(c, 64).abs()));
        let constant = self.problem.objective.evaluate(&vec![0.into(); minimum.point.len()]);
        let size = size.max(&to_float(&(lower.clone() - &constant), 64).abs());
        let gap = minimum.value.clone() - to_float(lower, minimum.value.prec());
        size.is_zero() || gap <= size * self.session.settings.tolerance.max(TIGHT)
    }

    /// A point whose value is within the tolerance of the least that was found, or else any.
    pub fn good_point(&self, tower: &mut Tower) -> Option<Vec<Number>> {
        let good = self.minima.iter().take(6).find_map(|near| {
            let size = near.value.clone().abs().max(&(Float::with_val(2, 1) >> 64));
            let goal = Goal::Within(size * self.session.settings.tolerance / 2);
            exact_point(self.problem, near, &goal, 768, tower)
        });
        good.or_else(|| {
            let blind = starts(self.problem.variables.len(), &[], &Symmetric::default());
            let domain = self.problem.domain();
            local_minima(&domain, &blind).take(4).find_map(|near| any_point(&domain, &near, tower))
        })
    }

    /// With no bound at a degree, the domain may be empty or the objective unbounded.
    pub fn rule_out_plain_answers(
        &self,
        relaxation: &Relaxation,
        name: &str,
        survey: &Survey,
    ) -> Result<()> {
        let inside = local_minima(&self.problem.domain(), &survey.starts).next();
        if inside.is_none() || relaxation.is_contradictory() {
            failure::ensure_not_empty(relaxation, name, self.session)?;
        }
        failure::ensure_not_unbounded(self.problem, inside.as_ref())
    }

    pub fn certificate(&self, bound: Bound, point: Option<Vec<Number>>) -> Certificate {
        let Bound { relaxation, solution, tower } = bound;
        let (solution, embed) = (solution.embedded(&tower), |x: &Number| tower.embed(x));
        let (problem, lower) = (self.problem.embedded(&tower.field, embed), -&solution.objective);
        let claim = MinimumClaim {
            variables: problem.stored_names().unwrap_or_default(),
            objective: problem.stored(&problem.objective),
            constraints: problem.constraints.iter().map(|g| problem.stored(g)).collect(),
            lower: (&lower).into(),
            squares: relaxation.certificate(&solution.blocks, &lower, &problem, embed),
            point: point.map(|point| point.iter().map(Into::into).collect()),
        };
        Certificate {
            field: tower.field.description().clone(),
            claim: Claim::Minimum(claim.into()),
        }
    }
}
