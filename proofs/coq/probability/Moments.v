(** * Expectations of rising functions that need not be bounded

    Such an expectation is the limit of the means of f(min(X, cap)). It is linear and monotone, and
    it gives us the one form of dominated convergence that we need. *)

From Coq Require Import List Reals Lra.
From CounterBoost Require Import Statements Queue Sums Expectation Eventually Averaging Laws.

Definition capped (f : R -> R) (cap x : R) : R := f (Rmin x cap).

(** E[f(X)], where that is finite. *)
Definition expected (X : law) (f : R -> R) : R :=
  sup (fun y => exists cap, 0 <= cap /\ y = mean_of X (capped f cap)).

(** The four rules allow a law to put mass at infinity. This one does not. *)
Definition finite (X : law) : Prop := tends (exceeds X) 0.

(** Decide each minimum, maximum and indicator in the goal. *)
Ltac cases :=
  unfold capped, one_if_less, Rmin, Rmax; repeat destruct Rle_dec; repeat destruct Rlt_dec.

(** A rising function is regular once it is capped. *)
Lemma regular_capped f cap : nondecreasing f -> 0 <= cap -> regular (capped f cap).
Proof.
  intros rising positive.
  apply regular_rising; [exists (f 0), (f cap); split|intros x y order]; apply rising; cases; lra.
Qed.

(** Rising functions are closed under sums, ... *)
Lemma rising_plus f g : nondecreasing f -> nondecreasing g -> nondecreasing (fun x => f x + g x).
Proof. intros first second x y order. apply Rplus_le_compat; auto. Qed.

(** ... and under multiples that are not negative. *)
Lemma rising_scale c f : 0 <= c -> nondecreasing f -> nondecreasing (fun x => c * f x).
Proof. intros positive rising x y order. apply Rmult_le_compat_l; auto. Qed.

(** Among them are the constants, ... *)
Lemma rising_constant c : nondecreasing (fun _ => c).
Proof. intros x y. lra. Qed.

(** ... the identity, ... *)
Lemma rising_identity : nondecreasing (fun x => x).
Proof. intros x y. lra. Qed.

(** ... e^(kx), ... *)
Lemma rising_exp k : 0 <= k -> nondecreasing (fun x => exp (k * x)).
Proof. intros positive x y order. apply exp_le. nra. Qed.

(** ... and x e^(kx). *)
Lemma rising_x_exp k : 0 <= k -> nondecreasing (fun x => x * exp (k * x)).
Proof.
  intros positive x y order. pose proof (rising_exp k positive x y order).
  pose proof (exp_pos (k * x)). simpl in *. nra.
Qed.

#[export] Hint Resolve regular_capped rising_plus rising_scale rising_constant : regular.
#[export] Hint Resolve rising_identity rising_exp rising_x_exp Rlt_le : regular.

Section Law.
Variable X : law.

