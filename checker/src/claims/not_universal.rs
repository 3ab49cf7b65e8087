//! A code that is not universally optimal (spec/claims.md, "Not universally optimal").

use std::cmp::Ordering;

use super::phrases::{listed, with_decimal};
use crate::exact::{Field, Number, Polynomial};
use crate::limits::{BALL_BITS, DEGREE};
use crate::stored::{Element, Witness};
use crate::verdict::{Checked, Failure, Located, Theorem, require, within};
use crate::{witness::Code, work::spend};

/// A rival configuration has lower energy than a code.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct NotUniversalClaim {
    /// Both lie on the unit sphere in `R^dim`.
    pub dim: u32,
    /// The code.
    pub witness: Witness,
    /// As many points, with lower energy.
    pub rival: Witness,
    /// A number strictly between the two energies.
    pub threshold: Element,
}

impl NotUniversalClaim {
    /// The potential is `(1 + x)^power`, or else logarithmic.
    pub(super) fn verify(&self, power: Option<u32>, field: &Field) -> Checked<Theorem> {
        let code = Code::verify(&self.witness, self.dim, field).at("witness")?;
        let rival = Code::verify(&self.rival, self.dim, field).at("rival")?;
        let (dim, points) = (self.dim, code.points);
        require!(rival.points == points, "the rival has {} points, not {points}", rival.points);
        let threshold = field.number(&self.threshold).at("threshold")?;
        within("the power", power.unwrap_or(0) as usize, DEGREE)?;
        let one_plus_x = Polynomial::univariate([1, 1].map(Number::from));
        let compare = |code: &Code| match power {
            Some(k) => Ok(code.energy(&one_plus_x.power(k as usize)).cmp(&threshold)),
            None => compare_logarithmic(code, &threshold),
        };
        require!(compare(&code)?.is_gt(), "the code's energy is not above the threshold");
        require!(compare(&rival)?.is_lt(), "the rival's energy is not below the threshold");

        let (inner_products, threshold) = (listed(code.pairs.keys()), with_decimal(&threshold));
        let energy = match power {
            Some(k) => format!("energy, the sum of (1+x)^{k} over the inner products x of"),
            None => "logarithmic energy, the sum of -log|x-y| over".into(),
        };
        let statement = format!(
            "The {points}-point code in R^{dim} in this certificate, with inner products \
             {inner_products}, is not universally optimal: its {energy} ordered pairs of distinct \
             points, is above {threshold}, and that of another {points} points is below."
        );
        Ok(Theorem::new("not-universal", statement).with("dim", dim).with("points", points))
    }
}

/// Compares the logarithmic energy, `-Σ A_t log(2 - 2t) / 2`, with the threshold.
fn compare_logarithmic(code: &Code, threshold: &Number) -> Checked<Ordering> {
    for bits in (7..=BALL_BITS.ilog2()).map(|k| 1 << k) {
        let mut difference = (-threshold).ball(bits);
        for (t, &count) in &code.pairs {
            spend((bits as usize / 16).pow(2));
            let squared_distance = Number::from(2) - t - t;
            let weight = -&Number::from((count, 2));
            let logarithm = squared_distance.ball(bits).log(bits);
            difference = difference.plus_product(&weight.ball(bits), &logarithm, bits);
        }
        if let Some(sign) = difference.sign() {
            return Ok(sign);
        }
    }
    Err(Failure::Declined(format!("an energy is past the limit of {BALL_BITS} bits of precision")))
}
