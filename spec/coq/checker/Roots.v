(** * A list that holds all roots in an interval (claims.md, "Code bound", step 9)

    Sturm's theorem is not needed. The listed roots are divided out, and the interval is halved
    until on each piece the constant term outweighs all others. *)

From Sharpbound Require Export Integers Univariate.

Definition root (p : list bigZ) (x : R) : Prop := horner (map real p) x = 0.

Lemma horner_add p q x :
  horner (map real (add_lists p q)) x = horner (map real p) x + horner (map real q) x.
Proof.
  unfold add_lists. revert q. induction p as [|a p IH]; intros [|b q]; cbn [merge map horner].
  4: rewrite IH, real_add.
  all: ring.
Qed.

Lemma horner_scale c p x :
  horner (map real (map (BigZ.mul c) p)) x = real c * horner (map real p) x.
Proof. induction p as [|a p IH]; cbn [map horner]; [|rewrite IH, real_mul]; ring. Qed.

(** ** Changing the variable *)

(** The polynomial s p((a + b x)/d), and the power s of d that makes it integral. *)
Fixpoint compose (a b d : bigZ) (p : list bigZ) : list bigZ * bigZ :=
  match p with
  | [] => ([], 1%bigZ)
  | c :: rest =>
      let (q, s) := compose a b d rest in
      (add_lists (map (BigZ.mul a) q) ((d * s * c)%bigZ :: map (BigZ.mul b) q), (d * s)%bigZ)
  end.

Lemma compose_value a b d p x :
  real d <> 0 ->
  let (q, s) := compose a b d p in
  real s <> 0 /\
  horner (map real q) x = real s * horner (map real p) ((real a + real b * x) / real d).
Proof.
  intros Hd. induction p as [|c p IH]; cbn [compose].
  - rewrite real_1. cbn. lra.
  - destruct (compose a b d p) as [q s], IH as [Hs IH]. rewrite horner_add. cbn [map horner].
    rewrite !horner_scale, IH, !real_mul.
    split; [now apply Rmult_integral_contrapositive | now field].
Qed.

(** A multiple of p(a + b x). *)
Definition affine (a b : Q) (p : list bigZ) : list bigZ :=
  let times z d := BigZ.of_Z (z * Zpos d) in
  fst (compose (times (Qnum a) (Qden b)) (times (Qnum b) (Qden a)) (times (QDen a) (Qden b)) p).

Lemma affine_root a b p x y : root p y -> y = Q2R a + Q2R b * x -> root (affine a b p) x.
Proof.
  unfold root, affine. intros zero ->.
  pose proof (IZR_positive (Qden a)). pose proof (IZR_positive (Qden b)).
  match goal with |- context [compose ?a ?b ?d p] =>
    pose proof (compose_value a b d p x) as composed; destruct (compose a b d p) as [q s] end.
  rewrite !real_of_Z, !mult_IZR in composed. destruct composed as [_ composed]; [nra|].
  cbn [fst]. rewrite composed. apply Rmult_eq_0_compat_l. rewrite <- zero.
  f_equal. unfold Q2R. field. lra.
Qed.

(** ** Dividing by a root as often as it goes *)

Fixpoint drop_zeros (p : list bigZ) : list bigZ :=
  match p with
  | c :: rest => if (c =? 0)%bigZ then drop_zeros rest else p
  | [] => []
  end.

Lemma drop_zeros_root p x : root p x -> x <> 0 -> root (drop_zeros p) x.
Proof.
  intros zero nonzero. induction p as [|c p IH]; [easy|]. cbn [drop_zeros].
  destruct (c =? 0)%bigZ eqn:E; [|easy]. apply IH.
  unfold root in *. cbn [map horner] in zero. rewrite (real_eqb _ _ E), real_0 in zero. nra.
Qed.

Definition remove_root (r : Q) (p : list bigZ) : list bigZ :=
  affine (- r) 1 (drop_zeros (affine r 1 p)).

