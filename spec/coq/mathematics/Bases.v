(** * Codes from orthonormal bases (claims.md, "Witnesses", the Kerdock kind) *)

From Coq Require Import Bool.
From Sharpbound Require Export Vectors.

Definition sign (negative : bool) : R := if negative then -1 else 1.

Lemma sign_square b : sign b * sign b = 1.
Proof. destruct b; cbn; ring. Qed.

(** The vectors of several orthonormal bases, with their opposites. *)
Definition signed_lines (n : nat) (basis : nat -> nat -> vector) (i : nat) : vector :=
  fun k => sign (Nat.odd i) * basis (Nat.div2 i / n)%nat (Nat.div2 i mod n) k.

Lemma inner_scaled n a b y z :
  inner n (fun k => a * y k) (fun k => b * z k) = a * b * inner n y z.
Proof. unfold inner. termwise k. ring. Qed.

Lemma code_of_bases n cos count (basis : nat -> nat -> vector) :
  0 <= cos ->
  (forall b r s, (b < count)%nat -> (r < n)%nat -> (s < n)%nat ->
    inner n (basis b r) (basis b s) = delta r s) ->
  (forall b c r s, (b < c < count)%nat -> (r < n)%nat -> (s < n)%nat ->
    - cos <= inner n (basis b r) (basis c s) <= cos) ->
  code n cos (2 * (n * count)) (signed_lines n basis).
Proof.
  intros Hcos orthonormal apart.
  set (line i := basis (i / n)%nat (i mod n)).
  assert (index : forall i, (i < n * count -> i / n < count /\ i mod n < n /\ n <> 0)%nat).
  { intros i Hi. assert (n <> 0)%nat by lia.
    pose proof (Nat.div_mod i n). pose proof (Nat.mod_upper_bound i n). nia. }
  assert (unit : forall i, (i < n * count)%nat -> inner n (line i) (line i) = 1).
  { intros i Hi%index. unfold line. now rewrite orthonormal, delta_same. }
  assert (lines : all_inner_products n (n * count) line (fun t => - cos <= t <= cos)).
  { intros i j Hi%index Hj%index other. unfold line.
    destruct (Nat.lt_total (i / n) (j / n)) as [less|[same|greater]].
    - now apply apart.
    - rewrite same, orthonormal, delta_other; [lra | | easy..].
      rewrite (Nat.div_mod i n), (Nat.div_mod j n), same in other; lia.
    - rewrite inner_comm. now apply apart. }
  change (signed_lines n basis) with (fun i k => sign (Nat.odd i) * line (Nat.div2 i) k). split.
  - intros i Hi. pose proof (Nat.div2_odd i). rewrite inner_scaled, sign_square, unit by lia. ring.
  - intros i j Hi Hj other. rewrite inner_scaled.
    pose proof (Nat.div2_odd i). pose proof (Nat.div2_odd j).
    destruct (Nat.eq_dec (Nat.div2 i) (Nat.div2 j)) as [same|different].
    + rewrite same, unit by lia. destruct (Nat.odd i), (Nat.odd j); cbn in *; lia || lra.
    + specialize (lines (Nat.div2 i) (Nat.div2 j) ltac:(lia) ltac:(lia) different).
      destruct (Nat.odd i), (Nat.odd j); cbn in *; lra.
Qed.

(** ** The Hadamard matrix of size 2^m *)

Fixpoint hadamard (m r k : nat) : R :=
  match m with
  | O => 1
  | S m => sign (Nat.odd r && Nat.odd k) * hadamard m (Nat.div2 r) (Nat.div2 k)
  end.

Lemma hadamard_sign m r k : hadamard m r k = 1 \/ hadamard m r k = -1.
Proof.
  revert r k. induction m as [|m IH]; intros r k; cbn; [auto|].
  destruct (IH (Nat.div2 r) (Nat.div2 k)) as [-> | ->], (_ && _); cbn; lra.
Qed.

(** The entry (r, s) of H diag(f) H, which is an entry of the Walsh-Hadamard transform of f. *)
Definition walsh (m : nat) (f : nat -> R) (r s : nat) : R :=
  Σ (k < 2 ^ m) hadamard m r k * hadamard m s k * f k.

Lemma walsh_ext m f g r s :
  (forall k, (k < 2 ^ m)%nat -> f k = g k) -> walsh m f r s = walsh m g r s.
Proof. intros same. unfold walsh. termwise k. now rewrite same. Qed.

(** One step of the fast transform. *)
Lemma walsh_step m f r s :
  walsh (S m) f r s =
  walsh m (fun k => f (2 * k)%nat + sign (xorb (Nat.odd r) (Nat.odd s)) * f (S (2 * k)))
    (Nat.div2 r) (Nat.div2 s).
