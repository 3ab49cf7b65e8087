//! A curve in the domain along which the objective falls without bound.

use sharpbound_check::exact::{Number, Polynomial};

use crate::model::Problem;

/// The number of curves that are tried, times the number of terms of the problem.
const EFFORT: usize = 40_000;

fn along(polynomial: &Polynomial, curve: &[Polynomial]) -> Polynomial {
    let terms = polynomial.terms().iter().map(|(monomial, c)| {
        let factors = monomial.exponents().iter().zip(curve);
        let factors = factors.flat_map(|(exponent, x)| std::iter::repeat_n(x, *exponent));
        factors.fold(Polynomial::constant(c.clone()), |product, x| &product * x)
    });
    terms.sum()
}

/// For all large values of its parameter, the curve is feasible and the objective falls.
fn escapes(problem: &Problem, curve: &[Polynomial]) -> bool {
    let objective = along(&problem.objective, curve);
    objective.degree() > 0
        && objective.leading().sign().is_lt()
        && problem.constraints.iter().all(|g| along(g, curve).leading().sign().is_ge())
}

/// Tries curves `x_i = b_i + a_i s^k_i` with small integers, where `b` may be this feasible point.
/// One that is found proves the objective unbounded; `None` proves nothing.
pub(super) fn escape_curve(
    problem: &Problem,
    feasible: Option<&[Number]>,
) -> Option<Vec<Polynomial>> {
    let (count, mut rng) = (problem.variables.len(), fastrand::Rng::with_seed(1));
    let work = |p: &Polynomial| p.terms().len() * (1 + p.degree().pow(2) / 16);
    let tries = EFFORT / problem.polynomials().map(work).sum::<usize>().max(8) + 2 * count;
    let mut coordinate = |attempt: usize, i: usize| {
        let (slope, power, offset) = match attempt.checked_sub(2 * count) {
            None => ([1, -1][attempt % 2] * i32::from(attempt / 2 == i), 1, 0),
            Some(later) => {
                let reach = 1 + later.max(1).ilog(6) as i32;
                let power = if later % 3 == 2 { rng.u8(1..=4) } else { 1 };
                (rng.i32(-reach..=reach), power, rng.i32(-2..=2) * i32::from(later > 30))
            }
        };
        let base = feasible.filter(|_| attempt % 4 == 3).map(|point| point[i].clone());
        let mut coefficients = vec![Number::default(); usize::from(power)];
        coefficients[0] = base.unwrap_or(offset.into());
        Polynomial::univariate(coefficients.into_iter().chain([slope.into()]))
    };
    let mut curves = (0..tries).map(|k| (0..count).map(|i| coordinate(k, i)).collect::<Vec<_>>());
    curves.find(|curve| escapes(problem, curve))
}
