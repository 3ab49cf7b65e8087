//! Exact arithmetic: a real number field, its numbers, and polynomials over it.

// The files add methods to the same three types. Each uses only those before it in this list:
//   number.rs      sums and products of numbers, and the test for zero
//   polynomial.rs  sums, products and values of polynomials
//   division.rs    quotients of numbers and of polynomials
//   order.rs       enclosures, signs, comparisons and floors
//   sturm.rs       root counts
//   field.rs       the checks of a stored field and of a stored number
//   text.rs        numbers and polynomials as text
mod division;
mod field;
mod number;
mod order;
mod polynomial;
pub(crate) mod sturm;
mod text;

pub use self::number::{Field, Number};
pub(crate) use self::number::{Sum, clear_denominators};
pub use self::polynomial::{Monomial, Polynomial};
pub(crate) use self::text::Round;
