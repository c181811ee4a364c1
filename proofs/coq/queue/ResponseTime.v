(** * One job's response time, on one path

    Tag a job. Call it, the 2U + M jobs before it and the U + M after it recent, and all earlier
    ones old. If the old jobs leave enough work to last until every recent job has come, then the
    jobs near the tagged one are served in the order that their full contexts give. This is the
    paper's "enough jobs are present". Whatever they leave, no more than the recent jobs can be
    added to it. *)

From Coq Require Import Arith Bool List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Sums Floors Strings Expectation ServiceOrder Jobs.
From CounterBoost Require Import Turns OldWork Backlog.
Import ListNotations.

(** No two contexts, full or short at either end, have boosts that are U + 1 apart. *)
Definition spread_within (w : workload) (b : policy) (U : nat) : Prop :=
  (reach w b <= U)%nat /\ forall s s', let short v :=
    (length v <= 2 * window b + 1)%nat /\ Forall (fun i => i < types w)%nat v in
  short s -> short s' -> boost b s - boost b s' < INR U + 1.

(** There are finitely many of them, so there is such a U. *)
Lemma spread_exists w b : exists U, spread_within w b U.
Proof.
  set (all := flat_map (strings (types w)) (seq 0 (2 * window b + 2))).
  set (gaps := flat_map (fun s => map (passes b s) all) all).
  exists (reach w b + list_max gaps)%nat. split; [lia|]. intros s s' short first second.
  assert (listed : forall v, short v -> In v all).
  { intros v [? ?]. apply in_flat_map. exists (length v). rewrite in_seq, in_strings. intuition lia.
    }
  pose proof (le_n (list_max gaps)) as largest. rewrite list_max_le, Forall_forall in largest.
  lapply (largest (passes b s s')); [|apply in_flat_map; exists s; auto using in_map].
  rewrite passes_by_gap, <- S_INR. intros at_most. apply Rnot_le_lt.
  rewrite <- le_whole_places; lia.
Qed.

(** The number of recent jobs. The tagged one is at place U + M among them. *)
Definition recent_count (b : policy) (U : nat) : nat := (3 * U + 2 * window b + 1)%nat.

(** Y: the sizes of the recent jobs that go no later than the tagged one, less the gaps up to it. *)
Definition own_part (b : policy) (U : nat) (recent : jobs) : R :=
  let place := (U + window b)%nat in
  net (recent_count b U) (fun k => ahead b (kinds recent) k place)
    (fun k => place <=? k)%nat recent.

Section Path.
Variables (w : workload) (b : policy) (U : nat) (path : list job).
Hypothesis spread : spread_within w b U.
Hypothesis each_proper : forall j, proper_job w (job_at path j).
Let signs j := proj2 (each_proper j).

Local Notation M := (window b).
Local Notation N := (length path).
Local Notation arrives := (arrival path).
Local Notation key := (boosted_counter_at b path).
Local Notation reached := (reached key path).
Local Notation turn := (turn key path).

(** At any time, a context is short enough and has the workload's types. *)
Lemma context_is_short now j : (length (context_so_far b path now j) <= 2 * M + 1)%nat /\
  Forall (fun i => i < types w)%nat (context_so_far b path now j).
Proof.
  unfold context_so_far. split.
  - rewrite rev_length, map_length, <- (seq_length (2 * M + 1) (j - M)).
    apply NoDup_incl_length; [repeat apply NoDup_filter; apply seq_NoDup|].
    intros k [[_ near]%filter_In _]%filter_In. apply in_seq. revert near. by_cases; easy.
  - apply Forall_rev, Forall_forall. intros i (k & <- & _)%in_map_iff.
    apply in_all_types, each_proper.
Qed.

(** No job starts while one that came more than U places earlier still waits. *)
Lemma no_far_passing free served now next j :
  turn free served now next -> served j = false -> (next <= j + U)%nat.
Proof.
  intros [_ inside _ come first] waits. apply Nat.nlt_ge. intros far.
  pose proof (proj2 spread _ _ (context_is_short now next) (context_is_short now j)).
  lapply (arrival_le path signs j next); [intros earlier|lia].
  specialize (first j ltac:(lia) waits ltac:(lra)). unfold precedes, boosted_counter_at in first.
  apply le_INR in far. rewrite S_INR, plus_INR in far. lra.
Qed.

(** ** The old jobs and the recent ones *)

Variables (n : nat) (old recent : jobs).
Let m := recent_count b U.
Let m_is : m = (3 * U + 2 * M + 1)%nat := eq_refl.
Let tag := (n + 2 * U + M)%nat.
Hypothesis fits : (1 <= n /\ n + m <= N)%nat.
Hypothesis old_are : forall k, (k < n)%nat -> old k = job_at path (n - 1 - k).
Hypothesis recent_are : forall k, (k < m)%nat -> recent k = job_at path (n + m - 1 - k).

Let place (j : nat) : nat := (n + m - 1 - j)%nat.
Let is_old (j : nat) : bool := (j <? n)%nat.

(** The net work of recent jobs, by their numbers on the path. The gaps are those of the first
    [come]. *)
Lemma net_on_path (set count : nat -> bool) come : (come <= m)%nat ->
  (forall j, (n + m <= j)%nat -> set j = false) ->
  (forall j, (n <= j < n + m)%nat -> set j = count (place j)) ->
  net m count (fun k => m - come <=? k)%nat recent
  = work_from path n set - (clock path (n + come) - clock path n).
Proof.
  intros within later same.
  assert (gaps : clock path (n + come) - clock path n
    = sum (seq n m) (fun j => if (j <? n + come)%nat then since_last (job_at path j) else 0)).
  { replace m with (come + (m - come))%nat by lia.
    rewrite clock_gain, seq_app, sum_app, (sum_zero (seq _ (m - come))), Rplus_0_r
      by (intros j ?%in_seq; by_cases; auto).
    ring_simplify. apply sum_ext. intros j ?%in_seq. by_cases. auto. }
  unfold work_from. replace N with (n + (m + (N - n - m)))%nat by lia.
  rewrite !seq_app, !sum_app, (sum_zero (seq 0 n)), (sum_zero (seq _ (N - n - m))), gaps.
  - apply Rplus_eq_reg_r with (sum (seq n m)
      (fun j => if (j <? n + come)%nat then since_last (job_at path j) else 0)). ring_simplify.
    rewrite !(sum_backwards m n). unfold net. rewrite <- sum_plus. apply sum_ext. intros k ?%in_seq.
    rewrite same, recent_are by lia. unfold place.
    replace (n + m - 1 - (n + m - 1 - k))%nat with k by lia.
    by_cases; simpl; ring.
  - intros j ?%in_seq. rewrite later, andb_false_r by lia. auto.
  - intros j ?%in_seq. by_cases. auto.
Qed.

(** Whatever the short contexts do, a job waits for no more than the backlog and the recent jobs. *)
Theorem response_at_most : response b path tag <= backlog n old + all_sizes m recent.
Proof.
  change (response b path tag) with (response_with key path tag).
  destruct (response_by_work key path signs tag) as
    (free & served & now & state & its_turn & _ & start & early & leaves); [lia|].
  pose proof ((busy_period_bound path signs n ltac:(lia) tag) start (also tag served) early)
    as bound.
  assert (near : forall j, served j = true -> (j <= tag + U)%nat).
  { apply (served_before key path tag _ _ _ state); [apply its_turn|]. eauto using no_far_passing. }
  assert (sizes : work_from path n (also tag served) <= all_sizes m recent).
  { replace (all_sizes m recent) with (net m (fun _ => true) (fun k => m - 0 <=? k)%nat recent)
      by (apply sum_ext; intros k ?%in_seq; by_cases; auto).
    rewrite (net_on_path (fun j => j <? n + m)%nat), Nat.add_0_r by (intros; by_cases; auto; lia).
    ring_simplify. apply (work_from_le path signs).
    intros j ? [?%Nat.eqb_eq|?%near]%orb_prop; by_cases. }
  assert (clock path n <= arrives tag) by (apply (clock_le path signs n (S tag)); lia).
  assert (0 <= backlog n old).
  { destruct n as [|k]; [lia|]. simpl. rewrite old_are by lia.
    pose proof (Rmax_r (backlog k (beyond 1 old) - since_last (job_at path (S k - 1 - 0))) 0).
    destruct (each_proper (S k - 1 - 0)%nat) as (_ & ? & _). lra. }
  rewrite (backlog_by_cleared path n old old_are) in *. revert bound. unfold Rmax.
  destruct Rle_dec; lra.
Qed.

(** ** When the backlog outlasts the recent arrivals *)

Hypothesis recent_typed : typed w (kinds recent).
Hypothesis enough_work : sum (seq 0 m) (fun k => since_last (recent k)) <= backlog n old.

(** That is: every recent job has come before the old ones are done. *)
Lemma all_come j : (j < n + m)%nat -> arrives j <= cleared path n.
Proof.
  intros inside.
  apply Rle_trans with (clock path (n + m)); [now apply (clock_le path signs (S j))|].
  rewrite (backlog_by_cleared path n old old_are) in enough_work. rewrite clock_gain, sum_backwards.
  rewrite (sum_ext _ _ (fun k => since_last (recent k))); [lra|].
  intros k ?%in_seq. now rewrite recent_are by lia.
Qed.

(** A job that is more than U after every old one starts only when those are done. *)
Lemma after_old_jobs free served now next :
  reached free served -> turn free served now next -> (n + U <= next)%nat -> cleared path n <= now.
Proof.
  intros state its_turn late.
  destruct (cleared_is_latest path signs n) as [_ (start & early & <-)]; [lia|].
  eapply Rle_trans, (turn_no_earlier key path signs start _ _ _ _ state its_turn);
    [|eapply Rle_trans, its_turn; apply (arrival_le path signs); lia].
  apply Rplus_le_compat_l, work_from_le; auto. intros j ? ?%Nat.ltb_lt. split; [lia|].
  destruct (served j) eqn:waits; auto. apply (no_far_passing _ _ _ _ _ its_turn) in waits. lia.
Qed.

(** By then each job within U of the tagged one has its full context. *)
Lemma context_is_full now j : cleared path n <= now -> (tag - U <= j <= tag + U)%nat ->
  context_so_far b path now j = context_at M (kinds recent) (place j).
Proof.
  intros late near. unfold context_so_far.
  assert (both : forall f g (xs : list nat),
    filter f (filter g xs) = filter (fun k => g k && f k) xs).
  { intros f g xs. induction xs as [|x xs IH]; simpl; auto. destruct (g x); simpl; now rewrite IH. }
  rewrite both, (filter_stretch _ (j - M) (2 * M + 1)), <- map_rev, rev_seq, map_map; [|lia|].
  - apply map_ext_in. intros k ?%in_seq. unfold kinds, place. rewrite recent_are by lia.
    do 2 f_equal. lia.
  - intros k. by_cases; simpl; try (split; [easy|lia]). split; [lia|]. intros _.
    unfold has_come. destruct Rle_dec; auto. lapply (all_come k); [lra|lia].
Qed.

(** So the scheduler orders two such jobs as Theorem 2 does. *)
Lemma precedes_is_ahead now i j : cleared path n <= now ->
  (tag - U <= i <= tag + U)%nat -> (tag - U <= j <= tag + U)%nat ->
  precedes key now i j -> ahead b (kinds recent) (place i) (place j) = true.
Proof.
  intros late i_near j_near. rewrite ahead_by_counter.
  unfold precedes, boosted_counter_at, boosted_counter. rewrite !context_is_full by auto.
  unfold place. rewrite !(minus_INR (n + m - 1)) by lia. lra.
Qed.

(** The jobs that are served before the tagged one are those that this order puts before it. *)
Lemma served_is_ahead free served now j : reached free served -> turn free served now tag ->
  (n <= j < n + m)%nat -> also tag served j = ahead b (kinds recent) (place j) (place tag).
Proof.
  intros state its_turn inside. unfold also. destruct spread as [wide _].
  destruct (Nat.eqb_spec j tag) as [->|other]; [now rewrite ahead_refl|]. simpl.
  assert (far : forall i, (i < n + m)%nat -> (i + U < tag \/ tag + U < i)%nat ->
            ahead b (kinds recent) (place i) (place tag) = (i <? tag)%nat)
    by (intros; rewrite (ahead_far w) by (auto; unfold place; lia); unfold place; by_cases; auto).
  symmetry. destruct (served j) eqn:is_served.
  - apply (served_before key path tag
      (fun i => ahead b (kinds recent) (place i) (place tag) = true) _ _ state);
      [apply its_turn| |auto]. clear j inside other is_served.
    intros free' served' now' next state' turn' waits.
    pose proof (no_far_passing _ _ _ _ _ turn' waits).
    destruct (le_lt_dec (tag - U) next); [|rewrite far by lia; by_cases; auto].
    pose proof (after_old_jobs _ _ _ _ state' turn' ltac:(lia)).
    pose proof (all_come tag ltac:(lia)).
    apply (precedes_is_ahead now'), turn'; auto; try lia. lra.
  - pose proof (no_far_passing _ _ _ _ _ its_turn is_served).
    destruct (le_lt_dec j (tag + U)); [|rewrite far by lia; by_cases; auto].
    pose proof (after_old_jobs _ _ _ _ state its_turn ltac:(lia)).
    pose proof (all_come j ltac:(lia)).
    rewrite ahead_flip, (precedes_is_ahead now tag j); auto; try (unfold place; lia).
    apply its_turn; auto; [lia|lra].
Qed.

(** So the response time is the backlog plus Y. *)
Theorem response_exactly : response b path tag = backlog n old + own_part b U recent.
Proof.
  change (response b path tag) with (response_with key path tag).
  destruct (response_by_work key path signs tag) as
    (free & served & now & state & its_turn & at_least & start & early & at_most); [lia|].
  unfold own_part. fold m. replace (U + M)%nat with (m - (2 * U + M + 1))%nat by lia.
  rewrite (net_on_path (also tag served)), (backlog_by_cleared path n old old_are); [|lia| |].
  - replace (n + (2 * U + M + 1))%nat with (S tag) by lia.
    change (clock path (S tag)) with (arrives tag).
    pose proof ((busy_period_bound path signs n ltac:(lia) tag) start (also tag served) early)
      as bound.
    rewrite Rmax_left in bound by (apply all_come; lia).
    destruct (cleared_is_latest path signs n) as [_ (first & is_early & began)]; [lia|].
    specialize (at_least first ltac:(lia)). rewrite ((work_in_two path n) first) in at_least by lia.
    lapply (work_from_le path signs first first is_old (fun j => is_old j && also tag served j));
      [unfold is_old in *; lra|].
    intros j ? old_job. rewrite old_job. apply Nat.ltb_lt in old_job. split; [lia|]. unfold also.
    destruct (served j) eqn:waits; auto with bool.
    apply (no_far_passing _ _ _ _ _ its_turn) in waits. lia.
  - intros j late. unfold also. by_cases. destruct (served j) eqn:is_served; auto.
    apply (served_before key path tag (fun i => i <= tag + U)%nat _ _ state) in is_served;
      [lia|apply its_turn|eauto using no_far_passing].
  - intros j inside. rewrite (served_is_ahead _ _ _ _ state its_turn inside). f_equal. unfold place.
    lia.
Qed.

End Path.
