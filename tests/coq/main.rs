//! Tests of `spec/coq/`. Those that need Coq are ignored unless `make test-coq` runs them.

mod export;
mod refusals;
mod theorems;

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;

use sharpbound_check::claims::{Claim, CodeClaim};
use sharpbound_check::format::{Certificate, Element, Fraction};
use sharpbound_tests::{Folder, Outcome, binary, root};

fn shipped(name: &str) -> PathBuf {
    root().join(format!("certificates/{name}.sbc"))
}

/// The bytes of a shipped code bound after a change.
fn changed(name: &str, change: impl FnOnce(&mut CodeClaim)) -> Vec<u8> {
    let mut certificate = Certificate::decode(&fs::read(shipped(name)).unwrap()).unwrap();
    let Claim::Code(claim) = &mut certificate.claim else { panic!("{name} is no code bound") };
    change(claim);
    certificate.encode()
}

/// A number other than 0, such as `-1/2`.
fn number(text: &str) -> Element {
    Element(vec![Fraction(text.parse().unwrap())])
}

/// A script of `spec/coq/` or of a copy, which then shares the built library and producer.
fn script(path: &Path) -> Command {
    let producer = binary("sharpbound");
    let mut command = Command::new(path);
    command.env("CARGO_TARGET_DIR", producer.ancestors().nth(2).unwrap());
    command.env("SHARPBOUND", producer);
    command
}

fn build_library() {
    static BUILT: Once = Once::new();
    BUILT.call_once(|| {
        Outcome::of(&mut script(&root().join("spec/coq/build"))).expect(0, "coq");
    });
}

fn coq<S: AsRef<OsStr>>(folder: &Folder, files: impl IntoIterator<Item = S>) -> Outcome {
    build_library();
    Outcome::of(script(&root().join("spec/coq/check")).args(files).current_dir(folder.path("")))
}

/// The lines of a shipped certificate's export.
fn exported(name: &str) -> Vec<String> {
    let arguments = ["show".into(), "--coq".into(), shipped(name)];
    Folder::default().produce(arguments).expect(0, "").stdout.lines().map(String::from).collect()
}
