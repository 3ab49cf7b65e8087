//! The minimum of a polynomial: the search for a degree, the lower bound, and a point.

mod failure;
mod jet;
mod local;
mod point;
mod unbounded;

use std::ops::RangeInclusive;

use rug::Float;
use serde::{Deserialize, Serialize};
use sharpbound_check::claims::{Claim, MinimumClaim};
use sharpbound_check::exact::Number;
use sharpbound_check::format::Certificate;

use super::optimum::Tower;
use super::sides::{self, Outcome, Point, Side};
use crate::algebra::to_float;
use crate::error::{Error, Result};
use crate::model::{Problem, Relaxation, Restriction};
use crate::session::Session;
use crate::solver::{Solver, Status, Symmetric};
use local::Local;
use point::{Goal, exact_point, local_minima, starts};

const SURVEY_BITS: i64 = 48;
/// A bound that is this near a value, relatively, is taken to be the minimum.
const TIGHT: f64 = 1e-11;
/// The degree stops rising before a program with more rows than this.
const RISING_ROWS: usize = 1500;

/// What a solve to a few digits says.
#[derive(Serialize, Deserialize)]
struct Survey {
    bound: Option<f64>,
    /// Whether the solver found neither an optimum nor a sign of infeasibility.
    stalled: bool,
    starts: Vec<Vec<f64>>,
}

/// A lower bound, with its sums of squares over the tower's field.
struct Bound<'a> {
    relaxation: Relaxation<'a>,
    solution: Point,
    tower: Tower,
}

struct Search<'a> {
    problem: &'a Problem,
    session: &'a Session,
    /// The local minima found so far, least first.
    minima: Vec<Local>,
}

fn is_tight(bound: f64, minimum: &Local) -> bool {
    minimum.value.to_f64() - bound <= TIGHT * bound.abs().max(1.0)
}

