//! Bounds on energy.
//!
//! In the comments γ0 and γ1 are the standard generators, Δ is the alternating one, a square
//! stands for its average over all orders, P = e1² - 3 e2 = γ0²/2, and E = u² + v² + t² =
//! (e1² + γ0²)/3. The rows of a trivial block are 1, e1, e1², e2, e1³, e1 e2, e3, and those of a
//! standard block are γ0, γ1, e1 γ0.

use sharpbound_check::claims::{EnergyClaim, EnergyProof};
use sharpbound_check::format::{Factored, ThreePoint};

use super::{Corpus, build::*};

pub fn proof(constant: &str, three_point: ThreePoint) -> EnergyProof {
    EnergyProof { constant: number(constant), three_point }
}

fn claim(points: u64, potential: &str, proof: EnergyProof) -> EnergyClaim {
    EnergyClaim { dim: 3, points, potential: numbers(potential), proof }
}

/// For the potential x and N = 1/`share` points: `f = t/N = (uv + (t - uv))/N`.
pub fn centre_of_mass(share: &str, constant: &str) -> EnergyProof {
    proof(constant, three_point(vec![squares(&[(share, "0 1")]), scalar(share)], vec![]))
}

/// `f = P_2(t)`, by the addition formula in R^3. The octahedron meets the bound.
pub fn frame() -> EnergyClaim {
    let matrices = vec![squares(&[("1/4", "-1 0 3")]), squares(&[("3", "0 1")]), scalar("3/4")];
    claim(6, "0 0 9", proof("2", three_point(matrices, vec![])))
}

/// A potential that is its own constant.
pub fn constant(value: &str) -> EnergyClaim {
    claim(3, value, proof(value, three_point(vec![], vec![])))
}

fn by_squares(potential: &str, c: &str, blocks: Vec<(usize, usize, Factored)>) -> EnergyClaim {
    claim(3, potential, proof(c, three_point(vec![], blocks)))
}

/// `3u² = E + e1 γ0 + γ1`, and the cross term averages to zero.
fn fourth_power() -> EnergyClaim {
    let trivial = (0, TRIVIAL, squares(&[("1", "0 0 1 -2")]));
    by_squares("0 0 0 0 9", "0", vec![trivial, (0, STANDARD, squares(&[("1", "0 1 1")]))])
}

/// `729/2 = s_1 (243/2 + 27P + 6P²) + 81/2 e1² + 9 e1² P + 2 e1² P² + R² + 27Δ²`, where
/// `R = 2 e1³ - 9 e1 e2 + 27 e3`.
fn discriminant() -> EnergyClaim {
    let trivial = [("81/2", "0 1"), ("2", "0 0 0 0 1 -3"), ("1", "0 0 0 0 2 -9 27")];
    let blocks = vec![
        (0, TRIVIAL, squares(&trivial)),
        (0, ALTERNATING, scalar("27")),
        (0, STANDARD, squares(&[("9/2", "0 0 1")])),
        (1, TRIVIAL, squares(&[("243/2", "1"), ("6", "0 0 1 -3")])),
        (1, STANDARD, scalar("27/2")),
    ];
    by_squares("", "-729/2", blocks)
}

/// With `W = (e1 γ0 + γ1)² + 2E s_1 + 6E`, both `W + 6 s_2` and `W + 6 s_3 + 6 s_4 + 6 (e3 - 1)²`
/// are 18. This is the first plus twice the second.
fn every_weight() -> EnergyClaim {
    let blocks = vec![
        (0, TRIVIAL, squares(&[("6", "0 1"), ("12", "-1 0 0 0 0 0 1")])),
        (0, STANDARD, squares(&[("6", "1"), ("3", "0 1 1")])),
        (1, TRIVIAL, squares(&[("2", "0 1")])),
        (1, STANDARD, scalar("2")),
        (2, TRIVIAL, scalar("6")),
        (3, TRIVIAL, scalar("12")),
        (4, TRIVIAL, scalar("12")),
    ];
    by_squares("", "-54", blocks)
}

pub fn statement(points: u64, potential: &str, bound: &str) -> String {
    format!(
        "For any {points} unit vectors in R^3, the sum of f(x) = {potential} over the inner \
         products x of their ordered pairs (i, j) with i != j is at least {bound}."
    )
}

pub fn cases(c: &mut Corpus) {
    let linear = || claim(4, "0 1", centre_of_mass("1/4", "-1/4"));
    c.honest("energy-centre-of-mass", linear(), &statement(4, "x", "-4"));
    c.honest("energy-frame", frame(), &statement(6, "9*x^2", "54"));
    c.honest("energy-fourth-power", fourth_power(), &statement(3, "9*x^4", "0"));
    c.honest("energy-alternating-block", discriminant(), &statement(3, "0", "-2187"));
    c.honest("energy-every-weight", every_weight(), &statement(3, "0", "-324"));
    let irrational = (field("-2 0", "1", "2"), claim(4, "0 a", centre_of_mass("1/4a", "-1/4a")));
    let least = "-4*sqrt(2) (about -5.6568542495)";
    c.honest("energy-irrational", irrational, &statement(4, "(sqrt(2))*x", least));
    let long = with(constant("1"), |c| (c.potential, c.proof.constant) = (vec![], nudged("0", -1)));
    let long = with(long, |c| {
        c.proof.three_point.squares[0][TRIVIAL] = with(scalar("1"), |m| m.x[0][0] = nudged("0", 1));
    });
    c.honest("energy-tiny-bound", long, &statement(3, "0", &format!("-0.{}6", "0".repeat(99))));

    for points in 0..3 {
        let forgery = with(constant("1"), |c| c.points = points);
        let reason = "an energy bound needs at least 3 points";
        c.rejected(&format!("energy-of-{points}-points"), forgery, reason);
    }
    let reason = "a three-point function needs dimension 3 or more";
    c.rejected("energy-in-the-plane", with(linear(), |c| c.dim = 2), reason);
    // The same proof with all signs changed would bound the sum of -x by +4.
    let forgery = claim(4, "0 -1", centre_of_mass("-1/4", "1/4"));
    c.rejected("energy-negative-f", forgery, "F_0: X is not positive definite at pivot 0");
    let forgery = by_squares("", "1", vec![(0, TRIVIAL, scalar("-1"))]);
    let reason = "triples: trivial block of q_0: X is not positive definite at pivot 0";
    c.rejected("energy-negative-square", forgery, reason);
    for (lie, forgery, monomial) in [
        ("constant-off-by-1e-100", with(frame(), |c| c.proof.constant = nudged("2", 1)), "1"),
        ("proof-for-another-size", with(linear(), |c| c.points = 5), "e1"),
        ("proof-for-another-dimension", with(frame(), |c| c.dim = 4), "1"),
        ("proof-for-another-potential", with(frame(), |c| c.potential.push(number("-1"))), "e3"),
        ("weights-swapped", with(every_weight(), |c| c.proof.three_point.squares.swap(2, 3)), "1"),
    ] {
        let reason = format!("triples: the identity fails at the coefficient of {monomial}");
        c.rejected(&format!("energy-{lie}"), forgery, &reason);
    }
}
