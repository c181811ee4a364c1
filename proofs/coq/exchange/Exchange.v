(** * The second proof of the main theorem, by exchange

    gamma-CounterBoost's order costs least for every sequence of L jobs. In expectation, all but a
    bounded number of those jobs cost the policy's ratio. Now let L grow. *)

From Coq Require Import List Reals Lra Lia.
From CounterBoost Require Import Statements Sums Floors Expectation ServiceOrder Prefactor.
From CounterBoost Require Import Threshold BatchOrder.

(** A policy's order of service is a total order. *)
Lemma ahead_is_total b t : total_order (ahead b t).
Proof.
  constructor; [apply ahead_refl| | |apply ahead_trans]; intros m n.
  - destruct (Nat.eq_dec m n) as [->|different]; [now rewrite ahead_refl|].
    rewrite (ahead_flip b t m n different). now intros ->.
  - intros different. rewrite (ahead_flip b t m n different). now intros ->.
Qed.

Section Workload.
Variable w : workload.
Hypothesis is_valid : valid w.

Let optimal := gamma_counterboost w 0.

(** The cost of a sequence. A job's weight is multiplied by S for each place that it is older. *)
Definition cost (b : policy) (L : nat) (t : arrivals) : R :=
  order_cost (fun n => transform w (t n)) (fun n => mean w ^ n) (ahead b t) (seq 0 L).

Definition share (b : policy) (L n : nat) : R := discounted w L n (work w b L n).

(** gamma-CounterBoost serves by priority, so its order costs least. *)
Lemma optimal_costs_least L t other : typed w t -> total_order other ->
  cost optimal L t <= order_cost (fun n => transform w (t n)) (fun n => mean w ^ n) other (seq 0 L).
Proof.
  intros t_typed is_total. apply least_cost; auto using ahead_is_total, seq_NoDup, transform_gt_1.
  intros m n first%ahead_by_counter. apply priority_le; auto.
  unfold boosted_counter, optimal, gamma_counterboost, boost, window in first.
  rewrite !context_at_middle in first. lra.
Qed.

(** The expected cost is the sum of the jobs' shares. *)
Lemma expected_cost b L : expect w L (cost b L) = mean w ^ L * sum (seq 0 L) (share b L).
Proof.
  unfold cost, order_cost. rewrite expect_sum, <- sum_scale. apply sum_ext. intros n inside%in_seq.
  rewrite expect_scale. unfold share, discounted.
  replace (mean w ^ L) with (mean w ^ (n + (L - n))) by (f_equal; lia). rewrite pow_add.
  pose proof (mean_power_pos w is_valid (L - n)). unfold work, delay. field. lra.
Qed.

(** A share is not negative. *)
Lemma share_nonneg b L n : 0 <= share b L n.
Proof.
  apply Rle_mult_inv_pos; [|now apply mean_power_pos].
  apply expect_nonneg; auto using Rlt_le, work_pos.
Qed.

(** Even near the ends it is at most S^U, for only U newer jobs can pass. *)
Lemma share_bounded b L n : (n < L)%nat -> share b L n <= mean w ^ reach w b.
Proof.
  intros inside. set (from := (n - reach w b)%nat).
  set (most := fun m i => if (m <? from)%nat then 1 else transform w i).
  apply Rmult_le_reg_r with (mean w ^ (L - n)); [now apply mean_power_pos|].
  unfold share, discounted, Rdiv.
  rewrite Rmult_assoc, Rinv_l, Rmult_1_r, <- pow_add by now apply Rgt_not_eq, mean_power_pos.
  apply Rle_trans with (expect w L (fun t => product (seq 0 L) (fun m => most m (t m)))).
  - apply expect_le; auto. intros t t_typed. apply product_le. intros m _.
    pose proof (transform_gt_1 w is_valid _ (t_typed m)). unfold delay, most.
    by_cases; [rewrite (ahead_far w) by (auto; lia); by_cases|destruct ahead]; lra.
  - rewrite expect_product by auto. replace L with (from + (L - from))%nat at 1 by lia.
    rewrite product_split, (product_constant _ _ 1), (product_constant _ _ (mean w)),
      pow1, Rmult_1_l.
    + apply Rle_pow; [now apply Rlt_le, mean_gt_1|lia].
    + intros m old. unfold most. by_cases. reflexivity.
    + intros m new. unfold most. by_cases. now apply average_constant.
Qed.

(** With K jobs at each end and n between them, the shares add up to n ratios and a bounded rest. *)
Lemma total_share b K n : (horizon w b <= K)%nat ->
  let L := (K + n + K)%nat in
  INR n * ratio w b <= sum (seq 0 L) (share b L) <= INR n * ratio w b
    + 2 * INR K * mean w ^ reach w b.
Proof.
  intros wide L.
  assert (ends : forall from, (from + K <= L)%nat ->
            0 <= sum (seq from K) (share b L) <= INR K * mean w ^ reach w b).
  { intros from fits. split; [apply sum_nonneg; intros; apply share_nonneg|].
    rewrite <- (sum_constant K from _ (fun _ => mean w ^ reach w b)) by auto.
    apply sum_le. intros m inside%in_seq. apply share_bounded. lia. }
  replace (seq 0 L) with (seq 0 K ++ seq K n ++ seq (K + n) K)
    by (unfold L; now rewrite !seq_app, <- app_assoc).
  rewrite !sum_app, (sum_constant n K (ratio w b)).
  - destruct (ends 0%nat), (ends (K + n)%nat); try lia. lra.
  - intros m middle. symmetry. apply ratio_anywhere; auto; lia.
Qed.

(** If gamma-CounterBoost's ratio were larger, a long enough sequence would cost it more. *)
Theorem no_smaller_ratio b : ratio w optimal <= ratio w b.
Proof.
  apply Rnot_lt_le. intros beaten. set (K := (horizon w b + horizon w optimal)%nat).
  destruct (enough_steps (ratio w optimal - ratio w b) (2 * INR K * mean w ^ reach w b))
    as [n long]; [lra|].
  destruct (total_share b K n) as [_ theirs], (total_share optimal K n) as [ours _]; try lia.
  set (L := (K + n + K)%nat) in *.
  assert (cheaper : expect w L (cost optimal L) <= expect w L (cost b L))
    by (apply expect_le; auto; intros; apply optimal_costs_least; auto using ahead_is_total).
  rewrite !expected_cost in cheaper.
  apply Rmult_le_reg_l in cheaper; [lra|now apply mean_power_pos].
Qed.

End Workload.

(** Theorem 4. *)
Theorem optimality_by_exchange : optimality.
Proof. intros w b is_valid. now apply no_smaller_ratio. Qed.
