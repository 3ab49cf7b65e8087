//! The degrees that a request may ask for.

/// The highest two-point degree that is tried when there is no three-point function.
pub(crate) const MAX_TWO_POINT_DEGREE: usize = 40;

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
