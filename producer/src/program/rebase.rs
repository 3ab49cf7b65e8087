//! Changes of the basis `B` in which an exact block is written.

use sharpbound_check::exact::Number;
use sharpbound_check::format::Factored;

use super::{ExactBlock, combination};
use crate::algebra::{Sparse, gathered, null_space, rationals, reduce_basis};
use crate::linalg::{triangle, triangle_index};

/// Lattice reduction is not tried on larger blocks.
const LARGEST_REDUCED: usize = 160;

fn encoded_length(matrix: &Factored) -> usize {
    let bytes = bincode::serde::encode_to_vec(matrix, bincode::config::standard());
    bytes.map_or(usize::MAX, |bytes| bytes.len())
}

impl ExactBlock {
    fn columns(&self) -> Vec<Sparse> {
        let mut columns = vec![Vec::new(); self.rank];
        for (i, row) in self.b.iter().enumerate() {
            row.iter().for_each(|(k, value)| columns[*k].push((i, value.clone())));
        }
        columns
    }

    /// `C M Cᵀ` for this matrix `M`, where `C` has `size` rows and these columns.
    pub fn lifted(self, size: usize, basis: &[Sparse]) -> Self {
        Self::new(size, self.columns().iter().map(|column| combination(column, basis)), self.x)
    }

    /// The entries (i, j) with i ≤ j that are not zero, row by row.
    pub fn upper_triangle(&self) -> Vec<((usize, usize), Number)> {
        let mut entries = Vec::new();
        for i in 0..self.size() {
            let half: Vec<_> = (0..self.rank).map(|k| self.half(i, k)).collect();
            let entry = |j: usize| self.b[j].iter().map(|(k, value)| value * &half[*k]).sum();
            entries.extend((i..self.size()).map(|j| ((i, j), entry(j))));
        }
        entries.retain(|(_, value): &(_, Number)| !value.is_zero());
        entries
    }

    /// The same matrix on a reduced basis of the integer vectors in its range.
    fn reduced(&self) -> Option<Self> {
        let (size, rank) = (self.size(), self.rank);
        let field = self.b.iter().flatten().find_map(|(_, value)| value.field());
        let field = field.cloned().unwrap_or_else(rationals);
        if rank == size || size * field.degree() > LARGEST_REDUCED {
            return None;
        }
        let dense = |column: Sparse| {
            let mut vector = vec![Number::default(); size];
            column.into_iter().for_each(|(i, value)| vector[i] = value);
            vector
        };
        let short =
            reduce_basis(&self.columns().into_iter().map(dense).collect::<Vec<_>>(), &field);
        // The relations between the two bases give T with B = B' T, and then X' = T X Tᵀ.
        let relation = |i: usize| {
            let old = self.b[i].iter().map(|(k, value)| (rank + k, -value));
            gathered(short.iter().map(|vector| vector[i].clone()).enumerate().chain(old))
        };
        let mut t = null_space((0..size).map(relation).collect(), 2 * rank, &field);
        for column in &mut t {
            // The last entry is the 1 of the old basis vector itself.
            column.pop();
        }
        let mut x = vec![Number::default(); triangle(rank).count()];
        for ((i, j), value) in Self::new(rank, t, self.x.clone()).upper_triangle() {
            x[triangle_index(i, j)] = value;
        }
        Some(Self::new(size, short.into_iter().map(|v| gathered(v.into_iter().enumerate())), x))
    }

    /// The stored form on the present basis or a reduced one, whichever takes fewer bytes.
    pub fn shortest(&self) -> Factored {
        let forms = [Some(self.stored()), self.reduced().map(|block| block.stored())];
        forms.into_iter().flatten().min_by_key(encoded_length).unwrap_or_default()
    }
}
