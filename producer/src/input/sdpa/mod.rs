//! SDPA files, sparse or dense (docs/input.md, "SDPA files").

mod lines;
mod reader;
#[cfg(test)]
mod tests;
mod values;

use std::path::Path;

use sharpbound_check::claims::SdpProgram;
use sharpbound_check::exact::Field;

use super::{formats, quoted, text};
use crate::error::{Error, Result};
use lines::Line;
use reader::{Header, Reader};
pub(crate) use values::Decimals;
use values::Values;

/// The most constraints, blocks, and rows in all blocks together.
pub(crate) const COUNT: usize = 1 << 20;
/// The most entries in the sparse form, and the most words in a line. It bounds the memory.
const ENTRIES: usize = 1 << 23;
/// With this many more entries than other lines, a file is sparse without a look at the rest.
const SURE_LEAD: i64 = 1000;

/// What a file holds.
#[derive(Debug)]
pub(crate) struct SdpaFile {
    pub program: SdpProgram,
    /// The smallest that holds the values.
    pub field: Field,
    is_dense: bool,
    /// What was left out or changed, and what else the file may mean.
    pub notes: Vec<String>,
}

impl SdpaFile {
    /// What was read, in a line.
    pub fn summary(&self) -> String {
        let SdpProgram { costs, blocks, entries } = &self.program;
        let form = if self.is_dense { "dense" } else { "sparse" };
        let rows: u64 = blocks.iter().map(|size| u64::from(size.unsigned_abs())).sum();
        let values = match self.field.degree() {
            1 => "rational".into(),
            degree => format!("in a field of degree {degree}"),
        };
        format!(
            "SDPA's {form} format, m = {}, blocks: {}, rows: {rows}, entries: {}, all {values}",
            costs.len(),
            blocks.len(),
            entries.len()
        )
    }
}

/// Whether the lines after the header are the dense form. Without braces that takes the right
/// number of values, in lines that mostly cannot be entries.
fn is_dense<'a>(header: &Header, body: impl Iterator<Item = Result<Line<'a>>>) -> bool {
    let mut body = body.map_while(Result::ok).peekable();
    let Some(first) = body.peek() else { return false };
    let has_braces = first.content.trim_start().starts_with('{');
    if has_braces && !first.looks_like_an_entry() {
        return true;
    }
    let has_rows_of_five = has_braces && header.blocks.iter().any(|size| size.abs() == 5);
    let (size, mut values, mut lead_of_entries) = (header.dense_size(), 0, 0i64);
    for line in body {
        values += line.words.len() as u64;
        lead_of_entries += if line.looks_like_an_entry() { 1 } else { -1 };
        if values > size || lead_of_entries > SURE_LEAD && !has_rows_of_five {
            return false;
        }
    }
    values == size && (lead_of_entries < 0 || has_rows_of_five)
}

/// Moves on to the first line with a number, and says what was skipped.
fn skip_titles<'a>(
    lines: &mut (impl Iterator<Item = Result<Line<'a>>> + Clone),
) -> Result<Option<String>> {
    let (mut first, mut count) = (None, 0);
    loop {
        match lines.clone().next().transpose()? {
            Some(line) if line.is_title() => _ = first.get_or_insert(line),
            Some(_) => break,
            None => return Err(Error::Input("the file holds no numbers".into())),
        }
        lines.next();
        count += 1;
    }
    let more = if count > 1 { ", with the lines of words after it" } else { "" };
    Ok(first.map(|Line { number, content, .. }| {
        format!("line {number}: {} is skipped as a title{more}", quoted(content.trim()))
    }))
}

fn parse_text(text: &str, decimals: Decimals) -> Result<SdpaFile> {
    lines::ensure_no_sections(text)?;
    let mut lines = lines::lines(text);
    let notes = skip_titles(&mut lines)?.into_iter().collect();
    let mut reader = Reader { lines, values: Values::new(decimals), line: 0, notes };
    let header = reader.header()?;
    let is_dense = is_dense(&header, reader.lines.clone());
    let entries = if is_dense { reader.dense(&header)? } else { reader.sparse(&header)? };

    let notes = reader.notes.into_iter().chain(reader.values.notes()).collect();
    let (field, expressions) = reader.values.finish()?;
    let costs = header.costs.into_iter().map(|cost| cost.stored(&expressions)).collect();
    let entries = entries.into_iter().map(|(position, x)| (position, x.stored(&expressions)));
    let entries = entries.filter(|(_, value)| !value.0.is_empty()).collect();
    let program = SdpProgram { costs, blocks: header.blocks, entries };
    Ok(SdpaFile { program, field, is_dense, notes })
}

fn is_json(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// The program in the bytes of an SDPA file.
pub(crate) fn parse(bytes: &[u8], decimals: Decimals) -> Result<SdpaFile> {
    let text = text::decode_numbers(&text::unpacked(bytes)?)?;
    parse_text(&text, decimals).map_err(|error| match formats::named_refusal(&text) {
        Some(named) => named,
        None if is_json(&text) => {
            Error::Input("the file is JSON; convert it to SDPA's format".into())
        }
        None => error,
    })
}

/// The program in an SDPA file.
pub(crate) fn read(path: &Path, decimals: Decimals) -> Result<SdpaFile> {
    text::load(path, |bytes| parse(bytes, decimals))
}
