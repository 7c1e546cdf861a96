(** MultiPassLinear as a second stage: after LinearCard, in maximize, and in LS+. *)

Require Export MultiPassRatios.
Require Import LinearCard.

Theorem theorem_4_first_pass_holds : theorem_4_first_pass.
Proof.
  intros f U k eps b alpha F N K E B [Al small] answer.
  enough (sharp : has_ratio f k U answer (multi_pass_sharp_ratio eps)).
  { split; [|easy]. apply (weaker_ratio f F _ _ _ _ _ sharp).
    eapply Qle_trans; [now apply unrounded_at_least | now apply rounding_up]. }
  destruct (theorem_2_holds f U k b F N K B) as [ok card].
  pose proof (nonneg f F (linear_card f k b U)) as G.
  apply ceiling_with_slack; eauto using Qle_refl. set (Gamma := f (linear_card f k b U)) in *.
  intros O ?%card. pose proof (divide_positive 1 b ltac:(lra) B).
  assert (R : 0 < card_ratio b) by (apply Qmult_lt_0_compat; lra).
  apply (scale_le (card_ratio b)) in small; [|lra]. rewrite Qmult_div_r in small by lra.
  apply (scale_le (Gamma / alpha)) in small; [|now apply divide_nonneg].
  assert (Gamma / alpha * (card_ratio b * alpha) == card_ratio b * Gamma) by (field; lra). lra.
Qed.

Example theorem_4_first_pass_applies : can_be_met theorem_4_first_pass.
Proof. exists animals, ant_to_gnu, 3%nat, 0.3, 1.4142, (1 / card_ratio 1.4142). by_running. Qed.

Theorem maximize_ratio_holds : maximize_ratio.
Proof.
  intros f U k eps b alpha answer F N K E B Al ok higher.
  destruct (theorem_4_first_pass_holds f U k eps b alpha F N K E B Al) as [stated sharp].
  pose proof (better_values f (greedy f k U) (multi_pass_linear Disjoint f k eps b alpha U)).
  split; [lra|]. split; eapply better_answer; eauto; lra.
Qed.

Example maximize_ratio_applies : can_be_met maximize_ratio.
Proof.
  exists animals, ant_to_gnu, 3%nat, 0.3, 1.4142, (1 / card_ratio 1.4142),
    (greedy animals 3 ant_to_gnu).
  do 6 (split; [by_running|]). split; [apply greedy_allowed | now vm_compute].
Qed.

Theorem stream_plus_ratio_holds : stream_plus_ratio.
Proof.
  intros stage f U k eps b keep alpha ratio F streamed. unfold linear_stream_plus.
  destruct stream_sets as [A B].
  apply (better_answer _ _ _ _ _ _ F streamed); [|apply better_values].
  apply better_keeps; [apply streamed|]. apply (allowed_in_part k U (has (held A ++ held B))).
  destruct stage; [apply multi_pass_allowed, F | apply greedy_allowed].
Qed.
