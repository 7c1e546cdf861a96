(** The definitions, and the claims about them. A name that is not defined here is from Coq's
    standard library. The other files hold the proofs, and cannot change what a claim says. *)

From Coq Require Export List Bool QArith Qminmax.
From Coq Require Export Rdefinitions Rtrigo_def R_sqrt Rpower.
Export ListNotations.
Open Scope Q_scope.

(** * The problem *)

(** A statement that needs a proof, and an example that meets its hypotheses. *)
Definition Claim := Prop.

(** [nat] has the whole numbers from 0, [Q] the fractions and [R] the reals. The next lines let each
    kind stand in for the next. A formula is about fractions, and exact, unless [%nat] or [%R]
    follows it, or it stands where a size or a count is expected. Among whole numbers, / rounds
    down and - stops at 0. *)
Definition fraction (n : nat) : Q := inject_Z (Z.of_nat n).
Coercion fraction : nat >-> Q.
Coercion Q2R : Q >-> R.

(** In a [match] on a whole number, [S m] is m + 1. It has nothing to do with a set S. *)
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

Definition mean {T} (term : T -> Q) (items : list T) : Q := total term items / length items.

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

(** Theorem 2: where the factor is least. *)
Definition card_least : Claim := forall b : R,
  let factor b := ((2 * b + 4) * (1 + 1 / b))%R in
  (0 < b)%R -> (factor (sqrt 2) = 6 + 4 * sqrt 2 /\ factor (sqrt 2) <= factor b)%R.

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

(** Theorem 3: where the factor is least. *)
Definition stream_least : Claim := forall b : R,
  let factor b := ((2 * b + 4) * (1 + 4 / b))%R in
  (0 < b)%R -> (factor (sqrt 8) = 12 + 8 * sqrt 2 /\ factor (sqrt 8) <= factor b)%R.

(** Theorem 3: its decimal. *)
Definition stream_decimal : Claim := forall eps b,
  2.828 <= b <= 2.829 -> stated_ratio eps b < 23.314 + eps.

(** Theorem 3: the memory, apart from the element that is arriving. A scout holds only members of
    its own set. *)
Definition stream_memory : Claim := forall f U k b keep,
  let small S := (length (held S) <= 2 * keep)%nat /\
                 incl (fst (scout S) ++ snd (scout S)) (held S) in
  let (A, B) := stream_sets f k b keep U in small A /\ small B.

