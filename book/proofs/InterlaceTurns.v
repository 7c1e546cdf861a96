(** What holds of a pool however its sets pick: its sets are allowed, and they do little harm. *)

Require Export Problem.

(** * The many-sets lemma *)

Lemma holders_cons x A sets : holders x (A :: sets) = (Nat.b2n (has A x) + holders x sets)%nat.
Proof. unfold holders. simpl. now destruct (has A x). Qed.

Lemma no_holders x sets : holders x sets = 0%nat <-> ~ In x (concat sets).
Proof.
  induction sets as [|A sets IH]; [simpl; tauto|]. rewrite holders_cons. cbn [concat].
  rewrite in_app_iff. destruct (has_spec A x); simpl; intuition lia.
Qed.

Lemma many_sets_lemma f T sets :
  objective f -> sets <> [] -> (forall x, ~ In x T -> (holders x sets <= 1)%nat) ->
  (1 - 1 / length sets) * f T <= mean (fun A => f (T ++ A)) sets.
Proof.
  intros F N%length_positive apart.
  assert (harms : f (T ++ concat sets) - f T <=
                  total (fun A => f (T ++ A)) sets - length sets * f T).
  { clear N. induction sets as [|A sets IH]; cbn [concat length].
    - rewrite app_nil_r, fraction_0. simpl. lra.
    - setoid_rewrite holders_cons in apart. rewrite total_cons, fraction_S.
      lapply IH; [intros | intros x ?%apart; lia].
      assert (f (A ++ T ++ concat sets) - f (T ++ concat sets) <= f (A ++ T) - f T).
      { apply (diminishing_set f F); [members; tauto|]. intros x i [|j]%in_app_or; [easy|].
        destruct (has_spec T x) as [|out%apart]; [easy|]. apply no_holders in j; [easy|].
        destruct (has_spec A x); [simpl in out; lia | easy]. }
      rewrite (same_value f F (T ++ A) (A ++ T)), (same_value f F _ (A ++ T ++ concat sets));
        [lra | members; tauto ..]. }
  pose proof (nonneg f F (T ++ concat sets)). apply Qle_shift_div_l; [lra|].
  setoid_replace ((1 - 1 / length sets) * f T * length sets) with (length sets * f T - f T)
    by (field; lra). lra.
Qed.

Theorem many_sets_holds : many_sets.
Proof. exact many_sets_lemma. Qed.

Example many_sets_applies : can_be_met many_sets.
Proof.
  exists animals, [2]%nat, [[3; 2]; [5; 2]]%nat. by_running.
  intros x out. do 6 (destruct x as [|x]; [cbv in *; lia|]). cbv. lia.
Qed.

(** * Turns *)

Lemma in_first_turn G firsts x : In x (fold_right add G firsts) <-> In (Some x) firsts \/ In x G.
Proof. induction firsts; simpl; rewrite ?in_add; tauto. Qed.

Definition picks_free {notes} (pick : set -> set -> notes -> option nat * notes) :=
  forall free A old x, fst (pick free A old) = Some x -> In x free.

Section Turns.
Context {notes : Type} (U : set) (pick : set -> set -> notes -> option nat * notes).

Lemma one_turn_cons T A old pool :
  let (x, new) := (fst (pick (U \ T) A old), snd (pick (U \ T) A old)) in
  let later := one_turn U pick (add x T) pool in
  one_turn U pick T ((A, old) :: pool) = (fst later, (add x A, new) :: snd later).
Proof. simpl. destruct pick. simpl. now destruct one_turn. Qed.

Lemma turn_length pool : forall T, length (snd (one_turn U pick T pool)) = length pool.
Proof.
  induction pool as [|[A old] pool IH]; intros T; [easy|]. rewrite one_turn_cons. simpl. auto.
Qed.

Lemma turn_takes pool : forall T, incl T (fst (one_turn U pick T pool)).
Proof.
  induction pool as [|[A old] pool IH]; intros T; [apply incl_refl|].
  rewrite one_turn_cons. eapply incl_tran; [apply incl_add | apply IH].
Qed.

(** To prove something of a pool, prove it of the first turn and carry it through each later one. *)
Lemma turns_invariant (P : nat -> set -> list (set * notes) -> Prop) start size G firsts :
  P 1%nat (fold_right add G firsts) (map (fun a => (add a G, start)) firsts) ->
  (forall j T pool, length pool = length firsts ->
     Forall (fun p => incl (fst p) T) pool -> P j T pool ->
     P (S j) (fst (one_turn U pick T pool)) (snd (one_turn U pick T pool))) ->
  exists T pool, take_turns U pick start size G firsts = map fst pool /\
                 length pool = length firsts /\ P (S (size - 1)) T pool.
