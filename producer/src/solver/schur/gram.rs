//! The Schur complement of the Gram blocks on the grid.
//!
//! As a polynomial in two points p and q it is `tr(w(p) X(p, q) w(q) Z⁻¹(p, q)ᵀ)`, where `w` is a
//! block's matrix of weights and `X(p, q)` has the forms `b(p)ᵀ X b(q)` of its parts.

use rayon::prelude::*;

use super::evaluation::{Evaluator, Layout};
use super::interpolation::Lines;
use super::primes::Prime;
use super::{Operands, Plane, columns};
use crate::linalg::{Modulus, Residue, STRIP, Strip};
use crate::program::{Block, Grid};

struct GramBlock {
    index: usize,
    /// The monomials of each part.
    parts: Vec<Layout>,
    /// The monomials of all weights, and for each one its (lane `a * parts + b`, coefficient).
    weight_layout: Layout,
    weight_terms: Vec<Vec<(usize, usize)>>,
}

pub(super) struct GramBlocks {
    /// The monomials in lexicographic order, whose exponents are also the points.
    points: Vec<[usize; 3]>,
    /// For each row of the Schur complement that is on the grid, the index among them of its monomial.
    point_of_row: Vec<Option<usize>>,
    lines: Lines,
    blocks: Vec<GramBlock>,
}

impl GramBlock {
    fn new(index: usize, block: &Block, grid: &Grid) -> Option<Self> {
        let basis = block.grid_basis.as_ref()?;
        let constants: Vec<_> =
            (0..).map_while(|part| basis.iter().position(|b| *b == (part, [0; 3]))).collect();
        let count = constants.len();
        let part = |part| {
            Layout::new(basis.iter().zip(0..).filter(|(b, _)| b.0 == part).map(|(b, i)| (b.1, i)))
        };
        let mut terms = std::collections::BTreeMap::<_, Vec<_>>::new();
        for lane in 0..count * count {
            for &(row, coefficient) in block.terms(constants[lane / count], constants[lane % count])
            {
                let monomial = grid.monomials[row as usize - grid.first_row];
                terms.entry(monomial).or_default().push((lane, coefficient as usize));
            }
        }
        let (parts, weight_layout) =
            ((0..count).map(part).collect(), Layout::new(terms.keys().copied().zip(0..)));
        Some(Self { index, parts, weight_layout, weight_terms: terms.into_values().collect() })
    }
}

/// Sets lane j of `target[i]` to lane i of `source[j]`.
fn transpose(source: &[Strip], target: &mut [Strip]) {
    for (i, target) in target.iter_mut().take(STRIP).enumerate() {
        for (value, source) in target.0.iter_mut().zip(source) {
            *value = source.0[i];
        }
    }
}

impl GramBlocks {
    /// `rows` are the program's, in the order of the Schur complement.
    pub fn new(grid: &Grid, rows: impl Iterator<Item = usize>, blocks: &[&Block]) -> Self {
        let mut points = grid.monomials.clone();
        points.sort_unstable();
        let point = |row: usize| {
            let monomial = grid.monomials.get(row.checked_sub(grid.first_row)?)?;
            points.binary_search(monomial).ok()
        };
        let point_of_row = rows.map(point).collect();
        let blocks = blocks
            .iter()
            .enumerate()
            .filter_map(|(i, block)| GramBlock::new(i, block, grid))
            .collect();
        Self { lines: Lines::new(&points), points, point_of_row, blocks }
    }

    /// The nodes on each axis.
    pub fn nodes(&self) -> usize {
        1 + self.points.iter().flatten().max().unwrap_or(&0)
    }

    /// Adds to the upper triangle that `plane` holds.
    pub fn add_to(&self, plane: &mut Plane, prime: &Prime, operands: &[Operands<'_>]) {
        let Prime { modulus, powers, interpolation } = prime;
        let count = self.points.len();
        let mut values: Plane = vec![vec![Strip::default(); count]; count.div_ceil(STRIP)];
        let mut at_points = AtPoints { modulus, powers, points: &self.points, halves: Vec::new() };
        for block in &self.blocks {
            at_points.add_block(block, &operands[block.index], &mut values);
        }

        for (strip, done) in (1..values.len()).flat_map(|s| (0..s).map(move |done| (s, done))) {
            let (left, right) = values.split_at_mut(strip);
            transpose(&right[0][STRIP * done..], &mut left[done][STRIP * strip..]);
        }
        values.par_iter_mut().for_each(|column| interpolation.apply(modulus, &self.lines, column));
        let mut column = vec![Strip::default(); count];
        for (strip, target) in plane.iter_mut().enumerate() {
            // Gather the points of this strip's rows into lanes, and interpolate the other side.
            let points = self.point_of_row[STRIP * strip..].iter().take(STRIP);
            let lanes: Vec<_> =
                (0..).zip(points).filter_map(|(lane, point)| Some((lane, (*point)?))).collect();
            for (source, column) in values.iter().zip(column.chunks_mut(STRIP)) {
                column.fill(Strip::default());
                for &(lane, point) in &lanes {
                    column
                        .iter_mut()
                        .zip(source[point].0)
                        .for_each(|(row, value)| row.0[lane] = value);
                }
            }
            interpolation.apply(modulus, &self.lines, &mut column);
            for (row, point) in target.iter_mut().zip(&self.point_of_row) {
                let Some(point) = point else { continue };
                for (sum, value) in row.0.iter_mut().zip(&column[*point].0) {
                    *sum = Residue::new(sum.get() + value.get());
                }
            }
        }
    }
}

struct AtPoints<'a> {
    modulus: &'a Modulus,
    powers: &'a [Vec<Residue>],
    points: &'a [[usize; 3]],
    /// For `X` and `Z⁻¹` and each part: the rows' forms at the points q, which are the columns.
    halves: Vec<Plane>,
}

