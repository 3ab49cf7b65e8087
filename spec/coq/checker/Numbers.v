(** * Polynomials in one algebraic number α, with integer coefficients (claims.md, "The field")

    Irreducibility is not needed. A number is shown to be zero by subtracting multiples of a
    polynomial that has the root α, and to be positive by an enclosure of α. *)

From Coq Require Import Ranalysis1 Rsqrt_def.
From Sharpbound Require Export Integers Univariate.

(** What the computations know of α: it is a root of [minimal], and within 1 of [centre] after
    multiplying by [resolution]. *)
Class field := { minimal : list bigZ; centre : bigZ; resolution : bigZ }.

Class embedding (K : field) := {
  α : R;
  α_root : horner (map real minimal) α = 0;
  resolution_positive : 0 < real resolution;
  α_near : -1 <= α * real resolution - real centre <= 1;
}.

(** The coefficients on 1, α, α², .... *)
Definition number := list bigZ.

Definition nadd : number -> number -> number := merge BigZ.add.
Definition nscale (c : bigZ) : number -> number := map (BigZ.mul c).
Definition nopp : number -> number := map BigZ.opp.
Definition nsum : list number -> number := fold_right nadd [].

Fixpoint nmul (a b : number) : number :=
  match a, b with
  | [], _ | _, [] => []
  | [c], _ => nscale c b
  | c :: rest, _ => nadd (nscale c b) (0%bigZ :: nmul rest b)
  end.

Definition all_zero : number -> bool := forallb (BigZ.eqb 0).

Fixpoint trim (a : number) : number :=
  match a with
  | [] => []
  | c :: rest => if all_zero a then [] else c :: trim rest
  end.

