(** * Averages over independent jobs

    [over_paths] averages the newest job last, so it is easiest to number jobs from the newest, as
    the rest of the development does. Here we restate it in that way, and prove its algebra. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Sums Expectation Prefactor.
From CounterBoost Require Import Averaging Variation Laws.
Import ListNotations.

(** The job at each place. Place 0 is the newest. *)
Definition jobs := nat -> job.

Definition no_job : job := {| kind := 0; since_last := 0; size := 0 |}.
Definition add_job (j : job) (t : jobs) : jobs :=
  fun place => match place with O => j | S older => t older end.

Definition kinds (t : jobs) : arrivals := fun place => kind (t place).

(** The newest n jobs, and the others. *)
Definition newest (n : nat) (t : jobs) : jobs :=
  fun place => if (place <? n)%nat then t place else no_job.
Definition beyond (n : nat) (t : jobs) : jobs := fun place => t (n + place)%nat.

(** The newest n jobs as a path, oldest first. *)
Definition path_of (n : nat) (t : jobs) : list job := rev (map t (seq 0 n)).

(** The second job brings more work, or brings it sooner. *)
Definition heavier_job (j j' : job) : Prop :=
  kind j = kind j' /\ size j <= size j' /\ since_last j' <= since_last j.
Definition heavier (t t' : jobs) : Prop := forall place, heavier_job (t place) (t' place).

(** Every job is as heavy as itself. *)
Lemma heavier_job_refl j : heavier_job j j.
Proof. repeat split; lra. Qed.

(** Adding a job keeps the order, in the job and in the rest. *)
Lemma add_heavier j j' t t' :
  heavier_job j j' -> heavier t t' -> heavier (add_job j t) (add_job j' t').
Proof. intros first rest [|place]; simpl; auto. Qed.

(** A path has the jobs in reverse. *)
Lemma job_in_path n t k :
  job_at (path_of n t) k = if (k <? n)%nat then t (n - 1 - k)%nat else no_job.
Proof.
  unfold job_at, path_of. rewrite <- map_rev, rev_seq, map_map. by_cases.
  - rewrite (nth_indep _ _ (t (0 + n - 1 - 0)%nat)) by now rewrite map_length, seq_length.
    now rewrite (map_nth (fun k => t (0 + n - 1 - k)%nat)), seq_nth.
  - apply nth_overflow. now rewrite map_length, seq_length.
Qed.

(** It has n of them. *)
Lemma path_length n t : length (path_of n t) = n.
Proof. unfold path_of. now rewrite rev_length, map_length, seq_length. Qed.

Section Queue.
Variables (w : workload) (q : queue).

Definition proper_job (j : job) : Prop :=
  In (kind j) (all_types w) /\ 0 <= size j /\ 0 <= since_last j.
Definition proper (t : jobs) : Prop := forall place, proper_job (t place).

(** The average over one job of type i, ... *)
Definition over_type (i : nat) (f : job -> R) : R :=
  mean_of (size_law q i) (fun s => mean_of (gap_law q) (fun a =>
    f {| kind := i; since_last := a; size := s |})).

(** ... over n jobs, ... *)
Fixpoint over_jobs (n : nat) (F : jobs -> R) : R :=
  match n with
  | O => F (fun _ => no_job)
  | S fewer =>
      average w (fun i => over_type i (fun j => over_jobs fewer (fun t => F (add_job j t))))
  end.

(** ... and over n jobs whose types are given. *)
Fixpoint given_types (n : nat) (types : arrivals) (F : jobs -> R) : R :=
  match n with
  | O => F (fun _ => no_job)
  | S fewer => over_type (types 0%nat) (fun j =>
      given_types fewer (fun place => types (S place)) (fun t => F (add_job j t)))
  end.

(** To compare two averages over jobs, compare what is inside the newest job's. *)
Lemma same_inside f g : (forall j, f j = g j) ->
  average w (fun i => over_type i f) = average w (fun i => over_type i g).
Proof. now intros ->%functional_extensionality. Qed.

(** That is the average of Queue.v. *)
Lemma over_paths_is n : forall F, over_paths w q n F = over_jobs n (fun t => F (path_of n t)).
Proof.
  induction n as [|n IH]; intros F; auto. cbn [over_jobs].
  apply (same_inside (fun j => over_paths w q n (fun older => F (older ++ [j])))). intros j.
  rewrite IH. f_equal. extensionality t. unfold path_of. simpl. now rewrite <- seq_shift, map_map.
Qed.

(** Older jobs are averaged first, with the newest ones held fixed. *)
Lemma over_jobs_split m n : forall F,
  over_jobs (m + n) (fun t => F (newest m t) (beyond m t))
  = over_jobs m (fun recent => over_jobs n (F recent)).
Proof.
  induction m as [|m IH]; intros F; auto. cbn [over_jobs Nat.add].
  apply same_inside. intros j.
  rewrite <- (IH (fun recent => F (add_job j recent))). f_equal. extensionality t. f_equal.
  now extensionality place; destruct place.
Qed.

Hypothesis is_valid : valid w.

(** The filler is a proper job. *)
Lemma no_job_proper : proper_job no_job.
Proof. repeat split; simpl; [now apply first_type_in|lra|lra]. Qed.

(** Jobs stay proper when one is added, ... *)
Lemma add_proper j t : proper_job j -> proper t -> proper (add_job j t).
Proof. intros first rest [|place]; simpl; auto. Qed.

(** ... and when some are dropped at either end. *)
Lemma newest_proper n t : proper t -> proper (newest n t).
Proof. intros each place. unfold newest. by_cases; auto using no_job_proper. Qed.

(** The average over a job of one type obeys the four rules. *)
Lemma over_type_rules i (ok : job -> Prop) :
  (forall s a, 0 <= s -> 0 <= a -> ok {| kind := i; since_last := a; size := s |}) ->
  averaging ok heavier_job (over_type i).
Proof.
  intros possible.
  apply (nested_rules _ (fun _ => mean_of (gap_law q))
           (fun s a => {| kind := i; since_last := a; size := s |})
           (law_rules (size_law q i)) (fun _ _ => reversed_rules (gap_law q)));
    auto; repeat split; simpl; lra.
Qed.

(** One more job can be averaged after any average of older ones. *)
Lemma one_more_job outer inner : averaging proper_job heavier_job outer ->
  averaging proper heavier inner ->
  averaging proper heavier (fun F => outer (fun j => inner (fun t => F (add_job j t)))).
Proof.
  intros first rest. apply (nested_rules outer (fun _ => inner) add_job first (fun _ _ => rest)).
  - apply add_proper.
  - auto using add_heavier, heavier_job_refl.
  - split; auto. intros t. apply add_heavier; auto. intros place. apply heavier_job_refl.
Qed.

(** With no job there is nothing to average. *)
Lemma no_jobs_rules : averaging proper heavier (fun F => F (fun _ => no_job)).
Proof. constructor; auto. intros f g _ _ below. apply below. intros place. apply no_job_proper. Qed.

(** The average over a job of random type obeys the rules. *)
Lemma random_job_rules :
  averaging proper_job heavier_job (fun f => average w (fun i => over_type i f)).
Proof.
  apply (nested_rules (okB := proper_job) (leB := heavier_job) _ over_type (fun _ j => j)
           (type_rules w is_valid)); auto.
  - intros i inside. now apply over_type_rules.
  - intros i i' ->. auto using heavier_job_refl.
Qed.

(** So the average over n jobs obeys them, ... *)
Theorem jobs_rules n : averaging proper heavier (over_jobs n).
Proof.
  induction n as [|n IH]; [apply no_jobs_rules|].
  exact (one_more_job _ _ random_job_rules IH).
Qed.

(** ... also when their types are given. *)
Lemma given_rules n : forall types, typed w types -> averaging proper heavier (given_types n types).
Proof.
  induction n as [|n IH]; intros types is_typed; [apply no_jobs_rules|].
  apply (one_more_job (over_type _) (given_types n _)); [apply over_type_rules|apply IH];
    repeat intro; repeat split; auto. apply is_typed.
Qed.

(** Jobs that come later, and are not looked at, change nothing. *)
Lemma over_jobs_newer m n F : over_jobs (m + n) (fun t => F (beyond m t)) = over_jobs n F.
Proof. rewrite (over_jobs_split m n (fun _ => F)). apply jobs_rules. Qed.

(** Any average passes through one over types, if what is averaged is tame. *)
Lemma of_expect {T ok le E} (rules : @averaging T ok le E) n G :
  (forall types, typed w types -> tame ok le (G types)) ->
  bounded_on ok (fun x => expect w n (fun types => G types x)) /\
  E (fun x => expect w n (fun types => G types x)) = expect w n (fun types => E (G types)).
Proof.
  intros each. set (all := strings (Statements.types w) n).
  replace (fun x => expect w n _)
    with (fun x => sum all (fun v => product v (probability w) * G (of_string v) x))
    by (extensionality x; now rewrite expect_over_strings).
  assert (terms : forall v, In v all -> tame ok le (G (of_string v)))
    by (intros v inside; now apply each, (string_typed w is_valid n)).
  split; [apply (tame_bounded (below := le)), tame_sum; auto using tame_scale|].
  rewrite (of_sum rules), expect_over_strings by auto using tame_scale.
  apply sum_ext. auto using (of_scale_tame rules).
Qed.

(** So we may draw all the types first, for a function that is tame once they are known. *)
Theorem types_first n : forall F, (forall types, typed w types -> tame proper heavier (F types)) ->
  over_jobs n (fun t => F (kinds t) t) = expect w n (fun types => given_types n types (F types)).
Proof.
  induction n as [|n IH]; intros F each; auto.
  cbn [over_jobs expect]. apply average_ext. intros i inside.
  set (ok := fun j => proper_job j /\ kind j = i).
  assert (rules : averaging ok heavier_job (over_type i)) by now apply over_type_rules.
  assert (pushed : forall types, typed w types -> typed w (push i types))
    by (intros types ? [|place]; simpl; auto).
  destruct (of_expect rules n
    (fun types j => given_types n types (fun t => F (push i types) (add_job j t))))
    as [is_bounded swapped].
  { intros types is_typed.
    apply (tame_averaged (given_rules n _ is_typed) add_job (each _ (pushed _ is_typed))).
    - intros j t [? _]. now apply add_proper.
    - auto using add_heavier, heavier_job_refl.
    - intros j j' t ?. apply add_heavier; auto. intros place. apply heavier_job_refl. }
  etransitivity; [|exact swapped]. apply (of_same rules); auto. intros j [j_proper <-].
  rewrite <- (IH (fun types t => F (push (kind j) types) (add_job j t))).
  - f_equal. extensionality t. f_equal. now extensionality place; destruct place.
  - intros types is_tame%pushed%each.
    apply (tame_through (add_job j) is_tame); auto using add_proper, add_heavier, heavier_job_refl.
Qed.

End Queue.
