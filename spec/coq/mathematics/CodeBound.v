(** * The bound on codes (claims.md, "Code bound", parts (a) and (b) of the theorem) *)

From Sharpbound Require Export Positivity.

(** The "triples up to cos", or more exactly what is used of them. *)
Definition triple_up_to (cos u v t : R) : Prop :=
  -1 <= u <= cos /\ -1 <= v <= cos /\ -1 <= t <= cos /\
  0 <= 1 + 2 * u * v * t - u * u - v * v - t * t.

(** What a [CodeBound] establishes: a two-point function A and a three-point function f that give
    the function g and the bound β. *)
Record feasible (n : nat) (cos : R) (A : R -> R) (f : R -> R -> R -> R) (g : R -> R) (β : R) := {
  pairs_positive : positive_on_pairs n A;
  triples_positive : positive_on_triples n f;
  g_defined : forall u, g u = 1 + A u + 3 * sym f u u 1;
  bound_defined : β = 1 + A 1 + sym f 1 1 1;
  triples_nonpositive : forall u v t, triple_up_to cos u v t -> sym f u v t <= 0;
  pairs_nonpositive : forall u, -1 <= u <= cos -> g u <= 0;
}.

Lemma code_range n cos size x :
  code n cos size x -> all_inner_products n size x (fun t => -1 <= t <= cos).
Proof. intros [unit below] i j Hi Hj other. split; [apply unit_inner_range|]; auto. Qed.

Section Bound.
  Context {n cos A f g β} (proved : feasible n cos A f g β).

  (** The value of -g for two different points, and 0 for a point with itself. *)
  Let slack (x : nat -> vector) (i j : nat) : R := delta i j * g 1 - g (inner n (x i) (x j)).

  Lemma slack_nonnegative size x i j :
    code n cos size x -> (i < size)%nat -> (j < size)%nat -> 0 <= slack x i j.
  Proof.
    intros is_code Hi Hj. unfold slack, delta. destruct Nat.eq_dec as [<-|other].
    - rewrite (proj1 is_code) by easy. lra.
    - pose proof (code_range _ _ _ _ is_code i j Hi Hj other) as range.
      apply (pairs_nonpositive _ _ _ _ _ _ proved) in range. lra.
  Qed.

  Lemma total_slack size x :
    code n cos size x -> Σ (i < size) Σ (j < size) slack x i j <= INR size * (β - INR size).
  Proof.
    intros is_code. pose proof (code_range _ _ _ _ is_code) as range. destruct is_code as [unit _].
    destruct proved as [pairs triples Hg Hβ nonpositive _].
    specialize (pairs size x unit).
    specialize (triples size x unit).
    unshelve epose proof (repeated_triples n f size x unit _) as repeated.
    { intros. apply nonpositive.
      repeat split; try apply range; try apply gram_determinant; auto. }
    enough (Σ (i < size) Σ (j < size) slack x i j =
      Σ (i < size) g 1 - Σ (i < size) Σ (j < size) 1
      - Σ (i < size) Σ (j < size) A (inner n (x i) (x j))
      - 3 * (Σ (i < size) Σ (j < size) sym f (inner n (x i) (x j)) (inner n (x i) (x j)) 1)) as ->.
    { rewrite !sum_constant, Hg, Hβ. lra. }
    rewrite <- sum_scale, <- !sum_sub. apply sum_ext. intros i Hi.
    rewrite <- (sum_delta size i (fun _ => g 1) Hi). termwise j.
    unfold slack. rewrite (Hg (inner _ _ _)). ring.
  Qed.

  (** Part (a). *)
  Theorem size_at_most size x : code n cos size x -> (0 < size)%nat -> INR size <= β.
  Proof.
    intros is_code positive%lt_0_INR. pose proof (total_slack size x is_code).
    enough (0 <= Σ (i < size) Σ (j < size) slack x i j) by nra.
    do 2 (apply sum_nonnegative; intros). now apply (slack_nonnegative size).
  Qed.

  (** Part (b). *)
  Theorem inner_products_are_roots size x :
    code n cos size x -> INR size = β -> all_inner_products n size x (fun t => g t = 0).
  Proof.
    intros is_code sharp i j Hi Hj other.
    pose proof (fun i j => slack_nonnegative size x i j is_code) as nonnegative.
    enough (slack x i j = 0) as zero
      by (unfold slack in zero; rewrite delta_other in zero; lra || easy).
    apply Rle_antisym; [|now apply nonnegative].
    apply Rle_trans with (Σ (j < size) slack x i j); [apply term_le_sum; auto|].
    apply Rle_trans with (Σ (i < size) Σ (j < size) slack x i j).
    - apply (term_le_sum size (fun i => Σ (j < size) slack x i j)); auto using sum_nonnegative.
    - apply (Rle_trans _ _ _ (total_slack size x is_code)). rewrite sharp. lra.
  Qed.

  Lemma g_at_1 y : inner n y y = 1 -> 1 <= g 1.
  Proof.
    intros unit. destruct proved as [pairs triples -> _ _ _].
    specialize (pairs 1%nat (fun _ => y) (fun _ _ => unit)).
    specialize (triples 1%nat (fun _ => y) (fun _ _ => unit)).
    cbn in pairs, triples. rewrite unit in *. unfold sym. lra.
  Qed.
End Bound.
