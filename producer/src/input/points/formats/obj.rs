//! The vertices of a mesh in Wavefront's OBJ format.

use crate::error::Result;
use crate::input::points::cell::{CELLS, CellReader, Grouping, Place, Table};
use crate::input::quoted;

/// The statements of the specification that neither add nor move a vertex. That leaves `v`, and
/// `call` and `csh`, which bring in what is outside the file.
const SKIPPED: &str = "vt vn vp cstype deg bmat step p l f fo curv curv2 surf parm trim hole scrv \
    sp end con g s mg o bevel c_interp d_interp lod usemtl mtllib usemap maplib shadow_obj \
    trace_obj ctech stech bsp bzp cdc cdp res";

/// The statements with the lines on which they begin. A backslash continues one on the next line.
fn statements(text: &str) -> impl Iterator<Item = (Place, Vec<&str>)> {
    let mut lines = (1..).map(Place::Line).zip(text.lines());
    let content = |line| str::split(line, '#').next().unwrap_or_default().trim_end();
    std::iter::from_fn(move || {
        let (place, first) = lines.find(|(_, line)| !content(line).is_empty())?;
        let (mut words, mut line) = (Vec::new(), content(first));
        loop {
            // More words than any row may have are never needed.
            let room = CELLS + 1 - words.len();
            words.extend(line.trim_end_matches('\\').split_whitespace().take(room));
            match line.ends_with('\\').then(|| lines.next()).flatten() {
                Some((_, next)) => line = content(next),
                None => return Some((place, words)),
            }
        }
    })
    .filter(|(_, words)| !words.is_empty())
}

fn is_skipped(keyword: &str) -> bool {
    SKIPPED.split(' ').any(|known| known == keyword)
}

/// The vertices. If they are all that the file has, `v` may be a label before any number of
/// coordinates, so what follows the third is kept for the layout to judge.
fn vertices(text: &str, are_alone: bool) -> Result<Table> {
    let (mut reader, mut vertices) = (CellReader::default(), Vec::new());
    for (place, words) in statements(text) {
        match words[0] {
            "v" => {}
            word if is_skipped(word) => continue,
            word => return Err(place.error(format!("{} is not read in OBJ", quoted(word)))),
        }
        let mut vertex = reader.row(&words[1..], place)?;
        // A weight of 1, or a colour with or without its opacity, may follow the coordinates.
        match &vertex[..] {
            _ if are_alone => {}
            [_, _, _, weight] if weight.value == 1.0 => vertex.truncate(3),
            _ if [3, 6, 7].contains(&vertex.len()) => vertex.truncate(3),
            _ => return Err(place.error("a vertex of OBJ has 3 coordinates")),
        }
        vertices.push(vertex);
    }
    Ok(Table { grouping: Grouping::FirstThree, ..Table::new("OBJ", vertices)? })
}

/// `None` if the text is not in this format.
pub(super) fn table(text: &str) -> Option<Result<Table>> {
    let (mut count, mut has_others, mut has_only_vertices) = (0, false, true);
    for (_, words) in statements(text).take(2 * CELLS) {
        count += usize::from(words[0] == "v");
        has_others |= is_skipped(words[0]);
        has_only_vertices &= match words[..] {
            ["v", _, _, _, weight] => weight.parse() == Ok(1.0),
            ["v", ..] => [4, 7, 8].contains(&words.len()) && !words[1].starts_with(['=', '(', '[']),
            _ => false,
        };
    }
    match (count > 1, has_others) {
        (true, true) => Some(vertices(text, false)),
        // Where this fails, the reader of plain text may do better.
        (true, false) if has_only_vertices => vertices(text, true).ok().map(Ok),
        _ => None,
    }
}
