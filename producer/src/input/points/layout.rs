//! Which numbers of a table form a point. Equal lengths tell the readings apart.

use std::collections::BTreeMap;

use sharpbound_check::limits::BLOCK_SIZE;

use super::table::{Cell, Table, is_numbering};
use crate::error::{Error, Result};
use crate::input::text::at_line;

/// One way to group the cells into points.
pub(super) struct Reading<'a> {
    pub points: Vec<Vec<&'a Cell>>,
    lengths: Vec<f64>,
}

fn refuse<T>(cause: String) -> Result<T> {
    Err(Error::Input(cause))
}

impl<'a> Reading<'a> {
    fn new(points: Vec<Vec<&'a Cell>>) -> Self {
        let length =
            |point: &Vec<&Cell>| point.iter().fold(0f64, |sum, cell| libm::hypot(sum, cell.value));
        Self { lengths: points.iter().map(length).collect(), points }
    }

    fn dim(&self) -> usize {
        self.points[0].len()
    }

    /// Short values may just lack trailing zeros, and tiny ones have more places than they know.
    pub fn digits(&self) -> u32 {
        let digits = |(point, length): (&Vec<&Cell>, &f64)| {
            let large =
                point.iter().filter(|cell| cell.value.abs() * point.len() as f64 >= *length);
            let places = large.map(|cell| cell.exact.places.unwrap_or(0)).max().unwrap_or(0);
            (f64::from(places) + libm::log10(*length)).round() as u32
        };
        self.points.iter().zip(&self.lengths).map(digits).max().unwrap_or(0)
    }

    fn lengths_are(&self, length: f64) -> bool {
        let rounding = 2.0 * (self.dim() as f64).sqrt() * libm::exp10(-f64::from(self.digits()));
        let tolerance = rounding.clamp(1e-3, 2e-2) * length;
        self.lengths.iter().all(|other| (other - length).abs() < tolerance)
    }

    pub fn is_even(&self) -> bool {
        self.lengths_are(self.lengths[0])
    }

    /// Whether each count in the header is of the points, their coordinates, or all numbers.
    fn agrees_with(&self, counts: &[&Cell]) -> bool {
        let (points, dim) = (self.points.len() as f64, self.dim() as f64);
        match counts {
            [a, b] => [[a.value, b.value], [b.value, a.value]].contains(&[points, dim]),
            _ => counts.iter().all(|count| [points, dim, points * dim].contains(&count.value)),
        }
    }

    fn check(&self) -> Result<()> {
        let (count, dim) = (self.points.len(), self.dim());
        if count < 2 || dim < 2 {
            return refuse(format!(
                "a code needs 2 points and 2 dimensions, not {count} and {dim}"
            ));
        }
        if count.max(dim) > BLOCK_SIZE {
            return refuse(format!("{count} points in R^{dim} are past the limit of {BLOCK_SIZE}"));
        }
        let mut seen = BTreeMap::new();
        for (point, length) in self.points.iter().zip(&self.lengths) {
            if *length < f64::MIN_POSITIVE {
                return Err(at_line(point[0].line, "this point is the origin"));
            }
            let key: Vec<_> =
                point.iter().map(|cell| (cell.value / length * 1e9).round() as i64).collect();
            if let Some(first) = seen.insert(key, point[0].line) {
                return Err(at_line(
                    point[0].line,
                    format!("this point repeats that of line {first}"),
                ));
            }
        }
        Ok(())
    }
}

fn ambiguous<T>(readings: &[Reading]) -> Result<T> {
    let describe =
        |reading: &Reading| format!("{} points in R^{}", reading.points.len(), reading.dim());
    let ways: Vec<_> = readings.iter().take(4).map(describe).collect();
    refuse(format!("the numbers can be read as {}; give `dim`", ways.join(" or as ")))
}

