//! A face of the cone of positive semidefinite matrices.

use crate::algebra::Sparse;

/// A basis of the space that the block spans. Vector k is 1 at `kept[k]` and 0 at the other kept
/// indices, so in this basis the block is its own submatrix on them.
#[derive(Clone, Debug)]
pub(crate) struct Face {
    pub size: usize,
    pub kept: Vec<usize>,
    pub vectors: Vec<Sparse>,
}

impl Face {
    /// The whole cone.
    pub fn whole(size: usize) -> Self {
        Self {
            size,
            kept: (0..size).collect(),
            vectors: (0..size).map(|i| vec![(i, 1.into())]).collect(),
        }
    }
}
