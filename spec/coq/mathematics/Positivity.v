(** * Two- and three-point functions with non-negative sums (claims.md, "Polynomials", Lemma 1) *)

From Sharpbound Require Export Schoenberg.

(** ** Two points *)

(** a_1 P_1^n(u) + a_2 P_2^n(u) + ... *)
Definition two_point_function (n : nat) (a : list R) (u : R) : R := gegenbauer_series n 1 a u 1.

Definition positive_on_pairs (n : nat) (A : R -> R) : Prop :=
  forall size x, unit_vectors n size x -> 0 <= Σ (i < size) Σ (j < size) A (inner n (x i) (x j)).

Theorem two_point_positive n a :
  (2 <= n)%nat -> Forall (Rle 0) a -> positive_on_pairs n (two_point_function n a).
Proof.
  intros dimension signs size x unit.
  assert (Forall semidefinite (map (fun c (_ _ : vector) => c) a)) as weights.
  { apply Forall_map. revert signs. apply Forall_impl. intros c. apply semidefinite_constant. }
  pose proof (series_semidefinite n dimension (fun y => y) _ 1%nat weights) as kernel.
  apply (Rle_trans _ _ _ (semidefinite_total _ size x kernel)), Req_le.
  termwise i. termwise j. now rewrite map_map, map_id, !unit, Rmult_1_l.
Qed.

(** ** Three points *)

(** The sum of K_k(u, v) Q_k(u, v, t). In claims.md, K_k is the sum of (F_k)_ij u^i v^j. *)
Definition three_point_function (n : nat) (kernels : list (R -> R -> R)) (u v t : R) : R :=
  gegenbauer_series (pred n) 0 (map (fun K => K u v) kernels)
    (t - u * v) ((1 - u * u) * (1 - v * v)).

Definition triple_sum (n size : nat) (x : nat -> vector) (f : R -> R -> R -> R) : R :=
  Σ (i < size) Σ (j < size) Σ (l < size)
    f (inner n (x i) (x j)) (inner n (x i) (x l)) (inner n (x j) (x l)).

Definition positive_on_triples (n : nat) (f : R -> R -> R -> R) : Prop :=
  forall size x, unit_vectors n size x -> 0 <= triple_sum n size x f.

(** Bachoc and Vallentin's theorem. A bound with no three-point function needs no dimension. *)
Theorem three_point_positive n kernels :
  (3 <= n)%nat \/ kernels = [] -> Forall semidefinite kernels ->
  positive_on_triples n (three_point_function n kernels).
Proof.
  intros [dimension| ->] all size x unit; apply sum_nonnegative; intros i Hi.
  2: { apply (semidefinite_total (fun _ _ => 0) size x), semidefinite_constant. lra. }
  destruct n as [|n]; [lia|].
  destruct (tangent_space n (x i) (unit i Hi)) as [tangent isometry].
  set (height := inner (S n) (x i)).
  assert (Forall semidefinite (map (fun K y z => K (height y) (height z)) kernels)) as weights.
  { apply Forall_map. revert all. apply Forall_impl. intros K. apply semidefinite_compose. }
  pose proof (series_semidefinite n ltac:(lia) tangent _ 0%nat weights) as kernel.
  apply (Rle_trans _ _ _ (semidefinite_total _ size x kernel)), Req_le.
  termwise j. termwise l. now rewrite map_map, !isometry, !unit.
Qed.

(** ** Averages over the six orders *)

Definition sym (f : R -> R -> R -> R) (u v t : R) : R :=
  / 6 * (f u v t + f v u t + f u t v + f t u v + f v t u + f t v u).

Section Orders.
  Variables (n size : nat) (x : nat -> vector).
  Notation total := (triple_sum n size x).

  Lemma triple_sum_swap_first f : total (fun u v t => f u t v) = total f.
  Proof.
    unfold triple_sum. rewrite sum_swap. termwise i. termwise j. termwise l.
    now rewrite (inner_comm n (x j) (x i)).
  Qed.

  Lemma triple_sum_swap_last f : total (fun u v t => f v u t) = total f.
  Proof.
    unfold triple_sum. termwise i. rewrite sum_swap. termwise j. termwise l.
    now rewrite (inner_comm n (x l) (x j)).
  Qed.

  Lemma triple_sum_sym f : total (sym f) = total f.
  Proof.
    pose proof (triple_sum_swap_last f).
    pose proof (triple_sum_swap_first f).
    pose proof (triple_sum_swap_first (fun u v t => f v u t)).
    pose proof (triple_sum_swap_last (fun u v t => f u t v)).
    pose proof (triple_sum_swap_last (fun u v t => f t u v)).
    enough (total (sym f) = / 6 * (total f + total (fun u v t => f v u t)
      + total (fun u v t => f u t v) + total (fun u v t => f t u v)
      + total (fun u v t => f v t u) + total (fun u v t => f t v u))) by (cbv beta in *; lra).
    unfold triple_sum. termwise i. termwise j. now termwise l.
  Qed.
End Orders.

(** If sym(f) is at most 0 on the triples of distinct points, then only those with a repeated point
    count. Here the pairs (i, i) are counted too, hence the factor -2. *)
Lemma repeated_triples n f size x :
  unit_vectors n size x ->
  (forall i j l, (i < size)%nat -> (j < size)%nat -> (l < size)%nat -> i <> j -> i <> l -> j <> l ->
    sym f (inner n (x i) (x j)) (inner n (x i) (x l)) (inner n (x j) (x l)) <= 0) ->
  triple_sum n size x f <=
    3 * (Σ (i < size) Σ (j < size) sym f (inner n (x i) (x j)) (inner n (x i) (x j)) 1)
    - 2 * (INR size * sym f 1 1 1).
Proof.
  intros unit distinct. rewrite <- triple_sum_sym.
  set (h i j := sym f (inner n (x i) (x j)) (inner n (x i) (x j)) 1).
  apply Rle_trans with (Σ (i < size) Σ (j < size) Σ (l < size)
    (delta i j * h i l + delta i l * h i j + delta j l * (h i j - delta i j * (2 * sym f 1 1 1)))).
  - apply sum_le. intros i Hi. apply sum_le. intros j Hj. apply sum_le. intros l Hl.
    specialize (distinct i j l Hi Hj Hl). unfold delta, h.
    destruct (Nat.eq_dec i j), (Nat.eq_dec i l), (Nat.eq_dec j l); subst; try easy.
    (* The cases left are i = j = l, i = j, i = l, j = l, and three distinct points. *)
    5: specialize (distinct ltac:(easy) ltac:(easy) ltac:(easy)); lra.
    3: rewrite (inner_comm n (x j) (x l)).
    all: rewrite !unit by easy; unfold sym; lra.
  - apply Req_le. rewrite <- sum_constant. termwise i.
    rewrite (sum_ext size _
      (fun j => delta i j * (sum_below size (h i) - 2 * sym f 1 1 1) + 2 * h i j)).
    + rewrite sum_add, sum_delta, sum_scale by easy. unfold h. ring.
    + intros j Hj. rewrite !sum_add, sum_scale, !sum_delta by easy. ring.
Qed.
