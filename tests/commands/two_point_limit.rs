//! `sharpbound two-point-limit`.

use sharpbound_tests::Folder;

#[test]
fn the_best_two_point_bounds_are_exact() {
    for (dim, cos, bound) in [
        ("16", "1/4", "312"),
        ("20", "1/15", "2856/41"),
        ("21", "1/21", "64"),
        ("21", "1/12", "3542/41"),
        ("64", "1/8", "4448"),
        ("256", "1/16", "67968"),
        ("1024", "1/32", "1066496"),
        // Levenshtein's bound, which a simplex and the Higman-Sims code meet.
        ("5", "-1/5", "6"),
        ("22", "1/11", "100"),
        // The duals of these are antipodal.
        ("8", "1/2", "240"),
        ("24", "1/2", "196560"),
        ("3", "1/sqrt(5)", "12"),
        ("7", "1/3", "56"),
    ] {
        let options = ["two-point-limit", "--dim", dim, "--cos", cos, "--max-degree", "12"];
        let verdict = Folder::default().prove(options);
        assert!(verdict["claim"] == "two-point-limit" && verdict["bound"] == bound, "{verdict}");
    }
}

#[test]
fn it_says_why_the_method_does_not_apply() {
    let folder = Folder::default();
    let run = |dim, cos, degree| {
        let options = ["--dim", dim, "--cos", cos, "--max-degree", degree];
        folder.produce(["two-point-limit", "-o", "x.sbc"].into_iter().chain(options))
    };
    run("2", "(sqrt(5)-1)/4", "4").expect(1, "dimension 2");
    run("24", "1/2", "2").expect(1, "higher --max-degree");
    run("16", "1/4", "4").expect(1, "may improve it");
    run("1", "0", "4").expect(2, "--dim");
    run("3", "1", "4").expect(2, "--cos");
    assert!(!folder.path("x.sbc").exists());
}
