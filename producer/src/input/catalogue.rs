//! How each shipped certificate is made, with its checksum and its verdict (docs/reproducing.md).

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::error::{Error, Result};
use crate::input::text;

/// Version 2 added the commit and the revision.
const VERSION: u32 = 2;

/// What `sharpbound-check --json` printed for a file.
pub(crate) type Verdict = Map<String, Value>;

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
    /// The commit whose producer made the shipped bytes.
    pub commit: Option<String>,
    /// The latest revision of the arithmetic that is known to give those bytes.
    pub revision: Option<u32>,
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
    /// By the same names.
    verdicts: BTreeMap<String, Verdict>,
}

fn from_toml<'a, T: Deserialize<'a>>(source: &'a str) -> Result<T> {
    toml::from_str(source).map_err(|error| {
        let before = source.bytes().take(error.span().map_or(0, |span| span.start));
        let line = 1 + before.filter(|byte| *byte == b'\n').count();
        Error::Input(format!("line {line}: {}", error.message().replace('\n', " ")))
    })
}

/// The revision of this producer's arithmetic. Producers of one revision write the same bytes.
pub(crate) fn this_revision() -> u32 {
    #[derive(Deserialize)]
    struct Arithmetic {
        revision: u32,
    }
    from_toml::<Arithmetic>(include_str!("../../arithmetic.toml")).expect("it is tested").revision
}

fn parse_entries(source: &str) -> Result<Vec<Entry>> {
    let Header { version } = from_toml(source)?;
    if !(1..=VERSION).contains(&version) {
        return Err(Error::Input(format!(
            "version {version} is not known: {VERSION} is the latest"
        )));
    }
    let (Body { certificate: entries }, mut seen) = (from_toml(source)?, BTreeSet::new());
    for Entry { name, arguments, commit, .. } in &entries {
        let is_plain = name.starts_with(|c: char| c.is_ascii_alphanumeric())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
        let fault = if !is_plain {
            "must start with a letter or digit, and hold only those, '-', '_' and '.'"
        } else if !seen.insert(name) {
            "occurs twice"
        } else if arguments.is_empty() {
            "has no arguments"
        } else if commit.as_deref().is_some_and(|commit| !is_hexadecimal(commit)) {
            "has a commit that is not a hexadecimal hash"
        } else {
            continue;
        };
        return Err(Error::Input(format!("the name {name:?} {fault}")));
    }
    Ok(entries)
}

fn is_hexadecimal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|c| c.is_ascii_hexdigit())
}

fn without_folder(path: &str) -> String {
    path.rsplit_once('/').map_or(path, |(_, name)| name).into()
}

/// The lines that are not blank, each with its number.
fn numbered_lines(source: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(source.lines()).filter(|(_, line)| !line.trim().is_empty())
}

/// Reads the output of `sha256sum`.
fn parse_sums(source: &str) -> Result<BTreeMap<String, String>> {
    let pair = |(number, line): (usize, &str)| match line.split_once(' ') {
        Some((sum, file)) if sum.len() == 64 && is_hexadecimal(sum) => {
            Ok((without_folder(file.trim().trim_start_matches('*')), sum.to_ascii_lowercase()))
        }
        _ => Err(Error::Input(format!("line {number}: expected a SHA-256 sum and a file name"))),
    };
    numbered_lines(source).map(pair).collect()
}

/// Reads the output of `sharpbound-check --json`.
fn parse_verdicts(source: &str) -> Result<BTreeMap<String, Verdict>> {
    let pair = |line: &str| {
        let verdict: Verdict = serde_json::from_str(line).ok()?;
        let name = without_folder(verdict.get("file")?.as_str()?);
        let is_theorem = verdict.get("verdict")? == "verified" && verdict.get("claim")?.is_string();
        is_theorem.then_some((name, verdict))
    };
    let fault = |number| text::at_line(number, "expected the checker's JSON for a verified file");
    numbered_lines(source).map(|(number, line)| pair(line).ok_or_else(|| fault(number))).collect()
}

/// What a file of this name beside the catalogue holds, or nothing if there is none.
fn beside<T: Default>(catalogue: &Path, name: &str, parse: fn(&str) -> Result<T>) -> Result<T> {
    let path = catalogue.with_file_name(name);
    if !path.exists() {
        return Ok(T::default());
    }
    text::load(&path, |bytes| parse(&text::decode(bytes)?))
}

impl Catalogue {
    /// The catalogue of this release.
    pub fn shipped() -> Result<Self> {
        Ok(Self {
            entries: parse_entries(include_str!("../../catalogue.toml"))?,
            sums: parse_sums(include_str!("../../SHA256SUMS"))?,
            verdicts: parse_verdicts(include_str!("../../expected.jsonl"))?,
        })
    }

    /// A catalogue, with the files `SHA256SUMS` and `expected.jsonl` beside it if they exist.
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self {
            entries: text::load(path, |bytes| parse_entries(&text::decode(bytes)?))?,
            sums: beside(path, "SHA256SUMS", parse_sums)?,
            verdicts: beside(path, "expected.jsonl", parse_verdicts)?,
        })
    }

    pub fn verdict(&self, entry: &Entry) -> Option<&Verdict> {
        self.verdicts.get(&entry.file_name())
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

    /// The value that the command gives to an option, as `--name value` or `--name=value`.
    pub fn option(&self, name: &str) -> Option<&str> {
        let mut words = self.arguments.iter().flat_map(|argument| argument.splitn(2, '='));
        words.find(|word| *word == name)?;
        words.next()
    }

    fn is(&self, name: &str) -> bool {
        self.name == name || Path::new(name).ends_with(self.file_name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shipped_certificate_has_a_recipe_a_verdict_and_a_commit() {
        let catalogue = Catalogue::shipped().unwrap();
        let files: Vec<_> = catalogue.sums.keys().cloned().collect();
        assert!(!files.is_empty() && catalogue.verdicts.keys().eq(&files));
        let with_files = catalogue.select(&files).unwrap();
        for entry in &catalogue.entries {
            let has_file = with_files.iter().any(|other| other.name == entry.name);
            assert_eq!(entry.commit.is_some(), has_file, "{}", entry.name);
            assert!(entry.revision <= Some(this_revision()), "{}", entry.name);
        }
    }

    #[test]
    fn faults_are_named() {
        let entry = |name: &str, arguments: &str| {
            format!("[[certificate]]\nname = '{name}'\ntitle = ''\nseconds = 1\n{arguments}\n")
        };
        let code = "arguments = ['code']";
        for (version, body, fault) in [
            (3, "anything = 0".into(), "version 3"),
            (2, entry("a", "arguments = ['code']\ncommit = 'main'"), "hexadecimal"),
            (1, entry("../a", code), "must start with"),
            (1, entry("a", code).repeat(2), "twice"),
            (1, entry("a", "arguments = []"), "no arguments"),
            (1, entry("a", "argument = []"), "line 6: unknown field"),
        ] {
            let error = parse_entries(&format!("version = {version}\n{body}")).err().unwrap();
            assert!(error.to_string().contains(fault), "{error}");
        }
        assert!(parse_sums("\n12ab  a.sbc").unwrap_err().to_string().starts_with("line 2"));
        for line in ["[]", "{}", r#"{"file": "a.sbc", "verdict": "rejected", "claim": "code"}"#] {
            assert!(parse_verdicts(line).unwrap_err().to_string().starts_with("line 1"));
        }
    }
}
