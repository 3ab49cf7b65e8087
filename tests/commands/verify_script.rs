//! `scripts/verify`, on a copy with two small certificates.

use std::fs;
use std::process::Command;

use sharpbound_tests::{Folder, Outcome, binary, root};

fn verify(folder: &Folder, arguments: &[&str]) -> Outcome {
    let mut command = Command::new("sh");
    command.arg(folder.path("scripts/verify")).args(arguments);
    Outcome::of(command.env("CHECKER", binary("sharpbound-check")))
}

fn recorded() -> Folder {
    let folder = Folder::default();
    for name in ["scripts", "certificates"] {
        fs::create_dir(folder.path(name)).unwrap();
    }
    folder.write("scripts/verify", fs::read(root().join("scripts/verify")).unwrap());
    for (code, file) in [("tammes-8", "certificates/a.sbc"), ("tammes-9", "certificates/b.sbc")] {
        folder.produce(["not-universal", "--code", code, "-o", file]).expect(0, "");
    }
    verify(&folder, &["--record"]).expect(0, "");
    folder
}

#[test]
fn it_ends_in_a_table_of_theorems() {
    verify(&recorded(), &[]).expect(0, "The 9-point code in R^3").expect(0, "All 2 certificates");
}

#[test]
fn a_swapped_extra_missing_or_damaged_certificate_fails() {
    let folder = recorded();
    let [a, b] = ["certificates/a.sbc", "certificates/b.sbc"].map(|name| folder.read(name));
    let fails_with = |files: [&[u8]; 3], cause: &str| {
        for (name, bytes) in ["a", "b", "c"].into_iter().zip(files) {
            let name = format!("certificates/{name}.sbc");
            folder.write(&name, bytes);
            if bytes.is_empty() {
                fs::remove_file(folder.path(&name)).unwrap();
            }
        }
        assert_eq!(verify(&folder, &[]).expect(1, cause).stdout, "");
    };
    fails_with([&b, &a, &[]], "differs from certificates/expected.jsonl");
    fails_with([&a, &b, &b], "differs from certificates/expected.jsonl");
    fails_with([&a, &[], &[]], "differs from certificates/expected.jsonl");
    fails_with([&a, &b[..40], &[]], "cut short");
    fails_with([&[], &[], &[]], "not every certificate");
    folder.write("certificates/SHA256SUMS", "");
    fails_with([&a, &b, &[]], "differs from certificates/SHA256SUMS");
}
