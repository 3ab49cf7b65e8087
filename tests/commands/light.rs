//! The model's start and the light form: which route a proof takes, and what it costs.

use std::process::Command;

use serde_json::Value;
use sharpbound_tests::{Folder, Outcome, root};

struct Proof {
    folder: Folder,
    verdict: Value,
    costs: Value,
}

impl Proof {
    #[track_caller]
    fn of(command: &str) -> Self {
        let folder = Folder::default();
        let verdict = folder.prove(command.split(' ').chain(["--costs", "costs.json"]));
        let costs = serde_json::from_slice(&folder.read("costs.json")).unwrap();
        Self { folder, verdict, costs }
    }

    /// An event that never happened is not listed.
    fn count(&self, stage: &str, event: &str) -> u64 {
        self.costs[stage].get(event).map_or(0, |count| count.as_u64().unwrap())
    }

    /// The points that are light, and the tries that failed.
    fn light_route(&self) -> [u64; 2] {
        ["light_points", "light_failures"].map(|event| self.count("round", event))
    }

    fn bytes(&self) -> usize {
        self.folder.read("proof.sbc").len()
    }

    fn bound(&self) -> f64 {
        self.verdict["bound_decimal"].as_str().unwrap().parse().unwrap()
    }

    #[track_caller]
    fn assert_second_checker_agrees(&self) {
        let mut python = Command::new("python3");
        python.arg(root().join("spec/reference_check.py")).args(["--json", "proof.sbc"]);
        let outcome = Outcome::of(python.current_dir(self.folder.path("")));
        let verdict: Value = serde_json::from_str(&outcome.expect(0, "verified").stdout).unwrap();
        assert_eq!(verdict, self.verdict);
    }
}

/// From multiples of the identity this takes 39 iterations, and its dense form has 195 kB.
#[test]
fn a_kissing_bound_starts_from_the_models_guess_and_is_light() {
    let proof = Proof::of("code --dim 11 --cos 1/2 --degree 10 --two-point-degree 20");
    assert!((proof.bound() - 891.467_800_9).abs() < 1e-6, "{}", proof.verdict);
    assert_eq!(["guessed_starts", "restarts"].map(|event| proof.count("solve", event)), [1, 0]);
    assert!(proof.count("solve", "iterations") <= 24, "{}", proof.costs);
    assert_eq!(proof.light_route(), [1, 0]);
    assert!(proof.bytes() < 45_000, "{}", proof.bytes());
    proof.assert_second_checker_agrees();
}

#[test]
fn every_kind_of_bound_that_is_not_sharp_has_a_light_form() {
    for command in [
        // The dual optimum is not unique in these three.
        "code --dim 4 --cos 0.378 --degree 7",
        "code --dim 4096 --cos 1/64 --degree 7",
        "energy --dim 16 --points 288 --potential (1+x)^9 --degree 7",
        "code --dim 4 --cos 1/sqrt(7) --degree 7",
        "energy --dim 3 --points 7 --riesz 2 --degree 6",
        "energy --dim 3 --points 10 --riesz 1 --degree 6",
        "angle --dim 3 --points 13 --degree 7",
    ] {
        let proof = Proof::of(command);
        assert_eq!(proof.light_route(), [1, 0], "{command}");
        proof.assert_second_checker_agrees();
    }
}

#[test]
fn the_dense_form_is_taken_at_once_where_no_light_one_would_be_smaller() {
    for command in [
        // No block is large.
        "code --dim 3 --cos 1/2 --degree 4",
        // The two-point terms alone are optimal, so the large blocks have rank 0.
        "code --dim 11 --cos 1/2 --degree 6 --two-point-degree 12",
        // A sharp bound is rounded on its face.
        "code --dim 20 --cos 1/15 --degree 5",
    ] {
        assert_eq!(Proof::of(command).light_route(), [0, 0], "{command}");
    }
}

#[test]
fn a_coarse_tolerance_still_gives_a_bound_within_it() {
    let fine = Proof::of("code --dim 5 --cos 1/2 --degree 8");
    for tolerance in [1e-1, 1e-3] {
        let coarse =
            Proof::of(&format!("code --dim 5 --cos 1/2 --degree 8 --tolerance {tolerance}"));
        assert!(coarse.bound() <= fine.bound() * (1.0 + tolerance), "{}", coarse.verdict);
        assert_eq!(coarse.count("round", "light_points"), 1, "{tolerance}");
    }
}

#[test]
fn a_light_certificate_has_the_same_bytes_on_any_number_of_threads() {
    let [one, three] = [1, 3].map(|threads| {
        let proof = Proof::of(&format!("code --dim 5 --cos 1/2 --degree 8 --threads {threads}"));
        assert_eq!(proof.light_route(), [1, 0]);
        proof.folder.read("proof.sbc")
    });
    assert!(one == three);
}
