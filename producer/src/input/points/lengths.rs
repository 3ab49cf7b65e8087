//! What the user should know about the lengths of the points, which are all scaled to 1.

use super::reading::{Reading, length, range, spread};
use crate::error::Result;

/// Centring explains lengths that nearly agree if it makes them agree this many times better.
const CLEAR_GAIN: f64 = 1000.0;
/// A spread below this is not worth a word.
const VISIBLE_SPREAD: f64 = 1e-9;
/// The coordinates of a centroid past this many are not shown.
const SHOWN_COORDINATES: usize = 8;

/// Six significant digits, without trailing zeros.
pub(super) fn brief(x: f64) -> String {
    let rounded: f64 = format!("{x:.5e}").parse().unwrap_or(x);
    let is_moderate = rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs());
    if is_moderate { rounded.to_string() } else { format!("{rounded:e}") }
}

fn centroid(reading: &Reading) -> Vec<f64> {
    let mean = |j| reading.column(j).iter().sum::<f64>() / reading.points.len() as f64;
    (0..reading.dim()).map(mean).collect()
}

/// Refuses a last row that is the sum or the mean of the others, if it alone has another length.
pub(super) fn ensure_no_total(reading: &Reading) -> Result<()> {
    let Some((last, others)) = reading.points.split_last() else { return Ok(()) };
    let others = Reading::new(others.to_vec());
    if reading.is_even() || others.points.len() < 3 || !others.is_even() {
        return Ok(());
    }
    let (mean, error) = (centroid(&others), others.tolerance() * others.lengths[0]);
    for (factor, name) in [(others.points.len() as f64, "sum"), (1.0, "mean")] {
        // Small integers add up to one another by chance.
        let is_total = last.iter().zip(&mean).all(|(x, c)| (x.value - factor * c).abs() < error);
        if is_total && !last.iter().all(|cell| cell.seems_exact()) {
            let cause = format!("this row is the {name} of the others, and no point; remove it");
            return Err(last[0].place.error(cause));
        }
    }
    Ok(())
}

/// A note, if the lengths differ by more than noise.
pub(super) fn note(reading: &Reading) -> Option<String> {
    let centroid = centroid(reading);
    let mut distances = Vec::new();
    for point in &reading.points {
        distances.push(length(point.iter().zip(&centroid).map(|(cell, c)| cell.value - c)));
    }
    let (given, centred) = (spread(&reading.lengths), spread(&distances));
    // Any two points are equally far from their centroid.
    let centring_helps = reading.points.len() > 2
        && match reading.is_even() {
            true => given > VISIBLE_SPREAD && CLEAR_GAIN * centred < given,
            false => centred < reading.tolerance(),
        };
    if reading.is_even() && !centring_helps {
        return None;
    }
    let (least, greatest) = range(&reading.lengths);
    let mut note = format!(
        "the lengths differ, from {} to {}, so each point is rescaled to length 1 on its own",
        brief(least),
        brief(greatest)
    );
    if centring_helps {
        let visible = |&x: &f64| brief(if x.abs() < VISIBLE_SPREAD * greatest { 0.0 } else { x });
        let shown: Vec<_> = centroid.iter().take(SHOWN_COORDINATES).map(visible).collect();
        let more = if centroid.len() > shown.len() { ", ..." } else { "" };
        note += &format!(
            "; centring makes them equal, so subtract the centroid ({}{more}) if you mean that",
            shown.join(", ")
        );
    } else if reading.dim() == 2 {
        note += "; if the columns are angles, give Cartesian coordinates instead";
    }
    Some(note)
}
