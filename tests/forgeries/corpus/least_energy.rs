//! Bounds on energy by a polynomial below the potential, and codes that meet them.

use sharpbound_check::claims::{EnergyBound, LeastEnergyClaim};
use sharpbound_check::format::{Factored, FieldDescription, Witness};

use super::{Corpus, build::*, energy, witness};

pub fn two_point(constant: &str, terms: &str, pair_squares: [Factored; 2]) -> EnergyBound {
    let (constant, two_point) = (number(constant), numbers(terms));
    EnergyBound { constant, two_point, three_point: None, pair_squares }
}

fn riesz(dim: u32, points: u64, s: u32, bound: EnergyBound) -> LeastEnergyClaim {
    LeastEnergyClaim { dim, points, potential: numbers("1"), riesz: s, bound, witness: None }
}

fn met_by(code: Witness, claim: LeastEnergyClaim) -> LeastEnergyClaim {
    LeastEnergyClaim { witness: Some(code), ..claim }
}

/// h = 0, for any exponent.
pub fn trivial() -> LeastEnergyClaim {
    riesz(2, 2, 1, two_point("0", "", [scalar("1"), zero(0)]))
}

/// For s = 2, the tangent at -1/3: `1 - (2 - 2u)(15 + 9u)/32 = (1 + 3u)²/16`.
pub fn tetrahedron() -> LeastEnergyClaim {
    let bound = two_point("15/32", "9/32", [squares(&[("1/16", "1 3")]), zero(0)]);
    met_by(witness::tetrahedron(), riesz(3, 4, 2, bound))
}

fn poles() -> Witness {
    witness::gram("1; -1", "1")
}

/// For s = 1 and h = 1/2: `1 - r/2 = ((1 - u)² + (1 - u²))/4`.
fn two_charges() -> LeastEnergyClaim {
    let bound = two_point("1/2", "", [squares(&[("1/4", "1 -1")]), scalar("1/4")]);
    met_by(poles(), riesz(2, 2, 1, bound))
}

/// For s = 1 and a² = 3, the tangent at -1/2 is `h = a (7 + 2t)/18`. Then
/// `1 - r h = a (r - a)² (r + 2a)/18`, and `r = ((1 + u)² + (1 - u²))/2`.
pub fn three_charges() -> (FieldDescription, LeastEnergyClaim) {
    let h_0 = squares(&[("1/3", "1-a 1"), ("1/36a", "1-a 2-a 1")]);
    let bound = two_point("7/18a", "1/9a", [h_0, squares(&[("1/36a", "1-a 1")])]);
    let triangle = witness::gram("1; 0 1; -1 -1", "1; -1/2 1");
    (field("-3 0", "1", "2"), met_by(triangle, riesz(2, 3, 1, bound)))
}

/// For s = 3 and h = 1/8: `8 - r³ = (1 - u)(3 + (2 + u)²)`, and 1 - u is as in `two_charges`.
fn cubic() -> LeastEnergyClaim {
    let h_0 = squares(&[("3/16", "1 -1"), ("1/16", "2 -1 -1")]);
    let h_1 = squares(&[("3/16", "1"), ("1/16", "2 1")]);
    met_by(poles(), riesz(3, 2, 3, two_point("1/8", "", [h_0, h_1])))
}

/// `9x² + x - 1`: a constant, a two-point term, and a three-point bound for the rest.
fn octahedron() -> LeastEnergyClaim {
    let frame = energy::frame();
    let mut bound = two_point("-1", "1", Default::default());
    bound.three_point = Some((frame.potential, frame.proof));
    let claim = met_by(witness::octahedron(), riesz(3, 6, 0, bound));
    LeastEnergyClaim { potential: numbers("-1 1 9"), ..claim }
}

/// The potential 1, or another constant, with h = c and the rest a square.
fn constant(potential: &str, c: &str, rest: &str) -> LeastEnergyClaim {
    let claim = met_by(poles(), riesz(2, 2, 0, two_point(c, "", [scalar(rest), zero(0)])));
    LeastEnergyClaim { potential: numbers(potential), ..claim }
}

pub fn statement(points: u64, dim: u32, power: &str, bound: &str) -> String {
    format!(
        "For any {points} distinct unit vectors in R^{dim}, the sum of 1/|x-y|{power} over their \
         ordered pairs (x, y) is at least {bound}."
    )
}

