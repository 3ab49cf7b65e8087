//! Coordinates for the points of a code, as floating-point numbers and as text.

use std::io::{self, Write};

use rug::{Complete, Float, Integer};
use sharpbound_check::format::{Factored, Witness};

use super::Code;
use crate::algebra::to_float;
use crate::linalg::Ldl;

/// A point a row.
pub(super) type Points = Vec<Vec<Float>>;

/// The points of a code in a form that can be written out.
pub(crate) enum Coordinates {
    Listed(Points),
    /// Kerdock sign vectors, whose points are too many to hold.
    Signs(Vec<Vec<u8>>),
}

/// The number rounded to this many decimal places, with no sign on zero.
fn decimal(value: &Float, places: usize, scale: &Integer) -> String {
    let units = (value.clone() * scale).to_integer().expect("coordinates are finite");
    let digits = units.as_abs().to_string();
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    format!("{}{whole}.{fraction}", if units < 0 { "-" } else { "" })
}

/// The values that a coordinate of a Kerdock code takes: 0, ±1 and ±1/√n.
fn kerdock_values(n: usize) -> [f64; 5] {
    let small = 1.0 / n.isqrt() as f64;
    [0.0, 1.0, -1.0, small, -small]
}

/// The points of a Kerdock code, as indices into [`kerdock_values`].
fn kerdock_points(signs: &[Vec<u8>]) -> impl Iterator<Item = Vec<usize>> {
    let n = 8 * signs[0].len();
    let axis = move |p: usize| (0..n).map(|i| if i == p / 2 { 1 + p % 2 } else { 0 }).collect();
    let row = move |basis: &[u8], p: usize| {
        let flips = |i: usize| (i & (p / 2)).count_ones() + u32::from(basis[i / 8] >> (i % 8));
        (0..n).map(|i| 3 + (flips(i) as usize + p) % 2).collect()
    };
    let bases = signs.iter().flat_map(move |basis| (0..2 * n).map(move |p| row(basis, p)));
    (0..2 * n).map(axis).chain(bases)
}

impl Code {
    /// Coordinates that are computed with this many bits.
    pub(crate) fn coordinates(&self, bits: u32) -> Coordinates {
        let Factored { b, x } = match &self.witness {
            Witness::Gram(matrix) => matrix,
            Witness::Kerdock(signs) => return Coordinates::Signs(signs.clone()),
            _ => unreachable!("no construction gives another witness"),
        };
        let float = |stored| to_float(&self.number(stored), bits);
        let factors = Ldl::of_definite(x.len(), |i, j| float(&x[i][j]));
        let basis = factors.expect("a witness has a definite X").cholesky_rows();
        let points = b.iter().map(|row| {
            let mut point = vec![Float::new(bits); self.dim as usize];
            for (k, c) in row.iter().map(|(k, c)| (*k as usize, float(c))) {
                point.iter_mut().zip(&basis[k]).for_each(|(sum, entry)| *sum += &c * entry);
            }
            point
        });
        Coordinates::Listed(points.collect())
    }
}

impl Coordinates {
    /// The precision for this many decimal places, with a wide margin for rounding errors.
    pub(crate) fn bits_for(places: u32) -> u32 {
        places * 10 / 3 + 128
    }

    /// All coordinates, point after point.
    pub(crate) fn flattened(&self) -> Vec<f64> {
        match self {
            Self::Listed(points) => points.iter().flatten().map(Float::to_f64).collect(),
            Self::Signs(signs) => {
                let values = kerdock_values(8 * signs[0].len());
                kerdock_points(signs).flatten().map(|index| values[index]).collect()
            }
        }
    }

    /// Writes a point a line, with spaces between the coordinates.
    pub(crate) fn write(&self, places: u32, out: &mut dyn Write) -> io::Result<()> {
        let scale = Integer::u_pow_u(10, places).complete();
        let text = |value: &Float| decimal(value, places as usize, &scale);
        match self {
            Self::Listed(points) => points.iter().try_for_each(|point| {
                writeln!(out, "{}", point.iter().map(text).collect::<Vec<_>>().join(" "))
            }),
            Self::Signs(signs) => {
                let exact = |value| text(&Float::with_val(Self::bits_for(places), value));
                let texts = kerdock_values(8 * signs[0].len()).map(exact);
                kerdock_points(signs).try_for_each(|point| {
                    let words: Vec<_> = point.into_iter().map(|index| &*texts[index]).collect();
                    writeln!(out, "{}", words.join(" "))
                })
            }
        }
    }
}
