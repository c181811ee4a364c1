(** * The means of terms from below

    A lower bound may drop the paths on which a size or a gap of the window is large. On the others
    the old work must be large, so its tail is known. A term may also ask for an event of the
    server's, if the chance of that event is known once the window is fixed. *)

From Coq Require Import Arith Bool List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Counterexample Sums Floors Expectation Eventually.
From CounterBoost Require Import Averaging Variation Laws Moments Exponential Jobs Factors Backlog.
From CounterBoost Require Import Payments OddQueue Terms.
Import ListNotations.

Local Notation w := odd_workload.

(** Limits multiply. *)
Lemma tends_mult {f g l m} : tends f l -> tends g m -> tends (fun x => f x * g x) (l * m).
Proof.
  intros first second. assert (small : tends (fun x => (f x - l) * (g x - m)) 0).
  { intros eps positive.
    apply (eventually_so (eventually_both (first 1 Rlt_0_1) (second eps positive))). intros. nra. }
  apply (tends_as 0 _ _ (tends_plus (tends_plus small (tends_constant (- l * m)))
    (tends_plus (tends_scale m first) (tends_scale l second)))); intros; ring.
Qed.

(** So do several. *)
Lemma tends_product (xs : list nat) f l : (forall i, In i xs -> tends (fun x => f x i) (l i)) ->
  tends (fun x => product xs (f x)) (product xs l).
Proof. induction xs; simpl; intros; [apply tends_constant|apply tends_mult; auto]. Qed.

(** And they add. *)
Lemma tends_sum (xs : list nat) f l :
  (forall i, In i xs -> tends (fun x => f x i) (l i)) -> tends (fun x => sum xs (f x)) (sum xs l).
Proof. induction xs; simpl; intros; [apply tends_constant|apply tends_plus; auto]. Qed.

Definition short_gap (L a : R) : R := one_if_less 0 a * (1 - one_if_less L a).
Definition short (L : R) (m : nat) : jobs -> R :=
  per_job m (fun _ _ s => 1 - one_if_less L s) (fun _ => short_gap L).
Definition is_short (L : R) (m : nat) (r : jobs) : Prop :=
  forall p, (p < m)%nat -> size (r p) <= L /\ 0 < since_last (r p) <= L.

(** The first is 1 if the second holds, ... *)
Lemma short_one L m r : is_short L m r -> short L m r = 1.
Proof.
  intros each. apply product_one. intros p [_ ?%each]%in_seq. unfold short_gap. cases; lra.
Qed.

(** ... and else 0. *)
Lemma short_cases L m r : short L m r = 0 \/ short L m r = 1 /\ is_short L m r.
Proof.
  unfold short, per_job.
  match goal with |- context [product ?xs ?f] => destruct (product_cases xs f) as [|[? each]] end;
    auto.
  - intros. unfold short_gap. cases; lra.
  - right. split; auto. intros p ?. generalize (each p ltac:(apply in_seq; lia)). unfold short_gap.
    cases; lra.
Qed.

(** It is tame. *)
Lemma short_tame L m e : tame (proper w) heavier (fun t => short L m (beyond e t)).
Proof.
  assert (step : forall f g : jobs -> R, (forall t t', heavier t t' -> g t - f t <= g t' - f t') ->
    tame (proper w) heavier (fun t => one_if_less (f t) (g t))).
  { intros f g rises. apply tame_rising; [fairness|]. intros t t' _ _ ?%rises. cases; lra. }
  assert (gap : forall c p, tame (proper w) heavier (fun t => one_if_less c (since_last (t p)))).
  { intros. apply tame_same with (fun t => 1 - (1 - one_if_less c (since_last (t p))));
      [|intros; ring].
    apply tame_minus, tame_rising; [apply tame_constant|apply bounded_chance; intros; cases; lra|].
    intros t t' _ _ order. destruct (order p) as (_ & _ & ?). cases; lra. }
  unfold short, per_job, short_gap, beyond. apply tame_product. intros p _.
  repeat apply tame_mult; auto; apply tame_minus; auto using tame_constant.
  apply step. intros t t' order. destruct (order (e + p)%nat) as (_ & ? & _). lra.
Qed.

(** In a short window, sizes and gaps add up to little. *)
Lemma short_sums sh L r : proper w r -> is_short L (width sh) r ->
  age r (width sh) <= INR (width sh) * L /\ - (INR (width sh) * L) <= gain sh r
    <= INR (width sh) * L.
Proof.
  intros ok each. rewrite Ropp_mult_distr_r, <- (sum_constant _ 0 L (fun _ => L)),
    <- (sum_constant _ 0 (- L) (fun _ => - L)) by auto.
  repeat split; apply sum_le; intros p [_ ?%each]%in_seq; destruct (ok p) as (_ & ? & _);
    repeat match goal with |- context [if ?b then _ else _] => destruct b end; lra.
Qed.

Section Queue.
Variable q : queue.
Hypothesis is_odd : is_odd_queue q.
Let is_described : describes w q := proj1 is_odd.
Let rules := jobs_rules w q odd_valid.

(** Cutting off the large sizes costs little of a transform. *)
Lemma cut_sizes (count : bool) i : In i (all_types w) ->
  tends (fun L => mean_of (size_law q i) (fun s => exp ((if count then 61 else 0) * s) * (1
    - one_if_less L s))) (if count then transform w i else 1).
Proof.
  intros inside. set (theta := if count then 61 else 0).
  assert (0 <= theta < 62) by (unfold theta; destruct count; lra).
  assert (whole : expectation (size_law q i) (fun s => exp (theta * s)) (if count then transform w i
    else 1)).
  { apply (mixed_moment _ (share i) 1 0 theta); auto using odd_tail; try apply share_range; intros;
      try lra.
    unfold theta. destruct count, inside as [<-|[<-|[<-|[]]]]; simpl; field. }
  assert (rises : nondecreasing (fun s => exp (theta * s))) by (apply rising_exp; lra).
  apply expectation_iff in whole; auto.
  apply (tends_as 0 _ _ (tends_plus whole (tends_scale (- share i)
    (exp_vanishes (62 - theta) ltac:(lra))))); [|ring]. intros L ?.
  rewrite (mean_same _ _ (fun s => capped (fun s => exp (theta * s)) L s +
    - exp (theta * L) * one_if_less L s)); [|regularity|intros; cases; lra].
  rewrite mean_plus_multiple by regularity. fold (exceeds (size_law q i) L).
  rewrite (odd_tail q is_odd), <- (exp_product (theta * L) (- 62 * L) (- (62 - theta) * L))
    by (auto; ring). ring.
Qed.

Definition is_mixture (a b : R) : Prop := 0 <= a <= 1 /\ 0 <= a + b <= 1.
Definition gap_weight (pass : bool) (a b g : R) : R :=
  exp (- (if pass then 61 else 0) * g) * (a + b * exp (- g)).

(** Such a weight is between 0 and 1. *)
Lemma gap_weight_range pass a b g : is_mixture a b -> 0 <= g -> 0 <= gap_weight pass a b g <= 1.
Proof.
  intros [? ?] ?. pose proof (exp_range (- g) ltac:(lra)).
  assert (0 <= a + b * exp (- g) <= 1) by nra.
  pose proof (exp_range (- (if pass then 61 else 0) * g) ltac:(destruct pass; lra)).
  unfold gap_weight. nra.
Qed.

(** Cutting off the large gaps, and those of 0, costs little of its mean. *)
Lemma cut_gaps pass a b : is_mixture a b ->
  tends (fun L => mean_of (gap_law q) (fun g => gap_weight pass a b g * short_gap L g))
    (gap_mean pass a b).
Proof.
  intros mixture. pose proof (odd_gaps q is_odd) as gaps.
  pose proof (fun g => gap_weight_range pass a b g mixture) as range.
  assert (whole : mean_of (gap_law q) (gap_weight pass a b) = gap_mean pass a b).
  { unfold gap_weight. set (d := if pass then 61 else 0).
    assert (0 <= d) by (unfold d; destruct pass; lra). assert (0 <= d + 1) by lra.
    rewrite (mean_same _ _ (fun g => a * exp (- d * g) + b * exp (- (d + 1) * g)));
      [|regularity|intros g _; rewrite <- (exp_product (- d * g) (- g) (- (d + 1) * g)) by ring;
      ring].
    rewrite mean_plus_multiple, mean_scale, !(exponential_transform gaps) by (auto; regularity).
    unfold d. destruct pass; simpl; lra. }
  intros eps positive.
  apply (eventually_so (eventually_both (eventually_past 0)
    (exp_vanishes 61 ltac:(lra) eps positive))). intros L [? small].
  rewrite <- whole. set (cut g := _ * short_gap L g).
  assert (between : forall g, 0 <= g -> 0 <= cut g <= gap_weight pass a b g /\ gap_weight pass a b g
    <= cut g + (1 + (-1 * one_if_less 0 g + one_if_less L g)))
    by (intros g ?%range; unfold cut, short_gap; cases; lra).
  assert (bounded cut) by (apply bounded_chance; intros g ok;
    generalize (between g ok) (range g ok); lra).
  assert (bounded (gap_weight pass a b)) by now apply bounded_chance.
  assert (mean_of (gap_law q) cut <= mean_of (gap_law q) (gap_weight pass a b))
    by (apply mean_le; auto; intros; now apply between).
  assert (most : mean_of (gap_law q) (gap_weight pass a b) <= mean_of (gap_law q) (fun g =>
    cut g + (1 + (-1 * one_if_less 0 g + one_if_less L g))))
    by (apply mean_le; [auto|regularity|intros; now apply between]).
  expand_means most. fold (exceeds (gap_law q) 0) (exceeds (gap_law q) L) in most.
  rewrite !(proj2 gaps), Rmult_0_r, exp_0 in most by lra. lra.
Qed.

(** Over any bounded range of large levels, the tail of enough old work is near its limit. *)
Lemma tail_near d : 0 < d -> exists T, forall top, exists J, forall n z, (J <= n)%nat ->
  T <= z <= top ->
  - d <= exp (61 * z) * backlog_tail w q (S n) z - 1 / 31 <= d.
Proof.
  intros ?. destruct (backlog_near w q is_described _ (d / 2) (odd_backlog q is_odd) ltac:(lra))
    as (_ & T & near).
  rewrite (odd_decay q is_odd) in near. exists T. intros top. pose proof (exp_pos (- (61) * top)).
  destruct (near (d / 2 * exp (- (61) * top)) ltac:(nra)) as [J close]. exists J.
  intros n z many [late ?]. specialize (close n z many late).
  pose proof (exp_le (- (61) * top) (- (61) * z) ltac:(lra)).
  pose proof (exp_product (61 * z) (- (61) * z) 0 ltac:(ring)) as one. rewrite exp_0 in one.
  pose proof (exp_pos (61 * z)).
  assert (scaled : (1 / 31 - d) * exp (- (61) * z) <= backlog_tail w q (S n) z
    <= (1 / 31 + d) * exp (- (61) * z)) by nra.
  destruct scaled
    as [low%(Rmult_le_compat_l (exp (61 * z))) high%(Rmult_le_compat_l (exp (61 * z)))]; try lra.
  rewrite (Rmult_comm (_ - d)), (Rmult_comm (_ + d)), <- Rmult_assoc, one in *. lra.
Qed.

Section Shape.
Variables (sh : shape) (a b : R).
Hypotheses (plain : is_plain sh) (mixture : is_mixture a b) (not_empty : (1 <= width sh)%nat).

Let on_size L p i s :=
  weight sh p i * (exp ((if counts sh p i then 61 else 0) * s) * (1 - one_if_less L s)).
Let on_gap L p g :=
  gap_weight (tagged sh <=? p)%nat (if (p =? 0)%nat then a else 1) (if (p =? 0)%nat then b
  else 0) g * short_gap L g.

(** What [worth] averages, on the short windows. *)
Definition cut_weight (L : R) : jobs -> R := per_job (width sh) (on_size L) (on_gap L).

(** Its factors are bounded. *)
Lemma cut_fair L : 0 <= L -> fair_factors w (on_size L) (on_gap L).
Proof.
  intros ? p. split.
  - apply fair_mult; apply fair_chance; intros; [apply gap_weight_range; auto; by_cases; auto;
      split; lra|unfold short_gap; cases; lra].
  - exists (exp (61 * L)). intros i s _ ?. unfold on_size. set (y := _ * s). pose proof (exp_pos y).
    pose proof (exp_pos (61 * L)).
    destruct (plain p i) as [-> | ->]; cases; try lra. enough (exp y <= exp (61 * L)) by lra.
    apply exp_le. unfold y. destruct counts; lra.
Qed.

(** Its mean tends to the worth. *)
Lemma cut_weight_tends : tends (fun L => over_jobs w q (width sh) (cut_weight L)) (worth sh a b).
Proof.
  eapply (tends_as 0); [|intros L ?; now apply (per_job_mean w q odd_valid), cut_fair|reflexivity].
  apply tends_product. intros p _. apply tends_mult; [|apply cut_gaps; by_cases; auto; split; lra].
  apply tends_sum. intros i inside. apply tends_scale. unfold on_size.
  destruct (plain p i) as [-> | ->].
  - apply (tends_as 0 _ _ (tends_constant 0)); [intros|ring].
    rewrite (mean_same _ _ (fun _ => 0)); [apply mean_of_constant|regularity|intros; ring].
  - apply (tends_as 0 _ _ (cut_sizes (counts sh p i) i inside)); [intros|ring]. f_equal.
    extensionality s. ring.
Qed.

(** It is a product of four parts. *)
Lemma cut_weight_is L r :
  cut_weight L r = pattern sh r * short L (width sh) r * exp (61 * gain sh r) * (a
    + b * exp (- since_last (r 0%nat))).
Proof.
  unfold cut_weight, pattern, short, per_job, gain, net.
  rewrite <- sum_scale, exp_sum, <- !product_mult.
  apply product_but_one with 0%nat; [apply seq_NoDup|apply in_seq; lia| |intros p _ ?];
    unfold on_size, on_gap, gap_weight;
    match goal with |- context [exp (?x * size ?j)] => match goal
    with |- context [exp (- ?y * since_last j)] =>
      rewrite <- (exp_product (x * size j) (- y * since_last j) (61 * _))
      by (destruct counts, (_ <=? _)%nat; ring) end end;
    destruct (Nat.eqb_spec 0 0); by_cases; ring.
Qed.

(** The event, from the level, the number of jobs and the place of the window. *)
Variable event : R -> nat -> nat -> jobs -> R.

Definition has_chance : Prop := forall x L e n r v, 100 * L <= x -> proper w r ->
  pattern sh (beyond e r) = 1 -> is_short L (width sh) (beyond e r) -> age (beyond e r) (width sh)
    < v ->
  let g := since_last (beyond e r 0%nat) in
  over_jobs w q (S n) (fun old => event x (e + width sh + S n)%nat e (join (e + width sh) r old)
    * one_if_less v (backlog (S n) old))
  = a * backlog_tail w q (S n) v + b * exp (- 62 * g) * backlog_tail w q (S n) (v - g).

Hypothesis chance : has_chance.
Hypothesis event_range : forall x total e t, proper w t -> 0 <= event x total e t <= 1.

(** With the window fixed, the mean of the term is nearly its cut weight times 1/31. *)
Lemma window_at_least L eps :
  0 <= L -> 0 < eps -> eventually (fun x => exists J, forall e n r, (J <= n)%nat -> proper w r ->
  let total := (e + width sh + S n)%nat in
  / 31 * cut_weight L (beyond e r) <= exp (61 * x) * over_jobs w q (S n) (fun old =>
    event x total e (join (e + width sh) r old) * term sh x total e (join (e + width sh) r old))
    + eps).
Proof.
  intros ? positive. set (y := INR (width sh) * L).
  destruct (small_multiple (2 * exp (61 * y)) eps positive) as (d & d_pos & _ & little).
  destruct (tail_near d d_pos) as [T near]. exists (Rmax (100 * L) (Rmax (T + y + L) (2 * y + 1))).
  intros x large.
  assert (100 * L <= x /\ T + y + L <= x /\ 2 * y + 1 <= x) as (? & ? & ?) by (revert large; cases;
    lra). clear large.
  destruct (near (x + y)) as [J close]. exists J. intros e n r many ok total.
  set (inner := over_jobs _ _ _ _).
  assert (0 <= exp (61 * x) * inner).
  { apply Rmult_le_pos; [apply Rlt_le, exp_pos|]. apply (of_between (rules _) 0 (8 ^ width sh)).
    intros old ?.
    generalize (event_range x total e (join (e + width sh) r old) ltac:(now apply join_proper))
      (term_range sh x total e (join (e + width sh) r old) (plain_sound _ plain)). nra. }
  rewrite cut_weight_is. destruct (pattern_cases sh (beyond e r) plain) as [->|[fits _]]; [lra|].
  destruct (short_cases L (width sh) (beyond e r)) as [->|[-> is]]; [lra|]. rewrite fits.
  destruct (short_sums sh L _ (beyond_proper w e r ok) is) as [young small]. fold y in young, small.
  pose proof (is 0%nat not_empty) as [_ ?].
  set (Y := gain _ _) in *. set (g := since_last _) in *.
  replace inner with (a * backlog_tail w q (S n) (x - Y)
    + b * exp (- 62 * g) * backlog_tail w q (S n) (x - Y - g)).
  2:{ unfold g. rewrite <- (chance x L) by (auto; lra). apply (f_equal (over_jobs w q (S n))).
  extensionality old. unfold total. now rewrite term_of_join, fits, Rmult_1_l. }
  generalize (close n (x - Y) many ltac:(lra)) (close n (x - Y - g) many ltac:(lra)).
  set (u := exp _ * _ - 1 / 31). set (u' := exp (61 * (x - Y - g)) * _ - 1 / 31). intros.
  replace (exp (61 * x) * (_ + _))
    with (exp (61 * Y) * ((a + b * exp (- g)) / 31 + (a * u + b * exp (- g) * u'))).
  2:{ unfold u, u'.
  rewrite <- (exp_product (61 * Y) (61 * (x - Y)) (61 * x)),
    <- (exp_product (- g) (- 61 * g) (- 62 * g)),
        <- (exp_product (61 * (x - Y)) (- 61 * g) (61 * (x - Y - g))) by ring. field. }
  destruct mixture. pose proof (exp_range (- g) ltac:(lra)).
  assert (-1 <= b * exp (- g) <= 1) by nra.
  assert (errors : - (2 * d) <= a * u + b * exp (- g) * u')
    by (clearbody u u'; generalize dependent (b * exp (- g)); intros; nra).
  generalize (exp_pos (61 * Y)) (exp_le (61 * Y) (61 * y) ltac:(lra)). clear - errors little d_pos.
  clearbody u u'. nra.
Qed.

(** So in the tail the term has at least its worth times 1/31. *)
Theorem term_at_least eps : 0 < eps -> eventually (fun x => exists J, forall e n, (J <= n)%nat ->
  let total := (e + width sh + S n)%nat in
  worth sh a b / 31 - eps <= exp (61 * x) * over_jobs w q total (fun t =>
    event x total e t * term sh x total e t)).
Proof.
  intros positive.
  destruct (eventually_somewhere (eventually_both (eventually_past 0)
    (cut_weight_tends eps positive))) as (L & L_pos & near).
  apply (eventually_so (window_at_least L (eps / 2) L_pos ltac:(lra))). intros x [J each]. exists J.
  intros e n many total.
  unfold total at 1. rewrite over_join. set (inner r := over_jobs w q (S n) _).
  assert (fair (proper w) inner).
  { exists (8 ^ width sh). intros r ?. apply (of_between (rules _)). intros old ?.
    generalize (event_range x total e (join (e + width sh) r old) ltac:(now apply join_proper))
      (term_range sh x total e (join (e + width sh) r old) (plain_sound _ plain)). nra. }
  assert (fair (proper w) (fun r => cut_weight L (beyond e r))) by now apply (fair_beyond w e),
    per_job_fair, cut_fair.
  assert (0 <= / 31) by lra.
  pose proof (of_near (rules (e + width sh)) (eps / 2) (fun r => / 31 * cut_weight L (beyond e r))
    (fun r => exp (61 * x) * inner r) ltac:(fairness) ltac:(fairness) (fun r => each e n r many))
    as close.
  rewrite !(of_scale (rules _)), (over_jobs_newer w q odd_valid e _ (cut_weight L)) in close
    by fairness. lra.
Qed.

End Shape.
End Queue.
