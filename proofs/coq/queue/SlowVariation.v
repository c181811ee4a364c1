(** * The scaled tail varies ever more slowly

    Let f(x) = e^(gamma x) P[Z > x], which lies in [0, 1]. If f(x + y) - f(x) came near its upper
    limit L > 0 for large x, then by lack of memory it would do so at x + y, x + 2y, and so on.
    Those differences would add up to more than 1. So L = 0. *)

From Coq Require Import Reals Lra.
From CounterBoost Require Import Statements Queue Floors.
From CounterBoost Require Import Eventually Averaging Laws Moments Exponential Tails Lindley.

(** Far enough out, f is nearly constant over any fixed length. *)
Definition varies_slowly (f : R -> R) : Prop := forall span eps, 0 < eps ->
  eventually (fun x => forall z, x <= z <= x + span -> - eps <= f z - f x <= eps).

(** A function with a limit does so. *)
Lemma convergent_varies_slowly f l : tends f l -> varies_slowly f.
Proof.
  intros limit span eps positive. destruct (limit (eps / 2)) as [from near]; [lra|].
  exists from. intros x late z inside. destruct (near x), (near z); lra.
Qed.

Section Queue.
Context {A X : law} {lambda gamma : R} (given : decays A X lambda gamma).
Let is_poisson := poisson _ _ _ _ given.
Let lambda_pos := proj1 is_poisson.
Let g_pos := gamma_pos _ _ _ _ given.

Let phi := steady A X.
Let H := plus_size X phi.
Let f := scaled gamma phi.

