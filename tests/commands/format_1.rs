//! Files that were written in format version 1, which every release must open. Never rewrite them.

use std::fs;
use std::process::Command;

use serde_json::Value;
use sharpbound_tests::{Folder, Outcome, binary, root};

fn frozen(name: &str) -> Vec<u8> {
    fs::read(root().join("tests/format-1").join(name)).unwrap()
}

#[test]
fn a_certificate_of_every_claim_keeps_its_verdict_in_both_checkers() {
    let objects =
        |text: &str| text.lines().map(|line| line.parse().unwrap()).collect::<Vec<Value>>();
    let expected = objects(&String::from_utf8(frozen("verdicts.jsonl")).unwrap());
    let claims: std::collections::BTreeSet<_> =
        expected.iter().map(|verdict| verdict["claim"].as_str()).collect();
    assert_eq!(claims.len(), 7);
    for checker in [binary("sharpbound-check"), root().join("spec/reference_check.py")] {
        let outcome = Outcome::of(
            Command::new(checker).args(["--json", "format-1"]).current_dir(root().join("tests")),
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
}

#[test]
fn the_checkpoint_resumes() {
    let folder = Folder::default();
    folder.write("saved", frozen("petersen.checkpoint"));
    let outcome = folder.produce(
        "code --dim 4 --cos 1/6 --degree 4 --digits 200 --checkpoint saved -o a".split(' '),
    );
    outcome.expect(0, "resuming from the checkpoint").expect(0, "at most 10 points");
}

#[test]
fn the_catalogue_is_read() {
    let folder = Folder::default();
    folder.write("old.toml", frozen("catalogue.toml"));
    folder.produce(["reproduce", "--catalogue", "old.toml"]).expect(0, "petersen: rebuilt");
}
