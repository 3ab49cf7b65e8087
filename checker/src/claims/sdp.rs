//! A semidefinite program in SDPA's form (spec/claims.md, "Semidefinite program").

use std::collections::BTreeMap;

use super::bracket::Bracket;
use crate::prelude::*;

/// Minimise `c·x` with `x_1 F_1 + ... + x_m F_m - F_0` positive semidefinite. The dual maximises
/// `<F_0, Y>` over positive semidefinite `Y` with `<F_i, Y> = c_i`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SdpProgram {
    /// The vector `c`.
    pub costs: Vec<Element>,
    /// The block sizes. A size of -n is a diagonal block: n cones of size 1.
    pub blocks: Vec<i32>,
    /// `[matrix, block, row, column]` and value, ascending, with row ≤ column, all counted from 0.
    pub entries: Vec<([u32; 4], Element)>,
}

/// A vector `x`, with the matrix that it gives.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SdpPoint {
    /// The vector.
    pub x: Vec<Element>,
    /// The matrix, a cone at a time.
    pub slack: Vec<Factored>,
}

/// What is shown about a program. Each `Y` is given a cone at a time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SdpClaim {
    /// The program.
    pub program: SdpProgram,
    /// The evidence.
    pub evidence: SdpEvidence,
}

/// (cone, row, column), with row ≤ column.
type Place = (usize, usize, usize);

/// A well-formed program.
struct Program<'a> {
    field: &'a Field,
    costs: Vec<Number>,
    blocks: &'a [i32],
    entries: Vec<(usize, Place, Number)>,
}

fn cone_sizes(blocks: &[i32]) -> impl Iterator<Item = usize> {
    let cones = |&size: &i32| if size < 0 { (1, size.unsigned_abs()) } else { (size as usize, 1) };
    blocks.iter().map(cones).flat_map(|(size, count)| std::iter::repeat_n(size, count as usize))
}

impl SdpProgram {
    fn validate<'a>(&'a self, field: &'a Field) -> Checked<Program<'a>> {
        require!(!self.blocks.contains(&0), "a block has size 0");
        require!(
            self.entries.is_sorted_by(|a, b| a.0 < b.0),
            "entries are repeated or out of order"
        );
        let mut first_cone = vec![0];
        for (block, &size) in self.blocks.iter().enumerate() {
            first_cone.push(first_cone[block] + size.min(-1).unsigned_abs() as usize);
        }
        let mut entries = Vec::new();
        for (index, (position, value)) in self.entries.iter().enumerate() {
            let [matrix, block, row, column] = position.map(|k| k as usize);
            let size = self.blocks.get(block).copied().unwrap_or(0);
            let inside = matrix <= self.costs.len() && column < size.unsigned_abs() as usize;
            require!(
                inside && (row == column || row < column && size > 0),
                "entry {index} is out of place"
            );
            let cone = first_cone[block];
            let place = if size < 0 { (cone + row, 0, 0) } else { (cone, row, column) };
            entries.push((matrix, place, field.number(value)?));
        }
        Ok(Program { field, costs: field.numbers(&self.costs)?, blocks: &self.blocks, entries })
    }

    /// The program as an SDPA sparse file. A value with no finite decimal is written exactly.
    pub fn to_sdpa(&self, field: &Field) -> Result<String, Failure> {
        let text = |value: &Number| {
            let Some(denominator) = value.rational().map(|x| x.denom().clone()) else {
                return value.to_string();
            };
            let places = denominator.significant_bits();
            let [down, up] = [Round::Down, Round::Up].map(|way| value.to_places(places, way));
            if down == up { down } else { value.to_string() }
        };
        let program = self.validate(field)?;
        let sizes: Vec<_> = self.blocks.iter().map(i32::to_string).collect();
        let costs: Vec<_> = program.costs.iter().map(text).collect();
        let mut file =
            format!("{}\n{}\n{}\n{}\n", costs.len(), sizes.len(), sizes.join(" "), costs.join(" "));
        for (([matrix, block, row, column], _), (.., value)) in
            self.entries.iter().zip(&program.entries)
        {
            file += &format!("{matrix} {} {} {} {}\n", block + 1, row + 1, column + 1, text(value));
        }
        Ok(file)
    }
}

