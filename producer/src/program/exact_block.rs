//! An exact block `B X Bᵀ`.

use std::collections::BTreeMap;

use sharpbound_check::exact::Number;
use sharpbound_check::format::{Element, Factored};

use super::Block;
use crate::algebra::{Unreduced, magnitude, power_of_two, to_float};
use crate::linalg::{slack_exponents, triangle, triangle_index};

/// How far below 1 the least eigenvalue of a rounded `X` may lie, in bits.
const SPARE_BITS: u32 = 32;

pub(crate) struct ExactBlock {
    /// The rows of `B`, as (column, value).
    pub(super) b: Vec<Vec<(usize, Number)>>,
    pub(super) rank: usize,
    /// The lower triangle of `X`.
    pub(super) x: Vec<Number>,
}

/// The (row, value) pairs of `<A_row, M>`, from the sum of `M`'s entries in each class.
pub(crate) fn image_of_classes(
    block: &Block,
    sums: impl IntoIterator<Item = (usize, Unreduced)>,
) -> Vec<(usize, Number)> {
    let mut rows = BTreeMap::<usize, Unreduced>::new();
    for (class, sum) in sums.into_iter().filter(|(_, sum)| !sum.is_plainly_zero()) {
        for &(row, index) in &block.classes[class] {
            let coefficient = Unreduced::from(&block.coefficients[index as usize]);
            rows.entry(row as usize).or_default().add_product(&sum, &coefficient);
        }
    }
    let rows = rows.into_iter().map(|(row, sum)| (row, sum.reduced()));
    rows.filter(|(_, value)| !value.is_zero()).collect()
}

impl ExactBlock {
    /// From the columns of `B`, as (row, value), and the lower triangle of `X`.
    pub fn new(
        size: usize,
        columns: impl IntoIterator<Item = Vec<(usize, Number)>>,
        x: Vec<Number>,
    ) -> Self {
        let (mut b, mut rank) = (vec![Vec::new(); size], 0);
        for column in columns {
            for (row, value) in column {
                b[row].push((rank, value));
            }
            rank += 1;
        }
        Self { b, rank, x }
    }

    pub fn size(&self) -> usize {
        self.b.len()
    }

    pub fn is_zero(&self) -> bool {
        self.rank == 0
    }

    /// The sum of two blocks of one size: the columns of both `B`, and a block diagonal `X`.
    pub fn plus(mut self, other: Self) -> Self {
        for (row, others) in self.b.iter_mut().zip(other.b) {
            row.extend(others.into_iter().map(|(k, value)| (self.rank + k, value)));
        }
        for ((_, j), value) in triangle(other.rank).zip(other.x) {
            if j == 0 {
                self.x.resize(self.x.len() + self.rank, Number::default());
            }
            self.x.push(value);
        }
        Self { rank: self.rank + other.rank, ..self }
    }

    /// Entry (i, column) of `B X`.
    pub(super) fn half(&self, i: usize, column: usize) -> Number {
        self.b[i].iter().map(|(k, value)| value * &self.x[triangle_index(*k, column)]).sum()
    }

    pub fn entry(&self, i: usize, j: usize) -> Number {
        self.b[j].iter().map(|(k, value)| value * &self.half(i, *k)).sum()
    }

    /// The (row, value) pairs of `<A_row, B X Bᵀ>`.
    pub fn image(&self, block: &Block) -> Vec<(usize, Number)> {
        let unreduced = |row: &Vec<(usize, Number)>| -> Vec<(usize, Unreduced)> {
            row.iter().map(|(k, value)| (*k, value.into())).collect()
        };
        let b: Vec<_> = self.b.iter().map(unreduced).collect();
        let x: Vec<_> = self.x.iter().map(Unreduced::from).collect();
        let half_entry = |i: usize, column: usize| {
            let mut sum = Unreduced::default();
            b[i].iter()
                .for_each(|(k, value)| sum.add_product(value, &x[triangle_index(*k, column)]));
            sum
        };
        let mut on_diagonal = vec![Unreduced::default(); block.classes.len()];
        let mut off_diagonal = on_diagonal.clone();
        // The long rows of B come first, so each pair of rows is multiplied from its cheap side.
        for i in 0..self.size() {
            // Row i of B X, as far as it has been needed.
            let mut half = vec![None; self.rank];
            for j in (i..self.size()).filter(|j| !block.terms(i, *j).is_empty()) {
                let class = block.class_of[triangle_index(i, j)] as usize;
                let sums = if i == j { &mut on_diagonal } else { &mut off_diagonal };
                for (k, value) in &b[j] {
                    sums[class]
                        .add_product(value, half[*k].get_or_insert_with(|| half_entry(i, *k)));
                }
            }
        }
        let two = Unreduced::from(&Number::from(2));
        for (sum, off) in on_diagonal.iter_mut().zip(&off_diagonal) {
            sum.add_product(&two, off);
        }
        image_of_classes(block, on_diagonal.into_iter().enumerate())
    }

    /// Adds `change * 2^bits` to an entry of `X`.
    pub fn add(&mut self, i: usize, j: usize, change: &Number, bits: i64) {
        self.x[triangle_index(i, j)] += &(change * &power_of_two(bits));
    }

    /// Whether `X`, whose least eigenvalue is not far below 1, is numerically positive definite.
    pub fn seems_definite(&self) -> bool {
        let bits = self.x.iter().map(magnitude).fold(0, i64::max) as u32 + SPARE_BITS;
        slack_exponents(self.rank, bits, |i, j| {
            to_float(&self.x[triangle_index(i, j)], bits + SPARE_BITS)
        })
        .is_some()
    }

    pub fn embedded(mut self, embed: impl Fn(&Number) -> Number) -> Self {
        let in_b = self.b.iter_mut().flatten().map(|(_, value)| value);
        for number in in_b.chain(&mut self.x).filter(|x| x.field().is_some()) {
            *number = embed(number);
        }
        self
    }

    pub fn stored(&self) -> Factored {
        let row = |row: &Vec<(usize, Number)>| {
            row.iter().map(|(k, value)| (*k as u32, value.into())).collect()
        };
        let mut x = vec![Vec::new(); self.rank];
        for ((i, _), value) in triangle(self.rank).zip(&self.x) {
            x[i].push(Element::from(value));
        }
        Factored { b: self.b.iter().map(row).collect(), x }
    }
}

/// Positive semidefinite blocks that meet every constraint of a program.
pub(crate) struct ExactSolution {
    pub blocks: Vec<ExactBlock>,
    pub objective: Number,
}
