(** * A polynomial h whose energy has a bound (claims.md, "Energy bound" and "Least energy") *)

From Sharpbound Require Export Energy Squares.

(** The bound on the energy of the polynomial [part], by a constant and a three-point function. *)
Record energy_proof := { part : list scalar; offset : scalar; function : three_point }.

Record energy_bound := {
  constant_part : scalar;
  two_point_part : list scalar;
  three_point_part : option energy_proof;
  gap_squares : list block;
}.

(** If the steps pass, the energy of [minorant] is at least [least]. *)
Record estimate := { steps : list step; minorant : qpoly; least : qpoly }.

Definition polynomial (cs : list scalar) : qpoly := series_in U (map lift cs).
Definition scalar_one := Scalar [1%Z] 1.

Section Bounds.
  Context {K : field} {embedded : embedding K}.
  Variables n size : N.

  Lemma value_polynomial cs x :
    value (polynomial cs) x = horner (map (scalar_at α) cs) (nth 0 x 0).
  Proof.
    unfold polynomial. rewrite value_series_in, value_variable, map_map.
    f_equal. apply map_ext. intros. apply value_lift.
  Qed.

  Lemma scalar_one_value : scalar_at α scalar_one = 1.
  Proof. unfold scalar_at. cbn. lra. Qed.

  Definition holds (e : estimate) : Prop :=
    forall x, unit_vectors (N.to_nat n) (N.to_nat size) x ->
      value (least e) [] <= energy (N.to_nat n) (N.to_nat size) x (fun t => value (minorant e) [t]).

  Definition three_point_estimate (proof : option energy_proof) : estimate :=
    match proof with
    | None => {| steps := []; minorant := constant 0; least := constant 0 |}
    | Some proof =>
        let points := natural size in
        let ρ := polynomial (part proof) in
        let c := lift (offset proof) in
        let f := three_point_polynomial n (matrices (function proof)) in
        let F := symmetrize f in
        let φ := ((points - constant 2) * f + (constant 3 * on_pairs F + c - ρ))%poly in
        {| steps := Step "a three-point bound needs 3 points" (below (constant 2) points)
             :: triple_steps n scalar_one φ (function proof);
           minorant := ρ;
           least := points * ((points - one) * c - at_ones F) |}
    end.

  Lemma three_point_estimate_sound proof :
    passes (steps (three_point_estimate proof)) -> holds (three_point_estimate proof).
  Proof.
    destruct proof as [proof|]; unfold holds; cbn [three_point_estimate steps minorant least].
    2: { intros. rewrite energy_zero; [|intros i j ? ? ?]; evaluate; lra. }
    intros [three%below_sound checked] x unit. evaluate in three.
    pose proof (value_three_point n (matrices (function proof))) as value_f.
    pose proof (fun u v t => value_symmetrize _ _ u v t value_f) as value_F.
    unfold at_ones. evaluate. rewrite value_F.
    apply (three_point_energy _ _ _ unit _ _ _ three (three_point_sound _ _ _ _ checked)).
    intros u v t triple. apply (nonpositive_on_triples _ _ _ _ _ _ _ _ checked).
    - intros a b c. unfold on_pairs. evaluate. now rewrite value_f, value_F, !value_polynomial.
    - now rewrite scalar_one_value.
  Qed.

  (** [gap h] is the polynomial g that must be non-positive for h to lie below the potential. *)
  Definition estimate_of (gap : qpoly -> qpoly) (b : energy_bound) : estimate :=
    let points := natural size in
    let c := lift (constant_part b) in
    let A := two_point_polynomial n (two_point_part b) in
    let third := three_point_estimate (three_point_part b) in
    let h := (c + A + minorant third)%poly in
    {| steps := two_point_steps n (two_point_part b) ++ steps third
         ++ pair_steps scalar_one (gap h) (gap_squares b);
       minorant := h;
       least := points * ((points - one) * c - substitute A [zone]) + least third |}.

  Theorem estimate_sound gap b :
    let e := estimate_of gap b in
    passes (steps e) -> holds e /\ forall u, -1 <= u <= 1 -> value (gap (minorant e)) [u] <= 0.
  Proof.
    unfold holds. cbn [estimate_of steps minorant least].
    intros [[_ positive]%two_point_sound later]%passes_app.
    apply passes_app in later as [third%three_point_estimate_sound pairs].
    split; [|intros u range; apply (nonpositive_on_pairs _ _ _ _ pairs);
      now rewrite scalar_one_value].
    intros x unit. specialize (third x unit). apply (two_point_energy _ _ _ unit) in positive.
    set (A := two_point_polynomial _ _) in *. set (ρ := minorant _) in *.
    set (c := scalar_at α (constant_part b)).
    rewrite (energy_linear _ _ _ (fun t => c + value A [t]) 1 (fun t => value ρ [t]))
      by (intros; evaluate; fold c; ring).
    rewrite (energy_linear _ _ _ (fun _ => c) 1 (fun t => value A [t])), energy_constant
      by (easy || (intros; ring)).
    evaluate. fold c. lra.
  Qed.

  (** The case of a polynomial potential p. *)
  Definition below_polynomial (p h : qpoly) : qpoly := h - p.

  Corollary polynomial_estimate_sound p b x :
    let e := estimate_of (below_polynomial p) b in
    passes (steps e) -> unit_vectors (N.to_nat n) (N.to_nat size) x ->
    value (least e) [] <= energy (N.to_nat n) (N.to_nat size) x (fun t => value p [t]).
  Proof.
    intros e [bound below]%estimate_sound unit. apply (Rle_trans _ _ _ (bound x unit)), energy_le.
    intros i j Hi Hj _. specialize (below _ (unit_inner_range _ _ _ (unit i Hi) (unit j Hj))).
    unfold below_polynomial at 1 in below. rewrite value_sub in below. lra.
  Qed.
End Bounds.
