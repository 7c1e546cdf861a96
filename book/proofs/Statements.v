(** All that you must read to know what Coq has checked: the definitions, and the claims about
    them. The other files hold the proofs, and no mistake in those can change what a claim says. *)

From Coq Require Export List Bool QArith Qminmax.
From Coq Require Export Rdefinitions Rtrigo_def Rpower.
Export ListNotations.
Open Scope Q_scope.

(** * The problem *)

(** A statement that needs a proof, and an example that meets its hypotheses. *)
Definition Claim := Prop.

(** Arithmetic is exact. [nat] has the whole numbers, [Q] the fractions and [R] the reals. A formula
    is about fractions, unless [%nat] or [%R] follows it, and each kind is read as the next where
    need be. So [k - 1] may be negative, and [1 / k] is not rounded. *)
Definition fraction (n : nat) : Q := inject_Z (Z.of_nat n).
Coercion fraction : nat >-> Q.
Coercion Q2R : Q >-> R.

Fixpoint power (x : Q) (n : nat) : Q := match n with 0%nat => 1 | S m => x * power x m end.
Infix "**" := power (at level 30) : Q_scope.

(** With a question mark, a comparison is a test that a program can run. *)
Definition at_least (x y : Q) : bool := Qle_bool y x.
Definition above (x y : Q) : bool := negb (at_least y x).
Infix ">=?" := at_least (at level 70) : Q_scope.
Infix ">?" := above (at level 70) : Q_scope.

(** An element is a whole number, and a set is a list with its newest member first. So [e :: S] is
    S + e, [A ++ B] is a union, and [firstn k S] has the last k members to join. [incl A B] says
    that A is a subset of B, and [NoDup S] that S lists no element twice. *)
Notation set := (list nat).
Definition has (S : set) (e : nat) : bool := existsb (Nat.eqb e) S.
Definition without (A B : set) : set := filter (fun e => negb (has B e)) A.
Infix "\" := without (at level 50).

Definition total {T} (term : T -> Q) (items : list T) : Q :=
  fold_right (fun item rest => term item + rest) 0 items.

Definition gain (f : set -> Q) (S : set) (e : nat) : Q := f (e :: S) - f S.

(** The first line says that f sees a list only as a set. The empty set need not be worth 0. *)
Definition submodular (f : set -> Q) : Prop :=
  (forall A B, incl A B -> incl B A -> f A == f B) /\
  (forall A B e, incl A B -> ~ In e B -> gain f B e <= gain f A e).

Definition objective (f : set -> Q) : Prop := submodular f /\ forall S, 0 <= f S.

(** U lists the elements in the order in which they arrive. *)
Definition allowed (k : nat) (U S : set) : Prop := NoDup S /\ incl S U /\ (length S <= k)%nat.

(** The answer is allowed, and no allowed set O beats it by more than the ratio. That includes an
    optimal set, so OPT needs no definition. *)
Definition has_ratio (f : set -> Q) (k : nat) (U answer : set) (ratio : Q) : Prop :=
  allowed k U answer /\ forall O, allowed k U O -> f O <= ratio * f answer.

(** The same, for a ratio that is not a fraction. *)
Definition has_real_ratio (f : set -> Q) (k : nat) (U answer : set) (ratio : R) : Prop :=
  allowed k U answer /\ forall O, allowed k U O -> (f O <= ratio * f answer)%R.

Definition better (f : set -> Q) (X Y : set) : set := if f Y >? f X then Y else X.

(** The earliest element of the highest score, or [None], a blank, if no score is positive. *)
Fixpoint best_pick (score : nat -> Q) (U : set) : option nat :=
  match U with
  | [] => None
  | e :: later =>
      match best_pick score later with
      | Some x => if score e >=? score x then Some e else Some x
      | None => if score e >? 0 then Some e else None
      end
  end.

Definition add (pick : option nat) (S : set) : set :=
  match pick with Some e => e :: S | None => S end.

Definition greedy (f : set -> Q) (k : nat) (U : set) : set :=
  Nat.iter k (fun S => add (best_pick (gain f S) (U \ S)) S) [].

