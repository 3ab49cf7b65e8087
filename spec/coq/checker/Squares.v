(** * Inequalities from sums of squares (claims.md, "Sums of squares") *)

From Sharpbound Require Export CodeBound Sphere.

(** The matrices F_k, and for each kind of block its matrices in q_0 to q_4. *)
Record three_point := { matrices : list block; squares : list (list block) }.

Section Field.
  Context {K : field} {embedded : embedding K}.

  (** The sum of [term a b] over two lists, item by item. *)
  Definition paired_sum {A B} (term : A -> B -> qpoly) (l : list A) (m : list B) : qpoly :=
    total (map (fun '(a, b) => term a b) (combine l m)).

  Lemma paired_sum_nonnegative {A B} (term : A -> B -> qpoly) l m x :
    (forall a b, In a l -> In b m -> 0 <= value (term a b) x) -> 0 <= value (paired_sum term l m) x.
  Proof.
    unfold paired_sum, total. revert m.
    induction l as [|a l IH]; intros [|b m] terms; cbn [combine map fold_right]; evaluate; try lra.
    apply Rplus_le_le_0_compat; [|apply IH]; intros; apply terms; cbn; auto.
  Qed.

  Definition weighted_squares (weights : list qpoly) (blocks : list block) : qpoly :=
    paired_sum (fun weight b => weight * square b)%poly weights blocks.

  Lemma weighted_squares_nonnegative weights blocks x :
    Forall (fun weight =>
        0 <= value weight x) weights -> forallb block_semidefinite blocks = true ->
    0 <= value (weighted_squares weights blocks) x.
  Proof.
    rewrite Forall_forall, forallb_forall. intros signs checked. apply paired_sum_nonnegative.
    intros weight b Hweight Hb. rewrite value_mul.
    apply Rmult_le_pos; auto using square_nonnegative.
  Qed.

  (** ** Non-positive on pairs *)

  Definition pair_steps (cos : scalar) (g : qpoly) (h : list block) : list step :=
    [ Step "h_0 or h_1 is not shown to be semidefinite" (forallb block_semidefinite h);
      Step "the identity on pairs fails"
        (is_zero (g + weighted_squares [one; (one + U) * (lift cos - U)]%poly h)) ].

  Theorem nonpositive_on_pairs cos g h u :
    passes (pair_steps cos g h) -> -1 <= u <= scalar_at α cos -> value g [u] <= 0.
  Proof.
    intros (blocks & identity%(is_zero_sound _ [u]) & _) range.
    rewrite value_add in identity. apply Rplus_opp_r_uniq in identity.
    enough (0 <= - value g [u]) by lra. rewrite <- identity.
    apply weighted_squares_nonnegative; [|easy].
    repeat apply Forall_cons; [evaluate; nra.. | apply Forall_nil].
  Qed.

  (** ** Non-positive on triples

      The five variables of a block stand for two generators, then e3, e2 and e1. The weights are
      written in them too, so that each kind of block is put into u, v and t only once. *)

  Definition triple_weights (cos : scalar) : list qpoly :=
    let e3 := variable 2 in let e2 := variable 3 in let e1 := variable 4 in
    let c := lift cos in let a := (c - one)%poly in
    let two := constant 2 in let three := constant 3 in
    let p2 := (e1 * e1 - two * e2)%poly in
    [ one;
      three * c + a * e1 - p2;
      e2 * e2 - two * e1 * e3 - a * (e1 * e2 - three * e3) + a * a * e2
        + c * (two * (a * e1 - p2) + three * c);
      (one + e1 + e2 + e3) * (c * (c * (c - e1) + e2) - e3);
      one + two * e3 - p2 ]%poly.

  Lemma triple_weights_nonnegative cos γ γ' u v t :
    triple_up_to (scalar_at α cos) u v t ->
    Forall (fun weight => 0 <= value weight [γ; γ'; u * (v * t); u * v + (u + v) * t; u + v + t])
      (triple_weights cos).
  Proof.
    intros (Hu & Hv & Ht & determinant). set (p x := (1 + x) * (scalar_at α cos - x)).
    assert (0 <= p u /\ 0 <= p v /\ 0 <= p t) as (pu & pv & pt)
      by (repeat split; apply Rmult_le_pos; lra).
    pose proof (Rmult_le_pos _ _ pu pv) as puv. pose proof (Rmult_le_pos _ _ puv pt).
    pose proof (Rmult_le_pos _ _ pu pt). pose proof (Rmult_le_pos _ _ pv pt). unfold p in *.
    repeat apply Forall_cons; [evaluate; lra.. | apply Forall_nil].
  Qed.

  (** Those of the trivial, the alternating and the standard block. *)
  Definition generators : list (qpoly * qpoly) :=
    [ (one, constant 0);
      ((U - V) * (V - T) * (U - T), constant 0);
      (constant 2 * U - V - T, constant 2 * V * T - U * T - U * V) ]%poly.

  Definition block_variables (γ : qpoly * qpoly) : list zpoly :=
    let u := zvariable 0 in let v := zvariable 1 in let t := zvariable 2 in
    [ numerator (fst γ); numerator (snd γ);
      zmul u (zmul v t); zadd (zmul u v) (zmul (zadd u v) t); zadd (zadd u v) t ].

  (** The sum of s_i q_i, before averaging. *)
  Definition triple_squares (cos : scalar) (squares : list (list block)) : qpoly :=
    paired_sum
      (fun γ blocks =>
          substitute (weighted_squares (triple_weights cos) blocks) (block_variables γ))
      generators squares.

  Lemma triple_squares_nonnegative cos squares u v t :
    forallb (forallb block_semidefinite) squares = true -> triple_up_to (scalar_at α cos) u v t ->
    0 <= value (triple_squares cos squares) [u; v; t].
  Proof.
    rewrite forallb_forall. intros checked triple.
    apply paired_sum_nonnegative. intros γ blocks _ Hblocks%checked.
    rewrite value_substitute. apply weighted_squares_nonnegative; [|easy].
    unfold block_variables. cbn [map].
    repeat match goal with
    | |- context [zvalue (zadd ?p ?q) ?x] => rewrite (zvalue_add p q x)
    | |- context [zvalue (zmul ?p ?q) ?x] => rewrite (zvalue_mul p q x)
    end.
    evaluate. now apply triple_weights_nonnegative.
  Qed.

  (** The checks of a three-point function, and that sym(φ) is non-positive on triples. A function
      with no matrix needs no dimension. *)
  Definition triple_steps (n : N) (cos : scalar) (φ : qpoly) (proof : three_point) : list step :=
    [ Step "the dimension is too small for three points"
      (if matrices proof then true else 3 <=? n)%N;
      Step "a matrix F_k is not shown to be semidefinite"
        (forallb block_semidefinite (matrices proof));
      Step "a block of some q_i is not shown to be semidefinite"
        (forallb (forallb block_semidefinite) (squares proof));
      Step "the identity on triples fails"
        (is_zero (symmetrize (φ + triple_squares cos (squares proof)))) ].

  Theorem three_point_sound n cos φ proof :
    passes (triple_steps n cos φ proof) ->
    positive_on_triples (N.to_nat n) (three_point_function (N.to_nat n) (kernels (matrices proof))).
  Proof.
    intros (space & checked & _). apply three_point_positive; [|now apply kernels_semidefinite].
    destruct (matrices proof); [now right | left]. apply N.leb_le in space. lia.
  Qed.

  Theorem nonpositive_on_triples n cos φ f proof u v t :
    passes (triple_steps n cos φ proof) -> (forall u v t, value φ [u; v; t] = f u v t) ->
    triple_up_to (scalar_at α cos) u v t -> sym f u v t <= 0.
  Proof.
    intros (_ & _ & blocks & identity%(is_zero_sound _ [u; v; t]) & _) same triple.
    rewrite <- identity, (value_symmetrize _ _ _ _ _ (fun u v t => value_add _ _ [u; v; t])).
    unfold sym. apply Rmult_le_compat_l; [lra|].
    assert (term : forall u v t, triple_up_to (scalar_at α cos) u v t ->
      f u v t <= value φ [u; v; t] + value (triple_squares cos (squares proof)) [u; v; t]).
    { intros a b c sign%(triple_squares_nonnegative cos _ _ _ _ blocks). rewrite same. lra. }
    do 5 (apply Rplus_le_compat; [|apply term; unfold triple_up_to in *; lra]). now apply term.
  Qed.
End Field.
