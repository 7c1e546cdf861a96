(** A run of LinearWindow leaves the history of which WindowLemmas.v speaks. *)

Require Export WindowLemmas.

Lemma firstn_cons_same k e (A B : set) :
  firstn k A = firstn k B -> firstn k (e :: A) = firstn k (e :: B).
Proof.
  destruct k as [|k]; [easy|]. intros E%(f_equal (firstn k)).
  rewrite !firstn_firstn, Nat.min_l in E by lia. simpl. now rewrite E.
Qed.

Definition winning_bid f (XY : set * Q * (set * Q)) e :=
  Qmax (gain f (fst (fst XY)) e) (gain f (fst (snd XY)) e).

Section Run.
Variables (f : set -> Q) (k : nat) (b : Q) (width : nat).
Hypotheses (F : objective f) (K : (1 <= k)%nat) (B : 0 < b).

(** A side has the ledger of A, and a window between the tail of A and all of it. *)
Definition window_on bid A (side : set * Q) :=
  snd side == ledger f bid A /\ incl (fst side) A /\ firstn k (fst side) = firstn k A.

Definition has_history bid U x y :=
  exists X Y, history f bid k b U X Y /\ window_on bid X x /\ window_on bid Y y.

Lemma side_passes bid U A side e : side_of f bid k b U A -> window_on bid A side ->
  gain f (fst side) e <= bid e -> side_of f bid k b (U ++ [e]) A.
Proof.
  intros (ok & I & gains) (_ & inside & _) lower. repeat split; auto with datatypes.
  intros o [|[<-|[]]]%in_app_iff out; [auto|]. pose proof (diminishing f F _ A e inside out). lra.
Qed.

Lemma side_takes bid U A side e : side_of f bid k b U A -> window_on bid A side -> ~ In e U ->
  bid e == gain f (fst side) e -> b / k * ledger f bid A <= bid e ->
  side_of f bid k b (U ++ [e]) (e :: A).
Proof.
  intros (ok & I & gains) (_ & inside & tail) new won passed. repeat split; auto with datatypes.
  - rewrite won. apply (diminishing f F); auto.
  - rewrite won, <- tail. apply (diminishing f F); auto using incl_firstn.
  - intros o [i|[<-|[]]]%in_app_iff out; [|now destruct out; left].
    eapply Qle_trans; [apply (diminishing f F A) | apply gains]; auto with datatypes.
Qed.

Lemma winner_is_offered bid U x y e : has_history bid U x y -> ~ In e U ->
  bid e == gain f (fst x) e -> gain f (fst y) e <= bid e ->
  has_history bid (U ++ [e]) (window_offer f k b width e x) y.
Proof.
  intros (X & Y & (sideX & sideY & D & low) & onX & onY) new won lost.
  pose proof (side_passes bid U Y y e sideY onY lost) as passY.
  destruct x as [W G]. pose proof onX as (same & inside & tail). cbn [fst snd] in *.
  assert (threshold : b * G / k == b / k * ledger f bid X) by (rewrite same; unfold Qdiv; ring).
  unfold window_offer. by_test.
  - pose proof (side_takes bid U X _ e sideX onX new won ltac:(lra)) as takeX.
    exists (e :: X), Y. split; [do 2 (split; [easy|]); split | split; [split | easy]].
    + intros o [<-|]; [intros i; now apply new, sideY | auto].
    + pose proof (bids_nonneg f bid k b F K B _ (proj1 takeX) e (in_eq _ _)).
      pose proof (threshold_rises f bid k b F K B 0 (bid e) ltac:(easy)).
      intros o [i|[<-|[]]]%in_app_iff [? outX]%not_in_cons outY; [|easy].
      rewrite ledger_cons. specialize (low o i outX outY). lra.
    + cbn [snd]. rewrite ledger_cons. lra.
    + assert (incl (e :: W) (e :: X)) by auto with datatypes.
      apply (firstn_cons_same k e) in tail. cbn [fst]. destruct (_ <? _)%nat; [|easy].
      rewrite firstn_firstn, Nat.min_id. eauto using incl_tran, incl_firstn.
  - exists X, Y. split; [|easy]. split; [apply (side_passes _ _ _ _ _ sideX onX); simpl; lra|].
    do 2 (split; [easy|]). intros o [|[<-|[]]]%in_app_iff; [auto | lra].
Qed.

Lemma window_invariant U : NoDup U ->
  exists bid, uncurry (has_history bid U) (windows f k b width U).
Proof.
  intros N.
  destruct (at_arrival (fun A => winning_bid f (windows f k b width A)) U N) as [bid bids].
  exists bid. induction U as [|e U IH] using rev_ind.
  - exists [], []. unfold window_on, ledger. simpl. repeat split; easy || lra.
  - apply NoDup_remove in N as [N new]. rewrite app_nil_r in *.
    assert (run : uncurry (has_history bid U) (windows f k b width U)).
    { apply (IH N). intros before x later ->.
      apply (bids _ _ (later ++ [e])). now rewrite <- app_assoc. }
    specialize (bids U e [] eq_refl). unfold windows in *. rewrite fold_left_app. cbn [fold_left].
    assert (swap : forall V x y, has_history bid V x y -> has_history bid V y x).
    { intros V x y (X & Y & ?%history_swap & ? & ?). now exists Y, X. }
    apply (auction_cases (fun x y => has_history bid U x y /\ bid e == winning_bid f (x, y) e)).
    + intros x y [? E]. split; [auto | rewrite E; apply Q.max_comm].
    + apply swap.
    + intros x y [? E] higher. unfold winning_bid in E. cbn [fst snd] in E.
      rewrite Q.max_l in E by easy. apply winner_is_offered; auto. lra.
    + destruct (fold_left _ U _). split; [easy | now rewrite bids].
Qed.
End Run.
