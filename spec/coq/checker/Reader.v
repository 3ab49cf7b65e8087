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
Definition option_of {A} (item : reader A) : reader (option A) :=
  present <- flag ;; if present : bool then a <- item ;; done (Some a) else done None.

Definition natural_number : reader N := z <- small ;; done (Z.to_N z).
Definition read_scalar : reader scalar :=
  cs <- list_of small ;; d <- small ;; done (Scalar cs (Z.to_pos d)).
Definition scalars := list_of read_scalar.

(** ** Claims *)

Definition read_code_claim : reader kind :=
  n <- natural_number ;; cos <- read_scalar ;; size <- natural_number ;;
  roots <- option_of scalars ;;
  is_optimal <- flag ;; exist <- flag ;; binary <- option_of natural_number ;;
  done (OfCode (Build_code_claim n cos size roots is_optimal exist binary)).

Definition read_potential : reader potential :=
  s <- count ;; if s : nat then cs <- scalars ;; done (Polynomial cs) else done (Riesz s).

Definition read_energy_claim : reader kind :=
  n <- natural_number ;; size <- natural_number ;; ψ <- read_potential ;; β <- read_scalar ;;
  listed <- option_of scalars ;; done (OfEnergy (Build_energy_claim n size ψ β listed)).

Definition read_universal_claim : reader kind :=
  n <- natural_number ;; size <- natural_number ;; listed <- scalars ;; degree <- count ;;
  done (OfUniversal (Build_universal_claim n size listed degree)).

Definition read_root : reader root_description :=
  p <- list_of small ;; a <- read_scalar ;; b <- read_scalar ;; done (Build_root_description p a b).

Definition read_claim : reader claim :=
  root <- option_of read_root ;; tag <- count ;;
  k <- nth tag [read_code_claim; read_energy_claim] read_universal_claim ;;
  done (Build_claim root k).

(** ** Proofs *)

(** The lowest n bits, the least significant first. *)
Fixpoint bits (n : nat) (z : Z) : list bool :=
  match n with
  | O => []
  | S n => Z.odd z :: bits n (Z.div2 z)
  end.

Section Proofs.
  (** The degree of the field. *)
  Variable degree : nat.

  Definition read_number : reader number := cs <- several integer degree ;; done (trim cs).
  Definition table : reader matrix := list_of (list_of read_number).

  Definition read_monomial : reader zpoly :=
    exponents <- list_of count ;;
    let times_power e later := Nat.iter e (zhorner zzero) (zhorner later zzero) in
    done (fold_right times_power zone exponents).

  Definition read_polynomial (monomials : list zpoly) : reader zpoly :=
    terms <- list_of (i <- count ;; c <- read_number ;; done (zscale c (nth i monomials zzero))) ;;
    done (fold_right zadd zzero terms).

  Definition read_hint : reader hint :=
    s <- list_of integer ;; c <- integer ;; L <- list_of (list_of integer) ;;
    done (Build_hint s c L).

  Definition read_block : reader block :=
    monomials <- list_of read_monomial ;; polynomials <- list_of (read_polynomial monomials) ;;
    over <- small ;; denominator <- integer ;; whole <- table ;; part <- table ;; h <- read_hint ;;
    done (Build_block polynomials denominator whole part (Z.to_pos over) h).

  Definition read_three_point : reader three_point :=
    F <- list_of read_block ;; q <- list_of (list_of read_block) ;; done (Build_three_point F q).

  Definition read_gram : reader gram_witness :=
    D <- list_of read_number ;; over <- small ;; C <- table ;;
    done (Build_gram_witness D (Z.to_pos over) C).

  Definition read_kerdock : reader witness :=
    cos <- rational ;; n <- count ;; signs <- list_of (z <- small ;; done (bits n z)) ;;
    done (Kerdock cos signs).

  Definition read_code_proof : reader proof :=
    a <- scalars ;; f <- read_three_point ;; h <- list_of read_block ;; tag <- count ;;
    w <- nth tag [done NoWitness; (w <- read_gram ;; done (Gram w))] read_kerdock ;;
    done (ForCode (Build_code_proof a f h w)).

  Definition read_energy_proof : reader energy_proof :=
    ρ <- scalars ;; c <- read_scalar ;; f <- read_three_point ;; done (Build_energy_proof ρ c f).

  Definition read_energy_bound : reader energy_bound :=
    c <- read_scalar ;; a <- scalars ;; third <- option_of read_energy_proof ;;
    h <- list_of read_block ;; done (Build_energy_bound c a third h).

  Definition read_product : reader product_proof :=
    t <- read_scalar ;; λ <- read_scalar ;; b <- read_energy_bound ;;
    done (Build_product_proof t λ b).

  Definition read_proof (k : kind) : reader proof :=
    match k with
    | OfCode _ => read_code_proof
    | OfEnergy _ => b <- read_energy_bound ;; w <- read_gram ;; done (ForEnergy b w)
    | OfUniversal _ => w <- read_gram ;; proofs <- list_of read_product ;;
    done (ForUniversal w proofs)
    end.
End Proofs.

Definition read_certificate : reader certificate :=
  c <- read_claim ;;
  let degree :=
    match generator c with Some r => Nat.pred (List.length (defining r)) | None => 1%nat end in
  p <- read_proof degree (claimed c) ;; middle <- integer ;; unit <- integer ;;
  done (Build_certificate (middle, unit) p).

Definition all_integers (chunks : list (array int)) : list bigZ :=
  integers 0 (fold_right words [] chunks).
Definition claim_of chunks : claim := fst (read_claim (all_integers chunks)).
Definition certificate_of chunks : certificate := fst (read_certificate (all_integers chunks)).
