//! A code bound over Q as the integers that `spec/coq/check` gives to Coq (docs/coq.md).
//!
//! The checker is not asked first: Coq believes nothing of this, and refuses a false proof itself.
//! `spec/coq/checker/Reader.v` reads the parts in the order in which they are written here.

mod block;
mod definite;
mod matrix;
mod text;
mod witness;

use rug::Rational;
use sharpbound_check::Failure;
use sharpbound_check::claims::{Claim, CodeClaim};
use sharpbound_check::format::{Certificate, Factored};

use self::block::Rows;
use self::matrix::{Matrix, rational, rationals};
use self::text::Text;

/// Declines a certificate outside the scope, and rejects one whose parts have no meaning.
pub(super) fn export(bytes: &[u8]) -> Result<String, Failure> {
    let outside =
        |what| Failure::Declined(format!("Coq checks only code bounds over Q, and this is {what}"));
    let certificate = Certificate::decode(bytes)?;
    let Claim::Code(claim) = &certificate.claim else {
        return Err(outside("another claim"));
    };
    match certificate.field.polynomial.len() {
        0 => return Err(Failure::Rejected("the field's polynomial is constant".into())),
        1 => {}
        _ => return Err(outside("over a number field")),
    }

    let mut text = Text::default();
    write_claim(&mut text, claim)?;
    write_bound(&mut text, claim)?;
    witness::write(&mut text, claim.witness.as_ref(), claim.bound.dim)?;
    Ok(text.finish())
}

fn three_point_matrices(claim: &CodeClaim) -> &[Factored] {
    claim.bound.three_point.as_ref().map_or(&[], |function| &function.matrices)
}

/// The number β of spec/claims.md, "Code bound".
fn bound(claim: &CodeClaim) -> Result<Rational, Failure> {
    let mut bound = Rational::from(1);
    for coefficient in rationals(&claim.bound.two_point)? {
        bound += coefficient;
    }
    if let Some(first) = three_point_matrices(claim).first() {
        bound += Matrix::read(first, "F_0")?.sum_of_entries();
    }
    Ok(bound)
}

/// Claims all that the checker's sentence would.
fn write_claim(text: &mut Text, claim: &CodeClaim) -> Result<(), Failure> {
    let bound = bound(claim)?;
    let roots = claim.inner_products.as_deref();
    let sharp = bound.is_integer() && bound >= 2;
    let never_met = roots.is_some_and(<[_]>::is_empty);

    text.line([claim.bound.dim]);
    text.fraction(&rational(&claim.bound.cos)?);
    text.line([bound.floor().numer()]);
    text.flag(roots.is_some());
    text.fractions(&rationals(roots.unwrap_or_default())?);
    text.flag(sharp && !never_met);
    text.flag(claim.witness.is_some());
    Ok(())
}

fn write_bound(text: &mut Text, claim: &CodeClaim) -> Result<(), Failure> {
    text.fractions(&rationals(&claim.bound.two_point)?);

    let matrices = three_point_matrices(claim);
    text.line([matrices.len()]);
    for (k, stored) in matrices.iter().enumerate() {
        block::write(text, &Matrix::read(stored, &format!("F_{k}"))?, Rows::Powers);
    }

    let squares = claim.bound.three_point.as_ref().map_or(&[][..], |function| &function.squares);
    let kinds = [("trivial", 1), ("alternating", 1), ("standard", 2)];
    text.line([squares.len()]);
    for (i, blocks) in squares.iter().enumerate() {
        text.line([blocks.len()]);
        for (stored, (kind, generators)) in blocks.iter().zip(kinds) {
            let matrix = Matrix::read(stored, &format!("{kind} block of q_{i}"))?;
            block::write(text, &matrix, Rows::Invariants { generators });
        }
    }

    text.line([claim.bound.pair_squares.len()]);
    for (i, stored) in claim.bound.pair_squares.iter().enumerate() {
        block::write(text, &Matrix::read(stored, &format!("h_{i}"))?, Rows::Powers);
    }
    Ok(())
}
