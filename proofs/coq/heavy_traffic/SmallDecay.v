(** * Theorem 5, from the laws of the sizes

    As lambda tends to 1, expand E[e^(gamma X)] to second order. That gives gamma -> 0,
    (S_i - 1) / gamma -> E[X_i], and gamma / (1 - lambda) -> 2 / E[X^2], which is Kingman's formula.
    The rest of the expansion is bounded by the exponential moment of the first queue. *)

From Coq Require Import Arith List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Sums Strings Expectation.
From CounterBoost Require Import Eventually Calculus Averaging Laws Moments Backlog.
From CounterBoost Require Import Limits HeavyTraffic.

(** ** One law *)

Section Law.
Variables (X : law) (first second : R).
Hypotheses (has_first : moment X (fun x => x) first) (has_second :
  moment X (fun x => x * x) second).

(** E[1 + gX + (gX)^2 / 2]. *)
Lemma quadratic_moment g : 0 < g ->
  moment X (fun x => 1 + g * x + g * g / 2 * (x * x)) (1 + g * first + g * g / 2 * second).
Proof.
  intros positive. apply moment_plus; [apply moment_plus; [apply moment_constant|]|];
    apply moment_scale; auto; nra.
Qed.

(** The transform is at least that. *)
Lemma transform_at_least g m : 0 < g -> moment X (fun x => exp (g * x)) m ->
  1 + g * first + g * g / 2 * second <= m.
Proof.
  intros positive is_transform. apply (moment_le (quadratic_moment g positive) is_transform).
  intros x ok. destruct (exp_second_order (g * x)); nra.
Qed.

(** For a small g it is larger by no more than a constant times g^3. *)
Lemma transform_at_most t m0 : 0 < t -> moment X (fun x => exp (t * x)) m0 ->
  exists C, forall g m, 0 < g <= t / 4 -> moment X (fun x => exp (g * x)) m ->
  m <= 1 + g * first + g * g / 2 * second + g * g * g * C.
Proof.
  intros t_pos larger. set (k := / (t / 4)).
  assert (k_pos : 0 < k) by (apply Rinv_0_lt_compat; lra).
  exists (k * k * k * m0). intros g m [positive small] is_transform.
  assert (weight : 0 <= g * g * g) by (repeat apply Rmult_le_pos; lra).
  assert (cube : 0 <= k * k * k) by (repeat apply Rmult_le_pos; lra).
  apply (moment_le is_transform (moment_plus (quadratic_moment g positive)
                                   (moment_scale _ weight (moment_scale _ cube larger)))).
  intros x ok. destruct (exp_second_order (g * x)) as [_ at_most]; [nra|].
  enough (x * x * x * exp (g * x) <= k * k * k * exp (t * x)) by nra.
  replace (t * x) with (t / 4 * x + t / 4 * x + t / 4 * x + t / 4 * x) by field. rewrite !exp_plus.
  pose proof (below_exp (t / 4) x ltac:(lra)) as below. fold k in below.
  set (e := exp (t / 4 * x)) in *.
  replace (k * k * k * _) with (k * e * (k * e) * (k * e) * e) by ring.
  repeat apply Rmult_le_compat; auto using Rmult_le_pos, Rlt_le, exp_pos. apply exp_le. nra.
Qed.

(** A size whose transform is above 1 has a positive mean. *)
Lemma first_pos g m : 0 < g -> moment X (fun x => exp (g * x)) m -> 1 < m -> 0 < first.
Proof.
  intros positive [rising is_mean] above. destruct has_first as [_ mean_is].
  destruct (lub_approached 1 is_mean above) as (y & (cap & cap_pos & ->) & large).
  pose proof (capped_mean_le X cap mean_is cap_pos). pose proof (exp_pos (g * cap)).
  assert (chord : mean_of X (capped (fun x => exp (g * x)) cap)
                  <= mean_of X (fun x => 1 + g * exp (g * cap) * capped (fun x => x) cap x)).
  { apply mean_le; try regularity. intros x ok. unfold capped.
    assert (range : 0 <= Rmin x cap <= cap) by (cases; lra). specialize (rising _ _ range).
    pose proof (exp_tangent (g * Rmin x cap) 0) as tangent. rewrite exp_0 in tangent.
    assert (0 <= g * Rmin x cap) by nra. simpl in rising. nra. }
  expand_means chord. unfold capped at 1 in chord. assert (0 < g * exp (g * cap)) by nra.
  change (fun x => capped ?f cap x) with (capped f cap) in *. nra.
Qed.

End Law.

(** ** A sequence of queues *)

