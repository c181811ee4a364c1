(** * Exponential tails

    A tail is a function like x |-> P[Z > x]. Adding an independent size to Z, or taking away an
    independent gap, gives another tail. If e^(gamma x) P[Z > x] tends to c, the new tail does the
    same, with c multiplied by the size's transform or by the gap's. *)

From Coq Require Import List Reals Lra.
From CounterBoost Require Import Statements Queue Sums Expectation.
From CounterBoost Require Import Eventually Averaging Laws Moments Exponential.

Record tail (h : R -> R) : Prop := {
  tail_falls x y : x <= y -> h y <= h x;
  tail_range x : 0 <= h x <= 1 }.

(** The tails of Z + X and of Z - A. *)
Definition plus_size (X : law) (h : R -> R) (x : R) : R := mean_of X (fun s => h (x - s)).
Definition less_gap (A : law) (h : R -> R) (x : R) : R := mean_of A (fun a => h (x + a)).

(** The function that is averaged over the size rises, ... *)
Lemma rising_size h x : tail h -> nondecreasing (fun s => h (x - s)).
Proof. intros is_tail s s' order. apply is_tail. lra. Qed.

(** ... so it is regular, ... *)
Lemma regular_size h x : tail h -> regular (fun s => h (x - s)).
Proof.
  intros is_tail. apply regular_rising, rising_size; auto. apply bounded_chance. intros.
  apply is_tail.
Qed.

(** ... and so is the one that is averaged over the gap. *)
Lemma regular_gap h x : tail h -> regular (fun a => h (x + a)).
Proof.
  intros is_tail. apply regular_falling; [apply bounded_chance|]; intros; apply is_tail. lra.
Qed.

#[export] Hint Resolve rising_size regular_size regular_gap : regular.

(** Adding a size gives a tail. *)
Lemma plus_size_tail X h : tail h -> tail (plus_size X h).
Proof.
  intros is_tail. split; intros; [apply mean_le; try regularity|apply (of_between (law_rules X))];
    intros; apply is_tail. lra.
Qed.

(** So does taking away a gap. *)
Lemma less_gap_tail A h : tail h -> tail (less_gap A h).
Proof.
  intros is_tail. split; intros; [apply mean_le; try regularity|apply (of_between (law_rules A))];
    intros; apply is_tail. lra.
Qed.

#[export] Hint Resolve plus_size_tail less_gap_tail : regular.

(** e^(gamma x) h(x). *)
Definition scaled (gamma : R) (h : R -> R) (x : R) : R := exp (gamma * x) * h x.

(** Moving the argument of h moves a factor out of the exponential. *)
Lemma scaled_at gamma h x z : exp (gamma * x) * h z = scaled gamma h z * exp (gamma * (x - z)).
Proof. unfold scaled. rewrite <- (exp_product (gamma * z) (gamma * (x - z)) (gamma * x)); ring. Qed.

(** A scaled tail is not negative. *)
Lemma scaled_nonneg gamma h x : tail h -> 0 <= scaled gamma h x.
Proof. intros is_tail. apply Rmult_le_pos; [apply Rlt_le, exp_pos|apply is_tail]. Qed.

(** The scaled tail is bounded, and tends to c. *)
Record has_constant (gamma : R) (h : R -> R) (c : R) : Prop := {
  is_tail : tail h;
  scaled_bounded : exists B, forall x, scaled gamma h x <= B;
  scaled_tends : tends (scaled gamma h) c }.

Section Constants.
Variable gamma : R.
Hypothesis gamma_pos : 0 < gamma.

(** The function and the constant may be rewritten. *)
Lemma constant_as {h c} g d : has_constant gamma h c -> (forall x, g x = h x) -> d = c ->
  has_constant gamma g d.
Proof. now intros known ->%FunctionalExtensionality.functional_extensionality ->. Qed.

