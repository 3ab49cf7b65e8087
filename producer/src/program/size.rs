//! How large a program is, and how much memory its proof will take.

use std::fmt;

use super::Program;

#[derive(Clone, Debug, Default)]
pub(crate) struct Size {
    /// The number of constraints.
    pub rows: usize,
    pub blocks: Vec<usize>,
    /// The exact coefficients that are stored one by one.
    pub coefficients: usize,
}

impl Size {
    /// An estimate of the peak in bytes, for a run that ends near 500 bits of precision.
    pub fn memory(&self, threads: usize) -> f64 {
        let square = |n: usize| (n as f64).powi(2);
        let entries: f64 = self.blocks.iter().map(|&size| square(size)).sum();
        let schur = square(self.rows) * (200.0 + 32.0 * threads as f64);
        2e7 + schur + 500.0 * entries + 200.0 * self.coefficients as f64
    }
}

impl From<&Program> for Size {
    fn from(program: &Program) -> Self {
        let blocks = program.blocks.iter().map(|block| block.size).collect();
        let coefficients = program.blocks.iter().map(|block| block.coefficients.len()).sum();
        Self { rows: program.constraints(), blocks, coefficients }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.blocks.iter().filter(|size| **size > 0).count();
        let largest = self.blocks.iter().max().unwrap_or(&0);
        write!(out, "{} constraints, {count} blocks up to size {largest}", self.rows)
    }
}
