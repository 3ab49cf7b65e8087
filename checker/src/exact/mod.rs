//! Exact arithmetic: a real number field, its numbers, and polynomials over it.

mod field;
mod number;
mod polynomial;
mod sturm;
mod text;

pub use field::Field;
pub use number::Number;
pub use polynomial::{Monomial, Polynomial};
pub(crate) use text::Round;
