(** * Who waits for whom

    This is all that the rest of the proof needs of the scheduler. Jobs are now named by their
    places, with 0 for the newest, and times are measured from the newest arrival. *)

From Coq Require Import Arith Bool List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Sums BatchOrder Averaging Variation Jobs.
From CounterBoost Require Import Independence Turns Tameness Schedule Factors.

Section Ranks.
(** There are n jobs, and [key] ranks them by their numbers. *)
Variables (w : workload) (n : nat) (key : nat -> R).
Hypothesis is_valid : valid w.
Local Notation number place := (n - 1 - place)%nat.
Local Notation path := (path_of n).
Local Notation proper := (proper w).

Definition response_at (t : jobs) (place : nat) : R :=
  response_with (fun _ => key) (path t) (number place).

Definition start_at (t : jobs) (place : nat) : R :=
  response_at t place - size (t place) - age t place.

(** The job at i is ranked no later than the one at j. *)
Definition before (i j : nat) : bool :=
  if Rlt_dec (key (number i)) (key (number j)) then true
  else if Rlt_dec (key (number j)) (key (number i)) then false else (i <=? j)%nat.

(** The job at i has not started before the job at [origin] comes. *)
Definition waits (t : jobs) (origin i : nat) : bool :=
  if Rle_dec (- age t origin) (start_at t i) then true else false.

(** The ranking is a total order. *)
Lemma before_is_total : total_order before.
Proof.
  unfold before. split; intros *; repeat destruct Rlt_dec; try easy; try lra; by_cases; easy.
Qed.

(** A path of proper jobs has no negative time. *)
Lemma path_signed t : proper t -> signed (path t).
Proof. intros ok j. rewrite job_in_path. by_cases; [apply ok|simpl; lra]. Qed.

(** The job at a place has this number on the path, ... *)
Lemma job_at_place t place : (place < n)%nat -> job_at (path t) (number place) = t place.
Proof. intros. rewrite job_in_path. by_cases. f_equal. lia. Qed.

(** ... and this time of arrival. *)
Lemma arrival_by_age t place : (place < n)%nat ->
  arrival (path t) (number place) = arrival (path t) (number 0) - age t place.
Proof.
  unfold age. induction place as [|place IH]; intros inside; [simpl; lra|].
  rewrite sum_last, <- (job_at_place t place) by lia. lapply IH; [|lia].
  replace (number place) with (S (number (S place))) by lia.
  rewrite (clock_step _ _ : arrival _ (S _) = arrival _ (number (S place)) + _). lra.
Qed.

