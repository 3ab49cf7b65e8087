(** * Optimality (claims.md, "Code bound", part (c) of the theorem)

    If all inner products are below cos, point 0 can move along a great circle through point 1. *)

From Sharpbound Require Export CodeBound Univariate.

Lemma normalise n y : 0 < inner n y y ->
  exists s w, 0 <= s /\ inner n w w = 1 /\ forall z, inner n y z = s * inner n w z.
Proof.
  intros positive. pose proof (sqrt_lt_R0 _ positive).
  pose proof (sqrt_sqrt (inner n y y)) as square.
  set (s := sqrt (inner n y y)) in *. exists s, (mix (/ s) y 0 y). repeat split; [lra| |].
  - rewrite inner_mix, <- square by lra. field. lra.
  - intros z. rewrite inner_mix_left. field. lra.
Qed.

Lemma orthogonal_unit n x : (2 <= n)%nat -> exists w, inner n w w = 1 /\ inner n w x = 0.
Proof.
  intros dimension. destruct (Req_dec (x 0%nat) 0) as [zero|nonzero].
  - exists (delta 0). now rewrite !inner_delta, delta_same by lia.
  - destruct (normalise n (mix (x 1%nat) (delta 0) (- x 0%nat) (delta 1)))
      as (s & w & _ & unit & Hw).
    { rewrite inner_mix, !inner_delta, !delta_same, delta_other by lia. nra. }
    exists w. split; [easy|].
    pose proof (Hw x) as orthogonal. pose proof (Hw (delta 1)) as second.
    rewrite inner_mix_left, !inner_delta in orthogonal, second by lia.
    rewrite delta_same, delta_other in second by lia.
    destruct (Rmult_integral s (inner n w x)) as [->|]; lra.
Qed.

(** Two unit vectors lie on a great circle: y = (x·y) x + s w. *)
Lemma great_circle n x y :
  (2 <= n)%nat -> inner n x x = 1 -> inner n y y = 1 ->
  exists s w, 0 <= s /\ inner n w w = 1 /\ inner n w x = 0 /\
    s * s = 1 - inner n x y * inner n x y /\ inner n w y = s.
Proof.
  intros dimension Hx Hy. set (t := inner n x y). set (rest := mix 1 y (- t) x).
  assert (norm : inner n rest rest = 1 - t * t).
  { unfold rest. rewrite inner_mix, Hx, Hy, (inner_comm n y x). fold t. ring. }
  assert (orthogonal : inner n rest x = 0).
  { unfold rest. rewrite inner_mix_left, Hx, (inner_comm n y x). fold t. ring. }
  assert (exists s w, 0 <= s /\ inner n w w = 1 /\ inner n w x = 0 /\
    forall z, inner n rest z = s * inner n w z) as (s & w & Hs & unit & Hwx & Hw).
  { destruct (inner_self_nonnegative n rest) as [positive|null].
    - destruct (normalise n rest positive) as (s & w & Hs & unit & Hw). exists s, w.
      repeat split; auto.
      rewrite Hw in orthogonal, positive. destruct (Rmult_integral _ _ orthogonal) as [->|]; lra.
    - destruct (orthogonal_unit n x dimension) as (w & unit & Hw). exists 0, w.
      repeat split; auto; [lra|]. intros z. rewrite inner_null by easy. ring. }
  assert (along : inner n w rest = s) by (rewrite inner_comm, Hw, unit; ring).
  exists s, w. repeat split; auto.
  - now rewrite <- norm, Hw, along.
  - unfold rest in along. rewrite inner_mix_right, Hwx in along. lra.
Qed.

(** A small increase of x·y takes only a small move of y. *)
Lemma move_towards n x y t ε :
  (2 <= n)%nat -> inner n x x = 1 -> inner n y y = 1 -> 0 < ε ->
  inner n x y <= t <= 1 -> 4 * (t - inner n x y) <= ε * ε ->
  exists y', inner n y' y' = 1 /\ inner n y' x = t /\
    forall z, inner n z z = 1 -> inner n y' z <= inner n y z + ε.
