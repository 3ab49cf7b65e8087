//! Exact numbers from their leading digits.
//!
//! An answer's cost is the binary logarithm of the number of answers as simple, per unit length.
//! It stands only if the accuracy exceeds its cost by a margin, so chance is about `2^-margin`.

use rug::ops::Pow;
use rug::{Float, Integer, Rational};
use sharpbound_check::exact::{Field, Number};
use sharpbound_check::limits::FIELD_DEGREE;

use super::enclose::enclose_roots;
use super::extension::Extension;
use super::flint;
use super::lattice::{Rows, unit_vector};
use super::numbers::{element, fixed_point, generator, over, rationals, to_float};
use super::real_root::RealRoot;

/// A wider margin makes a false answer rarer, and costs the solver that many more bits.
const MARGIN: i32 = 16;
/// The margin of a guess that only becomes a hint.
const HINT_MARGIN: i32 = 7;
/// A fraction with this margin is taken without looking for a simpler irrational number.
const CERTAIN: i32 = 48;
/// Bits kept beyond the accuracy.
const GUARD: i32 = 8;
/// A search at one degree also finds polynomials of lower degree, given some more accuracy.
const SEARCH_DEGREES: [usize; 9] = [2, 3, 4, 5, 6, 8, 12, 16, FIELD_DEGREE];

/// A finite number with an absolute error of at most `2^-accuracy`.
struct Approximation<'a> {
    x: &'a Float,
    accuracy: i32,
    margin: i32,
}

fn log2(n: &Integer) -> f64 {
    let (mantissa, exponent) = n.to_f64_exp();
    libm::log2(mantissa.abs()) + f64::from(exponent)
}

/// The cost of `count` integers that are no larger than the largest of these.
fn cost_of(integers: &[Integer], count: usize) -> f64 {
    let largest = integers.iter().map(|c| c.clone().abs()).max().unwrap_or_default();
    count as f64 * log2(&(largest * 2u32 + 1u32))
}

impl<'a> Approximation<'a> {
    fn new(x: &'a Float, accuracy: i32, margin: i32) -> Option<Self> {
        let stored =
            x.get_exp().map_or(accuracy, |exponent| (x.prec() as i32).saturating_sub(exponent));
        let accuracy = accuracy.min(stored);
        (x.is_finite() && accuracy >= margin).then_some(Self { x, accuracy, margin })
    }

    fn affords(&self, cost: f64) -> bool {
        cost <= f64::from(self.accuracy - self.margin)
    }

    /// Enough relative precision to compare a number with x.
    fn bits(&self) -> u32 {
        (self.accuracy + self.x.get_exp().unwrap_or(0).max(0) + 4 * GUARD) as u32
    }

    fn is_near(&self, value: Float) -> bool {
        (value - self.x).abs() << self.accuracy <= 1.01
    }

    /// The first convergent of the continued fraction that is near enough, and its cost.
    fn fraction(&self) -> Option<(Rational, f64)> {
        let shift = self.accuracy + GUARD;
        let (scaled, one) = (fixed_point(self.x, shift), Integer::from(1) << shift);
        // Each pair (r, q) has r = |q scaled - p one| for some p.
        let mut old = (one.clone(), Integer::new());
        let mut new = (scaled.clone().modulo(&one), Integer::from(1));
        let mut scratch = Integer::new();
        loop {
            let cost = 2.0 * log2(&new.1);
            if !self.affords(cost) {
                return None;
            }
            rug::Assign::assign(&mut scratch, &new.1 * ((1u32 << GUARD) + 1));
            if new.0 <= scratch {
                let numerator = (scaled * &new.1).div_rem_round(one).0;
                return Some(((numerator, new.1).into(), cost));
            }
            rug::Assign::assign(&mut scratch, &old.0 / &new.0);
            old.0 -= &scratch * &new.0;
            old.1 += &scratch * &new.1;
            std::mem::swap(&mut old, &mut new);
        }
    }

