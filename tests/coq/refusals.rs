//! Coq itself refuses false proofs: neither the script nor the export runs the checker.

use sharpbound_check::claims::{Claim, CodeClaim, ProductProof, UniversalClaim};
use sharpbound_check::format::{Element, Factored, Fraction, ThreePoint, Witness};
use sharpbound_tests::Folder;

use crate::{
    DIMENSION_LINE, POINTS_LINE, changed, coq, export_replacing, export_with, number, rewritten,
    shipped,
};

/// Asserts that these checks fail in Coq, and no other.
#[track_caller]
fn assert_refused(file: &str, contents: impl AsRef<[u8]>, failures: &[&str]) {
    let folder = Folder::default();
    folder.write(file, contents);
    let outcome = coq(&folder, [file]);
    let found: Vec<_> = outcome.expect(1, "rejected by Coq:").stdout.lines().skip(1).collect();
    assert_eq!(found.len(), failures.len(), "{found:?}");
    for (line, failure) in found.iter().zip(failures) {
        assert!(line.contains(failure), "{found:?}");
    }
}

#[track_caller]
fn assert_forgery_refused(name: &str, change: impl FnOnce(&mut CodeClaim), failures: &[&str]) {
    assert_refused("forged.sbc", changed(name, change), failures);
}

fn three_point(claim: &mut CodeClaim) -> &mut ThreePoint {
    claim.bound.three_point.as_mut().unwrap()
}

fn nudge(entry: &mut Element) {
    entry.0[0].0 += rug::Rational::from((1, 1u128 << 100));
}

/// Adds the form y² - z² to X, where y and z stand for the same polynomial. Every identity holds.
fn make_indefinite(matrix: &mut Factored) {
    for sign in ["1", "-1"] {
        let column = matrix.x.len();
        matrix.x.push([vec![Element::default(); column], vec![number(sign)]].concat());
        matrix.b[0].push((column as u32, number("1")));
    }
}

#[test]
#[ignore = "needs Coq"]
fn a_changed_entry() {
    let in_q = |claim: &mut CodeClaim| nudge(&mut three_point(claim).squares[1][2].x[0][0]);
    assert_forgery_refused("gewirtz", in_q, &["the identity on triples fails"]);
    let in_h = |claim: &mut CodeClaim| nudge(&mut claim.bound.pair_squares[1].x[0][0]);
    assert_forgery_refused("gewirtz", in_h, &["the identity on pairs fails"]);
}

#[test]
#[ignore = "needs Coq"]
fn a_wrong_bound() {
    let failures = ["not the floor of the bound", "inner products", "optimality", "the witness"];
    for points in ["55", "57"] {
        assert_refused("forged.txt", export_with("gewirtz", POINTS_LINE, points), &failures);
    }
}

#[test]
#[ignore = "needs Coq"]
fn a_wrong_dimension() {
    let forged = export_with("gewirtz", DIMENSION_LINE, "21");
    assert_refused("forged.txt", forged, &["the identity on triples fails"]);
}

#[test]
#[ignore = "needs Coq"]
fn a_dropped_root() {
    // The first is a double root inside the interval, and the second a simple one at its end.
    for index in [0, 1] {
        let drop = |claim: &mut CodeClaim| _ = claim.inner_products.as_mut().unwrap().remove(index);
        assert_forgery_refused("gewirtz", drop, &["not shown to be all the roots"]);
    }
}

#[test]
#[ignore = "needs Coq"]
fn an_indefinite_block() {
    let everywhere = |claim: &mut CodeClaim| {
        make_indefinite(&mut three_point(claim).matrices[1]);
        make_indefinite(&mut three_point(claim).squares[4][2]);
        make_indefinite(&mut claim.bound.pair_squares[1]);
    };
    assert_forgery_refused("gewirtz", everywhere, &["F_k is not", "q_i is not", "h_1 is not"]);
}

#[test]
#[ignore = "needs Coq"]
fn a_false_bound_whose_identity_holds() {
    // g = 1 + 3u and h_0 = -g would give at most 4 points.
    let lie = |claim: &mut CodeClaim| {
        let b = vec![vec![(0, number("1"))], vec![(1, number("1"))]];
        let x = vec![vec![number("-1")], vec![number("-3/2"), Element::default()]];
        claim.bound.two_point = vec![number("3")];
        claim.bound.three_point = None;
        claim.bound.pair_squares = [Factored { b, x }, Factored::default()];
        (claim.inner_products, claim.witness) = (None, None);
    };
    assert_forgery_refused("gewirtz", lie, &["h_0 or h_1 is not shown to be semidefinite"]);
}

