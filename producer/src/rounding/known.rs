//! Faces from an optimal `Z` that is known exactly, such as the one that a code gives.

use rayon::prelude::*;
use sharpbound_check::exact::Number;

use crate::algebra::{Sparse, Tower, gathered, null_space};
use crate::linalg::triangle_index;
use crate::program::{Block, Face};

/// A combination of the rows that is an optimal `Z`, up to a positive factor. It need not have the
/// greatest rank, so it counts only where it has the solver's.
#[derive(Clone, Copy)]
pub(crate) struct KnownSlack<'a> {
    pub blocks: &'a [Block],
    /// A weight for each row.
    pub weights: &'a [Number],
}

impl KnownSlack<'_> {
    /// Some rows of one block.
    fn rows(self, index: usize, rows: &[usize], tower: &Tower) -> Vec<Vec<Number>> {
        let block = &self.blocks[index];
        let term = |&(row, k): &(u32, u32)| {
            &tower.embed(&block.coefficients[k as usize])
                * &tower.embed(&self.weights[row as usize])
        };
        let values: Vec<Number> =
            block.classes.iter().map(|terms| terms.iter().map(term).sum()).collect();
        let entry = |i, j| values[block.class_of[triangle_index(i, j)] as usize].clone();
        rows.iter().map(|i| (0..block.size).map(|j| entry(*i, j)).collect()).collect()
    }

    /// The kernels of some blocks, each given by its index and the solver's pivots. `None` unless
    /// every one is regular on its pivots, whose rows then span the others.
    pub(super) fn kernels(self, wanted: &[(usize, &[usize])], tower: &Tower) -> Option<Vec<Face>> {
        // This test costs far less than the kernels do.
        let if_regular = |&(index, pivots): &(usize, &[usize])| {
            let rows = self.rows(index, pivots, tower);
            let on_pivots = |row: &Vec<Number>| -> Sparse {
                gathered(pivots.iter().map(|j| row[*j].clone()).enumerate())
            };
            let square = rows.iter().map(on_pivots).collect();
            null_space(square, pivots.len(), &tower.field).is_empty().then_some((index, rows))
        };
        let blocks: Vec<_> = wanted.par_iter().map(if_regular).collect::<Option<_>>()?;
        let kernel = |(index, rows): (usize, Vec<Vec<Number>>)| {
            let equations = rows.into_iter().map(|row| gathered(row.into_iter().enumerate()));
            Face::orthogonal_to(equations.collect(), self.blocks[index].size, &tower.field)
        };
        Some(blocks.into_par_iter().with_max_len(1).map(kernel).collect())
    }
}
