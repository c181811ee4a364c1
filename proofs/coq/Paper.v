(** * The paper's theorems

    Each has the type that a file of statements, in this folder, gives it under the same name.
    A proof here only names results, with their files, so that one theorem can be checked alone. *)

From CounterBoost Require Statements Procedure WithoutContexts SingleSwap Rationalise Perturb.
From CounterBoost Require Invariants Termination Optimality Batch BatchOrder Exchange.
From CounterBoost Require HeavyTraffic Example.
From CounterBoost Require Queue Existence QueuePrefactor SmallDecay Witnesses QueueExamples.
From CounterBoost Require Conjecture Schedule BestRanking.
From CounterBoost Require Clock Servers TimePrefactor BestSchedule Footnote Counterexample Lighter.
From CounterBoost Require ClockExample.

(** ** About Theorem 2's sum *)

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
Proof. exact (Optimality.optimality_from single_swap raising). Qed.

(** Theorem 4 again, by exchange. *)
Theorem optimality_by_exchange : Statements.optimality.
Proof. exact Exchange.optimality_by_exchange. Qed.

(** The lemma behind it, for any weights. *)
Theorem any_weights : Batch.any_weights.
Proof. exact BatchOrder.any_weights_holds. Qed.

(** Theorem 5. *)
Theorem heavy_traffic : Statements.heavy_traffic.
Proof. exact HeavyTraffic.heavy_traffic_holds. Qed.

(** Theorem 5's first clause, on the gap between two boosts. *)
Theorem heavy_traffic_boosts : Statements.heavy_traffic_boosts.
Proof. exact HeavyTraffic.heavy_traffic_boosts_holds. Qed.

(** ** About the queue *)

(** Theorem 2: the queue's prefactor is that sum. *)
Theorem queue_prefactor : Queue.queue_prefactor.
Proof. exact QueuePrefactor.queue_prefactor_holds. Qed.

(** Theorems 1 and 2, for the wait of each type. *)
Theorem waiting_prefactor : Queue.waiting_prefactor.
Proof. exact QueuePrefactor.waiting_prefactor_holds. Qed.

(** Theorem 4: no CCB policy has a lighter tail than gamma-CounterBoost. *)
Theorem lightest_tail : Queue.lightest_tail.
Proof. exact (QueuePrefactor.lightest_tail_from optimality). Qed.

(** Theorem 5, from the laws of the sizes. *)
Theorem heavy_traffic_queue : Queue.heavy_traffic_queue.
Proof. exact SmallDecay.heavy_traffic_queue_holds. Qed.

(** ** With a clock

    These are ours, not the paper's. No theorem above rests on them. *)

(** A server that follows any rule is a blind schedule. *)
Theorem servers_are_blind : Clock.servers_are_blind.
Proof. exact Servers.servers_are_blind_holds. Qed.

(** The paper's scheduler is one of those servers. *)
Theorem servers_agree : Clock.servers_agree.
Proof. exact Servers.servers_agree_holds. Qed.

(** The formula for boosts of time describes the queue. So Theorem 5 is about gamma-Boost itself. *)
Theorem time_prefactor : Clock.time_prefactor.
Proof. exact TimePrefactor.time_prefactor_holds. Qed.

(** No blind schedule has a smaller prefactor than gamma-Boost. *)
Theorem best_of_all_schedules : Clock.best_of_all_schedules.
Proof. exact BestSchedule.best_of_all_schedules_holds. Qed.

(** Nor has one that is drawn at random, even on average over the jobs of a path. *)
Theorem best_schedule_on_average : Clock.best_schedule_on_average.
Proof. exact BestSchedule.best_schedule_on_average_holds. Qed.

(** The paper's last footnote, for any number of types. *)
Theorem clock_beats_counter : Clock.clock_beats_counter.
Proof. exact Footnote.clock_beats_counter_holds. Qed.

(** Every CCB policy is strictly worse, unless all types have the same transform. *)
Theorem clock_strictly_beats_counter : Clock.clock_strictly_beats_counter.
Proof. exact Footnote.clock_strictly_beats_counter_holds. Qed.

(** ** The closing conjecture, for ranks that are fixed by the types

    These are ours, not the paper's. No theorem above rests on them. *)

(** For boosts by type, the scheduler that goes by ranks is the paper's. *)
Theorem boosts_are_rankings : Conjecture.boosts_are_rankings.
Proof. exact Schedule.boosts_are_rankings_holds. Qed.

(** No ranking has a smaller prefactor than gamma-CounterBoost. *)
Theorem best_of_all_rankings : Conjecture.best_of_all_rankings.
Proof. exact BestRanking.best_of_all_rankings_holds. Qed.

(** Nor has one that is drawn at random, even on average over the jobs of a path. *)
Theorem best_on_average : Conjecture.best_on_average.
Proof. exact BestRanking.best_on_average_holds. Qed.

(** ** The closing conjecture, if ranks may change *)

(** In one queue, a rule that sees only the types so far has a lighter tail. This too is ours. *)
Theorem conjecture_fails : Counterexample.conjecture_fails.
Proof. exact Lighter.conjecture_fails_holds. Qed.

(** ** The hypotheses can be met *)

(** A valid workload exists, and the ratio is not always 1. *)
Theorem not_empty : Witnesses.not_empty.
Proof. do 2 eexists. exact (conj Example.example_valid Example.example_ratio). Qed.

(** Every survival function has a law. *)
Theorem laws_exist : Queue.laws_exist.
Proof. exact Existence.laws_exist_holds. Qed.

(** It has one that is subadditive, too. *)
Theorem subadditive_laws_exist : Clock.subadditive_laws_exist.
Proof. exact Existence.subadditive_laws_exist_holds. Qed.

(** One queue's prefactor is 20/27. *)
Theorem example_queue : Queue.example_queue.
Proof. exact QueueExamples.example_queue_holds. Qed.

(** Some queues go into heavy traffic as Theorem 5 asks. *)
Theorem heavy_traffic_example : Witnesses.heavy_traffic_example.
Proof. exact QueueExamples.heavy_traffic_example_holds. Qed.

(** One queue, with two different transforms, is as [best_schedule_on_average] asks. *)
Theorem clock_example : Witnesses.clock_example.
Proof. exact ClockExample.clock_example_holds. Qed.

(** ** What they assume: the four axioms of the standard library's real numbers *)

Definition all_theorems :=
  (contextless_prefactor, single_swap, rationalise, perturb, i1, i2, i3, i4, i5, termination,
   raising, optimality, optimality_by_exchange, any_weights, heavy_traffic, heavy_traffic_boosts,
   queue_prefactor, waiting_prefactor, lightest_tail, heavy_traffic_queue,
   servers_are_blind, servers_agree, time_prefactor, best_of_all_schedules,
   best_schedule_on_average, clock_beats_counter, clock_strictly_beats_counter,
   boosts_are_rankings, best_of_all_rankings, best_on_average, conjecture_fails,
   not_empty, laws_exist, subadditive_laws_exist, example_queue, heavy_traffic_example,
   clock_example).

Print Assumptions all_theorems.
