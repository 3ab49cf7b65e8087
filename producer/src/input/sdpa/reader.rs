//! The header of an SDPA file, and its matrices in the sparse or the dense form.

use sharpbound_check::limits::BLOCK_SIZE;

use super::lines::{Line, is_value};
use super::values::{Pending, Values};
use super::{COUNT, ENTRIES};
use crate::error::Result;
use crate::input::decimal::Decimal;
use crate::input::quoted;
use crate::input::text::at_line;

/// The error is a cause without its place.
type Outcome<T> = Result<T, String>;
/// `[matrix, block, row, column]`, counted from 0 with row ≤ column, and a value.
pub(super) type Entry = ([u32; 4], Pending);

pub(super) struct Header {
    pub costs: Vec<Pending>,
    pub blocks: Vec<i32>,
}

pub(super) struct Reader<I> {
    pub lines: I,
    pub values: Values,
    /// The number of the last line read.
    pub line: usize,
    /// What was left out.
    pub notes: Vec<String>,
}

fn integer(word: &str) -> Outcome<i64> {
    word.parse().or_else(|_| match Decimal::parse(word)?.value {
        value if !value.is_integer() => Err(format!("{} is not an integer", quoted(word))),
        value => value.numer().to_i64().ok_or_else(|| format!("{} is too large", quoted(word))),
    })
}

fn in_range(what: &str, word: &str, low: usize, high: usize) -> Outcome<usize> {
    let value = integer(word)?;
    let inside = usize::try_from(value).ok().filter(|value| (low..=high).contains(value));
    inside.ok_or_else(|| format!("{what} is {value}, but must be from {low} to {high}"))
}

fn block_size(word: &str) -> Outcome<i32> {
    match integer(word)? {
        0 => Err("a block has size 0".into()),
        size if size > BLOCK_SIZE as i64 => {
            Err(format!("the block size {size} is past the limit of {BLOCK_SIZE}"))
        }
        size => Ok(size.max(i32::MIN.into()) as i32),
    }
}

impl Header {
    /// How many values the matrices have in the dense form.
    pub fn dense_size(&self) -> u64 {
        let size = |&n: &i32| u64::from(n.unsigned_abs()).pow(if n < 0 { 1 } else { 2 });
        (self.costs.len() as u64 + 1) * self.blocks.iter().map(size).sum::<u64>()
    }

    /// The positions of the dense form in its order. A diagonal block is a vector.
    fn dense_positions(&self) -> impl Iterator<Item = [u32; 4]> {
        let in_block = |matrix: u32, block: u32, size: i32| {
            let n = size.unsigned_abs();
            let columns = move |row: u32| if size < 0 { row..row + 1 } else { 0..n };
            (0..n).flat_map(move |row| columns(row).map(move |column| [matrix, block, row, column]))
        };
        (0..=self.costs.len() as u32).flat_map(move |matrix| {
            (0..).zip(&self.blocks).flat_map(move |(block, size)| in_block(matrix, block, *size))
        })
    }
}

impl<'a, I: Iterator<Item = Result<Line<'a>>>> Reader<I> {
    fn here<T>(&self, outcome: Outcome<T>) -> Result<T> {
        outcome.map_err(|cause| at_line(self.line, cause))
    }

    /// Reads `count` items that begin on a new line, may wrap, and may be followed by a label.
    fn list<T>(
        &mut self,
        what: &str,
        count: usize,
        item: impl Fn(&mut Values, &str) -> Outcome<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while items.len() < count {
            let found = items.len();
            let missing = || format!("{what}: expected {count}, found {found}");
            let Some(line) = self.lines.next().transpose()? else {
                return self.here(Err(missing() + " before the file ends"));
            };
            // A list that is too short must not swallow the first entry.
            if found > 0 && line.looks_like_an_entry() {
                let place = format!("before line {}, which looks like an entry", line.number);
                return self.here(Err(format!("{} {place}", missing())));
            }
            self.line = line.number;
            let (words, label) = line.words.split_at(line.words.len().min(count - found));
            for word in words {
                let outcome = item(&mut self.values, word);
                items.push(self.here(outcome.map_err(|cause| format!("{what}: {cause}")))?);
            }
            if items.len() < count {
                self.here(line.ensure_no_overflow())?;
            } else if label.first().is_some_and(|word| is_value(word)) {
                return self.here(Err(format!("{what}: expected {count}, found more")));
            } else if label.iter().any(|word| is_value(word)) {
                let label = quoted(&label.join(" "));
                self.notes.push(format!("line {}: {label} is skipped as a label", self.line));
            }
        }
        Ok(items)
    }

