(** * The exchange lemma for any weights

    This file proves nothing. A batch has jobs, each with a transform above 1 and a weight. With
    S^-n as the weight of job n, the best order is gamma-CounterBoost's. With e^(-gamma a), for a
    job that arrives at time a, it is gamma-Boost's. *)

From Coq Require Import List Permutation Sorted Reals.
Import ListNotations.
Local Open Scope R_scope.

Section Jobs.
Context {job : Type}.
Variables (size weight : job -> R).

(** The sum, over the jobs, of the weight times the product of the transforms served so far. *)
Fixpoint list_cost (order : list job) : R :=
  match order with [] => 0 | j :: rest => size j * (weight j + list_cost rest) end.

Definition priority (j : job) : R := weight j * (size j / (size j - 1)).

End Jobs.

(** Serving by decreasing priority costs no more than any other order. *)
Definition any_weights : Prop :=
  forall (size weight : nat -> R) best other, (forall j, 1 < size j) -> Permutation best other ->
  StronglySorted (fun j k => priority size weight k <= priority size weight j) best ->
  list_cost size weight best <= list_cost size weight other.
