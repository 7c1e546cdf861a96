(** Two interlaced sets. A set loses nothing by the optimal elements that it holds itself, so with
    one rival each pick pays for only one: the steps of the block lemma apply with L = 1. *)

Require Export Add.

Lemma without_nothing U : U \ [] = U.
Proof. induction U; simpl; congruence. Qed.

Section Pairs.
Context {notes : Type} (f : set -> Q) (U O : set) (k : nat) (c slack : Q).
Variables (pick : set -> set -> notes -> option nat * notes) (start : notes).
Variable sound : set -> set -> notes -> Prop.
Hypotheses (F : objective f) (K : (1 <= k)%nat) (ok : allowed k U O).
Hypotheses (C : 1 <= c) (Slack : 0 <= slack) (free : picks_free pick).
Hypothesis good : nearly_best f U O c slack pick sound.
Hypothesis sound_at_first : forall T A, sound T A start.

Notation a := (best_pick (gain f []) U).
Notation paying := (paying f O [] 1 c slack sound).
Notation V := (f (best_of_two_pairs f U pick start k)).

Hypothesis picks_the_best : fst (pick U [] start) = a.

Lemma one_pick_pays (j : nat) T A old : incl A T -> paying j T (A, old) -> gone O A T <= j ->
  let x := fst (pick (U \ T) A old) in paying (S j) (add x T) (add x A, snd (pick (U \ T) A old)).
Proof.
  intros AT [P H] few. destruct (proj2 good T A old AT H) as (? & ? & ?). split; [|easy].
  apply (later_pick_pays f O [] 1 c slack F (proj1 ok) C Slack ltac:(easy) j T A);
    cbn [fst] in *; auto using incl_add; lra.
Qed.

(** When a set comes to pick after j picks, its rival has taken at most j optimal elements. *)
Definition abreast (j : nat) T (pool : list (set * notes)) := exists A old B other,
  pool = [(A, old); (B, other)] /\ paying j T (A, old) /\ paying j T (B, other) /\
  gone O A T <= j /\ gone O B (add (fst (pick (U \ T) A old)) T) <= j.

Lemma turn_keeps_abreast j T pool : Forall (fun p => incl (fst p) T) pool -> abreast j T pool ->
  abreast (S j) (fst (one_turn U pick T pool)) (snd (one_turn U pick T pool)).
Proof.
  intros held (A & old & B & other & -> & PA & [PB SB] & lostA & lostB).
  rewrite !Forall_cons_iff in held. destruct held as (AT & BT & _), good as [keeps _].
  rewrite !one_turn_cons. cbn [fst snd one_turn] in *.
  destruct (one_pick_pays j T A old AT PA lostA) as [PA' SA']. set (x := fst (pick _ A _)) in *.
  assert (own : forall z X T, gone O (add z X) (add z T) <= gone O X T)
    by (intros; apply no_more_gone; intros o _; rewrite !in_add; tauto).
  do 4 eexists. split; [reflexivity|]. split; [|split; [|split]].
  - split; eauto using incl_add.
  - apply one_pick_pays; [|split|]; eauto using incl_tran, incl_add.
  - rewrite one_more_gone, own, fraction_S by apply ok. lra.
  - rewrite one_more_gone, own, fraction_S by apply ok. lra.
Qed.

(** A pair that is abreast after its first turn, and shares only optimal elements, does well. *)
Lemma pair_lemma j size x : (j + (size - 1) = k)%nat -> (forall e, x = Some e -> In e O) ->
  abreast j (add x (add x [])) [(add x [], start); (add x [], start)] ->
  (forall A, In A (take_turns U pick start size [] [x; x]) -> f A <= V) ->
  f O <= 2 * (V + c * (V - f []) + k * slack).
