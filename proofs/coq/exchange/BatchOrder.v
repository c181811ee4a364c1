(** * The best order for a finite batch, for any positive weights

    Each job has a transform above 1 and a weight. An order costs the sum, over the jobs, of the
    weight times the product of the transforms served so far. It costs least to serve by decreasing
    weight * transform / (transform - 1). Nothing here is about counters or queues. *)

From Coq Require Import List Permutation Sorted Reals Lra.
From CounterBoost Require Import Statements Sums Batch.
Import ListNotations.

Section Batch.
Context {job : Type}.
Variables (size weight : job -> R).

Local Notation list_cost := (list_cost size weight).
Local Notation priority := (priority size weight).

(** [first m n] says that m is served no later than n. *)
Record total_order (first : job -> job -> bool) : Prop := {
  order_refl : forall n, first n n = true;
  order_total : forall m n, first m n = false -> first n m = true;
  order_strict : forall m n, m <> n -> first m n = true -> first n m = false;
  order_trans : forall l m n, first l m = true -> first m n = true -> first l n = true }.

Definition order_cost (first : job -> job -> bool) (jobs : list job) : R :=
  sum jobs (fun n => weight n * product jobs (fun m => if first m n then size m else 1)).

Section Sorting.
Variable first : job -> job -> bool.

Fixpoint insert (j : job) (order : list job) : list job :=
  match order with
  | [] => [j]
  | k :: rest => if first j k then j :: order else k :: insert j rest
  end.

Definition sort : list job -> list job := fold_right insert [].

Let sorted := StronglySorted (fun m n => first m n = true).

(** Inserting keeps the jobs. *)
Lemma insert_permutation j order : Permutation (j :: order) (insert j order).
Proof.
  induction order as [|k rest IH]; simpl; auto. destruct (first j k); auto.
  rewrite perm_swap. auto.
Qed.

(** So does sorting. *)
Lemma sort_permutation jobs : Permutation jobs (sort jobs).
Proof. induction jobs; simpl; auto. rewrite <- insert_permutation. auto. Qed.

Hypothesis is_total : total_order first.

(** Sorting sorts. *)
Lemma sort_sorted jobs : sorted (sort jobs).
Proof.
  induction jobs as [|j jobs IH]; simpl; [constructor|].
  induction IH as [|k rest rest_sorted IH k_first]; simpl; [repeat constructor|].
  destruct (first j k) eqn:j_first; repeat constructor; auto.
  - eapply Forall_impl, k_first. intros l. now apply order_trans.
  - rewrite <- insert_permutation. constructor; auto using order_total.
Qed.

(** On a sorted list, the two costs agree. *)
Lemma sorted_cost order : sorted order -> NoDup order -> order_cost first order = list_cost order.
Proof.
  induction 1 as [|j rest _ IH j_first]; auto. intros [fresh distinct]%NoDup_cons_iff.
  rewrite Forall_forall in j_first. simpl. rewrite <- IH by auto. unfold order_cost. simpl.
  rewrite order_refl, product_one, Rmult_plus_distr_l, <- sum_scale; auto.
  - f_equal; [ring|]. apply sum_ext. intros n inside. rewrite j_first by auto. ring.
  - intros m inside. rewrite (order_strict _ is_total j m); auto. congruence.
Qed.

(** So an order costs what any listing of the jobs costs, once it is sorted. *)
Lemma cost_by_sorting jobs listing : NoDup jobs -> Permutation jobs listing ->
  order_cost first jobs = list_cost (sort listing).
Proof.
  intros distinct same. rewrite (sort_permutation listing) in same.
  rewrite <- sorted_cost; [|apply sort_sorted|now rewrite <- same].
  unfold order_cost. rewrite (sum_permutation _ _ _ same). apply sum_ext. intros n _.
  now rewrite (product_permutation _ _ _ same).
Qed.

End Sorting.

Hypothesis size_gt_1 : forall j, 1 < size j.

(** The exchange: of two neighbours, the one with the higher priority should go first. *)
Lemma neighbour_swap j k rest : priority j <= priority k ->
  list_cost (k :: j :: rest) <= list_cost (j :: k :: rest).
Proof.
  intros higher. pose proof (size_gt_1 j). pose proof (size_gt_1 k).
  assert (gain : list_cost (j :: k :: rest) - list_cost (k :: j :: rest)
                 = (size j - 1) * (size k - 1) * (priority k - priority j))
    by (unfold Batch.priority; simpl; field; lra).
  assert (0 < (size j - 1) * (size k - 1)) by nra. nra.
Qed.

(** A cheaper end makes a cheaper order. *)
Lemma behind j x y : list_cost x <= list_cost y -> list_cost (j :: x) <= list_cost (j :: y).
Proof. pose proof (size_gt_1 j). simpl. nra. Qed.

(** So a job may go to the front, past any of no higher priority. *)
Lemma to_the_front j before after : Forall (fun k => priority k <= priority j) before ->
  list_cost (j :: before ++ after) <= list_cost (before ++ j :: after).
Proof.
  induction 1 as [|k before lower _ IH]; [apply Rle_refl|].
  eapply Rle_trans; [apply neighbour_swap, lower|apply behind, IH].
Qed.

Variable best : job -> job -> bool.
Hypothesis best_is_total : total_order best.
Hypothesis best_by_priority : forall m n, best m n = true -> priority n <= priority m.

(** Sorting by priority never raises the cost. *)
Lemma sorting_helps order : list_cost (sort best order) <= list_cost order.
Proof.
  induction order as [|j order IH]; [simpl; lra|].
  eapply Rle_trans, behind, IH. clear IH. cbn [sort fold_right]. fold (sort best order).
  induction (sort best order) as [|k rest IH]; cbn [insert]; [lra|].
  destruct (best j k) eqn:j_first; [lra|].
  eapply Rle_trans; [apply behind, IH|]. auto using neighbour_swap, order_total.
Qed.

(** So no order costs less than the one by priority. *)
Theorem least_cost other jobs : total_order other -> NoDup jobs ->
  order_cost best jobs <= order_cost other jobs.
Proof.
  intros other_is_total distinct.
  rewrite (cost_by_sorting other other_is_total jobs jobs),
    (cost_by_sorting best best_is_total jobs (sort other jobs)); auto using sort_permutation.
  apply sorting_helps.
Qed.

End Batch.

(** The lemma on lists: bring each job in turn to the front. *)
Theorem any_weights_holds : any_weights.
Proof.
  intros size weight best other above same sorted. revert other same.
  induction sorted as [|j rest _ IH highest]; intros other same.
  - rewrite (Permutation_nil same). apply Rle_refl.
  - destruct (in_split j other) as (before & after & ->); [rewrite <- same; now left|].
    apply Permutation_cons_app_inv in same. rewrite same in highest. apply Forall_app in highest.
    eapply Rle_trans; [apply behind, IH, same|apply to_the_front, highest]; auto.
Qed.
