//! Files that were written in format version 1, which every release must open. Never rewrite them.

use std::fs;
use std::process::Command;

use serde_json::Value;
use sharpbound_tests::{Folder, Outcome, binary, root};

fn frozen(name: &str) -> Vec<u8> {
    fs::read(root().join("tests/format-1").join(name)).unwrap()
}

/// Runs both checkers on a folder of `tests/`, and returns the verdicts that it lists.
pub fn verdicts_kept(folder: &str) -> Vec<Value> {
    let objects =
        |text: &str| text.lines().map(|line| line.parse().unwrap()).collect::<Vec<Value>>();
    let listed = root().join("tests").join(folder).join("verdicts.jsonl");
    let expected = objects(&fs::read_to_string(listed).unwrap());
    for checker in [binary("sharpbound-check"), root().join("spec/reference_check.py")] {
        let outcome = Outcome::of(
            Command::new(checker).args(["--json", folder]).current_dir(root().join("tests")),
        );
        let found = objects(&outcome.expect(0, "verified").stdout);
        assert_eq!(found.len(), expected.len());
        for (found, expected) in found.iter().zip(&expected) {
            // Keys may be added and sentences reworded, but no fact may change.
            let facts = expected.as_object().unwrap().iter().filter(|(key, _)| *key != "statement");
            facts.for_each(|(key, value)| {
                assert_eq!(&found[key], value, "{key} of {}", found["file"])
            });
        }
    }
    expected
}

#[test]
fn a_certificate_of_every_claim_keeps_its_verdict_in_both_checkers() {
    let verdicts = verdicts_kept("format-1");
    let claims: std::collections::BTreeSet<_> =
        verdicts.iter().map(|verdict| verdict["claim"].as_str()).collect();
    assert_eq!(claims.len(), 7);
}

#[test]
fn every_checkpoint_resumes() {
    // The file, its command, the theorem, and a program that the checkpoint has finished with.
    let cases = [
        ("petersen", "code --dim 4 --cos 1/6 --degree 4 --digits 200", "at most 10 points", None),
        (
            "code-search",
            "code --dim 21 --cos 1/21",
            "at most 50 points",
            Some("degree 4 with two-point degree 8"),
        ),
        (
            "minimum-search",
            "minimize -x*y*z --where x^2+2y^2+3z^2<=1 --where x>=1/3",
            "the exact minimum",
            None,
        ),
        (
            "two-point-limit",
            "two-point-limit --dim 20 --cos 1/15 --digits 250",
            "2856/41",
            Some("two-point degree 40"),
        ),
        (
            "universal-survey",
            "universal --code icosahedron --multiplicity 4",
            "universally optimal",
            None,
        ),
        (
            "universal-proof",
            "universal --code icosahedron --multiplicity 4",
            "universally optimal",
            Some("product 6 lowered by 1/10000 at degree 4"),
        ),
    ];
    for (name, command, theorem, finished) in cases {
        let folder = Folder::default();
        folder.write("saved", frozen(&format!("{name}.checkpoint")));
        let outcome =
            folder.produce(command.split(' ').chain(["--checkpoint", "saved", "-o", "a"]));
        outcome.expect(0, "resuming from the checkpoint").expect(0, theorem);
        let built = outcome.stderr.lines().filter(|line| line.contains("constraints"));
        for line in built {
            assert!(line.split(':').next() != finished, "{name} solved again: {line}");
        }
    }
}

#[test]
fn the_catalogue_is_read() {
    let folder = Folder::default();
    folder.write("old.toml", frozen("catalogue.toml"));
    folder.produce(["reproduce", "--catalogue", "old.toml"]).expect(0, "petersen: rebuilt");
}
