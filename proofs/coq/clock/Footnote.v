(** * Every CCB policy is worse than gamma-Boost

    Give type i the weight p_i (S_i - 1) / (S - 1). Up to one factor, a policy's ratio is the
    weighted arithmetic mean of r_i W_i, and gamma-Boost's is the geometric mean of r_i. Each pass
    counts once for and once against, so the geometric mean of the W_i is at least 1. No queue is
    needed. *)

From Coq Require Import Arith List Reals Lra Lia Classical_Prop.
From CounterBoost Require Import Statements Queue Clock Sums Floors Expectation Prefactor.
From CounterBoost Require Import WithoutContexts Exchange Eventually.
Import ListNotations.

(** The logarithm lies below its tangent at m, and touches it only there. *)
Lemma ln_tangent m x : 0 < m -> 0 < x -> x <> m -> ln x < / m * x + (ln m - 1).
Proof.
  intros ? ? differs. assert (gap : ln x - ln m <> 0) by (intros ?; apply differs, ln_inv; lra).
  apply exp_ineq1 in gap. unfold Rminus at 2 in gap.
  rewrite exp_plus, exp_Ropp, !exp_ln in gap by auto. lra.
Qed.

(** So it is never above it. *)
Lemma ln_tangent_le m x : 0 < m -> 0 < x -> ln x <= / m * x + (ln m - 1).
Proof.
  intros. destruct (Req_dec x m) as [->|]; [rewrite Rinv_l; lra|now apply Rlt_le, ln_tangent].
Qed.

Section Workload.
Variable w : workload.
Hypothesis is_valid : valid w.
Let S_gt_1 := mean_gt_1 w is_valid.
Local Notation is_type i := (In i (all_types w)).

(** ** The weighted mean *)

Let weight i := probability w i * (transform w i - 1) / (mean w - 1).
Definition weighted (f : nat -> R) : R := sum (all_types w) (fun i => weight i * f i).

(** Each weight is positive. *)
Lemma weight_pos i : is_type i -> 0 < weight i.
Proof.
  intros inside. pose proof (probability_pos w is_valid i inside).
  pose proof (transform_gt_1 w is_valid i inside). apply Rdiv_lt_0_compat; nra.
Qed.

(** The mean reads a function only at the types. *)
Lemma weighted_ext f g : (forall i, is_type i -> f i = g i) -> weighted f = weighted g.
Proof. intros same. apply sum_ext. now intros i ->%same. Qed.

(** It is additive. *)
Lemma weighted_plus f g : weighted (fun i => f i + g i) = weighted f + weighted g.
Proof. unfold weighted. rewrite <- sum_plus. apply sum_ext. intros. ring. Qed.

(** A constant factor comes out of it. *)
Lemma weighted_scale c f : weighted (fun i => c * f i) = c * weighted f.
Proof. unfold weighted. rewrite <- sum_scale. apply sum_ext. intros. ring. Qed.

(** The weights add up to 1. *)
Lemma weighted_constant c : weighted (fun _ => c) = c.
Proof.
  transitivity (c / (mean w - 1) * average w (fun i => transform w i + -1)).
  - unfold average. rewrite <- sum_scale. apply sum_ext. intros. unfold weight. field. lra.
  - rewrite average_plus, average_constant by auto. change (average w _) with (mean w). field. lra.
Qed.

(** It is monotone. *)
Lemma weighted_le f g : (forall i, is_type i -> f i <= g i) -> weighted f <= weighted g.
Proof.
  intros le. apply sum_le. intros i inside. generalize (weight_pos i inside) (le i inside). nra.
Qed.

(** It is strictly so, if the two differ at one type. *)
Lemma weighted_lt f g k :
  (forall i, is_type i -> f i <= g i) -> is_type k -> f k < g k -> weighted f < weighted g.
