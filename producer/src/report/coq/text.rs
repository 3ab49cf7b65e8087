//! The export's text: decimal integers, with the length of each list before it.

use std::fmt::Display;

use rug::{Integer, Rational};

/// Line breaks only help a person to find the place.
#[derive(Default)]
pub(super) struct Text(Vec<String>);

impl Text {
    pub(super) fn line(&mut self, integers: impl IntoIterator<Item = impl Display>) {
        let words: Vec<_> = integers.into_iter().map(|integer| integer.to_string()).collect();
        self.0.push(words.join(" "));
    }

    pub(super) fn flag(&mut self, set: bool) {
        self.line([u8::from(set)]);
    }

    pub(super) fn list(&mut self, integers: &[Integer]) {
        self.line([&Integer::from(integers.len())].into_iter().chain(integers));
    }

    pub(super) fn table(&mut self, rows: &[Vec<Integer>]) {
        self.line([rows.len()]);
        for row in rows {
            self.list(row);
        }
    }

    pub(super) fn fraction(&mut self, number: &Rational) {
        self.line([number.numer(), number.denom()]);
    }

    pub(super) fn fractions(&mut self, numbers: &[Rational]) {
        self.line([numbers.len()]);
        for number in numbers {
            self.fraction(number);
        }
    }

    pub(super) fn finish(self) -> String {
        self.0.join("\n")
    }
}
