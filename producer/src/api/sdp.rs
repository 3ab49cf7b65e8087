//! A semidefinite program that is stated in Rust.

use std::collections::BTreeMap;

use rug::Rational;
use sharpbound_check::claims::SdpProgram;
use sharpbound_check::exact::Number;
use sharpbound_check::format::Element;
use sharpbound_check::limits::BLOCK_SIZE;

use super::{Options, Proof};
use crate::claims::sdp::SdpSolution;
use crate::error::{Error, Result};
use crate::input::sdpa;

/// A semidefinite program with rational data, in SDPA's form: minimise `c·x` with
/// `x_1 F_1 + ... + x_m F_m - F_0` positive semidefinite.
///
/// A value is anything that converts to a [`Rational`], such as `2` or `(1, 3)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Sdp {
    costs: Vec<Element>,
    blocks: Vec<i32>,
    entries: BTreeMap<[u32; 4], Element>,
}

fn element(value: impl Into<Rational>) -> Element {
    (&Number::from(value)).into()
}

impl Sdp {
    /// The program with the vector `c` and these block sizes, whose matrices are still zero.
    /// A size of `-n` is a diagonal block of size `n`.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if a size is 0, or the sizes are past the limits of an SDPA file.
    pub fn new(costs: impl IntoIterator<Item: Into<Rational>>, blocks: &[i32]) -> Result<Self> {
        let rows: u64 = blocks.iter().map(|size| u64::from(size.unsigned_abs())).sum();
        if rows > sdpa::COUNT as u64 || blocks.iter().any(|n| *n == 0 || *n > BLOCK_SIZE as i32) {
            return Err(Error::Input(format!(
                "a block must have from 1 to {BLOCK_SIZE} rows, and all together at most {}",
                sdpa::COUNT
            )));
        }
        let costs = costs.into_iter().map(element).collect();
        Ok(Self { costs, blocks: blocks.into(), entries: BTreeMap::new() })
    }

    /// The program in the bytes of an SDPA sparse file.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], with the line and the cause, if the file is broken or ambiguous.
    pub fn from_sdpa(bytes: &[u8]) -> Result<Self> {
        let SdpProgram { costs, blocks, entries } = sdpa::parse(bytes)?;
        Ok(Self { costs, blocks, entries: entries.into_iter().collect() })
    }

    /// Sets an entry of `F_matrix`, and its mirror image, in place of any earlier value.
    /// The block, the row and the column are counted from 0.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the program has no such entry.
    pub fn set(
        &mut self,
        matrix: usize,
        block: usize,
        (row, column): (usize, usize),
        value: impl Into<Rational>,
    ) -> Result<&mut Self> {
        let size = self.blocks.get(block).copied().unwrap_or(0);
        let inside = row.max(column) < size.unsigned_abs() as usize && (size > 0 || row == column);
        if !inside || matrix > self.costs.len() {
            let place = format!("({row}, {column}) in block {block} of F_{matrix}");
            return Err(Error::Input(format!("there is no entry {place}")));
        }
        let position = [matrix, block, row.min(column), row.max(column)].map(|k| k as u32);
        match element(value) {
            zero if zero.0.is_empty() => self.entries.remove(&position),
            value => self.entries.insert(position, value),
        };
        Ok(self)
    }

    /// Proves the best that `sharpbound sdp` reaches: the exact optimum, bounds, or infeasibility.
    /// The theorem's facts `exact`, `lower`, `upper` and `infeasible` say which.
    ///
    /// # Errors
    ///
    /// [`Error::NoProof`] if it reaches none of them, and [`Error::Input`] if an option is out of
    /// range or the program cannot fit in memory.
    pub fn prove(&self, options: &Options) -> Result<Proof> {
        let Self { costs, blocks, entries } = self.clone();
        let program = SdpProgram { costs, blocks, entries: entries.into_iter().collect() };
        Proof::verified(&SdpSolution::find(&program, &options.session()?)?.certificate())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_built_program_is_the_one_in_the_file() -> Result<()> {
        let mut built = Sdp::new([(1, 3)], &[2, -2])?;
        built.set(0, 0, (1, 0), 5)?.set(0, 0, (0, 1), -1)?.set(1, 1, (1, 1), 7)?;
        built.set(1, 0, (0, 0), 1)?.set(1, 0, (0, 0), 0)?;
        assert_eq!(built, Sdp::from_sdpa(b"1\n2\n2 -2\n1/3\n0 1 1 2 -1\n1 2 2 2 7\n")?);
        for (matrix, block, place) in
            [(2, 0, (0, 0)), (0, 2, (0, 0)), (0, 0, (0, 2)), (0, 1, (0, 1))]
        {
            assert!(matches!(built.set(matrix, block, place, 1), Err(Error::Input(_))));
        }
        for size in [0, 8193, i32::MIN] {
            assert!(matches!(Sdp::new([1], &[size]), Err(Error::Input(_))));
        }
        Ok(())
    }
}
