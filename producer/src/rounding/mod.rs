//! From a numerical solution to an exact one (docs/method.md, "Rounding").
//!
//! Each block is written as `B X Bᵀ` on its face, `X` is rounded to short integers, and a few of
//! its entries are then corrected so that every constraint holds exactly.

mod correction;
mod face;
mod multipliers;
mod pivoting;
mod unknowns;

use rayon::prelude::*;

use crate::algebra::magnitude;
use crate::linalg::Symmetric;
use crate::program::{ExactBlock, ExactSolution, Face, Program};
pub(crate) use correction::{Column, Corrector};
pub(crate) use face::kernels;
pub(crate) use multipliers::{round_multipliers, rows_on_faces, slack_on_faces};
use unknowns::Unknowns;

const FIRST_BITS: i64 = 8;
const TRIES: usize = 12;

/// Why a numerical solution did not round. More accuracy may cure each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Setback {
    #[error("the kernel's entries are not recognised")]
    Unrecognised,
    #[error("the constraints have no solution on the face")]
    Inconsistent,
    #[error("the corrected solution is not positive definite")]
    Indefinite,
    #[error("the face that was found is not optimal")]
    NotOptimal,
}

/// An exact solution on these faces, near `x`.
pub(crate) fn round(
    program: &Program,
    faces: &[Face],
    x: &[Symmetric],
) -> Result<ExactSolution, Setback> {
    let unknowns = Unknowns::new(program, faces, x)?;
    let mut corrector =
        Corrector::new(program.rhs.len(), unknowns.leading_columns(), unknowns.precision());
    let (mut bits, mut widenings, mut last_excess) = (FIRST_BITS, 0, i64::MAX);
    for _ in 0..TRIES {
        let mut blocks = unknowns.rounded(bits);
        let images =
            blocks.par_iter().zip(&program.blocks).with_max_len(1).map(|(x, block)| x.image(block));
        let mut residual = program.rhs.clone();
        for (row, value) in images.collect::<Vec<_>>().into_iter().flatten() {
            residual[row] += &-&value;
        }
        let (changes, objective) = loop {
            if let Some(found) = corrector.correct(residual.clone(), &program.field) {
                break found;
            }
            let pool =
                unknowns.pool(corrector.core_rows(), widenings).ok_or(Setback::Inconsistent)?;
            if !corrector.choose_core(pool) && widenings >= 2 {
                return Err(Setback::Inconsistent);
            }
            widenings += 1;
        };

        // In the unknowns' units, a change below 1 leaves a block about positive definite.
        let excess = changes.iter().map(|(_, change)| magnitude(change)).max().unwrap_or(i64::MIN);
        if excess <= 3 {
            for ((block, i, j), change) in changes {
                blocks[block].add(i, j, &change, bits);
            }
            if blocks.par_iter().with_max_len(1).all(ExactBlock::seems_definite) {
                return Ok(ExactSolution { blocks, objective });
            }
        } else if excess >= last_excess {
            break;
        }
        bits += excess.max(2) / 2 * 2;
        last_excess = if excess > 8 { excess } else { i64::MAX };
    }
    Err(Setback::Indefinite)
}
