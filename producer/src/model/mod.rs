//! From a statement to a semidefinite program, and from its exact solution to a stored proof.

mod code;
mod energy;
mod export;
mod program;
mod size;
mod three_point;

pub(crate) use code::CodeModel;
pub(crate) use energy::EnergyModel;
pub(crate) use program::{Block, Grid, Program, triangle, triangle_index};
pub(crate) use size::Size;
