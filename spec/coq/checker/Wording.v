(** * Numbers and polynomials as one would write them

    These functions leave out terms of 0 and factors of 1, so that a theorem is easy to read. *)

From Sharpbound Require Export Polynomials.

Inductive coefficient := Whole (z : Z) | Other (c : R).

Definition coefficient_value (c : coefficient) : R :=
  match c with Whole z => IZR z | Other c => c end.

(** c x^k *)
Definition term (x : R) (k : nat) (c : coefficient) : R :=
  let monomial := match k with 1%nat => x | _ => x ^ k end in
  match k, c with
  | O, _ => coefficient_value c
  | _, Whole 1 => monomial
  | _, Whole (-1) => - monomial
  | _, _ => coefficient_value c * monomial
  end.

Lemma term_value x k c : term x k c = coefficient_value c * x ^ k.
Proof. destruct k as [|[|k]], c as [[|[]|[]]|]; cbn [term coefficient_value pow]; ring. Qed.

(** The terms from x^k on, the highest first, unless all are zero. *)
Fixpoint terms (x : R) (k : nat) (cs : list coefficient) : option R :=
  match cs with
  | [] => None
  | c :: rest =>
      match c, terms x (S k) rest with
      | Whole 0, higher => higher
      | _, None => Some (term x k c)
      | Whole (Zneg p), Some higher => Some (higher - term x k (Whole (Zpos p)))
      | _, Some higher => Some (higher + term x k c)
      end
  end.

Definition or_zero (sum : option R) : R := match sum with Some sum => sum | None => 0 end.
Definition written (cs : list coefficient) (x : R) : R := or_zero (terms x 0 cs).

Lemma written_value cs x : written cs x = horner (map coefficient_value cs) x.
Proof.
  enough (forall k, or_zero (terms x k cs) = x ^ k * horner (map coefficient_value cs) x) as all.
  { unfold written. rewrite all. ring. }
  induction cs as [|c cs IH]; intros k; [cbn; ring|]. specialize (IH (S k)).
  cbn [terms map horner pow] in *.
  destruct c as [[|p|p]|c], (terms x (S k) cs); cbn [or_zero] in *; rewrite ?term_value;
    cbn [coefficient_value]; rewrite ?IZR_NEG; lra.
Qed.

Definition written_scalar (a : R) (s : scalar) : R :=
  let sum := written (map Whole (top s)) a in
  match bottom s with
  | 1%positive => sum
  | d => sum / IZR (Zpos d)
  end.

Lemma written_scalar_value a s : written_scalar a s = scalar_at a s.
Proof.
  unfold written_scalar, scalar_at. rewrite written_value, map_map.
  change (map _ (top s)) with (map IZR (top s)) at 1 2 3. destruct (bottom s); lra.
Qed.

Lemma written_scalars a l : map (written_scalar a) l = map (scalar_at a) l.
Proof. apply map_ext, written_scalar_value. Qed.

Definition as_coefficient (a : R) (s : scalar) : coefficient :=
  match s with
  | Scalar [] _ => Whole 0
  | Scalar [z] 1 => Whole z
  | _ => Other (written_scalar a s)
  end.

Definition written_polynomial (a : R) (cs : list scalar) : R -> R :=
  fun t => written (map (as_coefficient a) cs) t.

Lemma written_polynomial_value a cs t : written_polynomial a cs t = horner (map (scalar_at a) cs) t.
Proof.
  unfold written_polynomial. rewrite written_value, map_map. f_equal. apply map_ext.
  intros [[|z [|]] []]; try apply written_scalar_value; unfold scalar_at; cbn; lra.
Qed.

(** ** Several claims *)

Fixpoint conjunction (first : Prop) (rest : list Prop) : Prop :=
  match rest with
  | [] => first
  | next :: rest => first /\ conjunction next rest
  end.

Lemma conjunction_intro (first : Prop) rest :
  first -> Forall (fun P : Prop => P) rest -> conjunction first rest.
Proof. intros H all. revert first H. induction all; cbn; auto. Qed.
