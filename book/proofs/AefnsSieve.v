(** What is true of AEFNS after its one pass. *)

Require Export AefnsStored.

Lemma first_fit_cases f k t e sets :
  (first_fit f k t e sets = sets /\ forall A, In A sets -> (length A < k)%nat -> gain f A e < t) \/
  exists L A M, sets = L ++ A :: M /\ first_fit f k t e sets = L ++ (e :: A) :: M /\
                (length A < k)%nat /\ t <= gain f A e.
Proof.
  induction sets as [|A sets IH]; [now left|]. simpl.
  destruct (Nat.ltb_spec (length A) k), (at_least_spec (gain f A e) t); simpl;
    [right; now exists [], A, sets | ..];
    (destruct IH as [[-> low]|(L & B & M & -> & -> & ?)];
       [left | right; now exists (A :: L), B, M]);
    (split; [easy|]); intros B [<-|] ?; auto; lia.
Qed.

Section Sieve.
Variables (f : set -> Q) (k p : nat) (c r low : Q) (steps : nat).
Hypotheses (F : objective f) (K : (1 <= k)%nat).

(** The sets of one guess, with the threshold t. One with room has refused only small gains. *)
Definition sifted t U (sets : list set) :=
  length sets = p /\ NoDup (concat sets) /\ forall A, In A sets ->
    allowed k U A /\ length A * t <= f A /\
    ((length A < k)%nat -> forall o, In o U -> ~ In o (concat sets) -> gain f A o <= t).

Lemma sifted_at_first t : sifted t [] (repeat [] p).
Proof.
  split; [apply repeat_length|]. split; [induction p; [constructor | easy]|].
  intros A ->%repeat_spec. split; [apply allowed_empty|]. split; [|easy].
  pose proof (nonneg f F []). cbn [length]. rewrite fraction_0. lra.
Qed.

Lemma sifted_next t U e sets : ~ In e U -> sifted t U sets ->
  sifted t (U ++ [e]) (first_fit f k t e sets).
Proof.
  intros new (count & N & each).
  assert (fresh : ~ In e (concat sets)).
  { intros (A & ((_ & I & _) & _)%each & i)%in_concat. auto. }
  destruct (first_fit_cases f k t e sets) as [[-> small]|(L & A & M & split & -> & room & passes)].
  { do 2 (split; [easy|]). intros A i. destruct (each A i) as (ok & worth & refused).
    split; [apply (allowed_within k U); auto with datatypes|]. split; [easy|].
    intros room o [|[<-|[]]]%in_app_or; auto using Qlt_le_weak. }
  assert (added : Add e (concat sets) (concat (L ++ (e :: A) :: M))).
  { rewrite split, !concat_app. apply Add_app. }
  assert (inA : In A sets) by (rewrite split; apply in_elt).
  assert (older : forall o, In o (U ++ [e]) -> ~ In o (concat (L ++ (e :: A) :: M)) ->
                            In o U /\ ~ In o (concat sets) /\ e <> o).
  { intros o. rewrite (Add_in added), in_app_iff. clear. simpl. tauto. }
  split; [now rewrite <- count, split, !app_length|]. split; [now apply (NoDup_Add added)|].
  intros B i. assert (e :: A = B \/ In B sets) as [<-|(ok & worth & refused)%each].
  { revert i. rewrite split, !in_app_iff. clear. simpl. tauto. }
  - destruct (each A inA) as ((NA & IA & _) & worth & refused). split; [|split].
    + repeat split; auto using NoDup_cons with datatypes.
    + cbn [length]. rewrite fraction_S. unfold gain in passes. lra.
    + intros _ o seen out. destruct (older o seen out) as (? & ? & ?).
      eapply Qle_trans; [apply (diminishing f F A) | now apply refused]; [now apply incl_tl|].
      now intros [|?%(in_piles sets A inA)].
  - split; [apply (allowed_within k U); auto with datatypes|]. split; [easy|].
    intros ? o seen out. destruct (older o seen out) as (? & ? & _). auto.
Qed.

Record sieved U best (guesses : list (Q * list set)) : Prop := {
  best_is_allowed : allowed k U best;
  beats_empty : f [] <= f best;
  beats_singles : forall e, In e U -> f [e] <= f best;
  each_guess : forall g sets, In (g, sets) guesses ->
    sifted (c * g / k) U sets /\ forall A, In A sets -> f A <= f best;
  dropped_if_low : forall h, (h <= steps)%nat ->
    r * (low * r ** h) < f best \/ exists sets, In (low * r ** h, sets) guesses }.

Lemma sieve_invariant U : NoDup U -> uncurry (sieved U) (sieve f k p c r low steps U).
Proof.
  apply (loop_invariant (fun U => uncurry (sieved U))).
  { split; [apply allowed_empty | lra | easy | |].
    - intros g sets (h & [= <- <-] & _)%in_map_iff. split; [apply sifted_at_first|].
      intros A ->%repeat_spec. lra.
    - intros h H. right. eexists. apply in_map_iff. exists h. split; [easy | apply in_seq; lia]. }
  clear U. intros U [best guesses] e _ new [ok empty singles each dropped]. unfold sieve_step.
  pose proof (better_values f best [e]) as first. set (offered := map _ (filter _ guesses)).
  pose proof (best_of_values f (flat_map snd offered) (better f best [e])) as top.
  pose proof (top _ (or_introl eq_refl)).
  assert (next : forall g sets, In (g, sets) offered -> sifted (c * g / k) (U ++ [e]) sets).
  { intros g sets ([g' old] & [= -> <-] & [[]%each _]%filter_In)%in_map_iff.
    now apply sifted_next. }
  split.
  - apply best_of_keeps; [apply better_keeps; [apply (allowed_within k U); auto with datatypes|]|].
    + repeat split; auto using NoDup_cons, NoDup_nil with datatypes.
    + intros A ([g sets] & (_ & _ & all)%next & i)%in_flat_map. now apply all.
  - lra.
  - intros o [?%singles|[<-|[]]]%in_app_or; lra.
  - intros g sets i. split; [auto|]. intros A ?. apply top. right. apply in_flat_map. eauto.
  - intros h [|[sets i]]%dropped; [left; lra|].
    destruct (Qlt_le_dec (r * (low * r ** h)) (f (better f best [e]))); [left; lra | right].
    eexists. apply in_map_iff. exists (low * r ** h, sets). split; [easy|].
    apply filter_In. split; [easy | now apply Qle_bool_iff].
Qed.
End Sieve.

Theorem aefns_memory_holds : aefns_memory.
Proof.
  intros f U k p c r low steps g sets A state F N K live i.
  pose proof (sieve_invariant f k p c r low steps F K U N) as run. fold state in run.
  destruct state as [best guesses], run as [_ _ _ each _].
  destruct (each g sets live) as ((count & _ & all) & below).
  destruct (all A i) as ((_ & _ & short) & worth & _). specialize (below A i).
  repeat split; [easy | easy | cbn [fst]; lra].
Qed.

Example aefns_memory_applies : can_be_met aefns_memory.
Proof.
  exists animals, ant_to_gnu, 2%nat, 2%nat, (1 # 5), 2, 8, 2%nat.
  exists 16, [[1; 0]; [4; 2]]%nat, [1; 0]%nat. do 3 (split; [by_running|]). vm_compute. auto.
Qed.
