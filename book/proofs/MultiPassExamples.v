(** Runs of MultiPassLinear: the errata, and the animals. *)

Require Export MultiPassLoop.

Lemma cut_at_most arcs A : Forall (fun '(_, _, weight) => 0 <= weight) arcs ->
  cut arcs A <= total snd arcs.
Proof.
  intros signs. apply total_le. rewrite Forall_forall in signs. intros [[u v] w] ?%signs.
  destruct (_ && _); simpl; lra.
Qed.

(** O is worth at least Gamma, and all the arcs together at most Gamma / alpha. *)
Ltac bracketed_by O :=
  split; [exists O; split; [now apply allowed_by_running | now vm_compute] |];
  intros ? _; eapply Qle_trans;
    [apply cut_at_most; repeat constructor; discriminate | now vm_compute].

Theorem printed_sets_overlap_holds : printed_sets_overlap.
Proof.
  split; [by_running|]. split; [bracketed_by (seq 1 40)|].
  do 2 (split; [now vm_compute|]). intros [_ bound].
  apply (Qle_not_lt _ _ (bound (seq 1 40) ltac:(now apply allowed_by_running))). now vm_compute.
Qed.

Example printed_sets_overlap_applies : can_be_met printed_sets_overlap.
Proof. exact I. Qed.

Theorem last_pass_above_floor_holds : last_pass_above_floor.
Proof. split; [by_running|]. do 2 (split; [bracketed_by (seq 0 4)|]). by_running. Qed.

Example last_pass_above_floor_applies : can_be_met last_pass_above_floor.
Proof. exact I. Qed.

Example theorem_4_applies : can_be_met theorem_4.
Proof.
  exists animals, ant_to_gnu, 3%nat, 0.3, 19, (1 / 11.657).
  do 4 (split; [by_running|]). split; [bracketed_by [2; 6]%nat | easy].
Qed.

Example theorem_4_unrounded_applies : can_be_met theorem_4_unrounded.
Proof. exact theorem_4_applies. Qed.

Example multi_pass_ceiling_applies : can_be_met multi_pass_ceiling.
Proof. exact theorem_4_applies. Qed.

Example multi_pass_decimal_applies : can_be_met multi_pass_decimal.
Proof. exact I. Qed.

Example stream_plus_ratio_applies : can_be_met stream_plus_ratio.
Proof.
  exists (Passes Printed), animals, ant_to_gnu, 3%nat, 0.1, 1, 60%nat, (1 / 30.1), 30.1.
  split; [by_running|]. split; [|easy]. split; [now apply allowed_by_running|]. intros O _.
  eapply Qle_trans; [apply cut_at_most; repeat constructor; discriminate | now vm_compute].
Qed.
