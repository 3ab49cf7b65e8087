//! The ways round Coq's kernel are closed (docs/coq.md, "What a referee reads and trusts").

use std::fs;
use std::process::Command;

use sharpbound_tests::{Folder, Outcome, root};

use crate::{POINTS_LINE, export_with, library, script, shipped};

/// A library whose `at_most_points` means nothing. Its files are in the order of compilation.
const STUB: [(&str, &str); 3] = [
    (
        "Statement.v",
        "From Coq Require Import Reals.
         Definition at_most_points (n : N) (cos : R) (points : N) := True.
         Definition only_inner_products := 0. Definition optimal := 0. Definition code_exists := 0.
         Definition energy_at_least := 0. Definition distinct_energy_at_least := 0.
         Definition energy_attained := 0. Definition universally_optimal := 0.
         Definition absolutely_monotonic := 0. Definition riesz := 0.
         Definition minimisers_have_only := 0.
         Definition largest_binary_code := 0. Definition is_the_root := 0.",
    ),
    (
        "Check.v",
        "From Coq Require Import Reals. Require Import Statement.
         Definition statement (c : unit) := at_most_points 4 (1 / 6) 9.
         Definition check_sound (c proof : unit) (checked : true = true) : statement c := I.",
    ),
    (
        "checker/Reader.v",
        "Require Check Coq.Array.PArray.
         Definition claim_of {A} (data : A) := tt. Definition certificate_of {A} (data : A) := tt.",
    ),
];

/// Inlining moves an endless recursion to where `Print Assumptions` does not see it.
const HIDDEN_SWITCH: &str = "
    Module Type Endless. Parameter Inline run : nat -> False. End Endless.
    Module Hide (E : Endless). Definition lie : False := E.run 0. End Hide.
    Module Loop.
      Unset Guard Checking.
      Definition run := fix run (n : nat) : False := run n.
      Set Guard Checking.
    End Loop.
    Module Hidden := Hide Loop.";

/// A folder with a copy of `spec/coq/`.
fn copy() -> Folder {
    let folder = Folder::default();
    fs::create_dir(folder.path("spec")).unwrap();
    let mut copy = Command::new("cp");
    Outcome::of(copy.arg("-R").arg(root().join("spec/coq")).arg(folder.path("spec"))).expect(0, "");
    folder
}

#[test]
#[ignore = "needs Coq"]
fn a_stub_library_is_not_used() {
    library();
    let folder = copy();
    let stub = folder.path("target/coq");
    fs::create_dir_all(stub.join("checker")).unwrap();
    for (name, text) in STUB {
        fs::write(stub.join(name), text).unwrap();
        let mut compile = Command::new("coqc");
        Outcome::of(compile.args(["-R", ".", "Sharpbound", name]).current_dir(&stub)).expect(0, "");
    }
    let forged = folder.path("forged.txt");
    fs::write(&forged, export_with("petersen", POINTS_LINE, "9")).unwrap();

    // The stub would do harm if it were believed.
    Outcome::of(script(&folder.path("spec/coq/prove")).arg(&stub).arg(&forged))
        .expect(0, "at_most_points 4 (1 / 6) 9");

    let mut check = script(&folder.path("spec/coq/check"));
    check.env("CARGO_TARGET_DIR", folder.path("target")).env("COQPATH", &stub).current_dir(&stub);
    Outcome::of(check.arg(&forged).arg(shipped("petersen")))
        .expect(1, "forged.txt: rejected by Coq")
        .expect(1, "at_most_points 4 (1 / 6) 10");
}

#[test]
#[ignore = "needs Coq"]
fn a_hidden_switched_off_check_is_refused_twice_over() {
    library();
    let folder = copy();
    folder.write("spec/coq/_CoqProject", "Hidden.v\n");
    folder.write("spec/coq/Hidden.v", HIDDEN_SWITCH);
    let check = || Outcome::of(script(&folder.path("spec/coq/check")).arg(shipped("clebsch")));
    check().expect(2, "the library has a word of forbidden.txt");
    folder.write("spec/coq/forbidden.txt", "Admitted\n");
    check().expect(2, "coqchk refuses the library");
}

#[test]
#[ignore = "needs Coq"]
fn an_admitted_theorem_is_declined() {
    let folder = copy();
    let honest = fs::read_to_string(folder.path("spec/coq/run/Prove.v")).unwrap();
    folder.write("spec/coq/run/Prove.v", honest.replace("Qed.", "Admitted."));
    Outcome::of(script(&folder.path("spec/coq/prove")).arg(library()).arg(shipped("clebsch")))
        .expect(2, "does not list these assumptions\n    certificate");
}

#[test]
fn the_security_page_lists_every_assumption() {
    let page = fs::read_to_string(root().join("SECURITY.md")).unwrap();
    let allowed = fs::read_to_string(root().join("spec/coq/assumptions.txt")).unwrap();
    assert!(allowed.contains("sig_forall_dec"));
    for name in allowed.lines() {
        assert!(page.contains(&format!("`{name}`")), "{name}");
    }
}
