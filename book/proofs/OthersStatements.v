Require Export Statements MultiPassStatements.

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
