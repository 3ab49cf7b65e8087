//! A semidefinite program, and the request for its value.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rug::Rational;
use sha2::{Digest, Sha256};
use sharpbound_check::claims::SdpProgram;
use sharpbound_check::exact::{Field, Number};
use sharpbound_check::format::{Element, FieldDescription};
use sharpbound_check::limits::BLOCK_SIZE;

use super::options::Options;
use super::proof::{self, Files, Proof};
use super::source::note_on;
use crate::algebra::{generator, rationals};
use crate::claims::sdp::SdpSolution;
use crate::error::{Error, Remark, Result};
use crate::input::sdpa::{self, Decimals, SdpaFile};
use crate::run::output;

/// A semidefinite program with rational data, in SDPA's form: minimise `c·x` with
/// `x_1 F_1 + ... + x_m F_m - F_0` positive semidefinite.
///
/// A value is anything that converts to a [`Rational`], such as `2` or `(1, 3)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Sdp {
    costs: Vec<Element>,
    blocks: Vec<i32>,
    entries: BTreeMap<[u32; 4], Element>,
    /// Q, unless the program is from a file with algebraic values.
    field: FieldDescription,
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
        let field = rationals().description().clone();
        Ok(Self { costs, blocks: blocks.into(), entries: BTreeMap::new(), field })
    }

    /// The program in the bytes of an SDPA file. Its decimals are taken exactly.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], with the line and the cause, if the file is broken or ambiguous.
    pub fn from_sdpa(bytes: &[u8]) -> Result<Self> {
        let SdpaFile { program, field, .. } = sdpa::parse(bytes, Decimals::AsWritten)?;
        let (SdpProgram { costs, blocks, entries }, field) = (program, field.description().clone());
        Ok(Self { costs, blocks, entries: entries.into_iter().collect(), field })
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
        SdpRequest::new(self.clone()).prove(options).map_err(Error::untyped)
    }
}

/// Certifies the optimum of a semidefinite program, bounds on it, or its infeasibility.
#[derive(Clone, Debug)]
pub struct SdpRequest {
    program: SdpProgram,
    field: Field,
    path: Option<PathBuf>,
    /// What was read, if the program is from a file.
    summary: Option<String>,
    notes: Vec<Remark>,
    solution: Option<PathBuf>,
}

impl SdpRequest {
    /// For a program that was built in Rust.
    pub fn new(Sdp { costs, blocks, entries, field }: Sdp) -> Self {
        let program = SdpProgram { costs, blocks, entries: entries.into_iter().collect() };
        let field = Field::new(&field).expect("the description is that of a field");
        Self { program, field, path: None, summary: None, notes: Vec::new(), solution: None }
    }

    /// For the program in an SDPA file. Its decimals are taken exactly.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], with the line and the cause, if the file is broken or ambiguous.
    pub fn from_file(path: &Path) -> Result<Self> {
        Self::read(path, Decimals::AsWritten)
    }

    /// The same, with each long decimal taken as the simple fraction that it rounds, if any.
    ///
    /// # Errors
    ///
    /// As [`SdpRequest::from_file`].
    pub fn from_file_with_fractions(path: &Path) -> Result<Self> {
        Self::read(path, Decimals::AsFractions)
    }

    fn read(path: &Path, decimals: Decimals) -> Result<Self> {
        let file = sdpa::read(path, decimals)?;
        let summary = Some(format!("{}: {}", output::shown(path), file.summary()));
        let notes = file.notes.iter().map(|note| note_on(path, note)).collect();
        let SdpaFile { program, field, .. } = file;
        Ok(Self { program, field, path: Some(path.into()), summary, notes, solution: None })
    }

    /// What was left out of the file or changed, and what else it may mean. Show these to the user.
    pub fn notes(&self) -> &[Remark] {
        &self.notes
    }

    /// Also writes the exact x, its slack X and Y to this file, as text.
    pub fn write_solution(self, path: impl Into<PathBuf>) -> Self {
        Self { solution: Some(path.into()), ..self }
    }

    /// Proves the best that is reached. The theorem's facts `exact`, `lower`, `upper` and
    /// `infeasible` say what that is.
    ///
    /// # Errors
    ///
    /// If an option is out of range, a file cannot be written, or neither side has a point.
    pub fn prove(&self, options: &Options) -> Result<Proof> {
        let encoded = bincode::serde::encode_to_vec(&self.program, bincode::config::standard());
        let mut description =
            format!("sdp, program {:x}", Sha256::digest(encoded.unwrap_or_default()));
        if self.field.degree() > 1 {
            description += &format!(", over the field of {}", generator(&self.field));
        }
        let files = Files { input: self.path.as_deref(), output: self.solution.as_deref() };
        let mut found = None;
        let proof = proof::prove(&description, files, options, |run| {
            self.summary.iter().for_each(|summary| run.note(summary));
            Ok(found.insert(SdpSolution::find(&self.program, &self.field, run)?).certificate())
        })?;
        let found = found.expect("a proof comes from a solution");
        if let Some(path) = &self.solution {
            output::stream_atomically(path, |out| found.write_text(out))?;
        }
        Ok(proof.concluding(format!("Reached: {}.", found.reached())))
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
