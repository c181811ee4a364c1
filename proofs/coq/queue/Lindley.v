(** * The work that an arrival finds, and its steady state

    By Lindley's recursion, the next arrival finds max(Z + X - A, 0). We follow the tail of Z from
    an empty queue. It stays below e^(-gamma x), which is Lundberg's inequality, and it rises
    uniformly to a tail that the recursion leaves as it is. *)

From Coq Require Import Arith Reals Lra Lia.
From CounterBoost Require Import Statements Queue Eventually Averaging Laws Moments Exponential
  Tails.

(** Gaps A are exponential of rate lambda, and gamma solves lambda (E[e^(gamma X)] - 1) = gamma. *)
Record decays (A X : law) (lambda gamma : R) : Prop := {
  poisson : exponential lambda A;
  gamma_pos : 0 < gamma;
  size_transform : moment X (fun s => exp (gamma * s)) (1 + gamma / lambda) }.

(** The tail of max(Z - A, 0), from that of Z. *)
Definition drained (A : law) (h : R -> R) (x : R) : R := if Rlt_dec x 0 then 1 else less_gap A h x.

(** The tail of the work that is found after n arrivals. *)
Fixpoint found (A X : law) (n : nat) : R -> R :=
  match n with
  | O => fun x => one_if_less x 0
  | S fewer => drained A (plus_size X (found A X fewer))
  end.

(** The same in the steady state. *)
Definition steady (A X : law) (x : R) : R := sup (fun y => exists n, y = found A X n x).

(** Draining gives a tail. *)
Lemma drained_tail A h : tail h -> tail (drained A h).
Proof.
  intros [falls range]%(less_gap_tail A). unfold drained.
  split; intros; repeat destruct Rlt_dec; auto; try apply range; lra.
Qed.

(** So the work found has one. *)
Lemma found_tail A X n : tail (found A X n).
Proof. induction n; simpl; [split; intros; cases; lra|auto using drained_tail, plus_size_tail]. Qed.

#[export] Hint Resolve found_tail : regular.

(** The steady tail is the least upper bound of those. *)
Lemma steady_is_lub A X x : is_lub (fun y => exists n, y = found A X n x) (steady A X x).
Proof.
  apply (sup_is_lub _ (found A X 0 x) 1); [now exists 0%nat|]. intros y [n ->]. apply found_tail.
Qed.

(** So it is above each of them, ... *)
Lemma found_le_steady A X n x : found A X n x <= steady A X x.
Proof. apply steady_is_lub. now exists n. Qed.

(** ... and below any bound on them. *)
Lemma steady_le A X x most : (forall n, found A X n x <= most) -> steady A X x <= most.
Proof. intros each. apply steady_is_lub. now intros y [n ->]. Qed.

(** It is a tail. *)
Lemma steady_tail A X : tail (steady A X).
Proof.
  split.
  - intros x y order. apply steady_le. intros n.
    eapply Rle_trans, (found_le_steady A X n). now apply found_tail.
  - intros x. split; [eapply Rle_trans, (found_le_steady A X 0)|apply steady_le; intros];
      apply found_tail.
Qed.

#[export] Hint Resolve steady_tail : regular.

Section Queue.
Context {A X : law} {lambda gamma : R} (given : decays A X lambda gamma).
Let is_poisson := poisson _ _ _ _ given.
Let lambda_pos := proj1 is_poisson.
Let g_pos := gamma_pos _ _ _ _ given.
Let transform_is := size_transform _ _ _ _ given.

(** Sizes put no mass at infinity. *)
Lemma sizes_finite : finite X.
Proof. exact (finite_by_moment X _ _ g_pos transform_is). Qed.

(** One step of the recursion multiplies a gap of C e^(-tx) between tails by E[e^(t(X - A))]. *)
Lemma step_gap g h C t m x : tail g -> tail h -> 0 <= C -> 0 <= t ->
  moment X (fun s => exp (t * s)) m -> (forall z, g z <= h z + C * exp (- t * z)) ->
  less_gap A (plus_size X g) x
  <= less_gap A (plus_size X h) x + C * (m * (lambda / (lambda + t))) * exp (- t * x).