Proof.
  intros le inside lt. pose proof (weight_pos k inside).
  enough (weight k * (g k + -1 * f k) <= weighted (fun i => g i + -1 * f i)) as gap
    by (rewrite weighted_plus, weighted_scale in gap; nra).
  apply (term_le_sum _ k (fun i => weight i * (g i + -1 * f i))); auto.
  intros i typed. generalize (weight_pos i typed) (le i typed). nra.
Qed.

(** The mean of a positive function is positive. *)
Lemma weighted_pos f : (forall i, is_type i -> 0 < f i) -> 0 < weighted f.
Proof.
  intros positive. rewrite <- (weighted_constant 0).
  apply (weighted_lt _ _ 0%nat); auto using first_type_in, Rlt_le.
Qed.

(** Jensen's inequality, which is strict unless f is constant. *)
Lemma jensen f : (forall i, is_type i -> 0 < f i) ->
  weighted (fun i => ln (f i)) <= ln (weighted f) /\
  forall i j, is_type i -> is_type j -> f i <> f j ->
  weighted (fun i => ln (f i)) < ln (weighted f).
Proof.
  intros positive. pose proof (weighted_pos f positive) as m_pos. set (m := weighted f) in *.
  replace (ln m) with (weighted (fun i => / m * f i + (ln m - 1)))
    by (rewrite weighted_plus, weighted_scale, weighted_constant; fold m; field; lra).
  split; [apply weighted_le; auto using ln_tangent_le|]. intros i j ? ? ?.
  destruct (Req_dec (f i) m); [apply (weighted_lt _ _ j)|apply (weighted_lt _ _ i)];
    auto using ln_tangent_le; apply ln_tangent; auto. lra.
Qed.

(** ** The factor for one place *)

(** The job at a place adds its work just if its type [counts]. *)
Definition factor (counts : nat -> bool) : R :=
  average w (fun j => if counts j then transform w j else 1).
Definition counted (counts : nat -> bool) : R := weighted (fun j => if counts j then 1 else 0).

(** That is as if each type had the transform S, and its weight as its probability. *)
Lemma factor_is counts : factor counts = weighted (fun j => if counts j then mean w else 1).
Proof.
  apply Rplus_eq_reg_r with (-1). rewrite <- (average_constant w is_valid (-1)) at 1.
  symmetry. rewrite <- (weighted_constant (-1)) at 1. unfold factor.
  rewrite <- average_plus, <- weighted_plus.
  apply sum_ext. intros j _. unfold weight. destruct (counts j); field; lra.
Qed.

(** So Jensen's inequality bounds the factor, strictly if only some types count. *)
Lemma factor_bounds counts : 0 < factor counts /\
  ln (mean w) * counted counts <= ln (factor counts) /\
  forall i j, is_type i -> is_type j -> counts i = true -> counts j = false ->
  ln (mean w) * counted counts < ln (factor counts).
Proof.
  rewrite factor_is. set (f j := if counts j then mean w else 1).
  assert (positive : forall j, is_type j -> 0 < f j)
    by (intros j _; unfold f; destruct counts; lra).
  unfold counted. rewrite <- weighted_scale, (weighted_ext (fun i => ln _ * _) (fun i => ln (f i)))
    by (intros j _; unfold f; destruct counts; rewrite ?ln_1; ring).
  destruct (jensen f positive) as [? strict]. repeat split; auto using weighted_pos.
  intros i j ? ? yes no. apply (strict i j); auto. unfold f. rewrite yes, no. lra.
Qed.

(** ** A policy without contexts *)

Variable b : policy.
Hypothesis no_context : window b = 0%nat.
Let N i j := passes b [i] [j].
Let later l i j := (l <=? N j i)%nat.
Let earlier l i j := (N i j <? l)%nat.

(** What the jobs l places later and l places earlier add to log W_i. *)
Let delay l i := ln (factor (later l i)) + ln (factor (earlier l i)) - ln (mean w).

(** Theorem 1, in logarithms. *)
Lemma waiting_by_delays i : is_type i ->
  waiting w b i = exp (sum (seq 1 (reach w b)) (fun l => delay l i)).
Proof.
  intros. rewrite waiting_by_places, <- product_mult, exp_sum by auto. apply product_ext.
  intros l _. unfold delay, Rminus. rewrite !exp_plus, exp_Ropp, !exp_ln;
    [symmetry; apply Rmult_assoc|lra|apply factor_bounds..].
Qed.

(** Each pass counts once against the job that is passed, and once for the job that passes. *)
Lemma passes_cancel l :
  weighted (fun i => counted (later l i)) + weighted (fun i => counted (earlier l i)) = 1.
Proof.
  replace (weighted (fun i => counted (later l i)))
    with (weighted (fun i => counted (fun j => later l j i))).
  - rewrite <- weighted_plus, <- (weighted_constant 1). apply weighted_ext. intros i _.
    unfold counted. rewrite <- weighted_plus. etransitivity; [|apply (weighted_constant 1)].
    apply weighted_ext. intros j _. unfold later, earlier. by_cases; ring.
  - unfold counted, weighted. erewrite sum_ext by (intros; rewrite <- sum_scale; reflexivity).
    rewrite sum_swap. apply sum_ext. intros i _. rewrite <- sum_scale. apply sum_ext. intros. ring.
Qed.

(** So on average a place delays, and strictly if some job passes from there. *)
Lemma mean_delay l : 0 <= weighted (delay l) /\
  forall k i, is_type k -> is_type i -> (1 <= l <= N k i)%nat -> 0 < weighted (delay l).
Proof.
  set (least i := ln (mean w) * (counted (later l i) + counted (earlier l i)) + - ln (mean w)).
  replace 0 with (weighted least)
    by (unfold least; rewrite weighted_plus, weighted_scale, weighted_plus, passes_cancel,
      weighted_constant; ring).
  assert (below : forall i, is_type i -> least i <= delay l i).
  { intros i _. destruct (factor_bounds (later l i)) as (_ & ? & _),
      (factor_bounds (earlier l i)) as (_ & ? & _). unfold least, delay. lra. }
  split; [now apply weighted_le|]. intros k i k_in i_in ?. apply (weighted_lt _ _ i); auto.
  destruct (factor_bounds (later l i)) as (_ & _ & strict),
    (factor_bounds (earlier l i)) as (_ & ? & _).
  assert (N i i = 0%nat) by apply N_self. unfold least, delay.
  enough (ln (mean w) * counted (later l i) < ln (factor (later l i))) by lra.
  apply (strict k i); auto; unfold later; by_cases; auto.
Qed.

Let r i := transform w i / (transform w i - 1).

(** The mean of log W_i is the sum of the mean delays. *)
Lemma mean_log_waiting :
  weighted (fun i => ln (waiting w b i)) = sum (seq 1 (reach w b)) (fun l => weighted (delay l)).
Proof.
  unfold weighted. rewrite sum_swap. apply sum_ext. intros i inside.
  now rewrite waiting_by_delays, ln_exp, sum_scale.
Qed.

(** If no job passes, no place matters. *)
Lemma waiting_without_passes i : (forall j k, is_type j -> is_type k -> N j k = 0%nat) ->
  is_type i -> waiting w b i = 1.
Proof.
  intros none inside. rewrite waiting_by_delays, sum_zero, exp_0; auto. intros l ?%in_seq.
  unfold delay. rewrite !factor_is.
  rewrite (weighted_ext _ (fun _ => 1)), (weighted_ext (fun j => if earlier _ _ j then _ else _)
    (fun _ => mean w)), !weighted_constant, ln_1; [ring|..];
    intros j ?; unfold later, earlier; rewrite none by auto; by_cases; auto.
Qed.

(** The two ratios are the arithmetic mean of r_i W_i, and the geometric mean of r_i. *)
Theorem without_contexts : gamma_boost_ratio w <= ratio w b /\
  forall i j, is_type i -> is_type j -> transform w i <> transform w j ->
  gamma_boost_ratio w < ratio w b.
Proof.
  pose proof (transform_gt_1 w is_valid) as large. set (f i := r i * waiting w b i).
  assert (parts : forall i, is_type i -> 0 < r i /\ 0 < waiting w b i).
  { intros i inside. specialize (large i inside). rewrite waiting_by_delays by auto.
    split; [apply Rdiv_lt_0_compat; lra|apply exp_pos]. }
  assert (positive : forall i, is_type i -> 0 < f i) by (intros i []%parts; unfold f; nra).
  assert (scale : 0 < (mean w - 1) / mean w) by (apply Rdiv_lt_0_compat; lra).
  replace (gamma_boost_ratio w) with ((mean w - 1) / mean w * exp (weighted (fun i => ln (r i))))
    by (unfold weighted; now rewrite exp_sum).
  replace (ratio w b) with ((mean w - 1) / mean w * exp (ln (weighted f))); cycle 1.
  { rewrite exp_ln by now apply weighted_pos. unfold ratio, weighted. unfold Rdiv at 2.
    rewrite (Rmult_comm (sum _ _)), <- !sum_scale. apply sum_ext. intros i ?%large.
    unfold f, r, weight. field. lra. }
  destruct (jensen f positive) as [means strict].
  rewrite (weighted_ext _ (fun i => ln (r i) + ln (waiting w b i))), weighted_plus, mean_log_waiting
    in means, strict by (intros i []%parts; now apply ln_mult).
  set (delays := sum _ _) in *.
  assert (0 <= delays) by (apply sum_nonneg; intros; apply mean_delay).
  split; [apply Rmult_le_compat_l, exp_le; lra|]. intros i j i_in j_in differ.
  apply Rmult_lt_compat_l, exp_increasing; auto.
  destruct (classic (exists k m, is_type k /\ is_type m /\ (1 <= N k m)%nat))
    as [(k & m & k_in & m_in & passing)|none].
  - assert (0 < weighted (delay 1)) by (apply (proj2 (mean_delay 1) k m); auto).
    enough (weighted (delay 1) <= delays) by lra.
    apply (term_le_sum _ 1%nat (fun l => weighted (delay l))); [intros; apply mean_delay|].
    apply in_seq. pose proof (N_le_reach w b no_context k m k_in m_in). unfold N in passing. lia.
  - enough (differs : f i <> f j) by (specialize (strict i j i_in j_in differs); lra).
    assert (forall k m, is_type k -> is_type m -> N k m = 0%nat).
    { intros k m ? ?. apply NNPP. intros ?. apply none. exists k, m. repeat split; auto. lia. }
    unfold f. rewrite !waiting_without_passes, !Rmult_1_r by auto. intros same.
    assert (back : forall k, is_type k -> transform w k * (r k - 1) = r k /\ r k <> 1).
    { intros k ?%large. assert (r k * (transform w k - 1) = transform w k)
        by (unfold r; field; lra).
      split; nra. }
    destruct (back i i_in), (back j j_in). apply differ, Rmult_eq_reg_r with (r i - 1); nra.
Qed.

End Workload.

(** By Theorem 4 no CCB policy beats gamma-CounterBoost, which has no contexts. *)
Theorem clock_beats_counter_holds : clock_beats_counter.
Proof.
  intros w b is_valid. eapply Rle_trans, optimality_by_exchange; auto. now apply without_contexts.
Qed.

(** The same, strictly. *)
Theorem clock_strictly_beats_counter_holds : clock_strictly_beats_counter.
Proof.
  intros w b i j is_valid ? ? ?. eapply Rlt_le_trans, optimality_by_exchange; auto.
  now apply (proj2 (without_contexts w is_valid (gamma_counterboost w 0) eq_refl) i j).
Qed.
