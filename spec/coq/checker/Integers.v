(** * Integers for computing, and lists of them

    [bigZ] is the Bignums library's integers, which are built from machine words. [Z] and [Q] are
    binary and slow, and serve for the few numbers that are small. *)

From Coq Require Export Bool QArith Qreals.
From Bignums Require Export BigZ.
From Sharpbound Require Export Vectors.
Open Scope R_scope.

Definition real (a : bigZ) : R := IZR (BigZ.to_Z a).

Lemma real_0 : real 0 = 0.
Proof. easy. Qed.

Lemma real_1 : real 1 = 1.
Proof. easy. Qed.

Lemma real_of_Z z : real (BigZ.of_Z z) = IZR z.
Proof. unfold real. now rewrite BigZ.spec_of_Z. Qed.

Lemma real_add a b : real (a + b) = real a + real b.
Proof. unfold real. now rewrite BigZ.spec_add, plus_IZR. Qed.

Lemma real_mul a b : real (a * b) = real a * real b.
Proof. unfold real. now rewrite BigZ.spec_mul, mult_IZR. Qed.

Lemma real_sub a b : real (a - b) = real a - real b.
Proof. unfold real. now rewrite BigZ.spec_sub, minus_IZR. Qed.

Lemma real_div a d :
  0 < real d -> real (a / d) * real d <= real a <= real (a / d) * real d + real d.
Proof.
  unfold real. intros positive%lt_IZR. rewrite BigZ.spec_div, <- mult_IZR, <- plus_IZR.
  pose proof (Z.div_mod (BigZ.to_Z a) (BigZ.to_Z d)).
  pose proof (Z.mod_pos_bound (BigZ.to_Z a) _ positive). split; apply IZR_le; lia.
Qed.

Lemma real_opp a : real (- a) = - real a.
Proof. unfold real. now rewrite BigZ.spec_opp, opp_IZR. Qed.

Lemma real_abs a : real (BigZ.abs a) = Rabs (real a).
Proof. unfold real. now rewrite BigZ.spec_abs, abs_IZR. Qed.

#[export] Hint Rewrite real_0 real_1 real_of_Z real_add real_mul real_opp real_abs : real.

Lemma real_eqb a b : (a =? b)%bigZ = true -> real a = real b.
Proof. unfold real. rewrite BigZ.spec_eqb. now intros ->%Z.eqb_eq. Qed.

Lemma real_leb a b : (a <=? b)%bigZ = true -> real a <= real b.
Proof. rewrite BigZ.spec_leb. now intros ?%Z.leb_le%IZR_le. Qed.

Lemma real_ltb a b : (a <? b)%bigZ = true -> real a < real b.
Proof. rewrite BigZ.spec_ltb. now intros ?%Z.ltb_lt%IZR_lt. Qed.

Lemma Rabs_bounds x : - Rabs x <= x <= Rabs x.
Proof. unfold Rabs. destruct Rcase_abs; lra. Qed.

Lemma IZR_positive p : 0 < IZR (Zpos p).
Proof. now apply IZR_lt. Qed.

Lemma Q2R_integer z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R. cbn. field. Qed.

Lemma Q2R_leb p q : Qle_bool p q = true -> Q2R p <= Q2R q.
Proof. now intros ?%Qle_bool_iff%Qle_Rle. Qed.

Lemma INR_of_N n : INR (N.to_nat n) = IZR (Z.of_N n).
Proof. now rewrite INR_IZR_INZ, N_nat_Z. Qed.

(** ** Lists, which go on with zeros *)

Definition coordinates (l : list bigZ) : vector := fun k => real (nth k l 0%bigZ).

Lemma coordinates_nil k : coordinates [] k = 0.
Proof. now destruct k. Qed.

Fixpoint merge {A} (f : A -> A -> A) (l m : list A) : list A :=
  match l, m with
  | a :: l, b :: m => f a b :: merge f l m
  | [], rest | rest, [] => rest
  end.

Fixpoint dot (l m : list bigZ) : bigZ :=
  match l, m with
  | a :: l, b :: m => a * b + dot l m
  | _, _ => 0
  end%bigZ.

Lemma dot_inner n l m :
  (length l <= n)%nat -> real (dot l m) = inner n (coordinates l) (coordinates m).
Proof.
  revert n m. induction l as [|a l IH]; intros n [|b m] fits.
  1-3: symmetry; apply sum_zero; intros; rewrite coordinates_nil; ring.
  destruct n as [|n]; cbn [length] in fits; [lia|].
  cbn [dot]. unfold inner. rewrite sum_first, real_add, real_mul, (IH n) by lia. easy.
Qed.

(** Tests each item of a list against every later one. *)
Fixpoint all_pairs {A} (test : A -> A -> bool) (l : list A) : bool :=
  match l with
  | [] => true
  | a :: rest => forallb (test a) rest && all_pairs test rest
  end.

Lemma forallb_nth {A} (test : A -> bool) l i default :
  forallb test l = true -> (i < length l)%nat -> test (nth i l default) = true.
Proof. rewrite forallb_forall. auto using nth_In. Qed.

Lemma all_pairs_nth {A} test (l : list A) i j default :
  all_pairs test l = true -> (i < j < length l)%nat ->
  test (nth i l default) (nth j l default) = true.
Proof.
  revert i j. induction l as [|a l IH]; cbn [length]; intros i [|j] all order; try lia.
  apply andb_prop in all as [first later].
  destruct i as [|i]; [apply (forallb_nth (test a) l j) | apply (IH i j)]; assumption || lia.
Qed.

Lemma forallb_map {A B} (test : A -> bool) (f : A -> B) (P : B -> Prop) l :
  (forall a, test a = true -> P (f a)) -> forallb test l = true -> Forall P (map f l).
Proof. rewrite forallb_forall, Forall_map, Forall_forall. auto. Qed.
