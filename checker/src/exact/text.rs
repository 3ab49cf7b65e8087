//! Numbers and polynomials as text (spec/format.md, "Text").

use std::fmt;

use rug::{Complete, Integer};

use super::number::{Number, over_common_denominator};
use super::polynomial::Polynomial;
use crate::{price, stored::Fraction, work::spend};

/// The safe direction for a decimal: down for a lower bound, up for an upper one.
#[derive(Clone, Copy)]
pub(crate) enum Round {
    Down,
    Up,
}

/// Writes `c1*name1+c2*name2...`, where an empty name stands for 1.
fn sum_of(terms: impl IntoIterator<Item = (Number, String)>) -> String {
    let mut sum = String::new();
    for (coefficient, name) in terms {
        sum += &match coefficient.to_string().as_str() {
            "0" => String::new(),
            c if name.is_empty() => format!("+{c}"),
            "1" => format!("+{name}"),
            "-1" => format!("-{name}"),
            c if coefficient.rational().is_none() => format!("+({c})*{name}"),
            c => format!("+{c}*{name}"),
        };
    }
    let sum = sum.replace("+-", "-");
    spend(price::BYTE_OF_TEXT * sum.len());
    if sum.is_empty() { "0".into() } else { sum.trim_start_matches('+').into() }
}

impl Polynomial {
    /// The polynomial with these names for its variables, greatest monomial first.
    pub fn to_text(&self, names: &[impl AsRef<str>]) -> String {
        let mut terms = Vec::new();
        for (monomial, coefficient) in self.terms().iter().rev() {
            let mut factors = Vec::new();
            for (variable, exponent) in monomial.exponents().iter().enumerate() {
                match exponent {
                    0 => {}
                    1 => factors.push(names[variable].as_ref().to_owned()),
                    _ => factors.push(format!("{}^{exponent}", names[variable].as_ref())),
                }
            }
            terms.push((coefficient.clone(), factors.join("*")));
        }
        sum_of(terms)
    }
}

/// The exact number, in a form that the producer's options accept.
impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(field) = self.field() else {
            return write!(out, "{}", self.rational().expect("it has no field"));
        };
        // The number is (n_0 + n_1 a + ...) / denominator.
        let (numerators, denominator) = over_common_denominator(self.coefficients());
        let n: Vec<Number> = numerators.into_iter().map(Self::from).collect();
        let terms = n.iter().filter(|n_i| !n_i.is_zero()).count();
        let over_denominator = |sum: String| match terms {
            _ if denominator == 1 => sum,
            1 => format!("{sum}/{denominator}"),
            _ => format!("({sum})/{denominator}"),
        };
        let [Fraction(low), Fraction(high)] = &field.description().interval;
        match &field.description().polynomial[..] {
            // Here `a` is the positive root of x² + c_0.
            [Fraction(c_0), Fraction(c_1)] if c_1.is_zero() && *low >= 0 => {
                let radical = (n[1].clone(), format!("sqrt({})", -c_0.clone()));
                let whole = (n[0].clone(), String::new());
                let whole_first = n[1].sign().is_lt() && n[0].sign().is_ge();
                let sum = sum_of(if whole_first { [whole, radical] } else { [radical, whole] });
                out.write_str(&over_denominator(sum))
            }
            _ => {
                let value = over_denominator(Polynomial::univariate(n).to_text(&["a"]));
                let minimal = field.minimal_polynomial().to_text(&["x"]);
                write!(out, "({value} where a = root({minimal}, {low}, {high}))")
            }
        }
    }
}

impl Number {
    /// The number to at most this many decimal places.
    pub(crate) fn to_places(&self, places: u32, direction: Round) -> String {
        let scale = Integer::u_pow_u(10, places).complete();
        let scaled = self * &Number::from(&scale);
        let units = match direction {
            Round::Down => scaled.floor(),
            Round::Up => -(-&scaled).floor(),
        };
        let sign = if units < 0 { "-" } else { "" };
        let (whole, fraction) = units.abs().div_rem(scale.clone());
        // Adding the scale pads the fraction with zeros, behind a leading 1 that is cut off.
        let digits = (scale + fraction).to_string();
        let text = format!("{sign}{whole}.{}", digits[1..].trim_end_matches('0'));
        text.trim_end_matches('.').into()
    }

    /// The number to 20 decimal places.
    pub(crate) fn decimal(&self, direction: Round) -> String {
        self.to_places(20, direction)
    }

    /// A bound for a statement: exact if that is short, and otherwise a decimal.
    pub(crate) fn brief(&self, direction: Round) -> String {
        let (exact, decimal) = (self.to_string(), self.decimal(direction));
        if exact.len() <= 20 { exact } else { decimal }
    }
}
