(** The script [prove] runs this after the data, [Data.all]. Of this library only Statement.v is
    imported, so any other name from it would print with its file in front. *)

From Coq Require Import Reals List.
From Sharpbound Require Import Statement.
Import ListNotations.
Open Scope R_scope.

Definition claim := Eval vm_compute in Reader.claim_of Data.all.

(** The statement is unfolded into the words of Statement.v. The computation is left to the kernel,
    which does it once, at [Qed]. *)
Theorem certificate : ltac:(
  let words := eval cbv -[at_most_points only_inner_products optimal code_exists energy_at_least
    distinct_energy_at_least energy_attained universally_optimal absolutely_monotonic riesz
    minimisers_have_only largest_binary_code is_the_root
    not IZR Rplus Rminus Rmult Rdiv Ropp pow]
    in (Check.statement claim) in
  exact words).
Proof.
  refine (Check.check_sound claim (Reader.certificate_of Data.all) _).
  vm_cast_no_check (eq_refl true).
Qed.

Set Printing Coercions.
Set Printing Width 92.
Set Printing Depth 1000000.
Redirect "theorem" Check certificate.

(** Only the axioms of these files of Coq's print under the bare names of assumptions.txt. *)
From Coq Require Import ClassicalDedekindReals FunctionalExtensionality PArray PrimInt63 Uint63.
Redirect "assumptions" Print Assumptions certificate.
