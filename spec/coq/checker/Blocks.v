(** * The polynomial of a [Factored] matrix (claims.md, "Matrices" and "Sums of squares")

    For a matrix B X Bᵀ whose rows stand for the polynomials w, the form is pᵀ X p with p = Bᵀ w. A
    block holds p and X. Which polynomials p are plays no part in the proof. *)

From Sharpbound Require Export Polynomials Matrices.

(** X is [common] times [wholes], plus [parts]. Few entries have a part, and [common] may have
    thousands of bits, so the two are multiplied out separately. *)
Record block := {
  basis : list zpoly;
  common : bigZ;
  wholes : matrix;
  parts : matrix;
  divisor : positive;
  evidence : hint;
}.

Definition entries (b : block) : matrix :=
  add_matrices (scale_matrix (common b) (wholes b)) (parts b).

Section Field.
  Context {K : field} {embedded : embedding K}.

  Definition block_semidefinite (b : block) : bool := is_semidefinite (entries b) (evidence b).

  Definition values (ps : list zpoly) (x : list R) : vector := fun i => zvalue (nth i ps zzero) x.

  (** p(x)ᵀ X p(y), up to a part that changes its sign when x and y change places. *)
  Definition kernel (b : block) (x y : list R) : R :=
    / IZR (Zpos (divisor b)) * form (entries b) (values (basis b) x) (values (basis b) y).

  Lemma kernel_semidefinite b : block_semidefinite b = true -> semidefinite (kernel b).
  Proof.
    intros checked%is_semidefinite_sound. apply semidefinite_scale.
    - apply Rlt_le, Rinv_0_lt_compat, IZR_positive.
    - now apply (semidefinite_compose (values (basis b))).
  Qed.

  Fixpoint expand_row (row : list number) (qs : list zpoly) : zpoly :=
    match row with
    | [] => zzero
    | a :: rest => zadd (zscale a (hd zzero qs)) (expand_row rest (tl qs))
    end.

  (** The cases of short rows only save time. *)
  Fixpoint expand (X : matrix) (ps qs : list zpoly) : zpoly :=
    match X with
    | [] => zzero
    | [] :: rest => expand rest (tl ps) (tl qs)
    | [a] :: rest =>
        zadd (expand rest (tl ps) (tl qs)) (zscale a (zmul (hd zzero ps) (hd zzero qs)))
    | row :: rest => zadd (expand rest (tl ps) (tl qs)) (zmul (hd zzero ps) (expand_row row qs))
    end.

  Definition evaluates (ps : list zpoly) (x : list R) (w : vector) : Prop :=
    forall i, values ps x i = w i.

  Lemma evaluates_step ps x w :
    evaluates ps x w -> zvalue (hd zzero ps) x = w 0%nat /\ evaluates (tl ps) x (shift w).
  Proof.
    intros H. split; [|intros i; unfold shift]; rewrite <- H; destruct ps; try easy. now destruct i.
  Qed.

  Lemma zvalue_expand_row row qs x z :
    evaluates qs x z -> zvalue (expand_row row qs) x = row_form row z.
  Proof.
    revert qs z. induction row as [|a row IH]; intros qs z [first rest]%evaluates_step; [easy|].
    cbn [expand_row row_form]. now rewrite zvalue_add, zvalue_scale, first, (IH _ _ rest).
  Qed.

  Lemma zvalue_expand X ps qs x w z :
    evaluates ps x w -> evaluates qs x z -> zvalue (expand X ps qs) x = form X w z.
  Proof.
    revert ps qs w z. induction X as [|row X IH]; intros ps qs w z [first rest]%evaluates_step Hz;
      [easy|].
    specialize (IH _ _ _ _ rest (proj2 (evaluates_step _ _ _ Hz))). cbn [expand form].
    destruct row as [|a [|]].
    - rewrite IH. cbn [row_form]. ring.
    - rewrite zvalue_add, zvalue_scale, zvalue_mul, first, (proj1 (evaluates_step _ _ _ Hz)), IH.
      cbn [row_form]. ring.
    - rewrite zvalue_add, zvalue_mul, first, (zvalue_expand_row _ _ _ _ Hz), IH. ring.
  Qed.

  Definition expand_block (b : block) (ps qs : list zpoly) : qpoly :=
    Over (zadd (zscale [common b] (expand (wholes b) ps qs)) (expand (parts b) ps qs)) (divisor b).

  Lemma value_expand_block b ps qs x w z :
    evaluates ps x w -> evaluates qs x z ->
    value (expand_block b ps qs) x = / IZR (Zpos (divisor b)) * form (entries b) w z.
  Proof.
    intros Hw Hz. unfold value, entries. cbn [expand_block numerator denominator].
    autorewrite with real. rewrite form_add, form_scale, !(zvalue_expand _ _ _ _ _ _ Hw Hz). lra.
  Qed.

  (** The sum of squares pᵀ X p. *)
  Definition square (b : block) : qpoly := expand_block b (basis b) (basis b).

  Lemma square_nonnegative b x : block_semidefinite b = true -> 0 <= value (square b) x.
  Proof.
    intros checked. unfold square.
    rewrite (value_expand_block _ _ _ x (values (basis b) x) (values (basis b) x)) by easy.
    apply (semidefinite_diagonal _ x (kernel_semidefinite b checked)).
  Qed.

  (** The kernel as a polynomial in the first two variables. *)
  Definition bivariate (b : block) : qpoly :=
    let in_variable i := map (fun p => zsubstitute p [zvariable i]) (basis b) in
    expand_block b (in_variable 0%nat) (in_variable 1%nat).

  Lemma value_bivariate b u v t : value (bivariate b) [u; v; t] = kernel b [u] [v].
  Proof.
    assert (renamed : forall i x, evaluates (map (fun p => zsubstitute p [zvariable i]) (basis b)) x
      (values (basis b) [nth i x 0])).
    { intros i x j. unfold values.
      change zzero with ((fun p => zsubstitute p [zvariable i]) zzero) at 1.
      rewrite map_nth, zvalue_substitute. cbn [map]. now rewrite zvalue_variable. }
    apply value_expand_block; apply renamed.
  Qed.
End Field.
