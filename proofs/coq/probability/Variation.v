(** * Tame functions

    An average is additive only when one summand rises. We call a function tame if it is the
    difference of two bounded rising ones. Tame functions are closed under sums and products, and
    every average is linear on them. So they take the place of measurable functions. *)

From Coq Require Import List Reals Lra.
From CounterBoost Require Import Statements Averaging.

Section Tame.
Context {T : Type} (possible : T -> Prop) (below : T -> T -> Prop).

(** One of the two functions. A constant can be added to both, so we may take it to be positive. *)
Definition half (g : T -> R) : Prop :=
  rises_on possible below g /\ exists most, forall x, possible x -> 0 <= g x <= most.

Definition tame (f : T -> R) : Prop :=
  exists g h, half g /\ half h /\ forall x, possible x -> f x = g x - h x.

End Tame.

Section Closure.
Context {T : Type} {possible : T -> Prop} {below : T -> T -> Prop}.
Local Notation bounded := (bounded_on possible).
Local Notation half := (half possible below).
Local Notation tame := (tame possible below).

(** Halves are bounded, ... *)
Lemma half_bounded g : half g -> bounded g.
Proof. intros [_ [most range]]. now exists 0, most. Qed.

(** ... include the constants that are not negative, ... *)
Lemma half_constant c : 0 <= c -> half (fun _ => c).
Proof. split; [intros x y; lra|exists c; intros; lra]. Qed.

(** ... and are closed under sums ... *)
Lemma half_plus g h : half g -> half h -> half (fun x => g x + h x).
Proof.
  intros [g_rises [a first]] [h_rises [b second]]. split.
  - intros x y ? ? ?. apply Rplus_le_compat; auto.
  - exists (a + b). intros x ok. destruct (first x ok), (second x ok). lra.
Qed.

(** ... and products. *)
Lemma half_mult g h : half g -> half h -> half (fun x => g x * h x).
Proof.
  intros [g_rises [a first]] [h_rises [b second]]. split.
  - intros x y ok ? ?. destruct (first x ok), (second x ok). apply Rmult_le_compat; auto.
  - exists (a * b). intros x ok. destruct (first x ok), (second x ok). nra.
Qed.

(** A bounded rising function is tame. *)
Lemma tame_rising f : bounded f -> rises_on possible below f -> tame f.
Proof.
  intros (a & b & range) rising. exists (fun x => f x + Rabs a), (fun _ => Rabs a).
  split; [split|split; [apply half_constant, Rabs_pos|intros; ring]].
  - intros x y ? ? ?. apply Rplus_le_compat_r. auto.
  - exists (b + Rabs a). intros x ok%range. split_Rabs; lra.
Qed.

(** So is a constant. *)
Lemma tame_constant c : tame (fun _ => c).
Proof. apply tame_rising; [apply bounded_constant|intros x y; lra]. Qed.

(** Only the possible values matter. *)
Lemma tame_same f g : tame g -> (forall x, possible x -> f x = g x) -> tame f.
Proof.
  intros (a & b & ? & ? & is) same. exists a, b. do 2 (split; auto). intros. rewrite same; auto.
Qed.

(** A tame function is bounded. *)
Lemma tame_bounded f : tame f -> bounded f.
Proof.
  intros (g & h & [_ [a first]] & [_ [b second]] & is). exists (- b), a. intros x ok.
  rewrite is by auto. destruct (first x ok), (second x ok). lra.
Qed.

(** Tame functions are closed under sums, ... *)
Lemma tame_plus f g : tame f -> tame g -> tame (fun x => f x + g x).
Proof.
  intros (a & b & ? & ? & first) (c & d & ? & ? & second).
  exists (fun x => a x + c x), (fun x => b x + d x). do 2 (split; auto using half_plus).
  intros. rewrite first, second by auto. ring.
Qed.

(** ... products, ... *)
Lemma tame_mult f g : tame f -> tame g -> tame (fun x => f x * g x).
Proof.
  intros (a & b & ? & ? & first) (c & d & ? & ? & second).
  exists (fun x => a x * c x + b x * d x), (fun x => a x * d x + b x * c x).
  do 2 (split; auto using half_plus, half_mult). intros. rewrite first, second by auto. ring.
