(** * Polynomials with coefficients in Q(α), over one common denominator *)

From Sharpbound Require Export IntegerPolynomials.

Record qpoly := Over { numerator : zpoly; denominator : positive }.

(** A number as it is stated: a polynomial in α over a denominator. *)
Record scalar := Scalar { top : list Z; bottom : positive }.

Definition scalar_at (a : R) (s : scalar) : R := horner (map IZR (top s)) a / IZR (Zpos (bottom s)).

Definition whole (p : zpoly) : qpoly := Over p 1.
Definition constant (c : Q) : qpoly := Over (Constant [BigZ.of_Z (Qnum c)]) (Qden c).
Definition natural (n : N) : qpoly := constant (inject_Z (Z.of_N n)).
Definition lift (s : scalar) : qpoly := Over (Constant (map BigZ.of_Z (top s))) (bottom s).
Definition variable (i : nat) : qpoly := whole (zvariable i).

Definition add (p q : qpoly) : qpoly :=
  let '(_, (a, b)) := Pos.ggcd (denominator p) (denominator q) in
  let extend factor r := zscale [BigZ.of_Z (Zpos factor)] (numerator r) in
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

Notation U := (variable 0).
Notation V := (variable 1).
Notation T := (variable 2).
Notation one := (constant 1).

Definition total (terms : list qpoly) : qpoly := fold_right add (constant 0) terms.
Definition power (p : qpoly) (k : nat) : qpoly := Nat.iter k (mul p) one.

(** c_0 + c_1 x + c_2 x² + ... *)
Definition series_in (x : qpoly) (c : list qpoly) : qpoly :=
  fold_right (fun first rest => first + x * rest)%poly (constant 0) c.

(** A positive multiple of a polynomial in one variable, as a list of numbers. *)
Definition coefficients (p : qpoly) : list number := zcoefficients (numerator p).

