//! A face of the cone of positive semidefinite matrices.

use sharpbound_check::exact::Field;

use crate::algebra::{Sparse, Tower, null_space};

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
        Self::on_indices(size, (0..size).collect())
    }

    /// The matrices that are zero outside these rows and columns.
    pub fn on_indices(size: usize, kept: Vec<usize>) -> Self {
        Self { size, vectors: kept.iter().map(|i| vec![(*i, 1.into())]).collect(), kept }
    }

    pub fn is_zero(&self) -> bool {
        self.kept.is_empty()
    }

    /// The same face over the tower's field.
    pub fn over(&self, tower: &Tower) -> Self {
        let vectors = self.vectors.iter().map(|vector| tower.embed_vector(vector)).collect();
        Self { size: self.size, kept: self.kept.clone(), vectors }
    }

    /// The face of the matrices that have these vectors in their kernel.
    pub fn orthogonal_to(normals: Vec<Sparse>, size: usize, field: &Field) -> Self {
        let vectors = null_space(normals, size, field);
        let kept = vectors.iter().filter_map(|vector| Some(vector.last()?.0)).collect();
        Self { size, kept, vectors }
    }

    /// The face of the matrices that are orthogonal to this one.
    pub fn complement(&self, field: &Field) -> Self {
        Self::orthogonal_to(self.vectors.clone(), self.size, field)
    }
}
