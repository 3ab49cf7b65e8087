//! The checker stays small enough to read. docs/audit.md says what is counted.

use std::fs;
use std::path::{Path, PathBuf};

/// Files with no line that a verified code bound runs. Any new file counts until it is listed.
const OFF_THE_PATH: [&str; 10] = [
    "claims/bracket.rs",
    "claims/energy.rs",
    "claims/minimum.rs",
    "claims/not_universal.rs",
    "claims/sdp.rs",
    "claims/two_point_limit.rs",
    "claims/universal.rs",
    "interface.rs",
    "print_sdpa.rs",
    "singular.rs",
];

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// The lines that are not blank, comments, or in the test module that ends a file.
fn code(leaving_out: &[&str]) -> Vec<String> {
    let mut lines = Vec::new();
    for file in files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")) {
        if !leaving_out.iter().any(|name| file.ends_with(name)) {
            let text = fs::read_to_string(file).unwrap();
            let (code, tests) = text.split_once("#[cfg(test)]\nmod tests {").unwrap_or((&text, ""));
            assert!(tests.lines().rev().skip(1).all(|line| !line.starts_with('}')));
            assert!(!code.contains("rustfmt::skip"));
            lines.extend(code.lines().map(|line| line.trim().to_owned()));
        }
    }
    lines.retain(|line| !line.is_empty() && !line.starts_with("//"));
    lines
}

#[test]
fn the_whole_checker_has_at_most_2000_lines() {
    let lines = code(&[]).len();
    assert!(lines <= 2000, "{lines}");
}

#[test]
fn a_code_bound_runs_through_at_most_1200_lines_of_the_command() {
    let lines = code(&[&OFF_THE_PATH[..], &["witness.rs", "kerdock.rs"]].concat()).len();
    assert!(lines <= 1200, "{lines}");
}

#[test]
fn a_code_bound_with_a_witness_runs_through_at_most_1200_lines_of_the_library() {
    let lines = code(&[&OFF_THE_PATH[..], &["main.rs"]].concat()).len();
    assert!(lines <= 1200, "{lines}");
}

#[test]
fn unsafe_code_is_in_one_file() {
    let mut lines = code(&["flint.rs"]);
    lines.retain(|line| line.contains("unsafe"));
    lines.sort();
    assert_eq!(
        lines,
        ["#![deny(unsafe_code)]", "#![forbid(unsafe_code)]", "#[allow(unsafe_code)]"]
    );
}
