//! The names that nearly every file uses.

pub(crate) use serde::{Deserialize, Serialize};

pub(crate) use crate::exact::{Field, Monomial, Number, Polynomial, Round};
pub(crate) use crate::format::{Element, Factored, Fraction, ThreePoint, Witness};
pub(crate) use crate::limits::{self, spend, within};
pub(crate) use crate::verdict::{Checked, Failure, Located, Theorem, in_words};