Section Field.
  Context {K : field} {embedded : embedding K}.

  Definition val (a : number) : R := horner (map real a) α.

  Lemma val_nil : val [] = 0.
  Proof. easy. Qed.

  Lemma val_cons c a : val (c :: a) = real c + α * val a.
  Proof. easy. Qed.

  Lemma val_add a b : val (nadd a b) = val a + val b.
  Proof.
    unfold nadd. revert b. induction a as [|c a IH]; intros [|d b]; cbn [merge].
    all: rewrite ?val_cons, ?val_nil, ?IH, ?real_add; ring.
  Qed.

  Lemma val_scale c a : val (nscale c a) = real c * val a.
  Proof.
    unfold nscale, val. induction a as [|d a IH]; cbn [map horner]; [|rewrite IH, real_mul]; ring.
  Qed.

  Lemma val_opp a : val (nopp a) = - val a.
  Proof.
    unfold nopp, val. induction a as [|d a IH]; cbn [map horner]; [|rewrite IH, real_opp]; ring.
  Qed.

  Lemma val_mul a b : val (nmul a b) = val a * val b.
  Proof.
    induction a as [|c a IH]; [cbn; ring|]. cbn [nmul].
    destruct a as [|d a], b as [|e b].
    4: rewrite val_add, (val_cons 0), IH, real_0.
    all: rewrite ?val_scale, (val_cons c), ?val_nil; ring.
  Qed.

  Lemma val_sum_cons a l : val (nsum (a :: l)) = val a + val (nsum l).
  Proof. apply val_add. Qed.

  Lemma all_zero_sound a : all_zero a = true -> val a = 0.
  Proof.
    induction a as [|c a IH]; [easy|]. intros [first%real_eqb rest%IH]%andb_prop.
    rewrite val_cons, <- first, rest, real_0. ring.
  Qed.

  Lemma val_trim a : val (trim a) = val a.
  Proof.
    induction a as [|c a IH]; [easy|]. cbn [trim]. destruct all_zero eqn:zero.
    - now rewrite (all_zero_sound _ zero).
    - now rewrite !val_cons, IH.
  Qed.

  (** ** Zero *)

  (** The remainder modulo [minimal], if that is monic. *)
  Fixpoint reduce (a : number) : number :=
    match a with
    | [] => []
    | c :: rest =>
        let b := c :: reduce rest in
        match nth_error b (pred (length minimal)) with
        | Some leading => trim (nadd b (nscale (- leading) minimal))
        | None => trim b
        end
    end.

  Lemma val_reduce a : val (reduce a) = val a.
  Proof.
    induction a as [|c a IH]; [easy|]. cbn [reduce].
    destruct nth_error; rewrite val_trim, ?val_add, ?val_scale, !val_cons, IH; [|easy].
    change (val minimal) with (horner (map real minimal) α). rewrite α_root. ring.
  Qed.

  Definition nis_zero (a : number) : bool := all_zero (reduce a).

  Lemma nis_zero_sound a : nis_zero a = true -> val a = 0.
  Proof. rewrite <- val_reduce. apply all_zero_sound. Qed.

  (** ** Signs *)

  (** A midpoint and a radius. An integer has the radius 0. *)
  Fixpoint ball (a : number) : bigZ * bigZ :=
    match a with
    | [] => (0, 0)
    | c :: nil => (c, 0)
    | c :: rest =>
        let (m, r) := ball rest in
        (c + m * centre / resolution, (BigZ.abs m + r * (BigZ.abs centre + 1)) / resolution + 2)
    end%bigZ.

  Lemma ball_sound a : Rabs (val a - real (fst (ball a))) <= real (snd (ball a)).
  Proof.
    induction a as [|c a IH]; [|destruct a as [|d a]].
    1, 2: apply Rabs_le; cbn [ball fst snd]; rewrite ?val_cons, val_nil, ?real_0; lra.
    remember (d :: a) as b eqn:longer. cbn [ball]. destruct (ball b) as [m r].
    rewrite longer at 2 3.
    cbn [fst snd] in *. rewrite val_cons, !real_add. change (real 2) with 2.
    pose proof resolution_positive as positive. pose proof (Rabs_le _ 1 α_near) as near.
    pose proof (real_div (m * centre) _ positive) as middle.
    pose proof (real_div (BigZ.abs m + r * (BigZ.abs centre + 1)) _ positive) as radius.
    autorewrite with real in middle, radius.
    assert (Rabs (α * real resolution * val b - real m * real centre) <=
      Rabs (real m) + real r * (Rabs (real centre) + 1)) as error.
    { set (ε := α * real resolution - real centre) in *.
      replace (_ - _) with (real m * ε + (val b - real m) * (real centre + ε)) by (unfold ε; ring).
      apply (Rle_trans _ _ _ (Rabs_triang _ _)). rewrite !Rabs_mult.
      pose proof (Rabs_triang (real centre) ε). pose proof (Rabs_pos (real m)).
      apply Rplus_le_compat; [nra | apply Rmult_le_compat; auto using Rabs_pos; lra]. }
    pose proof (Rabs_bounds (α * real resolution * val b - real m * real centre)).
    apply Rabs_le. split; apply (Rmult_le_reg_r (real resolution)); lra.
  Qed.

  (** Integers below and above: a <= [magnitude a] and -a <= [magnitude a]. *)
  Definition lower (a : number) : bigZ := let (m, r) := ball a in (m - r)%bigZ.

  Definition magnitude (a : number) : number :=
    if a then [] else let (m, r) := ball a in [(BigZ.abs m + r)%bigZ].

  Lemma lower_sound a : real (lower a) <= val a.
  Proof.
    pose proof (ball_sound a) as near. unfold lower. destruct (ball a) as [m r].
    cbn [fst snd] in near.
    pose proof (Rabs_bounds (val a - real m)). rewrite real_sub. lra.
  Qed.

  Lemma lower_nonnegative a : (0 <=? lower a)%bigZ = true -> 0 <= val a.
  Proof. intros sign%real_leb. exact (Rle_trans _ _ _ sign (lower_sound a)). Qed.

  Lemma lower_positive a : (0 <? lower a)%bigZ = true -> 0 < val a.
  Proof. intros sign%real_ltb. exact (Rlt_le_trans _ _ _ sign (lower_sound a)). Qed.

  Lemma magnitude_sound a : - val (magnitude a) <= val a <= val (magnitude a).
  Proof.
    pose proof (ball_sound a) as near. unfold magnitude. destruct (ball a) as [m r].
    pose proof (Rabs_bounds (val a - real m)). pose proof (Rabs_bounds (real m)).
    cbn [fst snd] in near.
    destruct a; [rewrite val_nil; lra|]. unfold val at 1 4. cbn [map horner].
    rewrite real_add, real_abs. lra.
  Qed.

  (** Scaling first makes up for the rounding to integers. *)
  Definition fine_lower (a : number) : bigZ := lower (nscale resolution (reduce a)).
  Definition nis_nonnegative (a : number) : bool := (0 <=? fine_lower a)%bigZ.
  Definition nis_positive (a : number) : bool := (0 <? fine_lower a)%bigZ.

  Lemma nis_nonnegative_sound a : nis_nonnegative a = true -> 0 <= val a.
  Proof.
    intros sign%lower_nonnegative. rewrite val_scale, val_reduce in sign.
    pose proof resolution_positive. nra.
  Qed.

  Lemma nis_positive_sound a : nis_positive a = true -> 0 < val a.
  Proof.
    intros sign%lower_positive. rewrite val_scale, val_reduce in sign.
    pose proof resolution_positive. nra.
  Qed.
