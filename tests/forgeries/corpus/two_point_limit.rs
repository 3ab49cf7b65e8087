//! The best two-point bound.

use sharpbound_check::claims::{CodeClaim, TwoPointLimitClaim};

use super::code::{delsarte, loose, tetrahedron, with_triples};
use super::{Corpus, build::*};

/// The distribution alternates inner products and weights.
pub fn limit(code: CodeClaim, distribution: &str, cutoff: u32) -> TwoPointLimitClaim {
    let pairs = numbers(distribution);
    let distribution = pairs.chunks(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect();
    TwoPointLimitClaim { bound: code.bound, distribution, cutoff }
}

pub fn statement(dim: u32, cos: &str, bound: &str) -> String {
    format!(
        "The best two-point bound of any degree for codes in R^{dim} with inner products at most \
         {cos} is exactly {bound}."
    )
}

pub fn cases(c: &mut Corpus) {
    let four = statement(3, "-1/3", "4");
    c.honest("two-point-limit-tetrahedron", limit(tetrahedron(), "-1/3 3", 8), &four);
    c.honest("two-point-limit-zero-weight", limit(tetrahedron(), "-1 0 -1/3 1 -1/3 2", 8), &four);
    // In R^4 the weighted majorant of degree 2 is exactly 1.
    let triangle = |dim| delsarte(dim, "-1/2", "2", [squares(&[("4", "1/2 1")]), scalar("4")]);
    let claim = limit(triangle(4), "-1/2 2", 2);
    c.honest("two-point-limit-tight-cutoff", claim, &statement(4, "-1/2", "3"));

    let (low, miss) = ("the cutoff is too low", "the weights miss the bound");
    let outside = "inner product 0 is outside [-1, cos]";
    let unproved = with(tetrahedron(), |c| c.bound.cos = number("0"));
    for (lie, claim, reason) in [
        ("three-points", limit(with_triples(), "-1/3 9", 8), "the bound uses three points"),
        (
            "bound-unproved",
            limit(unproved, "-1/3 3", 8),
            "pairs: the identity fails at the coefficient of 1",
        ),
        ("odd-cutoff", limit(tetrahedron(), "-1/3 3", 9), "the cutoff is odd"),
        ("cutoff-just-too-low", limit(tetrahedron(), "-1/3 3", 6), low),
        ("cutoff-for-a-higher-dimension", limit(triangle(3), "-1/2 2", 2), low),
        ("cutoff-zero-skips-every-degree", limit(loose(), "-1/3 4", 0), low),
        ("no-weights", limit(tetrahedron(), "", 8), miss),
        ("weights-of-a-better-bound", limit(loose(), "-1/3 3", 8), miss),
        ("inner-product-above-cos", limit(loose(), "-1/4 4", 20), outside),
        ("inner-product-below-minus-one", limit(tetrahedron(), "-2 0 -1/3 3", 8), outside),
        ("negative-weight", limit(tetrahedron(), "-1/3 4 -1/3 -1", 8), "weight 1 is negative"),
        ("not-the-best", limit(loose(), "-1/3 4", 20), "the dual inequality fails in degree 1"),
    ] {
        c.rejected(&format!("two-point-limit-{lie}"), claim, reason);
    }
}
