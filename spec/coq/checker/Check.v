(** * The checker and its soundness, for every claim and field *)

From Sharpbound Require Export CodeClaim EnergyClaim UniversalClaim.

(** A polynomial with the constant first, and an interval. *)
Record root_description := { defining : list Z; low : scalar; high : scalar }.

Inductive kind :=
| OfCode (c : code_claim)
| OfEnergy (c : energy_claim)
| OfUniversal (c : universal_claim).

(** A claim over Q has no [generator]. *)
Record claim := { generator : option root_description; claimed : kind }.

Definition kind_statement (a : R) (k : kind) : Prop :=
  match k with
  | OfCode c => code_statement a c
  | OfEnergy c => energy_statement a c
  | OfUniversal c => universal_statement a c
  end.

Definition statement (c : claim) : Prop :=
  match generator c with
  | None => kind_statement 0 (claimed c)
  | Some r =>
      exists alpha,
        is_the_root alpha (fun x => written (map Whole (defining r)) x)
          (written_scalar alpha (low r)) (written_scalar alpha (high r))
        /\ kind_statement alpha (claimed c)
  end.

Inductive proof :=
| ForCode (p : code_proof)
| ForEnergy (b : energy_bound) (w : gram_witness)
| ForUniversal (w : gram_witness) (proofs : list product_proof).

(** [enclosure] has the [centre] and the [resolution] of the field. *)
Record certificate := { enclosure : bigZ * bigZ; the_proof : proof }.

Section Field.
  Context {K : field} {embedded : embedding K}.

  Definition kind_steps (k : kind) (p : proof) : list step :=
    match k, p with
    | OfCode c, ForCode p => code_steps c p
    | OfEnergy c, ForEnergy b w => energy_steps c b w
    | OfUniversal c, ForUniversal w proofs => universal_steps c w proofs
    | _, _ => [Step "the proof is for another claim" false]
    end.

  Lemma kind_sound k p : passes (kind_steps k p) -> kind_statement α k.
  Proof.
    destruct k, p; cbn [kind_steps kind_statement].
    1: apply code_sound.
    4: apply energy_sound.
    7: apply universal_sound.
    all: now intros [].
  Qed.

  Definition is_only_root (r : root_description) : bool :=
    let a := Scalar [0; 1]%Z 1 in
    at_most (lift (low r)) (lift a) && at_most (lift a) (lift (high r))
    && roots_listed (lift (low r)) (lift (high r)) [a] (map (fun c => [c]) minimal).

  Lemma is_only_root_sound r :
    minimal = map BigZ.of_Z (defining r) -> is_only_root r = true ->
    is_the_root α (fun x => written (map Whole (defining r)) x)
      (scalar_at α (low r)) (scalar_at α (high r)).
  Proof.
    intros same [[above%at_most_sound under%at_most_sound]%andb_prop alone]%andb_prop x.
    assert (generates : scalar_at α (Scalar [0; 1]%Z 1) = α) by (unfold scalar_at; cbn; lra).
    evaluate in above. evaluate in under. rewrite generates in *.
    replace (written _ x) with (horner (map real minimal) x).
    2: now rewrite written_value, same, !map_map, (map_ext _ _ real_of_Z).
    split; [intros [range zero] | intros ->; split; [easy | apply α_root]].
    destruct (roots_listed_sound _ _ _ _ x alone) as [<-|[]]; [now evaluate | | easy].
    unfold root. rewrite map_map, (map_ext _ real); [easy|]. intros. autorewrite with real. ring.
  Qed.
End Field.

Definition rationals : field := {| minimal := [0; 1]%bigZ; centre := 0; resolution := 1 |}.

Definition all_steps (c : claim) (cert : certificate) : list step :=
  match generator c with
  | None => @kind_steps rationals (claimed c) (the_proof cert)
  | Some r =>
      let K := {| minimal := map BigZ.of_Z (defining r);
                  centre := fst (enclosure cert); resolution := snd (enclosure cert) |} in
      Step "alpha is not shown to be the one root in its interval"
        (changes_sign K && @is_only_root K r)
      :: @kind_steps K (claimed c) (the_proof cert)
  end.

Definition failures (c : claim) (cert : certificate) := failures_of (all_steps c cert).
Definition check (c : claim) (cert : certificate) : bool := if failures c cert then true else false.

Theorem check_sound c cert : check c cert = true -> statement c.
Proof.
  intros checked. assert (passed : passes (all_steps c cert)).
  { apply no_failures. unfold check, failures in checked. now destruct failures_of. }
  clear checked. unfold all_steps, statement in *. destruct (generator c) as [r|].
  - destruct passed as [[[E]%root_exists alone]%andb_prop passed]. exists (@α _ E).
    rewrite !written_scalar_value.
    split; [now apply is_only_root_sound | apply (kind_sound _ _ passed)].
  - unshelve refine (@kind_sound rationals {| α := 0 |} _ _ passed).
    all: cbn [rationals minimal centre resolution map horner]; rewrite ?real_0, ?real_1; lra.
Qed.
