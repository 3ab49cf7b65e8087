(** * Schoenberg's theorem (claims.md, "Cited results")

    Let Z_k(x) be G_k at x·y and |x|²|y|², as a polynomial in y. It is harmonic. There is an inner
    product of polynomials for which multiplying by y_i is adjoint to the derivative in y_i. For it,
    <Z_k(x), Z_k(z)> is a positive multiple of G_k at x·z and |x|²|z|². So these values are a Gram
    matrix. *)

From Sharpbound Require Export Vectors Gegenbauer Kernels.
From Sharpbound Require Import Operators.

Section Schoenberg.
  Variable n : nat.
  Hypothesis dimension : (2 <= n)%nat.

  (** ** The zonal harmonics Z_k(x) *)

  Fixpoint zonal (x : vector) (k : nat) : series :=
    match k with
    | O => exponential n (fun _ => 0)
    | S k => fun a =>
        (1 + ratio n k) * times_inner n x (zonal x k) a
        + - ratio n k * inner n x x * times_norm n (zonal x (pred k)) a
    end.

  Lemma linear_zonal {l : series -> R} (is_linear : linear l) x k :
    l (zonal x (S k)) =
    (1 + ratio n k) * l (times_inner n x (zonal x k))
    + - ratio n k * inner n x x * l (times_norm n (zonal x (pred k))).
  Proof. now apply linear_mix. Qed.

  Lemma inner_origin x : inner n x (fun _ => 0) = 0.
  Proof. apply sum_zero. intros. ring. Qed.

  Lemma zonal_homogeneous x k : homogeneous n (INR k) (zonal x k).
  Proof.
    induction k as [|k IH IH'] using recurrence_ind; intros a.
    - rewrite <- euler. cbn. rewrite Rmult_0_l. apply sum_zero. intros i Hi.
      unfold times. rewrite derive_exponential by easy. ring.
    - pose proof (times_inner_homogeneous n x _ _ IH a) as first.
      pose proof (times_norm_homogeneous n _ _ IH' a) as second.
      apply (Rmult_eq_compat_l (1 + ratio n k)) in first.
      apply (Rmult_eq_compat_l (ratio n k * inner n x x)) in second.
      rewrite S_INR. cbn [zonal].
      destruct k as [|k]; [rewrite ratio_0 in * | rewrite S_INR in *; cbn [pred] in *]; lra.
  Qed.

  Lemma along_zonal x k a : along n x (zonal x k) a = INR k * inner n x x * zonal x (pred k) a.
  Proof.
    revert a. induction k as [|k IH IH'] using recurrence_ind; intros a.
    - cbn. rewrite along_exponential, inner_origin. ring.
    - rewrite (linear_zonal (along_linear n x a)), along_times_inner, along_times_norm.
      rewrite (linear_multiple (times_inner_linear n x a) _ _ _ IH).
      rewrite (linear_multiple (times_norm_linear n a) _ _ _ IH').
      pose proof (INR_ge_2 n dimension).
      destruct k as [|k]; [rewrite ratio_0; cbn; ring|]. cbn [pred zonal].
      destruct k as [|k]; [rewrite ratio_0 | pose proof (pos_INR k)];
        unfold ratio; rewrite !S_INR; cbn [INR]; field; lra.
  Qed.

  Lemma zonal_harmonic x k : harmonic n (zonal x k).
  Proof.
    induction k as [|k IH IH'] using recurrence_ind; intros a.
    - cbn. rewrite laplacian_exponential, inner_origin. ring.
    - rewrite (linear_zonal (laplacian_linear n a)), laplacian_times_inner, laplacian_times_norm.
      rewrite (linear_zero (times_inner_linear n x a) _ IH).
      rewrite (linear_zero (times_norm_linear n a) _ IH').
      rewrite along_zonal, zonal_homogeneous.
      destruct k as [|k]; [rewrite ratio_0; cbn; ring|].
      pose proof (INR_ge_2 n dimension). pose proof (pos_INR k).
      unfold ratio. rewrite S_INR. cbn [pred]. field. lra.
  Qed.

  (** ** The inner product

      It sums the products of the derivatives at 0, over all sequences of k variables. *)

  Fixpoint pairing (k : nat) (p q : series) : R :=
    match k with
    | O => p (fun _ => 0%nat) * q (fun _ => 0%nat)
    | S k => Σ (i < n) pairing k (derive i p) (derive i q)
    end.

  Lemma pairing_gram k : gram (pairing k).
  Proof.
    induction k as [|k IH]; cbn.
    - apply (gram_product (fun p : series => p (fun _ => 0%nat))).
    - apply (gram_sum n (fun i p q => pairing k (derive i p) (derive i q))).
      intros i. now apply gram_compose.
  Qed.

  Lemma pairing_comm k p q : pairing k p q = pairing k q p.
  Proof. revert p q. induction k; intros; cbn; [ring | now termwise i]. Qed.

  Lemma pairing_linear k q : linear (fun p => pairing k p q).
  Proof.
    revert q. induction k as [|k IH]; intros q; cbn.
    - intros m c r p sum. rewrite sum. termwise j. ring.
    - apply linear_sum. intros i m c r p sum. apply IH. intros a. apply sum.
  Qed.

  Lemma pairing_linear_right k p : linear (pairing k p).
  Proof.
    intros m c r q sum. rewrite pairing_comm, (pairing_linear k p _ _ _ _ sum).
    termwise j. now rewrite pairing_comm.
  Qed.

  Lemma pairing_times i k p q :
    (i < n)%nat -> pairing (S k) (times i p) q = INR (S k) * pairing k p (derive i q).
  Proof.
    intros Hi.
    assert (leibniz : forall k p q, pairing (S k) (times i p) q =
      pairing k p (derive i q) + Σ (j < n) pairing k (times i (derive j p)) (derive j q)).
    { clear k p q. intros k p q. rewrite <- (sum_delta n i (fun j => pairing k p (derive j q)) Hi).
      cbn [pairing]. termwise j.
      rewrite (linear_mix (pairing_linear k _) _ (delta i j) p 1 (times i (derive j p))); [ring|].
      intros a. rewrite derive_times. unfold delta. do 2 destruct Nat.eq_dec; lia || ring. }
    revert p q. induction k as [|k IH]; intros p q; rewrite leibniz.
    - rewrite sum_zero; intros; unfold times; cbn; ring.
    - rewrite (S_INR (S k)), Rmult_plus_distr_r, Rmult_1_l, Rplus_comm. f_equal.
      change (pairing (S k) p ?r) with (Σ (j < n) pairing k (derive j p) (derive j r)).
      termwise j. now rewrite IH, derive_comm.
  Qed.

  Lemma pairing_times_inner x k p q :
    pairing (S k) (times_inner n x p) q = INR (S k) * pairing k p (along n x q).
  Proof.
    rewrite (pairing_linear (S k) q n x (fun i => times i p)) by easy.
    rewrite (pairing_linear_right k p n x (fun i => derive i q)) by easy.
    termwise i. rewrite pairing_times by easy. ring.
  Qed.

  Lemma pairing_times_norm k p q :
    pairing (S (S k)) (times_norm n p) q = INR (S (S k)) * INR (S k) * pairing k p (laplacian n q).
  Proof.
    unfold times_norm, laplacian.
    rewrite (linear_total (pairing_linear _ q)), (linear_total (pairing_linear_right k p)).
    termwise i. rewrite !pairing_times by easy. symmetry. apply Rmult_assoc.
  Qed.

  Lemma pairing_zonal x k q :
    pairing (S k) (zonal x (S k)) q =
    INR (S k) * ((1 + ratio n k) * pairing k (zonal x k) (along n x q)
      - ratio n k * inner n x x * INR k * pairing (pred k) (zonal x (pred k)) (laplacian n q)).
  Proof.
    rewrite (linear_zonal (pairing_linear (S k) q)), pairing_times_inner.
    destruct k as [|k]; [rewrite ratio_0 | rewrite pairing_times_norm; cbn [pred]]; ring.
  Qed.

  (** Pairing with exp(z·y) evaluates at y = z. *)
  Lemma zonal_value x z k :
    pairing k (zonal x k) (exponential n z) =
    INR (fact k) * gegenbauer n k (inner n x z) (inner n x x * inner n z z).
  Proof.
    induction k as [|k IH IH'] using recurrence_ind.
    - cbn. now rewrite !exponential_at_0.
    - rewrite pairing_zonal.
      rewrite (linear_multiple (pairing_linear_right _ _) _ _ _ (along_exponential n x z)), IH.
      rewrite (linear_multiple (pairing_linear_right _ _) _ _ _ (laplacian_exponential n z)), IH'.
      rewrite fact_simpl, mult_INR. cbn [gegenbauer].
      destruct k as [|k]; [rewrite ratio_0 | rewrite fact_simpl, mult_INR; cbn [pred]]; ring.
  Qed.

  (** Pairing with Z_k(x) evaluates a harmonic polynomial at x, up to a positive factor. *)
  Lemma zonal_reproduces k :
    exists factor, 0 < factor /\ forall x q,
      harmonic n q -> pairing k (zonal x k) q = factor * pairing k (exponential n x) q.
  Proof.
    induction k as [|k (factor & positive & IH)].
    - exists 1. split; [lra|]. intros. cbn. rewrite !exponential_at_0. ring.
    - exists (INR (S k) * (1 + ratio n k) * factor). split.
      { pose proof (ratio_nonnegative n k dimension). pose proof (lt_0_INR (S k) ltac:(lia)).
        repeat apply Rmult_lt_0_compat; lra. }
      intros x q Hq. rewrite pairing_zonal, IH by now apply along_harmonic.
      rewrite (linear_zero (pairing_linear_right _ _) _ Hq).
      enough (pairing (S k) (exponential n x) q = pairing k (exponential n x) (along n x q)) as ->
        by ring.
      rewrite (pairing_linear_right k _ n x (fun i => derive i q)) by easy.
      cbn [pairing]. termwise i. apply (linear_multiple (pairing_linear k _)).
      intros a. now apply derive_exponential.
  Qed.

  (** The vectors may have any length. For unit vectors the kernel is P_k^n(x·z). *)
  Theorem schoenberg k :
    gram (fun x z => gegenbauer n k (inner n x z) (inner n x x * inner n z z)).
  Proof.
    destruct (zonal_reproduces k) as (factor & positive & reproduces).
    pose proof (lt_0_INR _ (lt_O_fact k)) as factorial.
    apply gram_ext with (fun x z => / (factor * INR (fact k)) * pairing k (zonal x k) (zonal z k)).
    - apply gram_scale; [apply Rlt_le, Rinv_0_lt_compat; nra|].
      apply (gram_compose (fun x => zonal x k)), pairing_gram.
    - intros x z. rewrite pairing_comm, reproduces by apply zonal_harmonic.
      rewrite pairing_comm, zonal_value. field. lra.
  Qed.

  Corollary series_semidefinite {A} (f : A -> vector) (weights : list (A -> A -> R)) k :
    Forall semidefinite weights ->
    semidefinite (fun x z =>
      gegenbauer_series n k (map (fun K => K x z) weights)
        (inner n (f x) (f z)) (inner n (f x) (f x) * inner n (f z) (f z))).
  Proof.
    intros all. revert k. induction all as [|K rest HK _ IH]; intros k; cbn.
    - apply semidefinite_constant. lra.
    - apply semidefinite_add; [|apply IH].
      apply (semidefinite_product _ _ HK (gram_compose f _ (schoenberg k))).
  Qed.
End Schoenberg.
