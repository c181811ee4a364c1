(** * All origins together

    Each job is recent for L origins at most, and the charges on an old job add up to 1 at most. So
    the jobs of a path pay for all origins with a factor L + C0. Each origin costs about L times
    gamma-CounterBoost's ratio times E[e^(theta V)]. Since C0 does not depend on L, a job pays
    about that ratio times E[e^(theta V)] on average, whatever the ranking. *)

From Coq Require Import Arith Bool List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Conjecture Sums Floors Expectation ServiceOrder.
From CounterBoost Require Import Prefactor BatchOrder Exchange Eventually Averaging Variation Jobs.
From CounterBoost Require Import Independence Backlog Waiting OldJobs HugeJob RecentJobs Origin.
From CounterBoost Require Import Payments.
From CounterBoost Require QueuePrefactor.

(** F is a ramp that is at least e^(theta x), up to a cap. *)
Record covers (theta cap : R) (F : R -> R) : Prop := {
  covers_ramp : ramp F;
  covers_exp x : x <= cap -> exp (theta * x) <= F x }.

(** The ranks of n jobs with these types. *)
Definition key_of (rank : ranking) (n : nat) (types : arrivals) : nat -> R :=
  rank (rev (map types (seq 0 n))).

(** The mean of the sum of F(R), over the n jobs of a path. *)
Definition paid (w : workload) (q : queue) (rank : ranking) (n : nat) (F : R -> R) : R :=
  sum (seq 0 n) (fun j => over_paths w q n (fun path => F (response_by rank path j))).

Section Queue.
Variables (w : workload) (q : queue).
Hypothesis is_described : describes w q.
Let is_valid : valid w := proj1 is_described.
Local Notation tame := (tame (proper w) heavier).

(** Once the types are drawn, the ranks are fixed. *)
Lemma paid_by_types rank n F : ramp F -> paid w q rank n F = expect w n (fun types =>
  given_types q n types (fun t =>
    sum (seq 0 n) (fun i => F (response_at n (key_of rank n types) t i)))).
Proof.
  intros is_ramp. rewrite (expect_ext w is_valid n _ (fun types => sum (seq 0 n) (fun i =>
    given_types q n types (fun t => F (response_at n (key_of rank n types) t i))))).
  - unfold paid. rewrite expect_sum, sum_backwards. apply sum_ext. intros i ?%in_seq.
    rewrite <- types_first, over_paths_is by (auto; intros; apply response_tame; auto; lia).
    f_equal. extensionality t. unfold response_at, key_of, kinds.
    now rewrite <- map_map, <- map_rev.
  - intros types is_typed. apply (of_sum (given_rules w q is_valid n types is_typed)).
    intros i ?%in_seq. apply response_tame; auto. lia.
Qed.

(** Phi looks only at the types of its L jobs, ... *)
Lemma least_cost_reads L types types' : (forall i, (i < L)%nat -> types i = types' i) ->
  least_cost_of w L types = least_cost_of w L types'.
