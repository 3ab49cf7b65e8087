//! Universal optimality: the search for nodes and degrees, and a sharp bound for each product.

mod basis;
mod survey;

use serde::{Deserialize, Serialize};
use sharpbound_check::claims::{Claim, EnergyProof, ProductProof, UniversalClaim};
use sharpbound_check::exact::{Field, Number, Polynomial};
use sharpbound_check::format::{Certificate, Element, FieldDescription};
use sharpbound_check::limits;

use self::basis::{Basis, inner_nodes, least_multiplicity};
use self::survey::Survey;
use crate::algebra::generator;
use crate::certify::optimum::exact_optimum;
use crate::codes::Code;
use crate::error::{Error, Result};
use crate::run::Session;
use crate::solver::Solver;

pub(crate) struct UniversalRequest {
    pub code: Code,
    /// The degree of every three-point function. Without it, each has the least that works.
    pub degree: Option<usize>,
    pub max_degree: usize,
    /// How many nodes are -1.
    pub multiplicity: Option<usize>,
}

/// A sharp bound, over a field that holds the code's.
#[derive(Serialize, Deserialize)]
struct Sharp {
    field: FieldDescription,
    /// The generator of the code's field.
    generator: Element,
    proof: EnergyProof,
}

impl UniversalRequest {
    /// All that the certificate depends on, for a checkpoint.
    pub fn describe(&self) -> String {
        let Self { code, degree, max_degree, multiplicity } = self;
        let chosen = |value: &Option<usize>| value.map_or("chosen".into(), |n| n.to_string());
        let [degree, multiplicity] = [degree, multiplicity].map(chosen);
        let pairs: Vec<_> = code.pairs.iter().map(|(t, count)| format!("{count} at {t}")).collect();
        format!(
            "universal, dim {}, points {}, degree {degree} up to {max_degree}, multiplicity \
             {multiplicity}, pairs {}, field {}",
            code.dim,
            code.points,
            pairs.join(", "),
            generator(&code.field)
        )
    }

    fn cap(&self) -> usize {
        self.degree.unwrap_or(self.max_degree)
    }

    fn validate(&self) -> Result<()> {
        let least = least_multiplicity(&self.code);
        let nodes = self.multiplicity.unwrap_or(least).saturating_add(inner_nodes(&self.code));
        let fault = if self.code.dim < 2 {
            "the dimension must be at least 2".into()
        } else if self.multiplicity.is_some_and(|given| given < least) {
            "the code has the inner product -1, so --multiplicity must be at least 1".into()
        } else if nodes > limits::DEGREE {
            format!("{nodes} nodes are past the limit of {}", limits::DEGREE)
        } else {
            return Ok(());
        };
        Err(Error::Input(fault))
    }

    pub fn prove(&self, session: &Session) -> Result<Certificate> {
        self.validate()?;
        let mut survey = Survey::new(&self.code, self.degree, self.cap(), session);
        let (multiplicity, degrees) = survey.plan(self.multiplicity)?;
        let (mut code, mut proofs) = (self.code.clone(), Vec::new());
        for (j, degree) in degrees.into_iter().enumerate() {
            let Some(degree) = degree else {
                proofs.push(ProductProof::Design);
                continue;
            };
            let (lowering, sharp) = self.prove_product(&code, multiplicity, j, degree, session)?;
            if sharp.field != *code.field.description() {
                code = enlarge(&code, &mut proofs, &sharp)?;
            }
            proofs.push(ProductProof::Lowered((&lowering).into(), Box::new(sharp.proof)));
        }
        let nodes = Basis::new(&code, multiplicity).nodes.iter().map(Into::into).collect();
        let claim = UniversalClaim { dim: code.dim, witness: code.witness, nodes, proofs };
        let field = code.field.description().clone();
        Ok(Certificate { field, claim: Claim::Universal(Box::new(claim)) })
    }

    /// The lowerings and degrees to try for a product that looks sharp at this degree.
    fn attempts(&self, degree: usize, nodes: usize) -> impl Iterator<Item = (Number, usize)> {
        let [usual, slight, none] = [(1, 10_000), (1, 10_000_000), (0, 1)].map(Number::from);
        let (full, cap) = (degree.max(nodes.div_ceil(2)), self.cap());
        let lowered = (full..full + 3).flat_map(move |d| [(usual.clone(), d), (slight.clone(), d)]);
        let plain = (degree..degree + 3).map(move |d| (none.clone(), d));
        lowered.chain(plain).filter(move |(_, degree)| *degree <= cap)
    }

