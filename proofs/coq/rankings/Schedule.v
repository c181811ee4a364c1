(** * The scheduler that goes by ranks

    Two facts about its runs. Boosts by type give the same run as in Queue.v. And what it does
    before a job arrives does not depend on that job. *)

From Coq Require Import Arith Bool List Sorted Reals Lra Lia.
From CounterBoost Require Import Statements Queue Conjecture Sums Turns.
Import ListNotations.

(** ** Boosts by type are rankings *)

(** Only the ranks of jobs that have come matter. *)
Lemma same_keys key key' path n steps : forall free unserved,
  (forall now j, In j unserved -> arrival path j <= now -> key now j = key' now j) ->
  departure_with key path steps free unserved n = departure_with key' path steps free unserved n.
Proof.
  induction steps as [|steps IH]; intros free [|oldest others] same; auto.
  cbn [departure_with]. cbv zeta. set (now := Rmax _ _).
  assert (choice : forall waiting first, (forall j, In j (first :: waiting) ->
    key now j = key' now j) ->
    fold_left (first_with key now) waiting first = fold_left (first_with key' now) waiting first).
  { induction waiting as [|j waiting rest]; intros first each; auto. cbn [fold_left].
    unfold first_with at 2 4. rewrite !each by (simpl; auto).
    destruct Rle_dec; apply rest; intros i [<-|?]; apply each; simpl; auto. }
  rewrite choice, IH; auto.
  - intros time j [? _]%in_remove. now apply same.
  - intros j [<-|[? come]%filter_In]; apply same; simpl; auto; [apply Rmax_r|].
    unfold has_come in come. now destruct Rle_dec.
Qed.

(** With no window, the context of a job that has come is its type. *)
Theorem boosts_are_rankings_holds : boosts_are_rankings.
Proof.
  intros b path n no_window. apply (f_equal (fun x => x - arrival path n)).
  apply (same_keys (fun _ => by_boost b (map kind path)) (boosted_counter_at b path)).
  intros now j inside%in_seq come. unfold by_boost, boosted_counter_at, context_so_far.
  rewrite no_window, (filter_stretch _ j 1); [|lia|].
  - unfold has_come. simpl. destruct Rle_dec; [|easy]. simpl. unfold job_at.
    now rewrite <- (map_nth kind).
  - intros k. rewrite andb_true_iff, !Nat.leb_le. lia.
Qed.

(** ** The past does not depend on the future *)

Definition signed (path : list job) : Prop :=
  forall j, 0 <= size (job_at path j) /\ 0 <= since_last (job_at path j).

Section TwoRuns.
Variables (key : R -> nat -> R) (path path' : list job) (m : nat).
Hypotheses (signs : signed path) (signs' : signed path').
Hypothesis agree : forall j, (j <= m)%nat -> job_at path' j = job_at path j.

(** Up to job m, the arrivals are the same. *)
Lemma same_arrival j : (j <= m)%nat -> arrival path' j = arrival path j.
Proof.
  intros early. change (clock path' (0 + S j) = clock path (0 + S j)). rewrite !clock_gain.
  apply f_equal, sum_ext. intros i ?%in_seq. rewrite agree by lia. reflexivity.
Qed.

(** Before job m comes, the same jobs have come. *)
Lemma same_comers now j : now < arrival path m ->
  has_come path' now j = has_come path now j /\ (arrival path j <= now -> (j <= m)%nat).
Proof.
  intros early. unfold has_come. destruct (le_lt_dec j m); [now rewrite same_arrival|].
  pose proof (arrival_le path signs m j ltac:(lia)).
  pose proof (arrival_le path' signs' m j ltac:(lia)). rewrite (same_arrival m) in * by auto.
  split; [do 2 destruct Rle_dec; auto|]; lra.
Qed.

(** So a job that starts before then leaves at the same time on both paths. *)
Theorem same_past n steps : forall free unserved, pending steps unserved n ->
  departure_with key path steps free unserved n - size (job_at path n) < arrival path m ->
  departure_with key path' steps free unserved n = departure_with key path steps free unserved n.
Proof.
  induction steps as [|steps IH]; intros free [|oldest others] waits early; auto.
  set (now := Rmax free (arrival path oldest)).
  assert (before : now < arrival path m).
  { pose proof (starts_later key path signs _ _ free _ waits).
    pose proof (Rle_max_compat_l _ _ free
      (arrival_le path signs _ _ (pending_oldest _ _ _ _ waits))).
    unfold now. lra. }
  destruct (taken_has_come key path free oldest others) as [taken come].
  revert early. cbn [departure_with]. cbv zeta.
  rewrite (same_arrival oldest) by apply (same_comers now oldest before), Rmax_r.
  fold now in taken, come |- *.
  rewrite (filter_ext (has_come path' now) (has_come path now)) by (intros; now apply same_comers).
  rewrite agree by now apply (same_comers now).
  destruct (Nat.eqb_spec (fold_left (first_with key now) (filter (has_come path now) others) oldest)
    n);
    auto using pending_step.
Qed.

End TwoRuns.
