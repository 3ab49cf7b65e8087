//! The program's blocks with integer coefficients, and the maps `A` and `A*` on them.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::sync::OnceLock;

use rug::{Float, Integer};

use crate::algebra::to_float;
use crate::linalg::{Dyadic, to_double, triangle, triangle_index};
use crate::program::Block;

/// A common denominator that is longer than this is not worth keeping exactly.
const EXACT_BITS: u32 = 512;
/// Past this exponent of a coefficient, the products could leave the range of doubles.
const LARGEST_EXPONENT: i32 = 200;

/// A block whose coefficients are `scale` times the program's. The solver's `X` is therefore the
/// program's divided by `scale`, and its `Z` the program's times `scale`.
pub(super) struct BlockData<'a> {
    pub block: &'a Block,
    pub coefficients: Dyadic,
    in_doubles: OnceLock<Option<Vec<f64>>>,
    /// In [1, 2).
    pub scale: Float,
    /// The relative precision of the coefficients, unless they are exact.
    pub rounded_to: Option<u32>,
    /// No row's coefficients, over all entries, sum to more than `2^norm` in absolute value.
    pub norm: i64,
    /// The rows that the block enters, each with its (class, index of the coefficient).
    pub rows: Vec<(usize, Vec<(u32, u32)>)>,
}

/// `<A_r, X>` for the rows that one block enters, as (row, multiple of `2^exponent`).
pub(super) struct Image {
    pub values: Vec<(usize, Integer)>,
    pub exponent: i64,
}

impl Image {
    /// The exact sum over the blocks, in all rows.
    pub fn total(images: Vec<Self>, rows: usize) -> Dyadic {
        let exponent = images.iter().map(|image| image.exponent).min().unwrap_or(0);
        let mut sum = Dyadic { exponent, ..Dyadic::zeros(rows) };
        for image in images {
            for (row, value) in image.values {
                sum.values[row] += value << (image.exponent - exponent) as u32;
            }
        }
        sum
    }
}

/// A symmetric matrix `y[last] I - Σ y[r] A_r`.
pub(super) struct Slack<'a> {
    block: &'a Block,
    by_class: Vec<Integer>,
    pub diagonal: Dyadic,
}

impl Slack<'_> {
    /// An entry, in multiples of `2^diagonal.exponent`.
    pub fn entry(&self, i: usize, j: usize) -> &Integer {
        let class = self.block.class_of[triangle_index(i, j)] as usize;
        if i == j { &self.diagonal.values[i] } else { &self.by_class[class] }
    }
}

fn common_denominator(block: &Block) -> Option<Integer> {
    block.coefficients.iter().try_fold(Integer::from(1), |common, value| {
        let common = match value.coefficients() {
            [rational] if !common.is_divisible(rational.denom()) => common.lcm(rational.denom()),
            _ => common,
        };
        (value.field().is_none() && common.significant_bits() <= EXACT_BITS).then_some(common)
    })
}

impl<'a> BlockData<'a> {
    pub fn new(block: &'a Block, bits: u32) -> Self {
        let (coefficients, scale, rounded_to) = if let Some(common) = common_denominator(block) {
            let shift = common.significant_bits() - 1;
            let rationals = block.coefficients.iter().map(|value| &value.coefficients()[0]);
            let values =
                rationals.map(|x| common.clone().div_exact(x.denom()) * x.numer()).collect();
            let scale = Float::with_val(EXACT_BITS, common) >> shift;
            (Dyadic { values, exponent: -i64::from(shift) }, scale, None)
        } else {
            let floats: Vec<_> =
                block.coefficients.iter().map(|value| to_float(value, bits)).collect();
            let smallest = floats.iter().filter_map(Float::get_exp).min().unwrap_or(0);
            let exponent = i64::from(smallest) - i64::from(bits);
            (Dyadic::rounded(&floats, exponent), Float::with_val(2, 1), Some(bits))
        };

        let mut counts = vec![0u32; block.classes.len()];
        block.class_of.iter().for_each(|class| counts[*class as usize] += 2);
        let mut rows = BTreeMap::<usize, Vec<_>>::new();
        for (class, terms) in (0..).zip(&block.classes) {
            for &(row, index) in terms {
                rows.entry(row as usize).or_default().push((class, index));
            }
        }
        let size = |terms: &Vec<(u32, u32)>| {
            terms.iter().fold(Integer::new(), |sum, &(class, index)| {
                sum + &*coefficients.values[index as usize].as_abs() * counts[class as usize]
            })
        };
        let sizes = rows.values().map(size).collect();
        let norm = Dyadic { values: sizes, exponent: coefficients.exponent }.magnitude();
        let (rows, in_doubles) = (rows.into_iter().collect(), OnceLock::new());
        Self { block, coefficients, in_doubles, scale, rounded_to, norm, rows }
    }

    /// The coefficients, unless one is too large or too small for products in doubles.
    pub fn in_doubles(&self) -> Option<&[f64]> {
        let rounded = |value: &Integer| {
            let x = to_double(value, self.coefficients.exponent);
            (x.is_normal() && libm::frexp(x).1.abs() <= LARGEST_EXPONENT).then_some(x)
        };
        self.in_doubles
            .get_or_init(|| self.coefficients.values.iter().map(rounded).collect())
            .as_deref()
    }

    /// The exact image of a symmetric matrix, given in multiples of `2^exponent`. Only the entries
    /// that some row reads are asked for.
    pub fn apply<T: Borrow<Integer>>(
        &self,
        exponent: i64,
        entry: impl Fn(usize, usize) -> T,
    ) -> Image {
        let mut sums = vec![Integer::new(); self.block.classes.len()];
        for ((i, j), class) in triangle(self.block.size).zip(&self.block.class_of) {
            if !self.block.classes[*class as usize].is_empty() {
                sums[*class as usize] += entry(i, j).borrow() * if i == j { 1u32 } else { 2 };
            }
        }
        let value = |terms: &[(u32, u32)]| {
            terms.iter().fold(Integer::new(), |value, &(class, index)| {
                value + &sums[class as usize] * &self.coefficients.values[index as usize]
            })
        };
        let values = self.rows.iter().map(|(row, terms)| (*row, value(terms))).collect();
        Image { values, exponent: exponent + self.coefficients.exponent }
    }

    /// The exact image of a lower triangle.
    pub fn image(&self, x: &Dyadic) -> Image {
        self.apply(x.exponent, |i, j| &x.values[triangle_index(i, j)])
    }

    /// `y[last] I - Σ y[r] A_r`, exactly unless the coefficients' unit is above 1.
    pub fn slack(&self, y: &Dyadic) -> Slack<'a> {
        let class = |terms: &Vec<(u32, u32)>| {
            terms.iter().fold(Integer::new(), |sum, &(row, index)| {
                sum - &y.values[row as usize] * &self.coefficients.values[index as usize]
            })
        };
        let by_class: Vec<_> = self.block.classes.iter().map(class).collect();
        let shift = y.values[y.values.len() - 1].clone() >> self.coefficients.exponent as isize;
        let on_diagonal = |i| &by_class[self.block.class_of[triangle_index(i, i)] as usize];
        let values = (0..self.block.size).map(|i| shift.clone() + on_diagonal(i)).collect();
        let diagonal = Dyadic { values, exponent: y.exponent + self.coefficients.exponent };
        Slack { block: self.block, by_class, diagonal }
    }
}