Proof.
  intros dimension Hx Hy Hε Ht close.
  destruct (great_circle n x y dimension Hx Hy) as (s & w & Hs & Hw & Hwx & circle & Hwy).
  pose proof (unit_inner_range n x y Hx Hy) as range.
  pose proof (sqrt_pos (1 - t * t)) as Hr. pose proof (sqrt_sqrt (1 - t * t) ltac:(nra)) as circle'.
  set (r := sqrt (1 - t * t)) in *. set (y' := mix t x r w).
  assert (unit : inner n y' y' = 1).
  { unfold y'. rewrite inner_mix, Hx, Hw, (inner_comm n x w), Hwx. lra. }
  exists y'. repeat split; [easy | unfold y'; rewrite inner_mix_left, Hx, Hwx; ring |].
  assert (near : inner n (mix 1 y' (-1) y) (mix 1 y' (-1) y) <= ε * ε).
  { rewrite inner_mix, unit, Hy. unfold y'. rewrite inner_mix_left, Hwy.
    set (u := inner n x y) in *. clearbody u r. clear - Hs Hr circle circle' range Ht close.
    assert ((t - u) * (t - u) <= 2 * (t - u)) by nra.
    assert (- (2 * (t - u)) <= t * t - u * u <= 2 * (t - u)) by nra.
    assert (r * r <= r * s \/ s * s <= r * s) by (destruct (Rle_dec r s); [left | right]; nra).
    lra. }
  intros z Hz. pose proof (cauchy_schwarz n (mix 1 y' (-1) y) z) as bound.
  rewrite Hz, (inner_mix_left _ _ _ _ _ z) in bound. clear - near bound Hε. nra.
Qed.

Lemma common_margin size f cos :
  (forall j, (0 < j < size)%nat -> f j < cos) ->
  exists ε, 0 < ε /\ forall j, (0 < j < size)%nat -> f j + ε <= cos.
Proof.
  induction size as [|size IH]; intros below; [exists 1; split; [lra | lia]|].
  destruct size as [|last]; [exists 1; split; [lra | lia]|].
  destruct IH as (ε & Hε & margin); [intros; apply below; lia|].
  specialize (below (S last) ltac:(lia)).
  exists (Rmin ε (cos - f (S last))). split; [apply Rmin_pos; lra|]. intros j Hj.
  pose proof (Rmin_l ε (cos - f (S last))). pose proof (Rmin_r ε (cos - f (S last))).
  destruct (Nat.eq_dec j (S last)) as [->|]; [|specialize (margin j ltac:(lia))]; lra.
Qed.

Lemma replace_point n cos size x y :
  code n cos size x -> inner n y y = 1 ->
  (forall j, (0 < j < size)%nat -> inner n y (x j) <= cos) ->
  code n cos size (fun i => if i then y else x i).
Proof.
  intros [unit below] Hy apart. split; [intros [|i]; auto|].
  intros [|i] [|j] Hi Hj other; [easy | | rewrite inner_comm | auto]; apply apart; lia.
Qed.

(** Part (c). *)
Theorem sharp_is_optimal {n cos A f g size} p :
  feasible n cos A f g (INR size) -> (forall u, g u = 0 <-> horner p u = 0) ->
  (2 <= n)%nat -> (2 <= size)%nat -> cos <= 1 ->
  forall x, unit_vectors n size x -> ~ all_inner_products n size x (fun t => t < cos).
Proof.
  intros proved polynomial dimension two_points Hcos x unit below.
  assert (is_code : code n cos size x)
    by (split; [easy | intros i j ? ? ?; now apply Rlt_le, below]).
  destruct (common_margin size (fun j => inner n (x 0%nat) (x j)) cos) as (ε & Hε & margin).
  { intros. apply below; lia. }
  set (u := inner n (x 1%nat) (x 0%nat)). assert (u < cos) by (apply below; lia).
  pose proof (g_at_1 proved (x 0%nat) (unit 0%nat ltac:(lia))).
  enough (g 1 = 0) by lra.
  apply polynomial, (zero_on_interval p u (Rmin 1 (u + ε * ε / 4))); [apply Rmin_glb_lt; nra|].
  intros t [above [? ?]%Rmin_Rgt].
  destruct (move_towards n (x 1%nat) (x 0%nat) t ε) as (y & Hy & <- & close);
    try (apply unit; lia); fold u; try easy; try lra.
  assert (moved : code n cos size (fun i => if i then y else x i)).
  { apply replace_point; [easy..|]. intros j Hj.
    apply (Rle_trans _ _ _ (close _ (unit j ltac:(lia)))), margin, Hj. }
  apply polynomial, (inner_products_are_roots proved size _ moved eq_refl 0%nat 1%nat); lia.
Qed.
