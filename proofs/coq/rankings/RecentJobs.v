(** * What a batch of recent jobs costs

    The L jobs that come just after an origin are recent. Those that are ranked after the last old
    job pay for themselves. The others pass that old job, and it pays for them, with a factor C0
    that does not depend on L. Together they cost, on average, at least what the best order of the
    batch does. Sizes are capped and long gaps left out, which keeps a share [keep] of each mean. *)

From Coq Require Import Arith Bool List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Sums Expectation ServiceOrder BatchOrder Exchange.
From CounterBoost Require Import Eventually Averaging Variation Laws Moments Exponential Jobs.
From CounterBoost Require Import Independence Backlog Payments.

Section Queue.
Variables (w : workload) (q : queue).
Hypothesis is_described : describes w q.
Let is_valid : valid w := proj1 is_described.
Let g_pos := decay_pos w q is_described.
Let rate_pos : 0 < rate q := proj1 (proj2 is_described).
Let S_gt_1 := mean_gt_1 w is_valid.
Local Notation gamma := (decay q).
Local Notation A := (gap_law q).

(** ** The factor for a gap

    A gap counts for nothing, or shortens a wait, or is the one over which an old job is charged. *)

Inductive role := idle | shortens | charges.

Definition gap_factor (r : role) (a : R) : R :=
  match r with idle => 1 | shortens => exp (- gamma * a) | charges =>
    1 + -1 * exp (- (gamma / 2) * a) end.

Definition gap_mean (r : role) : R :=
  match r with idle => 1 | shortens => / mean w | charges => gamma / (2 * rate q + gamma) end.

Definition C0 : R := / ((mean w - 1) * gap_mean charges).

(** Each factor lies in [0, 1], ... *)
Lemma gap_factor_range r a : 0 <= a -> 0 <= gap_factor r a <= 1.
Proof.
  intros. destruct (exp_range (- gamma * a)), (exp_range (- (gamma / 2) * a)), r; simpl; nra.
Qed.

(** ... is regular, ... *)
Lemma gap_factor_regular r : regular (gap_factor r).
Proof. assert (0 <= gamma / 2) by lra. destruct r; unfold gap_factor; regularity. Qed.

(** ... and has the mean that we gave it, ... *)
Lemma gap_mean_is r : mean_of A (gap_factor r) = gap_mean r.
Proof.
  assert (0 <= gamma / 2) by lra. pose proof (gaps_exponential w q is_described) as poisson.
  destruct r; unfold gap_factor; simpl; rewrite ?mean_plus_multiple, ?mean_of_constant,
    ?(exponential_transform poisson) by regularity; auto; [|field; lra].
  pose proof is_described as (_ & _ & <- & _). field. nra.
Qed.

(** ... which is positive. *)
Lemma gap_mean_pos r : 0 < gap_mean r.
Proof. destruct r; simpl; [|apply Rinv_0_lt_compat|apply Rdiv_lt_0_compat]; lra. Qed.

(** So is C0. *)
Lemma C0_pos : 0 < C0.
Proof. pose proof (gap_mean_pos charges). apply Rinv_0_lt_compat. nra. Qed.

(** The factor, if the gap is at most g, and otherwise 0. *)
Definition short_factor (g : R) (r : role) (a : R) : R := (1 - one_if_less g a) * gap_factor r a.

(** That is tame, as a function of the gap. *)
Lemma short_factor_tame g r : tame (Rle 0) Rle (short_factor g r).
Proof.
  apply tame_mult; [apply tame_minus; [apply tame_constant|]|]; apply regular_tame;
    auto using regular_step, gap_factor_regular.
Qed.

(** ** Cut-offs that keep most of each mean *)

(** [grow] stands for e^(theta X), with the size X capped. *)
Record keeps (keep g : R) (grow : R -> R) : Prop := {
  keep_range : 0 < keep <= 1;
  grow_regular : regular grow;
  grow_nonneg s : 0 <= grow s;
  keeps_sizes i : In i (all_types w) -> keep * transform w i <= mean_of (size_law q i) grow;
  keeps_gaps r : keep * gap_mean r <= mean_of A (short_factor g r) }.

(** Long gaps are rare. *)
Lemma short_gaps_keep keep r : keep < 1 ->
  eventually (fun g => keep * gap_mean r <= mean_of A (short_factor g r)).
