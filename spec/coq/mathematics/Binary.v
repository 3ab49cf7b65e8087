(** * Binary codes as spherical codes (theorems.md, "Binary codes") *)

From Sharpbound Require Export Bases.

(** The vector of signs of a word. *)
Definition spins (w : list bool) : vector := fun k => sign (nth k w false).

Lemma inner_spins n v w :
  length v = n -> length w = n -> inner n (spins v) (spins w) = INR n - 2 * INR (distance v w).
Proof.
  revert v w. induction n as [|n IH]; intros [|a v] [|b w] Hv Hw; try easy; [cbn; lra|].
  unfold inner. rewrite sum_first. cbn [distance]. rewrite S_INR, plus_INR.
  change (sum_below n _) with (inner n (spins v) (spins w)).
  rewrite IH by (cbn in *; lia). destruct a, b; cbn; lra.
Qed.

Lemma word_exists n (bit : nat -> bool) :
  {w | length w = n /\ forall k, (k < n)%nat -> nth k w false = bit k}.
Proof.
  revert bit. induction n as [|n IH]; intros bit; [now exists []|].
  destruct (IH (fun k => bit (S k))) as (w & <- & bits). exists (bit 0%nat :: w).
  split; [easy|]. intros [|k] Hk; [easy | apply bits; lia].
Qed.

Section Embedding.
  Variables (n d : nat) (cos : R).
  Hypothesis positive : 0 < INR n.
  Hypothesis matching : INR n - 2 * INR d = cos * INR n.

  (** The words, scaled to unit vectors, make a code together with the 2n vectors ±e_i. *)
  Lemma code_of_words size w :
    0 <= cos -> 1 <= cos * cos * INR n -> binary_code n d size w ->
    exists x, code n cos (2 * n + size) x.
  Proof.
    intros Hcos unbiased [lengths apart].
    assert (exists a, 0 <= a /\ a * a = / INR n) as (a & Ha & square).
    { exists (sqrt (/ INR n)). auto using sqrt_pos, sqrt_sqrt, Rlt_le, Rinv_0_lt_compat. }
    assert (inverse : a * a * INR n = 1) by (rewrite square; field; lra).
    assert (a * a <= cos * cos) by (apply (Rmult_le_reg_r (INR n)); lra).
    assert (a <= cos) by now apply Rsqr_incr_0_var.
    set (axis i k := sign (Nat.odd i) * delta (Nat.div2 i) k).
    set (corner i k := a * spins (w i) k).
    assert (half : forall i, (i < 2 * n -> Nat.div2 i < n)%nat).
    { intros i Hi. pose proof (Nat.div2_odd i). lia. }
    assert (mixed : forall i j, (i < 2 * n)%nat -> inner n (axis i) (corner j) <= cos).
    { intros i j Hi%half. unfold axis, corner. rewrite inner_scaled, inner_delta by easy.
      unfold spins. destruct (Nat.odd i), (nth _ _ _); cbn; lra. }
    exists (fun i => if lt_dec i (2 * n) then axis i else corner (i - 2 * n)%nat). split.
    - intros i Hi. destruct lt_dec; unfold axis, corner; rewrite inner_scaled.
      + rewrite inner_delta, sign_square, delta_same by auto. ring.
      + rewrite inner_spins by (apply lengths; lia).
        enough (forall v, distance v v = 0%nat) as -> by (cbn [INR]; lra).
        intros v. now induction v as [|[|]].
    - intros i j Hi Hj other. do 2 destruct lt_dec; [|auto|rewrite inner_comm; auto|].
      + unfold axis. rewrite inner_scaled, inner_delta by auto.
        pose proof (Nat.div2_odd i). pose proof (Nat.div2_odd j). unfold delta.
        destruct Nat.eq_dec, (Nat.odd i), (Nat.odd j); cbn [sign Nat.b2n] in *; lra || lia.
      + unfold corner. rewrite inner_scaled, inner_spins by (apply lengths; lia).
        assert (INR d <= INR (distance (w (i - 2 * n)%nat) (w (j - 2 * n)%nat)))
          by (apply le_INR, apart; lia).
        apply Rle_trans with (a * a * (cos * INR n)); [apply Rmult_le_compat_l; nra|].
        apply Req_le. rewrite square. field. lra.
  Qed.

  (** Conversely, the signs of points with all coordinates ±1/√n are words. *)
  Lemma words_of_code size x : cube_code n cos (2 * n + size) x -> exists w, binary_code n d size w.
  Proof.
    intros [[_ apart] corners].
    set (bit i k := if Rlt_dec (x (2 * n + i)%nat k) 0 then true else false).
    set (w i := proj1_sig (word_exists n (bit i))).
    assert (lengths : forall i, length (w i) = n) by (intros; apply (proj2_sig (word_exists _ _))).
    assert (Hw : forall i k, (k < n)%nat -> spins (w i) k = sqrt (INR n) * x (2 * n + i)%nat k).
    { intros i k Hk. unfold spins, w.
      rewrite (proj2 (proj2_sig (word_exists n (bit i))) k Hk). unfold bit.
      specialize (corners (2 * n + i)%nat k ltac:(lia)). pose proof (sqrt_lt_R0 _ positive).
      rewrite <- (sqrt_sqrt (INR n)) in corners by lra.
      set (y := x _ k) in *. set (s := sqrt _) in *.
      destruct (Rmult_integral (s * y - 1) (s * y + 1)); [lra|..].
      all: destruct Rlt_dec; cbn [sign]; nra. }
    exists w. split; [easy|]. intros i j Hi Hj other. apply INR_le.
    specialize (apart (2 * n + i) (2 * n + j) ltac:(lia) ltac:(lia) ltac:(lia))%nat.
    pose proof (inner_spins n (w i) (w j) (lengths i) (lengths j)) as distance.
    enough (inner n (spins (w i)) (spins (w j)) =
      INR n * inner n (x (2 * n + i)%nat) (x (2 * n + j)%nat)) by (cbv beta in apart; nra).
    rewrite <- (sqrt_sqrt (INR n)) by lra. unfold inner. termwise k. rewrite !Hw by easy. ring.
  Qed.
End Embedding.

Theorem largest_binary n d size cos x :
  let length := INR (N.to_nat n) in
  0 <= cos -> 1 <= cos * cos * length -> length - 2 * INR (N.to_nat d) = cos * length ->
  at_most_points n cos (2 * n + size) -> cube_code (N.to_nat n) cos (N.to_nat (2 * n + size)) x ->
  largest_binary_code n d size.
Proof.
  intros length Hcos unbiased matching bound witness.
  assert (positive : 0 < length) by nra. split.
  - apply (words_of_code _ _ cos positive matching _ x).
    now replace (2 * N.to_nat n + N.to_nat size)%nat with (N.to_nat (2 * n + size)) by lia.
  - intros other w [y is_code%bound]%(code_of_words _ _ cos positive matching); easy || lia.
Qed.
