//! A code, for `GramWitness.v` and `KerdockWitness.v` in `spec/coq/checker/`.

use std::collections::BTreeSet;

use rug::integer::Order;
use rug::{Integer, Rational};
use sharpbound_check::Failure;
use sharpbound_check::exact::Number;
use sharpbound_check::format::Witness;

use super::matrix::Matrix;
use super::text::Text;

/// For an energy Coq visits every pair of points. The next Kerdock code has 9 million pairs.
const MOST_SIGNS_FOR_ENERGY: u32 = 16;

/// Point i has the coordinates `rows[i][k] √weights[k]`. The rows have no denominators.
#[derive(Default)]
pub(super) struct Points {
    weights: Vec<Number>,
    rows: Vec<Vec<Number>>,
}

impl Points {
    pub(super) fn read(text: &Text, witness: &Witness, dim: u32) -> Result<Self, Failure> {
        match witness {
            Witness::Gram(stored) => {
                Ok(Self::of_gram(text, &Matrix::read(text, stored, "witness")?))
            }
            Witness::Kerdock(_) if dim > MOST_SIGNS_FOR_ENERGY => Err(Failure::Declined(format!(
                "Coq finds the energy of sign vectors only up to dimension {MOST_SIGNS_FOR_ENERGY}"
            ))),
            Witness::Kerdock(vectors) => Ok(Self::of_signs(&signs(vectors, dim)?, dim)),
            _ => Err(Failure::Declined("Coq does not check this kind of witness".into())),
        }
    }

    /// With `X = L D Lᵀ`, the weights are `D` and the rows are `B L`, up to scaling.
    fn of_gram(text: &Text, matrix: &Matrix) -> Self {
        let mut rows = vec![Vec::new(); matrix.b.len()];
        let mut weights = Vec::new();
        for (pivot, column_of_l) in eliminate(matrix.x.clone()) {
            let times_l = |row: &Vec<(usize, Number)>| {
                row.iter().map(|(k, value)| value * &column_of_l[*k]).sum::<Number>()
            };
            let column: Vec<_> = matrix.b.iter().map(times_l).collect();
            let denominator = Number::from(text.denominator(&column));
            for (row, entry) in rows.iter_mut().zip(&column) {
                row.push(entry * &denominator);
            }
            weights.push(&pivot / &(&denominator * &denominator));
        }
        Self { weights, rows }
    }

    /// The `±e_i` and `±` the rows of `H diag(ε) / √n`.
    fn of_signs(vectors: &[Integer], n: u32) -> Self {
        let mut lines: Vec<Vec<Number>> = Vec::new();
        for i in 0..n {
            lines.push((0..n).map(|k| Number::from(if k == i { n.isqrt() } else { 0 })).collect());
            for signs in vectors {
                let is_negative = |k: u32| signs.get_bit(k) != ((i & k).count_ones() % 2 == 1);
                lines.push(
                    (0..n).map(|k| Number::from(if is_negative(k) { -1 } else { 1 })).collect(),
                );
            }
        }
        let opposite = |line: &Vec<Number>| line.iter().map(|entry| -entry).collect();
        let opposites: Vec<_> = lines.iter().map(opposite).collect();
        let weights = (0..n).map(|_| Number::from(Rational::from((1, n)))).collect();
        Self { weights, rows: [lines, opposites].concat() }
    }

    pub(super) fn count(&self) -> usize {
        self.rows.len()
    }

    /// Those of different points, ascending.
    pub(super) fn inner_products(&self) -> Vec<Number> {
        let mut found = BTreeSet::new();
        for (i, row) in self.rows.iter().enumerate() {
            let weighted: Vec<_> = row.iter().zip(&self.weights).map(|(x, w)| x * w).collect();
            for other in &self.rows[..i] {
                found.insert(weighted.iter().zip(other).map(|(x, y)| x * y).sum::<Number>());
            }
        }
        found.into_iter().collect()
    }

    pub(super) fn write(&self, text: &mut Text) {
        let divisor = text.denominator(&self.weights);
        text.numbers(self.weights.len(), &self.weights, &divisor);
        text.line([divisor]);
        text.table(&self.rows, &Integer::from(1));
    }
}

pub(super) fn write_for_code(
    text: &mut Text,
    witness: Option<&Witness>,
    dim: u32,
    cos: &Number,
) -> Result<(), Failure> {
    match witness {
        None => text.line([0]),
        Some(Witness::Kerdock(vectors)) => {
            let vectors = signs(vectors, dim)?;
            // The code's inner products are multiples of 1/n, so this rational serves for cos.
            let below = || Rational::from(((cos * &Number::from(dim)).floor(), dim.max(1)));
            let cos = cos.rational().unwrap_or_else(below);
            text.line([2]);
            text.line([cos.numer(), cos.denom()]);
            text.line([if vectors.is_empty() { 0 } else { dim }]);
            text.list(&vectors);
        }
        Some(other) => {
            text.line([1]);
            Points::read(text, other, dim)?.write(text);
        }
    }
    Ok(())
}

/// Each sign vector as an integer, a bit a sign.
fn signs(vectors: &[Vec<u8>], dim: u32) -> Result<Vec<Integer>, Failure> {
    if vectors.iter().any(|bytes| 8 * bytes.len() != dim as usize) {
        return Err(Failure::Rejected(format!("a sign vector has not {dim} signs")));
    }
    Ok(vectors.iter().map(|bytes| Integer::from_digits(bytes, Order::Lsf)).collect())
}

/// Each pivot of `L D Lᵀ` with its column of `L`. A pivot of zero is left out.
fn eliminate(mut x: Vec<Vec<Number>>) -> Vec<(Number, Vec<Number>)> {
    let mut columns = Vec::new();
    for k in 0..x.len() {
        let pivot = x[k][k].clone();
        if pivot.is_zero() {
            continue;
        }
        let inverse = &Number::from(1) / &pivot;
        let mut column = vec![Number::default(); k];
        column.extend(x[k..].iter().map(|row| &row[k] * &inverse));
        for row in &mut x[k + 1..] {
            let leading = -&row[k];
            for (entry, multiple) in row.iter_mut().zip(&column) {
                *entry += &(&leading * multiple);
            }
        }
        columns.push((pivot, column));
    }
    columns
}
