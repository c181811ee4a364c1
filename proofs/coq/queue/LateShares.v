(** * From what the jobs pay to the share of them that are late

    Both lower bounds, for rankings and for a clock, end in this way. If the share of late jobs
    were at most c e^(-gamma t) at all the times of a staircase, a job would pay at most about
    c Gamma. But it pays about rho E[e^(theta V)], which is c_F rho Gamma. For a large Gamma, c
    cannot be the smaller. *)

From Coq Require Import Arith List Reals Lra Lia Classical_Prop.
From CounterBoost Require Import Statements Queue Sums Floors Eventually Averaging Variation Laws.
From CounterBoost Require Import Moments Jobs Backlog QueuePrefactor Staircase Payments.
Import ListNotations.

Section Schedulers.
Variables (w : workload) (q : queue).
Hypothesis is_described : describes w q.
Local Notation gamma := (decay q).

(** [late x t total n] is P[R > t] for job n of a path of [total] jobs, under the scheduler x. *)
Context {scheduler : Type}.
Variables (allowed : scheduler -> Prop) (late : scheduler -> R -> nat -> nat -> R).

Definition is_draw (draws : list (R * scheduler)) : Prop :=
  sum draws fst = 1 /\ forall draw, In draw draws -> 0 <= fst draw /\ allowed (snd draw).

Definition late_share (draws : list (R * scheduler)) t total : R :=
  sum draws (fun draw => fst draw * sum (seq 0 total) (late (snd draw) t total)) / INR total.

(** On a long path each job pays nearly rho E[e^(theta V)], less a constant. What it pays is given
    by a staircase of its tails. No constant depends on the scheduler. *)
Definition jobs_pay_about (rho : R) : Prop :=
  forall x, 0 < x < rho -> exists least C, 0 < least < gamma /\
  forall theta K J T h, least <= theta <= gamma -> 0 <= K -> 0 < h -> exists I N,
  forall s n, allowed s -> (N <= n)%nat ->
  INR n * (x * over_jobs w q (S J) (tilted K theta (S J)) - C)
    <= INR n * exp (theta * T) + steps T h theta I (fun t => sum (seq 0 n) (late s t n)).

Definition shown_up (c from : R) : Prop :=
  exists (times : list R) (N : nat), forall draws n, is_draw draws -> (N <= n)%nat ->
  exists t, In t times /\ from <= t /\ c * exp (- gamma * t) < late_share draws t n.

(** The staircase is linear, so it may be averaged over the jobs and the draws. *)
Lemma lottery_pays T h theta I draws n least : is_draw draws -> (0 < n)%nat ->
  (forall s, allowed s ->
     INR n * least <= steps T h theta I (fun t => sum (seq 0 n) (late s t n))) ->
  least <= steps T h theta I (fun t => late_share draws t n).
Proof.
  intros [whole signs] some%lt_0_INR each. apply Rmult_le_reg_l with (INR n); auto.
  apply Rle_trans with (sum draws (fun draw =>
    fst draw * steps T h theta I (fun t => sum (seq 0 n) (late (snd draw) t n)))).
  - rewrite <- (Rmult_1_r (INR n * least)), <- whole, <- sum_scale. apply sum_le.
    intros draw [? ?%each]%signs. nra.
  - unfold steps. erewrite sum_ext by (intros; rewrite <- sum_scale; reflexivity).
    rewrite sum_swap, <- sum_scale. apply sum_le. intros i _. right. unfold late_share.
    transitivity (rise T h theta i * sum draws (fun draw =>
      fst draw * sum (seq 0 n) (late (snd draw) (time T h i) n))); [|field; lra].
    rewrite <- sum_scale. apply sum_ext. intros. ring.
Qed.

Variables c_F rho : R.
Hypotheses (is_constant : is_backlog_constant w q c_F) (rho_pos : 0 < rho).
Hypothesis pay : jobs_pay_about rho.

