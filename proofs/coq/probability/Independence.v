(** * Independent jobs

    [over_jobs] and [given_types] both average one job after another, by a rule for each place. So
    we prove once for both that functions of different jobs are independent. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Sums Expectation Averaging Variation Laws Jobs.

(** The average over n jobs, where [E place] is the one over the job at that place. *)
Fixpoint in_turn (E : nat -> (job -> R) -> R) (n : nat) (F : jobs -> R) : R :=
  match n with
  | O => F (fun _ => no_job)
  | S fewer =>
      E 0%nat (fun j => in_turn (fun place => E (S place)) fewer (fun t => F (add_job j t)))
  end.

(** F looks only at the jobs at some places. *)
Definition looks_at (ok : jobs -> Prop) (places : nat -> Prop) (F : jobs -> R) : Prop :=
  forall t t', ok t -> ok t' -> (forall place, places place -> t place = t' place) -> F t = F t'.

Section Queue.
Variables (w : workload) (q : queue).
Hypothesis is_valid : valid w.
Local Notation proper := (proper w).
Local Notation bounded := (bounded_on proper).
Local Notation looks_at := (looks_at proper).

(** The average over a job of random type. *)
Definition over_job (f : job -> R) : R := average w (fun i => over_type q i f).

(** Both of our averages are of this kind: the one over random jobs, ... *)
Lemma over_jobs_in_turn n : over_jobs w q n = in_turn (fun _ => over_job) n.
Proof. induction n as [|n IH]; simpl; auto. now rewrite IH. Qed.

(** ... and the one with the types given. *)
Lemma given_in_turn n : forall types,
  given_types q n types = in_turn (fun place => over_type q (types place)) n.
Proof. induction n as [|n IH]; intros types; simpl; auto. now rewrite IH. Qed.

Definition job_rules (E : nat -> (job -> R) -> R) : Prop :=
  forall place, averaging (proper_job w) heavier_job (E place).

(** The rules hold at each place for the second, ... *)
Lemma typed_rules types : typed w types -> job_rules (fun place => over_type q (types place)).
Proof. intros is_typed place. apply over_type_rules. repeat split; auto. apply is_typed. Qed.

(** ... and for the first. *)
Lemma random_rules : job_rules (fun _ => over_job).
Proof. intros place. now apply random_job_rules. Qed.

(** Then they hold for all the jobs together. *)
Lemma in_turn_rules n : forall E, job_rules E -> averaging proper heavier (in_turn E n).
Proof.
  induction n as [|n IH]; intros E rules; [now apply no_jobs_rules|].
  apply (one_more_job w (E 0%nat) (in_turn _ n)); [|apply IH; intros place]; apply rules.
Qed.

(** A bounded function stays so when the newest job is fixed, ... *)
Lemma bounded_rest F j : bounded F -> proper_job w j -> bounded (fun t => F (add_job j t)).
Proof. intros (a & b & range) ?. exists a, b. auto using add_proper. Qed.

(** ... and when the others are averaged out. *)
Lemma bounded_newest E n F : job_rules E -> bounded F ->
  bounded_on (proper_job w) (fun j => in_turn E n (fun t => F (add_job j t))).
Proof.
  intros rules (a & b & range). exists a, b. intros j ?.
  apply (of_between (in_turn_rules n E rules)). auto using add_proper.
Qed.

(** With the newest job fixed, a function looks at the same others. *)
Lemma looks_at_rest places F j : looks_at places F -> proper_job w j ->
  looks_at (fun place => places (S place)) (fun t => F (add_job j t)).
Proof.
  intros looks ? t t' ? ? same. apply looks; auto using add_proper. intros [|]; simpl; auto.
Qed.

(** Jobs that are newer than any that a function looks at change nothing. *)
Lemma without_newer a n F : forall E, job_rules E ->
  in_turn E (a + n) (fun t => F (beyond a t)) = in_turn (fun place => E (a + place)%nat) n F.
Proof.
  induction a as [|a IH]; intros E rules; auto. cbn [in_turn Nat.add].
  rewrite <- (IH (fun place => E (S place))) by (intros place; apply rules).
  rewrite <- (of_constant (rules 0%nat)). reflexivity.
Qed.

(** Nor do older ones. *)
Lemma without_older m n : forall E F, job_rules E -> bounded F ->
  looks_at (fun place => place < m)%nat F -> in_turn E (m + n) F = in_turn E m F.
Proof.
  induction m as [|m IH]; intros E F rules F_bounded looks.
  - simpl. rewrite <- (of_constant (in_turn_rules n E rules)).
    apply (of_same (in_turn_rules n E rules)); [apply bounded_constant|]. intros t ?.
    apply looks; auto; [intros ?; now apply no_job_proper|lia].
  - assert (later : job_rules (fun place => E (S place))) by (intros place; apply rules).
    apply (of_same (rules 0%nat)); [now apply bounded_newest|]. intros j ?.
    apply IH; auto using bounded_rest. intros t t' ? ? same.
    apply (looks_at_rest _ F j looks); auto. intros. apply same. lia.
Qed.

(** So a function of m jobs in the middle of a path has its own average. *)
Theorem in_the_middle E a m n F : job_rules E -> bounded F -> (a + m <= n)%nat ->
  looks_at (fun place => place < m)%nat F ->
  in_turn E n (fun t => F (beyond a t)) = in_turn (fun place => E (a + place)%nat) m F.
Proof.
  intros rules ? ? ?. replace n with (a + (m + (n - a - m)))%nat by lia.
  rewrite without_newer by auto. apply without_older; auto. intros place. apply rules.
Qed.

(** A function of the newest m jobs is independent of a function of the others. *)
Theorem independent m : forall n E F G, job_rules E -> (m <= n)%nat -> bounded F -> bounded G ->
  (forall t, proper t -> 0 <= F t /\ 0 <= G t) ->
  looks_at (fun place => place < m)%nat F -> looks_at (le m) G ->
  in_turn E n (fun t => F t * G t) = in_turn E n F * in_turn E n G.
Proof.
  pose proof (no_job_proper w is_valid) as filler.
  induction m as [|m IH]; intros n E F G rules fits F_bounded G_bounded signs newer older.
  - pose proof (in_turn_rules n E rules) as all. set (c := F (fun _ => no_job)).
    assert (is : forall t, proper t -> F t = c) by (intros; apply newer; auto; [intro; auto|lia]).
    rewrite (of_same all F (fun _ => c)), (of_constant all), <- (of_scale all);
      auto using bounded_constant; [|apply signs; intro; auto].
    apply (of_same all); [now apply bounded_scale|]. now intros t ->%is.
  - destruct n as [|n]; [lia|]. cbn [in_turn]. set (E' := fun place => E (S place)).
    assert (later : job_rules E') by (intros place; apply rules).
    pose proof (in_turn_rules n E' later) as all.
    set (c := in_turn E' n (fun t => G (add_job no_job t))).
    assert (is : forall j, proper_job w j -> in_turn E' n (fun t => G (add_job j t)) = c).
    { intros j ?. apply (of_same all); auto using bounded_rest. intros t ?.
      apply older; auto using add_proper. intros [|]; auto; lia. }
    rewrite (of_same (rules 0%nat) _ _ (bounded_constant c) is), (of_constant (rules 0%nat)).
    rewrite Rmult_comm, <- (of_scale (rules 0%nat)); auto using bounded_newest.
    + apply (of_same (rules 0%nat)); auto using bounded_scale, bounded_newest. intros j ?.
      rewrite <- (is j), Rmult_comm by auto.
      apply IH; auto using bounded_rest, add_proper; [lia|..];
        intros t t' ? ? same; [apply (looks_at_rest _ F j newer)|apply (looks_at_rest _ G j older)];
        auto; intros; apply same; lia.
    + rewrite <- (of_constant all 0). apply (of_le all); auto using bounded_constant, bounded_rest.
      intros. now apply signs, add_proper.
Qed.

(** A tame function of the job at one place is tame, ... *)
Lemma tame_at h place : tame (proper_job w) heavier_job h ->
  tame proper heavier (fun t => h (t place)).
Proof. intros is_tame. apply (tame_through (fun t : jobs => t place) is_tame); auto. Qed.

(** ... and so is a tame function of the older jobs. *)
Lemma tame_beyond a F : tame proper heavier F -> tame proper heavier (fun t => F (beyond a t)).
Proof.
  intros is_tame. apply (tame_through (beyond a) is_tame); intros; intro; unfold beyond; auto.
Qed.

(** A product with a factor for each job has the product of the averages as its average. *)
Theorem in_turn_product n : forall E h, job_rules E ->
  (forall place, tame (proper_job w) heavier_job (h place)) ->
  in_turn E n (fun t => product (seq 0 n) (fun place => h place (t place)))
  = product (seq 0 n) (fun place => E place (h place)).
Proof.
  induction n as [|n IH]; intros E h rules each; auto. cbn [in_turn].
  assert (later : job_rules (fun place => E (S place))) by (intros place; apply rules).
  rewrite product_first, Rmult_comm, <- (of_scale_tame (rules 0%nat)) by auto.
  f_equal. extensionality j. rewrite <- (IH _ (fun place => h (S place)) later), Rmult_comm by auto.
  rewrite <- (of_scale_tame (in_turn_rules n _ later)) by auto using tame_product, tame_at.
  f_equal. extensionality t. apply product_first.
Qed.

End Queue.
