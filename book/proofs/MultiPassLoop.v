(** MultiPassLinear's while loop: it ends by its own condition, and its sets are allowed. *)

From Coq Require Qround.
Require Export Problem.

(** What holds before the next threshold, if it did before this one, holds at the end. *)
Lemma multi_pass_loop {state} (P : Q -> state -> Prop) pass eps floor :
  (forall tau s, 0 < tau -> P tau s -> P ((1 - eps) * tau) (pass s tau)) ->
  forall limit tau s, P tau s ->
  let thresholds := multi_pass_falls eps floor tau limit in
  exists next, next == (1 - eps) ** length thresholds * tau /\ P next (fold_left pass thresholds s).
Proof.
  intros step. induction limit as [|limit IH]; intros tau s now; cbn [multi_pass_falls].
  2: repeat by_test; cbn [andb].
  2: { destruct (IH _ _ (step tau s ltac:(easy) now)) as (next & E & later).
       exists next. split; [simpl; lra | easy]. }
  all: exists tau; split; [simpl; lra | easy].
Qed.

Lemma ends_or_meets_limit eps floor limit : forall tau,
  let passes := length (multi_pass_falls eps floor tau limit) in
  0 < (1 - eps) ** passes * tau -> floor <= (1 - eps) ** passes * tau -> passes = limit.
Proof.
  induction limit as [|limit IH]; intros tau; cbn [multi_pass_falls]; [easy|].
  repeat by_test; simpl; intros; try lra. f_equal. apply IH; lra.
Qed.

(** This is why the limit is large enough. *)
Lemma falls_fast eps (n : nat) : 0 <= eps <= 1 -> (1 - eps) ** n * (1 + n * eps) <= 1.
Proof.
  intros E. induction n as [|n IH]; cbn [power]; [rewrite fraction_0; lra|].
  pose proof (power_nonneg (1 - eps) n ltac:(lra)) as sign. pose proof (fraction_nonneg n).
  pose proof (scale_le _ 0 (eps * eps * (n + 1)) sign ltac:(nra)). rewrite fraction_S. lra.
Qed.

Theorem multi_pass_stops_holds : multi_pass_stops.
Proof.
  intros k eps Gamma alpha K%fraction_positive E Al passes tau [positive high].
  change (1 / 2) with (1 # 2) in E. set (most := 4 / (alpha * eps * eps)).
  assert (many : most < passes).
  { unfold passes, multi_pass_thresholds. rewrite (ends_or_meets_limit _ _ _ _ positive high).
    fold most. eapply Qlt_le_trans; [apply Qround.Qlt_floor|].
    unfold fraction. rewrite <- Zle_Qle. destruct most. simpl. lia. }
  pose proof (falls_fast eps passes ltac:(lra)) as fast.
  pose proof (power_positive (1 - eps) passes ltac:(lra)) as sign.
  assert (floor : eps * Gamma / (16 * k) * (most * eps) == Gamma / (4 * k * alpha))
    by (unfold most; field; lra).
  assert (0 < most) by (apply divide_positive; repeat apply Qmult_lt_0_compat; lra).
  subst tau. set (first := Gamma / _) in *. set (shrink := _ ** _) in *.
  assert (0 < first) by (clear - positive sign; nra).
  pose proof (scale_le (most * eps) _ _ ltac:(clear - E H; nra) high).
  pose proof (scale_le first _ _ ltac:(lra) fast).
  pose proof (scale_le (shrink * first * eps) most passes ltac:(clear - E positive; nra)). lra.
Qed.

Example multi_pass_stops_applies : can_be_met multi_pass_stops.
Proof. exists 3%nat, 0.3, 19, (1 / 11.657). by_running. Qed.

Theorem printed_loop_never_stops_holds : printed_loop_never_stops.
Proof.
  intros k eps Gamma alpha passes K%fraction_positive G Al [-> | ->]; [unfold Qdiv; lra|].
  pose proof (power_nonneg (1 - 0) passes ltac:(lra)).
  pose proof (divide_nonneg Gamma (4 * k * alpha) G ltac:(nra)). unfold Qdiv at 1. nra.
Qed.

Example printed_loop_never_stops_applies : can_be_met printed_loop_never_stops.
Proof. exists 3%nat, 0, 19, (1 / 11.657), 100%nat. by_running. now right. Qed.

Definition both_allowed k U AB := allowed k U (fst AB) /\ allowed k U (snd AB).

(** In either version, a set takes no element twice, because a member gains nothing. *)
Lemma multi_pass_step_allowed version f k U tau u AB : submodular f -> 0 < tau -> In u U ->
  both_allowed k U AB -> both_allowed k U (multi_pass_step version f k tau AB u).
Proof.
  intros F T I. destruct AB as [A B]. intros [okA okB].
  assert (offer : forall X, allowed k U X -> (length X < k)%nat ->
                  allowed k U (if gain f X u >=? tau then u :: X else X)).
  { intros X (N & IX & L) room. by_test; repeat split; auto using incl_cons.
    constructor; [|easy]. intros ?%(member_gains_nothing f F). lra. }
  unfold multi_pass_step, auction.
  destruct (match version with Disjoint => _ | _ => _ end); [easy|].
  destruct (Nat.ltb_spec (length A) k), (Nat.ltb_spec (length B) k); [by_test|..]; split;
    cbn [fst snd]; auto.
Qed.

Lemma multi_pass_allowed version f k eps Gamma alpha U : submodular f ->
  allowed k U (multi_pass version f k eps Gamma alpha U).
Proof.
  intros F. unfold multi_pass.
  enough (both : both_allowed k U (multi_pass_sets version f k eps Gamma alpha U))
    by (destruct multi_pass_sets, both; now apply better_keeps).
  assert (pass : forall tau rest AB, 0 < tau -> incl rest U -> both_allowed k U AB ->
                 both_allowed k U (fold_left (multi_pass_step version f k tau) rest AB)).
  { induction rest as [|u rest IH]; [easy|]. intros AB T []%incl_cons_inv ok.
    apply IH; auto using multi_pass_step_allowed. }
  edestruct (multi_pass_loop (fun _ => both_allowed k U)) as (next & _ & both); [| |exact both].
  - intros. apply pass; auto using incl_refl.
  - split; apply allowed_empty.
Qed.
