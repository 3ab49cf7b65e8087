//! The lines of an SDPA file as words, without their comments.

use super::ENTRIES;
use crate::error::Result;
use crate::input::decimal::Decimal;
use crate::input::text::at_line;
use crate::input::value::{Value, looks_algebraic};
use crate::input::{lists, quoted};

const COMMENT_MARKS: [char; 7] = ['"', '*', '#', '%', '!', '“', '”'];
/// Sections that other solvers read as constraints, although they look like comments.
const SECTIONS: [(&str, &str); 7] = [
    ("INT", "integer variables"),
    ("INTEGER", "integer variables"),
    ("INTEGERS", "integer variables"),
    ("BINARY", "binary variables"),
    ("BINARIES", "binary variables"),
    ("RANK", "constraints on the rank"),
    ("RANKONE", "constraints on the rank"),
];

/// A line that holds more than a comment.
pub(super) struct Line<'a> {
    pub number: usize,
    pub words: Vec<&'a str>,
    /// What precedes the comment.
    pub content: &'a str,
    comment: &'a str,
}

fn separates(c: char) -> bool {
    c.is_whitespace() || ",;=(){}[]".contains(c)
}

/// Where the comment begins: at a mark that starts a word, other than a product in an expression.
fn comment_start(line: &str) -> usize {
    let (mut depth, has_expression) = (0usize, line.contains('*') && looks_algebraic(line));
    for (position, c) in line.char_indices() {
        let before = &line[..position];
        let is_product = c == '*'
            && (depth > 0 || before.ends_with([')', ']']))
            && line[position + 1..].starts_with(|c: char| c != '*')
            && has_expression;
        if COMMENT_MARKS.contains(&c) && before.chars().last().is_none_or(separates) && !is_product
        {
            return position;
        }
        depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
    }
    line.len()
}

/// Whether a word is a value, as opposed to a label or a title.
pub(super) fn is_value(word: &str) -> bool {
    match Value::parse(word) {
        Ok(Value::Algebraic(text)) => text.contains(|c: char| c.is_ascii_digit()),
        outcome => outcome.is_ok(),
    }
}

impl<'a> Line<'a> {
    fn new(number: usize, line: &'a str) -> Result<Self> {
        let (content, comment) = line.split_at(comment_start(line));
        let mut words = Vec::new();
        if content.contains(|c: char| c.is_ascii_digit()) && looks_algebraic(content) {
            // A matrix of the dense format may open or close on another line.
            let inner = content.trim_matches(|c: char| c.is_whitespace() || "{},".contains(c));
            for part in inner.split(['{', '}']) {
                lists::flatten(&lists::items(part, number)?, &mut words);
                if words.len() > ENTRIES {
                    break;
                }
            }
        } else {
            words.extend(content.split(separates).filter(|x| !x.is_empty()).take(ENTRIES + 1));
        }
        if words.len() > ENTRIES {
            return Err(at_line(number, format!("the line is past the limit of {ENTRIES} words")));
        }
        let factor = comment.strip_prefix('*').map(str::trim);
        if !words.is_empty() && factor.is_some_and(|x| !x.contains(' ') && is_value(x)) {
            let advice = "write a product without spaces, and a comment after #";
            return Err(at_line(number, format!("{} is ambiguous: {advice}", quoted(comment))));
        }
        Ok(Self { number, words, content, comment })
    }

    pub fn looks_like_an_entry(&self) -> bool {
        let index = |word: &&str| word.parse::<u32>().is_ok_and(|index| index > 0);
        self.words.len() == 5
            && self.words[0].parse::<u32>().is_ok()
            && self.words[1..4].iter().all(index)
    }

    pub fn is_title(&self) -> bool {
        self.words.iter().all(|word| Decimal::parse(word).is_err())
    }

    /// For a line with too few values: refuses the asterisks that Fortran writes for one.
    pub fn ensure_no_overflow(&self) -> Result<(), String> {
        if !self.comment.starts_with("**") {
            return Ok(());
        }
        let asterisks = quoted(self.comment.split_whitespace().next().unwrap_or_default());
        Err(format!(
            "the asterisks {asterisks} stand for a value that overflowed its field when the file \
             was written"
        ))
    }
}

/// Whether a line is a section's list of indices, such as `*3`.
fn is_indices(line: &str) -> bool {
    let Some(indices) = line.trim().strip_prefix('*') else { return false };
    !indices.is_empty() && indices.split_whitespace().all(|word| word.parse::<u32>().is_ok())
}

/// Refuses the sections that extend the format behind an asterisk.
pub(super) fn ensure_no_sections(text: &str) -> Result<()> {
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()).peekable();
    while let Some((number, line)) = lines.next() {
        let Some(title) = line.trim().strip_prefix('*') else { continue };
        let is_padding = |c: char| c.is_ascii_digit() || c.is_whitespace() || "*:,-_".contains(c);
        let name = title.trim_matches(is_padding);
        let lists_indices = lines.peek().is_some_and(|(_, next)| is_indices(next));
        let first_word = name.split_whitespace().next().filter(|_| lists_indices).unwrap_or(name);
        let known = SECTIONS.iter().find(|(known, _)| known.eq_ignore_ascii_case(first_word));
        let is_keyword = title.starts_with(|c: char| c.is_ascii_uppercase())
            && name.chars().all(|c| c.is_ascii_uppercase());
        let meaning = match known {
            Some((_, meaning)) if lists_indices || !title.starts_with(' ') => meaning,
            None if is_keyword && lists_indices => "constraints of an unknown kind",
            _ => continue,
        };
        let title = quoted(line.trim());
        return Err(at_line(
            number,
            format!("{title} declares {meaning}, which are not supported"),
        ));
    }
    Ok(())
}

pub(super) fn lines(text: &str) -> impl Iterator<Item = Result<Line<'_>>> + Clone {
    let lines = (1..).zip(text.lines()).map(|(number, line)| Line::new(number, line));
    lines.filter(|line| !line.as_ref().is_ok_and(|line| line.words.is_empty()))
}
