//! From values at the exponents of a set of monomials, closed under division, to coefficients.
//!
//! Divided differences along each axis give the Newton form, and expanding it along each axis
//! gives the monomials. Both are triangular, so they never leave the set.

use std::collections::BTreeMap;

use crate::linalg::{Modulus, Strip};

/// For each axis, the indices of the points on every line parallel to it, in ascending order.
pub(super) struct Lines(Vec<Vec<usize>>);

impl Lines {
    /// The points must be in lexicographic order.
    pub fn new(points: &[[usize; 3]]) -> Self {
        let mut lines = BTreeMap::<_, Vec<usize>>::new();
        for axis in 0..3 {
            for (index, mut point) in points.iter().copied().enumerate() {
                point[axis] = 0;
                lines.entry((axis, point)).or_default().push(index);
            }
        }
        Self(lines.into_values().filter(|line| line.len() > 1).collect())
    }
}

/// The two triangular matrices for the nodes 0, 1, 2, ..., times R.
pub(super) struct Interpolation<'a> {
    modulus: &'a Modulus,
    /// The weight of the value at j in the i-th divided difference.
    differences: Vec<Vec<u64>>,
    /// The coefficient of `x^i` in `x (x - 1) ... (x - j + 1)`, as `[j][i]`.
    newton: Vec<Vec<u64>>,
}

impl<'a> Interpolation<'a> {
    pub fn new(modulus: &'a Modulus, nodes: usize) -> Self {
        let prime = modulus.prime;
        let (mut differences, mut newton) = (vec![vec![modulus.one]], vec![vec![modulus.one]]);
        for n in 1..nodes {
            // The next row is the previous one shifted, less a multiple of itself.
            let next = |previous: &[u64], multiple: u64, factor: u64| {
                let at = |k: usize| previous.get(k).copied().unwrap_or(0);
                let entry =
                    |k: usize| at(k.wrapping_sub(1)) + prime - modulus.times(at(k), multiple);
                (0..=n).map(|k| modulus.times(entry(k), factor)).collect::<Vec<_>>()
            };
            differences.push(next(&differences[n - 1], 1, modulus.invert(n as u64)));
            newton.push(next(&newton[n - 1], n as u64 - 1, 1));
        }
        Self { modulus, differences, newton }
    }

    pub fn apply(&self, lines: &Lines, values: &mut [Strip]) {
        let mut result = Strip::default();
        for line in &lines.0 {
            for i in (1..line.len()).rev() {
                let terms = self.differences[i].iter().zip(line);
                self.modulus
                    .combine(&mut result, terms.map(|(weight, index)| (*weight, &values[*index])));
                values[line[i]] = result;
            }
        }
        for line in &lines.0 {
            for i in 1..line.len() - 1 {
                let terms = self.newton[i..].iter().zip(&line[i..]);
                self.modulus
                    .combine(&mut result, terms.map(|(row, index)| (row[i], &values[*index])));
                values[line[i]] = result;
            }
        }
    }
}
