(** * Limits at infinity, least upper bounds, and the exponential function *)

From Coq Require ClassicalDedekindReals.
From Coq Require Import List Reals Lra Classical_Prop.
From CounterBoost Require Import Statements Floors.
Local Open Scope R_scope.

(** P holds for all large x. *)
Definition eventually (P : R -> Prop) : Prop := exists from, forall x, from <= x -> P x.

(** f(x) tends to l as x grows. *)
Definition tends (f : R -> R) (l : R) : Prop :=
  forall eps, 0 < eps -> eventually (fun x => l - eps <= f x <= l + eps).

(** x is eventually past any number. *)
Lemma eventually_past a : eventually (fun x => a <= x).
Proof. now exists a. Qed.

(** What follows from an eventual fact is eventually true. *)
Lemma eventually_so {P Q : R -> Prop} : eventually P -> (forall x, P x -> Q x) -> eventually Q.
Proof. intros [from holds] follows. exists from. auto. Qed.

(** Two eventual facts eventually hold together. *)
Lemma eventually_both {P Q} : eventually P -> eventually Q -> eventually (fun x => P x /\ Q x).
Proof.
  intros [a first] [b second]. exists (Rmax a b). intros x late.
  pose proof (Rmax_l a b). pose proof (Rmax_r a b). split; [apply first|apply second]; lra.
Qed.

(** So do any finite number. *)
Lemma eventually_all {A} (xs : list A) P : (forall i, In i xs -> eventually (P i)) ->
  eventually (fun x => forall i, In i xs -> P i x).
Proof.
  induction xs as [|i xs IH]; simpl; intros each; [now exists 0|].
  apply (eventually_so (eventually_both (each i (or_introl eq_refl)) (IH ltac:(auto)))).
  intros x [? ?] j [<-|?]; auto.
Qed.

(** An eventual fact eventually holds from any fixed distance back. *)
Lemma eventually_from {P} back :
  eventually P -> eventually (fun x => forall z, x - back <= z -> P z).
Proof. intros [from holds]. exists (from + back). intros. apply holds. lra. Qed.

(** An eventual fact holds somewhere. *)
Lemma eventually_somewhere {P} : eventually P -> exists x, P x.
Proof. intros [from holds]. exists from. apply holds. lra. Qed.

(** A constant tends to itself. *)
Lemma tends_constant c : tends (fun _ => c) c.
Proof. intros eps positive. exists 0. intros. lra. Qed.

(** A function may be rewritten from some point on, and so may its limit. *)
Lemma tends_as {f l} from g m :
  tends f l -> (forall x, from <= x -> g x = f x) -> m = l -> tends g m.
Proof.
  intros limit same -> eps positive.
  apply (eventually_so (eventually_both (limit eps positive) (eventually_past from))).
  intros x [near late]. now rewrite same.
Qed.

(** Limits add. *)
Lemma tends_plus {f g l m} : tends f l -> tends g m -> tends (fun x => f x + g x) (l + m).
Proof.
  intros first second eps positive. assert (half : 0 < eps / 2) by lra.
  apply (eventually_so (eventually_both (first _ half) (second _ half))). intros. lra.
Qed.

(** Any multiple of a small enough number is small. *)
Lemma small_multiple c eps : 0 < eps -> exists d, 0 < d /\ - eps <= c * d <= eps.
Proof.
  intros positive. pose proof (Rabs_pos c). set (d := eps / (Rabs c + 1)).
  assert (0 < d) by (apply Rdiv_lt_0_compat; lra).
  assert (eps = d * (Rabs c + 1)) by (unfold d; field; lra).
  exists d. clearbody d. split_Rabs; nra.
Qed.

(** A factor comes out of a limit. *)
Lemma tends_scale c {f l} : tends f l -> tends (fun x => c * f x) (c * l).
Proof.
  intros limit eps positive. destruct (small_multiple c eps positive) as (d & d_pos & small).
  apply (eventually_so (limit d d_pos)). intros x near. destruct (Rle_dec 0 c); nra.
Qed.

(** A shift of the argument does not change a limit. *)
Lemma tends_shift u {f l} : tends f l -> tends (fun x => f (u + x)) l.
Proof.
  intros limit eps [from near]%limit. exists (from - u). intros. apply near. lra.
Qed.

(** What exceeds y by less than any positive number does not exceed it. *)
Lemma le_within_any x y : (forall eps, 0 < eps -> x <= y + eps) -> x <= y.
Proof. intros near. specialize (near ((x - y) / 2)). lra. Qed.

(** Limits keep an order that eventually holds. *)
Lemma tends_le {f g l m} : tends f l -> tends g m -> eventually (fun x => f x <= g x) -> l <= m.
Proof.
  intros first second below. apply le_within_any. intros eps positive.
  assert (half : 0 < eps / 2) by lra.
  destruct (eventually_somewhere
    (eventually_both below (eventually_both (first _ half) (second _ half)))). lra.
Qed.