Lemma remove_roots_root roots p x :
  root p x -> In x (map Q2R roots) \/ root (fold_right remove_root p roots) x.
Proof.
  intros zero. induction roots as [|r roots [listed|remains]]; cbn [map In fold_right]; auto.
  destruct (Req_dec (Q2R r) x); [auto | right].
  apply affine_root with (x - Q2R r); [|rewrite Q2R_opp; lra].
  apply drop_zeros_root; [|lra]. apply (affine_root _ _ _ _ _ remains). lra.
Qed.

(** ** No root in [-1, 1] *)

Lemma horner_bounded p x :
  -1 <= x <= 1 -> - real (norm_1 p) <= horner (map real p) x <= real (norm_1 p).
Proof.
  intros Hx. induction p as [|c p IH].
  - change (- 0 <= 0 <= 0). lra.
  - rewrite norm_1_cons. cbn [map horner]. pose proof (Rabs_bounds (real c)). nra.
Qed.

Definition constant_outweighs (p : list bigZ) : bool :=
  match p with
  | c :: rest => (norm_1 rest <? BigZ.abs c)%bigZ
  | [] => false
  end.

Lemma constant_outweighs_sound p x : constant_outweighs p = true -> -1 <= x <= 1 -> ~ root p x.
Proof.
  destruct p as [|c p]; [easy|]. intros larger%real_ltb Hx.
  pose proof (horner_bounded p x Hx). unfold root. cbn [map horner].
  rewrite real_abs in larger. unfold Rabs in larger. destruct Rcase_abs; nra.
Qed.

(** [if] stops at the first failure, where [&&] would compute both halves. *)
Fixpoint no_root (halvings : nat) (p : list bigZ) : bool :=
  if constant_outweighs p then true else
  match halvings with
  | O => false
  | S fewer =>
      if no_root fewer (affine (-1 # 2) (1 # 2) p) then no_root fewer (affine (1 # 2) (1 # 2) p)
      else false
  end.

Lemma no_root_sound halvings p x : no_root halvings p = true -> -1 <= x <= 1 -> ~ root p x.
Proof.
  revert p x. induction halvings as [|fewer IH]; intros p x; cbn [no_root];
    destruct (constant_outweighs p) eqn:E; try easy; auto using constant_outweighs_sound.
  destruct (no_root fewer (affine (-1 # 2) _ _)) eqn:left; [|easy]. intros right Hx zero.
  destruct (Rle_dec x 0); [apply (IH _ (2 * x + 1) left) | apply (IH _ (2 * x - 1) right)];
    try apply (affine_root _ _ _ _ _ zero); lra.
Qed.

(** More halvings tell a nearer complex root from a real one, and make a refusal slower. *)
Definition most_halvings := 128%nat.

Definition roots_listed (cos : Q) (roots : list Q) (p : list bigZ) : bool :=
  no_root most_halvings
    (affine ((cos - 1) * (1 # 2)) ((cos + 1) * (1 # 2)) (fold_right remove_root p roots)).

(* Unfolding it 128 times would not end. *)
Local Opaque no_root.

Theorem roots_listed_sound cos roots p u :
  roots_listed cos roots p = true -> -1 < Q2R cos -> -1 <= u <= Q2R cos -> root p u ->
  In u (map Q2R roots).
Proof.
  intros checked Hcos Hu zero. destruct (remove_roots_root roots p u zero) as [|remains]; [easy|].
  set (x := (2 * u + 1 - Q2R cos) / (Q2R cos + 1)).
  assert (x * (Q2R cos + 1) = 2 * u + 1 - Q2R cos) by (unfold x; field; lra).
  destruct (no_root_sound _ _ x checked); [nra|].
  apply (affine_root _ _ _ _ _ remains). rewrite !Q2R_mult, Q2R_minus, Q2R_plus. lra.
Qed.
