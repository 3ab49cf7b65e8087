//! From a statement to its certificate, a claim a file.

pub(crate) mod code;
mod descent;
pub(crate) mod energy;
pub(crate) mod not_universal;
pub(crate) mod optimum;
