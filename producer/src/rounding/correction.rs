//! An exact solution of an underdetermined linear system that changes few unknowns.
//!
//! Rows in which some column ends are fixed by back-substitution. The others are the core, which
//! takes one dense solve. Row 0 is the objective: it is carried along and never fixed.

use rayon::prelude::*;
use sharpbound_check::exact::{Field, Number};

use super::column::Column;
use super::pivoting::{Arithmetic, Core};
use crate::algebra::solve;

/// Changes of some unknowns, and the objective once they are made.
pub(super) struct Correction<T> {
    pub changes: Vec<(T, Number)>,
    pub objective: Number,
}

pub(super) struct Corrector<T> {
    rows: usize,
    /// Ascending in their last rows.
    leading: Vec<Column<T>>,
    core_rows: Vec<usize>,
    /// A square system of the greatest rank found: its rows, its columns, and its matrix after
    /// back-substitution.
    pivot_rows: Vec<usize>,
    pivot_columns: Vec<Column<T>>,
    matrix: Vec<Vec<Number>>,
}

impl<T: Copy + Send + Sync> Corrector<T> {
    /// `leading` must end in ascending rows.
    pub fn new(rows: usize, leading: Vec<Column<T>>) -> Self {
        let is_core =
            |row: &usize| leading.binary_search_by_key(&Some(*row), Column::lead).is_err();
        let core_rows = (1..rows).filter(is_core).collect();
        Self {
            rows,
            leading,
            core_rows,
            pivot_rows: Vec::new(),
            pivot_columns: Vec::new(),
            matrix: Vec::new(),
        }
    }

    pub fn core_rows(&self) -> &[usize] {
        &self.core_rows
    }

    /// Clears the leading rows of a vector, and returns the multiples of the columns taken off.
    fn back_substitute(&self, vector: &mut [Number]) -> Vec<(T, Number)> {
        let mut multiples = Vec::new();
        for column in self.leading.iter().rev() {
            let Some((row, lead)) = column.terms.last() else { continue };
            if !vector[*row].is_zero() {
                let multiple = &vector[*row] / lead;
                column.add_to(vector, &-&multiple);
                multiples.push((column.unknown, multiple));
            }
        }
        multiples
    }

    /// Takes the core's columns from this pool if that raises the rank, and says whether it did.
    pub fn choose_core(&mut self, pool: Vec<Column<T>>, arithmetic: Arithmetic) -> bool {
        let core = Core { rows: self.rows, leading: &self.leading, core_rows: &self.core_rows };
        let pivots = core.choose_pivots(&pool, arithmetic);
        if pivots.len() <= self.pivot_rows.len() {
            return false;
        }
        let mut pool: Vec<_> = pool.into_iter().map(Some).collect();
        (self.pivot_rows, self.pivot_columns) =
            pivots.into_iter().filter_map(|(row, k)| Some((row, pool[k].take()?))).unzip();
        let reduced = self.pivot_columns.par_iter().with_max_len(1).map(|column| {
            let mut vector = vec![Number::default(); self.rows];
            column.add_to(&mut vector, &1.into());
            self.back_substitute(&mut vector);
            self.on_pivot_rows(&vector)
        });
        let reduced: Vec<_> = reduced.collect();
        self.matrix = (0..reduced.len())
            .map(|i| reduced.iter().map(|column| column[i].clone()).collect())
            .collect();
        true
    }

    fn on_pivot_rows(&self, vector: &[Number]) -> Vec<Number> {
        self.pivot_rows.iter().map(|row| vector[*row].clone()).collect()
    }

    /// Changes whose effect is `residual` in all rows from 1 on. `None` if the columns at hand
    /// cannot do it.
    pub fn correct(&self, mut residual: Vec<Number>, field: &Field) -> Option<Correction<T>> {
        let mut changes = Vec::new();
        if !self.pivot_rows.is_empty() {
            let mut reduced = residual.clone();
            self.back_substitute(&mut reduced);
            let solution = solve(&self.matrix, &self.on_pivot_rows(&reduced), field)?;
            for (column, change) in self.pivot_columns.iter().zip(solution) {
                column.add_to(&mut residual, &-&change);
                changes.push((column.unknown, change));
            }
        }
        changes.extend(self.back_substitute(&mut residual));
        let is_exact = residual[1..].iter().all(Number::is_zero);
        is_exact.then(|| Correction { changes, objective: -&residual[0] })
    }
}
