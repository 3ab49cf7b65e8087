//! The words of a file of numbers, and the lists that its brackets make of them.
//!
//! Brackets must balance. They either belong to one value, as in `(1+sqrt(5))/2`, or hold a list.

use super::text::at_line;
use crate::error::Result;

/// Words, separators and lists in one text. It bounds the memory, whatever the words are.
pub(super) const ITEMS: usize = 1 << 22;
const NESTING: usize = 16;
const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];
const OPERATORS: [char; 6] = ['+', '-', '−', '*', '/', '^'];
/// What programs print before the bracket of a list, in lower case and without a module.
const CONTAINERS: [&str; 18] = [
    "any",
    "array",
    "asarray",
    "bigfloat",
    "c",
    "float32",
    "float64",
    "int",
    "int64",
    "list",
    "mat",
    "matrix",
    "point",
    "rational{bigint}",
    "rational{int64}",
    "real",
    "tensor",
    "vector",
];

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub line: usize,
}

pub(super) enum Item<'a> {
    Word(Word<'a>),
    /// The opening bracket, and what it holds.
    List(char, Vec<Item<'a>>),
    Comma,
    Semicolon,
    /// `=`, or `:` outside brackets.
    Equals,
    LineEnd,
}

/// The text at one level of brackets.
struct Scanner<'a, 'b> {
    rest: &'a str,
    line: usize,
    depth: usize,
    /// Between Mathematica's commas, a space is a product.
    spaces_join: bool,
    items_left: &'b mut usize,
}

/// A word, and the position of its last outermost opening bracket if the word ends with that pair.
struct Extent {
    length: usize,
    last_pair: Option<usize>,
}

fn closing(opening: char) -> Option<char> {
    BRACKETS.iter().find(|pair| pair.0 == opening).map(|pair| pair.1)
}

fn is_closing(c: char) -> bool {
    BRACKETS.iter().any(|pair| pair.1 == c)
}

/// Whether the word before a bracket leaves its contents as they are: a type, or a name like `p1`.
fn names_a_list(name: &str) -> bool {
    let lower = name.rsplit('.').next().unwrap_or(name).to_ascii_lowercase();
    let is_path = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || ".{}".contains(c));
    let is_label = name.len() > 1 && name.bytes().skip(1).all(|byte| byte.is_ascii_digit());
    name.is_empty() || is_path && (is_label || CONTAINERS.contains(&lower.as_str()))
}

