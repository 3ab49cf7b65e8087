//! Coordinates of a spherical code (docs/input.md, "Coordinates").

mod layout;
mod table;
#[cfg(test)]
mod tests;

use std::f64::consts::LOG2_10;
use std::path::Path;

use rug::{Float, Rational};

use super::text;
use crate::error::Result;
use layout::Reading;
use table::Table;

/// Digits past these are dropped.
const DIGITS: u32 = 1000;

/// Two or more distinct points on the unit sphere, in dimension 2 or more.
#[derive(Clone, Debug)]
pub(crate) struct Points {
    /// Unit vectors of one precision, which exceeds the digits given.
    pub vectors: Vec<Vec<Float>>,
    /// Decimal places given, at radius 1; they need not all be right. `None` for exact values.
    pub digits: Option<u32>,
    /// The relative spread of the lengths as given, or `None` if they plainly differed, so that
    /// each point was scaled on its own.
    pub length_error: Option<f64>,
}

impl Points {
    pub fn dim(&self) -> usize {
        self.vectors[0].len()
    }

    fn new(reading: &Reading) -> Self {
        let square = |point: &Vec<&table::Cell>| -> Rational {
            point.iter().map(|cell| cell.exact.value.clone().square()).sum()
        };
        let squares: Vec<_> = reading.points.iter().map(square).collect();
        let (least, most) = (squares.iter().min(), squares.iter().max());
        let spread =
            most.zip(least).map_or(0.0, |(most, least)| (most.clone() / least - 1u32).to_f64());
        let mut cells = reading.points.iter().flatten().map(|cell| &cell.exact);
        let whole = cells.all(|x| x.places.is_none() || x.value.is_integer());
        // Large integers whose lengths nearly agree are rounded values, as decimals are.
        let exact = match reading.is_even() {
            true => spread == 0.0 && (whole || squares[0] == 1),
            false => whole,
        };
        let digits = (!exact).then(|| reading.digits().min(DIGITS));
        let bits = 256 + (f64::from(digits.unwrap_or(DIGITS / 2)) * LOG2_10) as u32;
        let unit = |(point, square): (&Vec<&table::Cell>, &Rational)| {
            let scale = Float::with_val(bits, square).recip_sqrt();
            point.iter().map(|cell| scale.clone() * &cell.exact.value).collect()
        };
        let vectors = reading.points.iter().zip(&squares).map(unit).collect();
        Self { vectors, digits, length_error: reading.is_even().then_some(spread / 2.0) }
    }
}

/// The points in the bytes of a file. `dim` is the user's ``dim``.
pub(crate) fn parse(bytes: &[u8], dim: Option<u32>) -> Result<Points> {
    let (text, dim) = (text::decode_numbers(bytes)?, dim.map(|dim| dim as usize));
    let points = |decimal_commas| {
        let table = Table::new(&text, decimal_commas)?;
        Ok(Points::new(&layout::choose(&table, dim)?))
    };
    if !table::suggests_decimal_commas(&text) {
        return points(false);
    }
    // Lines such as "3,4" may also be integer points of the plane.
    let planar =
        points(false).ok().filter(|found| found.dim() == 2 && found.length_error == Some(0.0));
    planar.map_or_else(|| points(true), Ok)
}

/// The points in a file. `dim` is the user's ``dim``.
pub(crate) fn read(path: &Path, dim: Option<u32>) -> Result<Points> {
    text::load(path, |bytes| parse(bytes, dim))
}
