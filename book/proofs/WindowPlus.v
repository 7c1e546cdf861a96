(** LinearWindow+ has the ratios of LinearWindow, and keeps within its memory. *)

Require Export LinearWindow.

(** The reserve has no say in the bids or the thresholds. *)
Lemma same_windows f k b memory U :
  fst (windows_and_reserve f k b memory U) = windows f k b (plus_width k memory) U.
Proof.
  unfold windows_and_reserve, windows. induction U as [|e U IH] using rev_ind; [easy|].
  rewrite !fold_left_app, <- IH. now destruct (fold_left _ U _) as [[[] []] reserve].
Qed.

Lemma second_stage_keeps_ratio f U k b memory ratio : objective f ->
  has_ratio f k U (linear_window f k b (plus_width k memory) U) ratio ->
  has_ratio f k U (linear_window_plus f k b memory U) ratio.
Proof.
  intros F. unfold linear_window, linear_window_plus. rewrite <- same_windows.
  destruct windows_and_reserve as [[[X GX] [Y GY]] reserve]. cbn [fst]. intros good.
  apply (better_answer _ _ _ _ _ _ F good); [|apply better_values].
  apply better_keeps; [apply good | eapply allowed_in_part, greedy_allowed].
Qed.

Lemma plus_width_at_least k memory : (k <= plus_width k memory)%nat.
Proof. unfold plus_width. lia. Qed.

Theorem window_plus_ratio_holds : window_plus_ratio.
Proof.
  intros f U k b memory F N K B. apply second_stage_keeps_ratio; [easy|].
  apply window_ratio_holds; auto using plus_width_at_least.
Qed.

Theorem window_plus_ceiling_holds : window_plus_ceiling.
Proof.
  intros f U k b memory F N K B. apply second_stage_keeps_ratio; [easy|].
  unfold card_ceiling. by_test; [apply window_few_slots_holds | apply window_any_k_holds];
    auto using plus_width_at_least.
Qed.

Lemma dropping_makes_room memory XY reserve : (length (in_memory XY []) <= memory)%nat ->
  (length (in_memory XY (drop_lowest memory XY reserve)) <= memory)%nat.
Proof.
  intros fit. induction reserve as [|lowest higher IH]; [easy|]. cbn [drop_lowest].
  now destruct (Nat.ltb_spec memory (length (in_memory XY (lowest :: higher)))).
Qed.

Lemma windows_leave_room f k b memory U : (2 * k <= memory)%nat ->
  (length (in_memory (windows f k b (plus_width k memory) U) []) <= memory)%nat.
Proof.
  intros large. pose proof (windows_fit f k b _ U (plus_width_at_least k memory)) as fit.
  destruct windows as [[X GX] [Y GY]]. cbn [uncurry fst] in fit. unfold plus_width in fit.
  apply Nat.le_trans with (length (X ++ Y ++ [])).
  - apply NoDup_incl_length; [apply NoDup_nodup | intros e; apply nodup_In].
  - pose proof (Nat.mul_div_le (memory - 2 * k) 4). rewrite app_nil_r, app_length. lia.
Qed.

Theorem window_plus_memory_holds : window_plus_memory.
Proof.
  intros f U k b memory room%(windows_leave_room f k b memory U). rewrite <- same_windows in room.
  unfold windows_and_reserve in *. destruct U as [|e U _] using rev_ind; [easy|].
  rewrite fold_left_app in *. destruct (fold_left _ U _) as [[[] []] reserve].
  now apply dropping_makes_room.
Qed.

Example window_plus_ratio_applies : can_be_met window_plus_ratio.
Proof. exists animals, ant_to_gnu, 2%nat, 1, 5%nat. by_running. Qed.

Example window_plus_ceiling_applies : can_be_met window_plus_ceiling.
Proof. exists animals, ant_to_gnu, 2%nat, 1, 5%nat. by_running. Qed.

Example window_plus_memory_applies : can_be_met window_plus_memory.
Proof. exists animals, ant_to_gnu, 2%nat, 1, 5%nat. by_running. Qed.
