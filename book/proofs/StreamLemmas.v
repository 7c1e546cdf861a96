(** The lemmas of the chapter "Why LinearStream works". *)

Require Export StreamRun.

Definition stream_setting f k b keep gamma :=
  objective f /\ (1 <= k)%nat /\ 0 < b /\ loses_at_most k b keep gamma.

(** The book's G for all that a set has ever held, and its H for what it holds now. The book has
    f [] = 0. Here every ledger starts from f []. *)
Definition ledger (f : set -> Q) (g : nat -> Q) (X : set) := f [] + total g X.

(** The most that a ledger can be, in units of the answer: the book's sigma. *)
Definition most_ledger k b gamma := (1 + gamma) / share k b.

Lemma after_deletion_is_newest keep A : exists j, after_deletion keep A = firstn j A.
Proof.
  unfold after_deletion. destruct (_ <? _)%nat; [eauto|]. exists (length A). now rewrite firstn_all.
Qed.

Lemma total_newest_oldest (g : nat -> Q) j A :
  total g A == total g (firstn j A) + total g (skipn j A).
Proof. now rewrite <- total_app, firstn_skipn. Qed.

(** A set is worth at most the sum of two parts. *)
Lemma two_parts f (F : submodular f) T P : incl T P -> f P <= f T + f (P \ T) - f [].
Proof.
  intros I. rewrite (same_value f F P (T ++ (P \ T))).
  - enough (H : f (T ++ (P \ T)) - f (P \ T) <= f (T ++ []) - f [])
      by (rewrite app_nil_r in H; lra).
    apply (diminishing_set f F); [easy|]. now intros e ? []%in_without.
  - intros e. rewrite in_app_iff, in_without. destruct (has_spec T e); intuition.
Qed.

Section Setting.
Context {f k b keep gamma} (setting : stream_setting f k b keep gamma).
Let F : objective f := proj1 setting.

Lemma rate_positive : 0 < b / k.
Proof. pose proof setting as (_ & K%fraction_positive & ? & _). apply divide_positive; lra. Qed.

Lemma growth_above_1 : 1 < growth k b.
Proof. pose proof setting as (_ & K & ? & _). pose proof (growth_at_least k b K). lra. Qed.

(** The hypothesis on gamma, without a quotient. *)
Lemma gamma_spec : 0 < gamma /\ 1 <= gamma * ((1 + b / k) ** keep - 2).
Proof.
  pose proof setting as (_ & _ & _ & large & H). set (R := _ ** keep) in *.
  assert (1 / (R - 2) * (R - 2) == 1) by (field; lra).
  pose proof (divide_positive 1 (R - 2)). set (least := 1 / (R - 2)) in *. nra.
Qed.

Lemma most_ledger_parts V :
  most_ledger k b gamma * V == V + V / (growth k b - 1) + gamma * (V / share k b).
Proof. pose proof growth_above_1. unfold most_ledger, share. field. lra. Qed.

Context {g tau : nat -> Q}.
Notation run := (stream_run f k b keep g tau).
Notation G := (ledger f g).

(** * The sets *)

Lemma ever_held {U A X B Y} : run U A X B Y -> NoDup X /\ incl X U /\ incl A X.
Proof.
  induction 1 as [|U A X B Y e _ (N & XU & AX) [new _] _| |].
  1: repeat split; now try constructor.
  2, 3: intuition auto using incl_tl.
  destruct (after_deletion_is_newest keep (e :: A)) as [j ->].
  repeat split; [constructor; auto | | apply (incl_tran (incl_firstn _ _))]; auto with datatypes.
Qed.

Lemma sides_disjoint {U A X B Y} : run U A X B Y -> disjoint X Y.
Proof.
  induction 1 as [|U A X B Y e R IH [new _] _|U A X B Y e R IH [new _] _|]; try easy;
    destruct (ever_held R) as (_ & XU & _), (ever_held (swapped R)) as (_ & YU & _);
    intros x; specialize (IH x); simpl; intuition (subst; auto).
Qed.

Lemma bids_nonneg {U A X B Y} : run U A X B Y -> forall e, In e X -> 0 <= g e.
Proof.
  induction 1 as [|U A X B Y e _ IH (_ & _ & _ & high & _) ?| |]; try easy.
  intros x [<-|]; [|auto]. pose proof (nonneg f F A). pose proof rate_positive. nra.
Qed.

Lemma rejected_bid {U A X B Y} : run U A X B Y ->
  forall e, In e U -> ~ In e X -> ~ In e Y -> g e < b / k * tau e.
Proof. induction 1; simpl; intuition (subst; auto). Qed.

Lemma tau_is_a_value {U A X B Y} : run U A X B Y ->
  forall e, In e U -> exists P, (incl P X \/ incl P Y) /\ tau e == f P.
Proof.
  induction 1 as [|U A X B Y e R IH new _|U A X B Y e R IH new _|U A X B Y e R IH new _]; [easy|..].
  all: destruct (ever_held R) as (_ & _ & AX), (ever_held (swapped R)) as (_ & _ & BY).
  all: intros x [<-|(P & [] & ?)%IH]; [destruct new as (_ & _ & _ & _ & _ & P & [] & ?)|..].
  all: exists P; split; eauto using incl_tl, incl_tran.
Qed.

(** If no subset of either side is worth more than T, no threshold was above b T / k. *)
Lemma thresholds_at_most {U A X B Y} T : run U A X B Y ->
  (forall P, incl P X \/ incl P Y -> f P <= T) ->
  0 <= b / k * T /\ forall e, In e U -> b / k * tau e <= b / k * T.
Proof.
  intros R H. pose proof rate_positive. split.
  - specialize (H [] (or_introl (incl_nil_l X))). pose proof (nonneg f F []). nra.
  - intros e (P & ?%H & ?)%(tau_is_a_value R). apply scale_le; lra.
Qed.

(** * The ledger lemma *)

(** Its first half, for the side as it is, or as it was before the members N arrived. *)
Lemma ledger_lemma_ever {U A X B Y} : run U A X B Y -> forall N Old, X = N ++ Old -> f Old <= G Old.
Proof.
  unfold ledger. induction 1 as [|U A X B Y e R IH (new & bid & _) _| |]; try easy.
  - intros N Old [_ ->]%eq_sym%app_eq_nil. simpl. lra.
  - intros [|x N] Old E; [simpl in E; subst Old | injection E; eauto].
    destruct (ever_held R) as (_ & XU & AX). pose proof (diminishing f F A X e AX ltac:(auto)).
    specialize (IH [] X eq_refl). unfold gain in *. simpl. lra.
Qed.

(** Its second half, for the newest j members. *)
Lemma ledger_lemma_held {U A X B Y} : run U A X B Y -> forall j, G (firstn j A) <= f (firstn j A).
Proof.
  unfold ledger. induction 1 as [|U A X B Y e R IH [new _] bid| |]; try easy; intros j.
  - rewrite firstn_nil. simpl. lra.
  - destruct (after_deletion_is_newest keep (e :: A)) as [i ->]. rewrite firstn_firstn.
    destruct (Nat.min j i) as [|n]; simpl; [lra|]. destruct (ever_held R) as (_ & XU & AX).
    pose proof (diminishing f F _ A e (incl_firstn n A) ltac:(auto)).
    specialize (IH n). unfold gain in *. lra.
Qed.

Lemma held_is_worth_its_bids {U A X B Y} : run U A X B Y -> G A <= f A.
Proof. intros R. rewrite <- (firstn_all A). apply (ledger_lemma_held R). Qed.

(** * The bidding lemma and the subset lemma *)

(** An element that X has missed would now gain no more than its winning bid. *)
Lemma missed_gain {U A X B Y} : run U A X B Y ->
  forall e, In e U -> forall Z, incl X Z -> ~ In e Z -> gain f Z e <= g e.
Proof.
  induction 1 as [|U A X B Y e R IH new _|U A X B Y e R IH new _|U A X B Y e R IH new _]; [easy|..].
  all: intros x [<-|old] Z I out; try apply incl_cons_inv in I as [? I]; auto; try easy.
  all: destruct (ever_held R) as (_ & _ & AX), new as (_ & bid & _).
  all: pose proof (diminishing f F A Z e (incl_tran AX I) out); lra.
Qed.

(** Each member of P adds at most its winning bid, whether it joined Y or was rejected. *)
Lemma bidding_lemma_with_deletions {U A X B Y} P : run U A X B Y -> NoDup P -> incl P U ->
  f (P ++ X) <= G X + total g (P \ X).
Proof.
  intros R N I. eapply Qle_trans; [apply (sum_of_gains f F P X N)|]. apply Qplus_le_compat.
  - now apply (ledger_lemma_ever R []).
  - apply total_le. intros e []%in_without. apply (missed_gain R); auto using incl_refl.
Qed.

(** The subset lemma before its last step, for the side as it was before the members N arrived. *)
Lemma subset_lemma_by_bids {U A X B Y} N Old P : run U A X B Y -> X = N ++ Old -> incl P Old ->
  exists Once, NoDup Once /\ incl Once P /\ f P <= G Old + G Y + total g Once.
Proof.
  intros R E I. destruct (ever_held R) as (_ & XU & _).
  assert (OX : incl Old X) by (subst X; auto with datatypes).
  set (P' := nodup Nat.eq_dec P). pose proof (nodup_In Nat.eq_dec P) as same. fold P' in same.
  exists (P' \ Y). split; [apply NoDup_without, NoDup_nodup|].
  split; [now intros e [?%same _]%in_without|].
  pose proof (two_sets_lemma f F P' Old Y (fun e i => sides_disjoint R e (OX e i))) as two.
  rewrite (same_value f F P' P same), (same_value f F (P' ++ Old) Old) in two
    by (intros e; rewrite in_app_iff, same; intuition).
  assert (f (P' ++ Y) <= G Y + total g (P' \ Y)).
  { apply (bidding_lemma_with_deletions P' (swapped R)); [apply NoDup_nodup|].
    intros e ?%same. auto. }
  pose proof (ledger_lemma_ever R N Old E). lra.
Qed.

Lemma subset_lemma {U A X B Y} P : run U A X B Y -> incl P X -> f P <= 2 * G X + G Y.
Proof.
  intros R I. destruct (subset_lemma_by_bids [] X P R eq_refl I) as (Once & N & OP & H).
  pose proof (total_subset g Once X N (incl_tran OP I) (bids_nonneg R)).
  pose proof (nonneg f F []). unfold ledger in *. lra.
Qed.

Lemma three_ledgers {U A X B Y} M : run U A X B Y -> G X <= M -> G Y <= M ->
  forall P, incl P X \/ incl P Y -> f P <= 3 * M.
Proof. intros R ? ? P [?%(subset_lemma P R)|?%(subset_lemma P (swapped R))]; lra. Qed.

(** * The growth lemma *)

(** Each member passed a threshold, and tau was then at least the bids of the older members. *)
Fixpoint steep (A : set) : Prop :=
  match A with
  | [] => True
  | e :: older => 0 <= b / k * total g older <= b / k * tau e /\ b / k * tau e <= g e /\ steep older
  end.

Lemma steep_total A : steep A -> 0 <= total g A.
Proof. induction A as [|e A IH]; simpl; [lra|]. intros (? & ? & ?%IH). lra. Qed.

Lemma steep_parts j A : steep A -> steep (firstn j A) /\ steep (skipn j A).
Proof.
  revert A. induction j as [|j IH]; intros [|e A]; try easy. intros (? & ? & [new old]%IH).
  pose proof (steep_total _ new). pose proof (steep_total _ old). pose proof rate_positive.
  pose proof (total_newest_oldest g j A). simpl. repeat split; auto; nra.
Qed.

Lemma newcomer_is_steep {U A X B Y e} : run U A X B Y -> steep A -> arrives f g tau U A B e ->
  b / k * tau e <= g e <= gain f A e -> steep (e :: A).
Proof.
  intros R older (_ & _ & _ & high & _) [bid _]. pose proof (held_is_worth_its_bids R).
  pose proof (nonneg f F []). pose proof (steep_total A older). pose proof rate_positive.
  unfold ledger in *. repeat split; auto; [nra | apply scale_le; lra].
Qed.

Lemma held_is_steep {U A X B Y} : run U A X B Y -> steep A.
Proof.
  induction 1 as [|U A X B Y e R IH new bid| |]; try easy.
  destruct (after_deletion_is_newest keep (e :: A)) as [j ->].
  apply steep_parts, (newcomer_is_steep R IH new bid).
Qed.

Lemma growth_lemma j A : steep A -> (1 + b / k) ** j * total g (skipn j A) <= total g A.
Proof.
  revert A. induction j as [|j IH]; intros [|e A]; simpl; try lra.
  intros (? & ? & ?%IH). pose proof rate_positive. nra.
Qed.

(** * The deletion lemma *)

(** The deleted members D are small beside the survivors of the last deletion. *)
Lemma batches {U A X B Y} : run U A X B Y -> exists New Survivors D,
  A = New ++ Survivors /\ X = A ++ D /\ (length Survivors <= keep)%nat /\
  total g D <= gamma * total g Survivors.
Proof.
  induction 1 as [|U A X B Y e R (New & Old & D & EA & EX & L & lost) new bid| |]; try easy.
  { exists [], [], []. simpl. repeat split; [lia | lra]. }
  assert (grown : steep (e :: A)) by exact (newcomer_is_steep R (held_is_steep R) new bid).
  unfold after_deletion. destruct (Nat.ltb_spec (2 * keep) (length (e :: A))) as [full|_].
  2: { exists (e :: New), Old, D. now subst. }
  exists [], (firstn keep (e :: A)), (skipn keep (e :: A) ++ D).
  repeat split; [rewrite app_assoc, firstn_skipn; now subst X | apply firstn_le_length |].
  assert (in_batch : total g Old <= total g (skipn keep (e :: A))).
  { rewrite EA, app_comm_cons in *. rewrite app_length in full. rewrite skipn_app, total_app.
    replace (keep - length (e :: New))%nat with 0%nat by lia.
    enough (0 <= total g (skipn keep (e :: New))) by (simpl skipn at 2; lra).
    apply (steep_parts (length (e :: New))), proj1 in grown.
    rewrite <- (Nat.add_0_r (length _)), firstn_app_2, app_nil_r in grown.
    now apply steep_total, steep_parts. }
  pose proof (growth_lemma keep _ grown) as grew.
  rewrite (total_newest_oldest g keep (e :: A)) in grew.
  pose proof (steep_total _ (proj2 (steep_parts keep _ grown))) as sign.
  destruct gamma_spec as [positive enough]. rewrite total_app.
  clear - lost in_batch grew sign positive enough. nra.
Qed.

Lemma deletion_lemma {U A X B Y} : run U A X B Y ->
  exists D, X = A ++ D /\ total g D <= gamma * total g A.
Proof.
  intros R. destruct (batches R) as (New & Old & D & EA & EX & _ & lost). exists D. split; [easy|].
  assert (0 <= total g New).
  { apply total_nonneg. intros. apply (bids_nonneg R). subst. auto with datatypes. }
  rewrite EA, total_app. destruct gamma_spec as [? _]. nra.
Qed.

(** * From the ledgers to the answer *)

(** The bids of the head add up to h, and the tail is worth at most V. *)
Lemma head_at_most {U A X B Y} V : run U A X B Y -> f (firstn k A) <= V ->
  let h := total g (skipn k A) in 0 <= h <= V / (growth k b - 1) /\ G A <= V + h.
Proof.
  intros R tail h. pose proof (held_is_steep R) as grows. pose proof growth_above_1.
  pose proof (steep_total _ (proj2 (steep_parts k A grows))) as sign.
  pose proof (growth_lemma k A grows) as grew. fold (growth k b) in grew.
  pose proof (total_newest_oldest g k A) as parts. fold h in sign, grew, parts.
  pose proof (ledger_lemma_held R k). pose proof (nonneg f F []). unfold ledger in *.
  repeat split; try apply Qle_shift_div_l; lra.
Qed.

Lemma deleted_at_most {U A X B Y} V D : run U A X B Y -> f (firstn k A) <= V ->
  total g D <= gamma * total g A -> total g D <= gamma * (V / share k b).
Proof.
  intros R [[_ ?] ?]%(head_at_most V R) ->. pose proof growth_above_1. destruct gamma_spec as [? _].
  assert (V / share k b == V + V / (growth k b - 1)) by (unfold share; field; lra).
  pose proof (nonneg f F []). unfold ledger in *. apply scale_le; lra.
Qed.

(** A ledger has three parts: the tail, the head h, and the deleted members. *)
Lemma stream_head_lemma {U A X B Y} V : run U A X B Y -> f (firstn k A) <= V ->
  let h := total g (skipn k A) in
  0 <= h <= V / (growth k b - 1) /\ G X <= V + h + gamma * (V / share k b).
Proof.
  intros R tail. destruct (head_at_most V R tail) as [head held]. split; [easy|].
  destruct (deletion_lemma R) as (D & -> & lost%(deleted_at_most V D R tail)).
  unfold ledger in *. rewrite total_app. lra.
Qed.

Lemma ledger_at_most {U A X B Y} V : run U A X B Y -> f (firstn k A) <= V ->
  G X <= most_ledger k b gamma * V.
Proof. intros R H. destruct (stream_head_lemma V R H). rewrite most_ledger_parts. lra. Qed.
End Setting.

(** To prove a ratio, compare an allowed set with a value V that neither tail exceeds. *)
Lemma ratio_of_every_run {f k b keep gamma} U ratio : stream_setting f k b keep gamma -> NoDup U ->
  (forall g tau U A X B Y O V, stream_run f k b keep g tau U A X B Y -> allowed k U O ->
     f (firstn k A) <= V -> f (firstn k B) <= V -> f O <= ratio * V) ->
  has_ratio f k U (linear_stream f k b keep U) ratio.
Proof.
  intros setting N H. destruct (stream_is_a_run f k b keep U N) as (g & tau & X & Y & R).
  unfold linear_stream. destruct (stream_sets f k b keep U) as [A B]. simpl in R. split.
  - assert (tail : forall A X B Y, stream_run f k b keep g tau (rev U) A X B Y ->
      allowed k U (firstn k A)).
    { clear - setting. intros A X B Y R. apply allowed_tail.
      - destruct (deletion_lemma setting R) as (D & -> & _), (ever_held setting R) as [N _].
        apply (NoDup_firstn (length A + 0)) in N. now rewrite firstn_app_2, app_nil_r in N.
      - destruct (ever_held setting R) as (_ & XU & AX). intros e i. apply in_rev. auto. }
    apply better_keeps; eauto using swapped.
  - intros O (NO & IO & L). apply (H _ _ _ _ _ _ _ _ _ R); try apply better_values.
    repeat split; auto. intros e i. apply -> in_rev. auto.
Qed.
