(** The lemmas about a finished run of LinearWindow. They serve LinearCard too, whose ledgers are
    the values of its sets. Here X and Y are all that the two sides ever accepted, and [bid e] is
    the winning bid for e. *)

Require Export Problem.

Section Ledgers.
Variables (f : set -> Q) (bid : nat -> Q).

Definition ledger A := f [] + total bid A.

Lemma ledger_cons e A : ledger (e :: A) == ledger A + bid e.
Proof. unfold ledger. simpl. lra. Qed.

Variables (k : nat) (b : Q).

(** Each bid passed its threshold, and was made on a window between the newest k and all of A. *)
Fixpoint accepted A : Prop :=
  match A with
  | [] => True
  | e :: older => accepted older /\ ~ In e older /\ b / k * ledger older <= bid e /\
                  gain f older e <= bid e <= gain f (firstn k older) e
  end.

(** The last line is part 1 of the sandwich lemma. *)
Definition side_of U X :=
  accepted X /\ incl X U /\ forall o, In o U -> ~ In o X -> gain f X o <= bid o.

(** The last two lines say that a rejected bid was at most a threshold. *)
Definition history U X Y :=
  side_of U X /\ side_of U Y /\ disjoint X Y /\
  forall o, In o U -> ~ In o X -> ~ In o Y ->
    bid o <= b / k * ledger X \/ bid o <= b / k * ledger Y.

Definition head A := if (length A <? k)%nat then 0 else ledger (skipn k A).

(** For the allowance 2 theta, where theta = b M / k. *)
Definition excess M e := positive_part (bid e - 2 * (b / k * M)).

Lemma history_swap U X Y : history U X Y -> history U Y X.
Proof.
  intros (? & ? & D & low). do 2 (split; [easy|]). split.
  - intros e i j. now apply (D e).
  - intros. apply or_comm. auto.
Qed.

Lemma accepted_NoDup A : accepted A -> NoDup A.
Proof. induction A; simpl; constructor; tauto. Qed.

Lemma accepted_older T H : accepted (T ++ H) -> accepted H.
Proof. induction T; simpl; tauto. Qed.

Lemma sandwich_lemma_2 A : accepted A -> f A <= ledger A.
Proof.
  unfold ledger. induction A as [|e A IH]; simpl; [lra|].
  intros (?%IH & _ & _ & ? & _). unfold gain in *. lra.
Qed.

Hypotheses (F : objective f) (K : (1 <= k)%nat) (B : 0 < b).

Lemma sandwich_lemma_3 T H : (length T <= k)%nat -> accepted (T ++ H) -> ledger T <= f T.
Proof.
  unfold ledger. induction T as [|e T IH]; simpl; [lra|]. intros L (ok & new & _ & _ & low).
  specialize (IH ltac:(lia) ok).
  enough (gain f (firstn k (T ++ H)) e <= gain f T e) by (unfold gain in *; lra).
  apply (diminishing f F); [|now intros ?%incl_firstn].
  rewrite firstn_app, firstn_all2 by lia. auto with datatypes.
Qed.

Lemma rate_positive : 0 < b / k.
Proof. pose proof (fraction_positive k K). apply divide_positive; lra. Qed.

Lemma threshold_rises G M : G <= M -> b / k * G <= b / k * M.
Proof. apply scale_le, Qlt_le_weak, rate_positive. Qed.

Lemma ledger_nonneg A : accepted A -> 0 <= ledger A.
Proof. intros ?%sandwich_lemma_2. pose proof (nonneg f F A). lra. Qed.

Lemma bids_nonneg A : accepted A -> forall e, In e A -> 0 <= bid e.
Proof.
  induction A as [|x A IH]; [easy|]. intros (ok & _ & passed & _) e [<-|]; [|auto].
  pose proof (threshold_rises _ _ (ledger_nonneg A ok)). lra.
Qed.

(** * The rejected elements *)

