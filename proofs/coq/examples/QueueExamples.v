(** * Queues that meet the hypotheses *)

From Coq Require Import Arith List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Witnesses Floors WithoutContexts.
From CounterBoost Require Import Eventually Averaging Laws Moments Exponential Existence.
From CounterBoost Require Import QueuePrefactor Limits.
Import ListNotations.

Definition two {A} (x y : A) (i : nat) : A := match i with O => x | _ => y end.

(** ** Two exponential types *)

Definition tied : workload :=
  {| types := 2; probability := two (2/3) (1/3); transform := two (3/2) 3 |}.

(** The workload is valid. *)
Lemma tied_valid : valid tied.
Proof. split; [|intros i [<-|[<-|[]]]]; simpl; lra. Qed.

(** Here b*_1 - b*_2 is exactly 1, and gamma-CounterBoost ties with FCFS. *)
Lemma tied_ratio : ratio tied (gamma_counterboost tied 0) = 1.
Proof.
  assert (S_is : mean tied = 2) by (unfold mean; simpl; lra).
  assert (gap : optimal_boost tied 0 - optimal_boost tied 1 = 1).
  { unfold optimal_boost. rewrite S_is. simpl. pose proof ln_lt_2.
    replace (3 / 2 / (3 / 2 - 1)) with (2 * (3 / (3 - 1))) by field. rewrite ln_mult by lra. field.
    lra. }
  unfold ratio. cbn [all_types types tied seq sum fold_right]. fold tied.
  rewrite !contextless_prefactor_holds;
    try (intros [|j] ?; simpl in *; [lra|lia]); auto using tied_valid; try (simpl; tauto).
  unfold closed_form, partial_mean. rewrite S_is. simpl. rewrite !passes_by_gap. simpl.
  rewrite gap, !(whole_places_small (_ - _)) by lra. unfold whole_places.
  rewrite (floor_is 1) by lra. simpl. field.
Qed.

(** The three moments of an exponential size that the example needs. *)
Lemma exponential_moments k X : exponential k X -> 1 < k ->
  (forall t, 0 <= t < k -> expectation X (fun x => exp (t * x)) (k / (k - t))) /\
  expectation X (fun x => x) (1 / k) /\
  expectation X (fun x => x * exp (1 * x)) (k / ((k - 1) * (k - 1))).
Proof.
  intros is_exponential above.
  assert (by_formula : forall a b t f m, 0 <= a -> 0 <= b -> 0 <= t < k ->
            (forall x, f x = (a + b * x) * exp (t * x)) ->
            m = k * a / (k - t) + k * b / ((k - t) * (k - t)) -> expectation X f m).
  { intros a b t f m ? ? ? same ->.
    assert (signs : forall x, 0 < x -> 0 <= b + t * (a + b * x))
      by (intros x ?; assert (0 <= a + b * x) by nra; nra).
    now apply (moment_same (exponential_moment is_exponential a b t ltac:(lra) signs)). }
  split; [intros t ?; apply (by_formula 1 0 t)|split;
    [apply (by_formula 0 1 0)|apply (by_formula 0 1 1)]];
    intros; rewrite ?(Rmult_0_l x), ?exp_0; try lra; field; lra.
Qed.

Definition tied_queue (A X0 X1 : law) : queue :=
  {| rate := 1; decay := 1; gap_law := A; size_law := two X0 X1 |}.

(** With gaps of rate 1 and sizes of rates 3 and 3/2, the queue has that workload. *)
Lemma tied_described A X0 X1 : exponential 1 A -> exponential 3 X0 -> exponential (3 / 2) X1 ->
  describes tied (tied_queue A X0 X1).
Proof.
  intros [_ gaps] small large.
  destruct (exponential_moments _ _ small) as [transform0 _]; [lra|].
  destruct (exponential_moments _ _ large) as [transform1 _]; [lra|].
  split; [apply tied_valid|]. do 3 (split; [unfold mean; simpl; auto; lra|]).
  intros i [<-|[<-|[]]]; simpl; (split; [|exists (5 / 4); eexists; split; [lra|]]).
  - replace (3 / 2) with (3 / (3 - 1)) by field. apply transform0. lra.
  - apply transform0. lra.
  - replace 3 with (3 / 2 / (3 / 2 - 1)) by field. apply transform1. lra.
  - apply transform1. lra.
Qed.

(** The last statement of Queue.v. *)
Theorem example_queue_holds : example_queue.
Proof.
  destruct (exponential_law 1) as [A gaps], (exponential_law 3) as [X0 small],
    (exponential_law (3 / 2)) as [X1 large]; try lra.
  destruct (exponential_moments _ _ small) as (_ & plain0 & tilted0); [lra|].
  destruct (exponential_moments _ _ large) as (_ & plain1 & tilted1); [lra|].
  pose proof (tied_described A X0 X1 gaps small large) as is_described.
  set (q := tied_queue A X0 X1) in *.
  exists q. split; [exact is_described|]. split; auto.
  split; [intros [|i]; [apply small|apply large]|].
  destruct (queue_prefactor_holds _ _ is_described)
    as (c_Z & _ & (plain & tilted & are & ->) & prefactors).
  change (has_prefactor tied q (gamma_counterboost tied 0) (20 / 27)).
  specialize (prefactors (gamma_counterboost tied 0)). rewrite tied_ratio in prefactors.
  destruct (are 0%nat) as [first0 second0], (are 1%nat) as [first1 second1]; try (simpl; tauto).
  match type of prefactors with has_prefactor _ _ _ ?c => replace (20 / 27) with c; auto end.
  unfold mean. simpl.
  rewrite (expectation_unique _ first0 plain0), (expectation_unique _ first1 plain1),
    (expectation_unique _ second0 tilted0), (expectation_unique _ second1 tilted1). field.
