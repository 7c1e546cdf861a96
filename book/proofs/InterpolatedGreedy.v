(** Theorems 6, 8 and 9, and rounds of unequal sizes. *)

Require Export InterpolationChase.
Require Euler.

(** * From paths to families of sets *)

Lemma flat_map_twice {T V W} (h : V -> list W) (g : T -> list V) A :
  flat_map h (flat_map g A) = flat_map (fun x => flat_map h (g x)) A.
Proof. induction A as [|x A IH]; simpl; [easy | now rewrite flat_map_app, IH]. Qed.

Lemma outcomes_of_parts {T} next sizes (part : T -> list set) items :
  outcomes next sizes (flat_map part items) =
  flat_map (fun x => outcomes next sizes (part x)) items.
Proof.
  revert part. induction sizes as [|size sizes IH]; intros part; [easy|]. simpl. rewrite <- IH.
  f_equal.
  apply flat_map_twice.
Qed.

Lemma each_place {T} (items : list T) blank :
  flat_map (fun i => [nth i items blank]) (seq 0 (length items)) = items.
Proof.
  induction items as [|x items IH]; [easy|]. simpl. f_equal.
  now rewrite <- seq_shift, flat_map_concat_map, map_map, <- flat_map_concat_map.
Qed.

Lemma flat_map_pairs {T V W} (h : T * V -> list W) A B :
  flat_map h (list_prod A B) = flat_map (fun a => flat_map (fun b => h (a, b)) B) A.
Proof.
  induction A as [|a A IH]; [easy|]. simpl. rewrite flat_map_app, IH. f_equal.
  now rewrite !flat_map_concat_map, map_map.
Qed.

Lemma map_filter {T V} (h : T -> V) test A :
  map h (filter test A) = flat_map (fun x => if test x then [h x] else []) A.
Proof. induction A as [|x A IH]; simpl; [|destruct (test x); simpl]; congruence. Qed.

Lemma flat_map_nothing {T V} (A : list T) : flat_map (fun _ => @nil V) A = [].
Proof. now induction A. Qed.

Section Paths.
Variables (f : set -> Q) (U : set) (ell : nat).

Definition wanted_pools (wanted : set -> nat -> bool) size G :=
  flat_map (fun u => if wanted G u then interlace_pool f U ell size G u else []) (seq 0 (ell + 1)).

(** The paths that draw only wanted pools end in the sets of those pools, in the same order. *)
Lemma paths_to_outcomes wanted (keep : list nat -> list (nat * nat) -> set -> bool) :
  (forall sizes G, keep sizes [] G = true) ->
  (forall size later u i draws G, keep (size :: later) ((u, i) :: draws) G =
     wanted G u && keep later draws (nth i (interlace_pool f U ell size G u) [])) ->
  forall m sizes G, (m <= length sizes)%nat ->
  map (fun path => follow_path f U ell sizes path G)
      (filter (fun path => keep sizes path G) (all_paths ell m)) =
  outcomes (wanted_pools wanted) (firstn m sizes) [G].
Proof.
  intros ends goes_on. induction m as [|m IH]; intros sizes G short.
  { simpl. rewrite ends. now destruct sizes. }
  destruct sizes as [|size later]; [easy|]. cbn [all_paths firstn].
  change (outcomes ?next (size :: ?rest) [G]) with (outcomes next rest (next size G ++ [])).
  rewrite app_nil_r. unfold wanted_pools at 2.
  rewrite outcomes_of_parts, map_filter, flat_map_twice, flat_map_pairs. apply flat_map_ext.
  intros u.
  erewrite flat_map_ext; cycle 1.
  { intros i. rewrite flat_map_concat_map, map_map, <- flat_map_concat_map.
    apply flat_map_ext. intros draws. rewrite goes_on. reflexivity. }
  destruct (wanted G u); cbn [andb].
  - rewrite <- (each_place (interlace_pool f U ell size G u) []) at 1.
    rewrite interlace_pool_length, outcomes_of_parts.
    apply flat_map_ext. intros i. now rewrite <- IH, map_filter by (simpl in short; lia).
  - erewrite flat_map_ext, flat_map_nothing by (intros; apply flat_map_nothing).
    now induction firstn.
Qed.

Lemma right_guess_range O G : (right_guess f U ell O G <= ell)%nat.
Proof.
  unfold right_guess. rewrite <- (top_length f U G ell G) at 2.
  induction top_elements as [|a later IH]; simpl; [easy|].
  destruct (match a with Some x => has O x | None => false end), first_optimal; lia.
Qed.

Definition right_pool O size G := interlace_pool f U ell size G (right_guess f U ell O G).

Lemma right_outcomes_by_rounds k O m : (m <= ell)%nat ->
  right_outcomes f U k ell O m = outcomes (right_pool O) (firstn m (round_sizes k ell)) [[]].
