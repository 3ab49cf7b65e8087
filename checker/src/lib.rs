//! The trusted half of sharpbound: it reads a certificate and states the theorem that it proves.
//!
//! ```
//! use sharpbound_check::{Failure, verify};
//!
//! match verify(b"not a certificate") {
//!     Ok(theorem) => println!("{}", theorem.statement()),
//!     Err(failure) => assert!(matches!(failure, Failure::Rejected(_))),
//! }
//! ```
//!
//! [`verify`] is all that a verdict needs. The modules serve programs that write certificates.

#![deny(unsafe_code)]
#![warn(missing_docs)]

#[macro_use]
mod verdict;

pub mod claims;
pub mod exact;
#[allow(unsafe_code)]
mod flint;
pub mod format;
mod interface;
mod kerdock;
pub mod limits;
mod prelude;
mod psd;
mod singular;
pub mod sphere;
mod squares;
mod witness;

pub use flint::library_versions;
pub use verdict::{Failure, Theorem};

use prelude::*;

/// Checks the bytes of a certificate. `Ok` guarantees the theorem; `Err` does not refute it.
pub fn verify(bytes: &[u8]) -> Result<Theorem, Failure> {
    limits::metered(bytes.len(), || {
        let certificate = format::Certificate::decode(bytes)?;
        let field = Field::new(&certificate.field).at("field")?;
        Ok(certificate.claim.verify(&field)?.with("field_degree", field.degree()))
    })
}
