(** AEFNS, if no set of the right guess fills up: the stored elements contain a good solution. *)

Require Export Problem.
Require Import InterlaceTurns.

Lemma NoDup_union (A B : set) : NoDup (A ++ B) <-> NoDup A /\ NoDup B /\ disjoint A B.
Proof.
  induction A as [|a A IH]; simpl; [now intuition constructor|].
  rewrite !NoDup_cons_iff, IH, in_app_iff. intuition (subst; eauto).
Qed.

Lemma in_piles (sets : list set) A : In A sets -> incl A (concat sets).
Proof. intros ? e ?. apply in_concat. eauto. Qed.

Lemma one_holder x sets : NoDup (concat sets) -> (holders x sets <= 1)%nat.
Proof.
  intros N. rewrite <- (proj1 (NoDup_count_occ Nat.eq_dec _) N x). clear N.
  induction sets as [|A sets IH]; [easy|]. rewrite holders_cons. simpl. rewrite count_occ_app.
  destruct (has_spec A x) as [?%(count_occ_In Nat.eq_dec)|]; simpl; lia.
Qed.

Lemma has_a_highest (g : set -> Q) sets : sets <> [] ->
  exists A, In A sets /\ forall B, In B sets -> g B <= g A.
Proof.
  destruct sets as [|start sets]; [easy|]. exists (fold_left (better g) sets start).
  split; [apply (best_of_keeps (fun A => In A _)); simpl; auto | apply best_of_values].
Qed.

(** The last step of the proof. W is the optimum, and xk of its elements were refused. *)
Lemma least_at_an_end W V x c q beta s alone joined :
  0 <= W -> 0 <= x <= 1 -> 0 <= c -> 0 < q <= 1 -> 0 < beta ->
  s <= beta / (1 + beta / q) -> s <= beta * (q - c / q) ->
  q * (W - alone) <= V + x * c * W -> q * W - x * c * W <= joined ->
  beta * (x * joined + (1 - x) * alone) <= V -> s * W <= V.
