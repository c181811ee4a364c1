(** * A little calculus

    The functions that we meet are monotone, and need not be smooth. So we argue from increments:
    a function whose increments are of second order is constant. *)

From Coq Require Import Reals Lra Lia.
From CounterBoost Require Import Statements Floors Eventually.
Local Open Scope R_scope.

(** If each increment of d is at most the step times that of m, then d does not change. To see it,
    cut [a, b] into n equal steps: the total change is at most (b - a)/n times that of m. *)
Lemma second_order_is_constant (d m : R -> R) a b : a <= b ->
  (forall x y, a <= x -> x < y -> y <= b ->
     - ((y - x) * (m y - m x)) <= d y - d x <= (y - x) * (m y - m x)) ->
  d b = d a.
Proof.
  intros [less| ->] small; auto.
  assert (steps : forall h n, 0 < h -> a + INR n * h <= b ->
    - (h * (m (a + INR n * h) - m a)) <= d (a + INR n * h) - d a <= h * (m (a + INR n * h) - m a)).
  { intros h n positive. induction n as [|n IH]; [simpl; rewrite Rmult_0_l, Rplus_0_r; lra|].
    rewrite S_INR. intros fits. pose proof (pos_INR n).
    destruct (small (a + INR n * h) (a + (INR n + 1) * h)), IH; nra. }
  assert (near : forall eps, 0 < eps -> - eps <= d b - d a <= eps).
  { intros eps positive. destruct (enough_steps eps ((b - a) * (m b - m a)) positive) as [n large].
    pose proof (pos_INR n). set (h := (b - a) / INR (S n)).
    assert (whole : INR (S n) * h = b - a) by (unfold h; rewrite S_INR; field; lra).
    specialize (steps h (S n)). replace (a + INR (S n) * h) with b in steps by lra.
    rewrite S_INR in whole. rewrite <- whole in large. clearbody h.
    destruct steps; [nra|lra|]. enough (h * (m b - m a) <= eps) by lra.
    apply Rmult_le_reg_l with (INR n + 1); lra. }
  apply Rle_antisym; apply le_within_any; intros eps close%near; lra.
Qed.

(** ** Derivatives *)

