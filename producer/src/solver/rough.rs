//! The maps `A` and `A*` of one block in doubles, for an iteration that has no use for more.

use rug::Float;

use super::data::{BlockData, Image};
use crate::linalg::{Dense, Dyadic, exponent_of, to_double, triangle, triangle_index};

#[derive(Clone, Copy)]
pub(super) struct Rough<'a> {
    data: &'a BlockData<'a>,
    pub coefficients: &'a [f64],
}

impl<'a> Rough<'a> {
    /// `None` if the block's coefficients are out of range.
    pub fn new(data: &'a BlockData<'a>) -> Option<Self> {
        Some(Self { data, coefficients: data.in_doubles()? })
    }

    /// `y[last] I - Σ y[r] A_r` in multiples of `2^exponent`, with row and column i multiplied by
    /// `factors[i]`.
    pub fn slack(self, y: &Dyadic, exponent: i64, factors: &[f64]) -> Dense {
        let (block, unit) = (self.data.block, y.exponent - exponent);
        let mut by_class = vec![0.0; block.classes.len()];
        for (row, terms) in &self.data.rows {
            let weight = to_double(&y.values[*row], unit);
            for &(class, index) in terms {
                by_class[class as usize] -= weight * self.coefficients[index as usize];
            }
        }
        let shift = to_double(&y.values[y.values.len() - 1], unit);
        Dense::symmetric(block.size, |i, j| {
            let entry = by_class[block.class_of[triangle_index(i, j)] as usize];
            (entry + if i == j { shift } else { 0.0 }) * factors[i] * factors[j]
        })
    }

    /// The image of `x * 2^exponent`, with row and column i multiplied by `factors[i]`.
    pub fn image(self, x: &Dense, exponent: i64, factors: &[f64]) -> Image {
        let block = self.data.block;
        let mut sums = vec![0.0; block.classes.len()];
        for ((i, j), class) in triangle(block.size).zip(&block.class_of) {
            let copies = if i == j { 1.0 } else { 2.0 };
            sums[*class as usize] += copies * x.at(i, j) * factors[i] * factors[j];
        }
        let mut values = Vec::new();
        for (_, terms) in &self.data.rows {
            let products = terms
                .iter()
                .map(|&(class, index)| sums[class as usize] * self.coefficients[index as usize]);
            values.push(Float::with_val(f64::MANTISSA_DIGITS, products.sum::<f64>()));
        }
        let least = values.iter().filter(|x| x.is_normal()).map(exponent_of).min().unwrap_or(0);
        let exact = Dyadic::rounded(&values, least - i64::from(f64::MANTISSA_DIGITS));
        let rows = self.data.rows.iter().map(|(row, _)| *row);
        Image { values: rows.zip(exact.values).collect(), exponent: exponent + exact.exponent }
    }
}
