(** * The claim of universal optimality, its checks and their soundness
    (claims.md, "Universal optimality") *)

From Sharpbound Require Export Universal EnergyBound GramWitness Wording.

Record universal_claim := {
  universal_dimension : N;
  universal_points : N;
  allowed : list scalar;
  exceptional_degree : nat;
}.

(** The last part shows that the others speak of some potentials. *)
Definition universal_statement (a : R) (c : universal_claim) : Prop :=
  let n := universal_dimension c in
  let size := universal_points c in
  let listed := map (written_scalar a) (allowed c) in
  universally_optimal n size listed /\ minimisers_have_only n size (exceptional_degree c) listed
  /\ absolutely_monotonic (riesz 2).

(** The node t_(j+1), with λ_j and a bound for π_j - λ_j π_m. A design has such a bound too. *)
Record product_proof := { node : scalar; lowering : scalar; product_bound : energy_bound }.

Definition next_product (π : qpoly) (proof : product_proof) : qpoly := (U - lift (node proof)) * π.

Section Claim.
  Context {K : field} {embedded : embedding K}.

  (** Whether the nodes other than -1 come in pairs. [pending] waits for its twin. *)
  Fixpoint paired (pending : option qpoly) (proofs : list product_proof) : bool :=
    match proofs, pending with
    | [], None => true
    | [], Some _ => false
    | proof :: rest, None =>
        let t := lift (node proof) in paired (if equal t (constant (-1)) then None else Some t) rest
    | proof :: rest, Some twin => equal twin (lift (node proof)) && paired None rest
    end.

  Lemma paired_sound proofs pending π u :
    -1 <= u -> paired pending proofs = true ->
    0 <= value π [u] * match pending with Some t => u - value t [] | None => 1 end ->
    0 <= value (fold_left next_product proofs π) [u].
  Proof.
    intros range. revert pending π.
    induction proofs as [|proof rest IH]; intros [twin|] π; cbn [paired fold_left];
      [easy | lra |..].
    - intros [->%equal_sound later]%andb_prop sign. apply (IH _ _ later).
      unfold next_product. revert sign. evaluate. lra.
    - intros later sign. apply (IH _ _ later). unfold next_product.
      destruct equal eqn:lowest; evaluate.
      + apply equal_sound in lowest. evaluate in lowest. rewrite lowest. nra.
      + pose proof (Rle_0_sqr (u - scalar_at α (node proof))). unfold Rsqr in *. nra.
  Qed.

  Lemma product_nonzero proofs π u :
    Forall (fun proof => u <> scalar_at α (node proof)) proofs -> value π [u] <> 0 ->
    value (fold_left next_product proofs π) [u] <> 0.
  Proof.
    intros others. revert π.
    induction others as [|proof rest other _ IH]; intros π nonzero; [easy|].
    apply IH. unfold next_product. evaluate. apply Rmult_integral_contrapositive. lra.
  Qed.

  (** Whether there are [start] products or more, and all the later ones are lowered. *)
  Fixpoint lowered (start : nat) (proofs : list product_proof) : bool :=
    match proofs with
    | [] => Nat.eqb start 0
    | proof :: rest =>
        implb (Nat.eqb start 0) (below (constant 0) (lift (lowering proof))) && lowered (pred start)
          rest
    end.

  Section Products.
    Variables (n size : N) (D : distribution) (last : qpoly).

    Fixpoint product_steps (π : qpoly) (proofs : list product_proof) : list step :=
      match proofs with
      | [] => []
      | proof :: rest =>
          let p := (π - lift (lowering proof) * last)%poly in
          let e := estimate_of n size (below_polynomial p) (product_bound proof) in
          Step "a node is below -1" (at_most (constant (-1)) (lift (node proof)))
          :: Step "a lowering is negative" (at_most (constant 0) (lift (lowering proof)))
          :: Step "the witness does not meet the bound for a product"
            (at_most (energy_of D p) (least e))
          :: steps e ++ product_steps (next_product π proof) rest
      end.

    Variables x y : nat -> vector.
    Notation function π := (fun t => value π [t]).
    Notation excess π := (excess (N.to_nat n) (N.to_nat size) x y (function π)).
    Notation moment π := (moment (N.to_nat n) (N.to_nat size) x y (function π)).
    Notation strict all start π := (strict (N.to_nat n) (N.to_nat size) x y all start (function π)).
    Hypothesis found : realises (N.to_nat n) (N.to_nat size) x D.
    Hypothesis unit : unit_vectors (N.to_nat n) (N.to_nat size) y.
    Hypothesis final : forall k, 0 <= moment last k.

    (** Inequality (1) of claims.md. *)
    Lemma first_product π proof rest :
      passes (product_steps π (proof :: rest)) ->
      -1 <= scalar_at α (node proof) /\ 0 <= scalar_at α (lowering proof) /\
      scalar_at α (lowering proof) * moment last 0 <= excess π /\
      passes (product_steps (next_product π proof) rest).
    Proof.
      cbn [product_steps passes].
      intros (range%at_most_sound & sign%at_most_sound & meets%at_most_sound
        & [bound later]%passes_app).
      evaluate in range. evaluate in sign. rewrite (energy_of_sound _ found) in meets.
      apply (polynomial_estimate_sound _ _ _ _ y) in bound; [|easy]. repeat split; try easy.
      set (p := (π - _)%poly) in *. assert (0 <= excess p) by (unfold Universal.excess; lra).
      rewrite moment_0,
        (excess_linear _ _ _ _ (function p) (scalar_at α (lowering proof)) (function last)
          (function π)).
      - lra.
      - intros t. unfold p. evaluate. ring.
    Qed.

    Lemma value_next π proof t :
      value (next_product π proof) [t] = (t - scalar_at α (node proof)) * value π [t].
    Proof. unfold next_product. now evaluate. Qed.

    Lemma products_sound proofs π :
      fold_left next_product proofs π = last -> passes (product_steps π proofs) ->
      forall k, 0 <= moment π k.
    Proof.
      revert π. induction proofs as [|proof rest IH]; intros π product; [now cbn in product;
        subst π|].
      intros (range & sign & bound & later)%first_product.
      apply (earlier_product _ _ _ _ _ _ _ range (value_next π proof)); [|now apply IH].
      specialize (final 0%nat). nra.
    Qed.

    Lemma products_strict u proofs start π :
      -1 <= u -> strict (-1 < u) 0 last ->
      Forall (fun proof => u <> scalar_at α (node proof)) proofs -> lowered start proofs = true ->
      fold_left next_product proofs π = last -> passes (product_steps π proofs) ->
      strict (-1 < u \/ proofs <> []) start π.
    Proof.
      intros low grows others. revert start π.
      induction others as [|proof rest other _ IH]; intros start π; cbn [lowered fold_left].
      - intros ->%Nat.eqb_eq -> _ k late cases. apply grows; tauto.
      - intros [positive more]%andb_prop product (range & sign & bound & later)%first_product.
        pose proof (grows 0%nat (le_n 0) (or_intror eq_refl)). intros k late _. revert k late.
        refine (earlier_product_strict _ _ _ _ _ _ _ range (value_next π proof) _
          (products_sound _ _ product later) u start low other _ _).
        + nra.
        + intros ->. apply below_sound in positive. evaluate in positive. nra.
        + intros k late cases. apply (IH _ _ more product later); tauto.
    Qed.
  End Products.

  Definition universal_steps (c : universal_claim) (w : gram_witness) proofs : list step :=
    let n := universal_dimension c in
    let size := universal_points c in
    let D := distribution_of w in
    let last := fold_left next_product proofs one in
    Step "the nodes above -1 are not in pairs" (paired None proofs)
    :: Step "an inner product of the witness is no node"
         (all_values (fun t => equal (apply_to last t) (constant 0)) D)
    :: Step "a node is not listed"
         (forallb (fun proof => is_listed (allowed c) (lift (node proof))) proofs)
    :: Step "a product above the claimed degree is not lowered"
         (lowered (S (exceptional_degree c)) proofs)
    :: witness_steps n size w D (allowed c) ++ product_steps n size D last one proofs.

  Theorem universal_sound c w proofs :
    passes (universal_steps c w proofs) -> universal_statement α c.
  Proof.
    intros (pairs & nodes & all_listed & lowerings
      & [(x & found & distinct & listed)%witness_sound products]%passes_app).
    set (n := N.to_nat (universal_dimension c)) in *.
    set (size := N.to_nat (universal_points c)) in *.
    set (last := fold_left next_product proofs one) in *.
    assert (is_one : forall t, value one [t] = 1) by (intros; now evaluate).
    assert (zero : all_inner_products n size x (fun t => value last [t] = 0)).
    { apply (all_values_sound _ found nodes). intros t zero%equal_sound. now evaluate in zero. }
    assert (sign : forall y, distinct_unit_vectors n size y ->
      all_inner_products n size y (fun t => -1 <= t /\ 0 <= value last [t])).
    { intros y rival i j Hi Hj other.
      destruct (distinct_range _ _ _ rival i j Hi Hj other) as [low _].
      split; [easy|]. apply (paired_sound _ None _ _ low pairs). evaluate. lra. }
    pose proof (fun y rival => last_product _ _ _ _ _ zero (sign y rival)) as final.
    pose proof (fun y rival =>
      products_sound _ _ _ _ x y found (proj1 rival) (final y rival) _ _ eq_refl products)
        as powers.
    unfold universal_statement. rewrite written_scalars.
    split; [|split; [|apply riesz_2_is_absolutely_monotonic]].
    - exists x. do 2 (split; [easy|]). intros f monotonic. split; [easy|]. intros y rival.
      pose proof (powers_suffice _ _ _ _ _ f is_one (powers y rival) distinct rival monotonic).
      unfold excess, n, size in *. lra.
    - intros f y monotonic other_potential [rival least] i j Hi Hj other. fold n size in least |- *.
      set (u := inner n (y i) (y j)).
      destruct (in_dec Req_EM_T u (map (scalar_at α) (allowed c))) as [|outside]; [easy|].
      assert (others : Forall (fun proof => u <> scalar_at α (node proof)) proofs).
      { rewrite forallb_forall in all_listed. apply Forall_forall.
        intros proof inside%all_listed%is_listed_sound same. evaluate in inside. congruence. }
      pose proof (product_nonzero _ one u others ltac:(rewrite is_one; lra)) as nonzero.
      pose proof (last_product_strict _ _ _ _ _ zero (sign y rival) i j Hi Hj other nonzero)
        as grows.
      pose proof (products_strict _ _ _ _ x y found (proj1 rival) (final y rival) u _ _ _
        (proj1 (sign y rival i j Hi Hj other)) grows others lowerings eq_refl products) as positive.
      destruct other_potential.
      apply (tie_is_polynomial _ _ _ _ _ f is_one (powers y rival) distinct rival _ monotonic).
      + intros k late. apply (positive k late). left. right. now intros ->.
      + specialize (least x distinct). unfold excess. fold n size. lra.
  Qed.
End Claim.
