//! Vectors of integers that share one binary exponent.

use rug::{Float, Integer};
use serde::{Deserialize, Serialize};

/// The numbers `values[i] * 2^exponent`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Dyadic {
    #[serde(with = "stored")]
    pub values: Vec<Integer>,
    pub exponent: i64,
}

/// Each integer as its sign and its bytes, least significant first.
mod stored {
    use rug::Integer;
    use rug::integer::Order;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(values: &[Integer], out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(values.iter().map(|x| (x.is_negative(), x.to_digits::<u8>(Order::Lsf))))
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(input: D) -> Result<Vec<Integer>, D::Error> {
        let integer = |(negative, bytes): (bool, Vec<u8>)| {
            Integer::from_digits(&bytes, Order::Lsf) * if negative { -1 } else { 1 }
        };
        Ok(Vec::deserialize(input)?.into_iter().map(integer).collect())
    }
}

/// The least e with `|x| < 2^e`, or a very low value for zero.
pub(crate) fn exponent_of(x: &Float) -> i64 {
    x.get_exp().map_or(i64::from(i32::MIN), i64::from)
}

impl Dyadic {
    pub fn zeros(length: usize) -> Self {
        Self { values: vec![Integer::new(); length], exponent: 0 }
    }

    /// The nearest multiples of `2^exponent`. A value that is not finite becomes zero.
    pub fn rounded(values: &[Float], exponent: i64) -> Self {
        let round = |x: &Float| (x.clone() >> exponent as isize).to_integer().unwrap_or_default();
        Self { values: values.iter().map(round).collect(), exponent }
    }

    pub fn float(&self, index: usize, bits: u32) -> Float {
        Float::with_val(bits, &self.values[index]) << self.exponent as isize
    }

    /// An e with `|value| < 2^e` for this value.
    pub fn magnitude_of(&self, index: usize) -> i64 {
        i64::from(self.values[index].significant_bits()) + self.exponent
    }

    /// An e with `|value| < 2^e` for all values.
    pub fn magnitude(&self) -> i64 {
        (0..self.values.len()).map(|index| self.magnitude_of(index)).max().unwrap_or(self.exponent)
    }

    /// The same numbers on another exponent, rounded down if that is higher.
    pub fn at_exponent(&self, exponent: i64) -> Self {
        let shift = (self.exponent - exponent) as isize;
        Self { values: self.values.iter().map(|x| Integer::from(x << shift)).collect(), exponent }
    }

    /// The exact sum.
    pub fn plus(&self, other: &Self) -> Self {
        let (fine, coarse) =
            if self.exponent < other.exponent { (self, other) } else { (other, self) };
        let mut sum = coarse.at_exponent(fine.exponent);
        sum.values.iter_mut().zip(&fine.values).for_each(|(sum, term)| *sum += term);
        sum
    }
}

/// `value * 2^exponent`, rounded toward zero. It is infinite or zero outside the range of doubles.
#[inline]
pub(crate) fn to_double(value: &Integer, exponent: i64) -> f64 {
    if value.is_zero() {
        return 0.0;
    }
    let (fraction, bits) = value.to_f64_exp();
    libm::ldexp(fraction, (i64::from(bits) + exponent).clamp(-9999, 9999) as i32)
}
