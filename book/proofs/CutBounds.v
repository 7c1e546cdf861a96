(** The cut as a formula, the edge bound, and splitting a pair. *)

Require Export Majorants.

(** * Sums over pairs *)

Definition over_square (term : nat -> nat -> Q) U := total (fun u => total (term u) U) U.

Lemma over_square_eq s t U :
  (forall u v, In u U -> In v U -> s u v == t u v) -> over_square s U == over_square t U.
Proof. intros. apply total_eq. intros. apply total_eq. auto. Qed.

Lemma over_square_plus s t U :
  over_square (fun u v => s u v + t u v) U == over_square s U + over_square t U.
Proof. unfold over_square. rewrite <- total_plus. apply total_eq. intros. apply total_plus. Qed.

Lemma over_pairs_plus s t U :
  over_pairs (fun u v => s u v + t u v) U == over_pairs s U + over_pairs t U.
Proof.
  etransitivity; [|apply over_square_plus]. apply over_square_eq. intros. destruct (_ <? _); lra.
Qed.

Lemma over_pairs_le s t U : (forall u v, s u v <= t u v) -> over_pairs s U <= over_pairs t U.
Proof. intros. do 2 (apply total_le; intros). destruct (_ <? _); [auto | lra]. Qed.

Lemma over_pairs_eq s t U : (forall u v, s u v == t u v) -> over_pairs s U == over_pairs t U.
Proof. intros E. apply Qle_antisym; apply over_pairs_le; intros; rewrite E; lra. Qed.

Lemma over_pairs_zero t U : (forall u v, t u v == 0) -> over_pairs t U == 0.
Proof.
  intros E. pose proof (over_pairs_plus t t U) as twice.
  rewrite (over_pairs_eq _ t) in twice by (intros; now rewrite E). lra.
Qed.

(** Each pair occurs twice in the square. *)
Lemma fold_the_square t U :
  (forall u, t u u == 0) -> over_square t U == over_pairs (fun u v => t u v + t v u) U.
Proof.
  intros diagonal. rewrite over_pairs_plus. unfold over_pairs at 2. rewrite total_exchange.
  etransitivity; [|apply over_square_plus]. apply over_square_eq. intros u v _ _.
  destruct (Nat.ltb_spec u v), (Nat.ltb_spec v u); try lia; try lra.
  replace v with u by lia. now rewrite diagonal.
Qed.

Definition pair_weights (W : nat -> nat -> Q) := forall u v, W u v == W v u /\ W u u == 0.

(** What each pair gives to both of its ends can be collected node by node. *)
Lemma by_nodes W x U : pair_weights W ->
  total (fun u => x u * total (W u) U) U == over_pairs (fun u v => W u v * (x u + x v)) U.
Proof.
  intros P. transitivity (over_square (fun u v => x u * W u v) U).
  - apply total_eq. intros. now rewrite total_scale.
  - rewrite fold_the_square by (intros u; rewrite (proj2 (P u u)); ring).
    apply over_pairs_eq. intros u v. rewrite (proj1 (P v u)). ring.
Qed.

(** * The formula *)

Definition quadratic U d W (x : nat -> Q) :=
  total (fun u => d u * x u) U - over_pairs (fun u v => W u v * x u * x v) U.

Lemma total_of_bits g A U : NoDup A -> NoDup U -> incl A U ->
  total g A == total (fun u => g u * chosen_bit A u) U.
Proof.
  intros. rewrite (total_inside g A U) by easy. apply total_eq. intros u _.
  unfold chosen_bit. destruct (has A u); ring.
Qed.

Lemma over_square_at_one t a b U : NoDup U -> In a U -> In b U ->
  over_square (fun u v => if (a =? u)%nat && (b =? v)%nat then t u v else 0) U == t a b.
Proof.
  intros N ia ib. transitivity (total (fun u => if (u =? a)%nat then t u b else 0) U).
  - apply total_eq. intros u _. rewrite (Nat.eqb_sym a).
    destruct (u =? a)%nat; simpl; [|rewrite total_constant; ring].
    erewrite total_eq by (intros v _; now rewrite (Nat.eqb_sym b)).
    rewrite total_at_one by easy. now destruct (has_spec U b).
  - rewrite total_at_one by easy. now destruct (has_spec U a).
Qed.

Section Graph.
Variables (arcs : list arc) (U : set).
Hypothesis G : graph_on U arcs.
Local Notation w := (weight_from_to arcs).
Local Notation W := (pair_weight arcs).

Lemma weights_in_order u v : 0 <= w u v /\ w u u == 0.
Proof.
  destruct G as [_ all]. clear G. unfold weight_from_to.
  induction all as [|[[a b] weight] rest (_ & _ & ? & ?) _ IH]; [easy|]. rewrite !total_cons.
  destruct (Nat.eqb_spec a u), (Nat.eqb_spec b u), (b =? v)%nat; cbn [andb]; try lia; lra.
Qed.

Lemma pair_weights_of_arcs : pair_weights W.
Proof. intros u v. pose proof (weights_in_order u u). unfold pair_weight. lra. Qed.

Lemma shared_pair_weights y :
  (forall u v, y u v == y v u) -> pair_weights (fun u v => W u v * y u v).
Proof.
  intros Y u v. destruct (pair_weights_of_arcs u v) as [-> ->]. rewrite (Y u v). split; ring.
Qed.

Lemma cut_by_ends A :
  cut arcs A == over_square (fun u v => w u v * (chosen_bit A u * (1 - chosen_bit A v))) U.
