(** * The checker and its soundness (claims.md, "Code bound") *)

From Coq Require Import String.
From Sharpbound Require Export Optimality Squares Roots GramWitness KerdockWitness.

(** ** What is claimed *)

Record claim := {
  dimension : N;
  cosine : Q;
  points : N;
  inner_products : option (list Q);
  claims_optimal : bool;
  claims_existence : bool;
}.

(** [Q2R], as one would write it. *)
Definition fraction (q : Q) : R :=
  match Qden q with
  | 1%positive => IZR (Qnum q)
  | d => IZR (Qnum q) / IZR (Zpos d)
  end.

Lemma fraction_Q2R q : fraction q = Q2R q.
Proof. unfold fraction, Q2R. destruct (Qden q); lra. Qed.

Fixpoint conjunction (first : Prop) (rest : list Prop) : Prop :=
  match rest with
  | [] => first
  | next :: rest => first /\ conjunction next rest
  end.

Lemma conjunction_intro (first : Prop) rest :
  first -> Forall (fun P : Prop => P) rest -> conjunction first rest.
Proof. intros H all. revert first H. induction all; cbn; auto. Qed.

(** Where a code exists, the last part shows that the first is no empty phrase. *)
Definition statement (c : claim) : Prop :=
  let n := dimension c in
  let cos := fraction (cosine c) in
  conjunction (at_most_points n cos (points c))
    (match inner_products c with
     | Some roots => [only_inner_products n cos (points c) (map fraction roots)]
     | None => []
     end
     ++ (if claims_optimal c then [optimal n cos (points c)] else [])
     ++ (if claims_existence c
         then [code_exists n cos (points c); ~ at_most_points n cos (N.pred (points c))]
         else []))%list.

(** ** The certificate *)

Inductive witness :=
| NoWitness
| Gram (weights : list bigZ) (divisor : bigZ) (rows : list (list bigZ))
| Kerdock (signs : list (list bool)).

Record certificate := {
  two_point : list Q;
  three_point : list block;
  triple_squares : list (list block);
  pair_squares : list block;
  the_witness : witness;
}.

Definition is_code (c : claim) (w : witness) : bool :=
  match w with
  | NoWitness => false
  | Gram weights divisor rows =>
      is_gram_code (dimension c) (cosine c) (points c) weights divisor rows
  | Kerdock signs => is_kerdock_code (dimension c) (cosine c) (points c) signs
  end.

Lemma is_code_sound c w :
  is_code c w = true -> code_exists (dimension c) (Q2R (cosine c)) (points c).
Proof. destruct w; [easy | apply is_gram_code_sound | apply is_kerdock_code_sound]. Qed.

(** g and β, from the two-point function A and the averaged three-point function F. *)
Definition pair_polynomial (A F : qpoly) : qpoly :=
  one + A + constant 3 * substitute F [zvariable 0; zvariable 0; Constant 1].

Definition bound (A F : qpoly) : Q :=
  constant_term
    (one + substitute A [Constant 1] + substitute F [Constant 1; Constant 1; Constant 1]).

(** ** The checks, each with what its failure means *)

Definition checks (c : claim) (proof : certificate) : list (string * bool) :=
  let n := dimension c in
  let cos := cosine c in
  let size := inject_Z (Z.of_N (points c)) in
  let A := two_point_polynomial n (two_point proof) in
  let f := three_point_polynomial n (three_point proof) in
  let F := symmetrize f in
  let g := pair_polynomial A F in
  let β := bound A F in
  let sharp := Qeq_bool β size && (2 <=? points c)%N in
  [ ("the dimension is too small", (if three_point proof then 2 <=? n else 3 <=? n)%N);
    ("cos is outside (-1, 1)", Qlt_bool (-1) cos && Qlt_bool cos 1);
    ("a two-point coefficient is negative", forallb (Qle_bool 0) (two_point proof));
    ("a matrix F_k is not shown to be semidefinite",
      forallb block_semidefinite (three_point proof));
    ("a block of some q_i is not shown to be semidefinite",
      forallb (forallb block_semidefinite) (triple_squares proof));
    ("the identity on triples fails", triples_identity cos f (triple_squares proof));
    ("h_0 or h_1 is not shown to be semidefinite",
      forallb block_semidefinite (pair_squares proof));
    ("the identity on pairs fails", pairs_identity cos g (pair_squares proof));
    ("the number of points is not the floor of the bound",
      Qle_bool size β && Qlt_bool β (size + 1));
    ("the inner products are not shown to be all the roots of g for an integer bound",
      match inner_products c with
      | Some roots => sharp && roots_listed cos roots (coefficients g)
      | None => true
      end);
    ("optimality needs an integer bound of 2 or more", if claims_optimal c then sharp else true);
    ("the witness is no code that meets the bound",
      if claims_existence c then sharp && is_code c (the_witness proof) else true) ]%string.

Definition check (c : claim) (proof : certificate) : bool := forallb snd (checks c proof).

Definition failures (c : claim) (proof : certificate) : list string :=
  map fst (filter (fun step => negb (snd step)) (checks c proof)).

(** ** Soundness *)

