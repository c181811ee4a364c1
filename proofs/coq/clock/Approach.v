(** * Many jobs, large caps

    With enough jobs on each side, the means of Neighbours.v are near the limits of Kernel.v.
    Capping the sizes, or taking a theta below gamma, loses a share that we can make as small as we
    like. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Sums Floors Expectation Eventually Averaging Laws.
From CounterBoost Require Import Moments Exponential Jobs Backlog Factors Kernel Neighbours.

(** A power of a share is a share. *)
Lemma share_power s n : 0 < s < 1 -> 0 < s ^ n <= 1.
Proof. intros. induction n; simpl; nra. Qed.

(** Finitely many numbers have a bound. *)
Lemma types_bounded w (f : nat -> R) :
  exists most, 1 <= most /\ forall i, In i (all_types w) -> f i <= most.
Proof.
  apply (eventually_somewhere (eventually_both (eventually_past 1) (eventually_all _ _ (fun i _ =>
    eventually_past (f i))))).
Qed.

(** Some theta above gamma serves every type. *)
Lemma spare_moment w q : describes w q -> let gamma := decay q in exists theta top, gamma < theta /\
  forall M i, 0 <= M -> In i (all_types w) -> gain q theta M i <= top.
Proof.
  intros is_described gamma. assert (0 < gamma) by now apply (decay_pos w).
  enough (each : forall i, In i (all_types w) -> eventually (fun z => forall M, 0 <= M ->
    gain q (gamma + / z) M i <= z)).
  { destruct (eventually_somewhere (eventually_both (eventually_past 1) (eventually_all _ _ each)))
      as (z & ? & most).
    exists (gamma + / z), z. split; [pose proof (Rinv_0_lt_compat z); lra|auto]. }
  intros i inside. pose proof is_described as (_ & _ & _ & _ & each).
  destruct (each i inside) as (_ & theta & m & spare & is). fold gamma in spare.
  exists (Rmax m (/ (theta - gamma))). intros z large M M_pos.
  assert (m <= z /\ / (theta - gamma) <= z) as [? big] by (revert large; cases; lra).
  pose proof (Rinv_0_lt_compat (theta - gamma) ltac:(lra)).
  pose proof (Rinv_0_lt_compat z ltac:(lra)).
  apply Rinv_le_contravar in big; auto. rewrite Rinv_inv in big.
  eapply Rle_trans, Rle_trans; [|apply (capped_mean_le _ M is M_pos)|auto].
  apply (of_fair_le (law_rules _)); [apply (fair_grown _ theta M (fun x => x)); lra|].
  intros x ?. split; [apply Rlt_le, exp_pos|apply exp_le; cases; nra].
Qed.

Section Queue.
Variables (w : workload) (q : queue) (reach : nat -> R) (B : R).
Hypotheses (is_described : describes w q) (B_pos : 0 <= B) (short : within w B reach).
Let is_valid : valid w := proj1 is_described.
Let poisson := gaps_exponential w q is_described.
Let g_pos := decay_pos w q is_described.
Let S_big := mean_gt_1 w is_valid.
Local Notation A := (gap_law q).
Local Notation gamma := (decay q).
Local Notation one := (fun _ : nat => 1).
Local Notation fair := (fair (Rle 0)).

(** lambda S = lambda + gamma. *)
Lemma rate_times_mean : rate q * mean w = rate q + gamma.
Proof. pose proof is_described as (_ & _ & ? & _). lra. Qed.

(** A capped size has less than its transform. *)
Lemma gain_at_most M i : 0 <= M -> In i (all_types w) -> gain q gamma M i <= transform w i.
Proof.
  intros ? inside.
  now apply (capped_mean_le _ M (proj2 (type_transform w q is_described i inside))).
Qed.

(** A factor is fair, and keeps the share that its parts keep. *)
Lemma factor_keeps keep (near far near' far' : nat -> R) :
  (forall i, In i (all_types w) -> keep * near i <= near' i /\ keep * far i <= far' i) ->
  forall u, keep * factor w near far reach u <= factor w near' far' reach u.
Proof.
  intros less u. unfold factor. rewrite <- average_scale. apply average_le; auto. intros i ?%less.
  destruct Rle_dec; lra.
Qed.

(** Any factor whose parts are at least 1 is fair. *)
Lemma any_factor_fair (near far : nat -> R) :
  (forall i, In i (all_types w) -> 1 <= near i /\ 1 <= far i) ->
  fair (factor w near far reach).
Proof.
  intros big. destruct (types_bounded w (fun i => near i + far i)) as (top & _ & most).
  apply (factor_fair w near far top is_valid). intros i inside.
  generalize (big i inside) (most i inside). lra.
Qed.

(** So are the four that we use. *)
Lemma factors_fair theta M : 0 <= theta -> 0 <= M ->
  fair (newer_factor w q theta M reach) /\ fair (older_factor w q theta M reach) /\
  fair (factor w (transform w) one reach) /\ fair (factor w one (transform w) reach).
Proof.
  intros theta_pos M_pos.
  repeat split; apply any_factor_fair; intros i ?%(transform_gt_1 w is_valid);
    pose proof (gain_range q theta M theta_pos M_pos i); lra.
Qed.

(** ** Newer jobs *)

Definition newer_limit : R := limit (rate q) w (transform w) one reach 0.

(** Whatever the transforms, no number of newer jobs gives more than the limit. *)
Lemma newer_at_most theta M (most : nat -> R) k : 0 <= theta -> 0 <= M ->
  (forall i, In i (all_types w) -> gain q theta M i <= most i) ->
  steps_from A 0 (newer_factor w q theta M reach) (fun _ => 1) k 0
    <= limit (rate q) w most one reach 0.
Proof.
  intros theta_pos M_pos less. destruct (types_bounded w most) as (top & ? & high).
  assert (sizes : forall i, In i (all_types w) -> 1 <= most i <= top /\ 1 <= 1 <= top)
    by (intros i inside; generalize (gain_range q theta M theta_pos M_pos i) (less i inside)
    (high i inside); lra).
  pose proof (limit_fair poisson w most one top B is_valid B_pos sizes reach short) as F_fair.
  pose proof (factor_fair w most one top is_valid sizes reach) as phi_fair.
  set (F := limit _ _ _ _ _) in *.
  apply Rle_trans with (steps_from A 0 (factor w most one reach) F k 0).
  - rewrite <- (Rmult_1_l (steps_from _ _ _ _ _ _)), <- (pow1 k) at 1.
    apply steps_keep; auto; try lra; [now apply factors_fair|apply fair_constant; lra|]. intros u _.
    split; [apply factor_keeps; intros i ?%less; lra|]. unfold F, limit. rewrite <- exp_0 at 1.
    apply exp_le, Rmult_le_pos; [apply Rlt_le, poisson|].
    rewrite <- (average_constant w is_valid 0) at 1.
    apply average_le; auto. intros i ?%sizes. cases; nra.
  - right. generalize (Rle_refl 0). generalize 0 at 2 4 5. induction k as [|k IH]; auto. intros u ?.
    unfold F at 2. rewrite <- (limit_is_fixed poisson w most one 0 top B); auto;
      [|lra|rewrite average_constant; auto; lra].
    apply mean_same; [fold F; pose proof (Rle_refl 0); fairness|]. intros. do 2 f_equal. apply IH.
    lra.
Qed.

(** Enough of them give nearly that, if the cap is large. *)
Lemma newer_at_least s : 0 < s < 1 -> exists k, forall keep M k', 0 < keep < 1 -> 0 <= M ->
  (k <= k')%nat ->
  (forall i, In i (all_types w) -> keep * transform w i <= gain q gamma M i) ->
  keep ^ k * (s * newer_limit) <= steps_from A 0 (newer_factor w q gamma M reach) (fun _ => 1) k' 0.
Proof.
  intros range. destruct (types_bounded w (transform w)) as (top & ? & high).
  assert (ones : fair (fun _ => 1)) by (apply fair_constant; lra).
  assert (0 < newer_limit) by apply exp_pos.
  edestruct (steps_converge poisson w (transform w) one 0 top B is_valid) with (G := fun _ : R =>
    1) (z := 1) (reach := reach)
    (eps := (1 - s) * newer_limit) as [many near]; auto; try nra; [|rewrite average_constant; auto;
    lra|].
  { intros i inside. generalize (high i inside) (transform_gt_1 w is_valid i inside). lra. }
  destruct (enough_steps 1 many Rlt_0_1) as [k ?]. exists k. intros keep M k' ? M_pos more keeps.
  destruct (factors_fair gamma M) as (? & _ & ? & _); try lra.
  pose proof (share_power keep k ltac:(auto)).
  specialize (near many (Rle_refl _) k 0 ltac:(lra) (Rle_refl _)). fold newer_limit in near.
  apply Rle_trans with (keep ^ k * steps_from A 0 (factor w (transform w) one reach) (fun _ =>
    1) k 0); [nra|].
  replace k' with (k + (k' - k))%nat by lia. unfold steps_from at 2, Nat.iter.
  rewrite nat_rect_plus.
  apply (steps_keep keep 0 0); auto; try lra; [apply (steps_fair 0); auto; lra|]. intros u u_pos.
  split; [apply factor_keeps; intros i ?%keeps; lra|]. revert u u_pos.
  induction (k' - k)%nat as [|m IH]; intros u ?; [apply Rle_refl|].
  rewrite <- (mean_of_constant A 1) at 1.
  assert (fair (steps_from A 0 (newer_factor w q gamma M reach) (fun _ => 1) m))
    by (apply steps_fair; auto; lra).
  apply mean_le;
    [fairness|change (nat_rect _ _ _ m) with (steps_from A 0 (newer_factor w q gamma M reach)
    (fun _ => 1) m); pose proof (Rle_refl 0); fairness|].
  intros a ?. rewrite Ropp_0, Rmult_0_l, exp_0. specialize (IH (u + a) ltac:(lra)).
  apply Rle_trans with (1 * (1 * 1)); [lra|].
  apply Rmult_le_compat_l, Rmult_le_compat; auto; try lra.
  rewrite <- (average_constant w is_valid 1).
  apply average_le; auto. intros i _. pose proof (gain_range q gamma M ltac:(lra) M_pos i).
  destruct Rle_dec; lra.
Qed.

(** ** Older jobs *)

Definition older_limit (u : R) : R := / mean w * limit (rate q) w one (transform w) reach u.
Let plain := steps_from A gamma (factor w one (transform w) reach) (last_gap q gamma B).

(** The last gap's mean is a chance. *)
Lemma last_gap_fair theta : 0 <= theta -> fair (last_gap q theta B).
Proof.
  exists 1. intros u _. apply (of_between (law_rules A)). intros a ?.
  pose proof (exp_range (- theta * a) ltac:(nra)). cases; lra.
Qed.

(** Without caps, enough older jobs come within any share of the limit. *)
Lemma older_near s : 0 < s < 1 -> eventually (fun many => forall l u, many <= INR l -> 0 <= u ->
  s * older_limit u <= plain l u <= (2 - s) * older_limit u).
Proof.
  intros range. destruct (types_bounded w (transform w)) as (top & ? & high).
  assert (sizes : forall i, In i (all_types w) -> 1 <= 1 <= top /\ 1 <= transform w i <= top)
    by (intros i inside; generalize (high i inside) (transform_gt_1 w is_valid i inside); lra).
  assert (0 < / mean w) by (apply Rinv_0_lt_compat; lra).
  pose proof (exp_pos (rate q * - (top * B))) as least.
  eapply eventually_so;
    [apply (steps_converge poisson w one (transform w) gamma top B is_valid) with
    (G := last_gap q gamma B) (z := / mean w) (reach := reach) (eps :=
    (1 - s) * / mean w * exp (rate q * - (top * B)));
    auto using rate_times_mean, last_gap_fair with fair; try lra|].
  - intros u ?. unfold last_gap.
    rewrite (mean_same A _ (fun a => exp (- gamma * a))); [|fairness|intros; cases; lra].
    rewrite (exponential_transform poisson), <- rate_times_mean by lra. pose proof (proj1 poisson).
    field. lra.
  - repeat apply Rmult_lt_0_compat; lra.
  - intros many near l u enough ok. specialize (near l u enough ok). unfold older_limit, plain.
    destruct (limit_range poisson w one (transform w) top B is_valid B_pos sizes reach u short ok)
      as [low _].
    apply (Rmult_le_compat_l ((1 - s) * / mean w)) in low; [lra|nra].
Qed.

(** Caps only lower the mean. *)
Lemma older_at_most M l u : 0 <= M -> 0 <= u -> older_gap w q gamma M reach B l u <= plain l u.
Proof.
  intros M_pos ?. destruct (factors_fair gamma M) as (_ & ? & _ & ?); try lra.
  rewrite older_gap_is, <- (Rmult_1_l (steps_from _ _ _ _ _ _)), <- (pow1 l) by (auto; lra).
  apply steps_keep; auto using last_gap_fair with fair; try lra. intros x _. split; [|lra].
  apply factor_keeps. intros i ?%(gain_at_most M i M_pos). lra.
Qed.

(** And by no more than a share for each job, also if theta is below gamma. *)
Lemma older_at_least keep theta M l u : 0 < keep < 1 -> 0 <= theta <= gamma -> 0 <= M -> 0 <= u ->
  (forall i, In i (all_types w) -> keep * transform w i <= gain q theta M i) ->
  keep ^ l * plain l u <= older_gap w q theta M reach B l u.
Proof.
  intros ? ? M_pos ? keeps. destruct (factors_fair theta M) as (_ & ? & _ & ?); try lra.
  assert (0 <= theta) by lra. rewrite older_gap_is by auto.
  apply steps_keep; auto using last_gap_fair with fair; try lra. intros x _.
  split; [apply factor_keeps; intros i ?%keeps; lra|]. apply mean_le; try fairness. intros a ?.
  apply Rmult_le_compat_r, exp_le; [cases; lra|nra].
Qed.

End Queue.
