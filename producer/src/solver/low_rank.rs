//! A feasible point of low rank near the iterate (docs/method.md, "Light certificates").
//!
//! The predictor shows which directions of `X` outlast μ. Those make a factor `L` of each block,
//! and Newton's method on `L` then meets the constraints without the others.

use rayon::prelude::*;
use rug::Float;

use super::Solver;
use super::frame::{Factor, Frame};
use super::newton::{Newton, change_of_y, each_block, residual, squared_distance};
use super::precision::Precision;
use super::schur::Factorisation;
use crate::linalg::{Dense, Symmetric, triangle};

/// A direction is kept if the predictor leaves it this share of its size. A lower share keeps more
/// columns, and leaves Newton's method less to do.
const LEAST_SHARE: f64 = 0.1;
/// A block that stays whole keeps this share of the iterate, so that it is positive definite.
const KEPT_SHARE: f64 = 0.01;
/// The normal matrix has `2^-DAMPING_BITS` of the iterate's Schur complement added, in case the
/// factors alone leave it singular.
const DAMPING_BITS: i64 = 30;
/// A normal matrix costs about as much as 35 steps, so it is kept while a step gains the first
/// number of bits, and never once it gains less than the second.
const GOOD_GAIN: f64 = 3.0;
const USELESS_GAIN: f64 = 0.5;
const MOST_NORMAL_MATRICES: usize = 6;
/// From this distance on, in bits and in the frames, the method has diverged.
const HOPELESS_DISTANCE: f64 = 6.0;
/// The method ends with a step this many bits below the resolution of every factor. The rounding
/// may magnify what is left: by 2^52 for a Riesz energy with an odd exponent at degree 6.
const SPARE_BITS: i64 = 96;

/// For each block of the program, the indices that keep a small positive diagonal beside a factor
/// of low rank. A block with `None` stays whole.
pub(crate) type Reserves = [Option<Vec<usize>>];

/// One block of a point: `L Lᵀ + rest`.
#[derive(Clone, Default)]
pub(crate) struct Split {
    /// The rows of `L`.
    pub factor: Vec<Vec<Float>>,
    /// A change of `L` by `2^resolution` changes the block about as much as `rest` can take.
    pub resolution: i64,
    pub rest: Symmetric,
}

/// Why there is no point of low rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoLowRank {
    /// The factors would take more room than the blocks.
    RankTooHigh,
    /// The optimum has no use for the large blocks, and Newton's method nothing to work with.
    RankZero,
    /// An iterate nearer the optimum may do better.
    NoConvergence,
}

/// The columns of a factor of what the predictor `dx` leaves of a block, in its frame.
fn lasting_columns(frame: &Frame<'_>, dx: &Dense) -> Vec<Vec<f64>> {
    let mean = frame.x.trace() / frame.size() as f64;
    frame.x.clone().plus(1.0, dx).dominant_columns(LEAST_SHARE * mean)
}

/// The columns of a square factor of a block that has these columns and a little of the iterate.
fn completed(frame: &Frame<'_>, columns: &[Vec<f64>]) -> Option<Vec<Vec<f64>>> {
    let size = frame.size();
    let product = Dense::symmetric(size, |i, j| columns.iter().map(|c| c[i] * c[j]).sum());
    let upper = product.plus(KEPT_SHARE, &frame.x).cholesky()?.upper;
    Some((0..size).map(|k| (0..size).map(|i| upper.at(k, i)).collect()).collect())
}

/// Newton's method for `A(L Lᵀ + floor) = b`.
struct Search<'s> {
    solver: &'s Solver<'s>,
    frames: &'s [Frame<'s>],
    factors: Vec<Factor<'s>>,
    rhs: Vec<Float>,
    /// The unit of a change of `y` that is not small in the frames.
    unit: i64,
}

