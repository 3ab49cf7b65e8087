//! The three-point program for the energy of a polynomial potential.

use sharpbound_check::claims::EnergyProof;
use sharpbound_check::exact::{Field, Number, Polynomial};
use sharpbound_check::sphere;

use crate::certify::{Model, Point};
use crate::claims::three_point::TripleIdentity;
use crate::program::{Program, Size};

/// The free constant `c` is eliminated, so the identity's constant coefficient is the objective.
#[derive(Clone)]
pub(crate) struct EnergyModel {
    pub field: Field,
    pub dim: u32,
    pub points: u64,
    /// Has degree at most `2 degree`.
    pub potential: Polynomial,
    pub degree: usize,
}

impl EnergyModel {
    /// The bound is this multiple of the program's optimum.
    pub fn bound_per_objective(&self) -> Number {
        -&(&Number::from(self.points) * &(self.points - 1).into())
    }

    pub fn certificate(&self, solution: &Point) -> EnergyProof {
        let indices = 0..=self.degree;
        let row_sum = |i| indices.clone().map(|j| solution.blocks[0].entry(i, j)).sum();
        let at_ones: Number = indices.clone().map(row_sum).sum();
        let constant = &at_ones / &(self.points - 1).into() - &solution.objective;
        let three_point = TripleIdentity::new(self.degree, 0).certificate(&solution.blocks);
        EnergyProof { constant: (&constant).into(), three_point }
    }
}

impl Model for EnergyModel {
    fn size(&self) -> Size {
        let size = TripleIdentity::size(self.degree);
        Size { rows: size.rows - 1, ..size }
    }

    fn program(&self) -> Program {
        let (triples, n) = (TripleIdentity::new(self.degree, 0), self.points);
        let mut blocks = triples.function_blocks(self.dim, |k, y| {
            let share = &y * &Number::from(n - 2) + &sphere::on_pairs(&y);
            (share, vec![(0, (u8::from(k == 0), n - 1).into())])
        });
        blocks.extend(triples.square_blocks(&1.into()));
        let mut rhs = vec![Number::default(); triples.rows()];
        for (row, value) in triples.terms(&sphere::symmetrize(&self.potential)) {
            rhs[row] = value;
        }
        Program { field: self.field.clone(), rhs, blocks, grid: Some(triples.grid()) }
    }
}
