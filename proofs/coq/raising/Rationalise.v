(** * Lemma 3: boosts can be made rational *)

From Coq Require Import List ZArith QArith Qreals Reals Lra Lia.
From CounterBoost Require Import Statements Floors.
Local Open Scope R_scope.

Definition rational (x : R) : Prop := exists q, x = Q2R q.

(** Integers are rational. *)
Lemma rational_integer n : rational (IZR n).
Proof. exists (inject_Z n). unfold Q2R. simpl. field. Qed.

(** The rationals are closed under sums, ... *)
Lemma rational_plus x y : rational x -> rational y -> rational (x + y).
Proof. intros [p ->] [q ->]. exists (p + q)%Q. now rewrite Q2R_plus. Qed.

(** ... products, ... *)
Lemma rational_mult x y : rational x -> rational y -> rational (x * y).
Proof. intros [p ->] [q ->]. exists (p * q)%Q. now rewrite Q2R_mult. Qed.

(** ... and inverses. *)
Lemma rational_inv x : rational x -> rational (/ x).
Proof.
  intros [q ->]. destruct (Qeq_dec q 0) as [zero%Qeq_eqR|nonzero].
  - rewrite zero, RMicromega.Q2R_0, Rinv_0. apply rational_integer.
  - exists (/ q)%Q. now rewrite Q2R_inv.
Qed.

(** Below any positive number there is a positive rational. *)
Lemma small_rational x : 0 < x -> exists q, rational q /\ 0 < q < x.
Proof.
  intros [n small]%small_power_of_ten. exists (/ IZR (10 ^ Z.of_nat n)).
  repeat split; auto using rational_inv, rational_integer. apply Rinv_0_lt_compat, IZR_lt. lia.
Qed.

(** Rounding half up to a multiple of [unit]. *)
Definition round (unit x : R) : R := IZR (Int_part (x / unit + / 2)) * unit.

(** It moves a number by at most half a unit. *)
Lemma round_error unit x : 0 < unit -> - unit / 2 < round unit x - x <= unit / 2.
Proof.
  intros positive. unfold round. pose proof (floor_bounds (x / unit + / 2)).
  assert (x = x / unit * unit) by (field; lra). nra.
Qed.

(** It commutes with adding an integer, which other rules for halves do not. *)
Lemma round_whole_gap scale x n : (0 < scale)%Z ->
  round (/ IZR scale) (x + IZR n) = round (/ IZR scale) x + IZR n.
Proof.
  intros positive%IZR_lt. unfold round, Rdiv. rewrite Rinv_inv.
  rewrite (floor_is (Int_part (x * IZR scale + / 2) + n * scale)); rewrite plus_IZR, mult_IZR.
  - field. lra.
  - pose proof (floor_bounds (x * IZR scale + / 2)). lra.
Qed.

(** With a unit below 1 - {x - y} and 1 - {y - x}, the gap keeps its floor. *)
Lemma round_keeps_floor scale x y : (0 < scale)%Z -> let unit := / IZR scale in
  unit < 1 - frac_part (x - y) -> unit < 1 - frac_part (y - x) ->
  Int_part (round unit x - round unit y) = Int_part (x - y).
Proof.
  intros positive unit above below. unfold frac_part in *.
  destruct (floor_bounds (x - y)) as [[inside|whole] high].
  - rewrite (floor_is (- Int_part (x - y) - 1) (y - x)) in below
      by (rewrite minus_IZR, opp_IZR; lra).
    rewrite minus_IZR, opp_IZR in below.
    assert (unit_pos : 0 < unit) by now apply Rinv_0_lt_compat, IZR_lt.
    pose proof (round_error unit x unit_pos). pose proof (round_error unit y unit_pos).
    apply floor_is. lra.
  - replace x with (y + IZR (Int_part (x - y))) at 1 by lra. unfold unit.
    rewrite round_whole_gap by auto. apply floor_is. lra.
Qed.

(** Round to n decimal digits, where 10^-n < 1 - max {b(s) - b(s')}. *)
Theorem rationalise_holds : rationalise.
Proof.
  intros w b. destruct (margin_exists (contexts w b) (boost b)) as (margin & positive & fits).
  destruct (small_power_of_ten margin positive) as [digits small].
  exists {| window := window b; boost :=
    fun s => round (/ IZR (10 ^ Z.of_nat digits)) (boost b s) |}.
  repeat split.
  - intros s t s_in t_in. unfold passes. simpl. f_equal.
    apply round_keeps_floor; [lia| |]; eapply Rlt_trans; eauto.
  - intros s _. apply rational_mult; auto using rational_inv, rational_integer.
Qed.
