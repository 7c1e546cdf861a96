Require Export Statements.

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
