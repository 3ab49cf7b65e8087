//! The stored types that claims share (spec/format.md, "Types").
//!
//! They are plain data, and nothing about them is believed. Each has a check in another file:
//! `FieldDescription` and `Element` in `exact/field.rs`, `Factored` in `psd.rs`, `ThreePoint` in
//! `squares.rs`, and `Witness` in `witness.rs`.

use rug::{Integer, Rational, integer::Order};

/// The field Q(a), where `a` is the only root of a monic polynomial in a closed interval.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct FieldDescription {
    /// The coefficients, constant first, without the leading 1.
    pub polynomial: Vec<Fraction>,
    /// The lower and upper end.
    pub interval: [Fraction; 2],
}

/// A rational number.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(from = "(Vec<u8>, Vec<u8>)", into = "(Vec<u8>, Vec<u8>)")]
pub struct Fraction(pub Rational);

// The numerators 0, -1, 1, -2, ... are stored as 0, 1, 2, 3, ..., and denominators less one.
impl From<(Vec<u8>, Vec<u8>)> for Fraction {
    fn from((numerator, denominator): (Vec<u8>, Vec<u8>)) -> Self {
        let stored = Integer::from_digits(&numerator, Order::Lsf);
        let p = if stored.is_odd() { -(stored + 1u32) / 2u32 } else { stored / 2u32 };
        let q = Integer::from_digits(&denominator, Order::Lsf) + 1u32;
        Self(Rational::from((p, q)))
    }
}

impl From<Fraction> for (Vec<u8>, Vec<u8>) {
    fn from(fraction: Fraction) -> Self {
        let (p, q) = fraction.0.into_numer_denom();
        let stored = if p < 0 { -p * 2u32 - 1u32 } else { p * 2u32 };
        (stored.to_digits(Order::Lsf), (q - 1u32).to_digits(Order::Lsf))
    }
}

/// A number of the field: its coefficients on 1, a, a², ..., with no trailing zero.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Element(pub Vec<Fraction>);

/// A matrix `B X Bᵀ` with `X` positive definite. The default is the matrix with no rows.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Factored {
    /// The rows of `B`, as (column, value) with the columns ascending.
    pub b: Vec<Vec<(u32, Element)>>,
    /// The rows of `X` up to the diagonal.
    pub x: Vec<Vec<Element>>,
}

/// A three-point function, and the squares that show an inequality for it on triples.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct ThreePoint {
    /// The matrices `F_0`, ..., `F_d`.
    pub matrices: Vec<Factored>,
    /// For each of `s_0`, ..., `s_4`: the trivial, alternating and standard block.
    pub squares: [[Factored; 3]; 5],
}

/// A spherical code, given exactly.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Witness {
    /// The code with this Gram matrix.
    Gram(Factored),
    /// The `±e_i` and `±` the rows of `H diag(ε) / √n` for each sign vector `ε`, a bit a sign.
    Kerdock(Vec<Vec<u8>>),
}
