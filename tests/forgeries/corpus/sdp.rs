//! Semidefinite programs.

use sharpbound_check::claims::{SdpClaim, SdpEvidence, SdpPoint, SdpProgram};
use sharpbound_check::format::{Factored, FieldDescription};

use super::{Corpus, build::*};

/// The entries are `matrix block row column value`, separated by semicolons.
pub fn program(costs: &str, blocks: &[i32], entries: &str) -> SdpProgram {
    let entry = |text: &str| {
        let words: Vec<_> = text.split_whitespace().collect();
        (std::array::from_fn(|i| words[i].parse().unwrap()), number(words[4]))
    };
    let entries = entries.split_terminator(';').map(entry).collect();
    SdpProgram { costs: numbers(costs), blocks: blocks.to_vec(), entries }
}

fn point(x: &str, slack: Vec<Factored>) -> SdpPoint {
    SdpPoint { x: numbers(x), slack }
}

fn scalars(values: &str) -> Vec<Factored> {
    values.split_whitespace().map(scalar).collect()
}

/// Minimise x1 + x2 with 3 - x2 ≥ 0, x1 - 2 ≥ 0, x1 x2 ≥ 1 and x1 ≥ 0.
fn mixed(x: Option<SdpPoint>, y: Option<Vec<Factored>>) -> SdpClaim {
    let entries = "0 0 0 0 -3; 0 0 1 1 2; 0 1 0 1 -1; \
                   1 0 1 1 1; 1 1 0 0 1; 1 2 0 0 1; 2 0 0 0 -1; 2 1 1 1 1";
    SdpClaim {
        program: program("1 1", &[-2, 2, 1], entries),
        evidence: SdpEvidence::Feasible(x, y),
    }
}

fn best_x() -> SdpPoint {
    point("2 1/2", vec![scalar("5/2"), zero(1), squares(&[("1/2", "2 1")]), scalar("2")])
}

fn best_y() -> Vec<Factored> {
    vec![zero(1), scalar("3/4"), squares(&[("1/4", "1 -2")]), zero(1)]
}

pub fn exact() -> SdpClaim {
    mixed(Some(best_x()), Some(best_y()))
}

pub fn bracket() -> SdpClaim {
    let x = point("2 1", vec![scalar("2"), zero(1), factored("1; 0 1", "2; 1 1"), scalar("2")]);
    mixed(Some(x), Some(best_y()))
}

/// Minimise 2 x1 + x2 with x1 x2 ≥ 1.
pub fn irrational() -> (FieldDescription, SdpClaim) {
    let program = program("2 1", &[2], "0 0 0 1 -1; 1 0 0 0 1; 2 0 1 1 1");
    let x = point("1/2a a", vec![squares(&[("1/2a", "1 a")])]);
    let evidence = SdpEvidence::Feasible(Some(x), Some(vec![squares(&[("1", "a -1")])]));
    (field("-2 0", "1", "2"), SdpClaim { program, evidence })
}

/// x ≥ `least` and x ≤ 0.
pub fn no_x(least: &str, y: &str) -> SdpClaim {
    let program = program("5", &[-2], &format!("0 0 0 0 {least}; 1 0 0 0 1; 1 0 1 1 -1"));
    SdpClaim { program, evidence: SdpEvidence::PrimalInfeasible(scalars(y)) }
}

/// Minimise `cost` x with x ≥ 1.
pub fn no_y(cost: &str, x: &str, slack: &str) -> SdpClaim {
    let program = program(cost, &[1], "0 0 0 0 1; 1 0 0 0 1");
    SdpClaim { program, evidence: SdpEvidence::DualInfeasible(point(x, scalars(slack))) }
}

fn honest(c: &mut Corpus) {
    let says = |m: usize, blocks: usize, conclusion: &str| {
        format!(
            "In this certificate's semidefinite program (m = {m}, blocks: {blocks}), {conclusion}."
        )
    };
    let value = |m, blocks, words: &str| says(m, blocks, &format!("the optimal value is {words}"));
    c.honest("sdp-exact", exact(), &value(2, 3, "exactly 5/2"));
    c.honest("sdp-bracket", bracket(), &value(2, 3, "at least 5/2 and at most 3"));
    c.honest("sdp-only-x", mixed(Some(best_x()), None), &value(2, 3, "at most 5/2"));
    c.honest("sdp-only-y", mixed(None, Some(best_y())), &value(2, 3, "at least 5/2"));
    let irrational_value = "the optimal value, about 2.8284271247, is exactly 2*sqrt(2)";
    c.honest("sdp-irrational", irrational(), &says(2, 1, irrational_value));
    c.honest("sdp-no-x", no_x("1", "2 2"), &says(1, 1, "no x is feasible"));
    c.honest("sdp-no-y", no_y("-1", "3", "3"), &says(1, 1, "no Y is feasible"));
    let evidence = SdpEvidence::Feasible(Some(point("", vec![])), Some(vec![]));
    let empty = SdpClaim { program: program("", &[], ""), evidence };
    c.honest("sdp-empty-program", empty, &value(0, 0, "exactly 0"));
}

