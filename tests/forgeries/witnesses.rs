//! The inner products of a witness against a count over its points.

use fastrand::Rng;
use sharpbound_check::claims::NotUniversalClaim;
use sharpbound_check::format::Witness;
use sharpbound_check::verify;

use crate::corpus::{build::*, witness::in_space};

/// The logarithmic energy of integer points of the same length.
fn energy(points: &[Vec<i32>]) -> f64 {
    let dot = |x: &[i32], y: &[i32]| f64::from(x.iter().zip(y).map(|(a, b)| a * b).sum::<i32>());
    let pairs =
        points.iter().enumerate().flat_map(|(i, x)| points[..i].iter().map(move |y| (x, y)));
    pairs.map(|(x, y)| -(2.0 - 2.0 * dot(x, y) / dot(x, x)).ln()).sum()
}

/// A code that is its own rival fails on the side of the threshold where its energy lies.
#[track_caller]
fn has_the_energy_of(witness: Witness, dim: u32, points: &[Vec<i32>]) {
    for (offset, reason) in
        [(1, "the code's energy is not above"), (-1, "the rival's energy is not below")]
    {
        let threshold = rational(((energy(points) * 1e6).round() as i64 + offset, 1_000_000));
        let claim =
            NotUniversalClaim { dim, witness: witness.clone(), rival: witness.clone(), threshold };
        assert_eq!(
            verify(&claim.bytes()).unwrap_err().to_string(),
            format!("{reason} the threshold")
        );
    }
}

#[test]
fn sign_vectors_stand_for_their_bases() {
    let mut random = Rng::with_seed(9);
    for (n, count) in [(1, 0), (4, 0), (16, 1), (16, 2), (16, 4), (64, 2)] {
        let signs: Vec<Vec<u8>> =
            (0..count).map(|_| (0..n / 8).map(|_| random.u8(..)).collect()).collect();
        let axis = |i| (0..n).map(|j| i32::from(i == j) * (n as i32).isqrt()).collect();
        let mut points: Vec<Vec<i32>> = (0..n).map(axis).collect();
        for (bits, row) in signs.iter().flat_map(|bits| (0..n).map(move |row| (bits, row))) {
            let flips = |j: usize| (row & j).count_ones() + u32::from(bits[j / 8] >> (j % 8) & 1);
            points.push((0..n).map(|j| (-1i32).pow(flips(j))).collect());
        }
        points.extend(points.clone().iter().map(|x| x.iter().map(|entry| -entry).collect()));
        has_the_energy_of(Witness::Kerdock(signs), n as u32, &points);
    }
}

#[test]
fn a_gram_matrix_stands_for_its_points() {
    let mut random = Rng::with_seed(10);
    let cube = (0..7 * 7 * 7).map(|n| vec![n % 7 - 3, n / 7 % 7 - 3, n / 49 - 3]);
    let mut sphere: Vec<_> = cube.filter(|x| x.iter().map(|a| a * a).sum::<i32>() == 9).collect();
    for size in [2, 3, 7, 15] {
        random.shuffle(&mut sphere);
        let rows: Vec<_> =
            sphere[..size].iter().map(|x| format!("{} {} {}", x[0], x[1], x[2])).collect();
        has_the_energy_of(in_space(&rows.join(";"), "1/9"), 3, &sphere[..size]);
    }
}
