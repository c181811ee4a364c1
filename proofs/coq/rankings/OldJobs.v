(** * The weight of an origin

    Here place 0 is the origin, and V is the work that the J jobs up to it leave behind. The weight
    Q is e^(theta V), with V capped. But it is 0 if one huge job makes up nearly all of V: that job
    could start at once, and those that come just after would then not be a batch. We show that
    this costs no more than a constant, however near theta is to gamma. *)

From Coq Require Import Arith Bool List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Sums Expectation Eventually Averaging Variation.
From CounterBoost Require Import Laws Moments Exponential Jobs Independence Lindley Backlog Waiting.
From CounterBoost Require Import Factors OldWork.

(** Without any one of those jobs, the climb is still above y. *)
Definition is_shared (y : R) (t : jobs) (p : nat) : bool :=
  forallb (fun k => if Rlt_dec y (climb t p - size (t k)) then true else false) (seq 0 (S p)).

(** The largest of 0, f(0), ..., f(n - 1). *)
Fixpoint largest (n : nat) (f : nat -> R) : R :=
  match n with O => 0 | S p => Rmax (largest p f) (f p) end.

(** It is at least each of them, ... *)
Lemma largest_ge n f : 0 <= largest n f /\ forall p, (p < n)%nat -> f p <= largest n f.
Proof.
  induction n as [|n [? IH]]; simpl; [split; [lra|lia]|]. split; [cases; lra|]. intros p ?.
  destruct (Nat.eq_dec p n) as [->|]; [apply Rmax_r|]. eapply Rle_trans, Rmax_l. apply IH. lia.
Qed.

(** ... and is one of them. *)
Lemma largest_is n f : largest n f = 0 \/ exists p, (p < n)%nat /\ largest n f = f p.
Proof. induction n as [|n [?|(p & ? & ?)]]; simpl; cases; eauto 6. Qed.

(** So it grows with them. *)
Lemma largest_le n f g : (forall p, (p < n)%nat -> f p <= g p) -> largest n f <= largest n g.
Proof.
  intros each. destruct (largest_ge n g) as [? above], (largest_is n f) as [->|(p & ? & ->)];
    eauto using Rle_trans.
Qed.

(** [is_shared], in words. *)
Lemma is_shared_iff y t p :
  is_shared y t p = true <-> forall k, (k <= p)%nat -> y < climb t p - size (t k).
Proof.
  unfold is_shared. rewrite forallb_forall. split; intros each k inside; specialize (each k);
    rewrite in_seq in *; destruct Rlt_dec; auto; lapply each; try easy; lia.
Qed.

(** The climb grows with the jobs, with or without one of them. *)
Lemma climb_rises t t' p : heavier t t' -> climb t p <= climb t' p /\
  forall k, (k <= p)%nat -> climb t p - size (t k) <= climb t' p - size (t' k).
Proof.
  intros order. assert (age t' p <= age t p) by (apply sum_le; intros; apply order).
  assert (each : forall k, (k <= p)%nat -> 0 <= size (t' k) - size (t k) <= climb t' p - climb t p).
  { intros k ?. assert (signs : forall i, 0 <= size (t' i) + -1 * size (t i))
      by (intros i; destruct (order i) as (_ & ? & _); lra).
    pose proof (term_le_sum (seq 0 (S p)) k _ (fun i _ => signs i) ltac:(apply in_seq; lia)) as one.
    rewrite sum_plus, sum_scale in one. specialize (signs k). unfold climb. lra. }
  split; [specialize (each p (le_n p))|intros k ?%each]; lra.
Qed.

(** It depends only on the jobs in it. *)
Lemma climb_same t t' p : (forall i, (i <= p)%nat -> t i = t' i) -> climb t p = climb t' p.
Proof.
  intros same. unfold climb, age. f_equal; apply sum_ext; intros i ?%in_seq; rewrite same
    by lia; auto.
Qed.

(** If no gap is long, the jobs come within a bounded time. *)
Lemma gaps_within_age L m t :
  gaps_within L m t = 0 \/ gaps_within L m t = 1 /\ age t m <= INR m * L.
Proof.
  destruct (gaps_within_cases L m t) as [[? short]|[? _]]; auto. right. split; auto.
  rewrite <- (sum_constant m 0 L (fun _ => L)) by auto. now apply sum_le.
Qed.

(** That event is tame. *)
Lemma gaps_within_tame w L m : tame (proper w) heavier (gaps_within L m).
Proof.
  apply tame_product. intros k _. apply tame_rising; [apply bounded_chance; intros; cases; lra|].
  intros t t' _ _ order. destruct (order k) as (_ & _ & ?). cases; lra.
Qed.

(** Q. The cap on V is K, and no gap may be above [long]. *)
Definition weight (theta y K long : R) (J : nat) (t : jobs) : R :=
  gaps_within long J t
  * largest J (fun p => if is_shared y t p then exp (theta * Rmin (climb t p) K) else 0).

Section Weight.
Variables (w : workload) (theta y K long : R) (J : nat).
Hypothesis theta_pos : 0 <= theta.
Local Notation Q := (weight theta y K long J).

(** Where it is not 0, it comes from a climb that is shared. *)
Lemma weight_cases t : Q t = 0 \/ exists p, (p < J)%nat /\ is_shared y t p = true /\
  age t J <= INR J * long /\ Q t = exp (theta * Rmin (climb t p) K).
Proof.
  unfold weight. destruct (gaps_within_age long J t) as [->|[-> ?]]; [left; ring|].
  edestruct largest_is as [->|(p & ? & ->)]; [left; ring|].
  destruct (is_shared y t p) eqn:?; [right; exists p; repeat split; auto|left]; ring.
Qed.

(** So it is not negative. *)
Lemma weight_nonneg t : 0 <= Q t.
Proof. destruct (weight_cases t) as [->|(p & _ & _ & _ & ->)]; [lra|apply Rlt_le, exp_pos]. Qed.

(** It is tame. *)
Lemma weight_tame : tame (proper w) heavier Q.
Proof.
  apply tame_mult; [apply gaps_within_tame|apply tame_rising].
  - exists 0, (exp (theta * K)). intros t _. split; [apply largest_ge|].
    edestruct largest_is as [->|(p & ? & ->)]; [|destruct is_shared]; try apply Rlt_le, exp_pos.
    apply exp_le. cases; nra.
  - intros t t' _ _ order. apply largest_le. intros p _.
    destruct (climb_rises t t' p order) as [? without], (is_shared y t p) eqn:shared;
      [|destruct (is_shared y t' p); [apply Rlt_le, exp_pos|lra]].
    rewrite is_shared_iff in shared. rewrite (proj2 (is_shared_iff y t' p)).
    + apply exp_le. cases; nra.
    + intros k ?. eapply Rlt_le_trans; eauto.
Qed.

(** It looks only at the J jobs. *)
Lemma weight_looks : looks_at (proper w) (fun place => place < J)%nat Q.
Proof.
  intros t t' _ _ same. unfold weight.
  f_equal; [apply product_ext; intros k ?%in_seq; rewrite same by lia; auto|].
  assert (each : forall p, (p < J)%nat -> climb t p = climb t' p /\ is_shared y t p
    = is_shared y t' p).
  { intros p ?. assert (equal : climb t p = climb t' p)
      by (apply climb_same; intros; apply same; lia).
    split; auto. apply eq_true_iff_eq. rewrite !is_shared_iff, equal.
    split; intros each k ?; [rewrite <- same|rewrite same]; auto; lia. }
  apply Rle_antisym; apply largest_le; intros p [-> ->]%each; lra.
Qed.

End Weight.