fn false_programs(c: &mut Corpus) {
    let changed = |change: &dyn Fn(&mut SdpProgram)| with(exact(), |c| change(&mut c.program));
    c.rejected(
        "sdp-block-of-size-zero",
        changed(&|p| p.blocks.push(0)),
        "program: a block has size 0",
    );
    let order = "program: entries are repeated or out of order";
    c.rejected("sdp-entries-swapped", changed(&|p| p.entries.swap(0, 1)), order);
    c.rejected(
        "sdp-entry-repeated",
        changed(&|p| p.entries.push(([2, 1, 1, 1], number("0")))),
        order,
    );
    // A value of zero leaves everything else true.
    for (lie, position, index) in [
        ("no-such-matrix", [3, 0, 0, 0], 8),
        ("no-such-block", [2, 3, 0, 0], 8),
        ("past-its-block", [2, 2, 0, 1], 8),
        ("past-a-diagonal-block", [2, 0, 2, 2], 7),
        ("below-the-diagonal", [2, 1, 1, 0], 7),
        ("off-a-diagonal-block", [2, 0, 0, 1], 7),
    ] {
        let claim = changed(&|p| p.entries.insert(index, (position, number("0"))));
        let reason = format!("program: entry {index} is out of place");
        c.rejected(&format!("sdp-entry-{lie}"), claim, &reason);
    }
    let claim = changed(&|p| p.blocks.push(i32::MIN));
    c.rejected("sdp-huge-diagonal-block", claim, "x: its cones have not the program's sizes");
}

fn false_evidence(c: &mut Corpus) {
    c.rejected("sdp-no-evidence", mixed(None, None), "there is neither an x nor a Y");
    let x = |change: fn(&mut SdpPoint)| mixed(Some(with(best_x(), change)), Some(best_y()));
    let y = |change: fn(&mut Vec<Factored>)| mixed(Some(best_x()), Some(with(best_y(), change)));
    let wrong = |place| format!("x: the slack is wrong in cone {place}");
    let sizes = |side| format!("{side}: its cones have not the program's sizes");
    for (lie, claim, reason) in [
        ("x-too-short", x(|x| x.x.truncate(1)), "x: it has 1 coordinates"),
        ("x-too-long", x(|x| x.x.push(number("0"))), "x: it has 3 coordinates"),
        ("x-off-by-1e-100", x(|x| x.x[0] = nudged("2", -1)), &wrong("1 at (0, 0)")),
        ("slack-zero", x(|x| x.slack[3] = zero(1)), &wrong("3 at (0, 0)")),
        (
            "slack-off-diagonal",
            x(|x| x.slack[2] = squares(&[("1/2", "2 -1")])),
            &wrong("2 at (0, 1)"),
        ),
        ("slack-cone-left-out", x(|x| x.slack.truncate(3)), &sizes("x")),
        ("y-with-no-cones", y(Vec::clear), &sizes("Y")),
        ("y-cone-added", y(|y| y.push(zero(1))), &sizes("Y")),
        ("y-cone-too-large", y(|y| y[0] = zero(2)), &sizes("Y")),
        ("y-off-by-1e-100", y(|y| y[1].x[0][0] = nudged("3/4", 1)), "Y: constraint 1 fails"),
        ("y-fails-the-last-constraint", y(|y| y[0] = scalar("1")), "Y: constraint 2 fails"),
        (
            "y-negative",
            y(|y| (y[1], y[3]) = (scalar("7/4"), scalar("-1"))),
            "Y: cone 3: X is not positive definite at pivot 0",
        ),
        ("feasible-x-denied", no_x("-1", "1 1"), "<F_0, Y> is not positive"),
        ("single-x-denied", no_x("0", "1 1"), "<F_0, Y> is not positive"),
        ("x-denied-by-zero", no_x("1", "0 0"), "<F_0, Y> is not positive"),
        ("x-denied-by-a-feasible-y", no_x("1", "6 1"), "Y: constraint 1 fails"),
        ("feasible-y-denied", no_y("1", "3", "3"), "c.x is not negative"),
        ("y-denied-by-zero", no_y("1", "0", "0"), "c.x is not negative"),
        ("y-denied-by-a-feasible-x", no_y("-1", "3", "2"), &wrong("0 at (0, 0)")),
        (
            "y-denied-by-a-negative-ray",
            no_y("1", "-1", "-1"),
            "x: cone 0: X is not positive definite at pivot 0",
        ),
    ] {
        c.rejected(&format!("sdp-{lie}"), claim, reason);
    }
    let conjugate = with(irrational(), |c| c.0 = field("-2 0", "-2", "-1"));
    let reason = "x: cone 0: X is not positive definite at pivot 0";
    c.rejected("sdp-other-embedding", conjugate, reason);
}

pub fn cases(c: &mut Corpus) {
    honest(c);
    false_programs(c);
    false_evidence(c);
}
