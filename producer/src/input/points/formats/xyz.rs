//! The xyz format of chemistry: the number of atoms, a free comment, and a line for each atom.
//!
//! Such a line has the element, three coordinates, and perhaps other data. In the extended format
//! the comment lists the columns, as in `Properties=species:S:1:pos:R:3:forces:R:3`.

use crate::error::Result;
use crate::input::points::cell::{CELLS, CellReader, Grouping, Place, Table};
use crate::input::quoted;

/// In the order of their atomic numbers. `X` is a dummy atom.
const ELEMENTS: &str = "X H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co \
    Ni Cu Zn Ga Ge As Se Br Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr \
    Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th \
    Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc Lv Ts Og";
const COMMENT: Place = Place::Line(2);

type Line<'a> = (Place, Vec<&'a str>);

/// More words than a file may have are never needed.
fn words(line: &str) -> Vec<&str> {
    line.split('#').next().unwrap_or_default().split_whitespace().take(CELLS + 1).collect()
}

/// A symbol, perhaps with the number of the atom, as in `C12`.
fn is_symbol(word: &str) -> bool {
    let symbol = word.trim_end_matches(|c: char| c.is_ascii_digit());
    ELEMENTS.split(' ').any(|known| known.eq_ignore_ascii_case(symbol))
}

fn is_atomic_number(word: &str) -> bool {
    word.parse::<usize>().is_ok_and(|number| (1..ELEMENTS.split(' ').count()).contains(&number))
}

/// The value of the comment's key `Properties`.
fn properties(comment: &str) -> Option<&str> {
    let start = comment.to_ascii_lowercase().find("properties")? + "properties".len();
    let value = comment[start..].trim_start_matches([' ', '"']).strip_prefix('=')?;
    let value = value.split([' ', '\t', '"', '\'']).find(|word| !word.is_empty())?;
    value.contains(':').then_some(value)
}

/// The atoms of the extended format, whose columns are named.
fn extended(properties: &str, atoms: &[Line]) -> Result<Table> {
    let fault = |cause| COMMENT.error(format!("the properties {} {cause}", quoted(properties)));
    let (mut width, mut position, mut skipped) = (0usize, None, Vec::new());
    for property in properties.split(':').collect::<Vec<_>>().chunks(3) {
        let malformed = || fault("are not triples such as pos:R:3");
        let [name, _, count] = property else { return Err(malformed()) };
        let end = width.saturating_add(count.parse().map_err(|_| malformed())?);
        match name.to_ascii_lowercase().as_str() {
            "pos" | "positions" if position.is_some() => return Err(fault("have two positions")),
            "pos" | "positions" => position = Some(width..end),
            "species" => {}
            _ => skipped.push(*name),
        }
        width = end;
    }
    let position = position.ok_or_else(|| fault("have no position, pos"))?;
    let (mut reader, mut rows) = (CellReader::default(), Vec::new());
    for (place, words) in atoms {
        if words.len() != width {
            let found = words.len();
            return Err(place.error(format!("{found} columns, where the properties list {width}")));
        }
        rows.push(reader.row(&words[position.clone()], *place)?);
    }
    let mut table = Table { grouping: Grouping::Rows, ..Table::new("extended xyz", rows)? };
    if !skipped.is_empty() {
        table.notes.push(format!("the columns of {} are skipped", quoted(&skipped.join(", "))));
    }
    Ok(table)
}

/// The atoms of the plain format. What follows their coordinates is kept only if it is numbers.
fn plain(atoms: &[Line], has_atomic_numbers: bool) -> Result<Table> {
    let read = |end: usize| {
        let mut reader = CellReader::default();
        let rows =
            atoms.iter().map(|(place, words)| reader.row(&words[1..end.min(words.len())], *place));
        Table::new("xyz", rows.collect::<Result<_>>()?)
    };
    let mut table = match read(usize::MAX) {
        Ok(table) => table,
        Err(_) => read(4)?.noting("what follows the three coordinates of an atom is skipped"),
    };
    if has_atomic_numbers {
        let width = atoms[0].1.len();
        table.notes.push(format!(
            "the first column is read as atomic numbers; if it is a coordinate, give `dim` {width}"
        ));
    }
    Ok(Table { grouping: Grouping::FirstThree, ..table })
}

/// Whether the first column holds atomic numbers. A table of points may have a count and a title
/// too, and its rows may be numbered.
fn has_atomic_numbers(comment: &str, atoms: &[Line], dim: Option<usize>) -> bool {
    let is_numbering = (1..).zip(atoms).all(|(k, (_, words))| words[0].parse() == Ok(k));
    let (width, comment) = (atoms[0].1.len(), words(comment));
    let is_a_row = comment.len() == width && comment.iter().all(|x| x.parse::<f64>().is_ok());
    atoms.iter().all(|(_, words)| is_atomic_number(words[0]))
        && !is_numbering
        && !is_a_row
        && dim != Some(width)
}

/// `None` if the text is not in this format.
pub(super) fn table(text: &str, dim: Option<usize>) -> Option<Result<Table>> {
    let mut lines = (1..).map(Place::Line).zip(text.lines());
    let count = match words(lines.next()?.1)[..] {
        [count] => count.parse::<usize>().ok().filter(|count| (1..=CELLS).contains(count))?,
        _ => return None,
    };
    let (_, comment) = lines.next()?;
    let mut lines = lines.map(|(place, line)| (place, words(line))).filter(|x| !x.1.is_empty());
    let mut total = 0;
    let within_limit = |(_, words): &Line| {
        total += words.len();
        total <= 2 * CELLS
    };
    let atoms: Vec<_> = lines.by_ref().take(count).take_while(within_limit).collect();

    let table = if let Some(properties) = properties(comment) {
        extended(properties, &atoms)
    } else if atoms.len() < count || atoms.iter().any(|(_, words)| words.len() < 4) {
        return None;
    } else if atoms.iter().all(|(_, words)| is_symbol(words[0])) {
        plain(&atoms, false)
    } else if has_atomic_numbers(comment, &atoms, dim) {
        plain(&atoms, true)
    } else {
        return None;
    };
    Some(match lines.next() {
        Some((place, words)) if words.len() == 1 && words[0].parse::<usize>().is_ok() => {
            Err(place.error("a second frame of the xyz file begins here; keep one"))
        }
        // Without its comment line, a file has one atom fewer than it counts, and never more.
        Some((place, _)) => Err(place.error("the first line of the xyz file does not count this")),
        None if atoms.len() < count => {
            Err(Place::Line(1)
                .error(format!("{count} atoms are counted, and {} read", atoms.len())))
        }
        None => table,
    })
}
