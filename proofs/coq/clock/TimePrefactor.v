(** * The prefactor under boosts of time

    P[R > x] is squeezed as in Squeeze.v. What is new is that any number of jobs may pass the tagged
    one. So the errors are bounded by exponentials, whose means do not depend on that number. Every
    size is capped at x, which changes no event that matters. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Clock Sums Floors Expectation Eventually.
From CounterBoost Require Import Averaging Laws Moments Exponential Jobs Backlog QueuePrefactor.
From CounterBoost Require Import Factors Payments Kernel Neighbours Approach TimeOrder LocalMeans.
From CounterBoost Require Import Variation.

(** The arithmetic at the end: each error is a multiple of u. *)
Lemma close_enough c rho C u Main Crowd Big value goal : 0 < c -> 0 < rho -> 0 < u < 1 ->
  (1 - u) ^ 3 * rho <= Main <= (2 - (1 - u)) * rho -> 0 <= Crowd <= u -> 0 <= Big <= u ->
  (c - u * c) * Main - (1 + c) * Big - u <= value <= (c + u * c) * Main + C * Crowd + 2 * Big ->
  (4 * c * rho + Rabs C + c + 4) * u <= goal -> - goal <= value - c * rho <= goal.
Proof.
  intros c_pos rho_pos small main crowd big ? ?.
  assert (both : 0 < c * rho) by now apply Rmult_lt_0_compat.
  assert (1 - 3 * u <= (1 - u) ^ 3) as cube by (clear - small; simpl; nra).
  assert ((c - u * c) * ((1 - 3 * u) * rho) <= (c - u * c) * Main)
    by (apply Rmult_le_compat_l; [clear - small c_pos|clear - cube main rho_pos]; nra).
  assert ((c + u * c) * Main <= (c + u * c) * ((1 + u) * rho))
    by (apply Rmult_le_compat_l; [clear - small c_pos; nra|lra]).
  assert (C * Crowd <= Rabs C * u /\ 0 <= Rabs C * u) by (clear - crowd; split_Rabs; nra).
  assert (0 <= c * Big <= c * u) by (clear - big c_pos; nra).
  assert (0 <= c * rho * u * u <= c * rho * u) by (clear - both small;
    generalize dependent (c * rho); intros; assert (0 < r * u) by nra; nra).
  lra.
Qed.

(** Bounds on a tail become bounds on its prefactor. *)
Lemma undiscounted gamma x low high u small large Big late :
  low * exp (- gamma * x) - small * Big - u * exp (- gamma * x) <= late
    <= high * exp (- gamma * x) + large * Big ->
  low - small * (exp (gamma * x) * Big) - u <= exp (gamma * x) * late
    <= high + large * (exp (gamma * x) * Big).
Proof.
  rewrite <- Ropp_mult_distr_l, exp_Ropp. pose proof (exp_pos (gamma * x)).
  set (e := exp _) in *. intros [below%(Rmult_le_compat_l e) above%(Rmult_le_compat_l e)]; try lra.
  split; [eapply Rle_trans, below|eapply Rle_trans; [apply above|]]; right; field; lra.
Qed.

Section Queue.
Variables (w : workload) (q : queue) (b : nat -> R) (B : R).
Hypotheses (is_described : describes w q) (B_pos : 0 <= B).
Hypothesis spread : forall i j, In i (all_types w) -> In j (all_types w) -> b i - b j <= B.
Let is_valid : valid w := proj1 is_described.
Let g_pos := decay_pos w q is_described.
Let rules := jobs_rules w q is_valid.
Local Notation gamma := (decay q).
Local Notation proper := (proper w).

(** The old jobs' backlog is averaged first, and gives its tail. *)
Lemma old_tail m n (weight level : jobs -> R) : reads_jobs m weight -> reads_jobs m level ->
  (forall t, 0 <= weight t <= 1) ->
  over_jobs w q (m + n) (fun t => weight t * one_if_less (level t) (backlog n (beyond m t)))
  = over_jobs w q m (fun r => weight r * backlog_tail w q n (level r)).
Proof.
  intros first second range.
  rewrite (old_first w q m n (fun t old => weight t * one_if_less (level t) (backlog n old))).
  - f_equal. extensionality r. apply (of_factor (rules n)); [fairness|apply range|auto].
  - intros old t t' same. now rewrite (first t t'), (second t t').
Qed.

(** A tail is a chance. *)
Lemma backlog_tail_range n x : 0 <= backlog_tail w q n x <= 1.
Proof. apply (of_between (rules n)). intros. cases; lra. Qed.

Section Squeeze.
Variables (x far theta s : R) (k l n : nat).
Hypotheses (x_pos : 0 <= x) (far_back : B < far) (spare : gamma <= theta) (s_pos : 0 <= s).
Let m := (k + S l)%nat.
Let Y := own_work b x k l.
Let T := near_work B x k l.
Let back t := age (beyond k t) (S l).
Let late := late_under w q (server (by_time b)) x (S n + l) k.
Let H := backlog_tail w q (S n).

(** At least 1 if the local jobs alone make the tagged one nearly late. *)
Let big t := exp (theta * (far - x)) * error B theta 0 x k l t.
Let level t := x - if Rlt_dec B (back t) then Y t else T t.

(** It is that, and it rises. *)
Lemma big_facts : fair proper big /\ rises_on proper heavier big /\ reads_jobs m big /\
  forall t, 0 < big t /\ (x - far <= T t -> 1 <= big t /\ exp (gamma * (T t - x)) <= big t).
Proof.
  destruct (error_rises w B theta 0 x k l) as [? rises]; try lra. unfold big.
  repeat apply conj; [fairness|..].
  - intros t t' ? ? ?. apply Rmult_le_compat_l; fairness.
  - intros t t' same. destruct (local_reads b B x k l) as (_ & near & time). unfold error.
    now rewrite (near t t'), (time t t').
  - intros t. unfold error. rewrite <- exp_plus. fold T. split; [apply exp_pos|]. intros.
    rewrite <- exp_0 at 1. split; apply exp_le; nra.
Qed.

(** The squeeze, in probability. *)
Lemma squeezed : late <= over_jobs w q m (fun r => 1 * H (level r)) + over_jobs w q m big /\
  over_jobs w q m (fun r => one_if_less B (back r) * H (x - Y r)) <= late + over_jobs w q m big.
Proof.
  destruct big_facts as (big_fair & big_rises & big_reads & large), (local_reads b B x k l)
    as (own & near & time).
  unfold H. rewrite <- (ignore_older w q is_valid m (S n) big), <- !old_tail; auto;
    try (intros; cases; lra);
    try (intros t t' same; unfold level, back, Y, T; now rewrite ?(own t t'), ?(near t t'),
    ?(time t t')).
  unfold late, late_under. replace (S n + l + 1 + k)%nat with (m + S n)%nat by (unfold m; lia).
  rewrite over_paths_is, <- !(of_plus (rules _)) by auto using Rle_0_1 with fair.
  split; apply (of_le (rules _)); auto 7 using Rle_0_1 with fair; intros t ok;
    destruct (large t) as [? one];
    generalize (response_by_place w b B x k l n t is_valid ok B_pos x_pos spread)
      (own_work_at_most w b B x k l n t ok x_pos spread)
      (age_nonneg w _ (S l) (beyond_proper w k t ok));
    unfold level; fold T Y m (back t); cbv zeta; cases; lra.
Qed.

Variables (c eps C d : R).
Hypothesis small : 0 < eps < c.
Hypothesis anywhere : forall v, H v <= C * exp (- gamma * v).
Hypothesis far_out :
  forall v, far <= v -> (c - eps) * exp (- gamma * v) - d <= H v <= (c + eps) * exp (- gamma * v).
Hypothesis d_pos : 0 <= d.
Let e := exp (- gamma * x).

(** The backlog's tail at x - y is e^(gamma y) times that at x. *)
Let shifted y : exp (- gamma * (x - y)) = e * exp (gamma * y).
Proof. symmetry. apply exp_product. ring. Qed.

(** The main term is fair. *)
Lemma main_fair : fair proper (main q b B x k l).
Proof.
  destruct (error_rises w B gamma 0 x k l) as [[most range] _]; try lra.
  apply fair_mult; [fairness|].
  exists most. intros t ok. split; [fairness|]. eapply Rle_trans, (range t ok). apply exp_le.
  generalize (own_work_at_most w b B x k l n t ok x_pos spread)
    (age_nonneg w _ (S l) (beyond_proper w k t ok)). nra.
Qed.

(** The bound from above, for given local jobs. *)
Lemma tail_at_most t : proper t ->
  1 * H (level t) <= (c + eps) * e * main q b B x k l t + C * e * exp (s * B)
    * error B gamma s x k l t + big t.
Proof.
  intros ok. destruct big_facts as (_ & _ & _ & large). destruct (large t) as [? one].
  assert (0 <= C) by (generalize (anywhere 0) (backlog_tail_range (S n) 0);
    rewrite Rmult_0_r, exp_0; unfold H; lra).
  assert (0 < e) by apply exp_pos. pose proof (fair_nonneg _ t main_fair ok).
  assert (0 <= (c + eps) * e * main q b B x k l t) by (apply Rmult_le_pos; nra).
  assert (0 <= C * e * exp (s * B) * error B gamma s x k l t)
    by (unfold error; repeat apply Rmult_le_pos; fairness).
  destruct (Rle_dec (x - far) (T t)); [pose proof (backlog_tail_range (S n) (level t)); unfold H;
    lra|].
  generalize (own_work_at_most w b B x k l n t ok x_pos spread)
    (age_nonneg w _ (S l) (beyond_proper w k t ok)).
  revert H4. unfold level, main, one_if_less. fold T Y (back t). destruct Rlt_dec; intros.
  - generalize (far_out (x - Y t) ltac:(lra)). rewrite shifted. lra.
  - generalize (anywhere (x - T t)). rewrite shifted.
    enough (C * e * exp (gamma * T t) <= C * e * (exp (s * B) * error B gamma s x k l t)) by lra.
    apply Rmult_le_compat_l; [nra|]. unfold error. rewrite <- exp_plus. fold T (back t).
    apply exp_le. nra.
Qed.

(** And from below. *)
Lemma tail_at_least t : proper t ->
  (c - eps) * e * main q b B x k l t <= one_if_less B (back t) * H (x - Y t) + c * big t + d.
Proof.
  intros ok. destruct big_facts as (_ & _ & _ & large). destruct (large t) as [? one].
  generalize (own_work_at_most w b B x k l n t ok x_pos spread)
    (age_nonneg w _ (S l) (beyond_proper w k t ok)).
  unfold main, one_if_less. fold T Y (back t). destruct Rlt_dec; [|nra]. intros ? ?.
  destruct (Rle_dec (x - far) (T t)) as [[_ ?]%one|]; [|generalize (far_out (x - Y t) ltac:(lra));
    rewrite shifted; nra].
  assert (0 < e * exp (gamma * Y t) <= big t).
  { rewrite <- shifted. split; [apply exp_pos|]. eapply Rle_trans; [|eassumption]. apply exp_le.
    nra. }
  pose proof (backlog_tail_range (S n) (x - Y t)). unfold H. nra.
Qed.

(** So P[R > x] is near the main term's mean. *)
Lemma late_between : let Main := over_jobs w q m (main q b B x k l) in
  let Big := exp (theta * (far - x)) * over_jobs w q m (error B theta 0 x k l) in
  (c - eps) * e * Main - (1 + c) * Big - d <= late
  <= (c + eps) * e * Main + C * e * exp (s * B) * over_jobs w q m (error B gamma s x k l) + 2 * Big.
Proof.
  destruct big_facts as (big_fair & big_rises & _), squeezed as [above below],
    (error_rises w B gamma s x k l) as [? ?]; try lra.
  pose proof main_fair. assert (0 < e) by apply exp_pos. cbv zeta.
  assert (tails : forall level, fair proper (fun r : jobs => H (level r)))
    by (intros; apply fair_chance; intros; apply backlog_tail_range).
  assert (tame proper heavier big /\ tame proper heavier (error B gamma s x k l)) as [? ?]
    by (split; apply tame_rising; fairness).
  rewrite <- (of_scale (rules m) (exp (theta * _))) by (try apply fair_bounded, error_rises;
    fairness || lra). fold big.
  pose proof (fun x y => of_le (rules m) _ _ x y tail_at_most) as high.
  pose proof (fun x y => of_near (rules m) d _ _ x y tail_at_least) as low.
  rewrite !(of_plus_tame (rules m)), (of_scale_tame (rules m) _ (error _ _ _ _ _ _)),
    (of_scale (rules m) ((c + eps) * e)) in high
    by (auto 6 using tame_scale, bounded_scale, bounded_plus with fair; nra).
  rewrite (of_plus_tame (rules m)), (of_scale_tame (rules m) c),
    (of_scale (rules m) ((c - eps) * e)) in low
    by (auto 6 using tame_scale with fair; nra).
  lapply (high ltac:(auto using bounded_scale with fair));
    [lapply (low ltac:(auto using bounded_scale with fair)); [lra|]|];
    auto 7 using bounded_scale, bounded_plus with fair.
Qed.

End Squeeze.

(** With many recent jobs, it is unlikely that they all came within B. *)
Lemma crowding_is_rare eps :
  0 < eps -> exists s, 0 <= s /\ eventually (fun many => forall M k l, 0 <= M -> many <= INR l ->
  0 <= exp (s * B) * over_jobs w q (k + S l) (error B gamma s M k l) <= eps).
Proof.
  intros positive. destruct (types_bounded w (transform w)) as (top & ? & high).
  pose proof is_described as (_ & ? & _).
  set (s := rate q * (2 * top - 1)). assert (s_pos : 0 <= s) by (unfold s; nra). exists s.
  split; auto.
  set (C := exp (s * B) * limit (rate q) w (fun _ => top) (fun _ => 1) (fun _ => B) 0).
  assert (0 < C) by (apply Rmult_lt_0_compat; apply exp_pos).
  destruct (pow_lt_1_zero (/ 2) ltac:(rewrite Rabs_right;
    lra) (eps / C) ltac:(now apply Rdiv_lt_0_compat)) as [N few].
  exists (INR N). intros many ? M k l M_pos ?.
  split; [apply Rmult_le_pos, (of_fair (rules _)), error_rises; fairness|].
  lapply (error_mean w q B is_described B_pos gamma s top M k l ltac:(lra) s_pos M_pos);
    [|intros i inside; eapply Rle_trans, high, inside; now apply gain_at_most].
  replace (top * _) with (/ 2) by (unfold s; field; nra).
  intros most%(Rmult_le_compat_l (exp (s * B))); [|fairness].
  rewrite <- Rmult_assoc in most. fold C in most.
  specialize (few (S l) ltac:(apply le_S, INR_le; lra)).
  assert (C * (eps / C) = eps) by (field; lra). pose proof (Rle_abs ((/ 2) ^ S l)). nra.
Qed.

(** For a large x, it is unlikely that the local jobs alone make the tagged one late. *)
Lemma big_is_rare far l eps :
  0 < eps -> exists theta, gamma <= theta /\ eventually (fun x => forall k,
  0 <= exp (gamma * x) * (exp (theta * (far - x)) * over_jobs w q (k + S l) (error B theta 0 x k l))
    <= eps).
Proof.
  intros positive. destruct (spare_moment w q is_described) as (theta & top & ? & most).
  exists theta. split; [lra|].
  set (C := limit (rate q) w (fun _ => top) (fun _ => 1) (fun _ =>
    B) 0 * (top * (rate q / (rate q + 0))) ^ S l).
  apply (eventually_so (eventually_both (eventually_past 0)
    (tends_scale (exp (theta * far) * C) (exp_vanishes (theta - gamma) ltac:(lra)) eps positive))).
  intros x [x_pos small] k.
  pose proof (error_mean w q B is_described B_pos theta 0 top x k l ltac:(lra) (Rle_refl _) x_pos
    (fun i => most x i x_pos)) as bound.
  fold C in bound. rewrite <- Rmult_assoc, (exp_product _ _ (theta * far + - (theta - gamma) * x)),
    exp_plus by ring.
  assert (0 < exp (theta * far) * exp (- (theta - gamma) * x)) by (apply Rmult_lt_0_compat;
    apply exp_pos).
  split; [apply Rmult_le_pos, (of_fair (rules _)), error_rises; lra|nra].
Qed.

(** Every ratio is positive. *)
Lemma time_ratio_pos : 0 < time_ratio w q b.
Proof.
  pose proof (mean_gt_1 w is_valid). pose proof (first_type_in w is_valid) as inside.
  apply Rmult_lt_0_compat, exp_pos. apply Rdiv_lt_0_compat; [|lra].
  assert (each : forall i, In i (all_types w) ->
    0 < probability w i * transform w i * exp (- gamma * b i))
    by (intros i [? ?]%is_valid; apply Rmult_lt_0_compat, exp_pos; nra).
  eapply Rlt_le_trans, (term_le_sum _ 0%nat); auto with fair.
Qed.

(** The prefactor is the backlog's constant, times that ratio. *)
Theorem time_tail c :
  is_backlog_constant w q c -> tail_tends_to w q (server (by_time b)) (c * time_ratio w q b).
Proof.
  intros is_constant goal goal_pos. pose proof (proj1 is_constant) as c_pos.
  pose proof time_ratio_pos as rho_pos. set (rho := time_ratio w q b) in *.
  destruct (backlog_near w q is_described c 1 is_constant Rlt_0_1) as [[C anywhere] _].
  destruct (small_multiple (4 * c * rho + Rabs C + c + 4) goal goal_pos) as (small & ? & _ & tight).
  set (u := Rmin small (1 / 2)).
  assert (0 < u <= small /\ u < 1) as [? ?] by (unfold u; cases; lra). clearbody u.
  destruct (backlog_near w q is_described c (u * c) is_constant) as [_ [T far_out]]; [nra|].
  destruct (crowding_is_rare u) as (s & s_pos & rare); [lra|].
  destruct (eventually_somewhere (eventually_both rare
    (main_near w q b B is_described B_pos spread (1 - u) ltac:(lra)))) as (many & crowded & near).
  destruct (enough_steps 1 many Rlt_0_1) as [l ?].
  destruct (eventually_somewhere (near l ltac:(lra))) as [z mains].
  set (far := Rmax T (B + 1)).
  assert (T <= far /\ B < far) as [? far_back] by (unfold far; cases; lra).
  destruct (big_is_rare far l u) as (theta & spare & bigs); [lra|].
  apply (eventually_so (eventually_both bigs (eventually_both (eventually_past 0)
    (eventually_past z)))). intros x (big & x_pos & ?).
  pose proof (exp_pos (- gamma * x)).
  destruct (far_out (u * exp (- gamma * x))) as [J tails]; [nra|].
  destruct (enough_steps 1 z Rlt_0_1) as [k0 ?]. exists (S J + l + k0)%nat. intros older k ? ?.
  replace older with (S (older - S l) + l)%nat by lia.
  pose proof (late_between x far theta s k l (older - S l) x_pos far_back spare s_pos c (u * c) C
    (u * exp (- gamma * x))
    ltac:(nra) (anywhere _) ltac:(intros; apply tails; [lia|lra]) ltac:(nra)) as between.
  cbv zeta in between.
  specialize (mains x k ltac:(lra) ltac:(pose proof (le_INR k0 k ltac:(lia)); lra)).
  specialize (crowded x k l x_pos ltac:(lra)). specialize (big k).
  fold rho in mains. set (Main := over_jobs _ _ _ (main _ _ _ _ _ _)) in *.
  set (late := late_under _ _ _ _ _ _) in *.
  rewrite (Rmult_assoc (C * _)) in between. set (Crowd := exp (s * B) * _) in *.
  set (Big := exp (theta * _) * _) in *.
  pose proof (undiscounted gamma x ((c - u * c) * Main) ((c + u * c) * Main + C * Crowd) u
    (1 + c) 2 Big late ltac:(clear - between; lra)) as scaled.
  apply Rabs_le. apply (close_enough c rho C u Main Crowd (exp (gamma * x) * Big) _ goal); auto;
    try lra.
  pose proof (Rabs_pos C). assert (0 < c * rho) by (apply Rmult_lt_0_compat; auto).
  clear scaled between mains crowded big. nra.
Qed.

End Queue.

(** Boosts by type lie within some B of each other. *)
Lemma spread_of w (b : nat -> R) :
  exists B, 0 <= B /\ forall i j, In i (all_types w) -> In j (all_types w) -> b i - b j <= B.
Proof.
  destruct (types_bounded w (fun i => Rabs (b i))) as (most & ? & high). exists (2 * most).
  split; [lra|].
  intros i j ?%high ?%high. split_Rabs; lra.
Qed.

(** At gamma-Boost's boosts, the formula is that of Theorem 5. *)
Lemma gamma_boost_formula w q :
  describes w q -> time_ratio w q (gamma_boost w q) = gamma_boost_ratio w.
Proof.
  intros is_described. pose proof (decay_pos w q is_described).
  destruct is_described as (is_valid & ? & is & _).
  pose proof (mean_gt_1 w is_valid). unfold time_ratio, gamma_boost_ratio, gamma_boost. f_equal.
  - f_equal. rewrite (sum_ext _ _ (fun i => probability w i * transform w i
      + -1 * probability w i)).
    + rewrite sum_plus, sum_scale, (proj1 is_valid). unfold mean. ring.
    + intros i ?%(transform_gt_1 w is_valid).
      replace (- decay q * _) with (- ln (transform w i / (transform w i - 1))) by (field; lra).
      rewrite exp_Ropp, exp_ln by (apply Rdiv_lt_0_compat; lra). field. lra.
  - rewrite <- sum_scale, exp_sum. apply product_ext. intros i _. unfold Rpower. f_equal.
    rewrite <- is. field. lra.
Qed.

(** The formulas describe the queue. *)
Theorem time_prefactor_holds : time_prefactor.
Proof.
  intros w q c_Z is_described is_constant. split; [|now apply gamma_boost_formula]. intros b.
  destruct (backlog_constant_exists w q is_described) as (c & also_constant & known),
    (spread_of w b) as (B & ? & ?).
  rewrite (workload_constant_unique w q c_Z c) by auto. now apply (time_tail w q b B).
Qed.