    fn prove_product(
        &self,
        code: &Code,
        multiplicity: usize,
        j: usize,
        degree: usize,
        session: &Session,
    ) -> Result<(Number, Sharp)> {
        let (basis, mut failure) = (Basis::new(code, multiplicity), String::new());
        for (lowering, degree) in self.attempts(degree, basis.nodes.len()) {
            let name = format!("product {j} lowered by {lowering} at degree {degree}");
            let part = format!("proof of {name}.");
            let outcome = session.part(&part, || {
                let (model, optimum) = basis.model(j, &lowering, degree);
                session.announce(&name, &model.size())?;
                let program = model.program(&code.field);
                let mut solver = Solver::new(&program, &part, session)?;
                let exact = exact_optimum(&program, &mut solver, session, &optimum)?;
                Ok(exact.map(|(solution, tower)| Sharp {
                    field: tower.field.description().clone(),
                    generator: (&tower.embed(&generator(&code.field))).into(),
                    proof: model.certificate(&solution),
                }))
            })?;
            match outcome {
                Ok(sharp) => {
                    session.note(&format!("{name}: proved"));
                    return Ok((lowering, sharp));
                }
                Err(reason) => {
                    session.note(&format!("{name}: the bound might be sharp, but {reason}"));
                    failure = format!("at degree {degree} the bound might be sharp, but {reason}");
                }
            }
        }
        Err(Error::NoProof(format!(
            "no proof that the code minimises the energy of {}: {failure}; try a higher --degree \
             or --multiplicity",
            basis.name(j)
        )))
    }
}

/// Moves the code and the proofs so far into the larger field of a new proof.
fn enlarge(code: &Code, proofs: &mut [ProductProof], sharp: &Sharp) -> Result<Code> {
    let broken = |cause| Error::NoProof(format!("a proof's field is unusable: {cause}"));
    let field = Field::new(&sharp.field).map_err(broken)?;
    let image = [field.number(&sharp.generator).map_err(broken)?];
    let embed = |stored: &Element| {
        Polynomial::univariate(stored.0.iter().map(|c| Number::from(&c.0))).evaluate(&image)
    };
    for proof in proofs {
        let ProductProof::Lowered(_, proof) = proof else { continue };
        let EnergyProof { constant, three_point } = &mut **proof;
        let matrices = three_point.squares.iter_mut().flatten().chain(&mut three_point.matrices);
        let entries = matrices.flat_map(|matrix| {
            let sparse = matrix.b.iter_mut().flatten().map(|(_, entry)| entry);
            sparse.chain(matrix.x.iter_mut().flatten())
        });
        entries.chain([constant]).for_each(|entry| *entry = (&embed(entry)).into());
    }
    Ok(code.map_numbers(&field, |x| embed(&x.into())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{codes, input};

    #[test]
    fn earlier_proofs_survive_a_larger_field() {
        let code = codes::named("icosahedron").unwrap();
        let own = generator(&code.field).to_string();
        let request =
            UniversalRequest { code, degree: Some(4), max_degree: 4, multiplicity: Some(3) };
        let Claim::Universal(mut claim) = request.prove(&Session::default()).unwrap().claim else {
            panic!("another claim")
        };
        let ProductProof::Lowered(_, proof) = claim.proofs[6].clone() else { panic!("no bound") };
        let (field, numbers) = input::numbers(&[own.as_str(), "sqrt(2)"]).unwrap();
        let field = field.description().clone();
        let sharp = Sharp { field: field.clone(), generator: (&numbers[0]).into(), proof: *proof };

        let code = enlarge(&request.code, &mut claim.proofs, &sharp).unwrap();
        claim.nodes = Basis::new(&code, 3).nodes.iter().map(Into::into).collect();
        claim.witness = code.witness;
        let bytes = Certificate { field, claim: Claim::Universal(claim) }.encode();
        assert_eq!(sharpbound_check::verify(&bytes).unwrap().facts()["field_degree"], 4);
    }
}
