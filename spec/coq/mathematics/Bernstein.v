(** * Bernstein's theorem: an absolutely monotonic function is the sum of its Taylor series at -1

    The remainder after n terms is not negative, and moving t towards -1 by a factor λ shrinks it
    by λ^n at least. Both follow by induction, since its derivative is a remainder too. *)

From Coq Require Export Rseries SeqProp Ranalysis1.
From Coq Require Import Ranalysis3.
From Sharpbound Require Export Sums.

Notation slope := derivable_pt_lim.

(** ** Calculus *)

Lemma slope_ext f g t a b : slope f t a -> (forall t, g t = f t) -> b = a -> slope g t b.
Proof.
  intros limit same -> ε positive. destruct (limit ε positive) as [δ near].
  exists δ. intros. rewrite !same. auto.
Qed.

Lemma slope_affine a b t : slope (fun t => a * t + b) t a.
Proof.
  intros ε positive. exists (mkposreal ε positive). intros h nonzero _.
  replace (_ - a) with 0 by now field. now rewrite Rabs_R0.
Qed.

Lemma slope_combination a f b g t f' g' :
  slope f t f' -> slope g t g' -> slope (fun t => a * f t + b * g t) t (a * f' + b * g').
Proof.
  intros Hf%(derivable_pt_lim_scal _ a) Hg%(derivable_pt_lim_scal _ b).
  exact (derivable_pt_lim_plus _ _ _ _ _ Hf Hg).
Qed.

