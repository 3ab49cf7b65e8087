//! What the solver hands on: matrices in the program's own scaling.

use rug::Float;

use crate::model::triangle_index;

/// A symmetric matrix, stored as its lower triangle.
#[derive(Clone, Debug, Default)]
pub(crate) struct Symmetric {
    pub size: usize,
    pub entries: Vec<Float>,
}

impl Symmetric {
    pub fn at(&self, i: usize, j: usize) -> &Float {
        &self.entries[triangle_index(i, j)]
    }
}

/// One side of a solve, `X` or `Z`, at the last iterate and at an earlier one. What shrinks
/// between the two vanishes at the optimum, and their difference shows the error of the rest.
pub(crate) struct Trajectory {
    pub latest: Vec<Symmetric>,
    pub earlier: Vec<Symmetric>,
    /// The binary logarithm of the factor by which μ fell between them.
    pub fall: i64,
}
