//! The Kerdock spherical codes: n/2 + 1 mutually unbiased bases of `R^n`, for n = 4^k.

use sharpbound_check::exact::Number;
use sharpbound_check::format::Witness;

use crate::algebra::rationals;
use crate::codes::Code;

/// The field with 2^degree elements, as polynomials over F_2 in the bits of an integer.
struct BinaryField {
    degree: u32,
    modulus: u32,
}

fn remainder(mut polynomial: u32, modulus: u32) -> u32 {
    while polynomial != 0 && polynomial.ilog2() >= modulus.ilog2() {
        polynomial ^= modulus << (polynomial.ilog2() - modulus.ilog2());
    }
    polynomial
}

impl BinaryField {
    fn new(degree: u32) -> Self {
        let irreducible = |p: &u32| (2..1 << degree).all(|factor| remainder(*p, factor) != 0);
        let modulus = (1 << degree..2 << degree).find(irreducible);
        Self { degree, modulus: modulus.expect("every degree has an irreducible polynomial") }
    }

    fn product(&self, x: u32, y: u32) -> u32 {
        remainder((0..self.degree).fold(0, |sum, i| sum ^ (x * (y & (1 << i)))), self.modulus)
    }

    /// x, x², x⁴, ...
    fn conjugates(&self, x: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(x), |&y| Some(self.product(y, y))).take(self.degree as usize)
    }

    fn trace(&self, x: u32) -> u32 {
        self.conjugates(x).fold(0, |sum, y| sum ^ y)
    }
}

/// For each a in the field F of order n/2, the values on F × F_2 of the quadratic form
/// `(x, z) -> Σ Tr((ax)^(2^i + 1)) + z Tr(ax)`, 0 < i < k. The sum of any two is bent.
fn sign_vectors(k: u32) -> Vec<Vec<u8>> {
    let field = BinaryField::new(2 * k - 1);
    let order = 1 << field.degree;
    let form = |y: u32| {
        let terms = field.conjugates(y).take(k as usize).skip(1).map(|c| field.product(c, y));
        let quadratic = field.trace(terms.fold(0, |sum, term| sum ^ term));
        [quadratic as u8, (quadratic ^ field.trace(y)) as u8]
    };
    let values: Vec<_> = (0..order).map(form).collect();
    let vector = |a: u32| {
        let bit = |i: u32| values[field.product(a, i % order) as usize][(i / order) as usize];
        (0..order / 4).map(|byte| (0..8).map(|i| bit(8 * byte + i) << i).sum()).collect()
    };
    (0..order).map(vector).collect()
}

/// The code in dimension 4^k, for k ≥ 2.
pub(super) fn code(k: u32) -> Code {
    let n = 1u64 << (2 * k);
    let (points, cos) = (n * n + 2 * n, Number::from((1, 1 << k)));
    let seen_from_a_point =
        [((-1).into(), 1), (-&cos, n * n / 2), (0.into(), 2 * n - 2), (cos, n * n / 2)];
    let pairs = seen_from_a_point.into_iter().map(|(t, count)| (t, count * points)).collect();
    let witness = Witness::Kerdock(sign_vectors(k));
    Code { dim: n as u32, points, field: rationals(), witness, pairs }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A quadratic function is bent if no shift changes it by a constant.
    #[test]
    fn any_two_bases_are_unbiased() {
        for k in 2..=5 {
            let (n, vectors) = (1usize << (2 * k), sign_vectors(k));
            assert_eq!((vectors.len(), 8 * vectors[0].len()), (n / 2, n));
            let bilinear = |signs: &Vec<u8>| -> Vec<u32> {
                let f = |i: usize| u32::from((signs[i / 8] >> (i % 8)) & 1);
                let entry = |x: usize, j: u32| (f(x ^ (1 << j)) ^ f(x) ^ f(1 << j) ^ f(0)) << j;
                (1..n).map(|x| (0..2 * k).map(|j| entry(x, j)).sum()).collect()
            };
            let forms: Vec<_> = vectors.iter().map(bilinear).collect();
            for shift in 0..n - 1 {
                let mut images: Vec<_> = forms.iter().map(|form| form[shift]).collect();
                images.sort_unstable();
                images.dedup();
                assert_eq!(images.len(), n / 2, "k = {k}, shift {shift}");
            }
        }
    }
}
