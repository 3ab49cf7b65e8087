//! How each shipped certificate is made, and its checksum (docs/reproducing.md).

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::Deserialize;

use crate::error::{Error, Result};
use crate::input::text;

const VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Entry {
    /// The certificate's file name without `.sbc`.
    pub name: String,
    pub title: String,
    /// A proving command, without its output file.
    pub arguments: Vec<String>,
    /// Rough CPU time.
    pub seconds: u64,
}

#[derive(Deserialize)]
struct Header {
    version: u32,
}

#[derive(Deserialize)]
struct Body {
    certificate: Vec<Entry>,
}

pub(crate) struct Catalogue {
    entries: Vec<Entry>,
    /// SHA-256 sums in hexadecimal, by file name without its folder.
    sums: BTreeMap<String, String>,
}

fn from_toml<'a, T: Deserialize<'a>>(source: &'a str) -> Result<T> {
    toml::from_str(source).map_err(|error| {
        let before = source.bytes().take(error.span().map_or(0, |span| span.start));
        let line = 1 + before.filter(|byte| *byte == b'\n').count();
        Error::Input(format!("line {line}: {}", error.message().replace('\n', " ")))
    })
}

fn parse_entries(source: &str) -> Result<Vec<Entry>> {
    let Header { version } = from_toml(source)?;
    if version != VERSION {
        return Err(Error::Input(format!("version {version} is not {VERSION}, which is known")));
    }
    let (Body { certificate: entries }, mut seen) = (from_toml(source)?, BTreeSet::new());
    for Entry { name, arguments, .. } in &entries {
        let is_plain = name.starts_with(|c: char| c.is_ascii_alphanumeric())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
        let fault = if !is_plain {
            "must start with a letter or digit, and hold only those, '-', '_' and '.'"
        } else if !seen.insert(name) {
            "occurs twice"
        } else if arguments.is_empty() {
            "has no arguments"
        } else {
            continue;
        };
        return Err(Error::Input(format!("the name {name:?} {fault}")));
    }
    Ok(entries)
}

/// Reads the output of `sha256sum`.
fn parse_sums(source: &str) -> Result<BTreeMap<String, String>> {
    let lines = (1..).zip(source.lines()).filter(|(_, line)| !line.trim().is_empty());
    let pair = |(number, line): (usize, &str)| match line.split_once(' ') {
        Some((sum, file)) if sum.len() == 64 && sum.bytes().all(|c| c.is_ascii_hexdigit()) => {
            let path = file.trim().trim_start_matches('*');
            let name = path.rsplit_once('/').map_or(path, |(_, name)| name);
            Ok((name.into(), sum.to_ascii_lowercase()))
        }
        _ => Err(Error::Input(format!("line {number}: expected a SHA-256 sum and a file name"))),
    };
    lines.map(pair).collect()
}

impl Catalogue {
    /// The catalogue of this release.
    pub fn shipped() -> Result<Self> {
        let entries = parse_entries(include_str!("../../catalogue.toml"))?;
        Ok(Self { entries, sums: parse_sums(include_str!("../../SHA256SUMS"))? })
    }

    /// A catalogue, with the sums of the file `SHA256SUMS` beside it if there is one.
    pub fn read(path: &Path) -> Result<Self> {
        let entries = text::load(path, |bytes| parse_entries(&text::decode(bytes)?))?;
        let beside = Some(path.with_file_name("SHA256SUMS")).filter(|sums| sums.exists());
        let sums = beside.map(|path| text::load(&path, |bytes| parse_sums(&text::decode(bytes)?)));
        Ok(Self { entries, sums: sums.transpose()?.unwrap_or_default() })
    }

    pub fn sum(&self, entry: &Entry) -> Option<&str> {
        self.sums.get(&entry.file_name()).map(String::as_str)
    }

    /// The entries with these names or file names, or all if there are none; quickest first.
    pub fn select(&self, names: &[String]) -> Result<Vec<&Entry>> {
        if let Some(name) = names.iter().find(|name| !self.entries.iter().any(|e| e.is(name))) {
            return Err(self.unknown(name));
        }
        let is_wanted = |e: &&Entry| names.is_empty() || names.iter().any(|name| e.is(name));
        let mut entries: Vec<_> = self.entries.iter().filter(is_wanted).collect();
        entries.sort_by_key(|entry| entry.seconds);
        Ok(entries)
    }

    fn unknown(&self, name: &str) -> Error {
        let typed = name.to_lowercase();
        let likeness = |known: &str| strsim::normalized_damerau_levenshtein(&typed, known);
        let mut near: Vec<_> = self.entries.iter().map(|entry| entry.name.as_str()).collect();
        near.retain(|known| likeness(known) >= 0.6 || known.contains(&typed));
        near.sort_by(|a, b| likeness(b).total_cmp(&likeness(a)));
        near.truncate(4);
        let advice = match near.is_empty() {
            true => "--list shows the names".into(),
            false => format!("did you mean {}?", near.join(" or ")),
        };
        Error::Input(format!("no certificate is named {name:?}; {advice}"))
    }
}

impl Entry {
    pub fn file_name(&self) -> String {
        format!("{}.sbc", self.name)
    }

    fn is(&self, name: &str) -> bool {
        self.name == name || Path::new(name).ends_with(self.file_name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shipped_certificate_has_a_recipe() {
        let catalogue = Catalogue::shipped().unwrap();
        let files: Vec<_> = catalogue.sums.keys().cloned().collect();
        assert!(catalogue.select(&files).unwrap().len() >= files.len().max(1));
    }

    #[test]
    fn faults_are_named() {
        let entry = |name: &str, arguments: &str| {
            format!("[[certificate]]\nname = '{name}'\ntitle = ''\nseconds = 1\n{arguments}\n")
        };
        let code = "arguments = ['code']";
        for (version, body, fault) in [
            (2, "anything = 0".into(), "version 2"),
            (1, entry("../a", code), "must start with"),
            (1, entry("a", code).repeat(2), "twice"),
            (1, entry("a", "arguments = []"), "no arguments"),
            (1, entry("a", "argument = []"), "line 6: unknown field"),
        ] {
            let error = parse_entries(&format!("version = {version}\n{body}")).err().unwrap();
            assert!(error.to_string().contains(fault), "{error}");
        }
        assert!(parse_sums("\n12ab  a.sbc").unwrap_err().to_string().starts_with("line 2"));
    }
}