Section Soundness.
  Variables (c : claim) (proof : certificate).
  Let n := N.to_nat (dimension c).
  Let cos := Q2R (cosine c).
  Let size := N.to_nat (points c).
  Let A := two_point_polynomial (dimension c) (two_point proof).
  Let f := three_point_polynomial (dimension c) (three_point proof).
  Let g := pair_polynomial A (symmetrize f).
  Let β := bound A (symmetrize f).

  (** Steps 2 to 7. *)
  Lemma checks_feasible :
    (if three_point proof then 2 <=? dimension c else 3 <=? dimension c)%N = true ->
    forallb (Qle_bool 0) (two_point proof) = true ->
    forallb block_semidefinite (three_point proof) = true ->
    forallb (forallb block_semidefinite) (triple_squares proof) = true ->
    triples_identity (cosine c) f (triple_squares proof) = true ->
    forallb block_semidefinite (pair_squares proof) = true ->
    pairs_identity (cosine c) g (pair_squares proof) = true ->
    (2 <= n)%nat /\
    feasible n cos (two_point_function n (map Q2R (two_point proof)))
      (three_point_function n (kernels (three_point proof))) (fun u => value g [u]) (Q2R β).
  Proof.
    intros large signs matrices q_blocks triples h_blocks pairs.
    assert ((2 <= n)%nat /\ ((3 <= n)%nat \/ kernels (three_point proof) = [])) as [plane space].
    { unfold n. destruct (three_point proof); apply N.leb_le in large; split; auto; lia. }
    pose proof (value_three_point (dimension c) (three_point proof)) as value_f.
    pose proof (fun u v t => value_symmetrize f _ u v t value_f) as value_F.
    split; [easy|]. split.
    - apply two_point_positive; [easy|]. revert signs. apply forallb_map. intros a ?%Q2R_leb. lra.
    - now apply three_point_positive, kernels_semidefinite.
    - intros u. unfold g, pair_polynomial, A, n. evaluate. rewrite value_F, value_two_point. lra.
    - unfold β, bound, A, n. rewrite value_origin. evaluate. rewrite value_F, value_two_point. lra.
    - intros u v t. exact (nonpositive_on_triples _ _ _ _ u v t value_f q_blocks triples).
    - intros u. exact (nonpositive_on_pairs _ _ _ u h_blocks pairs).
  Qed.

  Lemma Q2R_size : Q2R (inject_Z (Z.of_N (points c))) = INR size.
  Proof. now rewrite Q2R_integer, <- INR_of_N. Qed.

  Lemma sharp_bound :
    Qeq_bool β (inject_Z (Z.of_N (points c))) && (2 <=? points c)%N = true ->
    INR size = Q2R β /\ (2 <= size)%nat.
  Proof.
    intros [same%Qeq_bool_iff%Qeq_eqR two%N.leb_le]%andb_prop.
    rewrite same, Q2R_size. unfold size. split; [easy | lia].
  Qed.

  Lemma g_root u : value g [u] = 0 <-> root (coefficients g) u.
  Proof.
    rewrite value_univariate. pose proof (Rinv_0_lt_compat _ (IZR_positive (denominator g))).
    unfold root, Rdiv. split; nra.
  Qed.

  Theorem check_sound : check c proof = true -> statement c.
  Proof.
    unfold check, checks. cbn [forallb snd]. fold A f g β. rewrite !(andb_true_iff _ (_ && _)).
    intros (large & [low%Q2R_ltb high%Q2R_ltb]%andb_prop & signs & matrices & q_blocks & triples
      & h_blocks & pairs & [_ floor%Q2R_ltb]%andb_prop & roots & optimality
      & [existence _]%andb_prop).
    destruct (checks_feasible large signs matrices q_blocks triples h_blocks pairs)
      as [plane proved].
    clear large signs matrices q_blocks triples h_blocks pairs. fold cos in low, high.
    unfold statement. rewrite fraction_Q2R. fold cos.
    apply conjunction_intro; [|rewrite !Forall_app; repeat split].
    - intros [|other] x is_code; [lia|]. pose proof (size_at_most proved _ x is_code ltac:(lia)).
      rewrite Q2R_plus, Q2R_size in floor. apply Nat.lt_succ_r, INR_lt. fold size.
      rewrite (S_INR size). lra.
    - destruct (inner_products c) as [listed|]; repeat constructor.
      apply andb_prop in roots as [[sharp _]%sharp_bound roots]. intros x is_code i j Hi Hj other.
      rewrite (map_ext _ _ fraction_Q2R).
      apply (roots_listed_sound _ _ _ _ roots); [fold cos; lra| |].
      + now apply (code_range _ _ _ _ is_code).
      + now apply g_root, (inner_products_are_roots proved _ x is_code sharp).
    - destruct (claims_optimal c); repeat constructor.
      apply sharp_bound in optimality as [sharp two]. rewrite <- sharp in proved.
      refine (sharp_is_optimal _ proved g_root plane two _). lra.
    - destruct (claims_existence c); [|easy].
      apply andb_prop in existence as [[_ two]%sharp_bound found%is_code_sound].
      repeat constructor; [easy|]. destruct found as [x is_code].
      intros fewer. specialize (fewer _ x is_code). unfold size in two. lia.
  Qed.
End Soundness.
