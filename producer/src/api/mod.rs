//! The interface for Rust programs. It prints nothing and writes no file.

mod sdp;

use sharpbound_check::exact::Number;
use sharpbound_check::format::Certificate;
use sharpbound_check::{Theorem, limits};

use crate::claims::Degree;
use crate::claims::code::CodeRequest;
use crate::error::{Error, Result};
use crate::input;
use crate::run::{Session, Settings};
pub use sdp::Sdp;

/// How a proof is sought. Start from the default and set fields, since more may be added.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// How far, relatively, a bound that is not exact may lie from the optimum: from 1e-200 to
    /// 0.1, and 1e-9 by default.
    pub tolerance: f64,
    /// For [`code_bound`], the degree of the three-point function. By default it rises until the
    /// bound is sharp, up to 10.
    pub degree: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self { tolerance: Settings::default().tolerance, degree: None }
    }
}

impl Options {
    fn session(&self) -> Result<Session> {
        if !(1e-200..=0.1).contains(&self.tolerance) {
            return Err(Error::Input("the tolerance must lie between 1e-200 and 0.1".into()));
        }
        Session::new(Settings { tolerance: self.tolerance, ..Settings::default() }, false, None, "")
    }
}

/// A certificate that the checker has verified.
#[derive(Clone, Debug)]
pub struct Proof {
    bytes: Vec<u8>,
    theorem: Theorem,
}

impl Proof {
    fn verified(certificate: &Certificate) -> Result<Self> {
        let bytes = certificate.encode();
        Ok(Self { theorem: verify(&bytes)?, bytes })
    }

    /// The contents of a certificate file, for `sharpbound-check`.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// What the checker concluded from those bytes.
    pub fn theorem(&self) -> &Theorem {
        &self.theorem
    }
}

/// The checker's verdict on a certificate that was just made.
pub(crate) fn verify(bytes: &[u8]) -> Result<Theorem> {
    let refusal = |failure| Error::NoProof(format!("the checker refuses the proof: {failure}"));
    sharpbound_check::verify(bytes).map_err(refusal)
}

/// Bounds the number of unit vectors in `dim` dimensions whose inner products are at most `cos`,
/// as `sharpbound code` does. The cosine is written as for `--cos`: `1/15`, `1/sqrt(5)`.
///
/// ```
/// let proof = sharpbound::code_bound(4, "1/6", &sharpbound::Options::default())?;
/// assert_eq!(proof.theorem().facts()["bound"], "10");
/// # Ok::<(), sharpbound::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] for a value out of range, and [`Error::NoProof`] if no bound is reached.
pub fn code_bound(dim: u32, cos: &str, options: &Options) -> Result<Proof> {
    let refuse = |cause: &str| Err(Error::Input(cause.into()));
    let (field, mut numbers) = input::numbers(&[cos])?;
    let cos = numbers.swap_remove(0);
    if cos <= Number::from(-1) || cos >= Number::from(1) {
        return refuse("the cosine must lie strictly between -1 and 1");
    }
    let degree = match (dim, options.degree) {
        (..2, _) => return refuse("the dimension must be at least 2"),
        (2, None) => Degree::None,
        (2, Some(_)) => return refuse("a three-point bound needs dimension 3 or more"),
        (_, None) => Degree::UpTo(10),
        (_, Some(degree @ 1..=limits::THREE_POINT_DEGREE)) => Degree::Fixed(degree),
        _ => {
            return refuse(&format!("the degree must be from 1 to {}", limits::THREE_POINT_DEGREE));
        }
    };
    let request =
        CodeRequest { field, dim, cos, degree, two_point_degree: None, points: None, code: None };
    let session = options.session()?;
    Proof::verified(&request.prove(&request.choose_model(&session)?, &session)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_out_of_range_are_refused() {
        let (usual, mut high, mut loose) = <(Options, Options, Options)>::default();
        (high.degree, loose.tolerance) = (Some(49), f64::NAN);
        let requests = [
            (1, "0", &usual),
            (3, "1", &usual),
            (3, "x", &usual),
            (3, "0", &high),
            (3, "0", &loose),
        ];
        for (dim, cos, options) in requests {
            assert!(matches!(code_bound(dim, cos, options), Err(Error::Input(_))));
        }
    }
}
