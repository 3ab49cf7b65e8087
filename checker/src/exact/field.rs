//! The checks of a stored field and of its stored numbers (spec/claims.md, "The field").

use std::sync::{Arc, Mutex};

use rug::Rational;

use super::number::{Field, Number, over_common_denominator};
use super::polynomial::Polynomial;
use super::sturm::count_roots;
use crate::stored::{Element, FieldDescription, Fraction};
use crate::verdict::{Checked, Failure, require, within};
use crate::{flint::is_irreducible, limits};

impl Field {
    /// Proves that the polynomial is irreducible and has exactly one root in the interval.
    pub fn new(description: &FieldDescription) -> Result<Self, Failure> {
        within("the degree", description.polynomial.len(), limits::FIELD_DEGREE)?;
        let mut coefficients = rationals(&description.polynomial, limits::FIELD_BITS)?;
        // The leading 1 is not stored.
        coefficients.push(1.into());
        let (numerators, _) = over_common_denominator(&coefficients);
        require!(is_irreducible(&numerators), "the polynomial is not irreducible");

        let minimal = Polynomial::univariate(coefficients.into_iter().map(Number::from));
        let ends = rationals(&description.interval, limits::FIELD_BITS)?;
        let (low, high) = (ends[0].clone(), ends[1].clone());
        let roots = count_roots(&minimal, &Number::from(&low), &Number::from(&high));
        require!(roots == 1, "the interval holds {roots} roots, not one");
        let enclosure = Arc::new(Mutex::new([low, high]));
        Ok(Self { description: Arc::new(description.clone()), enclosure })
    }

    /// The number that a stored element stands for.
    pub fn number(&self, Element(stored): &Element) -> Result<Number, Failure> {
        require!(stored.len() <= self.degree(), "a number has too many coefficients for the field");
        let ends_in_zero = stored.last().is_some_and(|Fraction(last)| last.is_zero());
        require!(!ends_in_zero, "a number ends in a zero coefficient");
        Ok(Number::new(rationals(stored, limits::INTEGER_BITS)?, Some(self)))
    }

    pub(crate) fn numbers(&self, stored: &[Element]) -> Checked<Vec<Number>> {
        stored.iter().map(|element| self.number(element)).collect()
    }
}

/// The values of the fractions, if no numerator or denominator has more bits than the limit.
fn rationals(stored: &[Fraction], limit: usize) -> Checked<Vec<Rational>> {
    for Fraction(value) in stored {
        // A `bool` is a binary digit, so these are lengths in bits.
        let [p, q] = [value.numer(), value.denom()].map(|n| n.significant_digits::<bool>());
        within("an integer's length in bits", p.max(q), limit)?;
    }
    Ok(stored.iter().map(|Fraction(value)| value.clone()).collect())
}

/// The stored form of a number, for programs that write certificates.
impl From<&Number> for Element {
    fn from(number: &Number) -> Self {
        Self(number.coefficients().iter().cloned().map(Fraction).collect())
    }
}
