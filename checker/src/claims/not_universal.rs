//! A code that is not universally optimal (spec/claims.md, "Not universally optimal").

use std::cmp::Ordering;

use crate::{limits::BALL_BITS, prelude::*, witness::Configuration};

/// A rival configuration has lower logarithmic energy than a code.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
    pub(super) fn verify(&self, field: &Field) -> Checked<Theorem> {
        let code = self.witness.verify(self.dim, field).at("witness")?;
        let rival = self.rival.verify(self.dim, field).at("rival")?;
        let (dim, points) = (self.dim, code.points);
        require!(rival.points == points, "the rival has {} points, not {points}", rival.points);
        let threshold = field.number(&self.threshold).at("threshold")?;
        require!(compare(&code, &threshold)?.is_gt(), "the code's energy is below the threshold");
        require!(compare(&rival, &threshold)?.is_lt(), "the rival's energy is above the threshold");

        let inner_products =
            in_words(&code.pairs.keys().map(Number::to_string).collect::<Vec<_>>());
        let statement = format!(
            "The {points}-point code in R^{dim} in this certificate, with inner products \
             {inner_products}, is not universally optimal: its logarithmic energy, the sum of \
             -log|x-y| over ordered pairs of distinct points, is above {threshold}, and that of \
             another {points} points is below."
        );
        Ok(Theorem::new("not-universal", statement).with("dim", dim).with("points", points))
    }
}

/// Compares the sum of `-log|x - y| = -log(2 - 2t) / 2` over ordered pairs with the threshold.
fn compare(code: &Configuration, threshold: &Number) -> Checked<Ordering> {
    let sign_at = |bits: u32| {
        let terms = code.pairs.iter().map(|(t, &count)| {
            spend(bits as usize * bits as usize / 256);
            let log = (Number::from(2) - t - t).ball(bits).log(bits);
            log.mul(&(-&Number::from((count, 2))).ball(bits), bits)
        });
        terms.fold((-threshold).ball(bits), |sum, term| sum.add(&term, bits)).sign()
    };
    let reason = format!("an energy is past the limit of {BALL_BITS} bits of precision");
    (7..=BALL_BITS.ilog2()).find_map(|k| sign_at(1 << k)).ok_or(Failure::Declined(reason))
}
