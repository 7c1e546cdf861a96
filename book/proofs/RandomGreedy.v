(** RandomGreedy's ratio (E8). The k best gains add up to at least f(O + G) - f(G), so a round takes
    the value 1/k of the way to the old target. The sets of pool 0 share only G, so the target lemma
    applies to it, whether or not its guess is right. *)

Require Export InterpolatedGreedy.

(** No n free elements gain more in all than the top n. *)
Lemma top_gains f U G n : forall T O, NoDup O -> incl O (U \ T) -> (length O <= n)%nat ->
  total (gain f G) O <= total (fun a => f (add a G) - f G) (top_elements f U G n T).
Proof.
  induction n as [|n IH]; intros T O N I few; [now destruct O|]. cbn [top_elements].
  rewrite total_cons.
  destruct (best_pick_leads f G (U \ T)) as [up top]. set (a := best_pick _ _) in *. clearbody a.
  assert (O = [] \/ exists L o M, O = L ++ o :: M /\ forall x, a = Some x -> ~ In x (L ++ M))
    as [->|(L & o & M & -> & other)].
  { destruct O as [|o O]; [now left | right]. destruct a as [x|]; [|now exists [], o, O].
    destruct (has_spec (o :: O) x) as [(L & M & E)%in_split|out].
    - exists L, x, M. split; [easy|]. intros _ [= <-]. apply NoDup_remove_2. now rewrite <- E.
    - exists [], o, O. split; [easy|]. intros _ [= <-]. simpl in *. tauto. }
  - rewrite <- (IH _ []); [simpl; lra | easy | easy | simpl; lia].
  - rewrite <- (IH _ (L ++ M)).
    + specialize (top o (I o (in_elt o L M))). rewrite !total_app, total_cons. lra.
    + now apply NoDup_remove_1 in N.
    + intros x i. specialize (I x). specialize (other x). rewrite in_without, in_add in *. members.
      tauto.
    + rewrite app_length in *. simpl in few. lia.
Qed.

Lemma one_turn_only {notes} U pick (start : notes) G firsts :
  take_turns U pick start 1 G firsts = map (fun a => add a G) firsts.
Proof. apply map_map. Qed.

Lemma rounds_of_one k : (1 <= k)%nat -> round_sizes k k = repeat 1%nat k.
Proof.
  intros. rewrite even_sizes, Nat.div_same; try split; try apply Nat.mod_same; easy || lia.
Qed.

Lemma random_greedy_power_positive (k : nat) : (1 <= k)%nat -> 0 < (1 - 1 / k) ** (k - 1).
Proof.
  intros some. destruct (Nat.eq_dec k 1) as [->|]; [easy|]. apply power_positive.
  pose proof (fraction_le 2 k ltac:(lia)) as two. change (fraction 2) with 2 in two.
  enough (1 / k < 1) by lra. apply Qlt_shift_div_r; lra.
Qed.

Section RandomGreedy.
Variables (f : set -> Q) (U O : set) (k n : nat) (next : nat -> set -> list set).
Hypotheses (F : objective f) (some : (1 <= k)%nat) (ok : allowed k U O) (wide : (1 <= n)%nat).
Hypothesis width : forall size G, length (next size G) = n.
Hypothesis like_pool_0 : forall g G, mean g (next 1%nat G) == mean g (interlace_pool f U k 1 G 0).

Notation family m := (outcomes next (repeat 1%nat m) [[]]).

Lemma random_harm G : (1 - 1 / k) * f (O ++ G) <= mean (fun A => f (O ++ A)) (next 1%nat G).
Proof.
  rewrite like_pool_0. unfold interlace_pool.
  rewrite <- little_harm; rewrite ?firsts_length; auto using greedy_picks_free; [lra|].
  intros x out. apply top_apart. members. tauto.
Qed.

Lemma random_progress G : (1 - 1 / k) * f G + 1 / k * f (O ++ G) <= mean f (next 1%nat G).
Proof.
  destruct ok as (N & OU & few). pose proof (fraction_positive k some).
  rewrite like_pool_0. unfold interlace_pool, mean.
  rewrite one_turn_only, map_length, firsts_length, total_map. cbn [first_elements].
  pose proof (sum_of_gains f F O G N) as sum. rewrite (top_gains f U G k G) in sum.
  - unfold Qminus in sum. rewrite total_plus, total_constant, top_length in sum.
    apply Qle_shift_div_l; [lra|].
    setoid_replace (((1 - 1 / k) * f G + 1 / k * f (O ++ G)) * k) with (k * f G - f G + f (O ++ G))
      by (field; lra). lra.
  - now apply NoDup_without.
  - intros x. rewrite !in_without. intuition.
  - etransitivity; [apply filter_shorter | easy].
