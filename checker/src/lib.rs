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

pub mod claims;
mod definite;
pub mod exact;
#[allow(unsafe_code)]
mod flint;
pub mod format;
pub mod limits;
mod price;
mod psd;
pub mod sphere;
mod squares;
mod stored;
mod verdict;
mod witness;
mod work;

pub use flint::library_versions;
pub use verdict::{Failure, Theorem};

use crate::{exact::Field, format::Certificate, verdict::Located};

/// Checks the bytes of a certificate. `Ok` guarantees the theorem; `Err` does not refute it.
pub fn verify(bytes: &[u8]) -> Result<Theorem, Failure> {
    work::with_allowance(bytes.len(), || {
        let certificate = Certificate::decode(bytes)?;
        let field = Field::new(&certificate.field).at("field")?;
        let theorem = certificate.claim.verify(&field)?;
        let legend = field.legend(theorem.statement());
        Ok(theorem.with("field_degree", field.degree()).ending_with(&legend))
    })
}
