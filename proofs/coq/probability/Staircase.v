(** * From tails to exponential moments, with no integral

    A staircase with steps at the times T, T + h, T + 2h, ... stays within a factor e^(theta h) of
    e^(theta x). Its mean is a finite sum of tails. If those are c e^(-gamma t), the sum is about
    c Gamma, and Gamma grows without bound as theta rises to gamma. *)

From Coq Require Import Arith List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Sums Eventually Averaging Moments.

Section Stairs.
Variables T h theta : R.
Hypotheses (h_pos : 0 < h) (theta_pos : 0 < theta).

Definition time (i : nat) : R := T + INR i * h.
Definition rise (i : nat) : R := exp (theta * time (S i)) - exp (theta * time i).

(** The first I steps, each multiplied by what f gives for its time. *)
Definition steps (I : nat) (f : R -> R) : R := sum (seq 0 I) (fun i => rise i * f (time i)).

(** The times are h apart, ... *)
Lemma time_step i : time (S i) = time i + h.
Proof. unfold time. rewrite S_INR. ring. Qed.

(** ... and none is before T. *)
Lemma time_late i : T <= time i.
Proof. unfold time. pose proof (pos_INR i). nra. Qed.

(** Each step goes up. *)
Lemma rise_nonneg i : 0 <= rise i.
Proof.
  unfold rise. rewrite time_step. pose proof (exp_le (theta * time i) (theta * (time i + h))). nra.
Qed.

(** So the sum grows with f. *)
Lemma steps_le I f g : (forall i, (i < I)%nat -> f (time i) <= g (time i)) ->
  steps I f <= steps I g.
Proof.
  intros each. apply sum_le. intros i ?%in_seq.
  apply Rmult_le_compat_l, each; [apply rise_nonneg|lia].
Qed.

(** It is linear in f. *)
Lemma steps_linear I a b f :
  steps I (fun t => a * f t + b) = a * steps I f + b * steps I (fun _ => 1).
Proof. unfold steps. rewrite <- !sum_scale, <- sum_plus. apply sum_ext. intros. ring. Qed.

(** The staircase at x, above its foot. *)
Definition stairs (I : nat) (x : R) : R := steps I (fun t => one_if_less t x).

(** It is not negative. *)
Lemma stairs_nonneg I x : 0 <= stairs I x.
Proof. apply sum_nonneg. intros i _. apply Rmult_le_pos; [apply rise_nonneg|cases; lra]. Qed.

(** It follows e^(theta x), up to the last time. *)
Lemma stairs_follow I x : exp (theta * Rmin x (time I)) <= exp (theta * T) + stairs I x /\
  stairs I x <= exp (theta * h) * exp (theta * Rmin x (time I)) /\
  (time I <= x -> exp (theta * T) + stairs I x = exp (theta * time I)).
Proof.
  pose proof (exp_pos (theta * T)). rewrite <- exp_plus. induction I as [|I (low & high & top)].
  - unfold stairs, steps, time. simpl. rewrite Rmult_0_l, !Rplus_0_r.
    repeat split; [apply exp_le; cases; nra|apply Rlt_le, exp_pos].
  - unfold stairs, steps in *. rewrite sum_last. set (below := sum _ _) in *.
    unfold rise, one_if_less.
    pose proof (time_step I). destruct Rlt_dec.
    + lapply top; [intros is|lra]. rewrite Rmult_1_r.
      pose proof (exp_le (theta * Rmin x (time (S I))) (theta * time (S I)) ltac:(cases; nra)).
      pose proof (exp_le (theta * time (S I)) (theta * h + theta * Rmin x (time (S I))) ltac:(cases;
        nra)). lra.
    + rewrite Rmin_left in * by lra. lra.
Qed.

End Stairs.

(** With the tails e^(-gamma t), the sum tends from below to a Gamma that is as large as we like. *)
Theorem steps_grow T h gamma least big : 0 <= T -> 0 < h -> 0 < least < gamma -> 0 <= big ->
  exists theta Gamma I, least <= theta <= gamma /\ big <= Gamma /\
  let total I := steps T h theta I (fun t => exp (- gamma * t)) in
  Gamma - 1 <= total I /\ forall I, total I <= Gamma.
Proof.
  intros T_pos h_pos range big_pos. set (low := exp (- gamma * T) * (least * h)).
  assert (low_pos : 0 < low) by (apply Rmult_lt_0_compat; [apply exp_pos|nra]).
  destruct (small_multiple (big * h) low low_pos) as (d & d_pos & _ & small).
  set (theta := Rmax least (gamma - d)).
  assert (near : least <= theta < gamma /\ gamma - theta <= d) by (unfold theta; cases; lra).
  set (u := exp ((theta - gamma) * h)).
  set (first := exp ((theta - gamma) * T) * (exp (theta * h) - 1)).
  assert (u_range : 0 < u < 1)
    by (split; [apply exp_pos|rewrite <- exp_0; apply exp_increasing; nra]).
  assert (slow : 1 - u <= d * h)
    by (generalize (exp_tangent 0 ((theta - gamma) * h)); fold u; rewrite exp_0; nra).
  assert (low <= first).
  { apply Rmult_le_compat; [apply Rlt_le, exp_pos|nra|apply exp_le; nra|].
    generalize (exp_tangent 0 (theta * h)). rewrite exp_0. nra. }
  set (Gamma := first / (1 - u)). assert (is : first = Gamma * (1 - u))
    by (unfold Gamma; field; lra).
  assert (total : forall I, steps T h theta I (fun t => exp (- gamma * t)) = Gamma * (1 - u ^ I)).
  { intros I. rewrite <- sum_geometric, <- Rmult_assoc, <- is, <- sum_scale. apply sum_ext.
    intros i _.
    unfold u, rise, first. rewrite <- Rpower_pow, time_step by apply exp_pos. unfold Rpower, time.
    assert (expand : forall a b c, (exp a - exp b) * exp c = exp (a + c) - exp (b + c))
      by (intros; rewrite !exp_plus; ring).
    rewrite ln_exp, Rmult_minus_distr_l, Rmult_1_r, <- exp_plus, !expand.
    f_equal; f_equal; ring. }
  assert (0 < Gamma) by nra.
  destruct (pow_lt_1_zero u ltac:(split_Rabs; lra) (/ Gamma) ltac:(now apply Rinv_0_lt_compat))
    as [I far].
  exists theta, Gamma, I. split; [lra|]. split; [nra|]. cbv zeta.
  split; [|intros I']; rewrite total.
  - specialize (far I (le_n I)). pose proof (Rle_abs (u ^ I)). pose proof (Rinv_r Gamma). nra.
  - pose proof (pow_le u I'). nra.
Qed.