Proof.
  intros g_tail h_tail C_pos t_pos is_moment below.
  assert (sized : forall z, plus_size X g z <= plus_size X h z + C * exp (- t * z) * m).
  { intros z. assert (weight : 0 <= C * exp (- t * z)) by (pose proof (exp_pos (- t * z)); nra).
    assert (gap : mean_of X (fun s => g (z - s) + -1 * h (z - s)) <= C * exp (- t * z) * m).
    { apply (mean_le_moment X sizes_finite _ (moment_scale _ weight is_moment)); [regularity|].
      intros s _. rewrite Rmult_assoc, (exp_product _ _ (- t * (z - s))) by ring.
      specialize (below (z - s)). lra. }
    expand_means gap. unfold plus_size. lra. }
  assert (total : less_gap A (plus_size X g) x
    <= mean_of A (fun a => plus_size X h (x + a) + C * m * exp (- t * x) * exp (- t * a))).
  { apply mean_le; try regularity. intros a _. specialize (sized (x + a)).
    rewrite <- (exp_product (- t * x) (- t * a)) in sized by ring. lra. }
  expand_means total. rewrite (exponential_transform is_poisson) in total by auto.
  unfold less_gap in *. lra.
Qed.

(** Lundberg's inequality. *)
Lemma found_lundberg n : forall x, found A X n x <= exp (- gamma * x).
Proof.
  assert (early : forall x, x < 0 -> 1 <= exp (- gamma * x))
    by (intros; rewrite <- exp_0; apply exp_le; nra).
  induction n as [|n IH]; intros x; simpl; [cases; auto using Rlt_le, exp_pos|].
  unfold drained. destruct Rlt_dec; auto. eapply Rle_trans.
  - apply (step_gap _ (fun _ => 0) 1 gamma _ x) with (5 := transform_is);
      [regularity|split; intros; lra|lra|lra|]. intros z. specialize (IH z). lra.
  - unfold less_gap, plus_size. rewrite !mean_of_constant. right. field. lra.
Qed.

(** At half the decay rate the recursion contracts, for E[e^(gamma X / 2)] < (1 + S) / 2. *)
Lemma half_rate_contracts : exists m, moment X (fun s => exp (gamma / 2 * s)) m /\
  0 <= m * (lambda / (lambda + gamma / 2)) < 1.
Proof.
  set (e := gamma / lambda). assert (e_pos : 0 < e) by now apply Rdiv_lt_0_compat.
  set (r := 1 + e / 2).
  assert (weight : 0 <= / (2 * r)) by (apply Rlt_le, Rinv_0_lt_compat; unfold r; lra).
  pose proof (moment_scale _ weight (moment_plus (moment_constant X (r * r)) transform_is))
    as larger.
  assert (below : forall s, 0 <= s -> exp (gamma / 2 * s) <= / (2 * r) * (r * r + exp (gamma * s))).
  { intros s _. rewrite <- (exp_product (gamma / 2 * s) (gamma / 2 * s) (gamma * s)) by field.
    set (y := exp _). replace y with (/ (2 * r) * (2 * r * y)) at 1 by (field; unfold r; lra).
    apply Rmult_le_compat_l; auto. pose proof (Rle_0_sqr (y - r)). unfold Rsqr in *. lra. }
  assert (rising : nondecreasing (fun s => exp (gamma / 2 * s))) by (apply rising_exp; lra).
  pose proof (moment_exists _ larger rising below) as half. eexists. split; [exact half|].
  pose proof (moment_le half larger below) as at_most. fold e in at_most.
  pose proof (moment_le (moment_constant X 0) half (fun s _ => Rlt_le _ _ (exp_pos _))).
  replace (lambda / (lambda + gamma / 2)) with (2 * / (2 * r)) by (unfold r, e; field; lra).
  assert (unit : / (2 * r) * (2 * r) = 1) by (field; unfold r; lra).
  set (m := expected _ _) in *. set (u := / (2 * r)) in *.
  assert (1 + e < r * r) by (unfold r; nra). assert (0 < u) by (destruct weight as [| <-]; lra).
  assert (m < r) by nra. nra.
Qed.

(** So the tails converge uniformly. *)
Theorem found_converges eps : 0 < eps ->
  exists from, forall n x, (from <= n)%nat -> steady A X x <= found A X n x + eps.
Proof.
  intros positive. destruct half_rate_contracts as (m & half & range).
  set (kappa := m * _) in range. pose proof (fun n => pow_le kappa n (proj1 range)) as signs.
  assert (gap : forall n k x, found A X k x <= found A X n x + kappa ^ n * exp (- (gamma / 2) * x)).
  { assert (spare : forall n x, 0 <= kappa ^ n * exp (- (gamma / 2) * x))
      by (intros; apply Rmult_le_pos; auto using Rlt_le, exp_pos).
    induction n as [|n IH]; intros k x.
    - pose proof (spare 0%nat x). pose proof (found_lundberg k x).
      destruct (found_tail A X k) as [_ unit].
      specialize (unit x). pose proof (exp_le (- gamma * x) (- (gamma / 2) * x)). simpl in *.
      cases; nra.
    - pose proof (spare (S n) x). destruct (found_tail A X (S n)) as [_ unit]. specialize (unit x).
      destruct k as [|k]; cbn [found] in *; unfold drained in *; cases; try lra.
      eapply Rle_trans; [apply (step_gap _ (found A X n) (kappa ^ n) _ _ x) with (5 := half)|];
        auto with regular; [lra|]. fold kappa. simpl. lra. }
  destruct (pow_lt_1_zero kappa) with (y := eps) as [from small]; [split_Rabs; lra|auto|].
  exists from. intros n x late%small. rewrite Rabs_pos_eq in late by auto.
  apply steady_le. intros k. destruct (Rlt_le_dec x 0) as [negative|x_pos].
  - destruct k, n; simpl; unfold drained; cases; lra.
  - destruct (exp_range (- (gamma / 2) * x)); [nra|]. generalize (gap n k x) (signs n). nra.
Qed.

(** Work is never negative. *)
Lemma steady_negative x : x < 0 -> steady A X x = 1.
Proof.
  intros negative. apply Rle_antisym; [apply steady_tail|].
  eapply Rle_trans, (found_le_steady A X 0). simpl. cases; lra.
Qed.

(** The steady tail solves the recursion. *)
Theorem steady_solves x : 0 <= x -> steady A X x = less_gap A (plus_size X (steady A X)) x.
Proof.
  intros x_pos.
  assert (near : forall g h d, tail g -> tail h -> (forall z, g z <= h z + d) ->
            less_gap A (plus_size X g) x <= less_gap A (plus_size X h) x + d).
  { intros g h d ? ? ?. apply (of_near (law_rules A)); try regularity.
    intros. apply (of_near (law_rules X)); regularity. }
  assert (next : forall n, found A X (S n) x = less_gap A (plus_size X (found A X n)) x)
    by (intros; simpl; unfold drained; cases; lra).
  apply Rle_antisym; apply le_within_any; intros eps [n close]%found_converges.
  - eapply Rle_trans; [apply (close (S n)); lia|]. rewrite next. apply Rplus_le_compat_r.
    rewrite <- Rplus_0_r. apply near; auto with regular.
    intros z. pose proof (found_le_steady A X n z). lra.
  - eapply Rle_trans; [apply (near _ (found A X n) eps); auto with regular|].
    rewrite <- next. apply Rplus_le_compat_r, found_le_steady.
Qed.

(** Scaled at any rate up to gamma, it stays in [0, 1]. *)
Lemma scaled_steady_range t x : 0 <= t <= gamma -> 0 <= scaled t (steady A X) x <= 1.
Proof.
  intros range. split; [apply scaled_nonneg, steady_tail|]. unfold scaled.
  destruct (Rlt_le_dec x 0) as [negative|positive].
  - rewrite steady_negative by auto. destruct (exp_range (t * x)); nra.
  - pose proof (steady_le A X x _ (fun n => found_lundberg n x)). pose proof (exp_pos (t * x)).
    destruct (exp_range (t * x + - gamma * x)) as [_ small]; [nra|]. rewrite exp_plus in small. nra.
Qed.

End Queue.