(** A function has one limit at most. *)
Lemma tends_unique {f l m} : tends f l -> tends f m -> l = m.
Proof.
  intros first second. apply Rle_antisym; eapply tends_le; eauto; exists 0; intros; lra.
Qed.

(** What lies between 0 and a function that vanishes, vanishes. *)
Lemma vanishes_below {g} f : tends g 0 -> (forall x, 0 <= x -> 0 <= f x <= g x) -> tends f 0.
Proof.
  intros limit between eps positive.
  apply (eventually_so (eventually_both (limit eps positive) (eventually_past 0))).
  intros x [near range%between]. lra.
Qed.

(** ** The exponential function *)

(** It is monotone. *)
Lemma exp_le x y : x <= y -> exp x <= exp y.
Proof. intros [less| ->]; [now apply Rlt_le, exp_increasing|lra]. Qed.

(** On the negative numbers it lies in (0, 1]. *)
Lemma exp_range x : x <= 0 -> 0 < exp x <= 1.
Proof. intros negative. rewrite <- exp_0. auto using exp_pos, exp_le. Qed.

(** A product of exponentials, with the sum of the exponents in any form. *)
Lemma exp_product x y z : x + y = z -> exp x * exp y = exp z.
Proof. intros <-. now rewrite exp_plus. Qed.

(** It lies above each of its tangents. *)
Lemma exp_tangent x y : exp x * (1 + y - x) <= exp y.
Proof.
  rewrite <- (exp_product x (y - x) y) by ring.
  pose proof (exp_ineq1_le (y - x)). pose proof (exp_pos x). nra.
Qed.

(** It outgrows x. *)
Lemma below_exp k x : 0 < k -> x <= / k * exp (k * x).
Proof.
  intros positive. apply Rmult_le_reg_l with k; auto. rewrite <- Rmult_assoc, Rinv_r by lra.
  pose proof (exp_ineq1_le (k * x)). lra.
Qed.

(** e^(-kx) vanishes. *)
Lemma exp_vanishes k : 0 < k -> tends (fun x => exp (- k * x)) 0.
Proof.
  intros positive eps eps_pos. exists (- ln eps / k). intros x late.
  pose proof (exp_pos (- k * x)). split; [lra|]. rewrite Rplus_0_l, <- (exp_ln eps) by auto.
  apply exp_le. assert (ln eps = - k * (- ln eps / k)) by (field; lra). nra.
Qed.

(** So does x e^(-kx). *)
Lemma x_exp_vanishes k : 0 < k -> tends (fun x => x * exp (- k * x)) 0.
Proof.
  intros positive. assert (half : 0 < k / 2) by lra.
  pose proof (tends_scale (/ (k / 2)) (exp_vanishes _ half)) as larger. rewrite Rmult_0_r in larger.
  apply (vanishes_below _ larger). intros x x_pos.
  rewrite <- (exp_product (k / 2 * x) (- k * x) (- (k / 2) * x)) by field.
  pose proof (below_exp _ x half). pose proof (exp_pos (- k * x)). nra.
Qed.

(** ** Least upper bounds *)

(** The least upper bound of a set, or 0 if it has none. *)
Definition sup (E : R -> Prop) : R :=
  match ClassicalDedekindReals.sig_not_dec (bound E /\ exists x, E x) with
  | left possible =>
      let both := NNPP _ possible in proj1_sig (completeness E (proj1 both) (proj2 both))
  | right _ => 0
  end.

(** A set with a member and an upper bound has [sup] as its least upper bound. *)
Lemma sup_is_lub (E : R -> Prop) member most :
  E member -> (forall x, E x -> x <= most) -> is_lub E (sup E).
Proof.
  intros inside bounded. unfold sup.
  destruct ClassicalDedekindReals.sig_not_dec as [possible|impossible].
  - apply proj2_sig.
  - destruct impossible. split; [exists most|exists member]; auto.
Qed.

(** Below the least upper bound there is always a larger member. *)
Lemma lub_approached {E l} y : is_lub E l -> y < l -> exists x, E x /\ y < x.
Proof.
  intros [_ least] below. apply NNPP. intros none. enough (l <= y) by lra.
  apply least. intros x inside. apply Rnot_lt_le. eauto.
Qed.

(** Any number below y is at most s^n y, for some s below 1. *)
Lemma slightly_less n x y : 0 < y -> x < y -> exists s, 0 < s < 1 /\ x <= s ^ n * y.
Proof.
  intros ? ?. destruct (small_multiple (INR n * y) (y - x)) as (d & ? & _ & ?); [lra|].
  set (e := Rmin d (1 / 2)). assert (0 < e <= d /\ e < 1) as [? ?]
    by (unfold e; apply Rmin_case_strong; lra).
  exists (1 - e). split; [lra|]. assert (1 - INR n * e <= (1 - e) ^ n).
  { clearbody e. clear - H3 H4. induction n as [|n IH]; [simpl; lra|]. rewrite S_INR. simpl.
    pose proof (pos_INR n). nra. }
  pose proof (pos_INR n). assert (0 <= INR n * y) by nra. nra.
Qed.
