//! The test of definiteness and `B X Bᵀ` against plain rational arithmetic.

use fastrand::Rng;
use rug::Rational;
use sharpbound_check::exact::{Field, Number};
use sharpbound_check::format::Factored;
use sharpbound_check::{Failure, verify};

use crate::corpus::{build::*, matrix::any};

pub type Matrix = Vec<Vec<Rational>>;

pub fn fraction(random: &mut Rng) -> Rational {
    Rational::from((random.i32(-9..=9), random.u32(1..=7)))
}

fn random_matrix(random: &mut Rng, rows: usize, columns: usize) -> Matrix {
    (0..rows).map(|_| (0..columns).map(|_| fraction(random)).collect()).collect()
}

pub fn dot(left: &[Rational], right: &[Rational]) -> Rational {
    left.iter().zip(right).map(|(a, b)| Rational::from(a * b)).sum()
}

/// `A Bᵀ`.
fn times_transpose(a: &Matrix, b: &Matrix) -> Matrix {
    a.iter().map(|left| b.iter().map(|right| dot(left, right)).collect()).collect()
}

/// The pivots of exact elimination. It panics unless a zero pivot comes last or has a zero row.
pub fn pivots(mut m: Matrix) -> impl Iterator<Item = Rational> {
    (0..m.len()).map(move |k| {
        let row = m[k].clone();
        for (i, other) in m.iter_mut().enumerate().skip(k + 1).filter(|_| row[k] != 0) {
            for j in k..row.len() {
                other[j] -= row[i].clone() * &row[j] / &row[k];
            }
        }
        assert!(k == 0 || m[k - 1][k - 1] != 0 || m[k - 1][k..].iter().all(|x| *x == 0));
        row[k].clone()
    })
}

fn stored(b: &Matrix, x: &Matrix) -> Factored {
    // Rows of B differ in length, as zeros are not listed.
    let listed = |row: &Vec<Rational>| {
        (0..).zip(row).filter(|(_, value)| **value != 0).map(|(k, c)| (k, rational(c))).collect()
    };
    let b = b.iter().map(listed).collect();
    let x = x.iter().enumerate().map(|(i, row)| row[..=i].iter().map(rational).collect());
    Factored { b, x: x.collect() }
}

#[test]
fn balls_agree_with_exact_elimination() {
    let (mut random, mut seen) = (Rng::with_seed(1), [0; 2]);
    for _ in 0..120 {
        // A matrix of any rank, moved by 0 or a tiny amount of either sign, with rows scaled apart.
        let (size, rank) = (random.usize(1..=6), random.usize(0..=7));
        let root = random_matrix(&mut random, size, rank);
        let mut x = times_transpose(&root, &root);
        let scales: Vec<_> = (0..size).map(|_| random.i32(-200..200)).collect();
        for (i, row) in x.iter_mut().enumerate() {
            row[i] += Rational::from([-1, 0, 1, 1, 1, 1][random.usize(..6)]) >> random.u32(..700);
            row.iter_mut().zip(&scales).for_each(|(entry, scale)| *entry <<= scale + scales[i]);
        }
        let found = verify(&any(stored(&vec![vec![]], &x)).bytes()).err();
        let reason = |pivot| format!("Y: cone 0: X is not positive definite at pivot {pivot}");
        let expected = pivots(x).position(|pivot| pivot <= 0).map(reason).map(Failure::Rejected);
        assert_eq!(found, expected);
        seen[usize::from(found.is_some())] += 1;
    }
    assert!(seen.iter().all(|&count| count > 20), "{seen:?}");
}

#[test]
fn the_sign_of_one_pivot_decides_over_a_cubic_field() {
    let mut random = Rng::with_seed(3);
    let description = field("-2 0 0", "1", "2");
    let cubic = Field::new(&description).unwrap();
    let a = cubic.number(&number("a")).unwrap();
    for _ in 0..60 {
        // X = L D Lᵀ, with one pivot that is zero or tiny, and with rows scaled apart.
        let size = random.usize(1..=7);
        let (place, sign) = (random.usize(..size), random.i32(-1..=1));
        let mut d = vec![a.clone() - &1.into(); size];
        d[place] = &d[place] * &(Rational::from(sign) >> random.u32(..400)).into();
        let mut l: Vec<Vec<Number>> = Vec::new();
        for i in 0..size {
            let scale = Number::from(Rational::from(1) << random.i32(-200..200));
            let mut entry = || &a * &fraction(&mut random).into() + &fraction(&mut random).into();
            let row = (0..i).map(|_| entry()).chain([1.into()]);
            l.push(row.map(|entry| &entry * &scale).collect());
        }
        let entry = |i: usize, j: usize| -> Number {
            (0..=j).map(|k| &(&l[i][k] * &d[k]) * &l[j][k]).sum()
        };
        let x = (0..size).map(|i| (0..=i).map(|j| (&entry(i, j)).into()).collect()).collect();
        let found = verify(&(description.clone(), any(Factored { x, ..zero(1) })).bytes()).err();
        let reason = format!("Y: cone 0: X is not positive definite at pivot {place}");
        assert_eq!(found, (sign <= 0).then_some(Failure::Rejected(reason)));
    }
}

#[test]
fn the_product_has_the_right_entries() {
    let mut random = Rng::with_seed(2);
    for round in 0..20 {
        let (rows, size) = (random.usize(1..=5), random.usize(1..=4));
        let root = random_matrix(&mut random, size, size + 3);
        let (mut b, mut x) =
            (random_matrix(&mut random, rows, size), times_transpose(&root, &root));
        if round % 2 == 1 {
            // These denominators are too long to be cleared with the others.
            b[0][0] += Rational::from(1) >> 9000;
            x[0][0] += Rational::from(1) >> 9000;
        }
        b.iter_mut().flatten().filter(|_| random.u8(..3) == 0).for_each(|c| *c = 0.into());
        let product = times_transpose(&times_transpose(&b, &x), &b);
        // One constraint of the program pins each entry.
        let mut claim = any(stored(&b, &x));
        for (i, j) in (0..rows).flat_map(|i| (i..rows).map(move |j| (i, j))) {
            claim.program.costs.push(rational(&product[i][j]));
            let position = [claim.program.costs.len(), 0, i, j].map(|k| k as u32);
            claim.program.entries.push((position, number(if i == j { "1" } else { "1/2" })));
        }
        verify(&claim.bytes()).unwrap();
    }
}
