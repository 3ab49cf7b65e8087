//! Chooses, in floats, a well conditioned square system of full rank for the core.

use rayon::prelude::*;
use rug::Float;

use super::column::Column;
use crate::algebra::to_float;
use crate::linalg::exponent_of;

/// A column that ends in the last row must be this many bits better than one that ends in the
/// first, since the core's long denominators spread to every row below its columns.
const PENALTY: i64 = 24;
/// A column inherits the noise of each pivot that is taken off it, less these bits: the noise is
/// estimated generously, and adding it up in full would soon drown every column.
const FORGIVEN_BITS: i64 = 32;

type Sparse = Vec<(usize, Float)>;

fn dot(terms: &[(usize, Float)], dense: &[Float], bits: u32) -> Float {
    let terms = terms.iter().filter(|(row, _)| !dense[*row].is_zero());
    terms.fold(Float::new(bits), |sum, (row, value)| sum + value * &dense[*row])
}

fn largest<'a>(values: impl Iterator<Item = &'a Float>) -> i64 {
    values.map(exponent_of).max().unwrap_or(i64::from(i32::MIN))
}

/// A candidate after the eliminations so far, in the rows of the core that are left.
struct Candidate {
    index: usize,
    entries: Vec<Float>,
    /// Entries below `2^noise` are rounding errors.
    noise: i64,
    penalty: i64,
}

/// The (row, index in the pool) of each pivot. Entries `2^bits` times smaller than what they were
/// computed from count as zero.
pub(super) fn choose_pivots<T: Sync>(
    rows: usize,
    leading: &[Column<T>],
    core_rows: &[usize],
    pool: &[Column<T>],
    bits: u32,
) -> Vec<(usize, usize)> {
    let precision = bits + bits / 2;
    let floats = |column: &Column<T>| -> Sparse {
        column.terms.iter().map(|(row, x)| (*row, to_float(x, precision))).collect()
    };
    let leading: Vec<_> = leading.par_iter().map(floats).collect();
    // For each core row, the functional that reads it after back-substitution, scaled to size 1.
    let functionals = core_rows.par_iter().with_max_len(1).map(|&core_row| {
        let mut functional = vec![Float::new(precision); rows];
        functional[core_row] += 1;
        for ((row, lead), lower) in leading.iter().filter_map(|column| column.split_last()) {
            functional[*row] = -dot(lower, &functional, precision) / lead;
        }
        let size = largest(functional.iter()) as isize;
        functional.into_iter().map(|x| x >> size).collect()
    });
    let functionals: Vec<Vec<_>> = functionals.collect();
    let candidates = pool.par_iter().enumerate().map(|(index, column)| {
        let terms = floats(column);
        let entries =
            functionals.iter().map(|functional| dot(&terms, functional, precision)).collect();
        let noise = largest(terms.iter().map(|term| &term.1)) - i64::from(bits);
        Candidate {
            index,
            entries,
            noise,
            penalty: PENALTY * column.lead().unwrap_or(0) as i64 / rows as i64,
        }
    });
    eliminate(candidates.collect(), core_rows.to_vec())
}

impl Candidate {
    fn size(&self) -> i64 {
        largest(self.entries.iter())
    }

    fn is_noise(&self) -> bool {
        self.size() <= self.noise.max(i64::from(i32::MIN))
    }

    /// Clears the entry at `place` with a pivot, whose own entry there was `value`, and drops it.
    fn eliminate(&mut self, place: usize, pivot: &Self, value: &Float) {
        let factor = self.entries.swap_remove(place) / value;
        if factor.is_zero() {
            return;
        }
        for (entry, pivot_entry) in self.entries.iter_mut().zip(&pivot.entries) {
            *entry -= &factor * pivot_entry;
        }
        self.noise = self.noise.max(pivot.noise + exponent_of(&factor) - FORGIVEN_BITS);
    }
}

/// Gaussian elimination with complete pivoting, in which a column's penalty counts against it.
fn eliminate(mut candidates: Vec<Candidate>, mut rows: Vec<usize>) -> Vec<(usize, usize)> {
    let mut pivots = Vec::new();
    loop {
        candidates.retain(|candidate| !candidate.is_noise());
        let cost = |k: &usize| candidates[*k].penalty - candidates[*k].size();
        let Some(best) = (0..candidates.len()).min_by_key(cost) else { return pivots };
        let mut pivot = candidates.swap_remove(best);
        let place = (0..rows.len()).max_by_key(|i| exponent_of(&pivot.entries[*i])).unwrap_or(0);
        let value = pivot.entries.swap_remove(place);
        pivots.push((rows.swap_remove(place), pivot.index));
        candidates.par_iter_mut().for_each(|candidate| candidate.eliminate(place, &pivot, &value));
    }
}
