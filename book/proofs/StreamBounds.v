(** LinearStream's bounds I, II and III. *)

Require Export StreamLemmas.

(** The book's E: how far the bids exceed the allowance of 2 theta. *)
Definition bid_excess (g : nat -> Q) theta := total (fun e => positive_part (g e - 2 * theta)).

Lemma excess_saves_an_allowance g theta X : 0 <= theta -> (forall e, In e X -> 0 <= g e) ->
  0 <= total g X /\ 0 <= bid_excess g theta X <= positive_part (total g X - 2 * theta).
Proof.
  intros sign. unfold bid_excess. induction X as [|e X IH]; intros H; simpl; [maxima; lra|].
  specialize (IH (fun x i => H x (or_intror i))). specialize (H e (or_introl eq_refl)).
  set (E := total (fun _ => positive_part _) X) in *. clearbody E. maxima. lra.
Qed.

Lemma power_below_parabola x (n : nat) : 0 <= x -> n * x <= 1 ->
  (1 + x) ** n <= 1 + n * x + (n * x) * (n * x).
Proof.
  intros sign. induction n as [|n IH]; cbn [power]; [rewrite fraction_0; lra|].
  rewrite fraction_S. intros small. pose proof (fraction_nonneg n).
  assert (0 <= n * x * x) by nra. specialize (IH ltac:(lra)).
  apply (scale_le (1 + x)) in IH; [|lra].
  pose proof (scale_le (n * x * x) (n * x) 1). nra.
Qed.

Lemma k_thresholds k b T : (1 <= k)%nat -> k * (b / k * T) == b * T.
Proof. intros K%fraction_positive. field. lra. Qed.

Lemma slow_growth {k b} : (2 <= k)%nat -> 0 < b <= 1 ->
  2 * (b / k) <= 1 /\ b / k <= growth k b - 1 /\ growth k b <= 3.
Proof.
  intros K small. pose proof (growth_at_least k b ltac:(lia)).
  apply fraction_le in K. change (fraction 2) with 2 in K.
  pose proof (divide_positive b k). assert (whole : k * (b / k) == b) by (field; lra).
  pose proof (power_below_parabola (b / k) k) as upper. rewrite whole in upper.
  assert (2 * (b / k) <= b) by nra. unfold growth in *. repeat split; nra.
Qed.

Section Bounds.
Context {f k b keep gamma} (setting : stream_setting f k b keep gamma) {g tau : nat -> Q}.
Let F : objective f := proj1 setting.
Notation run := (stream_run f k b keep g tau).
Notation G := (ledger f g).
Notation E := (bid_excess g).
Notation r := (growth k b).
Notation sigma := (most_ledger k b gamma).
Notation steep := (@steep k b g tau).
Notation covers theta U := (0 <= theta /\ forall e, In e U -> b / k * tau e <= theta).

Lemma stream_allowance_lemma {U A X B Y} O theta : run U A X B Y -> allowed k U O ->
  covers theta U -> f O <= G X + E theta X + G Y + E theta Y + 2 * (k * theta).
Proof.
  intros R (N & I & L%fraction_le) [sign below].
  pose proof (two_sets_lemma f F O X Y (sides_disjoint setting R)).
  pose proof (bidding_lemma_with_deletions setting O R N I).
  pose proof (bidding_lemma_with_deletions setting O (swapped R) N I).
  set (over e := positive_part (g e - 2 * theta)).
  assert (bids : total g (O \ X) + total g (O \ Y) <=
    total over (filter (has X) O) + total over (filter (has Y) O) + total (fun _ => 2 * theta) O).
  { unfold without, over. rewrite !total_filter, <- !total_plus. apply total_le. intros e i%I.
    pose proof (rejected_bid setting R e i) as rejected. specialize (below e i).
    clear - rejected below sign.
    destruct (has_spec X e), (has_spec Y e); simpl; try (maxima; lra).
    specialize (rejected ltac:(easy) ltac:(easy)). lra. }
  rewrite total_constant in bids. pose proof (scale_le theta _ _ sign L).
  pose proof (total_common over O X N (fun e _ => Q.le_max_r _ _)).
  pose proof (total_common over O Y N (fun e _ => Q.le_max_r _ _)).
  unfold bid_excess. fold over. lra.
Qed.

(** * Bound I *)

Lemma bound_I_chain {U A X B Y} O V : run U A X B Y -> allowed k U O ->
  f (firstn k A) <= V -> f (firstn k B) <= V ->
  f O <= Qmax ((2 + 6 * b) * (sigma * V)) ((4 + 6 * b - 12 * b / k) * (sigma * V)).
Proof.
  intros R ok GX%(ledger_at_most setting V R) GY%(ledger_at_most setting V (swapped R)).
  set (M := sigma * V) in *.
  pose proof (thresholds_at_most setting _ R (three_ledgers setting M R GX GY)) as below.
  pose proof (stream_allowance_lemma O _ R ok below) as chain.
  rewrite k_thresholds in chain by apply setting.
  destruct (excess_saves_an_allowance g _ X (proj1 below) (bids_nonneg setting R)) as (_ & _ & EX).
  destruct (excess_saves_an_allowance g _ Y (proj1 below) (bids_nonneg setting (swapped R)))
    as (_ & _ & EY).
  pose proof (nonneg f F []). unfold ledger, Qdiv in *. clear below. maxima. lra.
Qed.

(** * Bound II *)

(** The excess leaves out the thresholds of the newest j members. *)
Lemma excess_saves_thresholds theta j A : steep A -> covers theta A ->
  E theta A <= total g A - ((1 + b / k) ** j - 1) * total g (skipn j A).
Proof.
  intros grows [sign below]. revert j. induction A as [|e A IH]; intros j.
  { rewrite skipn_nil. simpl. lra. }
  destruct grows as (? & ? & grows). specialize (IH grows (fun x i => below x (or_intror i))).
  specialize (below e (or_introl eq_refl)). pose proof (rate_positive setting).
  change (E theta (e :: A)) with (positive_part (g e - 2 * theta) + E theta A).
  destruct j as [|j]; [specialize (IH 0%nat) | specialize (IH j)]; simpl in *; [maxima; lra|].
  pose proof (scale_le (b / k) _ _ ltac:(lra) (growth_lemma setting j A grows)). maxima. lra.
Qed.

(** The bids and their excess, split between the held members and the deleted ones. *)
Lemma held_and_deleted {U A X B Y} theta : run U A X B Y -> covers theta U -> exists D,
  covers theta A /\ total g X == total g A + total g D /\ E theta X == E theta A + E theta D /\
  0 <= total g D /\ 0 <= E theta D <= positive_part (total g D - 2 * theta).
Proof.
  intros R [sign below]. destruct (ever_held setting R) as (_ & XU & AX).
  pose proof (bids_nonneg setting R). destruct (deletion_lemma setting R) as (D & -> & _).
  exists D. split; [auto|]. do 2 (split; [apply total_app|]).
  apply excess_saves_an_allowance; auto with datatypes.
Qed.

Lemma stream_trade_off_lemma {U A X B Y} theta : run U A X B Y -> covers theta U ->
  E theta X <= G X - (r - 1) * total g (skipn k A).
Proof.
  intros R below. destruct (held_and_deleted theta R below) as (D & low & ? & ? & ? & _ & ?).
  pose proof (excess_saves_thresholds theta k A (held_is_steep setting R) low).
  pose proof (nonneg f F []). destruct below as [? _]. unfold ledger, growth. maxima. lra.
Qed.

Lemma bound_II_chain {U A X B Y} O V : run U A X B Y -> allowed k U O ->
  f (firstn k A) <= V -> f (firstn k B) <= V -> G Y <= G X ->
  f O <= (4 + 6 * b) * (V + gamma * (V / share k b))
         + (positive_part (4 * b + 3 - r) + positive_part (2 * b + 3 - r)) * (V / (r - 1)).
Proof.
  intros R ok VA VB larger. assert (positive : 0 < b) by apply setting.
  assert (below : covers (b / k * (2 * G X + G Y)) U).
  { apply (thresholds_at_most setting _ R).
    intros P [?%(subset_lemma setting P R)|?%(subset_lemma setting P (swapped R))]; lra. }
  pose proof (stream_allowance_lemma O _ R ok below) as chain.
  rewrite k_thresholds in chain by apply setting.
  pose proof (stream_trade_off_lemma _ R below).
  pose proof (stream_trade_off_lemma _ (swapped R) below).
  destruct (stream_head_lemma setting V R VA) as [hX GX%(scale_le (2 + 4 * b))]; [|lra].
  destruct (stream_head_lemma setting V (swapped R) VB) as [hY GY%(scale_le (2 + 2 * b))]; [|lra].
  assert (largest : forall c h most, 0 <= h <= most -> c * h <= positive_part c * most).
  { clear. intros. maxima. nra. }
  apply (largest (4 * b + 3 - r)) in hX. apply (largest (2 * b + 3 - r)) in hY. lra.
Qed.

(** * Bound III *)

Lemma tail_member_gains j A e : steep A -> In e (firstn j A) -> b / k * total g (skipn j A) <= g e.
Proof.
  revert A. induction j as [|j IH]; intros [|x A]; try easy.
  intros (? & ? & grows) [<-|]; [|now apply IH].
  pose proof (steep_total setting _ (proj1 (steep_parts setting j A grows))).
  pose proof (total_newest_oldest g j A). pose proof (rate_positive setting). simpl. nra.
Qed.

Hypothesis two_places : (2 <= k)%nat.
Hypothesis small_b : 0 < b <= 1.

(** Step 1: a subset misses a member of the tail, or holds the tail, which is worth at most V. *)
Lemma short_of_tripling {U A X B Y} P V : run U A X B Y ->
  f (firstn k A) <= V -> f (firstn k B) <= V -> incl P X ->
  f P <= 3 * (sigma * V) - b / k * (V / (r - 1)).
Proof.
  intros R VA GY%(ledger_at_most setting V (swapped R)) I.
  destruct (stream_head_lemma setting V R VA) as [head GX].
  destruct (slow_growth two_places small_b) as (slow & ? & _).
  pose proof (most_ledger_parts setting V). pose proof (nonneg f F []).
  pose proof (bids_nonneg setting R) as signs. set (w := V / (r - 1)) in *.
  destruct (firstn k A \ P) as [|e others] eqn:missed.
  - assert (whole : incl (firstn k A) P).
    { intros e i. destruct (has_spec P e); [easy|]. apply False_ind, (@in_nil _ e).
      rewrite <- missed. now apply in_without. }
    destruct (deletion_lemma setting R) as (D & EX & lost).
    assert (parts : X = firstn k A ++ skipn k A ++ D) by now rewrite app_assoc, firstn_skipn.
    assert (rest : incl (P \ firstn k A) (skipn k A ++ D)).
    { intros e [i%I out]%in_without. rewrite parts in i. now apply in_app_or in i as [|]. }
    destruct (subset_lemma_by_bids setting _ _ _ R parts rest) as (Once & N & OP & older).
    assert (once : total g Once <= total g (skipn k A ++ D)).
    { apply (total_subset g _ _ N (incl_tran OP rest)).
      intros. apply signs. rewrite parts. auto with datatypes. }
    pose proof (two_parts f F _ _ whole). unfold ledger in older at 1.
    rewrite total_app in older, once.
    pose proof (deleted_at_most setting V D R VA lost). pose proof (growth_above_1 setting).
    assert ((r - 1) * w == V) by (unfold w; field; lra).
    pose proof (scale_le w (b / k) (r - 1)). lra.
  - assert (In e (firstn k A) /\ ~ In e P) as [i out]
      by (apply in_without; rewrite missed; now left).
    destruct (subset_lemma_by_bids setting [] X P R eq_refl I) as (Once & N & OP & bids).
    assert (saved : total g (e :: Once) <= total g X).
    { destruct (ever_held setting R) as (_ & _ & AX). apply total_subset; auto using NoDup_cons.
      apply incl_cons; [apply AX, (incl_firstn k A), i | exact (incl_tran OP I)]. }
    pose proof (tail_member_gains k A e (held_is_steep setting R) i).
    pose proof (scale_le (2 - b / k) _ _ ltac:(lra) (proj2 head)).
    simpl in saved. unfold ledger in *. lra.
Qed.

(** Step 2, for the members that are held. The last hypothesis keeps each threshold of the newest j
    below the bids of all the others. *)
Lemma excess_saves_both theta j A : steep A -> covers theta A ->
  b / k * ((1 + b / k) ** j - 1) <= 1 ->
  E theta A <= positive_part (total g A - 2 * theta - ((1 + b / k) ** j - 1) * total g (skipn j A)).
Proof.
  intros grows [sign below]. pose proof (rate_positive setting) as rate.
  revert j. induction A as [|e A IH]; intros j small; [apply Q.le_max_r|].
  destruct grows as (? & ? & grows). specialize (IH grows (fun x i => below x (or_intror i))).
  specialize (below e (or_introl eq_refl)). pose proof (steep_total setting A grows).
  change (E theta (e :: A)) with (positive_part (g e - 2 * theta) + E theta A).
  destruct j as [|j]; simpl in small |- *; [specialize (IH 0%nat small); simpl in IH; maxima; lra|].
  pose proof (growth_lemma setting j A grows) as grew.
  pose proof (steep_total setting _ (proj2 (steep_parts setting j A grows))) as head.
  assert (next : b / k * (1 + b / k) ** j <= 1) by (clear - small rate; nra).
  specialize (IH j ltac:(lra)). pose proof (scale_le (b / k) _ _ ltac:(lra) grew).
  apply (scale_le _ _ _ head) in next. maxima. lra.
Qed.

(** Step 2: the first term is for a side with no excess. *)
Lemma both_savings {U A X B Y} theta V : run U A X B Y -> covers theta U -> f (firstn k A) <= V ->
  G X + E theta X <= Qmax (sigma * V) (2 * (sigma * V) - V - 2 * theta).
Proof.
  intros R below VA. destruct (held_and_deleted theta R below) as (D & low & ? & ? & ? & _ & ?).
  destruct (stream_head_lemma setting V R VA) as [[head most] GX].
  destruct (slow_growth two_places small_b) as (? & _ & ?).
  pose proof (held_is_steep setting R) as grows. pose proof (growth_above_1 setting).
  assert (small : b / k * (r - 1) <= 1) by (pose proof (rate_positive setting); nra).
  pose proof (excess_saves_both theta k A grows low small) as held.
  pose proof (growth_lemma setting k A grows) as grew. fold r in held, grew.
  assert ((r - 1) * (V / (r - 1)) == V) by (field; lra).
  pose proof (scale_le (3 - r) _ _ ltac:(lra) most). pose proof (most_ledger_parts setting V).
  pose proof (nonneg f F []). destruct below as [? _]. unfold ledger in *. maxima. lra.
Qed.

(** Step 3. T is the book's lambda V. *)
Lemma bound_III_chain {U A X B Y} O V : run U A X B Y -> allowed k U O ->
  f (firstn k A) <= V -> f (firstn k B) <= V ->
  let T := 3 * (sigma * V) - b / k * (V / (r - 1)) in
  f O <= Qmax (2 * (sigma * V) + 2 * b * T) (4 * (sigma * V) - 2 * V + 2 * b * T - 4 * (b / k * T)).
Proof.
  intros R ok VA VB T. assert (below : covers (b / k * T) U).
  { apply (thresholds_at_most setting _ R).
    intros P [I|I].
    - exact (short_of_tripling P V R VA VB I).
    - exact (short_of_tripling P V (swapped R) VB VA I). }
  pose proof (stream_allowance_lemma O _ R ok below) as chain.
  rewrite k_thresholds in chain by apply setting.
  pose proof (both_savings _ V R below VA). pose proof (both_savings _ V (swapped R) below VB).
  clear below. clearbody T. maxima. lra.
Qed.
End Bounds.

Lemma larger_multiple x y V p q : 0 <= V -> p == x * V -> q == y * V -> Qmax p q <= Qmax x y * V.
Proof.
  intros sign -> ->. apply Q.max_lub; apply Qmult_le_compat_r; auto using Q.le_max_l, Q.le_max_r.
Qed.

Theorem stream_bound_I_holds : stream_bound_I.
Proof.
  intros f U k b keep gamma F N K positive loses.
  assert (setting : stream_setting f k b keep gamma) by (split; [|split; [lia|]]; easy).
  apply (ratio_of_every_run _ _ setting N). clear U N. intros g tau U A X B Y O V R ok VA VB.
  rewrite (bound_I_chain setting O V R ok VA VB). unfold bound_I. fold (most_ledger k b gamma).
  rewrite (Qmult_comm _ (Qmax _ _)), <- Qmult_assoc. apply larger_multiple; try reflexivity.
  rewrite <- (ledger_at_most setting V R VA), <- (ledger_lemma_ever setting R [] X eq_refl).
  now apply nonneg.
Qed.

Theorem stream_bound_II_holds : stream_bound_II.
Proof.
  intros f U k b keep gamma F N K positive loses.
  assert (setting : stream_setting f k b keep gamma) by (split; [|split; [lia|]]; easy).
  apply (ratio_of_every_run _ _ setting N). clear U N. intros g tau U A X B Y O V R ok VA VB.
  destruct (Qlt_le_dec (ledger f g X) (ledger f g Y)) as [larger%Qlt_le_weak|larger].
  1: rewrite (bound_II_chain setting O V (swapped R) ok VB VA larger).
  2: rewrite (bound_II_chain setting O V R ok VA VB larger).
  all: unfold bound_II, Qdiv; lra.
Qed.

Theorem stream_bound_III_holds : stream_bound_III.
Proof.
  intros f U k b keep gamma F N K small loses.
  assert (setting : stream_setting f k b keep gamma) by (split; [|split; [lia|]]; easy).
  apply (ratio_of_every_run _ _ setting N). clear U N. intros g tau U A X B Y O V R ok VA VB.
  rewrite (bound_III_chain setting K small O V R ok VA VB).
  apply larger_multiple; [rewrite <- VA; now apply nonneg | |];
    unfold most_ledger, Qdiv; rewrite Qinv_mult_distr; ring.
Qed.

Example stream_bound_I_applies : can_be_met stream_bound_I.
Proof. exists animals, ant_to_gnu, 2%nat, 2, 2%nat, (1 / 2). by_running. Qed.

Example stream_bound_II_applies : can_be_met stream_bound_II.
Proof. exists animals, ant_to_gnu, 2%nat, 2, 2%nat, (1 / 2). by_running. Qed.

Example stream_bound_III_applies : can_be_met stream_bound_III.
Proof. exists animals, ant_to_gnu, 2%nat, 1, 3%nat, 1. by_running. Qed.
