//! Numbers, polynomials and inequalities as people type them (docs/input.md, "Expressions").

mod arithmetic;
mod evaluate;
mod syntax;
#[cfg(test)]
mod tests;
mod tokens;

use rug::Float;
use sharpbound_check::exact::{Field, Number, Polynomial};

use super::decimal::Decimal;
use super::quoted;
use crate::algebra::{guess, smallest_field};
use crate::error::{Error, Result};
use evaluate::Evaluator;
use syntax::Chain;
use tokens::Relation;

/// Polynomials over the smallest field that holds their coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Parsed {
    pub field: Field,
    /// The names of the variables, in order of first appearance.
    pub variables: Vec<String>,
    pub polynomials: Vec<Polynomial>,
}

/// What is wrong at a column, counted in characters from 1.
struct Fault {
    column: usize,
    cause: String,
}

fn fault<T>(column: usize, cause: impl Into<String>) -> Result<T, Fault> {
    Err(Fault { column, cause: cause.into() })
}

/// Parses a text and hands it on; an error names the text and the column.
fn read<T>(text: &str, then: impl FnOnce(Chain) -> Result<T, Fault>) -> Result<T> {
    syntax::parse(text).and_then(then).map_err(|Fault { column, cause }| {
        Error::Input(format!("{}, column {column}: {cause}", quoted(text)))
    })
}

fn expression(evaluator: &mut Evaluator, text: &str) -> Result<Polynomial> {
    read(text, |chain| match chain.rest.first() {
        Some((column, ..)) => fault(*column, "expected an expression, not a comparison"),
        None => evaluator.evaluate(&chain.first),
    })
}

/// The polynomials that a chain of comparisons requires to be non-negative.
fn condition(evaluator: &mut Evaluator, text: &str) -> Result<Vec<Polynomial>> {
    read(text, |chain| {
        if chain.rest.is_empty() {
            return fault(text.chars().count() + 1, "expected <=, >= or =, as in 'x^2 <= 1'");
        }
        let (mut left, mut found) = (evaluator.evaluate(&chain.first)?, Vec::new());
        for (_, relation, node) in &chain.rest {
            let right = evaluator.evaluate(node)?;
            let earlier = evaluator.arithmetic.lift(left);
            if *relation != Relation::AtMost {
                found.push(earlier.clone() - &right);
            }
            if *relation != Relation::AtLeast {
                found.push(right.clone() - &earlier);
            }
            left = right;
        }
        Ok(found)
    })
}

fn finish(evaluator: Evaluator, polynomials: Vec<Polynomial>) -> Parsed {
    let lifted: Vec<_> = polynomials.into_iter().map(|p| evaluator.arithmetic.lift(p)).collect();
    let coefficients: Vec<_> = lifted.iter().flat_map(|p| p.terms().values().cloned()).collect();
    let (field, moved) = smallest_field(&coefficients, evaluator.arithmetic.field());
    let mut moved = moved.into_iter();
    let rebuild = |p: &Polynomial| p.terms().keys().cloned().zip(&mut moved).collect();
    let polynomials = lifted.iter().map(rebuild).collect();
    Parsed { field, variables: evaluator.variables, polynomials }
}

/// Numbers, in the smallest field that holds them all.
pub(crate) fn numbers(texts: &[&str]) -> Result<(Field, Vec<Number>)> {
    let mut evaluator = Evaluator::new(0);
    let constants = texts.iter().map(|text| expression(&mut evaluator, text));
    let constants = constants.collect::<Result<_>>()?;
    let parsed = finish(evaluator, constants);
    Ok((parsed.field, parsed.polynomials.iter().map(Polynomial::leading).collect()))
}

/// Polynomials in shared variables.
pub(crate) fn polynomials(texts: &[&str]) -> Result<Parsed> {
    let mut evaluator = Evaluator::new(sharpbound_check::limits::VARIABLES);
    let found = texts.iter().map(|text| expression(&mut evaluator, text)).collect::<Result<_>>()?;
    Ok(finish(evaluator, found))
}

/// The objective, followed by polynomials that are all non-negative where the conditions hold.
pub(crate) fn problem(objective: &str, conditions: &[&str]) -> Result<Parsed> {
    let mut evaluator = Evaluator::new(sharpbound_check::limits::VARIABLES);
    let mut found = vec![expression(&mut evaluator, objective)?];
    for text in conditions {
        found.extend(condition(&mut evaluator, text)?);
    }
    Ok(finish(evaluator, found))
}

/// The simple rational or quadratic number that a long decimal seems to stand for.
pub(crate) fn simple_neighbour(text: &str) -> Option<String> {
    let Decimal { value, places } = Decimal::parse(text.trim()).ok()?;
    let places = places.filter(|&places| places >= 4)?.min(300);
    let x = Float::with_val(2048, &value);
    // A computed value is often wrong in its last digits.
    let neighbour = [places, places - 2]
        .into_iter()
        .find_map(|places| guess(&x, (f64::from(places) * std::f64::consts::LOG2_10) as i32))?;
    (!neighbour.is_zero() && neighbour != value.into()).then(|| neighbour.to_string())
}
