//! Tests of the checker that owe nothing to the producer.

mod allowance;
mod arithmetic;
mod command_line;
mod corpus;
mod damage;
mod matrices;
mod polynomials;
mod verdicts;
mod views;
mod witnesses;

use std::process::Command;

use serde_json::Value;
use sharpbound_tests::{Folder, Outcome, binary};

/// The checker's JSON for each file of the folder, from a run that may map 1 GB of memory.
fn check_in_a_gigabyte(folder: &Folder) -> Vec<Value> {
    let script = r#"ulimit -v 1000000 && exec "$0" --json --threads 1 "$1""#;
    let mut shell = Command::new("sh");
    shell.args(["-c", script]).arg(binary("sharpbound-check")).arg(folder.path(""));
    let outcome = Outcome::of(&mut shell);
    // Anything but the summary on stderr is a panic or an abort.
    let quiet = outcome.stderr.lines().count() == 1 && outcome.stderr.ends_with(" declined\n");
    assert!(quiet && outcome.code.is_some(), "{:?}: {}", outcome.code, outcome.stderr);
    outcome.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
