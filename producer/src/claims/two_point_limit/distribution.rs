//! A dual solution of the two-point bound in every degree (spec/claims.md, "Best two-point bound").

use std::collections::BTreeMap;
use std::slice::from_ref;

use sharpbound_check::exact::{Field, Number, Polynomial};
use sharpbound_check::format::Element;
use sharpbound_check::limits;
use sharpbound_check::sphere::gegenbauer;

use crate::algebra::solve;
use crate::error::{Advice, Parameter, Remark};

/// How many neighbours a point of an imagined code has at each inner product.
pub(super) struct Distribution {
    dim: u32,
    nodes: Vec<Number>,
    weights: Vec<Number>,
    /// Whether each weight stands at the opposite node too, and -1 has the weight 1 besides.
    pub is_mirrored: bool,
}

/// Row k holds `P_k` at the nodes, for k below `count`.
fn gegenbauer_values(dim: u32, count: usize, nodes: &[Number]) -> Vec<Vec<Number>> {
    let at = |p: &Polynomial| nodes.iter().map(|t| p.evaluate(from_ref(t))).collect();
    gegenbauer(dim, count).iter().map(at).collect()
}

impl Distribution {
    /// The non-negative weights with `Σ w_j P_k(t_j) = -1` for each of these k, if they are unique.
    pub fn tight_at(dim: u32, nodes: Vec<Number>, tight: &[usize], field: &Field) -> Option<Self> {
        let values = gegenbauer_values(dim, tight.last()? + 1, &nodes);
        let (rows, columns) = (tight.iter().map(|k| &values[*k]), 0..nodes.len());
        // There may be more equations than weights, so solve the normal equations.
        let product = |i: usize, j: usize| rows.clone().map(|row| &row[i] * &row[j]).sum();
        let normal: Vec<Vec<_>> =
            columns.clone().map(|i| columns.clone().map(|j| product(i, j)).collect()).collect();
        let rhs: Vec<_> = columns.map(|i| rows.clone().map(|row| -&row[i]).sum()).collect();
        let found = Self { dim, nodes, weights: solve(&normal, &rhs, field)?, is_mirrored: false };
        let is_exact = rows.clone().all(|row| found.total(row) == (-1).into());
        (is_exact && found.weights.iter().all(|w| w.sign().is_ge())).then_some(found)
    }

    /// The half of the distribution if it is that of an antipodal code, and otherwise all of it.
    pub fn folded(self) -> Self {
        let mut weights: BTreeMap<_, _> = self.nodes.iter().zip(&self.weights).collect();
        weights.retain(|_, weight| !weight.is_zero());
        let has_one_antipode = weights.remove(&Number::from(-1)) == Some(&1.into());
        if !has_one_antipode || weights.iter().any(|(t, w)| weights.get(&-*t) != Some(w)) {
            return self;
        }
        let mut half = Self { nodes: Vec::new(), weights: Vec::new(), is_mirrored: true, ..self };
        for (t, weight) in weights.into_iter().filter(|(t, _)| t.sign().is_ge()) {
            half.nodes.push(t.clone());
            half.weights.push(if t.is_zero() { weight / &2.into() } else { weight.clone() });
        }
        half
    }

    fn total(&self, values: &[Number]) -> Number {
        self.weights.iter().zip(values).map(|(w, value)| w * value).sum()
    }

    /// Laplace's bound on `|P_k(t)|` for all k ≥ 2h.
    fn majorant(&self, t: &Number, h: usize) -> Number {
        let (square, n) = (t * t, self.dim as usize);
        let complement = Number::from(1) - &square;
        let (mut sum, mut term) = (Number::from(1), Number::from(1));
        for i in 1..=h {
            let ratio = Number::from(((h - i + 1) * (2 * i - 1), i * (n + 2 * i - 3)));
            term = &(&term * &complement) * &ratio;
            sum = &sum * &square + &term;
        }
        sum
    }

    /// The least even degree from which Laplace's bound proves the dual inequalities, if those
    /// below it hold too. Otherwise the reason.
    pub fn cutoff(&self) -> Result<u32, Remark> {
        let is_too_low = |h: &usize| {
            let values: Vec<_> = self.nodes.iter().map(|t| self.majorant(t, *h)).collect();
            self.total(&values) > 1.into()
        };
        let halves: Vec<_> = (0..=limits::DEGREE / 2).collect();
        let cutoff = 2 * halves.partition_point(is_too_low);
        let values = gegenbauer_values(self.dim, cutoff.min(limits::DEGREE), &self.nodes);
        let mut degrees = (0..values.len()).step_by(if self.is_mirrored { 2 } else { 1 });
        if let Some(k) = degrees.find(|k| self.total(&values[*k]) < (-1).into()) {
            let advice = [Advice::AtLeast(Parameter::MaxDegree, k)];
            return Err(Remark::new(format!("degree {k} may improve it"), advice));
        }
        if cutoff > limits::DEGREE {
            let has_antipodes = self.nodes[0] == (-1).into() && self.weights[0] >= 1.into();
            let text = match (self.dim, has_antipodes) {
                (2, _) => "the estimate of high degrees does not apply in dimension 2".into(),
                (_, true) => "the estimate of high degrees does not apply to a dual solution \
                              that has the full weight at -1 and is not symmetric"
                    .into(),
                _ => format!("the estimate of high degrees starts past degree {}", limits::DEGREE),
            };
            return Err(Remark::new(text, []));
        }
        Ok(cutoff as u32)
    }

    pub fn stored(&self) -> Vec<(Element, Element)> {
        self.nodes.iter().zip(&self.weights).map(|(t, w)| (t.into(), w.into())).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::rationals;

    fn tight_in_degrees_1_and_2(nodes: [(i32, i32); 2]) -> Option<Distribution> {
        Distribution::tight_at(21, nodes.map(Number::from).to_vec(), &[1, 2], &rationals())
    }

    #[test]
    fn the_weights_are_those_of_the_paper() {
        let found = tight_in_degrees_1_and_2([(-11, 21), (1, 21)]).unwrap();
        assert_eq!(found.weights, [7.into(), 56.into()]);
        assert!(found.cutoff().is_ok_and(|cutoff| cutoff <= 10));
    }

    #[test]
    fn a_distribution_that_a_higher_degree_excludes_has_no_cutoff() {
        let found = tight_in_degrees_1_and_2([(-3, 5), (1, 16)]).unwrap();
        assert!(
            found.cutoff().is_err_and(|reason| reason.text.starts_with("degree 3 may improve"))
        );
    }
}
