(** * Theorem 5: the limit in heavy traffic

    The logarithm of each factor of c_W is nearly linear in the S_j - 1. Summed over the places,
    that bounds log c_W by sums over the types, in which their order plays no part. So types may
    change order along the sequence, as those of equal mean size can.

    The limit is the same for any boosts with gamma (b_i - b_j) -> log (E[S_j] / E[S_i]). *)

From Coq Require Import List Reals Lra Lia.
From CounterBoost Require Import Statements Sums Floors Strings Expectation Threshold.
From CounterBoost Require Import WithoutContexts Limits.
From CounterBoost Require Queue.
Import ListNotations.

(** ** Bounds on one workload *)

Section Workload.
Variables (w : workload) (b : policy).
Hypotheses (is_valid : valid w) (no_context : window b = 0%nat).

Let U := reach w b.

(** The excess work of the types j for which N j reaches k places. *)
Definition excess (N : nat -> nat) (k : nat) : R :=
  average w (fun j => if (k <=? N j)%nat then transform w j - 1 else 0).

(** The same, summed over all places. *)
Definition total_excess (N : nat -> nat) : R :=
  average w (fun j => (transform w j - 1) * INR (N j)).

(** An excess lies between 0 and S - 1. *)
Lemma excess_range N k : 0 <= excess N k <= mean w - 1.
Proof.
  replace (mean w - 1) with (average w (fun j => transform w j + -1))
    by now rewrite average_plus, average_constant.
  rewrite <- (average_constant w is_valid 0).
  split; apply average_le; auto; intros j above%(transform_gt_1 w is_valid); by_cases; lra.
Qed.

(** Type j counts at N j of the places. *)
Lemma excess_sum N : (forall j, In j (all_types w) -> (N j <= U)%nat) ->
  sum (seq 1 U) (excess N) = total_excess N.
Proof.
  intros bounded. unfold excess, average. rewrite sum_swap. apply sum_ext. intros j within%bounded.
  rewrite sum_scale. f_equal. replace U with (N j + (U - N j))%nat by lia.
  rewrite seq_app, sum_app, (sum_constant _ _ (transform w j - 1)), (sum_constant _ _ 0);
    [ring|intros; by_cases; auto ..].
Qed.

