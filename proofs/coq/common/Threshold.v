(** * N* without logarithms *)

From Coq Require Import List Reals Lra Lia.
From CounterBoost Require Import Statements Floors Expectation.

(** r_i = S_i / (S_i - 1). *)
Definition urgency (w : workload) (i : nat) : R := transform w i / (transform w i - 1).

(** Logarithms keep the order of positive numbers. *)
Lemma ln_le_iff x y : 0 < x -> 0 < y -> ln x <= ln y <-> x <= y.
Proof.
  intros x_pos y_pos. pose proof (ln_increasing y x y_pos). pose proof (ln_lt_inv y x y_pos x_pos).
  lra.
Qed.

Section Workload.
Variable w : workload.
Hypothesis is_valid : valid w.

(** Each r_i is positive. *)
Lemma urgency_pos i : In i (all_types w) -> 0 < urgency w i.
Proof. intros above%(transform_gt_1 w is_valid). apply Rdiv_lt_0_compat; lra. Qed.

(** So is log S. *)
Lemma ln_mean_pos : 0 < ln (mean w).
Proof. rewrite <- ln_1. apply ln_increasing; [lra|now apply mean_gt_1]. Qed.

(** log (S^k r_i) is (k + b*_i) log S. *)
Lemma ln_of_priority k i : In i (all_types w) ->
  ln (mean w ^ k * urgency w i) = (INR k + optimal_boost w i) * ln (mean w).
Proof.
  intros inside. pose proof ln_mean_pos. pose proof (mean_gt_1 w is_valid).
  rewrite ln_mult, ln_pow; auto using mean_power_pos, urgency_pos; [|lra].
  unfold optimal_boost, urgency. field. lra.
Qed.

(** So boosted counters compare as those numbers do. *)
Lemma priority_le k i l j : In i (all_types w) -> In j (all_types w) ->
  INR k + optimal_boost w i <= INR l + optimal_boost w j <->
  mean w ^ k * urgency w i <= mean w ^ l * urgency w j.
Proof.
  intros i_in j_in. pose proof ln_mean_pos.
  rewrite <- (ln_le_iff (_ * _)), !ln_of_priority;
    auto using Rmult_lt_0_compat, mean_power_pos, urgency_pos.
  split; nra.
Qed.

(** k <= N*(i, j) exactly when S^k <= r_i / r_j. *)
Lemma le_n_star k i j : (1 <= k)%nat -> In i (all_types w) -> In j (all_types w) ->
  (k <= n_star w i j)%nat <-> mean w ^ k * urgency w j <= urgency w i.
Proof.
  intros positive i_in j_in. rewrite <- (Rmult_1_l (urgency w i)), <- (priority_le k j 0 i) by auto.
  unfold n_star. rewrite passes_by_gap, le_whole_places by auto. simpl. lra.
Qed.

End Workload.
