//! `sharpbound energy` with a Riesz potential, two-point terms or a code.

use serde_json::Value;
use sharpbound_tests::{Folder, Outcome, root};

fn run(folder: &Folder, options: &str) -> Outcome {
    folder.produce(["energy", "-o", "x.sbc"].into_iter().chain(options.split(' ')))
}

fn prove(options: &str) -> Value {
    Folder::default().prove(["energy"].into_iter().chain(options.split(' ')))
}

fn bound(verdict: &Value) -> f64 {
    verdict["bound_decimal"].as_str().unwrap().parse().unwrap()
}

#[test]
fn codes_that_meet_the_bound_have_the_least_energy() {
    let [r2, r3] = [2f64.sqrt(), 3f64.sqrt()];
    let heptagon = (1..7).map(|k| 3.5 / (f64::from(k) * std::f64::consts::PI / 7.0).sin()).sum();
    for (options, energy) in [
        ("--dim 3 --points 5 --riesz 1", 1.0 + 6.0 * r2 + 2.0 * r3),
        ("--dim 3 --points 5 --riesz 2", 8.5),
        ("--dim 3 --points 6 --riesz 1", 3.0 + 12.0 * r2),
        ("--dim 3 --points 6 --riesz 3", 0.75 + 6.0 * r2),
        ("--dim 3 --points 2 --riesz 1", 1.0),
        ("--dim 2 --points 7 --riesz 1", heptagon),
        ("--code e8 --riesz 2", 240.0 * (56.0 + 63.0 + 56.0 / 3.0 + 0.25)),
        ("--code icosahedron --potential (1+x)^6", 13824.0 / 25.0),
        ("--code icosahedron --potential sqrt(2)*(1+x)^6", r2 * 13824.0 / 25.0),
        ("--code bipyramid --potential (1+x)^3", 12.75),
    ] {
        let verdict = prove(options);
        assert!(verdict["claim"] == "energy" && verdict["optimal"] == true, "{verdict}");
        assert!((bound(&verdict) / energy - 1.0).abs() < 1e-14, "{options}: {verdict}");
    }
}

#[test]
fn a_code_that_has_no_construction_is_recognised_from_the_descent() {
    // Six points in R^4 form two orthogonal triangles.
    let outcome = run(&Folder::default(), "--dim 4 --points 6 --riesz 2 --degree none");
    outcome.expect(0, "configuration is known exactly").expect(0, "has the energy 13.000000000");
}

#[test]
fn a_bound_that_is_not_sharp_comes_with_its_gap() {
    let folder = Folder::default();
    let outcome = run(&folder, "--dim 3 --points 7 --riesz 1 --max-degree 3");
    outcome.expect(0, "has the energy 28.905954828").expect(0, "not proved optimal");
    let verdict: Value = folder.check(["--json", "x.sbc"]).stdout.parse().unwrap();
    let gap = 28.9059548284 - bound(&verdict);
    assert!(verdict["optimal"] == false && 0.0 < gap && gap < 0.06, "{verdict}");
    outcome.expect(0, &format!("{gap:.2e} above the bound"));
}

#[test]
fn a_file_is_compared_with_the_bound() {
    let folder = Folder::default();
    let file = root().join("tests/data/points/icosahedron-column.txt");
    let outcome = run(&folder, &format!("--from {} --riesz 1", file.display()));
    outcome.expect(0, "about 98.3305061153").expect(0, "column.txt has the least energy");
    folder.write("square.txt", "1 0 -1 0\n0 1 0 -1\n-1 0 1 0\n0 -1 0 1\n");
    let outcome = run(&folder, "--gram square.txt --dim 3 --riesz 2 --max-degree 1");
    outcome.expect(0, "energy 5.000000000, which is 5.00e-1 above");
    let point = |angle: f64| format!("{:.12} {:.12}\n", angle.cos(), angle.sin());
    folder.write("loose.txt", [0.0, 1.0, 2.3, 3.9, 5.1].map(point).concat());
    run(&folder, "--from loose.txt --riesz 2")
        .expect(0, "at least 9.99999")
        .expect(0, "not proved");
}

#[test]
fn two_point_terms_strengthen_a_polynomial_bound_and_need_no_third_point() {
    assert_eq!(prove("--dim 3 --points 12 --potential (1+x)^6 --degree none")["bound"], "13824/25");
    assert_eq!(prove("--dim 2 --points 4 --potential x^2")["bound"], "4");
    let seven = "--dim 3 --points 7 --potential (1+x)^5 --degree";
    assert!(bound(&prove(&format!("{seven} 4 --two-point-degree 8"))) >= 58.1245962);
    assert!(bound(&prove(&format!("{seven} 2 --two-point-degree 8"))) > 50.0);
}

#[test]
fn only_what_is_new_takes_format_2() {
    let folder = Folder::default();
    for (options, version) in [("--potential x^2", 1), ("--riesz 2", 2)] {
        run(&folder, &format!("--dim 3 --points 4 {options}")).expect(0, "at least");
        assert_eq!(folder.read("x.sbc")[8], version);
    }
}

#[test]
fn the_thread_count_changes_no_byte() {
    let folder = Folder::default();
    let [one, three] = ["1", "3"].map(|threads| {
        run(&folder, &format!("--dim 3 --points 8 --riesz 1 --degree 2 --threads {threads}"));
        folder.read("x.sbc")
    });
    assert_eq!(one, three);
}

#[test]
fn a_degree_that_does_not_fit_in_memory_leaves_the_bound_before_it() {
    let folder = Folder::default();
    let script = r#"ulimit -v 1000000 && exec "$0" energy --dim 3 --points 4 --potential x^60 \
        --two-point-degree 4 --max-degree 30 --threads 1 -o x.sbc"#;
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script]).arg(sharpbound_tests::binary("sharpbound"));
    Outcome::of(shell.current_dir(folder.path(""))).expect(0, "the search ended early");
}

#[test]
fn the_first_bound_comes_before_the_descent_which_may_be_stopped() {
    let outcome = run(&Folder::default(), "--dim 3 --points 7 --riesz 1 --max-degree 1");
    let place = |text: &str| outcome.stderr.find(text).unwrap();
    assert!(place(": bound 28.8") < place("descending"), "{}", outcome.stderr);
}

#[test]
fn other_potentials_are_refused_by_name() {
    for (options, cause) in [
        ("--potential -log(2-2x)", "logarithmic"),
        ("--potential exp(x)", "Gaussian"),
        ("--potential 1/sqrt(2-2x)", "--riesz"),
        ("--potential coulomb", "--riesz"),
        ("--riesz 0", "logarithmic"),
        ("--riesz 0.5", "positive whole exponent"),
        ("--riesz -1", "positive whole exponent"),
        ("--riesz 65", "from 1 to 64"),
        ("--riesz 1 --potential x", "cannot be used with"),
        ("--riesz 1 --code icosahedron", "--points is 5, but the code has 12"),
    ] {
        run(&Folder::default(), &format!("--dim 3 --points 5 {options}")).expect(2, cause);
    }
}