(** A later arrival's factor is 1 plus an excess. *)
Lemma later_is i l : later_factor w b i l = 1 + excess (fun j => passes b [j] [i]) l.
Proof.
  unfold excess. rewrite <- (average_constant w is_valid 1) at 1. rewrite <- average_plus.
  apply average_ext. intros j _. by_cases; ring.
Qed.

(** An earlier one's is S less an excess. *)
Lemma earlier_is i k : earlier_factor w b i k = mean w - excess (fun j => passes b [i] [j]) k.
Proof.
  enough (earlier_factor w b i k + excess (fun j => passes b [i] [j]) k = mean w) by lra.
  unfold excess, earlier_factor. rewrite <- average_plus.
  apply average_ext. intros j _. by_cases; ring.
Qed.

(** The two factors for one distance, with excesses x and y. *)
Lemma factor_bounds m x y : 0 <= x <= m - 1 -> 0 <= y <= m - 1 ->
  0 < (1 + x) * ((m - y) / m) /\ / m * x + -1 * y <= ln ((1 + x) * ((m - y) / m)) <= x + - / m * y.
Proof.
  intros x_range y_range. assert (positive : 0 < (m - y) / m) by (apply Rdiv_lt_0_compat; lra).
  split; [nra|]. rewrite ln_mult by lra.
  pose proof (ln_bounds (1 + x)) as later. pose proof (ln_bounds _ positive) as earlier.
  replace (((m - y) / m - 1) / ((m - y) / m)) with (- y * / (m - y)) in earlier by (field; lra).
  replace ((m - y) / m - 1) with (- / m * y) in earlier by (field; lra).
  assert (/ m <= / (1 + x)) by (apply Rinv_le_contravar; lra).
  assert (/ (m - y) <= / 1) by (apply Rinv_le_contravar; lra). rewrite Rinv_1 in *.
  destruct later; [lra|]. unfold Rdiv in *. nra.
Qed.

(** So log c_W is nearly the excess that passes the job, less the excess that it passes. *)
Lemma waiting_bounds i : In i (all_types w) ->
  let gained := total_excess (fun j => passes b [j] [i]) in let lost :=
    total_excess (fun j => passes b [i] [j]) in
  0 < waiting w b i /\
    gained / mean w - lost <= ln (waiting w b i) <= gained - lost / mean w.
Proof.
  intros i_in gained lost. rewrite waiting_by_places, <- product_mult by auto. fold U.
  set (x := excess (fun j => passes b [j] [i])). set (y := excess (fun j => passes b [i] [j])).
  rewrite (product_ext _ _ (fun k => (1 + x k) * ((mean w - y k) / mean w)))
    by (intros; now rewrite later_is, earlier_is).
  pose proof (fun k => factor_bounds (mean w) (x k) (y k) (excess_range _ k) (excess_range _ k))
    as each.
  split; [apply product_pos; intros; apply each|]. rewrite ln_product by (intros; apply each).
  unfold gained, lost. rewrite <- !excess_sum by (intros; now apply (N_le_reach w b)).
  fold x y.
  split; [eapply Rle_trans, sum_le; [|intros; apply each]|eapply Rle_trans;
     [apply sum_le; intros; apply each|]];
    rewrite sum_plus, !sum_scale; change (fun k => x k) with x; lra.
Qed.

End Workload.

(** Theorem 5's first clause. The gap times ln S is ln (r_i / r_j), and S_i tends to 1. *)
Theorem heavy_traffic_boosts_holds : heavy_traffic_boosts.
Proof.
  intros w size gamma i j each vanishes sizes.
  set (part := fun k n => ln (transform (w n) k) - ln ((transform (w n) k - 1) / gamma n)).
  assert (parts : forall k, k = i \/ k = j -> Un_cv (part k) (ln 1 - ln (size k))).
  { intros k [positive slope]%sizes. apply CV_minus; apply limit_ln; auto using Rlt_0_1.
    eapply limit_as; [apply (CV_plus _ _ _ _ (limit_constant 1) (CV_mult _ _ _ _ vanishes slope))|
      |ring].
    intros n. destruct (each n) as (_ & ? & _). simpl. field. lra. }
  eapply limit_as; [apply (CV_minus _ _ _ _ (parts i ltac:(auto)) (parts j ltac:(auto)))| |].
  - intros n. destruct (each n) as (is_valid & ? & i_in & j_in).
    pose proof (ln_mean_pos _ is_valid).
    apply (transform_gt_1 (w n) is_valid) in i_in, j_in. unfold part, optimal_boost, Rdiv.
    rewrite !ln_mult, !ln_Rinv; try apply Rinv_0_lt_compat; try lra. field. lra.
  - destruct (sizes i), (sizes j); auto. unfold Rdiv.
    rewrite ln_mult, ln_Rinv by auto using Rinv_0_lt_compat. ring.
Qed.

(** ** Along a sequence of workloads *)

Section Sequence.
Variables (d : nat) (p size gamma : nat -> R) (transforms : nat -> nat -> R).
Let w n := {| types := d; probability := p; transform := transforms n |}.
Hypothesis each_valid : forall n, valid (w n) /\ 0 < gamma n.
Hypothesis gamma_vanishes : Un_cv gamma 0.
Hypothesis unit_mean : sum (seq 0 d) (fun i => p i * size i) = 1.
Hypothesis sizes : forall i, In i (seq 0 d) ->
  0 < size i /\ Un_cv (fun n => (transforms n i - 1) / gamma n) (size i).

(** What is 1 + gamma times something convergent tends to 1. *)
Lemma tends_to_one u l : Un_cv (fun n => (u n - 1) / gamma n) l -> Un_cv u 1.
Proof.
  intros slope. eapply limit_as;
    [apply (CV_plus _ _ _ _ (limit_constant 1) (CV_mult _ _ _ _ gamma_vanishes slope))| |ring].
  intros n. destruct (each_valid n). simpl. field. lra.
Qed.

(** (S - 1) / gamma tends to E[S] = 1. *)
Lemma mean_slope : Un_cv (fun n => (mean (w n) - 1) / gamma n) 1.
Proof.
  eapply limit_as, unit_mean.
  - apply (limit_sum _ (fun n i => p i * ((transforms n i - 1) / gamma n))). intros i inside.
    apply CV_mult; [apply limit_constant|now apply sizes].
  - intros n. destruct (each_valid n) as [is_valid _].
    transitivity (average (w n) (fun i => / gamma n * (transforms n i + -1))).
    + apply sum_ext. intros. simpl. unfold Rdiv. ring.
    + rewrite average_scale, average_plus, average_constant by auto. apply Rmult_comm.
Qed.

(** So does log S / gamma. *)
Lemma ln_mean_slope : Un_cv (fun n => ln (mean (w n)) / gamma n) 1.
Proof.
  eapply limit_between with (low := fun n => (mean (w n) - 1) / gamma n / mean (w n)), mean_slope.
  - intros n. destruct (each_valid n) as [above%mean_gt_1 positive%Rinv_0_lt_compat].
    destruct (ln_bounds (mean (w n))); [lra|]. unfold Rdiv in *. nra.
  - eapply limit_as; [apply (limit_div _ _ _ _ mean_slope (tends_to_one _ _ mean_slope))|..];
      auto; lra.
Qed.

(** The first claim of Theorem 5: gamma (b*_i - b*_j) tends to log (E[S_j] / E[S_i]). *)
Lemma boost_gap_limit i j : In i (seq 0 d) -> In j (seq 0 d) ->
  Un_cv (fun n => gamma n * (optimal_boost (w n) i - optimal_boost (w n) j))
    (ln (size j) - ln (size i)).
Proof.
  intros i_in j_in. pose proof (sizes i i_in) as [? _]. pose proof (sizes j j_in) as [? _].
  lapply (heavy_traffic_boosts_holds w size gamma i j); [|intros n; destruct (each_valid n); auto].
  intros gap. lapply (gap gamma_vanishes); [clear gap; intros gap|intros k [-> | ->];
    now apply sizes].
  eapply limit_as; [apply (limit_div _ _ _ _ gap ln_mean_slope); lra| |].
  - intros n. destruct (each_valid n) as [?%ln_mean_pos ?]. simpl. field. lra.
  - unfold Rdiv. rewrite ln_mult, ln_Rinv by auto using Rinv_0_lt_compat. field.
Qed.

(** From here on, take any policies without contexts whose boosts do the same. *)
Variable b : nat -> policy.
Hypothesis no_context : forall n, window (b n) = 0%nat.
Hypothesis gaps : forall i j, In i (seq 0 d) -> In j (seq 0 d) ->
  Un_cv (fun n => gamma n * (boost (b n) [i] - boost (b n) [j])) (ln (size j) - ln (size i)).

(** The floor moves such a gap by less than gamma. *)
Lemma passes_limit i j : In i (seq 0 d) -> In j (seq 0 d) ->
  Un_cv (fun n => gamma n * INR (passes (b n) [i] [j])) (Rmax (ln (size j) - ln (size i)) 0).
Proof.
  intros i_in j_in.
  pose proof (limit_positive_part _ _ (gaps i j i_in j_in)) as unfloored.
  eapply limit_between, unfloored.
  2: eapply limit_as; [apply (CV_minus _ _ _ _ unfloored gamma_vanishes)|reflexivity|ring].
  intros n. destruct (each_valid n) as [_ positive]. cbv beta.
  rewrite <- (Rmult_0_r (gamma n)), RmaxRmult by lra.
  pose proof (whole_places_near (boost (b n) [i] - boost (b n) [j])) as near.
  change (whole_places _) with (passes (b n) [i] [j]) in near. nra.
Qed.

(** So a total excess converges. *)
Lemma total_excess_limit (N : nat -> nat -> nat) l :
  (forall j, In j (seq 0 d) -> Un_cv (fun n => gamma n * INR (N n j)) (l j)) ->
  Un_cv (fun n => total_excess (w n) (N n)) (sum (seq 0 d) (fun j => p j * (size j * l j))).
Proof.
  intros limits. unfold total_excess, average, all_types. cbn [w types probability transform].
  apply limit_sum. intros j inside. apply CV_mult; [apply limit_constant|].
  eapply limit_as; [apply CV_mult; [apply sizes|apply limits]; apply inside| |auto].
  intros n. destruct (each_valid n). simpl. field. lra.
Qed.

Let exponent := sum (seq 0 d) (fun j => - p j * size j * ln (size j)).

(** In the limit, what passes a job less what it passes is log E[S_i] plus that exponent. *)
Lemma net_excess i :
  sum (seq 0 d) (fun j => p j * (size j * Rmax (ln (size i) - ln (size j)) 0))
  - sum (seq 0 d) (fun j => p j * (size j * Rmax (ln (size j) - ln (size i)) 0))
      = ln (size i) + exponent.
Proof.
  rewrite (sum_ext _ _ (fun j => ln (size i) * (p j * size j) + - p j * size j * ln (size j)
                                 + p j * (size j * Rmax (ln (size j) - ln (size i)) 0))).
  - rewrite !sum_plus, sum_scale, unit_mean. unfold exponent. ring.
  - intros j _. replace (Rmax (ln (size i) - ln (size j)) 0)
      with (ln (size i) - ln (size j) + Rmax (ln (size j) - ln (size i)) 0); [ring|].
    unfold Rmax. repeat destruct Rle_dec; lra.
Qed.

(** c_W^(i) / c_Z tends to E[S_i] times the product. *)
Lemma waiting_limit i : In i (seq 0 d) ->
  Un_cv (fun n => waiting (w n) (b n) i) (size i * exp exponent).
Proof.
  intros i_in.
  pose proof (fun n => waiting_bounds (w n) (b n) (proj1 (each_valid n)) (no_context n) i i_in)
    as bounds.
  pose proof (total_excess_limit _ _ (fun j j_in => passes_limit j i j_in i_in)) as gained.
  pose proof (total_excess_limit _ _ (fun j j_in => passes_limit i j i_in j_in)) as lost.
  pose proof (tends_to_one _ _ mean_slope) as mean_one.
  eapply limit_as with (m := exp (ln (size i) + exponent)).
  - apply limit_exp. eapply limit_between; [intros n; apply (bounds n)|..]; rewrite <- net_excess.
    + eapply limit_as;
        [apply (CV_minus _ _ _ _ (limit_div _ _ _ _ gained mean_one R1_neq_R0) lost)|auto|field].
    + eapply limit_as;
        [apply (CV_minus _ _ _ _ gained (limit_div _ _ _ _ lost mean_one R1_neq_R0))|auto|field].
  - intros n. apply exp_ln, bounds.
  - rewrite exp_plus, exp_ln; auto. now apply sizes.
Qed.

(** Summing over the types, with E[S] = 1, leaves the product. *)
Lemma ratio_limit : Un_cv (fun n => ratio (w n) (b n))
  (product (seq 0 d) (fun j => Rpower (size j) (- p j * size j))).
Proof.
  eapply limit_as; [apply limit_div; [|apply (tends_to_one _ _ mean_slope)|lra]|reflexivity|].
  - apply (limit_sum (seq 0 d) _ (fun i => p i * (size i * exp exponent) * 1)). intros i inside.
    apply CV_mult; [apply CV_mult; [apply (limit_constant (p i))|now apply waiting_limit]|].
    now apply (tends_to_one _ (size i)), sizes.
  - rewrite (sum_ext _ _ (fun i => exp exponent * (p i * size i))), sum_scale, unit_mean
      by (intros; ring).
    unfold exponent, Rpower. rewrite exp_sum. field.
Qed.

(** gamma-Boost's formula has the same limit. Its exponents add up to 1, so the factor S - 1 can be
    shared out among the types. *)
Lemma gamma_boost_limit : Un_cv (fun n => Queue.gamma_boost_ratio (w n))
  (product (seq 0 d) (fun j => Rpower (size j) (- p j * size j))).
Proof.
  set (slope n i := (transforms n i - 1) / gamma n). set (whole n := (mean (w n) - 1) / gamma n).
  set (term n i := p i * slope n i / whole n * (ln (transforms n i) - ln (slope n i))).
  eapply limit_as with (v := fun n => whole n / mean (w n) * exp (sum (seq 0 d) (term n))).
  - apply CV_mult; [apply (limit_div _ _ _ _ mean_slope (tends_to_one _ _ mean_slope) R1_neq_R0)|].
    apply limit_exp, (limit_sum _ _ (fun i => p i * size i / 1 * (ln 1 - ln (size i)))).
    intros i [positive limit]%sizes. apply CV_mult.
    + apply (limit_div _ _ _ _ (CV_mult _ _ _ _ (limit_constant (p i)) limit) mean_slope R1_neq_R0).
    + apply CV_minus; apply limit_ln; eauto using tends_to_one, Rlt_0_1.
  - intros n. destruct (each_valid n) as [is_valid positive]. pose proof (mean_gt_1 _ is_valid).
    unfold Queue.gamma_boost_ratio, Rpower. rewrite <- exp_sum.
    change (all_types (w n)) with (seq 0 d).
    rewrite (sum_ext _ (fun i => _ * ln _) (fun i => term n i
      + - ln (gamma n) / (mean (w n) - 1) * (p i * (transforms n i + -1)))), sum_plus, sum_scale.
    + change (sum _ (fun i => p i * _)) with (average (w n) (fun i => transform (w n) i + -1)).
      rewrite average_plus, average_constant by auto. change (average _ _) with (mean (w n)).
      replace (_ * (mean (w n) + -1)) with (- ln (gamma n)) by (field; lra).
      rewrite exp_plus, exp_Ropp, exp_ln by auto. unfold whole.
      change (fun i => term n i) with (term n). field. lra.
    + intros i above%(transform_gt_1 (w n) is_valid). unfold term, slope, whole, Rdiv.
      cbn [w transform probability] in *.
      rewrite !ln_mult, !ln_Rinv; try apply Rinv_0_lt_compat; try lra. field. lra.
  - rewrite exp_sum, ln_1. replace (1 / 1) with 1 by field. rewrite Rmult_1_l.
    apply product_ext. intros i _. unfold Rpower. f_equal. field.
Qed.

End Sequence.

(** Theorem 5. *)
Theorem heavy_traffic_holds : heavy_traffic.
Proof.
  intros d p size gamma transforms w each_valid vanishes unit_mean sizes.
  assert (each : forall i, In i (seq 0 d) -> 0 < size i /\
            Un_cv (fun n => (transforms n i - 1) / gamma n) (size i))
    by (intros i inside%in_seq; apply sizes; lia).
  apply (ratio_limit d p size gamma); auto. now apply (boost_gap_limit d p size gamma).
Qed.