Qed.

(** ** Heavy traffic, with sizes 1/2 and 3/2 *)

(** A size that is not random. *)
Definition constant_law (c : R) : law.
Proof. refine {| mean_of f := f (Rabs c) |}; auto using Rabs_pos. Defined.

(** Its expectations are values. *)
Lemma constant_expectation c f : 0 <= c -> nondecreasing f -> expectation (constant_law c) f (f c).
Proof.
  intros positive rising. apply expectation_iff; auto.
  apply (tends_as c _ _ (tends_constant (f c))); auto.
  intros cap late. unfold capped. simpl. now rewrite Rabs_pos_eq, Rmin_left.
Qed.

Definition fixed_size : nat -> R := two (1 / 2) (3 / 2).

(** We choose gamma, and solve for lambda. *)
Definition at_decay (g : R) : workload :=
  {| types := 2; probability := fun _ => 1 / 2; transform := fun i => exp (g * fixed_size i) |}.
Definition rate_for (g : R) : R := g / (mean (at_decay g) - 1).

(** That rate is below 1, and near it for a small gamma. *)
Lemma rate_for_range g : 0 < g -> 1 < mean (at_decay g) /\ exp (- (3 / 2) * g) <= rate_for g <= 1.
Proof.
  intros positive.
  assert (excess : g <= mean (at_decay g) - 1 <= g * exp (g * (3 / 2))).
  { unfold mean. simpl. pose proof (exp_le (g * (1 / 2)) (g * (3 / 2)) ltac:(lra)).
    generalize (exp_tangent 0 (g * (1 / 2))) (exp_tangent 0 (g * (3 / 2))).
    generalize (exp_tangent (g * (1 / 2)) 0) (exp_tangent (g * (3 / 2)) 0). rewrite exp_0. nra. }
  assert (product : rate_for g * (mean (at_decay g) - 1) = g) by (unfold rate_for; field; lra).
  pose proof (exp_product (- (3 / 2) * g) (g * (3 / 2)) 0 ltac:(ring)) as one. rewrite exp_0 in one.
  pose proof (exp_pos (- (3 / 2) * g)). split; [lra|].
  split; apply Rmult_le_reg_r with (mean (at_decay g) - 1); nra.
Qed.

(** So it is positive. *)
Lemma rate_for_pos (g : posreal) : 0 < rate_for g.
Proof. eapply Rlt_le_trans, rate_for_range, cond_pos. apply exp_pos. Qed.

Definition queue_at (g : posreal) : queue :=
  {| rate := rate_for g; decay := g; gap_law := proj1_sig (exponential_law _ (rate_for_pos g));
     size_law := fun i => constant_law (fixed_size i) |}.

(** Each of these is a queue of the kind that the theorems are about. *)
Lemma queue_at_described (g : posreal) : describes (at_decay g) (queue_at g).
Proof.
  pose proof (cond_pos g) as positive. destruct (rate_for_range g positive) as [above _].
  assert (sizes : forall i, 0 < fixed_size i) by (intros [|i]; simpl; lra).
  split; [split; [simpl; lra|]|split; [apply rate_for_pos|split; [|split]]].
  - intros i _. pose proof (sizes i). pose proof (exp_ineq1_le (g * fixed_size i)). simpl. nra.
  - cbn [queue_at rate decay]. unfold rate_for. field. lra.
  - apply (proj2_sig (exponential_law _ (rate_for_pos g))).
  - intros i _. split; [|exists (g + 1); eexists; split; [simpl; lra|]];
      apply (constant_expectation (fixed_size i) (fun x => exp (_ * x)));
      try apply rising_exp; auto using Rlt_le; lra.
Qed.

(** With gamma = 1, 1/2, 1/3, ... the load tends to 1. *)
Theorem heavy_traffic_example_holds : heavy_traffic_example.
Proof.
  exists (fun _ => 1 / 2), fixed_size, (fun i => fixed_size i * fixed_size i),
    (fun i => constant_law (fixed_size i)), (fun n => at_decay (RinvN n)), (fun n =>
      queue_at (RinvN n)).
  split; [auto using queue_at_described|]. split; [|split; [simpl; lra|split; [|simpl; lra]]].
  - intros i _. assert (0 <= fixed_size i) by (destruct i; simpl; lra).
    split; [apply (constant_expectation _ (fun x => x))|apply
      (constant_expectation _ (fun x => x * x))];
      auto; intros x y ?; nra.
  - apply limit_between with (fun n => exp (- (3 / 2) * RinvN n)) (fun _ => 1);
      [| |apply limit_constant].
    + intros n. apply rate_for_range, cond_pos.
    + rewrite <- exp_0, <- (Rmult_0_r (- (3 / 2))). apply limit_exp, CV_mult, RinvN_cv.
      apply limit_constant.
Qed.