(** The book's R, here [grown], is above 2, and gamma is at least its 1/(R - 2). *)
Definition loses_at_most (k : nat) b keep gamma : Prop :=
  let grown := (1 + b / k) ** keep in 2 < grown /\ 1 / (grown - 2) <= gamma.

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

(** * LinearStream at the default b, and its errata *)

(** These fractions are close to the square root of 8, and smcc's float is one of them. *)
Definition near_root_8 b := 2.8284 <= b <= 2.82843.

(** Proposition (LinearStream's bound I): the decimal that it gives together with bound II. *)
Definition stream_ceiling_decimal : Claim := forall f U k b keep,
  objective f -> NoDup U -> (7 <= k)%nat -> near_root_8 b -> keeps_enough k 0.1 b keep ->
  has_ratio f k U (linear_stream f k b keep U) 20.971.

(** Erratum E3: with the printed keep of 0, the answer on one edge is empty, and has no ratio. *)
Definition printed_keep_fails : Claim := forall b ratio,
  let '(ant, bee) := (0, 1)%nat in
  let f := cut [(ant, bee, 1); (bee, ant, 1)] in
  objective f /\ linear_stream f 1 b 0 [ant; bee] = [] /\ ~ has_ratio f 1 [ant; bee] [] ratio.

(** Erratum E5: the paper's Lemma 3 is false. Elk is rejected, though B bids more than b f(S)/k for
    either set S. The last line denies the lemma, whose gamma is 1/511 here. *)
Definition rejected_bid_too_high : Claim :=
  let '(ant, bee, cat, dog, elk) := (0, 1, 2, 3, 4)%nat in
  let f := cut [(bee, cat, 1); (cat, elk, 1); (dog, ant, 4); (dog, cat, 5); (elk, ant, 5)] in
  let U := [ant; bee; cat; dog; elk] in
  let '(k, b, keep) := (2%nat, 1, 27%nat) in
  let '(A, B, best) := ([dog; bee; ant], [cat], [dog; elk]) in
  let run := stream_sets f k b keep U in
  objective f /\ keeps_enough k 0.1 b keep /\ held (fst run) = A /\ held (snd run) = B /\
  b * Qmax (f A) (f B) / k < gain f B elk /\
  has_ratio f k U best 1 /\ b * f B + (1 + k / 511) * f A < f (best ++ B) - f B.

(** Erratum E5: Theorem 3 is false at k = b = 5. *)
Definition large_b_fails : Claim :=
  let '(ant, bee, cat, late) := (0, 1, 2, [3; 4; 5; 6; 7])%nat in
  let f := cut ([(ant, bee, 1); (bee, cat, 100); (cat, ant, 199); (cat, bee, 101)]
                ++ flat_map (fun e => [(e, ant, 299); (e, bee, 299)]) late) in
  let U := [ant; bee; cat] ++ late in
  let '(k, eps, b, keep) := (5%nat, 0.1, 5, 38%nat) in
  objective f /\ keeps_enough k eps b keep /\
  ~ has_ratio f k U (linear_stream f k b keep U) (stated_ratio eps b).

(** smcc's functions of these names. It works ell out from eps. *)
Definition kept_growth (k ell : nat) : R := (ell * (ln (Nat.max k 2) / ln 2))%R.
Definition deletion_loss k ell : R := (1 / (exp (kept_growth k ell) - 2))%R.

(** Erratum E6: the growth over the kept elements, for every b. *)
Definition kept_growth_suffices : Claim := forall (k ell keep : nat) b,
  (1 <= k)%nat -> 0 < b -> (kept_growth k ell * (k / b + 1) <= keep)%R ->
  (exp (kept_growth k ell) <= (1 + b / k) ** keep)%R.

(** Erratum E6: so smcc's gamma is positive, and each bound holds with it, or any larger one. *)
Definition deletion_loss_suffices : Claim := forall (k ell keep : nat) b (gamma : Q),
  (1 <= k)%nat -> (1 <= ell)%nat -> 0 < b -> (kept_growth k ell * (k / b + 1) <= keep)%R ->
  (deletion_loss k ell <= gamma)%R ->
  (0 < deletion_loss k ell)%R /\ loses_at_most k b keep gamma.

(** Erratum E16: the paper's figure is true all the same. *)
Definition printed_decimal : Claim := forall f U k eps b keep,
  objective f -> NoDup U -> (1 <= k)%nat -> 0 < eps -> near_root_8 b ->
  keeps_enough k eps b keep ->
  has_ratio f k U (linear_stream f k b keep U) (23.313 + eps).

(** * MultiPassLinear *)

(** The book's version, and the paper's, in which a set may take a member of the other. *)
Inductive multi_pass_version := Disjoint | Printed.

Definition multi_pass_step version f k tau '(A, B) u : set * set :=
  let offer S := if gain f S u >=? tau then u :: S else S in
  let skip := match version with Disjoint => has (A ++ B) u | Printed => false end in
  if skip then (A, B) else
  match (length A <? k)%nat, (length B <? k)%nat with
  | true, true => auction f id offer (A, B) u
  | true, false => (offer A, B)
  | false, true => (A, offer B)
  | false, false => (A, B)
  end.

(** The values that tau has in a while loop that lowers it step by step. Coq demands a limit on the
    length of every loop. *)
Fixpoint falling_thresholds step floor tau (limit : nat) : list Q :=
  match limit with
  | 0%nat => []
  | S fewer => if (tau >? 0) && (tau >=? floor)
               then tau :: falling_thresholds step floor ((1 - step) * tau) fewer else []
  end.

(** The first whole number above x. *)
Definition whole_above (x : Q) : nat := Z.to_nat (Qnum x / Zpos (Qden x) + 1).

(** The limit did not cut the loop short: the next tau would fail the loop's own condition. *)
Definition ends_by_itself step floor first (taus : list Q) : Prop :=
  let tau := (1 - step) ** length taus * first in ~ (0 < tau /\ floor <= tau).

Definition multi_pass_thresholds (k : nat) eps Gamma alpha :=
  falling_thresholds eps (eps * Gamma / (16 * k)) (Gamma / (4 * k * alpha))
    (whole_above (4 / (alpha * eps * eps))).

(** One pass for each threshold. Once both sets are full, a pass changes nothing. *)
Definition multi_pass_sets version f k eps Gamma alpha U :=
  fold_left (fun AB tau => fold_left (multi_pass_step version f k tau) U AB)
    (multi_pass_thresholds k eps Gamma alpha) ([], []).

Definition multi_pass version f k eps Gamma alpha U :=
  let (A, B) := multi_pass_sets version f k eps Gamma alpha U in better f A B.

(** The whole algorithm, in which a first pass of LinearCard finds Gamma. *)
Definition multi_pass_linear version f k eps b alpha U :=
  multi_pass version f k eps (f (linear_card f k b U)) alpha U.

(** Gamma <= OPT <= Gamma / alpha. *)
Definition brackets_optimum (f : set -> Q) k U Gamma alpha : Prop :=
  (exists O, allowed k U O /\ Gamma <= f O) /\ forall O, allowed k U O -> f O <= Gamma / alpha.

Definition multi_pass_ratio eps := 4 + 6 * eps.
Definition multi_pass_unrounded eps := 16 * (2 - eps) / (8 - 9 * eps).
Definition multi_pass_sharp_ratio eps :=
  Qmax (4 + 2 * eps * eps / (1 - eps)) (32 * (1 - eps) / (8 - 9 * eps)).

(** Theorem 4: the ratio. *)
Definition theorem_4 : Claim := forall f U k eps Gamma alpha,
  objective f -> (1 <= k)%nat -> 0 < eps <= 1 / 2 -> 0 < alpha ->
  brackets_optimum f k U Gamma alpha ->
  has_ratio f k U (multi_pass Disjoint f k eps Gamma alpha U) (multi_pass_ratio eps).

(** Theorem 4: the ratio that its proof gives, before it is rounded up. *)
Definition theorem_4_unrounded : Claim := forall f U k eps Gamma alpha,
  objective f -> (1 <= k)%nat -> 0 < eps <= 1 / 2 -> 0 < alpha ->
  brackets_optimum f k U Gamma alpha ->
  has_ratio f k U (multi_pass Disjoint f k eps Gamma alpha U) (multi_pass_unrounded eps).

(** Proposition (MultiPassLinear's ceiling): the ratio. *)
Definition multi_pass_ceiling : Claim := forall f U k eps Gamma alpha,
  objective f -> (1 <= k)%nat -> 0 < eps <= 1 / 2 -> 0 < alpha ->
  brackets_optimum f k U Gamma alpha ->
  has_ratio f k U (multi_pass Disjoint f k eps Gamma alpha U) (multi_pass_sharp_ratio eps).

(** Proposition (MultiPassLinear's ceiling): its decimal. *)
Definition multi_pass_decimal : Claim := multi_pass_sharp_ratio 0.1 < 4.057.

(** The book's alpha is 1 / card_ratio b. smcc's float is a hair above that, so we leave room. *)
Definition suits_first_pass eps b alpha := 0 < alpha <= (1 + eps / 8) / card_ratio b.

(** Theorem 4: with its first pass, the algorithm has both ratios and needs no promise. *)
Definition theorem_4_first_pass : Claim := forall f U k eps b alpha,
  objective f -> NoDup U -> (1 <= k)%nat -> 0 < eps <= 1 / 2 -> 0 < b ->
  suits_first_pass eps b alpha ->
  let answer := multi_pass_linear Disjoint f k eps b alpha U in
  has_ratio f k U answer (multi_pass_ratio eps) /\
  has_ratio f k U answer (multi_pass_sharp_ratio eps).

(** Proposition (the ratio of maximize): for any search that returns an allowed set, no worse than
    the one it was given. *)
Definition maximize_ratio : Claim := forall f U k eps b alpha answer,
  objective f -> NoDup U -> (1 <= k)%nat -> 0 < eps <= 1 / 2 -> 0 < b ->
  suits_first_pass eps b alpha -> allowed k U answer ->
  f (better f (greedy f k U) (multi_pass_linear Disjoint f k eps b alpha U)) <= f answer ->
  f (greedy f k U) <= f answer /\
  has_ratio f k U answer (multi_pass_ratio eps) /\
  has_ratio f k U answer (multi_pass_sharp_ratio eps).

(** Erratum E4: the repaired loop ends by its own condition, even if Gamma is 0. *)
Definition multi_pass_stops : Claim := forall k eps Gamma alpha,
  (1 <= k)%nat -> 0 < eps <= 1 / 2 -> 0 < alpha ->
  ends_by_itself eps (eps * Gamma / (16 * k)) (Gamma / (4 * k * alpha))
    (multi_pass_thresholds k eps Gamma alpha).

(** Erratum E4: if Gamma or eps is 0, the printed condition holds after any number of passes. *)
Definition printed_loop_never_stops : Claim := forall k eps Gamma alpha passes,
  (1 <= k)%nat -> 0 <= Gamma -> 0 < alpha -> Gamma == 0 \/ eps == 0 ->
  eps * Gamma / (16 * k) <= (1 - eps) ** passes * (Gamma / (4 * k * alpha)).

(** Erratum E1: on the hub with 40 leaves, the hypotheses of Theorem 4 hold, but the printed version
    gets 2 where the book's gets 40. *)
Definition printed_sets_overlap : Claim :=
  let f := cut ((0%nat, 41%nat, 2) :: map (fun leaf => (leaf, 0%nat, 1)) (seq 1 40)) in
  let U := seq 0 42 in
  let Gamma := f (linear_card f 40 1.4142 U) in
  let answer version := multi_pass version f 40 0.1 Gamma (1 / 11.657) U in
  objective f /\ brackets_optimum f 40 U Gamma (1 / 11.657) /\
  f (answer Printed) == 2 /\ f (answer Disjoint) == 40 /\
  ~ has_ratio f 40 U (answer Printed) (multi_pass_ratio 0.1).

(** Erratum E7: the paper's Lemma 7 is false. With k = 4, eps = 0.5 and Gamma = OPT = 80, the last
    pass runs above the floor. In either version A has room and only optimal members, yet the gains
    that it leaves add up to more than eps OPT / 16. *)
Definition last_pass_above_floor : Claim :=
  let f := cut ((0%nat, 4%nat, 77) :: map (fun light => (light, 4%nat, 1)) (seq 1 3)) in
  let U := seq 0 5 in
  let O := seq 0 4 in
  objective f /\ brackets_optimum f 4 U 80 1 /\ brackets_optimum f 4 U 80 0.6 /\ f O == 80 /\
  0.5 * 80 / (16 * 4) < last (multi_pass_thresholds 4 0.5 80 0.6) 0 /\
  multi_pass_sets Printed f 4 0.5 80 0.6 U = ([0%nat], [0%nat]) /\
  multi_pass_sets Disjoint f 4 0.5 80 0.6 U = ([0%nat], []) /\
  0.5 * 80 / 16 < total (gain f [0%nat]) (O \ [0%nat]).

(** * LS+ *)

Inductive second_stage := Passes (version : multi_pass_version) | Greedily.

(** smcc takes for alpha one over the ratio that it reports for LinearStream. *)
Definition linear_stream_plus stage f k eps b keep alpha U :=
  let streamed := linear_stream f k b keep U in
  let (A, B) := stream_sets f k b keep U in
  let kept := filter (has (held A ++ held B)) U in
  better f streamed
    match stage with
    | Passes version => multi_pass version f k eps (f streamed) alpha kept
    | Greedily => greedy f k kept
    end.

(** Theorem 3: LS+ keeps any ratio that LinearStream has, whatever its second stage. *)
Definition stream_plus_ratio : Claim := forall stage f U k eps b keep alpha ratio,
  objective f -> has_ratio f k U (linear_stream f k b keep U) ratio ->
  has_ratio f k U (linear_stream_plus stage f k eps b keep alpha U) ratio.

(** * InterlaceGreedy *)

Definition holders (x : nat) (sets : list set) : nat := length (filter (fun A => has A x) sets).

(** The many-sets lemma: sets that share nothing outside T do little harm on average. *)
Definition many_sets : Claim := forall f T sets,
  objective f -> sets <> [] -> (forall x, ~ In x T -> (holders x sets <= 1)%nat) ->
  (1 - 1 / length sets) * f T <= mean (fun A => f (T ++ A)) sets.

(** The elements outside [taken] that gain most on G, best first, filled up with blanks. *)
Fixpoint top_elements f U G (count : nat) taken : list (option nat) :=
  match count with
  | 0%nat => []
  | S others =>
      let a := best_pick (gain f G) (U \ taken) in a :: top_elements f U G others (add a taken)
  end.

(** The first picks of pool u. [nth] counts from 0, so [nth i a None] is the book's a_(i+1). *)
Definition first_elements f U ell G (u : nat) :=
  let a := top_elements f U G ell G in
  match u with 0%nat => a | S i => repeat (nth i a None) ell end.

(** Each set of a pool picks once. A rule [pick] sees the free elements, the set and the set's own
    notes, and returns an element or a blank, with new notes. *)
Fixpoint one_turn {notes} U (pick : set -> set -> notes -> option nat * notes) taken pool :=
  match pool with
  | [] => (taken, [])
  | (A, old) :: later =>
      let (x, new) := pick (U \ taken) A old in
      let (all_taken, others) := one_turn U pick (add x taken) later in
      (all_taken, (add x A, new) :: others)
  end.

(** A pool has [size] turns. In the first, each set is G with its first pick, and all of those are
    taken. Then come size - 1 more, after which only the sets are kept, without their notes. *)
Definition take_turns {notes} U pick (start : notes) (size : nat) G firsts : list set :=
  let first_turn := (fold_right add G firsts, map (fun a => (add a G, start)) firsts) in
  map fst (snd (Nat.iter (size - 1) (uncurry (one_turn U pick)) first_turn)).

(** A greedy set needs no notes, for which [tt] stands. *)
Definition greedy_pick f free A (_ : unit) := (best_pick (gain f A) free, tt).

Definition interlace_pool f U ell size G u :=
  take_turns U (greedy_pick f) tt size G (first_elements f U ell G u).

(** The place of the first pick that lies in O, counted from 1, or 0 if there is none. *)
Fixpoint first_optimal O (picks : list (option nat)) : nat :=
  match picks with
  | [] => 0
  | a :: later =>
      if match a with Some x => has O x | None => false end then 1
      else match first_optimal O later with 0 => 0 | u => u + 1 end
  end%nat.

Definition right_guess f U ell O G : nat := first_optimal O (top_elements f U G ell G).

Definition equal_rounds (k ell : nat) : Prop := (1 <= ell <= k /\ k mod ell = 0)%nat.

(** Theorem 5: the right pool does little harm. *)
Definition theorem_5_harm : Claim := forall f U k ell O G,
  objective f -> equal_rounds k ell -> allowed k U O ->
  let pool := interlace_pool f U ell (k / ell) G (right_guess f U ell O G) in
  (1 - 1 / ell) * f (O ++ G) <= mean (fun A => f (O ++ A)) pool.

(** Theorem 5: the right pool makes progress. *)
Definition theorem_5_progress : Claim := forall f U k (ell : nat) O G,
  objective f -> equal_rounds k ell -> allowed k U O ->
  let pool := interlace_pool f U ell (k / ell) G (right_guess f U ell O G) in
  ell * f G + (1 - 1 / ell) * f (O ++ G) <= (ell + 1) * mean f pool.

(** Theorem 5: each set of each pool stays within the budget of its round. *)
Definition theorem_5_allowed : Claim := forall f U ell size spent G u A,
  (1 <= size)%nat -> allowed spent U G -> In A (interlace_pool f U ell size G u) ->
  allowed (spent + size) U A.

(** The centre is 0, the leaves are 1 to 4, and the loner is 5. *)
Definition star_and_loner :=
  cut (flat_map (fun leaf => [(0%nat, leaf, 1); (leaf, 0%nat, 1)]) (seq 1 4)).

(** As printed, a set cannot pass. No gain on the star is below -4, so a bonus of 5 for each element
    has just that effect, and leaves the order of the gains as it is. *)
Definition printed_pool G u :=
  interlace_pool (fun A => star_and_loner A + 5 * length A) (seq 0 6) 2 2 G u.

(** Erratum E8: as printed, the first round makes a set G from which no pool makes the progress
    that Theorem 5 promises. *)
Definition forced_picks_fail : Claim := forall u,
  (u <= 2)%nat ->
  let f := star_and_loner in let O := [0]%nat in let G := [5; 0]%nat in
  objective f /\ In G (printed_pool [] 0) /\
  3 * mean f (printed_pool G u) < 2 * f G + (1 - 1 / 2) * f (O ++ G).

(** * InterpolatedGreedy *)

(** The sizes differ by at most one, and the larger rounds come first. *)
Definition round_sizes (k ell : nat) : list nat :=
  map (fun m => k / ell + (if m <? k mod ell then 1 else 0))%nat (seq 0 ell).

(** A draw (u, i) keeps set i of pool u, both counted from 0. A path is a list of draws, and a short
    path makes only the first rounds. *)
Fixpoint follow_path f U ell sizes (path : list (nat * nat)) G : set :=
  match path, sizes with
  | (u, i) :: draws, size :: later =>
      follow_path f U ell later draws (nth i (interlace_pool f U ell size G u) [])
  | _, _ => G
  end.

Definition interpolated_greedy f U k ell path := follow_path f U ell (round_sizes k ell) path [].

(** Every path of m draws, once. [list_prod] lists all pairs. *)
Fixpoint all_paths (ell m : nat) : list (list (nat * nat)) :=
  match m with
  | 0%nat => [[]]
  | S rest => flat_map (fun draw => map (cons draw) (all_paths ell rest))
                       (list_prod (seq 0 (ell + 1)) (seq 0 ell))
  end.

Fixpoint is_right_path f U ell O sizes (path : list (nat * nat)) G : bool :=
  match path, sizes with
  | (u, i) :: draws, size :: later =>
      (u =? right_guess f U ell O G)%nat &&
      is_right_path f U ell O later draws (nth i (interlace_pool f U ell size G u) [])
  | _, _ => true
  end.

(** The set that each right path has reached after m rounds. Their mean value is the book's V_m. *)
Definition right_outcomes f U k ell O m : list set :=
  map (interpolated_greedy f U k ell)
      (filter (fun path => is_right_path f U ell O (round_sizes k ell) path []) (all_paths ell m)).

(** Theorem 6: every answer is allowed. *)
Definition theorem_6_allowed : Claim := forall f U k ell path,
  (1 <= ell <= k)%nat -> allowed k U (interpolated_greedy f U k ell path).

(** Theorem 6: the mean over the right paths. *)
Definition theorem_6_formula : Claim := forall f U k (ell : nat) O,
  objective f -> equal_rounds k ell -> allowed k U O ->
  ell / (ell + 1) * (1 - 1 / ell) ** ell * f O <= mean f (right_outcomes f U k ell O ell).

(** Theorem 6: with enough rounds, that mean is within e + eps. [exp 1] is e. *)
Definition theorem_6 : Claim := forall f U k (ell : nat) O (eps : R),
  objective f -> equal_rounds k ell -> allowed k U O ->
  (0 < eps)%R -> (2 * exp 1 / eps + 1 <= ell)%R ->
  (f O <= (exp 1 + eps) * mean f (right_outcomes f U k ell O ell))%R.

(** Theorem 6: the chance of a right path. *)
Definition theorem_6_chance : Claim := forall f U k ell O,
  (length (all_paths ell ell) = (ell + 1) ^ ell * length (right_outcomes f U k ell O ell))%nat.

Definition is_monotone (f : set -> Q) : Prop := forall A B, incl A B -> f A <= f B.

(** Theorems 8 and 9: one round, from any set. *)
Definition theorem_8 : Claim := forall f U k (ell : nat) O G,
  objective f -> is_monotone f -> equal_rounds k ell -> allowed k U O ->
  let pool := interlace_pool f U ell (k / ell) G (right_guess f U ell O G) in
  ell * f G + f O <= (ell + 1) * mean f pool.

(** Theorems 8 and 9: the mean after each round. *)
Definition theorem_8_mean : Claim := forall f U k (ell : nat) O m,
  objective f -> is_monotone f -> equal_rounds k ell -> allowed k U O -> (m < ell)%nat ->
  let V m := mean f (right_outcomes f U k ell O m) in
  ell / (ell + 1) * V m + f O / (ell + 1) <= V (m + 1)%nat.

(** Theorems 8 and 9: in the end. *)
Definition theorem_9_formula : Claim := forall f U k (ell : nat) O,
  objective f -> is_monotone f -> equal_rounds k ell -> allowed k U O ->
  (1 - (ell / (ell + 1)) ** ell) * f O <= mean f (right_outcomes f U k ell O ell).

(** Theorems 8 and 9: with the paper's number of rounds, the ratio e/(e - 1) + eps. *)
Definition theorem_9 : Claim := forall f U k (ell : nat) O (eps : R),
  let ratio := (exp 1 / (exp 1 - 1) + eps)%R in
  objective f -> is_monotone f -> equal_rounds k ell -> allowed k U O ->
  (0 < eps)%R -> (1 / (1 + ln (1 - 1 / ratio)) - 1 <= ell)%R ->
  (f O <= ratio * mean f (right_outcomes f U k ell O ell))%R.

(** Theorems 8 and 9: the share of OPT tends to 1 - 1/e, from below. *)
Definition theorem_9_limit : Claim := forall ell : nat,
  (1 <= ell)%nat ->
  let reached := 1 - (ell / (ell + 1)) ** ell in
  (0 < (1 - 1 / exp 1) - reached <= 1 / (exp 1 * ell))%R.

(** The share of the optimum that rounds of unequal sizes are sure to reach. The step is the eps' of
    the next chapter, and 0 for exact picks. *)
Definition round_share (k ell : nat) step (size : nat) :=
  1 / (Qmax ell (k / size) / (1 - step) + 1).

Definition rounds_reach k (ell : nat) step (monotone : bool) :=
  let shares := map (round_share k ell step) (round_sizes k ell) in
  (if monotone then 1 - fold_right (fun share gap => (1 - share) * gap) 1 shares
   else total id shares * (1 - 1 / ell) ** ell) - step / ell.

(** Erratum E8: the mean over the right paths, whether or not ell divides k. *)
Definition uneven_rounds : Claim := forall f U k ell O monotone,
  objective f -> (monotone = true -> is_monotone f) -> (1 <= ell <= k)%nat -> allowed k U O ->
  rounds_reach k ell 0 monotone * f O <= mean f (right_outcomes f U k ell O ell).

Definition random_greedy_ratio (k : nat) := 1 / (1 - 1 / k) ** (k - 1).

(** Erratum E8: at ell = k, the mean over all paths, right or not, has RandomGreedy's ratio. *)
Definition random_greedy_mean : Claim := forall f U k O,
  objective f -> (1 <= k)%nat -> allowed k U O ->
  f O <= random_greedy_ratio k * mean f (map (interpolated_greedy f U k k) (all_paths k k)).

(** Erratum E8: that ratio is below e. *)
Definition random_greedy_below_e : Claim := forall k,
  (1 <= k)%nat -> (random_greedy_ratio k < exp 1)%R.

(** * The derandomization *)

Definition add_thresholds (k ell : nat) step M :=
  falling_thresholds step (step * M / (k * ell)) M (whole_above (k * ell / (step * step))).

(** Lemma 9: ADD stops only by its own condition. *)
Definition add_stops : Claim := forall k ell step M,
  (1 <= ell <= k)%nat -> 0 < step < 1 ->
  ends_by_itself step (step * M / (k * ell)) M (add_thresholds k ell step M).

(** ADD. A set's notes are its cursor: the pairs (tau, x) that it has yet to try, in order. *)
Fixpoint threshold_pick f free A (untried : list (Q * nat)) :=
  match untried with
  | [] => (None, [])
  | (tau, x) :: later =>
      if has free x && (gain f A x >=? tau) then (Some x, later) else threshold_pick f free A later
  end.

(** The last of the first picks gains least, so its gain is M. *)
Definition threshold_pool f U k ell step size G u :=
  let firsts := first_elements f U ell G u in
  let M := f (add (last firsts None) G) - f G in
  take_turns U (threshold_pick f) (list_prod (add_thresholds k ell step M) U) size G firsts.

(** The sets of all the later families that come from G, depth first. *)
Fixpoint descendants f U k ell step sizes G : list set :=
  match sizes with
  | [] => []
  | size :: later =>
      let sets := flat_map (threshold_pool f U k ell step size G) (seq 0 (ell + 1)) in
      sets ++ flat_map (descendants f U k ell step later) sets
  end.

Definition derandomized_greedy f U k ell step :=
  fold_left (better f) (descendants f U k ell step (round_sizes k ell) []) [].

(** Lemma 9: one round with thresholds. Of an optimal O, it needs only that no single element is
    worth more. *)
Definition lemma_9 : Claim := forall f U k (ell : nat) step O G A,
  objective f -> equal_rounds k ell -> 0 < step < 1 ->
  allowed k U O -> (forall x, In x U -> f [x] <= f O) ->
  In A (threshold_pool f U k ell step (k / ell) G (right_guess f U ell O G)) ->
  f (O ++ A) - f A <= ell / (1 - step) * (f A - f G) + step * f O / (ell * (1 - step)).

(** Theorem 7: the ratio. The book's eps' is not a fraction, so take any that is no larger. *)
Definition theorem_7 : Claim := forall f U k (ell : nat) (step : Q) (eps : R),
  objective f -> equal_rounds k ell -> (0 < eps)%R -> (4 * exp 1 / eps + 3 <= ell)%R ->
  0 < step -> (step <= eps / (2 * (exp 1 + 1) * (exp 1 + eps)))%R ->
  has_real_ratio f k U (derandomized_greedy f U k ell step) (exp 1 + eps).

(** What smcc reports. [None] is no promise. *)
Definition interpolation_ratio k ell step monotone : option Q :=
  if (k <=? ell)%nat && negb monotone then Some (random_greedy_ratio k)
  else let reach := rounds_reach k ell step monotone in
       if reach >? 0 then Some (1 / reach) else None.

(** Theorem 7: each ratio that smcc reports, for any ell and any step. *)
Definition derandomized_ratio : Claim := forall f U k ell step monotone ratio,
  objective f -> (monotone = true -> is_monotone f) -> (1 <= ell <= k)%nat -> 0 < step < 1 ->
  interpolation_ratio k ell step monotone = Some ratio ->
  has_ratio f k U (derandomized_greedy f U k ell step) ratio.

(** * Two interlaced sets *)

(** The best of two pairs of sets, each of which picks k times. One pair starts empty, so its first
    turn is two blanks. In the other, both sets start with the best element. *)
Definition best_of_two_pairs {notes} f U pick (start : notes) k :=
  let a := best_pick (gain f []) U in
  fold_left (better f)
    (take_turns U pick start (k + 1) [] [None; None] ++ take_turns U pick start k [] [a; a]) [].

Definition interlace_greedy f U k := best_of_two_pairs f U (greedy_pick f) tt k.

(** This is smcc's with steal=False. Stealing makes a swap only if the set gets better. *)
Definition fast_interlace_greedy f U k eps :=
  let M := f (add (best_pick (gain f []) U) []) - f [] in
  best_of_two_pairs f U (threshold_pick f) (list_prod (add_thresholds k 1 eps M) U) k.

(** The ratios of two interlaced sets: with exact picks. *)
Definition interlace_ratio : Claim := forall f U k,
  objective f -> (1 <= k)%nat -> has_ratio f k U (interlace_greedy f U k) 4.

(** The ratios of two interlaced sets: with thresholds. *)
Definition fast_interlace_ratio : Claim := forall f U k eps,
  objective f -> (1 <= k)%nat -> 0 < eps < 1 ->
  has_ratio f k U (fast_interlace_greedy f U k eps) (4 / (1 - eps)).

Definition fast_interlace_formula eps := 2 * (2 - eps) / (1 - 3 * eps).

(** The ratios of two interlaced sets: the larger formula that smcc reports as its ratio. *)
Definition fast_interlace_reported : Claim := forall f U k eps,
  objective f -> (1 <= k)%nat -> 0 < eps < 1 / 3 ->
  has_ratio f k U (fast_interlace_greedy f U k eps) (fast_interlace_formula eps).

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

(** * LinearWindow+ *)

Definition plus_width (k memory : nat) := Nat.min (2 * k) (k + (memory - 2 * k) / 4).

(** The reserve lists elements with their winning bids, the next to be dropped first. That is the
    one with the lowest bid, and the newest among equals. *)
Fixpoint into_reserve (e : nat) bid (reserve : list (nat * Q)) :=
  match reserve with
  | (x, old) :: higher =>
      if bid >? old then (x, old) :: into_reserve e bid higher else (e, bid) :: reserve
  | [] => [(e, bid)]
  end.

(** All that is held, with no element twice. *)
Definition in_memory (XY : (set * Q) * (set * Q)) (reserve : list (nat * Q)) : set :=
  let '((X, _), (Y, _)) := XY in nodup Nat.eq_dec (X ++ Y ++ map fst reserve).

Fixpoint drop_lowest memory XY reserve :=
  match reserve with
  | _ :: higher =>
      if (memory <? length (in_memory XY reserve))%nat then drop_lowest memory XY higher
      else reserve
  | [] => []
  end.

Definition window_plus_step f k b memory '(XY, reserve) e :=
  let '((X, _), (Y, _)) := XY in
  let bid := Qmax (gain f X e) (gain f Y e) in
  let XY' := window_step f k b (plus_width k memory) XY e in
  (XY', drop_lowest memory XY' (into_reserve e bid reserve)).

Definition windows_and_reserve f k b memory U :=
  fold_left (window_plus_step f k b memory) U (([], f []), ([], f []), []).

(** U is used again only to list what is held in the order of arrival, which settles ties. *)
Definition linear_window_plus f k b memory U :=
  let (XY, reserve) := windows_and_reserve f k b memory U in
  let '((X, _), (Y, _)) := XY in
  better f (better f (firstn k X) (firstn k Y))
           (greedy f k (filter (has (in_memory XY reserve)) U)).

(** Proposition (LinearWindow's ratio): it holds for LinearWindow+. *)
Definition window_plus_ratio : Claim := forall f U k b memory,
  objective f -> NoDup U -> (1 <= k)%nat -> 0 < b ->
  has_ratio f k U (linear_window_plus f k b memory U) (card_ratio b).

(** Proposition (LinearWindow's ratio): LinearWindow+ has the ceiling too. *)
Definition window_plus_ceiling : Claim := forall f U k b memory,
  objective f -> NoDup U -> (1 <= k)%nat -> 0 < b ->
  has_ratio f k U (linear_window_plus f k b memory U) (card_ceiling k b).

(** Proposition (LinearWindow's ratio): the memory of LinearWindow+, apart from the element that is
    arriving. U may be any start of a stream. *)
Definition window_plus_memory : Claim := forall f U k b memory,
  (2 * k <= memory)%nat ->
  let (XY, reserve) := windows_and_reserve f k b memory U in
  (length (in_memory XY reserve) <= memory)%nat.

(** * QuickSwapNM *)

(** A ranking lists members with the bids that got them in, from the highest down. Among equal bids
    the oldest comes last, and so is the first to be dropped. *)
Notation ranking := (list (nat * Q)).

Fixpoint rank_in e bid (L : ranking) : ranking :=
  match L with
  | [] => [(e, bid)]
  | (x, w) :: lower => if bid >=? w then (e, bid) :: L else (x, w) :: rank_in e bid lower
  end.

(** [map fst L] has the members, and [map snd L] their bids. Places count from 0, and an empty one
    has the bid 0. *)
Definition bid_at (L : ranking) (place : nat) : Q := nth place (map snd L) 0.

(** A side is the set A of all that it ever accepted, with its solution L. *)
Definition swap_offer f k beta e '(A, L) : set * ranking :=
  let bid := gain f A e in
  if (if (length L <? k)%nat then bid >=? 0 else bid >? (1 + beta) * bid_at L (k - 1))
  then (e :: A, firstn k (rank_in e bid L)) else (A, L).

Definition swap_sides f k beta U :=
  fold_left (fun XY e => auction f fst (swap_offer f k beta e) XY e) U (([], []), ([], [])).

Definition quick_swap f k beta U :=
  let '((_, X), (_, Y)) := swap_sides f k beta U in better f (map fst X) (map fst Y).

(** Proposition (QuickSwapNM's ratio): the ratio. *)
Definition quick_swap_ratio : Claim := forall f U k beta,
  objective f -> NoDup U -> (1 <= k)%nat -> 0 < beta ->
  has_ratio f k U (quick_swap f k beta U) (card_ratio beta).

(** * Forget the lightest *)

(** [seq 0 k] lists the places 0 to k - 1. *)
Definition forget_tau (k : nat) (L : ranking) : Q :=
  let g i := (1 + 1 / k) ** i in
  2 * total (fun i => g i * bid_at L i) (seq 0 k) / total g (seq 0 k).

Definition forget_step f k '(X, Y) e : ranking * ranking :=
  let bid L := gain f (map fst L) e in
  let surplus L := bid L - forget_tau k L in
  let offer L := if surplus L >? 0 then firstn k (rank_in e (bid L) L) else L in
  if surplus X >=? surplus Y then (offer X, Y) else (X, offer Y).

Definition forget_sides f k U := fold_left (forget_step f k) U ([], []).

Definition forget_lightest f k U :=
  let (X, Y) := forget_sides f k U in better f (map fst X) (map fst Y).

Definition forget_bound k := let r := growth k 1 in 4 * r / (r - 1).

(** Proposition (forgetting the lightest): the ratio. *)
Definition forget_ratio : Claim := forall f U k,
  objective f -> NoDup U -> (1 <= k)%nat ->
  has_ratio f k U (forget_lightest f k U) (forget_bound k).

(** Proposition (forgetting the lightest): the memory, apart from the element that is arriving. *)
Definition forget_memory : Claim := forall f U k,
  let (X, Y) := forget_sides f k U in (length X + length Y <= 2 * k)%nat.

(** * AEFNS *)

(** The first set that has room, and on which e gains enough, takes it. *)
Fixpoint first_fit f k threshold e (sets : list set) : list set :=
  match sets with
  | [] => []
  | A :: later => if (length A <? k)%nat && (gain f A e >=? threshold)
                  then (e :: A) :: later else A :: first_fit f k threshold e later
  end.

(** The state is the best set so far, and the live guesses, each with its sets. *)
Definition sieve_step f (k : nat) c r '(best, guesses) e : set * list (Q * list set) :=
  let best := better f best [e] in
  let live := filter (fun '(guess, _) => r * guess >=? f best) guesses in
  let offer '(guess, sets) := (guess, first_fit f k (c * guess / k) e sets) in
  (fold_left (better f) (flat_map snd (map offer live)) best, map offer live).

(** The guesses are low, low r, and so on up to low r^steps, and all are there from the start. smcc
    finds with logarithms when to start each: until then, no element could pass its threshold. *)
Definition sieve f k p c r low steps U :=
  fold_left (sieve_step f k c r) U
    ([], map (fun h => (low * r ** h, repeat [] p)) (seq 0 (steps + 1))).

Definition best_single f (U : set) := f (fold_left (better f) (map (fun e => [e]) U) []).

Definition aefns f (k : nat) eps p c r low steps U :=
  let (best, guesses) := sieve f k p c r low steps U in
  let finish '(_, sets) :=
    multi_pass Disjoint f k eps (best_single f U) (1 / k) (filter (has (concat sets)) U) in
  fold_left (better f) (map finish guesses) best.

(** The least of the book's three numbers. *)
Definition aefns_share eps (p : nat) c r :=
  let beta := 1 / (4 + 6 * eps) in
  let q := 1 - 1 / p in
  Qmin (c / r) (Qmin (beta / (1 + beta / q)) (beta * (q - c / q))).

(** The ratio of AEFNS: the ratio, if the guesses span the values that OPT can have. *)
Definition aefns_ratio : Claim := forall f U k eps p c r low steps,
  objective f -> NoDup U -> (1 <= k)%nat -> 0 < eps <= 1 / 2 -> (2 <= p)%nat -> 0 < c -> 1 < r ->
  low <= best_single f U -> k * best_single f U <= low * r ** steps ->
  0 < aefns_share eps p c r ->
  has_ratio f k U (aefns f k eps p c r low steps U) (1 / aefns_share eps p c r).

(** The ratio of AEFNS: its decimal, at smcc's defaults. *)
Definition aefns_decimal : Claim := 1 / aefns_share 0.1 40 0.2 1.05 < 5.98.

(** The ratio of AEFNS: the memory. A guess has p sets, and those of a high guess stay small. *)
Definition aefns_memory : Claim := forall f U k p c r low steps guess sets A,
  let state := sieve f k p c r low steps U in
  objective f -> NoDup U -> (1 <= k)%nat -> In (guess, sets) (snd state) -> In A sets ->
  length sets = p /\ (length A <= k)%nat /\ length A * (c * guess / k) <= f (fst state).

(** * Upper bounds: majorants *)

Definition OPT_at_most (f : set -> Q) (k : nat) (U : set) (bound : Q) : Prop :=
  forall O, allowed k U O -> f O <= bound.

Definition has_majorant (f : set -> Q) (U : set) (c : Q) (g : nat -> Q) : Prop :=
  forall S, NoDup S -> incl S U -> f S <= c + total g S.

(** top_k(g): rank the slopes, with 0 for a negative one, and add up the first k. *)
Definition top_slopes (k : nat) (g : nat -> Q) (U : set) : Q :=
  total snd (firstn k (fold_right (fun e => rank_in e (positive_part (g e))) [] U)).

(** Majorant: it gives a bound on OPT. *)
Definition majorant_bound : Claim := forall f U k c g,
  has_majorant f U c g -> OPT_at_most f k U (c + top_slopes k g U).

(** What a member a is worth to A. *)
Definition gain_within f (A : set) (a : nat) := gain f (A \ [a]) a.

(** Proposition (two majorants at every set): adding first. *)
Definition adding_first : Claim := forall f U A S,
  submodular f -> NoDup A -> NoDup S -> incl A U -> incl S U ->
  f S <= f A + total (gain f A) (S \ A) - total (gain_within f U) (A \ S).

(** Proposition (two majorants at every set): removing first. *)
Definition removing_first : Claim := forall f A S,
  submodular f -> NoDup A -> NoDup S ->
  f S <= f A + total (gain f []) (S \ A) - total (gain_within f A) (A \ S).

(** Proposition (two majorants at every set): each as a constant and slopes. *)
Definition two_majorants : Claim := forall f U A,
  submodular f -> NoDup A -> incl A U ->
  has_majorant f U (f A - total (gain_within f U) A)
    (fun e => if has A e then gain_within f U e else gain f A e) /\
  has_majorant f U (f A - total (gain_within f A) A)
    (fun e => if has A e then gain_within f A e else gain f [] e).

Definition after_start (f : set -> Q) (T S : set) := f (T ++ S).

(** Proposition (a start set): what is left is an objective. *)
Definition start_set : Claim := forall f T, objective f -> objective (after_start f T).

(** * Upper bounds: cuts *)

(** Arcs have a direction, and an edge is an arc each way. smcc drops an arc from u to u. *)
Definition graph_on (U : set) (arcs : list arc) : Prop :=
  NoDup U /\ Forall (fun '(u, v, weight) => In u U /\ In v U /\ u <> v /\ 0 <= weight) arcs.

(** What the book calls x_u, d_u and W_uv, and its sum over u < v. *)
Definition chosen_bit (S : set) (u : nat) : Q := if has S u then 1 else 0.
Definition weight_from_to (arcs : list arc) (u v : nat) : Q :=
  total (fun '(from, to, weight) => if (from =? u)%nat && (to =? v)%nat then weight else 0) arcs.
Definition out_weight arcs (U : set) u := total (weight_from_to arcs u) U.
Definition pair_weight arcs u v := weight_from_to arcs u v + weight_from_to arcs v u.
Definition over_pairs (term : nat -> nat -> Q) (U : set) : Q :=
  total (fun u => total (fun v => if (u <? v)%nat then term u v else 0) U) U.

Definition edge_constant arcs U y := over_pairs (fun u v => pair_weight arcs u v * y u v) U.
Definition edge_slope arcs U (y : nat -> nat -> Q) u :=
  out_weight arcs U u - total (fun v => pair_weight arcs u v * y u v) U.

(** Proposition (the edge bound): the majorant. *)
Definition edge_bound : Claim := forall arcs U y,
  graph_on U arcs -> (forall u v, y u v == y v u /\ 0 <= y u v <= 1) ->
  has_majorant (cut arcs) U (edge_constant arcs U y) (edge_slope arcs U y).

(** Proposition (splitting a pair): the function above the cut. *)
Definition splitting_a_pair : Claim := forall arcs U y z S,
  graph_on U arcs -> (forall u v, 0 <= y u v /\ 0 <= z u v /\ y u v + z u v <= 1) ->
  let x := chosen_bit S in let d := out_weight arcs U in let W := pair_weight arcs in
  cut arcs S <= total (fun u => d u * x u) U
                - over_pairs (fun u v => W u v * y u v * (x u + x v - 1)) U
                - over_pairs (fun u v => W u v * z u v * x u * x v) U.

(** m_theta and M_theta. The number 0 is kept for the extra sign, so it must not be a node. *)
Definition spectral_constant U d W (k : nat) theta :=
  theta * k + total (fun u => (d u - theta) / 2) U - over_pairs (fun u v => W u v / 4) U.

Definition spectral_matrix U (d : nat -> Q) (W : nat -> nat -> Q) theta (u v : nat) : Q :=
  let border u := (d u - theta) / 4 - total (fun v => W u v / 8) U in
  if (u =? v)%nat then 0
  else if (u =? 0)%nat then border v
  else if (v =? 0)%nat then border u
  else - W u v / 8.

(** For all x, x^T (M - D) x <= lambda x^T x, where D lists a diagonal. The largest eigenvalue of
    M - D is such a number. It may not be a fraction, but every fraction above it will do too. *)
Definition eigenvalues_at_most (rows : set) M (D : nat -> Q) lambda : Prop := forall x : nat -> Q,
  total (fun u => total (fun v => M u v * x u * x v) rows - D u * x u * x u) rows
  <= lambda * total (fun u => x u * x u) rows.

(** Proposition (the spectral bound): the bound on OPT. *)
Definition spectral_bound : Claim := forall arcs U k theta D lambda,
  let d := out_weight arcs U in let W := pair_weight arcs in let rows := 0%nat :: U in
  graph_on U arcs -> ~ In 0%nat U -> 0 <= theta ->
  eigenvalues_at_most rows (spectral_matrix U d W theta) D lambda ->
  OPT_at_most (cut arcs) k U
    (spectral_constant U d W k theta + total D rows + (length U + 1) * lambda).

(** Proposition (splitting a pair): the spectral bound applies to that function. *)
Definition split_spectral_bound : Claim := forall arcs U y z k theta D lambda,
  let d := edge_slope arcs U y in let W u v := pair_weight arcs u v * z u v in
  let rows := 0%nat :: U in
  graph_on U arcs -> ~ In 0%nat U -> 0 <= theta ->
  (forall u v, y u v == y v u /\ z u v == z v u) ->
  (forall u v, 0 <= y u v /\ 0 <= z u v /\ y u v + z u v <= 1) ->
  eigenvalues_at_most rows (spectral_matrix U d W theta) D lambda ->
  OPT_at_most (cut arcs) k U
    (edge_constant arcs U y + spectral_constant U d W k theta
     + total D rows + (length U + 1) * lambda).

(** * Upper bounds: revenue *)

Definition sum_of_reals {T} (term : T -> R) (items : list T) : R :=
  fold_right (fun item rest => term item + rest)%R 0%R items.

(** z^a. Coq's own [Rpower] would make 0^a equal to 1. [Rle_dec x y] tests whether x <= y. *)
Definition raised (z a : R) : R := if RIneq.Rle_dec z 0 then 0%R else Rpower z a.

Definition tangent_h (a t : R) : R := ((1 - a) * raised t a)%R.
Definition tangent_psi (a t w : R) : R :=
  (if RIneq.Rle_dec w t then a * raised t (a - 1) * w else raised w a - tangent_h a t)%R.

(** Proposition (the tangent bound): for one payment. It holds at t = 0 too, which smcc uses. *)
Definition tangent_bound : Claim := forall (a t : R) (w : nat -> R) (S : set),
  (0 < a <= 1)%R -> (0 <= t)%R -> (forall j, 0 <= w j)%R ->
  (raised (sum_of_reals w S) a
   <= tangent_h a t + sum_of_reals (fun j => tangent_psi a t (w j)) S)%R.

Definition revenue (U : set) (w : nat -> nat -> R) (a : nat -> R) (S : set) : R :=
  sum_of_reals (fun i => raised (sum_of_reals (fun j => w j i) S) (a i)) (U \ S).

(** Proposition (the tangent bound): the revenue is at most a cut, plus a constant for each
    outsider. *)
Definition revenue_bound : Claim := forall U w a t S,
  (forall i, 0 < a i <= 1)%R -> (forall i, 0 <= t i)%R -> (forall j i, 0 <= w j i)%R ->
  (revenue U w a S <= sum_of_reals (fun i =>
     tangent_h (a i) (t i) + sum_of_reals (fun j => tangent_psi (a i) (t i) (w j i)) S) (U \ S))%R.

(** * Upper bounds: image summaries *)

(** [s i j] says how well j stands for i, and need not be symmetric. *)
Definition best_match (s : nat -> nat -> Q) (S : set) (i : nat) : Q :=
  fold_right (fun j best => Qmax (s i j) best) 0 S.
Definition coverage (U : set) s S := total (best_match s S) U.
Definition redundancy (s : nat -> nat -> Q) (S : set) := total (fun i => total (s i) S) S.

(** p is the penalty, and r the relevance. [nodup] drops any repeats from the list. *)
Definition image_summary U s p (r : nat -> Q) S :=
  let members := nodup Nat.eq_dec S in
  coverage U s S - p * redundancy s members + total r members.

(** Submodular: an image summary is an example. *)
Definition summaries_are_submodular : Claim := forall U s p r,
  (forall i j, 0 <= s i j) -> 0 <= p -> submodular (image_summary U s p r).

(** Submodular: with a penalty of at most 1/n, an image summary is never negative. *)
Definition summaries_are_objectives : Claim := forall U s p r,
  (forall i j, 0 <= s i j) -> (forall i j, has U i && has U j = false -> s i j == 0) ->
  0 <= p -> p * length U <= 1 -> (forall j, 0 <= r j) -> objective (image_summary U s p r).

Definition level_slope (U : set) (s : nat -> nat -> Q) L j :=
  total (fun i => positive_part (s i j - L i)) U.

(** Proposition (the level bound): the majorant of the coverage. *)
Definition level_bound : Claim := forall U s L,
  (forall i, 0 <= L i) -> has_majorant (coverage U s) U (total L U) (level_slope U s L).

Definition inner_product (axes : set) (x y : nat -> Q) := total (fun c => x c * y c) axes.

(** The share [mix] of the redundancy is bounded by the tangent at alpha, and the rest by s_jj. *)
Definition summary_constant (U : set) p L mix alpha := total L U + p * mix * alpha * alpha.
Definition summary_slope U s p r L mix alpha q j :=
  level_slope U s L j + r j - p * ((1 - mix) * s j j + mix * 2 * alpha * q j).

(** Proposition (the level bound): the majorant of the whole summary. Similarities that come
    without vectors are the case of no axes. *)
Definition summary_majorant : Claim := forall U s p r L mix alpha axes vector direction,
  let q j := inner_product axes (vector j) direction in
  (forall i j, 0 <= s i j) -> 0 <= p -> (forall i, 0 <= L i) -> 0 <= mix <= 1 ->
  (forall i j, inner_product axes (vector i) (vector j) <= s i j) ->
  inner_product axes direction direction <= 1 ->
  has_majorant (image_summary U s p r) U
    (summary_constant U p L mix alpha) (summary_slope U s p r L mix alpha q).

(** Proposition (greedy on a summary): the bound on OPT. *)
Definition summary_greedy : Claim := forall U s p r (k : nat),
  let f := image_summary U s p r in let V := f (greedy f k U) in
  (forall i j, 0 <= s i j <= 1) -> 0 <= p -> (forall j, 0 <= r j) ->
  OPT_at_most f k U (2 * V + 4 * p * k ** 2).

(** Proposition (greedy on a summary): with a start set and any similarities. T may be empty, and
    no similarity is above [highest]. *)
Definition summary_greedy_start : Claim := forall U s p r (k : nat) T highest,
  let g := after_start (image_summary U s p r) T in let G := greedy g k (U \ T) in
  let charge := p * highest * (k + length T) ** 2 in
  (forall i j, 0 <= s i j <= highest) -> 0 <= p -> (forall j, 0 <= r j) -> 0 <= g [] ->
  OPT_at_most g k (U \ T) (2 * g G + 4 * charge).

(** Proposition (greedy on a summary): the ratio that lets maximize leave MultiPassLinear out. *)
Definition summary_greedy_ratio : Claim := forall U s p r (k : nat) T highest,
  let g := after_start (image_summary U s p r) T in let G := greedy g k (U \ T) in
  let charge := p * highest * (k + length T) ** 2 in
  (forall i j, 0 <= s i j <= highest) -> 0 <= p -> (forall j, 0 <= r j) -> 0 <= g [] ->
  2 * charge <= g G -> has_ratio g k (U \ T) G 4.
