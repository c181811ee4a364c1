(** * The exponential law

    We are given only P[A > x] = e^(-kx). That fixes how the mean of f(min(A, cap)) grows with the
    cap, for every rising f. From that come the law's moments, and its lack of memory. *)

From Coq Require Import Reals Lra.
From CounterBoost Require Import Statements Queue Eventually Calculus Averaging Laws Moments.

Definition exponential (k : R) (A : law) : Prop :=
  0 < k /\ forall x, 0 <= x -> exceeds A x = exp (- k * x).

Section Law.
Context {k : R} {A : law} (is_exponential : exponential k A).
Let k_pos := proj1 is_exponential.
Let tail := proj2 is_exponential.

(** It puts no mass at infinity. *)
Lemma exponential_finite : finite A.
Proof. apply (tends_as 0 _ _ (exp_vanishes k k_pos)); auto. Qed.

(** From x to y, G gains what f gains, times a number between P[A > y] and P[A > x]. *)
Definition follows (f G : R -> R) (x y : R) : Prop :=
  (f y - f x) * exp (- k * y) <= G y - G x <= (f y - f x) * exp (- k * x).

(** The capped mean does so. *)
Lemma capped_mean_follows f x y : nondecreasing f -> 0 <= x <= y ->
  follows f (fun cap => mean_of A (capped f cap)) x y.
Proof.
  intros rising [x_pos order]. assert (y_pos : 0 <= y) by lra. unfold follows.
  assert (compare : forall z, 0 <= z ->
    capped f x z + (f y - f x) * one_if_less y z <= capped f y z
    <= capped f x z + (f y - f x) * one_if_less x z).
  { intros z ok. pose proof (rising x z). pose proof (rising z y). cases; lra. }
  rewrite <- !tail by auto. unfold exceeds.
  split; apply Rplus_le_reg_l with (mean_of A (capped f x));
    rewrite <- mean_plus_multiple, Rplus_minus by regularity;
    apply mean_le; try regularity; apply compare.
Qed.

(** Any function that does so gains as much as the capped mean. *)
Lemma capped_mean_gain f G a b : nondecreasing f -> 0 <= a <= b ->
  (forall x y, a <= x <= y -> follows f G x y) ->
  mean_of A (capped f b) - mean_of A (capped f a) = G b - G a.
Proof.
  intros rising [a_pos order] its_gain.
  enough (mean_of A (capped f b) - G b = mean_of A (capped f a) - G a) by lra.
  apply (second_order_is_constant (fun c => mean_of A (capped f c) - G c) (fun c => k * f c)); auto.
  intros x y after less _.
  destruct (its_gain x y), (capped_mean_follows f x y rising); try lra.
  assert (gain : f x <= f y) by (apply rising; lra).
  assert (drop : exp (- k * x) - exp (- k * y) <= k * (y - x)).
  { pose proof (exp_tangent (- k * x) (- k * y)). destruct (exp_range (- k * x)); [nra|].
    assert (0 <= k * (y - x)) by nra. nra. }
  nra.
Qed.

(** With a cap of 0 nothing is random. *)
Lemma capped_at_zero f : mean_of A (capped f 0) = f 0.
Proof.
  rewrite <- (mean_of_constant A (f 0)). apply mean_same; [regularity|].
  intros x ok. unfold capped. now rewrite Rmin_right.
Qed.

(** E[f(A)] is f(0) plus the integral of f'(x) e^(-kx). Here -rest is that integrand's primitive. *)
Lemma moment_by_parts f f' rest : has_slope f f' -> (forall x, 0 < x -> 0 <= f' x) ->
  has_slope rest (fun x => - f' x * exp (- k * x)) -> tends rest 0 -> moment A f (f 0 + rest 0).
Proof.
  intros slope signs rest_slope vanishes.
  assert (rising : nondecreasing f).
  { intros x y order. apply (rises_by_slope _ _ _ _ slope); intros; try apply signs; lra. }
  split; auto. apply expectation_iff; auto.
  apply (tends_as 0 _ _ (tends_plus (tends_constant (f 0 + rest 0)) (tends_scale (-1) vanishes)));
    [|ring].
  intros cap positive.
  enough (mean_of A (capped f cap) - mean_of A (capped f 0) = - rest cap - - rest 0)
    by (rewrite capped_at_zero in *; lra).
  apply (capped_mean_gain f (fun x => - rest x)); [auto|lra|]. intros x y order.
  assert (compare : forall sign c, (forall z, x < z < y -> 0 <= sign * (c - exp (- k * z))) ->
            sign * (c * f x + rest x) <= sign * (c * f y + rest y)).
  { intros sign c between.
    apply (rises_by_slope (fun z => sign * (c * f z + rest z))
             (fun z => f' z * (sign * (c - exp (- k * z))))); [differentiate; ring|lra|].
    intros z inside. apply Rmult_le_pos; auto. apply signs. lra. }
  pose proof (compare (-1) (exp (- k * y))) as low. pose proof (compare 1 (exp (- k * x))) as high.
  assert (falls : forall u v, u < v -> exp (- k * v) <= exp (- k * u))
    by (intros; apply exp_le; nra).
  lapply low; [lapply high; [unfold follows; lra|]|]; intros z [after%falls before%falls]; lra.
Qed.

(** All the moments that we need have the form E[(a + bA) e^(tA)]. *)
Lemma exponential_moment a b t : t < k -> (forall x, 0 < x -> 0 <= b + t * (a + b * x)) ->
  moment A (fun x => (a + b * x) * exp (t * x)) (k * a / (k - t) + k * b / ((k - t) * (k - t))).
Proof.
  intros below signs. assert (spare : 0 < k - t) by lra.
  set (b' := t * b / (k - t)). set (a' := (b + t * a + b') / (k - t)).
  set (rest := fun x => a' * exp (- (k - t) * x) + b' * (x * exp (- (k - t) * x))).
  replace (k * a / _ + _) with ((a + b * 0) * exp (t * 0) + rest 0)
    by (unfold rest, a', b'; rewrite !Rmult_0_r, exp_0; field; lra).
  apply (moment_by_parts (fun x => (a + b * x) * exp (t * x))
           (fun x => (b + t * (a + b * x)) * exp (t * x))).
  - differentiate. ring.
  - intros x positive. apply Rmult_le_pos; auto using Rlt_le, exp_pos.
  - unfold rest. differentiate. rewrite <- (exp_product (t * x) (- k * x) (- (k - t) * x)) by ring.
    unfold a', b'. field. lra.
  - apply (tends_as 0 _ _ (tends_plus (tends_scale a' (exp_vanishes _ spare))
                                      (tends_scale b' (x_exp_vanishes _ spare)))); auto. ring.
Qed.

(** e^(-tx) is regular. *)
Lemma regular_decay t : 0 <= t -> regular (fun x => exp (- t * x)).
Proof.
  intros positive. apply regular_falling; [|intros; apply exp_le; nra].
  apply bounded_chance. intros x ok. destruct (exp_range (- t * x)); nra.
Qed.

(** E[e^(-tA)] = k / (k + t). *)
Lemma exponential_transform t : 0 <= t -> mean_of A (fun x => exp (- t * x)) = k / (k + t).
Proof.
  intros positive. pose proof (regular_decay t positive).
  destruct (exponential_moment (-1) 0 (- t)) as [rising is_mean]; [lra|intros; lra|].
  assert (is_regular : regular (fun x => (-1 + 0 * x) * exp (- t * x)))
    by (apply regular_same with (fun x => -1 * exp (- t * x)); [regularity|intros; ring]).
  destruct (moment_of_bounded A exponential_finite _ (regular_bounded _ is_regular) rising)
    as [_ same%(expectation_unique A is_mean)].
  rewrite (mean_same A _ (fun x => -1 * exp (- t * x))) in same by (try regularity; intros; ring).
  expand_means same. apply Rmult_eq_reg_l with (-1); [rewrite <- same; field|]; lra.
Qed.

(** ** No memory *)

(** Past u the law starts afresh, for a rising function ... *)
Lemma memoryless_rising f u : bounded f -> nondecreasing f -> 0 <= u ->
  mean_of A f = mean_of A (capped f u) + exp (- k * u) * (mean_of A (fun x => f (u + x)) - f u).
Proof.
  intros f_bounded rising u_pos. set (later := fun x => f (u + x)).
  assert (later_rises : nondecreasing later) by (intros x y order; apply rising; lra).
  assert (later_bounded : bounded later)
    by now apply regular_bounded, regular_shift, regular_rising.
  destruct (moment_of_bounded A exponential_finite f) as [_ whole]; auto.
  destruct (moment_of_bounded A exponential_finite later) as [_ rest]; auto.
  rewrite expectation_iff in whole, rest by auto. apply (tends_unique (tends_shift u whole)).
  apply (tends_as 0 _ _ (tends_plus (tends_constant (mean_of A (capped f u) - exp (- k * u) * f u))
                                    (tends_scale (exp (- k * u)) rest))); [|ring].
  intros cap positive. set (G := fun c => exp (- k * u) * mean_of A (capped later (c - u))).
  assert (gain : mean_of A (capped f (u + cap)) - mean_of A (capped f u) = G (u + cap) - G u).
  { apply capped_mean_gain; [auto|lra|]. intros x y order.
    destruct (capped_mean_follows later (x - u) (y - u) later_rises) as [low high]; [lra|].
    change (later (?z - u)) with (f (u + (z - u))) in *. rewrite !Rplus_minus in *.
    unfold follows, G.
    rewrite <- (exp_product (- k * u) (- k * (x - u)) (- k * x)) by ring.
    rewrite <- (exp_product (- k * u) (- k * (y - u)) (- k * y)) by ring.
    pose proof (exp_pos (- k * u)). nra. }
  unfold G in gain. replace (u + cap - u) with cap in gain by ring.
  replace (u - u) with 0 in gain by ring. rewrite capped_at_zero in gain.
  change (later 0) with (f (u + 0)) in gain. rewrite Rplus_0_r in gain. lra.
Qed.

(** ... and so for a regular one. *)
Lemma memoryless f u : regular f -> 0 <= u -> regular (capped f u) /\
  mean_of A f = mean_of A (capped f u) + exp (- k * u) * (mean_of A (fun x => f (u + x)) - f u).
Proof.
  intros is_regular u_pos. pose proof (fun g => regular_shift u g u_pos) as shifted.
  induction is_regular as [f|f g ? [? first] ? [? second]|c f ? [? IH]|f g ? [capped_g IH] same].
  - split; [regularity|now apply memoryless_rising].
  - unfold capped in *. split; [regularity|]. rewrite !mean_plus by regularity. lra.
  - unfold capped in *. split; [regularity|]. rewrite !mean_scale, IH by regularity. ring.
  - assert (agree : forall x, 0 <= x -> capped f u x = capped g u x)
      by (intros; apply same; cases; lra).
    split; [exact (regular_same _ _ capped_g agree)|].
    rewrite (mean_same A f g), (mean_same A (capped f u) (capped g u)), (same u),
      (mean_same A (fun x => f (u + x)) (fun x => g (u + x))); try regularity.
    intros. apply same. lra.
Qed.

(** The form in which we use it: what is not positive up to u can be dropped. *)
Theorem memoryless_le f u : regular f -> 0 <= u -> (forall x, 0 <= x <= u -> f x <= 0) ->
  mean_of A f <= exp (- k * u) * mean_of A (fun x => f (u + x)).
Proof.
  intros is_regular u_pos negative. destruct (memoryless f u) as [? ->]; auto.
  enough (mean_of A (capped f u) <= f u * exp (- k * u)) by lra.
  rewrite <- tail by auto. unfold exceeds. rewrite <- mean_scale by regularity.
  apply mean_le; try regularity. intros x ok. specialize (negative x). cases; lra.
Qed.

End Law.

#[export] Hint Resolve regular_decay : regular.
