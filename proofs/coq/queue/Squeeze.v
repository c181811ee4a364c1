(** * P[R > t], squeezed between tails that we know

    Let V be the backlog, Y the tagged job's own part, and T the size of all recent jobs. Both R and
    V + Y are at most V + T. They are equal on the event G that no recent gap is above L, and V is
    above L times their number. So P[R > t] and P[V + Y > t] differ by at most

      P[V + T > t] - P[V + T > t, and G].

    Both events there grow with sizes and shrink with gaps, so the averages may be added. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Sums Expectation Averaging Laws Moments Jobs.
From CounterBoost Require Import Backlog ResponseTime.

(** E[counts; R > x + later_by], where both are functions of the tagged job. *)
Definition late_with w q b (counts later_by : job -> R) (x : R) (older newer : nat) : R :=
  over_paths w q (older + 1 + newer) (fun path => let j := job_at path older in
    counts j * one_if_less (x + later_by j) (response b path older)).

Section Queue.
Variables (w : workload) (q : queue) (b : policy) (U : nat) (L x : R) (n later : nat).
Hypotheses (is_valid : valid w) (spread : spread_within w b U) (some_old : (1 <= n)%nat).

Let m := recent_count b U.
Let m_is : m = (3 * U + 2 * window b + 1)%nat := eq_refl.
Let total := (later + (m + n))%nat.
Let rules := jobs_rules w q is_valid.

(** The path has n old jobs, then the m recent ones, and then some that come later still. *)
Let recent (t : jobs) : jobs := newest m (beyond later t).
Let old (t : jobs) : jobs := beyond m (beyond later t).

(** The event that the backlog is above a level, times a weight. The recent jobs decide both. *)
Definition event (weight level : jobs -> R) (t : jobs) : R :=
  weight (recent t) * one_if_less (level (recent t)) (backlog n (old t)).

(** The tagged job decides whether it is counted at all, and how much later than x it must be. *)
Variables (counts later_by : job -> R).
Hypotheses (counts_range : forall j, 0 <= counts j <= 1) (later_pos : forall j, 0 <= size j ->
  0 <= later_by j).
Let tagged (r : jobs) : job := r (U + window b)%nat.

Let is_late t := counts (tagged (recent t))
  * one_if_less (x + later_by (tagged (recent t))) (response b (path_of total t) (n + 2 * U
      + window b)).
Let as_if_full :=
  event (fun r => counts (tagged r)) (fun r => x + later_by (tagged r) - own_part b U r).
Let at_worst := event (fun _ => 1) (fun r => x - all_sizes m r).
Let at_worst_on_G := event (gaps_within L m) (fun r => Rmax (x - all_sizes m r) (INR m * L)).

(** The bound, on one path. *)
Lemma squeeze_on_path t : proper w t ->
  is_late t + at_worst_on_G t <= as_if_full t + at_worst t /\
  as_if_full t + at_worst_on_G t <= is_late t + at_worst t.
Proof.
  intros t_proper.
  assert (recent_proper : proper w (recent t))
    by (apply newest_proper; auto; intros k; apply t_proper).
  assert (each : forall j, proper_job w (job_at (path_of total t) j))
    by (intros; rewrite job_in_path; by_cases; auto using no_job_proper).
  assert (fits : (1 <= n /\ n + m <= length (path_of total t))%nat) by (rewrite path_length; lia).
  assert (old_are : forall k, (k < n)%nat -> old t k = job_at (path_of total t) (n - 1 - k))
    by (intros; rewrite job_in_path; unfold old, beyond; by_cases; f_equal; lia).
  assert (recent_are : forall k, (k < m)%nat ->
    recent t k = job_at (path_of total t) (n + m - 1 - k))
    by (intros; rewrite job_in_path; unfold recent, newest, beyond; by_cases; f_equal; lia).
  pose proof (response_at_most w b U _ spread each n _ _ fits old_are recent_are) as at_most.
  pose proof (response_exactly w b U _ spread each n _ _ fits old_are recent_are
                (fun k => proj1 (recent_proper k))) as exactly. fold m in at_most, exactly.
  assert (own_part b U (recent t) <= all_sizes m (recent t)).
  { apply sum_le. intros k _.
    destruct (recent_proper k) as (_ & ? & ?), ServiceOrder.ahead; by_cases; lra. }
  unfold is_late, as_if_full, at_worst, at_worst_on_G, event.
  generalize (counts_range (tagged (recent t)))
    (later_pos (tagged (recent t)) ltac:(apply recent_proper)).
  destruct (gaps_within_cases L m (recent t)) as [[-> short%sum_le]|[-> _]]; [|cases; lra].
  rewrite (sum_constant m 0 L (fun _ => L)) in short by auto. cases; lra.
Qed.

(** An event lies in [0, 1]. *)
Lemma event_bounded weight level :
  (forall r, 0 <= weight r <= 1) -> bounded_on (proper w) (event weight level).
Proof.
  intros range. apply bounded_chance. intros t _. unfold event. specialize (range (recent t)).
  cases; lra.
Qed.

(** It grows with the jobs, if its weight does and its level falls. *)
Lemma event_rises weight level : (forall r, 0 <= weight r <= 1) ->
  (forall r r', heavier r r' -> weight r <= weight r' /\ level r' <= level r) ->
  rises_on (proper w) heavier (event weight level).
Proof.
  intros range monotone t t' _ _ order. unfold event.
  destruct (range (recent t)), (monotone (recent t) (recent t')).
  - intros k. unfold recent, newest. by_cases; [apply order|apply heavier_job_refl].
  - lapply (backlog_rises n (old t) (old t')); [cases; lra|]. intros k. apply order.
Qed.

(** Its probability comes from the backlog's tail, since the old jobs are averaged first. *)
Lemma event_chance weight level : (forall r, 0 <= weight r <= 1) ->
  over_jobs w q total (event weight level)
  = over_jobs w q m (fun r => weight r * backlog_tail w q n (level r)).
Proof.
  intros range. set (F := fun r o => weight r * one_if_less (level r) (backlog n o)).
  etransitivity;
    [apply (over_jobs_newer w q is_valid later _ (fun t => F (newest m t) (beyond m t)))|].
  rewrite over_jobs_split. f_equal. extensionality r. apply (of_scale (rules n)), range.
  apply bounded_chance. intros. cases; lra.
Qed.

(** The bound, in probability. *)
Theorem squeeze :
  let P weight level := over_jobs w q m (fun r => weight r * backlog_tail w q n (level r)) in
  let most := P (fun _ => 1) (fun r => x - all_sizes m r)
              - P (gaps_within L m) (fun r => Rmax (x - all_sizes m r) (INR m * L)) in
  - most <= late_with w q b counts later_by x (n + 2 * U + window b) (U + window b + later)
            - P (fun r => counts (tagged r)) (fun r => x + later_by (tagged r) - own_part b U r)
              <= most.
Proof.
  assert (one : forall r : jobs, 0 <= 1 <= 1) by (intros; lra).
  assert (within : forall r, 0 <= gaps_within L m r <= 1)
    by (intros r; destruct (gaps_within_cases L m r) as [[-> _]|[-> _]]; lra).
  cbv beta zeta. rewrite <- (event_chance _ _ within), <- (event_chance _ _ one).
  rewrite <- (event_chance (fun r => counts (tagged r))) by auto.
  fold as_if_full at_worst at_worst_on_G.
  unfold late_with. replace (_ + 1 + _)%nat with total by lia. rewrite over_paths_is.
  replace (fun t : jobs => counts (job_at _ _) * _) with is_late.
  2: { extensionality t. unfold is_late, tagged, recent, newest, beyond. rewrite job_in_path.
  by_cases.
       now replace (total - 1 - _)%nat with (later + (U + window b))%nat by lia. }
  assert (bounded_on (proper w) is_late)
    by (apply bounded_chance; intros t _; unfold is_late;
    generalize (counts_range (tagged (recent t))); cases; lra).
  assert (bounded_on (proper w) as_if_full /\ bounded_on (proper w) at_worst /\
          bounded_on (proper w) at_worst_on_G) as (? & ? & ?)
            by (repeat split; now apply event_bounded).
  assert (more : forall r r', heavier r r' -> all_sizes m r <= all_sizes m r') by apply net_rises.
  assert (rises_on (proper w) heavier at_worst)
    by (apply event_rises; auto; intros r r' ?%more; lra).
  assert (rises_on (proper w) heavier at_worst_on_G).
  { apply event_rises; auto. intros r r' order. split; [|apply more in order; cases; lra].
    destruct (gaps_within_cases L m r') as [[-> _]|[-> (k & inside & long)]]; [apply within|].
    destruct (gaps_within_cases L m r) as [[_ short]|[-> _]]; [|lra].
    specialize (short k inside). destruct (order k) as (_ & _ & ?). lra. }
  enough (over_jobs w q total is_late + over_jobs w q total at_worst_on_G
          <= over_jobs w q total as_if_full + over_jobs w q total at_worst /\
          over_jobs w q total as_if_full + over_jobs w q total at_worst_on_G
          <= over_jobs w q total is_late + over_jobs w q total at_worst) by lra.
  rewrite <- !(of_plus (rules total)) by auto.
  split; apply (of_le (rules total)); auto using bounded_plus; apply squeeze_on_path.
Qed.

End Queue.
