//! Auxiliary functions and sums of squares (spec/claims.md, "Sums of squares").

use crate::exact::{Field, Monomial, Number, Polynomial};
use crate::format::{Factored, ThreePoint};
use crate::limits::{self, within};
use crate::sphere;
use crate::verdict::{Checked, Failure, Located};

/// Requires that a polynomial is zero, and names a coefficient that is not.
pub(crate) fn require_zero(difference: &Polynomial, names: &[impl AsRef<str>]) -> Checked<()> {
    let Some(monomial) = difference.terms().keys().next() else { return Ok(()) };
    let place = Polynomial::from_iter([(monomial.clone(), 1.into())]).to_text(names);
    Err(Failure::Rejected(format!("the identity fails at the coefficient of {place}")))
}

/// Proves `g ≤ 0` on [-1, cos] by `g + h_0 + (1 + u)(cos - u) h_1 = 0`.
pub(crate) fn prove_nonpositive_on_pairs(
    g: &Polynomial,
    squares: &[Factored; 2],
    cos: &Number,
    field: &Field,
) -> Checked<()> {
    let mut sum = g.clone();
    for (i, weight) in [Polynomial::constant(1), sphere::interval_weight(0, cos)].iter().enumerate()
    {
        within("the degree", 2 * squares[i].b.len().saturating_sub(1), limits::DEGREE)?;
        let matrix = squares[i].verify(field).at(format_args!("h_{i}"))?;
        sum = sum + &(weight * &matrix.form(|i, j| Some(Monomial::new([i + j]))));
    }
    require_zero(&sum, &["u"])
}

impl ThreePoint {
    /// `Σ <F_k, Y_k>` for positive semidefinite `F_k`. Its average over all orders is `F`.
    pub(crate) fn function(&self, dim: u32, field: &Field) -> Checked<Polynomial> {
        require!(dim >= 3, "a three-point function needs dimension 3 or more");
        let degrees = self.matrices.iter().enumerate().map(|(k, f)| k + f.b.len().max(1) - 1);
        within("the three-point degree", degrees.max().unwrap_or(0), limits::THREE_POINT_DEGREE)?;
        let kernels = sphere::three_point_kernels(dim, self.matrices.len());
        let term = |(k, matrix): (usize, &Factored)| {
            let matrix = matrix.verify(field).at(format_args!("F_{k}"))?;
            Ok(&matrix.form(|i, j| Some(Monomial::new([i, j]))) * &kernels[k])
        };
        self.matrices.iter().enumerate().map(term).sum()
    }

    /// Proves that the average of `f` over all orders is at most 0 on every triple of unit
    /// vectors with inner products at most `cos`, by `average + Σ s_i q_i = 0`.
    pub(crate) fn prove_nonpositive(
        &self,
        f: &Polynomial,
        cos: &Number,
        field: &Field,
    ) -> Checked<()> {
        let mut sum = sphere::symmetrize(f);
        let generators = sphere::block_generators();
        for (i, weight) in sphere::triple_weights(cos).iter().enumerate() {
            for (kind, name) in ["trivial", "alternating", "standard"].into_iter().enumerate() {
                let square = invariant_square(&self.squares[i][kind], &generators[kind], field);
                sum = sum + &(weight * &square.at(format_args!("{name} block of q_{i}"))?);
            }
        }
        require_zero(&sum, &["e1", "e2", "e3"])
    }
}

/// The average over all orders of `wᵀ M w`, where `w` runs through the invariant monomials,
/// each times every generator in turn. An average of squares is non-negative.
fn invariant_square(
    block: &Factored,
    generators: &[Polynomial],
    field: &Field,
) -> Checked<Polynomial> {
    let (matrix, n) = (block.verify(field)?, generators.len());
    let basis: Vec<_> = sphere::invariant_monomials().take(block.b.len()).collect();
    let parts = (0..n).flat_map(|a| (0..n).map(move |b| (a, b))).map(|(a, b)| {
        let part =
            matrix.form(|i, j| ((i % n, j % n) == (a, b)).then(|| &basis[i / n] * &basis[j / n]));
        &part * &sphere::symmetrize(&(&generators[a] * &generators[b]))
    });
    Ok(parts.sum())
}
