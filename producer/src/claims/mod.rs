//! From a statement to its certificate, a claim a file.

pub(crate) mod code;
mod degree;
pub(crate) mod energy;
pub(crate) mod minimum;
pub(crate) mod not_universal;
pub(crate) mod sdp;
mod three_point;
pub(crate) mod two_point_limit;
pub(crate) mod universal;

pub(crate) use degree::{Degree, MAX_TWO_POINT_DEGREE};
