//! Codes given by sign vectors (spec/claims.md, "Witnesses").

use crate::prelude::*;
use crate::witness::Configuration;

/// Counts the inner products of the code that the sign vectors of length `n` stand for.
pub(crate) fn from_signs(signs: &[Vec<u8>], n: usize) -> Checked<Configuration> {
    within("the dimension or the count", n.max(signs.len()), limits::BLOCK_SIZE)?;
    let root = n.isqrt();
    require!(root * root == n && n.is_power_of_two(), "the dimension is not a power of 4");
    require!(signs.iter().all(|bytes| 8 * bytes.len() == n), "one has not {n} signs");
    // How often each absolute value occurs in the transforms of the products of two vectors.
    let mut occurrences = vec![0; n + 1];
    for (a, first) in signs.iter().enumerate() {
        for second in &signs[..a] {
            spend(64 + 4 * n);
            let differs = |i: usize| ((first[i / 8] ^ second[i / 8]) >> (i % 8)) & 1;
            for value in walsh_hadamard((0..n).map(|i| 1 - 2 * i32::from(differs(i))).collect()) {
                occurrences[value.unsigned_abs() as usize] += 1;
            }
        }
    }
    // Against the standard basis, the n rows of each other basis have n entries ±√n / n.
    occurrences[root] += n * signs.len();

    let points = 2 * n * (signs.len() + 1);
    let mut code = Configuration { points, pairs: Default::default() };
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