(** There are at most k optimal elements, and k theta = b M. *)
Lemma slot_lemma U O M : allowed k U O -> 0 <= M -> total (fun _ => b / k * M) O <= b * M.
Proof.
  intros (_ & _ & L%fraction_le) P%threshold_rises. pose proof (fraction_positive k K).
  rewrite total_constant. setoid_replace (b * M) with (k * (b / k * M)) by (field; lra).
  apply Qmult_le_compat_r; lra.
Qed.

Lemma rejection_lemma U O X Y M : history U X Y -> allowed k U O ->
  ledger X <= M -> ledger Y <= M -> f (O ++ X) <= ledger X + ledger Y + b * M.
Proof.
  intros ((okX & _ & gains) & (okY & _) & _ & low) ok MX MY. pose proof ok as (N & I & _).
  assert (P : 0 <= M) by (pose proof (ledger_nonneg X okX); lra).
  assert (charges : total (gain f X) (O \ X) <=
                    total (fun o => (if has Y o then bid o else 0) + b / k * M) O).
  { unfold without. rewrite total_filter. apply total_le. intros o i%I.
    apply threshold_rises in MX, MY, P. specialize (gains o i). specialize (low o i).
    pose proof (bids_nonneg Y okY o).
    destruct (has_spec X o), (has_spec Y o); cbn [negb]; intuition lra. }
  rewrite total_plus, <- total_filter in charges.
  pose proof (total_common bid O Y N (bids_nonneg Y okY)). pose proof (slot_lemma U O M ok P).
  pose proof (sum_of_gains f F O X N). pose proof (sandwich_lemma_2 X okX).
  pose proof (nonneg f F []). unfold ledger in *. lra.
Qed.

Lemma allowance_lemma U O X Y M : history U X Y -> allowed k U O ->
  ledger X <= M -> ledger Y <= M ->
  f (O ++ X) + f (O ++ Y) <=
  ledger X + ledger Y + total (excess M) X + total (excess M) Y + 2 * b * M.
Proof.
  intros ((okX & _ & gainsX) & (okY & _ & gainsY) & _ & low) ok MX MY. pose proof ok as (N & I & _).
  assert (P : 0 <= M) by (pose proof (ledger_nonneg X okX); lra).
  assert (charges : total (gain f X) (O \ X) + total (gain f Y) (O \ Y) <=
    total (fun o => (if has X o then excess M o else 0) + (if has Y o then excess M o else 0)
                    + 2 * (b / k * M)) O).
  { unfold without. rewrite !total_filter, <- total_plus. apply total_le. intros o i%I.
    apply threshold_rises in MX, MY, P.
    specialize (gainsX o i). specialize (gainsY o i). specialize (low o i). unfold excess.
    destruct (has_spec X o), (has_spec Y o); cbn [negb]; maxima; intuition lra. }
  rewrite !total_plus, total_scale, <- !total_filter in charges.
  pose proof (fun A => total_common (excess M) O A N (fun e _ => Q.le_max_r _ _)) as inside.
  pose proof (inside X). pose proof (inside Y). pose proof (slot_lemma U O M ok P).
  pose proof (sum_of_gains f F O X N). pose proof (sandwich_lemma_2 X okX).
  pose proof (sum_of_gains f F O Y N). pose proof (sandwich_lemma_2 Y okY). lra.
Qed.

