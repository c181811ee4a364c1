(** * The statements are not empty

    The workload is p = (2/3, 1/3) with transforms (3/2, 3). *)

From Coq Require Import List QArith Qreals Reals Lra.
From CounterBoost Require Import Statements Computable.
Import ListNotations.
Local Open Scope R_scope.

(** That workload, under the policy that lets the second type pass the first, once. *)
Definition backwards : instance :=
  {| chances := [2 # 3; 1 # 3]; transforms := [3 # 2; 3 # 1]; width := 0; boosts := [0; 1]%Q |}.

(** The workload is valid. *)
Lemma example_valid : valid (workload_of backwards).
Proof. split; [|intros i [<-|[<-|[]]]]; simpl; unfold Q2R; simpl; lra. Qed.

(** The policy is worse than FCFS by a quarter. *)
Lemma example_ratio : ratio (workload_of backwards) (policy_of backwards) = 5 / 4.
Proof. rewrite <- ratioQ_is, (Qeq_eqR _ (5 # 4)); [unfold Q2R; simpl; lra|reflexivity]. Qed.