impl<'a> Scanner<'a, '_> {
    fn separates(&self, c: char) -> bool {
        ",;=|&\"'".contains(c) || c == ':' && self.depth == 0
    }

    /// Whether the white space between these texts is inside a value. As in MATLAB, `1 - 2` is
    /// one value and `1 -2` is two.
    fn is_inner_space(&self, before: &str, space: &str, after: &str) -> bool {
        let mut ahead = after.chars();
        let Some(next) = ahead.next().filter(|&c| !self.separates(c)) else { return false };
        if self.depth == 0 && space.contains('\n') {
            return false;
        }
        let is_sign = "+-−".contains(next) && !ahead.next().is_none_or(char::is_whitespace);
        self.spaces_join || before.ends_with(OPERATORS) || OPERATORS.contains(&next) && !is_sign
    }

    fn extent(&self) -> Result<Extent> {
        let fault_at = |position: usize, cause: String| {
            at_line(self.line + self.rest[..position].matches('\n').count(), cause)
        };
        let (mut open, mut last_pair, mut position) = (Vec::new(), None, 0);
        while let Some(c) = self.rest[position..].chars().next() {
            let (before, from_here) = self.rest.split_at(position);
            let mut step = c.len_utf8();
            if closing(c).is_some() {
                open.push((position, c));
            } else if is_closing(c) {
                match open.pop() {
                    Some((start, opening)) if closing(opening) == Some(c) => {
                        last_pair = Some(start);
                    }
                    _ => return Err(fault_at(position, format!("'{c}' closes no bracket"))),
                }
            } else if open.is_empty() {
                // A quote after a bracket is MATLAB's transpose, which must not get lost.
                let transposes = c == '\'' && last_pair.is_some();
                if c.is_whitespace() {
                    let after = from_here.trim_start();
                    step = from_here.len() - after.len();
                    if !self.is_inner_space(before, &from_here[..step], after) {
                        break;
                    }
                } else if self.separates(c) && !transposes || from_here.starts_with("\\\\") {
                    break;
                }
                last_pair = None;
            }
            position += step;
        }
        match open.pop() {
            Some((start, c)) => Err(fault_at(start, format!("'{c}' is never closed"))),
            None => Ok(Extent { length: position, last_pair }),
        }
    }

    /// The list that a word is, if it is one.
    fn list(&mut self, word: &'a str, bracket: usize) -> Result<Option<Item<'a>>> {
        let (name, opening) = (&word[..bracket], char::from(word.as_bytes()[bracket]));
        let inside = &word[bracket + 1..word.len() - 1];
        if !names_a_list(name) || opening == '{' && !name.is_empty() {
            return Ok(None);
        }
        if self.depth == NESTING {
            return Err(at_line(self.line, format!("the brackets nest deeper than {NESTING}")));
        }
        let is_mathematica = inside.contains("Sqrt[") || inside.contains("GoldenRatio");
        let inner = Scanner {
            rest: inside,
            line: self.line,
            depth: self.depth + 1,
            spaces_join: opening == '{' && is_mathematica && inside.contains(','),
            items_left: self.items_left,
        };
        let items = inner.items()?;
        let mut words = 0;
        for item in &items {
            match item {
                Item::Word(Word { text: "where", .. }) => return Ok(None),
                Item::Word(_) => words += 1,
                Item::List(..) => words += 2,
                _ => {}
            }
        }
        // `(0.5)` is a value and `[1]` a label, but `[[1], [0]]` is a column.
        let is_list = words > 1 || self.depth > 0 && opening != '(';
        Ok(is_list.then_some(Item::List(opening, items)))
    }

    /// The next item, if any, and its length.
    fn next(&mut self, first: char) -> Result<(Option<Item<'a>>, usize)> {
        let item = match first {
            '\n' => Some(Item::LineEnd),
            ',' => Some(Item::Comma),
            ';' => Some(Item::Semicolon),
            '=' | ':' if self.separates(first) => Some(Item::Equals),
            // LaTeX's end of a row.
            '\\' if self.rest.starts_with("\\\\") => return Ok((Some(Item::LineEnd), 2)),
            _ if first.is_whitespace() || self.separates(first) => None,
            _ => {
                let Extent { length, last_pair } = self.extent()?;
                let word = Word { text: &self.rest[..length], line: self.line };
                let list = match last_pair {
                    Some(bracket) => self.list(word.text, bracket)?,
                    None => None,
                };
                return Ok((Some(list.unwrap_or(Item::Word(word))), length));
            }
        };
        Ok((item, first.len_utf8()))
    }

    fn items(mut self) -> Result<Vec<Item<'a>>> {
        let mut items = Vec::new();
        while let Some(first) = self.rest.chars().next() {
            let (item, length) = self.next(first)?;
            if let Some(item) = item {
                let past = || format!("the file is past the limit of {ITEMS} words and separators");
                *self.items_left =
                    self.items_left.checked_sub(1).ok_or_else(|| at_line(self.line, past()))?;
                items.push(item);
            }
            let (taken, rest) = self.rest.split_at(length);
            self.line += taken.matches('\n').count();
            self.rest = rest;
        }
        Ok(items)
    }
}

/// The items of a text that has no comments, and begins at this line of its file.
pub(super) fn items(text: &str, line: usize) -> Result<Vec<Item<'_>>> {
    Scanner { rest: text, line, depth: 0, spaces_join: false, items_left: &mut { ITEMS } }.items()
}

/// Appends the words, whatever lists they are in.
pub(super) fn flatten<'a>(items: &[Item<'a>], words: &mut Vec<&'a str>) {
    for item in items {
        match item {
            Item::Word(word) => words.push(word.text),
            Item::List(_, inner) => flatten(inner, words),
            _ => {}
        }
    }
}
