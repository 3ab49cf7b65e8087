//! `sharpbound construct`, against the cosines and distance counts in the paper's tables.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use rug::Float;
use rug::ops::Pow;
use sharpbound_tests::Folder;

fn coordinates<T>(name: &str, digits: &str, parse: fn(&str) -> T) -> Vec<Vec<T>> {
    let outcome = Folder::default().produce(["construct", name, "--digits", digits]);
    outcome.expect(0, "").stdout.lines().map(|line| line.split(' ').map(parse).collect()).collect()
}

/// The inner products between distinct points, ascending, once the points have the given shape.
fn inner_products(name: &str, dim: usize, count: usize) -> Vec<f64> {
    let points = coordinates(name, "16", |word| word.parse::<f64>().unwrap());
    assert_eq!(points.len(), count, "{name}");
    let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(a, b)| a * b).sum::<f64>();
    let mut values: Vec<f64> = Vec::new();
    for (i, x) in points.iter().enumerate() {
        assert!(x.len() == dim && (dot(x, x) - 1.0).abs() < 1e-12, "{name}: point {i}");
        for t in points[..i].iter().map(|y| dot(x, y)) {
            if values.iter().all(|known| (known - t).abs() > 1e-12) {
                values.push(t);
            }
        }
    }
    values.sort_by(f64::total_cmp);
    values
}

#[test]
fn codes_have_their_inner_products() {
    let (r2, r5) = (2f64.sqrt(), 5f64.sqrt());
    let (big, small) = ((r5 + 1.0) / 4.0, (r5 - 1.0) / 4.0);
    let tammes_8 = [(3.0 - 6.0 * r2) / 7.0, (4.0 * r2 - 9.0) / 7.0, (2.0 * r2 - 1.0) / 7.0];
    let cases: &[(&str, usize, usize, &[f64])] = &[
        ("pentagon", 2, 5, &[-big, small]),
        ("petersen", 4, 10, &[-2.0 / 3.0, 1.0 / 6.0]),
        ("clebsch", 5, 16, &[-0.6, 0.2]),
        ("hoffman-singleton", 21, 50, &[-3.0 / 7.0, 1.0 / 21.0]),
        ("gewirtz", 20, 56, &[-0.4, 1.0 / 15.0]),
        ("m22", 21, 77, &[-0.375, 1.0 / 12.0]),
        ("higman-sims", 22, 100, &[-4.0 / 11.0, 1.0 / 11.0]),
        ("nordstrom-robinson", 16, 288, &[-1.0, -0.25, 0.0, 0.25]),
        ("polygon-8", 2, 8, &[-1.0, -1.0 / r2, 0.0, 1.0 / r2]),
        ("bipyramid", 3, 5, &[-1.0, -0.5, 0.0]),
        ("tammes-8", 3, 8, &tammes_8),
        ("tammes-9", 3, 9, &[-7.0 / 9.0, -2.0 / 3.0, -0.5, -1.0 / 9.0, 1.0 / 3.0]),
        ("icosahedron", 3, 12, &[-1.0, -1.0 / r5, 1.0 / r5]),
        ("600-cell", 4, 120, &[-1.0, -big, -0.5, -small, 0.0, small, 0.5, big]),
        ("e8", 8, 240, &[-1.0, -0.5, 0.0, 0.5]),
        ("simplex-9", 9, 10, &[-1.0 / 9.0]),
        ("cross-polytope-5", 5, 10, &[-1.0, 0.0]),
    ];
    for &(name, dim, points, expected) in cases {
        let found = inner_products(name, dim, points);
        let close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12);
        assert!(close && found.len() == expected.len(), "{name}: {found:?}");
    }
}

