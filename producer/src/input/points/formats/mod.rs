//! A reader for each format of coordinates. The contents tell them apart, not the file's name.

mod columns;
mod comments;
mod json;
mod npy;
mod obj;
mod off;
mod plain;
mod rows;
mod xyz;

use super::angles;
use super::cell::Table;
use crate::error::Result;
use crate::input::{formats, text};

/// What `then` makes of the file's table. `is_planar` says whether a result shows that lines such
/// as `3,4` are integer points of the plane, and not decimals with a comma.
pub(super) fn read<T>(
    bytes: &[u8],
    dim: Option<usize>,
    then: impl Fn(&Table) -> Result<T>,
    is_planar: impl Fn(&T) -> bool,
) -> Result<T> {
    let bytes = text::unpacked(bytes)?;
    if let Some(array) = bytes.strip_prefix(npy::SIGNATURE) {
        return then(&npy::table(array)?);
    }
    let text = text::decode_numbers(&bytes)?;
    let then_open = |table| then(&Table { as_angles: angles::refusal(&text), ..table });
    let read_text = || {
        if let Some(document) = json::document(&text) {
            return then_open(json::table(&document)?);
        }
        let stated = xyz::table(&text, dim).or_else(|| off::table(&text));
        if let Some(table) = stated.or_else(|| obj::table(&text)) {
            return then(&table?);
        }
        let plain = plain::Text::new(&text)?;
        let found = plain.table(dim).and_then(then_open);
        match plain.with_decimal_commas() {
            Some(decimals) if !found.as_ref().is_ok_and(&is_planar) => {
                then_open(decimals.table(dim)?)
            }
            _ => found,
        }
    };
    read_text().map_err(|error| formats::named_refusal(&text).unwrap_or(error))
}
