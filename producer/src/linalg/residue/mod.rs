//! The product of long numbers through their residues modulo primes of 23 bits.
//!
//! L limbs take about 4.5 L primes and one multiplication of doubles for each, where the limbs
//! themselves take L² and more. The conversions cost about 20 L² an entry, so the product must have
//! many rows. All sums are integers that a double holds, so every back end gives the same.

mod basis;
mod convert;

use std::ops::Range;

use rayon::prelude::*;

use super::doubles::Doubles;
use super::kernel::{Backend, Kernel};
use super::words::{LANES, Lanes, lanes};
pub(super) use basis::Basis;
use convert::Lift;
pub(super) use convert::ResiduePanel;

/// The rows in one sum. More would push the operands out of the second-level cache.
pub(super) const MOST_ROWS: usize = 256;
/// Half a limb.
const DIGIT_BITS: u32 = 26;
/// The panels of each operand that are multiplied together, for every reading from memory.
const GROUP: usize = 4;
/// Adding this to a double below 2^51 in size rounds it to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// Whether to take residues on sums of so many rows. They round otherwise than limbs, so the answer
/// must not depend on the back end. It is yes where `ifma`, whose limbs are fastest, loses little.
pub(super) fn pays(rows: usize, limbs: usize) -> bool {
    const LEAST_LIMBS: usize = 6;
    const LEAST_ROWS_TIMES_LIMBS: usize = 1200;
    limbs >= LEAST_LIMBS && rows * limbs >= LEAST_ROWS_TIMES_LIMBS
}

#[inline(always)]
fn nearest(x: f64) -> f64 {
    (x + ROUNDER) - ROUNDER
}

/// Sixteen residues in storage.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
struct Singles([f32; LANES]);

impl Singles {
    #[inline(always)]
    fn of(doubles: &Doubles) -> Self {
        let mut singles = Self::default();
        for lane in lanes() {
            singles.0[lane] = doubles.0[lane] as f32;
        }
        singles
    }

    #[inline(always)]
    fn widened(&self) -> Doubles {
        let mut doubles = Doubles::default();
        for lane in lanes() {
            doubles.0[lane] = f64::from(self.0[lane]);
        }
        doubles
    }
}

/// The product of panel `left` of one group and panel `right` of another, over these rows.
struct Tile {
    left: usize,
    right: usize,
    rows: Range<usize>,
}

/// The room in which one thread multiplies two groups of panels.
#[derive(Default)]
struct Workspace {
    left: [Vec<Doubles>; GROUP],
    right: [Vec<Doubles>; GROUP],
    /// `[tile][lane][prime]`, times the primes' cofactors.
    residues: Vec<Singles>,
}

impl Workspace {
    #[inline(always)]
    fn multiply(
        &mut self,
        kernel: Kernel,
        basis: &Basis,
        operands: [&[ResiduePanel]; 2],
        tiles: &[Tile],
    ) {
        let ([left, right], count) = (operands, basis.primes.len());
        self.residues.resize(tiles.len() * LANES * count, Singles::default());
        for (index, prime) in basis.primes.iter().enumerate() {
            for (panel, rows) in
                left.iter().zip(&mut self.left).chain(right.iter().zip(&mut self.right))
            {
                panel.widen(index, rows);
            }
            for (tile, residues) in tiles.iter().zip(self.residues.chunks_exact_mut(LANES * count))
            {
                let a = &self.left[tile.left][tile.rows.start - left[tile.left].rows.start..];
                let b = &self.right[tile.right][tile.rows.start - right[tile.right].rows.start..];
                let mut sums = [Doubles::default(); LANES];
                kernel.add_products::<true>(&a[..tile.rows.len()], b, &mut sums);
                for (lane, sum) in sums.iter_mut().enumerate() {
                    sum.update(|x| prime.reduce(prime.reduce(x) * prime.cofactor));
                    residues[lane * count + index] = Singles::of(sum);
                }
            }
        }
    }
}

/// For each pair of panels (i, j) that has rows, calls `take` with `targets[j]`, i, and the words of
/// their product: a run for each lane of `left[i]`, not carried. `None` if a call gives `None`.
pub(super) fn multiply<T: Send>(
    basis: &Basis,
    left: &[ResiduePanel],
    right: &[ResiduePanel],
    rows: impl Fn(usize, usize) -> Range<usize> + Sync,
    targets: &mut [T],
    take: impl Fn(&mut T, usize, &mut [Lanes]) -> Option<()> + Sync,
) -> Option<()> {
    let (kernel, count) = (Kernel::current(), basis.primes.len());
    let groups = right.par_chunks(GROUP).zip(targets.par_chunks_mut(GROUP)).enumerate();
    groups.with_max_len(1).try_for_each(|(right_group, (right, targets))| {
        let (mut workspace, mut lift) = (Workspace::default(), Lift::new(basis));
        let mut words = vec![Lanes::default(); LANES * (basis.limbs + 1)];
        for (left_group, left) in left.chunks(GROUP).enumerate() {
            let mut tiles = Vec::new();
            for (i, j) in (0..left.len()).flat_map(|i| (0..right.len()).map(move |j| (i, j))) {
                let rows = rows(GROUP * left_group + i, GROUP * right_group + j);
                tiles.extend((!rows.is_empty()).then_some(Tile { left: i, right: j, rows }));
            }
            if tiles.is_empty() {
                continue;
            }
            kernel.vectorised(
                #[inline(always)]
                || workspace.multiply(kernel, basis, [left, right], &tiles),
            );
            for (tile, residues) in tiles.iter().zip(workspace.residues.chunks_exact(LANES * count))
            {
                kernel.vectorised(
                    #[inline(always)]
                    || {
                        let runs = words.chunks_exact_mut(basis.limbs + 1);
                        for (residues, words) in residues.chunks_exact(count).zip(runs) {
                            lift.apply(kernel, residues, words);
                        }
                    },
                );
                take(&mut targets[tile.right], GROUP * left_group + tile.left, &mut words)?;
            }
        }
        Some(())
    })
}
