//! Rational polynomials, passed as coefficients with the constant first.

use std::mem::MaybeUninit;

use flint3_sys as ffi;
use rug::{Integer, Rational};

use super::polynomial::Poly;
use super::{Fmpz, read};

struct RationalPoly(ffi::fmpq_poly_struct);

impl RationalPoly {
    fn new(coefficients: &[Rational]) -> Self {
        let mut common = Integer::from(1);
        for coefficient in coefficients {
            common.lcm_mut(coefficient.denom());
        }
        let numerator = |c: &Rational| common.clone().div_exact(c.denom()) * c.numer();
        let numerators = Poly::new(&coefficients.iter().map(numerator).collect::<Vec<_>>());
        let mut raw = MaybeUninit::uninit();
        let pointer = raw.as_mut_ptr();
        // SAFETY: fmpq_poly_init initialises the whole value, and the divisor is positive.
        unsafe {
            ffi::fmpq_poly_init(pointer);
            ffi::fmpq_poly_set_fmpz_poly(pointer, &numerators.0);
            ffi::fmpq_poly_scalar_div_fmpz(pointer, pointer, &Fmpz::new(&common).0);
            Self(raw.assume_init())
        }
    }

    /// The first `count` coefficients.
    fn get(&self, count: usize) -> Vec<Rational> {
        // SAFETY: the denominator is initialised, and so are `length` coefficients.
        let mut coefficients: Vec<_> = unsafe {
            let denominator = read(self.0.den.as_ptr());
            let fraction = |i| Rational::from((read(self.0.coeffs.add(i)), &denominator));
            (0..self.0.length as usize).map(fraction).collect()
        };
        coefficients.resize(count, Rational::new());
        coefficients
    }
}

impl Drop for RationalPoly {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised and is not used again.
        unsafe { ffi::fmpq_poly_clear(&mut self.0) }
    }
}

/// The remainder of `left * right`, with as many coefficients as the modulus has degree.
pub fn product_modulo(
    left: &[Rational],
    right: &[Rational],
    modulus: &[Rational],
) -> Vec<Rational> {
    let [left, right, modulus] = [left, right, modulus].map(RationalPoly::new);
    let (mut product, mut remainder) = (RationalPoly::new(&[]), RationalPoly::new(&[]));
    assert!(modulus.0.length > 0);
    // SAFETY: all are initialised, and the modulus is not zero.
    unsafe {
        ffi::fmpq_poly_mul(&mut product.0, &left.0, &right.0);
        ffi::fmpq_poly_rem(&mut remainder.0, &product.0, &modulus.0);
    }
    remainder.get(modulus.0.length as usize - 1)
}

/// The sums of the k-th powers of the roots, for k below `count`.
pub fn power_sums(polynomial: &[Rational], count: usize) -> Vec<Rational> {
    let (polynomial, mut sums) = (RationalPoly::new(polynomial), RationalPoly::new(&[]));
    assert!(polynomial.0.length > 0);
    // Asked for fewer sums than the degree, FLINT writes before the start of its buffer.
    let asked =
        ffi::slong::try_from(count).expect("so many fit in memory").max(polynomial.0.length);
    // SAFETY: both are initialised, the polynomial is not zero, and `asked` exceeds its degree.
    unsafe { ffi::fmpq_poly_power_sums(&mut sums.0, &polynomial.0, asked) };
    sums.get(count)
}

/// The monic polynomial whose roots have these power sums, from the 0th up to its degree.
pub fn from_power_sums(sums: &[Rational]) -> Vec<Rational> {
    assert!(sums.len() > 1 && sums[0] == sums.len() - 1);
    let mut polynomial = RationalPoly::new(&[]);
    // SAFETY: both are initialised, and the first sum is the degree.
    unsafe { ffi::fmpq_poly_power_sums_to_poly(&mut polynomial.0, &RationalPoly::new(sums).0) };
    let coefficients = polynomial.get(sums.len());
    coefficients.iter().map(|c| c.clone() / &coefficients[sums.len() - 1]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_number_of_power_sums_is_right() {
        let roots = [(1, 2), (-2, 3), (3, 1), (5, 7), (-1, 1), (4, 5)].map(Rational::from);
        let mut sums = vec![Rational::new(); 10];
        for root in &roots {
            let powers = std::iter::successors(Some(Rational::from(1)), |x| Some(x.clone() * root));
            sums.iter_mut().zip(powers).for_each(|(sum, power)| *sum += power);
        }
        let polynomial = from_power_sums(&sums[..=roots.len()]);
        for count in 0..=sums.len() {
            assert_eq!(power_sums(&polynomial, count), sums[..count]);
        }
    }
}
