(** * The theorems are not empty

    A theorem whose hypotheses nothing meets says nothing. Queue.v states one example; here are two
    more. Like the other files of statements, this one proves nothing. *)

From Coq Require Import List Reals.
From CounterBoost Require Import Statements Queue.

(** A valid workload exists, and the ratio is not always 1. *)
Definition not_empty : Prop := exists w b, valid w /\ ratio w b = 5 / 4.

(** Some queues meet the hypotheses of [heavy_traffic_queue], with two types of different sizes. *)
Definition heavy_traffic_example : Prop :=
  exists (p first second : nat -> R) (sizes : nat -> law) (w : nat -> workload) (q : nat -> queue),
  (forall n, describes (w n) (q n) /\
     types (w n) = 2%nat /\ probability (w n) = p /\ size_law (q n) = sizes) /\
  (forall i, (i < 2)%nat -> expectation (sizes i) (fun x => x) (first i) /\
     expectation (sizes i) (fun x => x * x) (second i)) /\
  sum (seq 0 2) (fun i => p i * first i) = 1 /\ Un_cv (fun n => rate (q n)) 1 /\
  first 0%nat < first 1%nat.
