(** * Lower bounds on energy (claims.md, "Energy bound" and "Least energy") *)

From Sharpbound Require Export CodeBound.

Section Energy.
  Variables (n size : nat) (x : nat -> vector).
  Notation E := (energy n size x).
  Notation points := (INR size).

  Lemma energy_le f g : all_inner_products n size x (fun t => f t <= g t) -> E f <= E g.
  Proof.
    intros below. do 2 (apply sum_le; intros). destruct Nat.eq_dec; [lra | now apply below].
  Qed.

  Lemma energy_ext f g : all_inner_products n size x (fun t => f t = g t) -> E f = E g.
  Proof.
    intros same. do 2 (apply sum_ext; intros). destruct Nat.eq_dec; [lra | now apply same].
  Qed.

  Lemma energy_linear f c g h : (forall t, h t = f t + c * g t) -> E h = E f + c * E g.
  Proof.
    intros same. unfold energy. termwise i. termwise j. rewrite same. destruct Nat.eq_dec; ring.
  Qed.

  Lemma energy_zero f : all_inner_products n size x (fun t => f t = 0) -> E f = 0.
  Proof.
    intros zero. do 2 (apply sum_zero; intros). destruct Nat.eq_dec; [lra | now apply zero].
  Qed.

  Lemma term_le_energy f :
    all_inner_products n size x (fun t => 0 <= f t) ->
    all_inner_products n size x (fun t => f t <= E f).
  Proof.
    intros sign i j Hi Hj other.
    set (term i j := if Nat.eq_dec i j then 0 else f (inner n (x i) (x j))).
    assert (forall i j, (i < size)%nat -> (j < size)%nat -> 0 <= term i j).
    { intros. unfold term. destruct Nat.eq_dec; auto; lra. }
    apply Rle_trans with (term i j); [unfold term; destruct Nat.eq_dec; easy || lra|].
    apply Rle_trans with (Σ (j < size) term i j); [apply term_le_sum; auto|].
    apply (term_le_sum size (fun i => Σ (j < size) term i j)); auto using sum_nonnegative.
  Qed.

  Hypothesis unit : unit_vectors n size x.

  (** The sum over all pairs, those (i, i) included. *)
  Lemma all_pairs_sum f : Σ (i < size) Σ (j < size) f (inner n (x i) (x j)) = E f + points * f 1.
  Proof.
    unfold energy. rewrite <- sum_constant, <- sum_add. apply sum_ext. intros i Hi.
    rewrite <- (sum_delta size i (fun _ => f 1) Hi). termwise j.
    unfold delta. destruct Nat.eq_dec as [<-|]; [rewrite unit by easy|]; ring.
  Qed.

  Lemma energy_constant c : E (fun _ => c) = points * (points - 1) * c.
  Proof.
    pose proof (all_pairs_sum (fun _ => c)) as sum. cbv beta in sum.
    rewrite !sum_constant in sum. lra.
  Qed.

  Lemma two_point_energy A : positive_on_pairs n A -> - (points * A 1) <= E A.
  Proof.
    intros positive. specialize (positive size x unit). rewrite all_pairs_sum in positive. lra.
  Qed.

  (** "Energy bound" *)
  Theorem three_point_energy f c ψ :
    2 < points -> positive_on_triples n f ->
    (forall u v t, triple_up_to 1 u v t ->
      sym (fun u v t => (points - 2) * f u v t + (3 * sym f u u 1 + c - ψ u)) u v t <= 0) ->
    points * ((points - 1) * c - sym f 1 1 1) <= E ψ.
  Proof.
    intros three positive nonpositive. specialize (positive size x unit).
    set (D u := sym f u u 1). set (e u := 3 * D u + c - ψ u).
    set (φ u v t := (points - 2) * f u v t + e u).
    unshelve epose proof (repeated_triples n φ size x unit _) as repeated.
    { intros. apply nonpositive. repeat split; try apply unit_inner_range; auto.
      apply gram_determinant; auto. }
    assert (total : triple_sum n size x φ =
      (points - 2) * triple_sum n size x f + points * (E e + points * e 1)).
    { rewrite <- all_pairs_sum. unfold triple_sum, φ. termwise i. termwise j.
      rewrite sum_add, sum_constant, <- sum_scale. ring. }
    rewrite total, (all_pairs_sum (fun u => sym φ u u 1)) in repeated.
    rewrite (energy_linear (fun u =>
        (points - 2) * D u + e 1 / 3) (2 / 3) e (fun u => sym φ u u 1)),
      (energy_linear (fun _ => e 1 / 3) (points - 2) D (fun u => _ * D u + _)), energy_constant
      in repeated by (intros; unfold φ, D, sym; lra).
    rewrite (energy_linear (fun u => 3 * D u + c) (-1) e ψ),
      (energy_linear (fun _ => c) 3 D (fun u => 3 * D u + c)), energy_constant
      by (intros; unfold e; lra).
    replace (sym φ 1 1 1) with ((points - 2) * sym f 1 1 1 + e 1) in repeated by (unfold φ, sym;
      lra).
    apply (Rmult_le_reg_l (points - 2)); [lra|].
    assert (0 <= (points - 2) * triple_sum n size x f) by (apply Rmult_le_pos; lra). lra.
  Qed.
