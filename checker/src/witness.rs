//! Exact spherical codes (spec/claims.md, "Witnesses").

use std::collections::BTreeMap;

use crate::exact::{Field, Number, Polynomial};
use crate::format::{Factored, Witness};
use crate::limits::{self, spend, within};
use crate::verdict::{Checked, Located};

/// At least two distinct unit vectors that are proved to exist in the stated dimension.
pub(crate) struct Configuration {
    pub points: usize,
    /// The number of ordered pairs of distinct points at each inner product that occurs.
    pub pairs: BTreeMap<Number, usize>,
}

impl Configuration {
    fn add(&mut self, inner_product: Number, pairs: usize) {
        if pairs > 0 {
            *self.pairs.entry(inner_product).or_default() += pairs;
        }
    }

    /// The sum of the potential over ordered pairs of distinct points.
    pub fn energy(&self, potential: &Polynomial) -> Number {
        self.pairs.iter().map(|(t, &count)| &potential.at(t) * &count.into()).sum()
    }
}

impl Witness {
    pub(crate) fn verify(&self, dim: u32, field: &Field) -> Checked<Configuration> {
        let code = match self {
            Self::Gram(matrix) => from_gram(matrix, dim as usize, field).at("Gram matrix")?,
            Self::Kerdock(signs) => from_signs(signs, dim as usize).at("sign vectors")?,
        };
        require!(code.points >= 2, "a code needs at least two points");
        require!(!code.pairs.contains_key(&1.into()), "a point is repeated");
        Ok(code)
    }
}

fn from_gram(matrix: &Factored, dim: usize, field: &Field) -> Checked<Configuration> {
    require!(matrix.x.len() <= dim, "X has size {}, above the dimension", matrix.x.len());
    let (gram, points) = (matrix.verify(field)?, matrix.b.len());
    for i in 0..points {
        require!(gram.upper().get(&(i, i)) == Some(&1.into()), "point {i} is not a unit vector");
    }
    let mut code = Configuration { points, pairs: BTreeMap::new() };
    for (_, inner_product) in gram.upper().iter().filter(|((i, j), _)| i != j) {
        code.add(inner_product.clone(), 2);
    }
    code.add(0.into(), points * (points + 1) - 2 * gram.upper().len());
    Ok(code)
}

fn from_signs(signs: &[Vec<u8>], n: usize) -> Checked<Configuration> {
    within("the dimension or the count", n.max(signs.len()), limits::BLOCK_SIZE)?;
    let root = n.isqrt();
    require!(root * root == n && n.is_power_of_two(), "the dimension is not a power of 4");
    require!(signs.iter().all(|bytes| 8 * bytes.len() == n), "one has not {n} signs");
    // How often each absolute value occurs in the transforms of the products of two vectors.
    let mut occurrences = vec![0; n + 1];
    for (a, first) in signs.iter().enumerate() {
        for second in &signs[..a] {
            spend(2 * n);
            let sign =
                |i: usize| 1 - 2 * i32::from(((first[i / 8] ^ second[i / 8]) >> (i % 8)) & 1);
            for value in walsh_hadamard((0..n).map(sign).collect()) {
                occurrences[value.unsigned_abs() as usize] += 1;
            }
        }
    }
    // Against the standard basis, the n rows of each other basis have n entries ±√n / n.
    occurrences[root] += n * signs.len();

    let points = 2 * n * (signs.len() + 1);
    let mut code = Configuration { points, pairs: BTreeMap::new() };
    code.add((-1).into(), points);
    code.add(0.into(), points * (2 * n - 2));
    for (value, count) in occurrences.into_iter().enumerate() {
        // An occurrence stands for n pairs of lines, each with two orders and four pairs of signs.
        let inner_product = Number::from((value, n));
        code.add(-&inner_product, 4 * n * count);
        code.add(inner_product, 4 * n * count);
    }
    Ok(code)
}

fn walsh_hadamard(mut values: Vec<i32>) -> Vec<i32> {
    for half in (0..values.len().ilog2()).map(|level| 1 << level) {
        for block in values.chunks_exact_mut(2 * half) {
            let (left, right) = block.split_at_mut(half);
            for (x, y) in left.iter_mut().zip(right) {
                (*x, *y) = (*x + *y, *x - *y);
            }
        }
    }
    values
}
