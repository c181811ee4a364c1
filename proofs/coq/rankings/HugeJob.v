(** * One huge job does not matter

    A climb of p + 1 jobs, one of which is nearly all of it, adds at most a constant times kappa^p
    to E[e^(gamma V)]. Here kappa < 1 is the transform at gamma / 2 of a size less a gap. So all
    such climbs together add a constant, while E[e^(theta V)] grows without bound. *)

From Coq Require Import Arith Bool List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Sums Expectation Eventually Averaging Variation.
From CounterBoost Require Import Laws Moments Exponential Jobs Independence Lindley Backlog Waiting.
From CounterBoost Require Import OldJobs Factors Payments OldWork.
From CounterBoost Require QueuePrefactor.

(** The sum of (p + 1) kappa^p is bounded. *)
Lemma counted_geometric kappa n : 0 <= kappa < 1 ->
  sum (seq 0 n) (fun p => INR (S p) * kappa ^ p) <= / ((1 - kappa) * (1 - kappa)).
Proof.
  intros range. set (total := sum _ _).
  assert (is : (1 - kappa) * (1 - kappa) * total = 1 - kappa ^ n * (1 + INR n * (1 - kappa))).
  { unfold total. clear total. induction n as [|n IH]; [simpl; ring|].
    rewrite sum_last, Rmult_plus_distr_l, IH, !S_INR. simpl. ring. }
  apply Rmult_le_reg_l with ((1 - kappa) * (1 - kappa)); [nra|]. rewrite is, Rinv_r by nra.
  pose proof (pow_le kappa n (proj1 range)). pose proof (pos_INR n).
  enough (0 <= kappa ^ n * (1 + INR n * (1 - kappa))) by lra. apply Rmult_le_pos; nra.
Qed.

Section Queue.
Variables (w : workload) (q : queue) (X : law).
Hypothesis is_described : describes w q.
Hypothesis mixes : forall f, mean_of X f = average w (fun i => mean_of (size_law q i) f).
Let is_valid : valid w := proj1 is_described.
Let g_pos := decay_pos w q is_described.
Let rate_pos : 0 < rate q := proj1 (proj2 is_described).
Let rules := jobs_rules w q is_valid.
Local Notation gamma := (decay q).
Local Notation tame := (tame (proper w) heavier).

