//! The numbers of a coordinate file, and the table that every format's reader makes of them.

use std::collections::HashMap;
use std::fmt;

use crate::algebra::to_float;
use crate::error::{Error, Result};
use crate::input::decimal::Decimal;
use crate::input::expression::SeparateNumbers;
use crate::input::quoted;
use crate::input::value::Value;

pub(super) const CELLS: usize = 1 << 20;
/// The precision to which radicals are evaluated. Recognition makes their inner products exact.
pub(super) const RADICAL_BITS: u32 = 2048;
/// Keeps the squares of lengths within the range of f64.
const LARGEST: f64 = 1e100;

/// Where a number stands, counted from 1.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Line(usize),
    /// Of an array, in a format whose lines mean nothing.
    Row(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(out, "line {line}"),
            Self::Row(row) => write!(out, "row {row}"),
        }
    }
}

impl Place {
    pub fn error(self, cause: impl fmt::Display) -> Error {
        Error::Input(format!("{self}: {cause}"))
    }
}

#[derive(Clone)]
pub(super) struct Cell {
    /// For a radical, its first [`RADICAL_BITS`] bits.
    pub exact: Decimal,
    pub is_radical: bool,
    pub value: f64,
    pub place: Place,
}

impl Cell {
    pub fn is_plain_integer(&self) -> bool {
        self.exact.places.is_none() && self.exact.value.is_integer()
    }

    /// Whether nothing suggests rounding: it is no decimal, or one such as `2.0` or `0.25`.
    pub fn seems_exact(&self) -> bool {
        self.exact.places.is_none() || matches!(self.exact.value.denom().to_u8(), Some(1 | 2 | 4))
    }
}

/// Whether the cells count upwards from 0 or 1.
pub(super) fn is_numbering<'a>(cells: impl IntoIterator<Item = &'a Cell>) -> bool {
    let offsets: Vec<_> = (0..).zip(cells).map(|(k, cell)| cell.value - f64::from(k)).collect();
    offsets.len() > 1 && [0.0, 1.0].iter().any(|start| offsets.iter().all(|offset| offset == start))
}

/// Makes the cells of one file, within its limits.
#[derive(Default)]
pub(super) struct CellReader {
    count: usize,
    numbers: SeparateNumbers,
    /// A code's file repeats a few radicals many times.
    radicals: HashMap<String, (Decimal, bool)>,
}

impl CellReader {
    /// The value, and whether it is irrational.
    fn evaluate(&mut self, expression: String) -> Result<(Decimal, bool)> {
        if let Some(known) = self.radicals.get(&expression) {
            return Ok(known.clone());
        }
        let number = self.numbers.evaluate(&expression)?;
        let value = number.rational().or_else(|| to_float(&number, RADICAL_BITS).to_rational());
        let decimal = Decimal { value: value.unwrap_or_default(), places: None };
        let found = (decimal, number.field().is_some());
        self.radicals.insert(expression, found.clone());
        Ok(found)
    }

    /// Counts a word towards the limit, whether it is a number or not.
    pub fn count(&mut self, place: Place) -> Result<()> {
        self.count += 1;
        if self.count > CELLS {
            return Err(place.error(format!("the file is past the limit of {CELLS} values")));
        }
        Ok(())
    }

    /// A word that has been counted.
    pub fn parse(&mut self, word: &str, place: Place) -> Result<Cell> {
        let (exact, is_radical) = match Value::parse(word).map_err(|cause| place.error(cause))? {
            Value::Decimal(decimal) => (decimal, false),
            Value::Algebraic(text) => self.evaluate(text).map_err(|cause| place.error(cause))?,
        };
        match exact.value.to_f64() {
            value if value.abs() <= LARGEST => Ok(Cell { exact, is_radical, value, place }),
            _ => Err(place.error(format!("{} is larger than {LARGEST:e}", quoted(word)))),
        }
    }

    /// Words that must all be numbers.
    pub fn row(&mut self, words: &[impl AsRef<str>], place: Place) -> Result<Vec<Cell>> {
        let mut row = Vec::new();
        for word in words {
            self.count(place)?;
            row.push(self.parse(word.as_ref(), place)?);
        }
        Ok(row)
    }
}

/// What a format says about the numbers that make up a point.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grouping {
    /// Nothing: the lengths must show it.
    Open,
    /// Each row is a point, and all of it.
    Rows,
    /// A point is the first three numbers of a row. But the format is so loose that people write
    /// more coordinates in it.
    FirstThree,
}

/// The numbers of a file as a rectangle.
pub(super) struct Table {
    pub format: &'static str,
    /// Integers that stand alone above the rows, such as the number of points.
    pub counts: Vec<Cell>,
    /// At least one, all of one length, which is not zero.
    pub rows: Vec<Vec<Cell>>,
    pub grouping: Grouping,
    /// The refusal for points of different lengths, if the file names angles.
    pub as_angles: Option<Error>,
    /// What was left out.
    pub notes: Vec<String>,
}

impl Table {
    pub fn new(format: &'static str, rows: Vec<Vec<Cell>>) -> Result<Self> {
        if rows.is_empty() || rows.iter().any(Vec::is_empty) {
            return Err(Error::Input("the file holds no coordinates, or an empty point".into()));
        }
        if let Some(odd) = rows.iter().find(|row| row.len() != rows[0].len()) {
            let (found, usual) = (odd.len(), rows[0].len());
            return Err(odd[0]
                .place
                .error(format!("{found} numbers, where other rows have {usual}")));
        }
        Ok(Self {
            format,
            counts: Vec::new(),
            rows,
            grouping: Grouping::Open,
            as_angles: None,
            notes: Vec::new(),
        })
    }

    pub fn noting(mut self, note: &str) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn borrowed_rows(&self) -> Vec<Vec<&Cell>> {
        self.rows.iter().map(|row| row.iter().collect()).collect()
    }

    /// The lines of a table that is one list, as MATLAB's matrices are, if they form a rectangle.
    pub fn lines(&self) -> Option<Vec<Vec<&Cell>>> {
        let [list] = &self.rows[..] else { return None };
        let lines = list.chunk_by(|a, b| a.place == b.place);
        let lines: Vec<Vec<_>> = lines.map(|line| line.iter().collect()).collect();
        let is_rectangle = lines.iter().all(|line| line.len() == lines[0].len());
        (is_rectangle && lines.len() > 1 && lines[0].len() > 1).then_some(lines)
    }
}
