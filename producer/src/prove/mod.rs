//! From a statement to its certificate, a claim a file.

mod basis;
pub(crate) mod code;
mod descent;
mod distribution;
pub(crate) mod energy;
pub(crate) mod minimum;
pub(crate) mod not_universal;
pub(crate) mod optimum;
pub(crate) mod sdp;
mod sides;
mod survey;
pub(crate) mod two_point_limit;
pub(crate) mod universal;
