//! The untrusted half of sharpbound: it finds exact proofs and writes them as certificates.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod algebra;
mod cli;
mod codes;
mod error;
mod input;
mod kernel;
mod output;
mod prove;
mod report;

pub use cli::run_command_line;
pub use error::Error;
