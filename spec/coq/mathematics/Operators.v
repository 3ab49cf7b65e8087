(** * Derivatives and products of formal power series

    A series p in y_0, ..., y_(n-1) is given by its derivatives at 0: [p a] is the derivative of
    order [a i] in each y_i. Then nothing needs a limit. This file has the four operators of
    Schoenberg's proof and the rules by which they commute. *)

From Coq Require Import FunctionalExtensionality.
From Sharpbound Require Export Vectors.

Definition orders := nat -> nat.
Definition series := orders -> R.

Definition raise (i : nat) (a : orders) : orders :=
  fun j => if Nat.eq_dec i j then S (a j) else a j.
Definition lower (i : nat) (a : orders) : orders :=
  fun j => if Nat.eq_dec i j then pred (a j) else a j.

(** The derivative in y_i, and the product with y_i. *)
Definition derive (i : nat) (p : series) : series := fun a => p (raise i a).
Definition times (i : nat) (p : series) : series := fun a => INR (a i) * p (lower i a).

Ltac compare_orders :=
  apply functional_extensionality; intro; unfold raise, lower;
  repeat destruct Nat.eq_dec; subst; lia.

Lemma derive_comm i j p : derive i (derive j p) = derive j (derive i p).
Proof. apply functional_extensionality. intros a. unfold derive. f_equal. compare_orders. Qed.

Lemma times_derive i p a : times i (derive i p) a = INR (a i) * p a.
Proof.
  unfold times, derive. destruct (Nat.eq_dec (a i) 0) as [->|positive]; [cbn; ring|].
  do 2 f_equal. compare_orders.
Qed.

(** Leibniz's rule. *)
Lemma derive_times i j p a : derive i (times j p) a = delta i j * p a + times j (derive i p) a.
Proof.
  unfold delta. destruct Nat.eq_dec as [<-|other].
  - rewrite times_derive. unfold derive, times.
    replace (lower i (raise i a)) with a by compare_orders.
    unfold raise. destruct Nat.eq_dec; [rewrite S_INR; ring | easy].
  - unfold derive, times.
    replace (lower j (raise i a)) with (raise i (lower j a)) by compare_orders.
    unfold raise at 1. destruct Nat.eq_dec; [easy | ring].
Qed.

(** ** Linear functions of a series *)

Definition linear (l : series -> R) : Prop :=
  forall m c q p, (forall a, p a = Σ (j < m) c j * q j a) -> l p = Σ (j < m) c j * l (q j).

Section Linear.
  Context {l : series -> R} (is_linear : linear l).

  Lemma linear_mix p c q d r : (forall a, p a = c * q a + d * r a) -> l p = c * l q + d * l r.
  Proof.
    intros mixed.
    rewrite (is_linear 2%nat (fun j => if j then c else d) (fun j => if j then q else r)); cbn.
    - ring.
    - intros a. rewrite mixed. ring.
  Qed.

  Lemma linear_multiple p c q : (forall a, p a = c * q a) -> l p = c * l q.
  Proof. intros multiple. rewrite (linear_mix p c q 0 q); [|intros; rewrite multiple]; ring. Qed.

  Lemma linear_zero p : (forall a, p a = 0) -> l p = 0.
  Proof. intros zero. rewrite (linear_multiple p 0 p); [|intros; rewrite zero]; ring. Qed.

  Lemma linear_total m q : l (fun a => Σ (j < m) q j a) = Σ (j < m) l (q j).
  Proof. rewrite (is_linear m (fun _ => 1) q); intros; termwise j; ring. Qed.
End Linear.

Lemma linear_value a : linear (fun p => p a).
Proof. intros m c q p sum. apply sum. Qed.

Lemma linear_scale d l : linear l -> linear (fun p => d * l p).
Proof. intros Hl m c q p sum. rewrite (Hl _ _ _ _ sum). termwise j. ring. Qed.

Lemma linear_sum n l : (forall i, linear (l i)) -> linear (fun p => Σ (i < n) l i p).
Proof.
  intros Hl m c q p sum. rewrite (sum_ext _ _ _ (fun i _ => Hl i _ _ _ _ sum)), sum_swap.
  termwise j. apply sum_scale.
Qed.

Section Operators.
  Variable n : nat.

  (** The derivative in the direction x, the Laplacian, and the products with x·y and |y|². *)
  Definition along (x : vector) (p : series) : series := fun a => Σ (i < n) x i * derive i p a.
  Definition laplacian (p : series) : series := fun a => Σ (i < n) derive i (derive i p) a.
  Definition times_inner (x : vector) (p : series) : series := fun a => Σ (i < n) x i * times i p a.
  Definition times_norm (p : series) : series := fun a => Σ (i < n) times i (times i p) a.

  Ltac show_linear :=
    apply linear_sum; intro; unfold times, derive; repeat apply linear_scale; apply linear_value.

  Lemma along_linear x a : linear (fun p => along x p a).
  Proof. show_linear. Qed.

  Lemma laplacian_linear a : linear (fun p => laplacian p a).
  Proof. show_linear. Qed.

  Lemma times_inner_linear x a : linear (fun p => times_inner x p a).
  Proof. show_linear. Qed.

  Lemma times_norm_linear a : linear (fun p => times_norm p a).
  Proof. show_linear. Qed.

  (** ** Homogeneous series *)

  Definition degree (a : orders) : R := Σ (i < n) INR (a i).
  Definition homogeneous (k : R) (p : series) : Prop := forall a, degree a * p a = k * p a.

  Lemma euler p a : Σ (i < n) times i (derive i p) a = degree a * p a.
  Proof. unfold degree. termwise i. apply times_derive. Qed.

  Lemma times_homogeneous i k p : (i < n)%nat -> homogeneous k p -> homogeneous (k + 1) (times i p).
  Proof.
    intros Hi Hp a. unfold times. destruct (a i) as [|order] eqn:E; [cbn; ring|].
    assert (degree a = degree (lower i a) + 1) as ->.
    { rewrite <- (sum_delta n i (fun _ => 1) Hi). unfold degree. termwise j.
      unfold lower, delta. destruct Nat.eq_dec as [<-|]; [rewrite E, S_INR; cbn|]; ring. }
    pose proof (Rmult_eq_compat_l (INR (S order)) _ _ (Hp (lower i a))). lra.
  Qed.

  Lemma times_inner_homogeneous x k p : homogeneous k p -> homogeneous (k + 1) (times_inner x p).
  Proof.
    intros Hp a. unfold times_inner. termwise i.
    pose proof (Rmult_eq_compat_l (x i) _ _ (times_homogeneous i k p ltac:(easy) Hp a)). lra.
  Qed.

  Lemma times_norm_homogeneous k p : homogeneous k p -> homogeneous (k + 1 + 1) (times_norm p).
  Proof. intros Hp a. unfold times_norm. termwise i. now repeat apply times_homogeneous. Qed.

  (** ** Derivatives of products *)

  Lemma derive_times_inner i x p a :
    (i < n)%nat -> derive i (times_inner x p) a = x i * p a + times_inner x (derive i p) a.
  Proof.
    intros Hi. rewrite <- (sum_delta n i x Hi). unfold derive at 1, times_inner. termwise j.
    fold (derive i (times j p) a). rewrite derive_times. ring.
  Qed.

  Lemma derive_times_norm i p a :
    (i < n)%nat -> derive i (times_norm p) a = 2 * times i p a + times_norm (derive i p) a.
  Proof.
    intros Hi. rewrite <- (sum_delta n i (fun j => times j p a) Hi).
    unfold derive at 1, times_norm. termwise j.
    fold (derive i (times j (times j p)) a). rewrite derive_times.
    unfold times at 2. rewrite derive_times. unfold times. ring.
  Qed.

  Lemma along_times_inner x p a :
    along x (times_inner x p) a = inner n x x * p a + times_inner x (along x p) a.
  Proof.
    rewrite (times_inner_linear x a n x (fun i => derive i p) (along x p)) by easy.
    unfold along, inner. termwise i. rewrite derive_times_inner by easy. ring.
  Qed.

  Lemma along_times_norm x p a :
    along x (times_norm p) a = 2 * times_inner x p a + times_norm (along x p) a.
  Proof.
    rewrite (times_norm_linear a n x (fun i => derive i p) (along x p)) by easy.
    unfold along, times_inner. termwise i. rewrite derive_times_norm by easy. ring.
  Qed.

  Lemma laplacian_times_inner x p a :
    laplacian (times_inner x p) a = 2 * along x p a + times_inner x (laplacian p) a.
  Proof.
    unfold laplacian, along. rewrite (linear_total (times_inner_linear x a)). termwise i.
    unfold derive at 1. rewrite derive_times_inner by easy.
    fold (derive i (times_inner x (derive i p)) a) (derive i p a).
    rewrite derive_times_inner by easy. unfold derive. ring.
  Qed.

  Lemma laplacian_times_norm p a :
    laplacian (times_norm p) a =
    2 * (INR n * p a) + 4 * (degree a * p a) + times_norm (laplacian p) a.
  Proof.
    rewrite <- euler, <- sum_constant.
    unfold laplacian. rewrite (linear_total (times_norm_linear a)). termwise i.
    unfold derive at 1. rewrite derive_times_norm by easy.
    fold (derive i (times_norm (derive i p)) a) (derive i (times i p) a).
    rewrite derive_times_norm, derive_times, delta_same by easy. unfold derive. ring.
  Qed.

  (** ** Harmonic series *)

  Definition harmonic (p : series) : Prop := forall a, laplacian p a = 0.

  Lemma along_harmonic x p : harmonic p -> harmonic (along x p).
  Proof.
    intros Hp a. rewrite (laplacian_linear a n x (fun i => derive i p)) by easy.
    apply sum_zero. intros i _. apply Rmult_eq_0_compat_l. rewrite <- (Hp (raise i a)).
    unfold laplacian. termwise j. now rewrite (derive_comm j i), (derive_comm j i (derive j p)).
  Qed.
End Operators.

(** ** The series of exp(z·y) *)

Fixpoint exponential (n : nat) (z : vector) : series :=
  fun a => match n with O => 1 | S m => exponential m z a * z m ^ a m end.

Lemma exponential_at_0 n z : exponential n z (fun _ => 0%nat) = 1.
Proof. induction n; cbn; lra. Qed.

Lemma derive_exponential n z i a :
  (i < n)%nat -> derive i (exponential n z) a = z i * exponential n z a.
Proof.
  enough (derive i (exponential n z) a = (if lt_dec i n then z i else 1) * exponential n z a) as ->
    by now destruct lt_dec.
  unfold derive. induction n as [|n IH]; cbn [exponential]; [cbn; ring|].
  rewrite IH. unfold raise.
  destruct Nat.eq_dec, (lt_dec i n), (lt_dec i (S n)); subst; try lia; cbn; ring.
Qed.

Lemma along_exponential n x z a : along n x (exponential n z) a = inner n x z * exponential n z a.
Proof. unfold along, inner. termwise i. rewrite derive_exponential by easy. ring. Qed.

Lemma laplacian_exponential n z a :
  laplacian n (exponential n z) a = inner n z z * exponential n z a.
Proof.
  unfold laplacian, inner. termwise i. unfold derive at 1. rewrite derive_exponential by easy.
  fold (derive i (exponential n z) a). rewrite derive_exponential by easy. ring.
Qed.
