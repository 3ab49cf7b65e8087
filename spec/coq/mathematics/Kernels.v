(** * Positive semidefinite kernels *)

From Sharpbound Require Export Sums.

(** Every matrix of values K (x i) (x j) has a non-negative quadratic form. *)
Definition semidefinite {A} (K : A -> A -> R) : Prop :=
  forall size (x : nat -> A) c, 0 <= Σ (i < size) Σ (j < size) c i * c j * K (x i) (x j).

(** K is a finite sum of products f x * f y, with non-negative weights. *)
Inductive gram {A} : (A -> A -> R) -> Prop :=
| gram_product f : gram (fun x y => f x * f y)
| gram_scale c K : 0 <= c -> gram K -> gram (fun x y => c * K x y)
| gram_add K L : gram K -> gram L -> gram (fun x y => K x y + L x y)
| gram_ext K L : gram K -> (forall x y, K x y = L x y) -> gram L.

Lemma gram_sum {A} n (K : nat -> A -> A -> R) :
  (forall i, gram (K i)) -> gram (fun x y => Σ (i < n) K i x y).
Proof.
  intros terms. induction n as [|n IH]; cbn.
  - apply (gram_ext _ _ (gram_product (fun _ => 0))). intros. ring.
  - now apply gram_add.
Qed.

Lemma gram_compose {A B} (f : B -> A) K : gram K -> gram (fun x y => K (f x) (f y)).
Proof.
  induction 1 as [g| | |K L _ IH same].
  - apply (gram_product (fun x => g (f x))).
  - now apply gram_scale.
  - now apply gram_add.
  - now apply (gram_ext _ _ IH).
Qed.

Lemma semidefinite_compose {A B} (f : B -> A) K :
  semidefinite K -> semidefinite (fun x y => K (f x) (f y)).
Proof. intros HK size x. apply (HK size (fun i => f (x i))). Qed.

Lemma semidefinite_ext {A} (K L : A -> A -> R) :
  semidefinite K -> (forall x y, K x y = L x y) -> semidefinite L.
Proof.
  intros HK same size x c. apply (Rle_trans _ _ _ (HK size x c)), Req_le.
  termwise i. termwise j. now rewrite same.
Qed.

Lemma semidefinite_scale {A} d (K : A -> A -> R) :
  0 <= d -> semidefinite K -> semidefinite (fun x y => d * K x y).
Proof.
  intros Hd HK size x c. apply (Rle_trans _ _ _ (Rmult_le_pos _ _ Hd (HK size x c))), Req_le.
  termwise i. termwise j. ring.
Qed.

Lemma semidefinite_add {A} (K L : A -> A -> R) :
  semidefinite K -> semidefinite L -> semidefinite (fun x y => K x y + L x y).
Proof.
  intros HK HL size x c.
  apply (Rle_trans _ _ _ (Rplus_le_le_0_compat _ _ (HK size x c) (HL size x c))), Req_le.
  termwise i. termwise j. ring.
Qed.

Lemma semidefinite_constant {A} d : 0 <= d -> semidefinite (fun _ _ : A => d).
Proof.
  intros Hd size x c.
  apply Rle_trans with (sum_below size c * (sum_below size c * d)); [nra | apply Req_le].
  rewrite <- (sum_scale_right size (_ * d)). apply sum_ext. intros i _. termwise j. ring.
Qed.

(** Schur's product theorem. *)
Lemma semidefinite_product {A} (K L : A -> A -> R) :
  semidefinite K -> gram L -> semidefinite (fun x y => K x y * L x y).
Proof.
  intros HK. induction 1 as [f|d L Hd _ IH|L M _ IHL _ IHM|L M _ IH same].
  - intros size x c. apply (Rle_trans _ _ _ (HK size x (fun i => c i * f (x i)))), Req_le.
    termwise i. termwise j. ring.
  - apply (semidefinite_ext _ _ (semidefinite_scale d _ Hd IH)). intros. ring.
  - apply (semidefinite_ext _ _ (semidefinite_add _ _ IHL IHM)). intros. ring.
  - apply (semidefinite_ext _ _ IH). intros. now rewrite same.
Qed.

Lemma semidefinite_total {A} (K : A -> A -> R) size x :
  semidefinite K -> 0 <= Σ (i < size) Σ (j < size) K (x i) (x j).
Proof.
  intros HK. apply (Rle_trans _ _ _ (HK size x (fun _ => 1))), Req_le.
  termwise i. termwise j. ring.
Qed.

Lemma semidefinite_diagonal {A} (K : A -> A -> R) x : semidefinite K -> 0 <= K x x.
Proof. intros HK. pose proof (semidefinite_total K 1 (fun _ => x) HK). cbn in *. lra. Qed.
