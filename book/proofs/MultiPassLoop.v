(** MultiPassLinear's while loop: it ends by its own condition, and its sets are allowed. *)

Require Export Problem Thresholds.

Theorem multi_pass_stops_holds : multi_pass_stops.
Proof.
  intros k eps Gamma alpha K%fraction_positive E Al. change (1 / 2) with (1 # 2) in E.
  apply loop_ends, limit_lemma; [lra | lra | | field; lra].
  apply divide_positive; repeat apply Qmult_lt_0_compat; lra.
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
  edestruct (threshold_loop (fun _ => both_allowed k U)) as (next & _ & both); [| |exact both].
  - intros. apply pass; auto using incl_refl.
  - split; apply allowed_empty.
Qed.
