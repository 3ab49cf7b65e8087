//! Cholesky's factorisation and the inverse of its factor, sixteen rows at a time.

use std::ops::Range;

use rayon::prelude::*;
use rug::Float;

use super::kernel::vectorised;
use super::matrix::{Matrix, assemble};
use super::product::accumulate;
use super::residue::{self, Basis, ResiduePanel};
use super::words::{self, LANES, Lanes, Rows};
use super::{LIMB_BITS, exponent_of};

/// Finished rows are taken off the next ones by residues in runs of this many, and off all the rest
/// in runs of [`residue::MOST_ROWS`]. Longer runs leave more to the limbs, and shorter ones are
/// converted more often.
const SHORT_RUN: usize = 64;

/// The factor `U` of `Uᵀ U`. It is backward stable: the error is some units of the last limb.
pub(crate) struct Cholesky {
    pub upper: Matrix,
    /// The reciprocal of each diagonal fraction of `U`.
    reciprocals: Vec<Matrix>,
}

impl Cholesky {
    /// The exponent of a matrix to be factored. It leaves room for diagonal entries up to 1.
    pub const EXPONENT: i64 = 4;

    /// Reads the upper triangle. `None` if a pivot is not positive at this precision.
    pub fn new(mut matrix: Matrix) -> Option<Self> {
        assert_eq!(matrix.exponent, Self::EXPONENT);
        let (size, limbs) = (matrix.rows, matrix.limbs);
        let mut reciprocals = Vec::with_capacity(size);
        let by_residues = residue::pays(size / 3, limbs);
        // The rows above this one have been taken off the current ones.
        let mut top = 0;
        for (block, first) in (0..size).step_by(LANES).enumerate() {
            if by_residues && first == top + SHORT_RUN {
                match first % residue::MOST_ROWS {
                    0 => take_off(&mut matrix, first - residue::MOST_ROWS..first, size)?,
                    _ => take_off(
                        &mut matrix,
                        top..first,
                        first.next_multiple_of(residue::MOST_ROWS),
                    )?,
                }
                top = first;
            }
            let rows = BlockRow { size, limbs, first };
            let sums = |panel: &Vec<Lanes>| rows.sums_above(&matrix.panels[block], panel, top);
            let mut sums: Vec<_> = matrix.panels[block..].par_iter().map(sums).collect();
            let (diagonal, right) = matrix.panels[block..].split_first_mut()?;
            for (lane, words) in sums[0].chunks_exact_mut(limbs + 1).enumerate() {
                rows.eliminate(diagonal, diagonal, lane, words);
                words.iter_mut().for_each(|word| word.0[..lane].fill(0));
                reciprocals.push(reciprocal_root(words, lane)?);
                rows.divide(words, &reciprocals[first + lane], &mut diagonal[first + lane..])?;
            }
            let finish = |(panel, sums): (&mut Vec<Lanes>, &mut Vec<Lanes>)| {
                rows.finish(diagonal, &reciprocals, panel, sums)
            };
            right.par_iter_mut().zip(&mut sums[1..]).try_for_each(finish)?;
        }
        matrix.exponent /= 2;
        Some(Self { upper: matrix, reciprocals })
    }

    /// The lower triangular `U⁻ᵀ`. `None` if the matrix is too ill conditioned for its precision.
    pub fn inverse(&self) -> Option<Matrix> {
        let (size, limbs) = (self.upper.rows, self.upper.limbs);
        // The identity is scaled down by as much as the solution can grow.
        let headroom = LIMB_BITS * limbs as i64 / 2 - 24;
        let mut identity = Matrix::zeros((size, size), limbs, headroom);
        (0..size).for_each(|i| identity.entry(i, i).set_digits(false, &[1], 0));
        let solve = |(index, mut panel): (usize, Vec<Lanes>)| {
            for (block, factor) in self.upper.panels.iter().enumerate().skip(index) {
                let rows = BlockRow { size, limbs, first: block * LANES };
                let mut sums = rows.sums_above(factor, &panel, index * LANES);
                rows.finish(factor, &self.reciprocals, &mut panel, &mut sums)?;
            }
            // The rows go back into words, from which they are normalised.
            let mut words = vec![Lanes::default(); size * (limbs + 1)];
            for (i, words) in words.chunks_exact_mut(limbs + 1).enumerate() {
                words::subtract_from(Rows { data: &panel[i..], stride: size, limbs }, words);
            }
            Some(words)
        };
        let panels = identity.panels.into_par_iter().with_max_len(1).enumerate();
        let words = panels.map(solve).collect::<Option<_>>()?;
        Some(Matrix::from_words((size, size), limbs, headroom - self.upper.exponent, words))
    }
}

