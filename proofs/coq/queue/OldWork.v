(** * A job's turn, measured from the work of the old jobs

    Call the first n jobs old. FCFS would have cleared them at [cleared n]. Whatever the order of
    service, a later job starts no later than that, or than its own arrival, plus the later jobs
    that were served before it. Once all the old jobs are served, it starts no sooner either. *)

From Coq Require Import Arith Bool List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Sums Jobs Factors Backlog Turns Moments.

Section Path.
Variables (key : R -> nat -> R) (path : list job).
Hypothesis signs : forall j, 0 <= size (job_at path j) /\ 0 <= since_last (job_at path j).
Local Notation arrives := (arrival path).
Local Notation reached := (reached key path).
Local Notation turn := (turn key path).

(** What is true of every job that has a turn while job [tag] waits is true of all served by
    then. *)
Lemma served_before tag (P : nat -> Prop) free served : reached free served -> served tag = false ->
  (forall free served now next, reached free served -> turn free served now next ->
     served tag = false -> P next) ->
  forall j, served j = true -> P j.
Proof.
  intros state waits each. induction state as [|free served now next state IH its_turn]; [easy|].
  apply orb_false_elim in waits as [_ waits]. intros j [->%Nat.eqb_eq|?]%orb_prop; eauto.
Qed.

Variable n : nat.
Let is_old (j : nat) : bool := (j <? n)%nat.

(** The backlog is the time that FCFS needs to clear the old jobs. *)
Lemma backlog_by_cleared (old : jobs) :
  (forall k, (k < n)%nat -> old k = job_at path (n - 1 - k)) ->
  backlog n old = cleared path n - clock path n.
Proof.
  revert old. clear. induction n as [|k IH]; intros t are; simpl;
    [unfold clock; simpl; lra|].
  rewrite IH, are, (clock_step path k : arrives k = _), clock_step by (intros; unfold beyond;
    rewrite ?are by lia; try f_equal; lia).
  replace (S k - 1 - 0)%nat with k by lia. unfold Rmax. repeat destruct Rle_dec; lra.
Qed.

(** The work from an old job on is that of old jobs, and that of the others. *)
Lemma work_in_two start set : (start <= n)%nat ->
  work_from path start set
    = work_from path start (fun j => is_old j && set j) + work_from path n set.
Proof.
  intros early. unfold work_from. rewrite <- sum_plus. apply sum_ext. intros j _. unfold is_old.
  by_cases; simpl; lra.
Qed.

Hypothesis fits : (1 <= n <= length path)%nat.

(** A busy period began with an old job, or no later than the tagged one. *)
Lemma busy_period_bound tag start set : (start <= tag)%nat ->
  arrives start + work_from path start set
    <= Rmax (cleared path n) (arrives tag) + work_from path n set.
Proof.
  intros early. pose proof (Rmax_l (cleared path n) (arrives tag)).
  pose proof (Rmax_r (cleared path n) (arrives tag)).
  destruct (le_lt_dec n start) as [later|earlier].
  - pose proof (arrival_le path signs _ _ early).
    lapply (work_from_le path signs start n set set); [lra|intuition lia].
  - destruct (cleared_is_latest path signs n) as [largest _]; [lia|].
    specialize (largest _ earlier).
    rewrite work_in_two by lia.
    lapply (work_from_le path signs start start (fun j => is_old j && set j) is_old);
      [unfold is_old in *; lra|]. intros j ? [? _]%andb_prop. intuition.
Qed.

(** So no job starts later than this. *)
Lemma turn_at_most free served now next : reached free served -> turn free served now next ->
  now <= Rmax (cleared path n) (arrives next) + work_from path n served.
Proof.
  intros state its_turn.
  assert (busy : busy_until path now served) by (eapply busy_at_turn; eauto; eapply never_idle;
    eauto).
  destruct busy as (start & earlier & busy). eapply Rle_trans, busy_period_bound; [exact busy|].
  apply Nat.nlt_ge. intros ?%earlier. destruct its_turn. congruence.
Qed.

(** And with all the old jobs served, none starts sooner than this. *)
Lemma turn_at_least free served now next : reached free served -> turn free served now next ->
  (forall j, (j < n)%nat -> served j = true) -> cleared path n + work_from path n served <= now.
