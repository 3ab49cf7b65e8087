//! A reader for each format of coordinates. The contents tell them apart, not the file's name.

mod comments;
mod json;
mod mesh;
mod npy;
mod plain;
mod rows;

use super::cell::Table;
use crate::error::Result;
use crate::input::{formats, text};

/// What `then` makes of the file's table. `is_planar` says whether a result shows that lines such
/// as `3,4` are integer points of the plane, and not decimals with a comma.
pub(super) fn read<T>(
    bytes: &[u8],
    then: impl Fn(&Table) -> Result<T>,
    is_planar: impl Fn(&T) -> bool,
) -> Result<T> {
    let bytes = text::unpacked(bytes)?;
    if let Some(array) = bytes.strip_prefix(npy::SIGNATURE) {
        return then(&npy::table(array)?);
    }
    let text = text::decode_numbers(&bytes)?;
    let read_text = || {
        if let Some(document) = json::document(&text) {
            return then(&json::table(&document)?);
        }
        if let Some(table) = mesh::table(&text) {
            return then(&table?);
        }
        let plain = plain::Text::new(&text)?;
        let found = plain.table().and_then(|table| then(&table));
        match plain.with_decimal_commas() {
            Some(decimals) if !found.as_ref().is_ok_and(&is_planar) => then(&decimals.table()?),
            _ => found,
        }
    };
    read_text().map_err(|error| formats::named_refusal(&text).unwrap_or(error))
}
