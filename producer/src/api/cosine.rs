//! The greatest inner product of a code.

use sharpbound_check::exact::{Field, Number};

use crate::error::{Error, Parameter, Result};
use crate::input;

/// An exact number strictly between -1 and 1.
#[derive(Clone, Debug)]
pub struct Cosine {
    pub(super) field: Field,
    pub(super) value: Number,
    simple_neighbour: Option<String>,
}

impl Cosine {
    /// Reads an expression such as `1/15`, `0.25` or `1/(sqrt(8)+1)`.
    ///
    /// # Errors
    ///
    /// If the expression is no number, or is out of range.
    pub fn new(text: &str) -> Result<Self> {
        Self::read(&[text])
    }

    /// The same, in the field that it generates with a second number. Without this the field is
    /// found from the solver's digits.
    ///
    /// # Errors
    ///
    /// As [`Cosine::new`].
    pub fn in_field(text: &str, generator: &str) -> Result<Self> {
        Self::read(&[text, generator])
    }

    fn read(texts: &[&str]) -> Result<Self> {
        let (field, mut numbers) = input::numbers(texts)?;
        let value = numbers.swap_remove(0);
        if value <= Number::from(-1) || value >= Number::from(1) {
            return Err(Error::invalid(Parameter::Cos, "must lie strictly between -1 and 1"));
        }
        let simple_neighbour = input::simple_neighbour(texts[0]).map(|simple| simple.to_string());
        Ok(Self { field, value, simple_neighbour })
    }

    /// The simple number that a long decimal seems to stand for. The decimal is taken as typed.
    pub fn simple_neighbour(&self) -> Option<&str> {
        self.simple_neighbour.as_deref()
    }
}
