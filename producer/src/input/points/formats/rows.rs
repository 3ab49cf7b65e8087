//! The rows of a text: its lines, and the innermost lists that its brackets hold.

use crate::error::Result;
use crate::input::lists::{Item, Word};
use crate::input::text::at_line;

/// Keywords in a printed array that say nothing about its values.
const ATTRIBUTES: [&str; 5] = ["dtype", "shape", "device", "requires_grad", "grad_fn"];

#[derive(Default)]
pub(super) struct Row<'a> {
    /// What stands before the row's bracket, such as `p1 =` or `3:`.
    pub label: Vec<Word<'a>>,
    /// Never empty.
    pub words: Vec<Word<'a>>,
    /// For each empty cell, the number of words before it.
    pub gaps: Vec<usize>,
}

#[derive(Default)]
struct Collector<'a> {
    rows: Vec<Row<'a>>,
    current: Row<'a>,
}

/// Whether a list's semicolons end rows, as in MATLAB's `[1 0; 0 1]` but not in `(0.6; 0.8)`.
fn has_row_breaks(opening: char, items: &[Item]) -> bool {
    let mut pieces = items.split(|item| matches!(item, Item::Semicolon));
    let words = |piece: &[Item]| piece.iter().filter(|item| matches!(item, Item::Word(_))).count();
    opening == '[' && pieces.any(|piece| words(piece) > 1)
}

fn is_name(word: &Word) -> bool {
    word.text.starts_with(char::is_alphabetic)
}

impl<'a> Collector<'a> {
    fn end_row(&mut self) {
        let mut row = std::mem::take(&mut self.current);
        row.gaps.retain(|&gap| gap < row.words.len());
        if !row.words.is_empty() {
            self.rows.push(row);
        }
    }

    fn add_list(&mut self, opening: char, items: &[Item<'a>], depth: usize) {
        let mut inner = Self::default();
        inner.add_contents(items, has_row_breaks(opening, items), depth);
        if let [only] = &mut inner.rows[..] {
            only.label.splice(..0, std::mem::take(&mut self.current.words));
        }
        self.end_row();
        self.rows.extend(inner.rows);
    }

    /// Inside brackets a row may wrap.
    fn add_contents(&mut self, mut items: &[Item<'a>], has_row_breaks: bool, depth: usize) {
        while let [item, rest @ ..] = items {
            items = rest;
            match (item, rest) {
                (Item::Word(key), [Item::Equals, _, after @ ..])
                    if ATTRIBUTES.contains(&key.text) =>
                {
                    items = after;
                }
                // MATLAB continues a line so. Deeper down, NumPy means values that it left out.
                (Item::Word(Word { text: "...", .. }), [Item::LineEnd, ..])
                    if depth == 1 && (self.rows.is_empty() || has_row_breaks) => {}
                (Item::Word(word), _) => self.current.words.push(*word),
                (Item::List(opening, inner), _) => self.add_list(*opening, inner, depth + 1),
                (Item::Semicolon, _) if has_row_breaks => self.end_row(),
                _ => {}
            }
        }
        self.end_row();
    }

    fn add_line(&mut self, line: &[Item<'a>]) {
        let mut items = match line {
            // An assignment names all the points, unless others stand before it.
            [Item::Word(name), Item::Equals, rest @ ..]
                if self.rows.is_empty()
                    && is_name(name)
                    && matches!(rest, [] | [Item::List(..), ..]) =>
            {
                rest
            }
            _ => line,
        };
        let mut cell_is_empty = true;
        while let [item, rest @ ..] = items {
            items = rest;
            match item {
                Item::Word(word) => self.current.words.push(*word),
                Item::List(opening, inner) => self.add_list(*opening, inner, 1),
                Item::Comma | Item::Semicolon if cell_is_empty => {
                    self.current.gaps.push(self.current.words.len());
                }
                _ => {}
            }
            cell_is_empty = matches!(item, Item::Comma | Item::Semicolon);
        }
        self.end_row();
    }
}

/// Joins the parts in which MATLAB and Octave show a wide matrix, under "Columns 1 through 7".
fn join_column_blocks(rows: Vec<Row<'_>>) -> Result<Vec<Row<'_>>> {
    let (mut joined, mut blocks) = (Vec::new(), Vec::<(usize, Vec<Row>)>::new());
    for row in rows {
        let texts: Vec<_> = row.words.iter().take(5).map(|word| word.text).collect();
        let is_heading = matches!(texts[..], ["Columns", _, "through" | "and", _] | ["Column", _]);
        match blocks.last_mut() {
            _ if is_heading => blocks.push((row.words[0].line, Vec::new())),
            Some((_, block)) => block.push(row),
            None => joined.push(row),
        }
    }
    let mut blocks = blocks.into_iter();
    let mut matrix = blocks.next().map(|(_, block)| block).unwrap_or_default();
    for (line, block) in blocks {
        if block.len() != matrix.len() {
            let (found, usual) = (block.len(), matrix.len());
            return Err(at_line(line, format!("these columns have {found} rows, not {usual}")));
        }
        for (row, part) in matrix.iter_mut().zip(block) {
            row.words.extend(part.label.into_iter().chain(part.words));
        }
    }
    joined.extend(matrix);
    Ok(joined)
}

pub(super) fn rows<'a>(items: &[Item<'a>]) -> Result<Vec<Row<'a>>> {
    let mut collector = Collector::default();
    for line in items.split(|item| matches!(item, Item::LineEnd)) {
        collector.add_line(line);
    }
    join_column_blocks(collector.rows)
}
