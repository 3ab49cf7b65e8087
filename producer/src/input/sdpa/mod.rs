//! SDPA sparse files, with decimals taken exactly (docs/input.md, "SDPA files").

#[cfg(test)]
mod tests;

use std::path::Path;

use sharpbound_check::claims::SdpProgram;
use sharpbound_check::exact::Number;
use sharpbound_check::format::Element;
use sharpbound_check::limits::BLOCK_SIZE;

use super::decimal::Decimal;
use super::quoted;
use super::text::{self, at_line};
use crate::error::{Error, Result};

/// The most constraints, blocks, and rows in all blocks together.
pub(crate) const COUNT: usize = 1 << 20;
/// Bits in all values together, since a short exponent stands for a long number.
const VALUE_BITS: u64 = 1 << 32;
const COMMENT_MARKS: [char; 7] = ['"', '*', '#', '%', '!', '“', '”'];
/// Sections that other solvers read as constraints, although they look like comments.
const EXTENSIONS: [&str; 2] = ["*INTEGER", "*RANK1"];

/// A line that holds more than a comment.
struct Line<'a> {
    number: usize,
    words: Vec<&'a str>,
}

/// The error is a cause without its place.
type Outcome<T> = Result<T, String>;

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

impl Line<'_> {
    fn looks_like_an_entry(&self) -> bool {
        let index = |word: &&str| word.parse::<u32>().is_ok_and(|index| index > 0);
        self.words.len() == 5
            && self.words[0].parse::<u32>().is_ok()
            && self.words[1..4].iter().all(index)
    }
}

struct Reader<I> {
    lines: I,
    /// The number of the last line read.
    line: usize,
    value_bits: u64,
}

impl<'a, I: Iterator<Item = Line<'a>>> Reader<I> {
    /// Reads `count` items that begin on a new line, may wrap, and may be followed by a label.
    fn list<T>(
        &mut self,
        what: &str,
        count: usize,
        item: impl Fn(&mut Self, &str) -> Outcome<T>,
    ) -> Outcome<Vec<T>> {
        let mut items = Vec::new();
        while items.len() < count {
            let found = items.len();
            let missing = || format!("{what}: expected {count}, found {found}");
            let line = self.lines.next().ok_or_else(|| missing() + " before the file ends")?;
            // A list that is too short must not swallow the first entry.
            if found > 0 && line.looks_like_an_entry() {
                return Err(format!(
                    "{} before line {}, which looks like an entry",
                    missing(),
                    line.number
                ));
            }
            self.line = line.number;
            let (words, rest) = line.words.split_at(line.words.len().min(count - found));
            for word in words {
                items.push(item(self, word).map_err(|cause| format!("{what}: {cause}"))?);
            }
            if rest.first().is_some_and(|word| Decimal::parse(word).is_ok()) {
                return Err(format!("{what}: expected {count}, found more"));
            }
        }
        Ok(items)
    }

    fn count(&mut self, what: &str) -> Outcome<usize> {
        Ok(self.list(what, 1, |_, word| in_range("it", word, 0, COUNT))?[0])
    }

    fn value(&mut self, word: &str) -> Outcome<Element> {
        let value = Decimal::parse(word)?.value;
        self.value_bits +=
            u64::from(value.numer().significant_bits() + value.denom().significant_bits());
        if self.value_bits > VALUE_BITS {
            return Err(format!("the values are past the limit of {VALUE_BITS} bits in all"));
        }
        Ok(Element::from(&Number::from(value)))
    }

    fn header(&mut self) -> Outcome<SdpProgram> {
        let constraints = self.count("number of constraints")?;
        let blocks = self.count("number of blocks")?;
        let blocks = self.list("block sizes", blocks, |_, word| block_size(word))?;
        if blocks.iter().map(|size| size.unsigned_abs() as usize).sum::<usize>() > COUNT {
            return Err(format!("the blocks are past the limit of {COUNT} rows in all"));
        }
        let costs = self.list("costs", constraints, Self::value)?;
        Ok(SdpProgram { costs, blocks, entries: Vec::new() })
    }

    fn entry(&mut self, words: &[&str], program: &SdpProgram) -> Outcome<([u32; 4], Element)> {
        let [matrix, block, row, column, value] = words else {
            let found = words.len();
            return Err(format!(
                "an entry has 5 fields (matrix, block, row, column, value), not {found}"
            ));
        };
        let matrix = in_range("the matrix", matrix, 0, program.costs.len())?;
        let block = in_range("the block", block, 1, program.blocks.len())? - 1;
        let size = program.blocks[block].unsigned_abs() as usize;
        let (row, column) =
            (in_range("the row", row, 1, size)?, in_range("the column", column, 1, size)?);
        let value = self.value(value)?;
        if program.blocks[block] < 0 && row != column && !value.0.is_empty() {
            return Err(format!(
                "block {} is diagonal, but this entry is off the diagonal",
                block + 1
            ));
        }
        let position = [matrix, block, row.min(column) - 1, row.max(column) - 1];
        Ok((position.map(|index| index as u32), value))
    }

    fn program(&mut self) -> Outcome<SdpProgram> {
        let (mut program, mut entries) = (self.header()?, Vec::new());
        while let Some(line) = self.lines.next() {
            self.line = line.number;
            let (position, value) = self.entry(&line.words, &program)?;
            entries.push((position, line.number, value));
        }
        entries.sort_unstable_by_key(|&(position, line, _)| (position, line));
        for pair in entries.windows(2) {
            let [(position, first, a), (other, second, b)] = pair else { continue };
            if position == other && !(a.0.is_empty() && b.0.is_empty()) {
                self.line = *second;
                return Err(format!(
                    "lines {first} and {second} give the same entry (or mirror images), and \
                     solvers disagree on whether repeats add or overwrite; keep one"
                ));
            }
        }
        let nonzero = entries.into_iter().filter(|(.., value)| !value.0.is_empty());
        program.entries = nonzero.map(|(position, _, value)| (position, value)).collect();
        Ok(program)
    }
}

fn words(line: &str) -> Vec<&str> {
    let words = line.split(|c: char| c.is_whitespace() || ",;=(){}[]".contains(c));
    words
        .filter(|word| !word.is_empty())
        .take_while(|word| !word.starts_with(COMMENT_MARKS))
        .collect()
}

/// The program in the bytes of an SDPA sparse file. Its values are rational.
pub(crate) fn parse(bytes: &[u8]) -> Result<SdpProgram> {
    let text = text::decode_numbers(bytes)?;
    if let Some((number, name)) =
        (1..).zip(text.lines()).find(|(_, line)| EXTENSIONS.contains(&line.trim()))
    {
        return Err(at_line(number, format!("{} constraints are not supported", name.trim())));
    }
    let lines = (1..).zip(text.lines()).map(|(number, line)| Line { number, words: words(line) });
    let is_title = |line: &Line| line.words.iter().all(|word| Decimal::parse(word).is_err());
    let mut lines = lines.filter(|line| !line.words.is_empty()).skip_while(is_title).peekable();
    if lines.peek().is_none() {
        return Err(Error::Input("the file holds no numbers".into()));
    }
    let mut reader = Reader { lines, line: 0, value_bits: 0 };
    reader.program().map_err(|cause| at_line(reader.line, cause))
}

/// The program in an SDPA sparse file.
pub(crate) fn read(path: &Path) -> Result<SdpProgram> {
    text::load(path, parse)
}
