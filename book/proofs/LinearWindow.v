(** LinearWindow's ratio, its ceiling and its memory. *)

Require Export WindowRun.

(** A head lies between 0 and V / d. Take the upper end if its factor is positive. *)
Lemma worst_head c d h V : 0 < d -> 0 <= h -> d * h <= V -> c * h <= positive_part c / d * V.
Proof.
  intros D P small. assert (h <= V / d) by (apply Qle_shift_div_l; lra).
  setoid_replace (positive_part c / d * V) with (positive_part c * (V / d)) by (field; lra).
  set (most := V / d) in *. maxima. nra.
Qed.

(** The sides are named so that X has the larger ledger, which is the book's M. *)
Section Chains.
Variables (f : set -> Q) (bid : nat -> Q) (k : nat) (b : Q) (U O X Y : set) (V : Q).
Hypotheses (F : objective f) (K : (1 <= k)%nat) (B : 0 < b).
Hypotheses (run : history f bid k b U X Y) (ok : allowed k U O).
Hypotheses (larger : ledger f bid Y <= ledger f bid X).
Hypotheses (tailX : f (firstn k X) <= V) (tailY : f (firstn k Y) <= V).
Notation M := (ledger f bid X).

Lemma ratio_chain : f O <= card_ratio b * V.
Proof.
  pose proof run as ((okX & _) & _ & D & _). pose proof (two_sets_lemma f F O X Y D).
  pose proof (rejection_lemma f bid k b F K B U O X Y M run ok (Qle_refl _) larger).
  pose proof (rejection_lemma f bid k b F K B U O Y X M ltac:(now apply history_swap) ok larger
                (Qle_refl _)).
  assert (tail : M <= (1 + 1 / b) * V).
  { eapply Qle_trans; [now apply (tail_lemma f bid k b)|]. apply scale_le; [|easy].
    pose proof (divide_positive 1 b eq_refl B). lra. }
  apply (scale_le (2 * b + 4)) in tail; unfold card_ratio; lra.
Qed.

Lemma few_slots_chain : k <= 2 * b -> f O <= few_slots_ceiling k b * V.
Proof.
  intros few. pose proof run as ((okX & _) & (okY & _) & D & _).
  pose proof (two_sets_lemma f F O X Y D).
  pose proof (allowance_lemma f bid k b F K B U O X Y M run ok (Qle_refl _) larger).
  pose proof (no_excess f bid k b F K B X M okX (Qle_refl _) few).
  pose proof (no_excess f bid k b F K B Y M okY larger few).
  pose proof (share_lemma f bid k b F K B X V okX tailX) as tail.
  apply (scale_le (2 + 2 * b)) in tail; unfold few_slots_ceiling, Qdiv in *; lra.
Qed.

Lemma any_k_chain : f O <= any_k_ceiling k b * V.
Proof.
  pose proof run as ((okX & _) & (okY & _) & D & _). pose proof (two_sets_lemma f F O X Y D).
  pose proof (allowance_lemma f bid k b F K B U O X Y M run ok (Qle_refl _) larger).
  pose proof (trade_off_lemma f bid k b F K B X M okX (Qle_refl _)).
  pose proof (trade_off_lemma f bid k b F K B Y M okY larger).
  destruct (head_lemma f bid k b F K B X okX) as (PX & ? & ?).
  destruct (head_lemma f bid k b F K B Y okY) as (PY & ? & ?).
  pose proof (growth_at_least k b K ltac:(lra)). unfold any_k_ceiling. set (r := growth k b) in *.
  assert (b * M <= b * (head f bid k X + V)) by (apply scale_le; lra).
  pose proof (worst_head (2 * b + 3 - r) (r - 1) _ V ltac:(lra) PX ltac:(lra)).
  pose proof (worst_head (3 - r) (r - 1) _ V ltac:(lra) PY ltac:(lra)). unfold Qdiv in *. lra.
Qed.
End Chains.

(** What a chain shows for every history is a ratio of the algorithm. *)
Lemma ratio_from_chain f U k b width ratio : objective f -> NoDup U -> (1 <= k)%nat -> 0 < b ->
  (forall bid O X Y V, history f bid k b U X Y -> allowed k U O ->
     ledger f bid Y <= ledger f bid X -> f (firstn k X) <= V -> f (firstn k Y) <= V ->
     f O <= ratio * V) ->
  has_ratio f k U (linear_window f k b width U) ratio.
Proof.
  intros F N K B chain. unfold linear_window.
  destruct (window_invariant f k b width F K B U N) as [bid run].
  destruct (windows f k b width U) as [[WX GX] [WY GY]].
  destruct run as (X & Y & run & (_ & _ & tailX) & (_ & _ & tailY)). cbn [fst] in *.
  rewrite tailX, tailY. split.
  - destruct run as ((?%accepted_NoDup & ? & _) & (?%accepted_NoDup & ? & _) & _).
    apply better_keeps; now apply allowed_tail.
  - intros O ok. destruct (better_values f (firstn k X) (firstn k Y)).
    destruct (Qlt_le_dec (ledger f bid X) (ledger f bid Y)).
    + apply (chain bid O Y X); auto using history_swap, Qlt_le_weak.
    + now apply (chain bid O X Y).
Qed.

Theorem window_ratio_holds : window_ratio.
Proof.
  intros f U k b width F N [K _] B. apply ratio_from_chain; auto. intros.
  now apply (ratio_chain f bid k b U O X Y).
Qed.

Theorem window_few_slots_holds : window_few_slots.
Proof.
  intros f U k b width F N [K _] few. assert (0 < b) by (apply fraction_positive in K; lra).
  apply ratio_from_chain; auto. intros. now apply (few_slots_chain f bid k b U O X Y).
Qed.

Theorem window_any_k_holds : window_any_k.
Proof.
  intros f U k b width F N [K _] B. apply ratio_from_chain; auto. intros.
  now apply (any_k_chain f bid k b U O X Y).
Qed.

Lemma windows_fit f k b width U : (k <= width)%nat ->
  uncurry (fun x y => length (fst x) <= width /\ length (fst y) <= width)%nat
          (windows f k b width U).
Proof.
  intros wide. unfold windows. apply loop_keeps; [|simpl; lia].
  intros XY e. apply auction_cases; [tauto | tauto |]. intros [W G] y [? ?] _. split; [|easy].
  unfold window_offer. by_test; [|easy]. cbn [fst].
  destruct (Nat.ltb_spec width (length (e :: W))); [rewrite firstn_length|]; lia.
Qed.

Theorem window_memory_holds : window_memory.
Proof.
  intros f U k b. pose proof (windows_fit f k b (2 * k) U ltac:(lia)) as fit.
  destruct windows as [[X GX] [Y GY]]. simpl in fit. lia.
Qed.

Example window_ratio_applies : can_be_met window_ratio.
Proof. exists animals, ant_to_gnu, 2%nat, 1, 4%nat. by_running. Qed.

Example window_few_slots_applies : can_be_met window_few_slots.
Proof. exists animals, ant_to_gnu, 2%nat, 1, 4%nat. by_running. Qed.

Example window_any_k_applies : can_be_met window_any_k.
Proof. exists animals, ant_to_gnu, 3%nat, 1, 6%nat. by_running. Qed.

Example window_memory_applies : can_be_met window_memory.
Proof. now exists animals, ant_to_gnu, 2%nat, 1. Qed.
