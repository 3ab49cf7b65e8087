//! Points of the domain: numerical minimisers, and exact ones from those.

use rug::{Float, Integer};
use sharpbound_check::exact::Number;

use super::local::{Descent, Local};
use super::problem::Problem;
use crate::algebra::{Tower, identify, to_float};

/// The bits to which a descent goes: enough to rank minima, and to see a simple coordinate.
const SEARCH_ACCURACY: u32 = 72;
/// The bits from which a first try at an exact point is made.
pub(super) const EXACT_ACCURACY: u32 = 384;
/// The coordinates of a degenerate minimum have only one of these shares of the accuracy, less
/// some bits for their condition.
const ACCURACY_SHARES: [i32; 4] = [1, 2, 4, 8];
const LOST_BITS: i32 = 24;
/// The decimal places of the rationals that are tried for a coordinate.
const SIMPLE_PLACES: [u32; 3] = [0, 1, 2];
const FINE_PLACES: [u32; 10] = [3, 4, 6, 8, 10, 12, 16, 24, 40, 80];

/// The local minima from these starts, as they are found.
pub(super) fn local_minima(problem: &Problem, starts: &[Vec<f64>]) -> impl Iterator<Item = Local> {
    let free: Vec<_> = (0..problem.variables.len()).collect();
    starts.iter().filter(|start| start.iter().all(|x| x.is_finite())).filter_map(move |start| {
        let start: Vec<_> = start.iter().map(|x| Float::with_val(53, x)).collect();
        Descent::new(problem, &start, SEARCH_ACCURACY).from(&start, &free, None)
    })
}

/// Makes a local minimum exact a coordinate at a time, while the others follow.
struct Settling {
    descent: Descent,
    ceiling: Float,
    point: Vec<Float>,
    exact: Vec<Number>,
    tower: Tower,
}

impl Settling {
    /// Fixes the next coordinate at this value, if the rest can still keep below the ceiling.
    fn fix(&mut self, value: Number) -> bool {
        let (mut start, next) = (self.point.clone(), self.exact.len());
        start[next] = to_float(&value, self.descent.bits());
        let free: Vec<_> = (next + 1..start.len()).collect();
        let found = self.descent.from(&start, &free, Some(&self.ceiling));
        let Some(found) = found.filter(|found| found.value <= self.ceiling) else { return false };
        self.point = found.point;
        self.exact.push(value);
        true
    }

    fn fix_at_decimal(&mut self, places: &[u32]) -> bool {
        let x = self.point[self.exact.len()].clone();
        places.iter().any(|places| {
            let unit = Integer::from(Integer::u_pow_u(10, *places));
            let scaled = x.clone() * &unit;
            let nearest = scaled.to_integer().unwrap_or_default();
            let other = nearest.clone() + if scaled < nearest { -1 } else { 1 };
            [nearest, other].into_iter().any(|units| self.fix((units, &unit).into()))
        })
    }

    fn fix_at_algebraic(&mut self) -> bool {
        let x = self.point[self.exact.len()].clone();
        ACCURACY_SHARES.into_iter().any(|share| {
            let accuracy = self.descent.accuracy as i32 / share - LOST_BITS;
            let Some((step, value)) = identify(&self.tower.field, &x, accuracy) else {
                return false;
            };
            let fixed = self.fix(value);
            if fixed {
                self.tower.push(step);
            }
            fixed
        })
    }
}

/// What an exact point has to achieve.
pub(super) enum Goal<'a> {
    Minimum(&'a Number),
    /// A value at most this much above the local minimum.
    Within(Float),
}

/// An exact feasible point near a local minimum, over the tower's field, which may grow.
pub(super) fn exact_point(
    problem: &Problem,
    near: &Local,
    goal: &Goal<'_>,
    accuracy: u32,
    tower: &mut Tower,
) -> Option<Vec<Number>> {
    let descent = Descent::new(problem, &near.point, accuracy);
    let all: Vec<_> = (0..near.point.len()).collect();
    let Local { point, value } = descent.from(&near.point, &all, None)?;
    let noise = Float::with_val(2, 1) << (descent.scale - i64::from(accuracy) * 3 / 4) as isize;
    let ceiling = match goal {
        Goal::Minimum(minimum) => to_float(minimum, descent.bits()) + noise,
        Goal::Within(excess) => value.clone() + excess + noise,
    };
    if value > ceiling {
        return None;
    }
    let mut state = Settling { descent, ceiling, point, exact: Vec::new(), tower: tower.clone() };
    for _ in all {
        let fixed = state.fix_at_decimal(&SIMPLE_PLACES)
            || match goal {
                Goal::Minimum(_) => {
                    state.fix_at_algebraic() || state.fix_at_decimal(&FINE_PLACES[..3])
                }
                Goal::Within(_) => state.fix_at_decimal(&FINE_PLACES) || state.fix_at_algebraic(),
            };
        if !fixed {
            return None;
        }
    }
    let embed = |x: &Number| state.tower.embed(x);
    let point: Vec<_> = state.exact.iter().map(embed).collect();
    let problem = problem.over(&state.tower);
    let attains = match goal {
        Goal::Minimum(minimum) => problem.objective.evaluate(&point) == embed(minimum),
        Goal::Within(_) => true,
    };
    (attains && problem.is_feasible(&point)).then(|| {
        *tower = state.tower.clone();
        point
    })
}

/// An exact point of the domain near this one, whatever its value.
pub(super) fn any_point(problem: &Problem, near: &Local, tower: &mut Tower) -> Option<Vec<Number>> {
    exact_point(
        &problem.domain(),
        near,
        &Goal::Within(Float::with_val(2, 1)),
        EXACT_ACCURACY,
        tower,
    )
}
