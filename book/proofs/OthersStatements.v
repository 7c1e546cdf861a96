Require Export Statements.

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