Proof.
  intros W0 X C Q B second third lone join found. apply Qnot_lt_le. intros poor.
  assert (I : 1 <= / q) by (apply Qle_shift_inv_l; lra).
  assert (lone' : W - alone <= (V + x * c * W) / q) by (apply Qle_shift_div_l; lra).
  assert (second' : s * (1 + beta / q) <= beta).
  { pose proof (divide_positive beta q B ltac:(lra)).
    apply (scale_le (1 + beta / q)) in second; [|lra].
    rewrite Qmult_div_r in second; lra. }
  clear second lone Q. unfold Qdiv in *. set (i := / q) in *. clearbody i.
  assert (at_0 : s * W <= beta * (W - i * V)).
  { apply (scale_le W) in second'; [|easy].
    pose proof (scale_le (beta * i) V (s * W) ltac:(clear - B I; nra) ltac:(lra)). lra. }
  assert (mix : x * (q - c * i) * W + (1 - x) * (W - i * V) <= x * joined + (1 - x) * alone).
  { apply (scale_le x) in join; [|easy]. apply (scale_le (1 - x)) in lone'; [|lra].
    pose proof (scale_le (x * x * c * W) 1 i ltac:(repeat apply Qmult_le_0_compat; easy) I). lra. }
  apply (scale_le beta) in mix; [|lra]. apply (scale_le (1 - x)) in at_0; [|lra].
  apply (scale_le (x * W)) in third; [lra | now apply Qmult_le_0_compat].
Qed.

Section Stored.
Variable f : set -> Q.
Hypothesis F : objective f.

(** By the many-sets lemma, the set that spoils O least leaves the share q. *)
Lemma one_spares O (sets : list set) p : length sets = p -> (1 <= p)%nat -> NoDup (concat sets) ->
  exists A, In A sets /\ (1 - 1 / p) * f O <= f (O ++ A).
Proof.
  intros <- P N. assert (some : sets <> []) by now intros ->.
  destruct (has_a_highest (fun A => f (O ++ A)) sets some) as (A & i & top). exists A.
  split; [easy|]. rewrite (many_sets_lemma f O sets F some) by auto using one_holder.
  rewrite (mean_le _ _ _ top), (mean_constant _ _ some). lra.
Qed.

(** The best j out of n members of A bring at least the share j/n of what A adds to B. *)
Lemma best_members B A : NoDup (A ++ B) -> forall n j, (length A <= n)%nat -> (j <= n)%nat ->
  exists T, NoDup (T ++ B) /\ incl T A /\ (length T <= j)%nat /\
            j * (f (A ++ B) - f B) <= n * (f (T ++ B) - f B).
Proof.
  induction A as [|e A IH]; intros N n j short few.
  { exists []. repeat split; simpl; auto using incl_refl with arith. lra. }
  destruct j as [|j].
  { exists []. apply NoDup_union in N. repeat split; try easy. rewrite fraction_0. simpl. lra. }
  destruct (Nat.eq_dec (S j) n) as [<-|].
  { exists (e :: A). repeat split; auto using incl_refl. lra. }
  destruct n as [|n]; [lia|]. simpl in short. apply NoDup_cons_iff in N as [new N].
  destruct (IH N n (S j)) as (T & NT & IT & LT & out),
    (IH N n j) as (T' & NT' & IT' & LT' & with_e); try lia.
  pose proof (incl_app_app IT' (incl_refl B)) as inside.
  pose proof (diminishing f F _ _ e inside new) as more. unfold gain in more.
  pose proof (fraction_le (S j) n ltac:(lia)) as J. pose proof (fraction_nonneg j) as J0.
  destruct (Qlt_le_dec (S n * (f (T ++ B) - f B)) (S j * (f (e :: A ++ B) - f B))) as [poor|].
  - exists (e :: T'). repeat split; simpl; auto using NoDup_cons with datatypes arith.
    rewrite !fraction_S in *. clear - out with_e more poor J J0.
    apply (Qmult_le_l _ _ (n * (j + 1))); [nra|].
    apply Qlt_le_weak, (scale_le (n * (n - j))) in poor; [|nra].
    apply (scale_le ((n + 1) * (n - j))) in out; [|nra].
    apply (scale_le ((n + 1) * (j + 1))) in with_e; [|nra].
    apply (scale_le (n * (n + 1) * (j + 1))) in more; [lra | repeat apply Qmult_le_0_compat; lra].
  - exists T. repeat split; auto using incl_tl.
Qed.

Lemma stored_and_refused (O A : set) : (length (filter (has A) O) + length (O \ A) = length O)%nat.
Proof. induction O as [|o O IH]; simpl; [|destruct (has A o); simpl]; lia. Qed.

Lemma stored_is_good (k p : nat) (sets : list set) O V c beta s : let q := 1 - 1 / p in
  (1 <= k)%nat -> (2 <= p)%nat -> 0 <= c -> 0 < beta ->
  s <= beta / (1 + beta / q) -> s <= beta * (q - c / q) ->
  NoDup O -> (length O <= k)%nat -> length sets = p -> NoDup (concat sets) ->
  (forall A, In A sets -> NoDup A /\ (length A <= k)%nat /\ f A <= V /\
                          forall o, In o (O \ concat sets) -> gain f A o <= c * f O / k) ->
  (forall T, allowed k (concat sets) T -> beta * f T <= V) -> s * f O <= V.
Proof.
  intros q K%fraction_positive P C B second third NO LO count N each found.
  pose proof (stored_and_refused O (concat sets)) as sizes.
  set (O1 := filter _ O) in *. set (O2 := O \ concat sets) in *. set (x := length O2 / k).
  assert (stored : incl O1 (concat sets)).
  { intros o [_ i]%filter_In. now destruct (has_spec (concat sets) o). }
  assert (parts : forall o, In o O <-> In o O2 \/ In o O1).
  { intros o. unfold O1, O2, without. rewrite !filter_In. clear. destruct has; simpl; tauto. }
  assert (refused : forall o, In o O2 -> ~ In o (concat sets)) by now intros o ?%in_without.
  assert (Q : 0 < q <= 1).
  { apply fraction_le in P. change (2 <= p) in P.
    pose proof (divide_nonneg 1 p ltac:(lra) ltac:(lra)).
    assert (1 / p < 1) by (apply Qlt_shift_div_r; lra). unfold q. lra. }
  assert (little : forall A, In A sets -> f (O2 ++ A) <= f A + x * c * f O).
  { intros A (_ & _ & _ & low)%each. pose proof (nonneg f F O).
    eapply Qle_trans; [now apply (sum_of_gains f F), NoDup_without|]. apply Qplus_le_r.
    setoid_replace (x * c * f O) with (length O2 * (c * f O / k)) by (unfold x; field; lra).
    eapply Qle_trans; [apply total_at_most; intros o []%in_without; now apply low|].
    apply Qmult_le_compat_r; [apply fraction_le, filter_shorter|].
    apply divide_nonneg; [now apply Qmult_le_0_compat | lra]. }
  destruct (one_spares O sets p count ltac:(lia) N) as (A & i & spared).
  destruct (each A i) as (NA & LA & _).
  destruct (best_members O1 (A \ O1)) with (n := k) (j := length O2) as (T & NT & IT & LT & best).
  { apply NoDup_union. repeat split; try now apply NoDup_filter. now intros e ?%in_without. }
  { rewrite <- LA. apply filter_shorter. } { lia. }
  apply (least_at_an_end _ _ x c q beta s (f O1) (f ((A \ O1) ++ O1))); auto using nonneg.
  - split; [apply divide_nonneg; [apply fraction_nonneg | lra]|].
    pose proof (fraction_le (length O2) k ltac:(lia)). apply Qle_shift_div_r; lra.
  - destruct (one_spares O2 sets p count ltac:(lia) N) as (A' & i' & spared'). fold q in spared'.
    assert (apart : f (O2 ++ O1) - f O1 <= f (O2 ++ []) - f []).
    { apply (diminishing_set f F); [easy|]. now intros o ?%refused ?%stored. }
    rewrite app_nil_r, (same_value f F _ O) in apart by (intros; now rewrite in_app_iff, parts).
    pose proof (nonneg f F []). pose proof (scale_le q (f O - f O1) (f O2) ltac:(lra) ltac:(lra)).
    pose proof (little A' i'). destruct (each A' i') as (_ & _ & ? & _). lra.
  - rewrite (same_value f F (_ ++ O1) (A ++ O1))
      by (intros e; rewrite !in_app_iff, in_without; destruct (has_spec O1 e); clear - H; tauto).
    assert (less : f (O2 ++ A ++ O1) - f (A ++ O1) <= f (O2 ++ A) - f A).
    { apply (diminishing_set f F); [now apply incl_appl|].
      now intros o ?%refused [|?%stored]%in_app_or. }
    rewrite (same_value f F _ (O ++ A)) in less
      by (intros; rewrite !in_app_iff, parts; clear; tauto).
    pose proof (little A i). fold q in spared. lra.
  - eapply Qle_trans; [apply scale_le; [lra|] | apply (found (T ++ O1))].
    + assert (length O2 * (f ((A \ O1) ++ O1) - f O1) / k <= f (T ++ O1) - f O1)
        by (apply Qle_shift_div_r; lra).
      unfold x, Qdiv in *. lra.
    + repeat split; [easy | | rewrite app_length; lia]. apply incl_app; [|easy].
      intros e []%IT%in_without. now apply (in_piles sets A).
Qed.
End Stored.
