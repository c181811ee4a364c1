(** * Theorem 2's sum, over strings of any length

    The sum is one job's expected share of the tail. It comes out the same however many jobs we
    look at, so long as U + M of them stand on each side of the tagged one. *)

From Coq Require Import Arith List Reals Lra Lia.
From CounterBoost Require Import Statements Sums Strings Expectation ServiceOrder.

Section Workload.
Variable w : workload.
Hypothesis is_valid : valid w.

(** The factor that the job at m adds to the response time of the job at n. *)
Definition delay (b : policy) (t : arrivals) (n m : nat) : R :=
  if ahead b t m n then transform w (t m) else 1.

(** The transform of all the work, among L jobs, that is served no later than the job at n. *)
Definition work (b : policy) (L n : nat) (t : arrivals) : R := product (seq 0 L) (delay b t n).

(** The expectation of f, with the work of the job at n and of all older ones first taken out. *)
Definition discounted (L n : nat) (f : arrivals -> R) : R := expect w L f / mean w ^ (L - n).

(** U + M. *)
Definition horizon (b : policy) : nat := (reach w b + window b)%nat.

(** Work is positive. *)
Lemma work_pos b L n t : typed w t -> 0 < work b L n t.
Proof.
  intros t_typed. apply product_pos. intros m _.
  pose proof (transform_gt_1 w is_valid _ (t_typed m)). unfold delay. destruct ahead; lra.
Qed.

(** ** The sum as printed *)

