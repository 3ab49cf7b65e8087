//! The sums-of-squares program of a polynomial problem at one degree (docs/minimize.md, "Method").
//!
//! There is a row for each monomial that the equations do not eliminate. Row 0 is the constant's,
//! so the program's optimum is minus the best lower bound.

use std::collections::{BTreeMap, BTreeSet};

use sharpbound_check::claims::WeightedSquare;
use sharpbound_check::exact::{Monomial, Number, Polynomial};

use super::ideal::{Ideal, degree_of, monomials, times};
use super::problem::Problem;
use crate::algebra::gathered;
use crate::certify::Model;
use crate::linalg::triangle;
use crate::program::{Block, ExactBlock, Program, Size};

/// The most monomials of up to half the degree, and of up to the whole degree.
const LARGEST_BASIS: usize = 1000;
const MOST_ROWS: usize = 20_000;

/// A sum of squares times the product of some constraints.
struct Square {
    factors: Vec<usize>,
    basis: Vec<Monomial>,
    /// The remainder of the weight times each product of two monomials of the basis.
    images: BTreeMap<Monomial, Polynomial>,
}

impl Square {
    fn image(&self, i: usize, j: usize) -> &Polynomial {
        &self.images[&(&self.basis[i] * &self.basis[j])]
    }
}

pub(crate) struct Relaxation<'a> {
    problem: &'a Problem,
    ideal: Ideal,
    /// The objective's remainder.
    target: Polynomial,
    squares: Vec<Square>,
}

impl<'a> Relaxation<'a> {
    /// No term of the identity has a higher degree than this. `None` if it is too large to build.
    pub fn new(problem: &'a Problem, degree: usize) -> Option<Self> {
        let cap = |variable| match problem.is_unconstrained() {
            true => problem.objective.terms().keys().map(|m| m.exponent(variable) / 2).max(),
            false => Some(degree),
        };
        let caps: Vec<_> = (0..problem.variables.len()).map(|k| cap(k).unwrap_or(0)).collect();
        let equations: Vec<_> =
            problem.equations().iter().map(|[i, _]| &problem.constraints[*i]).collect();
        let room = equations.iter().filter_map(|g| degree.checked_sub(g.degree())).max();
        let factors = monomials(&caps, room.unwrap_or(0), MOST_ROWS)?;
        let mut half = monomials(&caps, degree / 2, LARGEST_BASIS)?;
        let ideal = Ideal::new(&equations, &factors, degree, &problem.field);
        half.retain(|monomial| ideal.is_reduced(monomial));

        let square = |factors: Vec<usize>| {
            let weight = problem.product(&factors);
            let fits = |m: &&Monomial| 2 * degree_of(m) + weight.degree() <= degree;
            let basis: Vec<_> = half.iter().filter(fits).cloned().collect();
            let products: BTreeSet<_> =
                triangle(basis.len()).map(|(i, j)| &basis[i] * &basis[j]).collect();
            let image = |m: Monomial| (m.clone(), ideal.reduce(&times(&weight, &m)));
            Square { factors, basis, images: products.into_iter().map(image).collect() }
        };
        let squares = problem.weights().into_iter().map(square).collect();
        let target = ideal.reduce(&problem.objective);
        let mut relaxation = Self { problem, ideal, target, squares };
        while relaxation.prune() {}
        Some(relaxation)
    }

    /// If only diagonal entries of one sign reach a monomial that the objective lacks, they are
    /// zero, and their monomials go. With no constraints, what stays lies in half the Newton
    /// polytope. Says whether any went.
    fn prune(&mut self) -> bool {
        let mut signs = BTreeMap::new();
        for square in &self.squares {
            for (i, j) in triangle(square.basis.len()) {
                for (monomial, c) in square.image(i, j).terms() {
                    let sign = (i == j).then(|| c.sign());
                    let known = signs.entry(monomial.clone()).or_insert(sign);
                    *known = known.filter(|_| *known == sign);
                }
            }
        }
        let forces_zero = |m: &Monomial| {
            signs[m].is_some() && degree_of(m) > 0 && !self.target.terms().contains_key(m)
        };
        let mut pruned = false;
        for Square { basis, images, .. } in &mut self.squares {
            let before = basis.len();
            basis.retain(|m| {
                let image = &images[&(m * m)];
                !image.is_zero() && !image.terms().keys().any(forces_zero)
            });
            pruned |= basis.len() < before;
        }
        pruned
    }

