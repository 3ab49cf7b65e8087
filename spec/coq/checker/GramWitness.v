(** * A code from its Gram matrix (claims.md, "Witnesses")

    With X = L D Lᵀ, the Gram matrix is C D Cᵀ for C = B L. Point i has the coordinates C_ik √D_k.
    Here C is the list [rows], and D is [weights] over [divisor]. *)

From Sharpbound Require Export Integers.

Fixpoint products (l m : list bigZ) : list bigZ :=
  match l, m with
  | a :: l, b :: m => (a * b)%bigZ :: products l m
  | _, _ => []
  end.

Lemma products_length l m : (length (products l m) <= length l)%nat.
Proof.
  revert m. induction l as [|a l IH]; intros [|b m]; cbn [products length]; auto with arith.
Qed.

Lemma coordinates_products l m k : coordinates (products l m) k = coordinates l k * coordinates m k.
Proof.
  revert m k. induction l as [|a l IH]; intros [|b m] k; cbn [products].
  1-3: rewrite !coordinates_nil; ring.
  destruct k as [|k]; [apply (real_mul a b) | apply (IH m k)].
Qed.

Definition is_gram_code (n : N) (cos : Q) (size : N) weights (divisor : bigZ) rows : bool :=
  let limit := (BigZ.of_Z (Qnum cos) * divisor)%bigZ in
  let cos_denominator := BigZ.of_Z (QDen cos) in
  (N.of_nat (length weights) <=? n)%N && (N.of_nat (length rows) =? size)%N
  && forallb (BigZ.leb 0) weights && (0 <? divisor)%bigZ
  && forallb (fun row => dot (products weights row) row =? divisor)%bigZ rows
  && all_pairs (fun row =>
       let weighted := products weights row in
       fun other => dot weighted other * cos_denominator <=? limit)%bigZ rows.

Theorem is_gram_code_sound n cos size weights divisor rows :
  is_gram_code n cos size weights divisor rows = true -> code_exists n (Q2R cos) size.
Proof.
  unfold is_gram_code. rewrite !andb_true_iff, N.leb_le, N.eqb_eq.
  intros [[[[[fits <-] signs] positive%real_ltb] unit] apart]. rewrite real_0 in positive.
  assert (nonnegative : forall k, 0 <= coordinates weights k / real divisor).
  { intros k. apply Rle_mult_inv_pos; [|easy]. unfold coordinates.
    destruct (le_lt_dec (length weights) k); [rewrite nth_overflow, real_0 by easy; lra|].
    now apply (real_leb 0), (forallb_nth (BigZ.leb 0)). }
  set (x i k := coordinates (nth i rows []) k * sqrt (coordinates weights k / real divisor)).
  assert (gram : forall i j, inner (N.to_nat n) (x i) (x j) * real divisor =
    real (dot (products weights (nth i rows [])) (nth j rows []))).
  { intros i j. rewrite (dot_inner (N.to_nat n)) by (rewrite products_length; lia).
    unfold inner, x. termwise k. rewrite coordinates_products.
    pose proof (sqrt_sqrt _ (nonnegative k)) as square. set (s := sqrt _) in *.
    replace (coordinates weights k) with (s * s * real divisor) by (rewrite square; field; lra).
    ring. }
  assert (ordered : forall i j, (i < j < length rows)%nat ->
    inner (N.to_nat n) (x i) (x j) <= Q2R cos).
  { intros i j order. pose proof (real_leb _ _ (all_pairs_nth _ _ i j [] apart order)) as below.
    rewrite !real_mul, !real_of_Z, <- gram in below. pose proof (IZR_positive (Qden cos)).
    replace (IZR (Qnum cos)) with (Q2R cos * IZR (QDen cos)) in below by (unfold Q2R; field; lra).
    apply (Rmult_le_reg_r (real divisor * IZR (QDen cos))); [nra | lra]. }
  exists x. rewrite Nnat.Nat2N.id. split.
  - intros i Hi. apply (Rmult_eq_reg_r (real divisor)); [|lra].
    rewrite gram, Rmult_1_l. apply real_eqb, (forallb_nth _ _ i [] unit Hi).
  - intros i j Hi Hj other.
    destruct (lt_dec i j); [|rewrite inner_comm]; apply ordered; lia.
Qed.
