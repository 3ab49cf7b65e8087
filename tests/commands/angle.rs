//! `sharpbound angle`, and the other ways to give `sharpbound code` an angle.

use serde_json::Value;
use sharpbound_tests::{Folder, Outcome, root};

fn run(folder: &Folder, command: &str) -> Outcome {
    folder.produce(command.split(' ').chain(["-o", "x.sbc"]))
}

fn prove(command: &str) -> Value {
    Folder::default().prove(command.split(' '))
}

/// The angle of the verdict's cosine, which must be a short fraction.
fn degrees(verdict: &Value) -> f64 {
    let cos: rug::Rational = verdict["cos"].as_str().unwrap().parse().unwrap();
    assert!(*cos.denom() < 100_000, "{cos}");
    cos.to_f64().acos().to_degrees()
}

/// The number that follows these words.
fn number_after(text: &str, words: &str) -> f64 {
    text.split_once(words).unwrap().1.split(' ').next().unwrap().parse().unwrap()
}

#[test]
fn thirteen_points_get_their_angle_in_a_few_solves() {
    let folder = Folder::default();
    let outcome = run(&folder, "angle --dim 3 --points 13 --degree 6");
    let verdict: Value = folder.check(["--json", "x.sbc"]).stdout.parse().unwrap();
    assert!(verdict["claim"] == "code" && verdict["max_points"] == 12, "{verdict}");
    let (exact, printed) = (degrees(&verdict), number_after(&outcome.stdout, "two are at most "));
    assert!((exact - 59.28622).abs() < 5e-5, "{exact}");
    assert!(exact <= printed && printed < exact + 1e-5, "{printed}");
    let is_dear = |line: &&str| line.starts_with("degree 6") && line.contains("constraints");
    assert!(outcome.stderr.lines().filter(is_dear).count() <= 7, "{}", outcome.stderr);
    assert_eq!(folder.read("x.sbc")[8], 1);
}

#[test]
fn known_codes_are_optimal() {
    for (size, cos) in [
        ("--dim 3 --points 12", "sqrt(5)/5"),
        ("--dim 3 --points 8", "(2*sqrt(2)-1)/7"),
        ("--dim 3 --points 3", "-1/2"),
        ("--dim 2 --points 6", "1/2"),
        ("--code petersen --degree 4", "1/6"),
    ] {
        let verdict = prove(&format!("angle {size}"));
        assert!(verdict["optimal"] == true && verdict["cos"] == cos, "{verdict}");
    }
    run(&Folder::default(), "angle --dim 3 --points 6").expect(0, "at most 90 degrees apart");
}

#[test]
fn points_in_no_special_position_get_their_distance_from_the_bound() {
    let folder = Folder::default();
    let point = |angle: f64| format!("{:.12} {:.12}\n", angle.cos(), angle.sin());
    folder.write("points.txt", [0.0, 1.0, 2.3, 3.9, 5.1].map(point).concat());
    let outcome = run(&folder, "angle --from points.txt");
    outcome.expect(0, "at most 72 degrees apart").expect(0, "points.txt has about 57.29578");
    outcome.expect(0, "at most 14.70423 below");
}

#[test]
fn a_degree_that_is_too_low_for_a_code_gives_the_gap() {
    let file = root().join("tests/data/points/petersen-rows.txt");
    let folder = Folder::default();
    let outcome = run(&folder, &format!("angle --from {} --degree 2", file.display()));
    let bound = number_after(&outcome.expect(0, "at most 9 points").stdout, "two are at most ");
    let gap = number_after(&outcome.stdout, "80.40593 degrees, at most ");
    assert!((bound - 80.40593 - gap).abs() < 2e-5 && gap > 0.1, "{}", outcome.stdout);
}

#[test]
fn a_search_that_is_stopped_gives_the_best_angle_so_far_or_says_why_not() {
    let folder = Folder::default();
    let outcome = run(&folder, "angle --dim 3 --points 13 --degree 20 --time-limit 2");
    match outcome.code {
        Some(0) => outcome.expect(0, "at most 12 points").expect(0, "stopped"),
        _ => outcome.expect(1, "stopped before"),
    };
}

#[test]
fn code_takes_an_angle_a_cosine_of_pi_or_a_name() {
    for (options, cos, points) in [
        ("--dim 8 --angle 60 --degree none", "1/2", 240),
        ("--dim 2 --cos cos(2*pi/5)", "(sqrt(5)-1)/4", 5),
        ("--dim 2 --cos -cos(3π/4)", "sqrt(2)/2", 8),
        ("--code petersen", "1/6", 10),
    ] {
        let verdict = prove(&format!("code {options}"));
        assert!(verdict["cos"] == cos && verdict["max_points"] == points, "{verdict}");
        assert_eq!(verdict["optimal"], true, "{options}");
    }
    let verdict = prove("code --dim 2 --angle 360/7");
    let statement = verdict["statement"].as_str().unwrap();
    assert!(statement.contains("(about 0.6234898019, an angle of about 51.4286 degrees)"));
    assert!(verdict["max_points"] == 7 && statement.matches("root(").count() == 1, "{statement}");
}

#[test]
fn an_angle_with_no_exact_cosine_is_rounded_to_the_safe_side() {
    let folder = Folder::default();
    run(&folder, "code --dim 3 --angle 57.2 --degree none --two-point-degree 8")
        .expect(0, "rounded up");
    let verdict: Value = folder.check(["--json", "x.sbc"]).stdout.parse().unwrap();
    let cos: rug::Rational = verdict["cos"].as_str().unwrap().parse().unwrap();
    let excess = cos.to_f64() - 57.2f64.to_radians().cos();
    assert!(0.0 < excess && excess < 2e-12, "{excess}");
}

#[test]
fn bad_requests_are_refused() {
    for (command, cause) in [
        ("angle --dim 3 --points 2", "two points can be opposite"),
        ("angle --dim 1 --points 5", "--dim"),
        ("angle --dim 3", "--points"),
        ("angle --dim 2 --points 5 --degree 3", "--degree none"),
        ("angle --code icosahedron --points 13", "--points is 13, but the code has 12"),
        ("code --code icosahedron --dim 4", "--dim is 4, but the code has 3"),
        ("code --code simplex-1", "antipodal"),
        ("code --dim 3 --angle 180", "between 0 and 180"),
        ("code --dim 3 --angle 60 --cos 1/2", "cannot be used with"),
        ("code --dim 3 --cos cos(1)", "rational multiple of pi"),
        ("code --dim 3 --cos cos(pi^2)", "rational multiple of pi"),
        ("code --dim 3 --cos cos(pi/101)", "degree above 20"),
        ("code --dim 3 --cos acos(1/2)", "not known"),
        ("code --dim 3 --cos 1/pi", "not known"),
    ] {
        run(&Folder::default(), command).expect(2, cause);
    }
}