Section Sequence.
Variables (d : nat) (p first second : nat -> R) (sizes : nat -> law).
Variables (transforms : nat -> nat -> R) (q : nat -> queue).
Let w n := {| types := d; probability := p; transform := transforms n |}.
Let overall (f : nat -> R) := sum (seq 0 d) (fun i => p i * f i).
Hypothesis each : forall n, describes (w n) (q n) /\ size_law (q n) = sizes.
Hypothesis moments : forall i, In i (seq 0 d) ->
  moment (sizes i) (fun x => x) (first i) /\ moment (sizes i) (fun x => x * x) (second i).
Hypotheses (unit_mean : overall first = 1) (rate_tends : Un_cv (fun n => rate (q n)) 1).

Local Notation gamma n := (decay (q n)).
Let is_valid n : valid (w n) := proj1 (proj1 (each n)).
Let g_pos n : 0 < gamma n := decay_pos _ _ (proj1 (each n)).

(** The transforms are those of the fixed laws. *)
Lemma is_transform n i :
  In i (seq 0 d) -> moment (sizes i) (fun x => exp (gamma n * x)) (transforms n i).
Proof. destruct (each n) as [is_described <-]. apply (type_transform _ _ is_described). Qed.

(** The coefficient of gamma^2 in S_i. *)
Definition curvature (n i : nat) : R :=
  (transforms n i - 1 - gamma n * first i) / (gamma n * gamma n).

(** It is at least half the second moment. *)
Lemma curvature_at_least n i : In i (seq 0 d) -> second i / 2 <= curvature n i.
Proof.
  intros inside. destruct (moments i inside) as [has_first has_second]. pose proof (g_pos n).
  pose proof (transform_at_least _ _ _ has_first has_second _ _ (g_pos n)
    (is_transform n i inside)).
  apply Rmult_le_reg_r with (gamma n * gamma n); [nra|]. unfold curvature. field_simplify; lra.
Qed.

(** By the equation for gamma, its average is (1 / lambda - 1) / gamma. *)
Lemma overall_curvature n : gamma n * overall (curvature n) = 1 / rate (q n) - 1.
Proof.
  pose proof (g_pos n). destruct (each n) as [(_ & rate_pos & root & _) _].
  change (overall ?f) with (average (w n) f) in *.
  rewrite <- average_scale,
    (average_ext _ _ (fun i => / gamma n * (transform (w n) i + -1) + -1 * first i))
    by (intros; unfold curvature; simpl; field; lra).
  rewrite average_plus, !average_scale, average_plus, average_constant by auto.
  change (average _ (transform _)) with (mean (w n)).
  rewrite unit_mean, <- root. pose proof (mean_gt_1 _ (is_valid n)). field. lra.
Qed.

(** E[X^2] is at least 1, since x^2 + 1 >= 2x. *)
Lemma second_at_least : 1 <= overall second.
Proof.
  assert (compare : average (w 0) (fun i => 2 * first i) <= average (w 0) (fun i => second i + 1)).
  { apply average_le; auto. intros i [has_first has_second]%moments.
    apply (moment_le (moment_scale 2 ltac:(lra) has_first)
      (moment_plus has_second (moment_constant _ 1))).
    intros x _. pose proof (Rle_0_sqr (x - 1)). unfold Rsqr in *. lra. }
  rewrite average_scale, average_plus, average_constant in compare by auto.
  change (2 * overall first <= overall second + 1) in compare. lra.
Qed.

(** So the average curvature is at least 1/2, ... *)
Lemma overall_curvature_at_least n : 1 / 2 <= overall (curvature n).
Proof.
  pose proof second_at_least. apply Rle_trans with (/ 2 * overall second); [lra|].
  change (overall ?f) with (average (w n) f). rewrite <- average_scale. apply average_le; auto.
  intros i ?%(curvature_at_least n). lra.
Qed.

(** ... and gamma vanishes. *)
Lemma decay_vanishes : Un_cv (fun n => gamma n) 0.
Proof.
  apply limit_between with (fun _ => 0) (fun n => 2 * (1 / rate (q n) - 1));
    [|apply limit_constant|].
  - intros n. rewrite <- overall_curvature. generalize (g_pos n) (overall_curvature_at_least n).
    nra.
  - eapply limit_as; [apply (CV_mult _ _ _ _ (limit_constant 2) (CV_minus _ _ _ _
      (limit_div _ _ _ _ (limit_constant 1) rate_tends R1_neq_R0) (limit_constant 1)))|auto|field].
Qed.

