//! The minimum of a polynomial (spec/claims.md, "Polynomial minimum").

use super::bracket::Bracket;
use super::phrases::with_decimal;
use crate::exact::{Field, Monomial, Number, Polynomial};
use crate::stored::{Element, Factored};
use crate::verdict::{Checked, Located, Theorem, in_words, require, within};
use crate::{limits, psd::PositiveSemidefinite, squares::require_zero};

/// A polynomial as a sum of terms: an exponent for each variable, and a coefficient.
pub type Terms = Vec<(Vec<u8>, Element)>;

/// A product of constraints times a sum of squares.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct WeightedSquare {
    /// The indices of the constraints to multiply.
    pub factors: Vec<u32>,
    /// The monomial of each row of the matrix.
    pub basis: Vec<Vec<u8>>,
    /// The Gram matrix.
    pub matrix: Factored,
}

/// A lower bound on a polynomial where some others are non-negative.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct MinimumClaim {
    /// The name of each variable: an ASCII letter and perhaps a number.
    pub variables: Vec<(u8, Option<u32>)>,
    /// The polynomial to minimise.
    pub objective: Terms,
    /// The polynomials that are non-negative on the domain.
    pub constraints: Vec<Terms>,
    /// The lower bound.
    pub lower: Element,
    /// They sum to the objective less the lower bound.
    pub squares: Vec<WeightedSquare>,
    /// A point of the domain, whose value is an upper bound.
    pub point: Option<Vec<Element>>,
}

impl MinimumClaim {
    pub(super) fn verify(&self, field: &Field) -> Checked<Theorem> {
        // Steps 1 to 3.
        let names = self.names()?;
        let objective = self.polynomial(&self.objective, field).at("objective")?;
        let mut constraints = Vec::new();
        for terms in &self.constraints {
            constraints.push(self.polynomial(terms, field).at("constraints")?);
        }
        let lower = field.number(&self.lower).at("lower bound")?;

        // Steps 4 and 5: the objective less `lower` is a sum of weighted squares.
        let mut rest = objective.clone() - &Polynomial::constant(lower.clone());
        for (i, square) in self.squares.iter().enumerate() {
            let square = self.expand(square, &constraints, field).at(format_args!("square {i}"))?;
            rest = rest - &square;
        }
        require_zero(&rest, &names)?;
        let mut proved = Bracket { lower: Some(lower), upper: None, infeasible: None };

        // Step 6: a point of the domain gives an upper bound.
        let (variables, mut attained) = (names.join(", "), String::new());
        if let Some(stored) = &self.point {
            require!(stored.len() == names.len(), "the point has {} coordinates", stored.len());
            let point = field.numbers(stored).at("point")?;
            for (i, g) in constraints.iter().enumerate() {
                require!(g.evaluate(&point).sign().is_ge(), "the point violates constraint {i}");
            }
            proved.upper = Some(objective.evaluate(&point));
            if proved.exact().is_some() && !point.is_empty() {
                let values: Vec<_> = point.iter().map(with_decimal).collect();
                attained = format!(", attained at ({variables}) = ({})", values.join(", "));
            }
        }

        let text = |p: &Polynomial| p.written(&names, Number::stated);
        let mut domain = String::from("all real points");
        if !constraints.is_empty() {
            let conditions = constraints.iter().map(|g| format!("{} >= 0", text(g)));
            domain += &format!(" with {}", in_words(conditions));
        }
        let (f, value) = (text(&objective), proved.in_words());
        let statement = format!("The infimum of {f} over {domain}{value}{attained}.");
        Ok(proved.theorem("minimum", statement))
    }

    /// Steps 1 and 2: the names of the variables, which cannot be confused in the statement.
    fn names(&self) -> Checked<Vec<String>> {
        within("the number of variables", self.variables.len(), limits::VARIABLES)?;
        let mut names = Vec::new();
        for (i, &(letter, number)) in self.variables.iter().enumerate() {
            require!(letter.is_ascii_alphabetic(), "variable {i} is not named by a letter");
            let digits = number.map(|number| number.to_string()).unwrap_or_default();
            let name = format!("{}{digits}", char::from(letter));
            require!(!names.contains(&name), "two variables are named {name}");
            names.push(name);
        }
        Ok(names)
    }

    fn monomial(&self, exponents: &[u8]) -> Checked<Monomial> {
        let count = exponents.len();
        require!(count == self.variables.len(), "a monomial has {count} exponents");
        Ok(Monomial::new(exponents.iter().map(|&k| usize::from(k))))
    }

    fn polynomial(&self, terms: &Terms, field: &Field) -> Checked<Polynomial> {
        terms.iter().map(|(powers, c)| Ok((self.monomial(powers)?, field.number(c)?))).collect()
    }

    /// Step 4: `Σ M_jl w_j w_l` times some of the constraints, which is non-negative on the domain.
    fn expand(
        &self,
        WeightedSquare { factors, basis, matrix }: &WeightedSquare,
        constraints: &[Polynomial],
        field: &Field,
    ) -> Checked<Polynomial> {
        require!(basis.len() == matrix.b.len(), "the basis and the matrix differ in size");
        let w = basis.iter().map(|row| self.monomial(row)).collect::<Checked<Vec<_>>>()?;
        let matrix = PositiveSemidefinite::verify(matrix, field)?;
        let mut product = Polynomial::from_iter(matrix.form(|j, l| &w[j] * &w[l]));
        for &factor in factors {
            require!((factor as usize) < constraints.len(), "there is no constraint {factor}");
            product = &product * &constraints[factor as usize];
        }
        Ok(product)
    }
}
