//! A semidefinite program in SDPA's form (spec/claims.md, "Semidefinite program").

use std::collections::BTreeMap;
use std::iter::{RepeatN, repeat_n};

use super::bracket::Bracket;
use crate::exact::{Field, Number, Round};
use crate::psd::PositiveSemidefinite;
use crate::stored::{Element, Factored};
use crate::verdict::{Checked, Failure, Located, Theorem, require};

/// Minimise `c·x` with `x_1 F_1 + ... + x_m F_m - F_0` positive semidefinite. The dual maximises
/// `<F_0, Y>` over positive semidefinite `Y` with `<F_i, Y> = c_i`.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct SdpProgram {
    /// The vector `c`.
    pub costs: Vec<Element>,
    /// The block sizes. A size of -n is a diagonal block: n cones of size 1.
    pub blocks: Vec<i32>,
    /// `[matrix, block, row, column]` and value, ascending, with row ≤ column, all counted from 0.
    pub entries: Vec<([u32; 4], Element)>,
}

/// A vector `x`, with the matrix that it gives.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct SdpPoint {
    /// The vector.
    pub x: Vec<Element>,
    /// The matrix, a cone at a time.
    pub slack: Vec<Factored>,
}

/// What is shown about a program. Each `Y` is given a cone at a time.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum SdpEvidence {
    /// A feasible `x`, a feasible `Y`, or both.
    Feasible(Option<SdpPoint>, Option<Vec<Factored>>),
    /// No `x` is feasible: this `Y` has `<F_i, Y> = 0` and `<F_0, Y> > 0`.
    PrimalInfeasible(Vec<Factored>),
    /// No `Y` is feasible: this `x` has `Σ x_i F_i` positive semidefinite and `c·x < 0`.
    DualInfeasible(SdpPoint),
}

/// A semidefinite program with evidence about its value.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct SdpClaim {
    /// The program.
    pub program: SdpProgram,
    /// The evidence.
    pub evidence: SdpEvidence,
}

impl SdpClaim {
    pub(super) fn verify(&self, field: &Field) -> Checked<Theorem> {
        let program = Program::read(&self.program, field).at("program")?;
        // Step 5. A feasible solution has the scale 1, and a ray has the scale 0.
        let mut proved = Bracket::default();
        let conclusion = match &self.evidence {
            SdpEvidence::Feasible(x, y) => {
                require!(x.is_some() || y.is_some(), "there is neither an x nor a Y");
                if let Some(x) = x {
                    proved.upper = Some(program.primal_value(x, 1).at("x")?);
                }
                if let Some(y) = y {
                    proved.lower = Some(program.dual_value(y, 1).at("Y")?);
                }
                format!("the optimal value{}", proved.in_words())
            }
            SdpEvidence::PrimalInfeasible(y) => {
                let value = program.dual_value(y, 0).at("Y")?;
                require!(value.sign().is_gt(), "<F_0, Y> is not positive");
                proved.infeasible = Some("primal");
                "no x is feasible".into()
            }
            SdpEvidence::DualInfeasible(x) => {
                let value = program.primal_value(x, 0).at("x")?;
                require!(value.sign().is_lt(), "c.x is not negative");
                proved.infeasible = Some("dual");
                "no Y is feasible".into()
            }
        };
        let size = format!("m = {}, blocks: {}", program.costs.len(), program.blocks.len());
        let subject = format!("this certificate's semidefinite program ({size})");
        Ok(proved.theorem("sdp", format!("In {subject}, {conclusion}.")))
    }
}

/// (cone, row, column), with row ≤ column.
type Place = (usize, usize, usize);

/// A well-formed program.
struct Program<'a> {
    field: &'a Field,
    costs: Vec<Number>,
    blocks: &'a [i32],
    /// (k, place, value) sets that place of `F_k` and its mirror image.
    entries: Vec<(usize, Place, Number)>,
}

/// The size of each cone in a block: a block of size -n is n cones of size 1.
fn cone_sizes(block: &i32) -> RepeatN<usize> {
    let n = block.unsigned_abs() as usize;
    if block.is_negative() { repeat_n(1, n) } else { repeat_n(n, 1) }
}

