//! Universal optimality of a code (spec/claims.md, "Universal optimality").

use super::EnergyProof;
use crate::prelude::*;
use crate::sphere;
use crate::witness::Configuration;

/// Why the code minimises the energy of one product `(x - t_1) ... (x - t_j)`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ProductProof {
    /// The code is a j-design, and the product has no negative Gegenbauer coefficient past the first.
    Design,
    /// A sharp bound for the product less this multiple of the product over all nodes.
    Lowered(Element, Box<EnergyProof>),
}

/// A code minimises the energy of every absolutely monotonic potential.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
        let (dim, m) = (self.dim, self.nodes.len());
        require!(dim >= 2, "the dimension is below 2");
        within("the number of nodes", m, limits::DEGREE)?;
        let code = self.witness.verify(dim, field).at("witness")?;
        let mut nodes = field.numbers(&self.nodes).at("nodes")?;
        check_nodes(&nodes, &code).at("nodes")?;
        require!(self.proofs.len() == m, "{m} basis polynomials have {} proofs", self.proofs.len());

        let mut products = vec![Polynomial::constant(1)];
        for (j, node) in nodes.iter().enumerate() {
            products.push(&products[j] * &Polynomial::vanishing_at(node));
        }
        let (points, gegenbauer) = (code.points, sphere::gegenbauer(dim, m + 1));
        let averages_to_zero = |p: &&Polynomial| (code.energy(p) + &points.into()).is_zero();
        let strength = gegenbauer[1..].iter().take_while(averages_to_zero).count();

        let mut last_unpinned = 0;
        for (j, proof) in self.proofs.iter().enumerate() {
            let lowering = match proof {
                ProductProof::Design => check_design(&products[j], strength, &gegenbauer),
                ProductProof::Lowered(lowering, proof) => {
                    field.number(lowering).and_then(|lowering| {
                        require!(lowering.sign().is_ge(), "the lowering is negative");
                        let potential = products[j].clone() - &(&products[m] * &lowering);
                        let bound = proof.verify(dim, points as u64, &potential, field)?;
                        require!(
                            bound == code.energy(&potential),
                            "the bound is not the code's energy"
                        );
                        Ok(lowering)
                    })
                }
            };
            if lowering.at(format_args!("basis polynomial {j}"))?.is_zero() {
                last_unpinned = j;
            }
        }

        nodes.dedup();
        let nodes = in_words(&nodes.iter().map(Number::to_string).collect::<Vec<_>>());
        let statement = format!(
            "The {points}-point code in R^{dim} in this certificate, a spherical {strength}-design, \
             is universally optimal. Unless the potential is a polynomial of degree at most \
             {last_unpinned}, every minimiser has only the inner products {nodes}."
        );
        Ok(Theorem::new("universal", statement).with("dim", dim).with("points", points))
    }
}

/// Proves that the product over all nodes is non-negative on [-1, 1] and zero on the code.
fn check_nodes(nodes: &[Number], code: &Configuration) -> Checked<()> {
    require!(nodes.is_sorted(), "they are not in ascending order");
    let (low, high) = (Number::from(-1), Number::from(1));
    for run in nodes.chunk_by(|a, b| a == b) {
        let node = &run[0];
        require!(low <= *node && *node < high, "{node} is outside [-1, 1)");
        require!(*node == low || run.len() % 2 == 0, "{node} has odd multiplicity");
    }
    for inner_product in code.pairs.keys() {
        require!(nodes.contains(inner_product), "the inner product {inner_product} is missing");
    }
    Ok(())
}

/// Proves that designs minimise the energy of this product, which is thus lowered by zero.
fn check_design(
    product: &Polynomial,
    strength: usize,
    gegenbauer: &[Polynomial],
) -> Checked<Number> {
    require!(product.degree() <= strength, "the code is only a {strength}-design");
    let mut rest = product.clone();
    while rest.degree() > 0 {
        let k = rest.degree();
        require!(rest.leading().sign().is_gt(), "its Gegenbauer coefficient {k} is negative");
        rest = rest.div_rem(&gegenbauer[k]).1;
    }
    Ok(0.into())
}

impl Configuration {
    /// The sum of the potential over ordered pairs of distinct points.
    fn energy(&self, potential: &Polynomial) -> Number {
        self.pairs.iter().map(|(t, &count)| &potential.at(t) * &count.into()).sum()
    }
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