Qed.

(** ... multiples, ... *)
Lemma tame_scale c f : tame f -> tame (fun x => c * f x).
Proof. apply tame_mult, tame_constant. Qed.

(** ... differences, ... *)
Lemma tame_minus f g : tame f -> tame g -> tame (fun x => f x - g x).
Proof.
  intros. apply tame_same with (fun x => f x + -1 * g x); [|intros; ring].
  auto using tame_plus, tame_scale.
Qed.

(** ... finite sums, ... *)
Lemma tame_sum {A} (xs : list A) f :
  (forall i, In i xs -> tame (f i)) -> tame (fun x => sum xs (fun i => f i x)).
Proof. induction xs; simpl; intros each; [apply tame_constant|apply tame_plus; auto]. Qed.

(** ... and finite products. *)
Lemma tame_product {A} (xs : list A) f :
  (forall i, In i xs -> tame (f i)) -> tame (fun x => product xs (fun i => f i x)).
Proof. induction xs; simpl; intros each; [apply tame_constant|apply tame_mult; auto]. Qed.

(** A test is tame if its indicator is. *)
Definition tame_test (test : T -> bool) : Prop := tame (fun x => if test x then 1 else 0).

(** A test that only ever turns true is so. *)
Lemma rising_test test : (forall x y, possible x -> possible y -> below x y ->
  test x = true -> test y = true) -> tame_test test.
Proof.
  intros rising. apply tame_rising; [apply bounded_chance; intros x _; destruct (test x); lra|].
  intros x y ? ? ?. specialize (rising x y). destruct (test x); [rewrite rising|destruct (test y)];
    auto; lra.
Qed.

(** Tame tests that select from a list may decide which tame function is used. *)
Lemma tame_filter {A} (test : T -> A -> bool) xs : forall f : list A -> T -> R,
  (forall i, In i xs -> tame_test (fun x => test x i)) ->
  (forall kept, incl kept xs -> tame (f kept)) -> tame (fun x => f (filter (test x) xs) x).
Proof.
  induction xs as [|i xs IH]; intros f tests each; [exact (each nil (incl_refl _))|].
  apply tame_same with (fun x => f (filter (test x) xs) x + (if test x i then 1 else 0)
    * (f (i :: filter (test x) xs) x - f (filter (test x) xs) x));
    [|intros x _; simpl; destruct (test x i); ring].
  assert (tame (fun x => f (filter (test x) xs) x)) by (apply IH; auto with datatypes).
  apply tame_plus, tame_mult, tame_minus; auto; [apply tests; now left|].
  apply (IH (fun kept => f (i :: kept))); auto with datatypes.
Qed.

(** ** Averages *)

Context {E : (T -> R) -> R} (rules : averaging possible below E).

(** A difference of halves splits off: add the second half back. *)
Lemma of_difference f k g h : bounded f -> bounded k -> half g -> half h ->
  (forall x, possible x -> k x = f x + g x - h x) -> E k = E f + E g - E h.
Proof.
  intros ? ? first second is. pose proof (half_bounded _ first). pose proof (half_bounded _ second).
  enough (E k + E h = E f + E g) by lra. destruct first, second.
  rewrite <- !(of_plus rules) by auto. apply (of_same rules); [now apply bounded_plus|].
  intros x ->%is. ring.
Qed.

(** So the average of a tame function is the difference of those of its halves. *)
Lemma of_halves f g h : half g -> half h -> (forall x, possible x -> f x = g x - h x) ->
  E f = E g - E h.
Proof.
  intros ? ? is. rewrite (of_difference (fun _ => 0) f g h), (of_constant rules);
    auto using bounded_constant; [ring|apply tame_bounded; now exists g, h|intros x ->%is; ring].
Qed.

(** Averages add if the second function is tame. *)
Lemma of_plus_tame f g : bounded f -> tame g -> E (fun x => f x + g x) = E f + E g.
Proof.
  intros f_bounded is_tame. pose proof is_tame as (a & b & ? & ? & is).
  rewrite (of_difference f _ a b), (of_halves g a b); auto using bounded_plus, tame_bounded;
    [ring|intros x ->%is; ring].
Qed.

