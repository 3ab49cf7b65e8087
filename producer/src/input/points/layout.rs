//! Which numbers of a table form a point. Equal lengths tell the readings apart.

use sharpbound_check::limits::BLOCK_SIZE;

use super::cell::{Cell, Grouping, Table, is_numbering};
use super::reading::Reading;
use super::weights::without_weights;
use crate::error::{Error, Result};

/// A refusal names at most this many readings.
const LISTED_READINGS: usize = 4;

fn refuse<T>(cause: String) -> Result<T> {
    Err(Error::Input(cause))
}

fn ambiguous<T>(readings: &[Reading]) -> Result<T> {
    let ways: Vec<_> = readings.iter().take(LISTED_READINGS).map(Reading::describe).collect();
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

/// Each row is a point, or else each column. The points may have more coordinates than `dim`.
fn from_grid(rows: Reading<'_>, dim: Option<usize>) -> Result<Reading<'_>> {
    let (height, width) = (rows.points.len(), rows.dim());
    let columns = Reading { notes: rows.notes.clone(), ..rows.transposed() };
    let by_rows = match dim {
        Some(dim) if height != width && dim == width => true,
        Some(dim) if height != width && dim == height => {
            dim < width && rows.is_even() && !columns.is_even()
        }
        _ if height > width || !columns.is_even() => true,
        _ if !rows.is_even() => false,
        _ if height == width || rows.lengths_are(1.0) => true,
        _ if columns.lengths_are(1.0) => false,
        _ => return ambiguous(&[rows, columns]),
    };
    Ok(if by_rows { rows } else { columns.noting("each column is read as a point".into()) })
}

/// Drops a first column that counts the rows, unless the lengths show that it is a coordinate.
fn without_numbering(whole: Reading<'_>, dim: Option<usize>) -> Result<Reading<'_>> {
    let is_numbered = is_numbering(whole.points.iter().map(|row| row[0]));
    if !is_numbered || whole.dim() == 1 || dim == Some(whole.dim()) {
        return Ok(whole);
    }
    if dim.is_none() && whole.is_even() {
        return Ok(whole);
    }
    let rest = whole.without_column(0);
    let bare = without_weights(whole.without_column(0), None);
    if dim.is_some() || rest.dim() == 1 || bare.is_ok_and(|bare| bare.is_even()) {
        return Ok(rest.noting("the first column counts the rows, and is dropped".into()));
    }
    ambiguous(&[rest, whole])
}

fn from_rows<'a>(
    rows: Vec<Vec<&'a Cell>>,
    counts: &[&Cell],
    dim: Option<usize>,
) -> Result<Reading<'a>> {
    let rows = without_numbering(Reading::new(rows), dim)?;
    let is_stream = rows.points.len().min(rows.dim()) == 1;
    // The counts may be of the table, with its weights.
    let fits = !is_stream && rows.agrees_with(counts);
    let reading = if is_stream {
        Reading { notes: rows.notes, ..from_stream(&rows.points.concat(), counts, dim)? }
    } else {
        without_weights(from_grid(rows, dim)?, dim)?
    };
    if !fits && !reading.agrees_with(counts) {
        let found = reading.describe();
        return Err(counts[0].place.error(format!("the header's counts do not fit the {found}")));
    }
    reading.check()?;
    Ok(reading)
}

/// A header of the same width as the rows is known only by how well the rest reads without it.
fn below_header(table: &Table, height: usize, dim: Option<usize>) -> Option<Reading<'_>> {
    let mut header = table.borrowed_rows();
    let rows = header.split_off(height.min(header.len()));
    let header = header.concat();
    let mut counts: Vec<_> = header.iter().copied().filter(|x| x.is_plain_integer()).collect();
    let counts_rows = counts.iter().any(|count| count.value == rows.len() as f64);
    if height == 1 && (is_numbering(header.iter().copied()) || counts_rows && header.len() > 2) {
        counts.clear();
    } else if counts.len() < header.len() {
        return None;
    }
    counts.extend(&table.counts);
    if rows.is_empty() || counts.len() > 2 {
        return None;
    }
    let note = format!("the numbers above {} are read as a header", rows[0][0].place);
    from_rows(rows, &counts, dim).ok().filter(Reading::is_even).map(|found| found.noting(note))
}

/// The first three columns, unless `dim` or the lengths show that the others are coordinates too.
fn first_three(whole: Reading<'_>, dim: Option<usize>) -> Reading<'_> {
    let width = whole.dim();
    if width <= 3 || dim.is_some_and(|dim| dim > 3) {
        return whole;
    }
    let three = Reading::new(whole.points.iter().map(|row| row[..3].to_vec()).collect());
    if dim.is_none() && whole.is_even() && !(three.is_even() && three.check().is_ok()) {
        return whole.noting(format!(
            "all {width} numbers of a row are read as coordinates, since that gives points of one \
             length; for the first three, give `dim` 3"
        ));
    }
    three.noting(format!(
        "the first three numbers of a row are read as the point; if all are coordinates, give \
         `dim` {width}"
    ))
}

/// The reading that the table, and `dim` if it was given, leave no doubt about. Its points may
/// have more coordinates than `dim`, or fewer.
pub(super) fn choose(table: &Table, dim: Option<usize>) -> Result<Reading<'_>> {
    if table.grouping != Grouping::Open {
        let mut reading = Reading::new(table.borrowed_rows());
        if table.grouping == Grouping::FirstThree {
            reading = first_three(reading, dim);
        }
        return reading.check().map(|()| reading);
    }
    let counts: Vec<_> = table.counts.iter().collect();
    let whole = from_rows(table.borrowed_rows(), &counts, dim);
    let by_lines = table.lines().and_then(|lines| from_rows(lines, &counts, dim).ok());
    let is_unit = |reading: &Reading| reading.lengths_are(1.0);
    match (by_lines, whole) {
        // A list of unit vectors may wrap after any number of them.
        (Some(lines), Ok(whole)) if is_unit(&whole) && !is_unit(&lines) => Ok(whole),
        (Some(lines), whole) if lines.is_even() || whole.is_err() => Ok(lines),
        (_, Ok(whole)) if whole.is_even() => Ok(whole),
        (_, whole) => (1..=2).find_map(|height| below_header(table, height, dim)).map_or(whole, Ok),
    }
}
