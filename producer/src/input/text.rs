//! The one place where users' files are read and decoded.

use std::borrow::Cow;
use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::formats;
use crate::error::{Error, Result};

const FILE_BYTES: usize = 1 << 28;
const GZIP: &[u8] = b"\x1f\x8b";

/// What a spreadsheet writes for a failed formula. It must not pass for a comment.
const SPREADSHEET_ERRORS: [&str; 6] = ["#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"];

/// An error at a line, counted from 1.
pub(super) fn at_line(line: usize, cause: impl Display) -> Error {
    Error::Input(format!("line {line}: {cause}"))
}

/// All of a stream, within the limit of a file. The error is a cause.
fn read_all(stream: impl Read, limit: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    match stream.take(limit as u64 + 1).read_to_end(&mut bytes) {
        Ok(length) if length > limit => Err(format!("it is past the limit of {} MiB", limit >> 20)),
        Ok(_) => Ok(bytes),
        Err(error) => Err(error.to_string()),
    }
}

/// Reads a file and parses its bytes. Every error names the file.
pub(crate) fn load<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    let named = |cause: &dyn Display| Error::Input(format!("{}: {cause}", path.display()));
    let file = File::open(path).map_err(|error| named(&error))?;
    let bytes = read_all(file, FILE_BYTES).map_err(|cause| named(&cause))?;
    parse(&bytes).map_err(|error| named(&error))
}

/// The bytes, or what they hold if they are packed with gzip.
pub(super) fn unpacked(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    if !bytes.starts_with(GZIP) {
        return Ok(bytes.into());
    }
    match read_all(MultiGzDecoder::new(bytes), FILE_BYTES) {
        Ok(contents) => Ok(contents.into()),
        Err(cause) => Err(Error::Input(format!("the gzip file cannot be unpacked: {cause}"))),
    }
}

/// The bytes in a code unit, and whether the most significant comes first.
fn wide_encoding(bytes: &[u8]) -> Option<(usize, bool)> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=127, 0, 0, 0, ..] => Some((4, false)),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=127, ..] => Some((4, true)),
        [0xff, 0xfe, ..] => Some((2, false)),
        [0xfe, 0xff, ..] => Some((2, true)),
        _ => {
            // Digits make up most of a file, and in UTF-16 each has a zero byte.
            let zeros = |start| bytes.iter().skip(start).step_by(2).filter(|&&b| b == 0).count();
            let (even, odd) = (zeros(0), zeros(1));
            (8 * even.abs_diff(odd) > bytes.len()).then_some((2, even > odd))
        }
    }
}

/// A damaged character becomes U+FFFD, which is harmless in a comment and refused in a number.
fn decode_wide(bytes: &[u8], width: usize, big_endian: bool) -> String {
    let units = bytes.chunks(width).map(|unit| {
        let push = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
        match (unit.len() == width, big_endian) {
            (true, true) => unit.iter().fold(0, push),
            (true, false) => unit.iter().rev().fold(0, push),
            (false, _) => char::REPLACEMENT_CHARACTER.into(),
        }
    });
    match width {
        2 => String::from_utf16_lossy(&units.map(|unit| unit as u16).collect::<Vec<_>>()),
        _ => {
            units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
        }
    }
}

/// Bytes that are not UTF-8 are read as Latin-1. Every code page agrees with it on the digits.
fn decode_narrow(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}

/// The text of a file, with `\n` for every line end and no byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> Result<String> {
    formats::ensure_no_signature(bytes)?;
    let mut text = match wide_encoding(bytes) {
        Some((width, big_endian)) => decode_wide(bytes, width, big_endian),
        None => decode_narrow(bytes),
    };
    text.retain(|c| !matches!(c, '\u{feff}' | '\u{200b}'));
    for line_end in ["\r\r\n", "\r\n", "\r", "\u{2028}", "\u{2029}"] {
        if text.contains(line_end) {
            text = text.replace(line_end, "\n");
        }
    }
    // DOS ends a file with this character.
    text.truncate(text.trim_end().trim_end_matches('\u{1a}').len());
    match text.lines().position(|line| line.contains('\0')) {
        Some(index) => Err(at_line(index + 1, "a zero byte: this is not a text file")),
        None => Ok(text),
    }
}

/// The text of a file of numbers, in which a fence line from Markdown counts as blank.
pub(super) fn decode_numbers(bytes: &[u8]) -> Result<String> {
    let mut kept = String::new();
    for (number, line) in (1..).zip(decode(bytes)?.lines()) {
        let marked = line.find('#').map_or("", |start| &line[start..]);
        if let Some(error) = SPREADSHEET_ERRORS.iter().find(|error| marked.starts_with(*error)) {
            return Err(at_line(number, format!("'{error}' is not a number")));
        }
        kept.extend([if line.starts_with("```") { "" } else { line }, "\n"]);
    }
    Ok(kept)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "été 𝑥\n1 2\n\n3";

    #[test]
    fn every_unicode_encoding_gives_the_same_text() {
        for marked in [TEXT.to_owned(), format!("\u{feff}{TEXT}")] {
            let utf16 = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
            for bytes in
                [marked.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
            {
                assert_eq!(decode(&bytes).unwrap(), TEXT);
            }
        }
        for order in [u32::to_le_bytes, u32::to_be_bytes] {
            let characters = ['\u{feff}'].into_iter().chain(TEXT.chars());
            let bytes: Vec<_> = characters.flat_map(|c| order(c.into())).collect();
            assert_eq!(decode(&bytes).unwrap(), TEXT);
        }
    }

    #[test]
    fn line_ends_and_code_pages_are_normalised() {
        assert_eq!(decode(b"\xe9t\xe9\r\n1\r2\r\r\n3\n\x1a").unwrap().trim_end(), "été\n1\n2\n3");
    }

    #[test]
    fn files_that_are_not_text_are_refused() {
        assert!(decode(b"\x1f\x8b\x08\0").unwrap_err().to_string().contains("gzip"));
        assert!(
            decode(b"1 2 3 4\n5 6\0 7 8").unwrap_err().to_string().starts_with("line 2: a zero")
        );
    }

    #[test]
    fn gzip_is_unpacked_whole_and_within_the_limit() {
        let packed = |bytes: &[u8]| {
            let encoder = flate2::read::GzEncoder::new(bytes, flate2::Compression::fast());
            read_all(encoder, FILE_BYTES).unwrap()
        };
        let two_members = [packed(b"1 2\n"), packed(b"3 4\n")].concat();
        assert_eq!(&*unpacked(&two_members).unwrap(), b"1 2\n3 4\n");
        assert!(unpacked(&two_members[..two_members.len() - 1]).is_err());
        let bomb = packed(&vec![b' '; 1 << 20]).repeat((FILE_BYTES >> 20) + 1);
        assert!(unpacked(&bomb).unwrap_err().to_string().ends_with("past the limit of 256 MiB"));
    }

    #[test]
    fn errors_name_the_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("problem");
        let failure = || load::<()>(&path, |_| Err(at_line(3, "no"))).unwrap_err().to_string();
        assert!(failure().starts_with(&format!("{}: ", path.display())));
        std::fs::write(&path, "").unwrap();
        assert_eq!(failure(), format!("{}: line 3: no", path.display()));
    }
}