Proof.
  unfold walsh. rewrite Nat.pow_succ_r', sum_even_odd. apply sum_ext. intros k _. cbn [hadamard].
  rewrite Nat.div2_double, Nat.div2_succ_double, Nat.odd_succ, Nat.odd_mul, Nat.even_mul.
  destruct (Nat.odd r), (Nat.odd s); cbn; ring.
Qed.

Lemma walsh_constant m c r s :
  (r < 2 ^ m)%nat -> (s < 2 ^ m)%nat -> walsh m (fun _ => c) r s = INR (2 ^ m) * c * delta r s.
Proof.
  revert c r s. induction m as [|m IH]; intros c r s Hr Hs.
  - cbn in *. replace s with r by lia. rewrite delta_same. ring.
  - pose proof (Nat.div2_odd r). pose proof (Nat.div2_odd s). rewrite Nat.pow_succ_r' in *.
    rewrite walsh_step, IH, mult_INR by lia. unfold delta.
    do 2 destruct Nat.eq_dec; destruct (Nat.odd r), (Nat.odd s); cbn in *; lia || ring.
Qed.

(** A code whose points after the first 2n have all coordinates ±1/√n. *)
Definition cube_code (n : nat) (cos : R) (size : nat) (x : nat -> vector) : Prop :=
  code n cos size x /\ forall i k, (2 * n <= i)%nat -> x i k * x i k * INR n = 1.

(** The standard basis and the rows of H diag(ε)/√n, for each of [count] sign vectors ε. *)
Theorem kerdock_code m cos count (ε : nat -> nat -> bool) :
  let n := (2 ^ m)%nat in
  0 <= cos -> count = 0%nat \/ 1 <= cos * cos * INR n ->
  (forall b c r s, (b < c < count)%nat ->
    - (cos * INR n) <= walsh m (fun k => sign (xorb (ε b k) (ε c k))) r s <= cos * INR n) ->
  exists x, cube_code n cos (2 * (n * S count)) x.
Proof.
  intros n Hcos unbiased flat.
  assert (Hn : 0 < INR n) by (apply lt_0_INR, Nat.neq_0_lt_0, Nat.pow_nonzero; easy).
  assert (exists a, 0 <= a /\ a * a = / INR n) as (a & Ha & square).
  { exists (sqrt (/ INR n)). auto using sqrt_pos, sqrt_sqrt, Rlt_le, Rinv_0_lt_compat. }
  assert (inverse : a * a * INR n = 1) by (rewrite square; field; lra).
  set (row b r k := a * hadamard m r k * sign (ε b k)).
  assert (rows : forall b c r s,
    inner n (row b r) (row c s) = a * a * walsh m (fun k => sign (xorb (ε b k) (ε c k))) r s).
  { intros. unfold inner, walsh, row. termwise k. destruct (ε b k), (ε c k); cbn; ring. }
  exists (signed_lines n (fun b => match b with O => delta | S b => row b end)). split.
  2: { intros i k late. unfold signed_lines. pose proof (Nat.div2_odd i).
    destruct (Nat.div2 i / n)%nat as [|b] eqn:E.
    - apply Nat.div_small_iff in E; [|now apply Nat.pow_nonzero].
      destruct (Nat.odd i); cbn [Nat.b2n] in *; lia.
    - unfold row.
      destruct (hadamard_sign m (Nat.div2 i mod n) k) as [-> | ->], (Nat.odd i), (ε b k);
        cbn [sign]; lra. }
  apply (code_of_bases n cos (S count) _ Hcos).
  - intros [|b] r s _ Hr Hs.
    + rewrite inner_comm. now apply inner_delta.
    + rewrite rows, (walsh_ext m _ (fun _ => 1)), walsh_constant; [fold n | easy.. |].
      * rewrite square. field. lra.
      * intros. now rewrite xorb_nilpotent.
  - intros [|b] [|c] r s order Hr Hs; try lia.
    + destruct unbiased as [|unbiased]; [lia|].
      assert (a * a <= cos * cos) by (apply (Rmult_le_reg_r (INR n)); lra).
      assert (a <= cos) by (apply Rsqr_incr_0_var; easy).
      rewrite inner_delta by easy. unfold row.
      destruct (hadamard_sign m s r) as [-> | ->], (ε c r); cbn; lra.
    + rewrite rows. destruct (flat b c r s ltac:(lia)) as [low high].
      replace cos with (a * a * (cos * INR n)) by (rewrite square; field; lra).
      apply (Rmult_le_compat_l (a * a)) in low, high; nra.
Qed.