Proof.
  intros short. unfold right_outcomes, interpolated_greedy.
  rewrite (paths_to_outcomes (fun G u => u =? right_guess f U ell O G)%nat
                             (is_right_path f U ell O));
    [| now intros [] | easy | now rewrite round_sizes_length].
  generalize [@nil nat]. induction firstn as [|size sizes IH]; [easy|]. intros family. simpl.
  rewrite IH. f_equal. apply flat_map_ext. intros G. unfold wanted_pools, right_pool.
  pose proof (right_guess_range O G) as range. set (right := right_guess _ _ _ _ _) in *.
  enough (H : forall (pool : nat -> list set) n,
            flat_map (fun u => if (u =? right)%nat then pool u else []) (seq 0 n) =
            if (right <? n)%nat then pool right else []).
  { rewrite H. destruct (Nat.ltb_spec right (ell + 1)); [easy | lia]. }
  induction n as [|n IHn]; [easy|]. rewrite seq_S, flat_map_app, IHn. simpl.
  destruct (Nat.ltb_spec right n), (Nat.ltb_spec right (S n)), (Nat.eqb_spec n right);
    rewrite ?app_nil_r; subst; easy || lia.
Qed.

Lemma all_rounds k : firstn ell (round_sizes k ell) = round_sizes k ell.
Proof. apply firstn_all2. now rewrite round_sizes_length. Qed.

Lemma right_pool_length O size G : length (right_pool O size G) = ell.
Proof. apply interlace_pool_length. Qed.

(** With exact picks, the block lemma is Lemma 9 at the step 0. *)
Lemma exact_blocks k O : objective f -> allowed k U O ->
  forall size G A, (1 <= size)%nat -> In A (right_pool O size G) ->
  f (O ++ A) - f A <= block_length k ell size / (1 - 0) * (f A - f G) + 0 * f O / (ell * (1 - 0)).
Proof.
  intros F ok size G A Z i. rewrite (exact_round f U k ell size O G A) by easy.
  unfold Qdiv. change (/ (1 - 0)) with 1. lra.
Qed.

Lemma exact_chase k O monotone :
  objective f -> (monotone = true -> is_monotone f) -> (1 <= ell <= k)%nat -> allowed k U O ->
  rounds_reach k ell 0 monotone * f O <= mean f (right_outcomes f U k ell O ell).
Proof.
  intros F M [some few] ok. rewrite right_outcomes_by_rounds, all_rounds by easy.
  apply chase; auto using right_pool_length, exact_blocks; [lra|]. intros.
  now apply (exact_harm f U k).
Qed.
End Paths.

(** * The claims *)

Theorem theorem_6_allowed_holds : theorem_6_allowed.
Proof.
  intros f U k ell path range. unfold interpolated_greedy.
  rewrite <- (round_sizes_sum k ell) at 1 by easy.
  change (list_sum ?sizes) with (0 + list_sum sizes)%nat.
  generalize (allowed_empty 0 U). generalize 0%nat, (@nil nat). revert path.
  induction (round_sizes_positive k ell range) as [|size later Z _ IH];
    intros [|[u i] draws] spent G ok;
    try (apply (allowed_more spent); [easy | lia]).
  simpl. rewrite Nat.add_assoc. apply IH.
  destruct (nth_in_or_default i (interlace_pool f U ell size G u) []) as [inside| ->];
    [now apply theorem_5_allowed_holds with (3 := inside) | apply allowed_empty].
Qed.

Theorem uneven_rounds_holds : uneven_rounds.
Proof. intros f U k ell O. apply exact_chase. Qed.

Theorem theorem_6_formula_holds : theorem_6_formula.
Proof.
  intros f U k ell O F even ok.
  rewrite <- (exact_chase f U ell k O false), even_reach by (easy || apply even).
  pose proof (fraction_positive ell ltac:(apply even)). apply Qle_lteq. right. field. lra.
Qed.

Theorem theorem_6_holds : theorem_6.
Proof.
  intros f U k ell O eps F even ok P many.
  pose proof (exact_chase f U ell k O false F ltac:(easy) (proj1 even) ok) as H.
  rewrite even_reach in H by easy. apply (Euler.within_allowance _ _ _ _ P (nonneg f F O) H).
  eapply RIneq.Rle_trans; [|apply Euler.shortfall; [apply even | lra]].
  now apply Euler.theorem_6_constants.
Qed.

Theorem theorem_6_chance_holds : theorem_6_chance.
Proof.
  intros f U k ell O. rewrite right_outcomes_by_rounds, all_rounds by easy.
  rewrite (outcomes_length _ ell), round_sizes_length, <- Nat.pow_mul_l by apply right_pool_length.
  generalize ell at 2 5. intros m. induction m as [|m IH]; [easy|]. cbn [all_paths].
  erewrite flat_map_length by (intros; apply map_length). now rewrite IH, prod_length, !seq_length.
Qed.

Lemma firstn_repeat {T} (x : T) m n : (m <= n)%nat -> firstn m (repeat x n) = repeat x m.
Proof. revert n. induction m; intros [|n] ?; simpl; try easy. f_equal. auto with arith. Qed.

