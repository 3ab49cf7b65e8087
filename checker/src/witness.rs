//! Exact spherical codes (spec/claims.md, "Witnesses").

use std::collections::BTreeMap;

use crate::{kerdock, prelude::*};

/// At least two distinct unit vectors that are proved to exist in the stated dimension.
pub(crate) struct Configuration {
    pub points: usize,
    /// The number of ordered pairs of distinct points at each inner product that occurs.
    pub pairs: BTreeMap<Number, usize>,
}

impl Configuration {
    pub fn add(&mut self, inner_product: Number, pairs: usize) {
        if pairs > 0 {
            *self.pairs.entry(inner_product).or_default() += pairs;
        }
    }
}

impl Witness {
    pub(crate) fn verify(&self, dim: u32, field: &Field) -> Checked<Configuration> {
        let code = match self {
            Self::Gram(matrix) => from_gram(matrix, dim as usize, field).at("Gram matrix")?,
            Self::Kerdock(signs) => kerdock::from_signs(signs, dim as usize).at("sign vectors")?,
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