End Energy.

(** Taking away the first point. *)
Lemma energy_first n size x f :
  energy n (S size) x f =
  2 * (Σ (j < size) f (inner n (x 0%nat) (x (S j)))) + energy n size (fun i => x (S i)) f.
Proof.
  unfold energy. rewrite !sum_first. destruct (Nat.eq_dec 0 0); [|easy]. rewrite Rplus_0_l.
  rewrite <- sum_scale, <- !sum_add. apply sum_ext. intros i _.
  rewrite sum_first, (inner_comm n (x (S i))).
  destruct (Nat.eq_dec 0 (S i)), (Nat.eq_dec (S i) 0); try easy.
  rewrite (sum_ext size _ (fun j => if Nat.eq_dec i j then 0 else f (inner n (x (S i)) (x (S j))))).
  - ring.
  - intros j _. do 2 destruct Nat.eq_dec; easy || lia.
Qed.

Lemma distinct_range n size x :
  distinct_unit_vectors n size x -> all_inner_products n size x (fun t => -1 <= t < 1).
Proof. intros [unit below] i j Hi Hj other. split; [apply unit_inner_range|]; auto. Qed.

(** ** Riesz potentials, by the distance r = √(2 - 2t) *)

Lemma chord t :
  -1 <= t < 1 -> exists r, 0 < r <= 2 /\ r * r = 2 - 2 * t /\ forall s, riesz s t * r ^ s = 1.
Proof.
  intros range. pose proof (sqrt_lt_R0 (2 - 2 * t) ltac:(lra)) as positive.
  pose proof (sqrt_sqrt (2 - 2 * t) ltac:(lra)). exists (sqrt (2 - 2 * t)).
  repeat split; try nra. intros s. unfold riesz. field. apply pow_nonzero. lra.
Qed.

Lemma below_even_riesz k t h : -1 <= t < 1 -> (2 - 2 * t) ^ k * h <= 1 -> h <= riesz (2 * k) t.
Proof.
  intros (r & [positive _] & <- & inverse)%chord. specialize (inverse (2 * k)%nat).
  replace (r * r) with (r ^ 2) by ring. rewrite <- pow_mult.
  pose proof (pow_lt r (2 * k) positive). nra.
Qed.

Lemma below_riesz s t (h : R -> R) :
  -1 <= t < 1 -> (forall r, 0 <= r <= 2 -> r ^ s * h (1 - r * r / 2) <= 1) -> h t <= riesz s t.
Proof.
  intros (r & range & square & inverse)%chord below.
  specialize (inverse s). specialize (below r ltac:(lra)).
  replace (1 - r * r / 2) with t in below by lra. pose proof (pow_lt r s ltac:(lra)). nra.
Qed.

Lemma equals_riesz s t h : -1 <= t < 1 -> 0 <= h -> h * h * (2 - 2 * t) ^ s = 1 -> h = riesz s t.
Proof.
  intros (r & [positive _] & <- & inverse)%chord sign square. specialize (inverse s).
  rewrite Rpow_mult_distr in square. apply (pow_lt r s) in positive.
  destruct (Rmult_integral (h * r ^ s - 1) (h * r ^ s + 1)); nra.
Qed.
