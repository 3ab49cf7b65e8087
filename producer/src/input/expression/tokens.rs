//! The words of an expression.

use rug::Rational;

use super::{Fault, fault, greek};
use crate::input::decimal::Decimal;
use crate::input::quoted;

const LENGTH: usize = 1 << 20;
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
/// Words that would otherwise pass for products of variables.
const FOREIGN_WORDS: &str = "abs acos arccos arcsin arctan asin atan cos cosh cot exp frac inf \
    infinity ln log max min mod nan not or pi pow sin sinh sum tan tanh";
/// The Greek letters that name a well-known function.
const GREEK_FUNCTIONS: &str = "Γγζβδ";
/// A variable that only the argument of a cosine has.
pub(super) const PI: &str = "pi";
const NO_ALTERNATIVES: &str = "all conditions hold at once; prove each alternative on its own";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(Rational),
    Variable(String),
    /// One of `+ - * / ^ ,` or a bracket.
    Symbol(char),
    Relation(Relation),
    /// A square or cube root.
    Radical(u32),
    Root,
    Cosine,
    Where,
    /// Between two conditions.
    And,
    End,
}

struct Scanner {
    text: Vec<char>,
    next: usize,
    /// Each with its column.
    tokens: Vec<(usize, Token)>,
}

fn digit_in(digits: &str, c: char) -> Option<char> {
    char::from_digit(digits.chars().position(|digit| digit == c)? as u32, 10)
}

impl Scanner {
    fn peek(&self, ahead: usize) -> char {
        self.text.get(self.next + ahead).copied().unwrap_or('\0')
    }

    fn skip(&mut self, c: char) -> bool {
        let found = self.peek(0) == c;
        self.next += usize::from(found);
        found
    }

    /// Reads characters for as long as they translate.
    fn run(&mut self, translate: impl Fn(char) -> Option<char>) -> String {
        let run: String = self.text[self.next..].iter().map_while(|&c| translate(c)).collect();
        self.next += run.len();
        run
    }

    fn number(&mut self) -> String {
        let mut text = self.run(|c| (c.is_ascii_digit() || c == '.').then_some(c));
        let sign = usize::from(matches!(self.peek(1), '+' | '-'));
        if matches!(self.peek(0), 'e' | 'E') && self.peek(1 + sign).is_ascii_digit() {
            text.extend(&self.text[self.next..=self.next + sign]);
            self.next += 1 + sign;
            text += &self.run(|c| c.is_ascii_digit().then_some(c));
        }
        text
    }

    fn push_number(&mut self, column: usize, text: &str) -> Result<(), Fault> {
        let decimal = Decimal::parse(text).or_else(|cause| fault(column, cause))?;
        self.tokens.push((column, Token::Number(decimal.value)));
        Ok(())
    }

    /// What the brackets here hold, and their length, if that is only letters, digits and commas.
    fn subscript(&self) -> Option<(String, usize)> {
        let ahead = &self.text[self.next..];
        let depth = ahead.iter().take_while(|c| "([{".contains(**c)).count();
        let is_inside = |c: &&char| c.is_ascii_alphanumeric() || ", ".contains(**c);
        let inside: String = ahead[depth..].iter().take_while(is_inside).collect();
        let closers = ahead.get(depth + inside.len()..2 * depth + inside.len())?;
        let mut pairs = ahead[..depth].iter().rev().zip(closers);
        let is_closed = pairs.all(|pair| matches!(pair, ('(', ')') | ('[', ']') | ('{', '}')));
        (depth > 0 && is_closed).then(|| (inside.trim().to_owned(), 2 * depth + inside.len()))
    }

    /// The number of a variable, as in `x1`, `x_1`, `x₁`, `x[1]`, `x(1)` or `x_{1}`.
    fn index(&mut self) -> Result<String, Fault> {
        let mut index = String::new();
        if self.peek(1).is_ascii_digit() && self.skip('_') {
            index.push('_');
        } else if self.peek(1) == '{' {
            self.skip('_');
        }
        index += &self.run(|c| c.is_ascii_digit().then_some(c).or(digit_in(SUBSCRIPTS, c)));
        while let Some((inside, length)) = self.subscript() {
            let is_number = !inside.is_empty() && inside.chars().all(|c| c.is_ascii_digit());
            let is_symbolic = self.peek(0) == '[' && inside.chars().all(char::is_alphabetic);
            if is_number && index.is_empty() {
                index = inside;
                self.next += length;
            } else if is_number || is_symbolic || inside.contains(',') {
                let advice = "an index is one whole number, as in x[12]; write * for a product";
                return fault(self.next + 1, advice);
            } else {
                break;
            }
        }
        if index.is_empty() && self.text[self.next - 1] == '_' {
            return fault(self.next, "an index is one whole number, as in x_{12}");
        }
        Ok(index)
    }

    /// Julia's fraction. It binds more tightly than `/`, which shows only after a division.
    fn double_slash(&self, column: usize) -> Result<Token, Fault> {
        match &self.tokens[..] {
            [.., (_, Token::Symbol('/')), _] => fault(column, "a/b//c is ambiguous; use brackets"),
            _ => Ok(Token::Symbol('/')),
        }
    }

    /// A Greek variable, whose letter or name has been read.
    fn greek(&mut self, column: usize, letter: char) -> Result<(), Fault> {
        let is_spelt = self.text[self.next - 1].is_ascii();
        let is_indexed = self.subscript().is_some_and(|(inside, _)| inside.parse::<u32>().is_ok());
        if self.peek(0) == '(' && (GREEK_FUNCTIONS.contains(letter) || is_spelt && !is_indexed) {
            let advice = "write * for a product, and [ ] for an index";
            return fault(column, format!("{letter} is a variable, and no function: {advice}"));
        }
        let name = format!("{letter}{}", self.index()?);
        self.tokens.push((column, Token::Variable(name)));
        Ok(())
    }

