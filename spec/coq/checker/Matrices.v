(** * Positive semidefinite matrices (claims.md, "Matrices")

    A matrix X is proved semidefinite by a hint: scales s_i, a number c and a matrix L, for which
    s_i s_j X_ij - c (L Lᵀ)_ij is diagonally dominant. The hint is in integers, and may be
    empty: then X itself is dominant. *)

From Sharpbound Require Export Numbers Kernels.

(** A quadratic form. Row i lists the coefficients of w_i w_i, w_i w_(i+1), ..., so it holds the
    entries of the symmetric matrix from the diagonal on, those after the first doubled. *)
Definition matrix := list (list number).

Record hint := { scales : list bigZ; multiple : bigZ; factor : list (list bigZ) }.

Definition shift (w : vector) : vector := fun i => w (S i).

Section Field.
  Context {K : field} {embedded : embedding K}.

  Fixpoint row_form (row : list number) (z : vector) : R :=
    match row with
    | [] => 0
    | a :: rest => val a * z 0%nat + row_form rest (shift z)
    end.

  Fixpoint form (X : matrix) (w z : vector) : R :=
    match X with
    | [] => 0
    | row :: rest => w 0%nat * row_form row z + form rest (shift w) (shift z)
    end.

  Lemma row_form_linear row size c z :
    row_form row (fun k => Σ (j < size) c j * z j k) = Σ (j < size) c j * row_form row (z j).
  Proof.
    revert z. induction row as [|a row IH]; intros z; cbn [row_form].
    - rewrite sum_zero; intros; ring.
    - unfold shift. rewrite IH. termwise j. ring.
  Qed.

  Lemma form_semidefinite X : (forall w, 0 <= form X w w) -> semidefinite (form X).
  Proof.
    intros nonnegative size w c.
    apply (Rle_trans _ _ _ (nonnegative (fun k => Σ (j < size) c j * w j k))), Req_le.
    clear nonnegative. revert w. induction X as [|row X IH]; intros w; cbn [form].
    - symmetry. do 2 (apply sum_zero; intros). ring.
    - unfold shift. rewrite IH, <- sum_scale_right, <- sum_add.
      apply sum_ext. intros i _. rewrite row_form_linear. termwise j. ring.
  Qed.

  (** ** Sums *)

  Definition add_lists : list number -> list number -> list number := merge nadd.
  Definition add_matrices : matrix -> matrix -> matrix := merge add_lists.
  Definition scale_matrix (c : bigZ) : matrix -> matrix := map (map (nscale c)).

  Lemma row_form_add l m z : row_form (add_lists l m) z = row_form l z + row_form m z.
  Proof.
    unfold add_lists. revert m z. induction l as [|a l IH]; intros [|b m] z; cbn [merge row_form].
    4: rewrite IH, val_add.
    all: ring.
  Qed.

  Lemma form_add X Y w z : form (add_matrices X Y) w z = form X w z + form Y w z.
  Proof.
    unfold add_matrices. revert Y w z.
    induction X as [|l X IH]; intros [|m Y] w z; cbn [merge form].
    4: rewrite IH, row_form_add.
    all: ring.
  Qed.

  Lemma form_scale c X w z : form (scale_matrix c X) w z = real c * form X w z.
  Proof.
    assert (rows : forall row z, row_form (map (nscale c) row) z = real c * row_form row z).
    { induction row as [|a row IH]; intros; cbn [map row_form]; rewrite ?IH, ?val_scale; ring. }
    unfold scale_matrix. revert w z.
    induction X as [|row X IH]; intros; cbn [map form]; rewrite ?IH, ?rows; ring.
  Qed.

  (** ** Scaling rows and columns *)

  Fixpoint rescale_row (s : bigZ) (scales : list bigZ) (row : list number) : list number :=
    match row with
    | [] => []
    | a :: rest => nscale (s * hd 1 scales)%bigZ a :: rescale_row s (tl scales) rest
    end.

  Fixpoint rescale (scales : list bigZ) (X : matrix) : matrix :=
    match X with
    | [] => []
    | row :: rest => rescale_row (hd 1%bigZ scales) scales row :: rescale (tl scales) rest
    end.

  Definition scaled (scales : list bigZ) (w z : vector) : Prop :=
    forall i, z i = real (nth i scales 1%bigZ) * w i.

  Lemma scaled_step scales w z :
    scaled scales w z ->
    z 0%nat = real (hd 1%bigZ scales) * w 0%nat /\ scaled (tl scales) (shift w) (shift z).
  Proof.
    intros H. split; [|intros i; unfold shift]; rewrite H; destruct scales; try easy.
    now destruct i.
  Qed.

  Lemma row_form_rescale s scales row w z :
    scaled scales w z -> row_form (rescale_row s scales row) w = real s * row_form row z.
  Proof.
    revert scales w z. induction row as [|a row IH]; intros scales w z [first rest]%scaled_step;
      cbn [rescale_row row_form]; [|rewrite (IH _ _ _ rest), first, val_scale, real_mul]; ring.
  Qed.

  Lemma form_rescale scales X w z : scaled scales w z -> form (rescale scales X) w w = form X z z.
  Proof.
    revert scales w z. induction X as [|row X IH]; intros scales w z H; [easy|].
    destruct (scaled_step _ _ _ H) as [first rest]. cbn [rescale form].
    rewrite (IH _ _ _ rest), (row_form_rescale _ _ _ _ _ H), first. ring.
  Qed.

  (** ** The matrix c L Lᵀ *)

  Fixpoint gram_matrix (c : bigZ) (L : list (list bigZ)) : matrix :=
    match L with
    | [] => []
    | l :: rest =>
        ([(c * dot l l)%bigZ] :: map (fun m => [(c * (2 * dot l m))%bigZ]) rest)
        :: gram_matrix c rest
    end.

  (** The vector Lᵀ w. *)
  Fixpoint combination (L : list (list bigZ)) (w : vector) : vector :=
    match L with
    | [] => fun _ => 0
    | l :: rest => mix (w 0%nat) (coordinates l) 1 (combination rest (shift w))
    end.

  Lemma form_gram n c L w :
    Forall (fun l => length l <= n)%nat L ->
    form (gram_matrix c L) w w = real c * inner n (combination L w) (combination L w).
  Proof.
    assert (origin :
      forall x, inner n x (fun _ => 0) = 0) by (intros; apply sum_zero; intros; ring).
    intros fit. revert w. induction fit as [|l L fits _ IH]; intros w;
      cbn [gram_matrix form row_form combination]; [rewrite origin; ring|].
    assert (cross : forall z, row_form (map (fun m => [(c * (2 * dot l m))%bigZ]) L) z =
      2 * real c * inner n (coordinates l) (combination L z)).
    { clear IH. induction L as [|m L IH]; intros z; cbn [map row_form combination];
        [rewrite origin; ring|].
      rewrite IH, inner_mix_right, val_cons, val_nil, !real_mul, (dot_inner n) by easy.
      change (real 2) with 2. ring. }
    rewrite IH, cross, inner_mix, val_cons, val_nil, real_mul, (dot_inner n) by easy. ring.
  Qed.

  Lemma form_gram_nonpositive c L w : real c <= 0 -> form (gram_matrix c L) w w <= 0.
  Proof.
    intros sign. set (n := list_max (map (@length _) L)). rewrite (form_gram n).
    - pose proof (inner_self_nonnegative n (combination L w)). nra.
    - now apply (Forall_map (@length _) (fun k => k <= n)%nat), list_max_le.
  Qed.

  (** ** Diagonal dominance *)

  (** [above] has, for each remaining column, the sum of the magnitudes in the earlier rows. *)
  Fixpoint dominant (above : list number) (X : matrix) : bool :=
    match X with
    | [] => match above with [] => true | _ => false end
    | [] :: _ => false
    | (diagonal :: row) :: rest =>
        let sizes := map magnitude row in
        BigZ.leb 0 (lower (nadd (nscale 2 diagonal) (nopp (nsum (hd [] above :: sizes)))))
        && dominant (add_lists (tl above) sizes) rest
    end.

  Lemma cross_terms row x z :
    0 <= val (nsum (map magnitude row)) * (x * x) + 2 * x * row_form row z
         + row_form (map magnitude row) (fun i => z i * z i).
  Proof.
    revert z. induction row as [|a row IH]; intros z; cbn [map row_form].
    - change (val _) with 0. lra.
    - specialize (IH (shift z)). rewrite val_sum_cons. unfold shift in *.
      destruct (magnitude_sound a) as [low high].
      apply (Rmult_le_compat_r _ _ _ (Rle_0_sqr (x + z 0%nat))) in low.
      apply (Rmult_le_compat_r _ _ _ (Rle_0_sqr (x - z 0%nat))) in high. unfold Rsqr in *. lra.
  Qed.

  Lemma dominant_sound above X w :
    dominant above X = true -> row_form above (fun i => w i * w i) <= 2 * form X w w.
  Proof.
    revert above w.
    induction X as [|[|diagonal row] X IH]; intros above w; cbn [dominant]; [|easy|].
    - destruct above; [cbn; lra | easy].
    - intros [first%lower_nonnegative rest%(IH _ (shift w))]%andb_prop.
      rewrite val_add, val_scale, val_opp, val_sum_cons in first.
      change (real 2) with 2 in first.
      apply (Rmult_le_compat_r _ _ _ (Rle_0_sqr (w 0%nat))) in first.
      rewrite row_form_add in rest. pose proof (cross_terms row (w 0%nat) (shift w)).
      destruct above; cbn [form row_form hd tl] in *; change (val []) with 0 in first;
        unfold shift, Rsqr in *; lra.
  Qed.

  (** ** The check *)

  Definition is_semidefinite (X : matrix) (h : hint) : bool :=
    forallb (BigZ.ltb 0) (scales h) && (0 <=? multiple h)%bigZ
    && dominant [] (add_matrices (rescale (scales h) X) (gram_matrix (- multiple h) (factor h))).

  Theorem is_semidefinite_sound X h : is_semidefinite X h = true -> semidefinite (form X).
  Proof.
    intros [[positive sign%real_leb]%andb_prop rest]%andb_prop. apply form_semidefinite. intros z.
    set (w i := z i / real (nth i (scales h) 1%bigZ)).
    apply (dominant_sound _ _ w) in rest. rewrite form_add, (form_rescale _ _ w z) in rest.
    - pose proof (form_gram_nonpositive (- multiple h) (factor h) w) as gram.
      rewrite real_opp in gram. rewrite real_0 in sign. cbn [row_form] in rest. lra.
    - intros i. unfold w. field. destruct (le_lt_dec (length (scales h)) i) as [beyond|inside].
      + rewrite nth_overflow, real_1 by easy. lra.
      + apply Rgt_not_eq, (real_ltb 0), (forallb_nth (BigZ.ltb 0)); easy.
  Qed.
End Field.