Theorem theorem_8_mean_holds : theorem_8_mean.
Proof.
  intros f U k ell O m F M even ok early. cbv beta zeta. pose proof even as [[some _] _].
  rewrite !right_outcomes_by_rounds, even_sizes, !firstn_repeat, repeat_app by (easy || lia).
  pose proof (monotone_progress f O k ell 0 _ F some ltac:(lra) (right_pool_length f U ell O)
                (fun size G => exact_harm f U k ell size O G F some ok)
                  (exact_blocks f U ell k O F ok)
                (repeat (k / ell)%nat m) _ M (proj1 (even_size k ell even))) as H.
  rewrite even_share in H by easy. apply fraction_positive in some.
  eapply Qplus_le_l, Qle_trans, H. apply Qle_lteq. right. field. lra.
Qed.

Theorem theorem_9_formula_holds : theorem_9_formula.
Proof.
  intros f U k ell O F M even ok. rewrite <- (exact_chase f U ell k O true) by (easy || apply even).
  pose proof (fraction_positive ell ltac:(apply even)). unfold rounds_reach.
  rewrite even_sizes by easy.
  assert (E : forall n, gap_left (map (round_share k ell 0) (repeat (k / ell)%nat n)) ==
                        (ell / (ell + 1)) ** n).
  { induction n as [|n IH]; simpl; [easy|]. rewrite IH, even_share by easy. field. lra. }
  fold gap_left. cbv zeta. rewrite E. apply Qle_lteq. right. field. lra.
Qed.

Theorem theorem_9_holds : theorem_9.
Proof.
  intros f U k ell O eps ratio F M even ok Eps enough.
  apply (Euler.monotone_ratio ell); auto using nonneg. now apply theorem_9_formula_holds.
Qed.

Theorem theorem_9_limit_holds : theorem_9_limit.
Proof. exact Euler.monotone_limit. Qed.

(** * Examples *)

(** A monotone objective: the number of kinds that a set has, if the kind of x is x mod 3. *)
Definition kinds (A : set) : Q :=
  total (fun kind => if existsb (fun x => x mod 3 =? kind)%nat A then 1 else 0) (seq 0 3).

Lemma existsb_incl (test : nat -> bool) A B :
  incl A B -> existsb test A = true -> existsb test B = true.
Proof. rewrite !existsb_exists. intros I (x & ? & ?). eauto. Qed.

Lemma kinds_monotone : is_monotone kinds.
Proof.
  intros A B I. apply total_le. intros kind _. set (test := fun _ => _).
  pose proof (existsb_incl test A B I) as H.
  destruct (existsb test A); [rewrite H | destruct existsb]; easy.
Qed.

Lemma kinds_objective : objective kinds.
Proof.
  repeat split.
  - intros. apply Qle_antisym; now apply kinds_monotone.
  - intros A B e I _.
    enough (kinds (e :: B) + kinds A <= kinds (e :: A) + kinds B) by (unfold gain; lra).
    unfold kinds. rewrite <- !total_plus. apply total_le. intros kind _. cbn [existsb].
    set (test := fun _ => _).
    pose proof (existsb_incl test A B I) as H.
    destruct (_ =? _)%nat, (existsb test A); rewrite ?H by easy; now destruct (existsb test B).
  - intros A. apply (kinds_monotone []). easy.
Qed.

#[local] Hint Resolve two_rounds_of_two best_four_allowed kinds_monotone kinds_objective : core.

Example theorem_6_allowed_applies : can_be_met theorem_6_allowed.
Proof. exists animals, ant_to_gnu, 5%nat, 2%nat, [(0, 0); (2, 1)]%nat. by_running. Qed.

Example theorem_6_formula_applies : can_be_met theorem_6_formula.
Proof. exists animals, ant_to_gnu, 4%nat, 2%nat, best_four. by_running; auto. Qed.

Example theorem_6_applies : can_be_met theorem_6.
Proof.
  exists animals, ant_to_gnu, 4%nat, 4%nat, best_four, 12%R.
  split; [by_running|]. split; [cbv; lia|]. pose proof Euler.four_rounds_suffice. intuition.
Qed.

Example theorem_6_chance_applies : can_be_met theorem_6_chance.
Proof. now exists animals, ant_to_gnu, 4%nat, 2%nat, best_four. Qed.

Example theorem_8_applies : can_be_met theorem_8.
Proof. exists kinds, ant_to_gnu, 4%nat, 2%nat, best_four, [0%nat]. auto 7. Qed.

Example theorem_9_applies : can_be_met theorem_9.
Proof.
  exists kinds, ant_to_gnu, 4%nat, 2%nat, best_four, 3%R. pose proof Euler.two_rounds_suffice.
  intuition.
Qed.

Example theorem_8_mean_applies : can_be_met theorem_8_mean.
Proof. exists kinds, ant_to_gnu, 4%nat, 2%nat, best_four, 1%nat. auto 7. Qed.

Example theorem_9_formula_applies : can_be_met theorem_9_formula.
Proof. exists kinds, ant_to_gnu, 4%nat, 2%nat, best_four. auto 7. Qed.

Example theorem_9_limit_applies : can_be_met theorem_9_limit.
Proof. exists 3%nat. by_running. Qed.

Example uneven_rounds_applies : can_be_met uneven_rounds.
Proof. exists kinds, ant_to_gnu, 4%nat, 3%nat, best_four, true. auto 7. Qed.