(** Then the curvature tends to half the second moment. *)
Lemma curvature_limit i : In i (seq 0 d) -> Un_cv (fun n => curvature n i) (second i / 2).
Proof.
  intros inside eps positive. destruct (moments i inside) as [has_first has_second].
  destruct (transform_at_most _ _ _ has_first has_second _ _ (g_pos 0) (is_transform 0 i inside))
    as [C rest].
  destruct (small_multiple C (eps / 2)) as (e & e_pos & small); [lra|]. pose proof (g_pos 0).
  destruct (decay_vanishes (Rmin e (gamma 0%nat / 4))) as [from near]; [apply Rmin_pos; lra|].
  exists from. intros n late%near. pose proof (g_pos n). unfold R_dist in *.
  rewrite Rabs_pos_eq in late by lra. apply Rmin_Rgt_l in late as [? ?].
  specialize (rest (gamma n) _ ltac:(lra) (is_transform n i inside)).
  pose proof (curvature_at_least n i inside).
  assert (curvature n i <= second i / 2 + gamma n * C).
  { apply Rmult_le_reg_r with (gamma n * gamma n); [nra|]. unfold curvature. field_simplify; lra. }
  rewrite Rabs_pos_eq by lra. nra.
Qed.

(** What HeavyTraffic.v assumes of each type. *)
Lemma slopes i :
  In i (seq 0 d) -> 0 < first i /\ Un_cv (fun n => (transforms n i - 1) / gamma n) (first i).
Proof.
  intros inside. split.
  - apply (first_pos _ _ (proj1 (moments i inside)) _ _ (g_pos 0) (is_transform 0 i inside)).
    now apply (transform_gt_1 _ (is_valid 0)).
  - eapply limit_as; [apply (CV_plus _ _ _ _ (limit_constant (first i))
                               (CV_mult _ _ _ _ decay_vanishes (curvature_limit i inside)))| |ring].
    intros n. pose proof (g_pos n). unfold curvature. simpl. field. lra.
Qed.

(** Kingman's formula: gamma E[X^2] / (2 (lambda - 1)) tends to -1. *)
Lemma kingman : Un_cv (fun n => gamma n * (overall second / (2 * (rate (q n) - 1)))) (-1).
Proof.
  pose proof second_at_least.
  assert (whole : Un_cv (fun n => overall (curvature n)) (/ 2 * overall second)).
  { eapply limit_as;
      [apply (limit_sum (seq 0 d) (fun n i => p i * curvature n i) (fun i => p i * (second i / 2)))
                     |auto|].
    - intros i inside. apply CV_mult; [apply limit_constant|now apply curvature_limit].
    - unfold overall. rewrite <- sum_scale. apply sum_ext. intros. field. }
  eapply limit_as.
  - apply (limit_div _ _ _ _ (limit_constant (- overall second / 2))
      (CV_mult _ _ _ _ rate_tends whole)). lra.
  - intros n. cbv beta. destruct (each n) as [(_ & rate_pos & _) _].
    pose proof (g_pos n). pose proof (overall_curvature_at_least n).
    replace (rate (q n) - 1) with (- rate (q n) * (gamma n * overall (curvature n)))
      by (rewrite overall_curvature; field; lra).
    field. lra.
  - field. lra.
Qed.

(** So all three have the limit of Theorem 5. *)
Lemma three_limits :
  let limit := product (seq 0 d) (fun j => Rpower (first j) (- p j * first j)) in
  let b_heavy n := {| window := 0;
    boost := fun s => overall second / (2 * (rate (q n) - 1)) * ln (first (nth 0 s 0%nat)) |} in
  Un_cv (fun n => ratio (w n) (gamma_counterboost (w n) 0)) limit /\
  Un_cv (fun n => ratio (w n) (b_heavy n)) limit /\ Un_cv (fun n => gamma_boost_ratio (w n)) limit.
Proof.
  pose proof (fun n => conj (is_valid n) (g_pos n)) as each_valid. pose proof decay_vanishes.
  pose proof slopes. repeat split.
  - apply (ratio_limit d p first (fun n => gamma n)); auto.
    now apply (boost_gap_limit d p first (fun n => gamma n)).
  - apply (ratio_limit d p first (fun n => gamma n)); auto. intros i j _ _.
    eapply limit_as;
      [apply (CV_mult _ _ _ _ kingman (limit_constant (ln (first i) - ln (first j))))|..];
      intros; simpl; ring.
  - now apply (gamma_boost_limit d p first (fun n => gamma n)).
Qed.

End Sequence.

(** Theorem 5, for the queue. *)
Theorem heavy_traffic_queue_holds : heavy_traffic_queue.
Proof.
  intros d p first second sizes w q overall each moments unit_mean rate_tends.
  assert (shape : w = fun n => {| types := d; probability := p; transform := transform (w n) |}).
  { apply FunctionalExtensionality.functional_extensionality. intros n.
    destruct (each n) as (_ & <- & <- & _). now destruct (w n). }
  rewrite shape. apply (three_limits d p first second sizes (fun n => transform (w n)) q); auto.
  - intros n. destruct (each n) as (is_described & _ & _ & ?). now rewrite shape in is_described.
  - intros i ?%in_seq. destruct (moments i); [lia|]. split; (split; [intros x y ?; nra|auto]).
Qed.
