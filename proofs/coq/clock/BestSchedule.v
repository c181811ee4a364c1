(** * No blind schedule beats gamma-Boost

    Under any such schedule the jobs pay about gamma-Boost's ratio times E[e^(theta V)] each. By
    LateShares.v, their tail then cannot have a smaller constant. *)

From Coq Require Import Arith List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Clock Sums Floors Expectation Eventually.
From CounterBoost Require Import Averaging Variation Laws Moments Exponential Existence Jobs.
From CounterBoost Require Import Factors Staircase Backlog QueuePrefactor OldWork Payments Servers.
From CounterBoost Require Import Kernel Neighbours Approach TimePrefactor Packing Blindness Grid.
From CounterBoost Require Import LateShares.

Section Queue.
Variables (w : workload) (q : queue).
Hypothesis is_described : describes w q.
Hypothesis gaps : is_subadditive (gap_law q).
Hypothesis sizes : forall i, In i (all_types w) -> is_subadditive (size_law q i).
Let is_valid : valid w := proj1 is_described.
Let g_pos := decay_pos w q is_described.
Let rules := jobs_rules w q is_valid.
Local Notation gamma := (decay q).
Local Notation proper := (proper w).
Local Notation b := (gamma_boost w q).

(** E[e^(theta R)] for the job at place p, with its wait and its size capped. *)
Definition pays (start : schedule) (theta K : R) (total p : nat) : R :=
  over_jobs w q total (fun t =>
    grown theta K (size (t p)) * grown theta K (wait_at start total t p)).

(** e^(gamma b_i) is r_i, so the boosts are positive. *)
Lemma boost_is i :
  In i (all_types w) -> 0 <= b i /\ exp (gamma * b i) = transform w i / (transform w i - 1).
Proof.
  intros ?%(transform_gt_1 w is_valid). assert (1 < transform w i / (transform w i - 1)).
  { assert (transform w i / (transform w i - 1) * (transform w i - 1) = transform w i)
      by (field; lra). nra. }
  unfold gamma_boost.
  split; [apply Rlt_le, Rdiv_lt_0_compat; auto; rewrite <- ln_1; apply ln_increasing; lra|].
  rewrite Rmult_comm. unfold Rdiv at 1. rewrite Rmult_assoc, Rinv_l, Rmult_1_r by lra. apply exp_ln.
  lra.
Qed.

Section Reach.
Variable B : R.
Hypotheses (B_pos : 0 <= B) (highest : forall i, In i (all_types w) -> b i <= B).

(** A job is eligible this long after it comes. That is its boosted arrival, delayed by B. *)
Let reach i := B - b i.
Let short : within w B reach.
Proof. intros i [? _]%boost_is. unfold reach. lra. Qed.

