//! Minima of polynomials.

use sharpbound_check::claims::{MinimumClaim, Terms, WeightedSquare};
use sharpbound_check::format::{Factored, FieldDescription};

use super::field::CUBE_ROOT_2;
use super::{Corpus, build::*};

/// A polynomial in one variable from its coefficients, constant first.
pub fn univariate(coefficients: &str) -> Terms {
    let terms = (0..=u8::MAX).map(|power| vec![power]).zip(numbers(coefficients));
    terms.filter(|(_, coefficient)| !coefficient.0.is_empty()).collect()
}

/// A square on the basis 1, x, x², ....
pub fn square(factors: &[u32], matrix: Factored) -> WeightedSquare {
    let basis = (0..matrix.b.len() as u8).map(|power| vec![power]).collect();
    WeightedSquare { factors: factors.to_vec(), basis, matrix }
}

/// A polynomial in no variables is its own minimum.
pub fn constant(value: &str) -> MinimumClaim {
    MinimumClaim {
        variables: vec![],
        objective: vec![(vec![], number(value))],
        constraints: vec![],
        lower: number(value),
        squares: vec![],
        point: Some(vec![]),
    }
}

/// `x + 1 = (x + 1)²/2 + (1 - x²)/2`.
pub fn on_interval() -> MinimumClaim {
    MinimumClaim {
        variables: vec![(b'x', None)],
        objective: univariate("0 1"),
        constraints: vec![univariate("1 0 -1")],
        lower: number("-1"),
        squares: vec![square(&[], squares(&[("1/2", "1 1")])), square(&[0], scalar("1/2"))],
        point: Some(numbers("-1")),
    }
}

/// `x⁴ - 8x + 6a = (x² - a²)² + 2a² (x - a)²`, where a³ = 2.
pub fn cubic() -> (FieldDescription, MinimumClaim) {
    let claim = MinimumClaim {
        objective: univariate("0 -8 0 0 1"),
        constraints: vec![],
        lower: number("-6a"),
        squares: vec![square(&[], squares(&[("1", "-a^2 0 1"), ("2a^2", "-a 1")]))],
        point: Some(numbers("a")),
        ..on_interval()
    };
    (field("-2 0 0", "1", "2"), claim)
}

/// `x1³ Y` is `x1²` times the product of the two constraints.
pub fn quadrant() -> MinimumClaim {
    let monomial = |exponents: [u8; 2]| vec![(exponents.to_vec(), number("1"))];
    MinimumClaim {
        variables: vec![(b'x', Some(1)), (b'Y', None)],
        objective: monomial([3, 1]),
        constraints: vec![monomial([1, 0]), monomial([0, 1])],
        lower: number("0"),
        squares: vec![with(square(&[0, 1], scalar("1")), |s| s.basis = vec![vec![1, 0]])],
        point: Some(numbers("2 1/3")),
    }
}

pub fn cases(c: &mut Corpus) {
    let opening = "The infimum of x over all real points with -x^2+1 >= 0 is";
    let statement = format!("{opening} exactly -1, attained at (x) = (-1).");
    c.honest("minimum-on-interval", on_interval(), &statement);
    let claim = with(on_interval(), |c| c.point = None);
    c.honest("minimum-without-point", claim, &format!("{opening} at least -1."));
    let statement = "The infimum of x1^3*Y over all real points with x1 >= 0 and Y >= 0 is at \
                     least 0 and at most 8/3.";
    c.honest("minimum-product-of-constraints", quadrant(), statement);
    let statement = |x: char| {
        format!(
            "The infimum of {x}^4-8*{x} over all real points, about -7.5595262994, is exactly \
             -6*alpha, attained at ({x}) = (alpha (about 1.2599210499)).{CUBE_ROOT_2}"
        )
    };
    c.honest("minimum-cubic-field", cubic(), &statement('x'));
    let in_a = with(cubic(), |(_, c)| c.variables[0].0 = b'a');
    c.honest("minimum-variable-named-a", in_a, &statement('a'));

    let one = |change: fn(&mut MinimumClaim)| with(on_interval(), change);
    let two = |change: fn(&mut MinimumClaim)| with(quadrant(), change);
    let fails = |monomial| format!("the identity fails at the coefficient of {monomial}");
    let letter = "variable 0 is not named by a letter";
    let sizes = "square 0: the basis and the matrix differ in size";
    for (lie, claim, reason) in [
        ("variable-named-by-a-digit", one(|c| c.variables[0].0 = b'1'), letter),
        ("variable-named-by-a-newline", one(|c| c.variables[0].0 = b'\n'), letter),
        ("variable-not-ascii", one(|c| c.variables[0].0 = 0xe9), letter),
        ("names-alike", two(|c| c.variables[1] = (b'x', Some(1))), "two variables are named x1"),
        (
            "hidden-variable",
            one(|c| c.objective[0].0.push(0)),
            "objective: a monomial has 2 exponents",
        ),
        (
            "constraint-short-of-exponents",
            two(|c| c.constraints[0][0].0.truncate(1)),
            "constraints: a monomial has 1 exponents",
        ),
        (
            "basis-short-of-exponents",
            two(|c| c.squares[0].basis[0].truncate(1)),
            "square 0: a monomial has 1 exponents",
        ),
        ("basis-too-short", one(|c| c.squares[0].basis.truncate(1)), sizes),
        ("basis-too-long", one(|c| c.squares[0].basis.push(vec![2])), sizes),
        (
            "constraint-dropped",
            one(|c| c.constraints.clear()),
            "square 1: there is no constraint 0",
        ),
        ("bound-off-by-1e-100", one(|c| c.lower = nudged("-1", 1)), &fails("1")),
        ("no-squares", two(|c| c.squares.clear()), &fails("x1^3*Y")),
        (
            "proof-for-a-smaller-domain",
            one(|c| c.constraints[0] = univariate("4 0 -1")),
            &fails("1"),
        ),
        ("factor-repeated", two(|c| c.squares[0].factors.push(1)), &fails("x1^3*Y")),
        (
            "negative-multiplier",
            two(|c| (c.objective[0].1, c.squares[0].matrix) = (number("-1"), scalar("-1"))),
            "square 0: X is not positive definite at pivot 0",
        ),
        ("point-empty", one(|c| c.point = Some(vec![])), "the point has 0 coordinates"),
        ("point-too-long", one(|c| c.point = Some(numbers("-1 0"))), "the point has 2 coordinates"),
        (
            "point-outside-by-1e-100",
            two(|c| c.point = Some(vec![number("1"), nudged("0", -1)])),
            "the point violates constraint 1",
        ),
    ] {
        c.rejected(&format!("minimum-{lie}"), claim, reason);
    }
}
