//! Positive definite matrices (spec/claims.md, "Positive definiteness").

use std::cmp::Ordering::{self, Greater, Less};

use rug::Rational;

use crate::exact::Number;
use crate::verdict::{Checked, Failure, require};
use crate::{flint::Ball, limits::BALL_BITS, price, work::spend};

/// A symmetric matrix, as its rows up to the diagonal.
pub(crate) type Triangle<T> = Vec<Vec<T>>;

/// The shift is this many bits above the rounding error of one entry, and so above all of them.
const SHIFT_BITS: u32 = 20;

/// Proves X positive definite, by finding any real matrix L for which `X - L Lᵀ` is.
pub(crate) fn prove_positive_definite(x: &Triangle<Number>) -> Checked<()> {
    let mut last_row = 0;
    for bits in (7..=BALL_BITS.ilog2()).map(|k| 1 << k) {
        // The extra bits make up for cancellation within an irrational entry.
        let enclose = |row: &Vec<Number>| row.iter().map(|entry| entry.ball(2 * bits)).collect();
        let balls: Triangle<Ball> = x.iter().map(enclose).collect();
        // L = 0 serves for an X that is nearly diagonal.
        if is_nearly_diagonal(&balls, Greater) {
            return Ok(());
        }
        let shift = Rational::from(1) >> (bits - SHIFT_BITS);
        let (r, _) = cholesky_remainder(&balls, &shift, bits);
        if r.len() == x.len() && is_nearly_diagonal(&r, Greater) {
            return Ok(());
        }

        // From here on X is not proved, and the only question is how to refuse it.
        last_row = r.len() - 1;
        let (r, l_is_singular) = cholesky_remainder(&balls[..=last_row], &-shift, bits);
        let is_refuted = l_is_singular && is_nearly_diagonal(&r, Less);
        require!(!is_refuted, "X is not positive definite at pivot {}", r.len() - 1);
    }
    require_positive_pivots(x[..=last_row].to_vec())?;
    let limit = format!("the limit of {BALL_BITS} bits of precision");
    Err(Failure::Declined(format!("pivot {last_row} of X is past {limit}")))
}

/// True only if every `R_ii` has this sign and `Σ R_ij² / (R_ii R_jj) < 1/2`, over all j < i.
/// Then R is definite, with that sign.
fn is_nearly_diagonal(r: &Triangle<Ball>, sign: Ordering) -> bool {
    // Rounding is relative, so few bits are enough however small R is.
    let bits = 64;
    let mut room = Ball::new(&Rational::from((1, 2)), bits);
    for (i, row) in r.iter().enumerate() {
        let by_row: Vec<Ball> = (0..i).map(|j| row[j].div(&row[i], bits)).collect();
        let by_column: Vec<Ball> = (0..i).map(|j| row[j].div(&r[j][j], bits)).collect();
        room = room.minus_dot(&by_row, &by_column, bits);
        if row[i].sign() != Some(sign) || room.sign() != Some(Greater) {
            return false;
        }
    }
    true
}

/// Guesses a lower triangular L, and encloses `R = X - L Lᵀ`. It stops after the first row with
/// `L_ii = 0`, and says whether there was one.
///
/// The guess is Cholesky's factor of X less `shift` times its diagonal, so R is near that
/// multiple of the diagonal. Each `L_ij` is a ball of radius zero, so radii do not grow.
fn cholesky_remainder(x: &[Vec<Ball>], shift: &Rational, bits: u32) -> (Triangle<Ball>, bool) {
    let (mut l, mut r): (Triangle<Ball>, Triangle<Ball>) = (Vec::new(), Vec::new());
    let minus_shift = Ball::new(&-shift.clone(), bits);
    for (i, row) in x.iter().enumerate() {
        spend(i * i * price::product(bits as usize / 64, bits as usize / 64) / 32);
        l.push(Vec::new());
        r.push(Vec::new());
        for j in 0..=i {
            // X_ij - Σ L_ik L_jk, over k < j.
            let rest = row[j].minus_dot(&l[i][..j], &l[j][..j], bits);
            let guess = if j < i {
                rest.div(&l[j][j], bits)
            } else {
                rest.plus_product(&minus_shift, &row[i], bits).sqrt_or_zero(bits)
            };
            l[i].push(guess.midpoint());
            // The term k = j completes R_ij, whatever the guess was.
            r[i].push(rest.minus_dot(&l[i][j..=j], &l[j][j..=j], bits));
        }
        if l[i][i].sign().is_none() {
            return (r, true);
        }
    }
    (r, false)
}

/// Exact elimination, which rejects a singular X. No precision does that.
fn require_positive_pivots(mut x: Triangle<Number>) -> Checked<()> {
    for k in 0..x.len() {
        require!(x[k][k].sign().is_gt(), "X is not positive definite at pivot {k}");
        // Column k from the diagonal down, so that X_jk is `column[j - k]`.
        let column: Vec<Number> = x[k..].iter().map(|row| row[k].clone()).collect();
        for i in k + 1..x.len() {
            let factor = -&(&x[i][k] / &x[k][k]);
            for j in k + 1..=i {
                x[i][j] += &(&factor * &column[j - k]);
            }
        }
    }
    Ok(())
}