(** p(x), for a polynomial p in one variable. *)
Definition apply_to (p x : qpoly) : qpoly :=
  constant (1 # denominator p) * series_in x (map (fun c => whole (Constant c)) (coefficients p)).

Lemma IZR_nonzero p : IZR (Zpos p) <> 0.
Proof. apply Rgt_not_eq, IZR_positive. Qed.

Section Field.
  Context {K : field} {embedded : embedding K}.

  Definition value (p : qpoly) (x : list R) : R :=
    zvalue (numerator p) x / IZR (Zpos (denominator p)).

  Lemma value_whole p x : value (whole p) x = zvalue p x.
  Proof. unfold value. cbn [whole numerator denominator]. field. Qed.

  Lemma value_constant c x : value (constant c) x = Q2R c.
  Proof.
    unfold value, Q2R. cbn [constant numerator denominator zvalue]. autorewrite with real. lra.
  Qed.

  Lemma value_natural n x : value (natural n) x = INR (N.to_nat n).
  Proof. unfold natural. now rewrite value_constant, Q2R_integer, INR_of_N. Qed.

  Lemma value_lift s x : value (lift s) x = scalar_at α s.
  Proof.
    unfold value, scalar_at. cbn [lift numerator denominator zvalue]. unfold val.
    now rewrite map_map, (map_ext _ _ real_of_Z).
  Qed.

  Lemma value_variable i x : value (variable i) x = nth i x 0.
  Proof. unfold variable. now rewrite value_whole, zvalue_variable. Qed.

  Lemma value_add p q x : value (p + q) x = value p x + value q x.
  Proof.
    unfold add, value.
    pose proof (Pos.ggcd_correct_divisors (denominator p) (denominator q)) as factors.
    destruct Pos.ggcd as (common & a & b), factors as [-> ->]. cbn [numerator denominator].
    autorewrite with real. rewrite !Pos2Z.inj_mul, !mult_IZR.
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

  Lemma value_power p k x : value (power p k) x = value p x ^ k.
  Proof.
    induction k as [|k IH]; [cbn [power Nat.iter nat_rect pow]; rewrite value_constant; lra|].
    change (power p (S k)) with (p * power p k)%poly. now rewrite value_mul, IH.
  Qed.

  Lemma value_series_in y c x :
    value (series_in y c) x = horner (map (fun p => value p x) c) (value y x).
  Proof.
    unfold series_in. induction c as [|first rest IH]; cbn [fold_right map horner].
    - rewrite value_constant. lra.
    - now rewrite value_add, value_mul, IH.
  Qed.

  Lemma value_univariate p u :
    value p [u] = horner (map val (coefficients p)) u / IZR (Zpos (denominator p)).
  Proof.
    unfold value, coefficients. f_equal.
    induction (numerator p) as [c|a _ b IH]; cbn [zvalue zcoefficients map horner hd tl].
    - ring.
    - now rewrite zvalue_origin, IH.
  Qed.

  Lemma value_apply p y x : value (apply_to p y) x = value p [value y x].
  Proof.
    unfold apply_to. rewrite value_mul, value_constant, value_series_in, value_univariate, map_map.
    rewrite (map_ext _ val) by (intros; apply value_whole). unfold Q2R. cbn [Qnum Qden]. lra.
  Qed.

  (** ** Comparisons. The inequalities are for constants, so they look at the origin. *)

  Definition is_zero (p : qpoly) : bool := zis_zero (numerator p).
  Definition equal (p q : qpoly) : bool := is_zero (p - q).
  Definition at_most (p q : qpoly) : bool := nis_nonnegative (zconstant_term (numerator (q - p))).
  Definition below (p q : qpoly) : bool := nis_positive (zconstant_term (numerator (q - p))).

  Lemma is_zero_sound p x : is_zero p = true -> value p x = 0.
  Proof. intros zero. unfold value. rewrite zis_zero_sound by easy. lra. Qed.

  Lemma equal_sound p q : equal p q = true -> value p [] = value q [].
  Proof. intros zero%(is_zero_sound _ []). rewrite value_sub in zero. lra. Qed.

  Lemma value_origin p :
    val (zconstant_term (numerator p)) = value p [] * IZR (Zpos (denominator p)).
  Proof. unfold value. rewrite zvalue_origin. field. apply IZR_nonzero. Qed.

  Lemma at_most_sound p q : at_most p q = true -> value p [] <= value q [].
  Proof.
    intros sign%nis_nonnegative_sound. rewrite value_origin, value_sub in sign.
    pose proof (IZR_positive (denominator (q - p))). nra.
  Qed.

  Lemma below_sound p q : below p q = true -> value p [] < value q [].
  Proof.
    intros sign%nis_positive_sound. rewrite value_origin, value_sub in sign.
    pose proof (IZR_positive (denominator (q - p))). nra.
  Qed.
End Field.

(** Moves [value] inwards. Matching first keeps Coq from unfolding the polynomials. *)
Ltac evaluate :=
  repeat match goal with
  | |- context [value (add ?p ?q) ?x] => rewrite (value_add p q x)
  | |- context [value (sub ?p ?q) ?x] => rewrite (value_sub p q x)
  | |- context [value (mul ?p ?q) ?x] => rewrite (value_mul p q x)
  | |- context [value (constant ?c) ?x] => rewrite (value_constant c x)
  | |- context [value (natural ?n) ?x] => rewrite (value_natural n x)
  | |- context [value (lift ?s) ?x] => rewrite (value_lift s x)
  | |- context [value (power ?p ?k) ?x] => rewrite (value_power p k x)
  | |- context [value (apply_to ?p ?y) ?x] => rewrite (value_apply p y x)
  | |- context [value (variable ?i) ?x] => rewrite (value_variable i x); cbn [nth]
  | |- context [value (substitute ?p ?l) ?x] => rewrite (value_substitute p l x); cbn [map]
  | |- context [zvalue (zvariable ?i) ?x] => rewrite (zvalue_variable i x); cbn [nth]
  | |- context [zvalue zone ?x] => rewrite (zvalue_one x)
  | |- context [Q2R (?z # 1)] => replace (Q2R (z # 1)) with (IZR z) by (symmetry; apply Q2R_integer)
  end.

(** The same in a hypothesis. *)
Tactic Notation "evaluate" "in" hyp(H) := revert H; evaluate; intros H.
