(** * Finite sums of real numbers *)

From Coq Require Export Arith Factorial Compare_dec ZArith.
From Coq Require Export Rbase Rfunctions R_sqrt R_sqr Lra Lia List.
From Sharpbound Require Export Statement.
Export ListNotations.
Open Scope R_scope.

Notation "'Σ' ( i < n ) f" := (sum_below n (fun i => f))
  (at level 41, f at level 41, i name, n at level 50, format "'Σ' ( i  <  n )  f").

Lemma sum_le n f g : (forall i, (i < n)%nat -> f i <= g i) -> sum_below n f <= sum_below n g.
Proof.
  induction n as [|n IH]; intros below; cbn; [lra|].
  apply Rplus_le_compat; auto.
Qed.

Lemma sum_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> sum_below n f = sum_below n g.
Proof. intros same. apply Rle_antisym; apply sum_le; intros i Hi; rewrite same by easy; lra. Qed.

Lemma sum_constant n c : Σ (i < n) c = INR n * c.
Proof. induction n as [|n IH]; [cbn; ring|]. rewrite S_INR. cbn [sum_below]. lra. Qed.

Lemma sum_zero n f : (forall i, (i < n)%nat -> f i = 0) -> sum_below n f = 0.
Proof. intros zero. rewrite (sum_ext _ _ _ zero), sum_constant. ring. Qed.

Lemma sum_nonnegative n f : (forall i, (i < n)%nat -> 0 <= f i) -> 0 <= sum_below n f.
Proof. intros terms. rewrite <- (sum_zero n (fun _ => 0)) by easy. now apply sum_le. Qed.

Lemma sum_add n f g : Σ (i < n) (f i + g i) = sum_below n f + sum_below n g.
Proof. induction n; cbn; lra. Qed.

Lemma sum_sub n f g : Σ (i < n) (f i - g i) = sum_below n f - sum_below n g.
Proof. induction n; cbn; lra. Qed.

Lemma sum_scale n c f : Σ (i < n) c * f i = c * sum_below n f.
Proof. induction n as [|n IH]; cbn; [|rewrite IH]; ring. Qed.

Lemma sum_scale_right n c f : Σ (i < n) f i * c = sum_below n f * c.
Proof. induction n as [|n IH]; cbn; [|rewrite IH]; ring. Qed.

(** Writes each side of an equation as one sum, and leaves the equation of their terms. *)
Tactic Notation "termwise" ident(i) :=
  repeat first
    [rewrite <- sum_scale | rewrite <- sum_scale_right | rewrite <- sum_add | rewrite <- sum_sub];
  apply sum_ext; intros i ?.

Lemma sum_swap n m f : Σ (i < n) Σ (j < m) f i j = Σ (j < m) Σ (i < n) f i j.
Proof.
  induction n as [|n IH]; cbn.
  - now rewrite sum_zero.
  - now rewrite sum_add, IH.
Qed.

Lemma sum_first n f : sum_below (S n) f = f 0%nat + Σ (i < n) f (S i).
Proof. induction n; cbn in *; lra. Qed.

Lemma sum_even_odd n f : sum_below (2 * n) f = Σ (i < n) (f (2 * i)%nat + f (S (2 * i))).
Proof.
  induction n as [|n IH]; [easy|].
  replace (2 * S n)%nat with (S (S (2 * n))) by lia. cbn [sum_below]. lra.
Qed.

Lemma term_le_sum n f i :
  (forall j, (j < n)%nat -> 0 <= f j) -> (i < n)%nat -> f i <= sum_below n f.
Proof.
  induction n as [|n IH]; intros terms Hi; [lia|]. cbn.
  assert (0 <= f n) by auto.
  destruct (Nat.eq_dec i n) as [->|other].
  - assert (0 <= sum_below n f) by auto using sum_nonnegative. lra.
  - assert (f i <= sum_below n f) by (apply IH; auto; lia). lra.
Qed.

(** Kronecker's delta. *)
Definition delta (i j : nat) : R := if Nat.eq_dec i j then 1 else 0.

Lemma delta_same i : delta i i = 1.
Proof. unfold delta. now destruct Nat.eq_dec. Qed.

Lemma delta_other i j : i <> j -> delta i j = 0.
Proof. unfold delta. now destruct Nat.eq_dec. Qed.

Lemma sum_delta n i f : (i < n)%nat -> Σ (j < n) delta i j * f j = f i.
Proof.
  induction n as [|n IH]; intros Hi; [lia|]. cbn.
  destruct (Nat.eq_dec i n) as [->|other].
  - rewrite delta_same, sum_zero; [ring|]. intros j Hj. rewrite delta_other by lia. ring.
  - rewrite delta_other, IH by lia. ring.
Qed.