Proof.
  destruct G as [N all]. clear G.
  induction all as [|[[a b] weight] rest (ia & ib & _) _ IH].
  - symmetry. transitivity (total (fun _ => 0) U); [|rewrite total_constant; simpl; ring].
    apply total_eq. intros. simpl. rewrite total_scale. ring.
  - set (ends u v := weight * (chosen_bit A u * (1 - chosen_bit A v))).
    transitivity (ends a b + cut rest A).
    { rewrite cut_cons. unfold ends, chosen_bit. destruct (has A a), (has A b); simpl; ring. }
    rewrite IH, <- (over_square_at_one ends a b U N ia ib), <- over_square_plus.
    apply over_square_eq. intros u v _ _. unfold weight_from_to, ends. rewrite total_cons.
    destruct (_ && _); ring.
Qed.

Lemma cut_formula A : cut arcs A == quadratic U (out_weight arcs U) W (chosen_bit A).
Proof.
  rewrite cut_by_ends. unfold quadratic. set (x := chosen_bit A).
  rewrite (over_pairs_eq _ (fun u v => w u v * x u * x v + w v u * x v * x u))
    by (intros; unfold pair_weight; ring).
  rewrite <- (fold_the_square (fun u v => w u v * x u * x v))
    by (intros u; rewrite (proj2 (weights_in_order u u)); ring).
  enough (total (fun u => out_weight arcs U u * x u) U ==
    over_square (fun u v => w u v * (x u * (1 - x v)) + w u v * x u * x v) U) as ->
    by (rewrite over_square_plus; ring).
  apply total_eq. intros u _. unfold out_weight. rewrite Qmult_comm, <- total_scale.
  apply total_eq. intros. ring.
Qed.

(** * The bounds *)

Lemma splitting_lemma y z A : (forall u v, 0 <= y u v /\ 0 <= z u v /\ y u v + z u v <= 1) ->
  let x := chosen_bit A in
  cut arcs A <= quadratic U (out_weight arcs U) (fun u v => W u v * z u v) x
                - over_pairs (fun u v => W u v * y u v * (x u + x v - 1)) U.
Proof.
  intros shares x. rewrite cut_formula. unfold quadratic. fold x.
  enough (H : over_pairs (fun u v => W u v * y u v * (x u + x v - 1) + W u v * z u v * x u * x v) U
    <= over_pairs (fun u v => W u v * x u * x v) U) by (rewrite over_pairs_plus in H; lra).
  apply over_pairs_le. intros u v. specialize (shares u v).
  assert (0 <= W u v).
  { pose proof (weights_in_order u v). pose proof (weights_in_order v u). unfold pair_weight. lra. }
  unfold x, chosen_bit. destruct (has A u), (has A v); nra.
Qed.

(** Each pair adds W y to the constant, and takes as much from the slopes of its ends. *)
Lemma splitting_with_slopes y z A : (forall u v, y u v == y v u) ->
  (forall u v, 0 <= y u v /\ 0 <= z u v /\ y u v + z u v <= 1) ->
  cut arcs A <= edge_constant arcs U y
                + quadratic U (edge_slope arcs U y) (fun u v => W u v * z u v) (chosen_bit A).
Proof.
  intros Y shares. rewrite (splitting_lemma y z A shares). unfold quadratic, edge_constant.
  set (x := chosen_bit A). pose proof (by_nodes _ x U (shared_pair_weights y Y)) as ends.
  cbv beta in ends.
  rewrite (over_pairs_eq _ (fun u v => W u v * y u v * (x u + x v - 1) + W u v * y u v)),
    over_pairs_plus in ends by (intros; ring).
  rewrite (total_eq _
    (fun u => edge_slope arcs U y u * x u + x u * total (fun v => W u v * y u v) U)),
    total_plus by (intros; unfold edge_slope; ring).
  lra.
Qed.
End Graph.

Theorem splitting_a_pair_holds : splitting_a_pair.
Proof.
  intros arcs U y z A G shares. pose proof (splitting_lemma arcs U G y z A shares).
  unfold quadratic in *. cbv zeta in *. lra.
Qed.

Theorem edge_bound_holds : edge_bound.
Proof.
  intros arcs U y G Y A N I. rewrite (splitting_with_slopes arcs U G y (fun _ _ => 0) A).
  - unfold quadratic.
    rewrite over_pairs_zero, (total_of_bits _ A U N (proj1 G) I) by (intros; ring). lra.
  - apply Y.
  - intros u v. specialize (Y u v). lra.
Qed.

(** * Examples *)

Ltac by_listing_arcs :=
  split; [apply seq_NoDup|];
  repeat (apply Forall_cons; [cbv beta iota delta [from_to]; rewrite !in_seq; split; [lia|];
                              split; [lia|]; split; [lia | discriminate]|]);
  apply Forall_nil.

Lemma animals_are_a_graph : graph_on (seq 0 7) animal_arcs.
Proof. by_listing_arcs. Qed.

(** The chapter's first correction, of the arc from elk to bee. *)
Example edge_bound_applies : can_be_met edge_bound.
Proof.
  exists animal_arcs, ant_to_gnu, (fun u v => chosen_bit [1; 4]%nat u * chosen_bit [1; 4]%nat v).
  split; [apply animals_are_a_graph|]. split; [|easy].
  intros u v. unfold chosen_bit. destruct (has _ u), (has _ v); lra.
Qed.

Example splitting_a_pair_applies : can_be_met splitting_a_pair.
Proof.
  exists animal_arcs, ant_to_gnu, (fun _ _ => 0.25), (fun _ _ => 0.5), [1; 4]%nat.
  split; [apply animals_are_a_graph | easy].
Qed.
