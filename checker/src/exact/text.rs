//! Numbers and polynomials as text that the producer's options accept.

use std::fmt;

use rug::{Complete, Integer};

use super::field::integral;
use crate::prelude::*;

/// The safe direction for a decimal: down for a lower bound, up for an upper one.
#[derive(Clone, Copy)]
pub(crate) enum Round {
    Down,
    Up,
}

/// Writes `c1*name1+c2*name2...`, where an empty name stands for 1.
fn sum_of(terms: impl IntoIterator<Item = (Number, String)>) -> String {
    let term = |(c, name): (Number, String)| match (c.to_string().as_str(), name.as_str()) {
        ("0", _) => String::new(),
        (c, "") => format!("+{c}"),
        ("1", _) => format!("+{name}"),
        ("-1", _) => format!("-{name}"),
        (text, _) if c.field().is_some() => format!("+({text})*{name}"),
        (text, _) => format!("+{text}*{name}"),
    };
    let sum = terms.into_iter().map(term).collect::<String>().replace("+-", "-");
    spend(8 * sum.len());
    if sum.is_empty() { "0".into() } else { sum.trim_start_matches('+').into() }
}

impl Polynomial {
    /// The polynomial with these names for its variables, greatest monomial first.
    pub fn to_text(&self, names: &[impl AsRef<str>]) -> String {
        sum_of(self.terms().iter().rev().map(|(monomial, c)| {
            let powers = monomial.exponents().iter().enumerate().filter(|(_, k)| **k > 0);
            let factors = powers.map(|(variable, k)| match k {
                1 => names[variable].as_ref().to_owned(),
                _ => format!("{}^{k}", names[variable].as_ref()),
            });
            (c.clone(), factors.collect::<Vec<_>>().join("*"))
        }))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(field) = self.field() else {
            return write!(out, "{}", self.rational().unwrap_or_default());
        };
        let (numerators, denominator) = integral(self.coefficients());
        let numerators: Vec<_> = numerators.into_iter().map(Self::from).collect();
        let one_term = numerators.iter().filter(|n| !n.is_zero()).count() == 1;
        let group = |sum| if one_term { sum } else { format!("({sum})") };
        let over = |s| if denominator == 1 { s } else { format!("{}/{denominator}", group(s)) };
        let [low, high] = field.description().interval.clone().map(|end| end.0);
        match &field.description().polynomial[..] {
            [constant, linear] if linear.0 == 0 && low >= 0 => {
                let radical = (numerators[1].clone(), format!("sqrt({})", -constant.0.clone()));
                let mut terms = [radical, (numerators[0].clone(), String::new())];
                terms.sort_by_key(|(c, _)| c.sign().is_lt());
                out.write_str(&over(sum_of(terms)))
            }
            _ => {
                let value = over(Polynomial::univariate(numerators).to_text(&["a"]));
                let minimal = field.0.minimal.to_text(&["x"]);
                write!(out, "({value} where a = root({minimal}, {low}, {high}))")
            }
        }
    }
}

impl Number {
    /// The number to at most this many decimal places.
    pub(crate) fn to_places(&self, places: u32, direction: Round) -> String {
        let scaled = self * &Integer::u_pow_u(10, places).complete().into();
        let units = match direction {
            Round::Down => scaled.floor(),
            Round::Up => -(-&scaled).floor(),
        };
        let digits = "0".repeat(places as usize) + &units.as_abs().to_string();
        let (whole, fraction) = digits.split_at(digits.len() - places as usize);
        let whole = format!("{:0>1}", whole.trim_start_matches('0'));
        let text = format!("{}{whole}.{fraction}", if units < 0 { "-" } else { "" });
        text.trim_end_matches('0').trim_end_matches('.').into()
    }

    /// The number to 20 decimal places.
    pub(crate) fn decimal(&self, direction: Round) -> String {
        self.to_places(20, direction)
    }

    /// A bound for a statement: exact if that is short, and otherwise a decimal.
    pub(crate) fn brief(&self, direction: Round) -> String {
        Some(self.to_string()).filter(|text| text.len() <= 20).unwrap_or(self.decimal(direction))
    }
}