    /// Whether the equations alone have no solution, since 1 is a combination of them.
    pub fn is_contradictory(&self) -> bool {
        !self.ideal.is_reduced(&Monomial::default())
    }

    /// The monomials of the first block, whose slack is the matrix of moments.
    pub fn moment_basis(&self) -> &[Monomial] {
        &self.squares[0].basis
    }

    fn rows(&self) -> BTreeMap<Monomial, usize> {
        let entries = self
            .squares
            .iter()
            .flat_map(|square| triangle(square.basis.len()).map(|(i, j)| square.image(i, j)));
        let constant = Monomial::default();
        let used = entries.chain([&self.target]).flat_map(|p| p.terms().keys()).chain([&constant]);
        let graded: BTreeSet<_> = used.map(|monomial| (degree_of(monomial), monomial)).collect();
        graded.into_iter().map(|(_, monomial)| monomial.clone()).zip(0..).collect()
    }

    /// The squares that sum to the objective less `lower`. These and `over`, which is the problem,
    /// are in the field to which `embed` leads.
    pub fn certificate(
        &self,
        blocks: &[ExactBlock],
        lower: &Number,
        over: &Problem,
        embed: impl Fn(&Number) -> Number,
    ) -> Vec<WeightedSquare> {
        let (mut squares, equations) = (Vec::new(), over.equations());
        let mut rest = over.objective.clone() - &Polynomial::constant(lower.clone());
        for (Square { factors, basis, .. }, block) in self.squares.iter().zip(blocks) {
            squares.extend(stored(over, factors, basis.iter(), block));
            if !equations.is_empty() {
                let term = |((i, j), value): ((usize, usize), Number)| {
                    (&basis[i] * &basis[j], &value * &(1 + u8::from(i != j)).into())
                };
                let form: Polynomial = block.upper_triangle().into_iter().map(term).collect();
                rest = rest - &(&form * &over.product(factors));
            }
        }
        // For any h, h g = (h + 1)²/4 g + (h - 1)²/4 (-g).
        let factors =
            (!equations.is_empty()).then(|| self.ideal.factors(&rest, &over.field, embed));
        for (equation, h) in factors.into_iter().flatten() {
            for (constraint, shift) in equations[equation].into_iter().zip([1, -1]) {
                let root = h.clone() + &Polynomial::constant(shift);
                let column: Vec<_> = root.terms().values().cloned().enumerate().collect();
                let block = ExactBlock::new(column.len(), [column], vec![(1, 4).into()]);
                squares.extend(stored(over, &[constraint], root.terms().keys(), &block));
            }
        }
        squares
    }
}

impl Model for Relaxation<'_> {
    fn size(&self) -> Size {
        let blocks: Vec<_> = self.squares.iter().map(|square| square.basis.len()).collect();
        let coefficients = blocks.iter().map(|size| 2 * size * size).sum();
        Size { rows: self.rows().len() - 1, blocks, coefficients }
    }

    fn program(&self) -> Program {
        let rows = self.rows();
        let terms = |p: &Polynomial| gathered(p.terms().iter().map(|(m, c)| (rows[m], c.clone())));
        let block = |square: &Square| {
            let entries =
                triangle(square.basis.len()).map(|(i, j)| ((i, j), terms(square.image(i, j))));
            Block::from_entries(square.basis.len(), entries.collect())
        };
        let mut rhs = vec![Number::default(); rows.len()];
        terms(&self.target).into_iter().for_each(|(row, value)| rhs[row] = value);
        let blocks = self.squares.iter().map(block).collect();
        Program { field: self.problem.field.clone(), rhs, blocks, grid: None }
    }
}

/// A square without the monomials that it does not use. `None` if it is zero.
fn stored<'a>(
    problem: &Problem,
    factors: &[usize],
    basis: impl Iterator<Item = &'a Monomial>,
    block: &ExactBlock,
) -> Option<WeightedSquare> {
    let mut matrix = block.shortest();
    let used = basis.zip(&matrix.b).filter(|(_, row)| !row.is_empty());
    let basis: Vec<_> = used.map(|(monomial, _)| problem.exponents(monomial)).collect();
    matrix.b.retain(|row| !row.is_empty());
    let factors = factors.iter().map(|factor| *factor as u32).collect();
    (!basis.is_empty()).then_some(WeightedSquare { factors, basis, matrix })
}
