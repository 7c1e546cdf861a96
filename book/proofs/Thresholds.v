(** The loop that lowers a threshold, which MultiPassLinear and ADD share. *)

From Coq Require Qround.
Require Export Basics.

(** What holds before the next threshold, if it did before this one, holds at the end. *)
Lemma threshold_loop {state} (P : Q -> state -> Prop) pass eps floor :
  (forall tau s, 0 < tau -> P tau s -> P ((1 - eps) * tau) (pass s tau)) ->
  forall limit tau s, P tau s ->
  let thresholds := falling_thresholds eps floor tau limit in
  exists next, next == (1 - eps) ** length thresholds * tau /\ P next (fold_left pass thresholds s).
Proof.
  intros step. induction limit as [|limit IH]; intros tau s now; cbn [falling_thresholds].
  2: repeat by_test; cbn [andb].
  2: { destruct (IH _ _ (step tau s ltac:(easy) now)) as (next & E & later).
       exists next. split; [simpl; lra | easy]. }
  all: exists tau; split; [simpl; lra | easy].
Qed.

Lemma thresholds_positive step floor x limit :
  forall tau, In x (falling_thresholds step floor tau limit) -> 0 < x.
Proof.
  induction limit as [|limit IH]; simpl; intros tau; [easy|].
  repeat by_test; simpl; try easy. intros [<-|]; eauto.
Qed.

Lemma whole_above_spec x : x < whole_above x.
Proof.
  eapply Qlt_le_trans; [apply Qround.Qlt_floor|].
  unfold fraction, whole_above. rewrite <- Zle_Qle. destruct x. simpl. lia.
Qed.

(** Bernoulli's inequality, in place of a logarithm. *)
Lemma falls_fast eps (n : nat) : 0 <= eps <= 1 -> (1 - eps) ** n * (1 + n * eps) <= 1.
Proof.
  intros E. induction n as [|n IH]; cbn [power]; [rewrite fraction_0; lra|].
  pose proof (power_nonneg (1 - eps) n ltac:(lra)) as sign. pose proof (fraction_nonneg n).
  pose proof (scale_le _ 0 (eps * eps * (n + 1)) sign ltac:(nra)). rewrite fraction_S. lra.
Qed.

(** So many steps take tau below the floor. *)
Definition long_enough step floor tau limit := 0 < tau -> (1 - step) ** limit * tau < floor.

Lemma limit_lemma step floor tau x : 0 < step < 1 -> 0 < x -> tau == x * step * floor ->
  long_enough step floor tau (whole_above x).
Proof.
  intros Step X E. red. rewrite E. clear E. pose proof (whole_above_spec x) as many.
  pose proof (falls_fast step (whole_above x) ltac:(lra)) as fast.
  pose proof (power_positive (1 - step) (whole_above x) ltac:(lra)) as sign.
  set (shrink := _ ** _) in *. assert (P : 0 < x * step) by (clear - X Step; nra).
  pose proof (scale_le (shrink * step) x (whole_above x) ltac:(clear - sign Step; nra)).
  assert (small : shrink * (x * step) < 1) by lra.
  intros T. assert (low : 0 < floor) by (clear - P T; nra). clear - low small. nra.
Qed.

Lemma loop_ends step floor limit : step < 1 -> forall tau, long_enough step floor tau limit ->
  ends_by_itself step floor tau (falling_thresholds step floor tau limit).
Proof.
  intros Step. unfold long_enough, ends_by_itself.
  induction limit as [|limit IH]; simpl; intros tau low; [lra|].
  repeat by_test; simpl; try lra. intros []. apply (IH ((1 - step) * tau)); lra.
Qed.
