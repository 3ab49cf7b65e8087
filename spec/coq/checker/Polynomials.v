(** * Polynomials with rational coefficients, over one common denominator *)

From Sharpbound Require Export IntegerPolynomials Univariate.

Record qpoly := Over { numerator : zpoly; denominator : positive }.

Definition value (p : qpoly) (x : list R) : R :=
  zvalue (numerator p) x / IZR (Zpos (denominator p)).

Definition whole (p : zpoly) : qpoly := Over p 1.
Definition constant (c : Q) : qpoly := Over (Constant (BigZ.of_Z (Qnum c))) (Qden c).
Definition variable (i : nat) : qpoly := whole (zvariable i).

Definition add (p q : qpoly) : qpoly :=
  let '(_, (a, b)) := Pos.ggcd (denominator p) (denominator q) in
  let extend factor r := zscale (BigZ.of_Z (Zpos factor)) (numerator r) in
  Over (zadd (extend b p) (extend a q)) (b * denominator p).

Definition mul (p q : qpoly) : qpoly :=
  Over (zmul (numerator p) (numerator q)) (denominator p * denominator q).

Definition sub (p q : qpoly) : qpoly := add p (mul (constant (-1)) q).

Definition substitute (p : qpoly) (arguments : list zpoly) : qpoly :=
  Over (zsubstitute (numerator p) arguments) (denominator p).

Declare Scope poly_scope.
Delimit Scope poly_scope with poly.
Bind Scope poly_scope with qpoly.
Infix "+" := add : poly_scope.
Infix "-" := sub : poly_scope.
Infix "*" := mul : poly_scope.

Lemma IZR_nonzero p : IZR (Zpos p) <> 0.
Proof. apply Rgt_not_eq, IZR_positive. Qed.

Lemma value_whole p x : value (whole p) x = zvalue p x.
Proof. unfold value. cbn [whole numerator denominator]. field. Qed.

Lemma value_constant c x : value (constant c) x = Q2R c.
Proof. unfold value. cbn [constant numerator denominator zvalue]. now rewrite real_of_Z. Qed.

Lemma value_variable i x : value (variable i) x = nth i x 0.
Proof. unfold variable. now rewrite value_whole, zvalue_variable. Qed.

Lemma value_add p q x : value (p + q) x = value p x + value q x.
Proof.
  unfold add, value.
  pose proof (Pos.ggcd_correct_divisors (denominator p) (denominator q)) as factors.
  destruct Pos.ggcd as (common & a & b), factors as [-> ->]. cbn [numerator denominator].
  rewrite zvalue_add, !zvalue_scale, !real_of_Z, !Pos2Z.inj_mul, !mult_IZR.
  field. auto using IZR_nonzero.
Qed.

Lemma value_mul p q x : value (p * q) x = value p x * value q x.
Proof.
  unfold value. cbn [mul numerator denominator].
  rewrite zvalue_mul, Pos2Z.inj_mul, mult_IZR. field. auto using IZR_nonzero.
Qed.

Lemma value_sub p q x : value (p - q) x = value p x - value q x.
Proof. unfold sub. rewrite value_add, value_mul, value_constant. lra. Qed.

Lemma value_substitute p arguments x :
  value (substitute p arguments) x = value p (map (fun q => zvalue q x) arguments).
Proof. unfold value. cbn [substitute numerator denominator]. now rewrite zvalue_substitute. Qed.

(** Moves [value] inwards. Matching first keeps Coq from unfolding the polynomials. *)
Ltac evaluate :=
  repeat match goal with
  | |- context [value (add ?p ?q) ?x] => rewrite (value_add p q x)
  | |- context [value (sub ?p ?q) ?x] => rewrite (value_sub p q x)
  | |- context [value (mul ?p ?q) ?x] => rewrite (value_mul p q x)
  | |- context [value (constant ?c) ?x] => rewrite (value_constant c x)
  | |- context [value (variable ?i) ?x] => rewrite (value_variable i x); cbn [nth]
  | |- context [value (substitute ?p ?l) ?x] => rewrite (value_substitute p l x); cbn [map]
  | |- context [zvalue (zvariable ?i) ?x] => rewrite (zvalue_variable i x); cbn [nth]
  | |- context [zvalue (Constant 1) ?x] => change (zvalue (Constant 1) x) with 1
  end.

Definition is_zero (p : qpoly) : bool := zis_zero (numerator p).

Lemma is_zero_sound p x : is_zero p = true -> value p x = 0.
Proof. intros zero. unfold value. rewrite zis_zero_sound by easy. lra. Qed.

Definition constant_term (p : qpoly) : Q :=
  BigZ.to_Z (zconstant_term (numerator p)) # denominator p.

Lemma value_origin p : Q2R (constant_term p) = value p [].
Proof. unfold value. now rewrite zvalue_origin. Qed.

(** A positive multiple of a polynomial in one variable, as a list of integers. *)
Definition coefficients (p : qpoly) : list bigZ := zcoefficients (numerator p).

Lemma value_univariate p u :
  value p [u] = horner (map real (coefficients p)) u / IZR (Zpos (denominator p)).
Proof.
  unfold value, coefficients. f_equal.
  induction (numerator p) as [c|a _ b IH]; cbn [zvalue zcoefficients map horner hd tl].
  - ring.
  - now rewrite zvalue_origin, IH.
Qed.
