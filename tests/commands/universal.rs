//! `sharpbound universal`.

use sharpbound_tests::{Folder, Outcome, root};

fn statement(options: &str) -> String {
    let verdict = Folder::default().prove(["universal"].into_iter().chain(options.split(' ')));
    assert_eq!(verdict["claim"], "universal");
    verdict["statement"].as_str().unwrap().into()
}

fn run(folder: &Folder, options: &str) -> Outcome {
    folder.produce(["universal", "-o", "x.sbc"].into_iter().chain(options.split(' ')))
}

#[test]
fn sharp_configurations_need_only_their_strength() {
    for (name, strength) in
        [("icosahedron", 5), ("pentagon", 4), ("simplex-4", 2), ("e8", 7), ("polygon-7", 6)]
    {
        let statement = statement(&format!("--code {name}"));
        assert!(statement.contains(&format!("{strength}-design, is universally")), "{statement}");
    }
}

#[test]
fn the_600_cell_needs_only_two_point_bounds() {
    let folder = Folder::default();
    let outcome = run(&folder, "--code 600-cell");
    outcome.expect(0, "11-design, is universally optimal");
    let summary = folder.produce(["show", "x.sbc"]);
    assert!(!summary.expect(0, "product 14 h_0").stdout.contains("F_0"));
}

#[test]
fn a_code_that_has_a_rival_is_told_so_before_any_three_point_bound() {
    for (name, potential) in [("24-cell", "(1+x)^"), ("petersen", "-log|x-y|")] {
        let outcome = run(&Folder::default(), &format!("--code {name}"));
        outcome.expect(1, &format!("less energy for {potential}")).expect(1, "not-universal");
        assert!(!outcome.stderr.contains(" at degree"), "{}", outcome.stderr);
    }
}

#[test]
fn coordinates_serve_as_well_as_a_name() {
    let file = root().join("tests/data/points/icosahedron-column.txt");
    let verdict = Folder::default().prove(["universal", "--from", file.to_str().unwrap()]);
    assert_eq!(verdict["statement"], statement("--code icosahedron"));
}

#[test]
fn products_past_the_strength_get_lowered_three_point_bounds() {
    for degree in ["", " --degree 4"] {
        let statement = statement(&format!("--code icosahedron --multiplicity 4{degree}"));
        assert!(statement.contains("degree at most 5, every minimiser"), "{statement}");
    }
}

#[test]
fn a_product_is_not_lowered_where_the_degree_has_no_room() {
    let statement = statement("--code cross-polytope-3 --multiplicity 3 --degree 2");
    assert!(statement.contains("degree at most 4, every minimiser"), "{statement}");
}

#[test]
fn a_failure_names_its_product_and_is_kept_in_the_checkpoint() {
    let (folder, options) =
        (Folder::default(), "--code e8 --multiplicity 3 --max-degree 4 --checkpoint c");
    let [first, second] = [(); 2].map(|()| run(&folder, options));
    for outcome in [&first, &second] {
        outcome
            .expect(1, "energy of (x+1)^3*(x+1/2)^2*x^2*(x-1/2): at degree 4")
            .expect(1, "--max-degree");
        assert!(!outcome.stderr.contains("not-universal"));
    }
    assert!(first.stderr.contains("constraints") && !second.stderr.contains("constraints"));
    assert!(!folder.path("x.sbc").exists());
}

#[test]
fn bad_requests_are_refused() {
    let folder = Folder::default();
    run(&folder, "--code icosahedron --multiplicity 0").expect(2, "at least 1");
    run(&folder, "--code icosahedron --multiplicity 18446744073709551615").expect(2, "limit");
    run(&folder, "--code simplex-1").expect(2, "at least 2");
    run(&folder, "--code pentagon --multiplicity 3").expect(1, "dimension");
    run(&folder, "--code icosahedron --multiplicity 9 --degree 3").expect(1, "needs degree 6");
    run(&folder, "--degree 3").expect(2, "--code");
}
