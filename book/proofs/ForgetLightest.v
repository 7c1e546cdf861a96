(** The rule that forgets the lightest: one acceptance, the bill, and the chain. *)

Require Export Rankings.

(** * The first n bids, with factors that grow by x *)

Definition weighted x n L := total (fun i => x ** i * bid_at L i) (seq 0 n).

Lemma weighted_first x n e w L : weighted x (S n) ((e, w) :: L) == w + x * weighted x n L.
Proof.
  unfold weighted. cbn [seq]. rewrite total_cons, <- seq_shift, total_map, <- total_scale.
  apply Qplus_comp; [|apply total_eq; intros]; unfold bid_at; simpl; ring.
Qed.

Lemma weighted_last x n L : weighted x (S n) L == weighted x n L + x ** n * bid_at L n.
Proof. unfold weighted. rewrite seq_S, total_app. simpl. ring. Qed.

Lemma weighted_firstn x n L : weighted x n (firstn n L) == weighted x n L.
Proof. apply total_eq. intros i ?%in_seq. now rewrite bid_at_firstn by lia. Qed.

(** To put the new bid first can only raise the sum. *)
Lemma first_is_dearest x e w L : 1 <= x -> forall n, bid_at L n <= w ->
  weighted x (S n) (rank_in e w L) <= w + x * weighted x n L.
Proof.
  intros X. induction L as [|[y v] L IH]; intros n W; cbn [rank_in]; [|by_test];
    rewrite weighted_first; try lra.
  destruct n; [cbn in W; lra|]. specialize (IH n W). rewrite (weighted_first x n y). nra.
Qed.

Lemma geometric_total x n : (x - 1) * total (power x) (seq 0 n) == x ** n - 1.
Proof. induction n; [|rewrite seq_S, total_app]; simpl; lra. Qed.

Section ForgetLightest.
Variables (f : set -> Q) (k : nat) (O : set).
Hypotheses (F : objective f) (K : (1 <= k)%nat).

Let x := 1 + 1 / k.
Let r := growth k 1.
Notation tau := (forget_tau k).

