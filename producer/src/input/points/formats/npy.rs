//! NumPy's binary format, for arrays of real numbers with one or two axes.
//!
//! The header's three fields are found by name. The crates for this format bring a parser of
//! Python with them, and change the features of FLINT's build dependencies.

use crate::error::{Error, Result};
use crate::input::points::cell::{CELLS, CellReader, Place, Table};
use crate::input::quoted;

pub(super) const SIGNATURE: &[u8] = b"\x93NUMPY";

struct Array<'a> {
    /// Such as `<f8`: the order of the bytes, the kind, and the size.
    descr: String,
    by_columns: bool,
    shape: Vec<usize>,
    data: &'a [u8],
}

fn refuse<T>(cause: String) -> Result<T> {
    Err(Error::Input(format!("the NumPy array {cause}")))
}

/// The array in the bytes after the signature.
fn array(bytes: &[u8]) -> Option<Array<'_>> {
    let (length, rest) = match bytes {
        [1, 0, a, b, rest @ ..] => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
        [2 | 3, 0, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => return None,
    };
    let (header, data) = rest.split_at_checked(length as usize)?;
    // The header is a dictionary in Python's syntax, of any age: Python 2 wrote `u'<f8'` and `12L`.
    let header: String = String::from_utf8_lossy(header).split_whitespace().collect();
    let header = header.replace('"', "'").replace(":u'", ":'");
    let field = |name: &str| match header.split(&format!("'{name}':")).collect::<Vec<_>>()[..] {
        [_, value] => Some(value),
        _ => None,
    };
    let descr = field("descr")?.strip_prefix('\'').unwrap_or("records'").split_once('\'')?.0.into();
    let by_columns = match field("fortran_order")?.split([',', '}']).next()? {
        "True" => true,
        "False" => false,
        _ => return None,
    };
    let sizes = field("shape")?.strip_prefix('(')?.split_once(')')?.0.split_terminator(',');
    let sizes = sizes.map(|size| size.strip_suffix(['L', 'l']).unwrap_or(size).parse().ok());
    let mut shape: Vec<_> = sizes.collect::<Option<_>>()?;
    if shape.len() > 2 {
        // An axis of length 1 changes nothing in the order of the values.
        shape.retain(|&size| size != 1);
    }
    Some(Array { descr, by_columns, shape, data })
}

/// A value with the digits that its type holds.
fn word(kind: u8, bytes: &[u8], is_big_endian: bool) -> String {
    let push = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
    let bits =
        if is_big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) };
    let unused_bits = 64 - 8 * bytes.len();
    match (kind, bytes.len()) {
        (b'f', 4) => format!("{:.7e}", f32::from_bits(bits as u32)),
        (b'f', _) => format!("{:.16e}", f64::from_bits(bits)),
        (b'i', _) => ((bits as i64) << unused_bits >> unused_bits).to_string(),
        _ => bits.to_string(),
    }
}

/// The table in the bytes after the signature.
pub(super) fn table(bytes: &[u8]) -> Result<Table> {
    let Some(Array { descr, by_columns, shape, data }) = array(bytes) else {
        return refuse("has a broken header".into());
    };
    let (order, kind, size) = match *descr.as_bytes() {
        [order @ (b'<' | b'>'), kind @ b'f', size @ (b'4' | b'8')]
        | [order @ (b'<' | b'>'), kind @ (b'i' | b'u'), size @ (b'2' | b'4' | b'8')]
        | [order, kind @ (b'i' | b'u'), size @ b'1'] => (order, kind, usize::from(size - b'0')),
        _ => return refuse(format!("has the type {}; save it as float64", quoted(&descr))),
    };
    let (height, width) = match shape[..] {
        [length] => (length, 1),
        [height, width] => (height, width),
        _ => return refuse(format!("has {} axes, not 2", shape.len())),
    };
    let Some(count) = height.checked_mul(width).filter(|count| (1..=CELLS).contains(count)) else {
        return refuse(format!("must have from 1 to {CELLS} values, not {height} by {width}"));
    };
    if data.len() != count * size {
        return refuse(format!("has {} bytes of values, not {}", data.len(), count * size));
    }
    let (mut reader, mut rows) = (CellReader::default(), Vec::new());
    for i in 0..height {
        let entry = |j: usize| {
            let index = if by_columns { j * height + i } else { i * width + j };
            word(kind, &data[index * size..][..size], order == b'>')
        };
        rows.push(reader.row(&(0..width).map(entry).collect::<Vec<_>>(), Place::Row(i + 1))?);
    }
    Table::new("npy", rows)
}
