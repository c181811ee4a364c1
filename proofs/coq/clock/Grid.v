(** * What is due over the grid, on average

    What is due at a time has the mean of Neighbours.v, times E[e^(theta V)]. Added over a fine grid
    in one gap, that is a Riemann sum. It telescopes, and comes to gamma-Boost's ratio. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Clock Sums Floors Expectation Eventually.
From CounterBoost Require Import Averaging Variation Laws Moments Exponential Tails Jobs Backlog.
From CounterBoost Require Import Factors Independence Payments Kernel Neighbours Approach Packing.
From CounterBoost Require Import OldWork.

Section Queue.
Variables (w : workload) (q : queue) (reach : nat -> R) (B : R).
Hypotheses (is_described : describes w q) (B_pos : 0 <= B) (short : within w B reach).
Let is_valid : valid w := proj1 is_described.
Let poisson := gaps_exponential w q is_described.
Let lambda_pos := proj1 poisson.
Let g_pos := decay_pos w q is_described.
Let S_big := mean_gt_1 w is_valid.
Let rules := jobs_rules w q is_valid.
Local Notation gamma := (decay q).
Local Notation lambda := (rate q).
Local Notation proper := (proper w).
Local Notation tame := (tame proper heavier).

Section Means.
Variables (theta K0 most : R) (J : nat).
Hypothesis theta_pos : 0 <= theta.

(** A large total of sizes is a rising event. *)
Lemma large_tame : tame (fun t => one_if_less most (all_sizes (S J) t)).
Proof.
  apply tame_rising; [fairness|]. intros t t' _ _ order.
  pose proof (net_rises (S J) (fun _ => true) (fun _ => false) _ _ order). unfold all_sizes.
  cases; lra.
Qed.

(** The old jobs' factor is fair and tame, and reads only those jobs. *)
Lemma old_work_facts : let F :=
  old_work theta K0 most J in fair proper F /\ tame F /\ reads_jobs (S J) F.
Proof.
  repeat apply conj.
  - apply fair_mult; [now apply fair_grown|apply fair_chance; intros; cases; lra].
  - apply tame_mult, tame_minus; auto using tilted_tame, tame_constant, large_tame.
  - intros t t' same. unfold old_work, tilted. rewrite (backlog_reads (S J) t t' same).
    do 3 f_equal.
    apply sum_ext. intros p ?%in_seq. now rewrite same by lia.
Qed.

Variables (M h : R) (l : nat).
Hypotheses (M_pos : 0 <= M) (h_pos : 0 < h).

(** The i-th time's share, without the old jobs. *)
Definition share (i : nat) : R := let u := INR (S i) * h in
  (1 - exp (- theta * h)) * exp (- theta * u) * exp (- lambda * (INR (S (S i)) * h))
  * (older_factor w q theta M reach u * older_gap w q theta M reach B l u).

(** What is owed is tame. *)
Lemma owed_tame m i : tame (owed theta M B K0 most h reach (S l) J m i).
Proof.
  apply tame_mult; apply tame_scale.
  - apply tame_same with (fun t => 1 - (1 - one_if_less (INR (S (S i)) * h) (since_last (t m))));
      [|intros; ring].
    apply tame_minus, tame_rising; [apply tame_constant|apply bounded_chance; intros; cases; lra|].
    intros t t' _ _ order. destruct (order m) as (_ & _ & ?). cases; lra.
  - apply (tame_beyond w), tame_mult; [now apply older_tame|apply (tame_beyond w), old_work_facts].
Qed.

(** The gap, the recent jobs and the old ones are independent. *)
Lemma owed_mean m i extra :
  over_jobs w q (m + (1 + (S l + (S J + extra)))) (owed theta M B K0 most h reach (S l) J m i)
  = share i * over_jobs w q (S J) (old_work theta K0 most J).
Proof.
  destruct old_work_facts as (old_fair & _ & old_reads). set (u := INR (S i) * h).
  set (c := (1 - exp (- theta * h)) * exp (- theta * u)).
  set (Z := due theta M B K0 most reach (S l) J u).
  assert (0 <= c) by (pose proof (exp_range (- theta * h) ltac:(nra)); apply Rmult_le_pos;
    [lra|fairness]).
  assert (recent_fair : fair proper (older theta M reach B (S l) u))
    by (eexists; now apply older_range).
  assert (fair proper Z) by (apply fair_mult; auto using fair_beyond).
  set (F (t : jobs) := c * one_if_less (INR (S (S i)) * h) (since_last (t 0%nat)) * Z (beyond 1 t)).
  replace (owed _ _ _ _ _ _ _ _ _ _ _) with (fun t => F (beyond m t)).
  - rewrite (over_jobs_newer w q is_valid m _ F). unfold F.
    rewrite newer_times_older; auto with fair; [|intros t t' same; now rewrite same by lia].
    unfold Z, due.
    rewrite newer_times_older, (ignore_older w q is_valid (S J)), older_mean; auto;
      [|apply older_reads].
    unfold share. fold u c. rewrite <- Rmult_assoc. do 2 f_equal. simpl over_jobs. unfold over_type.
    simpl since_last.
    erewrite average_ext by (intros; apply mean_of_constant).
    rewrite average_constant, mean_scale by regularity.
    f_equal. apply poisson. pose proof (pos_INR (S (S i))). nra.
  - extensionality t. unfold F, owed, cell, c. fold u Z.
    replace (beyond 1 (beyond m t)) with (beyond (S m) t)
      by (extensionality p; unfold beyond; f_equal; lia). unfold beyond at 1. rewrite Nat.add_0_r.
    ring.
Qed.

End Means.

(** The old jobs' total size is rarely above a large bound, so that costs at most 1. *)
Lemma large_is_rare theta K0 J : 0 <= theta -> exists most, 0 <= most /\
  over_jobs w q (S J) (tilted K0 theta (S J)) - 1 <= over_jobs w q (S J) (old_work theta K0 most J).
Proof.
  intros theta_pos. assert (start : has_constant gamma (fun x => one_if_less x 0) 0).
  { split; [split; intros; cases; lra| |apply (tends_as 0 _ _ (tends_constant 0)); auto; intros;
      unfold scaled; cases; lra].
    exists 1. intros x. unfold scaled. cases; [|lra]. pose proof (exp_range (gamma * x)). nra. }
  destruct (constant_after_jobs w q is_described _ _ (S J) (fun _ _ => true) (fun _ => false) start)
    as [_ _ rare].
  rewrite Rmult_0_l in rare. pose proof (exp_pos (- (theta * K0))) as small.
  destruct (eventually_somewhere (eventually_both (eventually_past 0) (rare _ small)))
    as (most & ? & _ & few).
  exists most. split; auto. pose proof (large_tame most J) as large.
  set (F t := one_if_less most (all_sizes (S J) t)) in *.
  unfold scaled in few. replace (fun t => one_if_less (most - _) 0) with F in few
    by (extensionality t; unfold F, all_sizes; cases; lra).
  assert (0 <= over_jobs w q (S J) F) by (apply (of_fair (rules _)), fair_step).
  destruct (old_work_facts theta K0 most J theta_pos) as (_ & ? & _).
  lapply (of_le_tame (rules (S J)) (tilted K0 theta (S J)) (fun t => old_work theta K0 most J t
    + exp (theta * K0) * F t)
    ltac:(now apply tilted_tame) ltac:(auto using tame_plus, tame_scale)).
  - rewrite (of_plus_tame (rules _)), (of_scale_tame (rules _)) by eauto using tame_scale,
      tame_bounded.
    assert (1 <= exp (gamma * most)) by (rewrite <- exp_0; apply exp_le; nra).
    assert (over_jobs w q (S J) F <= exp (- (theta * K0))) by nra.
    pose proof (exp_product (theta * K0) (- (theta * K0)) 0 ltac:(ring)) as one.
    rewrite exp_0 in one. pose proof (exp_pos (theta * K0)). nra.
  - intros t _. assert (tilted K0 theta (S J) t <= exp (theta * K0)) by (apply exp_le; cases; nra).
    unfold old_work, F. cases; lra.
Qed.

Let phi := factor w (fun _ => 1) (transform w) reach.
Let Q u := exp (- (lambda + gamma) * u) * older_limit w q reach u.

(** The limit is positive. *)
Lemma older_limit_pos u : 0 < older_limit w q reach u.
Proof. apply Rmult_lt_0_compat, exp_pos. apply Rinv_0_lt_compat. lra. Qed.

(** Q falls at the rate lambda phi, and phi rises. So one cell bounds its fall. *)
Lemma one_cell x h : 0 < h -> 1 <= phi (x + h) /\
  exp (- (lambda + gamma) * h) * (Q x - Q (x + h)) <= lambda * h * (phi (x + h) * Q (x + h)).
Proof.
  intros ?. assert (range : 1 <= phi (x + h) <= mean w).
  { rewrite <- (average_constant w is_valid 1) at 1.
    split; apply average_le; auto; intros i ?%(transform_gt_1 w is_valid); destruct Rle_dec; lra. }
  split; [lra|].
  assert (0 < Q (x + h)) by (apply Rmult_lt_0_compat; [apply exp_pos|apply older_limit_pos]).
  set (z := lambda * h * phi (x + h)). pose proof (rate_times_mean w q is_described) as is.
  assert (falls : Q x <= exp z * Q (x + h)).
  { unfold Q, older_limit, limit. rewrite !(Rmult_comm (/ _)), <- !Rmult_assoc, <- !exp_plus.
    apply Rmult_le_compat_r, exp_le; [apply Rlt_le, Rinv_0_lt_compat; lra|].
    enough (average w (fun n => (1 - transform w n) * Rmax (reach n - x) 0) + h * mean w
      <= average w (fun n => (1 - transform w n) * Rmax (reach n - (x + h)) 0) + h * phi (x + h))
      by (unfold z; rewrite <- is; nra).
    change (mean w) with (average w (transform w)). unfold phi, factor.
    rewrite <- !average_scale, <- !average_plus.
    apply average_le; auto. intros i ?%(transform_gt_1 w is_valid). cases; nra. }
  assert (0 < lambda * h) by nra.
  assert (z_in : 0 <= z <= (lambda + gamma) * h) by (unfold z; rewrite <- is; nra).
  pose proof (exp_tangent z 0) as tangent. rewrite exp_0 in tangent.
  pose proof (exp_pos (- (lambda + gamma) * h)).
  assert (exp (- (lambda + gamma) * h) * exp z <= 1) by (rewrite <- exp_plus; apply exp_range; lra).
  assert (exp (- (lambda + gamma) * h) * (exp z - 1) <= z) by nra. rewrite <- Rmult_assoc. fold z.
  nra.
Qed.

(** So a fine, long grid has nearly the whole fall, which is the limit at 0. *)
Lemma riemann_sum s : 0 < s < 1 -> exists h N, 0 < h /\ s <= exp (- (lambda + gamma) * h) /\
  s * s * older_limit w q reach 0 <= lambda * h * sum (seq 0 N) (fun i =>
    phi (INR (S i) * h) * Q (INR (S i) * h)).
Proof.
  intros range. destruct (small_multiple (lambda + gamma) (1 - s)) as (h & h_pos & ?); [lra|].
  pose proof (exp_ineq1_le (- (lambda + gamma) * h)). pose proof (older_limit_pos 0).
  destruct (eventually_both (eventually_past B) (tends_scale (/ mean w)
    (exp_vanishes (lambda + gamma) ltac:(lra))
    ((1 - s) * older_limit w q reach 0) ltac:(nra))) as [far ends], (enough_steps h far h_pos)
    as [N ?].
  exists h, N. split; auto. split; [lra|]. destruct (ends (INR N * h) ltac:(lra)) as [past little].
  rewrite <- sum_scale.
  eapply Rle_trans,
    (sum_le _ (fun i => exp (- (lambda + gamma) * h) * (- Q (INR (S i) * h) - - Q (INR i * h)))).
  - rewrite sum_scale, (sum_telescopes N (fun i => - Q (INR i * h))), Rmult_assoc.
    apply Rmult_le_compat; try nra.
    simpl INR. unfold Q. rewrite Rmult_0_l, Rmult_0_r, exp_0. unfold older_limit at 2.
    rewrite (proj1 (past_reach w _ _ B is_valid reach _ short past)). lra.
  - intros i _. replace (INR (S i) * h) with (INR i * h + h) by (rewrite S_INR; ring).
    destruct (one_cell (INR i * h) h h_pos). lra.
Qed.

(** One time's share is nearly its term of that sum. *)
Lemma share_at_least s keep theta M h l i :
  0 < s < 1 -> 0 < keep < 1 -> s <= keep ^ S l -> 0 < h -> 0 <= M ->
  s <= exp (- (lambda + gamma) * h) -> s * gamma <= theta <= gamma ->
  (forall n, In n (all_types w) -> keep * transform w n <= gain q theta M n) ->
  (forall u, 0 <= u ->
    s * older_limit w q reach u <= steps_from (gap_law q) gamma phi (last_gap q gamma B) l u) ->
  s ^ 4 * gamma * h * (phi (INR (S i) * h) * Q (INR (S i) * h)) <= share theta M h l i.
Proof.
  intros ? keep_in ? h_pos M_pos fine ? keeps near. unfold share.
  rewrite (S_INR (S i)), Rmult_plus_distr_r, Rmult_1_l.
  assert (u_pos : 0 <= INR (S i) * h) by (pose proof (pos_INR (S i)); nra).
  set (u := INR (S i) * h) in *. assert (0 <= theta) by nra.
  pose proof (older_at_least w q reach B is_described keep theta M l u keep_in ltac:(lra) M_pos
    u_pos keeps) as gaps. fold phi in gaps.
  pose proof (share_power keep l keep_in). pose proof (older_limit_pos u).
  specialize (near u u_pos).
  assert (1 <= phi u) by (replace u with (u - h + h) by ring; now apply one_cell).
  assert (sizes : keep * phi u <= older_factor w q theta M reach u) by (apply (factor_keeps w q);
    auto; intros n ?%keeps; lra).
  assert (jobs : s * (phi u * (s * older_limit w q reach u)) <= older_factor w q theta M reach u
    * older_gap w q theta M reach B l u).
  { apply Rle_trans with (keep ^ S l * (phi u * (s * older_limit w q reach u)));
      [apply Rmult_le_compat_r; auto; apply Rmult_le_pos; nra|].
    apply Rle_trans with (keep * phi u * (keep ^ l * (s * older_limit w q reach u))); [simpl; lra|].
    apply Rmult_le_compat; auto; [nra|apply Rmult_le_pos; nra|nra]. }
  apply Rle_trans with (s * gamma * h * s * exp (- (lambda + gamma) * u) *
    (s * (phi u * (s * older_limit w q reach u)))); [right; unfold Q; ring|].
  apply Rmult_le_compat; auto; [repeat apply Rmult_le_pos; lra || fairness|do 2 (apply Rmult_le_pos;
    try nra)|].
  apply Rle_trans with (theta * h * exp (- (lambda + gamma) * h) * exp (- (lambda + gamma) * u)).
  - apply Rmult_le_compat_r; [fairness|]. apply Rmult_le_compat; auto; try nra.
    repeat apply Rmult_le_pos; lra.
  - apply Rle_trans with (exp (- theta * h) * (theta * h) * exp (- theta * u)
      * exp (- lambda * (u + h))).
    + rewrite (Rmult_comm (exp (- theta * h))), !(Rmult_assoc (theta * h)), <- !exp_plus.
      apply Rmult_le_compat_l, exp_le; nra.
    + do 2 (apply Rmult_le_compat_r; [fairness|]).
      pose proof (exp_tangent (- theta * h) 0) as tangent. rewrite exp_0 in tangent. lra.
Qed.

(** So the shares add up to nearly gamma / lambda times the limit, for every theta near gamma. *)
Theorem enough_times s : 0 < s < 1 -> exists h N l M least, 0 < h /\ 0 <= M /\ 0 < least < gamma /\
  forall theta, least <= theta <= gamma -> s * exp (gamma * B) <= exp (theta * B) /\
  s ^ 6 * (gamma / lambda * older_limit w q reach 0) <= sum (seq 0 N) (share theta M h l).
Proof.
  intros range. destruct (riemann_sum s range) as (h & N & h_pos & fine & whole).
  destruct (eventually_somewhere (older_near w q reach B is_described B_pos short s range))
    as [many near], (enough_steps 1 many Rlt_0_1) as [l ?].
  destruct (slightly_less (S l) s 1) as (keep & keep_in & ?); try lra.
  destruct (slightly_less 2 (Rmax keep s) 1) as (part & part_in & parts); try (cases; lra).
  assert (keep <= part * part /\ s <= part) as [? ?] by (revert parts; simpl; cases; nra).
  destruct (eventually_somewhere (eventually_both (eventually_past B)
    (capped_transforms w q is_described part part_in))) as (M & ? & sizes).
  destruct (small_multiple M (1 - part)) as (d & ? & _ & small); [lra|].
  exists h, N, l, M, (Rmax (s * gamma) (gamma - d)). split; auto. split; [lra|].
  split; [cases; nra|]. intros theta inside.
  assert (s * gamma <= theta /\ gamma - d <= theta) as [? ?] by (revert inside; cases; lra).
  assert (close : forall x, 0 <= x <= M -> part * exp (gamma * x) <= exp (theta * x)).
  { intros x ?. eapply Rle_trans, (exp_tangent (gamma * x)). rewrite Rmult_comm.
    apply Rmult_le_compat_l; [fairness|nra]. }
  split; [generalize (close B ltac:(lra)) (exp_pos (gamma * B)); nra|].
  eapply Rle_trans, sum_le; [|intros i _; apply (share_at_least s keep); auto; try lra].
  - rewrite sum_scale. apply (Rmult_le_compat_l (s ^ 4 * (gamma / lambda))) in whole;
      [|apply Rmult_le_pos; [apply pow_le; lra|now apply Rlt_le, Rdiv_lt_0_compat]].
    eapply Rle_trans, Rle_trans; [|exact whole|]; right; field; lra.
  - intros n I. apply Rle_trans with (part * mean_of (size_law q n) (grown gamma M)).
    + generalize (sizes n I) (transform_gt_1 w is_valid n I).
      change (capped _ M) with (grown gamma M). nra.
    + assert (regular (grown gamma M) /\ regular (grown theta M)) as [? ?]
        by (pose proof (Rmult_lt_0_compat s gamma (proj1 range) g_pos); split; apply regular_grown;
        lra).
      rewrite <- mean_scale by auto. apply mean_le; try regularity. intros. apply close. cases; lra.
  - intros u ?. apply near; lra.
Qed.

End Queue.
