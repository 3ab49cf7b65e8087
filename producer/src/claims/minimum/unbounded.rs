//! A curve in the domain along which the objective falls without bound.

use sharpbound_check::exact::{Monomial, Number, Polynomial};

use super::problem::Problem;

/// The number of curves that are tried, times the number of terms of the problem.
const EFFORT: usize = 40_000;
const POWERS: [isize; 8] = [-2, -1, 1, 1, 2, 2, 3, 4];

/// The coordinate `offset + slope t^power` of a curve, where the power may be negative.
pub(super) struct Coordinate {
    offset: Number,
    slope: i32,
    power: isize,
}

fn term(coefficient: Number, power: usize) -> Polynomial {
    Polynomial::from_iter([(Monomial::new([power]), coefficient)])
}

impl Coordinate {
    /// The coordinate times `t^pole`.
    fn cleared(&self, pole: usize) -> Polynomial {
        let moving = term(self.slope.into(), pole.saturating_add_signed(self.power));
        term(self.offset.clone(), pole) + &moving
    }

    pub fn to_text(&self, parameter: &str) -> String {
        let pole = if self.slope == 0 { 0 } else { self.power.min(0).unsigned_abs() };
        let numerator = self.cleared(pole).to_text(&[parameter]);
        let denominator = term(1.into(), pole).to_text(&[parameter]);
        match (pole, self.offset.is_zero()) {
            (0, _) => numerator,
            (_, true) => format!("{numerator}/{denominator}"),
            (_, false) => format!("({numerator})/{denominator}"),
        }
    }
}

/// The leading coefficient of a polynomial along a curve, and whether its term grows.
fn leading(polynomial: &Polynomial, curve: &[Coordinate]) -> (Number, bool) {
    let pole = curve.iter().map(|x| x.power).fold(0, isize::min).unsigned_abs();
    let (curve, degree): (Vec<_>, _) =
        (curve.iter().map(|x| x.cleared(pole)).collect(), polynomial.degree());
    let terms = polynomial.terms().iter().map(|(monomial, c)| {
        let missing = degree - monomial.exponents().iter().sum::<usize>();
        let factors = monomial.exponents().iter().zip(&curve);
        let factors = factors.flat_map(|(exponent, x)| std::iter::repeat_n(x, *exponent));
        factors.fold(term(c.clone(), pole * missing), |product, x| &product * x)
    });
    let cleared: Polynomial = terms.sum();
    (cleared.leading(), cleared.degree() > pole * degree)
}

/// For all large values of its parameter, the curve is feasible and the objective falls.
fn escapes(problem: &Problem, curve: &[Coordinate]) -> bool {
    let (coefficient, grows) = leading(&problem.objective, curve);
    let holds = |g| leading(g, curve).0.sign().is_ge();
    grows && coefficient.sign().is_lt() && problem.constraints.iter().all(holds)
}

/// Tries the axes, and then curves with small integers, some of them through this feasible point.
/// One that is found proves the objective unbounded; `None` proves nothing.
pub(super) fn escape_curve(problem: &Problem, base: Option<&[Number]>) -> Option<Vec<Coordinate>> {
    let (count, mut rng) = (problem.variables.len(), fastrand::Rng::with_seed(1));
    let work = |p: &Polynomial| p.terms().len() * (1 + p.degree().pow(2) / 16);
    let tries = EFFORT / problem.polynomials().map(work).sum::<usize>().max(8) + 2 * count;
    let mut coordinate = |attempt: usize, i: usize| {
        let Some(later) = attempt.checked_sub(2 * count) else {
            let slope = [1, -1][attempt % 2] * i32::from(attempt / 2 == i);
            return Coordinate { offset: Number::default(), slope, power: 1 };
        };
        // Lines and curves take turns, and so do the origin, the given point and random ones.
        let power = if later % 2 == 0 { 1 } else { POWERS[usize::from(rng.u8(..8))] };
        let offset = match (later / 2 % 4, base) {
            (2, Some(point)) => point[i].clone(),
            (3, _) => rng.i32(-2..=2).into(),
            _ => Number::default(),
        };
        let reach = if later % 8 < 2 { 1 } else { 1 + later.ilog(6) as i32 };
        Coordinate { offset, slope: rng.i32(-reach..=reach), power }
    };
    let mut curves = (0..tries).map(|k| (0..count).map(|i| coordinate(k, i)).collect::<Vec<_>>());
    curves.find(|curve| escapes(problem, curve))
}
