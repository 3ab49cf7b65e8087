//! `sharpbound show` and `sharpbound plot`.

use rug::Rational;
use serde_json::{Value, json};
use sharpbound_check::claims::{Claim, CodeBound, CodeClaim};
use sharpbound_check::format::{Certificate, Element, Factored, FieldDescription, Fraction};
use sharpbound_tests::Folder;

/// Bounds codes in R^3 with cosine 0 by `g = 1 + a_1 P_1 + 2 P_2`, which is `3u(u + 1)` if a_1 = 3.
fn octahedron(a_1: i32) -> Folder {
    let number = |n: i32| Element(Vec::from_iter((n != 0).then(|| Fraction(n.into()))));
    let h_1 = Factored { b: vec![vec![(0, number(1))]], x: vec![vec![number(3)]] };
    let bound = CodeBound {
        dim: 3,
        cos: number(0),
        two_point: vec![number(a_1), number(2)],
        three_point: None,
        pair_squares: [Factored::default(), h_1],
    };
    let claim =
        CodeClaim { bound, inner_products: Some(vec![number(-1), number(0)]), witness: None };
    let field =
        FieldDescription { polynomial: vec![Fraction::default()], interval: Default::default() };
    let folder = Folder::default();
    folder.write("proof.sbc", Certificate { field, claim: Claim::Code(Box::new(claim)) }.encode());
    folder
}

fn export(folder: &Folder, file: &str) -> Value {
    serde_json::from_str(&folder.produce(["show", file, "--json"]).expect(0, "").stdout).unwrap()
}

#[test]
fn summary_export_and_latex_of_a_small_bound() {
    let folder = octahedron(3);
    let summary = folder.produce(["show", "proof.sbc"]);
    summary.expect(0, "at most 6 points").expect(0, "three-point none, two-point 2");
    let row: Vec<_> = summary.stdout.lines().last().unwrap().split_whitespace().collect();
    assert_eq!(row[..4], ["h_1", "1", "1", "2"]);

    let export = export(&folder, "proof.sbc");
    assert_eq!(export["data"]["two_point"], json!(["3", "2"]));
    assert_eq!(export["matrices"][1], json!({"name": "h_1", "B": [["1"]], "X": [["3"]]}));
    folder.produce(["show", "proof.sbc", "--latex"]).expect(0, r"A code in $\mathbb{R}^{3}$");
}

#[test]
fn exported_matrices_multiply_out_to_the_gram_matrix() {
    let folder = Folder::default();
    folder.prove(["not-universal", "--code", "tammes-9"]);
    let witness = &export(&folder, "proof.sbc")["matrices"][0];
    let entry = |key: &str, i: usize, j: usize| -> Rational {
        witness[key][i][j].as_str().unwrap().parse().unwrap()
    };
    let product = |i, j| -> Rational {
        (0..9).map(|k| entry("B", i, k / 3) * entry("X", k / 3, k % 3) * entry("B", j, k % 3)).sum()
    };
    let all: Vec<_> = (0..81).map(|k| product(k / 9, k % 9).to_string()).collect();
    let count = |value: &str| all.iter().filter(|found| *found == value).count();
    assert_eq!(["1", "1/3", "-1/9", "-1/2", "-2/3", "-7/9"].map(count), [9, 36, 6, 6, 12, 12]);
}

#[test]
fn irrational_entries_are_polynomials_in_the_generator() {
    let folder = Folder::default();
    folder.prove(["not-universal", "--code", "tammes-8"]);
    let export = export(&folder, "proof.sbc");
    assert_eq!(export["field"]["polynomial"], "x^2-2");
    assert_eq!(export["matrices"][0]["X"][0][1], "2/7*a-1/7");
    folder.produce(["plot", "proof.sbc", "-o", "plot.svg"]).expect(2, "only code bounds");
}

#[test]
fn the_curve_touches_the_axis_at_the_marked_roots() {
    let folder = octahedron(3);
    folder.produce(["plot", "proof.sbc", "-o", "plot.svg"]).expect(0, "");
    let svg = String::from_utf8(folder.read("plot.svg")).unwrap();
    let values = |key: &str| -> Vec<&str> {
        svg.split(&format!(" {key}=\""))
            .skip(1)
            .map(|rest| rest.split('"').next().unwrap())
            .collect()
    };
    let numbers = values("points")[0].split([' ', ',']).map(|word| word.parse().unwrap());
    let numbers: Vec<f64> = numbers.collect();
    let curve: Vec<_> = numbers.chunks(2).map(|point| (point[0], point[1])).collect();
    let marks = values("cx").into_iter().zip(values("cy"));
    let marks: Vec<_> = marks.map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap())).collect();
    assert_eq!(marks, [curve[0], curve[curve.len() - 1]]);
    // The parabola is lowest half way between its roots.
    let lowest = curve.iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
    assert!(
        (2.0 * lowest.0 - marks[0].0 - marks[1].0).abs() < 30.0 && lowest.1 > marks[0].1 + 200.0
    );
}

#[test]
fn nothing_is_shown_of_a_false_proof() {
    let folder = octahedron(2);
    let commands: [&[&str]; 4] =
        [&["show"], &["show", "--json"], &["show", "--latex"], &["plot", "-o", "plot.svg"]];
    for command in commands {
        let outcome = folder.produce([command, &["proof.sbc"]].concat());
        assert_eq!(outcome.expect(1, "rejected").stdout, "");
        folder.produce([command, &["absent.sbc"]].concat()).expect(2, "cannot read absent.sbc");
    }
    assert!(!folder.path("plot.svg").exists());
}

#[test]
fn a_plot_does_not_replace_its_certificate() {
    let folder = octahedron(3);
    folder.produce(["plot", "proof.sbc", "-o", "./proof.sbc"]).expect(2, "two purposes");
    folder.check(["proof.sbc"]).expect(0, "verified");
}

#[test]
fn a_three_point_bound_is_summarised_and_plotted() {
    let folder = Folder::default();
    folder.prove("code --dim 4 --cos 1/6 --degree 4".split(' '));
    folder.produce(["show", "proof.sbc"]).expect(0, "three-point 4").expect(0, "q_0 trivial");
    folder.produce(["plot", "proof.sbc", "-o", "plot.svg"]).expect(0, "");
    let svg = String::from_utf8(folder.read("plot.svg")).unwrap();
    assert!(svg.contains(">−2/3<") && svg.contains(">1/6<") && svg.matches("<circle").count() == 2);

    // The bound is 1 + <F_0, J>.
    let f_0 = &export(&folder, "proof.sbc")["matrices"][0];
    let rows = |key: &str| -> Vec<Vec<Rational>> {
        let rows: Vec<Vec<String>> = serde_json::from_value(f_0[key].clone()).unwrap();
        rows.iter().map(|row| row.iter().map(|entry| entry.parse().unwrap()).collect()).collect()
    };
    let (b, x) = (rows("B"), rows("X"));
    let column = |k: usize| b.iter().map(|row| &row[k]).sum::<Rational>();
    let places = (0..x.len()).flat_map(|i| (0..x.len()).map(move |j| (i, j)));
    assert_eq!(places.map(|(i, j)| column(i) * &x[i][j] * column(j)).sum::<Rational>(), 9);
}
