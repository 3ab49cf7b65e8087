//! The words of an expression.

use rug::Rational;

use super::{Fault, fault};
use crate::input::decimal::Decimal;
use crate::input::quoted;

const LENGTH: usize = 1 << 20;
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
/// Words that would otherwise pass for products of variables.
const FOREIGN_WORDS: &str = "abs acos alpha and arccos arcsin arctan asin atan beta cos cosh cot \
    delta eps epsilon exp frac gamma inf infinity lambda ln log max min mod nan or phi pi pow \
    sigma sin sinh sum tan tanh tau theta";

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
    Where,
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

    /// A run of letters: variables side by side, perhaps with a keyword at the end.
    fn word(&mut self, column: usize) -> Result<(), Fault> {
        let word = self.run(|c| c.is_ascii_alphabetic().then_some(c));
        let lower = word.to_ascii_lowercase();
        let keywords = [
            ("sqrt", Token::Radical(2)),
            ("cbrt", Token::Radical(3)),
            ("root", Token::Root),
            ("where", Token::Where),
        ];
        let keyword = keywords.into_iter().find(|(name, _)| lower.ends_with(name));
        let letters = word.len() - keyword.as_ref().map_or(0, |(name, _)| name.len());
        let called = keyword.is_none() && word.len() > 2 && matches!(self.peek(0), '(' | '[');
        if called || FOREIGN_WORDS.split(' ').any(|name| name == &lower[..letters]) {
            let advice = "the functions are sqrt, cbrt and root, and a variable is one letter";
            let word = quoted(&word);
            return fault(column, format!("{word} is not known: {advice} (write * for a product)"));
        }
        let mut names: Vec<_> = word[..letters].chars().map(String::from).collect();
        if let (None, Some(last)) = (&keyword, names.last_mut()) {
            if self.peek(1).is_ascii_digit() && self.skip('_') {
                last.push('_');
            }
            *last += &self.run(|c| c.is_ascii_digit().then_some(c).or(digit_in(SUBSCRIPTS, c)));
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
            '+' | '-' | '*' | '/' | '^' | ',' | '(' | ')' | '[' | ']' | '{' | '}' => {
                Token::Symbol(c)
            }
            '−' | '–' => Token::Symbol('-'),
            '×' | '·' | '⋅' | '∗' => Token::Symbol('*'),
            '÷' | '⁄' | '∕' => Token::Symbol('/'),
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
        } else if c.is_ascii_digit() || c == '.' {
            let text = self.number();
            self.push_number(column, &text)?;
        } else if c.is_ascii_alphabetic() {
            self.word(column)?;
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