(** So at one of the staircase's times the share is too large. *)
Theorem too_many_are_late c from : c < c_F * rho -> shown_up c from.
Proof.
  intros small. pose proof (proj1 is_constant) as c_F_pos. set (c' := Rmax c 0).
  assert (c <= c' /\ 0 <= c' < c_F * rho) as [? range] by (unfold c'; cases; nra).
  destruct (slightly_less 3 ((c' + c_F * rho) / 2) (c_F * rho)) as (s & s_in & near); try lra.
  destruct (pay (s * rho)) as (least & C & least_in & pays); [nra|].
  destruct (tilted_grows w q is_described c_F s from is_constant s_in)
    as (T & h & ? & T_pos & h_pos & grows).
  set (gain := (c_F * rho - c') / 2).
  destruct (enough_steps gain (C + s * rho * (s * (s * c_F + 1)) + exp (gamma * T)))
    as [big large]; [unfold gain; lra|].
  destruct (grows least (INR big) least_in (pos_INR _))
    as (theta & Gamma & K & J & inside & ? & K_pos & at_most & moment).
  destruct (pays theta K J T h inside K_pos h_pos) as (I & N & each).
  set (E := over_jobs _ _ _ _) in *.
  exists (map (time T h) (seq 0 I)), (S N). intros draws n lottery long. apply NNPP. intros none.
  assert (dear : s * rho * E - C - exp (theta * T)
    <= steps T h theta I (fun t => late_share draws t n)).
  { apply lottery_pays; auto; [lia|]. intros x ok. specialize (each x n ok ltac:(lia)). lra. }
  lapply (steps_le T h theta h_pos ltac:(lra) I (fun t => late_share draws t n) (fun t =>
    c' * exp (- gamma * t) + 0)).
  - rewrite steps_linear. pose proof (Rmult_le_compat_l c' _ _ (proj1 range) (at_most I)).
    assert (exp (theta * T) <= exp (gamma * T)) by (apply exp_le; nra).
    apply (Rmult_le_compat_l (s * rho)) in moment; [|nra].
    pose proof (pos_INR big). assert (INR big * gain <= Gamma * (s ^ 3 * (c_F * rho) - c'))
      by (apply Rmult_le_compat; unfold gain; lra).
    simpl in *. lra.
  - intros i ?. apply Rnot_lt_le. intros ?. apply none. exists (time T h i).
    pose proof (time_late T h h_pos i).
    pose proof (Rmult_le_compat_r _ c c' (Rlt_le _ _ (exp_pos (- gamma * time T h i)))).
    split; [apply in_map, in_seq; lia|split; lra].
Qed.

Hypothesis chance : forall s t total n, late s t total n <= 1.

(** If all jobs but N at each end are late with a chance of at most x, nearly that share is. *)
Lemma share_of_the_middle s t x N m : 0 <= x ->
  (forall older newer, (N <= older)%nat -> (N <= newer)%nat ->
    late s t (older + 1 + newer) older <= x) ->
  let n := (N + m + N)%nat in sum (seq 0 n) (late s t n) <= 2 * INR N + INR n * x.
Proof.
  intros x_pos middle n. apply Rle_trans
    with (sum (seq 0 N) (fun _ => 1) + sum (seq 0 m) (fun _ => x) + sum (seq 0 N) (fun _ => 1)).
  - unfold n at 1. rewrite !sum_split. repeat apply Rplus_le_compat; apply sum_le; auto.
    intros j ?%in_seq.
    replace n with (N + j + 1 + (n - (N + j + 1)))%nat by lia. apply middle; lia.
  - rewrite (sum_constant N 0 1), (sum_constant m 0 x) by auto. pose proof (le_INR m n ltac:(lia)).
    nra.
Qed.

(** No scheduler keeps every job within a smaller constant, for the times are finitely many. *)
Theorem none_within c s : allowed s -> c < c_F * rho ->
  ~ in_the_tail (fun t older newer => late s t (older + 1 + newer) older <= c * exp (- gamma * t)).
Proof.
  intros ok small [T within]. pose proof (proj1 is_constant). set (c' := Rmax c 0).
  assert (c <= c' /\ 0 <= c' < c_F * rho) as [? range] by (unfold c'; cases; nra).
  destruct (too_many_are_late ((c' + c_F * rho) / 2) T) as (times & N & shows); [lra|].
  set (best := c_F * rho) in *.
  assert (each : forall t, In t times -> eventually (fun z => forall n, z <= INR n -> T <= t ->
    late_share [(1, s)] t n <= (c' + best) / 2 * exp (- gamma * t))).
  { intros t _. destruct (Rle_dec T t) as [[ends middle]%within|]; [|now exists 0].
    pose proof (exp_pos (- gamma * t)). set (e := exp _) in *.
    destruct (enough_steps ((best - c') / 2 * e) (2 * INR ends)) as [many few]; [nra|].
    exists (INR (S (ends + many + ends))). intros z ? n ? _.
    assert (long : (S (ends + many + ends) <= n)%nat) by (apply INR_le; lra).
    lapply (share_of_the_middle s t (c' * e) ends (n - ends - ends) ltac:(nra));
      [|intros; eapply Rle_trans; [now apply middle|nra]].
    replace (ends + (n - ends - ends) + ends)%nat with n by lia. cbv zeta. intros bound.
    pose proof (le_INR many n ltac:(lia)). pose proof (lt_0_INR n ltac:(lia)).
    apply Rmult_le_reg_r with (INR n); auto. unfold late_share, Rdiv at 1.
    rewrite Rmult_assoc, Rinv_l by lra.
    cbn [sum fold_right fst snd]. assert (0 < (best - c') / 2 * e) by nra. unfold sum in *. nra. }
  destruct (eventually_somewhere (eventually_all _ _ each)) as [z most], (enough_steps 1 z Rlt_0_1)
    as [n ?].
  destruct (shows [(1, s)] (N + n)%nat) as (t & inside & far & above); [|lia|].
  - split; [simpl; lra|]. intros draw [<-|[]]. split; [simpl; lra|exact ok].
  - apply (Rlt_not_le _ _ above), most; auto. rewrite plus_INR. pose proof (pos_INR N). lra.
Qed.

End Schedulers.

(** The chance of any event of a path. *)
Lemma late_at_most_one w q n t response : valid w ->
  over_paths w q n (fun path => one_if_less t (response path)) <= 1.
Proof.
  intros is_valid. rewrite over_paths_is. apply (of_between (jobs_rules w q is_valid n) 0 1).
  intros. cases; lra.
Qed.
