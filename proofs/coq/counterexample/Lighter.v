(** * The rule has a lighter tail than gamma-CounterBoost

    Each term of Account.v is tame, so their means add. Each is known in the tail. *)

From Coq Require Import Arith Bool List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Clock Counterexample Sums Eventually Averaging.
From CounterBoost Require Import Variation Moments Jobs Factors Backlog OldWork Blindness Rule.
From CounterBoost Require Import Starts OddQueue Terms Cutoff Ticks Shapes Levels Account.
Import ListNotations.

Local Notation w := odd_workload.

Section Queue.
Variable q : queue.
Hypothesis is_odd : is_odd_queue q.
Let rules := jobs_rules w q odd_valid.

(** F takes the level, the number of jobs and the tagged place. It is tame, and the upper limit of
    e^(gamma x) E[F] is at most c. *)
Definition at_most (F : R -> nat -> nat -> jobs -> R) (c : R) : Prop :=
  (forall x total n, tame (proper w) heavier (F x total n)) /\
  forall eps, 0 < eps -> eventually (fun x => exists N, forall total n, (N <= n)%nat ->
    (n + N < total)%nat ->
    exp (61 * x) * over_jobs w q total (F x total n) <= c + eps).

(** The same function, and a larger bound. *)
Lemma at_most_as {F c} G d : at_most F c -> (forall x total n t, G x total n t = F x total n t) ->
  c <= d -> at_most G d.
Proof.
  intros [is_tame near] same ?.
  replace G with F by (do 4 (apply functional_extensionality; intro); now rewrite same).
  split; auto. intros eps ?. apply (eventually_so (near eps ltac:(auto))). intros x [N ok].
  exists N. intros total n ? ?. generalize (ok total n). intuition lra.
Qed.

(** Such bounds add, ... *)
Lemma at_most_plus {F G c d} :
  at_most F c -> at_most G d -> at_most (fun x total n t => F x total n t + G x total n t) (c + d).
