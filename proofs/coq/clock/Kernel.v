(** * Products over a Poisson process

    Jobs come at rate lambda. One of type n gives the factor [near n] if it comes within [reach n]
    of the start, and [far n] if it comes later, and time is discounted at the rate d. Averaging
    over the first arrival is one [step]. The mean of the product over k jobs is k steps, and tends
    to the step's fixed point, which is the exponential in [limit]. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Sums Floors Expectation Eventually Averaging.
From CounterBoost Require Import Variation Laws Moments Exponential Factors.

Local Notation fair := (fair (Rle 0)).

Section Gaps.
Context {lambda : R} {A : law} (poisson : exponential lambda A).
Let lambda_pos := proj1 poisson.

Definition step (d : R) (phi G : R -> R) (u : R) : R :=
  mean_of A (fun a => exp (- d * a) * (phi (u + a) * G (u + a))).

Definition steps_from (d : R) (phi G : R -> R) (k : nat) : R -> R := Nat.iter k (step d phi) G.

(** A fair function stays fair when it is shifted. *)
Lemma fair_shift f u : 0 <= u -> fair f -> fair (fun a => f (u + a)).
Proof. intros. apply (fair_through (okB := Rle 0)); auto. intros. lra. Qed.
Hint Resolve fair_shift : fair.

(** Steps keep a function fair. *)
Lemma steps_fair d phi G k : 0 <= d -> fair phi -> fair G -> fair (steps_from d phi G k).
Proof.
  intros ? phi_fair ?. induction k as [|k IH]; auto.
  destruct (fair_mult _ _ _ phi_fair IH) as [most range]. exists most. intros u ?.
  apply (of_between (law_rules A)). intros a ?.
  generalize (range (u + a) ltac:(lra)) (exp_range (- d * a) ltac:(nra)).
  set (x := _ * _ (u + a)). change (phi (u + a) * _) with x. nra.
Qed.

(** Less discount, and factors that keep a share of the old ones, keep that share at each step. *)
Lemma steps_keep keep d d' phi phi' G G' k : 0 <= keep -> 0 <= d' <= d ->
  fair phi -> fair G -> fair phi' -> fair G' ->
  (forall u, 0 <= u -> keep * phi u <= phi' u /\ G u <= G' u) ->
  forall u, 0 <= u -> keep ^ k * steps_from d phi G k u <= steps_from d' phi' G' k u.
Proof.
  intros ? ? phi_fair ? ? ? less. induction k as [|k IH]; intros u ?;
    [simpl; generalize (less u); lra|].
  assert (fair (steps_from d phi G k) /\ fair (steps_from d' phi' G' k)) as [old ?]
    by (split; apply steps_fair; auto; lra).
  assert (0 <= d /\ 0 <= d' /\ 0 <= keep ^ k) as (? & ? & ?) by (repeat split; auto using pow_le;
    lra).
  change (keep * keep ^ k * step d phi (steps_from d phi G k) u
    <= step d' phi' (steps_from d' phi' G' k) u).
  unfold step. rewrite <- (of_scale (law_rules A)) by (fairness || nra).
  apply mean_le; [apply bounded_scale; fairness|fairness|]. intros a ?.
  assert (ok : 0 <= u + a) by lra.
  generalize (fair_nonneg _ _ phi_fair ok) (fair_nonneg _ _ old ok) (IH _ ok) (proj1 (less _ ok)).
  intros.
  apply Rle_trans with (exp (- d * a) * (keep * phi (u + a) * (keep ^ k * steps_from d phi G k (u
    + a)))); [right; ring|].
  apply Rmult_le_compat; [fairness|repeat apply Rmult_le_pos; auto|apply exp_le; nra|].
  apply Rmult_le_compat; auto using Rmult_le_pos.
Qed.

(** E[e^(-t A); A > x]. *)
Lemma decay_beyond t x : 0 <= t -> 0 <= x -> regular (fun a => exp (- t * a) * one_if_less x a) /\
  mean_of A (fun a => exp (- t * a) * one_if_less x a)
  = exp (- (lambda + t) * x) * (lambda / (lambda + t)).
Proof.
  intros t_pos x_pos. set (f a := exp (- t * a)). assert (regular f) by now apply regular_decay.
  destruct (memoryless poisson f x) as [? forgets]; auto.
  assert (is : forall a, 0 <= a -> f a * one_if_less x a = f a + -1 * capped f x a
    + f x * one_if_less x a)
    by (intros; cases; lra).
  split; [eapply regular_same; [|exact is]; regularity|].
  rewrite (mean_same A _ _ ltac:(regularity) is) || (erewrite mean_same; [| |exact is];
    [|regularity]).
  rewrite !mean_plus_multiple by regularity. fold (exceeds A x). rewrite (proj2 poisson) by auto.
  rewrite (of_factor (law_rules A) (f x) f (fun a => f (x + a))) in forgets;
    [|now apply fair_decay|apply Rlt_le, exp_pos|intros; symmetry; apply exp_product; ring].
  rewrite <- (exp_product (- lambda * x) (- t * x) (- (lambda + t) * x)) by ring.
  unfold f in *. rewrite (exponential_transform poisson) in * by auto. lra.
Qed.

(** A gap is not 0. *)
Lemma gap_positive f : fair f -> mean_of A f = mean_of A (fun a => f a * one_if_less 0 a).
Proof.
  intros f_fair. pose proof f_fair as [most range]. apply Rle_antisym.
  - pose proof (of_near (law_rules A) most (fun a => f a + most * one_if_less 0 a) (fun a =>
      f a * one_if_less 0 a)) as near.
    rewrite mean_plus_multiple in near by (fairness || regularity). fold (exceeds A 0) in near.
    rewrite (proj2 poisson), Rmult_0_r, exp_0 in near by lra.
    lapply (near ltac:(apply bounded_plus; [fairness|regularity]) ltac:(fairness)); [lra|].
    intros a ?%range. cases; lra.
  - apply (of_fair_le (law_rules A)); auto. intros a ?%range. cases; lra.
Qed.

Variables (w : workload) (near far : nat -> R) (d top B : R).
Hypotheses (is_valid : valid w) (d_pos : 0 <= d) (B_pos : 0 <= B).
Hypothesis sizes : forall n, In n (all_types w) -> 1 <= near n <= top /\ 1 <= far n <= top.

(** The mean factor of a job that comes at x. *)
Definition factor (reach : nat -> R) (x : R) : R :=
  average w (fun n => if Rle_dec x (reach n) then near n else far n).

Definition limit (reach : nat -> R) (x : R) : R :=
  exp (lambda * average w (fun n => (near n - far n) * Rmax (reach n - x) 0)).

Definition within (reach : nat -> R) : Prop := forall n, In n (all_types w) -> reach n <= B.

(** The factor lies between 1 and [top]. *)
Lemma factor_range reach x : 1 <= factor reach x <= top.
Proof. apply (of_between (type_rules w is_valid)). intros n ?%sizes. destruct Rle_dec; lra. Qed.

(** So it is fair. *)
Lemma factor_fair reach : fair (factor reach).
Proof. exists top. intros x _. pose proof (factor_range reach x). lra. Qed.

(** The limit is bounded away from 0 and from infinity. *)
Lemma limit_range reach x : within reach -> 0 <= x ->
  exp (lambda * - (top * B)) <= limit reach x <= exp (lambda * (top * B)).
Proof.
  intros short ?.
  enough (- (top * B) <= average w (fun n => (near n - far n) * Rmax (reach n - x) 0) <= top * B)
    by (split; apply exp_le; nra).
  apply (of_between (type_rules w is_valid)). intros n inside.
  generalize (sizes n inside) (short n inside). cases; nra.
Qed.

(** So it is fair. *)
Lemma limit_fair reach : within reach -> fair (limit reach).
Proof. eexists. split; [apply Rlt_le, exp_pos|now apply limit_range]. Qed.
Hint Resolve factor_fair limit_fair : fair.

(** Past every reach, both are constant. *)
Lemma past_reach reach x : within reach -> B <= x ->
  limit reach x = 1 /\ (B < x -> factor reach x = average w far).
Proof.
  intros short ?. split.
  - unfold limit.
    rewrite (average_ext w _ (fun _ => 0)), average_constant, Rmult_0_r; auto using exp_0.
    intros n ?%short. cases; nra.
  - intros. apply average_ext. intros n ?%short. destruct Rle_dec; lra.
Qed.

Hypothesis balance : lambda * average w far = lambda + d.

(** Between two reaches the factor is constant, and the limit is one exponential. *)
Lemma between_reaches reach x y a :
  (forall n, In n (all_types w) -> reach n <= x \/ y <= reach n) ->
  x < a <= y -> factor reach a = factor reach y /\
  exp (- d * a) * limit reach a = exp (- d * x) * limit reach x
    * exp (- (lambda * (factor reach y - 1)) * (a - x)).
Proof.
  intros clear_of range.
  split; [apply average_ext; intros n ?%clear_of; do 2 destruct Rle_dec; lra|].
  unfold limit. rewrite <- !exp_plus. f_equal.
  rewrite (average_ext w _ (fun n => (near n - far n) * Rmax (reach n - x) 0 +
    ((x - a) * (if Rle_dec y (reach n) then near n else far n) + (a - x) * far n))).
  - rewrite !average_plus, !average_scale. fold (factor reach y).
    replace d with (lambda * average w far - lambda) by lra. change (fun i => far i) with far. ring.
  - intros n ?%clear_of.
    cases; try lra; (replace (reach n) with a by lra || replace (reach n) with x by lra); lra.
Qed.

Section FixedPoint.
Variable reach : nat -> R.
Hypothesis short : within reach.
Let f a := exp (- d * a) * (factor reach a * limit reach a).
Let excess x :=
  mean_of A (fun a => f a * one_if_less x a) - exp (- lambda * x) * (exp (- d * x) * limit reach x).

(** What the arrivals between two reaches add to a step is what the limit loses there. *)
Lemma one_stretch x y :
  0 <= x < y -> (forall n, In n (all_types w) -> reach n <= x \/ y <= reach n) ->
  excess x = excess y.
Proof.
  intros range clear_of. pose proof (factor_range reach y).
  pose proof (between_reaches reach x y) as is.
  set (c := factor reach y) in *. set (t := lambda * (c - 1)) in *.
  assert (t_pos : 0 <= t) by (unfold t; nra).
  set (base := exp (- d * x) * limit reach x) in *. set (C := c * base * exp (t * x)).
  destruct (decay_beyond t x) as [? from_x], (decay_beyond t y) as [? from_y]; try lra.
  assert (bounded (fun a => f a * one_if_less y a)) by (unfold f; fairness). unfold excess.
  rewrite (mean_same A (fun a => f a * one_if_less x a) (fun a => f a * one_if_less y a
    + C * (exp (- t * a) * one_if_less x a) + - C * (exp (- t * a) * one_if_less y a)));
      [|regularity|].
  - rewrite !mean_plus_multiple, from_x, from_y, (proj2 (is y clear_of ltac:(lra))) by regularity.
    fold base.
    rewrite <- (exp_product (- lambda * x) (- (t * x)) (- (lambda + t) * x)),
      <- (exp_product (- lambda * y) (- t * y) (- (lambda + t) * y)),
      <- (exp_product (- t * y) (t * x) (- t * (y - x))), exp_Ropp by ring.
    replace (lambda + t) with (lambda * c) by (unfold t; ring). pose proof (exp_pos (t * x)).
    unfold C. field. lra.
  - intros a _. cases; try lra. destruct (is a clear_of) as [same scaled]; [lra|].
    rewrite <- (exp_product (- t * a) (t * x) (- t * (a - x))) in scaled by ring.
    unfold f, C. rewrite same. apply (f_equal (Rmult c)) in scaled. lra.
Qed.

(** The same holds across any number of reaches. *)
Lemma all_stretches cuts : forall x y, 0 <= x < y ->
  (forall n, In n (all_types w) -> In n cuts \/ reach n <= x \/ y <= reach n) ->
    excess x = excess y.
Proof.
  induction cuts as [|m cuts IH]; intros x y range others.
  - apply one_stretch; auto. now intros n [[]|]%others.
  - destruct (Rle_dec (reach m) x) as [?H|?H]; [|destruct (Rle_dec y (reach m)) as [?H|?H];
      [|transitivity (excess (reach m))]];
      (apply IH; [lra|]); intros n [[<-|]|]%others; auto; right; lra.
Qed.

(** So at the start, a step leaves the limit as it is. *)
Lemma fixed_at_start : mean_of A f = limit reach 0.
Proof.
  pose proof (all_stretches (all_types w) 0 (B + 1) ltac:(lra) ltac:(auto)) as same.
  unfold excess in same. rewrite <- gap_positive, !Rmult_0_r, exp_0 in same by (unfold f; fairness).
  assert (ratio : average w far = (lambda + d) / lambda) by (rewrite <- balance; field; lra).
  rewrite (of_factor (law_rules A) (average w far) (fun a => exp (- d * a) * one_if_less (B + 1) a)
    (fun a => f a * _)),
    (proj2 (decay_beyond d (B + 1) d_pos ltac:(lra))),
    (proj1 (past_reach reach (B + 1) short ltac:(lra))) in same; [|fairness|nra|].
  - rewrite <- (exp_product (- lambda * (B + 1)) (- d * (B + 1)) (- (lambda + d) * (B + 1))) in same
      by ring.
    apply Rminus_diag_uniq. rewrite !Rmult_1_l in same. rewrite same, ratio. field. lra.
  - intros a _. cases; [|lra]. unfold f. destruct (past_reach reach a short) as [-> ->]; lra.
Qed.

End FixedPoint.

Variable reach : nat -> R.
Hypothesis short : within reach.

(** And so it does everywhere, for a later start only shortens every reach. *)
Theorem limit_is_fixed u : 0 <= u -> step d (factor reach) (limit reach) u = limit reach u.
Proof.
  intros ?. assert (shifted : forall a, limit reach (u + a) = limit (fun n => reach n - u) a).
  { intros. unfold limit. do 2 f_equal. apply average_ext. intros. do 2 f_equal. ring. }
  rewrite <- (Rplus_0_r u) at 2. rewrite shifted, <- fixed_at_start by (intros n ?%short; lra).
  unfold step. f_equal. extensionality a. rewrite shifted. do 2 f_equal.
  apply average_ext. intros. do 2 destruct Rle_dec; lra.
Qed.

Let rate := lambda * (2 * top - 1).

(** A step halves a distance that falls off at this rate. *)
Lemma step_contracts G G' C u : fair G -> fair G' -> 0 <= C -> 0 <= u ->
  (forall x, 0 <= x -> G x <= G' x + C * exp (- rate * x)) ->
  step d (factor reach) G u <= step d (factor reach) G' u + C / 2 * exp (- rate * u).
Proof.
  intros ? ? ? ? close. pose proof (factor_range reach 0). assert (0 <= rate) by (unfold rate; nra).
  replace (C / 2 * _) with (top * (C * exp (- rate * u)) * mean_of A (fun a => exp (- rate * a)))
    by (rewrite (exponential_transform poisson) by auto; unfold rate; field; nra).
  unfold step. rewrite <- mean_plus_multiple by (fairness || regularity).
  apply mean_le; [fairness|apply bounded_plus; [fairness|regularity]|]. intros a ?.
  specialize (close (u + a) ltac:(lra)). rewrite Rmult_plus_distr_l, exp_plus in close.
  assert (0 <= C * (exp (- rate * u) * exp (- rate * a))) by (repeat apply Rmult_le_pos; fairness).
  assert (0 <= exp (- d * a) * factor reach (u + a) <= top)
    by (generalize (factor_range reach (u + a)) (exp_range (- d * a) ltac:(nra)); nra).
  nra.
Qed.

(** So from any start that is right past every reach, the steps tend to the limit. *)
Theorem steps_converge G z eps : fair G -> 0 <= z -> (forall u, B < u -> G u = z) -> 0 < eps ->
  eventually (fun many => forall k u, many <= INR k -> 0 <= u ->
    z * limit reach u - eps <= steps_from d (factor reach) G k u <= z * limit reach u + eps).
Proof.
  intros G_fair ? ends positive. set (F u := z * limit reach u).
  assert (F_fair : fair F) by (unfold F; fairness). pose proof (factor_range reach 0).
  assert (rate_pos : 0 <= rate) by (unfold rate; nra).
  assert (fixed : forall u, 0 <= u -> step d (factor reach) F u = F u).
  { intros u ?. unfold F at 2. rewrite <- limit_is_fixed by auto.
    apply (of_factor (law_rules A)); [fairness|auto|intros; unfold F; ring]. }
  destruct (fair_plus _ _ _ G_fair F_fair) as [most range]. set (C := most * exp (rate * B)).
  assert (0 <= most) by (generalize (range 0); lra).
  assert (0 <= C) by (apply Rmult_le_pos; fairness).
  assert (close : forall k u, 0 <= u -> let e := C / (INR k + 1) * exp (- rate * u) in
    steps_from d (factor reach) G k u <= F u + e /\ F u <= steps_from d (factor reach) G k u + e).
  { induction k as [|k IH]; intros u ok.
    - simpl. replace (C / (0 + 1) * _) with (most * exp (rate * B + - rate * u))
        by (rewrite exp_plus; unfold C; field).
      generalize (range u ok) (fair_nonneg _ _ G_fair ok) (fair_nonneg _ _ F_fair ok)
        (exp_pos (rate * B + - rate * u)).
      destruct (Rlt_dec B u); [unfold F; rewrite ends, (proj1 (past_reach reach u short ltac:(lra)))
        by auto; nra|].
      pose proof (exp_ineq1_le (rate * B + - rate * u)). assert (0 <= rate * B + - rate * u) by nra.
      nra.
    - pose proof (pos_INR k). rewrite S_INR. set (c := C / (INR k + 1)) in *.
      set (c' := C / (INR k + 1 + 1)).
      assert (c * (INR k + 1) = C /\ c' * (INR k + 1 + 1) = C) as [? ?] by (unfold c, c'; split;
        field; lra).
      assert (0 <= c /\ c / 2 <= c') as [c_pos ?] by (assert (0 <= c) by nra; nra).
      pose proof (steps_fair d _ G k d_pos (factor_fair reach) G_fair) as old.
      generalize (step_contracts _ _ c u old F_fair c_pos ok (fun x X => proj1 (IH x X)))
        (step_contracts _ _ c u F_fair old c_pos ok (fun x X => proj2 (IH x X)))
        (exp_pos (- rate * u)).
      rewrite fixed by auto. unfold steps_from. simpl. nra. }
  exists (C / eps). intros many ? k u ? ok. specialize (close k u ok). pose proof (pos_INR k).
  assert (C / eps * eps = C /\ C / (INR k + 1) * (INR k + 1) = C) as [? ?] by (split; field; lra).
  assert (0 <= C / (INR k + 1) <= eps) by nra. pose proof (exp_range (- rate * u) ltac:(nra)).
  unfold F in close. cbv zeta in close. nra.
Qed.

End Gaps.

#[export] Hint Resolve fair_shift : fair.
Arguments step : clear implicits.
Arguments steps_from : clear implicits.
Arguments limit : clear implicits.
