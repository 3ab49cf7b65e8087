//! The export's text: decimal integers, with the length of each list before it.
//!
//! Coq reduces modulo a monic polynomial with integer coefficients. So numbers are written in the
//! generator α = `scale` a, which has such a polynomial.

use std::fmt::Display;

use rug::ops::Pow;
use rug::{Integer, Rational};
use sharpbound_check::Failure;
use sharpbound_check::exact::{Field, Number};
use sharpbound_check::format::Element;

/// The enclosure of α has this many bits, beyond twice those of the longest coefficient. More would
/// tell smaller numbers from zero, and make each sign slower.
const SPARE_BITS: u32 = 256;

/// The tags of `read_claim` in `Reader.v`.
pub(super) enum Kind {
    Code,
    Energy,
    Universal,
}

pub(super) struct Text<'a> {
    field: &'a Field,
    scale: Integer,
    /// The bits of the longest coefficient of an irrational number so far.
    longest: u32,
    /// Line breaks only help a person to find the place.
    lines: Vec<String>,
}

impl<'a> Text<'a> {
    /// Starts with the field's polynomial and interval.
    pub(super) fn new(field: &'a Field) -> Self {
        let description = field.description();
        let scale = common_denominator(description.polynomial.iter().map(|c| &c.0));
        let mut text = Self { field, scale: scale.clone(), longest: 0, lines: Vec::new() };
        text.flag(field.degree() > 1);
        if field.degree() > 1 {
            let mut polynomial = Vec::new();
            for (i, c) in description.polynomial.iter().enumerate() {
                let power = scale.clone().pow((field.degree() - i) as u32);
                polynomial.push(numerator_over(&c.0, &power));
            }
            polynomial.push(1.into());
            text.list(&polynomial);
            for end in &description.interval {
                text.scalar(&Number::from(end.0.clone() * &scale));
            }
        }
        text
    }

    /// Ends with an enclosure of α: a centre, and the resolution that it is to be divided by.
    pub(super) fn finish(mut self) -> String {
        if self.field.degree() == 1 {
            self.line([0, 1]);
        } else {
            let bits = SPARE_BITS + 2 * self.longest;
            let [low, _] = self.field.enclose(bits + self.scale.significant_bits() + 2);
            let (centre, _) = ((low * &self.scale) << bits).round().into_numer_denom();
            self.line([centre, Integer::from(1) << bits]);
        }
        self.lines.join("\n")
    }

    pub(super) fn read(&self, stored: &Element) -> Result<Number, Failure> {
        self.field.number(stored)
    }

    pub(super) fn read_all(&self, stored: &[Element]) -> Result<Vec<Number>, Failure> {
        stored.iter().map(|element| self.read(element)).collect()
    }

    pub(super) fn line(&mut self, integers: impl IntoIterator<Item = impl Display>) {
        let words: Vec<_> = integers.into_iter().map(|integer| integer.to_string()).collect();
        self.lines.push(words.join(" "));
    }

    pub(super) fn kind(&mut self, kind: Kind) {
        self.line([kind as u8]);
    }

    pub(super) fn flag(&mut self, set: bool) {
        self.line([u8::from(set)]);
    }

    pub(super) fn list(&mut self, integers: &[Integer]) {
        self.line([&Integer::from(integers.len())].into_iter().chain(integers));
    }

    /// The coefficients on 1, α, α², ....
    fn coefficients(&self, number: &Number) -> Vec<Rational> {
        let over_power = |(i, c): (usize, &Rational)| c.clone() / self.scale.clone().pow(i as u32);
        number.coefficients().iter().enumerate().map(over_power).collect()
    }

    pub(super) fn denominator<'n>(&self, numbers: impl IntoIterator<Item = &'n Number>) -> Integer {
        let own = |number| common_denominator(&self.coefficients(number));
        numbers.into_iter().fold(Integer::from(1), |common, number| common.lcm(&own(number)))
    }

    fn numerators(&mut self, number: &Number, denominator: &Integer) -> Vec<Integer> {
        let numerators: Vec<_> =
            self.coefficients(number).iter().map(|c| numerator_over(c, denominator)).collect();
        if numerators.len() > 1 {
            let bits = numerators.iter().map(Integer::significant_bits);
            self.longest = bits.fold(self.longest, u32::max);
        }
        numerators
    }

    /// A number with its own denominator.
    pub(super) fn scalar(&mut self, number: &Number) {
        let denominator = self.denominator([number]);
        let numerators = self.numerators(number, &denominator);
        let length = Integer::from(numerators.len());
        self.line([&length].into_iter().chain(&numerators).chain([&denominator]));
    }

    pub(super) fn scalars(&mut self, numbers: &[Number]) {
        self.line([numbers.len()]);
        for number in numbers {
            self.scalar(number);
        }
    }

    pub(super) fn optional_scalars(&mut self, numbers: Option<&[Number]>) {
        self.flag(numbers.is_some());
        if let Some(numbers) = numbers {
            self.scalars(numbers);
        }
    }

    /// An index or a length, and then numbers times a multiple of their denominators. Each takes as
    /// many integers as the field's degree.
    pub(super) fn numbers(&mut self, first: usize, numbers: &[Number], denominator: &Integer) {
        let mut integers = vec![Integer::from(first)];
        for number in numbers {
            let mut numerators = self.numerators(number, denominator);
            numerators.resize(self.field.degree(), Integer::new());
            integers.extend(numerators);
        }
        self.line(integers);
    }

    /// Rows go on with zeros, so those at the end are left out.
    pub(super) fn table(&mut self, rows: &[Vec<Number>], denominator: &Integer) {
        self.line([rows.len()]);
        for row in rows {
            let length = row.iter().rposition(|entry| !entry.is_zero()).map_or(0, |last| last + 1);
            self.numbers(length, &row[..length], denominator);
        }
    }
}

fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Integer {
    numbers.into_iter().fold(Integer::from(1), |common, number| common.lcm(number.denom()))
}

/// The numerator of a number over a multiple of its denominator.
fn numerator_over(number: &Rational, denominator: &Integer) -> Integer {
    denominator.clone().div_exact(number.denom()) * number.numer()
}
