(** * The claim of a code bound, its checks and their soundness (claims.md, "Code bound") *)

From Sharpbound Require Export Optimality Binary Squares Roots GramWitness KerdockWitness Wording.

Record code_claim := {
  dimension : N;
  cosine : scalar;
  points : N;
  inner_products : option (list scalar);
  claims_optimal : bool;
  claims_existence : bool;
  binary_distance : option N;
}.

(** Where a code exists, [~ at_most_points] shows that the first part is no empty phrase. *)
Definition code_statement (a : R) (c : code_claim) : Prop :=
  let n := dimension c in
  let cos := written_scalar a (cosine c) in
  conjunction (at_most_points n cos (points c))
    (match inner_products c with
     | Some roots => [only_inner_products n cos (points c) (map (written_scalar a) roots)]
     | None => []
     end
     ++ (if claims_optimal c then [optimal n cos (points c)] else [])
     ++ (if claims_existence c
         then [code_exists n cos (points c); ~ at_most_points n cos (N.pred (points c))]
         else [])
     ++ match binary_distance c with
        | Some d => [largest_binary_code n d (points c - 2 * n)]
        | None => []
        end).

(** Sign vectors come with a rational cosine, which is at most that of the claim. *)
Inductive witness :=
| NoWitness
| Gram (w : gram_witness)
| Kerdock (cos : Q) (signs : list (list bool)).

Record code_proof := {
  two_point : list scalar;
  triples : three_point;
  pair_squares : list block;
  the_witness : witness;
}.

Lemma code_weaken n cos cos' size x : cos <= cos' -> code n cos size x -> code n cos' size x.
Proof.
  intros less [unit apart]. split; [easy|]. intros i j ? ? ?. apply Rle_trans with cos; auto.
Qed.

