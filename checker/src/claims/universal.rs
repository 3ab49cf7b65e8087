//! Universal optimality of a code (spec/claims.md, "Universal optimality").

use super::energy::{EnergyProof, Psi};
use super::least_energy::EnergyBound;
use super::phrases::listed;
use crate::exact::{Field, Number, Polynomial};
use crate::stored::{Element, Witness};
use crate::verdict::{Checked, Located, Theorem, require, within};
use crate::{limits, sphere, witness::Code};

/// Why the code minimises the energy of one product `(x - t_1) ... (x - t_j)`.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum ProductProof {
    /// The code is a j-design, and the product has no negative Gegenbauer coefficient past the first.
    Design,
    /// A sharp bound for the product less this multiple of the product over all nodes.
    Lowered(Element, Box<EnergyProof>),
    /// The same, by a bound that has two-point terms and may have no three-point function.
    Bounded(Element, Box<EnergyBound>),
}

/// A code minimises the energy of every absolutely monotonic potential.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct UniversalClaim {
    /// The code lies on the unit sphere in `R^dim`.
    pub dim: u32,
    /// The code.
    pub witness: Witness,
    /// The interpolation nodes `t_1 ≤ ... ≤ t_m`.
    pub nodes: Vec<Element>,
    /// A proof for each j below m.
    pub proofs: Vec<ProductProof>,
}

impl UniversalClaim {
    pub(super) fn verify(&self, field: &Field) -> Checked<Theorem> {
        // Steps 1 to 7.
        let (dim, m) = (self.dim, self.nodes.len());
        require!(dim >= 2, "the dimension is below 2");
        within("the number of nodes", m, limits::DEGREE)?;
        let code = Code::verify(&self.witness, dim, field).at("witness")?;
        let mut nodes = field.numbers(&self.nodes).at("nodes")?;
        check_nodes(&nodes, &code).at("nodes")?;
        require!(self.proofs.len() == m, "{m} basis polynomials have {} proofs", self.proofs.len());

        // The basis polynomials π_j = (x - t_1) ... (x - t_j), for j from 0 to m.
        let mut pi = vec![Polynomial::constant(1)];
        for (j, node) in nodes.iter().enumerate() {
            pi.push(&pi[j] * &Polynomial::vanishing_at(node));
        }
        let gegenbauer = sphere::gegenbauer(dim, m + 1);
        let (points, strength) = (code.points, design_strength(&code, &gegenbauer));

        // Step 8. Each check gives the lowering λ_j, and s is the greatest j with λ_j = 0.
        let (mut s, size) = (0, points as u64);
        for (j, proof) in self.proofs.iter().enumerate() {
            let place = &format!("basis polynomial {j}");
            let lowering = match proof {
                ProductProof::Design => check_design(&pi[j], strength, &gegenbauer).at(place)?,
                ProductProof::Lowered(lowering, proof) => {
                    let prove = |p| proof.verify(dim, size, &p, field);
                    check_lowered([&pi[j], &pi[m]], lowering, prove, &code, field).at(place)?
                }
                ProductProof::Bounded(lowering, proof) => {
                    // `verify` gives h and the bound, and `.1` keeps the bound. The `s: 0` of a
                    // polynomial potential has nothing to do with the s above.
                    let prove = |p| Ok(proof.verify(dim, size, &Psi { p, s: 0 }, field)?.1);
                    check_lowered([&pi[j], &pi[m]], lowering, prove, &code, field).at(place)?
                }
            };
            if lowering.is_zero() {
                s = j;
            }
        }

        nodes.dedup();
        let nodes = listed(&nodes);
        let statement = format!(
            "The {points}-point code in R^{dim} in this certificate, a spherical {strength}-design, \
             is universally optimal. Unless the potential is a polynomial of degree at most {s}, \
             every minimiser has only the inner products {nodes}."
        );
        Ok(Theorem::new("universal", statement).with("dim", dim).with("points", points))
    }
}

/// Steps 4 to 6: proves that `π_m` is non-negative on [-1, 1] and zero on the code.
fn check_nodes(nodes: &[Number], code: &Code) -> Checked<()> {
    require!(nodes.is_sorted(), "they are not in ascending order");
    let (minus_one, one) = (Number::from(-1), Number::from(1));
    for copies in nodes.chunk_by(|a, b| a == b) {
        let node = &copies[0];
        require!(minus_one <= *node && *node < one, "{node} is outside [-1, 1)");
        require!(*node == minus_one || copies.len() % 2 == 0, "{node} has odd multiplicity");
    }
    for inner_product in code.pairs.keys() {
        require!(nodes.contains(inner_product), "the inner product {inner_product} is missing");
    }
    Ok(())
}

/// Proves that the code minimises the energy of `π_j - λ π_m`, and returns the lowering λ.
/// `prove_bound` proves a lower bound on the energy of a potential, for codes of this size.
fn check_lowered(
    [pi_j, pi_m]: [&Polynomial; 2],
    lowering: &Element,
    prove_bound: impl FnOnce(Polynomial) -> Checked<Number>,
    code: &Code,
    field: &Field,
) -> Checked<Number> {
    let lowering = field.number(lowering)?;
    require!(lowering.sign().is_ge(), "the lowering is negative");
    let potential = pi_j.clone() - &(pi_m * &lowering);
    let energy = code.energy(&potential);
    require!(prove_bound(potential)? == energy, "the bound is not the code's energy");
    Ok(lowering)
}

/// The greatest τ for which the code is a τ-design, as far as the list `P_0`, `P_1`, ... goes.
fn design_strength(code: &Code, gegenbauer: &[Polynomial]) -> usize {
    // A point with itself adds P_k(1) = 1.
    let sum_over_all_pairs = |p_k: &Polynomial| code.energy(p_k) + &code.points.into();
    gegenbauer[1..].iter().take_while(|p_k| sum_over_all_pairs(p_k).is_zero()).count()
}

/// Proves that designs of this strength minimise the energy of `π_j`. Its lowering is 0.
fn check_design(pi_j: &Polynomial, strength: usize, gegenbauer: &[Polynomial]) -> Checked<Number> {
    // The degree of π_j is j.
    require!(pi_j.degree() <= strength, "the code is only a {strength}-design");
    // In π_j = Σ b_k P_k, remove the highest term by taking the remainder by P_k, and repeat.
    // P_k has a positive leading coefficient, so b_k has the sign of the rest's leading
    // coefficient. A degree that is skipped has b_k = 0.
    let mut rest = pi_j.clone();
    while rest.degree() > 0 {
        let k = rest.degree();
        require!(rest.leading().sign().is_gt(), "its Gegenbauer coefficient {k} is negative");
        (_, rest) = rest.div_rem(&gegenbauer[k]);
    }
    Ok(0.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    // The nodes of real designs lie too far left to reach this refusal through a certificate.
    #[test]
    fn a_design_proves_nothing_for_a_negative_gegenbauer_coefficient() {
        let gegenbauer = sphere::gegenbauer(3, 4);
        let check = |coefficients: [i32; 4]| {
            let terms = gegenbauer.iter().zip(coefficients).map(|(p, c)| p * &Number::from(c));
            check_design(&terms.sum(), 3, &gegenbauer).map_err(|reason| reason.to_string())
        };
        assert_eq!(check([-5, 0, 2, 1]), Ok(0.into()));
        assert_eq!(check([5, 9, -1, 9]), Err("its Gegenbauer coefficient 2 is negative".into()));
        assert_eq!(check([5, -1, 9, 9]), Err("its Gegenbauer coefficient 1 is negative".into()));
    }
}
