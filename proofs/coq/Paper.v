(** * The paper's theorems

    Each has the type that Statements.v, Procedure.v or Batch.v gives it, under the same name. *)

From Coq Require Import Reals.
From CounterBoost Require Statements Procedure WithoutContexts SingleSwap Rationalise Perturb.
From CounterBoost Require Invariants Termination Optimality Batch BatchOrder Exchange.
From CounterBoost Require HeavyTraffic Example.

(** Theorem 1. *)
Theorem contextless_prefactor : Statements.contextless_prefactor.
Proof. exact WithoutContexts.contextless_prefactor_holds. Qed.

(** Theorem 3. *)
Theorem single_swap : Statements.single_swap.
Proof. exact SingleSwap.single_swap_holds. Qed.

(** Lemma 3, the paper's Lemma 1. *)
Theorem rationalise : Statements.rationalise.
Proof. exact Rationalise.rationalise_holds. Qed.

(** Lemma 4, the paper's Lemma 2. *)
Theorem perturb : Statements.perturb.
Proof. exact Perturb.perturb_holds. Qed.

(** The invariants of the raising procedure, and that it ends. *)
Theorem i1 : Procedure.i1. Proof. exact Invariants.i1_holds. Qed.
Theorem i2 : Procedure.i2. Proof. exact Invariants.i2_holds. Qed.
Theorem i3 : Procedure.i3. Proof. exact Invariants.i3_holds. Qed.
Theorem i4 : Procedure.i4. Proof. exact Invariants.i4_holds. Qed.
Theorem i5 : Procedure.i5. Proof. exact Invariants.i5_holds. Qed.
Theorem termination : Procedure.termination.
Proof. exact Termination.termination_holds. Qed.

(** Single swaps towards N* lead from any policy to gamma-CounterBoost. *)
Theorem raising : Statements.raising.
Proof. exact Optimality.raising_holds. Qed.

(** Theorem 4, by the paper's route. *)
Theorem optimality : Statements.optimality.
Proof. exact Optimality.optimality_holds. Qed.

(** Theorem 4 again, by exchange. *)
Theorem optimality_by_exchange : Statements.optimality.
Proof. exact Exchange.optimality_by_exchange. Qed.

(** The lemma behind it, for any weights. *)
Theorem any_weights : Batch.any_weights.
Proof. exact BatchOrder.any_weights_holds. Qed.

(** Theorem 5. *)
Theorem heavy_traffic : Statements.heavy_traffic.
Proof. exact HeavyTraffic.heavy_traffic_holds. Qed.

(** A valid workload exists, and the ratio is not always 1. *)
Theorem not_empty : exists w b, Statements.valid w /\ Statements.ratio w b = (5 / 4)%R.
Proof. do 2 eexists. exact (conj Example.example_valid Example.example_ratio). Qed.

Print Assumptions contextless_prefactor.
Print Assumptions single_swap.
Print Assumptions rationalise.
Print Assumptions perturb.
Print Assumptions i1.
Print Assumptions i2.
Print Assumptions i3.
Print Assumptions i4.
Print Assumptions i5.
Print Assumptions termination.
Print Assumptions raising.
Print Assumptions optimality.
Print Assumptions optimality_by_exchange.
Print Assumptions any_weights.
Print Assumptions heavy_traffic.
Print Assumptions not_empty.
