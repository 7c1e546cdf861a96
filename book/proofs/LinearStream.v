(** LinearStream's simple bound, its refined bound, and its memory. *)

Require Export StreamLemmas.

Section Chains.
Context {f k b keep gamma} (setting : stream_setting f k b keep gamma) {g tau : nat -> Q}.
Let F : objective f := proj1 setting.
Notation run := (stream_run f k b keep g tau).
Notation G := (ledger f g).

(** Each member of O costs at most the highest threshold, unless it joined Y. So either O misses Y,
    and its ledger is not charged, or one threshold is saved. *)
Lemma one_of_two_charges {U A X B Y} O theta : run U A X B Y -> allowed k U O ->
  0 <= theta -> (forall e, In e U -> b / k * tau e <= theta) ->
  f (O ++ X) <= G X + k * theta \/ f (O ++ X) <= G X + G Y + (k - 1) * theta.
Proof.
  intros R (N & I & L%fraction_le) sign below.
  pose proof (bidding_lemma_with_deletions setting O R N I). set (won := filter (has Y) O).
  assert (bids : total g (O \ X) + total (fun _ => theta) won <=
                 total g won + total (fun _ => theta) O).
  { unfold won, without. rewrite !total_filter, <- !total_plus. apply total_le. intros e i%I.
    pose proof (rejected_bid setting R e i) as rejected. pose proof (sides_disjoint setting R e).
    specialize (below e i). destruct (has_spec X e), (has_spec Y e); simpl; try (tauto || lra).
    specialize (rejected ltac:(easy) ltac:(easy)). lra. }
  rewrite !total_constant in bids. pose proof (scale_le theta _ _ sign L).
  pose proof (total_common g O Y N (bids_nonneg setting (swapped R))) as paid. fold won in paid.
  destruct won as [|e won]; cbn [length] in bids; [left | right].
  - rewrite fraction_0 in bids. simpl in bids. lra.
  - rewrite fraction_S in bids. pose proof (scale_le theta _ _ sign (fraction_nonneg (length won))).
    pose proof (nonneg f F []). unfold ledger in *. lra.
Qed.

Lemma refined_chain {U A X B Y} O V : run U A X B Y -> allowed k U O ->
  f (firstn k A) <= V -> f (firstn k B) <= V ->
  let M := most_ledger k b gamma * V in
  0 <= M /\ (f O <= (2 + 6 * b) * M \/ f O <= (4 + 6 * b * (1 - 1 / k)) * M).
Proof.
  intros R ok GX%(ledger_at_most setting V R) GY%(ledger_at_most setting V (swapped R)) M.
  fold M in GX, GY. pose proof (three_ledgers setting M R GX GY) as subsets.
  destruct (thresholds_at_most setting _ R subsets) as [sign below].
  specialize (subsets [] (or_introl (incl_nil_l X))). pose proof (nonneg f F []). split; [lra|].
  pose proof (two_sets_lemma f F O X Y (sides_disjoint setting R)).
  pose proof (fraction_positive k (proj1 (proj2 setting))).
  assert (k * (b / k * (3 * M)) == 3 * b * M) by (field; lra).
  assert (b * (1 / k) * M == b / k * M) by (field; lra).
  pose proof (one_of_two_charges O _ R ok sign below).
  pose proof (one_of_two_charges O _ (swapped R) ok sign below). lra.
Qed.

(** * The proof at k = 1, from erratum E3 *)

Lemma newest_survives e A : firstn 1 (after_deletion keep (e :: A)) = [e].
Proof.
  pose proof setting as (_ & _ & _ & large & _). unfold after_deletion.
  destruct (_ <? _)%nat, keep; easy.
Qed.

Lemma ledger_at_most_tau {U A X B Y} T : run U A X B Y -> f A <= T -> G X <= (1 + gamma) * T.
Proof.
  intros R high.
  destruct (deletion_lemma setting R) as (D & E & lost), (gamma_spec setting) as [? _].
  pose proof (held_is_worth_its_bids setting R). pose proof (nonneg f F []). unfold ledger in *.
  rewrite E, total_app. pose proof (scale_le gamma (total g A) T). lra.
Qed.

(** Just before e was accepted, the ledgers were small beside its value. *)
Lemma subsets_after_taking {U A X B Y e} P : run U A X B Y -> arrives f g tau U A B e ->
  b / k * tau e <= g e <= gain f A e -> incl P (e :: X) \/ incl P Y ->
  b / k * f P <= (3 * (1 + gamma) + b / k) * f [e].
Proof.
  intros R (new & _ & _ & highA & highB & _) bid I.
  pose proof (three_ledgers setting _ R (ledger_at_most_tau _ R highA)
    (ledger_at_most_tau _ (swapped R) highB)) as before.
  pose proof (nonneg f F []). pose proof (nonneg f F [e]).
  assert (parts : f P <= f [e] + 3 * ((1 + gamma) * tau e)).
  { destruct I as [I|I]; [|specialize (before P (or_intror I)); lra].
    assert (rest : incl (P \ [e]) X) by (intros x [?%I ?]%in_without; members; tauto).
    destruct (has_spec P e).
    - pose proof (two_parts f F [e] P ltac:(now intros x [<-|[]])).
      specialize (before _ (or_introl rest)). lra.
    - enough (f P <= 3 * ((1 + gamma) * tau e)) by lra.
      apply before. left. intros x i. now destruct (I x i) as [<-|]. }
  assert (passed : b / k * tau e <= f [e]).
  { destruct (ever_held setting R) as (_ & XU & AX).
    pose proof (diminishing f F [] A e (incl_nil_l A) ltac:(auto)). unfold gain in *. lra. }
  pose proof (rate_positive setting). destruct (gamma_spec setting) as [? _].
  apply (scale_le (b / k)) in parts; [|lra]. apply (scale_le (1 + gamma)) in passed; lra.
Qed.

(** This bounds every tau of the run, and not just the last. *)
Lemma subsets_beside_newest {U A X B Y} : run U A X B Y ->
  forall V P, f (firstn 1 A) <= V -> f (firstn 1 B) <= V -> incl P X \/ incl P Y ->
  b / k * f P <= (3 * (1 + gamma) + b / k) * V.
Proof.
  pose proof (rate_positive setting). destruct (gamma_spec setting) as [? _].
  induction 1 as [|U A X B Y e R _ new bid|U A X B Y e R _ new bid|]; try easy;
    intros V P; rewrite ?newest_survives; intros VA VB I.
  - destruct I as [->%incl_l_nil| ->%incl_l_nil]; simpl in VA; pose proof (nonneg f F []); nra.
  - rewrite (subsets_after_taking P R new bid I). apply scale_le; lra.
  - rewrite (subsets_after_taking P (swapped R) (arrives_swapped new) bid); [|tauto].
    apply scale_le; lra.
Qed.

Lemma single_chain {U A X B Y} O V : k = 1%nat -> run U A X B Y -> allowed k U O ->
  f (firstn k A) <= V -> f (firstn k B) <= V -> f O <= (1 + gamma) * (8 + 2 * b + 3 / b) * V.
Proof.
  intros one R (N & I & L) VA VB. assert (positive : 0 < b) by apply setting.
  assert (rate : b / k == b) by (rewrite one; change (fraction 1) with 1; field).
  pose proof (ledger_at_most setting V R VA) as GX.
  pose proof (ledger_at_most setting V (swapped R) VB) as GY.
  pose proof (three_ledgers setting _ R GX GY) as accepted. set (M := _ * V) in *.
  assert (M == (1 + gamma) * (V + V / b)).
  { unfold M, most_ledger, share, growth. rewrite rate, one. simpl. field. lra. }
  assert (sign : 0 <= V) by (now rewrite <- VA; apply nonneg).
  assert (0 <= V / b /\ 0 <= b * V) as [] by (split; [apply divide_nonneg | nra]; easy).
  destruct (gamma_spec setting) as [? _].
  assert (0 <= gamma * V /\ 0 <= gamma * (V / b) /\ 0 <= gamma * (b * V)) as (? & ? & ?)
    by (repeat split; apply Qmult_le_0_compat; lra).
  enough (f O <= 3 * M \/ f O <= 2 * M + 2 * (3 * (1 + gamma) + b) * V) by (unfold Qdiv in *; lra).
  destruct O as [|o [|]]; [left; auto using incl_nil_l | | simpl in L; lia].
  destruct (has_spec X o) as [|outX]; [left; auto using incl_cons, incl_nil_l|].
  destruct (has_spec Y o) as [|outY]; [left; auto using incl_cons, incl_nil_l|]. right.
  assert (i : In o U) by auto with datatypes. rewrite one in VA, VB.
  pose proof (rejected_bid setting R o i outX outY) as rejected.
  destruct (tau_is_a_value setting R o i) as (P & low%(subsets_beside_newest R V P VA VB) & E).
  rewrite <- E in low. rewrite rate in low, rejected.
  pose proof (two_sets_lemma f F [o] X Y (sides_disjoint setting R)) as two.
  pose proof (missed_gain setting R o i X (incl_refl X) outX) as bidX.
  pose proof (missed_gain setting (swapped R) o i Y (incl_refl Y) outY) as bidY.
  pose proof (ledger_lemma_ever setting R [] X eq_refl).
  pose proof (ledger_lemma_ever setting (swapped R) [] Y eq_refl).
  unfold gain in bidX, bidY. simpl in two. lra.
Qed.
End Chains.

Theorem stream_simple_holds : stream_simple.
Proof.
  intros f U k b keep gamma F N K positive loses.
  assert (setting : stream_setting f k b keep gamma) by easy.
  apply (ratio_of_every_run _ _ setting N). clear U N. intros g tau U A X B Y O V R ok VA VB.
  destruct (refined_chain setting O V R ok VA VB) as [sign chain]. set (M := _ * V) in *.
  assert (simple_bound k b gamma * V == (4 + 6 * b) * M) as ->
    by (unfold simple_bound, M, most_ledger, Qdiv; ring).
  pose proof (Qmult_le_0_compat _ _ (Qlt_le_weak _ _ (rate_positive setting)) sign).
  unfold Qdiv in *. lra.
Qed.

Theorem stream_refined_holds : stream_refined.
Proof.
  intros f U k b keep gamma F N K positive loses.
  assert (setting : stream_setting f k b keep gamma) by easy.
  apply (ratio_of_every_run _ _ setting N). clear U N. intros g tau U A X B Y O V R ok VA VB.
  unfold refined_bound. destruct (Nat.eqb_spec k 1) as [one|_].
  - exact (single_chain setting O V one R ok VA VB).
  - destruct (refined_chain setting O V R ok VA VB) as [sign chain].
    set (M := most_ledger k b gamma * V) in *. set (c := Qmax _ _).
    assert (c * (1 + gamma) / share k b * V == c * M) as -> by (unfold M, most_ledger, Qdiv; ring).
    destruct chain as [-> | ->]; apply Qmult_le_compat_r; unfold c;
      auto using Q.le_max_l, Q.le_max_r.
Qed.

Theorem stream_memory_holds : stream_memory.
Proof. intros f U k b keep. exact (sides_are_small f k b keep U). Qed.

Example stream_simple_applies : can_be_met stream_simple.
Proof. exists animals, ant_to_gnu, 2%nat, 2, 2%nat, (1 / 2). by_running. Qed.

Example stream_refined_applies : can_be_met stream_refined.
Proof. exists animals, ant_to_gnu, 2%nat, 2, 2%nat, (1 / 2). by_running. Qed.

Example stream_memory_applies : can_be_met stream_memory.
Proof. now exists animals, ant_to_gnu, 2%nat, 2, 2%nat. Qed.
