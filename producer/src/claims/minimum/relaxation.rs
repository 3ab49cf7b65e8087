//! The sums-of-squares program of a polynomial problem at one degree (docs/minimize.md, "Method").
//!
//! There is a row for each monomial that the equations do not eliminate. Row 0 is the constant's,
//! so the program's optimum is minus the best lower bound.

use std::collections::{BTreeMap, BTreeSet};

use sharpbound_check::exact::{Monomial, Number, Polynomial};

use super::ideal::{Ideal, Multiple};
use super::monomials::{degree_of, monomials, times};
use super::problem::Problem;
use crate::algebra::{Sparse, gathered};
use crate::certify::Model;
use crate::linalg::triangle;
use crate::program::{Block, Entries, Program, Size};

/// The most monomials in a square, and the most by which an equation is multiplied.
const LARGEST_BASIS: usize = 1000;
const MOST_MULTIPLES: usize = 20_000;

/// A sum of squares times the product of some constraints.
#[derive(Clone)]
pub(super) struct Square {
    pub factors: Vec<usize>,
    pub basis: Vec<Monomial>,
    /// The remainder of the weight times each product of two monomials of the basis.
    images: BTreeMap<Monomial, Polynomial>,
}

impl Square {
    fn new(factors: Vec<usize>, weight: &Polynomial, basis: Vec<Monomial>, ideal: &Ideal) -> Self {
        let mut images = BTreeMap::new();
        for (i, j) in triangle(basis.len()) {
            let product = &basis[i] * &basis[j];
            images.entry(product).or_insert_with_key(|m| ideal.reduce(&times(weight, m)));
        }
        Self { factors, basis, images }
    }

    fn image(&self, i: usize, j: usize) -> &Polynomial {
        &self.images[&(&self.basis[i] * &self.basis[j])]
    }
}

pub(super) struct Relaxation {
    pub problem: Problem,
    pub ideal: Ideal,
    /// The objective's remainder.
    target: Polynomial,
    pub squares: Vec<Square>,
}

/// The highest exponent of each variable in a square. With no constraints nothing could cancel
/// one above half the objective's.
fn exponent_caps(problem: &Problem, degree: usize) -> Vec<usize> {
    if !problem.is_unconstrained() {
        return vec![degree; problem.variables.len()];
    }
    let terms = problem.objective.terms();
    let highest = |variable| terms.keys().map(|m| m.exponent(variable)).max().unwrap_or(0);
    (0..problem.variables.len()).map(|variable| highest(variable) / 2).collect()
}

fn multiples_of_equations(problem: &Problem, degree: usize) -> Option<Vec<Multiple>> {
    let caps = exponent_caps(problem, degree);
    let mut multiples = Vec::new();
    for (k, [constraint, _]) in problem.equations().into_iter().enumerate() {
        let equation = &problem.constraints[constraint];
        let Some(room) = degree.checked_sub(equation.degree()) else { continue };
        for factor in monomials(&caps, room, MOST_MULTIPLES)? {
            multiples.push(Multiple::new(k, equation, factor));
        }
    }
    Some(multiples)
}

impl Relaxation {
    /// No term of the identity has a higher degree than this. `None` if it is too large to build.
    pub fn new(problem: &Problem, degree: usize) -> Option<Self> {
        let mut half = monomials(&exponent_caps(problem, degree), degree / 2, LARGEST_BASIS)?;
        let ideal = Ideal::new(multiples_of_equations(problem, degree)?, &problem.field);
        half.retain(|monomial| ideal.is_reduced(monomial));

        let mut squares = Vec::new();
        for factors in problem.weights() {
            let weight = problem.product(&factors);
            let mut basis = half.clone();
            basis.retain(|monomial| 2 * degree_of(monomial) + weight.degree() <= degree);
            squares.push(Square::new(factors, &weight, basis, &ideal));
        }
        let target = ideal.reduce(&problem.objective);
        let mut relaxation = Self { problem: problem.clone(), ideal, target, squares };
        while relaxation.prune() {}
        Some(relaxation)
    }

    /// The monomials that only diagonal entries reach, all with one sign.
    fn one_signed_rows(&self) -> BTreeSet<Monomial> {
        let (mut signs, mut mixed) = (BTreeMap::new(), BTreeSet::new());
        for square in &self.squares {
            for (i, j) in triangle(square.basis.len()) {
                for (monomial, c) in square.image(i, j).terms() {
                    if i != j || *signs.entry(monomial).or_insert(c.sign()) != c.sign() {
                        mixed.insert(monomial);
                    }
                }
            }
        }
        signs.into_keys().filter(|monomial| !mixed.contains(monomial)).cloned().collect()
    }

    /// The entries of a one-signed row that the objective lacks are zero, so their monomials go.
    /// With no constraints, what stays lies in half the Newton polytope. Says whether any went.
    fn prune(&mut self) -> bool {
        let mut zero_rows = self.one_signed_rows();
        zero_rows.retain(|row| degree_of(row) > 0 && !self.target.terms().contains_key(row));
        let mut pruned = false;
        for Square { basis, images, .. } in &mut self.squares {
            let before = basis.len();
            basis.retain(|monomial| {
                let image = &images[&(monomial * monomial)];
                !image.is_zero() && !image.terms().keys().any(|row| zero_rows.contains(row))
            });
            pruned |= basis.len() < before;
        }
        pruned
    }

    /// Whether the equations alone have no solution, since 1 is a combination of them.
    pub fn is_contradictory(&self) -> bool {
        !self.ideal.is_reduced(&Monomial::default())
    }

    /// The row of each monomial, by rising degree.
    pub fn rows(&self) -> BTreeMap<Monomial, usize> {
        let constant = Monomial::default();
        let mut used = BTreeSet::from([&constant]);
        used.extend(self.target.terms().keys());
        for square in &self.squares {
            for (i, j) in triangle(square.basis.len()) {
                used.extend(square.image(i, j).terms().keys());
            }
        }
        let mut graded: Vec<_> = used.into_iter().cloned().collect();
        graded.sort_by_key(degree_of);
        graded.into_iter().zip(0..).collect()
    }
}

impl Model for Relaxation {
    fn size(&self) -> Size {
        let blocks: Vec<_> = self.squares.iter().map(|square| square.basis.len()).collect();
        let coefficients = blocks.iter().map(|size| 2 * size * size).sum();
        Size { rows: self.rows().len() - 1, blocks, coefficients }
    }

    fn program(&self) -> Program {
        let rows = self.rows();
        let by_row = |polynomial: &Polynomial| -> Sparse {
            gathered(polynomial.terms().iter().map(|(m, c)| (rows[m], c.clone())))
        };
        let mut rhs = vec![Number::default(); rows.len()];
        for (row, value) in by_row(&self.target) {
            rhs[row] = value;
        }
        let mut blocks = Vec::new();
        for square in &self.squares {
            let mut entries = Entries::new();
            for (i, j) in triangle(square.basis.len()) {
                entries.insert((i, j), by_row(square.image(i, j)));
            }
            blocks.push(Block::from_entries(square.basis.len(), entries));
        }
        Program { field: self.problem.field.clone(), rhs, blocks, grid: None }
    }
}