Proof.
  intros same. unfold least_cost_of. f_equal. apply sum_ext. intros j ?%in_seq. f_equal.
  apply product_ext. intros i ?%in_seq. unfold ahead, passes_at.
  rewrite !(context_at_reads _ types types'), same; auto; simpl; intros; try apply same; lia.
Qed.

(** ... is not negative, and is tame. *)
Lemma least_cost_tame L : (forall types, typed w types -> 0 <= least_cost_of w L types) /\
  tame (fun t => least_cost_of w L (kinds t)).
Proof.
  pose proof (mean_power_pos w is_valid) as powers.
  set (most := 1 + sum (all_types w) (transform w)).
  assert (range : forall types, typed w types -> 0 <= least_cost_of w L types
    <= sum (seq 0 L) (fun j => mean w ^ j * product (seq 0 L) (fun _ => most)) / mean w ^ L).
  { intros types is_typed.
    assert (each : forall (c : nat -> bool), 0 <= product (seq 0 L) (fun i =>
      if c i then transform w (types i) else 1) <= product (seq 0 L) (fun _ => most)).
    { intros c. apply product_between. intros i _.
      pose proof (transform_gt_1 w is_valid _ (is_typed i)).
      assert (transform w (types i) <= sum (all_types w) (transform w))
        by (apply term_le_sum; [intros j ?%(transform_gt_1 w is_valid); lra|apply is_typed]).
      unfold most. destruct (c i); lra. }
    pose proof (Rlt_le _ _ (Rinv_0_lt_compat _ (powers L))).
    split; [apply Rmult_le_pos; auto; apply sum_nonneg|apply Rmult_le_compat_r, sum_le; auto];
      intros j _; [apply Rmult_le_pos|apply Rmult_le_compat_l]; auto using Rlt_le; apply each. }
  split; [apply range|].
  apply tame_rising; [eexists _, _; intros t ok; apply range; intro; apply ok|].
  intros t t' _ _ order. right. apply least_cost_reads. intros i _. apply order.
Qed.

Section Origins.
Variables (n L J : nat) (keep g M theta K long : R) (grow F : R -> R).
Hypotheses (cut : keeps w q keep g grow) (theta_range : decay q / 2 <= theta <= decay q).
Hypothesis grow_below : forall s, 0 <= s -> grow s <= exp (theta * Rmin s M).
Hypotheses (M_pos : 0 <= M) (F_pos : forall x, 0 <= F x).
Hypothesis is_cover : covers theta (INR (S J) * long + K + INR (S L) * M) F.
Local Notation Q := (weight theta (INR (S L) * g) K long (S J)).
Let Q_tame : tame Q.
Proof. apply weight_tame. pose proof (decay_pos w q is_described). lra. Qed.

(** The batch at place a, if the last old job is at k; and the event that it is, with its weight. *)
Let batch_at key a k (t : jobs) : R := batch w q g grow L (fun i j => before n key (a + i) (a + j))
  (fun i => before n key (a + i) (a + S L + k)) (beyond a t).
Let chosen key a k (t : jobs) : R :=
  (if (last_old n key (a + S L) (S J) t =? k)%nat then 1 else 0) * Q (beyond (a + S L) t).

(** What the origin costs. *)
Let cost_at key a (t : jobs) : R :=
  sum (seq 0 (S J)) (fun k => batch_at key a k t * chosen key a k t).

(** What it would cost in the best order. *)
Let ideal a (types : arrivals) (t : jobs) : R :=
  least_cost_of w (S L) (fun i => types (a + i)%nat) * Q (beyond (a + S L) t).

(** Just one k is chosen. *)
Lemma one_is_chosen key a f t : proper w t -> (a + S L + S J <= n)%nat ->
  sum (seq 0 (S J)) (fun k => f k * chosen key a k t)
  = Q (beyond (a + S L) t) * f (last_old n key (a + S L) (S J) t).
Proof.
  intros ok fits. destruct (last_old_is w n key (a + S L) (S J) t ok) as [old _]; try lia.
  rewrite (sum_single _ (last_old n key (a + S L) (S J) t));
    [|apply seq_NoDup|apply in_seq; lia|intros];
    unfold chosen; by_cases; ring.
Qed.

(** On one path, the jobs pay for all origins. *)
Lemma origins_are_paid key count t : proper w t -> (count + S L + S J <= n)%nat ->
  sum (seq 0 count) (fun a => cost_at key a t)
  <= (INR (S L) + C0 w q) * sum (seq 0 n) (fun i => F (response_at n key t i)).
Proof.
  intros ok fits. eapply Rle_trans; [apply sum_le; intros a ?%in_seq; unfold cost_at|].
  { rewrite (one_is_chosen key a (fun k => batch_at key a k t)) by (auto; lia).
    apply (origin_is_paid w n key q keep g M theta K long grow F); auto; [|lia].
    intros x z ? ?. destruct is_cover as [[? _] ?]. eauto using Rle_trans. }
  rewrite sum_plus, sum_scale, Rmult_plus_distr_r, !(sum_swap (seq 0 count)). apply Rplus_le_compat.
  - rewrite <- (sum_constant _ 0 _ (fun _ => sum (seq 0 n) (fun i => F (response_at n key t i))))
      by auto.
    apply sum_le. intros j ?%in_seq. eapply Rle_trans, (sum_longer (j + count)); auto; [|lia].
    rewrite sum_split, <- (Rplus_0_l (sum (seq 0 count) _)) at 1.
    apply Rplus_le_compat; [now apply sum_nonneg|]. apply sum_le. intros a _. rewrite Nat.add_comm.
    lra.
  - apply Rmult_le_compat_l; [now apply Rlt_le, C0_pos|]. apply sum_le. intros i _.
    rewrite sum_scale.
    replace (sum _ _) with (fade theta t i (count + L) - fade theta t i (0 + L))
      by (symmetry; exact (sum_telescopes count (fun a => fade theta t i (a + L)))).
    pose proof (decay_pos w q is_described).
    pose proof (fun o => fade_range w theta t i o ok ltac:(lra)) as range.
    generalize (range (count + L)%nat) (range (0 + L)%nat) (F_pos (response_at n key t i)). nra.
Qed.

(** Both factors of the cost are tame. *)
Lemma factors_tame key a k : (a + S L + S J <= n)%nat ->
  tame (batch_at key a k) /\ tame (chosen key a k).
Proof.
  intros fits. split; [eapply (tame_beyond w a), batch_tame; eauto|].
  apply tame_mult; [now apply (last_old_tame w n key _ _ (fun i => if (i =? k)%nat then 1 else 0))
    |].
  now apply tame_beyond.
Qed.

(** Given the types, the recent jobs are independent of which old job is last. *)
Lemma batch_and_choice key a k types : typed w types -> (a + S L + S J <= n)%nat ->
  (keep * keep) ^ S L * least_cost_of w (S L) (fun i => types (a + i)%nat) * given_types q n types
    (chosen key a k)
  <= given_types q n types (fun t => batch_at key a k t * chosen key a k t).
Proof.
  intros is_typed fits. destruct (factors_tame key a k fits) as [?%tame_bounded ?%tame_bounded].
  assert (signs : forall t, 0 <= chosen key a k t)
    by (intros; apply Rmult_le_pos; [by_cases; lra|apply weight_nonneg]).
  pose proof (typed_rules w q types is_typed) as rules.
  pose proof (before_is_total n key) as [? ? ? ?].
  rewrite given_in_turn, (independent w is_valid (a + S L)); auto; [|lia|..].
  - pose proof (in_turn_rules w is_valid n _ rules) as all. apply Rmult_le_compat_r.
    { rewrite <- (of_constant all 0). apply (of_le all); auto using bounded_constant. }
    unfold batch_at. rewrite (in_the_middle w is_valid _ a (S L)),
      <- (given_in_turn q _ (fun i => types (a + i)%nat));
      auto using batch_looks; [|eapply tame_bounded, batch_tame; eauto|lia].
    apply batch_mean; auto; [intro; apply is_typed| |intros i j; apply order_trans].
    split; auto; [|intros l m i; apply order_trans]. intros i j ?.
    apply order_strict. lia.
  - intros t ok. split; auto. eapply batch_nonneg; eauto. intro. apply ok.
  - intros t t' ok ok' same. apply batch_looks; [intro; apply ok|intro; apply ok'|]. intros.
    apply same. lia.
  - intros t t' ok ok' same. unfold chosen. rewrite (last_old_looks w n key _ _ t t') by auto.
    do 2 f_equal. extensionality i. apply same. lia.
Qed.

(** So, whichever it is, an origin costs nearly Phi times its weight. *)
Lemma origin_costs key a types : typed w types -> (a + S L + S J <= n)%nat ->
  (keep * keep) ^ S L * given_types q n types (ideal a types)
  <= given_types q n types (cost_at key a).
Proof.
  intros is_typed fits. pose proof (given_rules w q is_valid n types is_typed) as rules.
  pose proof (fun k => factors_tame key a k fits) as each. unfold cost_at, ideal.
  rewrite (of_sum rules) by (intros; apply tame_mult; apply each).
  eapply Rle_trans, sum_le; [|intros k _; now apply batch_and_choice].
  rewrite sum_scale, <- (of_sum rules), (of_scale_tame rules), Rmult_assoc
    by (intros; auto using tame_beyond; apply each).
  right. do 2 f_equal. symmetry. apply (of_same rules); [eapply tame_bounded, tame_beyond, Q_tame|].
  intros t ok. rewrite <- (Rmult_1_r (Q _)), <- (one_is_chosen key a (fun _ => 1)) by auto.
  apply sum_ext. intros. ring.
Qed.

(** The types of the recent jobs are independent of the weight. *)
Lemma types_and_weight a : (a + S L + S J <= n)%nat ->
  expect w n (fun types => given_types q n types (ideal a types))
  = expect w (S L) (least_cost_of w (S L)) * over_jobs w q (S J) Q.
Proof.
  intros fits. destruct (least_cost_tame (S L)) as [signs Phi_tame].
  pose proof (random_rules w q is_valid) as rules.
  set (Phi t := least_cost_of w (S L) (kinds t)) in *.
  assert (looks : looks_at (proper w) (fun place => place < S L)%nat Phi)
    by (intros t t' _ _ same; apply least_cost_reads; intros; unfold kinds; now rewrite same).
  unfold ideal. rewrite <- types_first by auto using tame_scale, tame_beyond.
  rewrite over_jobs_in_turn, (independent w is_valid (a + S L) n _ (fun t => Phi (beyond a t))
    (fun t => Q (beyond (a + S L) t)));
    try apply (tame_bounded (below := heavier)); auto using tame_beyond; [|lia|..].
  - rewrite (in_the_middle w is_valid _ a (S L) n Phi), (in_the_middle w is_valid _ _ (S J) n Q),
      <- !over_jobs_in_turn;
      eauto using tame_bounded, weight_looks; [|lia]. f_equal. unfold Phi.
    rewrite (types_first w q is_valid _ (fun types _ => least_cost_of w (S L) types))
      by auto using tame_constant.
    apply expect_ext; auto. intros types is_typed. now apply (given_rules w q).
  - intros t ok. split; [apply signs; intro; apply ok|apply weight_nonneg].
  - intros t t' ok ok' same. apply looks; [intro; apply ok|intro; apply ok'|]. intros. apply same.
    lia.
  - intros t t' _ _ same. f_equal. extensionality i. apply same. lia.
Qed.

(** The ranking appears only on the right. *)
Theorem origins_on_average rank count : (count + S L + S J <= n)%nat ->
  INR count * ((keep * keep) ^ S L * (expect w (S L) (least_cost_of w (S L)) * over_jobs w q
    (S J) Q))
  <= (INR (S L) + C0 w q) * paid w q rank n F.
Proof.
  intros fits. rewrite <- (sum_constant count 0 _ (fun a => expect w n (fun types =>
    (keep * keep) ^ S L * given_types q n types (ideal a types))))
    by (intros a ?; now rewrite expect_scale, types_and_weight by lia).
  rewrite paid_by_types, <- expect_scale, <- expect_sum by apply is_cover.
  apply expect_le; auto. intros types is_typed. set (key := key_of rank n types).
  pose proof (given_rules w q is_valid n types is_typed) as rules.
  assert (costs : forall a, In a (seq 0 count) -> tame (cost_at key a))
    by (intros a ?%in_seq; apply tame_sum; intros; apply tame_mult; apply factors_tame; lia).
  assert (pays : tame (fun t => sum (seq 0 n) (fun i => F (response_at n key t i))))
    by (apply tame_sum; intros i ?%in_seq; apply response_tame; [apply is_cover|lia]).
  eapply Rle_trans; [apply sum_le; intros a ?%in_seq; apply (origin_costs key); auto; lia|].
  rewrite <- (of_sum rules), <- (of_scale_tame rules) by auto.
  apply (of_le_tame rules); auto using tame_sum, tame_scale, origins_are_paid.
Qed.

End Origins.

Local Notation best := (ratio w (gamma_counterboost w 0)).

(** A long enough batch costs nearly the best ratio for each of L + C0. *)
Lemma long_batch rho : 0 < rho < best ->
  exists L, rho * (INR (S L) + C0 w q) <= expect w (S L) (least_cost_of w (S L)).
Proof.
  intros range. set (b := gamma_counterboost w 0) in *. set (U := horizon w b).
  destruct (enough_steps (ratio w b - rho) (rho * (2 * INR U + C0 w q))) as [m long]; [lra|].
  exists (U + m + U)%nat. replace (S (U + m + U)) with (U + S m + U)%nat by lia.
  destruct (total_share w is_valid b U (S m) (le_n _)) as [least _].
  set (L := (U + S m + U)%nat) in *.
  rewrite (expect_ext w is_valid L _ (fun types => / mean w ^ L * cost w b L types))
    by (intros; apply Rmult_comm).
  rewrite expect_scale, expected_cost, <- Rmult_assoc, Rinv_l
    by (auto; now apply Rgt_not_eq, mean_power_pos).
  unfold L at 1. rewrite !plus_INR, S_INR in *. lra.
Qed.

(** With mild enough cut-offs, it still does. *)
Lemma batch_and_cutoffs rho : 0 < rho < best -> exists L keep, 0 < keep < 1 /\
  rho * (INR (S L) + C0 w q) <= (keep * keep) ^ S L * expect w (S L) (least_cost_of w (S L)).
Proof.
  intros range. set (more := (rho + best) / 2).
  destruct (long_batch more) as [L long]; [unfold more; lra|].
  assert (small : 0 < 1 - rho / more) by (replace (1 - _) with ((more - rho) / more)
    by (field; unfold more; lra); apply Rdiv_lt_0_compat; unfold more; lra).
  destruct (eventually_somewhere (eventually_both (eventually_past 1)
    (QueuePrefactor.all_gaps_short 1 (S L + S L) Rlt_0_1 _ small)))
    as (x & ? & most & _).
  exists L, (1 - exp (- (1) * x)). pose proof (exp_pos (- (1) * x)).
  pose proof (exp_increasing (- (1) * x) 0) as below.
  rewrite exp_0 in below. split; [lra|]. rewrite Rpow_mult_distr, <- pow_add.
  pose proof (C0_pos w q is_described). pose proof (pos_INR (S L)).
  replace (rho * _) with (rho / more * (more * (INR (S L) + C0 w q))) by (field; unfold more; lra).
  apply Rmult_le_compat; auto; [apply Rlt_le, Rdiv_lt_0_compat|apply Rmult_le_pos|];
    unfold more in *; lra.
Qed.

(** So on a long path, under any ranking, a job pays nearly that ratio times E[e^(theta V)]. *)
Theorem moment_bound rho : 0 < rho < best -> exists least C, 0 < least < decay q /\
  forall theta K J, least <= theta <= decay q -> 0 <= K -> exists cap N,
  forall F rank n, covers theta cap F -> (forall x, 0 <= F x) -> (N <= n)%nat ->
  INR n * (rho * (over_jobs w q (S J) (tilted K theta (S J)) - C)) <= paid w q rank n F.
Proof.
  intros range. set (more := (rho + best) / 2). pose proof (decay_pos w q is_described).
  destruct (batch_and_cutoffs more) as (L & keep & mild & enough); [unfold more; lra|].
  destruct (cutoffs_exist w q is_described keep mild)
    as (g & M & grow & least & _ & M_pos & near & cut & below).
  destruct (weight_is_most w q (INR (S L) * g) is_described) as [C most].
  exists least, C. split; [lra|]. intros theta K J inside K_pos.
  destruct (most theta K J) as (long & _ & weighs); try lra.
  destruct (enough_steps (more - rho) (rho * INR (S L + S J))) as [N many]; [unfold more; lra|].
  exists (INR (S J) * long + K + INR (S L) * M), (N + (S L + S J))%nat.
  intros F rank n is_cover F_pos large.
  set (count := (n - (S L + S J))%nat).
  pose proof (origins_on_average n L J keep g M theta K long grow F cut ltac:(lra)
    (fun s => below theta s (proj1 inside)) M_pos F_pos is_cover rank count ltac:(lia)) as bound.
  set (EQ := over_jobs w q (S J) (weight _ _ _ _ _)) in *.
  assert (0 <= EQ).
  { pose proof (jobs_rules w q is_valid (S J)) as rules. rewrite <- (of_constant rules 0).
    apply (of_le_tame rules); auto using tame_constant, weight_nonneg. apply weight_tame. lra. }
  assert (share : INR n * rho <= INR count * more).
  { replace n with (count + (S L + S J))%nat by lia. rewrite plus_INR.
    pose proof (Rmult_le_compat_r (more - rho) _ _ ltac:(unfold more;
      lra) (le_INR N count ltac:(lia))). lra. }
  pose proof (pos_INR n). pose proof (Rmult_le_pos (INR count) EQ (pos_INR _) ltac:(auto)).
  pose proof (C0_pos w q is_described). pose proof (pos_INR (S L)).
  apply (Rmult_le_compat_l (INR n * rho)) in weighs; [|apply Rmult_le_pos; lra].
  apply (Rmult_le_compat_r EQ) in share; auto. apply Rle_trans with (INR count * more * EQ); [lra|].
  apply (Rmult_le_compat_l (INR count * EQ)) in enough; auto.
  apply Rmult_le_reg_l with (INR (S L) + C0 w q); lra.
Qed.

End Queue.
