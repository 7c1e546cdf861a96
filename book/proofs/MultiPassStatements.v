Require Export Statements.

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

(** The values that tau has in the while loop. Coq demands a limit on the length of every loop.
    Here it is 4 / (alpha eps^2), rounded down, plus 1, and [multi_pass_stops] says that it never
    cuts the loop short. *)
Fixpoint multi_pass_falls eps floor tau (limit : nat) : list Q :=
  match limit with
  | 0%nat => []
  | S fewer => if (tau >? 0) && (tau >=? floor)
               then tau :: multi_pass_falls eps floor ((1 - eps) * tau) fewer else []
  end.

Definition multi_pass_thresholds (k : nat) eps Gamma alpha :=
  let most := 4 / (alpha * eps * eps) in
  multi_pass_falls eps (eps * Gamma / (16 * k)) (Gamma / (4 * k * alpha))
    (Z.to_nat (Qnum most / Zpos (Qden most) + 1)).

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
  let passes := length (multi_pass_thresholds k eps Gamma alpha) in
  let tau := (1 - eps) ** passes * (Gamma / (4 * k * alpha)) in
  ~ (0 < tau /\ eps * Gamma / (16 * k) <= tau).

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

(** Erratum E7: with k = 4, eps = 0.5 and Gamma = OPT = 80, the last pass runs above the floor.
    A has room and only optimal members, yet the gains that it leaves add up to more than the
    eps OPT / 16 of the paper's Lemma 7. *)
Definition last_pass_above_floor : Claim :=
  let f := cut ((0%nat, 4%nat, 77) :: map (fun light => (light, 4%nat, 1)) (seq 1 3)) in
  let U := seq 0 5 in
  let O := seq 0 4 in
  objective f /\ brackets_optimum f 4 U 80 1 /\ brackets_optimum f 4 U 80 0.6 /\ f O == 80 /\
  0.5 * 80 / (16 * 4) < last (multi_pass_thresholds 4 0.5 80 0.6) 0 /\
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
