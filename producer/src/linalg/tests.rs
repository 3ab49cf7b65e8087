use fastrand::Rng;
use rug::{Float, Integer};

use super::*;

const EXACT: u32 = 4000;

fn random_integer(rng: &mut Rng, bits: u32) -> Integer {
    let digits: Vec<u64> = (0..bits.div_ceil(64)).map(|_| rng.u64(..)).collect();
    Integer::from_digits(&digits, rug::integer::Order::Lsf).keep_signed_bits(bits)
}

/// Entries below 1/2, with row i scaled down by `2^(decay i)`.
fn random_matrix(rng: &mut Rng, size: (usize, usize), limbs: usize, decay: i64) -> Matrix {
    let bits = LIMB_BITS * limbs as i64;
    let values: Vec<_> = (0..size.0 * size.1).map(|_| random_integer(rng, bits as u32)).collect();
    Matrix::build(size, limbs, 0, |i, j, entry| {
        entry.set(&values[i * size.1 + j], -bits - decay * i as i64);
    })
}

fn plain_product(a: &Matrix, b: &Matrix, i: usize, j: usize) -> Float {
    let term = |k| Float::with_val(EXACT, a.float(k, i)) * b.float(k, j);
    (0..a.rows).map(term).fold(Float::new(EXACT), |sum, term| sum + term)
}

#[track_caller]
fn assert_close(found: Float, expected: Float, exponent: i64) {
    let error = Float::with_val(EXACT, &found - &expected);
    assert!(exponent_of(&error) <= exponent, "{found} is not within 2^{exponent} of {expected}");
}

#[test]
fn entries_survive_storage() {
    let mut rng = Rng::with_seed(1);
    for limbs in 1..6 {
        let value = random_integer(&mut rng, 52 * limbs as u32 - 1);
        let matrix = Matrix::build((3, 18), limbs, 7, |_, _, entry| {
            entry.set(&value, 7 - 52 * limbs as i64)
        });
        assert_eq!(matrix.transposed().integer(17, 2, 70), value << 70);
    }
    let doubles = Dense::symmetric(2, |i, j| [-3.25, 1e-9, -1e-12][i + j]).to_matrix(10);
    assert_eq!(doubles.fraction(0, 0) * (doubles.exponent() as f64).exp2(), -3328.0);
    assert_close(doubles.float(1, 1), Float::with_val(53, -1e-12) << 10, -88);
}

#[test]
fn products_match_plain_arithmetic_also_with_badly_scaled_rows() {
    let mut rng = Rng::with_seed(2);
    let by_limbs = [(1, 1, 0), (5, 2, 0), (17, 3, 9), (40, 10, 0), (30, 21, 15), (600, 4, 0)];
    let by_residues = [(150, 8, 0), (256, 10, 1), (257, 16, 0), (600, 31, 2)];
    assert!(by_residues.iter().all(|(inner, limbs, _)| residue::pays(*inner, *limbs)));
    for (inner, limbs, decay) in by_limbs.into_iter().chain(by_residues) {
        let a = random_matrix(&mut rng, (inner, 19), limbs, decay);
        let b = random_matrix(&mut rng, (inner, 21), limbs, 0);
        let product = a.transposed_times(&b, limbs);
        for (i, j) in (0..19).map(|i| (i, (7 * i + 6) % 21)) {
            assert_close(product.float(i, j), plain_product(&a, &b, i, j), 14 - 52 * limbs as i64);
        }
    }
}

#[test]
fn the_largest_limbs_do_not_overflow() {
    let almost_half = (Integer::from(1) << 155) - 1;
    let a = Matrix::build((2000, 1), 3, 0, |_, _, entry| entry.set(&almost_half, -156));
    assert_close(a.transposed_times(&a, 3).float(0, 0), Float::with_val(53, 500), -138);
}

#[test]
fn the_largest_residue_products_do_not_wrap_around() {
    for (left_limbs, right_limbs, limbs) in [(8, 8, 8), (8, 12, 10), (8, 8, 17), (30, 30, 30)] {
        let filled = |limbs: usize, sign: i32| {
            let almost_half = ((Integer::from(1) << (52 * limbs - 1)) - 1) * sign;
            Matrix::build((700, 1), limbs, 0, |_, _, entry| {
                entry.set(&almost_half, -52 * limbs as i64)
            })
        };
        for sign in [-1, 1] {
            let (a, b) = (filled(left_limbs, sign), filled(right_limbs, -1));
            let product = a.transposed_times(&b, limbs);
            let unit = -52 * limbs.min(left_limbs) as i64;
            assert_close(product.float(0, 0), plain_product(&a, &b, 0, 0), 14 + unit);
        }
    }
}

