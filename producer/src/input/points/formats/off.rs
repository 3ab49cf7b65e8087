//! The vertices of a mesh in Geomview's OFF format.

use crate::error::{Error, Result};
use crate::input::points::cell::{CELLS, CellReader, Grouping, Place, Table};
use crate::input::quoted;

/// The lines that hold more than a comment.
fn lines(text: &str) -> impl Iterator<Item = (Place, &str)> {
    let contents = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim());
    (1..).map(Place::Line).zip(contents).filter(|(_, line)| !line.is_empty())
}

/// More words than any row may have are never needed.
fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().take(CELLS + 1).collect()
}

/// The letters before `OFF`, which say what a vertex holds, and the rest of that word. Some
/// programs leave out the line end after the keyword.
fn keyword(word: &str) -> Option<(&str, &str)> {
    let (prefix, rest) = word.split_once("OFF")?;
    let is_keyword =
        prefix.chars().all(|c| "STCN4n".contains(c)) && rest.bytes().all(|c| c.is_ascii_digit());
    is_keyword.then_some((prefix, rest))
}

/// `least_face` is the least number of vertices that a face may have.
fn vertices(text: &str, prefix: &str, least_face: usize) -> Result<Table> {
    let cut_short = || Error::Input("the OFF file ends before all that its header counts".into());
    let (mut lines, mut header) = (lines(text), Vec::new());
    // Perhaps the dimension, and then the numbers of vertices, faces and perhaps edges.
    let has_dimension = prefix.contains('n');
    while header.len() < 2 + usize::from(has_dimension) {
        let (place, line) = lines.next().ok_or_else(cut_short)?;
        let words =
            words(line).into_iter().map(|word| keyword(word).map_or(word, |(_, rest)| rest));
        header.extend(words.filter(|word| !word.is_empty()).map(|word| (place, word)));
        if header.first().is_some_and(|(_, word)| *word == "BINARY") {
            return Err(place.error("the file is binary OFF; save it as text"));
        }
    }
    let mut counts = Vec::new();
    for (place, word) in &header {
        let fault = |_| place.error(format!("{} is not a count", quoted(word)));
        counts.push(word.parse::<usize>().map_err(fault)?);
    }
    // `4OFF` is the usual header of polytopes in R^4, which count their cells last.
    let is_4d = prefix.contains('4');
    let dim = if has_dimension { counts.remove(0) } else { 3 + usize::from(is_4d) };
    if counts.len() > 3 + usize::from(is_4d) || has_dimension && is_4d {
        return Err(header[0].0.error("this header of OFF is not known"));
    }
    let has_extras = prefix.contains(['C', 'N', 'T']);

    let (mut reader, mut vertices) = (CellReader::default(), Vec::new());
    for _ in 0..counts[0] {
        let (place, line) = lines.next().ok_or_else(cut_short)?;
        let mut vertex = reader.row(&words(line), place)?;
        if vertex.len() < dim || vertex.len() > dim && !has_extras {
            return Err(place.error(format!("{} numbers, where a vertex has {dim}", vertex.len())));
        }
        vertex.truncate(dim);
        vertices.push(vertex);
    }
    // A vertex too many would otherwise pass for a face.
    for _ in 0..counts[1].saturating_add(counts.get(3).copied().unwrap_or(0)) {
        let (place, line) = lines.next().ok_or_else(cut_short)?;
        let indices: Vec<usize> = words(line).iter().map_while(|word| word.parse().ok()).collect();
        if indices.first().is_none_or(|&size| size < least_face || size >= indices.len()) {
            return Err(place.error("expected a face: its size, and that many indices"));
        }
    }
    // Some programs go on to list the edges.
    for (place, line) in lines {
        if !matches!(words(line)[..], [a, b] if [a, b].iter().all(|x| x.parse::<usize>().is_ok())) {
            return Err(place.error("the header of OFF does not count this line"));
        }
    }
    let mut table = Table { grouping: Grouping::Rows, ..Table::new("OFF", vertices)? };
    if is_4d {
        table.notes.push("4OFF is read as points of R^4, not as homogeneous coordinates".into());
    }
    Ok(table)
}

/// `None` if the text is not in this format.
pub(super) fn table(text: &str) -> Option<Result<Table>> {
    let first = words(lines(text).next()?.1);
    if let Some((prefix, _)) = keyword(first.first()?) {
        return Some(vertices(text, prefix, 1));
    }
    // The keyword is optional. Without it, only faces tell the file from a table: they make
    // longer lines than the vertices do.
    let has_faces = first.get(1)?.parse::<usize>().ok()? > 0;
    has_faces.then(|| vertices(text, "", 3).ok().map(Ok))?
}