/// The coordinates follow one another, with nothing between the points.
fn from_stream<'a>(
    cells: &[&'a Cell],
    counts: &[&Cell],
    dim: Option<usize>,
) -> Result<Reading<'a>> {
    let total = cells.len();
    let split = |dim: usize| Reading::new(cells.chunks(dim).map(<[_]>::to_vec).collect());
    match dim {
        Some(dim) if dim > 0 && total.is_multiple_of(dim) => return Ok(split(dim)),
        Some(dim) => return refuse(format!("{total} numbers do not make points for `dim` {dim}")),
        None => {}
    }
    let splits =
        (2..=BLOCK_SIZE.min(total / 2)).filter(|&dim| total.is_multiple_of(dim)).map(split);
    let mut even: Vec<_> =
        splits.filter(|reading| reading.is_even() && reading.agrees_with(counts)).collect();
    let unit = even.iter().find(|reading| reading.lengths_are(1.0));
    unit.map_or(Ok(()), Reading::check)?;
    let unit = unit.map(Reading::dim);
    even.retain(|reading| reading.check().is_ok());
    // Points taken in pairs or triples have equal lengths too.
    let Some(least) = even.first().map(Reading::dim) else {
        return refuse(format!(
            "no dimension makes the {total} numbers points of one length; give `dim`"
        ));
    };
    even.retain(|reading| match unit {
        Some(unit) => unit.is_multiple_of(reading.dim()),
        None => reading.dim() == least || !reading.dim().is_multiple_of(least),
    });
    if even.len() == 1 { Ok(even.remove(0)) } else { ambiguous(&even) }
}

/// Each row is a point, or else each column.
fn from_grid(rows: Vec<Vec<&Cell>>, dim: Option<usize>) -> Result<Reading<'_>> {
    let (height, width) = (rows.len(), rows[0].len());
    let columns = (0..width).map(|j| rows.iter().map(|row| row[j]).collect()).collect();
    let (rows, columns) = (Reading::new(rows), Reading::new(columns));
    let by_rows = match dim {
        Some(dim) if dim != width && dim != height => {
            return refuse(format!("the rows have {width} coordinates, but `dim` is {dim}"));
        }
        Some(dim) if height != width => dim == width,
        _ if height > width || !columns.is_even() => true,
        _ if !rows.is_even() => false,
        _ if height == width || rows.lengths_are(1.0) => true,
        _ if columns.lengths_are(1.0) => false,
        _ => return ambiguous(&[rows, columns]),
    };
    Ok(if by_rows { rows } else { columns })
}

fn from_rows<'a>(
    rows: &'a [Vec<Cell>],
    counts: &[&Cell],
    dim: Option<usize>,
) -> Result<Reading<'a>> {
    let without = |skipped| rows.iter().map(|row| row.iter().skip(skipped).collect()).collect();
    let mut cells: Vec<Vec<_>> = without(0);
    if cells[0].len() > 1
        && dim != Some(cells[0].len())
        && is_numbering(cells.iter().map(|row| row[0]))
    {
        let (whole, rest) = (Reading::new(without(0)), Reading::new(without(1)));
        if dim.is_some() || !whole.is_even() && (rest.is_even() || rest.dim() == 1) {
            cells = rest.points;
        } else if !whole.is_even() {
            return ambiguous(&[rest, whole]);
        }
    }
    let reading = match cells.len().min(cells[0].len()) {
        1 => from_stream(&cells.concat(), counts, dim)?,
        _ => from_grid(cells, dim)?,
    };
    if !reading.agrees_with(counts) {
        let found = format!("{} points in R^{}", reading.points.len(), reading.dim());
        return Err(at_line(counts[0].line, format!("the header's counts do not fit the {found}")));
    }
    reading.check()?;
    Ok(reading)
}

/// The reading that the table, and ``dim`` if it was given, leave no doubt about.
pub(super) fn choose(table: &Table, dim: Option<usize>) -> Result<Reading<'_>> {
    // A header of the same width as the rows is known only by how well the rest reads without it.
    let without_header = |height: usize| {
        let (header, rows) =
            table.rows.split_at_checked(height).filter(|(_, rows)| !rows.is_empty())?;
        let mut counts: Vec<_> = header.iter().flatten().collect();
        if !counts.iter().all(|cell| cell.is_plain_integer()) {
            return None;
        }
        if height == 1 && is_numbering(counts.iter().copied()) {
            counts.clear();
        }
        counts.extend(&table.counts);
        from_rows(rows, &counts, dim).ok().filter(|reading| counts.len() <= 2 && reading.is_even())
    };
    match from_rows(&table.rows, &table.counts.iter().collect::<Vec<_>>(), dim) {
        Ok(reading) if reading.is_even() => Ok(reading),
        whole => (1..=2).find_map(without_header).map_or(whole, Ok),
    }
}
