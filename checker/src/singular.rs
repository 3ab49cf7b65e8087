//! Tells a singular matrix from one that needs too much precision. Neither is ever accepted.

use crate::prelude::*;

/// Why ball arithmetic, at its limit of precision, found no sign for this pivot of `x`.
pub(crate) fn explain(x: &[Vec<Number>], pivot: usize) -> Failure {
    if last_pivot(x[..=pivot].to_vec()).is_zero() {
        return Failure::Rejected(format!("X is not positive definite at pivot {pivot}"));
    }
    let bits = limits::BALL_BITS;
    Failure::Declined(format!("pivot {pivot} of X is past the limit of {bits} bits of precision"))
}

/// The last pivot by exact elimination, where the others are known to be positive.
fn last_pivot(mut x: Vec<Vec<Number>>) -> Number {
    while x.len() > 1 {
        let pivot = x.remove(0).remove(0);
        let column: Vec<_> = x.iter_mut().map(|row| row.remove(0)).collect();
        for (row, first) in x.iter_mut().zip(&column) {
            let factor = -&(first / &pivot);
            row.iter_mut().zip(&column).for_each(|(entry, other)| *entry += &(&factor * other));
        }
    }
    x.remove(0).remove(0)
}
