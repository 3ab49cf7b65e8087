//! Tells a singular matrix from one that needs too much precision. Neither is ever accepted.

use crate::prelude::*;

/// Why ball arithmetic, at its limit of precision, found no sign for this pivot of `x`.
pub(crate) fn explain(x: &[Vec<Number>], pivot: usize) -> Failure {
    if is_singular(x[..=pivot].to_vec()) {
        return Failure::Rejected(format!("X is not positive definite at pivot {pivot}"));
    }
    let bits = limits::BALL_BITS;
    Failure::Declined(format!("pivot {pivot} of X is past the limit of {bits} bits of precision"))
}

/// Whether exact elimination meets a zero pivot.
fn is_singular(mut x: Vec<Vec<Number>>) -> bool {
    for k in 0..x.len() {
        if x[k][k].is_zero() {
            return true;
        }
        for i in k + 1..x.len() {
            let factor = -&(&x[i][k] / &x[k][k]);
            for j in k + 1..=i {
                let change = &factor * &x[j][k];
                x[i][j] += &change;
            }
        }
    }
    false
}
