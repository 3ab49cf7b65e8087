(** The script [prove] runs this where Prove.v fails, to name the checks that fail. *)

From Coq Require Import String.
Open Scope string_scope.

Compute Check.failures (Reader.claim_of Data.all) (Reader.certificate_of Data.all).
