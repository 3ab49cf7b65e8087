//! The numbers of a coordinate file as a rectangle, without its comments, header and labels.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::input::decimal::Decimal;
use crate::input::quoted;
use crate::input::text::at_line;

const CELLS: usize = 1 << 20;
/// Keeps the squares of lengths within the range of f64.
const LARGEST: f64 = 1e100;
const OPENING: [char; 3] = ['(', '[', '{'];
const CLOSING: [char; 3] = [')', ']', '}'];

pub(super) struct Cell {
    pub exact: Decimal,
    pub value: f64,
    pub line: usize,
}

pub(super) struct Table {
    /// Integers that stand alone above the rows, such as the number of points.
    pub counts: Vec<Cell>,
    /// At least one, all of one length.
    pub rows: Vec<Vec<Cell>>,
}

/// A line, or the inside of a pair of brackets: each word as a number, or why it is none.
struct Row {
    line: usize,
    words: Vec<Result<Cell>>,
}

impl Cell {
    fn new(word: &str, line: usize) -> Result<Self> {
        let exact =
            Decimal::parse(&word.replace(',', ".")).map_err(|cause| at_line(line, cause))?;
        match exact.value.to_f64() {
            value if value.abs() <= LARGEST => Ok(Self { exact, value, line }),
            _ => Err(at_line(line, format!("{} is larger than {LARGEST:e}", quoted(word)))),
        }
    }

    pub fn is_plain_integer(&self) -> bool {
        self.exact.places.is_none() && self.exact.value.is_integer()
    }
}

/// Whether the cells count upwards from 0 or 1.
pub(super) fn is_numbering<'a>(cells: impl Iterator<Item = &'a Cell>) -> bool {
    let offsets: Vec<_> = (0..).zip(cells).map(|(k, cell)| cell.value - f64::from(k)).collect();
    offsets.len() > 1 && [0.0, 1.0].iter().any(|start| offsets.iter().all(|offset| offset == start))
}

/// The line without its comment. Beside quoted cells, a comma outside the quotes is a separator.
fn content(line: &str) -> String {
    let line = line.split(['#', '%', '!']).next().and_then(|line| line.split("//").next());
    let parts: Vec<_> = line.unwrap_or_default().split('"').collect();
    let part = |(k, part): (usize, &&str)| match parts.len() > 1 && k % 2 == 0 {
        true => part.replace(',', " "),
        false => part.to_string(),
    };
    parts.iter().enumerate().map(part).collect::<Vec<_>>().join(" ")
}

fn words(text: &str, decimal_commas: bool) -> impl Iterator<Item = &str> {
    let separates = move |c: char| {
        c.is_whitespace() || ";|:&\\='()[]{}".contains(c) || (c == ',' && !decimal_commas)
    };
    text.split(separates).map(|word| word.trim_matches(',')).filter(|word| !word.is_empty())
}

/// Whether words such as `0,5` outnumber those such as `0.5` and `1,0,0`.
pub(super) fn suggests_decimal_commas(text: &str) -> bool {
    let vote = |word: &str| match word.contains([',', '.']) {
        true if !word.contains('.') && Decimal::parse(&word.replace(',', ".")).is_ok() => 1,
        true if word.split(',').all(|part| Decimal::parse(part).is_ok()) => -1,
        _ => 0,
    };
    let lines = text.lines().map(content).filter(|line| !line.trim().is_empty());
    lines.take(1000).map(|line| words(&line, true).map(vote).sum::<i64>()).sum::<i64>() > 0
}

fn rows(text: &str, decimal_commas: bool) -> Result<Vec<Row>> {
    let (mut rows, mut cells, mut open) = (Vec::<Row>::new(), 0, false);
    for (line, content) in (1..).zip(text.lines().map(content)) {
        for piece in content.split_inclusive(CLOSING) {
            // What precedes a bracket, such as `points = array(`, is not part of the row.
            let inside = piece.rsplit(OPENING).next().unwrap_or(piece);
            let opens = inside.len() < piece.len();
            let words = words(inside, decimal_commas).take(CELLS + 1);
            let words: Vec<_> = words.map(|word| Cell::new(word, line)).collect();
            cells += words.len();
            if cells > CELLS {
                return Err(at_line(line, format!("the file is past the limit of {CELLS} values")));
            }
            let continues = open && !opens;
            open = (continues || opens && !words.is_empty()) && !piece.ends_with(CLOSING);
            let dropped = &piece[..piece.len() - inside.len()];
            let before = self::words(dropped, decimal_commas).map(|word| Cell::new(word, line));
            let before: Vec<_> = before.take(CELLS).filter(Result::is_ok).collect();
            match rows.last_mut() {
                Some(row) if continues => row.words.extend(words),
                _ => rows.push(Row { line, words: before.into_iter().chain(words).collect() }),
            }
            rows.pop_if(|row| row.words.is_empty());
        }
    }
    Ok(rows)
}

impl Row {
    fn numbers(&self) -> usize {
        self.words.iter().flatten().count()
    }

    /// The number of words and of labels, if all but perhaps the first word are numbers.
    fn shape(&self) -> Option<(usize, usize)> {
        let labels = usize::from(self.words[0].is_err());
        (self.numbers() > 0 && self.numbers() + labels == self.words.len())
            .then_some((self.words.len(), labels))
    }

    /// A damaged first row must not pass for a header.
    fn is_header(&self, width: usize) -> bool {
        let decimals = self.words.iter().flatten().filter(|cell| !cell.is_plain_integer()).count();
        match self.numbers() {
            all if all == self.words.len() => {
                all != width
                    && decimals == 0
                    && (all <= 2 || is_numbering(self.words.iter().flatten()))
            }
            some => self.words.len() != width && decimals < 2 || 2 * some < self.words.len(),
        }
    }
}

impl Table {
    pub fn new(text: &str, decimal_commas: bool) -> Result<Self> {
        let rows = rows(text, decimal_commas)?;
        let mut shapes = BTreeMap::new();
        for (index, row) in rows.iter().enumerate() {
            if let Some(shape) = row.shape() {
                let (count, last) = shapes.entry(shape).or_insert((0, 0));
                (*count, *last) = (*count + 1, index);
            }
        }
        let Some(((width, labels), _)) = shapes.into_iter().max_by_key(|&(_, votes)| votes) else {
            let cause = rows
                .into_iter()
                .next_back()
                .and_then(|row| row.words.into_iter().find_map(Result::err));
            return Err(cause.unwrap_or(Error::Input("the file holds no coordinates".into())));
        };
        let mut table = Self { counts: Vec::new(), rows: Vec::new() };
        for row in rows {
            if table.rows.is_empty() && row.shape() != Some((width, labels)) && row.is_header(width)
            {
                if row.numbers() == row.words.len()
                    && row.words.len() <= 2
                    && !is_numbering(row.words.iter().flatten())
                {
                    table.counts.extend(row.words.into_iter().flatten());
                }
                continue;
            }
            let cells = row.words.into_iter().skip(labels).collect::<Result<Vec<_>>>()?;
            if cells.len() != width - labels {
                let (found, usual) = (cells.len(), width - labels);
                return Err(at_line(
                    row.line,
                    format!("{found} numbers, where other rows have {usual}"),
                ));
            }
            table.rows.push(cells);
        }
        Ok(table)
    }
}
