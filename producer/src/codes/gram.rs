//! Gram matrices: the operations that constructions share, and the factored form `B X Bᵀ`.

use std::collections::BTreeMap;

use sharpbound_check::exact::{Field, Number};
use sharpbound_check::format::{Element, Factored, Witness};

use super::Code;
use super::exchange::sparsify;
use crate::error::{Error, Result};

pub(super) type Gram = Vec<Vec<Number>>;

fn dot(left: &[Number], right: &[Number]) -> Number {
    let terms = left.iter().zip(right).filter(|(a, b)| !a.is_zero() && !b.is_zero());
    terms.map(|(a, b)| a * b).sum()
}

/// The matrix of a symmetric function on a list.
pub(super) fn tabulate<T>(points: &[T], product: impl Fn(&T, &T) -> Number) -> Gram {
    points.iter().map(|x| points.iter().map(|y| product(x, y)).collect()).collect()
}

/// The Gram matrix of vectors of one length, scaled to length 1.
pub(super) fn of_vectors(vectors: &[Vec<Number>]) -> Gram {
    let scale = &Number::from(1) / &dot(&vectors[0], &vectors[0]);
    tabulate(vectors, |x, y| &dot(x, y) * &scale)
}

/// As [`of_vectors`], and much faster.
pub(super) fn of_integer_vectors(vectors: &[Vec<i32>]) -> Gram {
    let dot = |x: &Vec<i32>, y: &Vec<i32>| x.iter().zip(y).map(|(a, b)| a * b).sum::<i32>();
    let norm = dot(&vectors[0], &vectors[0]);
    tabulate(vectors, |x, y| (dot(x, y), norm).into())
}

/// The points at inner product `t` with the first, as a code in one dimension less.
pub(super) fn layer(gram: &Gram, t: &Number) -> Gram {
    let members: Vec<_> = (0..gram.len()).filter(|&i| gram[0][i] == *t).collect();
    let square = t * t;
    let scale = &Number::from(1) / &(Number::from(1) - &square);
    tabulate(&members, |&i, &j| &(gram[i][j].clone() - &square) * &scale)
}

/// The nearest neighbours of the first point, as a code in one dimension less.
pub(super) fn kissing(gram: &Gram) -> Gram {
    layer(gram, gram[0][1..].iter().max().expect("a code has two points"))
}

/// Linearly independent points, with the factors `L D Lᵀ` of their Gram matrix.
#[derive(Default)]
struct Basis {
    members: Vec<usize>,
    /// The rows of `L`, without the diagonal of ones.
    l: Vec<Vec<Number>>,
    d_inverse: Vec<Number>,
}

impl Basis {
    /// The coefficients of a point on the members, which it joins if it is outside their span.
    /// `None` if its squared distance from the span is negative.
    fn express(&mut self, point: usize, products: &[Number]) -> Option<Vec<Number>> {
        let mut ld = Vec::new();
        for (member, row) in self.members.iter().zip(&self.l) {
            ld.push(products[*member].clone() - &dot(row, &ld));
        }
        let mut row: Vec<_> = ld.iter().zip(&self.d_inverse).map(|(a, b)| a * b).collect();
        let distance = products[point].clone() - &dot(&row, &ld);
        if distance.is_zero() {
            for k in (0..row.len()).rev() {
                for j in 0..k {
                    let change = -&(&self.l[k][j] * &row[k]);
                    row[j] += &change;
                }
            }
            return Some(row);
        }
        let unit = (0..=row.len()).map(|k| u8::from(k == row.len()).into()).collect();
        self.members.push(point);
        self.l.push(row);
        self.d_inverse.push(&Number::from(1) / &distance);
        distance.sign().is_gt().then_some(unit)
    }
}

/// The distribution of the inner products, once the matrix has the shape of a code's.
fn count_pairs(gram: &[Vec<Number>]) -> Result<BTreeMap<Number, u64>, String> {
    if gram.len() < 2 || gram.iter().any(|row| row.len() != gram.len()) {
        return Err("it is not square with at least two rows".into());
    }
    // Keyed by coefficients, because comparing irrational numbers is slow.
    let (one, mut counts) = (Number::from(1), BTreeMap::new());
    for (i, row) in gram.iter().enumerate() {
        if row[i] != one {
            return Err(format!("point {} is not a unit vector", i + 1));
        }
        for (j, t) in row[..i].iter().enumerate() {
            if *t != gram[j][i] {
                return Err(format!("it is not symmetric in row {}, column {}", i + 1, j + 1));
            }
            if *t == one {
                return Err(format!("points {} and {} coincide", j + 1, i + 1));
            }
            counts.entry(t.coefficients()).or_insert((t, 0)).1 += 2;
        }
    }
    Ok(counts.into_values().map(|(t, count)| (t.clone(), count)).collect())
}

