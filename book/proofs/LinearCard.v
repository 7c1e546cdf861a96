(** Theorem 2 and LinearCard's ceiling. LinearCard is LinearWindow with windows so wide that they
    are never cut, so its lemmas are those of WindowLemmas.v. *)

Require Export LinearWindow.

(** Until the first cut, a window is LinearCard's set, and its ledger is the value of that set. *)
Lemma uncut_offer f (k : nat) b width e W G : G == f W -> (length W < width)%nat ->
  let W' := if gain f W e >? b * f W / k then e :: W else W in
  exists G', window_offer f k b width e (W, G) = (W', G') /\
             G' == f W' /\ (length W' <= S (length W))%nat.
Proof.
  intros same room. unfold window_offer. assert (b * G / k == b * f W / k) by now rewrite same.
  destruct (Nat.ltb_spec width (length (e :: W))); [simpl in *; lia|].
  do 2 by_test; try lra; eexists; repeat split; auto. unfold gain. lra.
Qed.

Lemma uncut_windows f k b width U : (length U <= width)%nat ->
  let (X, Y) := card_sets f k b U in
  exists GX GY, windows f k b width U = ((X, GX), (Y, GY)) /\ GX == f X /\ GY == f Y /\
                (length X + length Y <= length U)%nat.
Proof.
  unfold card_sets, windows. induction U as [|e U IH] using rev_ind.
  - now exists (f []), (f []).
  - rewrite !fold_left_app, app_length. cbn [fold_left length]. intros wide.
    destruct (fold_left (card_step f k b) U _) as [X Y].
    destruct IH as (GX & GY & -> & EX & EY & L); [lia|].
    unfold card_step, window_step, auction, id. cbn [fst]. destruct (_ >=? _).
    + destruct (uncut_offer f k b width e X GX EX) as (G & -> & ? & ?); [lia|].
      exists G, GY. repeat split; auto. lia.
    + destruct (uncut_offer f k b width e Y GY EY) as (G & -> & ? & ?); [lia|].
      exists GX, G. repeat split; auto. lia.
Qed.

Lemma card_is_window f k b U : linear_card f k b U = linear_window f k b (k + length U) U.
Proof.
  unfold linear_card, linear_window.
  pose proof (uncut_windows f k b (k + length U) U ltac:(lia)) as same.
  destruct card_sets. now destruct same as (? & ? & -> & _).
Qed.

Theorem theorem_2_holds : theorem_2.
Proof. intros f U k b **. rewrite card_is_window. apply window_ratio_holds; auto with arith. Qed.

Theorem card_few_slots_holds : card_few_slots.
Proof.
  intros f U k b **. rewrite card_is_window. apply window_few_slots_holds; auto with arith.
Qed.

Theorem card_any_k_holds : card_any_k.
Proof. intros f U k b **. rewrite card_is_window. apply window_any_k_holds; auto with arith. Qed.

(** * The decimals *)

Theorem card_decimal_holds : card_decimal.
Proof.
  intros b near. unfold near_root_2, card_ratio in *.
  setoid_replace ((2 * b + 4) * (1 + 1 / b)) with ((2 * b + 4) * (b + 1) / b) by (field; lra).
  apply Qlt_shift_div_r; nra.
Qed.

(** The first bound is never above its value at k = 1. *)
Lemma few_slots_at_most k b : (1 <= k)%nat -> 0 < b ->
  few_slots_ceiling k b <= (2 + 2 * b) * (1 + b) / b.
Proof.
  intros K B. pose proof (growth_at_least k b K ltac:(lra)).
  unfold few_slots_ceiling, share. set (r := growth k b) in *.
  setoid_replace ((2 + 2 * b) / (1 - 1 / r)) with ((2 + 2 * b) * (1 + 1 / (r - 1))) by (field; lra).
  setoid_replace ((2 + 2 * b) * (1 + b) / b) with ((2 + 2 * b) * (1 + 1 / b)) by (field; lra).
  apply scale_le, Qplus_le_r, Qle_shift_div_l; try lra.
  setoid_replace (1 / (r - 1) * b) with (b / (r - 1)) by (field; lra). apply Qle_shift_div_r; lra.
Qed.

Lemma three_binomial_terms x (n : nat) : 0 <= x ->
  1 + n * x + (1 # 2) * (n * x) * (n * x - x) <= (1 + x) ** n.
Proof.
  intros P. induction n as [|n IH]; cbn [power]; [rewrite fraction_0; lra|]. rewrite fraction_S.
  pose proof (scale_le x _ _ P (bernoulli x n ltac:(lra))). lra.
Qed.

Lemma growth_from_3 k b : (3 <= k)%nat -> 0 <= b -> 1 + b + (1 # 3) * b * b <= growth k b.
Proof.
  intros K%fraction_le B. change (fraction 3) with 3 in K.
  eapply Qle_trans; [|apply three_binomial_terms, divide_nonneg; lra]. rewrite Qmult_div_r by lra.
  assert (small : b / k <= (1 # 3) * b) by (apply Qle_shift_div_r; nra).
  apply (scale_le b) in small; lra.
Qed.

Theorem card_ceiling_decimal_holds : card_ceiling_decimal.
Proof.
  intros k b K near. unfold near_root_2, card_ceiling in *. by_test.
  - eapply Qle_lt_trans; [apply few_slots_at_most; [easy | lra]|]. apply Qlt_shift_div_r; nra.
  - destruct (le_lt_dec k 2) as [few%fraction_le|many]; [change (fraction 2) with 2 in few; lra|].
    assert (3.08 <= growth k b) by (pose proof (growth_from_3 k b many ltac:(lra)); nra).
    unfold any_k_ceiling. set (r := growth k b) in *.
    enough ((positive_part (2 * b + 3 - r) + positive_part (3 - r)) / (r - 1) <= 1.4143) by lra.
    apply Qle_shift_div_r; maxima; lra.
Qed.

Example theorem_2_applies : can_be_met theorem_2.
Proof. exists animals, ant_to_gnu, 2%nat, 1. by_running. Qed.

Example card_few_slots_applies : can_be_met card_few_slots.
Proof. exists animals, ant_to_gnu, 2%nat, 1. by_running. Qed.

Example card_any_k_applies : can_be_met card_any_k.
Proof. exists animals, ant_to_gnu, 3%nat, 1. by_running. Qed.

Example card_decimal_applies : can_be_met card_decimal.
Proof. exists 1.41421. by_running. Qed.

Example card_ceiling_decimal_applies : can_be_met card_ceiling_decimal.
Proof. exists 3%nat, 1.41421. by_running. Qed.