(** Adding a size multiplies the constant by the size's transform. *)
Theorem constant_plus_size X h c m : moment X (fun s => exp (gamma * s)) m ->
  has_constant gamma h c -> has_constant gamma (plus_size X h) (c * m).
Proof.
  intros is_moment [h_tail [B most] limit]. pose proof (finite_by_moment X _ _ gamma_pos is_moment).
  pose proof (fun x => scaled_nonneg gamma h x h_tail) as signs.
  assert (c_range : 0 <= c <= B).
  { split; [apply (tends_le (tends_constant 0) limit)|apply (tends_le limit (tends_constant B))];
      now exists 0. }
  assert (inside : forall x, scaled gamma (plus_size X h) x
                             = mean_of X (fun s => exp (gamma * x) * h (x - s)))
    by (intros; now rewrite mean_scale by regularity).
  assert (moved : forall x s,
    exp (gamma * x) * h (x - s) = scaled gamma h (x - s) * exp (gamma * s))
    by (intros; rewrite scaled_at; do 3 f_equal; ring).
  assert (far : forall x s, 0 <= exp (gamma * x) * h (x - s) <= (B + 1) * exp (gamma * s)).
  { intros x s. rewrite moved. generalize (most (x - s)) (signs (x - s)) (exp_pos (gamma * s)). nra.
    }
  split; [regularity| |].
  - exists ((B + 1) * m). intros x. rewrite inside.
    eapply mean_le_moment; [auto|apply moment_scale, is_moment; lra|regularity|intros; apply far].
  - intros eps positive.
    destruct (dominated X H (B + 1) eps is_moment) as (cap & d & _ & d_pos & near);
      auto using Rlt_le, exp_pos; [lra|].
    apply (eventually_so (eventually_from cap (limit d d_pos))). intros x close.
    rewrite inside. apply near; auto; [regularity|lra|]. intros s small. rewrite moved.
    destruct (close (x - s)); [lra|]. pose proof (exp_pos (gamma * s)). nra.
Qed.

(** Bounds on the scaled tail from x on pass through a gap, with the gap's transform. *)
Lemma less_gap_between k A h x low high : exponential k A -> tail h ->
  (forall z, x <= z -> low <= scaled gamma h z <= high) ->
  low * (k / (k + gamma)) <= scaled gamma (less_gap A h) x <= high * (k / (k + gamma)).
Proof.
  intros is_exponential h_tail range. unfold scaled, less_gap.
  rewrite <- (exponential_transform is_exponential gamma), <- !mean_scale by regularity.
  split; apply mean_le; try regularity; intros a ok; rewrite scaled_at;
    replace (gamma * (x - (x + a))) with (- gamma * a) by ring;
    apply Rmult_le_compat_r; auto using Rlt_le, exp_pos; apply range; lra.
Qed.

(** Taking away a gap multiplies the constant by that transform. *)
Theorem constant_less_gap k A h c : exponential k A ->
  has_constant gamma h c -> has_constant gamma (less_gap A h) (c * (k / (k + gamma))).
Proof.
  intros is_exponential [h_tail [B most] limit]. split; [regularity| |].
  - exists (B * (k / (k + gamma))). intros x.
    apply (less_gap_between k A h x 0); auto using scaled_nonneg.
  - intros eps positive.
    destruct (small_multiple (k / (k + gamma)) eps positive) as (d & d_pos & ?).
    apply (eventually_so (eventually_from 0 (limit d d_pos))). intros x close.
    destruct (less_gap_between k A h x (c - d) (c + d)); auto; [intros; apply close|]; lra.
Qed.

(** Changing a tail below some level does not change its constant. *)
Lemma constant_from_level h c level :
  has_constant gamma h c -> has_constant gamma (fun x => h (Rmax x level)) c.
Proof.
  intros [h_tail [B most] limit]. split.
  - split; intros; apply h_tail. cases; lra.
  - exists B. intros x. eapply Rle_trans, (most x).
    apply Rmult_le_compat_l; [apply Rlt_le, exp_pos|apply h_tail, Rmax_l].
  - apply (tends_as level _ _ limit); auto. intros x late. unfold scaled. now rewrite Rmax_left.
Qed.

(** An average of tails over the types has the average of their constants. *)
Lemma constant_average w h c : valid w ->
  (forall i, In i (all_types w) -> has_constant gamma (h i) (c i)) ->
  has_constant gamma (fun x => average w (fun i => h i x)) (average w c).
Proof.
  intros is_valid each.
  assert (inside : forall x, scaled gamma (fun x => average w (fun i => h i x)) x
                             = average w (fun i => scaled gamma (h i) x))
    by (intros; symmetry; apply average_scale).
  enough (both : (exists B, forall x, average w (fun i => scaled gamma (h i) x) <= B) /\
                 tends (fun x => average w (fun i => scaled gamma (h i) x)) (average w c)).
  { destruct both as [[B most] limit]. split.
    - split; intros; [apply average_le; auto|apply (of_between (type_rules w is_valid))];
        intros i inside'; now apply (each i).
    - exists B. intros. now rewrite inside.
    - now apply (tends_as 0 _ _ limit). }
  generalize (probability_pos w is_valid). clear inside. unfold average.
  induction (all_types w) as [|i others IH]; simpl in *; intros signs.
  - split; [exists 0; intros; lra|apply tends_constant].
  - destruct (each i) as [_ [B most] limit], IH as [[B' most'] limit']; auto.
    split; [|apply tends_plus; auto; now apply tends_scale].
    exists (probability w i * B + B'). intros x. apply Rplus_le_compat; auto.
    apply Rmult_le_compat_l; auto using Rlt_le.
Qed.

(** So has an average over the types of several jobs. *)
Lemma constant_expect w n : valid w -> forall h c,
  (forall t, typed w t -> has_constant gamma (h t) (c t)) ->
  has_constant gamma (fun x => expect w n (fun t => h t x)) (expect w n c).
Proof.
  intros is_valid. induction n as [|n IH]; intros h c each; simpl.
  - apply each. intros place. now apply first_type_in.
  - apply (constant_average w (fun i x => expect w n (fun t => h (push i t) x))); auto.
    intros i inside. apply (IH (fun t => h (push i t))). intros t t_typed.
    apply each. intros [|place]; simpl; auto.
Qed.

End Constants.
