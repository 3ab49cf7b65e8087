//! Codes that are not universally optimal.

use sharpbound_check::claims::{Claim, NotUniversalClaim};
use sharpbound_check::format::Witness;

use super::witness::{gram, octahedron, tetrahedron};
use super::{Corpus, build::*};

/// The square has the energy -8 log 2 = -5.5451..., and the tetrahedron -6 log(8/3) = -5.8849....
pub fn square(threshold: &str) -> NotUniversalClaim {
    let witness = gram("1; -1; 0 1; 0 -1", "1; 0 1");
    NotUniversalClaim { dim: 3, witness, rival: tetrahedron(), threshold: number(threshold) }
}

/// Three bases of R^16, of which two nearly agree, against three that are mutually unbiased.
pub fn bases() -> NotUniversalClaim {
    let signs = |second: [u8; 2]| Witness::Kerdock(vec![vec![0, 0], second.to_vec()]);
    let (witness, rival) = (signs([1, 0]), signs([0x88, 0x78]));
    NotUniversalClaim { dim: 16, witness, rival, threshold: number("-3080") }
}

/// For `(1 + x)^k` with k ≥ 1, the square has the energy 8, and the tetrahedron 12 (2/3)^k.
pub fn by_power(threshold: &str, k: u32) -> Claim {
    Claim::PowerRival(Box::new(square(threshold)), k)
}

pub fn power_statement(k: u32, threshold: &str) -> String {
    format!(
        "The 4-point code in R^3 in this certificate, with inner products -1 and 0, is not \
         universally optimal: its energy, the sum of (1+x)^{k} over the inner products x of \
         ordered pairs of distinct points, is above {threshold}, and that of another 4 points is \
         below."
    )
}

fn powers(c: &mut Corpus) {
    c.honest("power-rival-square", by_power("7", 2), &power_statement(2, "7"));
    let below = "the code's energy is not above the threshold";
    let above = "the rival's energy is not below the threshold";
    for (lie, claim, reason) in [
        ("threshold-at-the-code", by_power("8", 2), below),
        ("threshold-at-the-rival", by_power("16/3", 2), above),
        ("tie", by_power("7", 1), above),
        ("constant-potential", by_power("12", 0), below),
        ("logarithmic-threshold", by_power("-28/5", 2), above),
    ] {
        c.rejected(&format!("power-rival-{lie}"), claim, reason);
    }
}

pub fn cases(c: &mut Corpus) {
    powers(c);
    let says = |points: u32, dim: u32, inner_products: &str, threshold: &str| {
        format!(
            "The {points}-point code in R^{dim} in this certificate, with inner products \
             {inner_products}, is not universally optimal: its logarithmic energy, the sum of \
             -log|x-y| over ordered pairs of distinct points, is above {threshold}, and that of \
             another {points} points is below."
        )
    };
    c.honest("not-universal-square", square("-28/5"), &says(4, 3, "-1 and 0", "-28/5"));
    let inner_products = "-1, -7/8, -1/4, -1/8, 0, 1/8, 1/4 and 7/8";
    c.honest("not-universal-bases", bases(), &says(96, 16, inner_products, "-3080"));
    // 8 log 2 to 50 places, which takes more than the first precision.
    let close =
        |last| format!("-5545177444479562475337856971665412544604001074882{last}/1{:050}", 0);
    let threshold = number(&close("05")).0[0].0.to_string();
    c.honest("not-universal-by-1e-50", square(&close("05")), &says(4, 3, "-1 and 0", &threshold));

    let below = "the code's energy is not above the threshold";
    let above = "the rival's energy is not below the threshold";
    let changed = |change: fn(&mut NotUniversalClaim)| with(square("-28/5"), change);
    for (lie, claim, reason) in [
        ("threshold-above-both", square("-5"), below),
        ("threshold-above-by-1e-50", square(&close("04")), below),
        ("threshold-below-both", square("-6"), above),
        ("threshold-for-unordered-pairs", square("-14/5"), below),
        ("roles-swapped", changed(|c| std::mem::swap(&mut c.witness, &mut c.rival)), below),
        ("its-own-rival", changed(|c| c.rival = c.witness.clone()), above),
        ("rival-larger", changed(|c| c.rival = octahedron()), "the rival has 6 points, not 4"),
        (
            "rival-in-a-higher-dimension",
            changed(|c| c.dim = 2),
            "rival: Gram matrix: X has size 3, above the dimension",
        ),
        (
            "rival-off-the-sphere",
            changed(|c| c.rival = gram("2; -2; 0 2; 0 -2", "1; 0 1")),
            "rival: Gram matrix: point 0 is not a unit vector",
        ),
        (
            "code-with-a-repeated-point",
            changed(|c| c.witness = gram("1; -1; 0 1; 0 1", "1; 0 1")),
            "witness: a point is repeated",
        ),
    ] {
        c.rejected(&format!("not-universal-{lie}"), claim, reason);
    }
}
