(** * When two means may be swapped

    Take a law with no atom but 0. Its mean of a monotone function is, within any share of the
    function's range, one fixed finite sum of its values. Any other mean passes through that sum. *)

From Coq Require Import Arith List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Sums Floors Eventually Averaging Variation Laws.
From CounterBoost Require Import Moments Exponential.

(** X is 0, or else exponential. *)
Definition is_smooth (X : law) : Prop :=
  exists c k, 0 <= c <= 1 /\ 0 < k /\ forall x, 0 <= x -> exceeds X x = c * exp (- k * x).

(** An exponential law is such. *)
Lemma exponential_smooth {k A} : exponential k A -> is_smooth A.
Proof. intros [? is]. exists 1, k. repeat split; try lra. intros. rewrite is by auto. ring. Qed.

Section Law.
Variable X : law.

(** Raising the cap from x to y adds to the mean about the rise of f, times the tail. *)
Lemma capped_mean_step f x y : nondecreasing f -> 0 <= x <= y ->
  (f y - f x) * exceeds X y <= mean_of X (capped f y) - mean_of X (capped f x)
  <= (f y - f x) * exceeds X x.
Proof.
  intros rising range. assert (regular (capped f x) /\ regular (capped f y)) as [? ?]
    by (split; apply regular_capped; auto; lra).
  assert (low := mean_le X (fun s => capped f x s + (f y - f x) * one_if_less y s) (capped f y)).
  assert (high := mean_le X (capped f y) (fun s => capped f x s + (f y - f x) * one_if_less x s)).
  rewrite mean_plus_multiple in low, high by regularity. unfold exceeds.
  lapply (low ltac:(regularity) ltac:(regularity));
    [lapply (high ltac:(regularity) ltac:(regularity)); [lra|]|];
    intros s ?; generalize (rising x s) (rising s y); cases; try (replace s with x by lra);
    try (replace s with y by lra); lra.
Qed.

(** The finite sum: f on a grid of n steps of length h. *)
Definition on_grid (n : nat) (h : R) (f : R -> R) : R :=
  f 0 + sum (seq 0 n) (fun i => exceeds X (INR (S i) * h) * (f (INR (S i) * h) - f (INR i * h))).

(** It is near the mean of f, capped at the grid's end. *)
Lemma grid_follows f h eps n : nondecreasing f -> 0 <= h ->
  (forall x, 0 <= x -> exceeds X x - exceeds X (x + h) <= eps) ->
  0 <= mean_of X (capped f (INR n * h)) - on_grid n h f <= eps * (f (INR n * h) - f 0).
Proof.
  intros rising ? fine. unfold on_grid. induction n as [|n IH].
  - simpl. rewrite Rmult_0_l, (mean_same X _ (fun _ => f 0)), mean_of_constant;
      [lra|regularity|]. intros. unfold capped. now rewrite Rmin_right.
  - rewrite sum_last. replace (INR (S n) * h) with (INR n * h + h) by (rewrite S_INR; ring).
    assert (0 <= INR n * h) by (pose proof (pos_INR n); nra). set (x := INR n * h) in *.
    generalize (capped_mean_step f x (x + h) rising ltac:(lra)) (fine x ltac:(lra))
      (rising x (x + h) ltac:(lra)). nra.
Qed.

Hypothesis smooth : is_smooth X.

(** One grid serves every rising function. *)
Lemma fine_grid eps : 0 < eps -> exists n h, 0 <= h /\ forall f most, nondecreasing f ->
  (forall x, 0 <= x -> - most <= f x <= most) ->
  - (4 * most * eps) <= mean_of X f - on_grid n h f <= 4 * most * eps.
Proof.
  intros positive. destruct smooth as (c & k & ? & k_pos & is).
  destruct (small_multiple k eps positive) as (h & h_pos & _ & small).
  destruct (exp_vanishes k k_pos eps positive) as [far few], (enough_steps h far h_pos) as [n ?].
  exists n, h. split; [lra|]. intros f most rising range.
  assert (end_pos : 0 <= INR n * h) by (pose proof (pos_INR n); nra).
  lapply (grid_follows f h eps n rising ltac:(lra)).
  - set (y := INR n * h) in *. assert (bounded f) by now exists (- most), most.
    assert (low : mean_of X (capped f y) <= mean_of X f)
      by (apply mean_le; try regularity; intros; apply rising; cases; lra).
    assert (high : mean_of X f <= mean_of X (capped f y) + 2 * most * exceeds X y).
    { unfold exceeds. rewrite <- mean_plus_multiple by regularity. apply mean_le; try regularity.
      intros x ok. generalize (range x ok) (range y end_pos). cases; lra. }
    assert (exceeds X y <= eps) by (rewrite is by auto;
      generalize (few y ltac:(lra)) (exp_pos (- k * y)); nra).
    generalize (range 0 ltac:(lra)) (range y end_pos). nra.
  - intros x ?. rewrite !is, Rmult_plus_distr_l, exp_plus by lra.
    generalize (exp_range (- k * x) ltac:(nra)) (exp_range (- k * h) ltac:(nra))
      (exp_ineq1_le (- k * h)).
    intros. assert (0 <= c * exp (- k * x) <= 1) by nra. nra.
Qed.

Definition is_monotone (up : bool) (f : R -> R) : Prop :=
  forall x y, 0 <= x <= y -> if up then f x <= f y else f y <= f x.

(** And so every falling one too. *)
Lemma monotone_grid eps : 0 < eps -> exists n h, 0 <= h /\ forall up f most, is_monotone up f ->
  (forall x, 0 <= x -> - most <= f x <= most) ->
  - (4 * most * eps) <= mean_of X f - on_grid n h f <= 4 * most * eps.
Proof.
  intros (n & h & ? & near)%fine_grid. exists n, h. split; auto.
  intros [] f most monotone range; auto.
  lapply (near (fun x => -1 * f x) most); [|intros x y ?%monotone; lra].
  rewrite mean_scale by (apply regular_falling; auto; now exists (- most), most).
  replace (on_grid n h (fun x => -1 * f x)) with (-1 * on_grid n h f).
  - intros close. lapply close; [lra|]. intros x ?%range. lra.
  - unfold on_grid. rewrite Rmult_plus_distr_l, <- sum_scale. f_equal. apply sum_ext. intros. ring.
Qed.

Context {T : Type} {ok : T -> Prop} {below : T -> T -> Prop} {E : (T -> R) -> R}.
Hypothesis rules : averaging ok below E.

(** Another mean passes through the finite sum. *)
Lemma of_grid n h (F : R -> T -> R) : 0 <= h -> (forall x, 0 <= x -> tame ok below (F x)) ->
  tame ok below (fun t => on_grid n h (fun x => F x t)) /\
  E (fun t => on_grid n h (fun x => F x t)) = on_grid n h (fun x => E (F x)).
Proof.
  intros ? each. assert (at_step : forall i, tame ok below (F (INR i * h)))
    by (intros i; apply each; pose proof (pos_INR i); nra).
  assert (tame ok below (F 0)) by (apply each; lra). unfold on_grid.
  split; [auto using tame_plus, tame_sum, tame_scale, tame_minus|].
  rewrite (of_plus_tame rules), (of_sum rules); eauto using tame_bounded, tame_sum, tame_scale,
    tame_minus.
  f_equal. apply sum_ext. intros.
  rewrite (of_scale_tame rules), (of_minus rules); auto using tame_minus.
Qed.

(** So the two means may be swapped. *)
Theorem swap_means up most (F : R -> T -> R) : (forall x, 0 <= x -> tame ok below (F x)) ->
  (forall t, ok t -> is_monotone up (fun x => F x t)) ->
  (forall x t, 0 <= x -> ok t -> - most <= F x t <= most) ->
  mean_of X (fun x => E (F x)) = E (fun t => mean_of X (fun x => F x t)).
Proof.
  intros each monotone range.
  assert (bounded_on ok (fun t => mean_of X (fun x => F x t)))
    by (exists (- most), most; intros; apply (of_between (law_rules X)); auto).
  assert (close : forall d, 0 < d ->
    - d <= mean_of X (fun x => E (F x)) - E (fun t => mean_of X (fun x => F x t)) <= d);
    [|apply Rle_antisym; apply le_within_any; intros d ?%close; lra].
  intros d positive. destruct (small_multiple (8 * most) d positive) as (eps & eps_pos & ?).
  destruct (monotone_grid eps eps_pos) as (n & h & h_pos & near).
  destruct (of_grid n h F h_pos each) as [?%tame_bounded same].
  assert (inner : forall t, ok t -> _)
    by (intros t H'; exact (near up _ most (monotone t H') (fun x X' => range x t X' H'))).
  assert (outer : - (4 * most * eps) <= mean_of X (fun x => E (F x)) - on_grid n h (fun x =>
    E (F x)) <= 4 * most * eps).
  { apply (near up); [|intros; apply (of_between rules); auto]. intros x y order.
    destruct up; apply (of_le_tame rules); try (apply each; lra); intros t ?;
      now apply (monotone t). }
  rewrite <- same in outer.
  lapply (of_near rules (4 * most * eps) (fun t => mean_of X (fun x => F x t)) (fun t =>
    on_grid n h (fun x => F x t)) ltac:(auto) ltac:(auto));
    [lapply (of_near rules (4 * most * eps) (fun t => on_grid n h (fun x => F x t)) (fun t =>
    mean_of X (fun x => F x t)) ltac:(auto) ltac:(auto)); [lra|]|];
    intros t ?%inner; lra.
Qed.

End Law.
