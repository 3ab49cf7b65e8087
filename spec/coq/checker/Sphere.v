(** * The two- and three-point functions as polynomials (claims.md, "Polynomials") *)

From Sharpbound Require Export Positivity Blocks Steps.

Section Field.
  Context {K : field} {embedded : embedding K}.

  (** ** Gegenbauer polynomials *)

  Definition rational_ratio (n : N) (k : nat) : Q :=
    inject_Z (Z.of_nat k) / inject_Z (Z.of_nat k + Z.of_N n - 2).

  Lemma Q2R_ratio n k : Q2R (rational_ratio n k) = ratio (N.to_nat n) k.
  Proof.
    unfold rational_ratio, ratio. rewrite INR_of_N, INR_IZR_INZ, <- plus_IZR, <- minus_IZR.
    destruct (Z.eq_dec (Z.of_nat k + Z.of_N n - 2) 0) as [->|nonzero].
    - unfold Qdiv, Rdiv. rewrite Q2R_mult, Rinv_0. change (/ inject_Z 0)%Q with 0%Q. lra.
    - rewrite Q2R_div, !Q2R_integer; [easy|]. unfold Qeq. cbn. lia.
  Qed.

  (** [current] and [previous] are G_k and G_(k-1). *)
  Fixpoint series (n : N) (k : nat) (cs : list qpoly) (x w current previous : qpoly) : qpoly :=
    match cs with
    | [] => constant 0
    | c :: rest =>
        let r := constant (rational_ratio n k) in
        let next := ((one + r) * x * current - r * w * previous)%poly in
        c * current + series n (S k) rest x w next current
    end.

  Lemma value_series n k cs x w current previous p :
    value current p = gegenbauer (N.to_nat n) k (value x p) (value w p) ->
    value previous p = gegenbauer (N.to_nat n) (pred k) (value x p) (value w p) ->
    value (series n k cs x w current previous) p =
    gegenbauer_series (N.to_nat n) k (map (fun c => value c p) cs) (value x p) (value w p).
  Proof.
    revert k current previous. induction cs as [|c cs IH]; intros k current previous Hk Hbefore;
      cbn [series map gegenbauer_series]; evaluate; [lra|].
    rewrite IH, Hk; [easy | | easy]. evaluate. rewrite Hk, Hbefore, Q2R_ratio. cbn [gegenbauer].
    lra.
  Qed.

  Definition two_point_polynomial (n : N) (a : list scalar) : qpoly :=
    series n 1 (map lift a) U one U one.

  Lemma value_two_point n a u :
    value (two_point_polynomial n a) [u] = two_point_function (N.to_nat n) (map (scalar_at α) a) u.
  Proof.
    unfold two_point_polynomial, two_point_function. rewrite value_series; evaluate.
    - rewrite map_map. f_equal. apply map_ext. intros. apply value_lift.
    - cbn [gegenbauer pred]. rewrite ratio_0. ring.
    - cbn [gegenbauer pred]. lra.
  Qed.

  (** ** Kernels *)

  Definition three_point_polynomial (n : N) (F : list block) : qpoly :=
    series (N.pred n) 0 (map bivariate F) (T - U * V) ((one - U * U) * (one - V * V)) one one.

  Definition kernels (F : list block) : list (R -> R -> R) := map (fun b u v => kernel b [u] [v]) F.

  Lemma value_three_point n F u v t :
    value (three_point_polynomial n F) [u; v; t] =
    three_point_function (N.to_nat n) (kernels F) u v t.
  Proof.
    unfold three_point_polynomial, three_point_function, kernels.
    rewrite value_series; evaluate; [|cbn [gegenbauer pred]; lra..].
    rewrite !map_map. f_equal; [lia|]. apply map_ext. intros. apply value_bivariate.
  Qed.

  Lemma kernels_semidefinite F :
    forallb block_semidefinite F = true -> Forall semidefinite (kernels F).
  Proof.
    apply forallb_map. intros b checked.
    now apply (semidefinite_compose (fun u => [u])), kernel_semidefinite.
  Qed.

  (** ** Averages *)

  Definition symmetrize (f : qpoly) : qpoly :=
    let u := zvariable 0 in let v := zvariable 1 in let t := zvariable 2 in
    let order x y z := substitute f [x; y; z] in
    constant (1 # 6) * (f + order v u t + order u t v + order t u v + order v t u + order t v u).

  Lemma value_symmetrize p f u v t :
    (forall u v t, value p [u; v; t] = f u v t) -> value (symmetrize p) [u; v; t] = sym f u v t.
  Proof. intros same. unfold symmetrize, sym. evaluate. rewrite !same. lra. Qed.

  (** F(u, u, 1) and F(1, 1, 1). *)
  Definition on_pairs (F : qpoly) : qpoly := substitute F [zvariable 0; zvariable 0; zone].
  Definition at_ones (F : qpoly) : qpoly := substitute F [zone; zone; zone].

  (** ** The two-point function of a list, with its checks *)

  Definition two_point_steps (n : N) (a : list scalar) : list step :=
    [ Step "the dimension is too small" (2 <=? n)%N;
      Step "a two-point coefficient is negative"
        (forallb (fun c => at_most (constant 0) (lift c)) a) ].

  Lemma two_point_sound n a :
    passes (two_point_steps n a) ->
    (2 <= N.to_nat n)%nat /\
    positive_on_pairs (N.to_nat n) (fun u => value (two_point_polynomial n a) [u]).
  Proof.
    intros (plane%N.leb_le & signs & _). split; [lia|]. intros size x unit.
    rewrite (sum_ext _ _ _ (fun i _ => sum_ext _ _ _ (fun j _ => value_two_point n a _))).
    apply two_point_positive; [lia | | easy]. revert signs. apply forallb_map.
    intros c sign%at_most_sound. now evaluate in sign.
  Qed.
End Field.
