(** * The theorems are not empty

    A theorem whose hypotheses nothing meets says nothing. Queue.v states one example; here are
    three more. Like the other files of statements, this one proves nothing. *)

From Coq Require Import List Reals.
From CounterBoost Require Import Statements Queue Clock.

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

(** One queue meets all the hypotheses of [best_schedule_on_average], with two different transforms.
    Its prefactor is positive, so the theorem's bound says something. *)
Definition clock_example : Prop :=
  exists w q best, describes w q /\ tail_tends_to w q (server (by_time (gamma_boost w q))) best /\
  is_subadditive (gap_law q) /\ (forall i, In i (all_types w) -> is_subadditive (size_law q i)) /\
  types w = 2%nat /\ transform w 0%nat <> transform w 1%nat /\ 0 < best.