Proof.
  intros small. pose proof (gap_mean_pos r).
  apply (eventually_so (exponential_finite (gaps_exponential w q is_described)
    ((1 - keep) * gap_mean r) ltac:(nra))).
  intros g [_ rare].
  enough (mean_of A (fun a => gap_factor r a + -1 * one_if_less g a)
    <= mean_of A (short_factor g r)) as most.
  { rewrite mean_plus_multiple, gap_mean_is in most by auto using gap_factor_regular with regular.
    unfold exceeds in rare. lra. }
  apply mean_le; [auto using gap_factor_regular with regular|eapply tame_bounded, short_factor_tame
    |].
  intros a ?%(gap_factor_range r). unfold short_factor. cases; lra.
Qed.

(** So there are such cut-offs, and one [grow] serves every theta near gamma. *)
Lemma cutoffs_exist keep : 0 < keep < 1 -> exists g M grow least, 0 <= g /\ 0 <= M /\
  gamma / 2 <= least < gamma /\ keeps keep g grow /\
  forall theta s, least <= theta -> 0 <= s -> grow s <= exp (theta * Rmin s M).
Proof.
  intros range. set (part := (1 + keep) / 2). assert (0 < part < 1 /\ keep <= part * part) as [? ?]
    by (unfold part; nra).
  destruct (eventually_somewhere (eventually_both (eventually_past 0)
    (eventually_all (idle :: shortens :: charges :: nil) _ (fun r _ =>
      short_gaps_keep keep r (proj2 range)))))
    as (g & g_nonneg & gaps).
  destruct (eventually_somewhere (eventually_both (eventually_past 0)
    (capped_transforms w q is_described part ltac:(lra))))
    as (M & M_pos & most).
  destruct (small_multiple M (1 - part)) as (d & d_pos & _ & small); [lra|].
  exists g, M, (fun s => part * capped (fun s => exp (gamma * s)) M s),
    (Rmax (gamma / 2) (gamma - d)).
  do 2 (split; auto). split; [cases; lra|]. split; [split; try regularity|].
  - lra.
  - intros s. apply Rmult_le_pos, Rlt_le, exp_pos. lra.
  - intros i inside. rewrite mean_scale by regularity.
    generalize (most i inside) (transform_gt_1 w is_valid i inside). nra.
  - intros r. apply gaps. destruct r; simpl; auto.
  - intros theta s near s_pos. unfold capped. eapply Rle_trans, (exp_tangent (gamma * Rmin s M)).
    rewrite Rmult_comm. apply Rmult_le_compat_l; [apply Rlt_le, exp_pos|].
    pose proof (Rmax_r (gamma / 2) (gamma - d)). assert (0 <= Rmin s M <= M) by (cases; lra). nra.
Qed.

