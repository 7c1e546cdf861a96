(** What the proofs need to know about a run of LinearStream. After this file they see no scouts. *)

Require Export Problem.

Definition after_deletion keep (A : set) := if (2 * keep <? length A)%nat then firstn keep A else A.

Lemma held_after_offer f (k : nat) b keep tau e A :
  held (stream_offer f k b keep tau e A) =
  if gain f (held A) e >=? b * tau / k then after_deletion keep (e :: held A) else held A.
Proof. unfold stream_offer, after_deletion. now destruct (_ >=? _); [destruct (_ <? _)%nat|]. Qed.

(** * Memory *)

Definition within (XY : set * set) A := incl (fst XY ++ snd XY) A.

Lemma scout_step_within f XY A e : within XY A -> within (unc_max_step f XY e) (e :: A).
Proof.
  destruct XY as [X Y]. unfold within, unc_max_step, auction. intros H x. specialize (H x).
  repeat by_test; members; tauto.
Qed.

Lemma new_scout_within f A : within (unc_max_sets f (rev A)) A.
Proof.
  induction A as [|e A IH]; [now intros x|].
  unfold unc_max_sets. simpl. rewrite fold_left_app. now apply scout_step_within.
Qed.

Definition small_side keep A := (length (held A) <= 2 * keep)%nat /\ within (scout A) (held A).

Lemma sides_are_small f k b keep U :
  uncurry (fun A B => small_side keep A /\ small_side keep B) (stream_sets f k b keep U).
Proof.
  unfold stream_sets. apply loop_keeps; [|repeat split; (apply Nat.le_0_l || now intros x)].
  intros AB e. apply auction_cases; [tauto | tauto |]. intros A B [[L W] other] _. split; [|easy].
  unfold stream_offer. by_test; [|easy].
  destruct (Nat.ltb_spec (2 * keep) (length (e :: held A))); split; cbn [held scout];
    auto using new_scout_within, scout_step_within.
  rewrite firstn_length. lia.
Qed.

(** * The threshold *)

Definition is_tau (f : set -> Q) A B tau :=
  f A <= tau /\ f B <= tau /\ exists P, (incl P A \/ incl P B) /\ tau == f P.

Lemma stream_tau_spec f A B : within (scout A) (held A) -> within (scout B) (held B) ->
  is_tau f (held A) (held B) (stream_tau f (A, B)).
Proof.
  intros []%incl_app_inv []%incl_app_inv. unfold stream_tau, um.
  destruct (scout A), (scout B). split; [|split].
  - rewrite <- Q.le_max_l. apply Q.le_max_l.
  - rewrite <- Q.le_max_l. apply Q.le_max_r.
  - set (attained := fun tau => exists P, (incl P (held A) \/ incl P (held B)) /\ tau == f P).
    assert (either : forall x y, attained x -> attained y -> attained (Qmax x y)).
    { intros x y. unfold Qmax, GenericMinMax.gmax. now destruct (x ?= y). }
    repeat apply either; eexists; (split; [|reflexivity]); auto using incl_refl.
Qed.

(** * Runs *)

(** g e is the winning bid for e, accepted or not, and tau e is what tau was when e arrived. *)
Definition arrives f (g tau : nat -> Q) U A B e :=
  ~ In e U /\ gain f A e <= g e /\ gain f B e <= g e /\ is_tau f A B (tau e).

Lemma arrives_swapped {f g tau U A B e} : arrives f g tau U A B e -> arrives f g tau U B A e.
Proof. intros (? & ? & ? & ? & ? & P & ? & ?). repeat split; auto. exists P. tauto. Qed.

Section Run.
Context (f : set -> Q) (k : nat) (b : Q) (keep : nat) (g tau : nat -> Q).
Notation arrives := (arrives f g tau).

(** U has arrived, and the sets are A and B. X and Y are all that they have ever held, which the
    book marks with a star. *)
Inductive stream_run : forall U A X B Y : set, Prop :=
| run_starts : stream_run [] [] [] [] []
| first_takes U A X B Y e : stream_run U A X B Y -> arrives U A B e ->
    b / k * tau e <= g e <= gain f A e ->
    stream_run (e :: U) (after_deletion keep (e :: A)) (e :: X) B Y
| second_takes U A X B Y e : stream_run U A X B Y -> arrives U A B e ->
    b / k * tau e <= g e <= gain f B e ->
    stream_run (e :: U) A X (after_deletion keep (e :: B)) (e :: Y)
| neither_takes U A X B Y e : stream_run U A X B Y -> arrives U A B e ->
    g e < b / k * tau e -> stream_run (e :: U) A X B Y.

Lemma swapped U A X B Y : stream_run U A X B Y -> stream_run U B Y A X.
Proof. induction 1; constructor; auto using arrives_swapped. Qed.

Definition run_ends_in U (AB : scouted * scouted) :=
  exists X Y, stream_run U (held (fst AB)) X (held (snd AB)) Y.

Lemma step_continues_run U A B e : run_ends_in U (A, B) -> arrives U (held A) (held B) e ->
  g e = Qmax (gain f (held A) e) (gain f (held B) e) -> tau e = stream_tau f (A, B) ->
  run_ends_in (e :: U) (stream_step f k b keep (A, B) e).
Proof.
  intros (X & Y & run) new bid same. unfold stream_step. rewrite <- same. clear same.
  assert (b * tau e / k == b / k * tau e) by (unfold Qdiv; ring).
  unfold run_ends_in, auction. by_test; cbn [fst snd]; rewrite held_after_offer; by_test;
    do 2 eexists;
    [apply first_takes | apply neither_takes | apply second_takes | apply neither_takes];
    try eassumption; rewrite bid; maxima; lra.
Qed.
End Run.

Arguments swapped {f k b keep g tau U A X B Y}.

Lemma stream_is_a_run f k b keep U : NoDup U ->
  exists g tau, run_ends_in f k b keep g tau (rev U) (stream_sets f k b keep U).
Proof.
  intros N. destruct (at_arrival (fun A _ => stream_sets f k b keep A) U N) as [sets known].
  set (g e := Qmax (gain f (held (fst (sets e))) e) (gain f (held (snd (sets e))) e)).
  set (tau e := stream_tau f (sets e)). exists g, tau.
  enough (H : forall start later, U = start ++ later ->
    run_ends_in f k b keep g tau (rev start) (stream_sets f k b keep start)).
  { apply (H U []). now rewrite app_nil_r. }
  induction start as [|e start IH] using rev_ind; intros later E; [exists [], []; constructor|].
  rewrite <- app_assoc in E. specialize (IH _ E).
  assert (new : ~ In e start) by (rewrite E in N; apply NoDup_remove_2 in N; members; tauto).
  pose proof (known start e later E) as on_arrival.
  pose proof (sides_are_small f k b keep start) as small.
  unfold stream_sets in *. rewrite rev_unit, fold_left_app. cbn [fold_left].
  destruct (fold_left _ start _) as [A B], small as [[_ WA] [_ WB]].
  apply step_continues_run; unfold arrives, g, tau; rewrite ?on_arrival, <- ?in_rev; try easy.
  auto using Q.le_max_l, Q.le_max_r, stream_tau_spec.
Qed.
