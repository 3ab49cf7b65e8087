//! From a program to an exact solution.

pub(crate) mod optimum;
pub(crate) mod sides;