/// Subtracts the products of some finished rows from the rows between them and `end`. `None` if an
/// entry grows past its room, as it may in a matrix that is not positive definite.
fn take_off(matrix: &mut Matrix, finished: Range<usize>, end: usize) -> Option<()> {
    let (size, limbs, first_panel) = (matrix.rows, matrix.limbs, finished.end / LANES);
    let basis = Basis::for_product(limbs, limbs, limbs);
    let convert = |j: usize| ResiduePanel::new(&basis, matrix.panel(j), finished.clone());
    let right: Vec<_> = (first_panel..matrix.panels.len()).into_par_iter().map(convert).collect();
    let left = &right[..end.min(size).div_ceil(LANES) - first_panel];
    let rows = |i, j| if i <= j { finished.clone() } else { 0..0 };
    let targets = &mut matrix.panels[first_panel..];
    residue::multiply(&basis, left, &right, rows, targets, |panel, i, tile| {
        vectorised(
            #[inline(always)]
            || {
                let rows = finished.end + i * LANES..size;
                for (row, words) in rows.zip(tile.chunks_exact_mut(limbs + 1)) {
                    words::subtract_from(Rows { data: &panel[row..], stride: size, limbs }, words);
                    store_if_small(words, 0, &mut panel[row..], size)?;
                }
                Some(())
            },
        )
    })
}

/// Stores carried words times `2^shift` as a panel's first row, if they fit.
#[inline(always)]
fn store_if_small(words: &[Lanes], shift: i64, panel: &mut [Lanes], stride: usize) -> Option<()> {
    if words::magnitude(words) + shift >= 0 {
        return None;
    }
    words::store(words, shift, panel, stride, words.len() - 1);
    Some(())
}

/// `1 / √pivot` as a 1×1 matrix, if the pivot in this lane is positive.
fn reciprocal_root(words: &[Lanes], lane: usize) -> Option<Matrix> {
    let limbs = words.len() - 1;
    let bits = LIMB_BITS as u32 * limbs as u32;
    let pivot = assemble(false, words.iter().map(|word| word.0[lane]), 0);
    (words[0].0[lane] == 0 && pivot > 0).then(|| {
        let root = (Float::with_val(bits + 8, pivot) >> bits).recip_sqrt();
        let mut matrix = Matrix::zeros((1, 1), limbs, exponent_of(&root) + 1);
        matrix.entry(0, 0).set_float(&root);
        matrix
    })
}

/// Forward substitution in the sixteen rows from `first` on, one panel at a time.
struct BlockRow {
    size: usize,
    limbs: usize,
    first: usize,
}

impl BlockRow {
    fn rows<'a>(&self, panel: &'a [Lanes], row: usize) -> Rows<'a> {
        Rows { data: &panel[row..], stride: self.size, limbs: self.limbs }
    }

    /// What the finished rows from `top` up to this block contribute to each of its rows.
    fn sums_above(&self, factor: &[Lanes], panel: &[Lanes], top: usize) -> Vec<Lanes> {
        let lanes = LANES.min(self.size - self.first);
        let mut words = vec![Lanes::default(); lanes * (self.limbs + 1)];
        accumulate(
            self.rows(factor, top),
            0..lanes,
            self.rows(panel, top),
            self.first - top,
            &mut words,
        );
        words
    }

    /// Turns one row's sums into what is left of the row after all rows above it.
    fn eliminate(&self, factor: &[Lanes], panel: &[Lanes], lane: usize, words: &mut [Lanes]) {
        accumulate(
            self.rows(factor, self.first),
            lane..lane + 1,
            self.rows(panel, self.first),
            lane,
            words,
        );
        let row = self.rows(panel, self.first + lane);
        vectorised(
            #[inline(always)]
            || words::subtract_from(row, words),
        );
    }

    /// Stores the words times the reciprocal as the first row of `target`, if they fit.
    fn divide(&self, words: &mut [Lanes], reciprocal: &Matrix, target: &mut [Lanes]) -> Option<()> {
        let store = |words: &[Lanes], shift: i64, target: &mut [Lanes]| {
            vectorised(
                #[inline(always)]
                || store_if_small(words, shift, target, self.size),
            )
        };
        store(words, 0, target)?;
        words.fill(Lanes::default());
        accumulate(reciprocal.panel(0), 0..1, self.rows(target, 0), 1, words);
        store(words, reciprocal.exponent, target)
    }

    fn finish(
        &self,
        factor: &[Lanes],
        reciprocals: &[Matrix],
        panel: &mut [Lanes],
        sums: &mut [Lanes],
    ) -> Option<()> {
        sums.chunks_exact_mut(self.limbs + 1).enumerate().try_for_each(|(lane, words)| {
            self.eliminate(factor, panel, lane, words);
            self.divide(words, &reciprocals[self.first + lane], &mut panel[self.first + lane..])
        })
    }
}
