(** * Polynomials with integer coefficients, in any number of variables *)

From Sharpbound Require Export Integers.

(** [Horner a b] is a + x b, where x is the first variable and a has only the later ones. *)
Inductive zpoly := Constant (c : bigZ) | Horner (a b : zpoly).

(** The value at a point. Coordinates that the point lacks are 0. *)
Fixpoint zvalue (p : zpoly) (x : list R) : R :=
  match p with
  | Constant c => real c
  | Horner a b => zvalue a (tl x) + hd 0 x * zvalue b x
  end.

Definition zzero := Constant 0.

(** [Horner], without a leading coefficient of zero. *)
Definition zhorner (a b : zpoly) : zpoly :=
  match a, b with
  | Constant _, Constant c => if (c =? 0)%bigZ then a else Horner a b
  | _, _ => Horner a b
  end.

Lemma zvalue_horner a b x : zvalue (zhorner a b) x = zvalue a (tl x) + hd 0 x * zvalue b x.
Proof.
  destruct a, b as [d|]; try easy. cbn [zhorner].
  destruct (d =? 0)%bigZ eqn:E; [|easy]. cbn [zvalue]. rewrite (real_eqb _ _ E), real_0. ring.
Qed.

Fixpoint zvariable (i : nat) : zpoly :=
  match i with
  | O => Horner zzero (Constant 1)
  | S i => Horner (zvariable i) zzero
  end.

Lemma zvalue_zero x : zvalue zzero x = 0.
Proof. easy. Qed.

#[export] Hint Rewrite zvalue_horner zvalue_zero : real.

Ltac by_ring := repeat (progress (cbn [zvalue]; autorewrite with real)); ring.

Lemma zvalue_variable i x : zvalue (zvariable i) x = nth i x 0.
Proof.
  revert x. induction i as [|i IH]; intros x; cbn [zvariable zvalue].
  - destruct x; cbn [hd nth]; by_ring.
  - rewrite IH. destruct x, i; cbn [tl nth]; by_ring.
Qed.

(** ** Sums and products

    The tests for 0 and 1 only save time. *)

Fixpoint add_constant (c : bigZ) (p : zpoly) : zpoly :=
  match p with
  | Constant d => Constant (c + d)
  | Horner a b => Horner (add_constant c a) b
  end.

Lemma zvalue_add_constant c p x : zvalue (add_constant c p) x = real c + zvalue p x.
Proof.
  revert x. induction p as [|a IH]; intros x; cbn [add_constant zvalue]; [|rewrite IH]; by_ring.
Qed.

Fixpoint zadd (p q : zpoly) : zpoly :=
  match p, q with
  | Constant c, r | r, Constant c => if (c =? 0)%bigZ then r else add_constant c r
  | Horner a b, Horner a' b' => Horner (zadd a a') (zadd b b')
  end.

Lemma zvalue_add p q x : zvalue (zadd p q) x = zvalue p x + zvalue q x.
Proof.
  assert (constant : forall c r x,
    zvalue (if (c =? 0)%bigZ then r else add_constant c r) x = real c + zvalue r x).
  { intros c r y. destruct (c =? 0)%bigZ eqn:E; [rewrite (real_eqb _ _ E); by_ring|].
    apply zvalue_add_constant. }
  revert q x. induction p as [c|a IHa b IHb]; intros [d|a' b'] x; cbn [zadd].
  1-3: rewrite constant; cbn [zvalue]; ring.
  cbn [zvalue]. rewrite IHa, IHb. ring.
Qed.

Fixpoint multiply_coefficients (c : bigZ) (p : zpoly) : zpoly :=
  match p with
  | Constant d => if (d =? 0)%bigZ then p else Constant (c * d)
  | Horner a b => Horner (multiply_coefficients c a) (multiply_coefficients c b)
  end.

Definition zscale (c : bigZ) (p : zpoly) : zpoly :=
  if (c =? 0)%bigZ then zzero else if (c =? 1)%bigZ then p else multiply_coefficients c p.

