(** * The algebra of a law

    [mean_of] is additive only when one summand is monotone. That makes it linear on the differences
    of bounded rising functions, which are the functions of bounded variation. Here we list them by
    the way in which they are built, which suits a proof by induction. *)

From Coq Require Import List Reals Lra.
From CounterBoost Require Import Statements Queue Expectation Averaging Variation.

(** Bounded on the numbers that a law can take. *)
Notation bounded := (bounded_on (Rle 0)).

(** That is the [is_bounded] of Queue.v. *)
Lemma bounded_iff f : is_bounded f <-> bounded f.
Proof.
  split.
  - intros [B range]. exists (- B), B. intros x ok%range. split_Rabs; lra.
  - intros (a & b & range). exists (Rabs a + Rabs b). intros x ok%range. split_Rabs; lra.
Qed.

(** A law obeys the four rules. *)
Lemma law_rules X : averaging (Rle 0) Rle (mean_of X).
Proof.
  constructor; intros;
    [apply mean_of_constant|apply mean_of_le|apply mean_of_scale|apply mean_of_plus];
    try apply bounded_iff; auto. intros x y [? ?]. apply H1; lra.
Qed.

(** Whatever obeys them is a law. *)
Lemma law_from_rules E : averaging (Rle 0) Rle E -> { X : law | mean_of X = E }.
Proof.
  intros rules. unshelve eexists {| mean_of := E |}; [..|reflexivity].
  - apply (of_constant rules).
  - intros f g ?%bounded_iff ?%bounded_iff. now apply (of_le rules).
  - intros c f ?%bounded_iff. now apply (of_scale rules).
  - intros f g ?%bounded_iff ?%bounded_iff rising. apply (of_plus rules); auto.
    intros x y ? ? ?. now apply rising.
Qed.

(** ** Functions of bounded variation *)

Inductive regular : (R -> R) -> Prop :=
| regular_rising f : bounded f -> nondecreasing f -> regular f
| regular_plus f g : regular f -> regular g -> regular (fun x => f x + g x)
| regular_scale c f : regular f -> regular (fun x => c * f x)
| regular_same f g : regular g -> (forall x, 0 <= x -> f x = g x) -> regular f.

(** They are tame. *)
Lemma regular_tame f : regular f -> tame (Rle 0) Rle f.
Proof.
  induction 1 as [f ? rising| | |]; eauto using tame_plus, tame_scale, tame_same.
  apply tame_rising; auto. intros x y ? ? ?. now apply rising.
Qed.

(** So they are bounded. *)
Lemma regular_bounded f : regular f -> bounded f.
Proof. intros is_tame%regular_tame. exact (tame_bounded _ is_tame). Qed.

(** Constants are among them, ... *)
Lemma regular_constant c : regular (fun _ => c).
Proof. apply regular_rising; [apply bounded_constant|intros x y; lra]. Qed.

(** ... and bounded falling functions, ... *)
Lemma regular_falling f : bounded f -> (forall x y, 0 <= x <= y -> f y <= f x) -> regular f.
Proof.
  intros f_bounded falling. apply regular_same with (fun x => -1 * (-1 * f x)); [|intros; ring].
  apply regular_scale, regular_rising; [now apply bounded_scale|]. intros x y ?%falling. lra.
Qed.

(** ... and the indicator of X > x, ... *)
Lemma regular_step x : regular (one_if_less x).
Proof.
  apply regular_rising; [apply bounded_chance; intros y _|intros y z order];
    unfold one_if_less; repeat destruct Rlt_dec; lra.
Qed.

(** ... and their shifts. *)
Lemma regular_shift u f : 0 <= u -> regular f -> regular (fun x => f (u + x)).
Proof.
  intros positive. induction 1 as [f (a & b & range) rising| | |f g _ IH same].
  - apply regular_rising; [exists a, b; intros; apply range|intros x y ?; apply rising]; lra.
  - now apply regular_plus.
  - now apply regular_scale.
  - apply (regular_same _ _ IH). intros. apply same. lra.
Qed.

#[export] Hint Resolve regular_plus regular_scale regular_constant regular_step : regular.
#[export] Hint Resolve regular_bounded bounded_plus bounded_scale bounded_constant : regular.

(** Show that a function is regular or bounded, from the way in which it is built. *)
Ltac regularity := solve [auto 8 with regular].

Section Law.
Variable X : law.
Let rules := law_rules X.

(** Means are monotone. *)
Lemma mean_le f g : bounded f -> bounded g -> (forall x, 0 <= x -> f x <= g x) ->
  mean_of X f <= mean_of X g.
Proof. apply (of_le rules). Qed.

(** A mean depends only on values at x >= 0. *)
Lemma mean_same f g : bounded g -> (forall x, 0 <= x -> f x = g x) -> mean_of X f = mean_of X g.
Proof. apply (of_same rules). Qed.

(** Any multiple of a regular function splits off. *)
Lemma mean_plus_multiple g : regular g -> forall c f, bounded f ->
  mean_of X (fun x => f x + c * g x) = mean_of X f + c * mean_of X g.
Proof.
  intros ?%regular_tame c f ?. rewrite (of_plus_tame rules), (of_scale_tame rules);
    auto using tame_scale.
Qed.

(** Means add if the second function is regular. *)
Lemma mean_plus f g : bounded f -> regular g ->
  mean_of X (fun x => f x + g x) = mean_of X f + mean_of X g.
Proof.
  intros. rewrite (mean_same _ (fun x => f x + 1 * g x)), mean_plus_multiple;
    try regularity; intros; ring.
Qed.

(** A factor of either sign comes out. *)
Lemma mean_scale c f : regular f -> mean_of X (fun x => c * f x) = c * mean_of X f.
Proof.
  intros. rewrite (mean_same _ (fun x => 0 + c * f x)), mean_plus_multiple, mean_of_constant;
    try regularity; intros; ring.
Qed.

(** A law also obeys the four rules with the order reversed, as we need for gaps. *)
Lemma reversed_rules : averaging (Rle 0) Rge (mean_of X).
Proof.
  constructor; try apply rules. intros f g f_bounded g_bounded falling.
  apply mean_plus, regular_falling; auto. intros x y order. apply falling; lra.
Qed.

(** P[X > x] lies in [0, 1]. *)
Lemma exceeds_range x : 0 <= exceeds X x <= 1.
Proof. apply (of_between rules). intros y _. unfold one_if_less. destruct Rlt_dec; lra. Qed.

End Law.

(** Expand the mean of a linear combination of regular functions, in a hypothesis. *)
Ltac expand_means fact :=
  repeat first [rewrite mean_of_constant in fact | rewrite mean_plus in fact by regularity
               | rewrite mean_scale in fact by regularity].

(** The size of a job of random type has a law. *)
Lemma mixture_exists w (sizes : nat -> law) : valid w ->
  exists X, forall f, mean_of X f = average w (fun i => mean_of (sizes i) f).
Proof.
  intros is_valid.
  destruct (law_from_rules (fun f => average w (fun i => mean_of (sizes i) f))) as [X same].
  - apply (nested_rules (okB := Rle 0) (leB := Rle) _ (fun i => mean_of (sizes i)) (fun _ s => s)
             (type_rules w is_valid)); auto using law_rules.
    intros i j ->. auto using Rle_refl.
  - exists X. now rewrite same.
Qed.
