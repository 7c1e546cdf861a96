(** The spectral bound, for any constant, term for each node, and products. *)

Require Export CutBounds.

Section Signs.
Variables (U : set) (d : nat -> Q) (W : nat -> nat -> Q) (k : nat) (theta : Q).
Hypotheses (P : pair_weights W) (spare : ~ In 0%nat U).
Local Notation M := (spectral_matrix U d W theta).

(** The form, with row and column 0 written out. *)
Lemma form_by_pairs s : s 0%nat == 1 ->
  over_square (fun u v => M u v * s u * s v) (0%nat :: U) ==
  total (fun u => (d u - theta) / 2 * s u) U
  + over_pairs (fun u v => - W u v / 4 * (s u + s v) + - W u v / 4 * s u * s v) U.
Proof.
  intros s0. assert (node : forall u, In u U -> (u =? 0)%nat = false /\ (0 =? u)%nat = false).
  { now intros [|u]. }
  transitivity (total (fun u => M 0%nat u * s 0%nat * s u + M u 0%nat * s u * s 0%nat) U
                + over_square (fun u v => M u v * s u * s v) U).
  { unfold over_square. rewrite !total_cons. change (M 0%nat 0%nat) with 0.
    rewrite (total_eq (fun u => total _ (0%nat :: U))
      (fun u => M u 0%nat * s u * s 0%nat + total (fun v => M u v * s u * s v) U)) by reflexivity.
    rewrite !total_plus. ring. }
  rewrite over_pairs_plus, Qplus_assoc, <- (by_nodes (fun u v => - W u v / 4)), <- total_plus.
  - apply Qplus_comp.
    + apply total_eq. intros u [a b]%node. unfold spectral_matrix. rewrite a, b, s0. simpl.
      rewrite (total_eq (fun v => - W u v / 4) (fun v => -2 * (W u v / 8))), total_scale
        by (intros; field).
      field.
    + rewrite (over_square_eq _ (fun u v => - W u v / 8 * s u * s v)), fold_the_square.
      * apply over_pairs_eq. intros u v. rewrite (proj1 (P v u)). field.
      * intros u. rewrite (proj2 (P u u)). field.
      * intros u v [a _]%node [b _]%node. unfold spectral_matrix. rewrite a, b.
        destruct (Nat.eqb_spec u v) as [<-|]; [rewrite (proj2 (P u u))|]; field.
  - intros u v. destruct (P u v) as [-> ->]. split; field.
Qed.

