//! A column of quadrature weights beside the coordinates.

use std::f64::consts::PI;

use super::reading::{Reading, range, spread};
use crate::error::{Error, Result};

/// What the weights of a rule on a sphere or a circle usually sum to.
const TOTALS: [f64; 3] = [1.0, 2.0 * PI, 4.0 * PI];
/// The relative error of such a sum that rounded weights explain.
const TOTAL_ERROR: f64 = 1e-3;
/// Without a column of unequal weights, the lengths agree at least this many times better.
const CLEAR_GAIN: f64 = 4.0;

fn has_usual_total(weights: &[f64]) -> bool {
    let sum: f64 = weights.iter().sum();
    TOTALS.iter().any(|total| (sum / total - 1.0).abs() < TOTAL_ERROR)
}

/// The points without this column, if it may hold weights. Some rules have negative ones.
fn rest_beside<'a>(whole: &Reading<'a>, column: usize) -> Option<Reading<'a>> {
    let (weights, rest) = (whole.column(column), whole.without_column(column));
    let (least, greatest) = range(&weights);
    let stands_out =
        least == greatest || CLEAR_GAIN * spread(&rest.lengths) < spread(&whole.lengths);
    (weights.iter().sum::<f64>() > 0.0 && stands_out && rest.is_even()).then_some(rest)
}

/// Whether rows of unequal lengths are two angles in degrees or radians, and a weight.
fn are_angles(whole: &Reading) -> bool {
    if whole.dim() != 3 || whole.is_even() {
        return false;
    }
    let reach = |column| whole.column(column).iter().fold(0.0, |most, x| x.abs().max(most));
    let weights = whole.column(2);
    let are_small = reach(2) < 1.0 || range(&weights).0 > 0.0;
    let are_wide = [0, 1].iter().all(|&column| (PI / 2.0..=360.0).contains(&reach(column)));
    has_usual_total(&weights) && are_small && are_wide
}

/// Drops a first or last column of weights, if `dim` or their sum shows that they are weights.
/// Where the column may as well be a coordinate, it stays, with a note.
pub(super) fn without_weights(whole: Reading<'_>, dim: Option<usize>) -> Result<Reading<'_>> {
    let width = whole.dim();
    if dim.is_none() && are_angles(&whole) {
        let cause = "the columns look like two angles and a weight; give Cartesian coordinates, \
            or `dim` 3 if these are such";
        return Err(Error::Input(cause.into()));
    }
    if width < 3 || dim.is_some_and(|dim| dim >= width) {
        return Ok(whole);
    }
    for (column, name) in [(width - 1, "last"), (0, "first")] {
        let Some(rest) = rest_beside(&whole, column) else { continue };
        let is_rule = rest.lengths_are(1.0) && has_usual_total(&whole.column(column));
        if is_rule || dim == Some(width - 1) {
            return Ok(rest.noting(format!("the {name} column is read as weights, and dropped")));
        }
        if dim.is_none() && (rest.lengths_are(1.0) || !whole.lengths_are(1.0)) {
            let fewer = width - 1;
            return Ok(whole.noting(format!(
                "the {name} column is read as a coordinate, but the points have one length \
                 without it; if it holds weights, give `dim` {fewer}"
            )));
        }
    }
    Ok(whole)
}
