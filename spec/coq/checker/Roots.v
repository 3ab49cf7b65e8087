(** * A list that holds all roots in an interval (claims.md, "Code bound", step 9)

    Sturm's theorem is not needed. The listed roots are divided out, and the interval is halved
    until on each piece the constant term outweighs all others. *)

From Sharpbound Require Export Polynomials.

Section Field.
  Context {K : field} {embedded : embedding K}.

  Definition root (p : list number) (x : R) : Prop := horner (map val p) x = 0.

  Lemma root_coefficients g u : value g [u] = 0 <-> root (coefficients g) u.
  Proof.
    rewrite value_univariate. pose proof (Rinv_0_lt_compat _ (IZR_positive (denominator g))).
    unfold root, Rdiv. split; nra.
  Qed.

  Lemma horner_add p q x :
    horner (map val (merge nadd p q)) x = horner (map val p) x + horner (map val q) x.
  Proof.
    revert q. induction p as [|a p IH]; intros [|b q]; cbn [merge map horner].
    4: rewrite IH, val_add.
    all: ring.
  Qed.

  Definition times (c : number) : list number -> list number := map (fun a => reduce (nmul c a)).

  Lemma horner_times c p x : horner (map val (times c p)) x = val c * horner (map val p) x.
  Proof.
    unfold times.
    induction p as [|a p IH]; cbn [map horner]; [|rewrite IH, val_reduce, val_mul]; ring.
  Qed.

  (** ** Changing the variable *)

  (** The polynomial s p((a + b x)/d), and the power s of d that makes it integral. *)
  Fixpoint compose (a b : number) (d : bigZ) (p : list number) : list number * bigZ :=
    match p with
    | [] => ([], 1%bigZ)
    | c :: rest =>
        let (q, s) := compose a b d rest in
        (merge nadd (times a q) (nscale (d * s) c :: times b q), (d * s)%bigZ)
    end.

  Lemma compose_value a b d p x :
    real d <> 0 ->
    let (q, s) := compose a b d p in
    horner (map val q) x = real s * horner (map val p) ((val a + val b * x) / real d).
  Proof.
    intros Hd. induction p as [|c p IH]; cbn [compose]; [cbn [map horner]; ring|].
    destruct (compose a b d p) as [q s]. rewrite horner_add. cbn [map horner].
    rewrite !horner_times, IH, val_scale, !real_mul. now field.
  Qed.

  (** A multiple of p(a + b x), for constants a and b. *)
  Definition affine (a b : qpoly) (p : list number) : list number :=
    let under c := BigZ.of_Z (Zpos (denominator c)) in
    let over c other := nscale (under other) (zconstant_term (numerator c)) in
    fst (compose (over a b) (over b a) (under a * under b) p).

  Lemma affine_root a b p x y :
    root p y -> y = value a [] + value b [] * x -> root (affine a b p) x.
  Proof.
    unfold root, affine. intros zero ->.
    pose proof (IZR_positive (denominator a)). pose proof (IZR_positive (denominator b)).
    match goal with |- context [compose ?a ?b ?d p] =>
      pose proof (compose_value a b d p x) as composed; destruct (compose a b d p) as [q s] end.
    rewrite !val_scale, !value_origin, real_mul, !real_of_Z in composed.
    cbn [fst]. rewrite composed by nra. apply Rmult_eq_0_compat_l. rewrite <- zero.
    f_equal. field. lra.
  Qed.

  (** ** Dividing by a root as often as it goes *)

  Fixpoint drop_zeros (p : list number) : list number :=
    match p with
    | c :: rest => if nis_zero c then drop_zeros rest else p
    | [] => []
    end.

  Lemma drop_zeros_root p x : root p x -> x <> 0 -> root (drop_zeros p) x.
  Proof.
    intros zero nonzero. induction p as [|c p IH]; [easy|]. cbn [drop_zeros].
    destruct (nis_zero c) eqn:first; [|easy]. apply IH.
    unfold root in *. cbn [map horner] in zero. rewrite (nis_zero_sound _ first) in zero. nra.
  Qed.

  Definition remove_root (r : scalar) (p : list number) : list number :=
    affine (constant (-1) * lift r) one (drop_zeros (affine (lift r) one p)).

  Lemma remove_roots_root roots p x :
    root p x -> In x (map (scalar_at α) roots) \/ root (fold_right remove_root p roots) x.
  Proof.
    intros zero. induction roots as [|r roots [listed|remains]]; cbn [map In fold_right]; auto.
    destruct (Req_dec (scalar_at α r) x); [auto | right].
    apply affine_root with (x - scalar_at α r); [|evaluate; lra].
    apply drop_zeros_root; [|lra]. apply (affine_root _ _ _ _ _ remains). evaluate. lra.
  Qed.

  (** ** No root in [-1, 1] *)

  Lemma horner_bounded p x :
    -1 <= x <= 1 ->
    - val (nsum (map magnitude p)) <= horner (map val p) x <= val (nsum (map magnitude p)).
  Proof.
    intros Hx. induction p as [|c p IH].
    - change (- 0 <= 0 <= 0). lra.
    - cbn [map horner]. rewrite val_sum_cons. pose proof (magnitude_sound c). nra.
  Qed.

  Definition constant_outweighs (p : list number) : bool :=
    match p with
    | c :: rest =>
        let others := nopp (nsum (map magnitude rest)) in
        (0 <? lower (nadd c others))%bigZ || (0 <? lower (nadd (nopp c) others))%bigZ
    | [] => false
    end.

  Lemma constant_outweighs_sound p x : constant_outweighs p = true -> -1 <= x <= 1 -> ~ root p x.
  Proof.
    destruct p as [|c p]; [easy|]. intros [larger|larger]%orb_prop Hx.
    all: apply lower_positive in larger; rewrite val_add, !val_opp in larger.
    all: pose proof (horner_bounded p x Hx); unfold root; cbn [map horner]; nra.
  Qed.

  Definition half := constant (1 # 2).

  (** [if] stops at the first failure, where [&&] would compute both halves. *)
  Fixpoint no_root (halvings : nat) (p : list number) : bool :=
    if constant_outweighs p then true else
    match halvings with
    | O => false
    | S fewer =>
        if no_root fewer (affine (constant (-1 # 2)) half p) then no_root fewer (affine half half p)
        else false
    end.

  Lemma no_root_sound halvings p x : no_root halvings p = true -> -1 <= x <= 1 -> ~ root p x.
  Proof.
    revert p x. induction halvings as [|fewer IH]; intros p x; cbn [no_root];
      destruct (constant_outweighs p) eqn:outweighs; try easy; auto using constant_outweighs_sound.
    destruct (no_root fewer (affine (constant _) _ _)) eqn:left; [|easy]. intros right Hx zero.
    destruct (Rle_dec x 0); [apply (IH _ (2 * x + 1) left) | apply (IH _ (2 * x - 1) right)];
      try apply (affine_root _ _ _ _ _ zero); unfold half; evaluate; lra.
  Qed.

  (** More halvings tell a nearer complex root from a real one, and make a refusal slower. *)
  Definition most_halvings := 128%nat.

  (** Scaling by [resolution] makes up for the rounding to integers in [lower] and [magnitude]. *)
  Definition roots_listed (low high : qpoly) (roots : list scalar) (p : list number) : bool :=
    let rest := times [resolution] (fold_right remove_root p roots) in
    no_root most_halvings (affine (half * (high + low)) (half * (high - low)) rest).

  (* Unfolding it 128 times would not end. *)
  Local Opaque no_root.

  Theorem roots_listed_sound low high roots p u :
    roots_listed low high roots p = true -> value low [] <= u <= value high [] -> root p u ->
    In u (map (scalar_at α) roots).
  Proof.
    intros checked Hu zero. destruct (remove_roots_root roots p u zero) as [|remains]; [easy|].
    set (a := value low []) in *. set (b := value high []) in *.
    assert (exists x, -1 <= x <= 1 /\ x * (b - a) = 2 * u - a - b) as (x & range & Hx).
    { destruct (Req_dec a b); [exists 0; lra|]. exists ((2 * u - a - b) / (b - a)).
      assert ((2 * u - a - b) / (b - a) * (b - a) = 2 * u - a - b) by (field; lra). nra. }
    destruct (no_root_sound _ _ x checked range). apply affine_root with u.
    - unfold root. rewrite horner_times, remains. ring.
    - unfold half. evaluate. fold a b. lra.
  Qed.
End Field.
