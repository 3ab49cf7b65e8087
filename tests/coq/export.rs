//! `sharpbound show --coq`, which needs no Coq.

use sharpbound_check::claims::CodeClaim;
use sharpbound_check::format::Witness;
use sharpbound_tests::Folder;

use crate::{changed, exported, number, shipped};

#[test]
fn the_export_is_integers_and_starts_with_the_claim() {
    let lines = exported("gewirtz");
    assert_eq!(lines[..9], ["20", "1 15", "56", "1", "2", "-2 5", "1 15", "1", "1"]);
    for word in lines.iter().flat_map(|line| line.split(' ')) {
        assert!(word.parse::<rug::Integer>().is_ok(), "{word}");
    }
}

#[test]
fn other_claims_and_fields_are_outside_the_scope() {
    let cases = [("octahedron-energy", "another claim"), ("icosahedron", "over a number field")];
    for (name, cause) in cases {
        let outcome = Folder::default().produce(["show".into(), "--coq".into(), shipped(name)]);
        outcome.expect(2, &format!("Coq checks only code bounds over Q, and this is {cause}"));
    }
}

#[test]
fn a_part_with_no_meaning_is_named() {
    let refused = |change: fn(&mut CodeClaim), cause: &str| {
        let folder = Folder::default();
        folder.write("bad.sbc", changed("gewirtz", change));
        folder.produce(["show", "--coq", "bad.sbc"]).expect(1, cause);
    };
    refused(|claim| claim.bound.pair_squares[0].x[1].clear(), "h_0: row 1 of X has 0 entries");
    refused(
        |claim| claim.bound.pair_squares[1].b[0].push((99, number("1"))),
        "h_1: row 0 of B has a column out of range",
    );
    refused(|claim| claim.bound.cos.0.extend(number("1").0), "several coefficients");
    refused(|claim| claim.witness = Some(Witness::Kerdock(vec![vec![0]])), "has not 20 signs");
}
