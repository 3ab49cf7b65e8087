//! A column of the linear system that the rounding solves.

use sharpbound_check::exact::Number;

/// The effect of one unknown: its (row, value) pairs, ascending and not zero.
pub(super) struct Column<T> {
    pub unknown: T,
    pub terms: Vec<(usize, Number)>,
}

impl<T> Column<T> {
    /// The last row that the unknown reaches.
    pub fn lead(&self) -> Option<usize> {
        self.terms.last().map(|term| term.0)
    }

    pub fn add_to(&self, vector: &mut [Number], multiple: &Number) {
        for (row, value) in &self.terms {
            vector[*row] += &(value * multiple);
        }
    }
}
