//! From a program to an exact solution: the one road that every claim takes (docs/method.md).
//!
//! A claim wraps each program that it considers in a [`Candidate`], surveys it to a few digits,
//! and has the chosen one certified. The driver then continues the same solve.

mod accuracy;
mod candidate;
mod driver;
mod effort;
mod exact;
mod light;
mod nearby;
mod outcome;
mod point;
mod prune;
mod shape;
mod solve;
#[cfg(test)]
mod tests;

pub(crate) use accuracy::{FIRST_EXACT_BITS, MOST_ROUGH_BITS, negligible, rough_bits};
pub(crate) use candidate::{Candidate, Model};
pub(crate) use nearby::are_within_tolerance;
pub(crate) use outcome::{Aim, Evidence, Obstacle};
pub(crate) use point::{Point, Side};
