(** * Theorem 1: the prefactor of a policy without contexts

    With M = 0 each nearby job acts on the tagged one independently of the others, so Theorem 2's
    sum is a product with one factor for each place. Equal factors then gather into powers. *)

From Coq Require Import List Reals Lra Lia.
From CounterBoost Require Import Statements Sums Floors Strings Expectation ServiceOrder Prefactor.
Import ListNotations.

(** A product that is constant between rising breakpoints is a product of powers. *)
Lemma product_rising (cut : nat -> nat) (value f : nat -> R) i n :
  (forall j, (i < j <= i + n)%nat -> (cut (j - 1) <= cut j)%nat /\
     forall k, (cut (j - 1) < k <= cut j)%nat -> f k = value j) ->
  product (seq 1 (cut (i + n)%nat)) f
  = product (seq 1 (cut i)) f
    * product (seq (i + 1) n) (fun j => value j ^ (cut j - cut (j - 1))%nat).
Proof.
  induction n as [|n IH]; intros steps; [rewrite Nat.add_0_r; simpl; ring|].
  rewrite product_last, <- Rmult_assoc, <- IH by (intros; apply steps; lia).
  replace (i + 1 + n)%nat with (i + S n)%nat by lia.
  destruct (steps (i + S n)%nat) as [rises equal]; [lia|].
  replace (i + S n - 1)%nat with (i + n)%nat in * by lia.
  rewrite <- (product_constant _ (1 + cut (i + n)%nat) _ f), <- product_split
    by (intros; apply equal; lia).
  do 2 f_equal. lia.
Qed.

(** The same for falling breakpoints. *)
Lemma product_falling (cut : nat -> nat) (value f : nat -> R) n :
  (forall j, (0 < j <= n)%nat -> (cut j <= cut (j - 1))%nat /\
     forall k, (cut j < k <= cut (j - 1))%nat -> f k = value j) ->
  product (seq 1 (cut 0%nat)) f
  = product (seq 1 (cut n)) f * product (seq 1 n) (fun j => value j ^ (cut (j - 1) - cut j)%nat).
Proof.
  induction n as [|n IH]; intros steps; [simpl; ring|].
  rewrite product_last, IH by (intros; apply steps; lia).
  change (1 + n)%nat with (S n). destruct (steps (S n)) as [falls equal]; [lia|].
  replace (S n - 1)%nat with n in * by lia.
  replace (cut n) with (cut (S n) + (cut n - cut (S n)))%nat at 1 by lia.
  rewrite product_split, (product_constant (_ - _) _ (value (S n))) by (intros; apply equal; lia).
  ring.
Qed.

(** Factors of 1 at the end of a product can go. *)
Lemma product_cut_short m n f : (m <= n)%nat -> (forall k, (m < k)%nat -> f k = 1) ->
  product (seq 1 n) f = product (seq 1 m) f.
Proof.
  intros shorter ones. replace n with (m + (n - m))%nat by lia.
  rewrite product_split, (product_one (seq _ (n - m))); [ring|].
  intros k late%in_seq. apply ones. lia.
Qed.

Section Policy.
Variables (w : workload) (b : policy) (i : nat).
Hypotheses (is_valid : valid w) (no_context : window b = 0%nat) (i_in : In i (all_types w)).

Let N i j := passes b [i] [j].
Let U := reach w b.

(** The factor for the job that arrives l places later, and for the one k places earlier. *)
Definition later_factor (l : nat) : R :=
  average w (fun j => if (l <=? N j i)%nat then transform w j else 1).
Definition earlier_factor (k : nat) : R :=
  average w (fun j => if (N i j <? k)%nat then transform w j else 1).

(** U bounds N between types. *)
Lemma N_le_reach j k : In j (all_types w) -> In k (all_types w) -> (N j k <= U)%nat.
Proof.
  intros j_in k_in. apply passes_le_reach; apply in_strings; rewrite no_context;
    repeat constructor; now apply in_all_types.
Qed.

(** What the job at a place, if of type j, contributes for a tagged job of type i at place U. *)
Definition contribution (place j : nat) : R :=
  if (place =? U)%nat then (if (j =? i)%nat then transform w j else 0)
  else if (if (place <? U)%nat then (U - place <=? N j i)%nat else (N i j <? place - U)%nat)
       then transform w j else 1.

