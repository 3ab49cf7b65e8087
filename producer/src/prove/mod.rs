//! From a statement to its certificate, a claim a file.

mod descent;
pub(crate) mod not_universal;
