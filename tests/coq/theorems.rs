//! Coq proves what the checker says, for shipped certificates and for new ones.

use std::fs;

use serde_json::Value;
use sharpbound_check::claims::Claim;
use sharpbound_check::format::{Certificate, Element, Factored, Fraction, Witness};
use sharpbound_tests::{Folder, Outcome, root};

use crate::{changed, coq, number, rewritten, shipped};

/// Larger certificates are left to `make verify-coq`.
const SMALL_BYTES: u64 = 5_000;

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
    assert!(cases.len() >= 10);
    let outcome = coq(&Folder::default(), cases.iter().map(|(file, _)| file));
    for (file, statement) in &cases {
        assert_proves(&outcome, file, statement);
    }
    outcome.expect(0, "sig_forall_dec");
}

#[test]
#[ignore = "needs Coq"]
fn each_kind_of_theorem_has_its_exact_words() {
    let cases = [
        (
            "gewirtz",
            "at_most_points 20 (1 / 15) 56
            /\\ only_inner_products 20 (1 / 15) 56 [-2 / 5; 1 / 15] /\\ optimal 20 (1 / 15) 56
            /\\ code_exists 20 (1 / 15) 56 /\\ ~ at_most_points 20 (1 / 15) 55",
        ),
        (
            "nordstrom-robinson",
            "at_most_points 16 (1 / 4) 288
            /\\ only_inner_products 16 (1 / 4) 288 [-1; -1 / 4; 0; 1 / 4] /\\ optimal 16 (1 / 4) 288
            /\\ code_exists 16 (1 / 4) 288 /\\ ~ at_most_points 16 (1 / 4) 287
            /\\ largest_binary_code 16 6 256",
        ),
        (
            "tammes-8",
            "exists alpha : R, is_the_root alpha (fun x : R => x ^ 2 - 2) 1 2
            /\\ at_most_points 3 ((2 * alpha - 1) / 7) 8
            /\\ only_inner_products 3 ((2 * alpha - 1) / 7) 8
                [(-6 * alpha + 3) / 7; (4 * alpha - 9) / 7; (2 * alpha - 1) / 7]
            /\\ optimal 3 ((2 * alpha - 1) / 7) 8 /\\ code_exists 3 ((2 * alpha - 1) / 7) 8
            /\\ ~ at_most_points 3 ((2 * alpha - 1) / 7) 7",
        ),
        (
            "octahedron-energy",
            "energy_at_least 3 6 (fun t : R => t ^ 4 + 4 * t ^ 3 + 6 * t ^ 2 + 4 * t + 1) 24",
        ),
        (
            "riesz-2-5",
            "distinct_energy_at_least 3 5 (riesz 2) (17 / 2)
            /\\ energy_attained 3 5 (riesz 2) (17 / 2) [-1; -1 / 2; 0]",
        ),
        (
            "thomson-5",
            "exists alpha : R, is_the_root alpha (fun x : R => x ^ 4 - 4 * x ^ 2 + 1) 0 1
            /\\ distinct_energy_at_least 3 5 (riesz 1)
                (-6 * alpha ^ 3 - 2 * alpha ^ 2 + 18 * alpha + 5)
            /\\ energy_attained 3 5 (riesz 1)
                (-6 * alpha ^ 3 - 2 * alpha ^ 2 + 18 * alpha + 5) [-1; -1 / 2; 0]",
        ),
        (
            "600-cell-universal",
            "exists alpha : R, is_the_root alpha (fun x : R => x ^ 2 - 5) 2 3
            /\\ universally_optimal 4 120 [-1; (- alpha - 1) / 4; -1 / 2; (- alpha + 1) / 4; 0;
                (alpha - 1) / 4; 1 / 2; (alpha + 1) / 4]
            /\\ minimisers_have_only 4 120 11 [-1; (- alpha - 1) / 4; -1 / 2; (- alpha + 1) / 4; 0;
                (alpha - 1) / 4; 1 / 2; (alpha + 1) / 4]
            /\\ absolutely_monotonic (riesz 2)",
        ),
    ];
    let outcome = coq(&Folder::default(), cases.map(|(name, _)| shipped(name)));
    for (name, statement) in cases {
        assert_proves(&outcome, &format!("{name}.sbc"), statement);
    }
}