Qed.

Lemma random_chase (m : nat) :
  (1 - 1 / k) ** m * f O <= mean (fun A => f (O ++ A)) (family m) /\
  m * (1 / k) * (1 - 1 / k) ** (m - 1) * f O <= mean f (family m).
Proof.
  induction m as [|m [T V]].
  { pose proof (nonneg f F []). cbn [repeat]. rewrite !mean_at_start, app_nil_r, fraction_0. simpl.
    lra. }
  cbn [repeat]. rewrite repeat_cons, one_more_round, !(mean_of_means _ _ n) by easy.
  rewrite <- (mean_le _ _ _ (fun G _ => random_harm G)),
    <- (mean_le _ _ _ (fun G _ => random_progress G)).
  rewrite mean_plus, !mean_scale, fraction_S. pose proof (q_range k some) as q0.
  assert (part : 0 <= 1 / k) by (apply fraction_positive in some; apply divide_nonneg; lra).
  pose proof (scale_le _ _ _ q0 T). pose proof (scale_le _ _ _ q0 V).
  pose proof (scale_le _ _ _ part T).
  clear T V. destruct m; cbn [power Nat.sub] in *; rewrite ?Nat.sub_0_r, ?fraction_0 in *; lra.
Qed.

Lemma random_greedy_lemma :
  f O <= random_greedy_ratio k * mean f (outcomes next (round_sizes k k) [[]]).
Proof.
  pose proof (random_greedy_power_positive k some). pose proof (fraction_positive k some).
  rewrite rounds_of_one by easy. eapply Qle_trans; [|apply scale_le, random_chase].
  - apply Qle_lteq. right. unfold random_greedy_ratio. set (w := _ ** _) in *. field. lra.
  - apply divide_nonneg; lra.
Qed.
End RandomGreedy.

(** In a round of one element, all the pools together offer each set of pool 0 equally often. *)
Lemma all_pools_like_pool_0 f U k g G : (1 <= k)%nat ->
  mean g (wanted_pools f U k (fun _ _ => true) 1 G) == mean g (interlace_pool f U k 1 G 0).
Proof.
  intros some. unfold wanted_pools. rewrite (mean_of_means _ _ k) by apply interlace_pool_length.
  unfold mean at 1. rewrite seq_length, Nat.add_1_r, fraction_S. cbn [seq].
  rewrite total_cons, <- seq_shift, total_map. set (a := top_elements f U G k G).
  assert (E : total (fun i => mean g (interlace_pool f U k 1 G (S i))) (seq 0 k) ==
              total g (interlace_pool f U k 1 G 0)).
  { unfold interlace_pool at 2. rewrite one_turn_only, total_map. cbn [first_elements].
    rewrite <- (each_place (top_elements f U G k G) None), top_length. fold a.
    induction (seq 0 k) as [|i places IH]; [easy|]. cbn [flat_map app]. rewrite !total_cons, IH.
    apply Qplus_inj_r. unfold mean. rewrite interlace_pool_length. unfold interlace_pool.
    rewrite one_turn_only, total_map. cbn [first_elements]. rewrite total_repeat. fold a.
    apply fraction_positive in some. field. lra. }
  rewrite E. unfold mean. rewrite interlace_pool_length. apply fraction_positive in some. field.
  lra.
Qed.

Theorem random_greedy_mean_holds : random_greedy_mean.
Proof.
  intros f U k O F some ok. replace (all_paths k k) with (filter (fun _ => true) (all_paths k k))
    by (induction (all_paths k k); simpl; congruence).
  unfold interpolated_greedy.
  rewrite (paths_to_outcomes f U k (fun _ _ => true) (fun _ _ _ => true)), all_rounds
    by now rewrite ?round_sizes_length.
  apply (random_greedy_lemma f U O k ((k + 1) * k)); auto using all_pools_like_pool_0; [nia|].
  intros size G. unfold wanted_pools.
  now rewrite (flat_map_length _ k), seq_length by apply interlace_pool_length.
Qed.

Theorem random_greedy_below_e_holds : random_greedy_below_e.
Proof. intros k some. now apply Euler.inverse_below_e, random_greedy_power_positive. Qed.

Example random_greedy_mean_applies : can_be_met random_greedy_mean.
Proof. exists animals, ant_to_gnu, 4%nat, best_four. by_running. apply best_four_allowed. Qed.

Example random_greedy_below_e_applies : can_be_met random_greedy_below_e.
Proof. exists 3%nat. by_running. Qed.