(** ** One job's share *)

Variables (keep g : R) (grow : R -> R).
Hypothesis cut : keeps keep g grow.

(** The product of [grow] over the recent jobs that count, and of the factors of all their gaps. *)
Definition piece (L : nat) (count : nat -> bool) (roles : nat -> role) (t : jobs) : R :=
  product (seq 0 L) (fun i =>
    (if count i then grow (size (t i)) else 1) * short_factor g (roles i) (since_last (t i))).

(** Each job's factor is tame. *)
Lemma factor_tame (counts : bool) r : tame (proper_job w) heavier_job
  (fun j => (if counts then grow (size j) else 1) * short_factor g r (since_last j)).
Proof.
  apply tame_mult; [destruct counts; [|apply tame_constant]|].
  - apply (tame_through size (regular_tame _ (grow_regular _ _ _ cut)));
      [intros j ok|intros j j' ok]; apply ok.
  - apply (tame_through since_last (tame_reversed (short_factor_tame g r)));
      [intros j ok|intros j j' ok]; apply ok.
Qed.

(** So the product is, ... *)
Lemma piece_tame L count roles : tame (proper w) heavier (piece L count roles).
Proof. apply tame_product. intros i _. exact (tame_at w _ i (factor_tame (count i) (roles i))). Qed.

(** ... and it is not negative. *)
Lemma piece_nonneg L count roles t : proper w t -> 0 <= piece L count roles t.
Proof.
  intros ok. apply product_nonneg. intros i _. pose proof (grow_nonneg _ _ _ cut (size (t i))).
  destruct (gap_factor_range (roles i) _ (proj2 (proj2 (ok i)))). unfold short_factor.
  destruct (count i); cases; nra.
Qed.

(** Its mean, given the types, is nearly what it would be with no cut-off. *)
Lemma piece_mean L (count : nat -> bool) roles types : typed w types ->
  (keep * keep) ^ L * (product (seq 0 L) (fun i => if count i then transform w (types i) else 1)
    * product (seq 0 L) (fun i => gap_mean (roles i)))
  <= given_types q L types (piece L count roles).
Proof.
  intros is_typed. destruct cut as [range is_regular _ sizes gaps]. unfold piece.
  rewrite given_in_turn, (in_turn_product w is_valid L _
    (fun i j => (if count i then grow (size j) else 1) * short_factor g (roles i) (since_last j)))
    by auto using typed_rules, factor_tame.
  rewrite <- (product_constant L 0 _ (fun _ => keep * keep)), <- !product_mult by auto.
  apply product_between. intros i _. unfold over_type. simpl.
  specialize (gaps (roles i)). specialize (sizes _ (is_typed i)).
  pose proof (gap_mean_pos (roles i)). pose proof (transform_gt_1 w is_valid _ (is_typed i)).
  replace (fun s => mean_of A _)
    with (fun s => mean_of A (short_factor g (roles i)) * if count i then grow s else 1)
    by (extensionality s; rewrite (of_scale_tame (law_rules A)) by apply short_factor_tame; ring).
  assert (0 < keep * gap_mean (roles i)) by nra.
  destruct (count i); [rewrite mean_scale by auto; assert (0 < keep * transform w (types i)) by nra
                      |rewrite mean_of_constant]; nra.
Qed.

(** ** The whole batch *)

(** The recent job at j comes after the gaps at j and above. The oldest gap follows the origin. *)
Definition up_to (j i : nat) : role := if (j <=? i)%nat then shortens else idle.
Definition only (j i : nat) : role := if (i =? j)%nat then charges else idle.

(** There are L + 1 recent jobs, ranked by [first]. Those that pass the last old job are [ahead]. *)
Definition batch (L : nat) (first : nat -> nat -> bool) (ahead : nat -> bool) (t : jobs) : R :=
  sum (seq 0 (S L)) (fun j => if ahead j then 0 else piece (S L) (fun i => first i j) (up_to j) t)
  + C0 * piece (S L) ahead (only L) t.

(** It is tame, ... *)
Lemma batch_tame L first ahead : tame (proper w) heavier (batch L first ahead).
Proof.
  apply tame_plus; [apply tame_sum; intros j _; destruct (ahead j)|apply tame_scale];
    try apply tame_constant; apply piece_tame.
Qed.

(** ... is not negative, ... *)
Lemma batch_nonneg L first ahead t : proper w t -> 0 <= batch L first ahead t.
Proof.
  intros ok. apply Rplus_le_le_0_compat; [apply sum_nonneg; intros j _; destruct (ahead j)|];
    auto using Rmult_le_pos, Rlt_le, C0_pos, piece_nonneg, Rle_refl.
Qed.

(** ... and looks only at the recent jobs. *)
Lemma batch_looks L first ahead :
  looks_at (proper w) (fun place => place < S L)%nat (batch L first ahead).
Proof.
  intros t t' _ _ same.
  assert (each : forall count roles, piece (S L) count roles t = piece (S L) count roles t')
    by (intros; apply product_ext; intros i ?%in_seq; now rewrite same by lia).
  unfold batch. rewrite each. f_equal. apply sum_ext. intros. now rewrite each.
Qed.

(** The gaps before the job at j discount it by S^(j - L). *)
Lemma discount L j : (j <= L)%nat ->
  product (seq 0 L) (fun i => gap_mean (up_to j i)) = mean w ^ j / mean w ^ L.
Proof.
  pose proof (mean_power_pos w is_valid) as powers. unfold up_to. induction 1 as [|L ? IH].
  - rewrite product_one by (intros i ?%in_seq; now by_cases). field. apply Rgt_not_eq, powers.
  - rewrite product_last, IH. by_cases. simpl. specialize (powers L). field. lra.
Qed.

(** Phi, the least cost of L jobs with these types. *)
Definition least_cost_of (L : nat) (types : arrivals) : R :=
  cost w (gamma_counterboost w 0) L types / mean w ^ L.

(** A job that is ahead of the old one waits for no more than that one does. So Phi is at most the
    cost of the others, and the old job's times a geometric sum. *)
Lemma cost_in_two L first (ahead : nat -> bool) types : typed w types -> total_order first ->
  (forall i j, first i j = true -> ahead j = true -> ahead i = true) ->
  let work (count : nat -> bool) :=
    product (seq 0 L) (fun i => if count i then transform w (types i) else 1) in
  least_cost_of L types
  <= sum (seq 0 L) (fun j => if ahead j then 0 else work (fun i => first i j) *
    (mean w ^ j / mean w ^ L))
     + work ahead / (mean w - 1).
Proof.
  intros is_typed is_total closed work. pose proof (mean_power_pos w is_valid) as powers.
  assert (inverse : 0 < / mean w ^ L) by apply Rinv_0_lt_compat, powers.
  assert (less : forall c c' : nat -> bool, (forall i, c i = true -> c' i = true) ->
    0 <= work c <= work c').
  { intros c c' within. apply product_between. intros i _. specialize (within i).
    pose proof (transform_gt_1 w is_valid _ (is_typed i)).
    destruct (c i); [rewrite within|destruct (c' i)]; auto; lra. }
  destruct (less ahead ahead) as [work_pos _]; auto.
  assert (sum (seq 0 L) (fun j => work ahead * / mean w ^ L * mean w ^ j)
    <= work ahead / (mean w - 1)) as geometric.
  { rewrite sum_scale. pose proof (sum_geometric L (mean w)). specialize (powers L).
    replace (sum _ _) with ((mean w ^ L - 1) / (mean w - 1)) 
      by (change (pow (mean w)) with (fun k => mean w ^ k); field_simplify_eq; lra).
    replace (_ * _ * _) with (work ahead / (mean w - 1) * (1 - / mean w ^ L)) by (field; lra).
    enough (0 <= work ahead / (mean w - 1)) by nra.
    apply Rmult_le_pos, Rlt_le, Rinv_0_lt_compat; lra. }
  eapply Rle_trans, Rplus_le_compat_l, geometric. rewrite <- sum_plus.
  eapply Rle_trans; [apply Rmult_le_compat_r, (optimal_costs_least w is_valid L types first); auto;
    lra|].
  unfold order_cost. rewrite Rmult_comm, <- sum_scale. apply sum_le. intros j _.
  fold (work (fun i => first i j)). assert (0 < / mean w ^ L * mean w ^ j)
    by (specialize (powers j); nra).
  destruct (ahead j) eqn:passes; [destruct (less (fun i => first i j) ahead); eauto|unfold Rdiv];
    nra.
Qed.

(** So however the batch is ranked, and whichever of its jobs pass, it costs nearly Phi. *)
Theorem batch_mean L first (ahead : nat -> bool) types : typed w types -> total_order first ->
  (forall i j, first i j = true -> ahead j = true -> ahead i = true) ->
  (keep * keep) ^ S L * least_cost_of (S L) types
    <= given_types q (S L) types (batch L first ahead).
Proof.
  intros is_typed is_total closed.
  pose proof (given_rules w q is_valid (S L) types is_typed) as rules.
  assert (terms : forall j, tame (proper w) heavier (fun t =>
    if ahead j then 0 else piece (S L) (fun i => first i j) (up_to j) t))
    by (intros j; destruct (ahead j); [apply tame_constant|apply piece_tame]).
  unfold batch. rewrite (of_plus_tame rules), (of_scale_tame rules), (of_sum rules);
    try apply (tame_bounded (below := heavier)); auto using tame_sum, tame_scale, piece_tame.
  eapply Rle_trans; [apply Rmult_le_compat_l, (cost_in_two (S L) first ahead); auto; apply pow_le;
    nra|].
  rewrite Rmult_plus_distr_l, <- sum_scale. apply Rplus_le_compat.
  - apply sum_le. intros j ?%in_seq. destruct (ahead j); [rewrite (of_constant rules); lra|].
    rewrite <- discount by lia. now apply piece_mean.
  - eapply Rle_trans, Rmult_le_compat_l, piece_mean; auto using Rlt_le, C0_pos.
    rewrite (product_ext _ (fun i => gap_mean _) (fun i =>
      if (i =? L)%nat then gap_mean charges else 1))
      by (intros; unfold only; now by_cases).
    rewrite product_one_other, pow1 by auto. pose proof (gap_mean_pos charges). right. unfold C0.
    field. lra.
Qed.

End Queue.
