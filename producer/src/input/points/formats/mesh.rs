//! The vertices of a mesh in Wavefront's OBJ or Geomview's OFF format.

use crate::error::{Error, Result};
use crate::input::points::cell::{CELLS, CellReader, Place, Table};
use crate::input::quoted;

/// OBJ's statements other than `v`. None moves a vertex.
const OBJ_STATEMENTS: [&str; 11] =
    ["f", "l", "p", "vn", "vt", "vp", "o", "g", "s", "usemtl", "mtllib"];

/// The lines that hold more than a comment.
fn lines(text: &str) -> impl Iterator<Item = (Place, &str)> {
    let contents = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim());
    (1..).map(Place::Line).zip(contents).filter(|(_, line)| !line.is_empty())
}

fn first_word(line: &str) -> &str {
    line.split_whitespace().next().unwrap_or_default()
}

/// More words than any row may have are never needed.
fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().take(CELLS + 1).collect()
}

fn is_obj(text: &str) -> bool {
    let statements = || lines(text).map(|(_, line)| first_word(line));
    statements().next().is_some_and(|word| word == "v" || OBJ_STATEMENTS.contains(&word))
        && statements().filter(|word| *word == "v").count() > 1
        // With nothing but vertices, `v` may be a label before any number of coordinates.
        && statements().any(|word| OBJ_STATEMENTS.contains(&word))
}

fn obj(text: &str) -> Result<Table> {
    let (mut reader, mut vertices) = (CellReader::default(), Vec::new());
    for (place, line) in lines(text) {
        match first_word(line) {
            "v" => {}
            word if OBJ_STATEMENTS.contains(&word) => continue,
            word => return Err(place.error(format!("{} is not known in OBJ", quoted(word)))),
        }
        let mut vertex = reader.row(&words(line)[1..], place)?;
        // A weight of 1 or a colour may follow the coordinates.
        match &vertex[..] {
            [_, _, _] | [_, _, _, _, _, _] => {}
            [_, _, _, weight] if weight.value == 1.0 => {}
            _ => return Err(place.error("a vertex of OBJ has 3 coordinates")),
        }
        vertex.truncate(3);
        vertices.push(vertex);
    }
    Table::new("OBJ", vertices)
}

/// The letters before `OFF`, which say what a vertex holds.
fn off_prefix(text: &str) -> Option<&str> {
    let prefix = first_word(lines(text).next()?.1).strip_suffix("OFF")?;
    prefix.chars().all(|c| "STCN4n".contains(c)).then_some(prefix)
}

fn off(text: &str, prefix: &str) -> Result<Table> {
    let cut_short = || Error::Input("the OFF file ends before all that its header counts".into());
    let (mut lines, mut header) = (lines(text), Vec::new());
    // The keyword, perhaps the dimension, and the numbers of vertices, faces and perhaps edges.
    let has_dimension = prefix.contains('n');
    while header.len() < 3 + usize::from(has_dimension) {
        let (place, line) = lines.next().ok_or_else(cut_short)?;
        header.extend(words(line).into_iter().map(|word| (place, word)));
    }
    let mut counts = Vec::new();
    for (place, word) in &header[1..] {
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
        if indices.first().is_none_or(|&size| size == 0 || size >= indices.len()) {
            return Err(place.error("expected a face: its size, and that many indices"));
        }
    }
    // Some programs go on to list the edges.
    for (place, line) in lines {
        if !matches!(words(line)[..], [a, b] if [a, b].iter().all(|x| x.parse::<usize>().is_ok())) {
            return Err(place.error("the header of OFF does not count this line"));
        }
    }
    let mut table = Table::new("OFF", vertices)?;
    if is_4d {
        table.notes.push("4OFF is read as points of R^4, not as homogeneous coordinates".into());
    }
    Ok(table)
}

/// `None` if the text is in neither format.
pub(super) fn table(text: &str) -> Option<Result<Table>> {
    let table = match off_prefix(text) {
        Some(prefix) => off(text, prefix),
        None if is_obj(text) => obj(text),
        None => return None,
    };
    Some(table.map(|table| Table { rows_are_points: true, ..table }))
}
