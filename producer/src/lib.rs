//! The untrusted half of sharpbound: it finds exact proofs and writes them as certificates.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod algebra;
mod cli;
mod codes;
mod error;
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;
mod gram;
mod input;
mod kernel;
mod model;
mod output;
mod prove;
mod report;
mod rounding;
mod session;
mod solver;

pub use cli::run_command_line;
pub use error::Error;
