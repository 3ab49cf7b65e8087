//! Spare unknowns that keep the solution of a tall core short.
//!
//! A square system's solution has its determinant as denominator. Nearly all of that shows in one
//! random combination of the solution, and short changes of the spares clear it there.

use sharpbound_check::exact::{Field, Number};

use crate::algebra::{Clearing, Unreduced, height, power_of_two, solve};

/// More spares give shorter changes, and a slower lattice reduction.
const SPARES: usize = 10;
/// The spares are the best of this many columns.
pub(super) const CANDIDATES: usize = 32;
/// The spares change by less than `2^-SMALL_BITS`, so that the core's unknowns hardly notice.
const SMALL_BITS: u32 = 48;

pub(super) struct Spares {
    /// Reads the random combination of the solution from a right-hand side.
    functional: Vec<Unreduced>,
    /// The spares' indices among the candidates.
    chosen: Vec<usize>,
    clearing: Clearing,
}

fn reading(functional: &[Unreduced], vector: &[Number]) -> Number {
    let mut sum = Unreduced::default();
    for (weight, value) in functional.iter().zip(vector) {
        sum.add_product(weight, &value.into());
    }
    sum.reduced()
}

impl Spares {
    /// For the system with these columns. `None` if it is singular, or there is no candidate.
    pub fn new(columns: &[Vec<Number>], candidates: &[Vec<Number>], field: &Field) -> Option<Self> {
        if candidates.is_empty() {
            return None;
        }
        let mut random = fastrand::Rng::with_seed(1);
        let weights: Vec<_> = columns.iter().map(|_| random.u16(..).into()).collect();
        let functional: Vec<_> = solve(columns, &weights, field)?.iter().map(Into::into).collect();

        // A column with a taller reading can clear more of the denominator.
        let readings: Vec<_> = candidates.iter().map(|x| reading(&functional, x)).collect();
        let mut chosen = Vec::from_iter(0..candidates.len());
        chosen.sort_by_key(|k| std::cmp::Reverse(height(readings[*k].coefficients())));
        chosen.truncate(SPARES);
        let vectors: Vec<_> = chosen.iter().map(|k| vec![readings[*k].clone()]).collect();
        let clearing = Clearing::new(&vectors, field);
        Some(Self { functional, chosen, clearing })
    }

    /// Small multiples of some candidates, by index. With them added, the right-hand side has a
    /// short solution.
    pub fn multiples(&self, rhs: &[Number]) -> impl Iterator<Item = (usize, Number)> + use<> {
        let scale = power_of_two((self.clearing.height() + SMALL_BITS).into());
        let target = &reading(&self.functional, rhs) * &scale;
        let weights = self.clearing.clear(&[vec![target]]).concat();
        self.chosen.clone().into_iter().zip(weights).map(move |(k, weight)| (k, &weight / &scale))
    }
}
