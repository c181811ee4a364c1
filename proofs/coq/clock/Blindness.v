(** * What blindness gives

    A job's own size has no say in its wait. So on average, r_i times the job's payment is at most
    e^(theta R). A schedule need not be tame, so this uses only that means may be scaled; and to add
    up the jobs, that they are subadditive. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Clock Sums Expectation Eventually Averaging Laws.
From CounterBoost Require Import Moments Jobs Backlog Factors OldWork Servers Neighbours Approach.
From CounterBoost Require Import Packing.

(** The jobs, with the size at place p set to s. *)
Definition set_size (p : nat) (s : R) (t : jobs) : jobs :=
  fun place => if (place =? p)%nat then with_size s (t place) else t place.

(** Their path is the resized one. *)
Lemma path_set_size total p s t : (p < total)%nat ->
  path_of total (set_size p s t) = resized (path_of total t) (total - 1 - p) s.
Proof.
  intros ?. assert (inside : (total - 1 - p < length (path_of total t))%nat)
    by (rewrite path_length; lia).
  apply (nth_ext _ _ no_job no_job); [now rewrite (proj1 (resized_same _ _ s inside)),
    !path_length|].
  intros j. rewrite path_length. intros ?. change (nth j ?path no_job) with (job_at path j).
  rewrite (proj2 (job_of_resized s _ _ j inside)), !job_in_path. unfold set_size. by_cases; auto.
  do 2 f_equal. lia.
Qed.

(** At the newest place, that is a different newest job. *)
Lemma set_newest s j t : set_size 0 s (add_job j t) = add_job (with_size s j) t.
Proof. extensionality p. now destruct p. Qed.

(** At any other, the newest job stays. *)
Lemma set_older p s j t : set_size (S p) s (add_job j t) = add_job j (set_size p s t).
Proof. extensionality i. now destruct i. Qed.

Section Queue.
Variables (w : workload) (q : queue).
Hypothesis is_described : describes w q.
Let is_valid : valid w := proj1 is_described.
Let rules := jobs_rules w q is_valid.
Let job_rules := random_job_rules w q is_valid.
Local Notation proper := (proper w).

(** A factor of one job's size may be replaced by one with a larger mean, if the rest ignores that
    size. *)
Lemma own_size_factors (f g : nat -> R -> R) most p :
  (forall i s, In i (all_types w) -> 0 <= s -> 0 <= f i s <= most /\ 0 <= g i s <= most) ->
  (forall i, In i (all_types w) -> mean_of (size_law q i) (f i) <= mean_of (size_law q i) (g i)) ->
  forall n G, (p < n)%nat -> fair proper G -> (forall t, proper t -> G (set_size p 0 t) = G t) ->
  over_jobs w q n (fun t => f (kind (t p)) (size (t p)) * G t) <= over_jobs w q n (fun t =>
    g (kind (t p)) (size (t p)) * G t).
Proof.
  intros range less. induction p as [|p IH]; intros [|n] G ? [top G_range] ignores; try lia.
  - set (h i a t := G (add_job {| kind := i; since_last := a; size := 0 |} t)).
    assert (h_range : forall i a t, In i (all_types w) -> 0 <= a -> proper t -> 0 <= h i a t <= top)
      by (intros; apply G_range, add_proper; repeat split; simpl; auto; apply H2 || lra).
    rewrite (size_factors w q is_valid n _ f h),
      (size_factors w q is_valid n (fun t => g _ _ * _) g h);
      try (intros i ?; split; [exists most; intros; now apply range|eauto]);
      try (intros j t ? ?; rewrite <- ignores, set_newest by (now apply add_proper); reflexivity).
    apply average_le; auto. intros i ?. apply Rmult_le_compat_r; auto.
    apply (of_between (law_rules _) 0 top). intros. apply (of_between (rules n)). auto.
  - assert (inner : forall h : nat -> R -> R, (forall i s, In i (all_types w) -> 0 <= s ->
      0 <= h i s <= most) ->
      bounded_on (proper_job w) (fun j => over_jobs w q n (fun t =>
      h (kind (t p)) (size (t p)) * G (add_job j t)))).
    { intros h h_range. exists 0, (most * top). intros j ?. apply (of_between (rules n)).
      intros t ok. destruct (ok p) as (I & X & _).
      generalize (h_range _ _ I X) (G_range (add_job j t) ltac:(now apply add_proper)). nra. }
    apply (of_le job_rules); try (apply inner; intros; now apply range). intros j ?.
    apply (IH n (fun t => G (add_job j t))); [lia|exists top; auto using add_proper|].
    intros t ?. rewrite <- set_older. auto using add_proper.
Qed.

Section Schedule.
Variables (start : schedule) (total : nat).
Hypothesis blind : is_blind_schedule start.

(** How long the job at place p waits. *)
Definition wait_at (t : jobs) (p : nat) : R :=
  start (path_of total t) (total - 1 - p)%nat - arrival (path_of total t) (total - 1 - p).

(** A path of proper jobs is possible. *)
Lemma path_possible t : proper t -> is_possible (path_of total t).
Proof. intros ok j (p & <- & _)%in_rev%in_map_iff. split; apply ok. Qed.

(** So these are the waits of a schedule. *)
Lemma blind_waits t : proper t -> are_waits total t (wait_at t).
Proof.
  intros possible%path_possible p P.
  assert (at_place : forall p, (p < total)%nat -> _)
    by (intros i I; exact (blind _ (total - 1 - i)%nat possible ltac:(rewrite path_length; lia))).
  unfold wait_at. split; [destruct (at_place p P); lra|]. intros p' P' ?.
  destruct (at_place p P) as (_ & first & _), (at_place p' P') as (_ & second & _).
  specialize (first (total - 1 - p')%nat). specialize (second (total - 1 - p)%nat).
  unfold finish in *.
  destruct (job_by_place total t p P) as [<- ->], (job_by_place total t p' P') as [<- ->].
  destruct (le_lt_dec p p'); [specialize (first ltac:(lia))|specialize (second ltac:(lia))]; lra.
Qed.

(** One job: r_i (S - 1) is at most S, for any S up to S_i. *)
Theorem blind_payment theta K p : 0 <= theta <= decay q -> 0 <= K -> (p < total)%nat ->
  over_jobs w q total (fun t => transform w (kind (t p)) / (transform w (kind (t p)) - 1)
    * payment theta K (wait_at t p) (size (t p)))
  <= over_jobs w q total (fun t => grown theta K (size (t p)) * grown theta K (wait_at t p)).
Proof.
  intros [theta_pos below] K_pos inside. set (r i := transform w i / (transform w i - 1)).
  assert (r_is : forall i, In i (all_types w) -> 1 <= r i /\ r i * (transform w i - 1)
    = transform w i).
  { intros i ?%(transform_gt_1 w is_valid).
    assert (r i * (transform w i - 1) = transform w i) by (unfold r; field; lra). nra. }
  destruct (types_bounded w r) as (top & ? & high).
  pose proof (regular_grown theta K theta_pos K_pos).
  replace (fun t : jobs => _ / _ * _) with (fun t : jobs =>
    r (kind (t p)) * (grown theta K (size (t p)) - 1) * grown theta K (wait_at t p))
    by (extensionality t; unfold payment, r; ring).
  apply (own_size_factors (fun i s => r i * (grown theta K s - 1)) (fun _ => grown theta K)
    (top * exp (theta * K))); auto with fair.
  - intros i s I ?.
    generalize (r_is i I) (high i I) (grown_rises theta K s s theta_pos K_pos ltac:(lra)).
    assert (grown theta K s <= exp (theta * K)) by (apply exp_le; cases; nra). intros [? _] ? ?.
    nra.
  - intros i I. rewrite (mean_same _ _ (fun s => - r i + r i * grown theta K s)),
      mean_plus_multiple, mean_of_constant by (regularity || (intros; ring)).
    enough (mean_of (size_law q i) (grown theta K) <= transform w i) by (destruct (r_is i I); nra).
    eapply Rle_trans, (gain_at_most w q is_described K i K_pos I).
    apply mean_le; [regularity|apply regular_bounded, regular_grown; lra|]. intros. apply exp_le.
    cases; nra.
  - intros t possible%path_possible.
    assert (fits : (total - 1 - p < length (path_of total t))%nat) by (rewrite path_length; lia).
    unfold wait_at. rewrite path_set_size, (same_arrivals _ _ (resized_same _ _ 0 fits)) by auto.
    now rewrite (proj2 (proj2 (blind _ _ possible fits)) 0 (Rle_refl _)).
Qed.

End Schedule.

Hypothesis gaps : is_subadditive (gap_law q).
Hypothesis sizes : forall i, In i (all_types w) -> is_subadditive (size_law q i).

(** A subadditive mean keeps a bound by a sum. *)
Lemma below_sum X f g h most : is_subadditive X ->
  (forall x, 0 <= x -> 0 <= f x <= most /\ 0 <= g x <= most /\ 0 <= h x <= most /\
    f x <= g x + h x) ->
  mean_of X f <= mean_of X g + mean_of X h.
Proof.
  intros subadditive each. assert (bounded f /\ bounded g /\ bounded h) as (? & ? & ?)
    by (repeat split; exists 0, most; apply each).
  eapply Rle_trans, subadditive; try now apply bounded_iff. apply mean_le; auto using bounded_plus.
  apply each.
Qed.

(** So does the mean over any number of jobs. *)
Lemma jobs_below_sum most n : forall F G H,
  (forall t, proper t -> 0 <= F t <= most /\ 0 <= G t <= most /\ 0 <= H t <= most /\
    F t <= G t + H t) ->
  over_jobs w q n F <= over_jobs w q n G + over_jobs w q n H.
Proof.
  induction n as [|n IH]; intros F G H each; [apply each; intros p; now apply no_job_proper|].
  simpl. rewrite <- average_plus. apply average_le; auto. intros i ?.
  assert (added : forall s a t, 0 <= s -> 0 <= a -> proper t -> proper (add_job {| kind := i;
    since_last := a; size := s |} t))
    by (intros; now apply add_proper).
  apply below_sum with most; auto. intros s ?.
  do 3 (split; [apply (of_between (law_rules _)); intros; apply (of_between (rules n)); intros;
    apply each; auto|]).
  apply below_sum with most; auto. intros a ?.
  do 3 (split; [apply (of_between (rules n)); intros; apply each; auto|]). apply IH. auto.
Qed.

(** The mean of a constant and a sum is at most that constant and the sum of the means. *)
Theorem jobs_subadditive {A} n (xs : list A) c F :
  0 <= c -> (forall x, In x xs -> fair proper (F x)) ->
  over_jobs w q n (fun t => c + sum xs (fun x => F x t)) <= c + sum xs (fun x =>
    over_jobs w q n (F x)).
Proof.
  intros ?. induction xs as [|x xs IH]; intros each; [simpl; rewrite (of_constant (rules n)); lra|].
  assert (rest : fair proper (fun t => c + sum xs (fun x => F x t))) by (apply fair_plus, fair_sum;
    auto with fair datatypes).
  destruct rest as [a rest], (each x (or_introl eq_refl)) as [b first].
  lapply IH; [intros ?|auto with datatypes].
  eapply Rle_trans;
    [apply (jobs_below_sum (a + b) n _ (F x) (fun t => c + sum xs (fun x => F x t)))|simpl; lra].
  intros t ok. generalize (rest t ok) (first t ok). simpl. lra.
Qed.

End Queue.
