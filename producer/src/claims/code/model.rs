//! The two- and three-point program for the size of a spherical code.

use std::collections::BTreeMap;

use rug::Float;
use sharpbound_check::claims::CodeBound;
use sharpbound_check::exact::{Field, Monomial, Number, Polynomial};
use sharpbound_check::sphere;

use super::measure::Neighbourhood;
use crate::algebra::{Tower, powers, to_float};
use crate::certify::Model;
use crate::claims::three_point::TripleIdentity;
use crate::codes::Code;
use crate::program::{Block, ExactBlock, Program, Size};
use crate::run::Subject;
use crate::solver::{Guess, Solver, Start, Status, Unobserved};

/// The accuracy of the two-point bound that scales a start.
const ESTIMATE_BITS: i64 = 4;
/// The precision of a start's moments. Their matrices lose several bits with each degree.
const MOMENT_BITS: u32 = 192;
const MOMENT_BITS_PER_DEGREE: u32 = 12;
/// The bits by which a start's gap exceeds the bound. The gap should stay above the bound until the
/// iterate is feasible, and each 20 bits more than that cost one iteration.
const GAP_BITS: i64 = 16;

/// The optimum of the program is the bound.
#[derive(Clone)]
pub(crate) struct CodeModel {
    pub field: Field,
    pub dim: u32,
    pub cos: Number,
    /// The degree of the three-point function, if there is one.
    pub degree: Option<usize>,
    /// The number of two-point terms.
    pub two_point_degree: usize,
}

/// The coefficients of a polynomial in u, on the rows after the objective.
fn pair_terms(polynomial: &Polynomial) -> Vec<(usize, Number)> {
    polynomial.terms().iter().map(|(monomial, c)| (1 + monomial.exponent(0), c.clone())).collect()
}

/// Gives the few rows of the functions about as much weight as the many of the squares. Otherwise
/// the central path runs close to the boundary of the functions' cones, and steps are short.
fn balance(functions: &mut [Block], squares: &[Block]) {
    let rows = |blocks: &[Block]| blocks.iter().map(|block| block.size).sum::<usize>();
    let emphasis = (3 * rows(squares) / (2 * rows(functions))).max(1).ilog2();
    functions.iter_mut().for_each(|block| block.emphasis = emphasis);
}

impl CodeModel {
    /// Half the degree of the identity in u.
    fn pair_degree(&self) -> usize {
        self.degree.unwrap_or(0).max(self.two_point_degree.div_ceil(2))
    }

    fn triples(&self) -> Option<TripleIdentity> {
        self.degree.map(|degree| TripleIdentity::new(degree, 2 + 2 * self.pair_degree()))
    }

    /// Roughly the two-point bound of the same degree in u, if there is one.
    fn two_point_estimate(&self) -> Option<f64> {
        let two_point_degree = 2 * self.pair_degree();
        let program = Self { degree: None, two_point_degree, ..self.clone() }.program();
        let mut solver = Solver::new(&program, Start::Fresh { extra_bits: 0 }, 0)?;
        let status = solver.advance(ESTIMATE_BITS, None, &Unobserved).ok()?;
        let bound = solver.dual_objective().to_f64();
        (status == Status::Reached && (bound * bound).is_normal()).then_some(bound)
    }

    pub fn subject(&self) -> Subject {
        Subject::CodeBound { degree: self.degree, two_point_degree: self.two_point_degree }
    }

    /// The same model over the tower's field.
    pub fn over(&self, tower: &Tower) -> Self {
        Self { field: tower.field.clone(), cos: tower.embed(&self.cos), ..self.clone() }
    }

    /// Summing the identities over a code is the proof of the bound. So if the code meets it, these
    /// weights combine the rows to an optimal `Z`. `None` if the code is too large.
    pub fn weights_of(&self, code: &Code) -> Option<Vec<Number>> {
        let mut weights = vec![Number::default(); 2 + 2 * self.pair_degree()];
        weights[0] = code.points.into();
        for (t, count) in &code.pairs {
            for (sum, power) in weights[1..].iter_mut().zip(powers(t, 2 * self.pair_degree())) {
                *sum += &(&power * &(*count).into());
            }
        }
        if let Some(identity) = self.triples() {
            weights.extend(identity.moments(&code.triples()?));
        }
        Some(weights)
    }

