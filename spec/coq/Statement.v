(** * What the theorems say

    This is the only Coq file that a referee must read. [R] is the real numbers of Coq's standard
    library, and [nat] is 0, 1, 2, ..., where [S m] means m + 1. [f k] is f applied to k, [->] is
    "implies", [/\] is "and", [~] is "not", and [<>] is "differs from". Indices count from 0. *)

From Coq Require Import Reals List.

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

(** Each of the four claims is followed by a dimension, a cosine and a number of points. The type
    [N] is the natural numbers again, in binary so that they may be large. *)
Section Claims.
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
End Claims.
