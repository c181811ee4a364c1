(** * Expectations over independent arrivals

    A sequence of arrivals is a function from places to types. Place 0 is the newest. *)

From Coq Require Import List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Sums Strings.
Import ListNotations.

Definition arrivals := nat -> nat.

(** One more job, of type i, arrives. *)
Definition push (i : nat) (t : arrivals) : arrivals :=
  fun place => match place with O => i | S older => t older end.

Definition of_string (v : list nat) : arrivals := fun place => nth place v 0%nat.

Section Workload.
Variable w : workload.

Definition typed (t : arrivals) : Prop := forall place, In (t place) (all_types w).

(** f reads only the first n places. *)
Definition reads (n : nat) (f : arrivals -> R) : Prop := forall t t', typed t -> typed t' ->
  (forall place, (place < n)%nat -> t place = t' place) -> f t = f t'.

(** The mean of f over the type of one job. *)
Definition average (f : nat -> R) : R := sum (all_types w) (fun i => probability w i * f i).

(** The mean of f over the types at the first n places. Older places have type 0. *)
Fixpoint expect (n : nat) (f : arrivals -> R) : R :=
  match n with
  | O => f (fun _ => 0%nat)
  | S fewer => average (fun i => expect fewer (fun t => f (push i t)))
  end.

(** An average depends only on the workload's types. *)
Lemma average_ext f g : (forall i, In i (all_types w) -> f i = g i) -> average f = average g.
Proof. intros same. apply sum_ext. intros i inside. now rewrite same. Qed.

(** Averages add. *)
Lemma average_plus f g : average (fun i => f i + g i) = average f + average g.
Proof. unfold average. rewrite <- sum_plus. apply sum_ext. intros. ring. Qed.

(** A factor comes out of an average. *)
Lemma average_scale c f : average (fun i => c * f i) = c * average f.
Proof. unfold average. rewrite <- sum_scale. apply sum_ext. intros. ring. Qed.

(** Expectations add. *)
Lemma expect_plus n : forall f g, expect n (fun t => f t + g t) = expect n f + expect n g.
Proof.
  induction n as [|n IH]; intros f g; simpl; auto.
  rewrite <- average_plus. apply average_ext. intros. apply IH.
Qed.

(** A factor comes out of an expectation. *)
Lemma expect_scale n c : forall f, expect n (fun t => c * f t) = c * expect n f.
Proof.
  induction n as [|n IH]; intros f; simpl; auto.
  rewrite <- average_scale. apply average_ext. intros. apply IH.
Qed.

(** An expectation is the paper's sum over all strings, each with its probability. *)
Lemma expect_over_strings n : forall f,
  expect n f = sum (strings (types w) n) (fun v => product v (probability w) * f (of_string v)).
Proof.
  induction n as [|n IH]; intros f; simpl.
  - rewrite Rplus_0_r, Rmult_1_l. f_equal. extensionality place. now destruct place.
  - rewrite sum_flat_map. apply sum_ext. intros i _.
    rewrite IH, sum_map, <- sum_scale. apply sum_ext. intros v _. simpl. now rewrite Rmult_assoc.
Qed.

(** An expectation passes through a finite sum. *)
Lemma expect_sum {A} n (xs : list A) f :
  expect n (fun t => sum xs (fun x => f x t)) = sum xs (fun x => expect n (f x)).
Proof.
  induction xs as [|x xs IH]; simpl; [|now rewrite expect_plus, IH].
  rewrite expect_over_strings. apply sum_zero. intros. ring.
Qed.

Hypothesis is_valid : valid w.

(** Each type has a positive probability. *)
Lemma probability_pos i : In i (all_types w) -> 0 < probability w i.
Proof. intros inside. now apply is_valid. Qed.

(** Each transform is above 1. *)
Lemma transform_gt_1 i : In i (all_types w) -> 1 < transform w i.
Proof. intros inside. now apply is_valid. Qed.

(** There is at least one type. *)
Lemma first_type_in : In 0%nat (all_types w).
Proof.
  destruct is_valid as [total _]. unfold all_types in *. destruct (types w); simpl in *; [lra|auto].
Qed.

(** The average of a constant is that constant. *)
Lemma average_constant c : average (fun _ => c) = c.
Proof.
  rewrite (average_ext _ (fun _ => c * 1)), average_scale by (intros; ring).
  unfold average. rewrite (sum_ext _ _ (probability w)), (proj1 is_valid) by (intros; ring). ring.
Qed.

(** Averages are monotone. *)
Lemma average_le f g : (forall i, In i (all_types w) -> f i <= g i) -> average f <= average g.
Proof.
  intros below. apply sum_le. intros i inside.
  apply Rmult_le_compat_l; auto using Rlt_le, probability_pos.
Qed.

(** An average that counts one type alone. *)
Lemma average_at i f : In i (all_types w) ->
  average (fun j => if (j =? i)%nat then f j else 0) = probability w i * f i.
Proof.
  intros inside. unfold average. rewrite (sum_single _ i); auto; [|apply seq_NoDup|intros];
    by_cases; ring.
Qed.

(** S is above 1. *)
Lemma mean_gt_1 : 1 < mean w.
Proof.
  pose proof (probability_pos _ first_type_in). pose proof (transform_gt_1 _ first_type_in).
  apply Rlt_le_trans with (average (fun i => 1 + if (i =? 0)%nat then transform w i - 1 else 0)).
  - rewrite average_plus, average_constant, average_at by apply first_type_in. nra.
  - apply average_le. intros i inside%transform_gt_1. by_cases; lra.
Qed.

(** So its powers are positive. *)
Lemma mean_power_pos n : 0 < mean w ^ n.
Proof. apply pow_lt. pose proof mean_gt_1. lra. Qed.

(** Expectations are monotone. *)
Lemma expect_le n : forall f g, (forall t, typed t -> f t <= g t) -> expect n f <= expect n g.
Proof.
  induction n as [|n IH]; intros f g below; simpl.
  - apply below. intros place. apply first_type_in.
  - apply average_le. intros i inside. apply IH. intros t t_typed.
    apply below. intros [|place]; simpl; auto.
Qed.

(** An expectation depends only on arrivals of the workload's types. *)
Lemma expect_ext n f g : (forall t, typed t -> f t = g t) -> expect n f = expect n g.
Proof. intros same. apply Rle_antisym; apply expect_le; intros t ->%same; lra. Qed.

(** The expectation of a constant is that constant. *)
Lemma expect_constant n c : expect n (fun _ => c) = c.
Proof. induction n as [|n IH]; simpl; [|rewrite IH, average_constant]; auto. Qed.

(** What is never negative has an expectation that is not negative. *)
Lemma expect_nonneg n f : (forall t, typed t -> 0 <= f t) -> 0 <= expect n f.
Proof. intros signs. rewrite <- (expect_constant n 0). now apply expect_le. Qed.

(** The oldest job is independent of the rest. *)
Lemma expect_oldest n g : forall f, reads n f ->
  expect (S n) (fun t => f t * g (t n)) = expect n f * average g.
Proof.
  induction n as [|n IH]; intros f local.
  - simpl. rewrite <- average_scale. apply average_ext. intros i inside. f_equal.
    apply local; intros [|place]; simpl; auto using first_type_in; lia.
  - rewrite Rmult_comm. cbn [expect]. rewrite <- average_scale. apply average_ext. intros i inside.
    rewrite Rmult_comm. apply (IH (fun t => f (push i t))).
    intros t t' t_typed t'_typed agree. apply local; intros [|place]; simpl; auto with arith.
Qed.

(** A product with one factor for each job has the product of the averages as its expectation. *)
Lemma expect_product n : forall h,
  expect n (fun t => product (seq 0 n) (fun place => h place (t place)))
  = product (seq 0 n) (fun place => average (h place)).
Proof.
  induction n as [|n IH]; intros h; auto.
  rewrite product_first, <- IH, Rmult_comm, <- average_scale. apply average_ext. intros i _.
  rewrite Rmult_comm, <- expect_scale. apply expect_ext. intros t _. now rewrite product_first.
Qed.

End Workload.
