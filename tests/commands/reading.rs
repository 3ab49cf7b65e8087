//! Inputs as people have them: each is read as it is meant, or refused by name.

use serde_json::Value;
use sharpbound_tests::{Folder, Outcome, root};

/// Runs a command in which the folders of `tests/data/` are at hand. Gives the checker's facts too.
fn run(command: &[&str]) -> (Outcome, Value) {
    let folder = Folder::default();
    for name in ["awkward", "points", "sdpa"] {
        std::os::unix::fs::symlink(root().join("tests/data").join(name), folder.path(name))
            .unwrap();
    }
    let outcome = folder.produce(command.iter().chain(&["-o", "x.sbc"]));
    let facts = serde_json::from_str(&folder.check(["--json", "x.sbc"]).stdout);
    (outcome, facts.unwrap_or_default())
}

fn run_line(command: &str) -> (Outcome, Value) {
    run(&command.split(' ').collect::<Vec<_>>())
}

#[track_caller]
fn assert_told(outcome: &Outcome, text: &str) {
    assert!(outcome.stderr.contains(text), "no {text:?}: {outcome:#?}");
}

#[test]
fn polynomials_are_read_in_other_languages_and_shown() {
    let cases: [(&[&str], _, _); 4] = [
        (&["(x[1]-1)^2+(x[2]-1)^2"], "0", "minimising x1^2-2*x1+x2^2-2*x2+2 over x1, x2\n"),
        (&["(x(1)-1)^2+(x(2)-1)^2"], "0", "over x1, x2\n"),
        (&["21//10*x^2-x", "--where", "-1 <= x && x <= 1"], "-5/42", "where -x+1 >= 0\n"),
        (&["a+2b+3c", "--where", "a,b,c >= 0", "--where", "a+b+c = 1"], "1", "a+b+c-1 = 0\n"),
    ];
    for (arguments, minimum, shown) in cases {
        let (outcome, facts) = run(&[&["minimize"], arguments].concat());
        assert_told(&outcome, shown);
        assert_eq!([&facts["lower"], &facts["upper"]], [minimum; 2]);
    }
    assert_told(&run_line("minimize (vx-1)^2+vx^2").0, "v^2*x^2+v*x^2-2*v*x+1 over v, x");
    let energy = run_line("energy --dim 3 --points 4 --potential (1+t)^2").0;
    assert_told(&energy, "potential: t^2+2*t+1");
}

#[test]
fn codes_in_every_format_are_optimal() {
    for (source, points, dim, told) in [
        ("--from points/octahedron.obj", 6, 3, "6 points in R^3, of rank 3, read as OBJ"),
        ("--from points/octahedron.off", 6, 3, "read as OFF"),
        ("--from points/octahedron.json", 6, 3, "skipped: 'cos', 'dim'"),
        ("--from points/octahedron.npy", 6, 3, "read as npy"),
        ("--from points/octahedron-weights.txt --dim 3", 6, 3, "last column is read as weights"),
        ("--gram points/octahedron-gram.txt", 6, 3, "read as a Gram matrix"),
        ("--from points/triangle-mathematica.txt", 3, 2, "cosine -1/2, or 120.0000 degrees"),
        ("--from points/icosahedron-energy.xyz", 12, 3, "read as xyz"),
        ("--from points/icosahedron-header.txt", 12, 3, "line 1: '12 1.051462224238 63.43"),
        ("--from points/tetrahedron-numpy.txt", 4, 3, "rescaled from length 1.73205"),
        ("--from points/tetrahedron-sqrt.txt", 4, 3, "cosine -1/3"),
        ("--from points/petersen-in-5.txt --dim 4", 10, 4, "are moved into R^4"),
    ] {
        let (outcome, facts) = run_line(&format!("code {source}"));
        assert_told(outcome.expect(0, "is optimal."), told);
        assert!(facts["max_points"] == points && facts["dim"] == dim, "{source}: {facts}");
        assert_eq!(facts["optimal"], true);
    }
}

#[test]
fn a_regular_code_has_no_rival() {
    for (source, told) in [
        ("--from points/tetrahedron-sqrt.txt", "4 points in R^3, of rank 3"),
        ("--gram points/octahedron-gram.txt", "6 points in R^3, of rank 3"),
    ] {
        assert_told(run_line(&format!("not-universal {source} --starts 4")).0.expect(1, ""), told);
    }
    let (outcome, facts) = run_line("universal --gram points/octahedron-gram.txt");
    assert!(facts["dim"] == 3 && facts["points"] == 6, "{outcome:#?}");
}

#[test]
fn a_doubtful_reading_is_noted_even_when_quiet() {
    for (command, dim, note) in [
        ("code --degree none --from points/octahedron-weights.txt", 4, "weights, give --dim 3"),
        ("not-universal --from points/octahedron-gram.txt", 6, "a Gram matrix, but"),
        ("not-universal --from points/56-in-8.txt", 8, "span only R^7"),
    ] {
        let (outcome, facts) = run_line(&format!("{command} --quiet"));
        assert_told(outcome.expect(0, ""), note);
        assert_eq!(facts["dim"], dim);
    }
    let shifted = run_line("code --from points/icosahedron-shifted.txt").0;
    shifted.expect(1, "the lengths differ").expect(1, "centring makes them equal");
}

