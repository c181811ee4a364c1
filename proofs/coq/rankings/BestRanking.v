(** * No ranking beats gamma-CounterBoost

    Under any ranking a job pays about the best ratio times E[e^(theta V)]. By LateShares.v, the
    tail then cannot have a smaller constant. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Conjecture Sums Floors Expectation Eventually.
From CounterBoost Require Import Averaging Variation Laws Moments Tails Jobs Lindley Backlog.
From CounterBoost Require Import QueuePrefactor Schedule Waiting HugeJob AllOrigins Staircase.
From CounterBoost Require Import Payments LateShares.
Import ListNotations.

Section Queue.
Variables (w : workload) (q : queue).
Hypothesis is_described : describes w q.
Let is_valid : valid w := proj1 is_described.
Let g_pos := decay_pos w q is_described.
Local Notation gamma := (decay q).
Local Notation optimal := (gamma_counterboost w 0).

(** gamma-CounterBoost's prefactor is its ratio, times the constant of the backlog's tail. *)
Lemma backlog_and_prefactor best : has_prefactor w q optimal best ->
  exists c_F, is_backlog_constant w q c_F /\ best = c_F * ratio w optimal.
Proof.
  intros is_best. destruct (backlog_constant_exists w q is_described) as (c_Z & _ & c_F).
  exists (c_Z * mean w). split; auto. destruct c_F as (_ & X & mixes & known).
  destruct (ResponseTime.spread_exists w optimal) as [U spread].
  pose proof (prefactor_by_backlog w q X is_described mixes _ U spread _ known).
  apply Rle_antisym; eapply (tail_unique (fun t older newer =>
    exp (gamma * t) * late w q optimal t older newer)); eauto.
Qed.

Section Stairs.
Variables T h theta : R.
Hypotheses (h_pos : 0 < h) (theta_pos : 0 < theta).
Local Notation steps := (steps T h theta).
Local Notation time := (time T h).
Let pay I x := exp (theta * T) + stairs T h theta I x.

(** The staircase covers the exponential. *)
Lemma stairs_cover I cap : cap <= time I -> covers theta cap (pay I).
Proof.
  intros far. unfold pay. repeat split.
  - intros x y ?. apply Rplus_le_compat_l, steps_le; auto. intros. cases; lra.
  - apply bounded_plus; [apply bounded_constant|]. exists 0, (steps I (fun _ => 1)).
    split; [now apply stairs_nonneg|apply steps_le; auto; intros; cases; lra].
  - intros x ?. rewrite <- (Rmin_left x (time I)) at 1 by lra. now apply stairs_follow.
Qed.

(** What the jobs pay for it is a sum of tails. *)
Lemma paid_for_stairs rank n I : paid w q rank n (pay I)
  = INR n * exp (theta * T) + steps I (fun t => paid w q rank n (one_if_less t)).
Proof.
  unfold Staircase.steps. rewrite paid_by_types by (auto; apply (stairs_cover I _ (Rle_refl _))).
  erewrite sum_ext by (intros; rewrite paid_by_types, <- expect_scale
    by auto using step_is_ramp; reflexivity).
  rewrite <- expect_sum, <- (expect_constant w is_valid n (INR n * _)), <- expect_plus.
  apply expect_ext; auto. intros types is_typed.
  pose proof (given_rules w q is_valid n types is_typed) as rules.
  assert (late : forall x, tame (proper w) heavier (fun t =>
    sum (seq 0 n) (fun j => one_if_less x (response_at n (key_of rank n types) t j))))
    by (intros; apply tame_sum; intros j ?%in_seq; apply response_tame; [apply step_is_ramp|lia]).
  erewrite (sum_ext (seq 0 I)) by (intros; rewrite <- (of_scale_tame rules)
    by apply late; reflexivity).
  rewrite <- (of_sum rules), <- (of_constant rules (INR n * _)), <- (of_plus_tame rules);
    auto using bounded_constant, tame_sum, tame_scale.
  f_equal. extensionality t. unfold pay, stairs, Staircase.steps.
  rewrite sum_plus, sum_swap, (sum_constant n 0 (exp (theta * T))) by auto. f_equal.
  apply sum_ext. intros. apply sum_scale.
Qed.

End Stairs.

(** What the jobs pay under any ranking, in the terms of LateShares.v. *)
Lemma ranked_jobs_pay : jobs_pay_about w q (fun _ => True) (late_by w q) (ratio w optimal).
Proof.
  intros x range. destruct (moment_bound w q is_described x) as (least & C & near & pays); [lra|].
  exists least, (x * C). split; auto. intros theta K J T h inside K_pos h_pos.
  assert (theta_pos : 0 < theta) by lra. destruct (pays theta K J inside K_pos) as (cap & N & pay).
  destruct (enough_steps h (cap - T) h_pos) as [I far]. exists I, N. intros rank n _ long.
  rewrite <- Rmult_minus_distr_l. eapply Rle_trans, Req_le, (paid_for_stairs T h theta); auto.
  apply pay; [apply stairs_cover; auto; unfold time; lra| |lia].
  intros y. apply Rplus_le_le_0_compat; [apply Rlt_le, exp_pos|now apply stairs_nonneg].
Qed.

End Queue.

(** Under any lottery of rankings, too many jobs are late. *)
Theorem best_on_average_holds : best_on_average.
Proof.
  intros w q best is_described (c_F & is_constant & ->)%backlog_and_prefactor c from small; auto.
  destruct (too_many_are_late w q is_described _ _ c_F _ is_constant
    (ratio_pos w _ (proj1 is_described)) (ranked_jobs_pay w q is_described) c from small)
    as (times & N & shows).
  exists times, N. intros draws n [whole signs]. apply shows. split; auto.
Qed.

(** The paper's conjecture, for ranks that are fixed by the types. *)
Theorem best_of_all_rankings_holds : best_of_all_rankings.
Proof.
  intros w q best is_described is_best. split; cycle 1.
  { destruct (backlog_and_prefactor w q is_described best is_best) as (c_F & is_constant & ->).
    intros. apply (none_within w q is_described _ _ c_F _ is_constant
      (ratio_pos w _ (proj1 is_described)) (ranked_jobs_pay w q is_described)); auto.
    intros. apply late_at_most_one, is_described. }
  intros c large. apply (eventually_so (is_best (c - best) ltac:(lra))). intros t [N near].
  exists N. intros older newer ? ?. specialize (near older newer ltac:(auto) ltac:(auto)).
  replace (late_by _ _ _ _ _ _) with (late w q (gamma_counterboost w 0) t older newer)
    by (unfold late, late_by; f_equal; extensionality path; now rewrite boosts_are_rankings_holds).
  apply Rmult_le_reg_l with (exp (decay q * t)); [apply exp_pos|].
  rewrite (Rmult_comm c), <- Rmult_assoc, (exp_product _ _ 0), exp_0 by ring. split_Rabs; lra.
Qed.
