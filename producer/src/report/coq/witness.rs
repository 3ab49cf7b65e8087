//! A code as a `witness` of `spec/coq/checker/Check.v`.

use rug::integer::Order;
use rug::{Integer, Rational};
use sharpbound_check::Failure;
use sharpbound_check::format::Witness;

use super::matrix::{Matrix, common_denominator, numerator_over};
use super::text::Text;

pub(super) fn write(text: &mut Text, witness: Option<&Witness>, dim: u32) -> Result<(), Failure> {
    match witness {
        None => text.line([0]),
        Some(Witness::Gram(stored)) => {
            text.line([1]);
            write_gram(text, &Matrix::read(stored, "witness")?);
        }
        Some(Witness::Kerdock(vectors)) => {
            if vectors.iter().any(|bytes| 8 * bytes.len() != dim as usize) {
                return Err(Failure::Rejected(format!("a sign vector has not {dim} signs")));
            }
            let signs = |bytes: &Vec<u8>| Integer::from_digits(bytes, Order::Lsf);
            text.line([2]);
            text.line([vectors.first().map_or(0, |bytes| 8 * bytes.len())]);
            text.list(&vectors.iter().map(signs).collect::<Vec<_>>());
        }
        Some(_) => return Err(Failure::Declined("Coq does not check this kind of witness".into())),
    }
    Ok(())
}

/// With `X = L D Lᵀ`, writes `D` and `B L`, each column of that scaled to integers.
fn write_gram(text: &mut Text, matrix: &Matrix) {
    let mut rows = vec![Vec::new(); matrix.b.len()];
    let mut weights = Vec::new();
    for (pivot, column_of_l) in eliminate(matrix.x.clone()) {
        let mut column = vec![Rational::new(); rows.len()];
        for (sum, row_of_b) in column.iter_mut().zip(&matrix.b) {
            for (k, value) in row_of_b {
                *sum += Rational::from(value * &column_of_l[*k]);
            }
        }
        let denominator = common_denominator(&column);
        for (row, entry) in rows.iter_mut().zip(&column) {
            row.push(numerator_over(entry, &denominator));
        }
        weights.push(pivot / denominator.square());
    }
    let divisor = common_denominator(&weights);
    text.list(&weights.iter().map(|weight| numerator_over(weight, &divisor)).collect::<Vec<_>>());
    text.line([divisor]);
    text.table(&rows);
}

/// Each pivot of `L D Lᵀ` with its column of `L`. A pivot of zero is left out.
fn eliminate(mut x: Vec<Vec<Rational>>) -> Vec<(Rational, Vec<Rational>)> {
    let mut columns = Vec::new();
    for k in 0..x.len() {
        let pivot = x[k][k].clone();
        if pivot == 0 {
            continue;
        }
        let mut column = vec![Rational::new(); k];
        column.extend(x[k..].iter().map(|row| Rational::from(&row[k] / &pivot)));
        for row in &mut x[k + 1..] {
            let leading = row[k].clone();
            for (entry, multiple) in row.iter_mut().zip(&column) {
                *entry -= Rational::from(&leading * multiple);
            }
        }
        columns.push((pivot, column));
    }
    columns
}
