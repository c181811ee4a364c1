(** * From payments to tails

    Think of a job as paying e^(theta R), for a theta just below gamma. The backlog V has the tail
    c_F e^(-gamma t), so E[e^(theta V)] is about c_F Gamma, where Gamma grows without bound as theta
    rises. A response time with the tail c e^(-gamma t) pays about c Gamma. Both lower bounds, for
    rankings and for a clock, end by comparing the two. *)

From Coq Require Import Arith List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Sums Expectation Eventually Averaging Variation.
From CounterBoost Require Import Laws Moments Tails Jobs Lindley Backlog QueuePrefactor Staircase.

(** A factor of at most 1 - x undoes one of e^x. *)
Lemma nearly_undoes s x a b : 0 <= s -> s <= 1 - x -> 0 <= b -> a <= exp x * b -> s * a <= b.
Proof.
  intros. pose proof (exp_tangent x 0) as tangent. rewrite exp_0 in tangent.
  pose proof (exp_pos x). assert (s * exp x <= 1) by nra. nra.
Qed.

(** e^(theta V) for the backlog V of J jobs, capped at K. *)
Definition tilted (K theta : R) (J : nat) (t : jobs) : R := exp (theta * Rmin (backlog J t) K).

(** It is tame. *)
Lemma tilted_tame w K theta J : 0 <= theta -> tame (proper w) heavier (tilted K theta J).
Proof.
  intros positive. apply tame_rising.
  - exists 0, (exp (theta * K)). split; [apply Rlt_le, exp_pos|apply exp_le; cases; nra].
  - intros t t' _ _ ?%(backlog_rises J). apply exp_le. cases; nra.
Qed.

Section Queue.
Variables (w : workload) (q : queue).
Hypothesis is_described : describes w q.
Let is_valid : valid w := proj1 is_described.
Let g_pos := decay_pos w q is_described.
Local Notation gamma := (decay q).

(** The backlog in the steady state has the tail c_F e^(-gamma t). X is the size of any job. *)
Definition is_backlog_constant (c_F : R) : Prop := 0 < c_F /\ exists X,
  (forall f, mean_of X f = average w (fun i => mean_of (size_law q i) f)) /\
  has_constant gamma (plus_size X (steady (gap_law q) X)) c_F.

(** That constant is c_Z S. *)
Lemma backlog_constant_exists :
  exists c_Z, workload_constant w q c_Z /\ is_backlog_constant (c_Z * mean w).
Proof.
  destruct (mixture_exists w (size_law q) is_valid) as [X mixes].
  destruct (backlog_has_constant w q X is_described mixes) as (c_Z & ? & ? & ?).
  pose proof (mean_gt_1 w is_valid). exists c_Z. repeat split; eauto. nra.
Qed.

(** So far out, the backlog of enough jobs has a tail that is nearly c_F e^(-gamma t). *)
Lemma backlog_near c_F eps : is_backlog_constant c_F -> 0 < eps ->
  (exists C, forall n x, backlog_tail w q (S n) x <= C * exp (- gamma * x)) /\
  exists T, forall d, 0 < d -> exists J, forall n x, (J <= n)%nat -> T <= x ->
  (c_F - eps) * exp (- gamma * x) - d <= backlog_tail w q (S n) x
    <= (c_F + eps) * exp (- gamma * x).
Proof.
  intros (_ & X & mixes & [_ [C most] near]) positive. set (H := plus_size _ _) in *.
  assert (is : forall x, H x = scaled gamma H x * exp (- gamma * x)).
  { intros. unfold scaled.
    rewrite (Rmult_comm (exp _)), Rmult_assoc, (exp_product _ _ 0), exp_0; ring. }
  assert (below : forall n x, backlog_tail w q (S n) x <= H x).
  { intros. rewrite (backlog_tail_is w q is_described X mixes). apply mean_le; try regularity.
    intros. apply found_le_steady. }
  split; [exists C; intros n x; generalize (below n x) (most x) (exp_pos (- gamma * x)); rewrite is;
    nra|].
  destruct (near eps positive) as [T close]. exists T. intros d d_pos.
  destruct (found_converges (queue_decays w q is_described X mixes) d d_pos) as [J enough].
  exists J. intros n x many late. assert (H x <= backlog_tail w q (S n) x + d).
  { rewrite (backlog_tail_is w q is_described X mixes). apply (of_near (law_rules X)); regularity. }
  generalize (below n x) (close x late) (exp_pos (- gamma * x)) (is x). nra.
Qed.

(** E[e^(theta V)] is not negative. *)
Lemma tilted_nonneg K theta J : 0 <= theta -> 0 <= over_jobs w q J (tilted K theta J).
Proof.
  intros. apply (of_between (jobs_rules w q is_valid J) 0 (exp (theta * K))).
  split; [apply Rlt_le, exp_pos|apply exp_le; cases; nra].
