//! The entries of the blocks on their faces, as the unknowns of a linear system.
//!
//! The face vectors are scaled so that every unknown can change by about 1 before its block stops
//! being positive definite, and so that rounding it disturbs no row by more than the row can take.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use rug::{Float, Integer};
use sharpbound_check::exact::Number;

use super::Setback;
use super::basis::Basis;
use super::column::Column;
use crate::algebra::{Unreduced, magnitude, power_of_two};
use crate::linalg::{slack_exponents, triangle, triangle_index};
use crate::program::{Block, ExactBlock, Program, image_of_classes};

/// An entry with j ≤ i, counted along the block's face.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Unknown {
    pub block: usize,
    pub i: usize,
    pub j: usize,
}

/// An unknown that can fix a row, and the binary logarithm of how far it can move that row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Leader {
    capacity: i64,
    unknown: Unknown,
}

/// Each widening doubles the pool of candidates for the core, and the time to eliminate it.
const MAX_WIDENINGS: u32 = 5;
/// The random candidates of a pool are reckoned for this many rows more than the core has.
const SPARE_ROWS: usize = 8;

struct FaceBlock<'a> {
    block: &'a Block,
    basis: Basis<'a>,
    /// Face vector i is multiplied by `multipliers[i]`, which is about `2^exponents[i]`.
    exponents: Vec<i64>,
    multipliers: Vec<Number>,
}

impl FaceBlock<'_> {
    fn rank(&self) -> usize {
        self.exponents.len()
    }

    /// Whether an unknown with j ≤ i may lead a row. The vectors that follow the window differ from
    /// it too little, so back-substitution through them would take many steps, each one longer.
    fn may_lead(&self, i: usize, j: usize) -> bool {
        j >= 2 * self.basis.window() && self.terms(i, j).len() == 1
    }

    /// The terms of an unknown if the face vectors were unit vectors, without the objective.
    fn terms(&self, i: usize, j: usize) -> &[(u32, u32)] {
        let terms = self.block.terms(self.basis.face.kept[i], self.basis.face.kept[j]);
        &terms[terms.partition_point(|term| term.0 == 0)..]
    }

    /// The last row of an unknown, and the binary logarithm of its effect there.
    fn lead(&self, i: usize, j: usize) -> Option<(usize, i64)> {
        let &(row, index) = self.terms(i, j).last()?;
        let coefficient = magnitude(&self.block.coefficients[index as usize]);
        Some((row as usize, self.exponents[i] + self.exponents[j] + coefficient))
    }

    /// Lowers the exponents until no diagonal unknown's effect on a row passes the row's capacity.
    fn limit_exponents(&mut self, leaders: &[Option<Leader>]) {
        for i in 0..self.rank() {
            let mut exponent = self.exponents[i];
            for &(row, index) in self.terms(i, i) {
                if let Some(leader) = leaders[row as usize] {
                    let room =
                        leader.capacity - magnitude(&self.block.coefficients[index as usize]);
                    exponent = exponent.min(room >> 1);
                }
            }
            self.exponents[i] = exponent;
        }
    }

    /// Multipliers that leave only powers of two in the denominators of `B`.
    fn choose_multipliers(&mut self) {
        let multiplier = |(vector, exponent): (&Vec<(usize, Number)>, &i64)| {
            let coefficients = vector.iter().flat_map(|(_, value)| value.coefficients());
            let common = coefficients.fold(Integer::from(1), |common, c| common.lcm(c.denom()));
            &power_of_two(exponent + 1 - i64::from(common.significant_bits())) * &common.into()
        };
        self.multipliers = self.basis.vectors.iter().zip(&self.exponents).map(multiplier).collect();
    }

    fn vector(&self, i: usize, factor: &Number) -> Vec<(usize, Number)> {
        let factor = factor * &self.multipliers[i];
        self.basis.vectors[i].iter().map(|(index, value)| (*index, value * &factor)).collect()
    }

    fn column(&self, i: usize, j: usize) -> Vec<(usize, Number)> {
        // An entry off the diagonal stands for its mirror image too.
        let copies = Number::from(if i == j { 1 } else { 2 });
        let unreduced = |i: usize, factor: &Number| -> Vec<(usize, Unreduced)> {
            self.vector(i, factor).iter().map(|(index, value)| (*index, value.into())).collect()
        };
        let (left, right) = (unreduced(i, &1.into()), unreduced(j, &copies));
        let mut sums = BTreeMap::<usize, Unreduced>::new();
        for (k, a) in &left {
            for (l, b) in &right {
                let class = self.block.class_of[triangle_index(*k, *l)] as usize;
                sums.entry(class).or_default().add_product(a, b);
            }
        }
        image_of_classes(self.block, sums)
    }

    /// The unknowns to the nearest multiples of `2^-bits`, with that unit moved into `B`.
    fn rounded(&self, bits: i64) -> ExactBlock {
        let (precision, factor) = (self.basis.precision(), power_of_two(-bits / 2));
        let inverse = |multiplier: &Number| {
            Float::with_val(precision, &(multiplier * &factor).coefficients()[0]).recip()
        };
        let inverses: Vec<_> = self.multipliers.iter().map(inverse).collect();
        let entry = |(i, j): (usize, usize)| {
            let value = self.basis.entry(i, j).clone() * &inverses[i] * &inverses[j];
            value.to_integer().unwrap_or_default().into()
        };
        let columns = (0..self.rank()).map(|i| self.vector(i, &factor));
        ExactBlock::new(self.block.size, columns, triangle(self.rank()).map(entry).collect())
    }
}

