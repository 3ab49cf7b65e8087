//! From a statement to a semidefinite program, and from its exact solution to a stored proof.

mod code;
mod energy;
mod export;
mod ideal;
mod problem;
mod program;
mod relaxation;
mod restriction;
mod sdp;
mod size;
mod three_point;

pub(crate) use code::CodeModel;
pub(crate) use energy::EnergyModel;
pub(crate) use problem::Problem;
pub(crate) use program::{Block, Grid, Program, triangle, triangle_index};
pub(crate) use relaxation::Relaxation;
pub(crate) use restriction::{Entries, Restriction, combination};
pub(crate) use sdp::SdpModel;
pub(crate) use size::Size;
