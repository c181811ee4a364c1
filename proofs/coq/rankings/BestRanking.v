(** * No ranking beats gamma-CounterBoost

    If the share of late jobs were at most c e^(-gamma t) at all the times of a staircase, a job
    would pay at most about c Gamma. But it pays about the best ratio times E[e^(theta V)], which
    is gamma-CounterBoost's prefactor times Gamma. For a large Gamma, c cannot be the smaller. *)

From Coq Require Import Arith List Reals Lra Lia Classical_Prop FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Conjecture Sums Floors Expectation Eventually.
From CounterBoost Require Import Averaging Variation Laws Moments Tails Jobs Lindley Backlog.
From CounterBoost Require Import QueuePrefactor Schedule Waiting HugeJob AllOrigins Staircase.
From CounterBoost Require Import Payments.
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

(** So under a lottery it is a sum of shares of late jobs. *)
Lemma lottery_pays draws n I least : is_lottery draws -> (0 < n)%nat ->
  (forall rank, INR n * least <= paid w q rank n (pay I)) ->
  least <= exp (theta * T) + steps I (fun t => share_late w q draws t n).
Proof.
  intros [whole signs] some%lt_0_INR each. apply Rmult_le_reg_l with (INR n); auto.
  apply Rle_trans with (sum draws (fun draw => fst draw * paid w q (snd draw) n (pay I))).
  - rewrite <- (Rmult_1_r (INR n * least)), <- whole, <- sum_scale. apply sum_le.
    intros draw ?%signs.
    specialize (each (snd draw)). nra.
  - erewrite sum_ext by (intros; rewrite paid_for_stairs, Rmult_plus_distr_l, Rmult_comm;
      unfold Staircase.steps; rewrite <- sum_scale; reflexivity).
    rewrite sum_plus, sum_scale, whole, sum_swap, Rmult_plus_distr_l, Rmult_1_r.
    apply Rplus_le_compat_l.
    unfold Staircase.steps. rewrite <- sum_scale. apply sum_le. intros i _. right.
    unfold share_late.
    transitivity (rise T h theta i * sum draws (fun draw =>
      fst draw * sum (seq 0 n) (late_by w q (snd draw) (time i) n)));
      [|field; lra].
    rewrite <- sum_scale. apply sum_ext. intros. unfold paid, late_by. ring.
Qed.

End Stairs.

(** Let s be nearly 1. On a long path, under any lottery, the shares of late jobs at some times add
    up to at least s^3 best Gamma, less a constant that does not grow with Gamma. *)
Lemma late_jobs_add_up best s from : has_prefactor w q optimal best -> 0 < s < 1 ->
  exists T h C, from <= T /\ 0 < h /\ forall big, 0 <= big -> exists theta Gamma I N,
  0 < theta /\ big <= Gamma /\ steps T h theta I (fun t => exp (- gamma * t)) <= Gamma /\
  forall draws n, is_lottery draws -> (N <= n)%nat ->
  s * s * s * best * Gamma - C <= steps T h theta I (fun t => share_late w q draws t n).
Proof.
  intros (c_F & is_constant & ->)%backlog_and_prefactor range.
  pose proof (ratio_pos w optimal is_valid) as rho_pos. set (rho := ratio w optimal) in *.
  destruct (moment_bound w q is_described (s * rho)) as (least & C & near & pays); [fold rho; nra|].
  destruct (tilted_grows w q is_described c_F s from is_constant range)
    as (T & h & ? & T_pos & h_pos & grows).
  exists T, h, (exp (gamma * T) + s * rho * (s * (s * c_F + 1) + C)). do 2 (split; auto).
  intros big big_pos.
  destruct (grows least big near big_pos)
    as (theta & Gamma & K & J & inside & ? & K_pos & at_most & large).
  assert (theta_pos : 0 < theta) by lra. destruct (pays theta K J inside K_pos) as (cap & N & pay).
  destruct (enough_steps h (cap - T) h_pos) as [I far]. exists theta, Gamma, I, (S N).
  do 3 (split; auto). intros draws n lottery long. set (moment := over_jobs _ _ _ _) in *.
  lapply (lottery_pays T h theta h_pos theta_pos draws n I
    (s * rho * (moment - C)) lottery ltac:(lia)).
  - pose proof (exp_le _ _ (Rmult_le_compat_r T theta gamma T_pos (proj2 inside))).
    apply (Rmult_le_compat_l (s * rho)) in large; [lra|apply Rmult_le_pos; lra].
  - intros rank. apply pay; [apply stairs_cover; auto; unfold time; lra| |lia].
    intros x. apply Rplus_le_le_0_compat; [apply Rlt_le, exp_pos|now apply stairs_nonneg].
Qed.

(** gamma-CounterBoost's prefactor is positive. *)
Lemma best_pos best : has_prefactor w q optimal best -> 0 < best.
Proof. intros (c_F & [? _] & ->)%backlog_and_prefactor. now apply Rmult_lt_0_compat, ratio_pos. Qed.

End Queue.

(** So at one of those times the share is too large. *)
Theorem best_on_average_holds : best_on_average.
Proof.
  intros w q best is_described is_best c from small.
  pose proof (best_pos w q is_described best is_best).
  set (c' := Rmax c 0). assert (c <= c' /\ 0 <= c' < best) as [? range] by (unfold c'; cases; lra).
  set (d := (best - c') / (4 * best)). assert (is : d * (4 * best) = best - c')
    by (unfold d; field; lra).
  assert (0 < d <= 1 / 4) by nra. set (s := 1 - d). set (gain := s * s * s * best - c').
  assert (gain_pos : 0 < gain)
    by (assert (1 - 4 * d < s * s * s) by (unfold s; nra); unfold gain; nra).
  destruct (late_jobs_add_up w q is_described best s from is_best)
    as (T & h & C & late & h_pos & adds); [unfold s; lra|].
  destruct (enough_steps gain C gain_pos) as [big large].
  destruct (adds (INR big) (pos_INR _))
    as (theta & Gamma & I & N & theta_pos & ? & at_most & at_least).
  exists (map (time T h) (seq 0 I)), N. intros draws n lottery long. apply NNPP. intros none.
  specialize (at_least draws n lottery long).
  lapply (steps_le T h theta h_pos theta_pos I (fun t => share_late w q draws t n) (fun t =>
    c' * exp (- decay q * t) + 0)).
  - rewrite steps_linear. unfold gain in *. nra.
  - intros i ?. apply Rnot_lt_le. intros ?. apply none. exists (time T h i).
    pose proof (time_late T h h_pos i).
    pose proof (Rmult_le_compat_r _ c c' (Rlt_le _ _ (exp_pos (- decay q * time T h i)))).
    split; [apply in_map, in_seq; lia|split; lra].
Qed.

(** If all jobs but N at each end are late with a chance of at most x, nearly that share is. *)
Lemma share_of_the_middle w q rank t x N m : valid w -> 0 <= x ->
  (forall older newer, (N <= older)%nat -> (N <= newer)%nat ->
    late_by w q rank t (older + 1 + newer) older <= x) ->
  let n := (N + m + N)%nat in sum (seq 0 n) (late_by w q rank t n) <= 2 * INR N + INR n * x.
Proof.
  intros is_valid x_pos middle n.
  assert (chance : forall j, late_by w q rank t n j <= 1)
    by (intros; unfold late_by; rewrite over_paths_is;
      apply (of_between (jobs_rules w q is_valid n) 0 1); intros; cases; lra).
  apply Rle_trans
    with (sum (seq 0 N) (fun _ => 1) + sum (seq 0 m) (fun _ => x) + sum (seq 0 N) (fun _ => 1)).
  - unfold n at 1. rewrite !sum_split. repeat apply Rplus_le_compat; apply sum_le; auto.
    intros j ?%in_seq.
    replace n with (N + j + 1 + (n - (N + j + 1)))%nat by lia. apply middle; lia.
  - rewrite (sum_constant N 0 1), (sum_constant m 0 x) by auto. pose proof (le_INR m n ltac:(lia)).
    nra.
Qed.

(** No ranking stays within a smaller constant, for the times are finitely many. *)
Lemma none_within w q best c rank : describes w q ->
  has_prefactor w q (gamma_counterboost w 0) best ->
  c < best -> ~ tail_within w q rank c.
Proof.
  intros is_described is_best small [T within]. pose proof (best_pos w q is_described best is_best).
  set (c' := Rmax c 0). assert (c <= c' /\ 0 <= c' < best) as [? range] by (unfold c'; cases; lra).
  destruct (best_on_average_holds w q best is_described is_best ((c' + best) / 2) T)
    as (times & N & shows); [lra|].
  assert (each : forall t, In t times -> eventually (fun z => forall n, z <= INR n -> T <= t ->
    share_late w q [(1, rank)] t n <= (c' + best) / 2 * exp (- decay q * t))).
  { intros t _. destruct (Rle_dec T t) as [[ends middle]%within|]; [|now exists 0].
    pose proof (exp_pos (- decay q * t)). set (e := exp _) in *.
    destruct (enough_steps ((best - c') / 2 * e) (2 * INR ends)) as [many few]; [nra|].
    exists (INR (S (ends + many + ends))). intros z ? n ? _.
    assert (long : (S (ends + many + ends) <= n)%nat) by (apply INR_le; lra).
    lapply (share_of_the_middle w q rank t (c' * e) ends (n - ends - ends)
      (proj1 is_described) ltac:(nra));
      [|intros; eapply Rle_trans; [now apply middle|nra]].
    replace (ends + (n - ends - ends) + ends)%nat with n by lia. cbv zeta. intros bound.
    pose proof (le_INR many n ltac:(lia)). pose proof (lt_0_INR n ltac:(lia)).
    apply Rmult_le_reg_r with (INR n); auto. unfold share_late, Rdiv at 1.
    rewrite Rmult_assoc, Rinv_l by lra.
    cbn [sum fold_right fst snd]. assert (0 < (best - c') / 2 * e) by nra. unfold sum in *. nra. }
  destruct (eventually_somewhere (eventually_all _ _ each)) as [z most], (enough_steps 1 z Rlt_0_1)
    as [n ?].
  destruct (shows [(1, rank)] (N + n)%nat) as (t & inside & late & above); [|lia|].
  - split; [simpl; lra|]. intros draw [<-|[]]. simpl. lra.
  - apply (Rlt_not_le _ _ above), most; auto. rewrite plus_INR. pose proof (pos_INR N). lra.
Qed.

(** The paper's conjecture, for ranks that are fixed by the types. *)
Theorem best_of_all_rankings_holds : best_of_all_rankings.
Proof.
  intros w q best is_described is_best. split; [|intros; now apply (none_within w q best)].
  intros c large. apply (eventually_so (is_best (c - best) ltac:(lra))). intros t [N near].
  exists N. intros older newer ? ?. specialize (near older newer ltac:(auto) ltac:(auto)).
  replace (late_by _ _ _ _ _ _) with (late w q (gamma_counterboost w 0) t older newer)
    by (unfold late, late_by; f_equal; extensionality path; now rewrite boosts_are_rankings_holds).
  apply Rmult_le_reg_l with (exp (decay q * t)); [apply exp_pos|].
  rewrite (Rmult_comm c), <- Rmult_assoc, (exp_product _ _ 0), exp_0 by ring. split_Rabs; lra.
Qed.
