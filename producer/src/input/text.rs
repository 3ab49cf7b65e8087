//! The one place where users' files are read and decoded.

use std::borrow::Cow;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use flate2::bufread::GzDecoder;

use super::{formats, spreadsheet};
use crate::error::{Error, Result};

const FILE_BYTES: usize = 1 << 28;
/// Only a file that repeats a few bytes over and over packs by a greater ratio. Reading one would
/// take far more time and memory than its size suggests, unless it holds no more than these bytes.
const GREATEST_RATIO: usize = 256;
const UNQUESTIONED_BYTES: usize = 1 << 25;
const GZIP: &[u8] = b"\x1f\x8b";

/// An error at a line, counted from 1.
pub(super) fn at_line(line: usize, cause: impl Display) -> Error {
    Error::Input(format!("line {line}: {cause}"))
}

/// Appends a stream to the bytes, and says whether they then keep to the limit.
fn append(bytes: &mut Vec<u8>, stream: impl Read, limit: usize) -> io::Result<bool> {
    stream.take((limit + 1 - bytes.len()) as u64).read_to_end(bytes)?;
    Ok(bytes.len() <= limit)
}

fn past_the_limit() -> String {
    format!("it is past the limit of {} MiB", FILE_BYTES >> 20)
}

/// Reads a file and parses its bytes. Every error names the file.
pub(crate) fn load<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    let named = |cause: &dyn Display| Error::Input(format!("{}: {cause}", path.display()));
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| append(&mut bytes, file, FILE_BYTES)) {
        Ok(true) => parse(&bytes).map_err(|error| named(&error)),
        Ok(false) => Err(named(&past_the_limit())),
        Err(error) => Err(named(&error)),
    }
}

/// What the members of a gzip file hold. Zeros may follow the last, as `tar` and tapes pad a file.
/// The error is a cause.
fn gunzipped(mut rest: &[u8]) -> Result<Vec<u8>, String> {
    let limit = rest.len().saturating_mul(GREATEST_RATIO).clamp(UNQUESTIONED_BYTES, FILE_BYTES);
    let mut contents = Vec::new();
    while rest.starts_with(GZIP) {
        match append(&mut contents, GzDecoder::new(&mut rest), limit) {
            Ok(true) => {}
            Ok(false) if limit == FILE_BYTES => return Err(past_the_limit()),
            Ok(false) => {
                let advice = "if it is what you mean, unpack it first";
                return Err(format!("it holds over {GREATEST_RATIO} times its own size; {advice}"));
            }
            Err(error) => return Err(error.to_string()),
        }
    }
    match rest.iter().all(|byte| *byte == 0) {
        true => Ok(contents),
        false => Err("other data follow its end".into()),
    }
}

/// The bytes, or what they hold if they are packed with gzip.
pub(super) fn unpacked(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    if !bytes.starts_with(GZIP) {
        return Ok(bytes.into());
    }
    let refusal = |cause| Error::Input(format!("the gzip file cannot be unpacked: {cause}"));
    gunzipped(bytes).map(Cow::from).map_err(refusal)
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
    let text = decode(bytes)?;
    formats::ensure_no_graph(&text)?;
    if let Some((line, cause)) = spreadsheet::first_error(&text) {
        return Err(at_line(line, cause));
    }
    let mut kept = String::with_capacity(text.len() + 1);
    for line in text.lines() {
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
            let mut packed = Vec::new();
            let mut encoder = flate2::read::GzEncoder::new(bytes, flate2::Compression::best());
            encoder.read_to_end(&mut packed).unwrap();
            packed
        };
        let two_members = [packed(b"1 2\n"), packed(b"3 4\n")].concat();
        assert_eq!(&*unpacked(&two_members).unwrap(), b"1 2\n3 4\n");
        assert!(unpacked(&two_members[..two_members.len() - 1]).is_err());
        assert_eq!(&*unpacked(&[&two_members[..], &[0; 9]].concat()).unwrap(), b"1 2\n3 4\n");
        assert!(unpacked(&[&two_members[..], b"\0 5 6"].concat()).is_err());

        let mebibyte = packed(&vec![b'0'; 1 << 20]);
        let refusal = |count| unpacked(&mebibyte.repeat(count)).unwrap_err().to_string();
        assert_eq!(unpacked(&mebibyte.repeat(32)).unwrap().len(), UNQUESTIONED_BYTES);
        assert!(refusal(240).contains("over 256 times its own size"));
        assert!(refusal(2000).ends_with("past the limit of 256 MiB"));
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
