//! The degrees that a request may ask for.

use rug::Integer;

/// The highest two-point degree that is tried when there is no three-point function.
pub(crate) const MAX_TWO_POINT_DEGREE: usize = 40;

/// A two-point degree past which a bound for this many points gains little. Such a bound is
/// usually decided by the least strength t at which a design needs as many points, by the count of
/// Delsarte, Goethals and Seidel. The 600-cell, with 17 for t = 12, needs the most beyond that.
pub(super) fn useful_two_point_degree(dim: u32, points: u64) -> usize {
    let polynomials = |degree: usize| (Integer::from(dim) - 1u32 + degree).binomial(degree as u32);
    let least_design = |t: usize| polynomials(t / 2) + polynomials((t - 1) / 2);
    let strength = (1..MAX_TWO_POINT_DEGREE).find(|t| least_design(*t) >= points);
    let half = (3 * strength.unwrap_or(MAX_TWO_POINT_DEGREE)).div_ceil(4);
    MAX_TWO_POINT_DEGREE.min(2 * half)
}

/// The degree of the three-point function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Degree {
    /// This one.
    Fixed(usize),
    /// No three-point function: a two-point bound.
    None,
    /// The least that gives a sharp bound, or else this one.
    UpTo(usize),
}

impl std::fmt::Display for Degree {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Fixed(degree) => write!(out, "{degree}"),
            Self::None => write!(out, "none"),
            Self::UpTo(cap) => write!(out, "up to {cap}"),
        }
    }
}