(** The chapter's three steps: a price, signs, and the terms collected. *)
Lemma three_steps x s : s 0%nat == 1 -> (forall u, s u == 2 * x u - 1) ->
  quadratic U d W x + theta * (k - total x U) ==
  spectral_constant U d W k theta + over_square (fun u v => M u v * s u * s v) (0%nat :: U).
Proof.
  intros s0 signs. rewrite form_by_pairs by easy. unfold quadratic, spectral_constant.
  assert (nodes : total (fun u => d u * x u) U ==
    total (fun u => (d u - theta) / 2 + (d u - theta) / 2 * s u + theta * x u) U).
  { apply total_eq. intros. rewrite signs. field. }
  assert (pairs : over_pairs (fun u v => W u v / 4) U == over_pairs (fun u v =>
    W u v * x u * x v + (- W u v / 4 * (s u + s v) + - W u v / 4 * s u * s v)) U).
  { apply over_pairs_eq. intros. rewrite !signs. field. }
  rewrite nodes, pairs, over_pairs_plus, !total_plus, (total_scale theta). ring.
Qed.

Lemma spectral_lemma D lambda O :
  NoDup U -> 0 <= theta -> eigenvalues_at_most (0%nat :: U) M D lambda -> allowed k U O ->
  quadratic U d W (chosen_bit O) <=
  spectral_constant U d W k theta + total D (0%nat :: U) + (length U + 1) * lambda.
Proof.
  intros N price eigen (NO & I & L%fraction_le).
  set (x := chosen_bit (0%nat :: O)). set (s u := 2 * x u - 1).
  assert (square : forall u, s u * s u == 1) by (intros; unfold s, x, chosen_bit; now destruct has).
  assert (same : forall u, In u U -> chosen_bit O u == x u) by now intros [|u].
  assert (quadratic U d W (chosen_bit O) == quadratic U d W x) as ->.
  { apply Qplus_comp, Qopp_comp; [apply total_eq | apply over_square_eq]; intros;
      try destruct (_ <? _); now rewrite ?same. }
  assert (size : total x U == length O).
  { rewrite <- (Qmult_1_r (length O)), <- total_constant, (total_of_bits _ O U) by easy.
    apply total_eq. intros u ->%same. ring. }
  pose proof (three_steps x s ltac:(easy) ltac:(easy)) as steps. rewrite size in steps.
  assert (over_square (fun u v => M u v * s u * s v) (0%nat :: U)
          <= total D (0%nat :: U) + (length U + 1) * lambda).
  { specialize (eigen s). rewrite (total_eq (fun u => s u * s u) (fun _ => 1)) in eigen by easy.
    rewrite total_constant in eigen. cbn [length] in eigen. rewrite fraction_S in eigen.
    rewrite (total_eq _ (fun u => total (fun v => M u v * s u * s v) (0%nat :: U) + -1 * D u)),
      total_plus, total_scale in eigen by (intros; rewrite <- Qmult_assoc, square; ring).
    unfold over_square. lra. }
  pose proof (scale_le _ _ _ price L). lra.
Qed.
End Signs.

Theorem spectral_bound_holds : spectral_bound.
Proof.
  intros arcs U k theta D lambda d W rows G spare price eigen O ok.
  rewrite (cut_formula arcs U G).
  apply spectral_lemma; auto; [apply (pair_weights_of_arcs arcs U G) | apply G].
Qed.

Theorem split_spectral_bound_holds : split_spectral_bound.
Proof.
  intros arcs U y z k theta D lambda d W rows G spare price symmetric shares eigen O ok.
  rewrite (splitting_with_slopes arcs U G y z O); [|apply symmetric | easy].
  assert (P : pair_weights W) by (apply (shared_pair_weights arcs U G), symmetric).
  pose proof (spectral_lemma U d W k theta P spare D lambda O (proj1 G) price eigen ok).
  subst d W rows. lra.
Qed.

(** * The cycle of five nodes *)

Definition five_cycle :=
  flat_map (fun u => [from_to u (u mod 5 + 1) 1; from_to (u mod 5 + 1) u 1]) (seq 1 5).

Lemma five_cycle_is_a_graph : graph_on (seq 1 5) five_cycle.
Proof.
  let arcs := eval vm_compute in five_cycle in change five_cycle with arcs. by_listing_arcs.
Qed.

Lemma square_nonneg x : 0 <= x * x.
Proof. nra. Qed.

(** Completing the squares, as the chapter does. *)
Lemma five_cycle_squares a b c d e :
  0 <= (5 # 6) * (a * a + b * b + c * c + d * d + e * e) + (a * b + b * c + c * d + d * e + e * a).
Proof.
  pose proof (square_nonneg (5 * a + 3 * b + 3 * e)).
  pose proof (square_nonneg (16 * b + 15 * c - 9 * e)).
  pose proof (square_nonneg (35 * c + 48 * d + 27 * e)).
  pose proof (square_nonneg (31 * d + 24 * e)). pose proof (square_nonneg e). lra.
Qed.

Ltac by_the_squares :=
  intros x;
  pose proof (five_cycle_squares (x 1%nat) (x 2%nat) (x 3%nat) (x 4%nat) (x 5%nat));
  cbn [seq total fold_right Nat.eqb]; set (M := spectral_matrix _ _ _ _);
  repeat match goal with |- context [M ?u ?v] =>
    let entry := eval vm_compute in (M u v) in change (M u v) with entry
  end; lra.

(** With 5/12 on the diagonal, the bound is 2.5 + 25/12, which is below 5. *)
Example spectral_bound_applies : can_be_met spectral_bound.
Proof.
  exists five_cycle, (seq 1 5), 3%nat, 0, (fun u => if (u =? 0)%nat then 0 else 5 # 12), 0.
  split; [apply five_cycle_is_a_graph|]. repeat split; [simpl; lia | easy | by_the_squares].
Qed.

(** Half of each product is kept, and a quarter is replaced by the line. *)
Example split_spectral_bound_applies : can_be_met split_spectral_bound.
Proof.
  exists five_cycle, (seq 1 5), (fun _ _ => 0.25), (fun _ _ => 0.5), 3%nat, 0,
    (fun u => if (u =? 0)%nat then 0 else 5 # 24), 0.
  split; [apply five_cycle_is_a_graph|]. split; [simpl; lia|]. do 3 (split; [easy|]).
  split; [by_the_squares | easy].
Qed.
