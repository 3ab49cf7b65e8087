//! A Gram matrix as its few distinct entries, and for each pair of points which of them it has.

use std::collections::BTreeMap;

use sharpbound_check::exact::Number;

/// A symmetric matrix with ones on its diagonal and nowhere else.
pub(super) struct PairClasses {
    /// The distinct entries, with the 1 of the diagonal first.
    values: Vec<Number>,
    /// For each entry, its index in `values`.
    classes: Vec<Vec<u32>>,
}

impl PairClasses {
    /// The matrix with these entries off the diagonal, which [`Self::assign`] has yet to place.
    pub fn new(points: usize, products: impl IntoIterator<Item = Number>) -> Self {
        let values = std::iter::once(1.into()).chain(products).collect();
        Self { values, classes: vec![vec![0; points]; points] }
    }

    /// Gives a pair the inner product with this index, counted from 0.
    pub fn assign(&mut self, [i, j]: [usize; 2], product: usize) {
        let class = product as u32 + 1;
        self.classes[i][j] = class;
        self.classes[j][i] = class;
    }

    /// The error says why the matrix does not have the shape of a code's.
    pub fn of_gram(gram: &[Vec<Number>]) -> Result<Self, String> {
        if gram.len() < 2 || gram.iter().any(|row| row.len() != gram.len()) {
            return Err("it is not square with at least two rows".into());
        }
        let (one, mut matrix) = (Number::from(1), Self::new(gram.len(), []));
        // Keyed by coefficients, because comparing irrational numbers is slow.
        let mut indices = BTreeMap::new();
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
                let known = indices.len();
                let index = *indices.entry(t.coefficients()).or_insert(known);
                if index == known {
                    matrix.values.push(t.clone());
                }
                matrix.assign([i, j], index);
            }
        }
        Ok(matrix)
    }

    pub fn points(&self) -> usize {
        self.classes.len()
    }

    /// Equal for two pairs exactly if their entries are.
    pub fn class(&self, i: usize, j: usize) -> u32 {
        self.classes[i][j]
    }

    pub fn entry(&self, i: usize, j: usize) -> &Number {
        &self.values[self.classes[i][j] as usize]
    }

    /// The number of ordered pairs of distinct points at each inner product.
    pub fn distribution(&self) -> BTreeMap<Number, u64> {
        let mut counts = vec![0; self.values.len()];
        for &class in self.classes.iter().flatten() {
            counts[class as usize] += 1;
        }
        self.values.iter().cloned().zip(counts).skip(1).collect()
    }

    /// The product with a vector, by one exact multiplication for each distinct entry of a row.
    pub fn times(&self, vector: &[u32]) -> Vec<Number> {
        let (mut image, mut weights) = (Vec::new(), vec![0u64; self.values.len()]);
        for row in &self.classes {
            for (&class, &x) in row.iter().zip(vector) {
                weights[class as usize] += u64::from(x);
            }
            let mut sum = Number::default();
            for &class in row {
                let weight = std::mem::take(&mut weights[class as usize]);
                if weight > 0 {
                    sum += &(&self.values[class as usize] * &weight.into());
                }
            }
            image.push(sum);
        }
        image
    }
}