pub(super) struct Unknowns<'a> {
    blocks: Vec<FaceBlock<'a>>,
    /// For each row, the unknown with the most room among those that alone would reach only it.
    leaders: Vec<Option<Leader>>,
}

impl<'a> Unknowns<'a> {
    pub fn new(program: &'a Program, bases: Vec<Basis<'a>>) -> Result<Self, Setback> {
        let on_face = |(block, basis): (&'a Block, Basis<'a>)| {
            let entry = |i, j| basis.entry(i, j).clone();
            let exponents = slack_exponents(basis.vectors.len(), basis.precision(), entry)?;
            Some(FaceBlock { block, basis, exponents, multipliers: Vec::new() })
        };
        let blocks = program.blocks.par_iter().zip(bases).with_max_len(1).map(on_face);
        let mut blocks: Vec<_> = blocks.collect::<Option<_>>().ok_or(Setback::Indefinite)?;

        let mut leaders = vec![None; program.rhs.len()];
        for (b, block) in blocks.iter().enumerate() {
            for (i, j) in triangle(block.rank()) {
                if block.may_lead(i, j)
                    && let Some((row, capacity)) = block.lead(i, j)
                {
                    let leader = Leader { capacity, unknown: Unknown { block: b, i, j } };
                    leaders[row] = leaders[row].max(Some(leader));
                }
            }
        }
        blocks.par_iter_mut().for_each(|block| {
            block.limit_exponents(&leaders);
            block.choose_multipliers();
        });
        Ok(Self { blocks, leaders })
    }

    /// The precision of the numerical solution.
    pub fn precision(&self) -> u32 {
        self.blocks.iter().map(|block| block.basis.precision()).max().unwrap_or(64)
    }

    pub fn rounded(&self, bits: i64) -> Vec<ExactBlock> {
        self.blocks.par_iter().with_max_len(1).map(|block| block.rounded(bits)).collect()
    }

    fn column(&self, unknown: Unknown) -> Column<Unknown> {
        Column::new(unknown, self.blocks[unknown.block].column(unknown.i, unknown.j))
    }

    /// Columns that end in different rows.
    pub fn leading_columns(&self) -> Vec<Column<Unknown>> {
        let columns = self.leaders.par_iter().enumerate().filter_map(|(row, leader)| {
            let column = self.column(leader.as_ref()?.unknown);
            (column.lead() == Some(row)).then_some(column)
        });
        columns.collect()
    }

    /// Candidates for the core, more with each widening: the lowest entries of every block, whose
    /// columns are short; entries that end in a row of the core; and then random ones.
    pub fn pool(&self, core_rows: &[usize], widenings: u32) -> Option<Vec<Column<Unknown>>> {
        if widenings > MAX_WIDENINGS {
            return None;
        }
        let width = 1 << widenings;
        let (mut chosen, mut all) = (BTreeSet::new(), Vec::new());
        let mut ending_in: BTreeMap<_, _> =
            core_rows.iter().map(|row| (*row, Vec::new())).collect();
        for (b, block) in self.blocks.iter().enumerate() {
            for (i, j) in triangle(block.rank()) {
                let unknown = Unknown { block: b, i, j };
                all.push(unknown);
                if i <= block.basis.window() + 2 * width {
                    chosen.insert(unknown);
                }
                if let Some((row, effect)) = block.lead(i, j)
                    && let Some(list) = ending_in.get_mut(&row)
                {
                    list.push((Reverse(effect), unknown));
                }
            }
        }
        for list in ending_in.values_mut() {
            list.sort_unstable();
            chosen.extend(list.iter().take(2 * width).map(|(_, unknown)| *unknown));
        }
        fastrand::Rng::with_seed(1).shuffle(&mut all);
        chosen.extend(all.into_iter().take(2 * (width - 1) * (core_rows.len() + SPARE_ROWS)));
        Some(chosen.into_par_iter().map(|unknown| self.column(unknown)).collect())
    }
}