impl<'a> Program<'a> {
    /// Steps 1 to 4.
    fn read(stored: &'a SdpProgram, field: &'a Field) -> Checked<Self> {
        let blocks = &stored.blocks;
        require!(!blocks.contains(&0), "a block has size 0");
        let ascending = stored.entries.is_sorted_by(|(left, _), (right, _)| left < right);
        require!(ascending, "entries are repeated or out of order");

        // The cones are numbered through all blocks: `first_cone[b]` counts those before block b.
        let mut first_cone = vec![0];
        for (block, size) in blocks.iter().enumerate() {
            first_cone.push(first_cone[block] + cone_sizes(size).len());
        }
        let mut entries = Vec::new();
        for (index, (position, value)) in stored.entries.iter().enumerate() {
            let [k, block, row, column] = position.map(|i| i as usize);
            // Step 3: the matrix F_k and the block exist, and the place lies in the block.
            let both_exist = k <= stored.costs.len() && block < blocks.len();
            require!(both_exist, "entry {index} is out of place");
            let (diagonal, size) = (blocks[block].is_negative(), blocks[block].unsigned_abs());
            let in_upper_part = if diagonal { row == column } else { row <= column };
            require!(in_upper_part && column < size as usize, "entry {index} is out of place");
            let cone = first_cone[block];
            let place = if diagonal { (cone + row, 0, 0) } else { (cone, row, column) };
            entries.push((k, place, field.number(value)?));
        }
        Ok(Self { field, costs: field.numbers(&stored.costs)?, blocks, entries })
    }

    /// Checks a list of cones, and gives the entries of that positive semidefinite matrix. Those
    /// that are not listed are zero.
    fn check_cones(&self, cones: &[Factored]) -> Checked<BTreeMap<Place, Number>> {
        let stored_sizes = cones.iter().map(|cone| cone.b.len());
        let program_sizes = self.blocks.iter().flat_map(cone_sizes);
        // `eq` compares the lengths too.
        require!(stored_sizes.eq(program_sizes), "its cones have not the program's sizes");
        let mut entries = BTreeMap::new();
        for (cone, stored) in cones.iter().enumerate() {
            let matrix = PositiveSemidefinite::verify(stored, self.field);
            let upper = matrix.at(format_args!("cone {cone}"))?.upper().into_iter();
            entries.extend(upper.map(|((row, column), value)| ((cone, row, column), value)));
        }
        Ok(entries)
    }

    /// Proves `Σ x_i F_i - scale F_0` positive semidefinite, and returns `c·x`.
    fn primal_value(&self, point: &SdpPoint, scale: i32) -> Checked<Number> {
        require!(point.x.len() == self.costs.len(), "it has {} coordinates", point.x.len());
        let x = self.field.numbers(&point.x)?;
        // The slack, plus scale F_0, less Σ x_k F_k, must be zero. The list starts with x_1.
        let mut difference = self.check_cones(&point.slack)?;
        for (k, place, value) in &self.entries {
            let factor = if *k == 0 { scale.into() } else { -&x[k - 1] };
            *difference.entry(*place).or_default() += &(&factor * value);
        }
        for ((cone, row, column), value) in difference {
            require!(value.is_zero(), "the slack is wrong in cone {cone} at ({row}, {column})");
        }
        Ok(self.costs.iter().zip(&x).map(|(c_i, x_i)| c_i * x_i).sum())
    }

    /// Proves `Y` positive semidefinite with `<F_i, Y> = scale c_i`, and returns `<F_0, Y>`.
    fn dual_value(&self, cones: &[Factored], scale: i32) -> Checked<Number> {
        let y = self.check_cones(cones)?;
        // `products[k]` is <F_k, Y>, in which an entry off the diagonal counts twice.
        let mut products = vec![Number::default(); self.costs.len() + 1];
        for (k, place @ (_, row, column), value) in &self.entries {
            let counted = value * &Number::from(if row == column { 1 } else { 2 });
            products[*k] += &(&counted * y.get(place).unwrap_or(&0.into()));
        }
        for (i, c_i) in (1..).zip(&self.costs) {
            require!(products[i] == c_i * &scale.into(), "constraint {i} fails");
        }
        Ok(products[0].clone())
    }
}

impl SdpProgram {
    /// The program as an SDPA sparse file. A value with no finite decimal is written exactly.
    pub fn to_sdpa(&self, field: &Field) -> Result<String, Failure> {
        let program = Program::read(self, field)?;
        let sizes: Vec<_> = self.blocks.iter().map(i32::to_string).collect();
        let costs: Vec<_> = program.costs.iter().map(sdpa_number).collect();
        let mut file = format!("{}\n{}\n", costs.len(), sizes.len());
        file += &format!("{}\n{}\n", sizes.join(" "), costs.join(" "));
        for ([k, block, row, column], value) in &self.entries {
            let value = sdpa_number(&field.number(value)?);
            file += &format!("{k} {} {} {} {value}\n", block + 1, row + 1, column + 1);
        }
        Ok(file)
    }
}

/// The number as a finite decimal if it has one, and otherwise as exact text.
fn sdpa_number(value: &Number) -> String {
    let Some(rational) = value.rational() else { return value.to_string() };
    // A finite decimal has no more places than its denominator has bits.
    let places = rational.denom().significant_bits();
    let [down, up] = [Round::Down, Round::Up].map(|direction| value.to_places(places, direction));
    if down == up { down } else { value.to_string() }
}
