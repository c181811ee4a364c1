(** * One server for every scheduler

    The server of Clock.v follows any rule. It starts no job early, and serves one at a time. The
    schedulers of Queue.v and Conjecture.v are the case in which a rank depends on the time alone,
    once the path is given. *)

From Coq Require Import Arith List Sorted Reals Lra Lia.
From CounterBoost Require Import Statements Queue Clock Sums.
Import ListNotations.

(** ** The list of unserved jobs *)

(** A sorted list stays so when some members are dropped. *)
Lemma sorted_filter keep xs : StronglySorted lt xs -> StronglySorted lt (filter keep xs).
Proof.
  induction 1 as [|x xs _ IH least]; simpl; [constructor|]. destruct (keep x); auto.
  constructor; auto. apply (incl_Forall (incl_filter keep xs) least).
Qed.

(** Every range is sorted. *)
Lemma sorted_seq n : forall from, StronglySorted lt (seq from n).
Proof. induction n; simpl; constructor; auto. apply Forall_forall. intros k ?%in_seq. lia. Qed.

(** The scheduler has steps enough left to reach job n. *)
Record pending (steps : nat) (unserved : list nat) (n : nat) : Prop := {
  pending_sorted : StronglySorted lt unserved;
  pending_in : In n unserved;
  pending_enough : (length unserved <= steps)%nat }.

(** That is so at the start, ... *)
Lemma pending_at_first total n : (n < total)%nat -> pending total (seq 0 total) n.
Proof. split; [apply sorted_seq|apply in_seq; lia|now rewrite seq_length]. Qed.

(** ... and after a turn for another job. *)
Lemma pending_step steps unserved n next : pending (S steps) unserved n -> In next unserved ->
  next <> n -> pending steps (remove Nat.eq_dec next unserved) n.
Proof.
  intros [sorted inside enough] taken other. split.
  - rewrite <- remove_alt. now apply sorted_filter.
  - apply in_in_remove; auto.
  - pose proof (remove_length_lt Nat.eq_dec unserved next taken). lia.
Qed.

(** The first in the list is the oldest. *)
Lemma pending_oldest steps oldest others n : pending steps (oldest :: others) n ->
  (oldest <= n)%nat.
Proof.
  intros [[_ least]%StronglySorted_inv [->|inside] _]; auto. rewrite Forall_forall in least.
  now apply Nat.lt_le_incl, least.
Qed.

(** ** Ranks that depend on the time

    With the right [key], these unfold to the definitions of Queue.v, or of Conjecture.v. *)

Section Key.
(** At time [now], job j has the rank [key now j], and the lowest rank is served first. *)
Variables (key : R -> nat -> R) (path : list job).
Local Notation N := (length path).
Local Notation arrives := (arrival path).
Local Notation size_of j := (size (job_at path j)).

Definition first_with (now : R) (older newer : nat) : nat :=
  if Rle_dec (key now newer) (key now older) then newer else older.

Fixpoint departure_with (steps : nat) (free : R) (unserved : list nat) (n : nat) : R :=
  match steps, unserved with
  | S fewer, oldest :: others =>
      let now := Rmax free (arrives oldest) in
      let next := fold_left (first_with now) (filter (has_come path now) others) oldest in
      let done := now + size_of next in
      if (next =? n)%nat then done
      else departure_with fewer done (remove Nat.eq_dec next unserved) n
  | _, _ => free
  end.

Definition response_with (n : nat) : R := departure_with N 0 (seq 0 N) n - arrives n.

(** The job that is taken is one of those that it was chosen from. *)
Lemma taken_from now others : forall oldest,
  In (fold_left (first_with now) others oldest) (oldest :: others).
Proof.
  induction others as [|newer others IH]; intros oldest; [now left|]. cbn [fold_left].
  unfold first_with at 2. destruct Rle_dec; [right; apply IH|]. destruct (IH oldest); simpl; auto.
Qed.

(** So it is unserved, and has come. *)
Lemma taken_has_come free oldest others : let now := Rmax free (arrives oldest) in
  let next := fold_left (first_with now) (filter (has_come path now) others) oldest in
  In next (oldest :: others) /\ arrives next <= now.
Proof.
  intros now next. destruct (taken_from now (filter (has_come path now) others) oldest)
    as [same|[? come]%filter_In].
  - unfold next. rewrite <- same. split; [now left|apply Rmax_r].
  - split; [now right|]. fold next in come. unfold has_come in come. now destruct Rle_dec.
Qed.

End Key.

(** ** Any rule *)

Section Rule.
Variables (r : rule) (path : list job).

(** A rule that gives those ranks on this path gives those departures. *)
Lemma departure_by_rule key n steps :
  (forall now unserved, r now (hidden path unserved) unserved = key now) ->
  forall free unserved, pending steps unserved n ->
  departure_with key path steps free unserved n
    = start_by r path steps free unserved n + size (job_at path n).
Proof.
  intros agrees. induction steps as [|steps IH]; intros free [|oldest others] waits;
    try now destruct waits.
  cbn [start_by departure_with]. rewrite agrees.
  destruct (taken_has_come key path free oldest others). unfold first_with in *.
  by_cases; [congruence|]. apply IH, pending_step; auto.
Qed.

(** Unfold one step of the server, and name the job that it takes. *)
Ltac one_turn next := cbn [start_by];
  match goal with |- context [filter (has_come path (Rmax ?free (arrival path ?oldest))) ?others] =>
    destruct (taken_has_come (fun now => r now (hidden path (oldest :: others)) (oldest :: others))
      path free oldest others)
  end; unfold first_with in *; set (next := fold_left _ _ _) in *.

Hypothesis sizes : forall j, 0 <= size (job_at path j).

(** No job starts before it comes, or before the server is free. *)
Lemma starts_in_time n steps : forall free unserved, pending steps unserved n ->
  free <= start_by r path steps free unserved n /\
    arrival path n <= start_by r path steps free unserved n.
Proof.
  induction steps as [|steps IH]; intros free [|oldest others] waits; try now destruct waits.
  one_turn next. pose proof (Rmax_l free (arrival path oldest)). by_cases; [subst n; lra|].
  edestruct (IH (Rmax free (arrival path oldest) + size (job_at path next)));
    [eapply pending_step; eauto|].
  pose proof (sizes next). lra.
Qed.

(** Of two jobs, one ends before the other starts. *)
Lemma one_at_a_time m n steps :
  m <> n -> forall free unserved, pending steps unserved m -> pending steps unserved n ->
  let start := start_by r path steps free unserved in
  start m + size (job_at path m) <= start n \/ start n + size (job_at path n) <= start m.
Proof.
  intros differ. induction steps as [|steps IH]; intros free [|oldest others] m_waits n_waits;
    try now destruct m_waits.
  cbv zeta. one_turn next.
  by_cases; [left; subst m|right; subst n|apply IH; now apply pending_step];
    apply starts_in_time; now apply pending_step.
Qed.

End Rule.

(** In particular, no job leaves before it could have been served. *)
Lemma starts_later key path :
  (forall j, 0 <= size (job_at path j) /\ 0 <= since_last (job_at path j)) ->
  forall n steps free unserved, pending steps unserved n ->
  Rmax free (arrival path n) + size (job_at path n)
    <= departure_with key path steps free unserved n.
Proof.
  intros signs n steps free unserved waits.
  rewrite (departure_by_rule (fun now _ _ => key now)) by auto.
  apply Rplus_le_compat_r, Rmax_lub; apply starts_in_time; auto; apply signs.
Qed.
