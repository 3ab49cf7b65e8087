//! What the shipped certificates must prove, apart from `expected.jsonl`, which the checker writes.

use std::fs;

use serde_json::{Value, json};
use sharpbound_tests::{Folder, root};

/// Name, dimension, points, inner products, and whether the code is known to exist.
const SHARP: [(&str, u32, u64, &str, bool); 18] = [
    ("petersen", 4, 10, "-2/3 1/6", true),
    ("gewirtz", 20, 56, "-2/5 1/15", true),
    ("hoffman-singleton", 21, 50, "-3/7 1/21", true),
    ("m22", 21, 77, "-3/8 1/12", true),
    ("srg-176-25-0-4", 55, 176, "-7/25 1/25", false),
    ("srg-210-33-0-6", 55, 210, "-3/11 1/22", false),
    ("srg-162-21-0-3", 56, 162, "-2/7 1/28", false),
    ("srg-266-45-0-9", 56, 266, "-4/15 1/20", false),
    ("srg-392-46-0-6", 115, 392, "-5/23 3/115", false),
    ("srg-352-36-0-4", 120, 352, "-2/9 1/45", false),
    ("srg-352-26-0-2", 143, 352, "-3/13 1/65", false),
    ("srg-3250-57-0-1", 1520, 3250, "-8/57 1/456", false),
    ("nordstrom-robinson", 16, 288, "-1 -1/4 0 1/4", true),
    ("kerdock-64", 64, 4224, "-1 -1/8 0 1/8", true),
    ("kerdock-256", 256, 66048, "-1 -1/16 0 1/16", true),
    ("kerdock-1024", 1024, 1050624, "-1 -1/32 0 1/32", true),
    ("tammes-9", 3, 9, "-7/9 -2/3 -1/2 -1/9 1/3", true),
    ("tammes-8", 3, 8, "(3-6*sqrt(2))/7 (4*sqrt(2)-9)/7 (2*sqrt(2)-1)/7", true),
];

fn path(name: &str) -> std::path::PathBuf {
    let beyond = root().join(format!("certificates/beyond/{name}.sbc"));
    if beyond.exists() { beyond } else { root().join(format!("certificates/{name}.sbc")) }
}

pub fn verdict(name: &str) -> Value {
    let theorem = sharpbound_check::verify(&fs::read(path(name)).unwrap()).unwrap();
    theorem.facts().clone().into()
}

/// The name and the catalogue's text of each shipped certificate.
fn catalogue() -> Vec<(String, String)> {
    let text = fs::read_to_string(root().join("certificates/catalogue.toml")).unwrap();
    let entry = |entry: &str| (entry.split('"').nth(1).unwrap().into(), entry.into());
    text.split("[[certificate]]").filter(|entry| entry.contains("\ncommit = ")).map(entry).collect()
}

#[test]
fn the_sharp_three_point_bounds_are_the_papers() {
    for (name, dim, points, inner_products, exists) in SHARP {
        let (verdict, inner_products): (_, Vec<_>) =
            (verdict(name), inner_products.split(' ').collect());
        let found = ["dim", "bound", "cos", "inner_products", "optimal"].map(|key| &verdict[key]);
        let expected =
            json!([dim, points.to_string(), inner_products.last(), inner_products, exists]);
        assert_eq!(json!(found), expected, "{name}");
    }
}

#[test]
fn the_kissing_bound_is_within_the_tolerance_of_the_published_optimum() {
    let verdict = verdict("kissing-11");
    let bound: f64 = verdict["bound_decimal"].as_str().unwrap().parse().unwrap();
    assert_eq!(
        json!([verdict["dim"], verdict["cos"], verdict["max_points"]]),
        json!([11, "1/2", 868])
    );
    assert!((bound / 868.8264995079 - 1.0).abs() <= 1e-9, "{bound}");
}

#[test]
fn five_charges_and_the_regular_polytopes_of_r4_are_settled() {
    for (name, energy) in [("thomson-5", 1.0 + 72f64.sqrt() + 12f64.sqrt()), ("riesz-2-5", 8.5)] {
        let verdict = verdict(name);
        let bound: f64 = verdict["bound_decimal"].as_str().unwrap().parse().unwrap();
        assert!(verdict["optimal"] == true && (bound - energy).abs() < 1e-13, "{verdict}");
    }
    for (name, claim, points) in
        [("600-cell-universal", "universal", 120), ("24-cell-not-universal", "not-universal", 24)]
    {
        let verdict = verdict(name);
        assert!(verdict["claim"] == claim && verdict["points"] == points, "{verdict}");
    }
}

#[test]
fn eighteen_points_are_at_most_50_5331_degrees_apart() {
    let verdict = verdict("angle-18");
    let cos: rug::Rational = verdict["cos"].as_str().unwrap().parse().unwrap();
    assert_eq!(json!([verdict["dim"], verdict["max_points"]]), json!([3, 17]));
    assert!(cos.to_f64().acos().to_degrees() < 50.5331, "{cos}");
}

#[test]
fn the_certificates_are_small() {
    let size = |name: &str| fs::metadata(path(name)).unwrap().len();
    let limits = [
        ("gewirtz", 10),
        ("thomson-5", 20),
        ("riesz-2-5", 20),
        ("nordstrom-robinson", 80),
        ("kissing-11", 400),
        ("kerdock-1024", 15_000),
    ];
    for (name, kilobytes) in limits {
        assert!(size(name) <= 1000 * kilobytes, "{name} has {} bytes", size(name));
    }
    let is_beyond = |name: &str| path(name).parent().unwrap().ends_with("beyond");
    let total = |beyond: bool| -> u64 {
        catalogue()
            .iter()
            .filter(|(name, _)| is_beyond(name) == beyond)
            .map(|(name, _)| size(name))
            .sum()
    };
    assert!(total(false) <= 50_000_000 && total(false) + total(true) < 120_000_000);
}

/// The number under a key of a TOML text.
fn number(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(" = ")?.parse().ok())
}

#[test]
fn the_small_ones_are_reproduced_by_their_bytes_or_else_by_their_theorems_and_sizes() {
    let arithmetic = fs::read_to_string(root().join("producer/arithmetic.toml")).unwrap();
    let mut small = catalogue();
    small.retain(|(_, entry)| number(entry, "seconds").unwrap() <= 30);
    assert!(small.len() >= 48);
    let (folder, names) = (Folder::default(), small.iter().map(|(name, _)| name.as_str()));
    folder.produce(["reproduce", "--quiet"].into_iter().chain(names)).expect(0, "rebuilt");
    for (name, entry) in small {
        let rebuilt = folder.read(&format!("reproduced/{name}.sbc"));
        let shipped = fs::read(path(&name)).unwrap();
        if number(&entry, "revision") == number(&arithmetic, "revision") {
            assert!(rebuilt == shipped, "{name}");
        }
        assert!(2 * rebuilt.len() <= 3 * shipped.len(), "{name} has {} bytes", rebuilt.len());
    }
}