(** A bounded function of one job, below an exponential, has a mean below that exponential's. *)
Lemma job_below_exponential u v m C f : 0 <= C -> 0 <= v -> moment X (fun s => exp (u * s)) m ->
  bounded_on (proper_job w) f ->
  (forall j, proper_job w j -> f j <= C * exp (u * size j - v * since_last j)) ->
  over_job w q f <= C * (m * (rate q / (rate q + v))).
Proof.
  pose proof (queue_decays w q is_described X mixes) as given.
  intros C_pos v_pos is_moment (low & high & range) below. set (r := rate q / (rate q + v)).
  assert (scale : 0 <= C * r) by (apply Rmult_le_pos, Rlt_le, Rdiv_lt_0_compat; lra).
  set (g s := Rmin high (C * r * exp (u * s))).
  assert (g_bounded : bounded g)
    by (exists (Rmin high 0), high; intros s _; pose proof (exp_pos (u * s)); unfold g; cases; nra).
  apply Rle_trans with (mean_of X g).
  - rewrite mixes. apply average_le; auto. intros i inside.
    assert (ok : forall s a, 0 <= s -> 0 <= a -> proper_job w (Build_job i a s)) by now split.
    assert (gaps : forall s, 0 <= s -> low <= mean_of (gap_law q) (fun a => f (Build_job i a s))
      <= high)
      by (intros; apply (of_between (law_rules _)); auto).
    apply mean_le; auto; [now exists low, high|]. intros s ?. apply Rmin_glb; [now apply gaps|].
    apply Rle_trans with (mean_of (gap_law q) (fun a => C * exp (u * s) * exp (- v * a))).
    + apply mean_le; [exists low, high; auto|regularity|]. intros a ?.
      rewrite Rmult_assoc, (exp_product _ _ (u * s - v * a)) by ring. now apply below, ok.
    + rewrite mean_scale, (exponential_transform (poisson _ _ _ _ given)) by regularity. fold r.
      lra.
  - replace (C * (m * r)) with (C * r * m) by ring.
    apply (mean_le_moment X (sizes_finite given) _ (moment_scale _ scale is_moment)); auto.
    intros. apply Rmin_r.
Qed.

(** The same for n jobs. *)
Lemma jobs_below_exponential n : forall (u v m : nat -> R) C F, 0 <= C ->
  (forall i, 0 <= v i /\ moment X (fun s => exp (u i * s)) (m i)) -> bounded_on (proper w) F ->
  (forall t, proper w t ->
     F t <= C * exp (sum (seq 0 n) (fun i => u i * size (t i) - v i * since_last (t i)))) ->
  over_jobs w q n F <= C * product (seq 0 n) (fun i => m i * (rate q / (rate q + v i))).
Proof.
  induction n as [|n IH]; intros u v m C F C_pos each F_bounded below.
  - simpl in *. rewrite <- exp_0. apply below. intro. now apply no_job_proper.
  - rewrite product_first. set (rest := product _ _).
    assert (0 <= rest).
    { apply product_nonneg. intros i _. destruct (each (S i)) as [? is_moment].
      apply Rmult_le_pos, Rlt_le, Rdiv_lt_0_compat; try lra.
      apply (moment_le (moment_constant X 0) is_moment). intros. apply Rlt_le, exp_pos. }
    rewrite (Rmult_comm _ rest), <- Rmult_assoc.
    apply (job_below_exponential (u 0%nat)); try apply each; [nra| |].
    + destruct F_bounded as (low & high & range). exists low, high. intros j ?.
      apply (of_between (rules n)). auto using add_proper.
    + intros j ?. rewrite Rmult_assoc, (Rmult_comm rest), <- Rmult_assoc.
      apply (IH (fun i => u (S i)) (fun i => v (S i)) (fun i => m (S i))); auto using bounded_rest.
      * apply Rmult_le_pos; auto using Rlt_le, exp_pos.
      * intros t ?. rewrite Rmult_assoc, <- exp_plus.
        eapply Rle_trans; [now apply below, add_proper|].
        rewrite sum_first. apply Rle_refl.
Qed.

Variables y K : R.

(** What the climb from place p adds, if it is at most y without the job at k. *)
Definition huge (p k : nat) (t : jobs) : R :=
  (1 - one_if_less y (climb t p - size (t k))) * exp (gamma * Rmin (climb t p) K).

(** That is not negative, ... *)
Lemma huge_nonneg p k t : 0 <= huge p k t.
Proof. apply Rmult_le_pos; [cases; lra|apply Rlt_le, exp_pos]. Qed.

(** ... and is tame. *)
Lemma huge_tame p k : (k <= p)%nat -> tame (huge p k).
Proof.
  intros inside. apply tame_mult; [apply tame_minus; [apply tame_constant|]|]; apply tame_rising.
  - apply bounded_chance. intros. cases; lra.
  - intros t t' _ _ [_ rising]%(climb_rises _ _ p). specialize (rising k inside). cases; lra.
  - exists 0, (exp (gamma * K)). split; [apply Rlt_le, exp_pos|apply exp_le; cases; nra].
  - intros t t' _ _ [? _]%(climb_rises _ _ p). apply exp_le. cases; nra.
Qed.

(** On a path, it is below an exponential with the rate gamma at k, and gamma / 2 elsewhere. *)
Lemma huge_below p k t : (k <= p)%nat -> huge p k t <= exp (gamma / 2 * y) *
  exp (sum (seq 0 (S p)) (fun i => (if (i =? k)%nat then gamma else gamma / 2) * size (t i)
                                  - (if (i =? p)%nat then 0 else gamma / 2) * since_last (t i))).
Proof.
  intros inside. rewrite <- exp_plus. unfold huge, one_if_less.
  destruct Rlt_dec; [rewrite Rminus_diag_eq, Rmult_0_l by auto; apply Rlt_le, exp_pos|].
  rewrite Rminus_0_r, Rmult_1_l. apply exp_le.
  rewrite (sum_ext _ _ (fun i => gamma / 2 * (size (t i) + (if (i =? k)%nat then size (t i) else 0)
    + -1 * if (i =? p)%nat then 0 else since_last (t i)))) by (intros; by_cases; field).
  rewrite sum_scale, !sum_plus, sum_scale,
    (sum_single _ k (fun i => if (i =? k)%nat then _ else _));
    [|apply seq_NoDup|apply in_seq; lia|intros; now by_cases].
  rewrite (sum_last p (fun i => if (i =? p)%nat then _ else _)), !Nat.eqb_refl.
  rewrite (sum_ext (seq 0 p) _ (fun i => since_last (t i))) by (intros i ?%in_seq; now by_cases).
  pose proof (Rmin_l (climb t p) K). unfold climb, age in *. nra.
Qed.

(** So its mean falls geometrically in p. *)
Lemma huge_mean m J p k : moment X (fun s => exp (gamma / 2 * s)) m -> (k <= p < J)%nat ->
  over_jobs w q J (huge p k) <= exp (gamma / 2 * y) * (1 + gamma / rate q)
    * (m * (rate q / (rate q + gamma / 2))) ^ p.
Proof.
  intros half inside. pose proof (tame_bounded _ (huge_tame p k (proj1 inside))) as is_bounded.
  replace J with (S p + (J - S p))%nat by lia.
  rewrite over_jobs_in_turn, (without_older w), <- over_jobs_in_turn; auto using random_rules.
  - eapply Rle_trans; [apply jobs_below_exponential with (4 :=
      fun t _ => huge_below p k t (proj1 inside))
      (m := fun i => if (i =? k)%nat then 1 + gamma / rate q else m); auto using Rlt_le, exp_pos|].
    + intros i. split; [by_cases; lra|].
      destruct (i =? k)%nat; [apply (queue_decays w q is_described X mixes)|auto].
    + rewrite product_mult, product_one_other, Rpow_mult_distr by lia.
      rewrite (product_ext _ _ (fun i => if (i =? p)%nat then 1 else rate q / (rate q + gamma / 2)))
        by (intros; by_cases; auto; field; lra).
      rewrite product_one_other by auto. lra.
  - intros t t' _ _ same. unfold huge. rewrite (climb_same t t'), same; auto; [lia|].
    intros. apply same. lia.
