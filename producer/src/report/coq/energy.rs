//! Energy bounds and universal optimality, for `EnergyClaim.v` and `UniversalClaim.v`.
//!
//! Coq knows one kind of bound, that of spec/claims.md, "Least energy". The others become one.

use sharpbound_check::claims::{
    EnergyBound, EnergyClaim, EnergyProof, LeastEnergyClaim, ProductProof, UniversalClaim,
};
use sharpbound_check::exact::{Monomial, Number, Polynomial};
use sharpbound_check::format::Factored;
use sharpbound_check::sphere::gegenbauer;
use sharpbound_check::{Failure, limits};

use super::block;
use super::matrix::at_ones;
use super::text::{Kind, Text};
use super::witness::Points;

#[derive(Default)]
struct Bound<'a> {
    constant: Number,
    two_point: Vec<Number>,
    three_point: Option<(Vec<Number>, &'a EnergyProof)>,
    pair_squares: &'a [Factored],
}

impl<'a> Bound<'a> {
    fn read(text: &Text, stored: &'a EnergyBound) -> Result<Self, Failure> {
        let three_point = match &stored.three_point {
            Some((part, proof)) => Some((text.read_all(part)?, proof)),
            None => None,
        };
        Ok(Self {
            constant: text.read(&stored.constant)?,
            two_point: text.read_all(&stored.two_point)?,
            three_point,
            pair_squares: &stored.pair_squares,
        })
    }

    fn by_three_points(potential: Vec<Number>, proof: &'a EnergyProof) -> Self {
        Self { three_point: Some((potential, proof)), ..Self::default() }
    }

    /// Writes the potential in Gegenbauer polynomials. A design meets this bound.
    fn by_expansion(potential: &Polynomial, dim: u32) -> Self {
        let mut rest = potential.clone();
        let mut two_point = Vec::new();
        for (k, p) in gegenbauer(dim, potential.degree() + 1).iter().enumerate().skip(1).rev() {
            let multiple = &coefficient(&rest, k) / &p.leading();
            rest = rest - &(p * &multiple);
            two_point.insert(0, multiple);
        }
        Self { constant: coefficient(&rest, 0), two_point, ..Self::default() }
    }

    fn value(&self, text: &Text, points: u64) -> Result<Number, Failure> {
        let mut constant = self.constant.clone();
        let mut at_one: Number = self.two_point.iter().cloned().sum();
        if let Some((_, proof)) = &self.three_point {
            constant += &text.read(&proof.constant)?;
            at_one += &at_ones(text, &proof.three_point)?;
        }
        let others = Number::from(i128::from(points) - 1);
        Ok(&Number::from(points) * &(&others * &constant - &at_one))
    }

    fn write(&self, text: &mut Text) -> Result<(), Failure> {
        text.scalar(&self.constant);
        text.scalars(&self.two_point);
        text.flag(self.three_point.is_some());
        if let Some((part, proof)) = &self.three_point {
            text.scalars(part);
            text.scalar(&text.read(&proof.constant)?);
            block::write_three_point(text, Some(&proof.three_point))?;
        }
        block::write_univariate(text, self.pair_squares, "h")
    }
}

fn coefficient(p: &Polynomial, power: usize) -> Number {
    p.terms().get(&Monomial::new([power])).cloned().unwrap_or_default()
}

enum Potential {
    Polynomial(Vec<Number>),
    Riesz(u32),
}

fn write_energy(
    text: &mut Text,
    (dim, points): (u32, u64),
    potential: &Potential,
    bound: &Bound,
    witness: Option<Points>,
) -> Result<(), Failure> {
    text.kind(Kind::Energy);
    text.line([dim]);
    text.line([points]);
    match potential {
        Potential::Polynomial(coefficients) => {
            text.line([0]);
            text.scalars(coefficients);
        }
        Potential::Riesz(exponent) => text.line([exponent]),
    }
    text.scalar(&bound.value(text, points)?);
    text.optional_scalars(witness.as_ref().map(Points::inner_products).as_deref());

    bound.write(text)?;
    witness.unwrap_or_default().write(text);
    Ok(())
}

pub(super) fn write_three_point_claim(text: &mut Text, claim: &EnergyClaim) -> Result<(), Failure> {
    let potential = text.read_all(&claim.potential)?;
    let bound = Bound::by_three_points(potential.clone(), &claim.proof);
    write_energy(text, (claim.dim, claim.points), &Potential::Polynomial(potential), &bound, None)
}

pub(super) fn write_least_energy(text: &mut Text, claim: &LeastEnergyClaim) -> Result<(), Failure> {
    let coefficients = text.read_all(&claim.potential)?;
    let potential = if claim.riesz == 0 {
        Potential::Polynomial(coefficients)
    } else if claim.riesz as usize > limits::DEGREE {
        return Err(Failure::Declined("the Riesz exponent is past the limit".into()));
    } else if Polynomial::univariate(coefficients) == Polynomial::constant(1) {
        Potential::Riesz(claim.riesz)
    } else {
        return Err(Failure::Rejected("a Riesz potential has a numerator other than 1".into()));
    };
    let bound = Bound::read(text, &claim.bound)?;
    let witness =
        claim.witness.as_ref().map(|code| Points::read(text, code, claim.dim)).transpose()?;
    write_energy(text, (claim.dim, claim.points), &potential, &bound, witness)
}

pub(super) fn write_universal(text: &mut Text, claim: &UniversalClaim) -> Result<(), Failure> {
    if claim.dim < 2 {
        return Err(Failure::Rejected("the dimension is below 2".into()));
    }
    if claim.proofs.len() != claim.nodes.len() {
        return Err(Failure::Rejected("there is not one proof for each node".into()));
    }
    let witness = Points::read(text, &claim.witness, claim.dim)?;
    let nodes = text.read_all(&claim.nodes)?;
    let lowerings = claim.proofs.iter().map(|proof| lowering(text, proof));
    let lowerings = lowerings.collect::<Result<Vec<_>, _>>()?;
    let mut distinct_nodes = nodes.clone();
    distinct_nodes.dedup();
    text.kind(Kind::Universal);
    text.line([claim.dim]);
    text.line([witness.count()]);
    text.scalars(&distinct_nodes);
    text.line([lowerings.iter().rposition(Number::is_zero).unwrap_or(0)]);

    witness.write(text);
    let next = |product: Polynomial, node: &Number| {
        &product * &Polynomial::univariate([-node, Number::from(1)])
    };
    let last = nodes.iter().fold(Polynomial::constant(1), next);
    let mut product = Polynomial::constant(1);
    text.line([nodes.len()]);
    for ((node, lowering), proof) in nodes.iter().zip(&lowerings).zip(&claim.proofs) {
        let potential = product.clone() - &(&last * lowering);
        let bound = match proof {
            ProductProof::Lowered(_, proof) => {
                let coefficients = (0..=nodes.len()).map(|k| coefficient(&potential, k)).collect();
                Bound::by_three_points(coefficients, proof)
            }
            ProductProof::Bounded(_, bound) => Bound::read(text, bound)?,
            _ => Bound::by_expansion(&potential, claim.dim),
        };
        text.scalar(node);
        text.scalar(lowering);
        bound.write(text)?;
        product = next(product, node);
    }
    Ok(())
}

fn lowering(text: &Text, proof: &ProductProof) -> Result<Number, Failure> {
    match proof {
        ProductProof::Design => Ok(Number::default()),
        ProductProof::Lowered(lowering, _) | ProductProof::Bounded(lowering, _) => {
            text.read(lowering)
        }
        _ => Err(Failure::Declined("Coq does not check this kind of proof".into())),
    }
}