Lemma slope_inside f a b t f' : slope f (a * t + b) f' -> slope (fun t => f (a * t + b)) t (f' * a).
Proof. exact (derivable_pt_lim_comp _ f _ _ _ (slope_affine a b t)). Qed.

(** The standard library's mean value theorem would bring in a further axiom. *)
Lemma rising g a b :
  a <= b -> (forall t, a <= t <= b -> exists s, slope g t s /\ 0 < s) -> g a <= g b.
Proof.
  intros order slopes. set (reached t := a <= t <= b /\ g a <= g t).
  assert (start : reached a) by (unfold reached; lra).
  assert (bounded : is_upper_bound reached b) by now intros t [].
  destruct (completeness reached) as (m & upper & least); [now exists b | now exists a |].
  pose proof (upper a start). pose proof (least b bounded).
  destruct (slopes m ltac:(lra)) as (s & limit & positive).
  destruct (limit s positive) as [[δ small] near]. cbn [pos] in near.
  assert (locally : forall t, t <> m -> m - δ < t < m + δ -> 0 < (g t - g m) * (t - m)).
  { intros t other close.
    destruct (Rabs_def2 _ _ (near (t - m) ltac:(lra) ltac:(apply Rabs_def1; lra))) as [_ steep].
    replace (m + (t - m)) with t in steep by ring.
    replace (g t - g m) with ((g t - g m) / (t - m) * (t - m)) by (field; lra).
    rewrite Rmult_assoc. apply Rmult_lt_0_compat; nra. }
  assert (g a <= g m).
  { apply Rnot_lt_le. intros fallen. enough (m <= m - δ) by lra.
    apply least. intros t inside. pose proof (upper t inside). destruct inside.
    apply Rnot_lt_le. intros close. destruct (Req_dec t m) as [->|other]; [lra|].
    specialize (locally t other ltac:(lra)). nra. }
  destruct (Req_dec m b) as [<-|short]; [easy|]. set (t := Rmin b (m + δ / 2)).
  assert (m < t <= b /\ t < m + δ) by (unfold t, Rmin; destruct Rle_dec; lra).
  specialize (locally t ltac:(lra) ltac:(lra)).
  enough (t <= m) by lra. apply upper. split; nra.
Qed.

Lemma increasing g g' a b :
  a <= b -> (forall t, a <= t <= b -> slope g t (g' t) /\ 0 <= g' t) -> g a <= g b.
Proof.
  intros [less| ->] slopes; [|lra]. apply Rnot_lt_le. intros fallen.
  set (ε := (g a - g b) / (b - a)). assert (ε * (b - a) = g a - g b) by (unfold ε; field; lra).
  enough (2 * g a + ε * (1 * a + 0) <= 2 * g b + ε * (1 * b + 0)) by lra.
  apply (rising (fun t => 2 * g t + ε * (1 * t + 0))); [lra|]. intros t [limit sign]%slopes.
  exists (2 * g' t + ε * 1). split; [apply slope_combination, slope_affine | nra]. easy.
Qed.

(** ** Taylor's remainder *)

(** D k is the k-th derivative of D 0, and is not negative. *)
Definition tower (D : nat -> R -> R) : Prop :=
  forall t, -1 <= t < 1 -> forall k, 0 <= D k t /\ slope (D k) t (D (S k) t).

Definition derived (D : nat -> R -> R) (k : nat) : R -> R := D (S k).
Definition taylor (D : nat -> R -> R) (k : nat) : R := D k (-1) / INR (fact k).

Definition remainder (D : nat -> R -> R) (n : nat) (t : R) : R :=
  D 0%nat t - Σ (k < n) taylor D k * (1 + t) ^ k.

Lemma tower_derived D : tower D -> tower (derived D).
Proof. intros H t range k. now apply H. Qed.

Lemma taylor_nonnegative D k : tower D -> 0 <= taylor D k.
Proof. intros H. apply Rle_mult_inv_pos; [apply H; lra | apply lt_0_INR, lt_O_fact]. Qed.

Lemma remainder_start D n : remainder D (S n) (-1) = 0.
Proof.
  unfold remainder. rewrite sum_first, sum_zero by (intros; cbn [pow]; ring).
  unfold taylor. cbn. field.
Qed.

Lemma remainder_slope D n t :
  tower D -> -1 <= t < 1 -> slope (remainder D (S n)) t (remainder (derived D) n t).
Proof.
  intros H range. unfold remainder. induction n as [|n IH].
  - pose proof (slope_combination 1 _ (-1) _ _ _ _ (proj2 (H t range 0%nat))
      (slope_affine 0 (taylor D 0) t)) as sum.
    apply (slope_ext _ _ _ _ _ sum); intros; unfold derived; cbn [sum_below pow]; ring.
  - pose proof (slope_inside _ 1 1 t _ (derivable_pt_lim_pow _ (S n))) as power.
    apply (slope_ext _ _ _ _ _ (slope_combination 1 _ (- taylor D (S n)) _ _ _ _ IH power)).
    + intros u. replace (1 * u + 1) with (1 + u) by ring. cbn [sum_below]. ring.
    + replace (1 * t + 1) with (1 + t) by ring. cbn [sum_below Nat.pred].
      enough (taylor (derived D) n = taylor D (S n) * INR (S n)) as -> by ring.
      unfold taylor, derived. rewrite fact_simpl, mult_INR. field.
      split; apply not_0_INR; auto using fact_neq_0.
Qed.

Lemma remainder_nonnegative n D t : tower D -> -1 <= t < 1 -> 0 <= remainder D n t.
Proof.
  revert D t. induction n as [|n IH]; intros D t H range.
  - destruct (H t range 0%nat). unfold remainder. cbn. lra.
  - rewrite <- (remainder_start D n). apply (increasing _ (remainder (derived D) n)); [lra|].
    intros u Hu. split; [apply remainder_slope | apply IH]; auto using tower_derived; lra.
Qed.

Lemma remainder_shrinks λ n D t :
  0 <= λ <= 1 -> tower D -> -1 <= t < 1 ->
  remainder D n (λ * t + (λ - 1)) <= λ ^ n * remainder D n t.
Proof.
  intros factor. revert D t. induction n as [|n IH]; intros D t H range.
  - enough (D 0%nat (λ * t + (λ - 1)) <= D 0%nat t) by (unfold remainder; cbn; lra).
    apply (increasing _ (D 1%nat)); [nra|]. intros u Hu. split; apply H; nra.
  - set (gap r u := λ ^ S n * r u + -1 * r (λ * u + (λ - 1))).
    enough (gap (remainder D (S n)) (-1) <= gap (remainder D (S n)) t) as grows.
    { unfold gap in grows. replace (λ * -1 + _) with (-1) in grows by ring.
      rewrite remainder_start in grows. lra. }
    set (r := remainder (derived D) n).
    apply (increasing _ (fun u => λ ^ S n * r u + -1 * (r (λ * u + (λ - 1)) * λ))); [lra|].
    intros u Hu. split.
    + apply (slope_combination _ _ _ (fun u => remainder D (S n) (λ * u + (λ - 1))));
        [|apply slope_inside]; apply remainder_slope; easy || nra.
    + specialize (IH _ u (tower_derived D H) ltac:(lra)). fold r in IH. cbn [pow]. nra.
Qed.

(** f is the sum of c_k (1 + t)^k. *)
Definition expands (f : R -> R) (c : nat -> R) : Prop :=
  forall t, -1 <= t < 1 -> Un_cv (fun n => Σ (k < n) c k * (1 + t) ^ k) (f t).

Theorem bernstein f : absolutely_monotonic f -> exists c, (forall k, 0 <= c k) /\ expands f c.
Proof.
  intros [D derivatives]. assert (H : tower D) by (intros t range; now apply derivatives).
  exists (taylor D). split; [auto using taylor_nonnegative|]. intros t range ε positive.
  set (u := (t + 1) / 2). assert (beyond : t < u < 1) by (unfold u; lra).
  set (λ := (1 + t) / (1 + u)). assert (scaled : λ * (1 + u) = 1 + t) by (unfold λ; field; lra).
  assert (factor : 0 <= λ < 1) by nra. destruct (H u ltac:(lra) 0%nat) as [height _].
  set (δ := ε / (D 0%nat u + 1)). assert (δ * (D 0%nat u + 1) = ε) by (unfold δ; field; lra).
  destruct (pow_lt_1_zero λ ltac:(apply Rabs_def1; lra) δ ltac:(nra)) as [start small].
  exists start. intros n [tiny _]%small%Rabs_def2. pose proof (pow_le λ n ltac:(lra)).
  pose proof (remainder_nonnegative n D t H range) as low.
  pose proof (remainder_shrinks λ n D u ltac:(lra) H ltac:(lra)) as high.
  replace (λ * u + _) with t in high by lra.
  assert (0 <= Σ (k < n) taylor D k * (1 + u) ^ k).
  { apply sum_nonnegative. intros. apply Rmult_le_pos; [now apply taylor_nonnegative|].
    apply pow_le. lra. }
  rewrite <- (proj1 (derivatives t range)). unfold remainder in *. apply Rabs_def1; nra.
Qed.

(** ** The definition has cases that are no polynomials *)

Lemma slope_reciprocal t : t <> 0 -> slope Rinv t (- (/ t * / t)).
Proof.
  intros nonzero.
  pose proof (derivable_pt_lim_div _ _ t _ _ (slope_affine 0 1 t) (slope_affine 1 0 t)) as quotient.
  apply (slope_ext _ _ _ _ _ (quotient ltac:(lra))); [|unfold Rsqr; now field].
  intros u. unfold div_fct. replace (1 * u + 0) with u by ring. lra.
Qed.

Theorem riesz_2_is_absolutely_monotonic : absolutely_monotonic (riesz 2).
Proof.
  exists (fun k t => INR (fact k) / 2 * (/ (-1 * t + 1)) ^ S k). intros t range. split.
  { unfold riesz. rewrite pow2_sqrt by lra. cbn. field. lra. }
  intros k. split.
  { pose proof (pos_INR (fact k)). apply Rmult_le_pos; [lra|].
    apply pow_le, Rlt_le, Rinv_0_lt_compat. lra. }
  pose proof (slope_inside _ (-1) 1 t _ (slope_reciprocal (-1 * t + 1) ltac:(lra))) as inverse.
  pose proof (derivable_pt_lim_comp _ _ _ _ _ inverse (derivable_pt_lim_pow _ (S k))) as power.
  apply (slope_ext _ _ _ _ _ (derivable_pt_lim_scal _ (INR (fact k) / 2) _ _ power)); [easy|].
  rewrite fact_simpl, mult_INR. cbn [pow Nat.pred]. lra.
Qed.