#[test]
#[ignore = "needs Coq"]
fn a_false_witness() {
    let spoil = |claim: &mut CodeClaim| match claim.witness.as_mut().unwrap() {
        Witness::Gram(matrix) => matrix.b[1] = matrix.b[0].clone(),
        Witness::Kerdock(vectors) => vectors[3][0] ^= 1,
        other => panic!("{other:?}"),
    };
    assert_forgery_refused("gewirtz", spoil, &["the witness is no code"]);
    assert_forgery_refused("nordstrom-robinson", spoil, &["is no code", "no binary code"]);
}

#[test]
#[ignore = "needs Coq"]
fn a_greater_binary_distance() {
    let forged = export_replacing("nordstrom-robinson", "1 6", "1 7");
    assert_refused("forged.txt", forged, &["no binary code of that distance"]);
}

#[test]
#[ignore = "needs Coq"]
fn the_other_root_of_the_field() {
    // Every identity holds for -√5 too, so only signs can tell.
    let conjugate = rewritten(&shipped("icosahedron"), |certificate| {
        certificate.field.interval = [-3, -2].map(|end| Fraction(end.into()));
    });
    let folder = Folder::default();
    folder.write("forged.sbc", conjugate);
    coq(&folder, ["forged.sbc"]).expect(1, "rejected by Coq:").expect(1, "the witness is no code");
}

#[test]
#[ignore = "needs Coq"]
fn an_interval_with_two_roots_or_none() {
    // The interval of √5 is [2, 3].
    for (old, new) in [("1 2 1", "1 -3 1"), ("1 3 1", "1 11 5")] {
        let forged = export_replacing("pentagon", old, new);
        assert_refused("forged.txt", forged, &["not shown to be the one root"]);
    }
}

#[test]
#[ignore = "needs Coq"]
fn a_greater_energy() {
    let forged = export_replacing("octahedron-energy", "1 24 1", "1 24001 1000");
    assert_refused("forged.txt", forged, &["the claimed energy is above the bound"]);
}

#[test]
#[ignore = "needs Coq"]
fn another_riesz_exponent() {
    let forged = rewritten(&shipped("thomson-5"), |certificate| {
        let Claim::LeastEnergy(claim) = &mut certificate.claim else { panic!("another claim") };
        claim.riesz = 3;
    });
    assert_refused("forged.sbc", forged, &["the identity on pairs", "does not meet the bound"]);
}

fn forged_universal(name: &str, change: impl FnOnce(&mut UniversalClaim)) -> Vec<u8> {
    rewritten(&shipped(name), |certificate| match &mut certificate.claim {
        Claim::Universal(claim) => change(claim),
        _ => panic!("{name} has another claim"),
    })
}

#[test]
#[ignore = "needs Coq"]
fn a_design_of_too_low_a_strength() {
    let forged =
        forged_universal("600-cell-universal", |claim| claim.proofs[12] = ProductProof::Design);
    assert_refused("forged.sbc", forged, &["does not meet the bound for a product"]);
}

#[test]
#[ignore = "needs Coq"]
fn too_few_nodes() {
    let without = |count: usize| {
        forged_universal("icosahedron-universal", |claim| {
            claim.nodes.truncate(claim.nodes.len() - count);
            claim.proofs.truncate(claim.nodes.len());
        })
    };
    assert_refused("forged.sbc", without(1), &["not in pairs"]);
    assert_refused("forged.sbc", without(2), &["is no node", "not listed"]);
}

#[test]
#[ignore = "needs Coq"]
fn too_few_exceptional_potentials() {
    // Every 11-design minimises the energy for a polynomial of degree 11.
    let forged = export_replacing("600-cell-universal", "11", "10");
    assert_refused("forged.txt", forged, &["above the claimed degree is not lowered"]);
}

#[test]
#[ignore = "needs Coq"]
fn only_integers_reach_coq() {
    let folder = Folder::default();
    let command = "0 | 0 |]. Axiom lie : False. Definition more := [| 0";
    folder.write("command.txt", export_with("petersen", POINTS_LINE, command));
    folder.write("empty.txt", "");
    for file in ["command.txt", "empty.txt"] {
        coq(&folder, [file]).expect(2, "declined: the export is not a list of integers");
    }
}

#[test]
#[ignore = "needs Coq"]
fn the_worst_verdict_gives_the_exit_code() {
    let folder = Folder::default();
    folder.write("damaged.sbc", "no certificate");
    let outside = shipped("24-cell-not-universal");
    coq(&folder, [&outside, &shipped("clebsch")])
        .expect(2, "this is another claim")
        .expect(2, "clebsch.sbc: proved");
    coq(&folder, [&folder.path("damaged.sbc"), &outside]).expect(1, "no sharpbound header");
    coq(&folder, ["missing.sbc", "missing.txt"]).expect(2, "missing.txt: declined");
    coq(&folder, [""; 0]).expect(2, "usage");
}
