use rug::{Float, Integer, Rational};
use sharpbound_check::exact::{Field, Number, Polynomial};

use super::numbers::element;
use super::*;
use crate::input::{numbers, polynomials};

const FIELDS: [&str; 4] = ["1", "sqrt(5)", "cbrt(2)", "root(x^6-x-1, 1.13)"];

fn parse(text: &str) -> (Field, Number) {
    let (field, mut values) = numbers(&[text]).unwrap();
    (field, values.remove(0))
}

fn random_number(random: &mut fastrand::Rng, field: &Field) -> Number {
    let denominator = random.i32(1..50);
    let coefficient = |_| Rational::from((random.i32(-99..100), denominator));
    element(&(0..field.degree()).map(coefficient).collect::<Vec<_>>(), field)
}

fn random_integer(random: &mut fastrand::Rng, bits: u32) -> Integer {
    (0..bits / 32).fold(Integer::new(), |n, _| (n << 32) + random.u32(..))
}

fn random_rows(random: &mut fastrand::Rng, shape: [usize; 2], field: &Field) -> Vec<Vec<Number>> {
    (0..shape[0]).map(|_| (0..shape[1]).map(|_| random_number(random, field)).collect()).collect()
}

fn dot(left: &[Number], right: &[Number]) -> Number {
    left.iter().zip(right).map(|(x, y)| x * y).sum()
}

fn polynomial_height(field: &Field) -> u32 {
    height(field.description().polynomial.iter().map(|c| &c.0))
}

#[test]
fn floats_survive_cancellation() {
    let expected = Float::with_val(64, rug::ops::Pow::pow(Float::with_val(200, 2).sqrt() - 1, 300));
    let found = to_float(&parse("(sqrt(2)-1)^300").1, 64);
    assert!((found / expected - 1u32).abs() < 1e-18);
    assert_eq!(to_float(&generator(&rationals()), 64), 0);
}

#[test]
fn simple_numbers_are_recognised_through_noise() {
    let mut random = fastrand::Rng::with_seed(1);
    for field in FIELDS.map(|text| parse(text).0) {
        for _ in 0..50 {
            let (x, accuracy) =
                (random_number(&mut random, &field), 30 + 10 * field.degree() as i32);
            let noise = Float::with_val(53, 2.0 * random.f64() - 1.0) >> accuracy;
            assert_eq!(recognise(&(to_float(&x, 200) + noise), accuracy, &field), Some(x));
        }
        assert_eq!(recognise(&Float::with_val(53, -1e-40), 100, &field), Some(0.into()));
        assert_eq!(recognise(&Float::with_val(53, f64::NAN), 100, &field), None);
        assert_eq!(recognise(&Float::with_val(53, 0.5), -3, &field), None);
    }
}

#[test]
fn random_digits_are_not_recognised() {
    let mut random = fastrand::Rng::with_seed(2);
    for field in FIELDS.map(|text| parse(text).0) {
        for trial in 0..300 {
            let x = Float::with_val(256, random_integer(&mut random, 256)) >> random.u32(250..258);
            let accuracy = random.i32(30..200);
            assert_eq!(recognise(&x, accuracy, &field), None);
            assert!(trial % 10 != 0 || extend(&field, &x, accuracy).is_none());
        }
    }
}

#[test]
fn an_extension_holds_the_old_field_and_the_new_number() {
    let cases = [
        ("1", "(7-sqrt(460))/27", 2),
        ("sqrt(2)", "sqrt(3)/5", 4),
        ("sqrt(2)", "sqrt(2+sqrt(2))", 4),
        ("sqrt(5)", "100*cbrt(2)", 6),
        ("cbrt(2)", "cbrt(4)/3", 3),
        ("sqrt(2)+sqrt(3)", "root(x^5-x-1, 1)", 20),
    ];
    for (old, new, degree) in cases {
        let ((field, old), x) = (parse(old), to_float(&parse(new).1, 1200));
        let extension = extend(&field, &x, 300).unwrap();
        assert_eq!(extension.field.degree(), degree);
        assert_eq!(to_float(&extension.embed(&old), 100), to_float(&old, 100));
        assert!(recognise(&x, 1100, &extension.field).is_some(), "{new}");
    }
    let x = to_float(&parse("root(x^7-x-1, 1)").1, 300);
    assert!(extend(&parse("cbrt(2)").0, &x, 280).is_none(), "degree 21 is past the limit");
}

