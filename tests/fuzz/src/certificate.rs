//! The checker's targets.

use rug::Rational;
use serde_json::Value;
use sharpbound_check::claims::{Claim, MinimumClaim, Terms};
use sharpbound_check::exact::Field;
use sharpbound_check::format::{Certificate, Element};

/// What decodes has one encoding.
pub fn decode(bytes: &[u8]) {
    if let Ok(certificate) = Certificate::decode(bytes) {
        assert_eq!(certificate.encode(), bytes);
    }
}

/// What verifies over Q contradicts no simple example.
pub fn verify(bytes: &[u8]) {
    let Ok(theorem) = sharpbound_check::verify(bytes) else { return };
    assert!(theorem.statement().bytes().all(|byte| (b' '..=b'~').contains(&byte)));
    let Certificate { field, claim } = Certificate::decode(bytes).unwrap();
    if let Claim::Sdp(sdp) = &claim {
        sdp.program.to_sdpa(&Field::new(&field).unwrap()).unwrap();
    }
    if field.polynomial.len() > 1 {
        return;
    }
    let fact = |key| theorem.facts().get(key).and_then(Value::as_str).map(|x| x.parse().unwrap());
    let [lower, upper, bound]: [Option<Rational>; 3] = ["lower", "upper", "bound"].map(fact);
    assert!(upper.is_none() || lower <= upper);
    match claim {
        Claim::Code(code) => assert!(bound >= Some(known_code(code.bound.dim, &code.bound.cos))),
        Claim::TwoPointLimit(limit) | Claim::AntipodalLimit(limit) => {
            assert!(bound >= Some(known_code(limit.bound.dim, &limit.bound.cos)));
        }
        Claim::Energy(energy) => {
            assert!(bound <= Some(known_energy(&energy.potential, energy.points)));
        }
        Claim::LeastEnergy(energy) if energy.riesz == 0 => {
            assert!(bound <= Some(known_energy(&energy.potential, energy.points)));
        }
        // A simplex has all distances above 1, and so has each part of it.
        Claim::LeastEnergy(energy) if energy.points <= u64::from(energy.dim) + 1 => {
            assert!(bound <= Some((energy.points * (energy.points - 1)).into()));
        }
        Claim::Minimum(minimum) => {
            assert!(known_values(&minimum).all(|value| lower <= Some(value)))
        }
        _ => {}
    }
}

fn rational(element: &Element) -> Rational {
    element.0.first().cloned().unwrap_or_default().0
}

/// The size of a cross polytope or of the largest simplex that fits.
fn known_code(dim: u32, cos: &Element) -> Rational {
    match rational(cos) {
        cos if cos >= 0 => Rational::from(dim) * 2,
        cos => (-cos.recip()).floor().min(dim.into()) + 1,
    }
}

/// The least energy of the points shared between two places, at one of a few inner products.
fn known_energy(potential: &[Element], points: u64) -> Rational {
    let coefficients = || potential.iter().rev().map(rational);
    let f = |x: Rational| coefficients().fold(Rational::new(), |sum, c| sum * &x + c);
    let n = u128::from(points);
    let across = 2 * (n / 2) * (n - n / 2);
    let energy = |k: i32| f((k, 2).into()) * across + f(1.into()) * (n * (n - 1) - across);
    (-2..=2).map(energy).min().unwrap()
}

/// The objective at those points of a small grid that lie in the domain.
fn known_values(claim: &MinimumClaim) -> impl Iterator<Item = Rational> {
    let value = |terms: &Terms, point: [i32; 2]| -> Rational {
        let term = |(exponents, c): &(Vec<u8>, Element)| {
            let powers = point.iter().cycle().zip(exponents);
            let factors = powers.flat_map(|(x, &k)| std::iter::repeat_n(x, k.into()));
            factors.fold(rational(c), |product, x| product * x)
        };
        terms.iter().map(term).sum()
    };
    let grid = (-2..=2).flat_map(|x| (-1..=1).map(move |y| [x, y]));
    let domain = grid.filter(move |&x| claim.constraints.iter().all(|g| value(g, x) >= 0));
    domain.map(move |x| value(&claim.objective, x))
}
