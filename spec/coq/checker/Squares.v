(** * Inequalities from sums of squares (claims.md, "Sums of squares") *)

From Sharpbound Require Export CodeBound Sphere.

Definition total (terms : list qpoly) : qpoly := fold_right add (constant 0) terms.

(** The sum of [term a b] over two lists, item by item. *)
Definition paired_sum {A B} (term : A -> B -> qpoly) (l : list A) (m : list B) : qpoly :=
  total (map (fun '(a, b) => term a b) (combine l m)).

Lemma paired_sum_nonnegative {A B} (term : A -> B -> qpoly) l m x :
  (forall a b, In a l -> In b m -> 0 <= value (term a b) x) -> 0 <= value (paired_sum term l m) x.
Proof.
  unfold paired_sum, total. revert m.
  induction l as [|a l IH]; intros [|b m] terms; cbn [combine map fold_right]; evaluate; try lra.
  apply Rplus_le_le_0_compat; [|apply IH]; intros; apply terms; cbn; auto.
Qed.

(** ** Non-positive on pairs *)

Definition pairs_identity (cos : Q) (g : qpoly) (h : list block) : bool :=
  is_zero (g + paired_sum (fun weight b => weight * square b) [one; interval_weight cos U] h)%poly.

Theorem nonpositive_on_pairs cos g h u :
  forallb block_semidefinite h = true -> pairs_identity cos g h = true ->
  -1 <= u <= Q2R cos -> value g [u] <= 0.
Proof.
  intros blocks identity%(is_zero_sound _ [u]) range. rewrite forallb_forall in blocks.
  rewrite value_add in identity. apply Rplus_opp_r_uniq in identity.
  enough (0 <= - value g [u]) by lra. rewrite <- identity.
  apply paired_sum_nonnegative. intros weight b Hweight Hb. rewrite value_mul.
  apply Rmult_le_pos; [|auto using square_nonnegative].
  destruct Hweight as [<-|[<-|[]]]; [|apply interval_weight_nonnegative]; evaluate; lra.
Qed.

(** ** Non-positive on triples *)

Lemma triple_weights_nonnegative cos u v t weight :
  triple_up_to (Q2R cos) u v t -> In weight (triple_weights cos) -> 0 <= value weight [u; v; t].
Proof.
  intros (Hu & Hv & Ht & determinant).
  assert (forall i, (i < 3)%nat -> 0 <= value (interval_weight cos (variable i)) [u; v; t])
    as factors.
  { intros [|[|[|i]]] Hi; [..|lia]; apply interval_weight_nonnegative; now evaluate. }
  intros [<-|[<-|[<-|[<-|[<-|[]]]]]]; evaluate; try lra.
  all: repeat first [apply factors; lia | apply Rplus_le_le_0_compat | apply Rmult_le_pos].
Qed.

(** The sum of s_i q_i, before averaging. *)
Definition weighted_squares (cos : Q) (squares : list (list block)) : qpoly :=
  let q := paired_sum (fun variables b => substitute (square b) variables) block_variables in
  paired_sum (fun weight blocks => weight * q blocks)%poly (triple_weights cos) squares.

Lemma weighted_squares_nonnegative cos squares u v t :
  forallb (forallb block_semidefinite) squares = true -> triple_up_to (Q2R cos) u v t ->
  0 <= value (weighted_squares cos squares) [u; v; t].
Proof.
  rewrite forallb_forall. intros checked triple.
  apply paired_sum_nonnegative. intros weight blocks Hweight Hblocks%checked.
  rewrite forallb_forall in Hblocks. rewrite value_mul.
  apply Rmult_le_pos; [now apply (triple_weights_nonnegative cos)|].
  apply paired_sum_nonnegative. intros variables b _ Hb.
  rewrite value_substitute. auto using square_nonnegative.
Qed.

Definition triples_identity (cos : Q) (f : qpoly) (squares : list (list block)) : bool :=
  is_zero (symmetrize (f + weighted_squares cos squares)).

Theorem nonpositive_on_triples cos p f squares u v t :
  (forall u v t, value p [u; v; t] = f u v t) ->
  forallb (forallb block_semidefinite) squares = true -> triples_identity cos p squares = true ->
  triple_up_to (Q2R cos) u v t -> sym f u v t <= 0.
Proof.
  intros same blocks identity%(is_zero_sound _ [u; v; t]) triple.
  rewrite <- identity, (value_symmetrize _ _ _ _ _ (fun u v t => value_add _ _ [u; v; t])).
  unfold sym. apply Rmult_le_compat_l; [lra|].
  assert (term : forall u v t, triple_up_to (Q2R cos) u v t ->
    f u v t <= value p [u; v; t] + value (weighted_squares cos squares) [u; v; t]).
  { intros a b c sign%(weighted_squares_nonnegative cos squares); [rewrite same; lra | easy]. }
  do 5 (apply Rplus_le_compat; [|apply term; unfold triple_up_to in *; lra]). now apply term.
Qed.
