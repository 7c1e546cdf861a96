Require Export Statements.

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

(** Erratum E5: elk is rejected, though B bids more than b f(S)/k for either set S. The last line
    denies the paper's Lemma 3, whose gamma is 1/511 here. *)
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
