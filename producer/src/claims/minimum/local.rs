//! Local minima, by Newton's method on a quadratic penalty whose weight grows without end.
//!
//! In high precision a huge weight does no harm, so equations, inequalities and degenerate
//! minima all take the same path.

use rug::Float;
use sharpbound_check::exact::{Monomial, Polynomial};

use super::jet::{Powers, Smooth};
use super::problem::Problem;
use crate::algebra::to_float;
use crate::linalg::exponent_of;

const FIRST_LEVEL: u32 = 10;
const STEPS_PER_LEVEL: u32 = 60;
/// A point that grows by this many bits has left for infinity.
const ESCAPE: i64 = 48;

/// A point that is feasible to working accuracy, and the objective there.
#[derive(Clone)]
pub(super) struct Local {
    pub point: Vec<Float>,
    pub value: Float,
}

pub(super) struct Descent {
    objective: Smooth,
    /// Scaled to about 1 near the point that the descent was made for.
    constraints: Vec<Smooth>,
    /// The binary logarithms of the objective's size there, and of the point's.
    pub scale: i64,
    radius: i64,
    degree: usize,
    /// A regular minimum comes out to about this many bits.
    pub accuracy: u32,
}

fn largest(values: &[Float]) -> i64 {
    values.iter().map(exponent_of).max().unwrap_or(i64::from(i32::MIN))
}

/// The binary logarithm of the largest term that is not constant, at coordinates `2^radius`.
fn size(polynomial: &Polynomial, radius: i64) -> i64 {
    let terms = polynomial.terms().iter().filter(|(m, _)| **m != Monomial::default());
    let degree = |m: &Monomial| m.exponents().iter().sum::<usize>() as i64;
    terms.map(|(m, c)| exponent_of(&to_float(c, 8)) + radius * degree(m)).max().unwrap_or(0)
}

impl Descent {
    pub fn new(problem: &Problem, near: &[Float], accuracy: u32) -> Self {
        let (bits, radius) = (2 * accuracy + 128, (largest(near) - 1).max(0));
        let constraint = |g| Smooth::new(g, -size(g, radius), bits);
        Self {
            objective: Smooth::new(&problem.objective, 0, bits),
            constraints: problem.constraints.iter().map(constraint).collect(),
            scale: size(&problem.objective, radius),
            radius,
            degree: problem.polynomials().map(Polynomial::degree).max().unwrap_or(0),
            accuracy,
        }
    }

    pub fn bits(&self) -> u32 {
        2 * self.accuracy + 128
    }

    fn powers(&self, point: &[Float]) -> Powers {
        Powers::new(point, self.degree, self.bits())
    }

    fn violated(&self, at: &Powers) -> impl Iterator<Item = (&Smooth, Float)> {
        self.constraints.iter().map(|g| (g, g.value(at))).filter(|(_, value)| *value <= 0)
    }

    fn merit(&self, point: &[Float], weight: &Float) -> Float {
        let at = self.powers(point);
        let penalties = self.violated(&at).map(|(_, value)| value.square() * weight / 2u32);
        penalties.fold(self.objective.value(&at), |sum, penalty| sum + penalty)
    }

    /// One damped Newton step. Gives the binary logarithm of its length, or `None` at a minimum.
    fn improve(&self, point: &mut Vec<Float>, free: &[usize], weight: &Float) -> Option<i64> {
        let (at, reach) = (self.powers(point), (largest(point) - 1).max(0));
        let mut jet = self.objective.jet(&at);
        self.violated(&at).for_each(|(g, value)| jet.add_penalty(weight, &value, &g.jet(&at)));
        let slopes = free.iter().map(|i| &jet.gradient[*i]).filter(|slope| !slope.is_zero());
        let damping = Float::with_val(2, 1) << (slopes.map(exponent_of).max()? - reach) as isize;
        let step =
            (0..).step_by(3).take(2000).find_map(|k| jet.step(free, &(damping.clone() << k)))?;

        let moved = |power: i64| {
            let mut moved = point.clone();
            free.iter().zip(&step).for_each(|(i, dx)| moved[*i] += dx.clone() << power as isize);
            (self.merit(&moved, weight), moved)
        };
        let before = self.merit(point, weight);
        let (mut power, mut best) =
            (-64..=0).rev().map(|power| (power, moved(power))).find(|(_, next)| next.0 < before)?;
        // Longer steps make up for Newton's slow approach to a degenerate minimum.
        while power >= 0 && largest(&step) + power < reach {
            let Some(next) = Some(moved(power + 1)).filter(|next| next.0 < best.0) else { break };
            (power, best) = (power + 1, next);
        }
        *point = best.1;
        Some(largest(&step) + power.max(0))
    }

    /// The local minimum over the free variables, unless it is infeasible or above the ceiling.
    pub fn from(&self, start: &[Float], free: &[usize], ceiling: Option<&Float>) -> Option<Local> {
        let mut point: Vec<_> = start.iter().map(|x| Float::with_val(self.bits(), x)).collect();
        let unit = Float::with_val(2, 1) << self.scale as isize;
        // Newton's method keeps up with a weight whose exponent grows by half.
        let next = |level: &u32| (*level < self.accuracy).then(|| self.accuracy.min(level * 3 / 2));
        for level in std::iter::successors(Some(FIRST_LEVEL), next) {
            let weight = unit.clone() << level;
            for _ in 0..STEPS_PER_LEVEL {
                let length = self.improve(&mut point, free, &weight);
                if largest(&point) > self.radius + ESCAPE {
                    return None;
                }
                if length.is_none_or(|length| length < -i64::from(level) - 4) {
                    break;
                }
            }
            // The least merit only rises with the weight, so a hopeless descent stops early.
            let excess = ceiling.map(|ceiling| self.merit(&point, &weight) - ceiling);
            if excess.is_some_and(|excess| excess > unit.clone() >> level) {
                return None;
            }
        }
        let at = self.powers(&point);
        let slight = |(_, value): (_, Float)| exponent_of(&value) < -i64::from(self.accuracy) / 2;
        let feasible = self.violated(&at).all(slight);
        feasible.then(|| Local { value: self.objective.value(&at), point })
    }
}