impl<'s> Search<'s> {
    /// The Schur complement with `L Lᵀ` for `X`: the floors stay out, since no step moves them.
    /// `guess` is at its condition number.
    fn normal_matrix(&self, guess: i64) -> Option<Factorisation<'s>> {
        let operands = each_block(self.frames.len(), |b| {
            let mut damping = self.solver.state.current.x[b].clone();
            damping.exponent -= DAMPING_BITS;
            let margin = Precision::FACTORS.operand_margin() + DAMPING_BITS;
            self.frames[b].schur_operands(&self.factors[b].product().plus(&damping), margin)
        });
        let Solver { schur, data, .. } = self.solver;
        schur.in_limbs(data, operands, guess, Precision::FACTORS.schur_margin())
    }

    /// Steps with one normal matrix while that pays, and says whether the factors are final.
    fn steps(&mut self, normal: &Factorisation<'_>) -> Option<bool> {
        let (mut last_distance, mut least_gain) = (None, None);
        loop {
            let image = |b: usize| self.frames[b].data.image(&self.factors[b].block());
            let residual = residual(&self.rhs, each_block(self.frames.len(), image), normal.bits);
            let solution = normal.solve(&residual)?;
            let square = squared_distance(&residual, &solution, normal.bits);
            if square.is_zero() {
                return Some(true);
            }
            let (fraction, exponent) = square.to_f64_exp();
            let exponent = i64::from(exponent) - self.frames[0].scale;
            let distance = (libm::log2(fraction.abs()) + exponent as f64) / 2.0;
            if distance >= HOPELESS_DISTANCE {
                return None;
            }
            if let Some(last) = last_distance.replace(distance) {
                let gain = last - distance;
                // A new matrix would not do much better than this one did when it was new.
                let least_gain =
                    *least_gain.get_or_insert((gain / 2.0).clamp(USELESS_GAIN, GOOD_GAIN));
                if gain < least_gain {
                    return Some(false);
                }
            }
            let dy = change_of_y(&solution, self.unit + distance.min(0.0) as i64);
            let factors = self.factors.par_iter_mut().with_max_len(1);
            if factors.map(|factor| factor.update(&dy)).max()? < -SPARE_BITS {
                return Some(true);
            }
        }
    }

    fn converge(&mut self, mut condition: i64) -> Option<()> {
        for _ in 0..MOST_NORMAL_MATRICES {
            let normal = self.normal_matrix(condition)?;
            if self.steps(&normal)? {
                return Some(());
            }
            condition = normal.condition;
        }
        None
    }

    /// A block in the program's own scaling.
    fn split(&self, b: usize, reserve: Option<&[usize]>) -> Split {
        let (factor, size, scale) =
            (&self.factors[b], self.frames[b].size(), &self.solver.data[b].scale);
        let bits = 2 * self.solver.output_bits();
        let Some(reserve) = reserve else {
            let block = factor.block();
            let entries = (0..block.values.len()).map(|k| block.float(k, bits) * scale).collect();
            return Split { rest: Symmetric { size, entries }, ..Split::default() };
        };
        let (mut rows, resolution) = factor.unscaled();
        let root = Float::with_val(2 * bits, scale).sqrt();
        rows.iter_mut().flatten().for_each(|x| *x *= &root);
        let entry = |(i, j)| match i == j && reserve.binary_search(&i).is_ok() {
            true => Float::with_val(u64::BITS, scale) << factor.floor_at(i) as isize,
            false => Float::new(u64::BITS),
        };
        let rest = Symmetric { size, entries: triangle(size).map(entry).collect() };
        Split { factor: rows, resolution, rest }
    }
}

impl Solver<'_> {
    /// The blocks, in the program's order, of a point that meets the constraints to far below its
    /// floors, and whose objective is about that of the iterate.
    pub fn low_rank(&mut self, reserves: &Reserves) -> Result<Vec<Split>, NoLowRank> {
        self.refresh_data();
        let newton = self.newton(Precision::FACTORS).ok_or(NoLowRank::NoConvergence)?;
        let predictor = newton.direction(None).ok_or(NoLowRank::NoConvergence)?;
        let Newton { frames, schur, rhs, to_feasible, .. } = newton;
        let (count, schur_condition) = (frames.len(), schur.condition);
        // The normal matrices need its room.
        drop(schur);

        let reserve = |b: usize| reserves[self.indices[b]].as_deref();
        let columns = each_block(count, |b| lasting_columns(&frames[b], &predictor.x[b]));
        let thin = (0..count).filter(|b| reserve(*b).is_some());
        let sizes: Vec<_> = thin.map(|b| (frames[b].size(), columns[b].len())).collect();
        // A factor's entries are twice as long as a block's, and a block is stored by its half.
        let in_factors: usize = sizes.iter().map(|(size, rank)| 2 * size * rank).sum();
        let in_blocks: usize = sizes.iter().map(|(size, _)| size * (size + 1) / 2).sum();
        if in_factors > in_blocks {
            return Err(NoLowRank::RankTooHigh);
        }
        if in_factors == 0 {
            return Err(NoLowRank::RankZero);
        }

        let condition = frames.iter().map(|frame| frame.condition).fold(0, i64::max);
        let factor = |b: usize| match reserve(b) {
            Some(indices) => Factor::new(&frames[b], &columns[b], indices, condition),
            None => Factor::new(&frames[b], &completed(&frames[b], &columns[b])?, &[], condition),
        };
        let factors = each_block(count, factor).into_iter().collect::<Option<_>>();
        let (factors, unit) = (factors.ok_or(NoLowRank::NoConvergence)?, to_feasible.exponent);
        let mut search = Search { solver: self, frames: &frames, factors, rhs, unit };
        search.converge(schur_condition).ok_or(NoLowRank::NoConvergence)?;
        Ok(self.in_order(|b| search.split(b, reserve(b))))
    }
}
