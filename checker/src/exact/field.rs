//! A real number field (spec/claims.md, "The field").

use std::sync::{Arc, Mutex};

use rug::{Integer, Rational};

use crate::{flint, format::FieldDescription, prelude::*};

/// The field Q(a) for a real algebraic number `a`. Clones share their data.
#[derive(Clone, Debug)]
pub struct Field(pub(super) Arc<Generator>);

#[derive(Debug)]
pub(super) struct Generator {
    description: FieldDescription,
    pub minimal: Polynomial,
    /// Holds `a` and no other root, and only ever shrinks.
    enclosure: Mutex<[Rational; 2]>,
}

fn rational(Fraction(value): &Fraction, limit: usize) -> Checked<Rational> {
    let lengths = [value.numer(), value.denom()].map(Integer::significant_digits::<bool>);
    within("an integer's length in bits", lengths[0].max(lengths[1]), limit)?;
    Ok(value.clone())
}

impl Field {
    /// Proves that the polynomial is irreducible and has exactly one root in the interval.
    pub fn new(description: &FieldDescription) -> Result<Self, Failure> {
        within("the degree", description.polynomial.len(), limits::FIELD_DEGREE)?;
        let read = |fraction| rational(fraction, limits::FIELD_BITS);
        let mut monic = description.polynomial.iter().map(read).collect::<Checked<Vec<_>>>()?;
        monic.push(1.into());
        require!(flint::is_irreducible(&integral(&monic).0), "the polynomial is not irreducible");

        let minimal = Polynomial::univariate(monic.into_iter().map(Number::from));
        let [low, high] = [read(&description.interval[0])?, read(&description.interval[1])?];
        let roots = minimal.count_roots(&Number::from(&low), &Number::from(&high));
        require!(roots == 1, "the interval holds {roots} roots, not one");
        let (description, enclosure) = (description.clone(), Mutex::new([low, high]));
        Ok(Self(Arc::new(Generator { description, minimal, enclosure })))
    }

    /// The stored form of the field.
    pub fn description(&self) -> &FieldDescription {
        &self.0.description
    }

    /// The degree over Q.
    pub fn degree(&self) -> usize {
        self.0.description.polynomial.len()
    }

    /// The number that a stored element stands for.
    pub fn number(&self, Element(stored): &Element) -> Result<Number, Failure> {
        require!(stored.len() <= self.degree(), "a number has too many coefficients for the field");
        let padded = stored.last().is_some_and(|last| last.0 == 0);
        require!(!padded, "a number ends in a zero coefficient");
        let coefficients = stored.iter().map(|fraction| rational(fraction, limits::INTEGER_BITS));
        Ok(Number::new(coefficients.collect::<Checked<_>>()?, Some(self)))
    }

    pub(crate) fn numbers(&self, stored: &[Element]) -> Checked<Vec<Number>> {
        stored.iter().map(|element| self.number(element)).collect()
    }

    /// The ends of an interval of width at most `2^-bits` that holds `a`.
    pub fn enclose(&self, bits: u32) -> [Rational; 2] {
        let minimal = &self.0.minimal;
        let sign = |x: &Rational| minimal.at(&x.into()).sign();
        let mut enclosure = self.0.enclosure.lock().unwrap_or_else(|poison| poison.into_inner());
        let [low, high] = &mut *enclosure;
        while Rational::from(&*high - &*low) << bits > 1 {
            // Any cut keeps the root on a known side. Those beside Newton's guess only save time.
            let middle = Rational::from(&*low + &*high) / 2u32;
            let known = Rational::from(&*high - &*low).recip().floor().numer().significant_bits();
            let (x, fine) = (Number::from(&middle), known + known / 2);
            let slope = minimal.derivative().at(&x);
            let step = if slope.is_zero() { slope } else { &minimal.at(&x) / &slope };
            let guess = ((middle.clone() - step.rational().unwrap_or_default()) << fine).floor();
            for cut in [middle, (guess.clone() - 1u32) >> fine, (guess + 2u32) >> fine] {
                if *low < cut && cut < *high {
                    let below = sign(&cut) == sign(low);
                    *(if below { &mut *low } else { &mut *high }) = cut;
                }
            }
        }
        enclosure.clone()
    }
}

/// The numerators over the least common denominator, and that denominator.
pub(super) fn integral(values: &[Rational]) -> (Vec<Integer>, Integer) {
    let common = values.iter().fold(Integer::from(1), |common, x| common.lcm(x.denom()));
    (values.iter().map(|x| common.clone() / x.denom() * x.numer()).collect(), common)
}
