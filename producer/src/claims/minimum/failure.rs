//! Why a problem has no lower bound to certify: the plain answers, and advice.

use super::local::Local;
use super::point::any_point;
use super::problem::Problem;
use super::relaxation::Relaxation;
use super::unbounded::escape_curve;
use crate::certify::optimum::Tower;
use crate::certify::sides::{Shape, Side, shape};
use crate::error::{Error, Result};
use crate::program::Restriction;
use crate::run::Session;

/// Fails if the conditions combine, at this relaxation's degree, to `-1 >= 0`.
pub(super) fn ensure_not_empty(
    relaxation: &Relaxation,
    name: &str,
    session: &Session,
) -> Result<()> {
    let program = Restriction::independent(relaxation.program()).program;
    let (name, mut tower) = (format!("{name}, emptiness"), Tower::new(&program.field));
    if relaxation.is_contradictory()
        || matches!(shape(&program, Side::Vector, &name, &mut tower, session)?, Shape::Ray(_))
    {
        let answer = "no real point meets all the conditions, so there is no minimum";
        return Err(Error::NoProof(answer.into()));
    }
    Ok(())
}

/// Fails if a curve shows the objective unbounded. `inside` is any point of the domain.
pub(super) fn ensure_not_unbounded(problem: &Problem, inside: Option<&Local>) -> Result<()> {
    let mut tower = Tower::new(&problem.field);
    let base = inside.and_then(|near| any_point(problem, near, &mut tower));
    let over = problem.embedded(&tower.field, |x| tower.embed(x));
    let Some(curve) = escape_curve(&over, base.as_deref()) else { return Ok(()) };
    let unused = |name: &&str| problem.variables.iter().all(|other| other != name);
    let parameter = ["t", "s", "r"].into_iter().find(unused).unwrap_or("τ");
    let curve: Vec<_> = curve.iter().map(|x| x.to_text(parameter)).collect();
    Err(Error::NoProof(format!(
        "the polynomial is unbounded below: it tends to -infinity along ({}) = ({}) as {parameter} grows",
        problem.variables.join(", "),
        curve.join(", ")
    )))
}

/// What may give a better bound.
pub(super) fn remedy(problem: &Problem) -> String {
    let squares: Vec<_> = problem.variables.iter().map(|name| format!("{name}^2")).collect();
    let squares = squares.join("+");
    let other = match problem.is_unconstrained() {
        true => format!("to prove it non-negative minimise its product with 1+{squares}"),
        false => "try a higher --degree".into(),
    };
    format!("add a ball such as --where '{squares} <= 100', or {other}")
}

/// What to try when no degree up to this one gave a bound.
pub(super) fn advice(problem: &Problem, degree: usize, best: Option<&Local>) -> Error {
    let least = best.map_or(String::new(), |best| {
        let value = (best.value.to_f64() * 1e9).round() / 1e9 + 0.0;
        format!(" (the least value found is about {value})")
    });
    let finding = match problem.is_unconstrained() {
        true => "no constant was found that makes the polynomial a sum of squares".into(),
        false => format!("sums of squares up to degree {degree} give no bound"),
    };
    Error::NoProof(format!("{finding}, though it may be bounded below{least}; {}", remedy(problem)))
}
