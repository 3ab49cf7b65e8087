//! Numbers in lines or brackets, perhaps under a header and behind labels.
//!
//! Every word is a value, or is named in a note, or is refused.

use std::collections::BTreeMap;

use super::columns::{keep_axes, names_three_axes};
use super::comments::without_comments;
use super::rows::{Row, rows};
use crate::error::{Error, Result};
use crate::input::decimal::Decimal;
use crate::input::lists::{self, Word};
use crate::input::points::cell::{Cell, CellReader, Place, Table, is_numbering};
use crate::input::quoted;

/// The lines that decide whether commas are decimal marks.
const VOTING_LINES: usize = 1000;
/// Skipped lines past this many are only counted.
const LISTED_TITLES: usize = 3;
/// What programs print for a value that is missing or not finite, in lower case and without signs
/// or brackets. LibreOffice's `Err:502` is two words.
const MISSING: &str = "nan nanq nans qnan snan nanind inf infinity ∞ na n/a n.a. nat null none nil \
    missing nothing undefined indeterminate complexinfinity zoo oo masked err error ? . n/d";

/// A file without its comments.
pub(super) struct Text {
    format: &'static str,
    content: String,
}

/// A row, with each word as a number, or why it is none.
struct Parsed<'a> {
    row: Row<'a>,
    cells: Vec<Result<Cell>>,
}

/// The words in a row of points, and whether the first is a label.
type Shape = (usize, bool);

/// A file like an xyz file, but with any labels and any dimension. Its first two lines are made
/// blank: the number of points, and a free comment.
fn xyz_points(text: &str) -> Option<String> {
    let mut lines = text.splitn(3, '\n');
    let (count, comment, body) = (lines.next()?, lines.next()?, lines.next()?);
    let width = body.lines().next()?.split_whitespace().count();
    let is_point = |line: &str| {
        let mut values = line.split_whitespace().skip(1);
        line.split_whitespace().count() == width && values.all(|x| Decimal::parse(x).is_ok())
    };
    let fits = count.trim().parse() == Ok(body.lines().count()) && width >= 3;
    (fits && body.lines().all(is_point) && !is_point(comment)).then(|| format!("\n\n{body}"))
}

/// 1 for a word such as `0,5`, and -1 for one such as `0.5` or `1,0,0`.
fn vote_for_decimal_commas(word: &str) -> i64 {
    let (opening, closing) = (['(', '[', '{'], [')', ']', '}']);
    if word.contains(opening) && word.contains(closing) {
        return 0;
    }
    let word = word.trim_matches(opening).trim_matches(',').trim_matches(closing);
    let is_number = |text: &str| Decimal::parse(text).is_ok();
    if !word.contains([',', '.']) {
        0
    } else if !word.contains('.') && is_number(&word.replace(',', ".")) {
        1
    } else {
        -i64::from(word.split(',').all(is_number))
    }
}

/// The parts of a line in which a comma may be a decimal mark: its quoted cells, or all of it.
fn cells_of(line: &str) -> impl Iterator<Item = (bool, &str)> {
    let has_quotes = line.contains('"');
    line.split('"').enumerate().map(move |(k, part)| (!has_quotes || k % 2 == 1, part))
}

fn with_points_for_commas(text: &str) -> String {
    let mut changed = String::new();
    for (position, c) in text.char_indices() {
        let is_digit = |c: char| c.is_ascii_digit();
        let is_mark = c == ','
            && text[..position].ends_with(is_digit)
            && text[position + 1..].starts_with(is_digit);
        changed.push(if is_mark { '.' } else { c });
    }
    changed
}

/// Whether a word stands for a value that is not there. `Na` is sodium, and three dashes are a rule.
fn is_missing(word: &str) -> bool {
    let bare = word.to_lowercase().replace(['+', '-', '−', '<', '>', '(', ')'], "");
    let is_mark = ["-", "--", "—", "–"].contains(&word) || word.bytes().all(|c| c == b'*');
    is_mark || word != "Na" && MISSING.split(' ').any(|known| known == bare)
}

/// Whether a word may name a point: `C`, `p12`, `Ar_1`, or R's `[1,]`.
fn is_label(word: &str) -> bool {
    let is_plain = word.chars().all(|c| c.is_alphanumeric() || "_-.[],".contains(c));
    is_plain && !is_missing(word) && word.starts_with(|c: char| c.is_alphabetic() || c == '[')
}

fn joined(words: &[Word]) -> String {
    quoted(&words.iter().map(|word| word.text).collect::<Vec<_>>().join(" "))
}