(** What is due comes to gamma-Boost's ratio. *)
Lemma due_is_ratio :
  exp (gamma * B) * (gamma / rate q * older_limit w q reach 0) = time_ratio w q b.
Proof.
  pose proof is_described as (_ & ? & is & _). pose proof (mean_gt_1 w is_valid).
  unfold time_ratio, older_limit, limit.
  rewrite (sum_ext _ (fun i => _ * exp _) (fun i => probability w i * transform w i
    + -1 * probability w i)).
  - rewrite sum_plus, sum_scale, (proj1 is_valid). fold (mean w).
    rewrite (average_ext w _ (fun i => (transform w i - 1) * b i + (- B * transform w i + B)))
      by (intros i ?%highest; unfold reach; rewrite Rmax_left by lra; ring).
    rewrite !average_plus, average_scale, average_constant by auto.
    change (average w (transform w)) with (mean w).
    replace (sum _ (fun i => _ * (_ - 1) * _)) with (average w (fun i => (transform w i - 1) * b i))
      by (apply sum_ext; intros; ring).
    set (x := average _ _).
    replace (rate q * (x + _)) with (rate q * x + - (gamma * B)) by (rewrite <- is; ring).
    rewrite exp_plus, exp_Ropp. pose proof (exp_pos (gamma * B)). set (e := exp (gamma * B)) in *.
    rewrite <- is. field. lra.
  - intros i inside. pose proof (transform_gt_1 w is_valid i inside).
    rewrite <- Ropp_mult_distr_l, exp_Ropp, (proj2 (boost_is i inside)). field. lra.
Qed.

Variable start : schedule.
Hypothesis blind : is_blind_schedule start.

(** A payment stays bounded when it is weighted by the job's r_i. *)
Lemma weighted_payment_fair theta K total p : 0 <= theta -> 0 <= K ->
  fair proper (fun t => transform w (kind (t p)) / (transform w (kind (t p)) - 1)
    * payment theta K (wait_at start total t p) (size (t p))).
Proof.
  intros. apply fair_mult.
  - exists (exp (gamma * B)). intros t ok. destruct (ok p) as [inside _].
    rewrite <- (proj2 (boost_is _ inside)). split; [fairness|].
    apply exp_le. specialize (highest _ inside). nra.
  - eexists. intros t ok. apply payment_range; auto. apply ok.
Qed.

(** All that is owed, on average, is covered by what the jobs pay. *)
Lemma jobs_cover theta M K0 most h N l J count :
  0 <= theta <= gamma -> 0 <= M -> 0 <= most -> 0 < h ->
  let K := INR (S (S l)) * M + most in let total := (count + (S l + S J))%nat in
  INR count * (sum (seq 0 N) (share w q reach B theta M h l) * over_jobs w q (S J)
    (old_work theta K0 most J))
  <= INR count * INR N + exp (- theta * B) * sum (seq 0 total) (pays start theta K total).
Proof.
  intros [theta_pos ?] M_pos most_pos h_pos K total.
  assert (K_pos : 0 <= K) by (pose proof (pos_INR (S (S l))); unfold K; nra).
  set (r (t : jobs) p := transform w (kind (t p)) / (transform w (kind (t p)) - 1)
    * payment theta K (wait_at start total t p) (size (t p))).
  assert (r_fair : forall p, fair proper (fun t => r t p))
    by (intros; now apply weighted_payment_fair).
  pose proof (fun m i => owed_tame w reach B theta K0 most J theta_pos M h l M_pos m i)
    as owed_is_tame.
  assert (0 <= INR count * INR N) by (apply Rmult_le_pos; apply pos_INR).
  apply Rle_trans with (over_jobs w q total (fun t => sum (seq 0 count) (fun m =>
    sum (seq 0 N) (fun i => owed theta M B K0 most h reach (S l) J m i t)))).
  { rewrite (of_sum (rules total)) by auto using tame_sum. right. symmetry. apply sum_constant.
    intros m ?.
    rewrite (of_sum (rules total)), Rmult_comm, <- sum_scale by auto. apply sum_ext. intros i _.
    replace total with (m + (1 + (S l + (S J + (count - S m)))))%nat by lia. rewrite Rmult_comm.
    now apply owed_mean. }
  eapply Rle_trans, Rle_trans;
    [|apply (jobs_subadditive w q is_described gaps sizes total (seq 0 total) (INR count * INR N)
    (fun p t => exp (- theta * B) * r t p)); auto with fair|].
  - apply (of_le (rules total)); [eauto using tame_bounded, tame_sum|apply fair_bounded, fair_plus,
      fair_sum; auto with fair|]. intros t ok.
    eapply Rle_trans; [apply (all_times w theta M B K0 most K h reach (S l) J); auto using Rle_refl;
      now apply (blind_waits w start total)|].
    apply Rplus_le_compat_l, sum_le. intros p _. unfold r. rewrite <- Rmult_assoc.
    apply Rmult_le_compat_r; [apply payment_range; auto; apply ok|].
    destruct (boost_is _ (proj1 (ok p))) as [? <-]. rewrite <- exp_plus. apply exp_le. unfold reach.
    nra.
  - rewrite <- sum_scale. apply Rplus_le_compat_l, sum_le. intros p ?%in_seq.
    rewrite (of_scale (rules total)) by fairness.
    apply Rmult_le_compat_l; [fairness|]. apply blind_payment; auto. lia.
Qed.

End Reach.

(** So each job pays nearly the ratio times E[e^(theta V)], less a constant. *)
Theorem jobs_pay x : 0 < x < time_ratio w q b -> exists least C, 0 < least < gamma /\
  forall theta K0 J, least <= theta <= gamma -> exists K ends, 0 <= K /\ forall start count,
  is_blind_schedule start -> INR count * (x * over_jobs w q (S J) (tilted K0 theta (S J)) - C)
    <= sum (seq 0 (count + ends)) (pays start theta K (count + ends)).
Proof.
  intros range. destruct (types_bounded w b) as (B & ? & highest). assert (B_pos : 0 <= B) by lra.
  destruct (slightly_less 7 x (time_ratio w q b)) as (s & s_in & near); try lra.
  destruct (enough_times w q (fun i => B - b i) B is_described B_pos) with (s := s)
    as (h & N & l & M & least & h_pos & M_pos & ? & shares);
    [intros i [? _]%boost_is; lra|auto|].
  exists least, (x + exp (gamma * B) * INR N). split; auto. intros theta K0 J inside.
  destruct (shares theta inside) as [close enough].
  destruct (large_is_rare w q is_described theta K0 J ltac:(lra)) as (most & most_pos & old).
  exists (INR (S (S l)) * M + most), (S l + S J)%nat. split; [pose proof (pos_INR (S (S l))); nra|].
  intros start count blind.
  pose proof (jobs_cover B highest start blind theta M K0 most h N l J count ltac:(lra) M_pos
    most_pos h_pos) as covered. cbv zeta in covered.
  assert (0 <= over_jobs w q (S J) (old_work theta K0 most J))
    by (apply (of_fair (rules _)), old_work_facts; lra).
  set (W := sum (seq 0 N) _) in *. set (Old := over_jobs _ _ _ (old_work _ _ _ _)) in *.
  set (Paid := sum _ (pays _ _ _ _)) in *.
  rewrite <- (due_is_ratio B highest) in near, range. set (D := gamma / _ * _) in *.
  pose proof (exp_pos (gamma * B)). assert (0 < D) by nra.
  assert (x <= exp (theta * B) * W).
  { eapply Rle_trans, Rmult_le_compat; [| | |exact close|exact enough];
      [simpl in *; lra|nra|apply Rmult_le_pos; [apply pow_le|]; lra]. }
  apply (Rmult_le_compat_l (exp (theta * B))) in covered; [|fairness].
  rewrite Rmult_plus_distr_l, <- (Rmult_assoc _ (exp _)), (exp_product _ _ 0), exp_0 in covered
    by ring.
  assert (exp (theta * B) <= exp (gamma * B)) by (apply exp_le; nra). pose proof (pos_INR N).
  pose proof (pos_INR count).
  enough (x * over_jobs w q (S J) (tilted K0 theta (S J)) - (x + exp (gamma * B) * INR N)
    <= exp (theta * B) * W * Old - exp (theta * B) * INR N); nra.
Qed.

(** What a job pays is at most a staircase of its tails. *)
Lemma pays_by_tails start T h theta K I older newer :
  0 < h -> 0 < theta -> 2 * K <= time T h I -> pays start theta K (older + 1 + newer) newer
  <= exp (theta * T) + steps T h theta I (fun x => late_under w q start x older newer).
Proof.
  intros h_pos theta_pos far. set (total := (older + 1 + newer)%nat).
  set (late x (t : jobs) := one_if_less x (finish start (path_of total t) older
    - arrival (path_of total t) older)).
  assert (each : forall i, fair proper (fun t => rise T h theta i * late (time T h i) t))
    by (intros; apply fair_mult, fair_step; now apply fair_constant, rise_nonneg).
  eapply Rle_trans, Rle_trans;
    [|apply (jobs_subadditive w q is_described gaps sizes total (seq 0 I) (exp (theta * T))
    (fun i t => rise T h theta i * late (time T h i) t)); auto with fair|].
  - apply (of_fair_le (rules total)); [apply fair_plus, fair_sum; auto with fair|]. intros t _.
    split; [apply Rmult_le_pos; apply Rlt_le, exp_pos|].
    eapply Rle_trans, stairs_follow; auto. unfold grown, wait_at, finish. rewrite <- exp_plus.
    rewrite <- (proj1 (job_by_place total t newer ltac:(lia))).
    replace (total - 1 - newer)%nat with older by lia. apply exp_le. cases; nra.
  - apply Rplus_le_compat_l, sum_le. intros i _. unfold late_under. rewrite over_paths_is.
    apply Req_le, (of_scale (rules total)); [apply fair_bounded, fair_step|now apply rise_nonneg].
Qed.

Definition late_at (start : schedule) t total n : R := late_under w q start t n (total - S n).

(** On a long path the few jobs at its ends do not matter. *)
Lemma scheduled_jobs_pay : jobs_pay_about w q is_blind_schedule late_at (time_ratio w q b).
Proof.
  intros x (least & C & near & pay)%jobs_pay. exists least, (C + 1). split; auto.
  intros theta K0 J T h inside _ h_pos.
  destruct (pay theta K0 J inside) as (K & ends & _ & at_least). set (E := over_jobs _ _ _ _) in *.
  destruct (enough_steps h (2 * K - T) h_pos) as [I far].
  destruct (enough_steps 1 (INR ends * (x * E - C)) Rlt_0_1) as [N many].
  exists I, (N + ends)%nat. intros start n blind long.
  specialize (at_least start (n - ends)%nat blind).
  rewrite Nat.sub_add, minus_INR in at_least by lia. pose proof (le_INR N n ltac:(lia)).
  apply Rle_trans with (sum (seq 0 n) (pays start theta K n)); [lra|]. rewrite sum_backwards.
  apply Rle_trans with (sum (seq 0 n) (fun m =>
    exp (theta * T) + steps T h theta I (fun t => late_at start t n m))).
  - apply sum_le. intros m ?%in_seq. replace (0 + n - 1 - m)%nat with (n - S m)%nat by lia.
    replace n with (m + 1 + (n - S m))%nat at 1 by lia. apply pays_by_tails; unfold time; lra.
  - rewrite sum_plus, (sum_constant n 0 (exp (theta * T))) by auto. unfold steps. rewrite sum_swap.
    apply Rplus_le_compat_l, sum_le. intros. apply Req_le, sum_scale.
Qed.

(** gamma-Boost's prefactor is its ratio, times the constant of the backlog's tail. *)
Lemma backlog_and_boost best : tail_tends_to w q (server (by_time b)) best ->
  exists c_F, is_backlog_constant w q c_F /\ 0 < time_ratio w q b /\ best = c_F * time_ratio w q b.
Proof.
  intros is_best. destruct (backlog_constant_exists w q is_described) as (c_Z & is_constant & ?).
  destruct (spread_of w b) as (B & ? & ?). exists (c_Z * mean w). split; auto.
  split; [eapply time_ratio_pos; eauto|].
  pose proof (proj1 (time_prefactor_holds w q c_Z is_described is_constant) b).
  apply Rle_antisym; eapply (tail_unique (fun t older newer =>
    exp (gamma * t) * late_under w q (server (by_time b)) t older newer)); eauto.
Qed.

End Queue.

(** Under any lottery of blind schedules, too many jobs are late. *)
Theorem best_schedule_on_average_holds : best_schedule_on_average.
Proof.
  intros w q best is_described is_best gaps sizes c from.
  destruct (backlog_and_boost w q is_described best is_best) as (c_F & is_constant & positive & ->).
  exact (too_many_are_late w q is_described _ _ c_F _ is_constant positive
    (scheduled_jobs_pay w q is_described gaps sizes) c from).
Qed.

(** So no blind schedule has a smaller prefactor than gamma-Boost. *)
Theorem best_of_all_schedules_holds : best_of_all_schedules.
Proof.
  intros w q best is_described is_best gaps sizes start c blind small within.
  destruct (backlog_and_boost w q is_described best is_best) as (c_F & is_constant & positive & ->).
  apply (none_within w q is_described _ _ c_F _ is_constant positive
    (scheduled_jobs_pay w q is_described gaps sizes)) with (c := c) (s := start); auto.
  - intros. apply late_at_most_one, is_described.
  - apply (eventually_so within). intros t [N ok]. exists N. intros older newer. unfold late_at.
    replace (older + 1 + newer - S older)%nat with newer by lia. apply ok.
Qed.
