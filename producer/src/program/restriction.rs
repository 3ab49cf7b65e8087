//! A smaller program whose solutions, on one side or both, are solutions of a given one.

use std::collections::BTreeMap;

use sharpbound_check::exact::Number;

use super::{Block, Program};
use crate::algebra::{Sparse, gathered};
use crate::linalg::triangle;

/// The (row, value) pairs of the entries (i, j) with j ≤ i.
pub(crate) type Entries = BTreeMap<(usize, usize), Sparse>;

impl Block {
    /// The block of size 1 with these (row, value) pairs.
    pub fn scalar(terms: Sparse) -> Self {
        Self::from_entries(1, Entries::from([((0, 0), terms)]))
    }

    /// The (row, value) pairs of an entry.
    pub fn values(&self, i: usize, j: usize) -> impl Iterator<Item = (usize, &Number)> {
        let terms = self.terms(i, j).iter();
        terms.map(|&(row, index)| (row as usize, &self.coefficients[index as usize]))
    }

    /// The entries that are not zero in every row.
    pub fn entries(&self) -> impl Iterator<Item = ((usize, usize), Sparse)> {
        let used = triangle(self.size).filter(|&(i, j)| !self.terms(i, j).is_empty());
        used.map(|(i, j)| ((i, j), self.values(i, j).map(|(row, x)| (row, x.clone())).collect()))
    }

    /// `Bᵀ A_r B` for every row, where `B` has these columns.
    fn congruent(&self, columns: &[Sparse]) -> Self {
        let mut b = vec![Vec::new(); self.size];
        for (k, column) in columns.iter().enumerate() {
            column.iter().for_each(|(i, value)| b[*i].push((k, value)));
        }
        let mut sums = BTreeMap::<_, BTreeMap<usize, Number>>::new();
        let all = (0..self.size).flat_map(|i| (0..self.size).map(move |j| (i, j)));
        for (i, j) in all.filter(|&(i, j)| !self.terms(i, j).is_empty()) {
            for &(k, left) in &b[i] {
                for &(l, right) in b[j].iter().take_while(|term| term.0 <= k) {
                    let (sum, factor) = (sums.entry((k, l)).or_default(), left * right);
                    for (row, value) in self.values(i, j) {
                        *sum.entry(row).or_default() += &(value * &factor);
                    }
                }
            }
        }
        let entries = sums.into_iter().map(|(place, sum)| (place, gathered(sum)));
        Self::from_entries(columns.len(), entries.collect())
    }
}

impl Program {
    /// The program whose rows are these combinations of the rows of this one.
    pub fn combined(&self, rows: &[Sparse]) -> Self {
        let mut uses = vec![Vec::new(); self.rhs.len()];
        for (new, row) in rows.iter().enumerate() {
            row.iter().for_each(|(old, weight)| uses[*old].push((new, weight)));
        }
        let combine = |terms: Sparse| {
            let spread = |(old, value): (usize, Number)| {
                uses[old].iter().map(move |(new, weight)| (*new, &value * *weight))
            };
            gathered(terms.into_iter().flat_map(spread))
        };
        let block = |block: &Block| {
            let entries = block.entries().map(|(place, terms)| (place, combine(terms)));
            Block::from_entries(block.size, entries.collect())
        };
        let rhs = rows.iter().map(|row| self.rhs_of(row)).collect();
        let blocks = self.blocks.iter().map(block).collect();
        Self { field: self.field.clone(), rhs, blocks, grid: None }
    }

    /// The right-hand side of a combination of rows.
    pub fn rhs_of(&self, row: &[(usize, Number)]) -> Number {
        row.iter().map(|(old, weight)| weight * &self.rhs[*old]).sum()
    }

    /// The program in the blocks `Bᵀ A_r B`, given the columns of each `B`.
    pub fn congruent<'a>(&self, bases: impl Iterator<Item = &'a [Sparse]>) -> Self {
        let blocks = self.blocks.iter().zip(bases).map(|(block, b)| block.congruent(b)).collect();
        Self { field: self.field.clone(), rhs: self.rhs.clone(), blocks, grid: None }
    }
}

/// `Σ weights[k] vectors[k]`.
pub(crate) fn combination(weights: &[(usize, Number)], vectors: &[Sparse]) -> Sparse {
    let scaled = weights.iter().flat_map(|(k, weight)| {
        vectors[*k].iter().map(move |(index, value)| (*index, value * weight))
    });
    gathered(scaled)
}