Proof.
  intros first next. unfold take_turns. set (state := Nat.iter _ _ _).
  exists (fst state), (snd state). split; [easy|]. rewrite <- and_comm.
  apply (proj2 (A := Forall (fun p => incl (fst p) (fst state)) (snd state))). subst state.
  induction (size - 1)%nat as [|j IH]; simpl.
  - rewrite map_length, Forall_map, Forall_forall. repeat split; auto.
    intros a i x. simpl. rewrite in_add, in_first_turn. intuition congruence.
  - destruct (Nat.iter j _ _) as [T pool], IH as (held & ? & ?). simpl in *.
    rewrite turn_length. repeat split; auto with arith. clear - held. revert T held.
    induction pool as [|[A old] pool IH]; intros T held; [constructor|].
    apply Forall_cons_iff in held as [AT held]. rewrite one_turn_cons. constructor; simpl in *.
    + eapply incl_tran; [|apply turn_takes]. intros x. rewrite !in_add. intuition.
    + apply IH. revert held. apply Forall_impl. eauto using incl_tran, incl_add.
Qed.

Lemma pool_length start size G firsts :
  length (take_turns U pick start size G firsts) = length firsts.
Proof.
  destruct (turns_invariant (fun _ _ _ => True) start size G firsts) as (_ & pool & -> & <- & _);
    auto using map_length.
Qed.

Lemma pool_extends start size G firsts A : In A (take_turns U pick start size G firsts) -> incl G A.
Proof.
  destruct (turns_invariant (fun _ _ => Forall (fun p => incl G (fst p))) start size G firsts)
    as (_ & pool & -> & _ & all).
  - apply Forall_map, Forall_forall. intros. apply incl_add.
  - intros _ T pool _ _ all. revert T. induction all as [|[B old] pool]; intros T; [constructor|].
    rewrite one_turn_cons. constructor; simpl; eauto using incl_tran, incl_add.
  - now apply Forall_forall, Forall_map.
Qed.

Hypothesis free : picks_free pick.

(** Each turn after the first adds at most one member to a set. *)
Lemma later_turns_allowed start size n G firsts A :
  (forall a, In a firsts -> allowed n U (add a G)) ->
  In A (take_turns U pick start size G firsts) -> allowed (n + (size - 1)) U A.
Proof.
  intros ok.
  destruct (turns_invariant (fun j _ pool => (1 <= j)%nat /\
                               Forall (fun p => allowed (j + n - 1) U (fst p)) pool)
              start size G firsts) as (_ & pool & -> & _ & _ & all).
  - split; [easy|]. apply Forall_map, Forall_forall. intros a ?%ok.
    eapply allowed_more; [eassumption | lia].
  - intros j T pool _ held [J all]. split; [lia|].
    replace (S j + n - 1)%nat with (S (j + n - 1)) by lia.
    revert T held all. induction pool as [|[B old] pool IH]; [constructor|].
    intros T [BT held]%Forall_cons_iff [okB others]%Forall_cons_iff.
    rewrite one_turn_cons. constructor.
    + apply allowed_add; [easy|]. intros x []%free%in_without. auto.
    + apply IH; [|easy]. revert held. apply Forall_impl. eauto using incl_tran, incl_add.
  - intros (p & <- & i)%in_map_iff. rewrite Forall_forall in all.
    eapply allowed_more; [now apply all | lia].
Qed.

Lemma pool_allowed start size n G firsts A :
  (1 <= size)%nat -> allowed n U G -> (forall x, In (Some x) firsts -> In x U /\ ~ In x G) ->
  In A (take_turns U pick start size G firsts) -> allowed (n + size) U A.
Proof.
  intros Z ok new. replace (n + size)%nat with (S n + (size - 1))%nat by lia.
  apply later_turns_allowed. intros a i. apply allowed_add; [easy|]. intros x ->. auto.
Qed.

(** In a turn, a free element finds at most one new holder, and any other finds none. *)
Lemma turn_holders x pool : forall T,
  (holders x (map fst (snd (one_turn U pick T pool))) <=
   holders x (map fst pool) + Nat.b2n (negb (has T x)))%nat.
Proof.
  induction pool as [|[A old] pool IH]; intros T; [apply Nat.le_0_l|].
  rewrite one_turn_cons. cbn [fst snd map]. rewrite !holders_cons.
  pose proof (free (U \ T) A old x) as new. rewrite in_without in new.
  set (a := fst (pick _ _ _)) in *. specialize (IH (add a T)).
  pose proof (in_add a A x). pose proof (in_add a T x).
  destruct (has_spec A x), (has_spec T x), (has_spec (add a A) x), (has_spec (add a T) x);
    simpl in *; solve [lia | exfalso; clear IH; tauto].
Qed.

(** The sets share no more than they did after the first turn. *)
Lemma pool_apart start size G firsts x :
  (holders x (map (fun a => add a G) firsts) <= 1 ->
   holders x (take_turns U pick start size G firsts) <= 1)%nat.
Proof.
  intros H.
  destruct (turns_invariant (fun _ _ pool => holders x (map fst pool) <= 1)%nat start size G firsts)
    as (_ & pool & -> & _ & ?); [now rewrite map_map | | easy].
  intros _ T pool _ held once. pose proof (turn_holders x pool T) as more.
  destruct (has_spec T x) as [|out]; simpl in more; [lia|].
  rewrite (proj2 (no_holders x (map fst pool))) in more; [easy|].
  rewrite <- flat_map_concat_map. intros (p & i & ?)%in_flat_map.
  rewrite Forall_forall in held. now apply out, (held p).
Qed.
End Turns.