(** What a side's bill may rise for each unit of the bids that it holds. *)
Let rate := 2 * r / (r - 1).

Lemma forget_constants : 1 <= k /\ 1 <= x /\ 2 <= r /\ total (power x) (seq 0 k) == k * (r - 1).
Proof.
  pose proof (fraction_positive k K). pose proof (divide_nonneg 1 k ltac:(lra) ltac:(lra)).
  repeat split; [easy | unfold x; lra | apply (growth_at_least k 1 K); lra|].
  change r with (x ** k). rewrite <- geometric_total. unfold x. field. lra.
Qed.

Lemma tau_formula L : tau L == 2 / (k * (r - 1)) * weighted x k L.
Proof.
  destruct forget_constants as (_ & _ & _ & <-).
  change (tau L) with (2 * weighted x k L / total (power x) (seq 0 k)). unfold Qdiv. ring.
Qed.

Lemma tau_above_lightest L : ranked L -> 2 * bid_at L (k - 1) <= tau L.
Proof.
  intros R. destruct forget_constants as (? & ? & ? & sum).
  apply Qle_shift_div_l; [change (0 < total (power x) (seq 0 k)); rewrite sum; nra|].
  rewrite <- Qmult_assoc. apply scale_le; [lra|]. rewrite <- total_scale. apply total_le.
  intros i ?%in_seq. rewrite Qmult_comm. apply scale_le; [apply (power_nonneg x); lra|].
  apply bids_fall; [easy | lia].
Qed.

Lemma tau_nonneg L : ranked L -> 0 <= tau L.
Proof.
  intros R. pose proof (tau_above_lightest L R). pose proof (bid_at_nonneg L (k - 1) R). lra.
Qed.

Lemma one_acceptance e w A L : holds_of f k A L -> tau L < w ->
  let L' := firstn k (rank_in e w L) in
  tau L <= tau L' /\
  w + (w - tau L) + k * (tau L' - tau L) <= rate * (total snd L' - total snd L).
Proof.
  intros [R short _ _ _] passes L'. destruct forget_constants as (? & X & ? & _).
  pose proof (tau_above_lightest L R). pose proof (bid_at_nonneg L (k - 1) R).
  assert (W : bid_at L (k - 1) <= w) by lra. split.
  - rewrite !tau_formula. apply scale_le; [apply divide_nonneg; nra|]. apply total_le.
    intros i ?%in_seq. apply scale_le; [apply power_nonneg; lra|]. apply bids_rise; (easy || lra).
  - pose proof (first_is_dearest x e w L X _ W) as first.
    pose proof (weighted_last x (k - 1) L) as last.
    assert (top : x * x ** (k - 1) = r) by (change (x ** S (k - 1) = x ** k); f_equal; lia).
    replace (S (k - 1)) with k in * by lia.
    assert (rise : weighted x k L' <= w + x * weighted x k L - r * bid_at L (k - 1)).
    { unfold L'. rewrite weighted_firstn, last, <- top. lra. }
    unfold L' at 2. rewrite total_after_swap, !tau_formula by easy.
    apply Qle_minus_iff in rise. apply Qle_minus_iff.
    apply (scale_le (2 / (r - 1))) in rise; [|apply divide_nonneg; lra].
    rewrite Qmult_0_r in rise. apply (Qle_trans _ _ _ rise), Qle_lteq. right.
    unfold rate. unfold x at 1. field. lra.
Qed.

(** The bill of a side, less k times its threshold, is at most this. *)
Definition credit L := rate * total snd L - k * tau L.

(** A and B have all that the two sides ever accepted. *)
Definition bills_paid U X Y := exists A B,
  holds_of f k A X /\ holds_of f k B Y /\ incl A U /\ incl B U /\ disjoint A B /\
  f (so_far O U ++ A) + f (so_far O U ++ B) <=
  2 * f [] + credit X + credit Y + length (so_far O U) * (tau X + tau Y).

Lemma bills_paid_mirror U X Y : bills_paid U X Y -> bills_paid U Y X.
Proof.
  intros (A & B & ? & ? & ? & ? & D & ?). exists B, A. do 4 (split; [easy|]).
  split; [now intros e ? ?%D | lra].
Qed.

Lemma larger_surplus U X Y e : ~ In e U -> bills_paid U X Y ->
  let bid := gain f (map fst X) e in gain f (map fst Y) e - tau Y <= bid - tau X ->
  bills_paid (U ++ [e]) (if bid - tau X >? 0 then firstn k (rank_in e bid X) else X) Y.
Proof.
  intros new (A & B & HX & HY & AU & BU & D & paid) bid larger.
  destruct (arrival_adds f F O U A _ e (were_accepted _ _ _ _ HX) AU new) as [taken passed].
  destruct (arrival_adds f F O U B _ e (were_accepted _ _ _ _ HY) BU new) as [_ lost].
  fold bid in taken, passed. pose proof (tau_nonneg X (is_ranked _ _ _ _ HX)). by_test.
  - destruct (one_acceptance e bid A X HX ltac:(lra)) as [rises pays]. exists (e :: A), B.
    split; [apply holds_after_swap; auto using incl_refl; [apply HX | fold bid; lra]|].
    do 3 (split; [auto with datatypes|]). split; [intros y [<-|]; auto|].
    pose proof (scale_le _ _ _ (fraction_nonneg (length (so_far O U))) rises).
    rewrite (arrival_counts f F). unfold credit in *. destruct (has O e); lra.
  - exists A, B. do 5 (split; [auto with datatypes|]).
    rewrite (arrival_counts f F). destruct (has O e); lra.
Qed.

Lemma forget_invariant U : NoDup U -> uncurry (bills_paid U) (forget_sides f k U).
Proof.
  apply (loop_invariant (fun U => uncurry (bills_paid U))).
  - exists [], []. do 2 (split; [apply (holds_nothing f F)|]). repeat split; try easy.
    assert (nothing : weighted x k [] == 0).
    { unfold weighted. rewrite (total_eq _ (fun _ => 0)), total_constant; [ring|].
      intros i _. rewrite bid_at_empty by (simpl; lia). ring. }
    unfold credit. rewrite tau_formula, nothing. simpl. lra.
  - clear U. intros U [X Y] e _ new paid. unfold forget_step. by_test.
    + now apply larger_surplus.
    + apply bills_paid_mirror, larger_surplus; auto using bills_paid_mirror, Qlt_le_weak.
Qed.

Lemma forget_chain U : NoDup U -> allowed k U O -> let answer := forget_lightest f k U in
  allowed k U answer /\ f O <= 4 * r / (r - 1) * f answer.
Proof.
  intros N ok. unfold forget_lightest. pose proof (forget_invariant U N) as run.
  destruct (forget_sides f k U) as [X Y], run as (A & B & HX & HY & AU & BU & D & paid).
  destruct (held_is_good f F k U A X HX AU), (held_is_good f F k U B Y HY BU).
  split; [now apply better_keeps|].
  destruct (all_have_arrived f F k O U A B N ok D) as [both few].
  pose proof (better_values f (map fst X) (map fst Y)). set (V := f (better _ _ _)) in *.
  pose proof (tau_nonneg X (is_ranked _ _ _ _ HX)).
  pose proof (tau_nonneg Y (is_ranked _ _ _ _ HY)).
  apply (scale_le (tau X + tau Y)) in few; [|lra]. destruct forget_constants as (_ & _ & ? & _).
  assert (Rate : 1 <= rate) by (apply Qle_shift_div_l; lra).
  pose proof (scale_le _ _ _ (nonneg f F []) Rate).
  pose proof (scale_le rate (2 * f [] + total snd X + total snd Y) (2 * V) ltac:(lra) ltac:(lra)).
  setoid_replace (4 * r / (r - 1)) with (2 * rate) by (unfold rate; field; lra).
  unfold credit in paid. lra.
Qed.
End ForgetLightest.

Theorem forget_ratio_holds : forget_ratio.
Proof.
  intros f U k F N K. split; [|intros O ok; exact (proj2 (forget_chain f k O F K U N ok))].
  apply (forget_chain f k [] F K U N), allowed_empty.
Qed.

Example forget_ratio_applies : can_be_met forget_ratio.
Proof. exists animals, ant_to_gnu, 2%nat. by_running. Qed.

Theorem forget_memory_holds : forget_memory.
Proof.
  intros f U k.
  assert (short : uncurry (fun X Y => length X <= k /\ length Y <= k)%nat (forget_sides f k U)).
  { unfold forget_sides. apply loop_keeps; [|simpl; lia]. intros [X Y] e []. unfold forget_step.
    repeat by_test; simpl; auto using firstn_le_length. }
  destruct (forget_sides f k U). simpl in short. lia.
Qed.

Example forget_memory_applies : can_be_met forget_memory.
Proof. exists animals, ant_to_gnu, 2%nat. by_running. Qed.