Qed.

(** On a path it is at most Q, unless a gap is long or a job is huge. *)
Lemma tilted_on_path theta long J t : 0 <= theta <= gamma -> 0 <= K -> proper w t ->
  tilted K theta (S J) t <= weight theta y K long (S J) t
    + exp (theta * K) * (1 - gaps_within long (S J) t)
    + sum (seq 0 (S J)) (fun p => sum (seq 0 (S p)) (fun k => huge p k t)).
Proof.
  intros range K_pos ok. destruct (backlog_is_climb w J t ok) as (V_pos & p & inside & is).
  pose proof (weight_nonneg theta y K long (S J) t) as Q_pos. unfold tilted. rewrite is in *.
  assert (signs : forall p, 0 <= sum (seq 0 (S p)) (fun k => huge p k t))
    by auto using sum_nonneg, huge_nonneg.
  pose proof (term_le_sum (seq 0 (S J)) p _ (fun p _ => signs p) ltac:(apply in_seq; lia)) as one.
  specialize (signs p). cbv beta in one. unfold weight in *.
  destruct (gaps_within_age long (S J) t) as [gaps|[gaps _]]; rewrite gaps in *.
  { enough (exp (theta * Rmin (climb t p) K) <= exp (theta * K)) by lra. apply exp_le. cases; nra. }
  destruct (is_shared y t p) eqn:shared.
  { set (f := fun p => if is_shared y t p then _ else _) in *.
    pose proof (proj2 (largest_ge (S J) f) p ltac:(lia)) as above. unfold f at 1 in above.
    rewrite shared in above. lra. }
  enough (exp (theta * Rmin (climb t p) K) <= sum (seq 0 (S p)) (fun k => huge p k t)) by lra.
  apply Rnot_lt_le. intros small. rewrite (proj2 (is_shared_iff y t p)) in shared; [easy|].
  intros k ?. pose proof (term_le_sum (seq 0 (S p)) k _ (fun k _ =>
    huge_nonneg p k t) ltac:(apply in_seq; lia)) as own.
  assert (exp (theta * Rmin (climb t p) K) <= exp (gamma * Rmin (climb t p) K))
    by (apply exp_le; cases; nra).
  unfold huge at 1, one_if_less in own. destruct Rlt_dec; lra.
