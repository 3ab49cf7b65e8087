//! The value of the best two-point bound (spec/claims.md, "Best two-point bound").

use super::CodeBound;
use super::code::Proved;
use crate::prelude::*;
use crate::sphere;

/// A two-point bound, and a dual solution that no two-point bound of any degree can beat.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TwoPointLimitClaim {
    /// A bound without a three-point function.
    pub bound: CodeBound,
    /// The pairs (inner product `t_j`, weight `w_j`).
    pub distribution: Vec<(Element, Element)>,
    /// The even degree `K` from which Laplace's integral takes over.
    pub cutoff: u32,
}

impl TwoPointLimitClaim {
    pub(super) fn verify(&self, field: &Field) -> Checked<Theorem> {
        require!(self.bound.three_point.is_none(), "the bound uses three points");
        let Proved { cos, bound, .. } = self.bound.verify(field)?;
        let (dim, cutoff, one) = (self.bound.dim, self.cutoff as usize, Number::from(1));
        within("the cutoff", cutoff, limits::DEGREE)?;
        require!(cutoff % 2 == 0, "the cutoff is odd");

        let mut distribution = Vec::new();
        for (j, (t, w)) in self.distribution.iter().enumerate() {
            let (t, w) = (field.number(t).at("distribution")?, field.number(w).at("distribution")?);
            require!(-&one <= t && t <= cos, "inner product {j} is outside [-1, cos]");
            require!(w.sign().is_ge(), "weight {j} is negative");
            distribution.push((t, w));
        }
        let total = |p: &Polynomial| distribution.iter().map(|(t, w)| w * &p.at(t)).sum::<Number>();
        require!(total(&Polynomial::constant(1)) + &one == bound, "the weights miss the bound");
        for (k, p) in sphere::gegenbauer(dim, cutoff).iter().enumerate() {
            require!(total(p) >= -&one, "the dual inequality fails in degree {k}");
        }
        require!(total(&majorant(dim as usize, cutoff / 2)) <= one, "the cutoff is too low");

        let statement = format!(
            "The best two-point bound of any degree for codes in R^{dim} with inner products at \
             most {cos} is exactly {bound}."
        );
        Ok(Theorem::new("two-point-limit", statement)
            .with("dim", dim)
            .with("cos", cos.to_string())
            .with("bound", bound.to_string())
            .with("bound_decimal", bound.decimal(Round::Up)))
    }
}

/// `E[(t² + (1 - t²) s²)^h]`, which is at least `|P_k^n(t)|` for all k ≥ 2h.
fn majorant(n: usize, h: usize) -> Polynomial {
    let square = Polynomial::univariate([0, 0, 1].map(Number::from));
    let complement = Polynomial::constant(1) - &square;
    // Horner's rule in t², with term = binomial(h, i) E[s^(2i)] (1 - t²)^i.
    let (mut sum, mut term) = (Polynomial::constant(1), Polynomial::constant(1));
    for i in 1..=h {
        let ratio = Number::from(((h - i + 1) * (2 * i - 1), i * (n + 2 * i - 3)));
        term = &(&term * &complement) * &ratio;
        sum = &sum * &square + &term;
    }
    sum
}