(** The three products of Theorem 2, and the tagged job's own transform. *)
Lemma work_in_three_products b t : typed w t ->
  let U := reach w b in let K := horizon b in
  work b (2 * K + 1) K t =
    product (seq 1 U) (fun k => delay b t K (K + k))
    * product (seq 1 U) (fun l => delay b t K (K - l))
    * product (seq (U + 1) (window b)) (fun m => transform w (t (K + m)%nat))
    * transform w (t K).
Proof.
  intros t_typed U K. unfold work. set (M := window b).
  assert (K_is : K = (U + M)%nat) by reflexivity.
  replace (2 * K + 1)%nat with (M + (U + (1 + (U + M))))%nat by lia. rewrite !product_split.
  replace (0 + M + U)%nat with K by lia. rewrite <- (Nat.add_assoc K), !(product_offset K).
  rewrite (product_one (seq 0 M)), (product_backwards U (0 + M)), (Nat.add_comm 1 U).
  - rewrite (product_ext (seq (U + 1) M) _ (fun m => transform w (t (K + m)%nat))).
    + replace (0 + M + U)%nat with K by lia. simpl. unfold delay at 2. rewrite ahead_refl. ring.
    + intros m far%in_seq. unfold delay. rewrite (ahead_far w) by (auto; lia). by_cases. auto.
  - intros m far%in_seq. unfold delay. rewrite (ahead_far w) by (auto; lia). by_cases. auto.
Qed.

(** Within a string, a context is a stretch of it. *)
Lemma context_in_string M v place : (M <= place)%nat -> (place + M < length v)%nat ->
  firstn (2 * M + 1) (skipn (place - M) v) = context_at M (of_string v) place.
Proof.
  intros newer older. rewrite stretch_by_entries by lia.
  apply map_ext. intros j. unfold of_string. f_equal. lia.
Qed.

(** A string of the workload's types gives arrivals of those types. *)
Lemma string_typed n v : In v (strings (types w) n) -> typed w (of_string v).
Proof.
  intros [_ small]%in_strings place. rewrite Forall_forall in small. unfold of_string.
  destruct (nth_in_or_default place v 0%nat) as [inside| ->]; [|now apply first_type_in].
  apply in_all_types. auto.
Qed.

(** p_i c_W^(i) S_i / c_Z is the expected work of a tagged job, where that is of type i. *)
Lemma waiting_as_expectation b i : In i (all_types w) ->
  let K := horizon b in
  probability w i * waiting w b i * transform w i =
  expect w (2 * K + 1) (fun t => if (t K =? i)%nat then work b (2 * K + 1) K t else 0) / mean w ^ K.
Proof.
  intros inside K. unfold waiting. cbv zeta. fold (horizon b). fold K.
  rewrite expect_over_strings, sum_filter.
  match goal with |- ?p * (?x / ?m) * ?s = _ => replace (p * (x / m) * s) with (p * s * x / m)
    by (unfold Rdiv; ring) end.
  f_equal. rewrite <- sum_scale. apply sum_ext. intros v v_in.
  change (of_string v K) with (nth K v 0%nat).
  destruct (Nat.eqb_spec (nth K v 0%nat) i) as [own|]; [|ring].
  pose proof (work_in_three_products b _ (string_typed _ _ v_in)) as products.
  cbv zeta in products. fold K in products. rewrite products. clear products.
  apply in_strings in v_in. destruct v_in as [long _].
  assert (K_is : K = (reach w b + window b)%nat) by reflexivity.
  erewrite (product_ext (seq 1 _) _ (fun k => delay b (of_string v) K (K + k))).
  erewrite (product_ext (seq 1 _) (fun l => if (_ : bool) then 1 else _)
    (fun l => delay b (of_string v) K (K - l))).
  - unfold of_string. rewrite own. field. apply Rgt_not_eq. now apply probability_pos.
  - intros l near%in_seq. rewrite !context_in_string by lia. unfold delay, ahead, passes_at.
    by_cases; auto.
  - intros k near%in_seq. rewrite !context_in_string by lia. unfold delay, ahead, passes_at.
    by_cases; auto.
Qed.

(** So the ratio is the discounted work of the middle job of 2(U + M) + 1. *)
Lemma ratio_as_printed b :
  let K := horizon b in ratio w b = discounted (2 * K + 1) K (work b (2 * K + 1) K).
Proof.
  intros K. unfold ratio, discounted. replace (2 * K + 1 - K)%nat with (S K) by lia.
  pose proof (mean_gt_1 w is_valid). pose proof (mean_power_pos w is_valid K).
  erewrite sum_ext
    by (intros i inside; rewrite (waiting_as_expectation b i inside); apply Rmult_comm).
  fold K. rewrite sum_scale, <- expect_sum.
  rewrite (expect_ext w is_valid _ _ (work b (2 * K + 1) K)); [cbn [pow]; field; lra|].
  intros t t_typed. rewrite (sum_single _ (t K)); [|apply seq_NoDup|auto|intros]; by_cases; auto.
Qed.

(** ** Longer strings *)

(** A job that arrives more than U + M after the tagged one changes nothing. *)
Lemma work_newer b L n i t : typed w (push i t) -> (horizon b <= n)%nat ->
  work b (S L) (S n) (push i t) = work b L n t.
Proof.
  unfold horizon. intros pushed_typed deep.
  assert (t_typed : typed w t) by (intros place; apply (pushed_typed (S place))).
  unfold work. rewrite product_first. unfold delay at 1. rewrite (ahead_far w) by (auto; lia).
  simpl (_ <? _)%nat. rewrite Rmult_1_l. apply product_ext. intros m _. unfold delay.
  destruct (le_lt_dec (window b) m) as [whole|short].
  - unfold ahead, passes_at. now rewrite !context_at_push by lia.
  - now rewrite !(ahead_far w) by (auto; lia).
Qed.

(** The work reads no job that is older than the tagged one by more than U + M. *)
Lemma work_reads b L n t t' : typed w t -> typed w t' -> (n + horizon b < L)%nat ->
  (forall place, (place < L)%nat -> t place = t' place) -> work b L n t = work b L n t'.
Proof.
  unfold horizon. intros t_typed t'_typed long agree. apply product_ext. intros m inside%in_seq.
  unfold delay. rewrite agree by lia. destruct (le_lt_dec m (n + reach w b)) as [near|far].
  - unfold ahead, passes_at. now rewrite !(context_at_reads _ t t') by (intros; apply agree; lia).
  - now rewrite !(ahead_far w) by (auto; lia).
Qed.

(** The tagged job's work may be weighted by something that depends on nearby types alone. *)
Definition nearby (K : nat) (weight : nat -> arrivals -> R) : Prop :=
  (forall n i t, (K <= n)%nat -> weight (S n) (push i t) = weight n t) /\
  (forall n L, (n + K < L)%nat -> reads w L (weight n)).

Section Weighted.
Variables (b : policy) (K : nat) (weight : nat -> arrivals -> R).
Hypotheses (wide : (horizon b <= K)%nat) (is_nearby : nearby K weight).

Definition weighted_share (L n : nat) : R := discounted L n (fun t => weight n t * work b L n t).

(** One more job at the new end changes nothing. *)
Lemma share_newer L n : (K <= n)%nat -> weighted_share (S L) (S n) = weighted_share L n.
Proof.
  intros deep. unfold weighted_share, discounted. f_equal. cbn [expect].
  rewrite <- (average_constant w is_valid (expect w L _)). apply average_ext. intros i inside.
  apply expect_ext; auto. intros t t_typed.
  rewrite (proj1 is_nearby), work_newer; auto; [intros [|place]; simpl; auto|lia].
Qed.

(** One more job at the old end adds a factor S, which the discount takes out again. *)
Lemma share_older L n : (n + K < L)%nat -> weighted_share (S L) n = weighted_share L n.
Proof.
  intros long. unfold weighted_share, discounted.
  rewrite (expect_ext w is_valid _ _ (fun t => weight n t * work b L n t * transform w (t L))).
  - rewrite (expect_oldest w is_valid).
    + replace (S L - n)%nat with (S (L - n)) by lia. change (average w _) with (mean w). simpl.
      pose proof (mean_gt_1 w is_valid). pose proof (mean_power_pos w is_valid (L - n)). field. lra.
    + intros t t' t_typed t'_typed agree.
      rewrite (proj2 is_nearby n L long t t'), (work_reads b L n t t'); auto. lia.
  - intros t t_typed. unfold work. rewrite product_last. unfold delay at 2.
    rewrite (ahead_far w) by (unfold horizon in wide; auto; lia). by_cases. simpl. ring.
Qed.

(** So the share is the same at every place that has K jobs on each side. *)
Lemma share_steady L n : (K <= n)%nat -> (n + K < L)%nat ->
  weighted_share L n = weighted_share (2 * K + 1) K.
Proof.
  intros deep. revert L. induction deep as [|n deep IH]; intros L long.
  - induction long as [|L long IH]; [f_equal; lia|]. now rewrite share_older.
  - destruct L as [|L]; [lia|]. rewrite share_newer, IH; auto. lia.
Qed.

End Weighted.

(** The ratio is the discounted work of any job with U + M others on each side. *)
Theorem ratio_anywhere b L n : (horizon b <= n)%nat -> (n + horizon b < L)%nat ->
  ratio w b = discounted L n (work b L n).
Proof.
  intros deep long.
  assert (plain : forall L n, discounted L n (work b L n) = weighted_share b (fun _ _ => 1) L n).
  { intros. unfold weighted_share, discounted. now rewrite expect_scale, Rmult_1_l. }
  rewrite ratio_as_printed, !plain. symmetry. apply share_steady; auto. now split.
Qed.

(** Policies that serve every sequence in the same order have the same ratio. *)
Lemma same_order_same_ratio b b' :
  (forall t m n, typed w t -> passes_at b' t m n = passes_at b t m n) -> ratio w b' = ratio w b.
Proof.
  intros same. set (K := (horizon b + horizon b')%nat).
  rewrite !(ratio_anywhere _ (2 * K + 1) K) by lia. unfold discounted. f_equal.
  apply expect_ext; auto. intros t t_typed. apply product_ext. intros m _.
  unfold delay, ahead. now rewrite !same.
Qed.

(** The ratio depends on N alone. *)
Corollary same_policy_same_ratio b b' : same_policy w b b' -> ratio w b' = ratio w b.
Proof.
  intros [same_window same]. apply same_order_same_ratio. intros t m n t_typed.
  unfold passes_at. rewrite same_window. apply same; now apply context_at_in.
Qed.

(** A wider window does not change gamma-CounterBoost's ratio. *)
Corollary gamma_any_window M : ratio w (gamma_counterboost w M) = ratio w (gamma_counterboost w 0).
Proof. apply same_order_same_ratio. intros. now rewrite !passes_at_gamma. Qed.

End Workload.