Lemma no_excess A M : accepted A -> ledger A <= M -> k <= 2 * b -> total (excess M) A <= 0.
Proof.
  intros ok below few. pose proof (fraction_positive k K). pose proof (ledger_nonneg A ok).
  assert (half : 1 # 2 <= b / k) by (apply Qle_shift_div_l; lra).
  apply (scale_le M) in half; [|lra].
  rewrite <- (Qmult_0_r (length A)). apply total_at_most. intros e i.
  assert (one : total bid [e] <= total bid A).
  { apply total_subset; [now repeat constructor | now intros ? [<-|[]] | now apply bids_nonneg]. }
  pose proof (nonneg f F []). unfold excess, ledger in *. simpl in one. maxima. lra.
Qed.

(** * The head and the tail *)

Lemma compound_interest T H :
  accepted (T ++ H) -> (1 + b / k) ** length T * ledger H <= ledger (T ++ H).
Proof.
  induction T as [|e T IH]; simpl; [lra|]. intros (grown%IH & _ & passed & _).
  pose proof (threshold_rises _ _ grown). rewrite ledger_cons. lra.
Qed.

Lemma head_lemma A : accepted A ->
  0 <= head A /\ (growth k b - 1) * head A <= ledger A - head A <= f (firstn k A).
Proof.
  intros ok. pose proof (ledger_nonneg A ok). rewrite <- (firstn_skipn k A) in ok.
  pose proof (sandwich_lemma_3 _ _ (firstn_le_length k A) ok) as worth.
  unfold head. destruct (Nat.ltb_spec (length A) k).
  - rewrite firstn_all2 in * by lia. lra.
  - pose proof (ledger_nonneg _ (accepted_older _ _ ok)). pose proof (nonneg f F []).
    apply compound_interest in ok. rewrite firstn_skipn, firstn_length_le in ok by easy.
    pose proof (total_app bid (firstn k A) (skipn k A)) as parts. rewrite firstn_skipn in parts.
    unfold ledger, growth in *. lra.
Qed.

(** The book's G <= V / s. *)
Lemma share_lemma A V : accepted A -> f (firstn k A) <= V -> ledger A <= V / share k b.
Proof.
  intros (_ & small & worth)%head_lemma tail. pose proof (growth_at_least k b K ltac:(lra)).
  unfold share. set (r := growth k b) in *.
  setoid_replace (V / (1 - 1 / r)) with (V + V / (r - 1)) by (field; lra).
  enough (head A <= V / (r - 1)) by lra. apply Qle_shift_div_l; lra.
Qed.

Lemma tail_lemma A : accepted A -> ledger A <= (1 + 1 / b) * f (firstn k A).
Proof.
  intros (P & small & worth)%head_lemma.
  pose proof (scale_le _ _ _ P (growth_at_least k b K ltac:(lra))).
  enough (head A <= f (firstn k A) / b) by (unfold Qdiv in *; lra). apply Qle_shift_div_l; lra.
Qed.

(** The thresholds that the members of T passed are no part of their excess. *)
Lemma excess_of_tail T H M : accepted (T ++ H) -> ledger (T ++ H) <= M ->
  total (excess M) T <= total bid T - ((1 + b / k) ** length T - 1) * ledger H.
Proof.
  induction T as [|e T IH]; simpl; [lra|]. rewrite ledger_cons. intros (ok & _ & passed & _) below.
  pose proof (threshold_rises _ _ (ledger_nonneg _ ok)).
  assert (before : ledger (T ++ H) <= M) by lra.
  specialize (IH ok before). apply threshold_rises in before.
  pose proof (threshold_rises _ _ (compound_interest T H ok)). unfold excess at 1. maxima. lra.
Qed.

Lemma excess_at_most A M : accepted A -> 0 <= M -> total (excess M) A <= ledger A.
Proof.
  intros ok ?%threshold_rises. pose proof (nonneg f F []). unfold ledger.
  enough (total (excess M) A <= total bid A) by lra.
  apply total_le. intros e ?%(bids_nonneg A ok). unfold excess. maxima. lra.
Qed.

Lemma trade_off_lemma A M : accepted A -> ledger A <= M ->
  ledger A + total (excess M) A <= 2 * f (firstn k A) + (3 - growth k b) * head A.
Proof.
  intros ok below. assert (P : 0 <= M) by (pose proof (ledger_nonneg A ok); lra).
  destruct (head_lemma A ok) as (_ & _ & worth). unfold head in *.
  destruct (Nat.ltb_spec (length A) k).
  - pose proof (excess_at_most A M ok P). lra.
  - rewrite <- (firstn_skipn k A) in ok, below.
    pose proof (excess_at_most _ M (accepted_older _ _ ok) P).
    pose proof (excess_of_tail _ _ M ok below) as tail. rewrite firstn_length_le in tail by easy.
    pose proof (fun g => total_app g (firstn k A) (skipn k A)) as parts.
    rewrite firstn_skipn in parts. pose proof (parts bid). pose proof (parts (excess M)).
    unfold ledger, growth in *. lra.
Qed.
End Ledgers.
