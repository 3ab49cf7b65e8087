//! Coq proves what the checker says, for shipped certificates and for new ones.

use std::fs;

use serde_json::Value;
use sharpbound_tests::{Folder, Outcome, root};

use crate::{changed, coq, number};

/// Larger certificates are left to `make verify-coq`.
const SMALL_BYTES: u64 = 50_000;

fn without_spaces(text: &str) -> String {
    text.split_whitespace().collect()
}

/// The theorem in the words of `Statement.v`, from the checker's JSON.
fn statement(verdict: &Value) -> String {
    let cos = verdict["cos"].as_str().unwrap();
    let cos = if cos.contains(['/', '-']) { format!("({cos})") } else { cos.into() };
    let code = format!("{} {cos}", verdict["dim"]);
    let points = verdict["max_points"].as_u64().unwrap();

    let mut parts = vec![format!("at_most_points {code} {points}")];
    if let Some(roots) = verdict["inner_products"].as_array() {
        let roots: Vec<_> = roots.iter().map(|root| root.as_str().unwrap()).collect();
        parts.push(format!("only_inner_products {code} {points} [{}]", roots.join("; ")));
    }
    if verdict["statement"].as_str().unwrap().contains("is optimal") {
        parts.push(format!("optimal {code} {points}"));
    }
    if verdict["optimal"] == true {
        parts.push(format!("code_exists {code} {points}"));
        parts.push(format!("~ at_most_points {code} {}", points - 1));
    }
    parts.join(" /\\ ")
}

#[track_caller]
fn assert_proves(outcome: &Outcome, file: &str, statement: &str) {
    let expected = format!("{file}: proved by Coq: certificate : {statement} with");
    let printed = without_spaces(&outcome.expect(0, "").stdout);
    assert!(printed.contains(&without_spaces(&expected)), "no {expected}: {}", outcome.stdout);
}

/// Returns the checker's verdict on the same file.
#[track_caller]
fn assert_agreement(folder: &Folder, file: &str) -> Value {
    let outcome = folder.check(["--json", file]);
    let verdict = serde_json::from_str(&outcome.expect(0, "verified").stdout).unwrap();
    assert_proves(&coq(folder, [file]), file, &statement(&verdict));
    verdict
}

#[test]
#[ignore = "needs Coq"]
fn the_small_certificates_have_the_checkers_theorems() {
    let mut cases = Vec::new();
    for line in fs::read_to_string(root().join("certificates/expected.jsonl")).unwrap().lines() {
        let verdict: Value = serde_json::from_str(line).unwrap();
        let path = root().join(verdict["file"].as_str().unwrap());
        let in_scope = verdict["claim"] == "code" && verdict["field_degree"] == 1;
        if in_scope && fs::metadata(&path).unwrap().len() <= SMALL_BYTES {
            cases.push((path.display().to_string(), statement(&verdict)));
        }
    }
    assert!(cases.len() >= 20);
    let outcome = coq(&Folder::default(), cases.iter().map(|(file, _)| file));
    for (file, statement) in &cases {
        assert_proves(&outcome, file, statement);
    }

    let gewirtz = "at_most_points 20 (1 / 15) 56
        /\\ only_inner_products 20 (1 / 15) 56 [-2 / 5; 1 / 15] /\\ optimal 20 (1 / 15) 56
        /\\ code_exists 20 (1 / 15) 56 /\\ ~ at_most_points 20 (1 / 15) 55";
    assert_proves(&outcome, "gewirtz.sbc", gewirtz);
    outcome.expect(0, "sig_forall_dec");
}

#[test]
#[ignore = "needs Coq"]
fn a_new_bound_that_is_not_sharp() {
    let folder = Folder::default();
    folder.prove("code --dim 4 --cos 3/7 --degree 4".split(' '));
    let verdict = assert_agreement(&folder, "proof.sbc");
    assert!(verdict["bound"].as_str().unwrap().contains('/'), "{verdict}");
}

#[test]
#[ignore = "needs Coq"]
fn a_new_sharp_bound_with_a_negative_cosine() {
    let folder = Folder::default();
    folder.prove("code --dim 7 --cos=-1/7".split(' '));
    assert_eq!(assert_agreement(&folder, "proof.sbc")["bound"], "8");
}

#[test]
#[ignore = "needs Coq"]
fn optimality_needs_no_list_of_inner_products() {
    let folder = Folder::default();
    folder.write("bare.sbc", changed("petersen", |claim| claim.inner_products = None));
    assert_eq!(assert_agreement(&folder, "bare.sbc")["optimal"], true);
}

#[test]
#[ignore = "needs Coq"]
fn a_nearly_singular_matrix_gets_a_longer_hint() {
    let barely_above_1 = format!("1{0}1/1{0}0", "0".repeat(200));
    let bytes = changed("petersen", |claim| {
        // Two more columns of X, which B does not use.
        let x = &mut claim.bound.pair_squares[0].x;
        let zeros = vec![Default::default(); x.len()];
        x.push([zeros.clone(), vec![number("1")]].concat());
        x.push([zeros, vec![number("1"), number(&barely_above_1)]].concat());
    });
    let folder = Folder::default();
    folder.write("thin.sbc", bytes);
    assert_agreement(&folder, "thin.sbc");
}
