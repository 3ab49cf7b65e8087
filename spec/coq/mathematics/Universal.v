(** * Universal optimality (claims.md, "Universal optimality")

    Interpolation is not needed. As (1 + t) π_j = π_(j+1) + (1 + t_(j+1)) π_j, each power of 1 + t
    is a non-negative combination of the π_j and of multiples of π_m. Bernstein's theorem and a
    limit give the other potentials. *)

From Sharpbound Require Export Energy Bernstein.

(** ** Limits *)

Lemma constant_converges c : Un_cv (fun _ => c) c.
Proof. intros ε positive. exists 0%nat. intros. apply Rabs_def1; lra. Qed.

Lemma limit_at_least a limit start c :
  Un_cv a limit -> (forall m, (start <= m)%nat -> c <= a m) -> c <= limit.
Proof.
  intros converges above. apply Rnot_lt_le. intros reversed.
  destruct (converges (c - limit) ltac:(lra)) as [m near].
  specialize (above (start + m)%nat ltac:(lia)).
  pose proof (Rabs_def2 _ _ (near (start + m)%nat ltac:(lia))). lra.
Qed.

Lemma sum_converges size (f : nat -> nat -> R) limit :
  (forall i, (i < size)%nat -> Un_cv (fun m => f m i) (limit i)) ->
  Un_cv (fun m => Σ (i < size) f m i) (sum_below size limit).
Proof.
  induction size as [|size IH]; intros terms; [apply (constant_converges 0)|].
  apply (CV_plus (fun m => Σ (i < size) f m i)); auto.
Qed.

Lemma energy_converges n size x (f : nat -> R -> R) limit :
  all_inner_products n size x (fun t => Un_cv (fun m => f m t) (limit t)) ->
  Un_cv (fun m => energy n size x (f m)) (energy n size x limit).
Proof.
  intros terms. do 2 (apply sum_converges; intros).
  destruct Nat.eq_dec; [apply constant_converges | now apply terms].
Qed.

Lemma series_ends f c degree :
  expands f c -> (forall k, (degree < k)%nat -> c k = 0) -> is_polynomial degree f.
Proof.
  intros series zero. exists c. intros t range. apply (UL_sequence _ _ _ (series t range)).
  intros ε positive. exists (S degree). intros m late.
  replace (sum_below m _) with (Σ (k < S degree) c k * (1 + t) ^ k); [apply Rabs_def1; lra|].
  induction late as [|m late IH]; [easy|]. rewrite IH. cbn [sum_below]. rewrite (zero m late). ring.
Qed.

(** ** Two configurations *)