Qed.

Section Stairs.
Variables T h theta : R.
Hypotheses (h_pos : 0 < h) (theta_pos : 0 < theta).
Local Notation steps := (steps T h theta).
Local Notation time := (time T h).

(** E[e^(theta V)] is nearly a sum of the backlog's tails. *)
Lemma tilted_by_tails I J :
  steps I (backlog_tail w q J) <= exp (theta * h) * over_jobs w q J (tilted (time I) theta J).
Proof.
  pose proof (jobs_rules w q is_valid J) as rules.
  pose proof (tilted_tame w (time I) theta J ltac:(lra)).
  assert (each : forall x, tame (proper w) heavier (fun t => one_if_less x (backlog J t))).
  { intros x. apply tame_rising; [apply bounded_chance; intros|intros t t' _ _ ?%(backlog_rises J)];
      cases; lra. }
  unfold Staircase.steps, backlog_tail.
  erewrite sum_ext by (intros; rewrite <- (of_scale_tame rules) by apply each; reflexivity).
  rewrite <- (of_sum rules), <- (of_scale_tame rules) by auto using tame_scale.
  apply (of_le_tame rules); auto using tame_sum, tame_scale. intros t _. now apply stairs_follow.
Qed.

End Stairs.

(** Let s be nearly 1. Then E[e^(theta V)] is at least about s^2 c_F Gamma, for a Gamma as large as
    we like. The staircase's total for the tail e^(-gamma t) is at most that Gamma. *)
Theorem tilted_grows c_F s from : is_backlog_constant c_F -> 0 < s < 1 ->
  exists T h, from <= T /\ 0 <= T /\ 0 < h /\ forall least big, 0 < least < gamma -> 0 <= big ->
  exists theta Gamma K J, least <= theta <= gamma /\ big <= Gamma /\ 0 <= K /\
  (forall I, steps T h theta I (fun t => exp (- gamma * t)) <= Gamma) /\
  s * (s * c_F * (Gamma - 1) - 1) <= over_jobs w q (S J) (tilted K theta (S J)).
Proof.
  intros is_constant range. pose proof (proj1 is_constant).
  destruct (backlog_near c_F ((1 - s) * c_F) is_constant) as [_ [far backlogs]]; [nra|].
  set (T := Rmax far (Rmax from 0)).
  assert (far <= T /\ from <= T /\ 0 <= T) as (? & ? & ?) by (unfold T; cases; lra).
  destruct (small_multiple gamma (1 - s)) as (h & h_pos & _ & fine); [lra|].
  exists T, h. do 3 (split; auto). intros least big ? ?.
  destruct (steps_grow T h gamma least big) as (theta & Gamma & I & inside & ? & most & at_most);
    auto.
  assert (theta_pos : 0 < theta) by lra.
  destruct (small_multiple (steps T h theta I (fun _ => 1)) 1 Rlt_0_1)
    as (eps & eps_pos & _ & small).
  destruct (backlogs eps eps_pos) as [J close]. pose proof (time_late T h h_pos) as times.
  exists theta, Gamma, (time T h I), J. do 2 (split; auto). split; [specialize (times I); lra|].
  split; auto.
  lapply (steps_le T h theta h_pos theta_pos I (fun t => s * c_F * exp (- gamma * t) + - eps)
    (backlog_tail w q (S J)));
    [|intros i _; specialize (times i); generalize (close J (time T h i) (le_n _)); lra].
  rewrite steps_linear. intros low. pose proof (tilted_by_tails T h theta h_pos theta_pos I (S J)).
  assert (s * c_F * (Gamma - 1) <= s * c_F * steps T h theta I (fun t => exp (- gamma * t)))
    by (apply Rmult_le_compat_l; [apply Rmult_le_pos; lra|exact most]).
  apply (nearly_undoes s (theta * h)); [lra| |apply tilted_nonneg; lra|lra].
  pose proof (Rmult_le_compat_r h theta gamma). lra.
Qed.

(** Sizes with a large cap keep any share of each transform. *)
Lemma capped_transforms keep : 0 < keep < 1 -> eventually (fun M => forall i, In i (all_types w) ->
  keep * transform w i <= mean_of (size_law q i) (capped (fun s => exp (gamma * s)) M)).
Proof.
  intros range. apply eventually_all. intros i inside.
  destruct (type_transform w q is_described i inside) as [rising is].
  rewrite expectation_iff in is by auto. pose proof (transform_gt_1 w is_valid i inside).
  apply (eventually_so (is ((1 - keep) * transform w i) ltac:(nra))). intros; lra.
Qed.

End Queue.
