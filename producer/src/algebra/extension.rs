//! Adjoining a real algebraic number to a field, exactly.

use rug::{Integer, Rational};
use sharpbound_check::exact::{Field, Number};
use sharpbound_check::format::{Element, FieldDescription, Fraction};
use sharpbound_check::limits::FIELD_DEGREE;

use super::flint::{self, Ball, doubling};
use super::lattice::coordinates_on;
use super::numbers::{element, evaluate, generator, integral, rationals};
use super::order::small_generator;
use super::quotient::{Quotient, Residue};
use super::real_root::RealRoot;

/// A field that holds an older one. It is that same field unless the degree is greater.
#[derive(Clone, Debug)]
pub(crate) struct Extension {
    pub field: Field,
    /// The older field's generator.
    image: Number,
}

impl Extension {
    /// The extension in which the older field's generator is `image`.
    pub fn new(field: Field, image: Number) -> Self {
        Self { field, image }
    }

    pub(super) fn trivial(field: &Field) -> Self {
        Self { field: field.clone(), image: generator(field) }
    }

    /// A number of the older field, as one of this field.
    pub fn embed(&self, x: &Number) -> Number {
        evaluate(x.coefficients(), &self.image)
    }

    /// The same for a stored number, which needs no field to be read in.
    pub fn embed_stored(&self, x: &Element) -> Number {
        let coefficients: Vec<_> = x.0.iter().map(|c| c.0.clone()).collect();
        evaluate(&coefficients, &self.image)
    }

    /// Grows to hold the root too, embeds `held` afresh, and returns the root.
    pub(super) fn absorb(&mut self, root: &RealRoot, held: &mut [Number]) -> Option<Number> {
        let (next, root) = root.adjoin(&self.field)?;
        held.iter_mut().for_each(|x| *x = next.embed(x));
        *self = Self { image: next.embed(&self.image), field: next.field };
        Some(root)
    }
}

/// The field Q(a, b) as Q(b + k a), with a and b on the powers of that generator.
struct Compositum {
    generator: RealRoot,
    ring: Quotient,
    a_and_b: [Residue; 2],
}

impl Compositum {
    fn new(field: &Field, b: &RealRoot) -> Option<Self> {
        let rings = [Quotient::of_field(field), Quotient::new(&b.minimal)];
        let n = rings[0].degree() * rings[1].degree();
        let [a_sums, b_sums] = rings.map(|ring| flint::power_sums(&ring.monic(), n + 2));
        // The sums of a^shift (b + k a)^m over all pairs of conjugates, for m up to n.
        let traces = |k: u32, shift: usize| -> Vec<Rational> {
            let term = |m: usize, j: usize| {
                let weight = Integer::from(Integer::u_pow_u(k, j as u32))
                    * Integer::from(m).binomial(j as u32);
                a_sums[j + shift].clone() * &b_sums[m - j] * weight
            };
            (0..=n).map(|m| (0..=m).map(|j| term(m, j)).sum()).collect()
        };
        // For all but finitely many k, the n sums of conjugates differ.
        let (k, all, factors) = (1..).find_map(|k| {
            let all = flint::from_power_sums(&traces(k, 0));
            let parts = flint::squarefree_parts(&integral(&all));
            (parts[0].len() == n + 1).then(|| (k, all, flint::factors(&parts[0])))
        })?;
        let generator = RealRoot::select(&factors, |bits| {
            let k = Ball::of_rational(&k.into(), bits);
            Ball::of_generator(field, bits).mul_add(&k, &b.enclose(bits), bits)
        });
        let ring = Quotient::new(&generator.minimal);
        if ring.degree() > FIELD_DEGREE {
            return None;
        }
        // Lagrange interpolation over the conjugates gives a as a quotient of two polynomials.
        let [denominator, numerator] = [0, 1].map(|shift| {
            let traces = traces(k, shift);
            let coefficient = |i| (i + 1..=n).map(|j| all[j].clone() * &traces[j - i - 1]).sum();
            ring.reduce((0..n).map(coefficient).collect())
        });
        let a = coordinates_on(&ring.multiples(&denominator), &[numerator])?.pop()?;
        let mut b: Residue = a.iter().map(|c| -c.clone() * k).collect();
        b[1] += 1;
        Some(Self { generator, ring, a_and_b: [a, b] })
    }

    /// The field with a small generator, and that generator.
    fn reduced(&self) -> Option<(Field, Residue)> {
        let mut small = small_generator(&self.ring);
        let value = |x: &Residue, bits| self.generator.enclose(bits).image(x, bits);
        let sign = doubling(64).map(|bits| value(&small, bits)).find(|near| !near.holds_zero())?;
        if sign.is_negative() {
            small = small.into_iter().map(|c| -c).collect();
        }
        let minimal = self.ring.minimal_polynomial(&small);
        let root = RealRoot::select(&[minimal], |bits| value(&small, bits));
        let mut polynomial = Quotient::new(&root.minimal).monic();
        polynomial.pop();
        let polynomial = polynomial.into_iter().map(Fraction).collect();
        let interval = root.short_interval().map(Fraction);
        Some((Field::new(&FieldDescription { polynomial, interval }).ok()?, small))
    }
}

impl RealRoot {
    /// The root as a number of the field, grown as needed; `None` past the checker's limits.
    pub fn adjoin(&self, field: &Field) -> Option<(Extension, Number)> {
        if let [constant, leading] = &self.minimal[..] {
            return Some((Extension::trivial(field), (-constant.clone(), leading).into()));
        }
        if self.minimal.len() > FIELD_DEGREE + 1 {
            return None;
        }
        let both = Compositum::new(field, self)?;
        let (field, generator) = match both.ring.degree() == field.degree() {
            true => (field.clone(), both.a_and_b[0].clone()),
            false => both.reduced()?,
        };
        let powers = both.ring.progression(&[1.into()], &generator);
        let found = coordinates_on(&powers, &both.a_and_b)?;
        let [image, root] = [0, 1].map(|i| element(&found[i], &field));
        Some((Extension { field, image }, root))
    }
}

/// Bits in a minimal polynomial's coefficient past which a number stays in the field it is in.
const LONGEST_SHRUNK: u32 = 8192;

/// The numbers in the field that they generate, which may be smaller than the one they are in.
pub(crate) fn smallest_field(numbers: &[Number], field: &Field) -> (Field, Vec<Number>) {
    let ring = Quotient::of_field(field);
    let shrink = || {
        let (mut smaller, mut moved) = (Extension::trivial(&rationals()), Vec::new());
        for x in numbers {
            if x.field().is_none() {
                moved.push(x.clone());
                continue;
            }
            let minimal = ring.minimal_polynomial(x.coefficients());
            // Isolating the roots of a very long polynomial would take minutes.
            let long = minimal.iter().any(|c| c.significant_bits() > LONGEST_SHRUNK);
            if long || minimal.len() > field.degree() {
                return None;
            }
            let root = RealRoot::select(&[minimal], |bits| Ball::of_number(x, bits));
            let root = smaller.absorb(&root, &mut moved)?;
            moved.push(root);
            if smaller.field.degree() == field.degree() {
                return None;
            }
        }
        Some((smaller.field, moved))
    };
    shrink().unwrap_or_else(|| (field.clone(), numbers.to_vec()))
}
