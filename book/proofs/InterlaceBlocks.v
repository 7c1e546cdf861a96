(** The block lemma, for picks that are nearly the best, and for rounds of any size.

    The chapter cuts the optimal elements into blocks. A short round would need blocks of a length
    that is not whole, so we keep a level instead: after j turns, the picks have paid that level for
    each of L j elements, and all by which any optimal element exceeds it. *)

Require Export InterlaceTurns.

Lemma gain_stays_below f A B x g :
  submodular f -> incl A B -> 0 <= g -> gain f A x <= g -> gain f B x <= g.
Proof.
  intros F I P H. destruct (has_spec B x) as [i|out]; [now rewrite member_gains_nothing|].
  pose proof (diminishing f F A B x I out). lra.
Qed.

(** What a true guess ensures: each first pick is as good as any optimal element, and the first
    turn takes at most one of those. *)
Definition leads f O G a :=
  f G <= f (add a G) /\ forall o, In o O -> gain f G o <= f (add a G) - f G.

Definition guessed_right f (O : set) G firsts :=
  Forall (leads f O G) firsts /\ exists only, forall o, In o O -> In (Some o) firsts -> o = only.

(** Raised by the factor c and by [slack], a pick is as good as any free optimal element, as long as
    the set's notes are [sound]. *)
Definition nearly_best {notes} f U (O : set) c slack pick (sound : set -> set -> notes -> Prop) :=
  (forall T T' A old, incl T T' -> sound T A old -> sound T' A old) /\
  forall T A old, incl A T -> sound T A old ->
    let x := fst (pick (U \ T) A old) in
    sound (add x T) (add x A) (snd (pick (U \ T) A old)) /\ f A <= f (add x A) /\
    forall o, In o O -> ~ In o T -> gain f A o <= c * (f (add x A) - f A) + slack.

(** The number of optimal elements that the pool has taken, apart from the members of A. *)
Definition gone (O A T : set) := total (fun o => if has T o && negb (has A o) then 1 else 0) O.

Lemma no_more_gone O A T A' T' :
  (forall o, In o O -> In o T' -> ~ In o A' -> In o T /\ ~ In o A) -> gone O A' T' <= gone O A T.
Proof.
  intros H. apply total_le. intros o i. specialize (H o i).
  destruct (has_spec T' o), (has_spec A' o), (has_spec T o), (has_spec A o); simpl; (tauto || lra).
Qed.

Lemma none_gone O A : gone O A A == 0.
Proof. unfold gone. induction O as [|o O IH]; [|simpl; destruct has]; simpl in *; lra. Qed.

Lemma one_more_gone O A T a : NoDup O -> gone O A (add a T) <= gone O A T + 1.
Proof.
  intros N. destruct a as [x|]; [|simpl; lra].
  apply Qle_trans with (gone O A T + if has O x then 1 else 0); [|destruct has; lra].
  unfold gone. rewrite <- (total_at_one (fun _ => 1) x O N), <- total_plus. apply total_le.
  intros o _. simpl. destruct (o =? x)%nat, (has T o), (has A o); simpl; lra.
Qed.

Section Blocks.
Variables (f : set -> Q) (O G : set) (L c slack : Q).
Hypotheses (F : submodular f) (N : NoDup O) (C : 1 <= c) (Slack : 0 <= slack) (Long : 0 <= L).

Definition excess A level o := positive_part (gain f A o - slack - level).

Definition paid (j : nat) A := incl G A /\ exists level, 0 <= level /\
  total (excess A level) O + L * j * level <= L * c * (f A - f G).

Lemma excess_falls A B level o : incl A B -> 0 <= level -> excess B level o <= excess A level o.
Proof.
  intros I P.
  enough (gain f B o <= excess A level o + slack + level) by (unfold excess in *; maxima; lra).
  apply (gain_stays_below f A); auto; unfold excess; maxima; lra.
Qed.

Lemma first_pick_pays a : leads f O G a -> paid 1 (add a G).
Proof.
  intros [up top]. split; [apply incl_add|]. set (g := f (add a G) - f G) in *.
  assert (0 <= g <= c * g) by (unfold g; nra). exists (c * g). split; [lra|].
  enough (total (excess (add a G) (c * g)) O <= length O * 0) by (change (fraction 1) with 1; lra).
  apply total_at_most. intros o ?%top. rewrite (excess_falls G) by (apply incl_add || lra).
  unfold excess. maxima. lra.
Qed.

(** A pick may lower the level. That leaves an excess only with the elements that are gone. *)
Lemma later_pick_pays (j : nat) T A B :
  paid j A -> incl A B -> f A <= f B -> gone O A T <= L * j ->
  (forall o, In o O -> ~ In o T -> gain f A o <= c * (f B - f A) + slack) -> paid (S j) B.
Proof.
  intros (GA & g & G0 & before) AB up few top. split; [eauto using incl_tran|].
  set (h := c * (f B - f A)) in *. assert (H0 : 0 <= h) by (clear - up C; unfold h; nra).
  assert (exists low, 0 <= low /\ low <= g /\ low <= h /\ (low == g \/ low == h))
    as (low & P & below_g & below_h & E) by (destruct (Qlt_le_dec g h); [exists g | exists h]; lra).
  exists low. split; [easy|].
  assert (total (excess B low) O <= total (excess A g) O + (g - low) * gone O A T).
  { unfold gone. rewrite <- total_scale, <- total_plus. apply total_le. intros o i.
    rewrite (excess_falls A) by easy. unfold excess. clear before few.
    destruct (has_spec T o) as [_|?%top], (has_spec A o) as [?%(member_gains_nothing f F)|_];
      auto; cbn [andb negb]; maxima; lra. }
  pose proof (scale_le (g - low) _ _ ltac:(lra) few). pose proof (scale_le L _ _ Long below_h).
  rewrite fraction_S. unfold h in *. lra.
Qed.

Lemma all_paid size A :
  length O <= L * (size : nat) -> paid size A ->
  f (O ++ A) - f A <= L * c * (f A - f G) + length O * slack.
Proof.
  intros few (_ & g & G0 & H). pose proof (sum_of_gains f F O A N) as sum.
  assert (total (gain f A) (O \ A) <= total (excess A g) O + length O * (slack + g)).
  { unfold without. rewrite total_filter, <- total_constant, <- total_plus. apply total_le.
    intros o _. unfold excess. clear H sum. destruct (negb _); maxima; lra. }
  pose proof (scale_le g _ _ G0 few). lra.
Qed.

Context {notes : Type} (U : set) (pick : set -> set -> notes -> option nat * notes).
Variable sound : set -> set -> notes -> Prop.
Hypothesis good : nearly_best f U O c slack pick sound.

Definition paying j T (p : set * notes) := paid j (fst p) /\ sound T (fst p) (snd p).

Lemma turn_pays (j : nat) pool : forall T,
  Forall (fun p => incl (fst p) T) pool -> Forall (paying j T) pool ->
  gone O G T + length pool <= L * j + 1 ->
  let after := one_turn U pick T pool in
  Forall (paying (S j) (fst after)) (snd after) /\
  gone O G (fst after) <= gone O G T + length pool.
Proof.
  destruct good as [keeps picks].
  induction pool as [|[A old] pool IH]; intros T; cbn [length].
  { split; [constructor | rewrite fraction_0; simpl; lra]. }
  intros [AT held]%Forall_cons_iff [[P ok] others]%Forall_cons_iff few.
  rewrite one_turn_cons. cbn [fst snd] in *. rewrite fraction_S in *.
  destruct (picks T A old AT ok) as (ok' & up & top). set (x := fst (pick _ _ _)) in *.
  pose proof (one_more_gone O G T x N).
  pose proof (fraction_nonneg (length pool)). destruct (IH (add x T)) as [later count]; [..|lra|].
  - revert held. apply Forall_impl. eauto using incl_tran, incl_add.
  - revert others. apply Forall_impl. intros p []. split; eauto using incl_add.
  - split; [constructor; [split|easy] | lra].
    + apply (later_pick_pays j T A); auto; [apply incl_add|].
      rewrite (no_more_gone O G T); [lra|]. intros o. pose proof (proj1 P o). tauto.
    + eapply keeps; [apply turn_takes | easy].
Qed.

Lemma block_lemma start (size : nat) firsts A :
  (1 <= size)%nat -> length firsts <= L -> length O <= L * size -> guessed_right f O G firsts ->
  (forall a, In a firsts -> sound (fold_right add G firsts) (add a G) start) ->
  In A (take_turns U pick start size G firsts) ->
  f (O ++ A) - f A <= L * c * (f A - f G) + length O * slack.
Proof.
  intros Z short few (lead & only & one) ok.
  destruct (turns_invariant U pick
              (fun j T pool => Forall (paying j T) pool /\ gone O G T <= L * (j - 1) + 1)
              start size G firsts) as (T & pool & -> & _ & all & _).
  - split.
    + rewrite Forall_map, Forall_forall in *. split; simpl; auto using first_pick_pays.
    + rewrite (no_more_gone O G (add (Some only) G)), one_more_gone, none_gone; auto.
      * change (fraction 1) with 1. lra.
      * intros o i [?%one|]%in_first_turn; simpl; auto.
  - intros j T pool E held [all count]. rewrite <- E in short.
    destruct (turn_pays j pool T held all); [lra|]. split; [easy|]. rewrite fraction_S. lra.
  - intros (p & <- & i)%in_map_iff. rewrite Forall_forall in all. apply (all_paid size _ few).
    replace size with (S (size - 1)) by lia. now apply all.
Qed.
End Blocks.
