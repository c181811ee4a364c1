(** * The means around a tagged job

    E[e^(gamma Y)] tends to [time_ratio], as the jobs on each side and the cap grow. The two errors
    of the squeeze are both of the form e^(theta T - s back), and have a bound for any number of
    newer jobs. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Clock Sums Floors Expectation Eventually.
From CounterBoost Require Import Averaging Variation Laws Moments Exponential Jobs Backlog Factors.
From CounterBoost Require Import Payments Kernel Neighbours Approach TimeOrder.

Section Queue.
Variables (w : workload) (q : queue) (b : nat -> R) (B : R).
Hypotheses (is_described : describes w q) (B_pos : 0 <= B).
Hypothesis spread : forall i j, In i (all_types w) -> In j (all_types w) -> b i - b j <= B.
Let is_valid : valid w := proj1 is_described.
Let poisson := gaps_exponential w q is_described.
Let g_pos : 0 <= decay q := Rlt_le _ _ (decay_pos w q is_described).
Let rules := jobs_rules w q is_valid.
Local Notation A := (gap_law q).
Local Notation gamma := (decay q).
Local Notation proper := (proper w).
Let ahead i n := b n - b i.
Let behind i n := b i - b n.

(** Y and T, and the time back to the old jobs, depend on the local jobs alone. *)
Lemma local_reads M k l : reads_jobs (k + S l) (own_work b M k l) /\
  reads_jobs (k + S l) (near_work B M k l) /\
    reads_jobs (k + S l) (fun t => age (beyond k t) (S l)).
Proof.
  repeat split; intros t t' same.
  - assert (rest : forall p, (p < l)%nat -> beyond (S k) t p = beyond (S k) t' p)
      by (intros; apply same; lia).
    unfold own_work. cbv zeta. rewrite same, (passing_reads _ _ k t t'), (age_reads l l _ _ rest)
      by (intros; try apply same; lia).
    do 2 f_equal. now apply (older_reads 0 M _ 0).
  - unfold near_work. f_equal; [apply passing_reads; intros; apply same; lia|].
    apply sum_ext. intros p ?%in_seq. unfold beyond. now rewrite same by lia.
  - apply (age_reads (S l)); auto. intros. apply same. lia.
Qed.

(** e^(gamma Y), if the old jobs are more than B back. *)
Definition main (M : R) (k l : nat) (t : jobs) : R :=
  one_if_less B (age (beyond k t) (S l)) * exp (gamma * own_work b M k l t).

Let share M k l i := gain q gamma M i * older_gap w q gamma M (behind i) B l 0
  * steps_from A 0 (newer_factor w q gamma M (ahead i)) (fun _ => 1) k 0.

(** Given the tagged job's type, its own size and the jobs on each side are independent. *)
Lemma main_mean M k l : 0 <= M -> over_jobs w q (k + S l) (main M k l) = average w (share M k l).
Proof.
  intros M_pos. set (newer i r := exp (gamma * passing M (ahead i) k r)).
  set (past i a o := exp (- gamma * a) * older gamma M (behind i) B l (0 + a) o).
  set (F r (o : jobs) := newer (kind (o 0%nat)) r * grown gamma M (size (o 0%nat))
    * past (kind (o 0%nat)) (since_last (o 0%nat)) (beyond 1 o)).
  assert (newer_tame : forall i, tame proper heavier (newer i)).
  { intros i. apply tame_rising; [now apply fair_bounded, passing_fair|].
    intros t t' ? ? ?. now apply exp_le, Rmult_le_compat_l, (passing_rises w). }
  replace (main M k l) with (fun t => F t (beyond k t)).
  - rewrite old_first by (intros o t t' same; unfold F, newer;
      now rewrite (passing_reads _ _ k t t' same)).
    rewrite (of_same (rules k) _ (fun r => sum (all_types w) (fun i =>
      probability w i * (gain q gamma M i * older_gap w q gamma M (behind i) B l 0) * newer i r)));
      [|eauto using tame_bounded, tame_sum, tame_scale|].
    + rewrite (of_sum (rules k)) by auto using tame_scale. apply sum_ext. intros i _.
      rewrite (of_scale_tame (rules k)) by auto. unfold newer, share. rewrite passing_mean by auto.
      ring.
    + intros r _. rewrite (size_factors w q is_valid l _ (fun i s =>
        newer i r * grown gamma M s) past); auto.
      * apply sum_ext. intros i _. rewrite mean_scale by now apply regular_grown.
        unfold gain, older_gap, past. ring.
      * intros i _. split; [unfold newer; fairness|]. eexists. now apply discounted_range.
  - extensionality t. unfold F, newer, past, main, older, own_work, grown, ahead, behind. cbv zeta.
    replace (beyond 1 (beyond k t)) with (beyond (S k) t) by (extensionality p; unfold beyond;
      f_equal; lia).
    replace (age (beyond k t) (S l)) with (since_last (t k) + age (beyond (S k) t) l).
    + change (beyond k t 0%nat) with (t (k + 0)%nat). rewrite Nat.add_0_r, Rplus_0_l.
      set (x := passing _ _ _ _). set (y := staying _ _ _ _ _). set (z := age _ l).
      replace (gamma * (x + _ + y - _)) with
        (gamma * x + gamma * Rmin (size (t k)) M + gamma * y + - gamma * since_last (t k) +
        - gamma * z) by ring.
      rewrite !exp_plus. ring.
    + unfold age, beyond. rewrite sum_first, Nat.add_0_r. f_equal. apply sum_ext. intros.
      do 2 f_equal. lia.
Qed.

Let ideal i := transform w i * older_limit w q (behind i) 0 * newer_limit w q (ahead i).

(** As x^+ - (-x)^+ = x, the limits of the two sides multiply to the formula. *)
Lemma ideal_mean : average w ideal = time_ratio w q b.
Proof.
  unfold time_ratio. set (e := exp (rate q * _)).
  transitivity (e / mean w * average w (fun i => transform w i * exp (- gamma * b i))).
  - rewrite <- average_scale. apply average_ext. intros i _.
    unfold ideal, older_limit, newer_limit, limit.
    set (x := rate q * _). set (y := rate q * _).
    enough (is : exp x * exp y = e * exp (- gamma * b i))
      by (apply (f_equal (Rmult (transform w i / mean w))) in is; unfold Rdiv in *; lra).
    unfold e. rewrite <- !exp_plus. f_equal. unfold x, y.
    rewrite <- Rmult_plus_distr_l, <- average_plus.
    rewrite (average_ext w _ (fun n => (transform w n - 1) * b n + (- b i * transform w n + b i)))
      by (intros n _; replace (Rmax (ahead i n - 0) 0) with (b n - b i + Rmax (behind i n - 0) 0)
            by (unfold ahead, behind; cases; lra); ring).
    rewrite !average_plus, average_scale, average_constant by auto.
    change (average w (fun n => transform w n)) with (mean w).
    pose proof is_described as (_ & _ & <- & _). unfold average.
    rewrite (sum_ext _ (fun n => _ * (_ * b n)) (fun n => probability w n * (transform w n - 1)
      * b n)) by (intros; ring).
    change (sum _ (fun n => probability w n * transform w n)) with (mean w). ring.
  - unfold average, Rdiv.
    rewrite (sum_ext _ (fun i => _ * (_ * _))
      (fun i => probability w i * transform w i * exp (- gamma * b i))) by (intros; ring). ring.
Qed.

(** The limit of the older jobs' factor is positive, and so is that of the newer. *)
Lemma limits_pos i : 0 < older_limit w q (behind i) 0 /\ 0 < newer_limit w q (ahead i).
Proof.
  pose proof (mean_gt_1 w is_valid). split; [|apply exp_pos].
  apply Rmult_lt_0_compat, exp_pos. apply Rinv_0_lt_compat. lra.
Qed.

(** A share has three factors, and each is bounded by itself. *)
Lemma three_factors_le x y z x' y' z' :
  0 <= x <= x' -> 0 <= y <= y' -> 0 <= z <= z' -> x * y * z <= x' * y' * z'.
Proof.
  intros [] [] []. apply Rmult_le_compat; auto; [now apply Rmult_le_pos|now apply Rmult_le_compat].
Qed.

(** Each type's share comes as near to its limit as we like. *)
Lemma share_near s i :
  0 < s < 1 -> In i (all_types w) -> eventually (fun many => forall l, many <= INR l ->
  eventually (fun z => forall M k, z <= M -> z <= INR k -> s ^ 3 * ideal i <= share M k l i
    <= (2 - s) * ideal i)).
Proof.
  intros range inside. assert (within w B (ahead i) /\ within w B (behind i)) as [short short']
    by (split; intros n ?; now apply spread).
  apply (eventually_so (older_near w q (behind i) B is_described B_pos short' s range)).
  intros many near l enough.
  specialize (near l 0 enough (Rle_refl _)).
  destruct (newer_at_least w q (ahead i) B is_described B_pos short s range) as [k0 newer].
  destruct (slightly_less (S (l + k0)) s 1) as (keep & keep_in & keeps); try lra.
  apply (eventually_so (eventually_from 0 (eventually_both (eventually_past (INR k0))
    (capped_transforms w q is_described keep keep_in)))).
  intros z large M k big ?. destruct (large M ltac:(lra)) as [? sizes], (large z ltac:(lra))
    as [? _]. assert (M_pos : 0 <= M) by (pose proof (pos_INR k0); lra).
  specialize (newer keep M k keep_in M_pos ltac:(apply INR_le; lra) sizes).
  pose proof (older_at_least w q (behind i) B is_described keep gamma M l 0 keep_in ltac:(lra) M_pos
    (Rle_refl _) sizes) as low.
  pose proof (older_at_most w q (behind i) B is_described M l 0 M_pos (Rle_refl _)) as high.
  pose proof (newer_at_most w q (ahead i) B is_described B_pos short gamma M
    (transform w) k g_pos M_pos (fun n => gain_at_most w q is_described M n M_pos)).
  pose proof (transform_gt_1 w is_valid i inside). pose proof (share_power keep l keep_in).
  pose proof (share_power keep k0 keep_in).
  destruct (limits_pos i).
  assert (old : 0 <= keep ^ l * (s * older_limit w q (behind i) 0)
    <= older_gap w q gamma M (behind i) B l 0) by (split; [apply Rmult_le_pos; nra|eapply Rle_trans,
    low; apply Rmult_le_compat_l; [lra|apply near]]).
  assert (0 <= keep ^ k0 * (s * newer_limit w q (ahead i))) by (apply Rmult_le_pos; nra).
  pose proof (gain_range q gamma M g_pos M_pos i). unfold share. split.
  - apply Rle_trans with (keep ^ S (l + k0) * 1 * (s * s * ideal i)).
    + replace (s ^ 3 * _) with (s * (s * s * ideal i)) by ring. apply Rmult_le_compat_r; auto.
      unfold ideal. do 2 (apply Rmult_le_pos; try nra).
    + apply Rle_trans with (keep * transform w i * (keep ^ l * (s * older_limit w q (behind i) 0)) *
        (keep ^ k0 * (s * newer_limit w q (ahead i))));
        [right; simpl; rewrite pow_add; unfold ideal; ring|].
      apply three_factors_le; auto. split; [nra|now apply sizes].
  - apply Rle_trans with (transform w i * ((2 - s) * older_limit w q (behind i) 0)
      * newer_limit w q (ahead i)); [|right; unfold ideal; ring].
    apply three_factors_le; split; auto; try lra. now apply gain_at_most.
Qed.

(** So does the whole. *)
Theorem main_near s : 0 < s < 1 -> eventually (fun many => forall l, many <= INR l ->
  eventually (fun z => forall M k, z <= M -> z <= INR k ->
    s ^ 3 * time_ratio w q b <= over_jobs w q (k + S l) (main M k l)
    <= (2 - s) * time_ratio w q b)).
Proof.
  intros range. apply (eventually_so (eventually_all _ _ (fun i => share_near s i range))).
  intros many each l enough.
  apply (eventually_so (eventually_both (eventually_past 0) (eventually_all _ _ (fun i inside =>
    each i inside l enough)))).
  intros z [? near] M k ? ?. rewrite main_mean, <- ideal_mean, <- !average_scale by lra.
  split; apply average_le; auto; intros; now apply near.
Qed.

(** ** The errors *)

Definition error (theta s M : R) (k l : nat) (t : jobs) : R :=
  exp (theta * near_work B M k l t - s * age (beyond k t) (S l)).

(** An error is fair, and grows with the jobs. *)
Lemma error_rises theta s M k l : 0 <= theta -> 0 <= s -> 0 <= M ->
  fair proper (error theta s M k l) /\ rises_on proper heavier (error theta s M k l).
Proof.
  intros ? ? ?. split.
  - apply fair_exp with (theta * (INR k * M + INR (S l) * M)). intros t ok.
    pose proof (age_nonneg w _ (S l) (beyond_proper w k t ok)).
    enough (near_work B M k l t <= INR k * M + INR (S l) * M) by nra.
    rewrite <- !(sum_constant _ 0 M (fun _ => M)) by auto.
    apply Rplus_le_compat; apply sum_le; intros; cases; lra.
  - intros t t' ok ok' order. apply exp_le.
    pose proof (age_falls (beyond k t) (beyond k t') (S l) (fun p => order _)).
    enough (near_work B M k l t <= near_work B M k l t') by nra.
    apply Rplus_le_compat; [now apply (passing_rises w)|]. apply sum_le. intros p _.
    apply Rle_min_compat_r, order.
Qed.

(** Its mean has one factor for each recent job, however many newer ones there are. *)
Lemma error_mean theta s top M k l : 0 <= theta -> 0 <= s -> 0 <= M ->
  (forall i, In i (all_types w) -> gain q theta M i <= top) ->
  over_jobs w q (k + S l) (error theta s M k l)
  <= limit (rate q) w (fun _ => top) (fun _ => 1) (fun _ =>
    B) 0 * (top * (rate q / (rate q + s))) ^ S l.
Proof.
  intros theta_pos s_pos M_pos most.
  assert (each : fair_factors w (fun _ _ => grown theta M) (fun _ a => exp (- s * a))).
  { intros p. split; [fairness|].
    destruct (fair_grown (Rle 0) theta M (fun x => x) theta_pos) as [x ?]. exists x. auto. }
  replace (error theta s M k l) with (fun t => exp (theta * passing M (fun _ => B) k t)
    * per_job (S l) (fun _ _ => grown theta M) (fun _ a => exp (- s * a)) (beyond k t)).
  - rewrite newer_times_older; auto using passing_fair, per_job_fair;
      [|intros t t' same; now rewrite (passing_reads _ _ k t t' same)].
    apply Rmult_le_compat; try (apply (of_fair (rules _)); auto using passing_fair, per_job_fair).
    + rewrite passing_mean by auto. apply (newer_at_most w q _ B); auto. intros n _. lra.
    + rewrite per_job_mean, <- (product_constant _ 0 _ (fun _ => top * (rate q / (rate q + s))))
        by auto.
      apply product_between. intros p _. rewrite (exponential_transform poisson) by auto.
      assert (0 < rate q / (rate q + s)) by (pose proof (proj1 poisson); apply Rdiv_lt_0_compat;
        lra).
      enough (1 <= average w (gain q theta M) <= top) by (unfold gain in *; nra).
      apply (of_between (type_rules w is_valid)). split; auto. now apply gain_range.
  - extensionality t. unfold error, near_work, per_job, grown, age.
    rewrite product_mult, <- !exp_sum, <- !exp_plus, !sum_scale. f_equal. ring.
Qed.

End Queue.
