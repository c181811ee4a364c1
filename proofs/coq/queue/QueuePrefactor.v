(** * Theorems 2 and 4, for the queue

    P[V + Y > t] has the constant c_Z S E[e^(gamma Y)], which is the paper's sum. The bound on its
    distance from P[R > t] has a constant too, and that is as small as we like for a large L. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Sums Expectation ServiceOrder Prefactor.
From CounterBoost Require Import Eventually Averaging Laws Moments Tails Jobs Lindley.
From CounterBoost Require Import CramerLundberg Backlog ResponseTime Squeeze.

(** The chance that none of m gaps is above L tends to 1. *)
Lemma all_gaps_short k m : 0 < k -> tends (fun L => (1 - exp (- k * L)) ^ m) 1.
Proof.
  intros positive.
  assert (bernoulli : forall e, 0 <= e <= 1 -> 0 <= 1 - (1 - e) ^ m <= INR m * e).
  { intros e range. induction m as [|m IH]; [simpl; lra|]. rewrite S_INR. simpl.
    pose proof (pow_le (1 - e) m). nra. }
  pose proof (tends_scale (INR m) (exp_vanishes k positive)) as larger. rewrite Rmult_0_r in larger.
  assert (rest : tends (fun L => 1 - (1 - exp (- k * L)) ^ m) 0).
  { apply (vanishes_below _ larger). intros L ok. apply bernoulli.
    destruct (exp_range (- k * L)); nra. }
  apply (tends_as 0 _ _ (tends_plus (tends_constant 1) (tends_scale (-1) rest))); intros; ring.
Qed.

(** A scaled tail has one limit at most. *)
Lemma tail_unique (f : R -> nat -> nat -> R) c c' :
  let tends_to c := forall eps, 0 < eps ->
    in_the_tail (fun t older newer => Rabs (f t older newer - c) <= eps) in
  tends_to c -> tends_to c' -> c <= c'.
Proof.
  intros tends_to first second. apply le_within_any. intros eps ?.
  destruct (eventually_somewhere (eventually_both (first (eps / 2) ltac:(lra))
    (second (eps / 2) ltac:(lra))))
    as (t & [N one] & [N' other]).
  generalize (one (N + N') (N + N') ltac:(lia) ltac:(lia))%nat
    (other (N + N') (N + N') ltac:(lia) ltac:(lia))%nat.
  intros. split_Rabs; lra.
Qed.

Section Queue.
Variables (w : workload) (q : queue) (X : law).
Hypothesis is_described : describes w q.
Hypothesis mixes : forall f, mean_of X f = average w (fun i => mean_of (size_law q i) f).
Let is_valid : valid w := proj1 is_described.
Let given := queue_decays w q is_described X mixes.
Let g_pos := decay_pos w q is_described.
Local Notation gamma := (decay q).

(** Since sizes have an exponential moment past gamma, E[X] and E[X e^(gamma X)] are finite. *)
Lemma moments_finite i : In i (all_types w) -> let Y := size_law q i in
  moment Y (fun x => x) (expected Y (fun x => x)) /\
  moment Y (fun x => x * exp (gamma * x)) (expected Y (fun x => x * exp (gamma * x))).
Proof.
  intros inside Y. pose proof is_described as (_ & _ & _ & _ & each).
  destruct (each i inside) as (_ & t & m & ? & ?).
  assert (larger : moment Y (fun x => exp (t * x)) m) by (split; auto; apply rising_exp; lra).
  assert (spare : 0 < t - gamma) by lra.
  apply (moment_scale _ (Rlt_le _ _ (Rinv_0_lt_compat _ spare))) in larger.
  assert (below : forall x, x * exp (gamma * x) <= / (t - gamma) * exp (t * x)).
  { intros x. rewrite <- (exp_product ((t - gamma) * x) (gamma * x) (t * x)) by ring.
    pose proof (below_exp _ x spare). pose proof (exp_pos (gamma * x)). nra. }
  split; apply (moment_exists _ larger); auto with regular. intros x ok.
  specialize (below x). pose proof (exp_ineq1_le (gamma * x)). assert (0 <= gamma * x) by nra. nra.
Qed.

(** The work that an arrival finds has the constant c_Z. *)
Lemma workload_has_constant : exists c_Z,
  0 < c_Z /\ workload_constant w q c_Z /\ has_constant gamma (steady (gap_law q) X) c_Z.
Proof.
  assert (plain := moment_of_mixture w _ X _ _ mixes rising_identity
                     (fun i inside => proj2 (proj1 (moments_finite i inside)))).
  assert (tilted := moment_of_mixture w _ X _ _ mixes (rising_x_exp gamma (Rlt_le _ _ g_pos))
                      (fun i inside => proj2 (proj2 (moments_finite i inside)))).
  eexists. split; [|split; [|exact (cramer_lundberg given _ _ plain tilted)]].
  - destruct (loads given _ _ plain tilted). apply Rdiv_lt_0_compat; lra.
  - do 2 eexists. split; [|reflexivity]. intros i inside. split; now apply moments_finite.
Qed.

(** So the backlog, which has one more size, has the constant c_Z S. *)
Lemma backlog_has_constant : exists c_Z, 0 < c_Z /\ workload_constant w q c_Z /\
  has_constant gamma (plus_size X (steady (gap_law q) X)) (c_Z * mean w).
Proof.
  destruct workload_has_constant as (c_Z & ? & ? & known). exists c_Z. do 2 (split; auto).
  apply constant_plus_size; auto.
  apply (moment_of_mixture w _ _ _ _ mixes); [|now apply type_transform].
  now apply rising_exp, Rlt_le.
Qed.

Variables (b : policy) (U : nat).
Hypothesis spread : spread_within w b U.
Let m := recent_count b U.
Let m_is : m = (3 * U + 2 * window b + 1)%nat := eq_refl.

(** E[e^(gamma Y)] is Theorem 2's sum: each size that counts gives S_i, and each gap 1/S. *)
Lemma own_part_transform : let place := (U + window b)%nat in
  expect w m (fun types => product (seq 0 m) (fun k =>
    factor w (ahead b types k place) (place <=? k)%nat (types k))) = ratio w b.
Proof.
  intros place. destruct spread as [wide _].
  rewrite (ratio_anywhere w is_valid b m place) by (unfold horizon; lia).
  unfold discounted, Rdiv. rewrite Rmult_comm, <- expect_scale. apply expect_ext; auto. intros t _.
  unfold factor. rewrite product_mult, Rmult_comm. f_equal.
  replace m with (place + (m - place))%nat at 1 by lia.
  rewrite product_split, (product_constant _ _ 1), (product_constant _ _ (/ mean w)), pow1, pow_inv;
    [ring|intros; by_cases; auto ..].
Qed.

(** The tail of the backlog in the steady state. *)
Let H := plus_size X (steady (gap_law q) X).

(** With enough old jobs, it may stand for the tail of their backlog. *)
Lemma steady_backlog eps : 0 < eps -> exists from, forall n weight level, (from < n)%nat ->
  (forall r, 0 <= weight r <= 1) ->
  - eps <= over_jobs w q m (fun r => weight r * backlog_tail w q n (level r))
           - over_jobs w q m (fun r => weight r * H (level r)) <= 0.
Proof.
  intros [from close]%(found_converges given). exists from.
  intros [|n] weight level many range; [lia|].
  rewrite (backlog_tail_is w q is_described X mixes). set (Hn := plus_size X _).
  assert (tail H /\ tail Hn) as [[_ H_range] [_ Hn_range]]
    by (split; apply plus_size_tail; regularity).
  assert (near : forall x, Hn x <= H x <= Hn x + eps).
  { split; [apply mean_le|apply (of_near (law_rules X))]; try regularity; intros;
      [apply found_le_steady|apply close; lia]. }
  assert (is_bounded : forall h, (forall x, 0 <= h x <= 1) ->
            bounded_on (proper w) (fun r => weight r * h (level r)))
    by (intros h unit; apply bounded_chance; intros r _; generalize (range r) (unit (level r));
      nra).
  pose proof (of_near (jobs_rules w q is_valid m) eps _ _ (is_bounded _ H_range)
    (is_bounded _ Hn_range)) as low.
  pose proof (of_le (jobs_rules w q is_valid m) _ _ (is_bounded _ Hn_range) (is_bounded _ H_range))
    as high.
  lapply low; [lapply high; [lra|]|]; intros r _; generalize (range r) (near (level r)); nra.
Qed.

(** P[V + Y > t], and the bound on its distance from P[R > t], in the steady state. *)
Section Tagged.
Variables (counts later_by : job -> R).
Hypotheses (counts_range : forall j, 0 <= counts j <= 1) (later_pos : forall j, 0 <= size j ->
  0 <= later_by j).
Definition main x := over_jobs w q m (fun r => let j := r (U + window b)%nat in
  counts j * H (x + later_by j - own_part b U r)).
Let slack L x := over_jobs w q m (fun r => H (x - all_sizes m r))
  - (1 - exp (- rate q * L)) ^ m * over_jobs w q m
      (fun r => H (Rmax (x - all_sizes m r) (INR m * L))).

(** With enough jobs on both sides, the squeeze holds for them. *)
Lemma steady_squeeze L x eps : 0 <= L -> 0 < eps -> exists N, forall older newer,
  (N <= older)%nat -> (N <= newer)%nat ->
  - (slack L x + eps) <= late_with w q b counts later_by x older newer - main x <= slack L x + eps.
Proof.
  intros L_pos positive. destruct (steady_backlog (eps / 2)) as [from close]; [lra|].
  exists (from + m)%nat. intros older newer many_older many_newer.
  set (n := (older - 2 * U - window b)%nat).
  pose proof (squeeze w q b U L x n (newer - U - window b) is_valid spread ltac:(lia)
    counts later_by counts_range later_pos) as squeezed.
  replace (n + 2 * U + window b)%nat with older in squeezed by lia.
  replace (U + window b + _)%nat with newer in squeezed by lia. cbv beta zeta in squeezed.
  fold m in squeezed.
  assert (plain : forall level,
    - (eps / 2) <= over_jobs w q m (fun r => 1 * backlog_tail w q n (level r))
                                 - over_jobs w q m (fun r => H (level r)) <= 0).
  { intros level. replace (fun r => H (level r)) with (fun r => 1 * H (level r))
      by (extensionality r; ring). apply (close n (fun _ => 1)); [lia|intros; lra]. }
  pose proof (close n (fun r => counts (r (U + window b)%nat))
    (fun r => x + later_by (r (U + window b)%nat) - own_part b U r) ltac:(lia) ltac:(now intros)).
  pose proof (plain (fun r => x - all_sizes m r)).
  unfold main, slack. cbv zeta.
  rewrite <- (short_gaps_factor w q is_described L m L_pos (fun s => H (Rmax (x - s) (INR m * L))))
    by (intros; apply plus_size_tail, steady_tail).
  destruct (close n (gaps_within L m) (fun r => Rmax (x - all_sizes m r) (INR m * L))); [lia| |lra].
  intros r. destruct (gaps_within_cases L m r) as [[-> _]|[-> _]]; lra.
Qed.

Variable c : R.
Hypothesis backlog_constant : has_constant gamma H c.

(** The bound is eventually small, if L is large. *)
Lemma slack_small eps :
  0 < eps -> exists L, 0 <= L /\ eventually (fun x => scaled gamma (slack L) x <= eps).
Proof.
  intros positive.
  pose proof (fun h known => scaled_tends _ _ _
    (constant_after_jobs w q is_described h c m (fun _ _ => true) (fun _ => false) known)) as after.
  set (whole := c * _) in after. assert (half : 0 < eps / 2) by lra.
  destruct (eventually_somewhere (eventually_both (eventually_past 0)
    (tends_scale whole (all_gaps_short (rate q) m (proj1 (proj2 is_described))) _ half)))
    as (L & L_pos & likely).
  exists L. split; auto.
  pose proof (after _ (constant_from_level _ _ _ (INR m * L) backlog_constant)) as on_G.
  apply (eventually_so (tends_plus (after _ backlog_constant)
                          (tends_scale (- (1 - exp (- rate q * L)) ^ m) on_G) _ half)).
  intros x. unfold scaled, slack, all_sizes. lra.
Qed.

(** So the queue has whatever constant the main term has. *)
Lemma constant_of_main limit eps : tends (scaled gamma main) limit -> 0 < eps ->
  in_the_tail (fun x older newer =>
    Rabs (exp (gamma * x) * late_with w q b counts later_by x older newer - limit) <= eps).
Proof.
  intros main_limit positive. assert (third : 0 < eps / 3) by lra.
  destruct (slack_small _ third) as (L & L_pos & small).
  apply (eventually_so (eventually_both small (main_limit _ third))). intros x [narrow near].
  pose proof (exp_pos (gamma * x)) as scale_pos.
  destruct (steady_squeeze L x _ L_pos (Rdiv_lt_0_compat _ _ third scale_pos)) as [N squeezed].
  exists N. intros older newer many_older many_newer.
  specialize (squeezed _ _ many_older many_newer).
  assert (exp (gamma * x) * (eps / 3 / exp (gamma * x)) = eps / 3) by (field; lra).
  unfold scaled in *. apply Rabs_le. nra.
Qed.

End Tagged.

Variable c : R.
Hypothesis backlog_constant : has_constant gamma H c.

(** For the response time, that is the constant of Theorem 2. *)
Lemma prefactor_by_backlog : has_prefactor w q b (c * ratio w b).
Proof.
  intros eps positive. replace (late w q b) with (late_with w q b (fun _ => 1) (fun _ => 0)).
  - apply constant_of_main with c; auto; try (intros; lra). rewrite <- own_part_transform.
    eapply (tends_as 0); [apply (constant_after_jobs w q is_described H c m
      (fun types k => ahead b types k (U + window b)) (fun k =>
      U + window b <=? k)%nat backlog_constant)| |reflexivity].
    intros x _. unfold scaled, main. do 2 f_equal. extensionality r.
    now rewrite Rmult_1_l, Rplus_0_r.
  - do 3 (apply functional_extensionality; intro). unfold late, late_with. f_equal.
    extensionality path. now rewrite Rmult_1_l, Rplus_0_r.
Qed.

(** The same sum for one type, without the job's own size, is p_i c_W^(i) / c_FCFS. *)
Lemma own_wait_transform i : In i (all_types w) -> let place := (U + window b)%nat in
  expect w m (fun types => if (types place =? i)%nat then product (seq 0 m) (fun k =>
    factor w (if (k =? place)%nat then false else ahead b types k place) (place <=? k)%nat
    (types k)) else 0)
  = probability w i * waiting w b i / mean w.
Proof.
  intros inside place. destruct spread as [wide _]. set (K := horizon w b).
  pose proof (transform_gt_1 w is_valid i inside). pose proof (mean_gt_1 w is_valid).
  set (weight (n : nat) (t : arrivals) := if (t n =? i)%nat then 1 else 0).
  apply Rmult_eq_reg_l with (transform w i); [|lra].
  transitivity (weighted_share w b weight m place).
  - unfold weighted_share, discounted, Rdiv. rewrite (Rmult_comm _ (/ _)), <- !expect_scale.
    apply expect_ext; auto. intros t _. unfold weight, factor, work. by_cases; [|ring].
    rewrite product_mult, (product_but_one (seq 0 m) place (transform w i) (delay w b t place)
      (fun k =>
      if if (k =? place)%nat then false else ahead b t k place then transform w (t k) else 1));
      [|apply seq_NoDup|apply in_seq; lia|unfold delay; rewrite ahead_refl; by_cases; subst;
      ring|intros; now by_cases].
    replace (product _ (fun k => if (place <=? k)%nat then _ else _)) with (/ mean w ^ (m - place));
      [ring|].
    replace m with (place + (m - place))%nat at 2 by lia.
    rewrite product_split, (product_constant _ _ 1), (product_constant _ _ (/ mean w)), pow1,
      pow_inv;
      [ring|intros; by_cases; auto ..].
  - rewrite (share_steady w is_valid b K weight); try (unfold K, horizon; lia).
    + unfold weighted_share, discounted. replace (2 * K + 1 - K)%nat with (S K) by lia.
      transitivity (probability w i * waiting w b i * transform w i / mean w); [|field; lra].
      rewrite waiting_as_expectation by auto. fold K. pose proof (mean_power_pos w is_valid K).
      rewrite (expect_ext w is_valid _ _ (fun t => if (t K =? i)%nat then work w b (2 * K + 1) K t
        else 0));
        [cbn [pow]; field; lra|]. intros. unfold weight. by_cases; ring.
    + split; auto. intros n L ? t t' _ _ same. unfold weight. now rewrite same by lia.
Qed.

(** So that is the constant of the type's wait. *)
Lemma wait_by_backlog i eps : In i (all_types w) -> 0 < eps -> in_the_tail (fun x older newer =>
  Rabs (exp (gamma * x) * late_with w q b (fun j => if (kind j =? i)%nat then 1
    else 0) size x older newer
        - c * (probability w i * waiting w b i / mean w)) <= eps).
Proof.
  intros inside positive. apply constant_of_main with c; auto; [intros; by_cases; lra|].
  rewrite <- (own_wait_transform i inside). set (place := (U + window b)%nat).
  eapply (tends_as 0);
    [apply (constant_for_some w q is_described H c m (fun types => types place =? i)%nat
    (fun types k => if (k =? place)%nat then false else ahead b types k place)
    (fun k => place <=? k)%nat backlog_constant)| |reflexivity].
  intros x _. unfold scaled, main. do 2 f_equal. extensionality r. fold place. unfold kinds at 1.
  cbv zeta. by_cases; [|ring]. rewrite Rmult_1_l. f_equal. unfold own_part, net. fold place m.
  transitivity (x - (sum (seq 0 m) (fun k => -1 * if (k =? place)%nat then size (r k) else 0)
    + own_part b U r)).
  - rewrite sum_scale, (sum_single _ place (fun k => if (k =? place)%nat then _ else _));
      [|apply seq_NoDup|apply in_seq; lia|intros; now by_cases]. by_cases. unfold own_part, net.
    fold place m. ring.
  - unfold own_part, net. fold place m. rewrite <- sum_plus. f_equal. apply sum_ext. intros k _.
    destruct (Nat.eqb_spec k place) as [->|]; [rewrite ahead_refl|]; ring.
Qed.

End Queue.

(** There is only one c_Z. *)
Lemma workload_constant_unique w q c c' :
  workload_constant w q c -> workload_constant w q c' -> c = c'.
Proof.
  intros (a & b & first & ->) (a' & b' & second & ->).
  rewrite (sum_ext _ (fun i => _ * a i) (fun i => probability w i * a' i)),
    (sum_ext _ (fun i => _ * b i) (fun i => probability w i * b' i)); auto;
    intros i inside; f_equal; destruct (first i inside), (second i inside);
    eapply expectation_unique; eauto.
Qed.

(** Each type's wait. *)
Theorem waiting_prefactor_holds : waiting_prefactor.
Proof.
  intros w q c_Z b i eps is_described is_constant inside positive.
  pose proof (proj1 is_described) as is_valid.
  destruct (mixture_exists w (size_law q) is_valid) as [X mixes], (spread_exists w b) as [U spread].
  destruct (backlog_has_constant w q X is_described mixes) as (c & _ & also_constant & known).
  rewrite (workload_constant_unique w q c c_Z) in known by auto.
  pose proof (probability_pos w is_valid i inside). pose proof (mean_gt_1 w is_valid).
  apply (eventually_so (wait_by_backlog w q X is_described mixes b U spread _ known i
    (eps * probability w i) inside ltac:(nra))).
  intros x [N near]. exists N. intros older newer many many'. specialize (near _ _ many many').
  replace (late_with _ _ _ _ _ _ _ _) with (probability w i * kept_waiting w q b i x older newer) in
    near.
  - replace (c_Z * mean w * _) with (probability w i * (c_Z * waiting w b i)) in near
      by (field; lra).
    split_Rabs; nra.
  - unfold kept_waiting, late_with. rewrite Rmult_comm. unfold Rdiv.
    rewrite Rmult_assoc, Rinv_l, Rmult_1_r by lra.
    f_equal. extensionality path. cbv zeta. by_cases; cases; lra.
Qed.

(** Theorem 2. *)
Theorem queue_prefactor_holds : queue_prefactor.
Proof.
  intros w q is_described.
  destruct (mixture_exists w (size_law q) (proj1 is_described)) as [X mixes].
  destruct (backlog_has_constant w q X is_described mixes)
    as (c_Z & positive & is_constant & known).
  exists c_Z. repeat split; auto. intros b. destruct (spread_exists w b) as [U spread].
  exact (prefactor_by_backlog w q X is_described mixes b U spread _ known).
Qed.

(** Every policy's ratio is positive, for the work that it counts is at least 1. *)
Lemma ratio_pos w b : valid w -> 0 < ratio w b.
Proof.
  intros is_valid. rewrite ratio_as_printed by auto. apply Rdiv_lt_0_compat, mean_power_pos; auto.
  apply Rlt_le_trans with (expect w (2 * horizon w b + 1) (fun _ => 1));
    [rewrite expect_constant; auto; lra|].
  apply expect_le; auto. intros t t_typed.
  rewrite <- (product_one (seq 0 (2 * horizon w b + 1)) (fun _ => 1)) by auto. apply product_le.
  intros k _. pose proof (transform_gt_1 w is_valid _ (t_typed k)). unfold delay.
  destruct ahead; lra.
Qed.

(** Theorem 4 for the queue, from Theorem 4 for the sum. *)
Theorem lightest_tail_from : optimality -> lightest_tail.
Proof.
  intros least w q b eps is_described positive. pose proof (proj1 is_described) as is_valid.
  destruct (queue_prefactor_holds w q is_described) as (c_Z & c_pos & _ & prefactors).
  set (best := gamma_counterboost w 0). set (c := c_Z * mean w * ratio w best).
  assert (base : 0 < c_Z * mean w) by (pose proof (mean_gt_1 w is_valid); nra).
  assert (0 < c) by (apply Rmult_lt_0_compat, ratio_pos; auto).
  assert (c <= c_Z * mean w * ratio w b) by (apply Rmult_le_compat_l, least; auto; lra).
  set (d := c * eps / (2 + eps)). assert (d_pos : 0 < d) by (apply Rdiv_lt_0_compat; nra).
  assert (margin : d * (2 + eps) = c * eps) by (unfold d; field; lra).
  apply (eventually_so (eventually_both (prefactors best d d_pos) (prefactors b d d_pos))).
  intros t [[N ours] [N' theirs]]. exists (N + N')%nat. intros older newer ? ?.
  specialize (ours older newer ltac:(lia) ltac:(lia)).
  specialize (theirs older newer ltac:(lia) ltac:(lia)).
  fold c in ours. pose proof (exp_pos (decay q * t)). assert (d < c) by nra.
  assert (c - d <= exp (decay q * t) * late w q best t older newer <= c + d /\
          c - d <= exp (decay q * t) * late w q b t older newer) as [? ?] by (split_Rabs; lra).
  split; [nra|]. apply Rmult_le_reg_l with (exp (decay q * t)); nra.
Qed.
