//! One way to group the cells into points, and what its lengths say about it.

use std::collections::BTreeMap;

use sharpbound_check::limits::BLOCK_SIZE;

use super::cell::Cell;
use crate::error::{Error, Result};

/// Lengths that differ by less than this, relatively, are one length whatever the digits.
pub(super) const LEAST_TOLERANCE: f64 = 1e-3;
/// Lengths that differ by more are not, however few the digits.
const GREATEST_TOLERANCE: f64 = 2e-2;
/// Points whose unit vectors agree after scaling by this and rounding are the same point.
const RESOLUTION: f64 = 1e9;

pub(super) struct Reading<'a> {
    pub points: Vec<Vec<&'a Cell>>,
    pub lengths: Vec<f64>,
    /// What this reading leaves out, and what else the numbers may mean.
    pub notes: Vec<String>,
}

pub(super) fn length(coordinates: impl IntoIterator<Item = f64>) -> f64 {
    coordinates.into_iter().fold(0.0, libm::hypot)
}

/// The least and the greatest.
pub(super) fn range(values: &[f64]) -> (f64, f64) {
    let least = values.iter().copied().fold(f64::INFINITY, f64::min);
    (least, values.iter().copied().fold(least, f64::max))
}

/// How far lengths differ, relatively.
pub(super) fn spread(lengths: &[f64]) -> f64 {
    let (least, greatest) = range(lengths);
    1.0 - least / greatest
}

impl<'a> Reading<'a> {
    pub fn new(points: Vec<Vec<&'a Cell>>) -> Self {
        let lengths = points.iter().map(|point| length(point.iter().map(|cell| cell.value)));
        Self { lengths: lengths.collect(), points, notes: Vec::new() }
    }

    pub fn transposed(&self) -> Self {
        Self::new((0..self.dim()).map(|j| self.points.iter().map(|row| row[j]).collect()).collect())
    }

    pub fn without_column(&self, column: usize) -> Self {
        let mut points = self.points.clone();
        points.iter_mut().for_each(|point| _ = point.remove(column));
        Self { notes: self.notes.clone(), ..Self::new(points) }
    }

    pub fn noting(mut self, note: String) -> Self {
        self.notes.push(note);
        self
    }

    pub fn dim(&self) -> usize {
        self.points[0].len()
    }

    pub fn column(&self, column: usize) -> Vec<f64> {
        self.points.iter().map(|point| point[column].value).collect()
    }

    pub fn describe(&self) -> String {
        format!("{} points in R^{}", self.points.len(), self.dim())
    }

    /// The decimal places at radius 1, from the large coordinates of the best point. Short values
    /// may just lack trailing zeros, and tiny ones have more places than they know.
    pub fn digits(&self) -> u32 {
        let mut most = 0;
        for (point, length) in self.points.iter().zip(&self.lengths) {
            let is_large = |cell: &&&Cell| cell.value.abs() * point.len() as f64 >= *length;
            let places = point.iter().filter(is_large).map(|cell| cell.exact.places.unwrap_or(0));
            let digits = f64::from(places.max().unwrap_or(0)) + libm::log10(*length);
            most = most.max(digits.round() as u32);
        }
        most
    }

    /// The relative error of a length that rounding explains.
    pub fn tolerance(&self) -> f64 {
        let rounding = 2.0 * (self.dim() as f64).sqrt() * libm::exp10(-f64::from(self.digits()));
        rounding.clamp(LEAST_TOLERANCE, GREATEST_TOLERANCE)
    }

    pub fn lengths_are(&self, length: f64) -> bool {
        let tolerance = self.tolerance() * length;
        self.lengths.iter().all(|other| (other - length).abs() < tolerance)
    }

    /// Whether the points have one length.
    pub fn is_even(&self) -> bool {
        self.lengths_are(self.lengths[0])
    }

    /// Whether each count in the header is of the points, their coordinates, or all numbers.
    pub fn agrees_with(&self, counts: &[&Cell]) -> bool {
        let (points, dim) = (self.points.len() as f64, self.dim() as f64);
        match counts {
            [a, b] => [[a.value, b.value], [b.value, a.value]].contains(&[points, dim]),
            _ => counts.iter().all(|count| [points, dim, points * dim].contains(&count.value)),
        }
    }

    /// Refuses what is no code.
    pub fn check(&self) -> Result<()> {
        let (count, dim) = (self.points.len(), self.dim());
        if count < 2 || dim < 2 {
            let cause = format!("a code needs 2 points and 2 dimensions, not {count} and {dim}");
            return Err(Error::Input(cause));
        }
        if count.max(dim) > BLOCK_SIZE {
            let cause = format!("{} are past the limit of {BLOCK_SIZE}", self.describe());
            return Err(Error::Input(cause));
        }
        let mut seen = BTreeMap::new();
        for (point, length) in self.points.iter().zip(&self.lengths) {
            let place = point[0].place;
            if *length < f64::MIN_POSITIVE {
                return Err(place.error("this point is the origin"));
            }
            let rounded = |cell: &&Cell| (cell.value / length * RESOLUTION).round() as i64;
            if let Some(first) = seen.insert(point.iter().map(rounded).collect::<Vec<_>>(), place) {
                return Err(place.error(format!("this point repeats that of {first}")));
            }
        }
        Ok(())
    }
}
