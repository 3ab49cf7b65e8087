//! Matrices that pose as positive semidefinite.

use sharpbound_check::claims::{SdpClaim, SdpEvidence, SdpProgram};
use sharpbound_check::format::Factored;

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

pub fn cases(c: &mut Corpus) {
    c.honest("matrix-zero", any(zero(3)), ANY);
    c.honest("matrix-wider-than-tall", any(factored("1 2 3", "2; -1 2; 0 -1 2")), ANY);
    c.honest("matrix-eigenvalue-1e-100", any(nearly_singular(1)), ANY);
    let pivot = |i: usize| format!("Y: cone 0: X is not positive definite at pivot {i}");
    c.rejected("matrix-eigenvalue-minus-1e-100", any(nearly_singular(-1)), &pivot(1));
    c.rejected("matrix-singular", any(nearly_singular(0)), &pivot(1));
    for (lie, x, place) in [
        ("negative", "-1", 0),
        ("zero-pivot", "0", 0),
        ("zero-diagonal", "0; 1 0", 0),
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
