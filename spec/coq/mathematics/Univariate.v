(** * Real polynomials in one variable, as lists of coefficients with the constant first *)

From Sharpbound Require Export Sums.

Fixpoint horner (p : list R) (x : R) : R :=
  match p with
  | [] => 0
  | c :: rest => c + x * horner rest x
  end.

Lemma divide_by_root p r :
  exists q, length q = pred (length p) /\ forall x, horner p x = horner p r + (x - r) * horner q x.
Proof.
  induction p as [|c [|d p] IH].
  1, 2: exists []; split; [easy | intros; cbn; ring].
  destruct IH as (q & shorter & IH). exists (horner (d :: p) r :: q). split; [cbn in *; lia|].
  intros x. change (horner (c :: ?p) ?y) with (c + y * horner p y). rewrite (IH x). cbn. ring.
Qed.

Lemma zero_on_interval p low high :
  low < high -> (forall x, low < x < high -> horner p x = 0) -> forall x, horner p x = 0.
Proof.
  remember (length p) as size eqn:E. revert p high E.
  induction size as [|size IH]; intros p high E interval zero x; [now destruct p|].
  set (r := (low + high) / 2). assert (low < r < high) by (unfold r; lra).
  destruct (divide_by_root p r) as (q & shorter & quotient). rewrite (zero r) in quotient by easy.
  rewrite quotient, (IH q r); [ring | lia | easy |].
  intros y Hy. specialize (quotient y). rewrite zero in quotient by lra. nra.
Qed.
