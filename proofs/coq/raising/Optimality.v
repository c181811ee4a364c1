(** * Theorem 4, by the paper's route

    Lemmas 3 and 4 give a basis. The raising procedure then leads from the policy to
    gamma-CounterBoost by single swaps towards N*, and by Theorem 3 none of them does harm. *)

From Coq Require Import List ZArith Reals Lra Lia Relations.
From CounterBoost Require Import Statements Sums Strings Prefactor Procedure Perturb.
From CounterBoost Require Import Invariants Steps Termination.

Section Raising.
Variables (w : workload) (b : policy) (B : basis).
Let optimal := gamma_counterboost w (window b).
Hypotheses (is_good : good B) (same_W : W B = contexts w b).
Hypothesis same_target : same_policy w optimal (with_boosts optimal (target B)).

Definition policy_at (x : state) : policy := with_boosts b (now x).

(** The floors of the targets give N*. *)
Lemma n_star_by_targets s t : In s (W B) -> In t (W B) ->
  n_star w (own_type b s) (own_type b t) = Z.to_nat (gap (target B) s t).
Proof. rewrite same_W. intros s_in t_in. symmetry. now apply same_target. Qed.

(** Two policies whose N differ in one entry, by 1. *)
Lemma one_entry_larger x y s t : In s (W B) -> In t (W B) ->
  Z.to_nat (gap (now y) s t) = S (Z.to_nat (gap (now x) s t)) ->
  Z.to_nat (gap (now y) t s) = Z.to_nat (gap (now x) t s) ->
  (forall u v, In u (W B) -> In v (W B) -> (u, v) <> (s, t) -> (u, v) <> (t, s) ->
     gap (now y) u v = gap (now x) u v) ->
  one_more_pass w (policy_at x) (policy_at y) s t.
Proof.
  rewrite same_W. intros s_in t_in larger reverse others. repeat split; auto.
  intros u v u_in v_in other.
  destruct (string_eq_dec u t), (string_eq_dec v s); [now subst|..];
    apply (f_equal Z.to_nat), others; auto; congruence.
Qed.

(** Case 1 changes nothing. In case 2, k >= 1 adds a pass, k <= -1 removes one, and k = 0 does
    neither. *)
Lemma move_is_step n x y : run B n x -> move B x y -> step w (policy_at x) (policy_at y).
Proof.
  intros is_run [r case|f r q case].
  { apply unchanged. split; auto. intros s t s_in t_in. apply (f_equal Z.to_nat).
    apply (target_step_keeps_gaps B is_good n x is_run r); auto; now rewrite same_W. }
  pose proof (crossing_pair B is_good n x is_run f r q case) as pair.
  pose proof (crossing_keeps_gaps B is_good n x is_run f r q case) as others.
  assert (r <> f) by (apply (rising_not_fixed B x); apply case).
  destruct case as [[f_in _] [r_in _] _ _ _ _ _]. set (next := after_crossing B x f r q) in *.
  destruct (Z.lt_total 0 (- gap (now x) f r)) as [case_a|[case_c|case_b]].
  - apply pass_added with r f; [apply one_entry_larger; auto; lia|].
    change (Z.to_nat (gap (now next) r f) <= n_star w (own_type b r) (own_type b f))%nat.
    rewrite n_star_by_targets by auto. lia.
  - apply unchanged. split; auto. intros s t. change (contexts w _) with (contexts w b).
    rewrite <- same_W.
    intros s_in t_in. change (Z.to_nat (gap (now next) s t) = Z.to_nat (gap (now x) s t)).
    destruct (string_eq_dec s r), (string_eq_dec t f), (string_eq_dec s f), (string_eq_dec t r);
      try (rewrite others by congruence; reflexivity); try congruence; subst; lia.
  - apply pass_removed with f r; [apply one_entry_larger; auto; try lia; symmetry; auto|].
    change (n_star w (own_type b f) (own_type b r) < Z.to_nat (gap (now x) f r))%nat.
    rewrite n_star_by_targets by auto. lia.
Qed.

End Raising.

(** A chain of steps can be numbered. *)
Lemma numbered_path w b b' : clos_refl_trans_n1 _ (step w) b b' ->
  exists (n : nat) (path : nat -> policy),
  path 0%nat = b /\ path n = b' /\ forall k, (k < n)%nat -> step w (path k) (path (S k)).
Proof.
  induction 1 as [|c c' last _ (n & path & first & <- & steps)].
  - exists 0%nat, (fun _ => b). repeat split. lia.
  - exists (S n), (fun k => if (k <=? n)%nat then path k else c'). repeat split; auto.
    + now rewrite leb_correct_conv by lia.
    + intros k early. by_cases; [apply steps; lia|now replace k with n by lia].
Qed.

(** The path: perturb the policy, run the procedure, and unperturb the targets. *)
Theorem raising_holds : raising.
Proof.
  intros w b _. apply numbered_path.
  destruct (basis_exists w b (gamma_counterboost w (window b)) eq_refl)
    as (B & is_good & same_W & same_start & same_target).
  destruct (finished_run B is_good) as (n & x & is_run & finished).
  apply Relation_Operators.rtn1_trans with (policy_at b x).
  - apply unchanged. split; auto. intros s t s_in t_in. rewrite <- (proj2 same_target) by auto.
    unfold passes. simpl. now rewrite !finished by now rewrite same_W.
  - clear finished. induction is_run as [|n x y is_run IH moves]; econstructor.
    + apply unchanged, same_start.
    + constructor.
    + apply (move_is_step w b B is_good same_W same_target n x); auto.
    + exact IH.
Qed.

(** By Single Swap, no step raises the ratio. *)
Lemma step_does_no_harm w b b' : single_swap -> valid w -> step w b b' -> ratio w b' <= ratio w b.
Proof.
  intros criterion is_valid [same|s t one_more allowed|s t one_more forbidden].
  - right. now apply same_policy_same_ratio.
  - destruct (Req_dec (ratio w b') (ratio w b)) as [|changed]; [lra|].
    left. now apply (criterion w b b' s t).
  - apply Rnot_lt_le. intros rises.
    apply (criterion w b' b s t) in rises; auto; [|lra].
    unfold own_type in *. rewrite (proj1 one_more) in forbidden. lia.
Qed.

(** Theorem 4 follows from Single Swap and the path. *)
Theorem optimality_from : single_swap -> raising -> optimality.
Proof.
  intros criterion paths w b is_valid.
  destruct (paths w b is_valid) as (n & path & first & last & steps).
  rewrite <- (gamma_any_window w is_valid (window b)), <- last, <- first. clear first last.
  induction n as [|n IH]; [lra|].
  apply Rle_trans with (ratio w (path n)); auto using step_does_no_harm.
Qed.
