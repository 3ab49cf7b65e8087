(** * The claim of an energy bound, its checks and their soundness (claims.md, "Least energy") *)

From Sharpbound Require Export EnergyBound GramWitness Wording.

Inductive potential := Polynomial (cs : list scalar) | Riesz (s : nat).

(** [attained] lists the inner products of a code that meets the bound, if one is claimed. *)
Record energy_claim := {
  energy_dimension : N;
  energy_points : N;
  the_potential : potential;
  energy_value : scalar;
  attained : option (list scalar);
}.

Definition written_potential (a : R) (ψ : potential) : R -> R :=
  match ψ with
  | Polynomial cs => written_polynomial a cs
  | Riesz s => riesz s
  end.

Definition lower_bound (ψ : potential) : N -> N -> (R -> R) -> R -> Prop :=
  match ψ with
  | Polynomial _ => energy_at_least
  | Riesz _ => distinct_energy_at_least
  end.

Definition energy_statement (a : R) (c : energy_claim) : Prop :=
  let n := energy_dimension c in
  let size := energy_points c in
  let f := written_potential a (the_potential c) in
  let β := written_scalar a (energy_value c) in
  conjunction (lower_bound (the_potential c) n size f β)
    match attained c with
    | Some allowed => [energy_attained n size f β (map (written_scalar a) allowed)]
    | None => []
    end.

Definition gap (ψ : potential) (h : qpoly) : qpoly :=
  match ψ with
  | Polynomial cs => below_polynomial (polynomial cs) h
  | Riesz s =>
      let r := (one + U)%poly in
      if Nat.even s then power (constant 2 - constant 2 * U) (Nat.div2 s) * h - one
      else power r s * apply_to h (one - constant (1 # 2) * r * r) - one
  end%poly.

Section Claim.
  Context {K : field} {embedded : embedding K}.

  Lemma gap_sound ψ h t :
    (forall u, -1 <= u <= 1 -> value (gap ψ h) [u] <= 0) ->
    -1 <= t <= 1 -> (if ψ then True else t < 1) -> value h [t] <= written_potential α ψ t.
  Proof.
    destruct ψ as [cs|s]; cbn [gap written_potential]; intros below range defined.
    - specialize (below t range). unfold below_polynomial in below.
      rewrite value_sub, value_polynomial in below. rewrite written_polynomial_value.
      cbn [nth] in below. lra.
    - pose proof (Nat.div2_odd s) as halves. unfold Nat.odd in halves. destruct (Nat.even s).
      + replace s with (2 * Nat.div2 s)%nat by (cbn [negb Nat.b2n] in halves; lia).
        specialize (below t range). evaluate in below. apply below_even_riesz; lra.
      + apply (below_riesz s t (fun t => value h [t])); [lra|]. intros r Hr.
        specialize (below (r - 1) ltac:(lra)). evaluate in below.
        replace (1 + (r - 1)) with r in below by ring.
        replace (1 - r * r / 2) with (1 - Q2R (1 # 2) * r * r) by lra. lra.
  Qed.

  (** Whether h meets the potential at t. *)
  Definition touches (ψ : potential) (h t : qpoly) : bool :=
    let height := apply_to h t in
    match ψ with
    | Polynomial cs => equal height (apply_to (polynomial cs) t)
    | Riesz s =>
        at_most (constant 0) height
        && equal (height * height * power (constant 2 - constant 2 * t) s) one
    end.

  Lemma touches_sound ψ h t :
    touches ψ h t = true -> -1 <= value t [] < 1 ->
    written_potential α ψ (value t []) = value h [value t []].
  Proof.
    destruct ψ as [cs|s]; cbn [touches written_potential].
    - intros same%equal_sound _. evaluate in same.
      now rewrite same, value_polynomial, written_polynomial_value.
    - intros [sign%at_most_sound square%equal_sound]%andb_prop range.
      evaluate in sign. evaluate in square. symmetry. now apply equals_riesz.
  Qed.

  Definition energy_steps (c : energy_claim) (b : energy_bound) (w : gram_witness) : list step :=
    let ψ := the_potential c in
    let β := lift (energy_value c) in
    let e := estimate_of (energy_dimension c) (energy_points c) (gap ψ) b in
    steps e
    ++ Step "the claimed energy is above the bound" (at_most β (least e))
    :: match attained c with
       | None => []
       | Some allowed =>
           let D := distribution_of w in
           Step "the witness does not meet the bound"
             (all_values (touches ψ (minorant e)) D && equal (energy_of D (minorant e)) β)
           :: witness_steps (energy_dimension c) (energy_points c) w D allowed
       end.

  Theorem energy_sound c b w : passes (energy_steps c b w) -> energy_statement α c.
  Proof.
    unfold energy_steps, energy_statement. rewrite written_scalar_value.
    intros [[bound below]%estimate_sound [claimed%at_most_sound witness]]%passes_app.
    set (e := estimate_of _ _ _ _) in *. clearbody e. evaluate in claimed.
    pose proof (fun t => gap_sound _ _ t below) as minorises. apply conjunction_intro.
    - destruct (the_potential c); [intros x unit | intros x [unit distinct]].
      all: apply (Rle_trans _ _ _ claimed), (Rle_trans _ _ _ (bound x unit)), energy_le.
      all: intros i j Hi Hj other; apply minorises; auto using unit_inner_range.
    - destruct (attained c) as [allowed|]; [constructor|]; [|easy..].
      destruct witness as
        [[touch meets%equal_sound]%andb_prop (x & found & distinct & listed)%witness_sound].
      exists x. rewrite written_scalars. split; [easy|]. split; [|easy].
      rewrite (energy_of_sound _ found), value_lift in meets. rewrite <- meets.
      apply energy_ext. intros i j Hi Hj other.
      apply (all_values_sound
        (fun t => -1 <= t < 1 -> written_potential α (the_potential c) t = value (minorant e) [t])
        found touch (touches_sound _ _)); auto.
      now apply (distinct_range _ _ _ distinct).
  Qed.
End Claim.
