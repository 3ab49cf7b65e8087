//! Shortens a witness by exchanging the points of its basis for others.

use sharpbound_check::exact::Number;

/// The most coefficients in `B` for which the search, whose cost is quadratic in them, is quick.
const SIZE_LIMIT: usize = 2500;

fn weight(row: &[Number]) -> usize {
    row.iter().filter(|c| !c.is_zero()).count()
}

/// The rows that change when point `i` takes the place of basis vector `k`, and what they become.
fn exchanged(b: &[Vec<Number>], i: usize, k: usize) -> Vec<(usize, Vec<Number>)> {
    let inverse = &Number::from(1) / &b[i][k];
    let affected = b.iter().enumerate().filter(|(_, row)| !row[k].is_zero());
    let rows = affected.map(|(j, row)| {
        let (factor, mut row) = (-&(&row[k] * &inverse), row.clone());
        for (entry, c) in row.iter_mut().zip(&b[i]).filter(|(_, c)| !c.is_zero()) {
            *entry += &(&factor * c);
        }
        row[k] = -&factor;
        (j, row)
    });
    rows.collect()
}

/// Row `i` of `b` expresses point `i` on the points in `basis`. One pass makes every exchange that
/// leaves fewer non-zero entries.
pub(super) fn sparsify(b: &mut [Vec<Number>], basis: &mut [usize]) {
    let degree = b.iter().flatten().map(|c| c.coefficients().len()).max().unwrap_or(1);
    if b.len() * basis.len() * degree * degree > SIZE_LIMIT {
        return;
    }
    for i in 0..b.len() {
        for (k, member) in basis.iter_mut().enumerate() {
            if b[i][k].is_zero() {
                continue;
            }
            let rows = exchanged(b, i, k);
            let before: usize = rows.iter().map(|(j, _)| weight(&b[*j])).sum();
            if rows.iter().map(|(_, row)| weight(row)).sum::<usize>() < before {
                rows.into_iter().for_each(|(j, row)| b[j] = row);
                *member = i;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_vector_with_many_multiples_joins_the_basis() {
        let matrix = |rows: [[i32; 2]; 4]| rows.map(|row| row.map(Number::from).to_vec());
        let (mut b, mut basis) = (matrix([[1, 0], [0, 1], [1, 1], [-1, -1]]), [0, 1]);
        sparsify(&mut b, &mut basis);
        assert_eq!((b, basis), (matrix([[1, -1], [0, 1], [1, 0], [-1, 0]]), [2, 1]));
    }
}
