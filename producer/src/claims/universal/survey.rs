//! Chooses the nodes and degrees of a proof of universal optimality, by solves to few digits.
//!
//! One more node at -1 gives products that are non-negative combinations of the former ones, so
//! giving up a multiplicity too early costs degree but loses no theorem. The powers of `x + 1`
//! are absolutely monotonic themselves: no choice of nodes avoids them.

use std::collections::BTreeMap;

use super::basis::{Basis, inner_nodes, least_multiplicity};
use crate::algebra::to_float;
use crate::codes::Code;
use crate::error::{Error, Result};
use crate::run::Session;
use crate::solver::{Solver, Status};

/// The accuracies in bits at which a bound is compared with the code's energy.
const TARGETS: [i64; 5] = [24, 32, 40, 48, 56];

pub(super) struct Survey<'a> {
    code: &'a Code,
    degree: Option<usize>,
    cap: usize,
    session: &'a Session,
    shortfalls: BTreeMap<String, f64>,
}

/// The least degree at which a product's bound looks sharp, or how far the search got.
type Climb = Result<usize, String>;

impl<'a> Survey<'a> {
    pub fn new(code: &'a Code, degree: Option<usize>, cap: usize, session: &'a Session) -> Self {
        Self { code, degree, cap, session, shortfalls: BTreeMap::new() }
    }

    /// The multiplicity of -1, and for each product its degree unless the design settles it.
    pub fn plan(&mut self, given: Option<usize>) -> Result<(usize, Vec<Option<usize>>)> {
        let multiplicity = given.map_or_else(|| self.find_multiplicity(), Ok)?;
        let basis = Basis::new(self.code, multiplicity);
        let mut degrees = vec![None; basis.nodes.len()];
        // A product that cannot fit is the last, and should be reported before any solve.
        for j in (0..basis.nodes.len()).rev().filter(|j| !basis.follows_from_design(*j)) {
            require_triples(&basis, self.code, j)?;
            let climb = match self.degree {
                Some(degree) if j <= 2 * degree => Ok(degree),
                _ => self.climb(&basis, j, true)?,
            };
            degrees[j] = Some(climb.map_err(|reached| self.failure(&basis, j, &reached))?);
        }
        Ok((multiplicity, degrees))
    }

    fn find_multiplicity(&mut self) -> Result<usize> {
        // The products that follow the last power, with the latest to fail in front.
        let mut offsets: Vec<_> = (1..inner_nodes(self.code)).rev().collect();
        let mut multiplicity = least_multiplicity(self.code);
        'search: loop {
            let basis = Basis::new(self.code, multiplicity);
            let is_last = basis.nodes.len() > 2 * self.cap;
            for (place, offset) in offsets.clone().into_iter().enumerate() {
                let j = multiplicity + offset;
                if basis.follows_from_design(j) {
                    continue;
                }
                let Err(reached) = self.climb(&basis, j, is_last)? else { continue };
                if is_last {
                    return Err(self.failure(&basis, j, &reached));
                }
                offsets[..=place].rotate_right(1);
                multiplicity += 1;
                self.require_power(multiplicity)?;
                continue 'search;
            }
            self.session.note(&format!("the node -1 gets multiplicity {multiplicity}"));
            return Ok(multiplicity);
        }
    }

    /// Ends the search early if a power of `x + 1` has no sharp bound.
    fn require_power(&mut self, power: usize) -> Result<()> {
        let basis = Basis::new(self.code, power);
        if !basis.follows_from_design(power) {
            let climb = self.climb(&basis, power, true)?;
            climb.map_err(|reached| self.failure(&basis, power, &reached))?;
        }
        Ok(())
    }

    /// Unless it is to `persist`, the climb ends when two degrees fail to halve the shortfall.
    fn climb(&mut self, basis: &Basis<'_>, j: usize, persist: bool) -> Result<Climb> {
        require_triples(basis, self.code, j)?;
        let least = j.div_ceil(2);
        if least > self.cap {
            return Ok(Err(format!("it needs degree {least} or more")));
        }
        let (first, mut seen) = (self.degree.unwrap_or(least), Vec::new());
        for degree in first..=self.cap {
            let shortfall = self.shortfall(basis, j, degree)?;
            if shortfall == 0.0 {
                return Ok(Ok(degree));
            }
            seen.push(shortfall);
            if !persist && matches!(seen[..], [.., earlier, _, now] if now > earlier / 2.0) {
                break;
            }
        }
        let last = seen.len() - 1;
        Ok(Err(format!("at degree {} {}", first + last, in_words(seen[last]))))
    }

    /// How far the bound lies below the code's energy: 0 if it looks sharp, infinite if unknown.
    fn shortfall(&mut self, basis: &Basis<'_>, j: usize, degree: usize) -> Result<f64> {
        let (name, session) = (format!("{} at degree {degree}", basis.name(j)), self.session);
        if let Some(known) = self.shortfalls.get(&name) {
            return Ok(*known);
        }
        let part = format!("survey of {name}.");
        let shortfall = session.part(&part, || {
            let (model, optimum) = basis.model(j, &0.into(), degree);
            session.announce(&name, &model.size())?;
            let program = model.program(&self.code.field);
            let mut solver = Solver::new(&program, &part, session)?;
            for target in TARGETS {
                match solver.advance(target, session)? {
                    Status::Reached => {}
                    Status::Passed => continue,
                    _ => return Ok(f64::INFINITY),
                }
                let lower = solver.dual_objective();
                let excess = (lower.clone() - to_float(&optimum, lower.prec())).to_f64();
                if !solver.brackets(&optimum) && excess > libm::exp2(solver.gap() + 4.0) {
                    return Ok(-excess * to_float(&model.bound_per_objective(), 53).to_f64());
                }
            }
            Ok(0.0)
        })?;
        session.note(&format!("{name}: {}", in_words(shortfall)));
        self.shortfalls.insert(name, shortfall);
        Ok(shortfall)
    }

    fn failure(&self, basis: &Basis<'_>, j: usize, reached: &str) -> Error {
        let flag = if self.degree.is_some() { "--degree" } else { "--max-degree" };
        let nodes = if j > basis.multiplicity { " or --multiplicity" } else { "" };
        Error::NoProof(format!(
            "no proof that the code minimises the energy of {}: {reached}; the code may not be \
             universally optimal: try `sharpbound not-universal`, or a higher {flag}{nodes}",
            basis.name(j)
        ))
    }
}

fn require_triples(basis: &Basis<'_>, code: &Code, j: usize) -> Result<()> {
    if code.dim < 3 || code.points < 3 {
        return Err(Error::NoProof(format!(
            "the code's strength as a design does not settle the energy of {}, and the \
             three-point bound needs a dimension and a size of 3 or more",
            basis.name(j)
        )));
    }
    Ok(())
}

fn in_words(shortfall: f64) -> String {
    match shortfall {
        0.0 => "the bound looks sharp".into(),
        f64::INFINITY => "the solver stalls".into(),
        _ => format!("the bound is {shortfall:.3e} below the code's energy"),
    }
}
