//! `sharpbound not-universal`.

use sharpbound_tests::Folder;

#[test]
fn three_optimal_codes_are_not_universally_optimal() {
    for (name, dim, points) in [("hoffman-singleton", 21, 50), ("gewirtz", 20, 56), ("m22", 21, 77)]
    {
        let verdict = Folder::default().prove(["not-universal", "--code", name]);
        assert_eq!(verdict["claim"], "not-universal");
        assert!(verdict["dim"] == dim && verdict["points"] == points, "{verdict}");
    }
}

#[test]
fn codes_that_minimise_logarithmic_energy_lose_for_a_power() {
    for name in ["24-cell", "bipyramid"] {
        let verdict = Folder::default().prove(["not-universal", "--code", name]);
        assert!(verdict["statement"].as_str().unwrap().contains("the sum of (1+x)^"), "{verdict}");
    }
}

#[test]
fn the_thread_count_changes_no_byte() {
    let folder = Folder::default();
    let [one, three] = ["1", "3"].map(|threads| {
        folder.prove(["not-universal", "--code", "tammes-8", "--threads", threads]);
        folder.read("proof.sbc")
    });
    assert_eq!(one, three);
}

#[test]
fn a_code_from_a_file_needs_no_name() {
    let folder = Folder::default();
    let cube = (0..8).map(|v| [1, 2, 4].map(|bit| if v & bit == 0 { "1" } else { "-1" }).join(" "));
    folder.write("cube.txt", cube.collect::<Vec<_>>().join("\n"));
    let verdict = folder.prove(["not-universal", "--from", "cube.txt"]);
    assert!(verdict["statement"].as_str().unwrap().contains("-1, -1/3 and 1/3"), "{verdict}");
}

#[test]
fn constructed_coordinates_are_recognised_again() {
    let folder = Folder::default();
    folder.produce(["construct", "tammes-8", "--digits", "15", "-o", "points.txt"]).expect(0, "");
    let verdict = folder.prove(["not-universal", "--from", "points.txt", "--dim", "3"]);
    assert!(verdict["statement"].as_str().unwrap().contains("(2*sqrt(2)-1)/7"), "{verdict}");
    let onto_itself = ["not-universal", "--from", "points.txt", "-o", "points.txt"];
    folder.produce(onto_itself).expect(2, "two purposes");
}

#[test]
fn points_in_no_special_position_are_no_exact_code() {
    let folder = Folder::default();
    let point = |angle: f64| format!("{:.12} {:.12}\n", angle.cos(), angle.sin());
    folder.write("points.txt", [0.0, 1.0, 2.3, 3.9, 5.1].map(point).concat());
    let outcome = folder.produce(["not-universal", "--from", "points.txt", "-o", "x.sbc"]);
    outcome.expect(1, "do not settle");
}

#[test]
fn a_universally_optimal_code_has_no_rival() {
    let folder = Folder::default();
    for name in ["icosahedron", "simplex-1", "cross-polytope-4"] {
        folder.produce(["not-universal", "--code", name, "-o", "x.sbc"]).expect(1, "no rival");
    }
    let searched = ["not-universal", "--code", "600-cell", "--starts", "1", "-o", "x.sbc"];
    folder.produce(searched).expect(1, "no rival found").expect(1, "`sharpbound universal`");
    assert!(!folder.path("x.sbc").exists());
}

#[test]
fn bad_requests_are_refused() {
    let folder = Folder::default();
    let run = |name, output| folder.produce(["not-universal", "--code", name, "-o", output]);
    run("kerdock-1024", "x.sbc").expect(2, "too many");
    run("nothing", "x.sbc").expect(2, "no code is named");
    run("gewirtz", "absent/x.sbc").expect(2, "cannot write");
    folder.produce(["not-universal", "-o", "x.sbc"]).expect(2, "--code");
}