Proof.
  intros [F_tame first] [G_tame second]. split; [auto using tame_plus|]. intros eps ?.
  apply (eventually_so (eventually_both (first (eps / 2) ltac:(lra))
    (second (eps / 2) ltac:(lra)))). intros x [[N one] [N' other]].
  exists (N + N')%nat. intros total n ? ?.
  rewrite (of_plus_tame (rules _)) by eauto using tame_bounded.
  generalize (one total n ltac:(lia) ltac:(lia)) (other total n ltac:(lia) ltac:(lia)). lra.
Qed.

(** ... over any list. *)
Lemma at_most_sum (ds : list nat) F c : (forall d, In d ds -> at_most (F d) (c d)) ->
  at_most (fun x total n t => sum ds (fun d => F d x total n t)) (sum ds c).
Proof.
  induction ds as [|d ds IH]; simpl; intros each; [|apply (at_most_plus (F := F d)); auto].
  split; [auto using tame_constant|]. intros. exists 0. exists 0%nat. intros.
  rewrite (of_constant (rules _)). lra.
Qed.

(** A term whose window starts d places after the tagged job. *)
Lemma term_above sh d :
  is_plain sh -> at_most (fun x total n => term sh x total (n - d)) (worth sh 1 0 / 31).
Proof.
  intros plain. split; [auto using term_tame, plain_sound|]. intros eps positive.
  apply (eventually_so (term_at_most q is_odd sh eps plain positive)). intros x near.
  exists (width sh). intros total n ? ?.
  now replace total with (n - d + width sh + S (total - S (n - d + width sh)))%nat by lia.
Qed.

(** Minus such a term, on an event whose chance is known. *)
Lemma term_below sh d a b event :
  is_plain sh -> is_mixture a b -> (1 <= width sh)%nat -> has_chance q sh a b event ->
  (forall x total e, tame (proper w) heavier (event x total e) /\ forall t, proper w t ->
    0 <= event x total e t <= 1) ->
  at_most (fun x total n t => -1 * (event x total (n - d)%nat t * term sh x total (n - d) t))
    (- worth sh a b / 31).
Proof.
  intros plain mixture wide chance events.
  assert (each : forall x total e, tame (proper w) heavier (fun t =>
    event x total e t * term sh x total e t))
    by (intros; apply tame_mult; [apply events|auto using term_tame, plain_sound]).
  split; [auto using tame_scale|]. intros eps positive.
  apply (eventually_so (term_at_least q is_odd sh a b plain mixture wide event chance
    (fun x total e => proj2 (events x total e)) eps positive)).
  intros x [J near]. exists (width sh + J)%nat. intros total n ? ?.
  rewrite (of_scale_tame (rules _)) by auto.
  generalize (near (n - d)%nat (total - S (n - d + width sh))%nat ltac:(lia)). cbv zeta.
  replace (_ + _ + S _)%nat with total by lia. lra.
Qed.

(** Around a candidate, that holds of a mixture of a quiet gap and any gap. *)
Lemma around_below d extra a b : is_mixture a b ->
  at_most (fun x total n t => -1 * ((a + b * quiet total (n - d) t)
    * term (around d extra) x total (n - d) t)) (- worth (around d extra) a b / 31).
Proof.
  intros mixture. apply (term_below _ d a b (fun _ total e t => a + b * quiet total e t));
    auto using around_plain; [simpl; lia| |].
  - intros x L e n r v _ ok types small long g. cbn [around width] in *. unfold g, beyond.
    rewrite Nat.add_0_r, Rmult_assoc, <- (quiet_chance q is_odd e n r ok).
    + assert (old_tame : tame (proper w) heavier (fun old => one_if_less v (backlog (S n) old)))
        by (apply tame_rising; [fairness|intros t t' _ _ ?%(backlog_rises (S n)); cases; lra]).
      assert (both : tame (proper w) heavier (fun old =>
        quiet (e + 14 + S n) e (join (e + 14) r old) * one_if_less v (backlog (S n) old))).
      { apply tame_mult; auto. apply (tame_through _ (quiet_tame _ e)); auto using join_proper.
        intros t t' ? p. unfold join. by_cases; auto using heavier_job_refl. }
      unfold backlog_tail. rewrite <- !(of_scale_tame (rules _)), <- (of_plus_tame (rules _))
        by eauto using tame_scale, tame_bounded.
      f_equal. extensionality old. ring.
    + intros p ?. replace p with (S e + S (p - S (S e)))%nat by lia.
      apply (around_types r _ _ _ types). lia.
    + rewrite <- Nat.add_1_r. apply (small 1%nat). lia.
    + rewrite age_plus. lra.
  - intros _ total e. split; [auto using tame_plus, tame_scale, tame_constant, quiet_tame|].
    intros t ?%(quiet_range total e). destruct mixture. nra.
Qed.

(** What a jump costs a job near it. *)
Lemma cost_at_most d : at_most (fun x total n t => cost x total n t d)
  (/ 31 * (worth (around d true) 1 0 - worth (around d true) 0 1 - worth (around d false) 1 (-1))).
Proof.
  apply (at_most_as _ _ (at_most_plus (term_above _ d (around_plain d true))
    (at_most_plus (around_below d true 0 1 ltac:(split;
    lra)) (around_below d false 1 (-1) ltac:(split; lra))))); [intros; unfold cost; ring|lra].
Qed.

(** A large job or gap near the tagged one is rare. *)
Lemma unusual_at_most : at_most unusual 0.
Proof.
  eapply at_most_as;
    [eapply at_most_plus;
    [apply (term_above _ 13 worst_plain)|apply (term_below worst 13 1 0 (fun x _ e t =>
    short (x / 100) 27 (beyond e t)) worst_plain)]|intros; unfold unusual; cbv beta; ring|lra].
  - split; lra.
  - simpl. lia.
  - intros x L e n r v ? _ _ small _ g. rewrite !Rmult_0_l, Rplus_0_r, Rmult_1_l.
    apply (f_equal (over_jobs w q (S n))). extensionality old.
    rewrite short_one; [ring|]. intros p inside. generalize (small p inside). unfold beyond, join.
    cbn [worst width]. by_cases. lra.
  - intros. split; [apply short_tame|]. intros. edestruct short_cases as [->|[-> _]]; lra.
Qed.

(** Terms whose worths fall geometrically add up to little, however many there are. *)
Lemma series_at_most (sh : nat -> shape) (count : nat -> nat -> nat) (place : nat -> nat ->
  nat) c k C : 0 <= c -> 0 <= C -> 0 < k < 1 ->
  (forall l, is_sound (weight (sh l)) /\ worth (sh l) 1 0 <= C * k ^ l) ->
  (forall total n l, (1 <= n < total)%nat -> (l < count total n)%nat ->
    (place n l + width (sh l) < total)%nat) ->
  at_most (fun x total n t => c * sum (seq 0 (count total n)) (fun l =>
    term (sh l) x total (place n l) t)) (c * (2 * C / (1 - k))).
Proof.
  intros ? ? ? each fits.
  assert (terms : forall l x total e, tame (proper w) heavier (term (sh l) x total e))
    by (intros; apply term_tame, each).
  split; [auto using tame_scale, tame_sum|]. intros eps ?. exists 0. intros x _. exists 1%nat.
  intros total n ? ?.
  rewrite (of_scale_tame (rules _)), (of_sum (rules _)), (Rmult_comm (exp _)), Rmult_assoc,
    (Rmult_comm _ (exp _)), <- sum_scale by auto using tame_sum.
  set (means := sum _ _). enough (means <= 2 * C / (1 - k)) by nra.
  apply Rle_trans with (sum (seq 0 (count total n)) (fun l => 2 * C * k ^ l)).
  - apply sum_le. intros l ?%in_seq. destruct (each l) as [sound ?].
    specialize (fits total n l ltac:(lia) ltac:(lia)).
    replace total with (place n l + width (sh l) + S (total - S (place n l + width (sh l))))%nat
      by lia.
    eapply Rle_trans; [now apply term_lundberg|lra].
  - rewrite sum_scale. apply Rmult_le_compat_l; [lra|]. apply Rmult_le_reg_l with (1 - k); [lra|].
    rewrite sum_geometric, Rinv_r by lra.
    generalize (pow_le k (count total n) ltac:(lra)). lra.
Qed.

(** All the terms together are below gamma-CounterBoost's prefactor. *)
Lemma lateness_at_most : at_most lateness (91 / 3100 - omega / 18000).
Proof.
  assert (0 < omega) by (unfold omega; lra).
  pose proof (series_at_most afar (fun _ n => n - 12)%nat (fun n l => n - (13 + l))%nat 1 (8 / 9)
    (8 / 3 * omega * (/ 4) ^ 12)
    ltac:(lra) ltac:(lra) ltac:(lra) (fun l =>
    conj (afar_sound l) (afar_worth l)) ltac:(cbn [afar width]; lia)) as far.
  pose proof (series_at_most stopped (fun total n => total - (n + 13))%nat (fun n _ =>
    n - 1)%nat (4 / 3) (25 / 26) (13 / 10 * omega * (/ 7) ^ 12)
    ltac:(lra) ltac:(lra) ltac:(lra) (fun l =>
    conj (stopped_sound l) (stopped_worth l)) ltac:(cbn [stopped width]; lia)) as held.
  pose proof (at_most_plus (term_above _ 0 (usual_plain 0)) (term_above _ 1 (usual_plain 1)))
    as usual.
  pose proof (at_most_plus (at_most_sum delayed _ _ (fun d _ => cost_at_most d))
    (around_below 1 false 1 (-1) ltac:(split; lra))) as jump.
  apply (at_most_as _ _ (at_most_plus (at_most_plus usual jump)
    (at_most_plus unusual_at_most (at_most_plus far held)))).
  - intros. unfold lateness, saved, passed_from_afar, held_back.
    change (fun d => cost x total n t d) with (cost x total n t). ring.
  - rewrite sum_scale. generalize usual_worth jump_pays. lra.
Qed.

(** So the rule's tail is, by omega/600 of FCFS's prefactor. *)
Theorem rule_is_lighter : in_the_tail (fun x older newer =>
  late_under w q our_server x older newer <= (91 / 3100 - omega / 18600) * exp (- decay q * x)).
Proof.
  destruct lateness_at_most as [is_tame near].
  apply (eventually_so (near (omega / 18000 - omega / 18600) ltac:(unfold omega; lra))).
  intros x [N bound]. exists (N + 14)%nat. intros older newer ? ?.
  unfold late_under. rewrite over_paths_is, (odd_decay q is_odd).
  set (total := (older + 1 + newer)%nat). specialize (bound total newer ltac:(lia) ltac:(lia)).
  apply Rle_trans with (over_jobs w q total (lateness x total newer)).
  - apply (of_le (rules _)); [fairness|eauto using tame_bounded|]. intros t ok.
    eapply Rle_trans, late_at_most; auto; try lia.
    unfold response_time, start_at, wait_at, finish.
    rewrite <- (proj1 (job_by_place total t newer ltac:(lia))).
    replace (total - 1 - newer)%nat with older by lia.
    right. f_equal. ring.
  - apply Rmult_le_reg_l with (exp (61 * x)); [apply exp_pos|].
    rewrite (Rmult_comm (_ - _)), <- Rmult_assoc, (exp_product _ _ 0), exp_0 by ring. lra.
Qed.

End Queue.

(** The paper's closing conjecture fails if ranks may change. *)
Theorem conjecture_fails_holds : conjecture_fails.
Proof.
  split; [apply odd_queue_exists|]. exists changing_rank, (91 / 3100 - omega / 18600).
  split; [unfold omega; lra|].
  intros q is_odd. split; [now apply odd_prefactor|now apply rule_is_lighter].
Qed.
