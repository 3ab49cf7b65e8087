//! Number fields against the field axioms and MPFR, and the encoding against itself.

use fastrand::Rng;
use rug::{Float, Integer, Rational, integer::Order, ops::Pow};
use sharpbound_check::Failure;
use sharpbound_check::exact::{Field, Number};
use sharpbound_check::format::{Certificate, Element, FieldDescription, Fraction};

use crate::corpus::{self, build::*};
use crate::matrices::fraction;

const BITS: u32 = 2000;

/// Fields, each with its generator computed from a closed form.
fn fields() -> Vec<(Field, Float)> {
    let real = |x: i32| Float::with_val(BITS, x);
    let fields = [
        (field("-5 0", "-9", "0"), -real(5).sqrt()),
        // Newton's method would start where the slope is zero.
        (field("-2 0 0", "-2", "2"), real(2).cbrt()),
        (field("-1/8 -1/2 1/2", "0", "1"), (real(-1).acos() * 2u32 / 7u32).cos()),
        (field("1 0 -10 0", "0", "1"), real(3).sqrt() - real(2).sqrt()),
        (field("-1000000 0 0 0 0 0 0", "0", "1000"), real(1_000_000).root(7)),
    ];
    fields.into_iter().map(|(field, a)| (Field::new(&field).unwrap(), a)).collect()
}

fn random_number(random: &mut Rng, field: &Field) -> Number {
    let mut stored: Vec<_> = (0..field.degree()).map(|_| Fraction(fraction(random))).collect();
    stored.truncate(random.usize(1..=2 * field.degree()));
    while stored.pop_if(|last| last.0 == 0).is_some() {}
    field.number(&Element(stored)).unwrap()
}

fn approximate(x: &Number, a: &Float) -> Float {
    x.coefficients().iter().rev().fold(Float::new(BITS), |sum, c| sum * a + c)
}

#[test]
fn arithmetic_agrees_with_the_reals() {
    let mut random = Rng::with_seed(6);
    for (field, a) in fields() {
        for _ in 0..12 {
            let [x, y] = [(); 2].map(|()| random_number(&mut random, &field));
            let [real_x, real_y] = [&x, &y].map(|x| approximate(x, &a));
            let close = |found: Number, real: Float| {
                assert_eq!(field.number(&Element::from(&found)).as_ref(), Ok(&found));
                assert_eq!(found.rational().is_some(), found.coefficients().len() <= 1);
                assert!((approximate(&found, &a) - real).abs() < 1e-300);
            };
            close(x.clone() + &y, real_x.clone() + &real_y);
            close(x.clone() - &y, real_x.clone() - &real_y);
            close(&x * &y, real_x.clone() * &real_y);
            close(x.clone() - &x, Float::new(BITS));
            if !y.is_zero() {
                close(&x / &y, real_x.clone() / &real_y);
                assert_eq!(&(&x / &y) * &y, x);
            }
            assert_eq!(Some(x.cmp(&y)), real_x.partial_cmp(&real_y));
        }
    }
}

#[test]
fn signs_and_floors_are_right_to_hundreds_of_digits() {
    let mut random = Rng::with_seed(7);
    for (field, a) in fields() {
        for digits in [0, 10, 30, 200] {
            let scale = Number::from(Integer::from(10).pow(digits));
            let x = &(random_number(&mut random, &field)
                + &field.number(&number("1/11a")).unwrap())
                * &scale;
            let floor = approximate(&x, &a).floor().to_integer().unwrap();
            assert_eq!(x.floor(), floor);
            assert!(Number::from(&floor) < x && x < Number::from(floor + 1));
        }
    }
}

#[test]
fn enclosures_hold_the_generator_and_are_narrow() {
    for (field, a) in fields() {
        for bits in [0, 1, 2, 3, 10, 64, 1000] {
            let [low, high] = field.enclose(bits);
            assert!(low < a && a < high && (high - low) << bits <= 1);
        }
    }
}

#[test]
fn intervals_hold_the_known_roots() {
    // The roots are 2 cos(2πk/11) for k = 1, ..., 5.
    let roots = [1.0, 2.0, 3.0, 4.0, 5.0].map(|k| 2.0 * (k * std::f64::consts::TAU / 11.0).cos());
    for (low, high) in (-4..=4).flat_map(|low| (-4..=4).map(move |high| (low, high))) {
        let field = field("1 3 -3 -4 1", &format!("{low}/2"), &format!("{high}/2"));
        let inside = |root: &&f64| (f64::from(low)..=f64::from(high)).contains(&(2.0 * **root));
        let count = roots.iter().filter(inside).count();
        let reason = Failure::Rejected(format!("the interval holds {count} roots, not one"));
        assert_eq!(Field::new(&field).err(), (count != 1).then_some(reason));
    }
}

#[test]
fn every_decodable_case_encodes_to_its_own_bytes() {
    let decoded = corpus::all().into_iter().filter_map(|case| {
        Certificate::decode(&case.bytes).ok().map(|certificate| (certificate, case.bytes))
    });
    let checked = decoded.inspect(|(certificate, bytes)| assert_eq!(certificate.encode(), *bytes));
    assert!(checked.count() > 200);
}

#[test]
fn fractions_survive_the_encoding() {
    let mut random = Rng::with_seed(8);
    let mut integer = || -> Integer {
        // Lengths around 251, where the varint grows, and values next to powers of 256.
        let length = [0, 1, 2, 8, 9, 250, 251, 252][random.usize(..8)];
        let bytes: Vec<_> = (0..length).map(|_| [0, 127, 128, 255][random.usize(..4)]).collect();
        Integer::from_digits::<u8>(&bytes, Order::Lsf) * [1, -1][random.usize(..2)]
    };
    let polynomial =
        (0..300).map(|_| Fraction(Rational::from((integer(), integer().abs() + 1u32))));
    let field = FieldDescription { polynomial: polynomial.collect(), interval: Default::default() };
    let bytes = (field.clone(), corpus::code::octahedron()).bytes();
    assert_eq!(Certificate::decode(&bytes).unwrap().field, field);
}