(** The tagged job's work is the product of the contributions. *)
Lemma work_factorises t :
  (if (t U =? i)%nat then work w b (2 * U + 1) U t else 0)
  = product (seq 0 (2 * U + 1)) (fun place => contribution place (t place)).
Proof.
  destruct (Nat.eqb_spec (t U) i) as [own|other].
  - apply product_ext. intros m _. unfold delay, ahead, passes_at, context_at, contribution, N.
    rewrite no_context. simpl map. rewrite !Nat.sub_0_r, !Nat.add_0_r, own.
    destruct (Nat.eqb_spec m U) as [->|]; by_cases; auto.
  - replace (2 * U + 1)%nat with (U + S U)%nat by lia. rewrite product_split, product_first.
    unfold contribution at 2. simpl (0 + U)%nat. by_cases. ring.
Qed.

(** Theorem 2 with M = 0. *)
Lemma waiting_by_places :
  waiting w b i = product (seq 1 U) later_factor
    * product (seq 1 U) (fun k => earlier_factor k / mean w).
Proof.
  pose proof (probability_pos w is_valid i i_in). pose proof (transform_gt_1 w is_valid i i_in).
  apply Rmult_eq_reg_l with (probability w i); [|lra].
  apply Rmult_eq_reg_r with (transform w i); [|lra].
  rewrite waiting_as_expectation by auto. unfold horizon. rewrite no_context, Nat.add_0_r. fold U.
  rewrite (expect_ext w is_valid _ _ _ (fun t _ => work_factorises t)), expect_product by auto.
  replace (2 * U + 1)%nat with (U + (1 + U))%nat by lia.
  rewrite !product_split, (product_backwards U 0), (product_offset (0 + U) 1). simpl (0 + U)%nat.
  rewrite (product_ext (seq 1 U) _ later_factor),
    (product_ext (seq 1 U) (fun k => average w _) earlier_factor).
  - unfold Rdiv at 2. rewrite (product_mult _ earlier_factor).
    rewrite (product_constant U 1 (/ mean w) (fun _ => / mean w)), pow_inv by auto.
    unfold contribution. simpl. rewrite Nat.eqb_refl, average_at by auto. unfold Rdiv. ring.
  - intros k near%in_seq. apply average_ext. intros j _. unfold contribution. by_cases; auto.
  - intros l near%in_seq. apply average_ext. intros j _. unfold contribution. by_cases; auto.
Qed.

(** ** With the types labelled by decreasing boost *)

Hypothesis labelled : forall j, (j + 1 < types w)%nat -> boost b [(j + 1)%nat] <= boost b [j].

(** A later type then passes less, and is passed more. *)
Lemma N_monotone j k : (j <= k < types w)%nat -> (N k i <= N j i)%nat /\ (N i j <= N i k)%nat.
Proof.
  intros [later inside]. assert (boost b [k] <= boost b [j]).
  { induction later as [|k later IH]; [lra|]. eapply Rle_trans, IH; [|lia].
    rewrite <- Nat.add_1_r. apply labelled. lia. }
  split; apply whole_places_monotone; lra.
Qed.

(** No type passes itself. *)
Lemma N_self : N i i = 0%nat.
Proof. apply whole_places_small. lra. Qed.

(** The later arrivals give the first product of Theorem 1. *)
Lemma later_factors : product (seq 1 U) later_factor
  = product (seq 1 i) (fun j => partial_mean w j ^ (N (j - 1) i - N j i)%nat).
Proof.
  pose proof (proj1 (in_all_types w i) i_in) as i_small.
  rewrite (product_cut_short (N 0%nat i)); auto using N_le_reach, first_type_in.
  - rewrite (product_falling (fun j => N j i) (partial_mean w) _ i), N_self; [simpl; ring|].
    intros j range. split; [apply N_monotone; lia|]. intros l between. apply average_ext.
    intros k inside%in_all_types.
    pose proof (N_monotone j k). pose proof (N_monotone k (j - 1)). by_cases; auto.
  - intros l far. rewrite <- (average_constant w is_valid 1). apply average_ext.
    intros j inside%in_all_types. pose proof (N_monotone 0 j). by_cases; auto.
Qed.

(** The earlier arrivals give the second. *)
Lemma earlier_factors : product (seq 1 U) (fun k => earlier_factor k / mean w)
  = product (seq (i + 1) (types w - (i + 1)))
    (fun j => (partial_mean w j / mean w) ^ (N i j - N i (j - 1))%nat).
Proof.
  pose proof (proj1 (in_all_types w i) i_in) as i_small. set (n := (types w - (i + 1))%nat).
  rewrite (product_cut_short (N i (i + n)%nat)).
  - rewrite (product_rising (N i) (fun j => partial_mean w j / mean w)), N_self; [simpl; ring|].
    intros j range. split; [apply N_monotone; lia|]. intros l between. f_equal. apply average_ext.
    intros k inside%in_all_types.
    pose proof (N_monotone j k). pose proof (N_monotone k (j - 1)). by_cases; auto.
  - apply N_le_reach; auto. apply in_all_types. lia.
  - intros l far. pose proof (mean_gt_1 w is_valid).
    replace (earlier_factor l) with (mean w); [field; lra|]. apply average_ext.
    intros j inside%in_all_types. pose proof (N_monotone j (i + n)). by_cases; auto.
Qed.

End Policy.

(** Theorem 1. *)
Theorem contextless_prefactor_holds : contextless_prefactor.
Proof.
  intros w b i is_valid no_context i_in labelled.
  now rewrite waiting_by_places, later_factors, earlier_factors.
Qed.
