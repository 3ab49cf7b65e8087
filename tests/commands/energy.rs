use serde_json::Value;
use sharpbound_tests::Folder;

fn prove(arguments: &str) -> Value {
    Folder::default().prove(["energy"].into_iter().chain(arguments.split(' ')))
}

#[test]
fn sharp_bounds_are_the_energies_of_the_regular_solids() {
    assert_eq!(prove("--dim 3 --points 6 --potential (1+x)^4 --degree 3")["bound"], "24");
    assert_eq!(prove("--dim 3 --points 12 --potential (1+x)^6 --degree 4")["bound"], "13824/25");
    assert_eq!(prove("--dim 3 --points 6 --potential (1+t)**4")["bound"], "24");
}

#[test]
fn potentials_of_low_degree_and_any_sign_work() {
    for (potential, bound) in [("0", "0"), ("-3", "-60"), ("x", "-5"), ("-x", "-20")] {
        assert_eq!(prove(&format!("--dim 3 --points 5 --potential {potential}"))["bound"], bound);
    }
}

#[test]
fn other_bounds_are_within_the_tolerance() {
    for (arguments, optimum) in [
        ("--dim 3 --points 7 --potential (1+x)^5 --degree 4", 58.1245963252),
        ("--dim 16 --points 288 --potential (1+x)^6 --degree 5", 155808.556086),
    ] {
        let bound: f64 = prove(arguments)["bound_decimal"].as_str().unwrap().parse().unwrap();
        assert!((bound / optimum - 1.0).abs() <= 1e-9, "{bound} is not {optimum}");
    }
}

#[test]
fn the_tolerance_is_relative_for_a_tiny_potential_too() {
    let verdict = prove("--dim 3 --points 7 --potential 1e-30*(1+x)^5 --degree 4");
    let bound: rug::Rational = verdict["bound"].as_str().unwrap().parse().unwrap();
    assert!((bound.to_f64() / 58.1245963252e-30 - 1.0).abs() <= 1e-9, "{bound}");
}

#[test]
fn bad_input_is_refused() {
    for (arguments, cause) in [
        ("--dim 3 --points 2 --potential x --degree 1", "3 or more"),
        ("--dim 2 --points 5 --potential x --degree 1", "3 or more"),
        ("--dim 3 --points 1 --potential x", "at least 2"),
        ("--dim 3 --points 5 --potential x*y", "one variable"),
        ("--dim 3 --points 5 --potential x^7 --degree 3", "--degree 4 or more"),
        ("--dim 3 --points 5 --potential x^200", "past the limit"),
    ] {
        Folder::default().produce(format!("energy {arguments} -o a").split(' ')).expect(2, cause);
    }
}
