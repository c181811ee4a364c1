(** * A queue that meets the hypotheses of the theorems with a clock *)

From Coq Require Import List Reals Lra.
From CounterBoost Require Import Statements Queue Clock Witnesses Exponential Existence.
From CounterBoost Require Import QueuePrefactor TimePrefactor QueueExamples.

(** An exponential law can be taken to be subadditive. *)
Lemma subadditive_exponential k : 0 < k -> exists A, is_subadditive A /\ exponential k A.
Proof.
  intros positive. destruct (smooth_law 1 k) as (A & subadditive & tail); [lra|auto|].
  exists A. do 2 (split; auto). intros x ?. rewrite tail by auto. ring.
Qed.

(** The queue of QueueExamples.v, with such laws. Its transforms are 3/2 and 3. *)
Theorem clock_example_holds : clock_example.
Proof.
  destruct (subadditive_exponential 1) as (A & ? & gaps); [lra|].
  destruct (subadditive_exponential 3) as (X0 & ? & small); [lra|].
  destruct (subadditive_exponential (3 / 2)) as (X1 & ? & large); [lra|].
  pose proof (tied_described A X0 X1 gaps small large) as described.
  set (q := tied_queue A X0 X1) in *.
  destruct (queue_prefactor_holds _ _ described) as (c_Z & positive & constant & _).
  destruct (time_prefactor_holds _ _ _ described constant) as [tends _].
  exists tied, q, (c_Z * mean tied * time_ratio tied q (gamma_boost tied q)).
  split; [exact described|]. split; [apply tends|]. split; [assumption|].
  split; [intros [|i] _; assumption|]. split; [reflexivity|]. split; [simpl; lra|].
  assert (S_is : mean tied = 2) by (unfold mean; simpl; lra).
  unfold time_ratio. rewrite S_is. apply Rmult_lt_0_compat; [lra|].
  apply Rmult_lt_0_compat; [|apply exp_pos].
  pose proof (exp_pos (- decay q * gamma_boost tied q 0)) as first.
  pose proof (exp_pos (- decay q * gamma_boost tied q 1)) as second.
  simpl in first, second |- *. lra.
Qed.