    /// A run of letters: variables side by side, perhaps with a keyword at the end.
    fn word(&mut self, column: usize) -> Result<(), Fault> {
        let word = self.run(|c| c.is_ascii_alphabetic().then_some(c));
        let lower = word.to_ascii_lowercase();
        if lower == "and" {
            self.tokens.push((column, Token::And));
            return Ok(());
        }
        if lower == "or" {
            return fault(column, NO_ALTERNATIVES);
        }
        if lower == "cos" || lower == "pi" {
            let token = if lower == "cos" { Token::Cosine } else { Token::Variable(PI.into()) };
            self.tokens.push((column, token));
            return Ok(());
        }
        if let Some(letter) = greek::named(&word) {
            return self.greek(column, letter);
        }
        let keywords = [
            ("sqrt", Token::Radical(2)),
            ("cbrt", Token::Radical(3)),
            ("root", Token::Root),
            ("where", Token::Where),
        ];
        let keyword = keywords.into_iter().find(|(name, _)| lower.ends_with(name));
        let letters = word.len() - keyword.as_ref().map_or(0, |(name, _)| name.len());
        let called = keyword.is_none() && word.len() > 2 && matches!(self.peek(0), '(' | '[');
        let is_foreign = FOREIGN_WORDS.split(' ').any(|name| name == &lower[..letters]);
        if called || is_foreign || greek::is_hidden_in(&lower[..letters]) {
            let advice = "the functions are sqrt, cbrt, root and cos, and a variable is one letter, \
                Latin or Greek";
            let word = quoted(&word);
            return fault(column, format!("{word} is not known: {advice} (write * for a product)"));
        }
        let mut names: Vec<_> = word[..letters].chars().map(String::from).collect();
        if let (None, Some(last)) = (&keyword, names.last_mut()) {
            *last += &self.index()?;
        }
        let tokens = names.into_iter().map(Token::Variable).chain(keyword.map(|(_, token)| token));
        self.tokens.extend((column..).zip(tokens));
        Ok(())
    }

    fn symbol(&mut self, column: usize) -> Result<Token, Fault> {
        let c = self.peek(0);
        self.next += 1;
        Ok(match c {
            '*' if self.skip('*') => Token::Symbol('^'),
            '/' if self.skip('/') => self.double_slash(column)?,
            '&' | '∧' | ';' => {
                self.skip('&');
                Token::And
            }
            '|' if self.skip('|') => return fault(column, NO_ALTERNATIVES),
            '∨' => return fault(column, NO_ALTERNATIVES),
            '+' | '-' | '*' | '/' | '^' | ',' | '(' | ')' | '[' | ']' | '{' | '}' => {
                Token::Symbol(c)
            }
            '−' | '–' => Token::Symbol('-'),
            '×' | '·' | '⋅' | '∗' => Token::Symbol('*'),
            '÷' | '⁄' | '∕' => Token::Symbol('/'),
            'π' => Token::Variable(PI.into()),
            '√' => Token::Radical(2),
            '∛' => Token::Radical(3),
            '≤' | '⩽' => Token::Relation(Relation::AtMost),
            '≥' | '⩾' => Token::Relation(Relation::AtLeast),
            '<' if self.skip('=') => Token::Relation(Relation::AtMost),
            '>' if self.skip('=') => Token::Relation(Relation::AtLeast),
            '<' | '>' => {
                let why = "a bound on the closed set holds on the open one too";
                return fault(
                    column,
                    format!("strict inequalities are not taken; write {c}= ({why})"),
                );
            }
            '=' => {
                self.skip('=');
                Token::Relation(Relation::Equal)
            }
            _ => return fault(column, format!("{} is not understood", quoted(&c.to_string()))),
        })
    }

    fn scan(&mut self) -> Result<(), Fault> {
        let (c, column) = (self.peek(0), self.next + 1);
        if c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}') {
            self.next += 1;
        } else if c == '.' && "*/^".contains(self.peek(1)) {
            // MATLAB's and Julia's dot before an operator changes nothing for single numbers.
            self.next += 1;
        } else if c.is_ascii_digit() || c == '.' {
            let text = self.number();
            self.push_number(column, &text)?;
        } else if c.is_ascii_alphabetic() {
            self.word(column)?;
        } else if let Some(letter) = greek::letter(c) {
            self.next += 1;
            self.greek(column, letter)?;
        } else if c == '⁻' || SUPERSCRIPTS.contains(c) {
            let sign = if self.skip('⁻') { "-" } else { "" };
            let digits = self.run(|c| digit_in(SUPERSCRIPTS, c));
            self.tokens.push((column, Token::Symbol('^')));
            self.push_number(column, &format!("{sign}{digits}"))?;
        } else {
            let token = self.symbol(column)?;
            self.tokens.push((column, token));
        }
        Ok(())
    }
}

/// The tokens with their columns. The last is `End`.
pub(super) fn tokens(text: &str) -> Result<Vec<(usize, Token)>, Fault> {
    if text.chars().nth(LENGTH).is_some() {
        return fault(LENGTH + 1, format!("the text is longer than {LENGTH} characters"));
    }
    let mut scanner = Scanner { text: text.chars().collect(), next: 0, tokens: Vec::new() };
    while scanner.next < scanner.text.len() {
        scanner.scan()?;
    }
    scanner.tokens.push((scanner.text.len() + 1, Token::End));
    Ok(scanner.tokens)
}
