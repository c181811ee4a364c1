(** * The queue of the counterexample

    It exists, its work has the constant 1/31, and gamma-CounterBoost's ratio in it is 91/100. *)

From Coq Require Import Arith List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Counterexample Sums Floors Eventually Averaging.
From CounterBoost Require Import Laws Moments Exponential Existence Swap Payments QueuePrefactor.
Import ListNotations.

Local Notation w := odd_workload.

(** The chance that a size is not 0. *)
Definition share : nat -> R := three 1 (1 / 61) (1 / 183).

(** It is a chance. *)
Lemma share_range i : 0 < share i <= 1.
Proof. destruct i as [|[|i]]; simpl; lra. Qed.

(** The workload is valid. *)
Lemma odd_valid : valid w.
Proof. split; [|intros i [<-|[<-|[<-|[]]]]]; simpl; lra. Qed.

(** S is 2. *)
Lemma odd_mean : mean w = 2.
Proof. unfold mean. simpl. lra. Qed.

(** The moments of a size that is exponential with the chance c, and else 0. *)
Lemma mixed_moment X c a b theta f m :
  0 < c -> (forall x, 0 <= x -> exceeds X x = c * exp (- 62 * x)) ->
  0 <= a -> 0 <= b -> 0 <= theta < 62 -> (forall x, f x = (a + b * x) * exp (theta * x)) ->
  m = a + c * (62 * a / (62 - theta) + 62 * b / ((62 - theta) * (62 - theta)) - a) ->
    expectation X f m.
Proof.
  intros ? tail ? ? ? is ->. destruct (exponential_law 62 ltac:(lra)) as [A pure].
  assert (signs : forall x, 0 < x -> 0 <= b + theta * (a + b * x))
    by (intros x ?; assert (0 <= a + b * x) by nra; nra).
  destruct (moment_same (g := f) (exponential_moment pure a b theta ltac:(lra) signs))
    as [rises mean_is]; auto.
  apply expectation_iff in mean_is; auto. apply expectation_iff; auto.
  apply (tends_as 0 _ _ (tends_plus (tends_scale c mean_is) (tends_constant (a - c * a)))); [|ring].
  intros cap ?.
  assert (at_zero : forall Y, mean_of Y (capped f 0) = a).
  { intros Y. rewrite (mean_same Y _ (fun _ => a)); [apply mean_of_constant|regularity|].
    intros x ?.
    unfold capped. rewrite Rmin_right, is, !Rmult_0_r, exp_0 by auto. ring. }
  lapply (capped_mean_gain pure f (fun y => / c * mean_of X (capped f y)) 0 cap rises ltac:(lra)).
  - rewrite !at_zero. intros gain. apply Rplus_eq_compat_r with (r := a) in gain.
    ring_simplify in gain. rewrite gain. field. lra.
  - intros x y ?. generalize (capped_mean_step X f x y rises ltac:(lra)). rewrite !tail by lra.
    intros step.
    change (- (62)) with (- 62) in *.
    split; apply Rmult_le_reg_l with c; auto; rewrite <- Rmult_minus_distr_l,
      <- (Rmult_assoc c (/ c)), Rinv_r by lra; change (- (62)) with (- 62); lra.
Qed.

(** There is such a queue. *)
Lemma odd_queue_exists : exists q, is_odd_queue q.
Proof.
  destruct (exponential_law 61 ltac:(lra)) as [A [_ gaps]].
  assert (sizes : forall i, { X : law | forall x, 0 <= x ->
    exceeds X x = share i * exp (- 62 * x) }).
  { intros i. pose proof (share_range i).
    destruct (smooth_law (share i) 62) as (X & _ & ?); try lra. now exists X. }
  exists {| rate := 61; decay := 61; gap_law := A; size_law i := proj1_sig (sizes i) |}.
  split; [|split; auto; intros i x _; apply (proj2_sig (sizes i))].
  split; [apply odd_valid|]. rewrite odd_mean. cbn [rate decay gap_law size_law].
  do 3 (split; auto; try lra).
  intros i inside. pose proof (share_range i). destruct (sizes i) as [X tail]. simpl proj1_sig.
  split; [|exists (123 / 2); eexists; split; [lra|]];
    [apply (mixed_moment X (share i) 1 0 61)|apply (mixed_moment X (share i) 1 0 (123 / 2))]; auto;
    intros; try lra.
  destruct inside as [<-|[<-|[<-|[]]]]; simpl; field.
Qed.

(** Under gamma-CounterBoost a C passes the job before it, unless that is a C. No other job
    passes. *)
Lemma odd_passes i j : (i < 3)%nat -> (j < 3)%nat ->
  passes (gamma_counterboost w 0) [i] [j] = match i, j with 2, 0 | 2, 1 => 1 | _, _ => 0 end%nat.
Proof.
  assert (0 < ln 2) by (pose proof ln_lt_2; lra).
  assert (A : 0 < optimal_boost w 0 < 1).
  { unfold optimal_boost. rewrite odd_mean. simpl.
    split; [apply Rdiv_lt_0_compat; auto; rewrite <- ln_1 at 1; apply ln_increasing; lra|].
    apply Rmult_lt_reg_r with (ln 2); auto. field_simplify; [apply ln_increasing|]; lra. }
  assert (B : optimal_boost w 1 = 1) by (unfold optimal_boost; rewrite odd_mean; simpl;
    replace (2 / (2 - 1)) with 2 by lra; field; lra).
  assert (C : optimal_boost w 2 = 2).
  { unfold optimal_boost. rewrite odd_mean. simpl.
    replace (4 / 3 / (4 / 3 - 1)) with (2 * 2) by field. rewrite ln_mult by lra. field. lra. }
  intros ? ?. rewrite passes_by_gap. destruct i as [|[|[|i]]], j as [|[|[|j]]]; try lia; simpl;
    try (apply whole_places_small; lra); unfold whole_places; now rewrite (floor_is 1) by lra.
Qed.

(** So its ratio is 91/100. *)
Lemma odd_ratio : ratio w (gamma_counterboost w 0) = 91 / 100.
Proof.
  assert (U : reach w (gamma_counterboost w 0) = 1%nat).
  { unfold reach. cbn -[passes]. now rewrite !odd_passes by lia. }
  unfold ratio, waiting. rewrite U, odd_mean. cbn -[passes]. rewrite !odd_passes by lia. simpl.
  field.
Qed.

Section Queue.
Variable q : queue.
Hypothesis is_odd : is_odd_queue q.

(** gamma is 61. *)
Lemma odd_decay : decay q = 61.
Proof. destruct is_odd as ((_ & _ & <- & _) & -> & _). rewrite odd_mean. lra. Qed.

(** The tails of the sizes. *)
Lemma odd_tail i :
  In i (all_types w) -> forall x, 0 <= x -> exceeds (size_law q i) x = share i * exp (- 62 * x).
Proof. intros ?%in_seq x. apply is_odd. simpl in *. lia. Qed.

(** They have no atom but 0. *)
Lemma odd_smooth i : In i (all_types w) -> is_smooth (size_law q i).
Proof.
  intros inside. exists (share i), 62. pose proof (share_range i). do 2 (split; try lra).
  now apply odd_tail.
Qed.

(** c_Z is 1/62. *)
Lemma odd_constant c_Z : workload_constant w q c_Z -> c_Z = 1 / 62.
Proof.
  intros is. apply (workload_constant_unique w q _ _ is).
  exists (fun i => share i / 62), (fun i => 62 * share i).
  split; [|rewrite (proj1 (proj2 is_odd)); simpl; field]. intros i tail. pose proof (share_range i).
  rewrite odd_decay.
  split; [apply (mixed_moment _ (share i) 0 1 0)|apply (mixed_moment _ (share i) 0 1 61)];
    auto using odd_tail; intros; rewrite ?(Rmult_0_l x), ?exp_0; lra.
Qed.

(** So the work just after an arrival has the constant 1/31, ... *)
Lemma odd_backlog : is_backlog_constant w q (1 / 31).
Proof.
  destruct (backlog_constant_exists w q (proj1 is_odd)) as (c_Z & ->%odd_constant & is).
  rewrite odd_mean in is. now replace (1 / 31) with (1 / 62 * 2) by lra.
Qed.

(** ... and gamma-CounterBoost has the prefactor 91/3100. *)
Lemma odd_prefactor : has_prefactor w q (gamma_counterboost w 0) (91 / 3100).
Proof.
  destruct (queue_prefactor_holds w q (proj1 is_odd)) as (c_Z & _ & ->%odd_constant & is).
  replace (91 / 3100) with (1 / 62 * mean w * ratio w (gamma_counterboost w 0)); auto.
  rewrite odd_mean, odd_ratio. lra.
Qed.

End Queue.
