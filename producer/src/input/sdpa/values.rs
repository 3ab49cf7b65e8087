//! The values of an SDPA file: decimals, the fractions that they may round, and algebraic numbers.

use std::collections::HashMap;
use std::f64::consts::LOG2_10;

use rug::ops::Pow;
use rug::{Float, Rational};
use sharpbound_check::exact::{Field, Number};
use sharpbound_check::format::Element;

use crate::algebra::{rationals, recognise};
use crate::error::Result;
use crate::input::decimal::Decimal;
use crate::input::expression::{JointNumbers, simple_neighbour};
use crate::input::quoted;
use crate::input::value::Value;

/// Bits in all values together, since a short exponent stands for a long number.
const VALUE_BITS: u64 = 1 << 32;
/// A decimal with fewer significant digits is always meant as written.
const LONG_DIGITS: usize = 6;
/// The digits that an f64 keeps. A longer decimal may be one that was printed in full.
const DOUBLE_DIGITS: usize = 15;
/// The bits of an f64 that survive a few operations.
const DOUBLE_BITS: i32 = 50;
/// Places past these are compared, but not searched for a fraction.
const SEARCHED_PLACES: i32 = 300;
/// Unasked, only this many different long decimals are looked at. That is enough for a hint.
const SURVEYED: usize = 1000;
/// Of the long decimals that round no fraction, this many are compared with square roots.
const SURVEYED_FOR_ROOTS: usize = 32;

/// How long decimals are taken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Decimals {
    AsWritten,
    /// As the simple fractions that they round, where there are such.
    AsFractions,
}

/// A value whose field is not known yet.
#[derive(Clone, PartialEq)]
pub(super) enum Pending {
    Rational(Rational),
    /// The index among the file's expressions.
    Algebraic(usize),
}

impl Pending {
    /// An expression does not count, whatever its value.
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Rational(value) if value.is_zero())
    }

    pub fn stored(self, expressions: &[Number]) -> Element {
        match self {
            Self::Rational(value) => (&Number::from(value)).into(),
            Self::Algebraic(index) => (&expressions[index]).into(),
        }
    }
}

/// The different long decimals of a file.
#[derive(Default)]
struct LongDecimals {
    count: usize,
    /// How many of them round a simple fraction.
    fractions: usize,
    /// The first that does, in quotes, and that fraction.
    example: Option<(String, Rational)>,
    /// The first few that do not.
    others: Vec<String>,
}

pub(super) struct Values {
    decimals: Decimals,
    bits: u64,
    expressions: JointNumbers,
    /// The expressions and long decimals so far, by their text.
    known: HashMap<String, Pending>,
    long: LongDecimals,
}

fn significant_digits(word: &str) -> usize {
    let mantissa = word.split(|c: char| c.is_alphabetic() || c == '*').next().unwrap_or(word);
    let trimmed = mantissa.trim_matches(|c: char| !('1'..='9').contains(&c));
    trimmed.chars().filter(char::is_ascii_digit).count()
}

/// The fraction that is less than `error` from the value, if it is too simple to be there by chance.
fn fraction_near(value: &Rational, error: &Rational) -> Option<Rational> {
    let most_bits = (f64::from(SEARCHED_PLACES) * LOG2_10) as i32;
    let accuracy = (-Float::with_val(53, error).get_exp()?).min(most_bits);
    let x = Float::with_val(2 * most_bits as u32, value);
    // The error lies between these two powers of 2. The tighter admits less simple fractions.
    let near = |accuracy| recognise(&x, accuracy, &rationals());
    let fraction = near(accuracy + 1).or_else(|| near(accuracy))?.rational()?;
    (Rational::from(&fraction - value).abs() < *error).then_some(fraction)
}

/// The simple fraction that a decimal rounds or truncates, directly or by way of an f64.
fn rounded_fraction(value: &Rational, places: i32, digits: usize) -> Option<Rational> {
    let last_place = Rational::from(10).pow(-places);
    let direct = fraction_near(value, &last_place);
    // An f64 that is printed in full is a fraction too, but not the one that was meant.
    let is_final = direct.as_ref().is_some_and(|fraction| !fraction.denom().is_power_of_two());
    if is_final || digits <= DOUBLE_DIGITS {
        return direct;
    }
    fraction_near(value, &(value.clone().abs() >> DOUBLE_BITS)).or(direct)
}

impl Values {
    pub fn new(decimals: Decimals) -> Self {
        let (expressions, known, long) = Default::default();
        Self { decimals, bits: 0, expressions, known, long }
    }

