//! The Schur complement of the blocks whose entries are simply listed, a strip of rows at a time:
//! first `X A_s Z⁻¹` summed by class, then its products with every `A_r`.

use super::{Operands, Plane, columns};
use crate::linalg::{Modulus, Residue, STRIP, Strip, triangle, triangle_index};
use crate::program::Block;

/// One `A_s` in one block: its rows i that are not zero, each with its (j, coefficient).
type SparseMatrix = Vec<(usize, Vec<(u32, u32)>)>;

struct ListedBlock {
    index: usize,
    /// The entries of each class that has terms. Classes are numbered across all listed blocks.
    classes: Vec<Vec<(usize, usize)>>,
    first_class: usize,
}

pub(super) struct ListedBlocks {
    blocks: Vec<ListedBlock>,
    classes: usize,
    /// For each row, its matrices in the listed blocks that it touches.
    matrices: Vec<Vec<(usize, SparseMatrix)>>,
    /// For each row, its (class, coefficient). Coefficients too are numbered across blocks.
    terms: Vec<Vec<(u32, u32)>>,
}

impl ListedBlocks {
    pub fn new(rows: usize, blocks: &[&Block]) -> Self {
        let mut listed = Self {
            blocks: Vec::new(),
            classes: 0,
            matrices: vec![Vec::new(); rows],
            terms: vec![Vec::new(); rows],
        };
        let mut first_coefficient = 0;
        for (index, block) in
            blocks.iter().enumerate().filter(|(_, block)| block.grid_basis.is_none())
        {
            listed.add_matrices(block, first_coefficient);
            let mut members = vec![Vec::new(); block.classes.len()];
            triangle(block.size)
                .zip(&block.class_of)
                .for_each(|(entry, class)| members[*class as usize].push(entry));
            let (first_class, mut classes) = (listed.classes, Vec::new());
            for (terms, members) in
                block.classes.iter().zip(members).filter(|(terms, _)| !terms.is_empty())
            {
                for &(row, coefficient) in terms {
                    listed.terms[row as usize]
                        .push((listed.classes as u32, first_coefficient + coefficient));
                }
                classes.push(members);
                listed.classes += 1;
            }
            listed.blocks.push(ListedBlock { index, classes, first_class });
            first_coefficient += block.coefficients.len() as u32;
        }
        listed
    }

    fn add_matrices(&mut self, block: &Block, first_coefficient: u32) {
        let number = self.blocks.len();
        for (i, j) in (0..block.size).flat_map(|i| (0..block.size).map(move |j| (i, j))) {
            for &(row, coefficient) in block.terms(i, j) {
                let matrix = last_with_key(&mut self.matrices[row as usize], number);
                last_with_key(matrix, i).push((j as u32, first_coefficient + coefficient));
            }
        }
    }

    /// Each strip of columns down to the diagonal.
    pub fn upper_triangle(&self, modulus: &Modulus, operands: &[Operands<'_>]) -> Plane {
        let operands = || self.blocks.iter().map(|block| &operands[block.index]);
        let coefficients: Vec<Residue> = operands().flat_map(Operands::coefficients).collect();
        let mut products: Vec<_> = operands().map(Product::new).collect();
        let mut by_class = vec![Strip::default(); self.classes];
        let strip = |(strip, rows): (usize, &[Vec<(usize, SparseMatrix)>])| {
            by_class.fill(Strip::default());
            for (lane, matrices) in rows.iter().enumerate() {
                for (number, matrix) in matrices {
                    let (block, product) = (&self.blocks[*number], &mut products[*number]);
                    product.compute(modulus, matrix, &coefficients);
                    for (members, sum) in
                        block.classes.iter().zip(&mut by_class[block.first_class..])
                    {
                        let total = members.iter().map(|&(i, j)| product.both_sides(i, j)).sum();
                        sum.0[lane] = Residue::new(modulus.reduce(total));
                    }
                }
            }
            let mut column = vec![Strip::default(); STRIP * strip + rows.len()];
            for (entry, terms) in column.iter_mut().zip(&self.terms) {
                let terms = terms.iter().map(|&(class, index)| {
                    (coefficients[index as usize], &by_class[class as usize])
                });
                modulus.combine(entry, terms);
            }
            column
        };
        self.matrices.chunks(STRIP).enumerate().map(strip).collect()
    }
}

fn last_with_key<T: Default>(list: &mut Vec<(usize, T)>, key: usize) -> &mut T {
    if list.last().is_none_or(|last| last.0 != key) {
        list.push((key, T::default()));
    }
    let last = list.len() - 1;
    &mut list[last].1
}

/// `X A Z⁻¹ R` for one block and one `A` after another.
struct Product {
    x: Vec<Residue>,
    inverse: Plane,
    right: Vec<Strip>,
    result: Plane,
}

impl Product {
    fn new(operands: &Operands<'_>) -> Self {
        let (size, modulus) = (operands.data.block.size, operands.modulus);
        let inverse = modulus.residues(&operands.inverse.values, modulus.one());
        let inverse: Plane =
            (0..size.div_ceil(STRIP)).map(|strip| columns(&inverse, size, strip)).collect();
        Self {
            x: operands.x(),
            right: vec![Strip::default(); size],
            result: inverse.clone(),
            inverse,
        }
    }

    fn compute(&mut self, modulus: &Modulus, matrix: &SparseMatrix, coefficients: &[Residue]) {
        for (inverse, result) in self.inverse.iter().zip(&mut self.result) {
            for ((_, row), right) in matrix.iter().zip(&mut self.right) {
                modulus.combine(
                    right,
                    row.iter()
                        .map(|&(j, index)| (coefficients[index as usize], &inverse[j as usize])),
                );
            }
            for (k, result) in result.iter_mut().enumerate() {
                let terms = matrix.iter().zip(&self.right);
                modulus.combine(
                    result,
                    terms.map(|((i, _), right)| (self.x[triangle_index(k, *i)], right)),
                );
            }
        }
    }

    fn both_sides(&self, i: usize, j: usize) -> u128 {
        let entry = |i: usize, j: usize| self.result[j / STRIP][i].0[j % STRIP].get();
        u128::from(entry(i, j) + if i == j { 0 } else { entry(j, i) })
    }
}
