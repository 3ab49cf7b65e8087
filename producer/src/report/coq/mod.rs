//! A certificate as the integers that `spec/coq/check` gives to Coq (docs/coq.md).
//!
//! The checker is not asked first: Coq believes nothing of this, and refuses a false proof itself.
//! `spec/coq/checker/Reader.v` reads the parts in the order in which they are written here.

mod block;
mod code;
mod definite;
mod energy;
mod matrix;
mod text;
mod witness;

use sharpbound_check::Failure;
use sharpbound_check::claims::Claim;
use sharpbound_check::exact::Field;
use sharpbound_check::format::Certificate;

use self::text::Text;

/// Declines a certificate outside the scope, and rejects one whose parts have no meaning.
pub(super) fn export(bytes: &[u8]) -> Result<String, Failure> {
    let certificate = Certificate::decode(bytes)?;
    let field = Field::new(&certificate.field)?;
    let mut text = Text::new(&field);
    match &certificate.claim {
        Claim::Code(claim) => code::write(&mut text, claim)?,
        Claim::Energy(claim) => energy::write_three_point_claim(&mut text, claim)?,
        Claim::LeastEnergy(claim) => energy::write_least_energy(&mut text, claim)?,
        Claim::Universal(claim) => energy::write_universal(&mut text, claim)?,
        _ => {
            let scope = "code bounds, energy bounds and universal optimality";
            return Err(Failure::Declined(format!(
                "Coq checks only {scope}, and this is another claim"
            )));
        }
    }
    Ok(text.finish())
}
