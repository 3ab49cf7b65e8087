//! Files that release 1.1 wrote, which every later release must open. Never rewrite them.

use std::fs;
use std::ops::RangeInclusive;

use serde_json::Value;
use sharpbound_tests::{Folder, Outcome, root};

use crate::format_1::verdicts_kept;

#[test]
fn a_certificate_of_every_addition_keeps_its_verdict_in_both_checkers() {
    let verdicts = verdicts_kept("format-2");
    assert_eq!(verdicts.len(), 6);
    for verdict in verdicts {
        let file = root().join("tests").join(verdict["file"].as_str().unwrap());
        assert_eq!(fs::read(file).unwrap()[8], 2);
    }
}

/// Runs a command from its frozen checkpoint, and returns what it printed and what it proved.
fn resume(name: &str, command: &str) -> (Outcome, Value) {
    let (folder, frozen) = (Folder::default(), root().join("tests/format-2"));
    fs::copy(frozen.join(format!("{name}.checkpoint")), folder.path("saved")).unwrap();
    fs::copy(frozen.join("sdp.dat-s"), folder.path("sdp.dat-s")).unwrap();
    let outcome = folder.produce(command.split(' ').chain(["--checkpoint", "saved", "-o", "a"]));
    outcome.expect(0, "resuming from the checkpoint");
    (outcome, folder.check(["--json", "a"]).expect(0, "verified").stdout.parse().unwrap())
}

#[track_caller]
fn assert_within(verdict: &Value, key: &str, range: RangeInclusive<f64>) {
    let value: f64 = verdict[key].as_str().unwrap().parse().unwrap();
    assert!(range.contains(&value), "{verdict}");
}

/// With no time at all, a run has only the saved iterate to make a bound of.
#[test]
fn checkpoints_of_energy_and_sdp_go_on_from_their_iterates() {
    let riesz = "energy --dim 3 --points 7 --riesz 1 --degree 3";
    let polynomial = "energy --dim 3 --points 7 --potential (1+x)^5 --degree 4";
    for (name, command, key, saved, optimum) in [
        ("energy-riesz", riesz, "bound_decimal", -200.0..=0.0, 28.8484006..=28.8484007),
        ("energy-polynomial", polynomial, "bound_decimal", 57.0..=58.0, 58.1245962..=58.1245964),
        ("sdp", "sdp sdp.dat-s", "lower_decimal", -1.0..=-0.4, -0.375..=-0.375),
    ] {
        assert_within(&resume(name, &format!("{command} --time-limit 0")).1, key, saved);
        assert_within(&resume(name, command).1, key, optimum);
    }
}

#[test]
fn a_checkpoint_of_angle_goes_on_from_the_last_cosine_that_it_tried() {
    let (outcome, verdict) = resume("angle", "angle --dim 3 --points 7 --degree 3");
    let first_built = outcome.stderr.lines().find(|line| line.contains("constraints")).unwrap();
    assert!(first_built.contains("at cosine 713/4330"), "{first_built}");
    outcome.expect(0, "713/4330: resuming").expect(0, "at most 80.5130");
    assert_eq!(verdict["max_points"], 6);
}

#[test]
fn the_catalogue_is_read_and_its_names_still_work() {
    let (folder, frozen) = (Folder::default(), root().join("tests/format-2/catalogue"));
    let catalogue = frozen.join("catalogue.toml");
    let old = ["reproduce", "--catalogue", catalogue.to_str().unwrap()];
    folder.produce(old.into_iter().chain(["petersen", "thomson-5"])).expect(0, "petersen: rebuilt");

    let names_in = |path| {
        let text = fs::read_to_string(path).unwrap();
        let names = text.lines().filter_map(|line| line.strip_prefix("name = "));
        names.map(|name| name.trim_matches('"').to_owned()).collect::<Vec<_>>()
    };
    let names = [catalogue, frozen.join("not-shipped/catalogue.toml")].map(names_in).concat();
    assert_eq!(names.len(), 83);
    let listed = folder.produce(["reproduce".into(), "--list".into()].iter().chain(&names));
    assert_eq!(listed.expect(0, "").stdout.lines().count(), names.len());
}