#[test]
fn a_matrix_that_is_large_enough_for_residues_is_factored_and_transformed() {
    let (size, limbs) = (460, 8);
    assert!(residue::pays(size / 3, limbs));
    let decaying = |last: f64| {
        Matrix::build((size, size), limbs, Cholesky::EXPONENT, |i, j, entry| {
            let value = Float::with_val(500, i.abs_diff(j) + 1).recip();
            entry.set_float(&if i + j + 2 == 2 * size { value * last } else { value });
        })
    };
    let (matrix, factor) = (decaying(1.0), Cholesky::new(decaying(1.0)).unwrap());
    let inverse = factor.inverse().unwrap().transposed();
    let identity = inverse.congruence(Triangle::Upper, &matrix, [limbs; 2]);
    for (j, i) in triangle(size) {
        assert_close(identity.float(i, j), Float::with_val(53, u8::from(i == j)), -200);
    }
    assert!(Cholesky::new(decaying(0.1)).is_none());
}

#[test]
fn residues_match_plain_arithmetic() {
    let mut rng = Rng::with_seed(4);
    let mut modulus = Modulus::first(Kernel::current());
    for count in [1, 16, 31, 32, 200] {
        let prime = modulus.prime();
        let value = random_integer(&mut rng, 40 * count as u32);
        assert_eq!(
            modulus.residues(std::slice::from_ref(&value), 5)[0].get(),
            (value * 5u32).modulo(&prime.into())
        );

        let strips: Vec<_> = (0..count)
            .map(|_| Strip(std::array::from_fn(|_| Residue::new(2 * prime - rng.u64(1..99)))))
            .collect();
        let factor = Residue::new(modulus.times(prime - 7, modulus.one()));
        let (mut sum, mut squares) = (Strip::default(), Strip::default());
        modulus.combine(&mut sum, strips.iter().map(|strip| (factor, strip)));
        modulus.dot(&mut squares, strips.iter().zip(&strips).take(16));
        for lane in 0..STRIP {
            let values = strips.iter().map(|strip| strip.0[lane].get());
            let expected = modulus.times(values.clone().sum(), prime - 7);
            assert_eq!(modulus.least(sum.0[lane].get()), expected);
            let expected = values.take(16).map(|x| modulus.times(x, x)).sum::<u64>() % prime;
            assert!(squares.0[lane].get() < 2 * prime);
            assert_eq!(modulus.times(squares.0[lane].get(), modulus.one()), expected);
        }
        modulus = modulus.next();
    }
}

/// Hilbert's matrix, whose condition number is about `2^(5 size)`.
fn hilbert(size: usize, limbs: usize) -> Matrix {
    Matrix::build((size, size), limbs, Cholesky::EXPONENT, |i, j, entry| {
        entry.set_float(&Float::with_val(EXACT, i + j + 1).recip());
    })
}

#[test]
fn factors_and_solutions_of_an_ill_conditioned_matrix_are_accurate() {
    for size in [1, 2, 16, 17, 37] {
        let limbs = limbs_for(5 * size as i64 + 90);
        let matrix = hilbert(size, limbs);
        let factor = Cholesky::new(hilbert(size, limbs)).unwrap();
        let inverse = factor.inverse().unwrap().transposed();
        let identity = inverse.congruence(Triangle::Upper, &matrix, [limbs; 2]);
        for (i, j) in (0..size).flat_map(|j| (0..=j).map(move |i| (i, j))) {
            assert_close(identity.float(i, j), Float::with_val(53, u8::from(i == j)), -55);
        }
        let first_column: Vec<_> = (0..size).map(|i| matrix.float(i, 0)).collect();
        let solution = LinearSystem::new(factor).solve(&first_column).unwrap();
        for (i, x) in solution.into_iter().enumerate() {
            assert_close(x, Float::with_val(53, u8::from(i == 0)), -60);
        }
    }
}

#[test]
fn too_little_precision_is_reported() {
    assert!(Cholesky::new(hilbert(40, 2)).and_then(|factor| factor.inverse()).is_none());
}
