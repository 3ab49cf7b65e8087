(** * Polynomials with coefficients in Z[α], in any number of variables *)

From Sharpbound Require Export Numbers.

(** [Horner a b] is a + x b, where x is the first variable and a has only the later ones. *)
Inductive zpoly := Constant (c : number) | Horner (a b : zpoly).

Section Field.
  Context {K : field} {embedded : embedding K}.

  (** The value at a point. Coordinates that the point lacks are 0. *)
  Fixpoint zvalue (p : zpoly) (x : list R) : R :=
    match p with
    | Constant c => val c
    | Horner a b => zvalue a (tl x) + hd 0 x * zvalue b x
    end.

  Definition zzero := Constant [].
  Definition zone := Constant [1%bigZ].

  (** [Horner], without a leading coefficient of zero. *)
  Definition zhorner (a b : zpoly) : zpoly :=
    match a, b with
    | Constant _, Constant c => if all_zero c then a else Horner a b
    | _, _ => Horner a b
    end.

  Lemma zvalue_horner a b x : zvalue (zhorner a b) x = zvalue a (tl x) + hd 0 x * zvalue b x.
  Proof.
    destruct a, b as [d|]; try easy. cbn [zhorner].
    destruct (all_zero d) eqn:E; [|easy]. cbn [zvalue]. rewrite (all_zero_sound _ E). ring.
  Qed.

  Fixpoint zvariable (i : nat) : zpoly :=
    match i with
    | O => Horner zzero zone
    | S i => Horner (zvariable i) zzero
    end.

  Lemma zvalue_zero x : zvalue zzero x = 0.
  Proof. easy. Qed.

  Lemma zvalue_one x : zvalue zone x = 1.
  Proof. cbn [zvalue zone]. autorewrite with real. ring. Qed.

  #[local] Hint Rewrite zvalue_horner zvalue_zero zvalue_one : real.

  Ltac by_ring := repeat (progress (cbn [zvalue]; autorewrite with real)); ring.

  Lemma zvalue_variable i x : zvalue (zvariable i) x = nth i x 0.
  Proof.
    revert x. induction i as [|i IH]; intros x; cbn [zvariable zvalue].
    - destruct x; cbn [hd nth]; by_ring.
    - rewrite IH. destruct x, i; cbn [tl nth]; by_ring.
  Qed.

  (** ** Sums and products

      The tests for 0 and 1 only save time. *)

  Fixpoint add_constant (c : number) (p : zpoly) : zpoly :=
    match p with
    | Constant d => Constant (nadd c d)
    | Horner a b => Horner (add_constant c a) b
    end.

  Lemma zvalue_add_constant c p x : zvalue (add_constant c p) x = val c + zvalue p x.
  Proof.
    revert x. induction p as [|a IH]; intros x; cbn [add_constant zvalue]; [|rewrite IH]; by_ring.
  Qed.

  Fixpoint zadd (p q : zpoly) : zpoly :=
    match p, q with
    | Constant c, r | r, Constant c => if all_zero c then r else add_constant c r
    | Horner a b, Horner a' b' => Horner (zadd a a') (zadd b b')
    end.

  Lemma zvalue_add p q x : zvalue (zadd p q) x = zvalue p x + zvalue q x.
  Proof.
    assert (constant : forall c r x,
      zvalue (if all_zero c then r else add_constant c r) x = val c + zvalue r x).
    { intros c r y. destruct (all_zero c) eqn:E; [rewrite (all_zero_sound _ E); by_ring|].
      apply zvalue_add_constant. }
    revert q x. induction p as [c|a IHa b IHb]; intros [d|a' b'] x; cbn [zadd].
    1-3: rewrite constant; cbn [zvalue]; ring.
    cbn [zvalue]. rewrite IHa, IHb. ring.
  Qed.

  Fixpoint multiply_coefficients (c : number) (p : zpoly) : zpoly :=
    match p with
    | Constant d => if all_zero d then p else Constant (nmul c d)
    | Horner a b => Horner (multiply_coefficients c a) (multiply_coefficients c b)
    end.

  Definition is_one (c : number) : bool := match c with [a] => (a =? 1)%bigZ | _ => false end.

  Lemma is_one_sound c : is_one c = true -> val c = 1.
  Proof. destruct c as [|a [|]]; try easy. intros one%real_eqb. rewrite val_cons, one. by_ring. Qed.

  Definition zscale (c : number) (p : zpoly) : zpoly :=
    if all_zero c then zzero else if is_one c then p else multiply_coefficients c p.

  Lemma zvalue_scale c p x : zvalue (zscale c p) x = val c * zvalue p x.
  Proof.
    unfold zscale.
    destruct (all_zero c) eqn:zero; [rewrite (all_zero_sound _ zero); by_ring|].
    destruct (is_one c) eqn:one; [rewrite (is_one_sound _ one); by_ring|].
    revert x. induction p as [d|a IHa b IHb]; intros x; cbn [multiply_coefficients zvalue].
    - destruct (all_zero d) eqn:E; [cbn [zvalue]; rewrite (all_zero_sound _ E)|]; by_ring.
    - rewrite IHa, IHb. ring.
  Qed.

  #[local] Hint Rewrite zvalue_variable zvalue_add zvalue_scale : real.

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

  #[local] Hint Rewrite zvalue_mul zvalue_substitute : real.

  (** ** Reading off coefficients *)

  Fixpoint zis_zero (p : zpoly) : bool :=
    match p with
    | Constant c => nis_zero c
    | Horner a b => zis_zero a && zis_zero b
    end.

  Lemma zis_zero_sound p x : zis_zero p = true -> zvalue p x = 0.
  Proof.
    revert x. induction p as [c|a IHa b IHb]; intros x; cbn [zis_zero zvalue].
    - apply nis_zero_sound.
    - intros [Ha Hb]%andb_prop. rewrite IHa, IHb by easy. ring.
  Qed.

  Fixpoint zconstant_term (p : zpoly) : number :=
    match p with
    | Constant c => c
    | Horner a _ => zconstant_term a
    end.

  Lemma zvalue_origin p : zvalue p [] = val (zconstant_term p).
  Proof. induction p; cbn [zvalue zconstant_term tl hd]; lra. Qed.

  (** The coefficients of the powers of the first variable, where the others are 0. *)
  Fixpoint zcoefficients (p : zpoly) : list number :=
    match p with
    | Constant c => [c]
    | Horner a b => zconstant_term a :: zcoefficients b
    end.
End Field.

#[export] Hint Rewrite @zvalue_zero @zvalue_one @zvalue_variable @zvalue_add @zvalue_scale
  @zvalue_mul @zvalue_substitute : real.
