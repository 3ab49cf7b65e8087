//! The least eigenvalue of a symmetric matrix, by Lanczos' method.

use super::factor::in_runs;
use super::{Dense, DenseFactor};
use crate::linalg::doubles::{Doubles, dot};
use crate::linalg::kernel::vectorised;
use crate::linalg::words::LANES;

/// More steps estimate the least eigenvalue better. A poor estimate only costs a shortened step.
const STEPS: usize = 36;
/// The method has found an invariant subspace when this share of a squared length is left.
const BREAKDOWN: f64 = 1e-20;
/// The halvings of the interval that holds the spectrum. They resolve the shortest distance to
/// the boundary that a step keeps.
const BISECTIONS: usize = 44;

/// A symmetric tridiagonal matrix.
#[derive(Default)]
struct Tridiagonal {
    diagonal: Vec<f64>,
    /// The square of the entry left of each diagonal one.
    squares: Vec<f64>,
}

impl Tridiagonal {
    /// Whether the matrix less `shift` times the identity has only positive pivots.
    fn is_above(&self, shift: f64) -> bool {
        let mut pivot = 1.0;
        for (entry, square) in self.diagonal.iter().zip(&self.squares) {
            pivot = entry - shift - square / pivot;
            if pivot.is_nan() || pivot <= 0.0 {
                return false;
            }
        }
        true
    }

    fn least_eigenvalue(&self) -> f64 {
        if let [only] = self.diagonal[..] {
            return only;
        }
        let rows = self.diagonal.iter().zip(&self.squares);
        let radius = rows.map(|(entry, square)| entry.abs() + 2.0 * square.sqrt()).sum::<f64>();
        let (mut low, mut high) = (-radius, radius);
        for _ in 0..BISECTIONS {
            let middle = (low + high) / 2.0;
            if self.is_above(middle) {
                low = middle;
            } else {
                high = middle;
            }
        }
        low
    }
}

impl Dense {
    /// An estimate from above of the least eigenvalue of `U⁻ᵀ self U⁻¹`, or of `self` with no `U`.
    pub fn least_eigenvalue(&self, factor: Option<&DenseFactor>) -> f64 {
        vectorised(
            #[inline(always)]
            || self.lanczos(factor),
        )
        .least_eigenvalue()
    }

    #[inline(always)]
    pub(super) fn times(&self, vector: &[Doubles], product: &mut [Doubles]) {
        for (index, product) in product.iter_mut().enumerate() {
            let mut sum = Doubles::default();
            for (k, row) in self.panel(index).iter().enumerate() {
                sum.add_multiple(vector[k / LANES].0[k % LANES], row);
            }
            *product = sum;
        }
    }

    #[inline(always)]
    fn lanczos(&self, factor: Option<&DenseFactor>) -> Tridiagonal {
        let mut rng = fastrand::Rng::with_seed(1);
        let start: Vec<_> = (0..self.size).map(|_| f64::from(rng.i32(..) | 1)).collect();
        let (mut next, mut basis) = (in_runs(&start), Vec::<Vec<Doubles>>::new());
        let (mut found, mut noise) = (Tridiagonal::default(), 0.0);
        while basis.len() < self.size.min(STEPS) {
            let square = dot(&next, &next);
            if square <= noise {
                break;
            }
            found.squares.push(if basis.is_empty() { 0.0 } else { square });
            let (mut vector, scale) = (next.clone(), 1.0 / square.sqrt());
            for run in &mut vector {
                run.update(|x| x * scale);
            }
            basis.push(vector.clone());
            if let Some(factor) = factor {
                factor.backward_in_place(&mut vector);
            }
            self.times(&vector, &mut next);
            if let Some(factor) = factor {
                factor.forward_in_place(&mut next);
            }
            noise = BREAKDOWN * dot(&next, &next);
            found.diagonal.push(dot(&next, &basis[basis.len() - 1]));
            for earlier in basis.iter().rev() {
                let overlap = dot(&next, earlier);
                for (next, earlier) in next.iter_mut().zip(earlier) {
                    next.add_multiple(-overlap, earlier);
                }
            }
        }
        found
    }
}
