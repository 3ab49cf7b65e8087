(** * From the exported integers to a claim and a certificate (docs/coq.md, "The export")

    Nothing is proved about this file, and nothing need be: [check_sound] holds for every claim and
    certificate, and the theorem that is printed is the claim that was read. *)

From Coq Require Import Uint63 PArray.
From Sharpbound Require Import Check.

(** ** Words to integers

    A word is 17 decimal digits of an integer and then a tag: 0 if more words follow, and otherwise
    1 for a positive integer and 2 for a negative one. *)

Definition words (chunk : array int) (later : list int) : list int :=
  let size := PArray.length chunk in
  let step '(i, later) := ((i - 1)%uint63, PArray.get chunk (i - 1) :: later) in
  snd (N.iter (Z.to_N (to_Z size)) step (size, later)).

Fixpoint integers (front : bigN) (words : list int) : list bigZ :=
  match words with
  | [] => []
  | word :: rest =>
      let value := (front * 100000000000000000 + BigN.N0 (word / 10)%uint63)%bigN in
      let tag := (word mod 10)%uint63 in
      if (tag =? 0)%uint63 then integers value rest
      else (if (tag =? 1)%uint63 then BigZ.Pos value else BigZ.Neg value) :: integers 0 rest
  end.

(** ** Integers to records *)

Definition reader (A : Type) := list bigZ -> A * list bigZ.

Definition done {A} (a : A) : reader A := fun input => (a, input).

Notation "x <- first ;; second" := (fun input => let (x, rest) := first input in second rest)
  (at level 61, first at next level, right associativity, only parsing).

Definition integer : reader bigZ := fun input => (hd 0%bigZ input, tl input).
Definition small : reader Z := a <- integer ;; done (BigZ.to_Z a).
Definition count : reader nat := z <- small ;; done (Z.to_nat z).
Definition flag : reader bool := z <- small ;; done (Z.odd z).
Definition rational : reader Q := p <- small ;; q <- small ;; done (p # Z.to_pos q).

Fixpoint several {A} (item : reader A) (n : nat) : reader (list A) :=
  match n with
  | O => done []
  | S n => first <- item ;; others <- several item n ;; done (first :: others)
  end.

Definition list_of {A} (item : reader A) : reader (list A) := n <- count ;; several item n.
Definition table : reader (list (list bigZ)) := list_of (list_of integer).

Definition read_claim : reader claim :=
  n <- small ;; cos <- rational ;; size <- small ;;
  listed <- flag ;; roots <- list_of rational ;; is_optimal <- flag ;; exist <- flag ;;
  done (Build_claim (Z.to_N n) cos (Z.to_N size) (if listed : bool then Some roots else None)
    is_optimal exist).

Definition read_term : reader zpoly :=
  exponents <- list_of count ;; c <- integer ;;
  let times_power e later := Nat.iter e (zhorner zzero) (zhorner later zzero) in
  done (fold_right times_power (Constant c) exponents).

Definition read_polynomial : reader zpoly :=
  terms <- list_of read_term ;; done (fold_right zadd zzero terms).

(** X is [whole + parts / common]. Most entries are whole, and [common] may have 1000 bits. *)
Definition read_block : reader block :=
  polynomials <- list_of read_polynomial ;; over <- small ;;
  common <- integer ;; whole <- table ;; parts <- table ;;
  s <- list_of integer ;; c <- integer ;; L <- table ;;
  done {|
    basis := polynomials;
    entries := add_matrices (map (map (BigZ.mul common)) whole) parts;
    divisor := Z.to_pos over;
    evidence := {| scales := s; multiple := c; factor := L |};
  |}.

(** The lowest n bits, the least significant first. *)
Fixpoint bits (n : nat) (z : Z) : list bool :=
  match n with
  | O => []
  | S n => Z.odd z :: bits n (Z.div2 z)
  end.

Definition read_witness : reader witness :=
  kind <- count ;;
  match kind : nat with
  | 0%nat => done NoWitness
  | 1%nat =>
      weights <- list_of integer ;; over <- integer ;; rows <- table ;;
      done (Gram weights over rows)
  | _ => n <- count ;; signs <- list_of (z <- small ;; done (bits n z)) ;; done (Kerdock signs)
  end.

Definition read_certificate : reader certificate :=
  a <- list_of rational ;; F <- list_of read_block ;; q <- list_of (list_of read_block) ;;
  h <- list_of read_block ;; w <- read_witness ;; done (Build_certificate a F q h w).

Definition read (chunks : list (array int)) := read_claim (integers 0 (fold_right words [] chunks)).
Definition claim_of chunks : claim := fst (read chunks).
Definition certificate_of chunks : certificate := fst (read_certificate (snd (read chunks))).
