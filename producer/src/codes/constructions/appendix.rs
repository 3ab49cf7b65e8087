//! The codes that Cohn, de Laat and Leijenhorst construct in the second appendix of their paper.

use rug::Float;
use rug::float::Constant;
use sharpbound_check::exact::{Field, Number};

use crate::algebra::{extend, rationals, recognise, to_float};
use crate::codes::coordinates::Points;
use crate::codes::gram::{Gram, tabulate};
use crate::error::{Error, Result};
use crate::input;

fn value(expression: &str, bits: u32) -> Result<Float> {
    Ok(to_float(&input::numbers(&[expression])?.1[0], bits))
}

/// The Gram matrix of a code that can be computed to any number of bits, and its field.
pub(super) fn exact_gram(points: fn(u32) -> Result<Points>) -> Result<(Field, Gram)> {
    const ACCURACY: i32 = 3000;
    let bits = ACCURACY as u32 + 64;
    let points = points(bits)?;
    let dot = |x: &[Float], y: &[Float]| Float::with_val(bits, Float::dot(x.iter().zip(y)));
    // These codes are transitive, so the first point sees every inner product.
    let mut values: Vec<_> = points.iter().map(|x| dot(x, &points[0])).collect();
    let same = |a: &Float, b: &Float| (a.clone() - b).abs() << ACCURACY < 1;
    values.sort_by(Float::total_cmp);
    values.dedup_by(|a, b| same(a, b));

    let unknown = || Error::NoProof("an inner product of the code was not recognised".into());
    let grow = |field, value| Some(extend(&field, value, ACCURACY)?.field);
    let field = values.iter().try_fold(rationals(), grow).ok_or_else(unknown)?;
    let exact = values.iter().map(|value| recognise(value, ACCURACY, &field));
    let exact = exact.collect::<Option<Vec<_>>>().ok_or_else(unknown)?;
    let entry = |t: Float| Some(exact[values.iter().position(|value| same(value, &t))?].clone());
    let gram = points.iter().map(|x| points.iter().map(|y| entry(dot(x, y))).collect());
    Ok((field, gram.collect::<Option<_>>().ok_or_else(unknown)?))
}

/// The complex number with this modulus, at `turns / order` of a full turn.
fn polar(modulus: &Float, turns: u32, order: u32) -> [Float; 2] {
    let angle = Float::with_val(modulus.prec(), Constant::Pi) * (2 * turns) / order;
    [angle.clone().cos() * modulus, angle.sin() * modulus]
}

/// The orbits of `(a, -b)` and `(-b, a)` in C² under `(z, w) -> (ζ z, ζ^twist w)`, where ζ has the
/// given order, `a² = α` and `b² = 1 - α`.
fn two_orbits(alpha: Float, order: u32, twist: u32) -> Points {
    let (a, minus_b) = (alpha.clone().sqrt(), -(1u32 - alpha).sqrt());
    let orbit = |z: &Float, w: &Float| -> Points {
        (0..order).map(|k| [polar(z, k, order), polar(w, k * twist, order)].concat()).collect()
    };
    [orbit(&a, &minus_b), orbit(&minus_b, &a)].concat()
}

pub(super) fn points_26_in_4(bits: u32) -> Result<Points> {
    let alpha = "root(2809*x^12 - 16854*x^11 + 42689*x^10 - 58950*x^9 + 47966*x^8 - 23558*x^7 \
        + 7305*x^6 - 1658*x^5 + 250*x^4 - 18*x^3 + 30*x^2 - 11*x + 1, 0.210938, 0.210939)";
    Ok(two_orbits(value(alpha, bits)?, 13, 5))
}