(** Lundberg's inequality again. *)
Lemma f_range x : 0 <= f x <= 1.
Proof. apply (scaled_steady_range given). lra. Qed.

Section Difference.
(** We treat a rise over the distance y and a fall alike, by a sign. *)
Variables sign y : R.
Hypotheses (is_sign : sign = 1 \/ sign = -1) (y_pos : 0 <= y).

(** The difference of a scaled tail, written so that it is linear in the tail. *)
Definition change (h : R -> R) (x z : R) : R :=
  sign * exp (gamma * (x + y)) * h (z + y) + - sign * exp (gamma * x) * h z.

Let g x := sign * (f (x + y) - f x).

(** For the steady tail that is g, times an exponential. *)
Lemma change_is x z : change phi x z = g z * exp (gamma * (x - z)).
Proof.
  unfold change, g. rewrite !Rmult_assoc, !scaled_at.
  replace (x + y - (z + y)) with (x - z) by ring.
  fold f. ring.
Qed.

(** No difference is above 1. *)
Lemma g_range x : g x <= 1.
Proof. unfold g. destruct is_sign as [-> | ->], (f_range x), (f_range (x + y)); lra. Qed.

(** An eventual bound on g passes through a size, nearly. *)
Lemma bound_through_size L eta : 0 <= L <= 1 -> 0 < eta -> eventually (fun x => g x <= L) ->
  eventually (fun z => change H z z <= (L + eta) * (1 + gamma / lambda)).
Proof.
  intros L_range eta_pos bound. pose proof (Rdiv_lt_0_compat _ _ g_pos lambda_pos).
  destruct (dominated_above X (sizes_finite given) 1 eta (size_transform _ _ _ _ given))
    as (cap & _ & near); auto using Rlt_le, exp_pos, Rlt_0_1.
  apply (eventually_so (eventually_from cap bound)). intros z close.
  assert (total : mean_of X (fun s => sign * exp (gamma * (z + y)) * phi (z + y - s)
                     + - sign * exp (gamma * z) * phi (z - s)) <= L * (1 + gamma / lambda) + eta).
  { apply near; [unfold phi; regularity|lra|..]; intros s ok;
      replace (z + y - s) with (z - s + y) by ring; fold (change phi z (z - s));
      rewrite change_is; replace (z - (z - s)) with s by ring;
      apply Rmult_le_compat_r; auto using Rlt_le, exp_pos, g_range. apply close. lra. }
  unfold phi in total. expand_means total. unfold change, H, plus_size, phi. nra.
Qed.

(** Then, by lack of memory, g can be near that bound at x only if it stays near it after x. *)
Lemma stays_near M x u : 0 <= x -> 0 <= u ->
  (forall z, x <= z -> change H z z <= M * (1 + gamma / lambda)) ->
  g x - M <= exp (- (lambda + gamma) * u) * (g (x + u) - M).
Proof.
  intros x_pos u_pos bound. assert (H_tail : tail H) by (unfold H, phi; regularity).
  set (excess := fun z a => sign * exp (gamma * (x + y)) * H (z + y + a)
    + - sign * exp (gamma * x) * H (z + a)
    + - M * (1 + gamma / lambda) * exp (gamma * (x - z)) * exp (- gamma * a)).
  assert (is_regular : forall z, regular (excess z)) by (intros; unfold excess; regularity).
  assert (its_mean : forall z, 0 <= z -> mean_of A (excess z) = (g z - M) * exp (gamma * (x - z))).
  { intros z z_pos. pose proof (change_is x z) as solved. unfold change, phi in solved.
    rewrite !(steady_solves given) in solved by lra. unfold excess.
    rewrite !mean_plus, !mean_scale, (exponential_transform is_poisson) by regularity.
    unfold less_gap in solved. fold phi H in solved. rewrite solved. field. lra. }
  pose proof (memoryless_le is_poisson (excess x) u (is_regular x) u_pos) as dropped.
  rewrite (mean_same A (fun a => excess x (u + a)) (excess (x + u))), !its_mean in dropped;
    try regularity; try lra.
  - replace (gamma * (x - x)) with 0 in dropped by ring. rewrite exp_0 in dropped.
    rewrite <- (exp_product (- lambda * u) (gamma * (x - (x + u)))) by ring. lapply dropped; [lra|].
    intros a [a_pos _]. unfold excess. replace (gamma * (x - x)) with 0 by ring. rewrite exp_0.
    rewrite <- (exp_product (gamma * (x + a + y)) (- gamma * a) (gamma * (x + y))) by ring.
    rewrite <- (exp_product (gamma * (x + a)) (- gamma * a) (gamma * x)) by ring.
    replace (x + y + a) with (x + a + y) by ring. lapply (bound (x + a)); [|lra].
    unfold change. pose proof (exp_pos (- gamma * a)). nra.
  - intros a _. unfold excess. replace (x + u + y + a) with (x + y + (u + a)) by ring.
    rewrite !(Rmult_assoc (- M * _)), <- !exp_plus, (Rplus_assoc x u a). do 3 f_equal. ring.
Qed.

(** Differences that follow each other add up to at most 1. *)
Lemma differences_telescope n x least : (forall k, (k < n)%nat -> least <= g (x + INR k * y)) ->
  INR n * least <= 1.
Proof.
  intros each. apply Rle_trans with (sign * (f (x + INR n * y) - f x)).
  - induction n as [|n IH]; [simpl; rewrite !Rmult_0_l, Rplus_0_r; lra|].
    rewrite S_INR. replace (x + (INR n + 1) * y) with (x + INR n * y + y) by ring.
    pose proof (each n (le_n _)). lapply IH; auto. unfold g in *. lra.
  - destruct is_sign as [-> | ->], (f_range x), (f_range (x + INR n * y)); lra.
Qed.

(** So an eventual bound that is not yet small can be lowered, by an amount that is fixed. *)
Lemma bound_improves eps : 0 < eps -> exists gain, 0 < gain /\ forall L, eps <= L <= 1 ->
  eventually (fun x => g x <= L) -> eventually (fun x => g x <= L - gain).
Proof.
  intros positive. destruct (enough_steps (eps / 2) 1) as [n large]; [lra|]. pose proof (pos_INR n).
  set (kappa := exp (- (lambda + gamma) * (INR n * y))). assert (0 < kappa) by apply exp_pos.
  set (gain := kappa * eps / 4). assert (gain_pos : 0 < gain) by (unfold gain; nra).
  exists gain. split; auto. intros L L_range bound.
  assert (sized := bound_through_size L gain ltac:(lra) gain_pos bound).
  apply (eventually_so (eventually_both (eventually_past 0)
    (eventually_from 0 (eventually_both bound sized)))). intros x [x_pos later].
  apply Rnot_lt_le. intros near. enough (INR n * (eps / 2) <= 1) by lra.
  apply (differences_telescope n x). intros k before%lt_INR. pose proof (pos_INR k).
  assert (u_pos : 0 <= INR k * y) by nra.
  pose proof (stays_near (L + gain) x _ x_pos u_pos ltac:(intros; apply later; lra)) as stays.
  assert (kappa <= exp (- (lambda + gamma) * (INR k * y))).
  { apply exp_le. assert (INR k * y <= INR n * y) by nra. nra. }
  destruct (later (x + INR k * y)) as [at_most _]; [lra|]. set (v := g (x + _)) in *.
  assert (- (kappa * (eps / 2)) < kappa * (v - (L + gain))) by (unfold gain in *; nra).
  assert (- (eps / 2) < v - (L + gain)) by nra. lra.
Qed.

(** After enough such steps it is small. *)
Lemma difference_vanishes eps : 0 < eps -> eventually (fun x => g x <= eps).
Proof.
  intros positive. destruct (bound_improves eps positive) as (gain & gain_pos & improves).
  assert (after : forall n, eventually (fun x => g x <= Rmax eps (1 - INR n * gain))).
  { induction n as [|n IH]; [exists 0; intros x _; pose proof (g_range x); simpl; cases; lra|].
    rewrite S_INR. pose proof (pos_INR n). destruct (Rle_dec (1 - INR n * gain) eps).
    - apply (eventually_so IH). intros x. cases; lra.
    - rewrite Rmax_right in IH by lra. apply improves in IH; [|nra].
      apply (eventually_so IH). intros x. cases; lra. }
  destruct (enough_steps gain 1 gain_pos) as [n large]. specialize (after n).
  now rewrite Rmax_left in after by lra.
Qed.

End Difference.

(** Since the tail falls, f cannot rise fast. *)
Lemma f_rises_slowly x z : x <= z -> f z <= f x + gamma * (z - x).
Proof.
  intros order. pose proof (exp_tangent 0 (gamma * (x - z))) as tangent. rewrite exp_0 in tangent.
  assert (falls : f z * exp (gamma * (x - z)) <= f x).
  { unfold f. rewrite <- scaled_at.
    apply Rmult_le_compat_l; [apply Rlt_le, exp_pos|now apply steady_tail]. }
  destruct (f_range z). assert (0 <= gamma * (z - x)) by nra. nra.
Qed.

(** So it is enough to know the differences on a grid. *)
Theorem scaled_varies_slowly : varies_slowly f.
Proof.
  intros span eps positive. set (step := eps / 2 / gamma).
  assert (step_pos : 0 < step) by (apply Rdiv_lt_0_compat; lra).
  assert (small : gamma * step = eps / 2) by (unfold step; field; lra).
  assert (pieces : forall n, eventually (fun x =>
            forall z, x <= z <= x + INR n * step -> - eps <= f z - f x <= eps)).
  { induction n as [|n IH]; [exists 0; simpl; intros x _ z ?; replace z with x; lra|].
    rewrite S_INR. pose proof (pos_INR n).
    assert (left :=
      difference_vanishes 1 (INR n * step) ltac:(lra) ltac:(nra) (eps / 2) ltac:(lra)).
    assert (right :=
      difference_vanishes (-1) ((INR n + 1) * step) ltac:(lra) ltac:(nra) (eps / 2) ltac:(lra)).
    apply (eventually_so (eventually_both IH (eventually_both left right))).
    intros x (earlier & at_left & at_right) z inside.
    destruct (Rle_dec z (x + INR n * step)); [apply earlier; lra|].
    lapply (f_rises_slowly (x + INR n * step) z); [|lra].
    lapply (f_rises_slowly z (x + (INR n + 1) * step)); [|lra]. nra. }
  destruct (enough_steps step span step_pos) as [n large].
  apply (eventually_so (pieces n)). intros x near z inside. apply near. lra.
Qed.

End Queue.
