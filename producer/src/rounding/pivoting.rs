//! Chooses, in floats, a well conditioned square system of full rank for the core.

use rayon::prelude::*;
use rug::Float;

use super::column::Column;
use super::scalar::Scalar;

/// A column that ends in the last row must be this many bits better than one that ends in the
/// first, since the core's long denominators spread to every row below its columns.
const PENALTY: i64 = 24;
/// A column inherits the noise of each pivot that is taken off it, less these bits: the noise is
/// estimated generously, and adding it up in full would soon drown every column.
const FORGIVEN_BITS: i64 = 32;
/// In doubles, an entry counts as zero once it has lost this many bits.
const TRUSTED_IN_DOUBLES: u32 = 30;

/// The numbers in which ranks are decided.
#[derive(Clone, Copy)]
pub(super) enum Arithmetic {
    Doubles,
    /// Entries `2^bits` times smaller than what they were computed from count as zero.
    Floats {
        bits: u32,
    },
}

/// The part of the linear system in which pivots are sought.
pub(super) struct Core<'a, T> {
    pub rows: usize,
    pub leading: &'a [Column<T>],
    pub core_rows: &'a [usize],
}

fn dot<S: Scalar>(terms: &[(usize, S)], dense: &[S], zero: &S) -> S {
    let mut sum = zero.clone();
    for (row, value) in terms.iter().filter(|(row, _)| !dense[*row].is_zero()) {
        sum.add_product(value, &dense[*row]);
    }
    sum
}

/// A candidate after the eliminations so far, in the rows of the core that are left.
struct Candidate<S> {
    index: usize,
    entries: Vec<S>,
    /// The greatest exponent among them.
    size: i64,
    /// Entries below `2^noise` are rounding errors.
    noise: i64,
    penalty: i64,
}

impl<T: Sync> Core<'_, T> {
    /// The (row, index in the pool) of each pivot.
    pub fn choose_pivots(&self, pool: &[Column<T>], arithmetic: Arithmetic) -> Vec<(usize, usize)> {
        let rows = self.core_rows.to_vec();
        match arithmetic {
            Arithmetic::Doubles => {
                eliminate(self.candidates::<f64>(pool, TRUSTED_IN_DOUBLES), rows)
            }
            Arithmetic::Floats { bits } => eliminate(self.candidates::<Float>(pool, bits), rows),
        }
    }

    fn candidates<S: Scalar>(&self, pool: &[Column<T>], bits: u32) -> Vec<Candidate<S>> {
        let precision = bits + bits / 2;
        let [zero, one] = [0, 1].map(|value| S::of(&value.into(), precision));
        let rounded = |column: &Column<T>| -> Vec<_> {
            column.terms.iter().map(|(row, x)| (*row, S::of(x, precision))).collect()
        };
        let leading: Vec<_> = self.leading.par_iter().map(rounded).collect();
        // For each core row, the functional that reads it after back-substitution, scaled to size 1.
        let functionals = self.core_rows.par_iter().with_max_len(1).map(|&core_row| {
            let mut functional = vec![zero.clone(); self.rows];
            functional[core_row] = one.clone();
            for ((row, lead), lower) in leading.iter().filter_map(|column| column.split_last()) {
                functional[*row] = dot(lower, &functional, &zero).minus_over(lead);
            }
            let size = S::largest(&functional);
            functional.into_iter().map(|x| x.shifted_down(size)).collect()
        });
        let functionals: Vec<Vec<_>> = functionals.collect();
        let candidates = pool.par_iter().enumerate().map(|(index, column)| {
            let terms = rounded(column);
            let entries: Vec<_> =
                functionals.iter().map(|functional| dot(&terms, functional, &zero)).collect();
            let largest =
                terms.iter().map(|term| term.1.exponent()).max().unwrap_or(i32::MIN.into());
            let penalty = PENALTY * column.lead().unwrap_or(0) as i64 / self.rows as i64;
            Candidate {
                index,
                size: S::largest(&entries),
                entries,
                noise: largest - i64::from(bits),
                penalty,
            }
        });
        candidates.collect()
    }
}

impl<S: Scalar> Candidate<S> {
    fn is_noise(&self) -> bool {
        self.size <= self.noise.max(i64::from(i32::MIN))
    }

    /// Clears the entry at `place` with a pivot, whose own entry there was `value`, and drops it.
    fn eliminate(&mut self, place: usize, pivot: &Self, value: &S) {
        let factor = self.entries.swap_remove(place).minus_over(value);
        if factor.is_zero() {
            return;
        }
        for (entry, pivot_entry) in self.entries.iter_mut().zip(&pivot.entries) {
            entry.add_product(&factor, pivot_entry);
        }
        self.size = S::largest(&self.entries);
        self.noise = self.noise.max(pivot.noise + factor.exponent() - FORGIVEN_BITS);
    }
}

/// Gaussian elimination with complete pivoting, in which a column's penalty counts against it.
fn eliminate<S: Scalar>(
    mut candidates: Vec<Candidate<S>>,
    mut rows: Vec<usize>,
) -> Vec<(usize, usize)> {
    let mut pivots = Vec::new();
    while !rows.is_empty() {
        candidates.retain(|candidate| !candidate.is_noise());
        let cost = |k: &usize| candidates[*k].penalty - candidates[*k].size;
        let Some(best) = (0..candidates.len()).min_by_key(cost) else { break };
        let mut pivot = candidates.swap_remove(best);
        let place = (0..rows.len()).max_by_key(|i| pivot.entries[*i].exponent()).unwrap_or(0);
        let value = pivot.entries.swap_remove(place);
        pivots.push((rows.swap_remove(place), pivot.index));
        candidates.par_iter_mut().for_each(|candidate| candidate.eliminate(place, &pivot, &value));
    }
    pivots
}
