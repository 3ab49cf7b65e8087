(** * Inner products in R^n *)

From Sharpbound Require Export Sums.

Lemma inner_comm n x y : inner n x y = inner n y x.
Proof. unfold inner. termwise k. ring. Qed.

Lemma inner_self_nonnegative n x : 0 <= inner n x x.
Proof. apply sum_nonnegative. intros. nra. Qed.

(** The vector a x + b y. *)
Definition mix (a : R) (x : vector) (b : R) (y : vector) : vector := fun k => a * x k + b * y k.

Lemma inner_mix_left n a x b y z : inner n (mix a x b y) z = a * inner n x z + b * inner n y z.
Proof. unfold inner, mix. termwise k. ring. Qed.

Lemma inner_mix_right n a x b y z : inner n z (mix a x b y) = a * inner n z x + b * inner n z y.
Proof. unfold inner, mix. termwise k. ring. Qed.

Lemma inner_mix n a x b y :
  inner n (mix a x b y) (mix a x b y) =
  a * a * inner n x x + 2 * a * b * inner n x y + b * b * inner n y y.
Proof. rewrite inner_mix_left, !inner_mix_right, (inner_comm n y x). ring. Qed.

Lemma inner_delta n i x : (i < n)%nat -> inner n (delta i) x = x i.
Proof. apply sum_delta. Qed.

Lemma inner_null n x y : inner n x x = 0 -> inner n x y = 0.
Proof.
  intros null. apply sum_zero. intros k Hk.
  assert (x k * x k <= inner n x x)
    by (apply (term_le_sum n (fun k => x k * x k)); intros; nra || easy).
  replace (x k) with 0 by nra. ring.
Qed.

Lemma cauchy_schwarz n x y : inner n x y * inner n x y <= inner n x x * inner n y y.
Proof.
  destruct (inner_self_nonnegative n x) as [positive|null].
  - pose proof (inner_self_nonnegative n (mix (inner n x y) x (- inner n x x) y)) as square.
    rewrite inner_mix in square. nra.
  - rewrite <- null, inner_null by easy. lra.
Qed.

Lemma unit_inner_range n x y : inner n x x = 1 -> inner n y y = 1 -> -1 <= inner n x y <= 1.
Proof. intros Hx Hy. pose proof (cauchy_schwarz n x y) as bound. rewrite Hx, Hy in bound. nra. Qed.

(** The parts of vectors that are orthogonal to a unit vector x fit in one dimension less. The map
    reflects x to the last axis, on whichever side is farther, and forgets that axis. *)
Lemma tangent_space n x :
  inner (S n) x x = 1 ->
  exists tangent : vector -> vector, forall y z,
    inner n (tangent y) (tangent z) = inner (S n) y z - inner (S n) x y * inner (S n) x z.
Proof.
  intros unit.
  assert (exists side, (side = 1 \/ side = -1) /\ 0 <= side * x n) as (side & sign & far).
  { destruct (Rle_dec 0 (x n)); [exists 1 | exists (-1)]; lra. }
  exists (fun y => mix 1 y (- (inner (S n) x y + side * y n) / (1 + side * x n)) x).
  intros y z. rewrite inner_mix_left, !inner_mix_right, (inner_comm n y x).
  assert (last : forall y z, inner (S n) y z = inner n y z + y n * z n) by easy.
  rewrite !last in *. replace (inner n x x) with (1 - x n * x n) by lra.
  destruct sign as [-> | ->]; field; lra.
Qed.

(** The determinant of the Gram matrix of three unit vectors. *)
Lemma gram_determinant n x y z :
  inner n x x = 1 -> inner n y y = 1 -> inner n z z = 1 ->
  let u := inner n x y in let v := inner n x z in let t := inner n y z in
  0 <= 1 + 2 * u * v * t - u * u - v * v - t * t.
Proof.
  intros Hx Hy Hz u v t.
  pose proof (cauchy_schwarz n (mix 1 y (- u) x) (mix 1 z (- v) x)) as bound.
  rewrite !inner_mix_left, !inner_mix_right, (inner_comm n y x), (inner_comm n z x) in bound.
  rewrite Hx, Hy, Hz in bound. fold u v t in bound. lra.
Qed.