    fn count(&mut self, what: &str) -> Result<usize> {
        Ok(self.list(what, 1, |_, word| in_range("it", word, 0, COUNT))?[0])
    }

    pub fn header(&mut self) -> Result<Header> {
        let constraints = self.count("number of constraints")?;
        let blocks = self.count("number of blocks")?;
        let blocks = self.list("block sizes", blocks, |_, word| block_size(word))?;
        if blocks.iter().map(|size| size.unsigned_abs() as usize).sum::<usize>() > COUNT {
            return self.here(Err(format!("the blocks are past the limit of {COUNT} rows in all")));
        }
        Ok(Header { costs: self.list("costs", constraints, Values::read)?, blocks })
    }

    fn entry(&mut self, line: &Line, header: &Header) -> Outcome<Entry> {
        let [matrix, block, row, column, value] = line.words[..] else {
            line.ensure_no_overflow()?;
            let found = line.words.len();
            return Err(format!(
                "an entry has 5 fields (matrix, block, row, column, value), not {found}"
            ));
        };
        let matrix = in_range("the matrix", matrix, 0, header.costs.len())?;
        let block = in_range("the block", block, 1, header.blocks.len())? - 1;
        let size = header.blocks[block].unsigned_abs() as usize;
        let row = in_range("the row", row, 1, size)?;
        let column = in_range("the column", column, 1, size)?;
        let value = self.values.read(value)?;
        if header.blocks[block] < 0 && row != column && !value.is_zero() {
            let block = block + 1;
            return Err(format!("block {block} is diagonal, but this entry is off the diagonal"));
        }
        let position = [matrix, block, row.min(column) - 1, row.max(column) - 1];
        Ok((position.map(|index| index as u32), value))
    }

    /// The entries of the sparse form, ascending.
    pub fn sparse(&mut self, header: &Header) -> Result<Vec<Entry>> {
        let mut entries = Vec::new();
        while let Some(line) = self.lines.next().transpose()? {
            self.line = line.number;
            if entries.len() == ENTRIES {
                return self.here(Err(format!("the file is past the limit of {ENTRIES} entries")));
            }
            let outcome = self.entry(&line, header);
            let (position, value) = self.here(outcome)?;
            entries.push((position, line.number, value));
        }
        entries.sort_unstable_by_key(|&(position, line, _)| (position, line));
        for pair in entries.windows(2) {
            let [(position, first, a), (other, second, b)] = pair else { continue };
            if position == other && !(a.is_zero() && b.is_zero()) {
                let cause = format!(
                    "lines {first} and {second} give the same entry (or mirror images), and \
                     solvers disagree on whether repeats add or overwrite; keep one"
                );
                return Err(at_line(*second, cause));
            }
        }
        Ok(entries.into_iter().map(|(position, _, value)| (position, value)).collect())
    }

    /// Keeps a value of the upper triangle, and compares one of the lower with its mirror image.
    fn add_dense(&mut self, position: [u32; 4], word: &str, kept: &mut Vec<Entry>) -> Outcome<()> {
        let ([matrix, block, row, column], value) = (position, self.values.read(word)?);
        if row <= column {
            if !value.is_zero() {
                kept.push((position, value));
            }
            return Ok(());
        }
        let is_symmetric = match kept.binary_search_by_key(&[matrix, block, column, row], |x| x.0) {
            Ok(index) => kept[index].1 == value,
            Err(_) => value.is_zero(),
        };
        if is_symmetric {
            return Ok(());
        }
        let [block, row, column] = [block, row, column].map(|index| index + 1);
        Err(format!("block {block} of F_{matrix} is not symmetric at row {row}, column {column}"))
    }

    /// The entries of the dense form, ascending.
    pub fn dense(&mut self, header: &Header) -> Result<Vec<Entry>> {
        let misfit = |found: &str| {
            format!("in the dense format the matrices have {} values, {found}", header.dense_size())
        };
        let (mut positions, mut entries, mut found) = (header.dense_positions(), Vec::new(), 0);
        while let Some(line) = self.lines.next().transpose()? {
            self.line = line.number;
            self.here(line.ensure_no_overflow())?;
            for word in line.words {
                let position =
                    self.here(positions.next().ok_or_else(|| misfit("but here are more")))?;
                let outcome = self.add_dense(position, word, &mut entries);
                self.here(outcome)?;
                found += 1;
            }
        }
        match positions.next() {
            Some(_) => self.here(Err(misfit(&format!("but the file ends after {found}")))),
            None => Ok(entries),
        }
    }
}
