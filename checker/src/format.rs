//! The bytes of a certificate (spec/format.md), and the stored types that claims share.
//!
//! Nothing here is believed: each type has a check that turns it into something proved.

use bincode::config::standard;
use rug::{Integer, Rational, integer::Order};

use crate::claims::Claim;
use crate::prelude::*;

const MAGIC: &[u8] = b"\x89SBC\r\n\x1a\n";
/// The format version that this release writes, and the newest that it reads.
pub const VERSION: u8 = 1;

/// A claim with its proof, over one real number field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    /// The field in which every [`Element`] lies.
    pub field: FieldDescription,
    /// What is claimed, and why.
    pub claim: Claim,
}

impl Certificate {
    /// The one encoding of this certificate.
    pub fn encode(&self) -> Vec<u8> {
        [MAGIC, &[VERSION], &self.body()].concat()
    }

    fn body(&self) -> Vec<u8> {
        bincode::serde::encode_to_vec(self, standard()).expect("every list has a known length")
    }

    /// Reads a certificate without checking its proof.
    pub fn decode(bytes: &[u8]) -> Result<Self, Failure> {
        within("the file's size in bytes", bytes.len(), limits::FILE_BYTES)?;
        require!(!bytes.is_empty(), "format: the file is empty");
        let Some([version @ 1..=255, body @ ..]) = bytes.strip_prefix(MAGIC) else {
            return Err(Failure::Rejected("format: no sharpbound header".into()));
        };
        within("the format version", usize::from(*version), VERSION.into())?;
        let mut rest = body;
        let read = bincode::serde::decode_from_std_read(&mut rest, standard());
        let end = bytes.len() - rest.len();
        let damage = |_| Failure::Rejected(format!("format: cut short or damaged at byte {end}"));
        let certificate: Self = read.map_err(damage)?;
        require!(rest.is_empty(), "format: trailing data from byte {end}");
        require!(certificate.body() == body, "format: a value is not in its shortest form");
        Ok(certificate)
    }
}

/// The field Q(a), where `a` is the only root of a monic polynomial in a closed interval.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FieldDescription {
    /// The coefficients, constant first, without the leading 1.
    pub polynomial: Vec<Fraction>,
    /// The lower and upper end.
    pub interval: [Fraction; 2],
}

/// A rational number.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "(Vec<u8>, Vec<u8>)", into = "(Vec<u8>, Vec<u8>)")]
pub struct Fraction(pub Rational);

// The numerators 0, -1, 1, -2, ... are stored as 0, 1, 2, 3, ..., and denominators less one.
impl From<(Vec<u8>, Vec<u8>)> for Fraction {
    fn from((numerator, denominator): (Vec<u8>, Vec<u8>)) -> Self {
        let folded = Integer::from_digits(&numerator, Order::Lsf);
        let numerator = if folded.is_odd() { !(folded >> 1u32) } else { folded >> 1u32 };
        Self(Rational::from((numerator, Integer::from_digits(&denominator, Order::Lsf) + 1u32)))
    }
}

impl From<Fraction> for (Vec<u8>, Vec<u8>) {
    fn from(fraction: Fraction) -> Self {
        let (numerator, denominator) = fraction.0.into_numer_denom();
        let folded = if numerator < 0 { !(numerator << 1u32) } else { numerator << 1u32 };
        (folded.to_digits(Order::Lsf), (denominator - 1u32).to_digits(Order::Lsf))
    }
}

/// A number of the field: its coefficients on 1, a, a², ..., with no trailing zero.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Element(pub Vec<Fraction>);

/// A matrix `B X Bᵀ` with `X` positive definite. The default is the matrix with no rows.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Factored {
    /// The rows of `B`, as (column, value) with the columns ascending.
    pub b: Vec<Vec<(u32, Element)>>,
    /// The rows of `X` up to the diagonal.
    pub x: Vec<Vec<Element>>,
}

/// A three-point function, and the squares that show an inequality for it on triples.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ThreePoint {
    /// The matrices `F_0`, ..., `F_d`.
    pub matrices: Vec<Factored>,
    /// For each of `s_0`, ..., `s_4`: the trivial, alternating and standard block.
    pub squares: [[Factored; 3]; 5],
}

/// A spherical code, given exactly.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Witness {
    /// The code with this Gram matrix.
    Gram(Factored),
    /// The `±e_i` and `±` the rows of `H diag(ε) / √n` for each sign vector `ε`, a bit a sign.
    Kerdock(Vec<Vec<u8>>),
}
