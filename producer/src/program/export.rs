//! A program as an SDPA sparse file, for other solvers.

use std::fmt::Write;

use sharpbound_check::exact::Number;

use super::Program;
use crate::algebra::to_float;
use crate::linalg::triangle;

/// Enough for a solver that works at 512 bits.
const DIGITS: usize = 160;
/// SDPA reads a comment into a buffer of 255 bytes, and takes the rest of a longer line for data.
const COMMENT_WIDTH: usize = 200;

fn comment(text: &str) -> String {
    let characters: Vec<_> = text.chars().collect();
    characters
        .chunks(COMMENT_WIDTH)
        .map(|line| format!("\"{}\n", String::from_iter(line)))
        .collect()
}

fn decimal(value: &Number) -> String {
    if let Some(integer) = value.rational().filter(|value| value.is_integer()) {
        return integer.to_string();
    }
    let text = to_float(value, 4 * DIGITS as u32).to_string_radix(10, Some(DIGITS));
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{}e{exponent}", mantissa.trim_end_matches('0'))
}

impl Program {
    /// Our blocks are SDPA's `Y`, so the file's optimum is `-<A_0, X>`. A comment says how a bound,
    /// which is `factor` times our objective, follows from it.
    pub fn to_sdpa(&self, factor: &Number) -> String {
        let blocks: Vec<_> = self.blocks.iter().filter(|block| block.size > 0).collect();
        let sizes: Vec<_> = blocks.iter().map(|block| block.size.to_string()).collect();
        let costs: Vec<_> = self.rhs[1..].iter().map(decimal).collect();
        let (constant, slope) = (-&(factor * &self.rhs[0]), -factor);
        let mut file = comment(&format!("bound = {constant} + ({slope}) * optimum"));
        file += &format!(
            "{}\n{}\n{}\n{}\n",
            costs.len(),
            sizes.len(),
            sizes.join(" "),
            costs.join(" ")
        );
        for (number, block) in (1..).zip(blocks) {
            let values: Vec<_> = block.coefficients.iter().map(decimal).collect();
            for (i, j) in triangle(block.size) {
                for &(row, index) in block.terms(i, j) {
                    let negated =
                        (row == 0).then(|| decimal(&-&block.coefficients[index as usize]));
                    let value = negated.as_ref().unwrap_or(&values[index as usize]);
                    let _ = writeln!(file, "{row} {number} {} {} {value}", j + 1, i + 1);
                }
            }
        }
        file
    }
}
