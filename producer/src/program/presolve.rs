//! From any program to one that the solver accepts.

use super::{Block, Program};
use crate::algebra::{Sparse, null_space};

/// A program whose constraints are independent, and which has one at least.
pub(crate) struct Presolved {
    pub program: Program,
    /// Each of its rows, as a combination of the rows of the given program.
    pub rows: Vec<Sparse>,
    /// How many of its blocks are those of the given program.
    pub given_blocks: usize,
    /// A combination of constraints with a zero matrix and the right-hand side 1.
    pub contradiction: Option<Sparse>,
}

/// A basis of the combinations of constraints whose matrix is zero.
fn dependencies(program: &Program) -> Vec<Sparse> {
    if program.grid.is_some() {
        return Vec::new();
    }
    let mut equations = Vec::new();
    for (_, mut terms) in program.blocks.iter().flat_map(Block::entries) {
        terms.retain(|(row, _)| *row > 0);
        equations.push(terms);
    }
    // The first vector is the objective's row, which no equation mentions.
    null_space(equations, program.rhs.len(), &program.field).split_off(1)
}

fn contradiction(program: &Program, dependencies: &[Sparse]) -> Option<Sparse> {
    for dependency in dependencies {
        let value = program.rhs_of(dependency);
        if !value.is_zero() {
            return Some(dependency.iter().map(|(row, weight)| (*row, weight / &value)).collect());
        }
    }
    None
}

impl Presolved {
    /// For a program that is known to be acceptable as it is.
    pub fn unchanged(program: Program) -> Self {
        let rows = (0..program.rhs.len()).map(|row| vec![(row, 1.into())]).collect();
        Self { rows, given_blocks: program.blocks.len(), program, contradiction: None }
    }

    /// Drops the constraints that depend on earlier ones.
    pub fn new(given: Program) -> Self {
        let given_blocks = given.blocks.len();
        let dependencies = dependencies(&given);
        let contradiction = contradiction(&given, &dependencies);
        let dropped: Vec<_> = dependencies.iter().filter_map(|row| Some(row.last()?.0)).collect();
        let kept = (0..given.rhs.len()).filter(|row| dropped.binary_search(row).is_err());
        let mut rows: Vec<_> = kept.map(|row| vec![(row, 1.into())]).collect();
        let mut program = if dropped.is_empty() { given } else { given.combined(&rows) };
        if program.constraints() == 0 {
            // A last block that is fixed at 1 changes nothing, and gives the solver its row.
            program.blocks.push(Block::scalar(vec![(1, 1.into())]));
            program.rhs.push(1.into());
            rows.push(Vec::new());
        }
        Self { program, rows, given_blocks, contradiction }
    }
}
