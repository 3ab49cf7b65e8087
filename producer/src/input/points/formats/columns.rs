//! A table whose header names the columns `x`, `y` and `z`, among others that are no coordinates.

use super::rows::Row;
use crate::input::quoted;

const AXES: [&str; 3] = ["x", "y", "z"];

/// Whether a name such as `w` or `x4` may be that of a further coordinate.
fn may_be_an_axis(name: &str) -> bool {
    name.chars().filter(|c| c.is_alphabetic()).count() < 2
}

pub(super) fn names_three_axes(header: &Row) -> bool {
    AXES.iter().all(|axis| header.words.iter().any(|word| word.text.eq_ignore_ascii_case(axis)))
}

/// The places of the axes in a header that has other columns too, and the names of those.
fn axes(header: &Row) -> Option<([usize; 3], Vec<String>)> {
    let mut names: Vec<_> = header.words.iter().map(|word| word.text.to_lowercase()).collect();
    let [x, y, z] = AXES.map(|axis| names.iter().position(|name| name == axis));
    names.retain(|name| !AXES.contains(&name.as_str()));
    let is_clear = names.len() + AXES.len() == header.words.len()
        && !names.is_empty()
        && !names.iter().any(|name| may_be_an_axis(name));
    is_clear.then_some(([x?, y?, z?], names))
}

/// Cuts the header and the rows below it down to the three axes, if each row has a word for each
/// name. Returns a note on what is dropped.
pub(super) fn keep_axes(rows: &mut [Row]) -> Option<String> {
    let (start, (places, others)) =
        rows.iter().enumerate().find_map(|(k, row)| Some((k, axes(row)?)))?;
    let (width, gaps) = (rows[start].words.len(), rows[start].gaps.clone());
    let table = &mut rows[start..];
    if table.iter().any(|row| row.words.len() != width || row.gaps != gaps) {
        return None;
    }
    for row in table {
        row.words = places.map(|place| row.words[place]).into();
        row.gaps.clear();
    }
    Some(format!("the columns x, y and z are read; skipped: {}", quoted(&others.join(", "))))
}