Proof.
  intros state its_turn done.
  destruct (cleared_is_latest path signs n fits) as [_ (start & ? & <-)].
  assert (n <= next)%nat by (apply Nat.nlt_ge; intros ?%done; destruct its_turn; congruence).
  assert (early : arrives start <= now)
    by (eapply Rle_trans, next_has_come, its_turn; apply arrival_le; auto; lia).
  eapply Rle_trans; [|eapply turn_no_earlier; eauto]. rewrite (work_in_two start served) by lia.
  lapply (work_from_le path signs start start is_old (fun j => is_old j && served j));
    [unfold is_old; lra|].
  intros j ? old. rewrite old. apply Nat.ltb_lt in old. split; [lia|now apply done].
Qed.

End Path.

(** ** The same quantities by place, counting from the newest job *)

Section Places.
Variables (w : workload) (total : nat) (t : jobs).
Local Notation path := (path_of total t).

(** A path of proper jobs has no negative size or gap. *)
Lemma path_signs : proper w t ->
  forall j, 0 <= size (job_at path j) /\ 0 <= since_last (job_at path j).
Proof. intros ok j. rewrite job_in_path. by_cases; [apply ok|simpl; lra]. Qed.

(** Time on the path is the total of the gaps, less an age. *)
Lemma clock_by_age n : (n <= total)%nat -> clock path n = age t total - age t (total - n).
Proof.
  induction n as [|n IH]; intros ?; [rewrite Nat.sub_0_r; unfold clock; simpl; lra|].
  rewrite clock_step, IH, job_in_path by lia. replace (total - n)%nat with (S (total - S n)) by lia.
  unfold age at 2. rewrite sum_last. by_cases.
  replace (total - 1 - n)%nat with (total - S n)%nat by lia.
  unfold age. lra.
Qed.

(** So it is for the job at a place. *)
Lemma job_by_place p : (p < total)%nat ->
  job_at path (total - 1 - p) = t p /\ arrival path (total - 1 - p) = age t total - age t p.
Proof.
  intros ?. split; [rewrite job_in_path; by_cases; f_equal; lia|].
  change (arrival path ?j) with (clock path (S j)). rewrite clock_by_age by lia. do 2 f_equal. lia.
Qed.

(** The work of the newest m jobs in a set. *)
Lemma work_by_place m n set : total = (m + n)%nat -> work_from path n set
  = sum (seq 0 m) (fun p => if set (total - 1 - p)%nat then size (t p) else 0).
Proof.
  intros is. unfold work_from. rewrite path_length, sum_backwards. simpl. rewrite is at 1.
  rewrite sum_split, (sum_zero (seq 0 n)), Rplus_0_r by (intros p ?%in_seq; now by_cases).
  apply sum_ext. intros p ?%in_seq. rewrite (proj1 (job_by_place p ltac:(lia))). now by_cases.
Qed.

(** When FCFS clears the other n. *)
Lemma cleared_by_place m n : total = (m + n)%nat ->
  cleared path n = backlog n (beyond m t) + (age t total - age t m).
Proof.
  intros is. rewrite (backlog_by_cleared path n), clock_by_age; [|lia|].
  - replace (total - n)%nat with m by lia. ring.
  - intros k ?. rewrite job_in_path. unfold beyond. by_cases. f_equal. lia.
Qed.

End Places.

(** The sizes of the jobs from place p to the origin, less the time that they took to come. *)
Definition climb (t : jobs) (p : nat) : R := sum (seq 0 (S p)) (fun i => size (t i)) - age t p.

(** The backlog is one of the climbs. *)
Lemma backlog_is_climb w n : forall t, proper w t ->
  0 <= backlog (S n) t /\ exists p, (p <= n)%nat /\ backlog (S n) t = climb t p.
Proof.
  induction n as [|n IH]; intros t ok; destruct (ok 0%nat) as (_ & ? & ?).
  - split; [|exists 0%nat; split; auto; unfold climb, age]; simpl; cases; lra.
  - destruct (IH (beyond 1 t) (fun p => ok _)) as (_ & p & ? & is). revert is.
    generalize (S n) at 1 2 4. intros m is. cbn [backlog]. rewrite is. cases; (split; [lra|]).
    + exists 0%nat. split; [lia|]. unfold climb, age. simpl. lra.
    + exists (S p). split; [lia|]. unfold climb, age. rewrite !(sum_first _ (fun i => _ (t i))).
      unfold beyond. cbn [Nat.add]. rewrite (sum_first p (fun i => size (t (S i)))). lra.
Qed.

(** The backlog of n jobs depends on those alone. *)
Lemma backlog_reads n : reads_jobs n (backlog n).
Proof.
  induction n as [|n IH]; intros t t' same; auto. simpl.
  rewrite same, (IH (beyond 1 t) (beyond 1 t')); auto; intros; try apply same; lia.
Qed.
