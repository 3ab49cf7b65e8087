//! Conversions for programs that use this library. No verdict runs through them.

use std::fmt;

use crate::prelude::*;

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Rejected(reason) | Self::Declined(reason)) = self;
        out.write_str(reason)
    }
}

impl std::error::Error for Failure {}

impl From<&Number> for Element {
    fn from(number: &Number) -> Self {
        Self(number.coefficients().iter().cloned().map(Fraction).collect())
    }
}
