//! Conversions between exact numbers, their coefficients and floats.

use rug::{Float, Integer, Rational};
use sharpbound_check::exact::{Field, Number};
use sharpbound_check::format::{Element, FieldDescription, Fraction};

use super::flint::{Ball, doubling};
use crate::linalg::exponent_of;

/// The field Q.
pub(crate) fn rationals() -> Field {
    let zero = Fraction::default;
    let description = FieldDescription { polynomial: vec![zero()], interval: [zero(), zero()] };
    Field::new(&description).expect("x is irreducible and has one root")
}

/// The number that generates the field.
pub(crate) fn generator(field: &Field) -> Number {
    if let [Fraction(constant)] = &field.description().polynomial[..] {
        return (-constant.clone()).into();
    }
    let stored = Element(vec![Fraction(0.into()), Fraction(1.into())]);
    field.number(&stored).expect("the degree is at least 2")
}

/// The number with a relative error of at most `2^(1 - bits)`.
pub(crate) fn to_float(x: &Number, bits: u32) -> Float {
    match x.coefficients() {
        [] => Float::new(bits),
        [rational] => Float::with_val(bits, rational),
        _ => {
            let mut balls = doubling(bits + 32).map(|bits| Ball::of_number(x, bits));
            let narrow = balls.find(|ball| ball.relative_accuracy() > i64::from(bits) + 3);
            narrow.expect("an irrational number is not zero").middle(bits)
        }
    }
}

/// The value at `x` of the polynomial with these coefficients, constant first.
pub(super) fn evaluate(polynomial: &[Rational], x: &Number) -> Number {
    polynomial.iter().rev().fold(Number::default(), |sum, c| &sum * x + &c.into())
}

/// The number with these coefficients on the powers of the field's generator.
pub(super) fn element(coefficients: &[Rational], field: &Field) -> Number {
    evaluate(coefficients, &generator(field))
}

/// The coefficients of a number on the first `degree` powers of the generator.
pub(super) fn coordinates(x: &Number, degree: usize) -> Vec<Rational> {
    assert!(x.coefficients().len() <= degree, "the number is not in the field");
    let mut coefficients = x.coefficients().to_vec();
    coefficients.resize(degree, Rational::new());
    coefficients
}

pub(super) fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Integer {
    values.into_iter().fold(Integer::from(1), |common, x| match common.is_divisible(x.denom()) {
        true => common,
        false => common.lcm(x.denom()),
    })
}

/// The values times a common multiple of their denominators.
pub(super) fn scaled(values: &[Rational], multiple: &Integer) -> Vec<Integer> {
    values.iter().map(|x| multiple.clone().div_exact(x.denom()) * x.numer()).collect()
}

/// The values times their least common denominator.
pub(super) fn integral(values: &[Rational]) -> Vec<Integer> {
    scaled(values, &common_denominator(values))
}

pub(super) fn over(values: &[Integer], denominator: &Integer) -> Vec<Rational> {
    values.iter().map(|x| Rational::from((x, denominator))).collect()
}

/// The length in bits of the longest numerator or denominator.
pub(crate) fn height<'a>(values: impl IntoIterator<Item = &'a Rational>) -> u32 {
    let bits = |x: &Rational| x.numer().significant_bits().max(x.denom().significant_bits());
    values.into_iter().map(bits).max().unwrap_or(0)
}

/// The integer nearest to a finite `x * 2^shift`.
pub(super) fn fixed_point(x: &Float, shift: i32) -> Integer {
    (x.clone() << shift).to_integer().expect("the number is finite")
}

/// An e with `|x| < 2^e`, within one or two of the least.
pub(crate) fn magnitude(x: &Number) -> i64 {
    match x.coefficients() {
        [x] => {
            i64::from(x.numer().significant_bits()) - i64::from(x.denom().significant_bits()) + 1
        }
        _ => exponent_of(&to_float(x, 8)),
    }
}

pub(crate) fn power_of_two(exponent: i64) -> Number {
    (Rational::from(1) << exponent as isize).into()
}

/// `1, x, ..., x^degree`.
pub(crate) fn powers(x: &Number, degree: usize) -> Vec<Number> {
    std::iter::successors(Some(Number::from(1)), |power| Some(power * x)).take(degree + 1).collect()
}
