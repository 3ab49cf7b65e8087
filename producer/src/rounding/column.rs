//! A column of the linear system that the rounding solves.

use std::sync::OnceLock;

use sharpbound_check::exact::Number;

use crate::algebra::{Sparse, Unreduced};

/// The effect of one unknown on the rows.
pub(super) struct Column<T> {
    pub unknown: T,
    pub terms: Sparse,
    /// The values again, once the column has been added to anything. Most candidates never are.
    unreduced: OnceLock<Vec<Unreduced>>,
}

impl<T> Column<T> {
    pub fn new(unknown: T, terms: Sparse) -> Self {
        Self { unknown, terms, unreduced: OnceLock::new() }
    }

    /// The last row that the unknown reaches.
    pub fn lead(&self) -> Option<usize> {
        self.terms.last().map(|term| term.0)
    }

    pub fn add_to(&self, vector: &mut [Unreduced], multiple: &Number) {
        let values =
            self.unreduced.get_or_init(|| self.terms.iter().map(|t| (&t.1).into()).collect());
        let multiple = Unreduced::from(multiple);
        for ((row, _), value) in self.terms.iter().zip(values) {
            vector[*row].add_product(value, &multiple);
        }
    }
}