    fn decimal(&mut self, word: &str, Decimal { value, places }: Decimal) -> Pending {
        let digits = significant_digits(word);
        let is_wanted = self.decimals == Decimals::AsFractions || self.long.count < SURVEYED;
        let is_long = is_wanted && digits >= LONG_DIGITS && !value.is_integer();
        let Some(places) = places.filter(|_| is_long) else { return Pending::Rational(value) };
        let mut taken = value;
        match rounded_fraction(&taken, places, digits) {
            Some(fraction) if fraction == taken => {}
            Some(fraction) => {
                self.long.count += 1;
                self.long.fractions += 1;
                self.long.example.get_or_insert_with(|| (quoted(word), fraction.clone()));
                if self.decimals == Decimals::AsFractions {
                    taken = fraction;
                }
            }
            None => {
                self.long.count += 1;
                if self.long.others.len() < SURVEYED_FOR_ROOTS {
                    self.long.others.push(word.into());
                }
            }
        }
        self.known.insert(word.into(), Pending::Rational(taken.clone()));
        Pending::Rational(taken)
    }

    /// The error is a cause without its place.
    pub fn read(&mut self, word: &str) -> Result<Pending, String> {
        let value = match self.known.get(word) {
            Some(known) => known.clone(),
            None => match Value::parse(word)? {
                Value::Decimal(decimal) => self.decimal(word, decimal),
                Value::Algebraic(text) => {
                    let index = self.expressions.push(&text).map_err(|error| error.to_string())?;
                    self.known.insert(word.into(), Pending::Algebraic(index));
                    Pending::Algebraic(index)
                }
            },
        };
        self.bits += match &value {
            Pending::Rational(x) => bits(x),
            Pending::Algebraic(index) => self.expressions.most_bits(*index),
        };
        if self.bits > VALUE_BITS {
            return Err(format!("the values are past the limit of {VALUE_BITS} bits in all"));
        }
        Ok(value)
    }

    /// What became of the long decimals, or a hint if most of them round simple fractions.
    fn note_on_fractions(&self) -> Option<String> {
        let LongDecimals { count, fractions, example, .. } = &self.long;
        let example =
            example.as_ref().map(|(decimal, fraction)| format!("{decimal} as {fraction}"));
        match (self.decimals, example) {
            (Decimals::AsWritten, Some(example)) if 2 * fractions >= *count => Some(format!(
                "decimals are taken exactly; with `from_file_with_fractions` they are read as the \
                 fractions that they round, such as {example}"
            )),
            (Decimals::AsWritten, _) => None,
            (Decimals::AsFractions, Some(example)) => Some(format!(
                "{fractions} of {count} different long decimals are read as fractions, such as \
                 {example}"
            )),
            (Decimals::AsFractions, None) => {
                Some("no long decimal rounds a simple fraction".into())
            }
        }
    }

    /// A hint if most of the other long decimals round numbers with a square root. Modelling
    /// tools bring in sqrt(2) when they store a symmetric matrix as a vector.
    fn note_on_roots(&self) -> Option<String> {
        let others = &self.long.others;
        let neighbours = others.iter().filter_map(|word| Some((word, simple_neighbour(word)?)));
        let roots: Vec<_> = neighbours.filter(|(_, exact)| exact.contains("sqrt(")).collect();
        let (decimal, exact) = roots.first().filter(|_| 2 * roots.len() >= others.len())?;
        let root = exact[exact.find("sqrt(")?..].split_inclusive(')').next()?;
        let is_multiple = |exact: &str| exact.contains(root) && !exact[1..].contains(['+', '-']);
        let kind = match roots.iter().all(|(_, exact)| is_multiple(exact)) {
            true => format!("multiples of {root}"),
            false => "numbers with square roots".into(),
        };
        Some(format!(
            "long decimals look like {kind}, such as {} for {exact}, but are taken as written; if \
             you mean the exact values, write those in the file",
            quoted(decimal)
        ))
    }

    pub fn notes(&self) -> impl Iterator<Item = String> + use<> {
        self.note_on_fractions().into_iter().chain(self.note_on_roots())
    }

    /// The field, and the value of each expression in it.
    pub fn finish(self) -> Result<(Field, Vec<Number>)> {
        self.expressions.finish()
    }
}

fn bits(x: &Rational) -> u64 {
    u64::from(x.numer().significant_bits()) + u64::from(x.denom().significant_bits())
}
