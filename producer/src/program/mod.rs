//! A semidefinite program with exact data: the one form that the solver and the rounding know.

mod exact_block;
mod export;
mod face;
mod presolve;
mod rebase;
mod restriction;
mod size;

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

use sharpbound_check::exact::{Field, Monomial, Number, Polynomial};

use crate::algebra::Tower;
use crate::linalg::{triangle, triangle_index};
pub(crate) use exact_block::{ExactBlock, ExactSolution, image_of_classes};
pub(crate) use face::Face;
pub(crate) use presolve::Presolved;
pub(crate) use restriction::{Entries, combination};
pub(crate) use size::Size;

/// Minimise `<A_0, X> - rhs[0]` over positive semidefinite blocks `X` with `<A_r, X> = rhs[r]`
/// for every row r ≥ 1. These rows must be linearly independent.
#[derive(Clone)]
pub(crate) struct Program {
    pub field: Field,
    pub rhs: Vec<Number>,
    pub blocks: Vec<Block>,
    /// Only a program whose rows are independent by construction has one.
    pub grid: Option<Grid>,
}

/// Consecutive rows that are the coefficients of a polynomial in three variables. With each
/// monomial, all of its divisors are present.
#[derive(Clone)]
pub(crate) struct Grid {
    pub first_row: usize,
    pub monomials: Vec<[usize; 3]>,
}

/// One block of every `A_r`. Entries that agree in all rows form a class and share their terms.
#[derive(Clone)]
pub(crate) struct Block {
    pub size: usize,
    /// The class of each entry, in the order of [`triangle`].
    pub class_of: Vec<u32>,
    /// For each class, its (row, index of the coefficient), with the rows ascending.
    pub classes: Vec<Vec<(u32, u32)>>,
    pub coefficients: Vec<Number>,
    /// Set if the block is a Gram form on the program's grid: each index's (part, monomial).
    /// Every part has the monomial 1.
    pub grid_basis: Option<Vec<(usize, [usize; 3])>>,
    /// The solver keeps `X Z` near `2^emphasis μ I` in this block.
    pub emphasis: u32,
}

impl Block {
    /// Entries with equal keys form a class, whose terms `terms` gives.
    fn by_key<K: Hash + Eq>(
        size: usize,
        key: impl Fn(usize, usize) -> K,
        mut terms: impl FnMut(&K) -> Vec<(u32, u32)>,
    ) -> Self {
        let (mut known, mut classes) = (HashMap::new(), Vec::new());
        let class = |(i, j)| {
            *known.entry(key(i, j)).or_insert_with_key(|key| {
                let mut terms = terms(key);
                terms.sort_unstable();
                classes.push(terms);
                classes.len() as u32 - 1
            })
        };
        let class_of = triangle(size).map(class).collect();
        Self { size, class_of, classes, coefficients: Vec::new(), grid_basis: None, emphasis: 0 }
    }

    /// From the (row, value) pairs of each entry (i, j) with j ≤ i. No row may occur twice.
    pub fn from_entries(
        size: usize,
        mut entries: BTreeMap<(usize, usize), Vec<(usize, Number)>>,
    ) -> Self {
        let (used, mut coefficients) = (entries.keys().copied().collect::<Vec<_>>(), Vec::new());
        let key = |i, j| used.binary_search(&(i, j)).ok();
        let block = Self::by_key(size, key, |key| {
            let terms = key.and_then(|index| entries.remove(&used[index])).unwrap_or_default();
            let intern = |(row, value): (usize, Number)| {
                coefficients.push(value);
                (row as u32, coefficients.len() as u32 - 1)
            };
            terms.into_iter().filter(|(_, value)| !value.is_zero()).map(intern).collect()
        });
        Self { coefficients, ..block }
    }

    /// The Gram form whose entry for (part a, monomial m) and (part b, monomial n) is the
    /// polynomial `m n weights[a][b]`. `row_of` gives the row of each monomial's coefficient.
    pub fn gram(
        basis: &[(usize, Monomial)],
        weights: &[Vec<Polynomial>],
        row_of: impl Fn(&Monomial) -> usize,
    ) -> Self {
        let (mut coefficients, mut first) = (Vec::new(), HashMap::new());
        for (a, b) in triangle(weights.len()) {
            first.insert((a, b), coefficients.len() as u32);
            coefficients.extend(weights[a][b].terms().values().cloned());
        }
        let key = |i: usize, j: usize| {
            let ((a, m), (b, n)) = (&basis[i], &basis[j]);
            (*a.max(b), *a.min(b), m * n)
        };
        let block = Self::by_key(basis.len(), key, |(a, b, product)| {
            let rows = weights[*a][*b].terms().keys().map(|term| row_of(&(term * product)) as u32);
            rows.zip(first[&(*a, *b)]..).collect()
        });
        Self { coefficients, ..block }
    }

    /// `2^emphasis`.
    pub fn weight(&self) -> f64 {
        f64::from(1u32 << self.emphasis)
    }

    /// `<X, Z> / μ` on the central path.
    pub fn weighted_size(&self) -> f64 {
        self.size as f64 * self.weight()
    }

    /// The terms of an entry.
    pub fn terms(&self, i: usize, j: usize) -> &[(u32, u32)] {
        &self.classes[self.class_of[triangle_index(i, j)] as usize]
    }
}

impl Program {
    /// The number of constraints.
    pub fn constraints(&self) -> usize {
        self.rhs.len() - 1
    }

    /// The same program over the tower's field.
    pub fn over(&self, tower: &Tower) -> Cow<'_, Self> {
        if tower.field.degree() == self.field.degree() {
            return Cow::Borrowed(self);
        }
        let mut program = Self { field: tower.field.clone(), ..self.clone() };
        let coefficients = program.blocks.iter_mut().flat_map(|block| &mut block.coefficients);
        for number in coefficients.chain(&mut program.rhs).filter(|x| x.field().is_some()) {
            *number = tower.embed(number);
        }
        Cow::Owned(program)
    }

    /// The whole cone of every block.
    pub fn whole_faces(&self) -> Vec<Face> {
        self.blocks.iter().map(|block| Face::whole(block.size)).collect()
    }
}