#[test]
fn a_tall_generator_gives_a_small_field() {
    let mut random = fastrand::Rng::with_seed(3);
    for text in ["cbrt(2)", "sqrt(2)+sqrt(5)", "root(x^6-x-1, 1.13)"] {
        let field = parse(text).0;
        let x = to_float(&random_number(&mut random, &field), 1000);
        let found = extend(&rationals(), &x, 900).unwrap().field;
        assert_eq!(found.degree(), field.degree());
        assert!(polynomial_height(&found) <= 3, "{:?}", found.description());
    }
}

#[test]
fn roots_are_found_beside_a_tall_cofactor() {
    let mut random = fastrand::Rng::with_seed(4);
    let cases = [
        ("(x+1)(x+1/3)^2 x^2 (2x-1)(x-2)", "-1 -1/3 0 1/2"),
        ("(x^2-1/5)^2 (x+1)^3", "-1 -sqrt(5)/5 sqrt(5)/5"),
        ("(x-sqrt(2)/4)^2 (x-sqrt(2))", "sqrt(2)/4"),
        ("x^2+1", ""),
    ];
    for (text, expected) in cases {
        let parsed = polynomials(&[text]).unwrap();
        let unit = generator(&parsed.field) + &1.into();
        let mut tall = || Number::from(random_integer(&mut random, 3000));
        let mut cofactor: Vec<_> = (0..32).map(|_| &tall() * &unit + &tall()).collect();
        cofactor[0] = cofactor.iter().cloned().sum();
        let p = &parsed.polynomials[0] * &Polynomial::univariate(cofactor);
        let (_, roots) = real_roots(&p, &(-1).into(), &(1, 2).into(), &parsed.field).unwrap();
        assert_eq!(roots.iter().map(Number::to_string).collect::<Vec<_>>().join(" "), expected);
    }
}

#[test]
fn roots_grow_the_field_only_as_needed() {
    let degree_and_count = |texts: [&str; 3]| {
        let parsed = polynomials(&texts).unwrap();
        let [p, low, high] = &parsed.polynomials[..] else { unreachable!() };
        let (extension, roots) = real_roots(p, &low.leading(), &high.leading(), &parsed.field)?;
        Some((extension.field.degree(), roots.len()))
    };
    assert_eq!(degree_and_count(["(x^2-2)(x^2-3)", "-2", "2"]), Some((4, 4)));
    assert_eq!(degree_and_count(["(x^2-2)(x^2-3)", "-sqrt(2)", "sqrt(2)"]), Some((2, 2)));
    assert_eq!(degree_and_count(["x^3-3x+1", "-2", "2"]), Some((3, 3)));
    assert_eq!(degree_and_count(["x^3-4x+1", "-3", "3"]), Some((6, 3)));
    assert_eq!(degree_and_count(["x^2-1", "1", "1"]), Some((1, 1)));
    assert_eq!(degree_and_count(["x^2-1", "1", "-1"]), Some((1, 0)));
    assert_eq!(degree_and_count(["x^21-2", "0", "1"]), Some((1, 0)));
    assert_eq!(degree_and_count(["x^21-2", "0", "2"]), None);
    assert_eq!(degree_and_count(["0", "0", "2"]), None);
}

#[test]
fn roots_that_nearly_meet_are_told_apart() {
    let parsed = polynomials(&["(x^40-2(2^30x-1)^2) x (x-2^-30)"]).unwrap();
    let roots = isolate_roots(&parsed.polynomials[0], Some([&0.into(), &1.into()]), &parsed.field);
    let mut near: Vec<_> = roots.iter().map(|root| (root.to_float(800) << 30u32) - 1u32).collect();
    near.sort_by(Float::total_cmp);
    let exponents: Vec<_> = near.iter().map(Float::get_exp).collect();
    assert_eq!(exponents, [Some(1), Some(-600), None, Some(-600)]);
}

