//! The minimum of a polynomial (docs/minimize.md, "Method"). `search.rs` leads through the rest.

mod advice;
mod bound;
mod chart;
mod failure;
mod ideal;
mod jet;
mod local;
mod minima;
mod monomials;
mod pinning;
mod point;
mod problem;
mod relaxation;
mod scaling;
mod search;
mod sparsity;
mod squares;
mod starts;
mod survey;
mod symmetry;
#[cfg(test)]
mod tests;
mod unbounded;

pub(crate) use problem::Problem;
pub(crate) use search::{Degrees, HIGHEST_DEGREE, prove};
