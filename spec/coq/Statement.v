(** * What the theorems say

    This is the only Coq file that a referee must read. [R] is the real numbers of Coq's standard
    library, and [nat] is 0, 1, 2, ..., where [S m] means m + 1. [f k] is f applied to k, [->] is
    "implies", [/\] is "and", [~] is "not", and [<>] is "differs from". Indices count from 0. *)

From Coq Require Import PeanoNat BinNat Reals List.

(** ** Codes on the sphere *)

(** The sum f 0 + ... + f (n - 1). *)
Fixpoint sum_below (n : nat) (f : nat -> R) : R :=
  match n with
  | 0 => 0%R
  | S m => (sum_below m f + f m)%R
  end.

(** A vector x has the coordinates x 0, x 1, .... In dimension n only the first n count. *)
Definition vector := nat -> R.

Definition inner (n : nat) (x y : vector) : R := sum_below n (fun k => (x k * y k)%R).

(** x 0, ..., x (size - 1) are unit vectors in R^n. *)
Definition unit_vectors (n size : nat) (x : nat -> vector) : Prop :=
  forall i, i < size -> inner n (x i) (x i) = 1%R.

(** The inner product of any two of them has the given property. *)
Definition all_inner_products (n size : nat) (x : nat -> vector) (property : R -> Prop) : Prop :=
  forall i j, i < size -> j < size -> i <> j -> property (inner n (x i) (x j)).

(** They are a code: unit vectors with inner products at most cos. For cos < 1 they are distinct. *)
Definition code (n : nat) (cos : R) (size : nat) (x : nat -> vector) : Prop :=
  unit_vectors n size x /\ all_inner_products n size x (fun t => (t <= cos)%R).

(** Each of these four claims is followed by a dimension, a cosine and a number of points. The type
    [N] is the natural numbers again, in binary so that they may be large. *)
Section Codes.
  Variables (dimension : N) (cos : R) (points : N).
  Let n := N.to_nat dimension.
  Let size := N.to_nat points.

  (** No code has more points. *)
  Definition at_most_points : Prop :=
    forall other_size x, code n cos other_size x -> other_size <= size.

  (** A code with that many points has no inner product outside the list. *)
  Definition only_inner_products (allowed : list R) : Prop :=
    forall x, code n cos size x -> all_inner_products n size x (fun t => In t allowed).

  (** A code with that many points is optimal: so many cannot have all inner products below cos. *)
  Definition optimal : Prop :=
    forall x, unit_vectors n size x -> ~ all_inner_products n size x (fun t => (t < cos)%R).

  (** There is a code with that many points. *)
  Definition code_exists : Prop :=
    exists x, code n cos size x.
End Codes.

(** ** Energy *)

(** The sum of the potential f over the inner products of all ordered pairs (i, j) with i <> j. *)
Definition energy (n size : nat) (x : nat -> vector) (f : R -> R) : R :=
  sum_below size (fun i => sum_below size (fun j =>
    if Nat.eq_dec i j then 0%R else f (inner n (x i) (x j)))).

Definition distinct_unit_vectors (n size : nat) (x : nat -> vector) : Prop :=
  unit_vectors n size x /\ all_inner_products n size x (fun t => (t < 1)%R).

(** The potential 1/|x - y|^s, for unit vectors x and y with the inner product t. *)
Definition riesz (s : nat) (t : R) : R := (1 / sqrt (2 - 2 * t) ^ s)%R.

(** On [-1, 1), f and all its derivatives are non-negative. D k is the k-th derivative, continued in
    any way outside. [derivable_pt_lim g t s] says that g has the derivative s at t. *)
Definition absolutely_monotonic (f : R -> R) : Prop :=
  exists D : nat -> R -> R, forall t, (-1 <= t < 1)%R ->
    D 0 t = f t /\ forall k, (0 <= D k t)%R /\ derivable_pt_lim (D k) t (D (S k) t).

(** On [-1, 1), f is a polynomial of at most this degree. *)
Definition is_polynomial (degree : nat) (f : R -> R) : Prop :=
  exists c, forall t, (-1 <= t < 1)%R -> f t = sum_below (S degree) (fun k => c k * (1 + t) ^ k)%R.

(** Each of these phrases is followed by a dimension and a number of points. *)
Section Energies.
  Variables (dimension points : N).
  Let n := N.to_nat dimension.
  Let size := N.to_nat points.

  (** Any so many unit vectors, distinct or not, have at least this energy. *)
  Definition energy_at_least (f : R -> R) (bound : R) : Prop :=
    forall x, unit_vectors n size x -> (bound <= energy n size x f)%R.

  (** The same for distinct ones. *)
  Definition distinct_energy_at_least (f : R -> R) (bound : R) : Prop :=
    forall x, distinct_unit_vectors n size x -> (bound <= energy n size x f)%R.

  (** Some distinct unit vectors have this energy, and no inner product outside the list. *)
  Definition energy_attained (f : R -> R) (value : R) (allowed : list R) : Prop :=
    exists x, distinct_unit_vectors n size x /\ energy n size x f = value /\
      all_inner_products n size x (fun t => In t allowed).

  (** x is distinct unit vectors, and no others have less energy. *)
  Definition minimises (f : R -> R) (x : nat -> vector) : Prop :=
    distinct_unit_vectors n size x /\
    forall y, distinct_unit_vectors n size y -> (energy n size x f <= energy n size y f)%R.

  (** Some distinct unit vectors, with no inner product outside the list, have the least energy
      for every absolutely monotonic potential at once. *)
  Definition universally_optimal (allowed : list R) : Prop :=
    exists x, all_inner_products n size x (fun t => In t allowed) /\
      distinct_unit_vectors n size x /\ forall f, absolutely_monotonic f -> minimises f x.

  (** For such a potential, unless it is a polynomial of at most this degree, no minimiser has an
      inner product outside the list. *)
  Definition minimisers_have_only (degree : nat) (allowed : list R) : Prop :=
    forall f x, absolutely_monotonic f -> ~ is_polynomial degree f -> minimises f x ->
      all_inner_products n size x (fun t => In t allowed).
End Energies.

(** ** Binary codes *)

(** The number of places in which two words differ. [a :: v] is the bit a and then the word v. *)
Fixpoint distance (v w : list bool) : nat :=
  match v, w with
  | a :: v, b :: w => (if xorb a b then 1 else 0) + distance v w
  | _, _ => 0
  end.

(** w 0, ..., w (size - 1) are words of n bits, and any two differ in at least d places. *)
Definition binary_code (n d size : nat) (w : nat -> list bool) : Prop :=
  (forall i, i < size -> length (w i) = n) /\
  (forall i j, i < size -> j < size -> i <> j -> d <= distance (w i) (w j)).

(** A(n, d) = size: there is a binary code with so many words, and none with more. *)
Definition largest_binary_code (n d size : N) : Prop :=
  let is_code := binary_code (N.to_nat n) (N.to_nat d) in
  (exists w, is_code (N.to_nat size) w) /\
  (forall other_size w, is_code other_size w -> other_size <= N.to_nat size).

(** ** Algebraic numbers *)

(** a is the one root of the function p in the interval [low, high]. *)
Definition is_the_root (a : R) (p : R -> R) (low high : R) : Prop :=
  forall x, (low <= x <= high)%R /\ p x = 0%R <-> x = a.
