//! Tests of `spec/coq/`. Those that need Coq are ignored unless `make test-coq` runs them.

mod export;
mod refusals;
mod theorems;
mod trust;

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use sharpbound_check::claims::{Claim, CodeClaim};
use sharpbound_check::format::{Certificate, Element, Fraction};
use sharpbound_tests::{Folder, Outcome, binary, root};

/// The lines of the export of a code bound over Q that hold its dimension and number of points.
const DIMENSION_LINE: usize = 2;
const POINTS_LINE: usize = 4;

fn shipped(name: &str) -> PathBuf {
    root().join(format!("certificates/{name}.sbc"))
}

/// The bytes of a certificate after a change.
fn rewritten(path: &Path, change: impl FnOnce(&mut Certificate)) -> Vec<u8> {
    let mut certificate = Certificate::decode(&fs::read(path).unwrap()).unwrap();
    change(&mut certificate);
    certificate.encode()
}

/// The same for a shipped code bound.
fn changed(name: &str, change: impl FnOnce(&mut CodeClaim)) -> Vec<u8> {
    rewritten(&shipped(name), |certificate| match &mut certificate.claim {
        Claim::Code(claim) => change(claim),
        _ => panic!("{name} is no code bound"),
    })
}

/// A number other than 0, such as `-1/2`.
fn number(text: &str) -> Element {
    Element(vec![Fraction(text.parse().unwrap())])
}

/// A script of `spec/coq/` or of a copy, with the producer that is under test.
fn script(path: &Path) -> Command {
    let producer = binary("sharpbound");
    let mut command = Command::new(path);
    command.env("CARGO_TARGET_DIR", producer.ancestors().nth(2).unwrap());
    command.env("SHARPBOUND", producer);
    command
}

/// The compiled library, which the tests share.
fn library() -> &'static str {
    static FOLDER: OnceLock<String> = OnceLock::new();
    FOLDER.get_or_init(|| {
        let built = Outcome::of(&mut script(&root().join("spec/coq/build")));
        built.expect(0, "coq").stdout.trim_end().to_owned()
    })
}

fn coq<S: AsRef<OsStr>>(folder: &Folder, files: impl IntoIterator<Item = S>) -> Outcome {
    let mut prove = script(&root().join("spec/coq/prove"));
    Outcome::of(prove.arg(library()).args(files).current_dir(folder.path("")))
}

/// The lines of a shipped certificate's export.
fn exported(name: &str) -> Vec<String> {
    let arguments = ["show".into(), "--coq".into(), shipped(name)];
    Folder::default().produce(arguments).expect(0, "").stdout.lines().map(String::from).collect()
}

fn export_with(name: &str, line: usize, text: &str) -> String {
    let mut lines = exported(name);
    lines[line] = text.into();
    lines.join("\n")
}

/// The export with the first line that reads `old` replaced.
fn export_replacing(name: &str, old: &str, new: &str) -> String {
    let line = exported(name).iter().position(|line| line == old).expect("the line is there");
    export_with(name, line, new)
}