(** An arc is its start, its end and its weight. *)
Notation arc := (nat * nat * Q)%type.
Definition cut (arcs : list arc) (S : set) : Q :=
  total (fun '(u, v, weight) => if has S u && negb (has S v) then weight else 0) arcs.

(** Submodular: a cut is an example. *)
Definition cuts_are_objectives : Claim := forall arcs,
  Forall (fun '(_, _, weight) => 0 <= weight) arcs -> objective (cut arcs).

(** The two-sets lemma: two disjoint sets cannot both spoil O. *)
Definition two_sets : Claim := forall f O X Y,
  objective f -> (forall e, In e X -> ~ In e Y) -> f O <= f (O ++ X) + f (O ++ Y).

(** The sum of gains: elements gain no more together than they do alone. *)
Definition gains_add_up : Claim := forall f O S,
  submodular f -> NoDup O -> f (O ++ S) <= f S + total (gain f S) (O \ S).

(** * LinearUncMax *)

(** Each one-pass algorithm has two sides, and offers e to the one on whose members it gains more.
    The first side wins a tie. *)
Definition auction {side} f (members : side -> set) (offer : side -> side) '(X, Y) e :=
  if gain f (members X) e >=? gain f (members Y) e then (offer X, Y) else (X, offer Y).

Definition unc_max_step f (XY : set * set) e :=
  auction f id (fun S => if gain f S e >? 0 then e :: S else S) XY e.

(** [fold_left step U start] is the loop: for each element of U, in order, take one step. *)
Definition unc_max_sets f U := fold_left (unc_max_step f) U ([], []).

Definition linear_unc_max f U := let (X, Y) := unc_max_sets f U in better f X Y.

(** Theorem 1: the ratio, against sets of any size. *)
Definition theorem_1 : Claim := forall f U,
  objective f -> NoDup U -> has_ratio f (length U) U (linear_unc_max f U) 4.

(** * LinearCard *)

Definition card_step f (k : nat) b (XY : set * set) e :=
  auction f id (fun S => if gain f S e >? b * f S / k then e :: S else S) XY e.

Definition card_sets f k b U := fold_left (card_step f k b) U ([], []).

Definition linear_card f k b U :=
  let (X, Y) := card_sets f k b U in better f (firstn k X) (firstn k Y).

Definition card_ratio b := (2 * b + 4) * (1 + 1 / b).

(** Theorem 2: the ratio. *)
Definition theorem_2 : Claim := forall f U k b,
  objective f -> NoDup U -> (1 <= k)%nat -> 0 < b ->
  has_ratio f k U (linear_card f k b U) (card_ratio b).

(** What the book calls r, s and x^+. *)
Definition growth (k : nat) b := (1 + b / k) ** k.
Definition share k b := 1 - 1 / growth k b.
Definition positive_part x := Qmax x 0.

Definition few_slots_ceiling k b := (2 + 2 * b) / share k b.
Definition any_k_ceiling k b :=
  let r := growth k b in
  4 + 2 * b + (positive_part (2 * b + 3 - r) + positive_part (3 - r)) / (r - 1).
Definition card_ceiling (k : nat) b :=
  if 2 * b >=? k then few_slots_ceiling k b else any_k_ceiling k b.

(** Proposition (LinearCard's ceiling): if k is at most 2b. *)
Definition card_few_slots : Claim := forall f U k b,
  objective f -> NoDup U -> (1 <= k)%nat -> k <= 2 * b ->
  has_ratio f k U (linear_card f k b U) (few_slots_ceiling k b).

(** Proposition (LinearCard's ceiling): for every k. *)
Definition card_any_k : Claim := forall f U k b,
  objective f -> NoDup U -> (1 <= k)%nat -> 0 < b ->
  has_ratio f k U (linear_card f k b U) (any_k_ceiling k b).

(** No fraction is the square root of 2, so take any that is close, such as smcc's float. *)
Definition near_root_2 b := 1.4142 <= b <= 1.4143.

(** Theorem 2: its decimal. *)
Definition card_decimal : Claim := forall b, near_root_2 b -> card_ratio b < 11.657.

(** Proposition (LinearCard's ceiling): its decimal. *)
Definition card_ceiling_decimal : Claim := forall k b,
  (1 <= k)%nat -> near_root_2 b -> card_ceiling k b < 8.243.

(** * LinearWindow *)

(** A side is a window W with its ledger G. LinearWindow has the width 2k, and LinearWindow+ may
    have a smaller one. *)
Definition window_offer f (k : nat) b width e '(W, G) : set * Q :=
  let bid := gain f W e in
  if bid >? b * G / k
  then (if (width <? length (e :: W))%nat then firstn k (e :: W) else e :: W, G + bid)
  else (W, G).

Definition window_step f k b width XY e := auction f fst (window_offer f k b width e) XY e.

Definition windows f k b width U :=
  fold_left (window_step f k b width) U (([], f []), ([], f [])).

Definition linear_window f k b width U :=
  let '((X, _), (Y, _)) := windows f k b width U in better f (firstn k X) (firstn k Y).

(** Proposition (LinearWindow's ratio): the ratio. *)
Definition window_ratio : Claim := forall f U k b width,
  objective f -> NoDup U -> (1 <= k <= width)%nat -> 0 < b ->
  has_ratio f k U (linear_window f k b width U) (card_ratio b).

(** Proposition (LinearWindow's ratio): the memory, apart from the element that is arriving. U may
    be any start of a stream. *)
Definition window_memory : Claim := forall f U k b,
  let '((X, _), (Y, _)) := windows f k b (2 * k) U in (length X + length Y <= 4 * k)%nat.

(** Proposition (LinearWindow's ceiling): if k is at most 2b. *)
Definition window_few_slots : Claim := forall f U k b width,
  objective f -> NoDup U -> (1 <= k <= width)%nat -> k <= 2 * b ->
  has_ratio f k U (linear_window f k b width U) (few_slots_ceiling k b).

(** Proposition (LinearWindow's ceiling): for every k. *)
Definition window_any_k : Claim := forall f U k b width,
  objective f -> NoDup U -> (1 <= k <= width)%nat -> 0 < b ->
  has_ratio f k U (linear_window f k b width U) (any_k_ceiling k b).

(** * LinearStream *)

(** A side is a set with its scout, which has the two sets of LinearUncMax. *)
Record scouted := { held : set; scout : set * set }.

Definition um f (S : scouted) := let (X, Y) := scout S in Qmax (f X) (f Y).

Definition stream_tau f '(A, B) := Qmax (Qmax (f (held A)) (f (held B))) (Qmax (um f A) (um f B)).

Definition stream_offer f (k : nat) b keep tau e (S : scouted) : scouted :=
  if gain f (held S) e >=? b * tau / k then
    let grown := e :: held S in
    if (2 * keep <? length grown)%nat
    then {| held := firstn keep grown; scout := unc_max_sets f (rev (firstn keep grown)) |}
    else {| held := grown; scout := unc_max_step f (scout S) e |}
  else S.

Definition stream_step f k b keep AB e :=
  auction f held (stream_offer f k b keep (stream_tau f AB) e) AB e.

Definition stream_sets f k b keep U :=
  let empty := {| held := []; scout := ([], []) |} in
  fold_left (stream_step f k b keep) U (empty, empty).

Definition linear_stream f k b keep U :=
  let (A, B) := stream_sets f k b keep U in better f (firstn k (held A)) (firstn k (held B)).

(** keep is at least what the paper's formula gives, with the repair at k = 1. The formula has
    logarithms, so it does not run, and the algorithm is handed its result. *)
Definition keeps_enough (k : nat) (eps b : Q) (keep : nat) : Prop := exists ell : nat,
  (ln (6 * (1 + 4 / b) / eps + 1) + 3 <= ell)%R /\
  (ell * (k / b + 1) * (ln (Nat.max k 2) / ln 2) <= keep)%R.

Definition stated_ratio eps b := (2 * b + 4) * (1 + 4 / b) + eps.

(** Theorem 3: the ratio. The square root of 8 is just below 2.83, and so is smcc's float. *)
Definition theorem_3 : Claim := forall f U k eps b keep,
  objective f -> NoDup U -> (1 <= k)%nat -> 0 < eps -> 0 < b <= 2.83 ->
  keeps_enough k eps b keep ->
  has_ratio f k U (linear_stream f k b keep U) (stated_ratio eps b).

(** Theorem 3: its decimal. *)
Definition stream_decimal : Claim := forall eps b,
  2.828 <= b <= 2.829 -> stated_ratio eps b < 23.314 + eps.

(** Theorem 3: the memory, apart from the element that is arriving. A scout holds only members of
    its own set. *)
Definition stream_memory : Claim := forall f U k b keep,
  let small S := (length (held S) <= 2 * keep)%nat /\
                 incl (fst (scout S) ++ snd (scout S)) (held S) in
  let (A, B) := stream_sets f k b keep U in small A /\ small B.

(** The book's R is above 2, and gamma is at least its 1/(R - 2). *)
Definition loses_at_most (k : nat) b keep gamma : Prop :=
  let R := (1 + b / k) ** keep in 2 < R /\ 1 / (R - 2) <= gamma.

Definition simple_bound k b gamma := (4 + 6 * b) * (1 + gamma) / share k b.

Definition refined_bound (k : nat) b gamma :=
  if (k =? 1)%nat then (1 + gamma) * (8 + 2 * b + 3 / b)
  else Qmax (2 + 6 * b) (4 + 6 * b * (1 - 1 / k)) * (1 + gamma) / share k b.

(** Proposition (LinearStream's simple bound): the ratio. *)
Definition stream_simple : Claim := forall f U k b keep gamma,
  objective f -> NoDup U -> (1 <= k)%nat -> 0 < b -> loses_at_most k b keep gamma ->
  has_ratio f k U (linear_stream f k b keep U) (simple_bound k b gamma).

(** Proposition (the paper's formula holds): the refined bound is a ratio. *)
Definition stream_refined : Claim := forall f U k b keep gamma,
  objective f -> NoDup U -> (1 <= k)%nat -> 0 < b -> loses_at_most k b keep gamma ->
  has_ratio f k U (linear_stream f k b keep U) (refined_bound k b gamma).

(** Proposition (the paper's formula holds): the refined bound is at most the paper's. *)
Definition papers_formula : Claim := forall k eps b keep,
  (1 <= k)%nat -> 0 < eps -> 0 < b <= 2.83 -> keeps_enough k eps b keep ->
  let gamma := 1 / ((1 + b / k) ** keep - 2) in
  loses_at_most k b keep gamma /\ refined_bound k b gamma <= stated_ratio eps b.

(** * LinearStream's sharper ratios *)

Definition bound_I (k : nat) b gamma :=
  (1 + gamma) / share k b * Qmax (2 + 6 * b) (4 + 6 * b - 12 * b / k).

Definition bound_II k b gamma :=
  let r := growth k b in
  (4 + 6 * b) * (1 + gamma / share k b)
  + (positive_part (4 * b + 3 - r) + positive_part (2 * b + 3 - r)) / (r - 1).

Definition bound_III (k : nat) b gamma :=
  let sigma := (1 + gamma) / share k b in
  let lambda := 3 * sigma - b / (k * (growth k b - 1)) in
  Qmax (2 * sigma + 2 * b * lambda) (4 * sigma - 2 + 2 * b * lambda * (1 - 2 / k)).

(** Proposition (LinearStream's bound I): the ratio. *)
Definition stream_bound_I : Claim := forall f U k b keep gamma,
  objective f -> NoDup U -> (2 <= k)%nat -> 0 < b -> loses_at_most k b keep gamma ->
  has_ratio f k U (linear_stream f k b keep U) (bound_I k b gamma).

(** Proposition (LinearStream's bound II): the ratio. *)
Definition stream_bound_II : Claim := forall f U k b keep gamma,
  objective f -> NoDup U -> (2 <= k)%nat -> 0 < b -> loses_at_most k b keep gamma ->
  has_ratio f k U (linear_stream f k b keep U) (bound_II k b gamma).

(** Proposition (LinearStream at a small b): bound III. *)
Definition stream_bound_III : Claim := forall f U k b keep gamma,
  objective f -> NoDup U -> (2 <= k)%nat -> 0 < b <= 1 -> loses_at_most k b keep gamma ->
  has_ratio f k U (linear_stream f k b keep U) (bound_III k b gamma).

(** Proposition (LinearStream at a small b): at b = 1, for every k. [exp 1] is Euler's number. *)
Definition stream_at_1 : Claim := forall f U k eps keep,
  objective f -> NoDup U -> (1 <= k)%nat -> 0 < eps <= 1 -> keeps_enough k eps 1 keep ->
  has_real_ratio f k U (linear_stream f k 1 keep U) (8 + 10 / (exp 1 - 1)).

(** Proposition (LinearStream at a small b): its decimal. *)
Definition stream_at_1_decimal : Claim := (8 + 10 / (exp 1 - 1) < 13.82)%R.