    /// The polynomial `g = -h_0 - (1 + u)(cos - u) h_1` of a solution.
    pub fn pair_polynomial(&self, solution: &[ExactBlock]) -> Polynomial {
        let [h0, h1] = [&solution[0], &solution[1]].map(|block| {
            let size = block.size();
            let entries = (0..size).flat_map(|i| (0..size).map(move |j| (i, j)));
            entries
                .map(|(i, j)| (Monomial::new([i + j]), -&block.entry(i, j)))
                .collect::<Polynomial>()
        });
        h0 + &(&sphere::interval_weight(0, &self.cos) * &h1)
    }

    pub fn certificate(&self, solution: &[ExactBlock]) -> CodeBound {
        let (pairs, rest) = solution.split_at(2);
        let (two_point, rest) = rest.split_at(self.two_point_degree);
        let mut two_point: Vec<_> = two_point.iter().map(|block| block.entry(0, 0)).collect();
        while two_point.pop_if(|last| last.is_zero()).is_some() {}
        CodeBound {
            dim: self.dim,
            cos: (&self.cos).into(),
            two_point: two_point.iter().map(Into::into).collect(),
            three_point: self.triples().map(|triples| triples.certificate(rest)),
            pair_squares: [pairs[0].stored(), pairs[1].stored()],
        }
    }
}

impl Model for CodeModel {
    fn size(&self) -> Size {
        let (mut size, half) =
            (self.degree.map(TripleIdentity::size).unwrap_or_default(), self.pair_degree());
        size.rows += 2 * half + 1;
        size.blocks.extend([half + 1, half].into_iter().chain(vec![1; self.two_point_degree]));
        Size { field_degree: self.field.degree(), ..size }
    }

    /// The blocks are `h_0`, `h_1`, the `a_k`, the `F_k` and the squares on triples.
    fn program(&self) -> Program {
        let half = self.pair_degree();
        let weights = [Polynomial::constant(1), sphere::interval_weight(0, &self.cos)];
        let mut blocks = Vec::new();
        for (weight, size) in weights.into_iter().zip([half + 1, half]) {
            let basis: Vec<_> = (0..size).map(|power| (0, Monomial::new([power]))).collect();
            blocks.push(Block::gram(&basis, &[vec![weight]], |monomial| 1 + monomial.exponent(0)));
        }
        for gegenbauer in &sphere::gegenbauer(self.dim, self.two_point_degree + 1)[1..] {
            let terms = [vec![(0, 1.into())], pair_terms(gegenbauer)].concat();
            blocks.push(Block::from_entries(1, BTreeMap::from([((0, 0), terms)])));
        }
        let mut rhs = vec![Number::default(); 2 + 2 * half];
        rhs[..2].fill((-1).into());

        let triples = self.triples();
        if let Some(triples) = &triples {
            blocks.extend(triples.function_blocks(self.dim, |k, y| {
                let terms = [vec![(0, u8::from(k == 0).into())], pair_terms(&sphere::on_pairs(&y))];
                (y, terms.concat())
            }));
            let squares = triples.square_blocks(&self.cos);
            balance(&mut blocks, &squares);
            blocks.extend(squares);
            rhs.resize(rhs.len() + triples.rows(), Number::default());
        }
        Program {
            field: self.field.clone(),
            rhs,
            blocks,
            grid: triples.map(|triples| triples.grid()),
        }
    }

    /// The moments of a code as large as the two-point bound allows. With the triples outweighed
    /// by the pairs, and those by the objective, they are the moments of a small code, and feasible.
    fn guess(&self) -> Option<Guess> {
        let (degree, monomials) = (self.degree?, self.triples()?.grid().monomials);
        let (points, cos) = (self.two_point_estimate()?, to_float(&self.cos, 53).to_f64());
        let bits = MOMENT_BITS + MOMENT_BITS_PER_DEGREE * self.pair_degree() as u32;
        let around = Neighbourhood { dim: self.dim, cos, points, bits };
        let pairs = around.pair_moments(2 * self.pair_degree());
        let triples = around.triple_moments(&monomials, 2 * degree);
        let powers = [vec![2], vec![1; pairs.len()], vec![0; triples.len()]].concat();
        let weights = [vec![Float::with_val(bits, 1)], pairs, triples].concat();
        let gap = i64::from(libm::frexp(points).1) + GAP_BITS;
        Some(Guess { weights, powers, gap })
    }
}