impl<'a> Parsed<'a> {
    fn new(row: Row<'a>, reader: &mut CellReader) -> Result<Self> {
        let mut cells = Vec::new();
        for word in &row.words {
            reader.count(Place::Line(word.line))?;
            cells.push(reader.parse(word.text, Place::Line(word.line)));
        }
        Ok(Self { row, cells })
    }

    fn place(&self) -> Place {
        Place::Line(self.row.words[0].line)
    }

    fn numbers(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().flatten()
    }

    fn shape(&self) -> Option<Shape> {
        let is_labelled = self.cells[0].is_err() && is_label(self.row.words[0].text);
        let numbers = self.numbers().count();
        (numbers > 0 && numbers + usize::from(is_labelled) == self.cells.len())
            .then_some((self.cells.len(), is_labelled))
    }

    /// One or two integers, which the points must bear out.
    fn is_counts(&self) -> bool {
        let integers = self.numbers().filter(|cell| cell.is_plain_integer()).count();
        integers == self.cells.len() && integers <= 2 && !is_numbering(self.numbers())
    }

    /// Whether the row would be a point if no value were missing. It may have a label.
    fn lacks_values(&self, width: usize) -> bool {
        let mut parts = Vec::new();
        for (word, cell) in self.row.words.iter().zip(&self.cells) {
            match cell {
                Ok(_) => parts.push("0"),
                // A dash or an asterisk has been joined to its neighbours, as an operator would be.
                Err(_) => parts.extend(word.text.split_whitespace()),
            }
        }
        parts.len() >= width
            && parts.iter().any(|part| is_missing(part))
            && parts[1..].iter().all(|part| is_missing(part) || Decimal::parse(part).is_ok())
    }

    /// Whether a row above the points is a header. A damaged first point must not pass for one.
    fn is_header(&self, width: usize, rows_below: usize) -> bool {
        let (words, numbers) = (self.cells.len(), self.numbers().count());
        let integers = self.numbers().filter(|cell| cell.is_plain_integer());
        let integers: Vec<_> = integers.map(|cell| cell.value).collect();
        if numbers == words {
            let total = rows_below as f64;
            let counts_rows =
                integers.contains(&total) || integers.iter().product::<f64>() == total;
            return words != width && (counts_rows || is_numbering(self.numbers()));
        }
        if self.lacks_values(width) {
            return false;
        }
        let is_mostly_words = 2 * numbers < words;
        let is_no_point = numbers < width || 2 * numbers == words;
        is_mostly_words || words != width && numbers - integers.len() < 2 && is_no_point
    }
}

/// The shape that most rows have, or else the likeliest reason why none is a point.
fn usual_shape(rows: &[Parsed]) -> Result<Shape> {
    let mut votes = BTreeMap::new();
    for (index, row) in rows.iter().enumerate() {
        if let Some(shape) = row.shape() {
            // In a tie the later rows win, since headers come first.
            let (count, last) = votes.entry(shape).or_insert((0, 0));
            (*count, *last) = (*count + 1, index);
        }
    }
    if let Some((shape, _)) = votes.into_iter().max_by_key(|&(_, votes)| votes) {
        return Ok(shape);
    }
    let cause = rows.last().and_then(|row| row.cells.iter().find_map(|cell| cell.as_ref().err()));
    Err(cause.cloned().unwrap_or(Error::Input("the file holds no coordinates".into())))
}

/// A note on the labels. Numbers among them must count the points, or they may be factors.
fn account_for(labels: &[Vec<Word>], reader: &mut CellReader) -> Result<Option<String>> {
    let mut numbers = Vec::new();
    for word in labels.iter().flatten() {
        match reader.parse(word.text, Place::Line(word.line)) {
            Ok(number) => numbers.push(number),
            Err(_) if is_label(word.text) => {}
            Err(fault) => return Err(fault),
        }
    }
    if let Some(first) = numbers.first()
        && (numbers.len() != labels.len() || !is_numbering(&numbers))
    {
        return Err(first.place.error("the numbers before the brackets do not count the points"));
    }
    let named: Vec<_> = labels.iter().filter(|label| !label.is_empty()).collect();
    Ok(named.first().map(|first| {
        let (line, text) = (first[0].line, joined(first));
        format!("labels are skipped before {} of the rows, as {text} on line {line}", named.len())
    }))
}

