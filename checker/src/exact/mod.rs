//! Exact arithmetic: a real number field, its numbers, and polynomials over it.

mod field;
mod number;
mod polynomial;
mod sturm;
mod text;

pub use self::{field::Field, number::Number, polynomial::*};
pub(crate) use text::Round;
