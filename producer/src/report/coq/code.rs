//! A code bound, for `spec/coq/checker/CodeClaim.v`.

use rug::{Integer, Rational};
use sharpbound_check::Failure;
use sharpbound_check::claims::CodeClaim;
use sharpbound_check::exact::Number;
use sharpbound_check::format::Witness;

use super::matrix::at_ones;
use super::text::{Kind, Text};
use super::{block, witness};

pub(super) fn write(text: &mut Text, claim: &CodeClaim) -> Result<(), Failure> {
    let bound = &claim.bound;
    let cos = text.read(&bound.cos)?;
    let two_point = text.read_all(&bound.two_point)?;
    let roots = claim.inner_products.as_ref().map(|roots| text.read_all(roots)).transpose()?;
    let mut value = Number::from(1) + &two_point.iter().cloned().sum::<Number>();
    if let Some(function) = &bound.three_point {
        value += &at_ones(text, function)?;
    }
    let points = value.floor();
    let sharp = value == Number::from(&points) && points >= 2;
    let never_met = roots.as_ref().is_some_and(Vec::is_empty);

    // The claim is all that the checker's sentence would say, and the binary code.
    text.kind(Kind::Code);
    text.line([bound.dim]);
    text.scalar(&cos);
    text.line([points]);
    text.optional_scalars(roots.as_deref());
    text.flag(sharp && !never_met);
    text.flag(claim.witness.is_some());
    match binary_distance(claim, &cos) {
        Some(distance) => text.line([Integer::from(1), distance]),
        None => text.flag(false),
    }

    text.scalars(&two_point);
    block::write_three_point(text, bound.three_point.as_ref())?;
    block::write_univariate(text, &bound.pair_squares, "h")?;
    witness::write_for_code(text, claim.witness.as_ref(), bound.dim, &cos)
}

/// The distance of the binary code that sign vectors give (spec/theorems.md, "Binary codes").
fn binary_distance(claim: &CodeClaim, cos: &Number) -> Option<Integer> {
    let has_words = matches!(&claim.witness, Some(Witness::Kerdock(signs)) if !signs.is_empty());
    let distance = (Rational::from(1) - cos.rational()?) * claim.bound.dim / 2u32;
    (has_words && distance.is_integer()).then(|| distance.numer().clone())
}
