//! Why a problem has no lower bound to certify: the plain answers, and advice.

use super::local::Local;
use super::point::any_point;
use super::problem::Problem;
use super::relaxation::Relaxation;
use super::unbounded::escape_curve;
use crate::algebra::Tower;
use crate::certify::Candidate;
use crate::error::{Advice, Error, Parameter, Reason, Result};

/// Fails if the conditions combine, at this relaxation's degree, to `-1 >= 0`.
pub(super) fn ensure_not_empty(relaxation: &mut Candidate<'_, Relaxation>) -> Result<()> {
    if relaxation.model.is_contradictory() || relaxation.has_primal_ray()? {
        let text = "no real point meets all the conditions, so there is no minimum";
        return Err(Error::unproved(Reason::NoMinimum, text, []));
    }
    Ok(())
}

/// Fails if a curve shows the objective unbounded. `inside` is any point of the domain.
pub(super) fn ensure_not_unbounded(problem: &Problem, inside: Option<&Local>) -> Result<()> {
    let mut tower = Tower::new(&problem.field);
    let base = inside.and_then(|near| any_point(problem, near, &mut tower));
    let Some(curve) = escape_curve(&problem.over(&tower), base.as_deref()) else { return Ok(()) };
    let is_unused = |name: &&str| problem.variables.iter().all(|other| other != name);
    let parameter = ["t", "s", "r"].into_iter().find(is_unused).unwrap_or("τ");
    let curve: Vec<_> = curve.iter().map(|x| x.to_text(parameter)).collect();
    let text = format!(
        "the polynomial is unbounded below: it tends to -infinity along ({}) = ({}) as \
         {parameter} grows",
        problem.variables.join(", "),
        curve.join(", ")
    );
    Err(Error::unproved(Reason::NoMinimum, text, []))
}

/// What may give a better bound.
pub(super) fn remedies(problem: &Problem) -> [Advice; 2] {
    let squares: Vec<_> = problem.variables.iter().map(|name| format!("{name}^2")).collect();
    let squares = squares.join("+");
    let other = if problem.is_unconstrained() {
        Advice::Ask(format!("to prove it non-negative minimise its product with 1+{squares}"))
    } else {
        Advice::Raise(Parameter::Degree)
    };
    [Advice::AddBall(format!("{squares} <= 100")), other]
}

/// The error when no degree up to this one gave a bound.
pub(super) fn no_bound(problem: &Problem, degree: usize, best: Option<&Local>) -> Error {
    let mut text = if problem.is_unconstrained() {
        "no constant was found that makes the polynomial a sum of squares".into()
    } else {
        format!("sums of squares up to degree {degree} give no bound")
    };
    text += ", though it may be bounded below";
    if let Some(best) = best {
        // Adding zero takes the sign off a negative zero.
        let value = (best.value.to_f64() * 1e9).round() / 1e9 + 0.0;
        text += &format!(" (the least value found is about {value})");
    }
    Error::unproved(Reason::Infeasible, text, remedies(problem))
}