(** [waits], in the scheduler's terms. *)
Lemma start_by_departure t origin i : (origin < n)%nat -> (i < n)%nat ->
  start_at t i + age t origin = departure_with (fun _ => key) (path t) n 0 (seq 0 n) (number i)
    - 1 * size (job_at (path t) (number i)) - arrival (path t) (number origin).
Proof.
  intros. unfold start_at, response_at, response_with.
  rewrite path_length, job_at_place, (arrival_by_age t i), (arrival_by_age t origin) by auto. ring.
Qed.

(** No job starts before it comes. *)
Lemma starts_after_arrival t i : proper t -> (i < n)%nat -> - age t i <= start_at t i.
Proof.
  intros ok%path_signed inside. pose proof (start_by_departure t i i inside inside).
  pose proof (starts_later (fun _ => key) _ ok _ _ 0 _ (pending_at_first n (number i) ltac:(lia))).
  pose proof (Rmax_r 0 (arrival (path t) (number i))). lra.
Qed.

(** The work from a job on, by places. *)
Lemma work_by_places t oldest set : (oldest < n)%nat ->
  work_from (path t) (number oldest) set
  = sum (seq 0 (S oldest)) (fun i => if set (number i) then size (t i) else 0).
Proof.
  intros inside. unfold work_from. rewrite path_length, sum_backwards. cbn [Nat.add].
  replace (seq 0 n) with (seq 0 (S oldest + (n - S oldest))) by (f_equal; lia).
  rewrite sum_split, (sum_zero (seq 0 (n - _))), Rplus_0_r by (intros i ?%in_seq; now by_cases).
  apply sum_ext. intros i ?%in_seq. rewrite job_at_place by lia. now by_cases.
Qed.

(** Job i is done when job j starts, unless it is j: it started sooner, or came in time and is
    ranked first. *)
Definition goes_ahead (t : jobs) (i j : nat) : Prop :=
  start_at t i < start_at t j \/ - age t i <= start_at t j /\ before i j = true.

(** A set of such jobs takes its time, and cannot begin before the oldest of them has come. *)
Theorem work_ahead t j oldest (set : nat -> bool) : proper t -> (j < n)%nat -> (oldest < n)%nat ->
  - age t oldest <= start_at t j -> (forall i, (i <= oldest)%nat -> set i = true ->
      goes_ahead t i j) ->
  - age t oldest + sum (seq 0 (S oldest)) (fun i => if set i then size (t i) else 0)
  <= start_at t j + if set j then size (t j) else 0.
Proof.
  intros ok inside fits come ahead. pose proof (path_signed t ok) as signs.
  destruct (own_turn (fun _ => key) _ signs (number j))
    as (free & served & now & state & its_turn & leaves & later); rewrite ?path_length in *; [lia|].
  rewrite job_at_place, arrival_by_age in leaves by auto. fold (response_at t j) in leaves.
  pose proof (turn_no_earlier _ _ signs (number oldest) _ _ _ _ state its_turn) as busy.
  rewrite work_by_places, arrival_by_age in busy by auto. unfold start_at in come |- *.
  set (own := if set j then size (t j) else 0).
  assert (0 <= own) by (unfold own; destruct set; [apply ok|lra]).
  enough (sum (seq 0 (S oldest)) (fun i => if set i then size (t i) else 0)
    <= sum (seq 0 (S oldest)) (fun i => (if served (number i) then size (t i) else 0) + if
      (i =? j)%nat then own else 0)) as more.
  { rewrite sum_plus in more. pose proof (sum_one_at_most (S oldest) j own). lra. }
  apply sum_le. intros i ?%in_seq. destruct (ok i) as (_ & ? & _).
  destruct (Nat.eqb_spec i j) as [->|other]; [unfold own; destruct served; lra|].
  destruct (served (number i)) eqn:unserved, (set i) eqn:member; try lra. exfalso.
  specialize (later (number i) ltac:(lia) unserved). fold (response_at t i) in later.
  pose proof (next_is_first _ _ _ _ _ _ its_turn (number i)) as first.
  rewrite path_length, arrival_by_age in first by lia. rewrite job_at_place, arrival_by_age in later
    by lia.
  destruct (ahead i ltac:(lia) member) as [sooner|[has_come ranked]]; unfold start_at in *; [lra|].
  unfold before in ranked. destruct first as [|[? ?%INR_le]]; auto; try lia; try lra;
    repeat destruct Rlt_dec; try easy; try lra. apply Nat.leb_le in ranked. lia.
Qed.

(** Whether an old job still waits at the origin does not depend on newer jobs. *)
Theorem waits_in_the_past origin i t t' : (origin <= i < n)%nat -> proper t -> proper t' ->
  (forall place, (origin <= place)%nat -> t place = t' place) ->
    waits t origin i = waits t' origin i.
Proof.
  intros inside. revert t t'.
  enough (one_way : forall t t', proper t -> proper t' ->
    (forall place, (origin <= place)%nat -> t place = t' place) ->
    start_at t i + age t origin < 0 -> start_at t' i + age t' origin < 0).
  { intros t t' ok ok' same. generalize (one_way t t' ok ok' same).
    generalize (one_way t' t ok' ok ltac:(intros; symmetry; auto)). unfold waits.
    do 2 destruct Rle_dec; auto; lra. }
  intros t t' ok%path_signed ok'%path_signed same. rewrite !start_by_departure by lia. intros early.
  assert (agree : forall j, (j <= number origin)%nat -> job_at (path t') j = job_at (path t) j)
    by (intros; rewrite !job_in_path, same by lia; auto).
  rewrite (same_past _ _ _ _ ok ok' agree), (same_arrival _ _ _ agree), agree;
    auto; try apply pending_at_first; try lia. lra.
Qed.

(** A rising, bounded function of a real number. *)
Definition ramp (G : R -> R) : Prop :=
  (forall x y, x <= y -> G x <= G y) /\ bounded_on (fun _ => True) G.

(** The indicator of a late time is one. *)
Lemma step_is_ramp x : ramp (one_if_less x).
Proof.
  split; [intros y z|apply bounded_chance; intros y]; unfold one_if_less; repeat destruct Rlt_dec;
    lra.
Qed.

(** Fixed ranks are a case of Tameness.v. *)
Lemma ramp_tame G j later part : ramp G -> (j <= later < n)%nat -> part <= 1 ->
  tame proper heavier (fun t => G (departure_with (fun _ => key) (path t) n 0 (seq 0 n) j
    - part * size (job_at (path t) j) - arrival (path t) later)).
Proof.
  intros [? ?] ? ?. now apply (run_tame w (fun _ => key) n G).
Qed.

(** So a ramp of a response time is tame, ... *)
Theorem response_tame G i : ramp G -> (i < n)%nat ->
  tame proper heavier (fun t => G (response_at t i)).
Proof.
  intros is_ramp ?.
  eapply tame_same; [apply (ramp_tame G (number i) (number i) 0); auto; [lia|lra]|].
  intros t _. unfold response_at, response_with. rewrite path_length. f_equal. ring.
Qed.

(** ... and so is the test whether a job still waits. *)
Theorem waits_tame origin i : (origin <= i < n)%nat ->
  @tame_test _ proper heavier (fun t => waits t origin i).
Proof.
  intros inside. eapply tame_same;
    [apply (ramp_tame (fun x => if Rle_dec 0 x then 1 else 0) (number i) (number origin) 1);
      try lia; try lra|].
  - split; [intros x y|apply bounded_chance; intros x]; repeat destruct Rle_dec; lra.
  - intros t _. cbv beta. rewrite <- start_by_departure by lia. unfold waits.
    do 2 destruct Rle_dec; auto; lra.
Qed.

End Ranks.
