//! What a spreadsheet writes in place of a value. It starts with `#`, but is no comment.
//!
//! The errors have other names in every language, so they are known by their form and their place.

use std::collections::BTreeMap;

use super::quoted;

/// The names of errors that have no `/` and end in neither `!` nor `?`.
const UNMARKED: [&str; 7] =
    ["NV", "YOK", "HIÁNYZIK", "NEDOSTUPNÝ", "NENÍ_K_DISPOZICI", "PUUTTUU", "GETTING_DATA"];
/// A cell that is too narrow for its number shows at least this many hashes.
const LEAST_HASHES: usize = 3;
/// The lines that show how many cells a row has.
const VOTING_LINES: usize = 1000;

fn ends_cell(c: char) -> bool {
    c.is_whitespace() || ";|\"'".contains(c)
}

fn cells(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| ends_cell(c) || c == ',').filter(|cell| !cell.is_empty())
}

/// The number of cells in a line if commas separate them, and if commas are decimal marks.
fn widths(line: &str) -> [usize; 2] {
    let words = line.split(ends_cell).filter(|word| !word.trim_matches(',').is_empty());
    [cells(line).count(), words.count()]
}

fn is_numeric(cell: &str) -> bool {
    cell.trim_start_matches(['+', '-', '−', '.']).starts_with(|c: char| c.is_ascii_digit())
}

fn is_hashes(cell: &str) -> bool {
    cell.len() >= LEAST_HASHES && cell.bytes().all(|byte| byte == b'#')
}

/// What follows the `#` of a cell such as `#NV` or `#¡DIV/0!`, which has no small letter.
fn name(cell: &str) -> Option<&str> {
    let name = cell.strip_prefix('#')?;
    let letters = name.chars().filter(|c| c.is_alphabetic()).count();
    let is_name = letters > 1 && !name.contains(char::is_lowercase) && !name.contains(['=', ':']);
    (is_name && !is_numeric(name)).then_some(name)
}

/// The widths of most lines of numbers, and the first and the last of those lines.
struct Rows {
    widths: [usize; 2],
    extent: (usize, usize),
}

impl Rows {
    fn of(text: &str) -> Self {
        let is_row = |line: &str| !line.contains('#') && cells(line).take(2).any(is_numeric);
        let mut rows = (1..).zip(text.lines()).filter(|(_, line)| is_row(line));
        let (mut votes, mut extent) = (BTreeMap::new(), (usize::MAX, 0));
        for (number, line) in rows.by_ref().take(VOTING_LINES) {
            *votes.entry(widths(line)).or_insert(0) += 1;
            extent = (extent.0.min(number), number);
        }
        extent.1 = rows.last().map_or(extent.1, |(number, _)| number);
        let usual = votes.into_iter().max_by_key(|&(_, count)| count);
        Self { widths: usual.map_or([0, 0], |(widths, _)| widths), extent }
    }

    /// The error that begins at the first `#` of a line, if that is not the start of a comment.
    fn error_in<'a>(&self, number: usize, line: &'a str) -> Option<&'a str> {
        let (before, marked) = line.split_at(line.find('#')?);
        let (cell, mut rest) = (cells(marked).next()?, cells(marked).skip(1));
        let may_be_error = |cell: &str| is_hashes(cell) || name(cell).is_some();
        if !may_be_error(cell) || !rest.all(|cell| is_numeric(cell) || may_be_error(cell)) {
            return None;
        }
        let is_known = name(cell).is_some_and(|name| {
            name.ends_with(['!', '?', '！', '？']) || name.contains('/') || UNMARKED.contains(&name)
        });
        // `1.#QNAN` is how Microsoft's C library once printed a NaN.
        let continues_row = before.ends_with([',', ';', '.', '"']) && cells(before).any(is_numeric);
        let [commas, words] = widths(line);
        let fills_row = match commas {
            // Alone on its line it may be a heading or a rule, but not among the rows.
            1 => self.widths[0] == 1 && (self.extent.0..self.extent.1).contains(&number),
            _ => commas == self.widths[0] || words > 1 && words == self.widths[1],
        };
        (is_known || continues_row || fills_row).then_some(cell)
    }
}

/// The first line in which a spreadsheet's error stands where a value should, and the cause to give.
pub(super) fn first_error(text: &str) -> Option<(usize, String)> {
    let rows = text.contains('#').then(|| Rows::of(text))?;
    let error_in = |(number, line)| Some((number, rows.error_in(number, line)?));
    let (number, error) = (1..).zip(text.lines()).find_map(error_in)?;
    let cause = "is not a number: it stands for a value that was not computed or not shown";
    let advice = "if it is a comment, write a space after its first #";
    Some((number, format!("{} {cause}; {advice}", quoted(error))))
}