fn honest(c: &mut Corpus) {
    let optimal = |points: u64, inner_products: &str, value: &str| {
        format!(
            " The {points}-point code in this certificate, with inner products {inner_products}, \
             is optimal: its energy{value}."
        )
    };
    c.honest("riesz-trivial", trivial(), &statement(2, 2, "", "0"));
    let bare = statement(4, 3, "^2", "9/2");
    c.honest("riesz-without-a-code", with(tetrahedron(), |c| c.witness = None), &bare);
    c.honest("riesz-even", tetrahedron(), &(bare + &optimal(4, "-1/3", " is exactly 9/2")));
    let text = statement(2, 2, "", "1") + &optimal(2, "-1", " is exactly 1");
    c.honest("riesz-two-charges", two_charges(), &text);
    let text = statement(2, 3, "^3", "1/4") + &optimal(2, "-1", " is exactly 1/4");
    c.honest("riesz-cubic", cubic(), &text);
    let text = statement(3, 2, "", "2*sqrt(3) (about 3.4641016151)")
        + &optimal(3, "-1/2", ", about 3.4641016151, is exactly 2*sqrt(3)");
    c.honest("riesz-three-charges", three_charges(), &text);
    let text = energy::statement(6, "9*x^2+x-1", "18") + &optimal(6, "-1 and 0", " is exactly 18");
    c.honest("least-energy-of-a-polynomial", octahedron(), &text);
}

fn false_bounds(c: &mut Corpus) {
    let few = "the dimension or the number of points is below 2";
    let fails = |monomial| format!("pairs: the identity fails at the coefficient of {monomial}");
    // A negative term would bound the sum of -x by +2.
    let negative = riesz(2, 2, 0, two_point("0", "-1", Default::default()));
    let negative = LeastEnergyClaim { potential: numbers("0 -1"), ..negative };
    let unproved = |c: &mut LeastEnergyClaim| {
        c.potential = numbers("-1 1 8");
        c.bound.three_point.as_mut().unwrap().0 = numbers("0 0 8");
    };
    let with_factor =
        with(trivial(), |c| (c.potential, c.bound.pair_squares[0]) = (numbers("2"), scalar("2")));
    for (lie, claim, reason) in [
        ("on-a-line", with(trivial(), |c| c.dim = 1), few),
        ("of-one-point", with(trivial(), |c| c.points = 1), few),
        ("of-no-points", with(trivial(), |c| c.points = 0), few),
        ("negative-term", negative, "the two-point coefficient a_1 is negative"),
        ("riesz-with-a-factor", with_factor, "a Riesz potential has a factor"),
        (
            "above-by-1e-100",
            with(tetrahedron(), |c| c.bound.constant = nudged("15/32", 1)),
            &fails("1"),
        ),
        ("another-even-exponent", with(tetrahedron(), |c| c.riesz = 4), &fails("1")),
        ("another-odd-exponent", with(two_charges(), |c| c.riesz = 3), &fails("u")),
        ("odd-exponent-rounded-down", with(tetrahedron(), |c| c.riesz = 3), &fails("1")),
        ("another-polynomial", with(octahedron(), |c| c.potential[2] = number("8")), &fails("u^2")),
        (
            "three-points-unproved",
            with(octahedron(), unproved),
            "triples: the identity fails at the coefficient of e2",
        ),
        (
            "negative-square",
            constant("1", "2", "-1"),
            "pairs: h_0: X is not positive definite at pivot 0",
        ),
    ] {
        c.rejected(&format!("least-energy-{lie}"), claim, reason);
    }
}

fn false_codes(c: &mut Corpus) {
    let apart = "h is not the potential at -1";
    // Three of the four vertices touch h, and their energy for it is not the bound.
    let face = witness::in_space("1 1 1; 1 -1 -1; -1 1 -1", "1/3");
    let off_centre = met_by(face, with(tetrahedron(), |c| c.points = 3));
    // For the potential 0 every code has the energy that is the bound.
    let larger = with(constant("", "0", "0"), |c| c.points = 3);
    // h = -1/2 has the square of the potential at -1: `1 + r/2 = 1 + ((1 + u)² + (1 - u²))/4`.
    let h_0 = squares(&[("1", "1"), ("1/4", "1 1")]);
    let negated = with(two_charges(), |c| c.bound = two_point("-1/2", "", [h_0, scalar("1/4")]));
    for (lie, claim, reason) in [
        ("of-another-size", larger, "witness: it has 2 points"),
        (
            "in-a-higher-dimension",
            with(tetrahedron(), |c| c.dim = 2),
            "witness: Gram matrix: X has size 3, above the dimension",
        ),
        ("above-h", constant("2", "1", "1"), apart),
        ("at-minus-h", negated, apart),
        ("above-the-bound", off_centre, "witness: its energy is not the bound"),
    ] {
        c.rejected(&format!("least-energy-code-{lie}"), claim, reason);
    }
}

pub fn cases(c: &mut Corpus) {
    honest(c);
    false_bounds(c);
    false_codes(c);
}
