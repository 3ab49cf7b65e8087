//! The minimum of a polynomial (spec/claims.md, "Polynomial minimum").

use super::bracket::Bracket;
use crate::prelude::*;
use crate::squares::require_zero;

/// A polynomial as a sum of terms: an exponent for each variable, and a coefficient.
pub type Terms = Vec<(Vec<u8>, Element)>;

/// A product of constraints times a sum of squares.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WeightedSquare {
    /// The indices of the constraints to multiply.
    pub factors: Vec<u32>,
    /// The monomial of each row of the matrix.
    pub basis: Vec<Vec<u8>>,
    /// The Gram matrix.
    pub matrix: Factored,
}

/// A lower bound on a polynomial where some others are non-negative.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
        let names = self.names()?;
        let objective = self.polynomial(&self.objective, field).at("objective")?;
        let constraints = self.constraints.iter().map(|terms| self.polynomial(terms, field));
        let constraints = constraints.collect::<Checked<Vec<_>>>().at("constraints")?;
        let lower = field.number(&self.lower).at("lower bound")?;

        let mut rest = objective.clone() - &Polynomial::constant(lower.clone());
        for (i, square) in self.squares.iter().enumerate() {
            rest =
                rest - &self.expand(square, &constraints, field).at(format_args!("square {i}"))?;
        }
        require_zero(&rest, &names)?;

        let mut proved = Bracket { lower: Some(lower), ..Bracket::default() };
        let mut attained = String::new();
        if let Some(point) = &self.point {
            require!(point.len() == names.len(), "the point has {} coordinates", point.len());
            let point = field.numbers(point).at("point")?;
            for (i, constraint) in constraints.iter().enumerate() {
                require!(
                    constraint.evaluate(&point).sign().is_ge(),
                    "the point violates constraint {i}"
                );
            }
            proved.upper = Some(objective.evaluate(&point));
            if proved.lower == proved.upper && !point.is_empty() {
                let coordinates: Vec<_> = point.iter().map(Number::to_string).collect();
                attained =
                    format!(", attained at ({}) = ({})", names.join(", "), coordinates.join(", "));
            }
        }

        let conditions: Vec<_> = constraints.iter().map(|g| g.to_text(&names) + " >= 0").collect();
        let joint = if conditions.is_empty() { "" } else { " with " };
        let (f, domain, value) =
            (objective.to_text(&names), in_words(&conditions), proved.in_words());
        let statement =
            format!("The infimum of {f} over all real points{joint}{domain} is {value}{attained}.");
        Ok(proved.theorem("minimum", statement))
    }

    fn names(&self) -> Checked<Vec<String>> {
        within("the number of variables", self.variables.len(), limits::VARIABLES)?;
        let mut names = Vec::new();
        for (i, &(letter, number)) in self.variables.iter().enumerate() {
            let name = format!(
                "{}{}",
                char::from(letter),
                number.map_or(String::new(), |n| n.to_string())
            );
            require!(letter.is_ascii_alphabetic(), "variable {i} is not named by a letter");
            require!(!names.contains(&name), "two variables are named {name}");
            names.push(name);
        }
        Ok(names)
    }

    fn monomial(&self, exponents: &[u8]) -> Checked<Monomial> {
        require!(
            exponents.len() == self.variables.len(),
            "a monomial has {} exponents",
            exponents.len()
        );
        Ok(Monomial::new(exponents.iter().map(|&k| k.into())))
    }

    fn polynomial(&self, terms: &Terms, field: &Field) -> Checked<Polynomial> {
        terms
            .iter()
            .map(|(exponents, c)| Ok((self.monomial(exponents)?, field.number(c)?)))
            .collect()
    }

    /// A polynomial that is non-negative on the domain.
    fn expand(
        &self,
        square: &WeightedSquare,
        constraints: &[Polynomial],
        field: &Field,
    ) -> Checked<Polynomial> {
        require!(
            square.basis.len() == square.matrix.b.len(),
            "the basis and the matrix differ in size"
        );
        let basis =
            square.basis.iter().map(|row| self.monomial(row)).collect::<Checked<Vec<_>>>()?;
        let mut product = square.matrix.verify(field)?.form(|i, j| Some(&basis[i] * &basis[j]));
        for &factor in &square.factors {
            require!((factor as usize) < constraints.len(), "there is no constraint {factor}");
            product = &product * &constraints[factor as usize];
        }
        Ok(product)
    }
}
