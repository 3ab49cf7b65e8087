//! Number fields and their elements.

use sharpbound_check::format::Fraction;

use super::minimum::constant;
use super::{Corpus, build::*};

pub const CUBE_ROOT_2: &str = " Here alpha = root(x^3-2, 1, 2), about 1.2599210499.";

pub fn cases(c: &mut Corpus) {
    // Each of these states a number, which shows how the field was read.
    let (root_2, cube_root_2) = (|| field("-2 0", "1", "2"), || field("-2 0 0", "1", "2"));
    for (name, field, value, text) in [
        ("rational-root-at-low-end", field("-3", "3", "4"), "-7/2", "-7/2"),
        ("rational-root-at-high-end", field("-3", "2", "3"), "0", "0"),
        ("middle-of-three-roots", field("1 -3 0", "0", "1"), "1", "1"),
    ] {
        let statement = format!("The infimum of {text} over all real points is exactly {text}.");
        c.honest(&format!("field-{name}"), (field, constant(value)), &statement);
    }
    let says = |text: &str, about: &str| {
        format!("The infimum of {text} over all real points, about {about}, is exactly {text}.")
    };
    let tiny = "0.00000000000141421356";
    for (name, field, value, text, about) in [
        ("radical", root_2(), "a", "sqrt(2)", "1.4142135624"),
        ("radical-first", root_2(), "2/7a-1/7", "(2*sqrt(2)-1)/7", "0.261203875"),
        ("radical-last", root_2(), "3-a", "3-sqrt(2)", "1.5857864376"),
        ("radical-all-negative", root_2(), "-1-a", "-sqrt(2)-1", "-2.4142135624"),
        ("radical-of-fraction", field("-1/2 0", "0", "1"), "-a", "-sqrt(1/2)", "-0.7071067812"),
        ("radical-tiny", root_2(), "1/1000000000000a", "sqrt(2)/1000000000000", tiny),
    ] {
        c.honest(&format!("field-{name}"), (field, constant(value)), &says(text, about));
    }
    for (name, field, root, about) in [
        ("negative-root", field("-2 0", "-2", "1"), "root(x^2-2, -2, 1)", "-1.4142135624"),
        ("golden-ratio", field("-1 -1", "1", "2"), "root(x^2-x-1, 1, 2)", "1.6180339887"),
    ] {
        let statement = says("alpha", about) + &format!(" Here alpha = {root}, about {about}.");
        c.honest(&format!("field-{name}"), (field, constant("a")), &statement);
    }
    let statement = says("(alpha^2+1)/2", "1.293700526") + CUBE_ROOT_2;
    c.honest("field-cubic", (cube_root_2(), constant("1/2a^2+1/2")), &statement);

    let reducible = "field: the polynomial is not irreducible";
    let holds = |count: usize| format!("field: the interval holds {count} roots, not one");
    for (lie, field, reason) in [
        ("constant-polynomial", field("", "0", "0"), reducible),
        ("rational-factors", field("-1 0", "0", "2"), reducible),
        ("fractional-factors", field("-1/4 0", "0", "1"), reducible),
        ("quadratic-factors", field("6 0 -5 0", "1", "3/2"), reducible),
        ("square-of-irreducible", field("4 0 -4 0", "1", "2"), reducible),
        ("power-of-x", field("0 0", "0", "0"), reducible),
        ("no-real-root", field("1 0", "-9", "9"), &holds(0)),
        ("root-just-outside", field("-2 0", "1", "1414213562/1000000000"), &holds(0)),
        ("rational-root-outside", field("0", "1", "1"), &holds(0)),
        ("interval-reversed", field("-2 0", "2", "1"), &holds(0)),
        ("interval-reversed-from-root", field("0", "0", "-1"), &holds(0)),
        ("two-roots", field("-2 0", "-2", "2"), &holds(2)),
        ("three-roots-one-sign-change", field("1 -3 0", "-2", "2"), &holds(3)),
    ] {
        c.rejected(&format!("field-{lie}"), (field, constant("1")), reason);
    }

    let too_long = "objective: a number has too many coefficients for the field";
    c.rejected("field-irrational-in-q", constant("a"), too_long);
    c.rejected("field-number-not-reduced", (root_2(), constant("a^2")), too_long);
    let padded = with(constant("1"), |c| c.lower.0.push(Fraction::default()));
    let reason = "lower bound: a number ends in a zero coefficient";
    c.rejected("field-number-padded", (root_2(), padded), reason);
    let padded = with(constant("0"), |c| c.lower.0.push(Fraction::default()));
    c.rejected("field-zero-padded", padded, reason);
}
