//! Facial reduction that needs no solve.
//!
//! If a constraint has the right-hand side zero, and only diagonal entries of one sign, then those
//! entries of `X` are zero, and so are their rows and columns. That may leave another constraint
//! in the same position. Long chains of such steps are beyond the auxiliary program.

use std::cmp::Ordering;

use crate::linalg::triangle;
use crate::program::{Face, Program};

/// What a row's terms on the remaining indices have in common.
#[derive(Clone, Copy, PartialEq)]
enum Terms {
    None,
    Diagonal(Ordering),
    Mixed,
}

/// For each row, whether it forces its diagonal entries to zero.
fn forcing_rows(program: &Program, kept: &[Vec<usize>]) -> Vec<bool> {
    let mut rows = vec![Terms::None; program.rhs.len()];
    for (block, kept) in program.blocks.iter().zip(kept) {
        for (i, j) in triangle(kept.len()) {
            for (row, value) in block.values(kept[i], kept[j]) {
                let term = if i == j { Terms::Diagonal(value.sign()) } else { Terms::Mixed };
                let agrees = rows[row] == Terms::None || rows[row] == term;
                rows[row] = if agrees { term } else { Terms::Mixed };
            }
        }
    }
    // Row 0 is the objective, which constrains nothing.
    let forces = |row: usize| row > 0 && program.rhs[row].is_zero() && rows[row] != Terms::Mixed;
    (0..rows.len()).map(forces).collect()
}

/// The faces without the indices that are forced to zero, if there are any.
pub(super) fn pruned_faces(program: &Program) -> Option<Vec<Face>> {
    let count = |kept: &[Vec<usize>]| kept.iter().map(Vec::len).sum::<usize>();
    let mut kept: Vec<Vec<_>> = program.blocks.iter().map(|b| (0..b.size).collect()).collect();
    let all = count(&kept);
    loop {
        let (before, forcing) = (count(&kept), forcing_rows(program, &kept));
        for (block, kept) in program.blocks.iter().zip(&mut kept) {
            kept.retain(|&i| block.values(i, i).all(|(row, _)| !forcing[row]));
        }
        if count(&kept) == before {
            break;
        }
    }
    if count(&kept) == all {
        return None;
    }
    let faces = program.blocks.iter().zip(kept);
    Some(faces.map(|(block, kept)| Face::on_indices(block.size, kept)).collect())
}
