//! `sharpbound code --from`.

use sharpbound_tests::{Folder, Outcome, root};

fn with_code(name: &str) -> Folder {
    let folder = Folder::default();
    folder.produce(["construct", name, "--digits", "12", "-o", "points.txt"]).expect(0, "");
    folder
}

fn run(folder: &Folder, options: &str) -> Outcome {
    let command = ["code", "--from", "points.txt", "-o", "x.sbc"];
    folder.produce(command.into_iter().chain(options.split_whitespace()))
}

#[test]
fn numerical_codes_are_proved_optimal() {
    for (name, dim, points) in [("petersen-rows", 4, 10), ("icosahedron-column", 3, 12)] {
        let file = root().join(format!("tests/data/points/{name}.txt"));
        let verdict = Folder::default().prove(["code", "--from", file.to_str().unwrap()]);
        assert!(verdict["dim"] == dim && verdict["max_points"] == points, "{verdict}");
        assert_eq!(verdict["optimal"], true);
    }
}

#[test]
fn the_witness_is_the_files_code() {
    let folder = Folder::default();
    folder.write(
        "points.txt",
        "2 0\n1 1.7320508076\n-1 1.7320508076\n-2 0\n-1 -1.7320508076\n1 -1.7320508076\n",
    );
    run(&folder, "").expect(0, "The 6-point code in this").expect(0, "points.txt is optimal.");
}

#[test]
fn a_bound_that_is_not_met_comes_with_the_distance() {
    run(&with_code("petersen"), "--degree none")
        .expect(0, "10 points, 0.625 below the bound: no code with this cosine has more");
    run(&with_code("gewirtz"), "--degree 4")
        .expect(0, "56 points, 3.270 below the bound: it is not proved optimal");
}

#[test]
fn a_given_cosine_is_that_of_the_bound() {
    let folder = with_code("petersen");
    run(&folder, "--cos 1/6").expect(0, "points.txt is optimal.");
    run(&folder, "--cos 0 --degree none").expect(0, "at most 8 points").expect(0, "above --cos");
    run(&folder, "--cos 1/5 --degree none").expect(0, "at most 1/5").expect(0, "below the bound");
}

#[test]
fn what_the_file_leaves_open_is_asked_for() {
    let (folder, mut random) = (Folder::default(), fastrand::Rng::with_seed(1));
    let mut line = || format!("{} {} {}\n", random.f64() - 0.5, random.f64() - 0.5, random.f64());
    folder.write("points.txt", (0..5).map(|_| line()).collect::<String>());
    run(&folder, "").expect(1, "do not settle the cosine").expect(1, "--cos");
    folder.write("points.txt", "1\n2\n3\n4\n5\n6\n7\n8\n9\n11\n12\n17\n");
    run(&folder, "").expect(2, "--dim");
    assert!(!folder.path("x.sbc").exists());
}

#[test]
fn bad_requests_are_refused() {
    let folder = with_code("petersen");
    folder.produce(["code", "--from", "points.txt", "-o", "points.txt"]).expect(2, "two purposes");
    folder.produce(["code", "--from", "absent.txt", "-o", "x.sbc"]).expect(2, "absent.txt");
    folder.produce(["code", "--dim", "3", "-o", "x.sbc"]).expect(2, "--cos");
    folder.write("points.txt", "0 0 1\n0 0 -1\n");
    run(&folder, "--dim 3").expect(2, "antipodal");
}
