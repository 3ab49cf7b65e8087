//! `--cos` and `--field`.

use super::wording::tell;
use crate::api::Cosine;
use crate::error::Result;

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
