//! What a certificate can claim. Each claim has a file here and a section in spec/claims.md.

mod bracket;
mod code;
mod energy;
mod minimum;
mod not_universal;
mod sdp;
mod two_point_limit;
mod universal;

pub use self::code::{CodeBound, CodeClaim};
pub use self::energy::{EnergyClaim, EnergyProof};
pub use self::minimum::{MinimumClaim, Terms, WeightedSquare};
pub use self::not_universal::NotUniversalClaim;
pub use self::sdp::{SdpClaim, SdpEvidence, SdpPoint, SdpProgram};
pub use self::two_point_limit::TwoPointLimitClaim;
pub use self::universal::{ProductProof, UniversalClaim};
use crate::exact::Field;
use crate::verdict::{Checked, Theorem};

/// A statement with its proof. New kinds are only ever added at the end.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Claim {
    /// An upper bound on the size of spherical codes, and perhaps a code that meets it.
    Code(Box<CodeClaim>),
    /// A lower bound on energy.
    Energy(Box<EnergyClaim>),
    /// Bounds on a semidefinite program, or its infeasibility.
    Sdp(Box<SdpClaim>),
    /// A lower bound on a polynomial, and perhaps a point.
    Minimum(Box<MinimumClaim>),
    /// A code is universally optimal.
    Universal(Box<UniversalClaim>),
    /// A code is not universally optimal.
    NotUniversal(Box<NotUniversalClaim>),
    /// The value of the best two-point bound.
    TwoPointLimit(Box<TwoPointLimitClaim>),
}

impl Claim {
    pub(crate) fn verify(&self, field: &Field) -> Checked<Theorem> {
        match self {
            Self::Code(claim) => claim.verify(field),
            Self::Energy(claim) => claim.verify(field),
            Self::Sdp(claim) => claim.verify(field),
            Self::Minimum(claim) => claim.verify(field),
            Self::Universal(claim) => claim.verify(field),
            Self::NotUniversal(claim) => claim.verify(field),
            Self::TwoPointLimit(claim) => claim.verify(field),
        }
    }
}
