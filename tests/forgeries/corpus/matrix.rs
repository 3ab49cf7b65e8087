//! Matrices that pose as positive semidefinite.

use rug::Rational;
use sharpbound_check::claims::{SdpClaim, SdpEvidence, SdpProgram};
use sharpbound_check::format::{Element, Factored, Fraction};

use super::{Corpus, build::*};

/// The statement of [`any`].
pub const ANY: &str = "In this certificate's semidefinite program (m = 0, blocks: 1), the optimal value is at least 0.";

/// A claim that asks nothing of the matrix but to be positive semidefinite.
pub fn any(y: Factored) -> SdpClaim {
    let program = SdpProgram { costs: vec![], blocks: vec![y.b.len() as i32], entries: vec![] };
    SdpClaim { program, evidence: SdpEvidence::Feasible(None, Some(vec![y])) }
}

/// Has the eigenvalues 2/3 + δ and δ, for δ = `steps` times 1e-100.
fn nearly_singular(steps: i32) -> Factored {
    let diagonal = || nudged("1/3", steps);
    with(zero(1), |m| m.x = vec![vec![diagonal()], vec![number("1/3"), diagonal()]])
}

/// 1 on the diagonal and `off` elsewhere, with row and column i multiplied by 2^(`step` i). It is
/// positive definite for `off` strictly between -1/(size - 1) and 1.
fn equal_angles(size: i32, off: Element, step: i32) -> Factored {
    let entry = |i: i32, j: i32| {
        let Element(value) = if i == j { number("1") } else { off.clone() };
        Element(value.into_iter().map(|c| Fraction(c.0 << (step * (i + j)))).collect())
    };
    with(zero(1), |m| m.x = (0..size).map(|i| (0..=i).map(|j| entry(i, j)).collect()).collect())
}

/// Matrices on either side of the edge of the cone, where a guessed factor nearly works.
fn near_the_edge(c: &mut Corpus) {
    let pivot = |i: i32| format!("Y: cone 0: X is not positive definite at pivot {i}");
    for (scaling, step) in [("even", 0), ("rising", 300), ("falling", -300)] {
        for size in [2, 3, 12] {
            let edge = format!("-1/{}", size - 1);
            let y = |steps| any(equal_angles(size, nudged(&edge, steps), step));
            let name = format!("matrix-{scaling}-simplex-{size}");
            c.honest(&format!("{name}-inside"), y(1), ANY);
            c.rejected(&format!("{name}-singular"), y(0), &pivot(size - 1));
            c.rejected(&format!("{name}-outside"), y(-1), &pivot(size - 1));
        }
    }
    // The shift is 2^-108 at first, so these eigenvalues lie on both sides of it.
    for bits in [100, 107, 108, 109, 127, 128, 129] {
        let y = |sign: i32| any(equal_angles(2, rational(1 - (Rational::from(sign) >> bits)), 0));
        c.honest(&format!("matrix-eigenvalue-of-{bits}-bits"), y(1), ANY);
        c.rejected(&format!("matrix-negative-eigenvalue-of-{bits}-bits"), y(-1), &pivot(1));
    }
    // In (1 ± (1 - √2)^401), coefficients of 500 bits cancel down to 2^-510.
    let (mut p, mut q) = (Rational::from(1), Rational::from(-1));
    for _ in 1..401 {
        (p, q) = (p.clone() - &q - &q, q - p);
    }
    let y = |sign: i32| {
        let off = Element(vec![Fraction(p.clone() * sign + 1), Fraction(q.clone() * sign)]);
        (field("-2 0", "1", "2"), any(equal_angles(3, off, 0)))
    };
    c.honest("matrix-cancelling-inside", y(1), ANY);
    c.rejected("matrix-cancelling-outside", y(-1), &pivot(1));
}

/// Second differences, whose last pivot is `corner` less 199/200. The allowance of work does not
/// pay for the highest precision, so balls must decide, and exact elimination cannot.
pub fn long_path(corner: &str) -> Factored {
    let row = |i: usize| {
        let row = numbers(&format!("{}-1 {}", "0 ".repeat(i), if i < 199 { "2" } else { corner }));
        row[1..].to_vec()
    };
    Factored { x: (0..200).map(row).collect(), ..zero(1) }
}

pub fn cases(c: &mut Corpus) {
    near_the_edge(c);
    c.honest("matrix-zero", any(zero(3)), ANY);
    c.honest("matrix-wider-than-tall", any(factored("1 2 3", "2; -1 2; 0 -1 2")), ANY);
    c.honest("matrix-eigenvalue-1e-100", any(nearly_singular(1)), ANY);
    let pivot = |i: usize| format!("Y: cone 0: X is not positive definite at pivot {i}");
    c.rejected("matrix-eigenvalue-minus-1e-100", any(nearly_singular(-1)), &pivot(1));
    c.honest("matrix-long-path", any(long_path("1")), ANY);
    c.rejected("matrix-long-path-bent", any(long_path("99/100")), &pivot(199));
    c.rejected("matrix-singular", any(nearly_singular(0)), &pivot(1));
    for (lie, x, place) in [
        ("negative", "-1", 0),
        ("zero-pivot", "0", 0),
        ("zero-diagonal", "0; 1 0", 0),
        ("small-but-for-one-row", "1; 0 1; 0 0 1; 3/5 3/5 3/5 1", 3),
        ("zero-row", "1; 0 0; 0 0 1", 1),
        ("negative-definite", "-1; 0 -1", 0),
        ("positive-entries", "1; 2 1", 1),
        ("positive-two-by-two-minors", "3; -2 3; -2 -2 3", 2),
        ("singular-in-the-middle", "3; 1 3; 4 4 8; 0 0 0 1", 2),
        ("singular-at-the-end", "3; 1 5; 2 1 7; 6 7 10 23", 3),
    ] {
        c.rejected(&format!("matrix-{lie}"), any(factored("1", x)), &pivot(place));
    }

    let (positive, negative) = (field("-2 0", "1", "2"), field("-2 0", "-2", "-1"));
    let y = || any(factored("1 0; 0 1", "1; 1 1/2a+1"));
    c.honest("matrix-right-embedding", (positive.clone(), y()), ANY);
    c.rejected("matrix-other-embedding", (negative, y()), &pivot(1));
    c.rejected("matrix-singular-over-field", (positive, any(factored("1", "1; a 2"))), &pivot(1));

    let short = "Y: cone 0: row 1 of X has 1 entries";
    c.rejected("matrix-row-too-short", any(factored("1", "1; 1")), short);
    let long = "Y: cone 0: row 0 of X has 2 entries";
    c.rejected("matrix-row-too-long", any(factored("1", "1 2; 2 5")), long);
    for (lie, columns) in [("out-of-range", [0, 2]), ("repeated", [1, 1]), ("descending", [1, 0])] {
        let row = columns.map(|column| (column, number("1"))).to_vec();
        let y = with(factored("0", "1; 0 1"), |y| y.b.push(row));
        let reason = "Y: cone 0: row 1 of B has a column out of order or out of range";
        c.rejected(&format!("matrix-column-{lie}"), any(y), reason);
    }
    for (part, y) in [("X", factored("1", "a")), ("B", factored("a", "1"))] {
        let reason =
            format!("Y: cone 0: row 0 of {part}: a number has too many coefficients for the field");
        c.rejected(&format!("matrix-irrational-in-{}", part.to_lowercase()), any(y), &reason);
    }
}
