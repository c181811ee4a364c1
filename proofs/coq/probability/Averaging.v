(** * Averages of any kind

    The four rules of a [law] make sense for any random object: a type, a gap, a job, a whole path.
    Here we draw their consequences once, and show that one average after another obeys them too. *)

From Coq Require Import List Reals Lra.
From CounterBoost Require Import Statements Sums Expectation.

Section Definitions.
(** The object's possible values, and the order in which a summand must rise. *)
Context {T : Type} (possible : T -> Prop) (below : T -> T -> Prop).

Definition bounded_on (f : T -> R) : Prop :=
  exists low high, forall x, possible x -> low <= f x <= high.

Definition rises_on (f : T -> R) : Prop :=
  forall x y, possible x -> possible y -> below x y -> f x <= f y.

Record averaging (E : (T -> R) -> R) : Prop := {
  of_constant c : E (fun _ => c) = c;
  of_le f g : bounded_on f -> bounded_on g -> (forall x, possible x -> f x <= g x) -> E f <= E g;
  of_scale c f : bounded_on f -> 0 <= c -> E (fun x => c * f x) = c * E f;
  of_plus f g : bounded_on f -> bounded_on g -> rises_on g -> E (fun x => f x + g x) = E f + E g }.

End Definitions.

Arguments of_constant {T possible below E}.
Arguments of_le {T possible below E}.
Arguments of_scale {T possible below E}.
Arguments of_plus {T possible below E}.

Section Consequences.
Context {T : Type} {possible : T -> Prop} {below : T -> T -> Prop}.
Local Notation bounded := (bounded_on possible).

(** A constant is bounded. *)
Lemma bounded_constant c : bounded (fun _ => c).
Proof. exists c, c. intros. lra. Qed.

(** So is a probability, ... *)
Lemma bounded_chance f : (forall x, possible x -> 0 <= f x <= 1) -> bounded f.
Proof. now exists 0, 1. Qed.

(** ... a sum of bounded functions, ... *)
Lemma bounded_plus f g : bounded f -> bounded g -> bounded (fun x => f x + g x).
Proof.
  intros (a & b & first) (c & d & second). exists (a + c), (b + d). intros x ok.
  destruct (first x ok), (second x ok). lra.
Qed.

(** ... and a multiple of one. *)
Lemma bounded_scale c f : bounded f -> bounded (fun x => c * f x).
Proof.
  intros (a & b & range).
  destruct (Rle_dec 0 c); [exists (c * a), (c * b)|exists (c * b), (c * a)]; intros x ok%range; nra.
Qed.

Context {E : (T -> R) -> R} (rules : averaging possible below E).

(** An average obeys the bounds of its function. *)
Lemma of_between low high f : (forall x, possible x -> low <= f x <= high) -> low <= E f <= high.
Proof.
  intros range. assert (bounded f) by now exists low, high.
  rewrite <- (of_constant rules low) at 1. rewrite <- (of_constant rules high).
  split; apply (of_le rules); auto using bounded_constant; apply range.
Qed.

(** It depends only on the possible values. *)
Lemma of_same f g : bounded g -> (forall x, possible x -> f x = g x) -> E f = E g.
Proof.
  intros g_bounded same. assert (bounded f).
  { destruct g_bounded as (a & b & range). exists a, b. intros x ok. rewrite same; auto. }
  apply Rle_antisym; apply (of_le rules); auto; intros x ->%same; lra.
Qed.

(** Functions that are uniformly near have averages that are as near. *)
Lemma of_near d f g : bounded f -> bounded g -> (forall x, possible x -> f x <= g x + d) ->
  E f <= E g + d.
Proof.
  intros f_bounded g_bounded near. rewrite <- (of_constant rules d), <- (of_plus rules);
    auto using bounded_constant; [|intros x y; lra].
  apply (of_le rules); auto using bounded_plus, bounded_constant.
Qed.

End Consequences.

(** ** One average after another *)

Section Nested.
Context {A B T : Type} {okA : A -> Prop} {okB : B -> Prop} {ok : T -> Prop}.
Context {leA : A -> A -> Prop} {leB : B -> B -> Prop} {le : T -> T -> Prop}.

(** Draw x, then y by a rule that may depend on x, and join them. *)
Variables (outer : (A -> R) -> R) (inner : A -> (B -> R) -> R) (join : A -> B -> T).
Hypothesis outer_rules : averaging okA leA outer.
Hypothesis inner_rules : forall x, okA x -> averaging okB leB (inner x).
Hypothesis join_ok : forall x y, okA x -> okB y -> ok (join x y).
Hypothesis join_inner : forall x y y', leB y y' -> le (join x y) (join x y').
Hypothesis join_outer : forall x x', leA x x' ->
  inner x = inner x' /\ forall y, le (join x y) (join x' y).

(** A bounded function stays so when x is fixed, ... *)
Lemma bounded_inside f x : bounded_on ok f -> okA x -> bounded_on okB (fun y => f (join x y)).
Proof. intros (a & b & range) x_ok. exists a, b. auto. Qed.

(** ... and when y is averaged out. *)
Lemma bounded_outside f : bounded_on ok f ->
  bounded_on okA (fun x => inner x (fun y => f (join x y))).
Proof.
  intros (a & b & range). exists a, b. intros x x_ok. apply (of_between (inner_rules x x_ok)). auto.
Qed.

(** The two together obey the four rules. *)
Theorem nested_rules :
  averaging ok le (fun f => outer (fun x => inner x (fun y => f (join x y)))).
Proof.
  pose proof bounded_inside as inside. pose proof bounded_outside as outside. constructor.
  - intros c. apply Rle_antisym; apply (of_between outer_rules c c); intros x x_ok;
      rewrite (of_constant (inner_rules x x_ok)); lra.
  - intros f g f_bounded g_bounded order. apply (of_le outer_rules); auto.
    intros x x_ok. apply (of_le (inner_rules x x_ok)); auto.
  - intros c f f_bounded positive. rewrite <- (of_scale outer_rules) by auto.
    apply (of_same outer_rules); [apply bounded_scale; auto|].
    intros x x_ok. apply (of_scale (inner_rules x x_ok)); auto.
  - intros f g f_bounded g_bounded rising. rewrite <- (of_plus outer_rules); auto.
    + apply (of_same outer_rules); [apply bounded_plus; auto|].
      intros x x_ok. apply (of_plus (inner_rules x x_ok)); auto. intros y y' ? ? ?. auto.
    + intros x x' x_ok x'_ok [-> order]%join_outer. apply (of_le (inner_rules x' x'_ok)); auto.
Qed.

End Nested.

(** The average over a job's type obeys them, for every function. *)
Lemma type_rules w : valid w -> averaging (fun i => In i (all_types w)) eq (average w).
Proof.
  intros is_valid. constructor; intros;
    auto using average_constant, average_le, average_scale, average_plus.
Qed.
