//! The greatest inner product of a code.

use rug::Float;
use sharpbound_check::exact::{Field, Number};

use crate::error::{Error, Parameter, Result};
use crate::input;

/// The denominator of a cosine that cannot be exact.
const ROUNDED_UNITS: u64 = 1_000_000_000_000;

/// An exact number strictly between -1 and 1.
#[derive(Clone, Debug)]
pub struct Cosine {
    pub(super) field: Field,
    pub(super) value: Number,
    simple_neighbour: Option<String>,
    is_rounded: bool,
}

impl Cosine {
    /// Reads an expression such as `1/15`, `0.25`, `cos(pi/5)` or `1/(sqrt(8)+1)`.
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

    /// The cosine of an angle in degrees, such as `60`, `57.2` or `360/7`. It is exact if a
    /// certificate's field can hold it. Otherwise it is rounded up to twelve places, so that a
    /// bound for it holds for the angle too, and [`Cosine::is_rounded`] is true.
    ///
    /// # Errors
    ///
    /// If the expression is no rational number strictly between 0 and 180.
    pub fn of_degrees(text: &str) -> Result<Self> {
        let degrees = input::numbers(&[text])?.1[0].rational();
        let Some(degrees) = degrees.filter(|degrees| 0 < *degrees && *degrees < 180) else {
            let requirement = "must be a rational number of degrees, strictly between 0 and 180";
            return Err(Error::invalid(Parameter::Angle, requirement));
        };
        let multiple_of_pi = degrees / 180u32;
        if input::has_exact_cosine(&multiple_of_pi) {
            return Self::new(&format!("cos({multiple_of_pi}*pi)"));
        }
        // The error of the float is far below the 1 that is added.
        let scaled = Float::with_val(256, &multiple_of_pi).cos_pi() * ROUNDED_UNITS;
        let units = scaled.to_integer().unwrap_or_default() + 1u32;
        if units >= ROUNDED_UNITS {
            return Err(Error::invalid(Parameter::Angle, "is too small"));
        }
        Ok(Self { is_rounded: true, ..Self::new(&format!("{units}/{ROUNDED_UNITS}"))? })
    }

    /// Whether this stands for an angle whose own cosine is a little less.
    pub fn is_rounded(&self) -> bool {
        self.is_rounded
    }

    fn read(texts: &[&str]) -> Result<Self> {
        let (field, mut numbers) = input::numbers(texts)?;
        let value = numbers.swap_remove(0);
        if value <= Number::from(-1) || value >= Number::from(1) {
            return Err(Error::invalid(Parameter::Cos, "must lie strictly between -1 and 1"));
        }
        let simple_neighbour = input::simple_neighbour(texts[0]).map(|simple| simple.to_string());
        Ok(Self { field, value, simple_neighbour, is_rounded: false })
    }

    /// The simple number that a long decimal seems to stand for. The decimal is taken as typed.
    pub fn simple_neighbour(&self) -> Option<&str> {
        self.simple_neighbour.as_deref()
    }
}