Lemma zvalue_scale c p x : zvalue (zscale c p) x = real c * zvalue p x.
Proof.
  unfold zscale.
  destruct (c =? 0)%bigZ eqn:zero; [rewrite (real_eqb _ _ zero); by_ring|].
  destruct (c =? 1)%bigZ eqn:one; [rewrite (real_eqb _ _ one); by_ring|].
  revert x. induction p as [d|a IHa b IHb]; intros x; cbn [multiply_coefficients zvalue].
  - destruct (d =? 0)%bigZ eqn:E; [cbn [zvalue]; rewrite (real_eqb _ _ E)|]; by_ring.
  - rewrite IHa, IHb. ring.
Qed.

#[export] Hint Rewrite zvalue_variable zvalue_add zvalue_scale : real.

(** Applies f to the coefficient of each power of the first variable. *)
Definition map_coefficients (f : zpoly -> zpoly) : zpoly -> zpoly :=
  fix map q :=
    match q with
    | Constant _ => zhorner (f q) zzero
    | Horner a b => zhorner (f a) (map b)
    end.

(** This is fastest with the smaller factor first. *)
Fixpoint zmul (p q : zpoly) : zpoly :=
  match p with
  | Constant c => zscale c q
  | Horner a b => zadd (map_coefficients (zmul a) q) (zhorner zzero (zmul b q))
  end.

Lemma zvalue_mul p q x : zvalue (zmul p q) x = zvalue p x * zvalue q x.
Proof.
  revert q x. induction p as [c|a IHa b IHb]; intros q x; cbn [zmul]; [by_ring|].
  rewrite zvalue_add, zvalue_horner, IHb.
  enough (zvalue (map_coefficients (zmul a) q) x = zvalue a (tl x) * zvalue q x) as -> by by_ring.
  induction q as [d|a' _ b' IH]; cbn [map_coefficients]; rewrite zvalue_horner, IHa, ?IH; by_ring.
Qed.

(** ** Substitution *)

Fixpoint zsubstitute (p : zpoly) (arguments : list zpoly) : zpoly :=
  match p with
  | Constant _ => p
  | Horner a b =>
      zadd (zsubstitute a (tl arguments)) (zmul (hd zzero arguments) (zsubstitute b arguments))
  end.

Lemma zvalue_substitute p arguments x :
  zvalue (zsubstitute p arguments) x = zvalue p (map (fun q => zvalue q x) arguments).
Proof.
  revert arguments. induction p as [c|a IHa b IHb]; intros arguments; [easy|].
  cbn [zsubstitute zvalue]. rewrite zvalue_add, zvalue_mul, IHa, IHb. now destruct arguments.
Qed.

#[export] Hint Rewrite zvalue_mul zvalue_substitute : real.

(** ** Reading off coefficients *)

Fixpoint zis_zero (p : zpoly) : bool :=
  match p with
  | Constant c => (c =? 0)%bigZ
  | Horner a b => zis_zero a && zis_zero b
  end.

Lemma zis_zero_sound p x : zis_zero p = true -> zvalue p x = 0.
Proof.
  revert x. induction p as [c|a IHa b IHb]; intros x; cbn [zis_zero zvalue].
  - apply (real_eqb c 0).
  - intros [Ha Hb]%andb_prop. rewrite IHa, IHb by easy. ring.
Qed.

Fixpoint zconstant_term (p : zpoly) : bigZ :=
  match p with
  | Constant c => c
  | Horner a _ => zconstant_term a
  end.

Lemma zvalue_origin p : zvalue p [] = real (zconstant_term p).
Proof. induction p; cbn [zvalue zconstant_term tl hd]; lra. Qed.

(** The coefficients of the powers of the first variable, where the others are 0. *)
Fixpoint zcoefficients (p : zpoly) : list bigZ :=
  match p with
  | Constant c => [c]
  | Horner a b => zconstant_term a :: zcoefficients b
  end.