Section Code.
  Context {K : field} {embedded : embedding K}.
  Variables (c : code_claim) (proof : code_proof).
  Let n := N.to_nat (dimension c).
  Let cos := scalar_at α (cosine c).
  Let size := N.to_nat (points c).

  (** ** The witness *)

  Definition is_code : bool :=
    match the_witness proof with
    | NoWitness => false
    | Gram w =>
        is_gram w (dimension c) (points c)
        && all_values (fun t => at_most t (lift (cosine c))) (distribution_of w)
    | Kerdock q signs =>
        at_most (constant q) (lift (cosine c)) && is_kerdock_code (dimension c) q (points c) signs
    end.

  Lemma is_code_sound : is_code = true -> code_exists (dimension c) cos (points c).
  Proof.
    unfold is_code. destruct (the_witness proof) as [|w|q signs]; [easy|..].
    - intros [[x found]%is_gram_sound apart]%andb_prop. exists x. split; [apply found|].
      apply (all_values_sound _ found apart). intros t less%at_most_sound. now evaluate in less.
    - intros [less%at_most_sound (_ & x & found & _)%is_kerdock_code_sound]%andb_prop.
      evaluate in less. exists x. now apply (code_weaken _ _ _ _ _ less).
  Qed.

  (** This adds to [is_code]. *)
  Definition is_binary (d : N) : bool :=
    match the_witness proof with
    | Kerdock q _ =>
        let length := natural (dimension c) in
        (2 * dimension c <=? points c)%N && at_most one (constant q * constant q * length)
        && equal (length - constant 2 * natural d) (constant q * length)
    | _ => false
    end.

  Lemma is_binary_sound d :
    is_code = true -> is_binary d = true -> at_most_points (dimension c) cos (points c) ->
    largest_binary_code (dimension c) d (points c - 2 * dimension c).
  Proof.
    unfold is_code, is_binary. destruct (the_witness proof) as [|w|q signs]; [easy..|].
    intros [less%at_most_sound (sign & x & found)%is_kerdock_code_sound]%andb_prop
      [[enough%N.leb_le unbiased%at_most_sound]%andb_prop matching%equal_sound]%andb_prop bound.
    evaluate in less. evaluate in unbiased. evaluate in matching.
    apply (largest_binary _ _ _ (Q2R q) x sign unbiased matching).
    all: replace (2 * dimension c + _)%N with (points c) by lia.
    - intros other y is_code%(code_weaken _ _ _ _ _ less). now apply (bound other y).
    - easy.
  Qed.

  (** ** The bound *)

  (** g and β, from the two-point function A and the averaged three-point function F. *)
  Definition pair_polynomial (A F : qpoly) : qpoly := one + A + constant 3 * on_pairs F.
  Definition bound (A F : qpoly) : qpoly := one + substitute A [zone] + at_ones F.

  Definition code_steps : list step :=
    let cos := lift (cosine c) in
    let size := natural (points c) in
    let A := two_point_polynomial (dimension c) (two_point proof) in
    let f := three_point_polynomial (dimension c) (matrices (triples proof)) in
    let F := symmetrize f in
    let g := pair_polynomial A F in
    let β := bound A F in
    let sharp := equal β size && (2 <=? points c)%N in
    let exist := if claims_existence c then (1 <=? points c)%N && is_code else false in
    two_point_steps (dimension c) (two_point proof)
    ++ triple_steps (dimension c) (cosine c) f (triples proof)
    ++ pair_steps (cosine c) g (pair_squares proof)
    ++ [ Step "cos is outside (-1, 1)" (below (constant (-1)) cos && below cos one);
         Step "the number of points is not the floor of the bound"
           (at_most size β && below β (size + one));
         Step "the inner products are not shown to be all the roots of g for an integer bound"
           match inner_products c with
           | Some roots => sharp && roots_listed (constant (-1)) cos roots (coefficients g)
           | None => true
           end;
         Step "optimality needs an integer bound of 2 or more" (implb (claims_optimal c) sharp);
         Step "the witness is no code that meets the bound" (implb (claims_existence c) exist);
         Step "the witness gives no binary code of that distance"
           match binary_distance c with Some d => exist && is_binary d | None => true end ].

  Let A := two_point_polynomial (dimension c) (two_point proof).
  Let f := three_point_polynomial (dimension c) (matrices (triples proof)).
  Let g := pair_polynomial A (symmetrize f).
  Let β := bound A (symmetrize f).

  (** Steps 2 to 7. *)
  Lemma steps_feasible :
    positive_on_pairs n (fun u => value A [u]) ->
    passes (triple_steps (dimension c) (cosine c) f (triples proof)) ->
    passes (pair_steps (cosine c) g (pair_squares proof)) ->
    feasible n cos (fun u =>
        value A [u]) (three_point_function n (kernels (matrices (triples proof))))
      (fun u => value g [u]) (value β []).
  Proof.
    intros positive on_triples on_pairs.
    pose proof (value_three_point (dimension c) (matrices (triples proof))) as value_f.
    pose proof (fun u v t => value_symmetrize f _ u v t value_f) as value_F. split.
    - exact positive.
    - exact (three_point_sound _ _ _ _ on_triples).
    - intros u. unfold g, pair_polynomial, Sphere.on_pairs. evaluate. now rewrite value_F.
    - unfold β, bound, at_ones. evaluate. now rewrite value_F.
    - intros u v t. exact (nonpositive_on_triples _ _ _ _ _ u v t on_triples value_f).
    - intros u. exact (nonpositive_on_pairs _ _ _ u on_pairs).
  Qed.

  Lemma sharp_bound :
    equal β (natural (points c)) && (2 <=? points c)%N = true ->
    INR size = value β [] /\ (2 <= size)%nat.
  Proof.
    intros [->%equal_sound two%N.leb_le]%andb_prop. evaluate. unfold size. split; [easy | lia].
  Qed.

  Theorem code_sound : passes code_steps -> code_statement α c.
  Proof.
    unfold code_steps. fold A f g β.
    intros [[plane positive]%two_point_sound later]%passes_app.
    apply passes_app in later as [on_triples [on_pairs rest]%passes_app].
    pose proof (steps_feasible positive on_triples on_pairs) as proved.
    clear positive on_triples on_pairs.
    destruct rest as ([_ high%below_sound]%andb_prop & [_ floor%below_sound]%andb_prop
      & roots & optimality & existence & binary & _).
    evaluate in high. evaluate in floor. fold cos size in high, floor.
    assert (at_most : at_most_points (dimension c) cos (points c)).
    { intros [|other] x is_code; [lia|]. pose proof (size_at_most proved _ x is_code ltac:(lia)).
      apply Nat.lt_succ_r, INR_lt. fold size. rewrite (S_INR size). lra. }
    unfold code_statement. rewrite written_scalar_value. fold cos.
    apply (conjunction_intro _ _ at_most). rewrite !Forall_app. repeat split.
    - destruct (inner_products c) as [listed|]; repeat constructor.
      apply andb_prop in roots as [[sharp _]%sharp_bound roots]. intros x is_code i j Hi Hj other.
      rewrite written_scalars. apply (roots_listed_sound _ _ _ _ _ roots).
      + evaluate. now apply (code_range _ _ _ _ is_code).
      + now apply root_coefficients, (inner_products_are_roots proved _ x is_code sharp).
    - destruct (claims_optimal c); repeat constructor.
      apply sharp_bound in optimality as [sharp two]. rewrite <- sharp in proved.
      refine (sharp_is_optimal _ proved (root_coefficients g) plane two _). lra.
    - destruct (claims_existence c); [|easy].
      apply andb_prop in existence as [some%N.leb_le found%is_code_sound].
      repeat constructor; [easy|]. destruct found as [x is_code].
      intros fewer. specialize (fewer _ x is_code). lia.
    - destruct (binary_distance c) as [d|]; [|easy]. destruct (claims_existence c); [|easy].
      apply andb_prop in binary as [[_ found]%andb_prop binary].
      constructor; [now apply is_binary_sound | easy].
  Qed.
End Code.
