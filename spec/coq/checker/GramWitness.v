(** * A code from its Gram matrix (claims.md, "Witnesses")

    With X = L D Lᵀ, the Gram matrix is C D Cᵀ for C = B L. Point i has the coordinates C_ik √D_k.
    Here C is the list [rows], and D is [weights] over [scale]. *)

From Sharpbound Require Export Energy Polynomials Steps.

Record gram_witness := { weights : list number; scale : positive; rows : list (list number) }.

(** Inner products, each with the number of ordered pairs that have it. *)
Definition distribution := list (qpoly * N).

Fixpoint products (l m : list number) : list number :=
  match l, m with
  | a :: l, b :: m => nmul a b :: products l m
  | _, _ => []
  end.

Lemma products_length l m : (length (products l m) <= length l)%nat.
Proof.
  revert m. induction l as [|a l IH]; intros [|b m]; cbn [products length]; auto with arith.
Qed.

Section Field.
  Context {K : field} {embedded : embedding K}.

  Definition place (l : list number) : vector := fun k => val (nth k l []).

  Lemma place_products l m k : place (products l m) k = place l k * place m k.
  Proof.
    unfold place. revert m k. induction l as [|a l IH]; intros [|b m] [|k]; cbn [products nth].
    all: rewrite ?val_nil, ?val_mul, ?IH; ring.
  Qed.

  Lemma sum_places n l : (length l <= n)%nat -> val (nsum l) = sum_below n (place l).
  Proof.
    revert n. induction l as [|a l IH]; intros n fits.
    - symmetry. apply sum_zero. now intros [|].
    - destruct n as [|n]; cbn [length] in fits; [lia|].
      rewrite val_sum_cons, sum_first, (IH n) by lia. easy.
  Qed.

  (** ** Counting the inner products *)

  Fixpoint sum_over (D : distribution) (f : R -> R) : R :=
    match D with
    | [] => 0
    | (t, count) :: rest => INR (N.to_nat count) * f (value t []) + sum_over rest f
    end.

  Section Counting.
    Variable w : gram_witness.
    Let fraction (t : number) : qpoly := Over (Constant t) (scale w).

    Definition as_distribution (tally : list (number * N)) : distribution :=
      map (fun entry => (fraction (fst entry), snd entry)) tally.

    Fixpoint count_pair (t : number) (tally : list (number * N)) : list (number * N) :=
      match tally with
      | [] => [(t, 2%N)]
      | (known, count) :: rest =>
          if all_zero (nadd t (nopp known)) then (known, (count + 2)%N) :: rest
          else (known, count) :: count_pair t rest
      end.

    Lemma sum_count_pair t tally f :
      sum_over (as_distribution (count_pair t tally)) f =
      2 * f (val t / IZR (Zpos (scale w))) + sum_over (as_distribution tally) f.
    Proof.
      unfold as_distribution. induction tally as [|[known count] rest IH]; [easy|].
      cbn [count_pair].
      destruct all_zero eqn:same; cbn [map sum_over fst snd]; [|rewrite IH; ring].
      apply all_zero_sound in same. rewrite val_add, val_opp in same.
      replace (val t) with (val known) by lra. rewrite Nnat.N2Nat.inj_add, plus_INR.
      change (INR (N.to_nat 2)) with (1 + 1). unfold value.
      cbn [fraction numerator denominator zvalue].
      ring.
    Qed.

    Fixpoint count_pairs (l : list (list number)) : list (number * N) :=
      match l with
      | [] => []
      | row :: later =>
          let weighted := products (weights w) row in
          let count other := count_pair (reduce (nsum (products weighted other))) in
          fold_right count (count_pairs later) later
      end.

    Definition distribution_of : distribution := as_distribution (count_pairs (rows w)).

    Definition is_gram (n size : N) : bool :=
      let is_unit row := equal (fraction (nsum (products (products (weights w) row) row))) one in
      (N.of_nat (length (weights w)) <=? n)%N && (N.of_nat (length (rows w)) =? size)%N
      && forallb nis_nonnegative (weights w) && forallb is_unit (rows w).

    Definition realises (n size : nat) (x : nat -> vector) (D : distribution) : Prop :=
      unit_vectors n size x /\ forall f, energy n size x f = sum_over D f.

    Theorem is_gram_sound n size :
      is_gram n size = true -> exists x, realises (N.to_nat n) (N.to_nat size) x distribution_of.
    Proof.
      unfold is_gram. rewrite !andb_true_iff, N.leb_le, N.eqb_eq. intros [[[fits <-] signs] unit].
      pose proof (IZR_positive (scale w)) as positive. set (d := IZR (Zpos (scale w))) in *.
      assert (nonnegative : forall k, 0 <= place (weights w) k / d).
      { intros k. apply Rle_mult_inv_pos; [|easy]. unfold place.
        destruct (le_lt_dec (length (weights w)) k); [rewrite nth_overflow by easy;
          apply Rle_refl|].
        now apply nis_nonnegative_sound, forallb_nth. }
      set (point row k := place row k * sqrt (place (weights w) k / d)).
      assert (gram : forall row other, inner (N.to_nat n) (point row) (point other) =
        val (nsum (products (products (weights w) row) other)) / d).
      { intros row other. rewrite (sum_places (N.to_nat n)) by (rewrite !products_length; lia).
        unfold inner, point, Rdiv at 3. termwise k. rewrite !place_products.
        pose proof (sqrt_sqrt _ (nonnegative k)) as square. set (s := sqrt _) in *.
        replace (place (weights w) k) with (s * s * d) by (rewrite square; field; lra). field. lra.
        }
      exists (fun i => point (nth i (rows w) [])). rewrite Nnat.Nat2N.id. split.
      - intros i Hi. rewrite gram.
        pose proof (equal_sound _ _ (forallb_nth _ _ i [] unit Hi)) as norm.
        now evaluate in norm.
      - intros f. unfold distribution_of. clear unit.
        induction (rows w) as [|row later IH]; [easy|].
        cbn [length count_pairs]. rewrite energy_first. cbn [nth]. rewrite IH. clear IH.
        generalize (count_pairs later). intros tally.
        induction later as [|other later IH]; cbn [length fold_right]; [cbn [sum_below]; ring|].
        rewrite sum_first, sum_count_pair, <- IH, val_reduce. cbn [nth]. rewrite gram. fold d. ring.
    Qed.
  End Counting.

  (** ** What follows from a distribution *)

  Definition all_values (test : qpoly -> bool) (D : distribution) : bool :=
    forallb test (map fst D).

  Lemma all_values_sound {n size x D test} (property : R -> Prop) :
    realises n size x D -> all_values test D = true ->
    (forall t, test t = true -> property (value t [])) -> all_inner_products n size x property.
  Proof.
    intros [_ sums] all sound i j Hi Hj other.
    set (values := map (fun t => value t []) (map fst D)).
    set (outside t := if in_dec Req_EM_T t values then 0 else 1).
    assert (zero : forall D', incl D' D -> sum_over D' outside = 0).
    { induction D' as [|[t count] rest IH]; [easy|]. intros [first later%IH]%incl_cons_inv.
      cbn [sum_over]. rewrite later. unfold outside. destruct in_dec as [|[]]; [ring|].
      apply (in_map (fun t => value t [])), (in_map fst _ _ first). }
    assert (small : outside (inner n (x i) (x j)) <= energy n size x outside).
    { apply term_le_energy; auto. intros ? ? _ _ _. unfold outside. destruct in_dec; lra. }
    rewrite sums, zero in small by apply incl_refl. unfold outside in small.
    destruct in_dec as [inside|]; [|lra].
    apply (proj1 (Forall_forall property values)); [|easy]. now apply (forallb_map test).
  Qed.

  Definition energy_of (D : distribution) (p : qpoly) : qpoly :=
    total (map (fun entry => natural (snd entry) * apply_to p (fst entry))%poly D).

  Lemma energy_of_sound {n size x D} p :
    realises n size x D -> value (energy_of D p) [] = energy n size x (fun t => value p [t]).
  Proof.
    intros [_ ->]. unfold energy_of, total.
    induction D as [|[t count] rest IH]; cbn [map fold_right sum_over fst snd]; evaluate; lra.
  Qed.

  Definition is_listed (allowed : list scalar) (t : qpoly) : bool :=
    existsb (fun a => equal (lift a) t) allowed.

  Lemma is_listed_sound allowed t :
    is_listed allowed t = true -> In (value t []) (map (scalar_at α) allowed).
  Proof. intros (a & inside & <-%equal_sound)%existsb_exists. evaluate. now apply in_map. Qed.

  (** The checks of a witness for energy. *)
  Definition witness_steps (n size : N) (w : gram_witness) (D : distribution) allowed : list step :=
    [ Step "the witness is not so many distinct unit vectors"
        (is_gram w n size && all_values (fun t => below t one) D);
      Step "the witness has an inner product that is not listed"
        (all_values (is_listed allowed) D) ].

  Lemma witness_sound n size w allowed :
    passes (witness_steps n size w (distribution_of w) allowed) ->
    exists x, realises (N.to_nat n) (N.to_nat size) x (distribution_of w) /\
      distinct_unit_vectors (N.to_nat n) (N.to_nat size) x /\
      all_inner_products (N.to_nat n) (N.to_nat size) x (fun t => In t (map (scalar_at α) allowed)).
  Proof.
    intros ([[x found]%is_gram_sound distinct]%andb_prop & listed & _).
    exists x. split; [easy|]. split; [split; [apply found|]|].
    - apply (all_values_sound _ found distinct). intros t less%below_sound. now evaluate in less.
    - apply (all_values_sound _ found listed), is_listed_sound.
  Qed.
End Field.