/// `X` is the Gram matrix of a basis among the points, and `B` expresses each point on it.
fn factor(gram: &[Vec<Number>], dim: u32) -> Result<Factored, String> {
    let (mut basis, mut b) = (Basis::default(), Vec::new());
    for (i, products) in gram.iter().enumerate() {
        let indefinite = || format!("it is not positive semidefinite at point {}", i + 1);
        let coefficients = basis.express(i, products).ok_or_else(indefinite)?;
        if basis.members.len() > dim as usize {
            return Err(format!("its rank is above the dimension {dim}"));
        }
        let implied = |j: usize| -> Number {
            let terms = coefficients.iter().zip(&basis.members).filter(|(c, _)| !c.is_zero());
            terms.map(|(c, &member)| c * &gram[member][j]).sum()
        };
        // The earlier points already agree with this one, by symmetry.
        if (i + 1..gram.len()).any(|j| implied(j) != products[j]) {
            return Err(indefinite());
        }
        b.push(coefficients);
    }
    let mut members = basis.members;
    b.iter_mut().for_each(|row| row.resize(members.len(), Number::default()));
    sparsify(&mut b, &mut members);

    let sparse = |row: &Vec<Number>| {
        (0..).zip(row).filter(|(_, c)| !c.is_zero()).map(|(k, c)| (k, Element::from(c))).collect()
    };
    let x_row = |k: usize| members[..=k].iter().map(|&j| (&gram[members[k]][j]).into()).collect();
    Ok(Factored { b: b.iter().map(sparse).collect(), x: (0..members.len()).map(x_row).collect() })
}

impl Code {
    /// The code with this Gram matrix, if it is that of distinct unit vectors in `R^dim`.
    pub(crate) fn from_gram(gram: &[Vec<Number>], dim: u32, field: &Field) -> Result<Self> {
        let refusal = |cause| Error::Input(format!("the Gram matrix is no code's: {cause}"));
        let pairs = count_pairs(gram).map_err(refusal)?;
        let witness = Witness::Gram(factor(gram, dim).map_err(refusal)?);
        Ok(Self { dim, points: gram.len() as u64, field: field.clone(), witness, pairs })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::rationals;

    fn from_halves(rows: &[&[i32]], dim: u32) -> Result<Code> {
        let row = |row: &&[i32]| row.iter().map(|&entry| (entry, 2).into()).collect();
        Code::from_gram(&rows.iter().map(row).collect::<Vec<_>>(), dim, &rationals())
    }

    #[test]
    fn a_triangle_is_two_points_and_minus_their_sum() {
        let code = from_halves(&[&[2, -1, -1], &[-1, 2, -1], &[-1, -1, 2]], 2).unwrap();
        assert_eq!(code.pairs, BTreeMap::from([((-1, 2).into(), 6)]));
        let Witness::Gram(Factored { b, x }) = code.witness else { panic!("no Gram matrix") };
        let minus_one = Element::from(&Number::from(-1));
        assert_eq!((x.len(), &b[2][..]), (2, &[(0, minus_one.clone()), (1, minus_one)][..]));
    }

    #[test]
    fn matrices_of_no_code_are_refused() {
        let cases: [(&[&[i32]], &str); 9] = [
            (&[], "two rows"),
            (&[&[2]], "two rows"),
            (&[&[2, 0], &[0]], "square"),
            (&[&[2, 0], &[1, 2]], "symmetric"),
            (&[&[2, 0], &[0, 1]], "point 2 is not a unit"),
            (&[&[2, 2], &[2, 2]], "coincide"),
            (&[&[2, 3], &[3, 2]], "semidefinite at point 2"),
            // Every pivot is positive or zero, but the antipodes disagree about the third point.
            (&[&[2, -2, 0], &[-2, 2, 1], &[0, 1, 2]], "semidefinite at point 2"),
            (&[&[2, 0, 0], &[0, 2, 0], &[0, 0, 2]], "rank"),
        ];
        for (rows, cause) in cases {
            let error = from_halves(rows, 2).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }
}
