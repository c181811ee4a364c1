(** * The limit of Cramer and Lundberg

    e^(gamma x) P[Z > x] tends to (1 - lambda E[X]) / (lambda E[X e^(gamma X)] - 1). The conserved
    quantity at t = 0 shows that P[Z > 0] is the load, and the one at t = gamma then gives the
    limit. *)

From Coq Require Import Reals Lra.
From CounterBoost Require Import Statements Queue Eventually Calculus Averaging Laws Moments.
From CounterBoost Require Import Exponential Tails Lindley SlowVariation Conservation.

Section Queue.
Context {A X : law} {lambda gamma : R} (given : decays A X lambda gamma).
Let lambda_pos := proj1 (poisson _ _ _ _ given).
Let g_pos := gamma_pos _ _ _ _ given.
Let transform_is := size_transform _ _ _ _ given.

Variables plain tilted : R.
Hypothesis is_plain : moment X (fun s => s) plain.
Hypothesis is_tilted : moment X (fun s => s * exp (gamma * s)) tilted.

Local Notation phi := (steady A X).

(** The load is below 1, and the tilted load above 1. Both come from a tangent at log S. *)
Lemma loads : lambda * plain < 1 < lambda * tilted.
Proof.
  pose proof (Rdiv_lt_0_compat _ _ g_pos lambda_pos) as excess. pose proof transform_is as whole.
  assert (gamma_is : gamma = lambda * (gamma / lambda)) by (field; lra).
  set (e := gamma / lambda) in *. set (l := ln (1 + e)).
  assert (exp_l : exp l = 1 + e) by (apply exp_ln; lra).
  assert (l_pos : 0 < l) by (rewrite <- ln_1; apply ln_increasing; lra).
  pose proof (exp_ineq1 l ltac:(lra)) as above. pose proof (exp_ineq1 (- l) ltac:(lra)) as below.
  pose proof (exp_product l (- l) 0 ltac:(ring)) as inverse. rewrite exp_0, exp_l in *.
  assert (first : (1 + e) * gamma * plain + (1 + e) * (1 - l) <= 1 + e).
  { assert (slope : 0 <= (1 + e) * gamma) by nra.
    apply (moment_le (moment_plus (moment_scale _ slope is_plain) (moment_constant X _)) whole).
    intros s _. pose proof (exp_tangent l (gamma * s)) as tangent. rewrite exp_l in tangent. lra. }
  assert (second : (1 + l) * (1 + e) <= gamma * tilted + (1 + e)).
  { apply (moment_le (moment_scale (1 + l) ltac:(lra) whole)
             (moment_plus (moment_scale gamma ltac:(lra) is_tilted) (moment_constant X _))).
    intros s _. pose proof (exp_tangent (gamma * s) l) as tangent. rewrite exp_l in tangent. lra. }
  assert (gamma * plain < e) by nra. assert (e < gamma * tilted) by nra.
  rewrite gamma_is in *. split; apply Rmult_lt_reg_l with e; lra.
Qed.

(** An arrival finds work with probability lambda E[X]. *)
Lemma busy_probability : phi 0 = lambda * plain.
Proof.
  assert (t_range : 0 <= 0 <= gamma) by lra.
  assert (one : forall s, exp (0 * s) = 1) by (intros; now rewrite Rmult_0_l, exp_0).
  assert (is_root : moment X (fun s => exp (0 * s)) (1 + 0 / lambda)).
  { replace (1 + 0 / lambda) with 1 by lra. now apply (moment_same (moment_constant X 1)). }
  assert (is_mean : moment X (fun s => s * exp (0 * s)) plain)
    by (apply (moment_same is_plain); intros; rewrite one; ring).
  assert (vanishes : tends (scaled 0 phi) 0).
  { apply (vanishes_below _ (exp_vanishes gamma g_pos)). intros x _. unfold scaled.
    rewrite one, Rmult_1_l. split; [apply steady_tail|].
    apply steady_le. intros. apply (found_lundberg given). }
  destruct (integral_exists _ (fun x => scaled_steady_range given 0 x t_range)) as [I is_integral].
  pose proof (tends_unique (tends_scale _ vanishes) (limit_by_conservation given 0 plain t_range
    is_root is_mean I is_integral (convergent_varies_slowly _ _ vanishes))) as zero.
  unfold conserved, scaled in zero. rewrite one, (expected_is (m := plain)) in zero; [lra|].
  apply (moment_same is_plain). intros s ok. unfold swept.
  rewrite one, (integral_to_zero 0 t_range I is_integral (fun x => x)); auto; [ring|].
  differentiate. now rewrite one.
Qed.

(** The limit, with its constant. *)
Theorem cramer_lundberg : has_constant gamma phi ((1 - lambda * plain) / (lambda * tilted - 1)).
Proof.
  assert (t_range : 0 <= gamma <= gamma) by lra. pose proof loads.
  pose proof (fun x => scaled_steady_range given gamma x t_range) as range.
  split; [apply steady_tail|exists 1; apply range|].
  destruct (integral_exists _ range) as [I is_integral].
  pose proof (limit_by_conservation given gamma tilted t_range transform_is is_tilted I is_integral
                (scaled_varies_slowly given)) as limit.
  apply (tends_as 0 _ _ (tends_scale (/ (1 - lambda * tilted)) limit)); [intros; field; lra|].
  unfold conserved, scaled.
  rewrite Rmult_0_r, exp_0, busy_probability,
    (expected_is (m := / gamma * (1 + gamma / lambda + -1)));
    [field; lra|].
  apply (moment_same (moment_scale _ (Rlt_le _ _ (Rinv_0_lt_compat _ g_pos))
                        (moment_plus transform_is (moment_constant X _)))).
  intros s ok. unfold swept.
  rewrite (integral_to_zero gamma t_range I is_integral (fun x => / gamma * exp (gamma * x)));
    [|differentiate; field; lra|auto].
  replace (gamma * (0 - s)) with (- (gamma * s)) by ring. rewrite Rmult_0_r, exp_0, exp_Ropp.
  pose proof (exp_pos (gamma * s)). field. lra.
Qed.

End Queue.
