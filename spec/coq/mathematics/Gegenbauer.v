(** * Gegenbauer polynomials (claims.md, "Polynomials") *)

From Sharpbound Require Export Sums.

(** The recurrence of claims.md, divided by its first factor. The ratio is 0 for k = 0. *)
Definition ratio (n k : nat) : R := INR k / (INR k + INR n - 2).

Fixpoint gegenbauer (n k : nat) (x w : R) : R :=
  match k with
  | O => 1
  | S k => (1 + ratio n k) * x * gegenbauer n k x w - ratio n k * w * gegenbauer n (pred k) x w
  end.

Lemma ratio_0 n : ratio n 0 = 0.
Proof. apply Rmult_0_l. Qed.

(** The recurrence as claims.md has it. *)
Lemma gegenbauer_recurrence n k x w :
  2 <= INR n ->
  (INR (S (S k)) + INR n - 3) * gegenbauer n (S (S k)) x w =
  (2 * INR (S (S k)) + INR n - 4) * x * gegenbauer n (S k) x w
  - (INR (S (S k)) - 1) * w * gegenbauer n k x w.
Proof.
  intros dimension. pose proof (pos_INR k). remember (S k) as j eqn:E.
  cbn [gegenbauer]. unfold ratio. subst j. rewrite !S_INR. cbn [pred]. field. lra.
Qed.

Lemma INR_ge_2 n : (2 <= n)%nat -> 2 <= INR n.
Proof. exact (le_INR 2 n). Qed.

Lemma ratio_nonnegative n k : (2 <= n)%nat -> 0 <= ratio n k.
Proof.
  intros Hn%INR_ge_2. destruct k as [|k]; [rewrite ratio_0; lra|].
  unfold ratio. rewrite S_INR. pose proof (pos_INR k). apply Rlt_le, Rdiv_lt_0_compat; lra.
Qed.

(** Induction along the recurrence. *)
Lemma recurrence_ind (P : nat -> Prop) :
  P 0%nat -> (forall k, P k -> P (pred k) -> P (S k)) -> forall k, P k.
Proof.
  intros start step k. enough (P k /\ P (pred k)) by easy.
  induction k as [|k [IH IH']]; auto.
Qed.

(** The sum of c_0 G_k + c_1 G_(k+1) + ..., for a list of coefficients. *)
Fixpoint gegenbauer_series (n k : nat) (coefficients : list R) (x w : R) : R :=
  match coefficients with
  | [] => 0
  | c :: rest => c * gegenbauer n k x w + gegenbauer_series n (S k) rest x w
  end.
