//! `--cos`, `--field` and `--angle`.

use super::wording::tell;
use crate::api::Cosine;
use crate::error::Result;

pub(super) fn of_degrees(angle: &str) -> Result<Cosine> {
    let cosine = Cosine::of_degrees(angle)?;
    if cosine.is_rounded() {
        tell("note", "the cosine of --angle is rounded up, so the bound holds for that angle too");
    }
    Ok(cosine)
}

pub(super) fn cosine(cos: &str, field: Option<&str>) -> Result<Cosine> {
    let cosine = match field {
        Some(generator) => Cosine::in_field(cos, generator)?,
        None => Cosine::new(cos)?,
    };
    if let Some(simple) = cosine.simple_neighbour() {
        tell("hint", format!("--cos is taken as typed; if you mean {simple}, write that"));
    }
    Ok(cosine)
}