End Field.

#[export] Hint Rewrite @val_nil @val_cons @val_add @val_scale @val_opp @val_mul @val_reduce : real.

(** ** α exists, by the intermediate value theorem *)

(** s p(a/d), and the power s of d that makes it an integer. *)
Fixpoint at_fraction (p : list bigZ) (a d : bigZ) : bigZ * bigZ :=
  match p with
  | [] => (0, 1)
  | c :: rest => let (v, s) := at_fraction rest a d in (d * s * c + a * v, d * s)
  end%bigZ.

Lemma at_fraction_sound p a d :
  0 < real d ->
  let (v, s) := at_fraction p a d in
  0 < real s /\ real v = real s * horner (map real p) (real a / real d).
Proof.
  intros positive. induction p as [|c p IH]; cbn [at_fraction map horner].
  - rewrite real_0, real_1. lra.
  - destruct (at_fraction p a d) as [v s], IH as [Hs IH]. autorewrite with real. rewrite IH.
    split; [nra | field; lra].
Qed.

Lemma horner_continuous p : continuity (horner p).
Proof.
  induction p as [|c p IH]; [now apply continuity_const|].
  apply (continuity_plus (fun _ => c)); [now apply continuity_const|].
  apply (continuity_mult id); [apply derivable_continuous, derivable_id | apply IH].
Qed.

Definition changes_sign (K : field) : bool :=
  let at_end offset := fst (at_fraction minimal (centre + offset) resolution) in
  (0 <? resolution)%bigZ && (at_end (-1) * at_end 1 <=? 0)%bigZ.

Theorem root_exists K : changes_sign K = true -> inhabited (embedding K).
Proof.
  intros [positive%real_ltb signs%real_leb]%andb_prop. rewrite real_0 in *.
  pose proof (at_fraction_sound minimal (centre + -1) _ positive) as left.
  pose proof (at_fraction_sound minimal (centre + 1) _ positive) as right.
  destruct (at_fraction _ (_ + -1) _) as [v s], (at_fraction _ (_ + 1) _) as [v' s'].
  destruct left as [Hs left], right as [Hs' right]. cbn [fst] in signs.
  rewrite real_mul, left, right, !real_add, real_1 in signs. change (real (-1)) with (-1) in signs.
  set (low := (real centre + -1) / _) in *. set (high := (real centre + 1) / _) in *.
  assert (low * real resolution = real centre - 1) by (unfold low; field; lra).
  assert (high * real resolution = real centre + 1) by (unfold high; field; lra).
  destruct (IVT_cor _ low high (horner_continuous (map real minimal))) as (a & between & root).
  - nra.
  - apply (Rmult_le_reg_l (real s * real s')); nra.
  - constructor. exists a; [easy.. | nra].
Qed.