Qed.

End Queue.

(** So E[Q] falls short of E[e^(theta V)] by a constant at most, which depends on y alone. *)
Theorem weight_is_most w q y : describes w q -> exists C, forall theta K J,
  0 <= theta <= decay q -> 0 <= K -> exists long, 0 <= long /\
  over_jobs w q (S J) (tilted K theta (S J)) - C
    <= over_jobs w q (S J) (weight theta y K long (S J)).
Proof.
  intros is_described. pose proof is_described as (is_valid & rate_pos & _).
  destruct (mixture_exists w (size_law q) is_valid) as [X mixes].
  pose proof (decay_pos w q is_described) as g_pos.
  destruct (half_rate_contracts (queue_decays w q is_described X mixes)) as (m & half & range).
  set (kappa := m * _) in range. set (c := exp (decay q / 2 * y) * (1 + decay q / rate q)).
  assert (0 <= c) by (pose proof (Rdiv_lt_0_compat _ _ g_pos rate_pos); apply Rmult_le_pos;
    [apply Rlt_le, exp_pos|lra]).
  exists (1 + c * / ((1 - kappa) * (1 - kappa))). intros theta K J inside K_pos.
  destruct (eventually_somewhere (eventually_both (eventually_past 0)
    (tends_scale (exp (theta * K)) (QueuePrefactor.all_gaps_short _ (S J) rate_pos) 1 Rlt_0_1)))
    as (long & long_pos & likely).
  exists long. split; auto. pose proof (jobs_rules w q is_valid (S J)) as rules.
  pose proof (gaps_within_tame w long (S J)).
  pose proof (weight_tame w theta y K long (S J) (proj1 inside)).
  assert (rows :
    forall p, tame (proper w) heavier (fun t => sum (seq 0 (S p)) (fun k => huge q y K p k t)))
    by (intros; apply tame_sum; intros k ?%in_seq; apply huge_tame; auto; lia).
  pose proof (fun t => tilted_on_path w q y K theta long J t inside K_pos) as bound.
  apply (of_le_tame rules) in bound; [|now apply (tilted_tame w K)|auto 7 using tame_plus,
    tame_scale,
    tame_minus, tame_constant, tame_sum].
  rewrite !(of_plus_tame rules), (of_scale_tame rules), (of_minus rules), (of_constant rules),
    (of_sum rules) in bound;
    try apply (tame_bounded (below := heavier)); auto 7 using tame_plus, tame_scale, tame_minus,
      tame_constant, tame_sum.
  pose proof (short_gaps_factor w q is_described long (S J) long_pos (fun _ => 1) ltac:(intros;
    lra)) as gaps.
  cbv beta in gaps.
  rewrite (of_constant rules), (of_same rules _ (gaps_within long (S J))) in gaps
    by (eauto using tame_bounded; intros; ring).
  enough (sum (seq 0 (S J)) (fun p =>
    over_jobs w q (S J) (fun t => sum (seq 0 (S p)) (fun k => huge q y K p k t)))
          <= c * / ((1 - kappa) * (1 - kappa))) by (rewrite gaps in bound; lra).
  eapply Rle_trans, Rmult_le_compat_l, (counted_geometric kappa (S J)); auto.
  rewrite <- sum_scale. apply sum_le. intros p ?%in_seq.
  rewrite (of_sum rules) by (intros k ?%in_seq; apply huge_tame; auto; lia).
  replace (c * _) with (INR (S p) * (c * kappa ^ p)) by ring.
  rewrite <- (sum_constant _ 0 _ (fun _ => c * kappa ^ p)) by auto.
  apply sum_le. intros k ?%in_seq. apply (huge_mean w q X); auto. lia.
Qed.
