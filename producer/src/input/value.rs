//! One value in a file, as programs print them: a decimal, a fraction or an algebraic expression.

use super::decimal::Decimal;
use super::quoted;

/// What marks an expression. Without one, `0.5-0.3` or `0.12(3)` is a fault, and no arithmetic.
const ALGEBRAIC: [&str; 9] =
    ["sqrt", "cbrt", "√", "∛", "^", "goldenratio", "root(", "cos(", "sin("];
/// What languages put before the name of a function.
const MODULES: [&str; 7] = ["numpy.", "np.", "sympy.", "sp.", "math.", "Math.", "\\"];
/// Types that print their name around a number.
const SCALARS: [&str; 7] = ["float64", "float32", "int64", "int32", "mpf", "Decimal", ""];
const FRACTIONS: [&str; 2] = ["Fraction", "Rational"];
/// What stands for values that a program left out when it printed a long array.
const ELLIPSES: [&str; 7] = ["...", "…", "⋮", "⋱", "⋯", "<<", "\\cdots"];

pub(super) enum Value {
    Decimal(Decimal),
    /// In the syntax of expressions.
    Algebraic(String),
}

pub(super) fn looks_algebraic(text: &str) -> bool {
    let lower = text.to_ascii_lowercase().replace("*^", "e").replace('[', "(");
    ALGEBRAIC.iter().any(|mark| lower.contains(mark))
}

/// Mathematica writes a product as a space, and means `1/2 Sqrt[3]` from left to right.
fn with_explicit_products(text: &str) -> String {
    let mut joined = String::new();
    for part in text.split_whitespace() {
        let ends_factor = joined.ends_with(|c: char| c.is_alphanumeric() || ")].".contains(c));
        if ends_factor && part.starts_with(|c: char| c.is_alphanumeric() || c == '(') {
            joined.push('*');
        }
        joined += part;
    }
    joined
}

/// Removes Mathematica's mark of precision, as in ``0.5`20.*^-3``.
fn without_precision_mark(text: &str) -> String {
    let Some((number, mark)) = text.split_once('`') else { return text.into() };
    let rest = mark.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == '`');
    if rest.is_empty() || rest.starts_with("*^") { [number, rest].concat() } else { text.into() }
}

/// The plain spelling of `np.float64(0.5)`, `Fraction(1, 2)`, `-(1/2)`, `1//2` or `0.5f0`.
fn respelled(text: &str) -> String {
    let (sign, unsigned) = text.strip_prefix('-').map_or(("", text), |rest| ("-", rest));
    let call = unsigned.strip_suffix(')').and_then(|call| call.split_once('('));
    let inner = match call {
        Some((name, inner)) if SCALARS.contains(&name) => inner.trim().trim_matches('\'').into(),
        Some((name, inner)) if FRACTIONS.contains(&name) => inner.replace(',', "/"),
        _ => unsigned.to_owned(),
    };
    let parts: Vec<_> = inner.split("//").flat_map(|part| part.split('/')).map(str::trim).collect();
    let mut plain = without_precision_mark(&parts.join("/"));
    if call.is_none() && unsigned.starts_with(char::is_whitespace) {
        // A dash that stands apart may be a bullet.
        return text.into();
    }
    if plain.contains('.') {
        plain = plain.strip_suffix('f').unwrap_or(&plain).replace('f', "e");
    }
    [sign, &plain].concat()
}

impl Value {
    /// The error is a whole cause.
    pub fn parse(word: &str) -> Result<Self, String> {
        let fault = match Decimal::parse(word) {
            Ok(decimal) => return Ok(Self::Decimal(decimal)),
            Err(fault) => fault,
        };
        if ELLIPSES.iter().any(|dots| word.starts_with(dots)) {
            return Err(format!("{} stands for values that were not printed", quoted(word)));
        }
        let bracketed = word.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        if bracketed.is_some_and(|x| !x.contains(['-', '/']) && Decimal::parse(x).is_ok()) {
            return Err(format!("{} may be a spreadsheet's negative; use a sign", quoted(word)));
        }
        let mut text = MODULES.iter().fold(word.to_owned(), |text, name| text.replace(name, ""));
        if !looks_algebraic(&text) {
            return Decimal::parse(&respelled(&text)).map(Self::Decimal).or(Err(fault));
        }
        // A stray word must not become a function of its neighbour.
        if text.split("sqrt").skip(1).any(|argument| !argument.starts_with(['(', '[', '{'])) {
            return Err(format!("{}: sqrt takes brackets, as in sqrt(2)", quoted(word)));
        }
        if text.contains("Sqrt[") || text.contains("GoldenRatio") {
            text = with_explicit_products(&text).replace("GoldenRatio", "((1+sqrt(5))/2)");
        }
        Ok(Self::Algebraic(text))
    }
}