impl AtPoints<'_> {
    fn evaluator<'a>(&'a self, layout: &'a Layout, coefficients: &'a [Strip]) -> Evaluator<'a> {
        Evaluator::new(self.modulus, self.powers, layout, coefficients)
    }

    fn evaluate_right_side(&mut self, block: &GramBlock, operands: &Operands<'_>) {
        let (size, parts) = (operands.data.block.size, block.parts.len());
        let mut halves = std::mem::take(&mut self.halves);
        halves.resize(
            halves.len().max(2 * parts),
            vec![Vec::new(); self.points.len().div_ceil(STRIP)],
        );
        let matrices = [operands.x(), self.modulus.residues(&operands.inverse.values, 1)];
        let forms = halves[..2 * parts].par_iter_mut().enumerate().with_max_len(1);
        forms.for_each(|(index, half)| {
            self.evaluate_rows(&matrices[index / parts], size, &block.parts[index % parts], half);
        });
        self.halves = halves;
    }

    /// Sets `half[q][i]` to the form of row i of a symmetric matrix at the strip of points q.
    fn evaluate_rows(&self, matrix: &[Residue], size: usize, layout: &Layout, half: &mut Plane) {
        half.iter_mut().for_each(|rows| rows.resize(rows.len().max(size), Strip::default()));
        let mut tile = [Strip::default(); STRIP];
        for strip in 0..size.div_ceil(STRIP) {
            let coefficients = columns(matrix, size, strip);
            let mut evaluator = self.evaluator(layout, &coefficients);
            for (points, rows) in self.points.chunks(STRIP).zip(&mut *half) {
                for (point, value) in points.iter().zip(&mut tile) {
                    evaluator.evaluate(*point, value);
                }
                transpose(&tile, &mut rows[STRIP * strip..size]);
            }
        }
    }

    /// The weights at every point, times R, in the first lanes.
    fn weights(&self, block: &GramBlock, operands: &Operands<'_>) -> Vec<Strip> {
        let residues = operands.coefficients();
        let mut coefficients = vec![Strip::default(); block.weight_terms.len()];
        for (strip, terms) in coefficients.iter_mut().zip(&block.weight_terms) {
            terms.iter().for_each(|&(lane, index)| strip.0[lane] = residues[index]);
        }
        let mut evaluator = self.evaluator(&block.weight_layout, &coefficients);
        let mut weights = vec![Strip::default(); self.points.len()];
        for (point, weight) in self.points.iter().zip(&mut weights) {
            evaluator.evaluate(*point, weight);
            for residue in &mut weight.0 {
                *residue = Residue::new(self.modulus.least(residue.get()));
            }
        }
        weights
    }

    /// Adds the block's values for all p up to the end of each strip of points q.
    fn add_block(&mut self, block: &GramBlock, operands: &Operands<'_>, values: &mut Plane) {
        self.evaluate_right_side(block, operands);
        let weights = self.weights(block, operands);
        let strips = values.par_iter_mut().enumerate().with_max_len(1);
        strips.for_each(|(strip, sums)| self.add_strip(block, &weights, strip, sums));
    }

    fn add_strip(&self, block: &GramBlock, weights: &[Strip], strip: usize, sums: &mut [Strip]) {
        let (modulus, n) = (self.modulus, block.parts.len());
        let pairs: Vec<_> = (0..n).flat_map(|a| (0..n).map(move |b| (a, b))).collect();
        let [mut at_q, mut left, mut right] = [(); 3].map(|()| vec![Strip::default(); n * n]);
        transpose(&weights[STRIP * strip..], &mut at_q);
        let mut evaluators = Vec::new();
        for halves in self.halves.chunks(n).take(2) {
            let form =
                |&(a, b): &(usize, usize)| self.evaluator(&block.parts[a], &halves[b][strip]);
            evaluators.extend(pairs.iter().map(form));
        }
        let mut forms = vec![Strip::default(); 2 * n * n];
        let one = Strip([Residue::new(modulus.one()); STRIP]);
        let points = self.points.iter().zip(weights).take(STRIP * (strip + 1));
        for ((point, at_p), sum) in points.zip(sums) {
            for (evaluator, form) in evaluators.iter_mut().zip(&mut forms) {
                evaluator.evaluate(*point, form);
            }
            let (x, inverse) = forms.split_at(n * n);
            for (&(a, b), (left, right)) in pairs.iter().zip(left.iter_mut().zip(&mut right)) {
                modulus.combine(left, (0..n).map(|c| (at_p.0[a * n + c], &x[c * n + b])));
                modulus.dot(right, (0..n).map(|c| (&inverse[a * n + c], &at_q[c * n + b])));
            }
            let so_far = *sum;
            modulus.dot(sum, left.iter().zip(&right).chain([(&so_far, &one)]));
        }
    }
}
