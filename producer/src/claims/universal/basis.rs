//! The products `(x - t_1) ... (x - t_j)` over the nodes of a Hermite interpolation on a code.

use std::iter::repeat_n;

use sharpbound_check::exact::{Number, Polynomial};
use sharpbound_check::limits;
use sharpbound_check::sphere::gegenbauer;

use crate::claims::energy::{EnergyModel, Potential};
use crate::codes::Code;

pub(super) struct Basis<'a> {
    pub code: &'a Code,
    /// How many nodes are -1.
    pub multiplicity: usize,
    pub nodes: Vec<Number>,
    /// The product over the first j nodes, for j from 0 to their number.
    products: Vec<Polynomial>,
    /// The code's strength as a design, up to the number of nodes.
    strength: usize,
}

/// The number of nodes above -1: each such inner product counts twice.
pub(crate) fn inner_nodes(code: &Code) -> usize {
    2 * (code.pairs.len() - least_multiplicity(code))
}

/// 1 if the code has the inner product -1, which must then be a node.
pub(crate) fn least_multiplicity(code: &Code) -> usize {
    code.pairs.contains_key(&(-1).into()).into()
}

/// Whether the code's strength as a design makes it universally optimal, with no bound to find.
pub(crate) fn is_sharp_configuration(code: &Code) -> bool {
    let nodes = least_multiplicity(code) + inner_nodes(code);
    if nodes > limits::DEGREE {
        return false;
    }
    let basis = Basis::new(code, least_multiplicity(code));
    (0..nodes).all(|j| basis.follows_from_design(j))
}

fn energy(code: &Code, potential: &Polynomial) -> Number {
    let at = |t: &Number| potential.evaluate(std::slice::from_ref(t));
    code.pairs.iter().map(|(t, &count)| &at(t) * &count.into()).sum()
}

impl<'a> Basis<'a> {
    pub fn new(code: &'a Code, multiplicity: usize) -> Self {
        let inner = code.pairs.keys().skip(least_multiplicity(code));
        let nodes: Vec<_> = repeat_n(Number::from(-1), multiplicity)
            .chain(inner.flat_map(|t| repeat_n(t.clone(), 2)))
            .collect();
        let mut products = vec![Polynomial::constant(1)];
        for (j, node) in nodes.iter().enumerate() {
            products.push(&products[j] * &Polynomial::univariate([-node, 1.into()]));
        }
        let vanishes = |p: &&Polynomial| (energy(code, p) + &code.points.into()).is_zero();
        let strength =
            gegenbauer(code.dim, nodes.len() + 1)[1..].iter().take_while(vanishes).count();
        Self { code, multiplicity, nodes, products, strength }
    }

    /// The product in factored form. Equal products of different bases have equal names.
    pub fn name(&self, j: usize) -> String {
        let factor = |run: &[Number]| {
            let linear = Polynomial::univariate([-&run[0], 1.into()]).to_text(&["x"]);
            let base = if run[0].is_zero() { linear } else { format!("({linear})") };
            if run.len() == 1 { base } else { format!("{base}^{}", run.len()) }
        };
        self.nodes[..j].chunk_by(|a, b| a == b).map(factor).collect::<Vec<_>>().join("*")
    }

    /// Whether the code is a j-design and the product's Gegenbauer coefficients are non-negative.
    pub fn follows_from_design(&self, j: usize) -> bool {
        if j > self.strength {
            return false;
        }
        let mut rest = self.products[j].clone();
        gegenbauer(self.code.dim, j + 1).iter().skip(1).rev().all(|p| {
            let reaches = rest.degree() == p.degree();
            let coefficient = if reaches { &rest.leading() / &p.leading() } else { 0.into() };
            rest = rest.clone() - &(p * &coefficient);
            coefficient.sign().is_ge()
        })
    }

    /// The program for product j less a multiple of the full product, and its optimum if the
    /// bound is sharp.
    pub fn model(
        &self,
        j: usize,
        lowering: &Number,
        degree: Option<usize>,
    ) -> (EnergyModel, Number) {
        let potential = self.products[j].clone() - &(&self.products[self.nodes.len()] * lowering);
        let energy = energy(self.code, &potential);
        let Code { dim, points, field, .. } = self.code;
        let (field, potential) = (field.clone(), Potential::Polynomial(potential));
        let model =
            EnergyModel { field, dim: *dim, points: *points, potential, degree, minorant: None };
        let optimum = &energy / &model.bound_per_objective();
        (model, optimum)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_288_point_code_leaves_eleven_products() {
        let code = crate::codes::named("nordstrom-robinson").unwrap();
        let basis = Basis::new(&code, 11);
        let open: Vec<_> = (0..17).filter(|j| !basis.follows_from_design(*j)).collect();
        assert_eq!((basis.nodes.len(), open), (17, (6..17).collect()));
        assert_eq!(basis.name(14).replace(' ', ""), "(x+1)^11*(x+1/4)^2*x");
        let (model, optimum) = basis.model(6, &0.into(), Some(5));
        assert_eq!(&optimum * &model.bound_per_objective(), 155826.into());
    }
}
