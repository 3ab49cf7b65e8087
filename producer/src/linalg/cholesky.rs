//! Cholesky's factorisation and the inverse of its factor, sixteen rows at a time.

use rayon::prelude::*;
use rug::Float;

use super::matrix::{Matrix, assemble};
use super::product::accumulate;
use super::words::{self, LANES, Lanes, Rows};
use super::{LIMB_BITS, exponent_of};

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
        for (block, first) in (0..size).step_by(LANES).enumerate() {
            let rows = BlockRow { size, limbs, first };
            let sums = |panel: &Vec<Lanes>| rows.sums_above(&matrix.panels[block], panel, 0);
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
        words::subtract_from(self.rows(panel, self.first + lane), words);
    }

    /// Stores the words times the reciprocal as the first row of `target`, if they fit.
    fn divide(&self, words: &mut [Lanes], reciprocal: &Matrix, target: &mut [Lanes]) -> Option<()> {
        (words::magnitude(words) < 0)
            .then(|| words::store(words, 0, target, self.size, self.limbs))?;
        words.fill(Lanes::default());
        accumulate(reciprocal.panel(0), 0..1, self.rows(target, 0), 1, words);
        let fits = words::magnitude(words) + reciprocal.exponent < 0;
        fits.then(|| words::store(words, reciprocal.exponent, target, self.size, self.limbs))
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
