//! Proves that a code is not universally optimal, by a rival of lower energy.

use rug::Rational;
use sharpbound_check::claims::{Claim, NotUniversalClaim};
use sharpbound_check::exact::Number;
use sharpbound_check::format::{Certificate, Element, Factored, Witness};

use super::rival::{self, Rival};
use super::universal::is_sharp_configuration;
use crate::codes::Code;
use crate::error::{Advice, Error, Parameter, Reason, Result};
use crate::run::Run;

/// The Gram matrix `B I Bᵀ` of points with rational coordinates.
fn witness(points: Vec<Vec<Rational>>, dim: usize) -> Witness {
    let stored = |value: Rational| Element::from(&Number::from(value));
    let sparse = |point: Vec<Rational>| {
        (0..).zip(point).filter(|(_, c)| *c != 0).map(|(k, c)| (k, stored(c))).collect()
    };
    let identity_row = |i: usize| (0..=i).map(|j| stored(u8::from(i == j).into())).collect();
    let x = (0..dim).map(identity_row).collect();
    Witness::Gram(Factored { b: points.into_iter().map(sparse).collect(), x })
}

/// Descends from at most this many starts for each potential.
pub(crate) fn prove(code: &Code, starts: u32, run: &Run) -> Result<Certificate> {
    if is_sharp_configuration(code) {
        let text = "no rival exists: the code's strength as a design makes it universally optimal";
        let advice = [Advice::Ask("`UniversalRequest` proves that".into())];
        return Err(Error::unproved(Reason::NoRival, text, advice));
    }
    let Some(Rival { power, threshold, points }) = rival::search(code, starts, run)? else {
        let text = format!(
            "no rival found from {starts} starts, for logarithmic energy or for a power of 1+x"
        );
        let advice =
            [Advice::Raise(Parameter::Starts), Advice::Ask("try `UniversalRequest`".into())];
        return Err(Error::unproved(Reason::NoRival, text, advice));
    };
    let claim = Box::new(NotUniversalClaim {
        dim: code.dim,
        witness: code.witness.clone(),
        rival: witness(points, code.dim as usize),
        threshold: (&Number::from(threshold)).into(),
    });
    let claim = match power {
        Some(k) => Claim::PowerRival(claim, k),
        None => Claim::NotUniversal(claim),
    };
    Ok(Certificate { field: code.field.description().clone(), claim })
}
