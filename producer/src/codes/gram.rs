//! Gram matrices with every entry written out, and the operations that constructions share.

use sharpbound_check::exact::Number;

pub(super) type Gram = Vec<Vec<Number>>;

pub(super) fn dot(left: &[Number], right: &[Number]) -> Number {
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
