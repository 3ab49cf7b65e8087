//! Auxiliary functions and sums of squares (spec/claims.md, "Sums of squares").

use crate::{prelude::*, sphere};

/// Requires that a polynomial is zero, and names a coefficient that is not.
pub(crate) fn require_zero(difference: &Polynomial, names: &[impl AsRef<str>]) -> Checked<()> {
    let Some(monomial) = difference.terms().keys().next() else { return Ok(()) };
    let place = Polynomial::from_iter([(monomial.clone(), 1.into())]).to_text(names);
    Err(Failure::Rejected(format!("the identity fails at the coefficient of {place}")))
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
    pub(crate) fn prove_triples(&self, f: &Polynomial, cos: &Number, field: &Field) -> Checked<()> {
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
/// each times every generator `g[a]` in turn. An average of squares is non-negative.
fn invariant_square(block: &Factored, g: &[Polynomial], field: &Field) -> Checked<Polynomial> {
    let (matrix, n) = (block.verify(field)?, g.len());
    let basis: Vec<_> = sphere::invariant_monomials().take(block.b.len()).collect();
    let part = |(a, b)| {
        let monomial = |i, j| ((i % n, j % n) == (a, b)).then(|| &basis[i / n] * &basis[j / n]);
        &matrix.form(monomial) * &sphere::symmetrize(&(&g[a] * &g[b]))
    };
    Ok((0..n).flat_map(|a| (0..n).map(move |b| (a, b))).map(part).sum())
}