fn notes_on(titles: &[Parsed]) -> Vec<String> {
    let mut notes = Vec::new();
    for title in titles.iter().take(LISTED_TITLES) {
        let words = [&title.row.label[..], &title.row.words].concat();
        notes.push(format!("{}: {} is skipped as a header", title.place(), joined(&words)));
    }
    if let [first, .., last] | [first @ last] = &titles[notes.len()..] {
        notes.push(format!("the header goes on from {} to {}", first.place(), last.place()));
    }
    notes
}

impl Text {
    pub fn new(text: &str) -> Result<Self> {
        let (format, content) = match xyz_points(text) {
            Some(points) => ("xyz", without_comments(&points)?),
            None => ("text", without_comments(text)?),
        };
        // The bracket of a number such as `1)` opens nothing.
        let mut numbered = String::new();
        for line in content.split_inclusive('\n') {
            let rest = line.trim_start().trim_start_matches(|c: char| c.is_ascii_digit());
            let number = &line[..line.len() - rest.len()];
            match rest.strip_prefix(") ") {
                Some(point) if !number.trim().is_empty() => numbered.extend([number, ": ", point]),
                _ => numbered += line,
            }
        }
        Ok(Self { format, content: numbered })
    }

    /// The same with points for decimal marks, if words such as `0,5` prevail.
    pub fn with_decimal_commas(&self) -> Option<Self> {
        let mut votes = 0;
        let lines = self.content.lines().filter(|line| !line.trim().is_empty());
        for (_, cell) in lines.take(VOTING_LINES).flat_map(cells_of) {
            let words = cell.split(|c: char| c.is_whitespace() || ";|:&='".contains(c));
            votes += words.map(vote_for_decimal_commas).sum::<i64>();
        }
        if votes <= 0 {
            return None;
        }
        let mut content = String::new();
        for line in self.content.lines() {
            for (is_cell, part) in cells_of(line) {
                content += &if is_cell { with_points_for_commas(part) } else { part.into() };
                content.push(' ');
            }
            content.push('\n');
        }
        Some(Self { format: "text with decimal commas", content })
    }

    pub fn table(&self, dim: Option<usize>) -> Result<Table> {
        let (mut reader, mut parsed) = (CellReader::default(), Vec::new());
        let mut rows = rows(&lists::items(&self.content, 1)?)?;
        let on_columns = dim.is_none_or(|dim| dim <= 3).then(|| keep_axes(&mut rows)).flatten();
        for row in rows {
            parsed.push(Parsed::new(row, &mut reader)?);
        }
        let shape @ (width, is_labelled) = usual_shape(&parsed)?;
        let start = parsed.iter().position(|row| row.shape() == Some(shape)).unwrap_or(0);
        let rows_below = parsed.len() - start;

        let (mut counts, mut titles) = (Vec::new(), Vec::new());
        let (mut points, mut labels, mut usual_gaps) = (Vec::new(), Vec::new(), None);
        for (index, mut row) in parsed.into_iter().enumerate() {
            if index < start && row.is_counts() && row.row.label.is_empty() {
                counts.extend(row.cells.into_iter().flatten());
                continue;
            }
            if index < start && (row.is_counts() || row.is_header(width, rows_below)) {
                titles.push(row);
                continue;
            }
            let place = row.place();
            if is_labelled && row.cells[0].is_err() && is_label(row.row.words[0].text) {
                row.row.label.push(row.row.words[0]);
                row.cells.drain(..1);
            }
            let point = row.cells.into_iter().collect::<Result<Vec<_>>>()?;
            let (found, usual) = (point.len(), width - usize::from(is_labelled));
            if found != usual {
                return Err(place.error(format!("{found} numbers, where other rows have {usual}")));
            }
            if *usual_gaps.get_or_insert_with(|| row.row.gaps.clone()) != row.row.gaps {
                return Err(place.error("the empty cells are not those of the first row"));
            }
            points.push(point);
            labels.push(row.row.label);
        }
        if let Some(header) = titles.iter().find(|title| names_three_axes(&title.row))
            && width - usize::from(is_labelled) == 2
        {
            return Err(header
                .place()
                .error("the header names x, y and z, but a row has 2 numbers"));
        }
        let mut notes = notes_on(&titles);
        notes.extend(on_columns);
        if usual_gaps.is_some_and(|gaps| !gaps.is_empty()) {
            notes.push("a column of empty cells is skipped".into());
        }
        let is_xyz = self.format == "xyz";
        notes.extend(account_for(&labels, &mut reader)?.filter(|_| !is_xyz));
        Ok(Table { counts, notes, ..Table::new(self.format, points)? })
    }
}