(** f' is the derivative of f everywhere. *)
Definition has_slope (f f' : R -> R) : Prop := forall x, derivable_pt_lim f x (f' x).

(** The derivative may be rewritten. *)
Lemma slope_as f f' g' : has_slope f f' -> (forall x, f' x = g' x) -> has_slope f g'.
Proof. intros slope same x. now rewrite <- same. Qed.

(** The rules for a constant, ... *)
Lemma slope_constant c : has_slope (fun _ => c) (fun _ => 0).
Proof. exact (derivable_pt_lim_const c). Qed.

(** ... the identity, ... *)
Lemma slope_identity : has_slope (fun x => x) (fun _ => 1).
Proof. exact derivable_pt_lim_id. Qed.

(** ... a sum, ... *)
Lemma slope_plus f f' g g' : has_slope f f' -> has_slope g g' ->
  has_slope (fun x => f x + g x) (fun x => f' x + g' x).
Proof. intros first second x. now apply derivable_pt_lim_plus. Qed.

(** ... a product, ... *)
Lemma slope_mult f f' g g' : has_slope f f' -> has_slope g g' ->
  has_slope (fun x => f x * g x) (fun x => f' x * g x + f x * g' x).
Proof. intros first second x. now apply derivable_pt_lim_mult. Qed.

(** ... and an exponential. *)
Lemma slope_exp f f' : has_slope f f' -> has_slope (fun x => exp (f x)) (fun x => exp (f x) * f' x).
Proof. intros inner x. apply (derivable_pt_lim_comp f exp); auto using derivable_pt_lim_exp. Qed.

(** Differentiate by those rules. What is left is to check that the result is the one claimed. *)
Ltac differentiate :=
  eapply slope_as;
  [repeat first [eassumption | simple apply slope_constant | simple apply slope_identity
                | simple eapply slope_plus | simple eapply slope_mult | simple eapply slope_exp]
  | intros ?; cbv beta].

(** A function rises where its derivative is not negative. *)
Lemma rises_by_slope f f' a b : has_slope f f' -> a <= b ->
  (forall x, a < x < b -> 0 <= f' x) -> f a <= f b.
Proof.
  intros slope [less| ->] signs; [|lra].
  destruct (MVT_cor2 f f' a b less) as (x & change & inside%signs); auto. nra.
Qed.

(** Taylor's formula for the exponential, with a crude bound on the rest. *)
Lemma exp_second_order y : 0 <= y ->
  1 + y + y * y / 2 <= exp y <= 1 + y + y * y / 2 + y * y * y * exp y.
Proof.
  intros positive. set (rest := fun x => exp x + -1 * x + - / 2 * (x * x)).
  assert (slope : has_slope rest (fun x => exp x - 1 - x)) by (unfold rest; differentiate; field).
  assert (low : rest 0 <= rest y).
  { apply (rises_by_slope _ _ _ _ slope positive). intros x _. pose proof (exp_ineq1_le x). lra. }
  set (spare := fun x => x * x * x * exp x + -1 * rest x).
  assert (high : spare 0 <= spare y).
  { eapply rises_by_slope; [unfold spare; differentiate; reflexivity|auto|]. intros x [x_pos _].
    pose proof (exp_tangent x 0) as tangent. rewrite exp_0 in tangent. pose proof (exp_pos x).
    assert (exp x - 1 - x <= x * x * exp x) by nra.
    assert (0 <= x * x * exp x) by nra. nra. }
  unfold spare, rest in *. rewrite exp_0 in *. lra.
Qed.

(** ** Integrals *)

(** I(y) - I(x) is an integral of f from x to y: it obeys any bounds that f obeys there. *)
Definition integrates (I f : R -> R) : Prop :=
  forall x y low high, x <= y -> (forall z, x < z < y -> low <= f z <= high) ->
  low * (y - x) <= I y - I x <= high * (y - x).

Section LowerSums.
Variable f : R -> R.
Hypothesis range : forall x, 0 <= f x <= 1.

(** The area of some rectangles that stand side by side under f, from 0 to a point. *)
Inductive lower_sum : R -> R -> Prop :=
| no_rectangle : lower_sum 0 0
| one_more x y height area : lower_sum x area -> x < y ->
    (forall z, x < z < y -> height <= f z) -> lower_sum y (area + height * (y - x)).

(** Darboux's lower integral. *)
Definition area_to (x : R) : R := sup (lower_sum x).

(** It is the least upper bound of the lower sums. *)
Lemma area_is_lub x : 0 <= x -> is_lub (lower_sum x) (area_to x).
Proof.
  intros positive. apply (sup_is_lub _ (0 + 0 * (x - 0)) x).
  - destruct positive as [positive| <-].
    + constructor; [constructor|auto|intros; apply range].
    + rewrite Rmult_0_l, Rplus_0_l. constructor.
  - clear positive. induction 1 as [|x y height area _ IH less under]; [lra|].
    assert (height <= f ((x + y) / 2)) by (apply under; lra). destruct (range ((x + y) / 2)). nra.
Qed.

(** It gains at least any rectangle under f. *)
Lemma area_gains x y low : 0 <= x < y -> (forall z, x < z < y -> low <= f z) ->
  area_to x + low * (y - x) <= area_to y.
Proof.
  intros order under. enough (area_to x <= area_to y - low * (y - x)) by lra.
  apply area_is_lub; [lra|]. intros area is_sum.
  enough (area + low * (y - x) <= area_to y) by lra.
  apply area_is_lub; [lra|]. now constructor.
Qed.

(** It gains at most any rectangle over f: cut the last rectangles of a lower sum off at x. *)
Lemma area_gains_at_most x y high : 0 <= x <= y -> (forall z, x < z < y -> f z <= high) ->
  area_to y <= area_to x + high * (y - x).
Proof.
  intros [x_pos order] over. apply area_is_lub; [lra|]. intros area is_sum.
  destruct (area_is_lub x x_pos) as [largest _]. revert order over.
  induction is_sum as [|u y height area is_sum IH less under]; intros order over.
  - replace x with 0 in * by lra. specialize (largest 0 no_rectangle). lra.
  - assert (last : forall v, u <= v -> x <= v <= y -> height * (y - v) <= high * (y - v)).
    { intros v after [later [before| ->]]; [|lra]. apply Rmult_le_compat_r; [lra|].
      apply Rle_trans with (f ((v + y) / 2)); [apply under|apply over]; lra. }
    destruct (Rle_lt_dec x u) as [early|late].
    + assert (area <= area_to x + high * (u - x)) by (apply IH; auto; intros; apply over; lra).
      specialize (last u). lra.
    + assert (area + height * (x - u) <= area_to x)
        by (apply largest; constructor; auto; intros; apply under; lra).
      specialize (last x). lra.
Qed.

(** So on the positive numbers it is an integral. *)
Lemma area_between x y low high : 0 <= x <= y -> (forall z, x < z < y -> low <= f z <= high) ->
  low * (y - x) <= area_to y - area_to x <= high * (y - x).
Proof.
  intros [x_pos [less| ->]] between; [|lra].
  assert (area_to x + low * (y - x) <= area_to y) by (apply area_gains; [lra|apply between]).
  assert (area_to y <= area_to x + high * (y - x))
    by (apply area_gains_at_most; [lra|apply between]).
  lra.
Qed.

End LowerSums.

(** Every function with values in [0, 1] has an integral. To the left of 0, reflect it. *)
Theorem integral_exists f : (forall x, 0 <= f x <= 1) -> exists I, integrates I f.
Proof.
  intros range. set (mirror := fun z => f (- z)).
  exists (fun x => area_to f (Rmax x 0) - area_to mirror (Rmax (- x) 0)).
  intros x y low high order between.
  assert (right : low * (Rmax y 0 - Rmax x 0) <= area_to f (Rmax y 0) - area_to f (Rmax x 0)
                  <= high * (Rmax y 0 - Rmax x 0)).
  { apply area_between; auto; unfold Rmax; repeat destruct Rle_dec; intros; try apply between; lra.
    }
  assert (left : low * (Rmax (- x) 0 - Rmax (- y) 0)
                 <= area_to mirror (Rmax (- x) 0) - area_to mirror (Rmax (- y) 0)
                 <= high * (Rmax (- x) 0 - Rmax (- y) 0)).
  { apply area_between; [intros; apply range|..];
      unfold Rmax; repeat destruct Rle_dec; intros; try apply between; lra. }
  replace (y - x) with (Rmax y 0 - Rmax x 0 + (Rmax (- x) 0 - Rmax (- y) 0)); [lra|].
  unfold Rmax. repeat destruct Rle_dec; lra.
Qed.
