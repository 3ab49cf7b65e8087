//! The best two-point bound.

use sharpbound_check::claims::{Claim, CodeClaim, TwoPointLimitClaim};

use super::code::{self, delsarte, loose, tetrahedron, with_angle, with_triples};
use super::{Corpus, build::*};

/// The distribution alternates inner products and weights.
pub fn limit(code: CodeClaim, distribution: &str, cutoff: u32) -> TwoPointLimitClaim {
    let pairs = numbers(distribution);
    let distribution = pairs.chunks(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect();
    TwoPointLimitClaim { bound: code.bound, distribution, cutoff }
}

pub fn statement(dim: u32, cos: &str, bound: &str) -> String {
    let cos = with_angle(cos);
    format!(
        "The best two-point bound of any degree for codes in R^{dim} with inner products at most \
         {cos} is exactly {bound}."
    )
}

fn mirrored(code: CodeClaim, distribution: &str, cutoff: u32) -> Claim {
    Claim::AntipodalLimit(Box::new(limit(code, distribution, cutoff)))
}

pub fn octahedron(distribution: &str, cutoff: u32) -> Claim {
    mirrored(code::octahedron(), distribution, cutoff)
}

fn antipodal(c: &mut Corpus) {
    c.honest("antipodal-limit-octahedron", octahedron("0 2", 4), &statement(3, "0", "6"));
    // The stored half alone fails in degree 1.
    let e8 = |distribution| mirrored(code::e8(), distribution, 30);
    c.honest("antipodal-limit-e8", e8("-1/2 56 0 63"), &statement(8, "1/2", "240"));

    let miss = "the weights miss the bound";
    for (lie, claim, reason) in [
        ("weights-in-full", octahedron("-1 1 0 4", 4), "minus inner product 0 is above cos"),
        ("weights-not-halved", octahedron("0 4", 4), miss),
        ("weights-as-if-not-mirrored", octahedron("0 5", 4), miss),
        ("cutoff-too-low", octahedron("0 2", 0), "the cutoff is too low"),
        ("all-at-right-angles", e8("0 119"), "the dual inequality fails in degree 2"),
        ("simplex", mirrored(tetrahedron(), "-1/3 1", 8), "minus inner product 0 is above cos"),
    ] {
        c.rejected(&format!("antipodal-limit-{lie}"), claim, reason);
    }
    let whole = limit(code::octahedron(), "-1 1 0 4", 256);
    c.rejected("two-point-limit-antipodal", whole, "the cutoff is too low");
}

pub fn cases(c: &mut Corpus) {
    antipodal(c);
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
