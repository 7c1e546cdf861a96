(** Theorem 3 and the decimals: LinearStream's bounds, with the paper's keep put in. *)

Require Export Problem StreamFormulas.
Require Import StreamKeep LinearStream StreamBounds.

(** The deletion lemma's gamma, for the paper's keep. *)
Lemma papers_gamma k eps b keep : (1 <= k)%nat -> 0 < eps -> 0 < b -> keeps_enough k eps b keep ->
  let gamma := 1 / ((1 + b / k) ** keep - 2) in let K := Nat.max k 2 in
  loses_at_most k b keep gamma /\ 0 < gamma /\ 0 < 4 / b /\
  30 * (K * K) * (1 + 4 / b) * gamma <= eps /\ 120 * (1 + 4 / b) * gamma <= eps.
Proof.
  intros slots E B enough gamma K. pose proof (divide_positive 4 b ltac:(lra) B).
  pose proof (fraction_le 2 K ltac:(lia)). numeral 2%nat. assert (4 <= K * K) by nra.
  destruct (small_gamma ((1 + b / k) ** keep) (K * K) (6 * (1 + 4 / b)) eps) as (R & G & small);
    [lra | lra | easy | now apply keep_makes_R_large |].
  fold gamma in G, small. assert (0 <= (K * K - 4) * ((1 + 4 / b) * gamma)).
  { apply Qmult_le_0_compat; [|apply Qmult_le_0_compat]; lra. }
  repeat split; (apply Qle_refl || lra).
Qed.

(** What the ceilings need of gamma, for an eps of at most (1 + 4/b)/5. *)
Lemma papers_gamma_is_tiny k eps b keep :
  (1 <= k)%nat -> 0 < 5 * eps <= 1 + 4 / b -> 0 < b -> keeps_enough k eps b keep ->
  exists gamma, loses_at_most k b keep gamma /\ tiny (Nat.max k 2) gamma.
Proof.
  intros K E B enough.
  destruct (papers_gamma k eps b keep K ltac:(lra) B enough) as (L & G & _ & small & _).
  eexists. split; [exact L|]. split; [lra|]. apply (Qmult_le_r _ _ (1 + 4 / b)); lra.
Qed.

Theorem papers_formula_holds : papers_formula.
Proof.
  intros k eps b keep K E B enough gamma.
  destruct (papers_gamma k eps b keep K E ltac:(lra) enough) as (L & G & ? & _ & small).
  fold gamma in G, small. split; [exact L|]. rewrite refined_bound_scales. clear L. clearbody gamma.
  pose proof (without_deletions k b K B) as below%(scale_le (1 + gamma)); [|lra].
  assert (0 <= (3 - b) * ((1 + 4 / b) * gamma)).
  { apply Qmult_le_0_compat; [|apply Qmult_le_0_compat]; lra. }
  unfold stated_ratio in *. lra.
Qed.

Theorem theorem_3_holds : theorem_3.
Proof.
  intros f U k eps b keep F N K E B enough.
  destruct (papers_formula_holds k eps b keep K E B enough) as [L below].
  eapply (weaker_ratio f F); [|exact below]. now apply stream_refined_holds.
Qed.

Theorem printed_decimal_holds : printed_decimal.
Proof.
  intros f U k eps b keep F N K E [? ?] enough. assert (B : 0 < b) by lra.
  destruct (papers_gamma k eps b keep K E B enough) as (L & G & ? & _ & small).
  eapply (weaker_ratio f F); [now apply stream_refined_holds, L|]. rewrite refined_bound_scales.
  pose proof (from_2_on k b K ltac:(lra)). clear L. set (gamma := 1 / _) in *. nra.
Qed.

Theorem stream_ceiling_decimal_holds : stream_ceiling_decimal.
Proof.
  intros f U k b keep F N K near enough. assert (B : 0 < b) by (destruct near; lra).
  pose proof (divide_positive 4 b ltac:(lra) B).
  destruct (papers_gamma_is_tiny k 0.1 b keep) as (gamma & L & T); try (easy || lia || lra).
  rewrite Nat.max_l in T by lia. destruct (le_lt_dec k 22); eapply (weaker_ratio f F).
  - apply stream_bound_I_holds, L; easy || lia.
  - now apply bound_I_up_to_22.
  - apply stream_bound_II_holds, L; easy || lia.
  - now apply bound_II_from_23.
Qed.

Theorem stream_at_1_holds : stream_at_1.
Proof.
  intros f U k eps keep F N K E enough.
  destruct (papers_gamma_is_tiny k eps 1 keep) as (gamma & L & T); try easy.
  { change (4 / 1) with 4. lra. }
  destruct (below_the_ceiling _ (euler_at_most k K)) as [large ceiling].
  eapply weaker_real_ratio; [easy | | exact ceiling].
  destruct (Nat.eq_dec k 1) as [->|]; eapply (weaker_ratio f F).
  - now apply stream_refined_holds, L.
  - eapply Qle_trans; [|apply Q.le_max_l]. destruct T. numeral (Nat.max 1 2).
    change ((1 + gamma) * 13 <= 13.7). lra.
  - apply stream_bound_III_holds, L; easy || lia.
  - rewrite Nat.max_l in T by lia. apply bound_III_at_1; easy || lia.
Qed.

(** * Examples, each with smcc's own keep *)

(** [keeps_enough] cannot be run, so its test in fractions takes its place. *)
Ltac running_with test :=
  repeat lazymatch goal with |- _ /\ _ => split end;
  lazymatch goal with |- keeps_enough _ _ _ _ => keeps_by test | _ => by_running end.

Example papers_formula_applies : can_be_met papers_formula.
Proof.
  exists 2%nat, 0.1, 1, 27%nat. running_with (keeps_enough_if 9 1 1).
Qed.

Example theorem_3_applies : can_be_met theorem_3.
Proof.
  exists animals, ant_to_gnu, 2%nat, 0.1, 2.8284, 14%nat. running_with (keeps_enough_if 8 1 1).
Qed.

Example printed_decimal_applies : can_be_met printed_decimal.
Proof.
  exists animals, ant_to_gnu, 2%nat, 0.1, 2.8284, 14%nat. running_with (keeps_enough_if 8 1 1).
Qed.

Example stream_ceiling_decimal_applies : can_be_met stream_ceiling_decimal.
Proof.
  exists animals, ant_to_gnu, 7%nat, 2.8284, 79%nat. running_with (keeps_enough_if 8 17 6).
Qed.

Example stream_at_1_applies : can_be_met stream_at_1.
Proof.
  exists animals, ant_to_gnu, 2%nat, 0.1, 27%nat. running_with (keeps_enough_if 9 1 1).
Qed.
