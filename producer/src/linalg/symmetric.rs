//! Symmetric matrices, stored as their lower triangles.

use rug::Float;

/// The entries (i, j) with j ≤ i, row by row.
pub(crate) fn triangle(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(|i| (0..=i).map(move |j| (i, j)))
}

/// The position in [`triangle`] of an entry or its mirror image.
pub(crate) fn triangle_index(i: usize, j: usize) -> usize {
    i.max(j) * (i.max(j) + 1) / 2 + i.min(j)
}

/// A matrix of floats, in the order of [`triangle`].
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
