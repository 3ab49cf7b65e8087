//! The value of a parsed expression.

use rug::Rational;
use sharpbound_check::exact::{Number, Polynomial};

use super::arithmetic::Arithmetic;
use super::syntax::{Joint, Kind, Node};
use super::tokens::PI;
use super::{Fault, deeper, fault};
use crate::input::quoted;

pub(super) struct Evaluator {
    pub arithmetic: Arithmetic,
    pub variables: Vec<String>,
    most_variables: usize,
    /// The names that `where` gives a value here, innermost last.
    bound: Vec<(String, Number)>,
}

/// `x1` and `x_1` are one variable.
fn same_name(a: &str, b: &str) -> bool {
    a.replace('_', "") == b.replace('_', "")
}

impl Evaluator {
    pub fn new(most_variables: usize) -> Self {
        let arithmetic = Arithmetic::new();
        Self { arithmetic, variables: Vec::new(), most_variables, bound: Vec::new() }
    }

    /// The value, over the field as it is afterwards.
    pub fn evaluate(&mut self, node: &Node) -> Result<Polynomial, Fault> {
        deeper(|| self.value(node))
    }

    fn value(&mut self, node: &Node) -> Result<Polynomial, Fault> {
        let outcome = match &node.kind {
            Kind::Number(value) => Ok(Polynomial::constant(value)),
            Kind::Variable(name) => self.variable(name),
            Kind::Negative(inner) => Ok(Polynomial::default() - &self.evaluate(inner)?),
            Kind::Sum(terms) => {
                let terms =
                    terms.iter().map(|term| self.evaluate(term)).collect::<Result<_, _>>()?;
                self.arithmetic.sum(terms)
            }
            Kind::Product(factors) => Ok(self.product(factors)?),
            Kind::Power(parts) => {
                let base = self.evaluate(&parts[0])?;
                match self.constant(&parts[1], "an exponent")?.rational() {
                    Some(exponent) => self.arithmetic.power(base, &exponent),
                    None => Err("an exponent must be rational".into()),
                }
            }
            Kind::Root(polynomial, place) => {
                let polynomial = self.univariate(polynomial)?;
                let place = place.iter().map(|end| self.constant(end, "the place of a root"));
                let place = place.collect::<Result<Vec<_>, _>>()?;
                self.arithmetic.root(polynomial, &place)
            }
            Kind::Cosine(angle) => {
                let multiple = self.multiple_of_pi(angle)?;
                self.arithmetic.cosine(&multiple)
            }
            Kind::Where(name, parts) => {
                let value = self.constant(&parts[1], "the value after 'where'")?;
                self.bound.push((name.clone(), value));
                let body = self.evaluate(&parts[0])?;
                self.bound.pop();
                Ok(body)
            }
        };
        outcome.or_else(|cause| fault(node.column, cause))
    }

    fn variable(&mut self, name: &str) -> Result<Polynomial, String> {
        if let Some((_, value)) = self.bound.iter().rfind(|(bound, _)| same_name(bound, name)) {
            return self.arithmetic.lift(Polynomial::constant(value.clone()));
        }
        if let Some(index) = self.variables.iter().position(|known| same_name(known, name)) {
            return Ok(Polynomial::variable(index));
        }
        match self.most_variables {
            _ if name == PI => Err("'pi' is not known here, only as in cos(2*pi/5)".into()),
            most if self.variables.len() < most => {
                self.variables.push(name.into());
                Ok(Polynomial::variable(self.variables.len() - 1))
            }
            0 => Err(format!("expected a number, not the variable {}", quoted(name))),
            1 => Err(format!("root takes one variable, and {} is a second", quoted(name))),
            most => Err(format!("the number of variables is past the limit of {most}")),
        }
    }

    fn constant(&mut self, node: &Node, role: &str) -> Result<Number, Fault> {
        match self.evaluate(node)? {
            value if value.degree() == 0 => Ok(value.leading()),
            _ => fault(node.column, format!("{role} cannot hold a variable")),
        }
    }

    fn multiple_of_pi(&mut self, node: &Node) -> Result<Rational, Fault> {
        let variables = std::mem::replace(&mut self.variables, vec![PI.into()]);
        let most = std::mem::replace(&mut self.most_variables, 0);
        let angle = self.evaluate(node);
        (self.variables, self.most_variables) = (variables, most);
        let angle = angle?;
        let is_multiple = angle == &Polynomial::variable(0) * &angle.leading();
        match angle.leading().rational().filter(|_| is_multiple) {
            Some(multiple) => Ok(multiple),
            None => fault(node.column, "cos takes a rational multiple of pi, as in cos(2*pi/5)"),
        }
    }

    /// A polynomial in a variable of its own.
    fn univariate(&mut self, node: &Node) -> Result<Polynomial, Fault> {
        let variables = std::mem::take(&mut self.variables);
        let most = std::mem::replace(&mut self.most_variables, 1);
        let polynomial = self.evaluate(node);
        (self.variables, self.most_variables) = (variables, most);
        polynomial
    }

    fn product(&mut self, factors: &[(Joint, Node)]) -> Result<Polynomial, Fault> {
        let (mut product, mut divided) = (self.evaluate(&factors[0].1)?, false);
        for (joint, node) in &factors[1..] {
            let factor = match joint {
                Joint::Over => {
                    let divisor = self.constant(node, "a divisor")?;
                    self.arithmetic.inverse(&divisor).or_else(|cause| fault(node.column, cause))?
                }
                _ => self.evaluate(node)?,
            };
            // 1/2x can only mean x/2 here, but 1/2√2 has two readings.
            if divided && *joint == Joint::Beside && factor.degree() == 0 {
                return fault(node.column, "a/bc is ambiguous; write a/(b*c) or a/b*c");
            }
            divided = *joint == Joint::Over;
            let outcome = self.arithmetic.product(product, factor);
            product = outcome.or_else(|cause| fault(node.column, cause))?;
        }
        Ok(product)
    }
}