impl<'a> Search<'a> {
    fn survey(&self, relaxation: &Relaxation, name: &str) -> Result<Survey> {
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
    fn explore(&mut self, survey: &Survey) -> bool {
        let meets = |minimum: &Local| survey.bound.is_some_and(|bound| is_tight(bound, minimum));
        let mut hits = 0;
        for minimum in local_minima(self.problem, &survey.starts) {
            hits += usize::from(meets(&minimum));
            self.minima.push(minimum);
            if hits == 3 {
                break;
            }
        }
        // Values that differ only by noise count as equal, so that the first start leads.
        self.minima.sort_by(|a, b| {
            let [a, b] = [a, b].map(|x| Float::with_val(44, (x.value.clone() << 60u32).round()));
            a.total_cmp(&b)
        });
        self.minima.first().is_some_and(meets)
    }

    fn bound(&self, relaxation: Relaxation<'a>, name: &str) -> Result<Option<Bound<'a>>> {
        let (program, mut tower) = (relaxation.program(), Tower::new(&self.problem.field));
        Ok(match sides::solve(program, &[Side::Matrix], name, &mut tower, self.session)? {
            Outcome::Points(mut found, _) => {
                found.pop().map(|solution| Bound { relaxation, solution, tower })
            }
            Outcome::Ray(_) => None,
        })
    }

    /// A point at which the bound is attained.
    fn minimiser(&self, bound: &mut Bound) -> Option<Vec<Number>> {
        let lower = -&bound.solution.objective;
        let goal = Goal::Minimum(&lower);
        let hopeful = self.minima.iter().filter(|x| is_tight(to_float(&lower, 64).to_f64(), x));
        let digits = self.session.settings.digits.unwrap_or(0);
        let mut tries = [384, (4 * digits).max(1536)]
            .into_iter()
            .flat_map(|accuracy| hopeful.clone().take(3).map(move |near| (near, accuracy)));
        tries
            .find_map(|(near, bits)| exact_point(self.problem, near, &goal, bits, &mut bound.tower))
    }

    /// A point whose value is within the tolerance of the least that was found.
    fn good_point(&self, tower: &mut Tower) -> Option<Vec<Number>> {
        self.minima.iter().take(6).find_map(|near| {
            let size = near.value.clone().abs().max(&(Float::with_val(2, 1) >> 64));
            let goal = Goal::Within(size * self.session.settings.tolerance / 2);
            exact_point(self.problem, near, &goal, 768, tower)
        })
    }

    /// With no bound at a degree, the domain may be empty or the objective unbounded.
    fn rule_out_plain_answers(
        &self,
        relaxation: &Relaxation,
        name: &str,
        survey: &Survey,
    ) -> Result<()> {
        let level = Problem { objective: Default::default(), ..self.problem.clone() };
        let inside = local_minima(&level, &survey.starts).next();
        if inside.is_none() || relaxation.is_contradictory() {
            failure::ensure_not_empty(relaxation, name, self.session)?;
        }
        failure::ensure_not_unbounded(self.problem, inside.as_ref())
    }

    fn certificate(&self, bound: Bound, point: Option<Vec<Number>>) -> Certificate {
        let Bound { relaxation, solution, tower } = bound;
        let (solution, embed) = (solution.embedded(&tower), |x: &Number| tower.embed(x));
        let (problem, lower) = (self.problem.embedded(&tower.field, embed), -&solution.objective);
        let name = |name: &String| (name.as_bytes()[0], name[1..].parse().ok());
        let claim = MinimumClaim {
            variables: problem.variables.iter().map(name).collect(),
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

/// The exact minimum at the first of these degrees, in steps of 2, that gives it; or else the best
/// lower bound among them, with a good point.
pub(crate) fn prove(
    problem: &Problem,
    degrees: RangeInclusive<usize>,
    session: &Session,
) -> Result<Certificate> {
    let mut search = Search { problem, session, minima: Vec::new() };
    let (mut proved, mut candidates, mut reached) = (None, Vec::new(), None);
    for degree in degrees.clone().step_by(2) {
        let (relaxation, name) = (Relaxation::new(problem, degree), format!("degree {degree}"));
        let affordable = |next: &Relaxation| reached.is_none() || next.size().rows <= RISING_ROWS;
        let Some(relaxation) = relaxation.filter(affordable) else {
            session.note(&format!("{name}: too large to try unasked"));
            break;
        };
        session.announce(&name, &relaxation.size())?;
        reached = Some(degree);
        let survey = search.survey(&relaxation, &name)?;
        if survey.bound.is_none() {
            search.rule_out_plain_answers(&relaxation, &name, &survey)?;
        }
        if !search.explore(&survey) {
            if survey.bound.is_some() || survey.stalled {
                candidates.push((survey.bound.unwrap_or(f64::NEG_INFINITY), relaxation, name));
            }
        } else if let Some(mut bound) = search.bound(relaxation, &name)? {
            if let Some(point) = search.minimiser(&mut bound) {
                return Ok(search.certificate(bound, Some(point)));
            }
            proved = Some(bound);
            break;
        }
    }
    let Some(reached) = reached else {
        failure::ensure_not_unbounded(problem, None)?;
        let degree = degrees.start();
        return Err(Error::Input(format!("at degree {degree} there are too many monomials")));
    };
    // A higher degree is worth its longer proof only if its bound is better.
    let best = candidates.iter().map(|found| found.0).fold(f64::NEG_INFINITY, f64::max);
    let good_enough = best - TIGHT * best.abs();
    candidates.sort_by(|a, b| b.0.min(good_enough).total_cmp(&a.0.min(good_enough)));
    for (_, relaxation, name) in candidates {
        if proved.is_none() {
            proved = search.bound(relaxation, &format!("{name}, best"))?;
        }
    }
    let mut bound =
        proved.ok_or_else(|| failure::advice(problem, reached, search.minima.first()))?;
    let point = search.good_point(&mut bound.tower);
    Ok(search.certificate(bound, point))
}
