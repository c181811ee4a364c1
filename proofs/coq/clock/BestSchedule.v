(** * No blind schedule beats gamma-Boost

    Under any such schedule the jobs pay about gamma-Boost's ratio times E[e^(theta V)] each. By
    Payments.v, their tail then cannot have a smaller constant. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Clock Sums Floors Expectation Eventually.
From CounterBoost Require Import Averaging Variation Laws Moments Exponential Existence Jobs.
From CounterBoost Require Import Factors Staircase Backlog QueuePrefactor OldWork Payments Servers.
From CounterBoost Require Import Kernel Neighbours Approach TimePrefactor Packing Blindness Grid.

Section Queue.
Variables (w : workload) (q : queue) (start : schedule).
Hypotheses (is_described : describes w q) (blind : is_blind_schedule start).
Hypothesis gaps : is_subadditive (gap_law q).
Hypothesis sizes : forall i, In i (all_types w) -> is_subadditive (size_law q i).
Let is_valid : valid w := proj1 is_described.
Let g_pos := decay_pos w q is_described.
Let rules := jobs_rules w q is_valid.
Local Notation gamma := (decay q).
Local Notation proper := (proper w).
Local Notation b := (gamma_boost w q).

(** E[e^(theta R)] for the job at place p, with its wait and its size capped. *)
Definition pays (theta K : R) (total p : nat) : R :=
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
  <= INR count * INR N + exp (- theta * B) * sum (seq 0 total) (pays theta K total).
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
Theorem jobs_pay x : 0 <= x < time_ratio w q b -> exists least C, 0 < least < gamma /\
  forall theta K0 J, least <= theta <= gamma -> exists K ends, 0 <= K /\ forall count,
  INR count * (x * over_jobs w q (S J) (tilted K0 theta (S J)) - C)
    <= sum (seq 0 (count + ends)) (pays theta K (count + ends)).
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
  intros count.
  pose proof (jobs_cover B highest theta M K0 most h N l J count ltac:(lra) M_pos most_pos h_pos)
    as covered. cbv zeta in covered.
  assert (0 <= over_jobs w q (S J) (old_work theta K0 most J))
    by (apply (of_fair (rules _)), old_work_facts; lra).
  set (W := sum (seq 0 N) _) in *. set (Old := over_jobs _ _ _ (old_work _ _ _ _)) in *.
  set (Paid := sum _ (pays _ _ _)) in *.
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
Lemma pays_by_tails T h theta K I older newer : 0 < h -> 0 < theta -> 2 * K <= time T h I ->
  pays theta K (older + 1 + newer) newer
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

(** So if the tail is within c, the jobs of a long path pay at most about c Gamma each. *)
Lemma pay_at_most c T h theta K Gamma : 0 <= c -> 0 < h -> 0 < theta ->
  (forall I, steps T h theta I (fun t => exp (- gamma * t)) <= Gamma) ->
  (forall t, T <= t -> exists N, forall older newer, (N <= older)%nat -> (N <= newer)%nat ->
     late_under w q start t older newer <= c * exp (- gamma * t)) ->
  exists N C, forall n, sum (seq 0 (N + n + N)) (pays theta K (N + n + N))
    <= C + INR n * (exp (theta * T) + c * Gamma).
Proof.
  intros ? h_pos theta_pos at_most within. destruct (enough_steps h (2 * K - T) h_pos) as [I ?].
  assert (each : forall i, In i (seq 0 I) -> eventually (fun z => forall older newer, z
    <= INR older -> z <= INR newer ->
    late_under w q start (time T h i) older newer <= c * exp (- gamma * time T h i))).
  { intros i _. destruct (within _ (time_late T h h_pos i)) as [N ok]. exists (INR N). intros.
    apply ok; apply INR_le; lra. }
  destruct (eventually_somewhere (eventually_all _ _ each)) as [z middle],
    (enough_steps 1 z Rlt_0_1) as [N ?].
  set (most := exp (theta * K) * exp (theta * K)). exists N, (2 * INR N * most). intros n.
  assert (ends : forall p, pays theta K (N + n + N) p <= most).
  { intros. apply (of_between (rules _) 0). intros t _.
    split; [apply Rmult_le_pos|apply Rmult_le_compat]; try apply Rlt_le, exp_pos; apply exp_le;
      cases; nra. }
  apply Rle_trans with (sum (seq 0 N) (fun _ => most) + sum (seq 0 n) (fun _ => exp (theta * T)
    + c * Gamma) + sum (seq 0 N) (fun _ => most));
    [|rewrite (sum_constant N 0 most), (sum_constant n 0 (exp (theta * T) + c * Gamma)) by auto;
    lra].
  rewrite !sum_split. repeat apply Rplus_le_compat; apply sum_le; auto. intros p ?%in_seq.
  replace (N + n + N)%nat with (N + (n - S p) + 1 + (N + p))%nat by lia.
  eapply Rle_trans; [apply (pays_by_tails T h theta K I); auto; unfold time; lra|].
  apply Rplus_le_compat_l.
  eapply Rle_trans; [apply (steps_le T h theta h_pos theta_pos I _ (fun t => c * exp (- gamma * t)
    + 0))|rewrite steps_linear; specialize (at_most I); nra].
  intros i ?. rewrite Rplus_0_r. apply middle; [apply in_seq; lia|..]; rewrite plus_INR;
    generalize (pos_INR p) (pos_INR (n - S p)); lra.
Qed.

(** The two cannot both hold for a large Gamma. *)
Theorem no_lighter_tail c_F c : is_backlog_constant w q c_F -> 0 <= c < c_F * time_ratio w q b ->
  ~ in_the_tail (fun t older newer => late_under w q start t older newer <= c * exp (- gamma * t)).
Proof.
  intros is_constant range [from within]. pose proof (proj1 is_constant).
  set (rho := time_ratio w q b) in *. assert (0 < rho) by nra.
  destruct (slightly_less 3 ((c + c_F * rho) / 2) (c_F * rho)) as (s & s_in & near); try lra.
  set (gain := (c_F * rho - c) / 2).
  destruct (jobs_pay (s * rho)) as (least & C & least_in & pay); [fold rho; nra|].
  destruct (tilted_grows w q is_described c_F s from is_constant s_in)
    as (T & h & ? & T_pos & h_pos & grows).
  destruct (enough_steps gain (C + s * rho * (s * (s * c_F + 1)) + exp (gamma * T) + 1))
    as [big large]; [unfold gain; lra|].
  destruct (grows least (INR big) least_in (pos_INR _))
    as (theta & Gamma & K0 & J & inside & ? & _ & at_most & moment).
  destruct (pay theta K0 J inside) as (K & ends & _ & at_least). set (E := over_jobs _ _ _ _) in *.
  destruct (pay_at_most c T h theta K Gamma) as (N & D & total); auto; try lra;
    [intros; apply within; lra|].
  set (cheap := exp (theta * T) + c * Gamma) in *. assert (dear : cheap + 1 <= s * rho * E - C).
  { assert (exp (theta * T) <= exp (gamma * T)) by (apply exp_le; nra).
    apply (Rmult_le_compat_l (s * rho)) in moment; [|nra].
    pose proof (pos_INR big). assert (INR big * gain <= Gamma * (s ^ 3 * (c_F * rho) - c))
      by (apply Rmult_le_compat; unfold gain; lra).
    unfold cheap. simpl in *. lra. }
  destruct (enough_steps 1 (D + INR ends * cheap - 2 * INR N * (cheap + 1)) Rlt_0_1) as [n many].
  specialize (at_least (N + n + N)%nat). specialize (total (n + ends)%nat).
  replace (N + (n + ends) + N)%nat with (N + n + N + ends)%nat in total by lia.
  apply (Rmult_le_compat_l (INR (N + n + N))) in dear; [|apply pos_INR]. rewrite !plus_INR in *.
  lra.
Qed.

End Queue.

(** No blind schedule has a smaller prefactor than gamma-Boost. *)
Theorem best_of_all_schedules_holds : best_of_all_schedules.
Proof.
  intros w q best is_described is_best gaps sizes start c blind small within.
  destruct (backlog_constant_exists w q is_described) as (c_Z & is_constant & known).
  pose proof (tail_unique (fun t older newer => _ * late_under w q _ t older newer) _ _ is_best
    (proj1 (time_prefactor_holds w q c_Z is_described is_constant) _)).
  pose proof (proj1 known). destruct (spread_of w (gamma_boost w q)) as (B & ? & ?).
  assert (0 < time_ratio w q (gamma_boost w q)) by (eapply time_ratio_pos; eauto).
  apply (no_lighter_tail w q start is_described blind gaps sizes _ (Rmax c 0) known); [cases; nra|].
  apply (eventually_so within). intros t [N ok]. exists N. intros.
  eapply Rle_trans; [now apply ok|].
  apply Rmult_le_compat_r, Rmax_l. fairness.
Qed.

(** A size that is always x. *)
Lemma fixed_size x : 0 <= x -> { X : law | forall f, mean_of X f = f x }.
Proof.
  intros. destruct (law_from_rules (fun f => f x)) as [X is]; [constructor; auto|]. exists X.
  now rewrite is.
Qed.

(** Its expectations are values. *)
Lemma fixed_expectation X x f :
  (forall f, mean_of X f = f x) -> 0 <= x -> nondecreasing f -> expectation X f (f x).
Proof.
  intros is ? rising. split; [intros y (cap & ? & ->); rewrite is; apply rising; cases; lra|].
  intros y above. apply above. exists x. now rewrite is, Rmin_left by lra.
Qed.

(** Every workload is that of a queue with fixed sizes. *)
Lemma queue_of w : valid w -> exists q, describes w q /\ is_subadditive (gap_law q) /\
  forall i, is_subadditive (size_law q i).
Proof.
  intros is_valid. pose proof (mean_gt_1 w is_valid).
  destruct (smooth_law 1 1) as (A & ? & tail); try lra.
  set (x i := Rabs (ln (transform w i) / (mean w - 1))). set (X i := fixed_size (x i) (Rabs_pos _)).
  exists {| rate := 1; decay := mean w - 1; gap_law := A; size_law i := proj1_sig (X i) |}.
  split; [|split; auto]; simpl.
  - split; auto. simpl. do 2 (split; [lra|]). split; [intros; rewrite tail by auto; ring|].
    intros i ?%(transform_gt_1 w is_valid).
    assert (each : forall theta, 0 <= theta ->
      expectation (proj1_sig (X i)) (fun s => exp (theta * s)) (exp (theta * x i)))
      by (intros; apply (fixed_expectation _ (x i) (fun s => exp (theta * s)));
      [apply (proj2_sig (X i))|apply Rabs_pos|now apply rising_exp]).
    split; [|exists (mean w), (exp (mean w * x i)); split; [|apply each]; lra].
    replace (transform w i) with (exp ((mean w - 1) * x i)); [apply each; lra|]. unfold x.
    rewrite Rabs_right by (apply Rle_ge, Rlt_le, Rdiv_lt_0_compat;
      [rewrite <- ln_1; apply ln_increasing|]; lra).
    replace (_ * _) with (ln (transform w i)) by (field; lra). apply exp_ln. lra.
  - intros i f g _ _. rewrite !(proj2_sig (X i)). lra.
Qed.

(** The paper's scheduler is a blind schedule, so it does not beat gamma-Boost. *)
Theorem clock_beats_counter_holds : clock_beats_counter.
Proof.
  intros w b is_valid. destruct (queue_of w is_valid) as (q & is_described & gaps & sizes).
  destruct (queue_prefactor_holds w q is_described) as (c_Z & ? & is_constant & prefactor).
  destruct (time_prefactor_holds w q c_Z is_described is_constant) as [tails <-]. apply Rnot_lt_le.
  intros lighter.
  pose proof (mean_gt_1 w is_valid). apply (Rmult_lt_compat_l (c_Z * mean w)) in lighter; [|nra].
  set (best := c_Z * mean w * time_ratio _ _ _) in *. set (c := c_Z * mean w * ratio w b) in *.
  apply (best_of_all_schedules_holds w q best is_described (tails _) gaps (fun i _ =>
    sizes i) _ ((c + best) / 2)
    (servers_are_blind_holds (by_counter b))); [lra|].
  apply (eventually_so (prefactor b ((best - c) / 2) ltac:(lra))). intros t [N near]. exists N.
  intros older newer many many'.
  specialize (near _ _ many many'). fold c in near.
  replace (late_under _ _ _ _ _ _) with (late w q b t older newer).
  - apply Rmult_le_reg_l with (exp (decay q * t)); [apply exp_pos|].
    rewrite (Rmult_comm ((c + best) / 2)), <- Rmult_assoc, (exp_product _ _ 0), exp_0 by ring.
    split_Rabs; lra.
  - unfold late, late_under. rewrite !over_paths_is. f_equal. extensionality jobs.
    rewrite servers_agree_holds; auto. rewrite path_length. lia.
Qed.