pub(super) fn points_50_in_4(bits: u32) -> Result<Points> {
    let alpha = "root(90601*x^20 - 906010*x^19 + 2668465*x^18 + 1805100*x^17 - 24135620*x^16 \
        + 35112868*x^15 + 52674165*x^14 - 254707285*x^13 + 459094925*x^12 - 660243745*x^11 \
        + 962656504*x^10 - 1212562570*x^9 + 1105685255*x^8 - 686386675*x^7 + 283874785*x^6 \
        - 76272968*x^5 + 12691245*x^4 - 1189505*x^3 + 51000*x^2 - 535*x + 1, 0.237772, 0.237773)";
    Ok(two_orbits(value(alpha, bits)?, 25, 7))
}

/// Six triples in C³ × R. Each is the cyclic shifts of a direction `(p, p, q)`, at one height.
pub(super) fn points_18_in_7(bits: u32) -> Result<Points> {
    let sqrt_3 = Float::with_val(bits, 3).sqrt();
    let height = |a: i32, b: i32| ((sqrt_3.clone() * b + a) / 47u32).sqrt();
    // The complex number (a + b√3)/6 + i (c + d√3)/6.
    let z = |[a, b, c, d]: [i32; 4]| [(a, b), (c, d)].map(|(r, s)| (sqrt_3.clone() * s + r) / 6u32);
    let triples = [
        ([6, 0, -6, 0], [-3, -3, -3, 3], -height(-277, 168)), // 1 - i and (1 + i)ω
        ([3, 0, 0, 3], [0, -1, -3, 0], -height(-331, 196)),   // ω + 1 and -(ω + 1)/√3
        ([-3, 0, -6, 3], [6, -3, -9, 6], -height(-55, 32)),   // ω - i and (2 - √3)(ω + 1)
        ([0; 4], [6, 0, 0, 0], height(-1, 4)),                // 1
        ([0; 4], [0, 0, -6, 0], height(-1, 4)),               // -i
        ([0; 4], [-3, 0, 0, 3], height(-1, 4)),               // ω
    ];
    let mut points = Vec::new();
    for (p, q, height) in triples {
        let mut direction = [p, p, q].map(z).concat();
        let norm = Float::with_val(bits, Float::dot(direction.iter().zip(&direction)));
        let scale = ((1u32 - height.clone().square()) / norm).sqrt();
        for _ in 0..3 {
            points.push(
                direction.iter().map(|c| c.clone() * &scale).chain([height.clone()]).collect(),
            );
            direction.rotate_left(2);
        }
    }
    Ok(points)
}

/// Two layers in C⁶ × R: the `ω^i e_j`, and minus the hexacode's 18 words without a zero.
pub(super) fn gram_36_in_13(sqrt_6: &Number) -> Gram {
    // F_4 is 0, 1, ω, ω² as 0, 1, 2, 3, with exclusive or as the sum.
    let times = |x: u8, power: u8| if x == 0 { 0 } else { (x - 1 + power) % 3 + 1 };
    let word = |m: u8| {
        let [a, b, c] = [m & 3, (m >> 2) & 3, m >> 4];
        let check = |k: u8| a ^ times(b, k) ^ times(c, 2 * k);
        [a, b, c, check(0), check(1), check(2)]
    };
    let axis = |m: u8| std::array::from_fn(|j| if j == usize::from(m / 3) { m % 3 + 1 } else { 0 });
    let words = (0..64).map(word).filter(|word| !word.contains(&0));
    let upper = (0..18).map(|m| (axis(m), Number::from(1), 1));
    let points: Vec<_> = upper.chain(words.map(|word| (word, sqrt_6 / &(-6).into(), -1))).collect();

    let height_squared = &(sqrt_6 * &4.into() - &1.into()) / &95.into();
    let radius_squared = Number::from(1) - &height_squared;
    tabulate(&points, |x, y| {
        let both = x.0.iter().zip(&y.0).filter(|(a, b)| **a != 0 && **b != 0);
        let twice_real: i32 = both.map(|(a, b)| if a == b { 2 } else { -1 }).sum();
        let across = &(&x.1 * &y.1) * &(twice_real, 2).into();
        &across * &radius_squared + &(&height_squared * &(x.2 * y.2).into())
    })
}