#[test]
fn systems_are_solved_and_singular_ones_reported() {
    let mut random = fastrand::Rng::with_seed(5);
    for field in FIELDS.map(|text| parse(text).0) {
        for (n, matrix_field) in [(0, &field), (1, &field), (5, &field), (4, &rationals())] {
            let mut matrix = random_rows(&mut random, [n, n], matrix_field);
            let x = random_rows(&mut random, [1, n], &field).remove(0);
            let rhs: Vec<_> = matrix.iter().map(|row| dot(row, &x)).collect();
            assert_eq!(solve(&matrix, &rhs, &field), Some(x));
            if n > 1 {
                matrix[1] = matrix[0].iter().map(|x| x * &generator(matrix_field)).collect();
                assert_eq!(solve(&matrix, &rhs, &field), None);
            }
        }
    }
}

#[test]
fn a_reduced_basis_is_short_and_has_the_same_span() {
    let mut random = fastrand::Rng::with_seed(6);
    for field in FIELDS.map(|text| parse(text).0) {
        let normal = [1.into(), 2.into(), generator(&field), (-1).into()];
        // Four vectors that span the three dimensions orthogonal to `normal`.
        let mut vectors = random_rows(&mut random, [4, 3], &field);
        vectors.iter_mut().for_each(|vector| vector.push(dot(vector, &normal)));
        let mut basis = reduce_basis(&vectors, &field);
        assert!(basis.len() == 3 && basis.iter().all(|vector| dot(vector, &normal).is_zero()));
        let mut entries = basis.iter().flatten().flat_map(Number::coefficients);
        assert!(entries.all(|c| c.is_integer() && *c.as_abs() <= 2));
        basis.push(normal.to_vec());
        assert!(solve(&basis, &normal, &field).is_some(), "the vectors are independent");
    }
    let halves = [[2, 0, 1, 1], [0, 2, 1, 1]].map(|row| row.map(Number::from).to_vec());
    let shortest = &reduce_basis(&halves, &rationals())[0];
    assert_eq!(dot(shortest, shortest), 2.into());
    assert!(reduce_basis(&[], &rationals()).is_empty());
    assert!(reduce_basis(&[vec![0.into()]], &rationals()).is_empty());
}

#[test]
fn an_unreduced_sum_of_products_is_the_exact_one() {
    let mut random = fastrand::Rng::with_seed(7);
    for field in FIELDS.map(|text| parse(text).0) {
        let rows = random_rows(&mut random, [3, 9], &field);
        let (mut inner, mut outer) = (Unreduced::default(), Unreduced::default());
        assert!(inner.is_plainly_zero() && inner.reduced().is_zero());
        for (a, b) in rows[0].iter().zip(&rows[1]) {
            inner.add_product(&a.into(), &b.into());
        }
        assert_eq!(inner.reduced(), dot(&rows[0], &rows[1]));
        outer.add_product(&inner, &inner);
        assert_eq!(outer.reduced(), &inner.reduced() * &inner.reduced());
    }
}

#[test]
fn short_weights_clear_a_shared_denominator() {
    let mut random = fastrand::Rng::with_seed(8);
    let is_integral = |x: &Number| x.coefficients().iter().all(rug::Rational::is_integer);
    for field in ["1", "sqrt(2)", "root(x^3-x-1, 1, 2)"].map(|text| parse(text).0) {
        let a = generator(&field);
        let mut integer = || {
            let mut word = || Number::from(random.u64(..));
            (0..3).fold(Number::default(), |sum, _| &sum * &a + &(&word() * &word()))
        };
        let denominator = integer();
        let tall: Vec<_> = (0..9).map(|_| vec![&integer() / &denominator]).collect();
        let (vectors, column) = (&tall[..8], tall[..8].concat());
        let mut clearing = Clearing::new(vectors, &field);
        assert!(clearing.height() <= 128 / 8 + 4);
        clearing.flatten(8);

        let combinations = clearing.integral_combinations();
        assert!(solve(&combinations, &column, &field).is_some(), "they are independent");
        assert!(combinations.iter().all(|weights| is_integral(&dot(weights, &column))));

        // No combination can clear a prime that the vectors lack.
        let stranger = Number::from((1, 1_000_003));
        let targets = [tall[8].clone(), vec![stranger + &tall[8][0]]];
        let cleared = clearing.clear(&targets);
        for ((target, weights), least) in targets.iter().zip(&cleared).zip([1, 1_000_003]) {
            let sum = dot(weights, &column) + &target[0];
            assert!(is_integral(&(&sum * &least.into())));
            assert!(weights.iter().all(|x| height(x.coefficients()) < 48));
            assert!(field.degree() == 1 || weights.iter().all(|x| magnitude(x) <= 0));
        }
    }
}
