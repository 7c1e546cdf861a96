(** The runs of LinearStream that refute the paper. *)

Require Import Problem StreamKeep.

Lemma nothing_is_kept f k b U : linear_stream f k b 0 U = [].
Proof.
  assert (empty : uncurry (fun A B => held A = [] /\ held B = []) (stream_sets f k b 0 U)).
  { unfold stream_sets. apply loop_keeps; [|easy].
    intros AB e. unfold stream_step. generalize (stream_tau f AB). intros tau.
    apply auction_cases; try tauto. intros A B [] _. unfold stream_offer. now by_test. }
  unfold linear_stream. destruct stream_sets as [A B], empty as [-> ->]. rewrite firstn_nil.
  now apply better_keeps.
Qed.

Theorem printed_keep_fails_holds : printed_keep_fails.
Proof.
  intros b ratio. cbv beta iota zeta. rewrite nothing_is_kept. by_running. intros [_ H].
  specialize (H (firstn 1 (seq 0 2)) (allowed_tail _ _ _ (seq_NoDup 2 0) (incl_refl _))).
  cbn in H. lra.
Qed.

(** With k = 2, an optimum is found by trying all pairs. *)
Lemma best_of_pairs f U (best : set) :
  forallb (fun O => 1 * f best >=? f O)
          ([] :: flat_map (fun x => [x] :: map (fun y => [x; y]) U) U) = true ->
  forall O, allowed 2 U O -> f O <= 1 * f best.
Proof.
  rewrite forallb_forall. intros H O (_ & I & L). apply Qle_bool_iff, H.
  destruct O as [|x O]; [now left | right]. apply in_flat_map. exists x.
  split; [apply I; now left|]. destruct O as [|y [|]]; [now left | right | simpl in L; lia].
  apply (in_map (fun y => [x; y])), I. simpl. auto.
Qed.

Theorem rejected_bid_too_high_holds : rejected_bid_too_high.
Proof.
  red. cbv beta iota zeta. split; [by_running|]. split; [keeps_by (keeps_enough_if 9 1 1)|].
  do 3 (split; [now vm_compute|]). split; [split | now vm_compute].
  - repeat split; [apply (seq_NoDup 2 3) | members; tauto | easy].
  - now apply best_of_pairs.
Qed.

Theorem large_b_fails_holds : large_b_fails.
Proof.
  red. cbv beta iota zeta. split; [by_running|].
  split; [keeps_by (keeps_enough_if 8 7 3)|]. intros [_ H]. apply (H (seq 3 5)); [|now vm_compute].
  clear H. repeat split; [apply seq_NoDup | members; tauto | easy].
Qed.

Example printed_keep_fails_applies : can_be_met printed_keep_fails.
Proof. now exists 2.8284, 23.414. Qed.

Example rejected_bid_too_high_applies : can_be_met rejected_bid_too_high.
Proof. exact I. Qed.

Example large_b_fails_applies : can_be_met large_b_fails.
Proof. exact I. Qed.