#[test]
fn codes_have_their_cosines_and_distance_counts() {
    for (name, dim, points, cos, distances) in [
        ("26-in-4", 4, 26, 0.54078961, 9),
        ("50-in-4", 4, 50, 0.69372612, 18),
        ("snub-cube", 3, 24, 0.72307847, 11),
        ("18-in-7", 7, 18, 1.0 / (4.0 * 3f64.sqrt() + 1.0), 3),
        ("36-in-13", 13, 36, 1.0 / (4.0 * 6f64.sqrt() + 1.0), 3),
        ("60-in-19", 19, 60, 1.0 / 11.0, 2),
        ("60-in-20", 20, 60, 1.0 / 13.0, 2),
        ("brouwer-haemers", 20, 81, 0.1, 2),
        ("24-cell", 4, 24, 0.5, 4),
        ("27-in-6", 6, 27, 0.25, 2),
        ("56-in-7", 7, 56, 1.0 / 3.0, 3),
        ("112-in-21", 21, 112, 1.0 / 9.0, 2),
        ("162-in-21", 21, 162, 1.0 / 7.0, 2),
        ("275-in-22", 22, 275, 1.0 / 6.0, 2),
        ("552-in-23", 23, 552, 0.2, 3),
    ] {
        let found = inner_products(name, dim, points);
        assert_eq!(found.len(), distances, "{name}: {found:?}");
        assert!((found[distances - 1] - cos).abs() < 1e-8, "{name}: {found:?}");
    }
}

#[test]
fn hundreds_of_digits_satisfy_the_cosines_minimal_polynomial() {
    let cases: [(&str, &[i32]); 5] = [
        ("snub-cube", &[7, 1, -3, -1]),
        ("26-in-4", &[3392, 2112, -496, -656, -132, 6, -1]),
        ("50-in-4", &[308224, 168960, -94720, -119680, -21760, 10752, 3040, 120, 80, 10, -1]),
        ("18-in-7", &[47, 2, -1]),
        ("36-in-13", &[95, 2, -1]),
    ];
    for (name, polynomial) in cases {
        let parse = |word: &str| Float::with_val(1200, Float::parse(word).unwrap());
        let points = coordinates(name, "300", parse);
        let with_first =
            |x: &Vec<Float>| Float::with_val(1200, Float::dot(x.iter().zip(&points[0])));
        let cos = points[1..].iter().map(with_first).max_by(Float::total_cmp).unwrap();
        let value = polynomial.iter().fold(Float::new(1200), |sum, c| sum * &cos + c);
        assert!(value.abs() < Float::with_val(64, 10).pow(-292), "{name}");
    }
}

#[test]
fn kerdock_64_has_its_distribution() {
    let points = coordinates("kerdock-64", "3", |word| (8.0 * word.parse::<f64>().unwrap()) as i32);
    for x in points.iter().step_by(500) {
        let products: Vec<i32> =
            points.iter().map(|y| x.iter().zip(y).map(|(a, b)| a * b).sum()).collect();
        let counts = [-64, -8, 0, 8, 64].map(|t| products.iter().filter(|&&p| p == t).count());
        assert_eq!((counts, products.len()), ([1, 2048, 126, 2048, 1], 4224));
    }
}

#[test]
fn the_largest_code_streams_until_the_reader_stops() {
    let folder = Folder::default();
    let mut command = folder.command("sharpbound", ["construct", "kerdock-1024", "--digits", "5"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let line = BufReader::new(child.stdout.take().unwrap()).lines().nth(2048).unwrap().unwrap();
    assert_eq!(line, ["0.03125"; 1024].join(" "));
    let ending = child.wait_with_output().unwrap();
    assert!(ending.status.success() && String::from_utf8_lossy(&ending.stderr).contains("GB"));
}

#[test]
fn files_names_and_bad_requests() {
    let folder = Folder::default();
    folder.produce(["construct", "simplex-2", "--digits", "3", "-o", "points.txt"]).expect(0, "");
    assert_eq!(folder.read("points.txt"), b"1.000 0.000\n-0.500 0.866\n-0.500 -0.866\n");
    folder.produce(["construct", "--list"]).expect(0, "kerdock-1024");
    for unknown in ["gewurtz", "simplex-0", "cross-polytope-1", "simplex-99999999999"] {
        folder.produce(["construct", unknown]).expect(2, "the names are pentagon, petersen");
    }
    folder.produce(["construct", "e8", "--digits", "0"]).expect(2, "--digits");
    folder.produce(["construct", "e8", "-o", "absent/e8.txt"]).expect(2, "cannot write");
}