(** A higher cap gives a larger mean. *)
Lemma capped_mean_rises f c c' : nondecreasing f -> 0 <= c <= c' ->
  mean_of X (capped f c) <= mean_of X (capped f c').
Proof.
  intros rising order. apply mean_le; try (apply regular_bounded, regular_capped; auto; lra).
  intros x ok. apply rising. cases; lra.
Qed.

(** No capped mean is above the expectation. *)
Lemma capped_mean_le {f m} cap : expectation X f m -> 0 <= cap -> mean_of X (capped f cap) <= m.
Proof. intros [largest _] positive. apply largest. now exists cap. Qed.

(** The expectation is the limit of the capped means. *)
Lemma expectation_iff f m : nondecreasing f ->
  expectation X f m <-> tends (fun cap => mean_of X (capped f cap)) m.
Proof.
  intros rising. split.
  - intros is_mean eps positive.
    destruct (lub_approached (m - eps) is_mean) as (y & (c & c_pos & ->) & near); [lra|].
    exists c. intros cap late. fold (capped f c) in near.
    pose proof (capped_mean_rises f c cap rising). pose proof (capped_mean_le cap is_mean). lra.
  - intros limit. split.
    + intros y (c & c_pos & ->). apply (tends_le (tends_constant _) limit).
      exists c. intros. now apply capped_mean_rises.
    + intros y above. apply (tends_le limit (tends_constant _)).
      exists 0. intros cap positive. apply above. now exists cap.
Qed.

(** A function has one expectation at most. *)
Lemma expectation_unique {f m n} : expectation X f m -> expectation X f n -> m = n.
Proof. apply is_lub_u. Qed.

(** ** Linearity

    We carry the fact that the function rises along with its expectation. *)

Definition moment (f : R -> R) (m : R) : Prop := nondecreasing f /\ expectation X f m.

(** The function may be rewritten at x >= 0. *)
Lemma moment_same {f g m} : moment f m -> (forall x, 0 <= x -> g x = f x) -> moment g m.
Proof.
  intros [rising limit] same. rewrite expectation_iff in limit by auto.
  assert (nondecreasing g) by (intros x y order; rewrite !same by lra; auto).
  split; auto. apply expectation_iff; auto. apply (tends_as 0 _ _ limit); auto.
  intros cap positive. apply mean_same; [regularity|]. intros x ok. apply same. cases; lra.
Qed.

(** A constant is its own expectation. *)
Lemma moment_constant c : moment (fun _ => c) c.
Proof.
  split; [|apply expectation_iff]; auto with regular.
  apply (tends_as 0 _ _ (tends_constant c)); auto. intros. apply (mean_of_constant X c).
Qed.

(** Expectations add. *)
Lemma moment_plus {f g m n} : moment f m -> moment g n -> moment (fun x => f x + g x) (m + n).
Proof.
  intros [f_rises first] [g_rises second]. rewrite expectation_iff in first, second by auto.
  split; [|apply expectation_iff]; auto with regular.
  apply (tends_as 0 _ _ (tends_plus first second)); auto.
  intros. apply (mean_plus X (capped f _) (capped g _)); regularity.
Qed.

(** A factor that is not negative comes out. *)
Lemma moment_scale c {f m} : 0 <= c -> moment f m -> moment (fun x => c * f x) (c * m).
Proof.
  intros positive [rising limit]. rewrite expectation_iff in limit by auto.
  split; [|apply expectation_iff]; auto with regular.
  apply (tends_as 0 _ _ (tends_scale c limit)); auto.
  intros. apply (mean_scale X c (capped f _)); regularity.
Qed.

(** Expectations are monotone. *)
Lemma moment_le {f g m n} : moment f m -> moment g n -> (forall x, 0 <= x -> f x <= g x) -> m <= n.
Proof.
  intros [f_rises first] [g_rises second] below. rewrite expectation_iff in first, second by auto.
  apply (tends_le first second). exists 0. intros cap positive.
  apply mean_le; try regularity. intros x ok. apply below. cases; lra.
Qed.

(** A rising function below one with an expectation has an expectation. *)
Lemma moment_exists f {g n} : moment g n -> nondecreasing f -> (forall x, 0 <= x -> f x <= g x) ->
  moment f (expected X f).
Proof.
  intros [g_rises is_mean] rising below. split; auto.
  apply (sup_is_lub _ (mean_of X (capped f 0)) n); [exists 0; split; auto; lra|].
  intros y (cap & positive & ->). eapply Rle_trans, (capped_mean_le cap is_mean positive).
  apply (mean_le X (capped f cap)); try regularity. intros x ok. apply below. cases; lra.
Qed.

(** [expected] is the expectation, whenever there is one. *)
Lemma expected_is {f m} : moment f m -> expected X f = m.
Proof.
  intros is_moment. eapply expectation_unique, is_moment.
  apply (moment_exists f is_moment); [apply is_moment|intros; lra].
Qed.

(** By Markov's inequality, a law with an exponential moment is finite. *)
Lemma finite_by_moment k m : 0 < k -> moment (fun x => exp (k * x)) m -> finite X.
Proof.
  intros positive [rising is_mean].
  pose proof (tends_scale m (exp_vanishes k positive)) as larger. rewrite Rmult_0_r in larger.
  apply (vanishes_below _ larger). intros x ok. split; [apply exceeds_range|].
  pose proof (capped_mean_le x is_mean ok). pose proof (exp_pos (- k * x)).
  apply Rle_trans with (exp (- k * x) * mean_of X (capped (fun x => exp (k * x)) x)); [|nra].
  rewrite <- mean_scale by regularity. apply mean_le; try regularity.
  intros y _. unfold capped. rewrite <- exp_plus.
  pose proof (exp_ineq1_le (- k * x + k * Rmin y x)).
  cases; try apply Rlt_le, exp_pos; try lra. rewrite Rmin_right in *; lra.
Qed.

(** ** Bounded functions below unbounded ones *)

Hypothesis is_finite : finite X.

(** A bounded function below f has a mean below f's expectation. *)
Lemma mean_le_moment g {f m} : moment f m -> bounded g -> (forall x, 0 <= x -> g x <= f x) ->
  mean_of X g <= m.
Proof.
  intros [rising is_mean] g_bounded below. pose proof g_bounded as (low & high & range).
  rewrite <- (Rplus_0_r m), <- (Rmult_0_r (high - f 0)).
  apply (tends_le (tends_constant _) (tends_plus (tends_constant m) (tends_scale _ is_finite))).
  exists 0. intros cap positive. pose proof (capped_mean_le cap is_mean positive).
  assert (split : mean_of X g
    <= mean_of X (fun x => capped f cap x + (high - f 0) * one_if_less cap x)).
  { apply mean_le; try regularity. intros x ok.
    specialize (below x ok). specialize (range x ok). specialize (rising 0 cap). cases; lra. }
  rewrite mean_plus_multiple in split by regularity. unfold exceeds. lra.
Qed.

(** For a bounded rising function, the expectation is the mean. *)
Lemma moment_of_bounded f : bounded f -> nondecreasing f -> moment f (mean_of X f).
Proof.
  intros f_bounded rising. pose proof f_bounded as (low & high & range).
  pose proof (moment_exists f (moment_constant high) rising (fun x ok => proj2 (range x ok))) as it.
  replace (mean_of X f) with (expected X f); auto. apply Rle_antisym.
  - apply it. intros y (cap & positive & ->). apply (mean_le X (capped f cap)); try regularity.
    intros x ok. apply rising. cases; lra.
  - apply (mean_le_moment f it); auto. intros. lra.
Qed.

(** Dominated convergence: for a function below B f, what happens past some cap hardly counts. *)
Lemma dominated_above {f m} B eps : moment f m -> 0 <= f 0 -> 0 < B -> 0 < eps ->
  exists cap, 0 <= cap /\ forall g c, bounded g -> - B <= c <= B ->
  (forall x, 0 <= x -> g x <= B * f x) -> (forall x, 0 <= x <= cap -> g x <= c * f x) ->
  mean_of X g <= c * m + eps.
Proof.
  intros is_moment f_pos B_pos positive. pose proof is_moment as [rising limit].
  rewrite expectation_iff in limit by auto.
  destruct (small_multiple (4 * B) eps positive) as (d & d_pos & small).
  destruct (eventually_somewhere (eventually_both (limit d d_pos) (eventually_past 0)))
    as (low & near & low_pos).
  destruct (eventually_somewhere
    (eventually_both (tends_scale (f low) is_finite d d_pos) (eventually_past low)))
    as (cap & rare & later).
  exists cap. split; [lra|]. intros g c g_bounded c_range far close.
  assert (weight : 0 <= c + 2 * B) by lra.
  assert (total : mean_of X (fun x =>
    g x + 2 * B * capped f low x + - 2 * B * f low * one_if_less cap x) <= (c + 2 * B) * m).
  { apply (mean_le_moment _ (moment_scale _ weight is_moment)); [regularity|]. intros x ok.
    specialize (far x ok). specialize (close x).
    pose proof (rising 0 x). pose proof (rising low x). cases; nra. }
  rewrite !mean_plus_multiple in total by regularity. unfold exceeds in rare. nra.
Qed.

(** The same from both sides, for a function that is near c f up to the cap. *)
Lemma dominated {f m} B eps : moment f m -> 0 <= f 0 -> 0 < B -> 0 < eps ->
  exists cap d, 0 <= cap /\ 0 < d /\ forall g c, regular g -> - B <= c <= B ->
  (forall x, 0 <= x -> 0 <= g x <= B * f x) ->
  (forall x, 0 <= x <= cap -> (c - d) * f x <= g x <= (c + d) * f x) ->
  c * m - eps <= mean_of X g <= c * m + eps.
Proof.
  intros is_moment f_pos B_pos positive.
  destruct (small_multiple m (eps / 2)) as (d & d_pos & small); [lra|].
  destruct (dominated_above (B + d) (eps / 2) is_moment) as (cap & cap_pos & bound); try lra.
  exists cap, d. do 2 (split; auto). intros g c is_regular c_range far close.
  assert (signs : forall x, 0 <= x -> 0 <= f x)
    by (intros x ok; pose proof (proj1 is_moment 0 x); lra).
  assert (above : mean_of X g <= (c + d) * m + eps / 2).
  { apply bound; [regularity|lra| |apply close]. intros x ok.
    destruct (far x ok), (signs x ok); nra. }
  assert (below : mean_of X (fun x => -1 * g x) <= (d - c) * m + eps / 2).
  { apply bound; [regularity|lra|intros x ok; destruct (far x ok), (signs x ok); nra|].
    intros x near%close. lra. }
  expand_means below. lra.
Qed.

End Law.

Arguments moment_same {X f g m}.
Arguments expected_is {X f m}.
Arguments moment_plus {X f g m n}.
Arguments moment_scale {X} c {f m}.
Arguments moment_le {X f g m n}.
Arguments moment_exists {X} f {g n}.

(** An expectation for a job of random type is the average of those for each type. *)
Lemma moment_of_mixture w (sizes : nat -> law) X f m :
  (forall g, mean_of X g = average w (fun i => mean_of (sizes i) g)) -> nondecreasing f ->
  (forall i, In i (all_types w) -> expectation (sizes i) f (m i)) -> moment X f (average w m).
Proof.
  intros mixes rising each. split; auto. apply expectation_iff; auto.
  eapply (tends_as 0); [|intros; apply mixes|reflexivity]. clear mixes. unfold average.
  induction (all_types w) as [|i others IH]; simpl in *; [apply tends_constant|].
  apply tends_plus; auto. apply tends_scale, expectation_iff; auto.
Qed.
