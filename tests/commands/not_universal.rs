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
fn the_thread_count_changes_no_byte() {
    let folder = Folder::default();
    let [one, three] = ["1", "3"].map(|threads| {
        folder.prove(["not-universal", "--code", "tammes-8", "--threads", threads]);
        folder.read("proof.sbc")
    });
    assert_eq!(one, three);
}

#[test]
fn a_universally_optimal_code_has_no_rival() {
    let folder = Folder::default();
    for name in ["icosahedron", "simplex-1", "cross-polytope-4"] {
        folder.produce(["not-universal", "--code", name, "-o", "x.sbc"]).expect(1, "no rival");
    }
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
