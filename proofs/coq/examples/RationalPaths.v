(** * A scheduler that can be run

    Real numbers cannot be computed with, so here is [response] again over the rationals, proved
    equal to the original. The tests hold it against the scheduler of the Python package. *)

From Coq Require Import Arith Bool List QArith Qreals Reals Lra.
From CounterBoost Require Import Statements Queue Sums Computable.
Import ListNotations.
Local Open Scope Q_scope.

Record jobQ := { kindQ : nat; gapQ : Q; sizeQ : Q }.

Section Scheduler.
(** The window, a boost for each string of types, and the jobs, oldest first. *)
Variables (M : nat) (boost_table : list nat -> Q) (path : list jobQ).

Definition job_atQ (n : nat) : jobQ := nth n path {| kindQ := 0; gapQ := 0; sizeQ := 0 |}.
Definition arrivalQ (n : nat) : Q := sumQ (firstn (S n) path) gapQ.
Definition has_comeQ (now : Q) (n : nat) : bool := Qle_bool (arrivalQ n) now.

Definition counterQ (now : Q) (n : nat) : Q :=
  let near m := ((n <=? m + M) && (m <=? n + M))%nat in
  inject_Z (Z.of_nat n) - boost_table
    (rev (map (fun m => kindQ (job_atQ m))
      (filter (has_comeQ now) (filter near (seq 0 (length path)))))).

Definition first_ofQ (now : Q) (older newer : nat) : nat :=
  if Qle_bool (counterQ now newer) (counterQ now older) then newer else older.

Fixpoint departureQ (steps : nat) (free : Q) (unserved : list nat) (n : nat) : Q :=
  match steps, unserved with
  | S fewer, oldest :: others =>
      let now := if Qle_bool free (arrivalQ oldest) then arrivalQ oldest else free in
      let next := fold_left (first_ofQ now) (filter (has_comeQ now) others) oldest in
      let done := Qred (now + sizeQ (job_atQ next)) in
      if (next =? n)%nat then done else departureQ fewer done (remove Nat.eq_dec next unserved) n
  | _, _ => free
  end.

Definition responseQ (n : nat) : Q :=
  departureQ (length path) 0 (seq 0 (length path)) n - arrivalQ n.

(** ** It is equal to the original *)

Local Open Scope R_scope.

Definition real_job (j : jobQ) : job :=
  {| kind := kindQ j; since_last := Q2R (gapQ j); size := Q2R (sizeQ j) |}.
Definition real_path : list job := map real_job path.
Definition real_policy : policy := {| window := M; boost := fun s => Q2R (boost_table s) |}.

(** Comparisons agree. *)
Lemma compare_is {A} x y (yes no : A) :
  (if Rle_dec (Q2R x) (Q2R y) then yes else no) = if Qle_bool x y then yes else no.
Proof.
  destruct Rle_dec as [->%Rle_Qle%Qle_bool_iff|above]; auto.
  destruct (Qle_bool x y) eqn:below; auto. now apply Qle_bool_iff, Qle_Rle in below.
Qed.

(** Jobs agree. *)
Lemma job_at_is n : job_at real_path n = real_job (job_atQ n).
Proof.
  unfold job_at, job_atQ, real_path. rewrite <- (map_nth real_job). f_equal.
  unfold real_job. simpl.
  now rewrite RMicromega.Q2R_0.
Qed.

(** Arrival times agree. *)
Lemma arrival_is n : arrival real_path n = Q2R (arrivalQ n).
Proof. unfold arrival, arrivalQ, real_path. now rewrite sumQ_is, firstn_map, sum_map. Qed.

(** So the same jobs have come. *)
Lemma has_come_is now jobs :
  filter (has_come real_path (Q2R now)) jobs = filter (has_comeQ now) jobs.
Proof.
  apply filter_ext. intros n. unfold has_come, has_comeQ. rewrite arrival_is, compare_is.
  now destruct Qle_bool.
Qed.

(** Boosted counters agree. *)
Lemma counter_is now n :
  boosted_counter_at real_policy real_path (Q2R now) n = Q2R (counterQ now n).
Proof.
  unfold boosted_counter_at, context_so_far, counterQ. rewrite Q2R_minus, has_come_is. f_equal.
  - rewrite INR_IZR_INZ. unfold Q2R. simpl. field.
  - simpl. unfold real_path at 2. rewrite map_length. do 3 f_equal. apply map_ext. intros m.
    now rewrite job_at_is.
Qed.

(** So the same job is chosen. *)
Lemma choice_is now others : forall oldest,
  fold_left (first_of real_policy real_path (Q2R now)) others oldest
    = fold_left (first_ofQ now) others oldest.
Proof.
  induction others as [|j others IH]; intros oldest; simpl; auto.
  rewrite IH. unfold first_of. now rewrite !counter_is, compare_is.
Qed.

(** Departures agree. *)
Lemma departure_is n steps : forall free unserved,
  departure real_policy real_path steps (Q2R free) unserved n
    = Q2R (departureQ steps free unserved n).
Proof.
  induction steps as [|steps IH]; intros free [|oldest others]; auto. cbn [departure departureQ].
  set (now := if Qle_bool _ _ then _ else free). replace (Rmax _ _) with (Q2R now)
    by (unfold Rmax, now; rewrite arrival_is, compare_is; now destruct Qle_bool).
  rewrite has_come_is, choice_is, job_at_is. cbn [size real_job].
  rewrite <- Q2R_plus, <- (Qeq_eqR _ _ (Qred_correct (now + _))), IH. now destruct (_ =? _)%nat.
Qed.

(** Response times agree. *)
Theorem responseQ_is n : Q2R (responseQ n) = response real_policy real_path n.
Proof.
  unfold response, responseQ. rewrite Q2R_minus, <- departure_is, arrival_is, RMicromega.Q2R_0.
  unfold real_path. now rewrite map_length.
Qed.

End Scheduler.
