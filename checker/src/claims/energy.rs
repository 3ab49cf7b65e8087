//! A lower bound on energy (spec/claims.md, "Energy bound").

use crate::{prelude::*, sphere};

/// A feasible point of the three-point program for energy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EnergyProof {
    /// The constant `c` of `H`.
    pub constant: Element,
    /// The function `F`, with the proof that `H` lies below the potential's average on triples.
    pub three_point: ThreePoint,
}

/// A lower bound on the sum of a polynomial over the ordered pairs of a configuration.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EnergyClaim {
    /// The points lie on the unit sphere in `R^dim`.
    pub dim: u32,
    /// Their number.
    pub points: u64,
    /// The potential's coefficients, constant first.
    pub potential: Vec<Element>,
    /// The bound's proof.
    pub proof: EnergyProof,
}

impl EnergyProof {
    /// The lower bound that this proves for the given dimension, size and potential.
    pub(super) fn verify(
        &self,
        dim: u32,
        n: u64,
        potential: &Polynomial,
        field: &Field,
    ) -> Checked<Number> {
        require!(n >= 3, "an energy bound needs at least 3 points");
        let (one, c) = (Number::from(1), field.number(&self.constant).at("constant")?);
        let f = self.three_point.function(dim, field)?;
        // Averaged over all orders of u, v, t, this is H less the average of the potential.
        let excess = &f * &Number::from(n - 2) + &sphere::on_pairs(&f);
        let excess = excess + &Polynomial::constant(c.clone()) - potential;
        self.three_point.prove_triples(&excess, &one, field).at("triples")?;
        let at_ones = f.evaluate(&[one.clone(), one.clone(), one]);
        Ok(&(&c * &(n - 1).into() - &at_ones) * &n.into())
    }
}

impl EnergyClaim {
    pub(super) fn verify(&self, field: &Field) -> Checked<Theorem> {
        let Self { dim, points, .. } = *self;
        within("the potential's degree", self.potential.len().saturating_sub(1), limits::DEGREE)?;
        let potential = Polynomial::univariate(field.numbers(&self.potential).at("potential")?);
        let bound = self.proof.verify(dim, points, &potential, field)?;
        let (f, least) = (potential.to_text(&["x"]), bound.brief(Round::Down));
        let statement = format!(
            "For any {points} unit vectors in R^{dim}, the sum of f(x) = {f} over the inner \
             products x of their ordered pairs (i, j) with i != j is at least {least}."
        );
        Ok(Theorem::new("energy", statement)
            .with("dim", dim)
            .with("points", points)
            .with("bound", bound.to_string())
            .with("bound_decimal", bound.decimal(Round::Down)))
    }
}
