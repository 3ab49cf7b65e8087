(** * A code from sign vectors (claims.md, "Witnesses") *)

From Coq Require Import Qround.
From Sharpbound Require Export Integers Bases.

(** Combines the items 2k and 2k + 1. *)
Fixpoint butterfly (operation : Z -> Z -> Z) (l : list Z) : list Z :=
  match l with
  | a :: b :: rest => operation a b :: butterfly operation rest
  | _ => l
  end.

Definition entry (l : list Z) (k : nat) : R := IZR (nth k l 0%Z).

Lemma entry_butterfly (negative : bool) l k :
  entry (butterfly (if negative then Z.sub else Z.add) l) k =
  entry l (2 * k) + sign negative * entry l (S (2 * k)).
Proof.
  unfold entry. revert l. induction k as [|k IH]; intros l.
  - destruct l as [|a [|b l]], negative; cbn; rewrite ?plus_IZR, ?minus_IZR; ring.
  - replace (2 * S k)%nat with (S (S (2 * k))) by lia.
    destruct l as [|a [|b l]]; [cbn; ring | destruct k; cbn; ring | apply IH].
Qed.

(** Whether the Walsh-Hadamard transform of a list of length 2^m stays within the limit. *)
Fixpoint is_flat (limit : Z) (m : nat) (l : list Z) : bool :=
  match m with
  | O => (Z.abs (nth 0 l 0) <=? limit)%Z
  | S m =>
      if is_flat limit m (butterfly Z.add l) then is_flat limit m (butterfly Z.sub l) else false
  end.

Lemma is_flat_sound limit m l r s :
  is_flat limit m l = true -> - IZR limit <= walsh m (entry l) r s <= IZR limit.
Proof.
  revert l r s. induction m as [|m IH]; intros l r s; cbn [is_flat].
  - intros small%Z.leb_le%IZR_le. rewrite abs_IZR in small.
    pose proof (Rabs_bounds (entry l 0)). unfold walsh, entry in *. cbn. lra.
  - destruct (is_flat limit m (butterfly Z.add l)) eqn:sums; [|easy]. intros differences.
    rewrite walsh_step, <- (walsh_ext m _ _ _ _ (fun k _ => entry_butterfly _ l k)).
    apply IH. now destruct xorb.
Qed.

(** A sign is [true] where it is -1. *)
Fixpoint sign_products (ε δ : list bool) : list Z :=
  match ε, δ with
  | a :: ε, b :: δ => (if xorb a b then -1 else 1)%Z :: sign_products ε δ
  | _, _ => []
  end.

Lemma entry_sign_products ε δ k :
  (k < length ε)%nat -> (k < length δ)%nat ->
  entry (sign_products ε δ) k = sign (xorb (nth k ε false) (nth k δ false)).
Proof.
  revert δ k. induction ε as [|a ε IH]; intros [|b δ] k; cbn [length]; try lia.
  destruct k as [|k]; [now destruct a, b | intros; apply (IH δ k); lia].
Qed.

Definition is_kerdock_code (n : N) (cos : Q) (size : N) (signs : list (list bool)) : bool :=
  let m := N.log2 n in
  let count := N.of_nat (length signs) in
  let scaled_cos := (cos * inject_Z (Z.of_N n))%Q in
  let flat := is_flat (Qfloor scaled_cos) (N.to_nat m) in
  (n =? 2 ^ m)%N && (size =? 2 * n * (count + 1))%N
  && Qle_bool 0 cos && ((count =? 0)%N || Qle_bool 1 (cos * scaled_cos))
  && forallb (fun ε => N.of_nat (length ε) =? n)%N signs
  && all_pairs (fun ε δ => flat (sign_products ε δ)) signs.

Theorem is_kerdock_code_sound n cos size signs :
  is_kerdock_code n cos size signs = true ->
  0 <= Q2R cos /\ exists x, cube_code (N.to_nat n) (Q2R cos) (N.to_nat size) x.
Proof.
  unfold is_kerdock_code. rewrite !andb_true_iff, orb_true_iff, !N.eqb_eq.
  intros [[[[[power ->] Hcos%Q2R_leb] unbiased] lengths] flat].
  apply (f_equal N.to_nat) in power. rewrite Nnat.N2Nat.inj_pow in power.
  change (N.to_nat 2) with 2%nat in power. set (m := N.to_nat (N.log2 n)) in *.
  assert (scaled : Q2R (cos * inject_Z (Z.of_N n)) = Q2R cos * INR (2 ^ m)).
  { now rewrite Q2R_mult, Q2R_integer, <- power, INR_of_N. }
  assert (long : forall b, (b < length signs)%nat -> length (nth b signs []) = (2 ^ m)%nat).
  { intros b Hb. pose proof (forallb_nth _ _ b [] lengths Hb) as same%N.eqb_eq. lia. }
  split; [lra|].
  replace (N.to_nat (2 * n * _)) with (2 * (N.to_nat n * S (length signs)))%nat by lia.
  rewrite power. apply (kerdock_code m _ _ (fun b k => nth k (nth b signs []) false)); [lra| |].
  - destruct unbiased as [|unbiased%Q2R_leb]; [left; lia | right].
    rewrite Q2R_mult, scaled in unbiased. lra.
  - intros b c r s order.
    pose proof (is_flat_sound _ _ _ r s (all_pairs_nth _ _ b c [] flat order)) as bounded.
    pose proof (Qle_Rle _ _ (Qfloor_le (cos * inject_Z (Z.of_N n)))) as floor.
    rewrite Q2R_integer, scaled in floor.
    rewrite (walsh_ext m _ (entry (sign_products (nth b signs []) (nth c signs [])))); [lra|].
    intros k Hk. rewrite entry_sign_products; rewrite ?long; easy || lia.
Qed.