Proof.
  intros turns shared first best. destruct ok as (N & _ & few%fraction_le).
  pose proof (little_harm f U pick start size O [] [x; x] F free ltac:(simpl; lia)) as harm.
  lapply harm; [clear harm|].
  2: { intros e out. rewrite (proj2 (no_holders _ _)); [lia|].
       destruct x as [x|]; [specialize (shared x eq_refl)|]; members; intuition congruence. }
  destruct (turns_invariant U pick (fun n T pool => exists m, n = S m /\ abreast (j + m) T pool)
              start size [] [x; x]) as (T & pool & E & _ & _ & [= <-] & last).
  { exists 0%nat. now rewrite Nat.add_0_r. }
  { intros n T pool _ held (m & -> & H). exists (S m). rewrite Nat.add_succ_r.
    auto using turn_keeps_abreast. }
  rewrite turns in last. destruct last as (A & old & B & other & -> & [PA _] & [PB _] & _).
  assert (each : forall X, In X [A; B] -> paid f O [] 1 c slack k X ->
                 f (O ++ X) <= V + c * (V - f []) + k * slack).
  { intros X i P%(all_paid f O [] 1 c slack F N C Slack); try lra. rewrite E in best.
    apply best in i. pose proof (scale_le c _ _ ltac:(lra) i).
    pose proof (scale_le slack _ _ Slack few). lra. }
  apply each in PA, PB; simpl; auto. rewrite E, app_nil_r. unfold mean, Qdiv. simpl.
  change (/ fraction 2) with (1 # 2). simpl in PA, PB. lra.
Qed.

(** No pick loses anything, and the second pair starts with the best element. *)
Lemma best_element_is_matched : f (add a []) <= V.
Proof.
  destruct (turns_invariant U pick (fun _ T pool => exists A old rest,
              pool = (A, old) :: rest /\ f (add a []) <= f A /\ sound T A old) start k [] [a; a])
    as (T & pool & E & _ & A & old & rest & -> & -> & _).
  - do 3 eexists. split; [reflexivity|]. split; [lra | easy].
  - intros _ T pool _ held (A & old & rest & -> & high & H). rewrite one_turn_cons.
    destruct (proj2 good T A old (Forall_inv held) H) as (? & ? & _).
    do 3 eexists. split; [reflexivity|]. split; [lra|]. eapply good; [apply turn_takes | easy].
  - apply best_of_values. rewrite E. right. apply in_or_app. right. now left.
Qed.

(** If the best element is optimal, both sets may have it. If not, the second set cannot miss it. *)
Lemma two_pairs_lemma : f (add a []) <= V /\ f O <= 2 * (V + c * (V - f []) + k * slack).
Proof.
  split; [apply best_element_is_matched|].
  destruct (best_pick_leads f [] U) as [up top], ok as (N & OU & _).
  assert (tried : forall A, In A (take_turns U pick start (k + 1) [] [None; None] ++
                                  take_turns U pick start k [] [a; a]) -> f A <= V)
    by (intros; apply best_of_values; now right).
  assert ((exists e, a = Some e /\ In e O) \/ forall e, In e O -> a <> Some e) as [(e & E & i)|out].
  { destruct a as [e|]; [destruct (has_spec O e); [eauto|]|]; right; congruence. }
  - apply (pair_lemma 1 k a); [lia | congruence | | auto using in_or_app].
    assert (paying 1 (add a (add a [])) (add a [], start))
      by (split; [apply first_pick_pays; try (easy || lra); [apply F | split; auto] | easy]).
    assert (gone O (add a []) (add a (add a [])) <= 0).
    { rewrite <- (none_gone O []). apply no_more_gone. intros o _. rewrite !in_add. tauto. }
    do 4 eexists. split; [reflexivity|]. do 2 (split; [easy|]).
    change (fraction 1) with 1. split; [|rewrite one_more_gone by easy]; lra.
  - apply (pair_lemma 0 (k + 1) None); [lia | easy | | auto using in_or_app].
    assert (paying 0 [] ([], start)).
    { split; [split|]; try easy. exists (f (add a []) - f []). split; [lra|]. cbn [fst].
      rewrite fraction_0, (total_at_most _ 0); [lra|].
      intros o ?%OU%top. unfold excess. maxima. lra. }
    do 4 eexists. split; [reflexivity|]. do 2 (split; [easy|]). cbn [add].
    rewrite without_nothing, picks_the_best, fraction_0, <- (none_gone O []). split; [lra|].
    apply no_more_gone. intros o ?%out. rewrite in_add. tauto.
Qed.
End Pairs.

Lemma two_pairs_allowed {notes} f U pick (start : notes) k : (1 <= k)%nat -> picks_free pick ->
  allowed k U (best_of_two_pairs f U pick start k).
Proof.
  intros K free. unfold best_of_two_pairs. apply best_of_keeps; [apply allowed_empty|].
  intros A [i|i]%in_app_or.
  - apply (later_turns_allowed U pick free _ _ 0) in i; [eapply allowed_more; [exact i | lia]|].
    intros _ [<-|[<-|[]]]; apply allowed_empty.
  - revert i. apply (pool_allowed U pick free _ _ 0); [easy | apply allowed_empty|].
    intros x i. split; [|easy]. apply (greedy_picks_free f U [] tt). simpl in *. tauto.
Qed.

Theorem interlace_ratio_holds : interlace_ratio.
Proof.
  intros f U k F K. split; [apply two_pairs_allowed; auto using greedy_picks_free|]. intros O ok.
  pose proof (nonneg f F []). unfold interlace_greedy.
  destruct (two_pairs_lemma f U O k 1 0 (greedy_pick f) tt (fun _ _ _ => True));
    auto using greedy_picks_free; try lra. apply greedy_is_best, ok.
Qed.

(** * With thresholds *)

(** A sweep at the highest gain takes the best element. *)
Lemma first_sweep f free tau later x U : incl U free -> tau == gain f [] x ->
  best_pick (gain f []) U = Some x ->
  fst (threshold_pick f free [] (map (pair tau) U ++ later)) = Some x.
Proof.
  induction U as [|e U IH]; [easy|]. intros [i I]%incl_cons_inv E. simpl.
  destruct (has_spec free e); [|easy]. simpl.
  destruct best_pick; repeat by_test; intros [= ->]; auto; lra.
Qed.

Lemma add_starts_with_the_best f U step floor limit :
  let a := best_pick (gain f []) U in let M := f (add a []) - f [] in
  floor <= M -> long_enough step floor M limit ->
  fst (threshold_pick f U [] (list_prod (falling_thresholds step floor M limit) U)) = a.
Proof.
  pose proof (best_pick_spec (gain f []) U) as H. unfold long_enough.
  destruct best_pick eqn:E; unfold gain in H; destruct limit; simpl; intros;
    repeat by_test; try (easy || lra).
  now apply first_sweep; auto using incl_refl.
Qed.

Theorem fast_interlace_ratio_holds : fast_interlace_ratio.
Proof.
  intros f U k eps F K E. split; [apply two_pairs_allowed; auto using threshold_picks_free|].
  intros O ok. pose proof ok as (_ & OU & _). destruct (best_pick_leads f [] U) as [up top].
  unfold fast_interlace_greedy. set (M := f (add _ []) - f []) in *.
  destruct (limit_of_add k 1 eps M ltac:(lia) E) as (limit & -> & long).
  change (fraction 1) with 1 in *. set (floor := eps * M / (k * 1)) in *.
  pose proof (fraction_positive k K) as K1. assert (M0 : 0 <= M) by (unfold M; lra).
  assert (share : k * floor == eps * M) by (unfold floor; field; lra).
  assert (P : 0 <= floor <= M) by (clear - share K1 M0 E; clearbody floor M; split; nra).
  destruct (two_pairs_lemma f U O k (1 / (1 - eps)) (floor / (1 - eps)) (threshold_pick f)
              (list_prod (falling_thresholds eps floor M limit) U) (watchful f O eps floor))
    as [single ->]; auto using threshold_picks_free.
  - apply Qle_shift_div_l; lra.
  - apply divide_nonneg; lra.
  - now apply add_is_nearly_best; try apply F.
  - intros T A. apply (watchful_at_first f U O eps floor F) with (G := []); auto; easy.
  - now apply add_starts_with_the_best.
  - set (V := f (best_of_two_pairs _ _ _ _ _)) in *. pose proof (nonneg f F []).
    pose proof (scale_le eps M V ltac:(lra) ltac:(unfold M; lra)).
    apply Qle_trans with ((4 * V - 2 * eps * V - 2 * f [] + 2 * (k * floor)) / (1 - eps)).
    { apply Qle_lteq. right. field. lra. }
    setoid_replace (4 / (1 - eps) * V) with (4 * V / (1 - eps)) by (field; lra).
    apply Qmult_le_compat_r; [|apply Qinv_le_0_compat]; lra.
Qed.

Theorem fast_interlace_reported_holds : fast_interlace_reported.
Proof.
  intros f U k eps F K E. change (1 / 3) with (1 # 3) in E.
  eapply weaker_ratio; [easy | apply fast_interlace_ratio_holds; (easy || lra) |].
  apply Qle_shift_div_l; [lra|].
  setoid_replace (4 / (1 - eps) * (1 - 3 * eps)) with (4 * (1 - 3 * eps) / (1 - eps))
    by (field; lra).
  apply Qle_shift_div_r; nra.
Qed.

Example interlace_ratio_applies : can_be_met interlace_ratio.
Proof. exists animals, ant_to_gnu, 3%nat. by_running. Qed.

Example fast_interlace_ratio_applies : can_be_met fast_interlace_ratio.
Proof. exists animals, ant_to_gnu, 3%nat, 0.1. by_running. Qed.

Example fast_interlace_reported_applies : can_be_met fast_interlace_reported.
Proof. exists animals, ant_to_gnu, 3%nat, 0.1. by_running. Qed.
