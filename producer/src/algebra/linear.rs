//! Exact linear algebra over a number field, done over Q on the powers of its generator.

use rug::{Integer, Rational};
use sharpbound_check::exact::{Field, Number};

use super::flint;
use super::lattice::{ModularKernel, Rows, product_over, solve_augmented, transpose};
use super::numbers::{coordinates, element, generator, integral, over};

/// The degree to work in: rational data needs no expansion.
pub(super) fn working_degree<'a>(
    numbers: impl IntoIterator<Item = &'a Number>,
    field: &Field,
) -> usize {
    if numbers.into_iter().all(|x| x.field().is_none()) { 1 } else { field.degree() }
}

/// The coordinates of `x, x a, ..., x a^(degree - 1)`.
pub(super) fn multiples(x: &Number, a: &Number, degree: usize) -> Vec<Vec<Rational>> {
    let mut x = x.clone();
    let mut rows = vec![coordinates(&x, degree)];
    for _ in 1..degree {
        x = &x * a;
        rows.push(coordinates(&x, degree));
    }
    rows
}

/// The solution of a square system by Dixon's method, or `None` if the matrix is singular.
pub(crate) fn solve(matrix: &[Vec<Number>], rhs: &[Number], field: &Field) -> Option<Vec<Number>> {
    assert!(matrix.len() == rhs.len() && matrix.iter().all(|row| row.len() == rhs.len()));
    if rhs.is_empty() {
        return Some(Vec::new());
    }
    // A rational matrix is solved once, with a right-hand side for each power of the generator.
    let (degree, a) = (working_degree(matrix.iter().flatten(), field), generator(field));
    let sides = if degree == 1 { working_degree(rhs, field) } else { 1 };
    let rows = matrix.iter().zip(rhs).flat_map(|(row, b)| {
        let mut columns: Vec<_> = row.iter().flat_map(|x| multiples(x, &a, degree)).collect();
        columns.extend(coordinates(b, degree * sides).chunks(degree).map(<[_]>::to_vec));
        transpose(&columns)
    });
    let solution = transpose(&solve_augmented(rows)?).concat();
    Some(solution.chunks(degree * sides).map(|x| element(x, field)).collect())
}

/// The coordinates of the vector times each power of `a`. They span over Q what it spans over the
/// field.
pub(super) fn rational_span(vector: &[Number], a: &Number, degree: usize) -> Vec<Vec<Rational>> {
    let entries: Vec<_> = vector.iter().map(|x| multiples(x, a, degree)).collect();
    transpose(&entries).iter().map(|row| row.concat()).collect()
}

/// The same vectors, each scaled to integers.
fn expand(vector: &[Number], a: &Number, degree: usize) -> Rows {
    rational_span(vector, a, degree).iter().map(|row| integral(row)).collect()
}

/// A basis of the same span with short integral entries, shortest first.
pub(crate) fn reduce_basis(vectors: &[Vec<Number>], field: &Field) -> Vec<Vec<Number>> {
    let (degree, a) = (working_degree(vectors.iter().flatten(), field), generator(field));
    let expanded: Rows = vectors.iter().flat_map(|vector| expand(vector, &a, degree)).collect();
    let (echelon, scale) = flint::echelon_form(&expanded);
    if echelon.is_empty() {
        return Vec::new();
    }
    // FLINT's scale is a minor, and may be far larger than the denominators.
    let content = echelon.iter().flatten().fold(scale.clone(), |common, x| common.gcd(x));
    let divide = |row: Vec<Integer>| row.into_iter().map(|x| x.div_exact(&content)).collect();
    let echelon: Rows = echelon.into_iter().map(divide).collect();
    let denominator = scale.div_exact(&content).abs();

    // Clearing denominators row by row would give only a sublattice of the span's integer points.
    let weights = ModularKernel::new(&echelon, &denominator).basis;
    let mut short = flint::lll(&product_over(&weights, &echelon, &denominator));
    short.sort_by_cached_key(|row| row.iter().map(|x| x * x).sum::<Integer>());
    let contract = |row: &Vec<Integer>| {
        over(row, Integer::ONE).chunks(degree).map(|x| element(x, field)).collect()
    };
    let short: Vec<Vec<Number>> = short.iter().map(contract).collect();
    if degree == 1 { short } else { independent(&short, field) }
}

/// Those vectors that the ones before them do not span.
pub(super) fn independent(vectors: &[Vec<Number>], field: &Field) -> Vec<Vec<Number>> {
    let (degree, a) = (field.degree(), generator(field));
    let expanded: Rows = vectors.iter().flat_map(|vector| expand(vector, &a, degree)).collect();
    let (columns, _) = flint::echelon_form(&transpose(&expanded));
    let pivots = columns.iter().filter_map(|row| row.iter().position(|x| *x != 0));
    pivots.step_by(degree).map(|pivot| vectors[pivot / degree].clone()).collect()
}
