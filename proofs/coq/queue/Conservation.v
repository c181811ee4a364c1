(** * A conserved quantity

    Let t be 0 or gamma, the two roots of lambda (E[e^(tX)] - 1) = t, and let f(x) = e^(tx) P[Z >
    x]. Then J(x) = f(x) - lambda E[e^(tX) (integral of f over (x - X, x))] is constant on x >= 0.
    Where f varies slowly, J(x) is nearly f(x) (1 - lambda E[X e^(tX)]). So f has a limit. *)

From Coq Require Import Reals Lra.
From CounterBoost Require Import Statements Queue Eventually Calculus Averaging Laws Moments.
From CounterBoost Require Import Exponential Tails Lindley SlowVariation.

Section Queue.
Context {A X : law} {lambda gamma : R} (given : decays A X lambda gamma).
Let is_poisson := poisson _ _ _ _ given.
Let lambda_pos := proj1 is_poisson.

Variables t tilted : R.
Hypothesis t_range : 0 <= t <= gamma.
Hypothesis is_root : moment X (fun s => exp (t * s)) (1 + t / lambda).
Hypothesis is_tilted : moment X (fun s => s * exp (t * s)) tilted.

Local Notation phi := (steady A X).
Local Notation H := (plus_size X (steady A X)).
Local Notation f := (scaled t (steady A X)).

Variable I : R -> R.
Hypothesis is_integral : integrates I f.

Definition swept (x s : R) : R := exp (t * s) * (I x - I (x - s)).
Definition conserved (x : R) : R := f x - lambda * expected X (swept x).

(** The integral of f over an interval is at most its length. *)
Lemma integral_range x y : x <= y -> 0 <= I y - I x <= y - x.
Proof.
  intros order. destruct (is_integral x y 0 1 order); [|lra].
  intros. now apply (scaled_steady_range given).
Qed.

(** So what is averaged in J is below s e^(ts), ... *)
Lemma swept_range x s : 0 <= s -> 0 <= swept x s <= s * exp (t * s).
Proof.
  intros positive. unfold swept. destruct (integral_range (x - s) x); [lra|].
  pose proof (exp_pos (t * s)). nra.
Qed.