Section Comparison.
  Variables (n size : nat) (x y : nat -> vector).

  (** How much more energy y has than x. *)
  Definition excess (f : R -> R) : R := energy n size y f - energy n size x f.

  Lemma excess_linear f c g h :
    (forall t, h t = f t + c * g t) -> excess h = excess f + c * excess g.
  Proof. intros same. unfold excess. rewrite !(energy_linear _ _ _ _ _ _ _ same). ring. Qed.

  (** The excess for (1 + t)^k π(t). *)
  Definition moment (π : R -> R) (k : nat) : R := excess (fun t => (1 + t) ^ k * π t).

  Lemma moment_0 π : moment π 0 = excess π.
  Proof. unfold moment. rewrite (excess_linear π 0 π) by (intros; ring). ring. Qed.

  (** The moments from [start] on are positive: all of them if [all] holds, and else the first. *)
  Definition strict (all : Prop) (start : nat) (π : R -> R) : Prop :=
    forall k, (start <= k)%nat -> all \/ k = start -> 0 < moment π k.

  Section LastProduct.
    Variable π : R -> R.
    Hypothesis zero : all_inner_products n size x (fun t => π t = 0).
    Hypothesis sign : all_inner_products n size y (fun t => -1 <= t /\ 0 <= π t).

    Let terms k : all_inner_products n size y (fun t => 0 <= (1 + t) ^ k * π t).
    Proof.
      intros i j Hi Hj other. destruct (sign i j Hi Hj other).
      apply Rmult_le_pos; [apply pow_le|]; lra.
    Qed.

    Let only_y k : moment π k = energy n size y (fun t => (1 + t) ^ k * π t).
    Proof.
      unfold moment, excess. rewrite (energy_zero n size x); [ring|].
      intros i j ? ? ?. rewrite zero by easy. ring.
    Qed.

    Lemma last_product k : 0 <= moment π k.
    Proof.
      rewrite only_y, <- (energy_zero n size y (fun _ => 0)) by easy. apply energy_le, terms.
    Qed.

    Lemma last_product_strict :
      all_inner_products n size y (fun u => π u <> 0 -> strict (-1 < u) 0 π).
    Proof.
      intros i j Hi Hj other nonzero k _ cases. rewrite only_y.
      refine (Rlt_le_trans _ _ _ _ (term_le_energy _ _ _ _ (terms k) i j Hi Hj other)).
      destruct (sign i j Hi Hj other). apply Rmult_lt_0_compat; [|lra].
      destruct cases as [| ->]; [apply pow_lt | cbn]; lra.
    Qed.
  End LastProduct.

  Section EarlierProduct.
    Variables (π next : R -> R) (node : R).
    Hypothesis range : -1 <= node.
    Hypothesis product : forall t, next t = (t - node) * π t.
    Hypothesis first : 0 <= excess π.
    Hypothesis later : forall k, 0 <= moment next k.

    Let recurrence k : moment π (S k) = moment next k + (1 + node) * moment π k.
    Proof. apply excess_linear. intros. rewrite product. cbn [pow]. ring. Qed.

    Lemma earlier_product k : 0 <= moment π k.
    Proof.
      induction k as [|k IH]; [now rewrite moment_0|]. rewrite recurrence. specialize (later k).
      nra.
    Qed.

    Lemma earlier_product_strict u start :
      -1 <= u -> u <> node -> (start = 0%nat -> 0 < excess π) ->
      strict (-1 < u) (pred start) next ->
      forall k, (start <= k)%nat -> 0 < moment π k.
    Proof.
      intros low other lowered grows. induction k as [|k IH]; intros late.
      - rewrite moment_0. apply lowered. lia.
      - rewrite recurrence. pose proof (earlier_product k). pose proof (later k).
        destruct (Nat.eq_dec k (pred start)) as [same|]; [|destruct low as [above| <-]].
        + specialize (grows k ltac:(lia) (or_intror same)). nra.
        + specialize (grows k ltac:(lia) (or_introl above)). nra.
        + specialize (IH ltac:(lia)). nra.
    Qed.
  End EarlierProduct.

  Section Series.
    Variables (π f : R -> R).
    Hypothesis one : forall t, π t = 1.
    Hypothesis powers : forall k, 0 <= moment π k.
    Hypotheses (Hx : distinct_unit_vectors n size x) (Hy : distinct_unit_vectors n size y).

    Lemma term_le_excess c k : (forall k, 0 <= c k) -> expands f c -> c k * moment π k <= excess f.
    Proof.
      intros signs series. set (partial m t := Σ (k < m) c k * (1 + t) ^ k).
      apply (limit_at_least (fun m => excess (partial m)) _ (S k)).
      - apply CV_minus; apply energy_converges; intros i j ? ? ?; apply series.
        + now apply (distinct_range _ _ _ Hy).
        + now apply (distinct_range _ _ _ Hx).
      - intros m late. replace (excess (partial m)) with (Σ (k < m) c k * moment π k).
        { apply (term_le_sum m (fun k => c k * moment π k)); auto using Rmult_le_pos. }
        clear late. induction m as [|m IH]; cbn [sum_below].
        + unfold excess. rewrite !energy_zero by easy. ring.
        + rewrite IH. symmetry. apply excess_linear. intros. rewrite one. unfold partial. cbn. ring.
    Qed.

    Theorem powers_suffice : absolutely_monotonic f -> 0 <= excess f.
    Proof.
      intros (c & signs & series)%bernstein.
      refine (Rle_trans _ _ _ _ (term_le_excess c 0 signs series)). now apply Rmult_le_pos.
    Qed.

    Theorem tie_is_polynomial degree :
      absolutely_monotonic f -> (forall k, (degree < k)%nat -> 0 < moment π k) -> excess f <= 0 ->
      is_polynomial degree f.
    Proof.
      intros (c & signs & series)%bernstein grows tie. apply (series_ends _ _ _ series).
      intros k positive%grows. pose proof (term_le_excess c k signs series). specialize (signs k).
      nra.
    Qed.
  End Series.
End Comparison.