(** A factor of either sign comes out. *)
Lemma of_scale_tame c f : tame f -> E (fun x => c * f x) = c * E f.
Proof.
  intros is_tame. destruct (Rle_dec 0 c); [apply (of_scale rules); auto using tame_bounded|].
  assert (cancel : E (fun x => c * f x + - c * f x) = 0)
    by (apply Rle_antisym; apply (of_between rules 0 0); intros; lra).
  rewrite of_plus_tame, (of_scale rules (- c)) in cancel; auto using tame_bounded, tame_scale; lra.
Qed.

(** Averages subtract, ... *)
Lemma of_minus f g : tame f -> tame g -> E (fun x => f x - g x) = E f - E g.
Proof.
  intros. rewrite (of_same rules _ (fun x => f x + -1 * g x)), of_plus_tame, of_scale_tame;
    auto using tame_bounded, tame_scale, tame_plus; intros; ring.
Qed.

(** ... pass through a finite sum, ... *)
Lemma of_sum {A} (xs : list A) f : (forall i, In i xs -> tame (f i)) ->
  E (fun x => sum xs (fun i => f i x)) = sum xs (fun i => E (f i)).
Proof.
  induction xs as [|i xs IH]; simpl; intros each; [apply (of_constant rules)|].
  rewrite of_plus_tame, IH; auto using tame_bounded, tame_sum.
Qed.

(** ... and are monotone. *)
Lemma of_le_tame f g : tame f -> tame g -> (forall x, possible x -> f x <= g x) -> E f <= E g.
Proof. intros. apply (of_le rules); auto using tame_bounded. Qed.

End Closure.

(** A tame function of a rising one is tame. *)
Lemma tame_through {A B} {okA : A -> Prop} {leA : A -> A -> Prop} {okB leB f} (inner : A -> B) :
  tame okB leB f ->
  (forall x, okA x -> okB (inner x)) -> (forall x y, leA x y -> leB (inner x) (inner y)) ->
  tame okA leA (fun x => f (inner x)).
Proof.
  intros (g & h & [? [a ?]] & [? [b ?]] & ?) ok order.
  exists (fun x => g (inner x)), (fun x => h (inner x)).
  split; [|split; auto]; (split; [intros x y; auto|eauto]).
Qed.

(** A tame function is tame in the reversed order too. *)
Lemma tame_reversed {A ok le f} : @tame A ok le f -> tame ok (fun x y => le y x) f.
Proof.
  assert (each : forall g, half ok le g -> tame ok (fun x y => le y x) g).
  { intros g is_half. apply tame_same with (fun x => -1 * (-1 * g x)); [|intros; ring].
    apply tame_scale, tame_rising; [eapply bounded_scale, half_bounded, is_half|].
    intros x y ? ? ?. enough (g y <= g x) by lra. now apply is_half. }
  intros (g & h & ? & ? & is). eapply tame_same, is. auto using tame_minus.
Qed.

(** If one of two arguments is averaged out, what is left is tame in the other. *)
Lemma tame_averaged {A B T} {okA : A -> Prop} {leA : A -> A -> Prop} {okB leB E ok le f}
  (rules : @averaging B okB leB E) (join : A -> B -> T) : tame ok le f ->
    (forall x y, okA x -> okB y -> ok (join x y)) ->
  (forall x y y', leB y y' -> le (join x y) (join x y')) ->
  (forall x x' y, leA x x' -> le (join x y) (join x' y)) ->
  tame okA leA (fun x => E (fun y => f (join x y))).
Proof.
  intros (g & h & ? & ? & ?) joined inner outer.
  assert (fixed : forall k x, half ok le k -> okA x -> half okB leB (fun y => k (join x y)))
    by (intros k x [? [most ?]] ?; split; [intros y y'; auto|eauto]).
  assert (averaged : forall k, half ok le k -> half okA leA (fun x => E (fun y => k (join x y)))).
  { intros k is_half. pose proof is_half as [? [most ?]]. split.
    - intros x x' ? ? ?. apply (of_le rules); eauto using half_bounded.
    - exists most. intros x ?. apply (of_between rules). auto. }
  eexists _, _. split; [apply (averaged g)|split; [apply (averaged h)|]]; auto.
  intros x ?. apply (of_halves rules); auto.
Qed.
