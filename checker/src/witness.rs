//! Exact spherical codes (spec/claims.md, "Witnesses").

use std::collections::BTreeMap;

use crate::exact::{Field, Number, Polynomial};
use crate::stored::{Factored, Witness};
use crate::verdict::{Checked, Located, require, within};
use crate::{limits, price, psd::PositiveSemidefinite, work::spend};

/// At least two distinct unit vectors that `verify` has proved to exist in the given dimension.
pub(crate) struct Code {
    pub points: usize,
    /// For each inner product t that occurs, the number `A_t` of ordered pairs of distinct points.
    pub pairs: BTreeMap<Number, usize>,
}

impl Code {
    pub fn verify(witness: &Witness, dim: u32, field: &Field) -> Checked<Self> {
        let code = match witness {
            Witness::Gram(matrix) => from_gram(matrix, dim, field).at("Gram matrix")?,
            Witness::Kerdock(signs) => from_signs(signs, dim).at("sign vectors")?,
        };
        // Steps 4 and 5. Unit vectors with the inner product 1 are equal.
        require!(code.points >= 2, "a code needs at least two points");
        require!(!code.pairs.contains_key(&1.into()), "a point is repeated");
        Ok(code)
    }

    /// `Σ A_t potential(t)`: the sum over ordered pairs of distinct points.
    pub fn energy(&self, potential: &Polynomial) -> Number {
        self.pairs.iter().map(|(t, &count)| &potential.value_at(t) * &count.into()).sum()
    }

    fn add_pairs(&mut self, inner_product: Number, count: usize) {
        if count > 0 {
            *self.pairs.entry(inner_product).or_default() += count;
        }
    }
}

/// The code with this Gram matrix. Its rank is at most the size of X, so it fits in `R^dim`.
fn from_gram(stored: &Factored, dim: u32, field: &Field) -> Checked<Code> {
    require!(stored.x.len() <= dim as usize, "X has size {}, above the dimension", stored.x.len());
    let gram = PositiveSemidefinite::verify(stored, field)?.upper();
    let points = stored.b.len();
    // This shows too that no row of B is empty, so that every pair of points is listed.
    for i in 0..points {
        require!(gram.get(&(i, i)) == Some(&1.into()), "point {i} is not a unit vector");
    }
    let mut code = Code { points, pairs: BTreeMap::new() };
    for ((i, j), inner_product) in &gram {
        if i != j {
            code.add_pairs(inner_product.clone(), 2);
        }
    }
    Ok(code)
}

/// The code that holds ± the standard basis, and ± a basis for each vector of `dim` signs.
fn from_signs(signs: &[Vec<u8>], dim: u32) -> Checked<Code> {
    let n = dim as usize;
    within("the dimension or the count", n.max(signs.len()), limits::BLOCK_SIZE)?;
    let root = n.isqrt();
    require!(root * root == n && n.is_power_of_two(), "the dimension is not a power of 4");
    require!(signs.iter().all(|bytes| 8 * bytes.len() == n), "one has not {n} signs");

    // `line_pairs[w]` counts the unordered pairs of lines, from two different bases, whose inner
    // product is ±w/n. Each line of the standard basis has ±√n/n with every line of another.
    let mut line_pairs = vec![0; n + 1];
    line_pairs[root] = n * n * signs.len();
    for (index, first) in signs.iter().enumerate() {
        for second in &signs[..index] {
            spend(price::CHANGED_ENTRY + price::TERM_OF_A_SUM * n);
            let products = (0..n).map(|i| sign(first, i) * sign(second, i)).collect();
            // Each value W(c) occurs for n pairs of lines.
            for w in walsh_hadamard(products) {
                line_pairs[w.unsigned_abs() as usize] += n;
            }
        }
    }

    let points = 2 * n * (signs.len() + 1);
    let mut code = Code { points, pairs: BTreeMap::new() };
    // Within its own basis, a point has one opposite and is orthogonal to the rest.
    code.add_pairs((-1).into(), points);
    code.add_pairs(0.into(), points * (2 * n - 2));
    for (w, count) in line_pairs.into_iter().enumerate() {
        // Two lines hold eight ordered pairs of points: four at -w/n, and four at w/n.
        let inner_product = Number::from((w, n));
        code.add_pairs(-&inner_product, 4 * count);
        code.add_pairs(inner_product, 4 * count);
    }
    Ok(code)
}

/// Sign i of a vector: -1 where its bit is set, and otherwise 1.
fn sign(bits: &[u8], i: usize) -> i32 {
    if bits[i / 8] & (1 << (i % 8)) == 0 { 1 } else { -1 }
}

/// The list of `Σ_i H_ci values[i]` for all c. The length is a power of 2.
fn walsh_hadamard(mut values: Vec<i32>) -> Vec<i32> {
    // H is a tensor product of one matrix [[1, 1], [1, -1]] for each bit of the index.
    for bit in 0..values.len().ilog2() {
        let half = 1 << bit;
        for block in values.chunks_exact_mut(2 * half) {
            for i in 0..half {
                let (x, y) = (block[i], block[i + half]);
                (block[i], block[i + half]) = (x + y, x - y);
            }
        }
    }
    values
}
