(** * A list of checks, each with what its failure means *)

From Coq Require Import String Bool List.
Export String.StringSyntax.

Inductive step := Step (failure : string) (passed : bool).

Fixpoint passes (steps : list step) : Prop :=
  match steps with
  | nil => True
  | Step _ passed :: rest => passed = true /\ passes rest
  end.

Lemma passes_app first second : passes (first ++ second) -> passes first /\ passes second.
Proof. induction first as [|[]]; cbn; tauto. Qed.

Definition failures_of (steps : list step) : list string :=
  flat_map (fun '(Step failure passed) => if passed then nil else failure :: nil) steps.

Lemma no_failures steps : failures_of steps = nil -> passes steps.
Proof. induction steps as [|[failure [|]]]; cbn; easy || auto. Qed.