/// Makes a certificate, and asserts that Coq's theorem has these words.
#[track_caller]
fn assert_new_theorem(command: &str, words: &str) {
    let folder = Folder::default();
    folder.prove(command.split(' '));
    let printed = without_spaces(&coq(&folder, ["proof.sbc"]).expect(0, "proved by Coq").stdout);
    assert!(printed.contains(&without_spaces(words)), "{printed}");
}

#[test]
#[ignore = "needs Coq"]
fn new_certificates_of_each_kind() {
    assert_new_theorem(
        "code --dim 3 --cos 1/sqrt(7) --degree 3",
        "at_most_points 3 (alpha / 7) 24",
    );
    assert_new_theorem(
        "energy --dim 3 --points 4 --riesz 3",
        "energy_attained 3 4 (riesz 3) (9 * alpha / 8) [-1 / 3]",
    );
    assert_new_theorem(
        "energy --dim 4 --points 7 --potential x^3+sqrt(2)*x^2-x/3 --degree 3",
        "energy_at_least 4 7 (fun t : R => t ^ 3 + alpha * t ^ 2 + -1 / 3 * t)",
    );
    assert_new_theorem("universal --code 27-in-6", "universally_optimal 6 27 [-1 / 2; 1 / 4]");
}

#[test]
#[ignore = "needs Coq"]
fn a_product_with_a_three_point_bound() {
    let lowered = root().join("tests/format-1/universal.sbc");
    coq(&Folder::default(), [lowered]).expect(0, "minimisers_have_only 3 6 3 [-1; 0]");
}

#[test]
#[ignore = "needs Coq"]
fn the_energy_of_a_witness_of_signs() {
    let folder = Folder::default();
    folder.prove("energy --code nordstrom-robinson --potential x^2 --degree none".split(' '));
    let certificate = Certificate::decode(&folder.read("proof.sbc")).unwrap();
    let Claim::LeastEnergy(claim) = &certificate.claim else { panic!("another claim") };
    assert!(matches!(claim.witness, Some(Witness::Kerdock(_))));
    let statement = "energy_at_least 16 288 (fun t : R => t ^ 2) 4896
        /\\ energy_attained 16 288 (fun t : R => t ^ 2) 4896 [-1; -1 / 4; 0; 1 / 4]";
    assert_proves(&coq(&folder, ["proof.sbc"]), "proof.sbc", statement);
}

#[test]
#[ignore = "needs Coq"]
fn a_generator_that_is_no_algebraic_integer() {
    // Delsarte's bound 1 + 1/a for the cosine -a, where a² = 1/7, with g = 1 + u/a.
    let bytes = rewritten(&shipped("petersen"), |certificate| {
        let fraction = |text: &str| Fraction(text.parse().unwrap());
        let element = |texts: [&str; 2]| Element(texts.map(fraction).to_vec());
        certificate.field.polynomial = ["-1/7", "0"].map(fraction).to_vec();
        certificate.field.interval = ["0", "1/2"].map(fraction);
        let Claim::Code(claim) = &mut certificate.claim else { panic!("another claim") };
        (claim.inner_products, claim.witness, claim.bound.three_point) = (None, None, None);
        claim.bound.cos = element(["0", "-1"]);
        claim.bound.two_point = vec![element(["0", "7"])];
        // -g = ((u + a)² + (1 + u)(-a - u)) / (a (1 - a)), and 1 / (a (1 - a)) = (7 + 49a)/6.
        let x = vec![vec![element(["7/6", "49/6"])]];
        let u_plus_a = vec![vec![(0, element(["0", "1"]))], vec![(0, number("1"))]];
        claim.bound.pair_squares = [
            Factored { b: u_plus_a, x: x.clone() },
            Factored { b: vec![vec![(0, number("1"))]], x },
        ];
    });
    let folder = Folder::default();
    folder.write("scaled.sbc", bytes);
    folder.check(["scaled.sbc"]).expect(0, "at most 3 points");
    let statement = "exists alpha : R, is_the_root alpha (fun x : R => x ^ 2 - 7) 0 (7 / 2)
        /\\ at_most_points 4 (- alpha / 7) 3";
    assert_proves(&coq(&folder, ["scaled.sbc"]), "scaled.sbc", statement);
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
fn a_new_light_bound() {
    let folder = Folder::default();
    folder.prove("code --dim 7 --cos 0.3 --degree 6 --costs costs.json".split(' '));
    assert!(String::from_utf8_lossy(&folder.read("costs.json")).contains("light_points"));
    assert_eq!(assert_agreement(&folder, "proof.sbc")["max_points"], 43);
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
