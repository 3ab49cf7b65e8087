//! An exact solution of an underdetermined linear system that changes few unknowns.
//!
//! Rows in which some column ends are fixed by back-substitution. The others are the core, which
//! takes one dense solve. Row 0 is the objective: it is carried along and never fixed.

use rayon::prelude::*;
use sharpbound_check::exact::{Field, Number};

use super::column::Column;
use super::pivoting::{Arithmetic, Core};
use super::spares::{CANDIDATES, Spares};
use crate::algebra::{Unreduced, solve, transpose};

/// How the core is chosen and solved.
#[derive(Clone, Copy)]
pub(super) struct Method {
    pub arithmetic: Arithmetic,
    /// Whether the solution would be too tall without spares.
    pub is_tall: bool,
}

/// Changes of some unknowns, and the objective once they are made.
pub(super) struct Correction<T> {
    pub changes: Vec<(T, Number)>,
    pub objective: Number,
}

pub(super) struct Corrector<'a, T> {
    rows: usize,
    /// Ascending in their last rows.
    leading: &'a [Column<T>],
    core_rows: Vec<usize>,
    /// A square system of the greatest rank found: its rows, its columns, and its matrix after
    /// back-substitution.
    pivot_rows: Vec<usize>,
    pivot_columns: Vec<Column<T>>,
    matrix: Vec<Vec<Number>>,
    /// For a tall system, its spares and the columns that they are among.
    spares: Option<(Spares, Vec<Column<T>>)>,
}

impl<'a, T: Copy + Send + Sync> Corrector<'a, T> {
    /// `leading` must end in ascending rows.
    pub fn new(rows: usize, leading: &'a [Column<T>]) -> Self {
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
            spares: None,
        }
    }

    pub fn core_rows(&self) -> &[usize] {
        &self.core_rows
    }

    /// Clears the leading rows of a vector, and returns the multiples of the columns taken off.
    fn back_substitute(&self, vector: &mut [Unreduced]) -> Vec<(T, Number)> {
        let mut multiples = Vec::new();
        for column in self.leading.iter().rev() {
            let Some((row, lead)) = column.terms.last() else { continue };
            if !vector[*row].is_plainly_zero() {
                let multiple = &vector[*row].reduced() / lead;
                column.add_to(vector, &-&multiple);
                multiples.push((column.unknown, multiple));
            }
        }
        multiples
    }

    /// What back-substitution leaves of a vector in the rows of the square system.
    fn in_core(&self, mut vector: Vec<Unreduced>) -> Vec<Number> {
        self.back_substitute(&mut vector);
        self.pivot_rows.iter().map(|row| vector[*row].reduced()).collect()
    }

    fn columns_in_core(&self, columns: &[Column<T>]) -> Vec<Vec<Number>> {
        let in_core = |column: &Column<T>| {
            let mut vector = vec![Unreduced::default(); self.rows];
            column.add_to(&mut vector, &1.into());
            self.in_core(vector)
        };
        columns.par_iter().with_max_len(1).map(in_core).collect()
    }

    /// Takes the core's columns from this pool if that raises the rank, and says whether it did.
    pub fn choose_core(&mut self, pool: Vec<Column<T>>, method: Method, field: &Field) -> bool {
        let core = Core { rows: self.rows, leading: self.leading, core_rows: &self.core_rows };
        let pivots = core.choose_pivots(&pool, method.arithmetic);
        if pivots.len() <= self.pivot_rows.len() {
            return false;
        }
        let mut pool: Vec<_> = pool.into_iter().map(Some).collect();
        (self.pivot_rows, self.pivot_columns) =
            pivots.into_iter().filter_map(|(row, k)| Some((row, pool[k].take()?))).unzip();
        let columns = self.columns_in_core(&self.pivot_columns);
        if method.is_tall {
            let mut candidates: Vec<_> = pool.into_iter().flatten().collect();
            fastrand::Rng::with_seed(1).shuffle(&mut candidates);
            candidates.truncate(CANDIDATES);
            let spares = Spares::new(&columns, &self.columns_in_core(&candidates), field);
            self.spares = spares.map(|spares| (spares, candidates));
        }
        self.matrix = transpose(&columns);
        true
    }

    /// Changes whose effect is `residual` in all rows from 1 on. `None` if the columns at hand
    /// cannot do it.
    pub fn correct(&self, residual: &[Number], field: &Field) -> Option<Correction<T>> {
        let mut residual: Vec<_> = residual.iter().map(Unreduced::from).collect();
        let mut changes = Vec::new();
        if let Some((spares, columns)) = &self.spares {
            for (k, multiple) in spares.multiples(&self.in_core(residual.clone())) {
                columns[k].add_to(&mut residual, &multiple);
                changes.push((columns[k].unknown, -&multiple));
            }
        }
        if !self.pivot_rows.is_empty() {
            let solution = solve(&self.matrix, &self.in_core(residual.clone()), field)?;
            for (column, change) in self.pivot_columns.iter().zip(solution) {
                column.add_to(&mut residual, &-&change);
                changes.push((column.unknown, change));
            }
        }
        changes.extend(self.back_substitute(&mut residual));
        let is_exact = residual[1..].iter().all(|value| value.reduced().is_zero());
        is_exact.then(|| Correction { changes, objective: -&residual[0].reduced() })
    }
}
