(** * Servers that follow a rule

    Such a server starts no job early, serves one at a time, and cannot see the size of a job that
    it has yet to start. The servers of Queue.v and Conjecture.v are the case of a rule that looks
    only at arrival times and types. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Clock Sums Jobs Turns.
Import ListNotations.

(** Two paths that differ at most in their sizes. *)
Definition same_but_sizes (path path' : list job) : Prop :=
  length path' = length path /\
  forall j, kind (job_at path' j) = kind (job_at path j) /\
            since_last (job_at path' j) = since_last (job_at path j).

(** Their jobs come at the same times. *)
Lemma same_arrivals path path' : same_but_sizes path path' -> arrival path' = arrival path.
Proof.
  intros [_ same]. extensionality j. change (clock path' (S j) = clock path (S j)).
  induction (S j) as [|k IH]; auto. now rewrite !clock_step, IH, (proj2 (same k)).
Qed.

(** So the same ones have come. *)
Lemma same_comers path path' : same_but_sizes path path' -> has_come path' = has_come path.
Proof. intros same%same_arrivals. unfold has_come. now rewrite same. Qed.

(** Hiding changes only sizes. *)
Lemma hidden_same path unserved : same_but_sizes path (hidden path unserved).
Proof.
  assert (long : length (hidden path unserved) = length path)
    by (unfold hidden; now rewrite map_length, seq_length).
  split; auto. intros j. destruct (le_lt_dec (length path) j).
  - unfold job_at. now rewrite !nth_overflow by lia.
  - unfold job_at at 1 3, hidden. set (f n := if in_dec _ n _ then _ else _).
    rewrite (nth_indep _ _ (f 0%nat)), map_nth, seq_nth by (now rewrite ?map_length, ?seq_length).
    unfold f. now destruct in_dec.
Qed.

(** Resizing changes one job. *)
Lemma job_of_resized s path : forall n j, (n < length path)%nat ->
  length (resized path n s) = length path /\
  job_at (resized path n s) j = if (j =? n)%nat then with_size s (job_at path n) else job_at path j.
Proof.
  induction path as [|first path IH]; intros [|n] j ?; simpl in *; try lia; [now destruct j|].
  destruct (IH n (pred j) ltac:(lia)) as [long is]. split; [exact (f_equal S long)|].
  now destruct j.
Qed.

(** And only its size. *)
Lemma resized_same path n s : (n < length path)%nat -> same_but_sizes path (resized path n s).
Proof.
  intros inside. split; [now apply (job_of_resized s path n 0%nat)|]. intros j.
  rewrite (proj2 (job_of_resized s path n j inside)). by_cases; now subst.
Qed.

Section Rule.
Variables (r : rule) (path : list job).

(** A rule that does not look at sizes or at departures gives the scheduler of Server.v. *)
Lemma server_by_key key n :
  (forall now seen unserved, same_but_sizes path seen -> r now seen unserved = key now) ->
  (n < length path)%nat -> finish (server r) path n - arrival path n = response_with key path n.
Proof.
  intros ignores waits%pending_at_first. unfold response_with.
  rewrite (departure_by_rule r); auto using hidden_same.
Qed.

(** A job's own size has no say in when it starts. *)
Lemma start_ignores_size n s steps : (n < length path)%nat -> forall free unserved, In n unserved ->
  start_by r (resized path n s) steps free unserved n = start_by r path steps free unserved n.
Proof.
  intros inside. pose proof (resized_same path n s inside) as same.
  induction steps as [|steps IH]; intros free [|oldest others] waits; auto. cbn [start_by].
  rewrite (same_comers _ _ same), (same_arrivals _ _ same).
  replace (hidden (resized path n s) _) with (hidden path (oldest :: others)).
  - set (next := fold_left _ _ _). rewrite (proj2 (job_of_resized s path n next inside)).
    by_cases; auto. apply IH, in_in_remove; auto.
  - unfold hidden. rewrite (proj1 same). apply map_ext. intros j.
    rewrite (proj2 (job_of_resized s path n j inside)). by_cases; auto. subst. now destruct in_dec.
Qed.

End Rule.

(** A possible path has no negative size. *)
Lemma possible_sizes path j : is_possible path -> 0 <= size (job_at path j).
Proof.
  intros possible. unfold job_at.
  edestruct (nth_in_or_default j path) as [?%possible| ->]; simpl; tauto || lra.
Qed.

(** So every such server is a blind schedule. *)
Theorem servers_are_blind_holds : servers_are_blind.
Proof.
  intros r path n possible inside. pose proof (fun j => possible_sizes path j possible) as sizes.
  split; [|split].
  - now apply starts_in_time, pending_at_first.
  - intros m ?. apply one_at_a_time; auto; try apply pending_at_first; lia.
  - intros s _. unfold server. rewrite (proj1 (resized_same path n s inside)).
    apply start_ignores_size, in_seq; lia.
Qed.

(** The paper's boosted counters look only at arrival times and types. *)
Theorem servers_agree_holds : servers_agree.
Proof.
  intros b path n inside. rewrite (server_by_key _ path (boosted_counter_at b path)); auto.
  intros now seen unserved same. extensionality j.
  unfold by_counter, boosted_counter_at, context_so_far.
  rewrite (same_comers _ _ same), (proj1 same). do 3 f_equal. apply map_ext. intros. apply same.
Qed.