    /// Looks for `q x = Σ c_i a^i`. The others determine c_0, so its size costs nothing.
    fn element(&self, field: &Field) -> Option<(Number, f64)> {
        let (degree, a) = (field.degree(), generator(field));
        let size = to_float(&a, 32).get_exp().unwrap_or(0).max(0) as u32;
        let a = to_float(&a, self.bits() + size * degree as u32);
        let values = (0..degree as u32).map(|k| a.clone().pow(k)).chain([-self.x.clone()]);
        let values: Vec<_> = values.map(|x| fixed_point(&x, self.accuracy + GUARD)).collect();
        let row = |(i, value): (usize, &Integer)| {
            let weights = unit_vector(degree + 1, i).into_iter().skip(1).map(|w| w << GUARD);
            weights.chain([value.clone()]).collect()
        };
        let mut short =
            flint::lll(&values.iter().enumerate().map(row).collect::<Rows>()).swap_remove(0);
        let residual = short.pop()?;
        let mut relation: Vec<Integer> = short.into_iter().map(|w| w >> GUARD).collect();
        let rest: Integer = relation.iter().zip(&values[1..]).map(|(c, value)| c * value).sum();
        let q = relation.pop().filter(|q| *q != 0)?;
        let cost = 2.0 * log2(&q) + cost_of(&relation, degree - 1) + 2.0;
        relation.insert(0, (residual - rest) / &values[0]);
        let found = self.affords(cost).then(|| element(&over(&relation, &q), field))?;
        self.is_near(to_float(&found, self.bits())).then_some((found, cost))
    }

    fn number(&self, field: &Field) -> Option<Number> {
        let fraction = self.fraction().map(|(value, cost)| (Number::from(value), cost));
        let certain = |cost: f64| cost <= f64::from(self.accuracy - CERTAIN);
        if field.degree() == 1 || fraction.as_ref().is_some_and(|(_, cost)| certain(*cost)) {
            return fraction.map(|(value, _)| value);
        }
        let found = fraction.into_iter().chain(self.element(field));
        found.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(value, _)| value)
    }

    fn least_root(&self) -> Option<RealRoot> {
        let affordable = |degree: &usize| self.affords(*degree as f64);
        SEARCH_DEGREES.into_iter().take_while(affordable).find_map(|degree| self.root(degree))
    }

    /// A root near x of a short polynomial of at most this degree.
    fn root(&self, degree: usize) -> Option<RealRoot> {
        // The powers of a large x have larger errors.
        let size = self.x.get_exp().unwrap_or(0).max(1) - 1;
        let shift = self.accuracy.checked_sub(size.checked_mul(degree as i32 - 1)?)?;
        if shift <= degree as i32 {
            return None;
        }
        let x = Float::with_val(self.bits(), self.x);
        let row = |k: usize| {
            let power = fixed_point(&x.clone().pow(k as u32), shift);
            unit_vector(degree + 1, k).into_iter().chain([power]).collect()
        };
        let short = flint::lll(&(0..=degree).map(row).collect::<Rows>()).swap_remove(0);
        let factors = flint::factors(&short[..=degree]).into_iter();
        factors.filter(|f| self.affords(cost_of(f, f.len()))).find_map(|minimal| {
            let roots = enclose_roots(&minimal, self.bits());
            let index = roots.iter().position(|root| self.is_near(root.middle(self.bits())))?;
            Some(RealRoot { minimal, index })
        })
    }
}

/// The element of the field within `2^-accuracy` of x, if it is too simple to be there by chance.
pub(crate) fn recognise(x: &Float, accuracy: i32, field: &Field) -> Option<Number> {
    Approximation::new(x, accuracy, MARGIN)?.number(field)
}

/// A field that holds this one and the algebraic number within `2^-accuracy` of x, if the accuracy
/// shows a minimal polynomial. The degree does not grow if the number is in the field already.
pub(crate) fn extend(field: &Field, x: &Float, accuracy: i32) -> Option<Extension> {
    let near = Approximation::new(x, accuracy, MARGIN)?;
    if near.number(field).is_some() {
        return Some(Extension::trivial(field));
    }
    if 2 * field.degree() > FIELD_DEGREE {
        return None;
    }
    Some(near.least_root()?.adjoin(field)?.0)
}

/// The algebraic number within `2^-accuracy` of x, in this field or a larger one. Its minimal
/// polynomial is often far shorter than its coordinates in the field, and then gives them exactly.
pub(crate) fn identify(field: &Field, x: &Float, accuracy: i32) -> Option<(Extension, Number)> {
    let near = Approximation::new(x, accuracy, MARGIN)?;
    let known = near.number(field).map(|value| (Extension::trivial(field), value));
    known.or_else(|| near.least_root()?.adjoin(field))
}

/// A rational or quadratic number within `2^-accuracy` of x, on evidence fit only for a hint.
pub(crate) fn guess(x: &Float, accuracy: i32) -> Option<Number> {
    let near = Approximation::new(x, accuracy, HINT_MARGIN)?;
    let fraction = near.fraction().map(|(value, cost)| (value.into(), cost));
    let quadratic = near.root(2).and_then(|root| {
        Some((root.adjoin(&rationals())?.1, cost_of(&root.minimal, root.minimal.len())))
    });
    fraction.into_iter().chain(quadratic).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(value, _)| value)
}