(** ... and has an expectation. *)
Lemma swept_moment x : moment X (swept x) (expected X (swept x)).
Proof.
  apply (moment_exists _ is_tilted); [|apply swept_range]. intros s s' order.
  destruct (integral_range (x - s) x), (integral_range (x - s') (x - s)); try lra.
  apply Rmult_le_compat; [apply Rlt_le, exp_pos|lra|apply exp_le; nra|lra].
Qed.

(** Over an interval, the exponential rises and the tail falls. *)
Lemma integral_bounds x y : x <= y ->
  exp (t * x) * phi y * (y - x) <= I y - I x <= exp (t * y) * phi x * (y - x).
Proof.
  intros order. apply is_integral; auto. intros z inside.
  split; apply Rmult_le_compat; try apply steady_tail; try apply exp_le;
    auto using Rlt_le, exp_pos; nra.
Qed.

(** The change in the expectation: the interval gains at its right end, and loses at its left. *)
Lemma expected_change x y : x <= y ->
  exp (t * x) * (y - x) * H y
  <= (I y - I x) * (1 + t / lambda) - (expected X (swept y) - expected X (swept x))
  <= exp (t * y) * (y - x) * H x.
Proof.
  intros order.
  pose proof (moment_plus (swept_moment x)
                (moment_scale _ (proj1 (integral_range x y order)) is_root)) as gained.
  assert (lost : forall u v, moment X (fun s => swept y s + exp (t * u) * (y - x) * phi (v - s))
                               (expected X (swept y) + exp (t * u) * (y - x) * H v)).
  { intros u v. apply moment_plus, moment_scale, moment_of_bounded, rising_size, steady_tail;
      [apply swept_moment|pose proof (exp_pos (t * u)); nra|apply (sizes_finite given)|regularity].
      }
  assert (each : forall s, exp (t * x) * (y - x) * phi (y - s)
    <= swept x s + (I y - I x) * exp (t * s) - swept y s <= exp (t * y) * (y - x) * phi (x - s)).
  { intros s. destruct (integral_bounds (x - s) (y - s)); [lra|]. unfold swept.
    rewrite <- (exp_product (t * s) (t * (x - s)) (t * x)) by ring.
    rewrite <- (exp_product (t * s) (t * (y - s)) (t * y)) by ring.
    pose proof (exp_pos (t * s)). nra. }
  lapply (moment_le (lost x y) gained); [lapply (moment_le gained (lost y x)); [lra|]|];
    intros s _; specialize (each s); lra.
Qed.

(** By lack of memory, P[Z > x] is a mixture of P[Z > y] and of values of H between x and y. *)
Lemma tail_change x y : 0 <= x <= y -> let q := exp (- lambda * (y - x)) in
  (1 - q) * H y <= phi x - q * phi y <= (1 - q) * H x.
Proof.
  intros order q. rewrite !(steady_solves given) by lra. unfold less_gap.
  assert (H_tail : tail H) by regularity.
  assert (drop : forall sign c, (forall z, x <= z <= y -> sign * (H z - c) <= 0) ->
    sign * (mean_of A (fun a => H (x + a)) - c)
      <= q * (sign * (mean_of A (fun a => H (y + a)) - c))).
  { intros sign c negative.
    pose proof (memoryless_le is_poisson (fun a => sign * H (x + a) + - sign * c) (y - x)) as le.
    cbv beta in le. rewrite (mean_same A (fun a => _ * H (x + (_ + a)) + _)
      (fun a => sign * H (y + a) + - sign * c)) in le;
      [|regularity|intros; do 3 f_equal; ring].
    expand_means le. fold q in le. eapply Rle_trans; [|eapply Rle_trans; [apply le|]];
      try regularity; try lra. intros a inside. specialize (negative (x + a)). lra. }
  lapply (drop (-1) (H y)); [lapply (drop 1 (H x)); [lra|]|]; intros z [after before];
    apply (tail_falls _ H_tail) in after, before; lra.
Qed.

(** The first-order terms in the change of J cancel. Here are the four that are left, with
    h = y - x, the exponential e at both ends, the tail p at both ends, and its fall from x to y. *)
Lemma second_order_terms h B e0 e1 p0 p1 H0 H1 q dI lost :
  0 < h -> 0 < e0 <= e1 -> e1 <= B -> 0 <= p1 <= p0 -> p0 <= 1 -> 0 <= H1 <= H0 -> H0 <= 1 ->
  0 <= lambda * h - (1 - q) <= lambda * h * (lambda * h) -> q <= 1 ->
  t * h * e0 <= e1 - e0 <= t * h * e1 ->
  (1 - q) * H1 <= p0 - q * p1 <= (1 - q) * H0 ->
  e0 * p1 * h <= dI <= e1 * p0 * h -> e0 * h * H1 <= lost <= e1 * h * H0 ->
  let most := h * (B * lambda * lambda * h + 2 * (lambda + t) * (e1 - e0)
                   + (lambda + t) * B * (p0 - p1) + lambda * B * (H0 - H1)) in
  - most <= e1 * p1 - e0 * p0 - (lambda + t) * dI + lambda * lost <= most.
Proof.
  intros h_pos e_order e_most p_order p_most H_order H_most q_near q_most e_near mixes area left
    most.
  set (r := lambda * h - (1 - q)) in *. set (s := lambda * h * (lambda * h)) in *.
  assert (fall : - s + lambda * h * (H1 - p1) <= p0 - p1 <= s + lambda * h * (H0 - p1)).
  { replace q with (1 - lambda * h + r) in mixes by (unfold r; ring). clearbody r s.
    clear - mixes q_near p_order p_most H_order H_most. nra. }
  assert (first : - (B * s) + lambda * (e0 * h * (H1 - p1)) <= e0 * (p0 - p1)
                  <= B * s + lambda * (e0 * h * (H0 - p1)))
    by (clearbody r s; clear - fall e_order e_most q_near; nra).
  assert (second : 0 <= (e1 - e0 - t * h * e0) * p1 <= t * (h * (e1 - e0)))
    by (clear - e_near p_order p_most; nra).
  assert (spread : forall u v, 0 <= v <= u -> u <= 1 ->
            0 <= h * (e0 * (u - v)) <= h * (e1 * u - e0 * v) /\
            h * (e1 * u - e0 * v) <= h * (e1 - e0 + B * (u - v))).
  { clear - h_pos e_order e_most. intros u v ? ?.
    repeat split; [apply Rmult_le_pos|apply Rmult_le_compat_l ..]; nra. }
  destruct (spread p0 p1) as [? p_spread], (spread H0 H1) as [? H_spread]; auto.
  assert (third : 0 <= (lambda + t) * (dI - e0 * p1 * h)
                  <= (lambda + t) * (h * (e1 - e0 + B * (p0 - p1))))
    by (split; [apply Rmult_le_pos|apply Rmult_le_compat_l]; lra).
  assert (fourth : lambda * (e0 * h * H0 - lost) <= lambda * (h * (e1 - e0 + B * (H0 - H1))) /\
                   lambda * (lost - e0 * h * H1) <= lambda * (h * (e1 - e0 + B * (H0 - H1))))
    by (split; apply Rmult_le_compat_l; lra).
  assert (0 <= lambda * (h * (e1 - e0))) by (repeat apply Rmult_le_pos; lra).
  unfold most, s in *. lra.
Qed.

(** So J is constant. *)
Theorem conserved_constant b : 0 <= b -> conserved b = conserved 0.
Proof.
  intros b_pos. set (B := exp (t * b)). assert (H_tail : tail H) by regularity.
  apply (second_order_is_constant conserved (fun x => B * lambda * lambda * x
    + 2 * (lambda + t) * exp (t * x) - (lambda + t) * B * phi x - lambda * B * H x)); auto.
  intros x y x_pos less within. assert (order : x <= y) by lra.
  set (q := exp (- lambda * (y - x))).
  assert (step : 0 < lambda * (y - x)) by nra.
  assert (q_range : 0 < q <= 1) by (apply exp_range; lra).
  assert (q_near : 0 <= lambda * (y - x) - (1 - q) <= lambda * (y - x) * (lambda * (y - x))).
  { generalize (exp_tangent 0 (- lambda * (y - x))) (exp_tangent (- lambda * (y - x)) 0).
    rewrite exp_0. fold q. clear - step q_range. nra. }
  pose proof (exp_tangent (t * x) (t * y)). pose proof (exp_tangent (t * y) (t * x)).
  unfold conserved, scaled.
  replace (exp (t * y) * phi y - _ - _) with (exp (t * y) * phi y - exp (t * x) * phi x
    - (lambda + t) * (I y - I x) + lambda * ((I y - I x) * (1 + t / lambda)
                                   - (expected X (swept y) - expected X (swept x))))
                                       by (field; lra).
  edestruct (second_order_terms (y - x) B)
    with (8 := q_near) (11 := tail_change x y (conj x_pos order))
    (12 := integral_bounds x y order) (13 := expected_change x y order); try lra;
    repeat split; try apply steady_tail; try apply H_tail; try apply exp_pos; try apply exp_le;
      auto;
    apply Rmult_le_compat_l; lra.
Qed.

(** Where f varies slowly, the expectation in J is nearly f(x) E[X e^(tX)]. *)
Lemma expected_near : varies_slowly f -> tends (fun x => expected X (swept x) - f x * tilted) 0.
Proof.
  intros slowly eps positive.
  destruct (dominated X (sizes_finite given) 1 (eps / 2) is_tilted)
    as (cap & d & cap_pos & d_pos & near); try lra.
  apply (eventually_so (eventually_from cap (slowly cap (d / 2) ltac:(lra)))). intros x flat.
  specialize (flat (x - cap) (Rle_refl _)). destruct (swept_moment x) as [rising limit].
  rewrite expectation_iff in limit by auto.
  destruct (eventually_somewhere
    (eventually_both (limit (eps / 2) ltac:(lra)) (eventually_past cap)))
    as (high & close & later).
  destruct (near (capped (swept x) high) (f x)); [..|lra].
  - apply regular_capped; auto. lra.
  - destruct (scaled_steady_range given t x); lra.
  - intros s ok. pose proof (swept_range x s ok). pose proof (swept_range x high).
    pose proof (rising high s). cases; lra.
  - intros s small. unfold capped, swept. rewrite Rmin_left by lra.
    destruct (is_integral (x - s) x (f x - d) (f x + d)); [lra| |pose proof (exp_pos (t * s)); nra].
    intros z inside. destruct (flat z), (flat x); lra.
Qed.

(** So f(x) (1 - lambda E[X e^(tX)]) tends to J(0). *)
Theorem limit_by_conservation : varies_slowly f ->
  tends (fun x => (1 - lambda * tilted) * f x) (conserved 0).
Proof.
  intros near%expected_near.
  apply (tends_as 0 _ _ (tends_plus (tends_constant (conserved 0)) (tends_scale lambda near)));
    [|ring].
  intros x <-%conserved_constant. unfold conserved. ring.
Qed.

(** To the left of 0, f is e^(tx). If G is a primitive of that, it gives the integral. *)
Lemma integral_to_zero G s : has_slope G (fun x => exp (t * x)) -> 0 <= s ->
  I 0 - I (0 - s) = G 0 - G (0 - s).
Proof.
  intros slope positive. enough (I 0 - G 0 = I (0 - s) - G (0 - s)) by lra.
  apply (second_order_is_constant (fun x => I x - G x) (fun x => exp (t * x))); [lra|].
  intros x y _ less negative.
  assert (between : forall z, x < z < y -> exp (t * x) <= exp (t * z) <= exp (t * y))
    by (intros; split; apply exp_le; nra).
  destruct (MVT_cor2 G _ x y less (fun z _ => slope z)) as (z & change & inside%between).
  destruct (is_integral x y (exp (t * x)) (exp (t * y))); [lra| |nra].
  intros u range. unfold scaled. rewrite (steady_negative (A := A)), Rmult_1_r by lra. auto.
Qed.

End Queue.