#[test]
fn programs_in_every_form_have_their_values() {
    for (arguments, value, told) in [
        ("dense.dat", "1", "SDPA's dense format"),
        ("dense.dat.gz", "1", "SDPA's dense format"),
        ("radical.dat-s", "sqrt(3)", "in a field of degree 2"),
        ("mantel-decimals.dat-s --fractions", "-1/2", "'0.3333333333333333' as 1/3"),
    ] {
        let (outcome, facts) = run_line(&format!("sdp sdpa/{arguments}"));
        assert_told(&outcome, told);
        assert_eq!([&facts["lower"], &facts["upper"]], [value; 2]);
    }
    let (outcome, facts) = run_line("sdp sdpa/mantel-decimals.dat-s");
    assert_told(outcome.expect(0, ""), "with --fractions");
    assert_ne!(facts["lower"], "-1/2");
}

#[test]
fn the_optimum_of_an_algebraic_program_may_need_a_larger_field() {
    let folder = Folder::default();
    // Minimise x + sqrt(2) y with xy >= 1.
    folder.write("p.dat-s", "2\n1\n2\n1 sqrt(2)\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n");
    let facts = folder.prove(["sdp", "p.dat-s"]);
    let value: f64 = facts["lower_decimal"].as_str().unwrap().parse().unwrap();
    assert!(facts["exact"] == true && (value.powi(4) - 32.0).abs() < 1e-12, "{facts}");
}

#[test]
fn other_problems_are_refused_by_name() {
    for (file, cause) in [
        ("integer.dat-s", "line 7: '*INTEGERS*' declares integer variables"),
        ("conic.cbf", "the CBF format"),
        ("overflow.dat-s", "line 5: the asterisks"),
    ] {
        run_line(&format!("sdp sdpa/{file}")).0.expect(2, cause);
    }
}

#[test]
fn awkward_files_give_the_code_that_they_hold() {
    for (file, points) in [
        ("atomic-numbers.xyz", 12),
        ("forces.xyz", 12),
        ("sodium.xyz", 12),
        ("merging-group.obj", 12),
        ("continued.obj", 12),
        ("no-keyword.off", 12),
        ("colours.obj", 6),
        ("long-shape.npy", 12),
        ("padded.txt.gz", 12),
    ] {
        let (outcome, facts) = run_line(&format!("code --from awkward/{file}"));
        assert_told(outcome.expect(0, "is optimal."), &format!("{points} points in R^3"));
        assert!(facts["max_points"] == points && facts["dim"] == 3, "{file}: {facts}");
    }
}

#[test]
fn awkward_files_are_refused_with_their_fault() {
    for (command, cause) in [
        ("code --from awkward/excel-nv.csv", "line 5: '#NV'"),
        ("code --from awkward/excel-hashes.csv", "line 5: '########'"),
        ("code --from awkward/nan-first-row.csv", "line 1: 'NaN'"),
        ("code --from awkward/repeated-key.json", "the key 'points' occurs twice"),
        ("angle --from awkward/icosahedron-angles.csv", "line 1: the file names angles"),
        ("sdp awkward/sdpb.json", "SDPB's JSON format"),
        ("sdp awkward/pentagon.col", "DIMACS format"),
    ] {
        let (outcome, facts) = run_line(command);
        assert!(facts.is_null() || facts["verdict"] != "verified", "{facts}");
        outcome.expect(2, cause);
    }
}

#[test]
fn awkward_polynomials_and_conditions_have_their_minima() {
    let horner = std::fs::read_to_string(root().join("tests/data/awkward/horner.txt")).unwrap();
    let cases: [(&[&str], _, _); 5] = [
        (&[&horner, "--where", "-1/2<=x<=1/2"], "11453246123/17179869184", "Reached"),
        (&["λ^2-λ"], "-1/4", "Here l stands for λ."),
        (&["theta^2-theta", "--quiet"], "-1/4", "Here t stands for θ."),
        (&["x+y", "--where", "[x>=0, 1<=x*y, y==2]"], "5/2", "(1/2, 2)"),
        (&["x-y", "--where", "[1<=x; y<=2; x+y==10]"], "6", "(8, 2)"),
    ];
    for (arguments, minimum, said) in cases {
        let (outcome, facts) = run(&[&["minimize"], arguments].concat());
        assert!(outcome.stdout.contains(said), "{outcome:#?}");
        assert_eq!([&facts["lower"], &facts["upper"]], [minimum; 2]);
    }
    run(&["minimize", "x-y", "--where", "[1<=x, y<=2, x+y==10]"]).0.expect(2, "ambiguous");
}

#[test]
fn decimals_that_round_square_roots_get_a_note() {
    let outcome = run_line("sdp awkward/picos-triangle.dat-s --fractions --quiet").0;
    assert_told(outcome.expect(0, "the optimal value"), "look like multiples of sqrt(2)");
}

#[test]
fn a_sum_of_square_roots_is_shown_as_one() {
    run_line("energy --dim 3 --points 5 --riesz 1").0.expect(0, "bound is 1+6*sqrt(2)+2*sqrt(3).");
    run_line("minimize x^2+sqrt(2)+sqrt(3)").0.expect(0, "the value is sqrt(2)+sqrt(3).");
}