impl Program<'_> {
    /// The non-zero entries of a positive semidefinite matrix with the program's blocks.
    fn matrix(&self, cones: &[Factored]) -> Checked<BTreeMap<Place, Number>> {
        let fits = cones.iter().map(|cone| cone.b.len()).eq(cone_sizes(self.blocks));
        require!(fits, "its cones have not the program's sizes");
        let mut entries = BTreeMap::new();
        for (k, cone) in cones.iter().enumerate() {
            let cone = cone.verify(self.field).at(format_args!("cone {k}"))?;
            entries.extend(cone.upper().iter().map(|(&(i, j), value)| ((k, i, j), value.clone())));
        }
        Ok(entries)
    }

    /// Proves `Σ x_i F_i - scale F_0` positive semidefinite, and returns `c·x`.
    fn primal_value(&self, point: &SdpPoint, scale: i32) -> Checked<Number> {
        require!(point.x.len() == self.costs.len(), "it has {} coordinates", point.x.len());
        let x = self.field.numbers(&point.x)?;
        let mut difference = self.matrix(&point.slack)?;
        for (matrix, place, value) in &self.entries {
            let factor = if *matrix == 0 { scale.into() } else { -&x[matrix - 1] };
            *difference.entry(*place).or_default() += &(&factor * value);
        }
        for ((cone, row, column), value) in difference {
            require!(value.is_zero(), "the slack is wrong in cone {cone} at ({row}, {column})");
        }
        Ok(self.costs.iter().zip(&x).map(|(c, x)| c * x).sum())
    }

    /// Proves `Y` positive semidefinite with `<F_i, Y> = scale c_i`, and returns `<F_0, Y>`.
    fn dual_value(&self, cones: &[Factored], scale: i32) -> Checked<Number> {
        let y = self.matrix(cones)?;
        let mut products = vec![Number::default(); self.costs.len() + 1];
        for (matrix, place, value) in &self.entries {
            let copies = Number::from(if place.1 == place.2 { 1 } else { 2 });
            products[*matrix] += &(&(value * &copies) * y.get(place).unwrap_or(&0.into()));
        }
        for (i, cost) in (1..).zip(&self.costs) {
            require!(products[i] == cost * &scale.into(), "constraint {i} fails");
        }
        Ok(products.swap_remove(0))
    }
}

impl SdpClaim {
    pub(super) fn verify(&self, field: &Field) -> Checked<Theorem> {
        let program = self.program.validate(field).at("program")?;
        let mut proved = Bracket::default();
        let conclusion = match &self.evidence {
            SdpEvidence::Feasible(x, y) => {
                require!(x.is_some() || y.is_some(), "there is neither an x nor a Y");
                proved.upper =
                    x.as_ref().map(|x| program.primal_value(x, 1)).transpose().at("x")?;
                proved.lower = y.as_ref().map(|y| program.dual_value(y, 1)).transpose().at("Y")?;
                format!("the optimal value is {}", proved.in_words())
            }
            SdpEvidence::PrimalInfeasible(y) => {
                require!(
                    program.dual_value(y, 0).at("Y")?.sign().is_gt(),
                    "<F_0, Y> is not positive"
                );
                proved.infeasible = Some("primal");
                "no x is feasible".into()
            }
            SdpEvidence::DualInfeasible(x) => {
                require!(program.primal_value(x, 0).at("x")?.sign().is_lt(), "c.x is not negative");
                proved.infeasible = Some("dual");
                "no Y is feasible".into()
            }
        };
        let (m, blocks) = (program.costs.len(), program.blocks.len());
        let subject =
            format!("In this certificate's semidefinite program (m = {m}, blocks: {blocks})");
        Ok(proved.theorem("sdp", format!("{subject}, {conclusion}.")))
    }
}
