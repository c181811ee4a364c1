(** * Why a job is late, on one path

    The job at place n is tagged, and is late if its response time is above x. We bound that event
    by terms whose means are known: being late under gamma-CounterBoost, plus what a jump costs the
    jobs near it, less what it gains the candidate, plus three rare events. *)

From Coq Require Import Arith Bool List Reals Lra Lia Classical_Prop.
From CounterBoost Require Import Statements Queue Counterexample Sums Moments Jobs Factors Backlog.
From CounterBoost Require Import OldWork Rule Starts OddQueue Terms Cutoff Ticks Shapes Levels.
Import ListNotations.

Local Notation w := odd_workload.

Section Bound.
Variables (x : R) (total n : nat) (t : jobs).
Local Notation term_at sh e := (term sh x total e t).
Local Notation start := (start_at total t).
Local Notation done := (done_at total t).
Local Notation ends_at := (ends total t).

(** The tagged job is at place d of the window around a candidate, and the gap after that is not
    quiet. *)
Definition cost (d : nat) : R :=
  (1 - quiet total (n - d) t) * (term_at (around d true) (n - d) - term_at (around d false) (n
  - d)).
Definition saved : R := (1 - quiet total (n - 1) t) * term_at (around 1 false) (n - 1).
Definition unusual : R := (1 - short (x / 100) 27 (beyond (n - 13) t)) * term_at worst (n - 13).
Definition passed_from_afar : R := sum (seq 0 (n - 12)) (fun l => term_at (afar l) (n - (13 + l))).
Definition held_back : R :=
  4 / 3 * sum (seq 0 (total - (n + 13))) (fun l => term_at (stopped l) (n - 1)).

Definition lateness : R :=
  term_at (usual 0) (n - 0) + term_at (usual 1) (n - 1) + sum delayed cost - saved + unusual
    + passed_from_afar + held_back.

Definition response_time : R := start n + age t n + size (t n).

Hypotheses (ok : proper w t) (newer : (14 <= n)%nat) (older : (n + 14 < total)%nat).
Let size_pos p : 0 <= size (t p) := proj1 (proj2 (ok p)).
Let S_pred : S (n - 1) = n. Proof. lia. Qed.

(** ** Who passes the tagged job *)

(** A C just after it, or a candidate that jumps far enough. *)
Lemma passes_it p : (p < n)%nat -> start p < start n ->
  S p = n /\ kind (t p) = 2%nat /\ kind (t n) <> 2%nat \/ jumps total t p /\
    1 <= odds_before t p (n - S p).
Proof.
  intros later first.
  generalize (starts_after w total t ok p ltac:(lia)) (age_le w t p n ok ltac:(lia)). intros.
  assert (INR n = INR (n - S p) + INR p + 1) by (rewrite minus_INR, S_INR by lia; ring).
  pose proof (pos_INR (n - S p)).
  destruct (goes_first w total t ok p n) as [[? needed]|[_ needed]]; try (lia || lra);
    revert needed; unfold head_start.
  - right. split; auto. apply (jump_stops total), Nat.lt_succ_r, INR_lt. rewrite S_INR.
    revert needed. by_cases; lra.
  - intros needed. left. enough (n - S p < 1 /\ kind (t p) = 2 /\ kind (t n) <> 2)%nat by lia.
    split; [apply INR_lt; simpl|]; revert needed; by_cases; lra.
Qed.

(** It waits for the work that it finds, and for those. *)
Lemma response_at_most (may : nat -> bool) :
  (forall p, (p < n)%nat -> 0 < size (t p) -> start p < start n -> may p = true) ->
  response_time <= age t n + ends_at n - work t n + sum (seq 0 n) (fun p => if may p then size (t p)
    else 0).
Proof.
  intros covers.
  lapply (start_at_most w total t ok (S n) n (fun p =>
    (p <? n)%nat && may p) ltac:(lia) ltac:(lia)).
  - rewrite sum_last, Nat.ltb_irrefl, (sum_ext _ _ (fun p => if may p then size (t p) else 0))
      by (intros p ?%in_seq; now by_cases).
    unfold response_time, ends. rewrite (done_step total t n) by lia. simpl. lra.
  - intros. by_cases. now apply covers.
Qed.

(** If only the job at place p can pass it, and only if [does]. *)
Lemma one_passes p (does : bool) : (p < n)%nat -> (forall p', (p' < n)%nat -> 0 < size (t p') ->
  start p' < start n -> p' = p /\ does = true) ->
  response_time <= age t n + ends_at n - work t n + if does then size (t p) else 0.
Proof.
  intros ? only. eapply Rle_trans; [apply (response_at_most (fun p' => (p' =? p)%nat && does))|].
  - intros p' ? ? ?. destruct (only p') as [-> ->]; auto. now rewrite Nat.eqb_refl.
  - rewrite (sum_single _ p), Nat.eqb_refl; [simpl; lra|apply seq_NoDup|apply in_seq; lia|intros;
      now by_cases].
Qed.

(** A candidate that jumps, and has a size, shows that the gap after it was not quiet. *)
Lemma jump_is_tick e :
  (e <= n)%nat -> jumps total t (S e) -> 0 < size (t (S e)) -> quiet total e t = 0.
Proof.
  intros ? [_ early] ?.
  destruct (spanned_cases total (e + 14) (S e) e t ok) as [[_ (k & ? & ? & ?)]|[? _]]; auto.
  generalize (early e ltac:(lia)) (starts_after w total t ok (S e) ltac:(lia))
    (one_by_one w total t ok k (S e) ltac:(lia) ltac:(lia) ltac:(lia)). lra.
Qed.

Hypothesis late : x < response_time.

(** ** Passes from afar *)

Definition is_far (p : nat) : Prop :=
  (p + 12 < n)%nat /\ jumps total t p /\ 1 <= odds_before t p (n - S p).

(** Take the newest candidate that can pass from beyond its block. Its term is at least 1. *)
Lemma far_counts p : is_far p -> 1 <= passed_from_afar.
Proof.
  induction p as [p IH] using lt_wf_ind. intros (distance & [candidate _] & rich).
  destruct (classic (exists p', (p' < p)%nat /\ is_far p')) as [(p' & ? & ?)|newest]; [eauto|].
  set (l := (n - (13 + p))%nat).
  eapply Rle_trans, (term_le_sum _ l); [|intros; apply term_range, afar_sound|apply in_seq; lia].
  replace (n - (13 + l))%nat with p by lia. unfold term. rewrite (afar_pattern total) by auto.
  replace (12 + l)%nat with (n - S p)%nat by lia.
  enough (response_time <= level (afar l) total p t) by (cases; lra).
  rewrite (level_is _ _ _ p (13 + l)); cbn [afar width tagged]; try lia.
  replace (p + (13 + l))%nat with n by lia.
  eapply Rle_trans;
    [apply (response_at_most (fun j => (p <=? j)%nat && counts (afar l) (j - p) (kind (t j))))|
    apply Rplus_le_compat_l].
  - intros j later _ [(? & -> & _)|[jumping ?]]%passes_it; auto; cbn [afar counts]; [now by_cases|].
    rewrite (proj1 (candidate_types total t j (proj1 jumping))). destruct (Nat.leb_spec p j); auto.
    destruct newest. exists j. repeat split; try apply jumping; auto; lia.
  - replace n with (p + (13 + l))%nat at 1 by lia.
    rewrite sum_split, sum_zero, Rplus_0_l by (intros j ?%in_seq; now by_cases).
    right. apply sum_ext. intros j _. replace (p + j - p)%nat with j by lia. now by_cases.
Qed.

Hypothesis none_far : forall p, ~ is_far p.

(** Otherwise only a C just after it can pass it, or a candidate whose block it is in. *)
Lemma passes_from_near p : (p < n)%nat -> start p < start n ->
  S p = n /\ kind (t p) = 2%nat /\ kind (t n) <> 2%nat \/ jumps total t p /\ (n <= p + 12)%nat /\
    kind (t n) = 0%nat.
Proof.
  intros later [|[jumping ?]]%passes_it; auto. right.
  destruct (le_lt_dec n (p + 12)); [|now destruct (none_far p)].
  do 2 (split; auto). apply (candidate_types total t p); [apply jumping|lia].
Qed.

(** So it waits for the old work, and at most for all the jobs near it. *)
Lemma response_at_worst :
  response_time <= Rmax (done (n + 14)) (- age t n) + age t n + work t (n + 14) - work t (n - 13).
Proof.
  lapply (start_at_most w total t ok (n + 14) n (fun p =>
    (n - 13 <=? p)%nat && negb (p =? n)%nat) older ltac:(lia)).
  - set (others := sum _ _). enough (others + size (t n) = work t (n + 14) - work t (n - 13))
      by (unfold response_time; lra).
    replace (size (t n)) with (sum (seq 0 (n + 14)) (fun p => if (p =? n)%nat then size (t p)
      else 0))
      by (rewrite (sum_single _ n), Nat.eqb_refl; [auto|apply seq_NoDup|apply in_seq; lia|intros;
      now by_cases]).
    unfold others. rewrite <- sum_plus. replace (n + 14)%nat with (n - 13 + 27)%nat by lia.
    rewrite work_plus, sum_split, sum_zero by (intros p ?%in_seq; by_cases; simpl; ring).
    rewrite (sum_ext _ _ (fun p => size (t (n - 13 + p)%nat))) by (intros; by_cases; simpl; ring).
    ring.
  - intros p ? ? _ first. destruct (le_lt_dec n p) as [|later]; [now by_cases|].
    apply passes_from_near in first; auto. now by_cases.
Qed.

(** That makes the term of all that work 1. *)
Lemma worst_counts : term_at worst (n - 13) = 1.
Proof.
  unfold term, pattern. rewrite product_one by auto.
  enough (response_time <= level worst total (n - 13) t) by (cases; lra).
  rewrite (level_is _ _ _ _ 0); cbn [worst width tagged]; auto with arith. rewrite Nat.add_0_r.
  replace (n - 13 + 27)%nat with (n + 14)%nat by lia.
  generalize response_at_worst (age_le w t n (n + 14) ok ltac:(lia)) (size_pos (n + 14)%nat).
  unfold ends.
  rewrite (done_step total t (n + 14)) by auto. simpl sum. cases; lra.
Qed.

(** ** When the jobs near it are small *)

Hypothesis small : is_short (x / 100) 27 (beyond (n - 13) t).

(** The same, by places. *)
Lemma is_small p :
  (n - 13 <= p < n + 14)%nat -> size (t p) <= x / 100 /\ 0 < since_last (t p) <= x / 100.
Proof. intros ?. replace p with (n - 13 + (p - (n - 13)))%nat by lia. apply small. lia. Qed.

(** Then it is the old work that makes it late, so the queue is long. *)
Lemma queue_is_long m :
  (n <= m <= n + 14)%nat -> ends_at m = ends_at (n + 14) /\ - age t n < done m.
Proof.
  intros ?. apply (long_queue total t ok n); try lia.
  generalize response_at_worst (is_small n ltac:(lia)).
  assert (work t (n - 13 + 27) <= work t (n - 13) + INR 27 * (x / 100)).
  { rewrite work_plus, <- (sum_constant 27 0 _ (fun _ => x / 100)) by auto.
    apply Rplus_le_compat_l, sum_le. intros p ?%in_seq. apply is_small. lia. }
  replace (n - 13 + 27)%nat with (n + 14)%nat in * by lia. simpl INR in *. cases; lra.
Qed.

(** A late C would be late under gamma-CounterBoost, or else the job before it has jumped. *)
Lemma late_C : kind (t n) = 2%nat -> term_at (usual 0) (n - 0) = 1 \/ cost 0 = 1.
Proof.
  intros is_C. unfold cost, term. rewrite Nat.sub_0_r, usual_pattern, Nat.add_0_r, is_C by lia.
  change (level (usual 0)) with (level (around 0 false)). rewrite !level_of_C. unfold is_type.
  simpl orb. simpl Nat.eqb.
  assert (alone : forall p, (p < n)%nat -> ~ start p < start n) by (intros p ? ?%passes_from_near;
    lia).
  lapply (one_passes 0 false ltac:(lia)); [|intros p ? _ ?%alone; easy].
  rewrite (proj1 (queue_is_long n ltac:(lia))), (sum_last n _ : work t (S n) = work t n + _).
  intros most.
  destruct (Nat.eqb_spec (kind (t (S n))) 2) as [|other]; [left; cases; lra|].
  destruct (queue_is_long (S (S n))) as [same lasts]; [lia|].
  destruct (classic (0 < size (t (S n)) /\ start (S n) < start n)) as [[big first]|passed].
  - assert (start (S n) < - age t n).
    { apply Rnot_le_lt. intros ?.
      destruct (goes_first w total t ok (S n) n) as [[[_ early] _]|[_ needed]];
        try (lia || lra).
      - generalize (early n ltac:(lia)). lra.
      - revert needed. rewrite S_INR, is_C. unfold head_start. by_cases. lra. }
    assert (jumping : jumps total t (S n)) by (apply NNPP; intros stays;
      generalize (waits_for_older w total t ok (S n) (S (S n)) ltac:(lia) other stays);
      lra).
    rewrite jump_is_tick, !(around_candidate total) by (auto; apply jumping). cases; lra.
  - left. lapply (start_at_most w total t ok (S (S n)) n (fun _ =>
      false) ltac:(lia) ltac:(lia)).
    + rewrite sum_zero, <- same by auto. unfold response_time, ends, work in *. rewrite !sum_last.
      cases; lra.
    + intros p ? ? ? ?. destruct (Nat.eq_dec p (S n)) as [->|]; [tauto|]. destruct (alone p); auto.
      lia.
Qed.

(** Another late job would be late under gamma-CounterBoost, or else it is in the block of a
    candidate that has jumped. *)
Lemma late_other : kind (t n) <> 2%nat -> term_at (usual 1) (n - 1) = 1 \/ exists d, In d delayed /\
  cost d = 1.
Proof.
  intros other. unfold term. rewrite usual_pattern, Nat.add_1_r by lia.
  change (level (usual 1)) with (level (around 1 false)).
  rewrite level_of_other, S_pred, (proj1 (queue_is_long (n - 1 + 14) ltac:(lia))),
    <- (proj1 (queue_is_long n ltac:(lia))).
  unfold is_type. rewrite (proj2 (Nat.eqb_neq _ _) other). simpl Nat.eqb at 1. cbv iota.
  set (next := if (_ =? 2)%nat then _ else _).
  assert (0 <= next) by (unfold next; by_cases; auto; lra).
  destruct (classic (exists p, (p < n <= p + 12)%nat /\ 0 < size (t p) /\ jumps total t p))
    as [(p & ? & big & jumping)|none].
  - destruct (candidate_types total t p (proj1 jumping)) as [is_B block].
    lapply (one_passes p true ltac:(lia)).
    + intros most. destruct (Rlt_dec x (age t n + ends_at n - work t n)); [left; cases; lra|right].
      destruct p as [|e]; [lia|].
      exists (n - e)%nat. split; [right; apply in_seq; lia|]. unfold cost, term.
      replace (n - (n - e))%nat with e by lia.
      rewrite jump_is_tick, !(around_candidate total), !level_in_block
        by (auto; lia || apply jumping). replace (e + (n - e))%nat with n by lia.
      rewrite (proj1 (queue_is_long (e + 14) ltac:(lia))), <- (proj1 (queue_is_long n ltac:(lia))).
      cases; lra.
    + intros p' later _ [(? & ? & _)|([[? block']%candidate_types _] & ? & _)]%passes_from_near;
        auto; generalize (block p'); [|generalize (block' p)];
        destruct (Nat.eq_dec p' p) as [->|]; auto; lia.
  - left. lapply (one_passes (n - 1) (kind (t (n - 1)%nat) =? 2)%nat ltac:(lia));
      [fold next; cases; lra|].
    intros p later ? [(<- & is_C & _)|(? & ? & _)]%passes_from_near; auto; [|destruct none; eauto].
    simpl. now rewrite Nat.sub_0_r, is_C.
Qed.

(** If a service ends in the gap after a late candidate, some job beyond its jump still waits. *)
Lemma in_the_way : is_candidate total t n -> quiet total (n - 1) t = 0 ->
  exists k, (S n + jump_at total t n <= k < total)%nat /\ start k < - age t (n - 1) /\
    - age t n <= start k + size (t k).
Proof.
  intros candidate tick. pose proof (sum_last (n - 1) _ : age t (S (n - 1)) = age t (n - 1) + _)
    as gap. rewrite S_pred in gap.
  generalize (is_small (n - 1) ltac:(lia)) (is_small n ltac:(lia)). intros.
  unfold response_time in late.
  destruct (server_is_busy w total t ok n (- age t (n - 1))) as (k & inside & ? & ?);
    [lia|lra|]. exists k. split; [split; auto|lra].
  assert (n < k)%nat.
  { destruct (lt_eq_lt_dec k n) as [[| ->]|]; auto; [|lra].
    generalize (starts_after w total t ok k inside) (age_le w t k (n - 1) ok ltac:(lia)). lra. }
  apply (beyond_the_jump w total t ok); auto; [split; [|lra]|intros p ?;
    generalize (age_le w t p (n - 1) ok ltac:(lia)); lra].
  apply Rnot_lt_le. intros early. unfold quiet in tick.
  destruct (spanned_cases total (n - 1 + 14) (S (n - 1)) (n - 1) t ok) as [[? _]|[_ none]];
    [lia|lra|].
  apply (none k). rewrite S_pred. repeat split; auto.
  apply (early_is_old total (n - 1) t ok); rewrite ?S_pred; auto; try lia.
  - intros. apply (candidate_types total t n candidate). lia.
  - apply queue_is_long. lia.
Qed.

(** Then the queue has been busy since the stop, so one of the terms for that is large. *)
Lemma saved_or_held : saved <= held_back.
Proof.
  assert (terms : forall l, In l (seq 0 (total - (n + 13))) -> 0 <= term_at (stopped l) (n - 1))
    by (intros; apply term_range, stopped_sound).
  pose proof (sum_nonneg _ _ terms). unfold saved, held_back, term at 1.
  destruct (pattern_cases _ (beyond (n - 1) t) (around_plain 1 false)) as [->|[one _]]; [lra|].
  rewrite one.
  assert (candidate : is_candidate total t n) by (split; [lia|]; rewrite <- S_pred;
    apply (around_types t _ _ _ one)).
  destruct (spanned_cases total (n - 1 + 14) (S (n - 1)) (n - 1) t ok ltac:(lia))
    as [[is _]|[is _]]; unfold quiet; rewrite is; [lra|].
  destruct (in_the_way candidate is) as (k & beyond_it & early & ?).
  pose proof (jumps_its_block total t n candidate ltac:(lia)).
  set (l := (jump_at total t n - 12)%nat).
  destruct (busy_since_place w total t ok n k) as (p & ? & busy); auto; [lia| |].
  { intros p ?. generalize (starts_after w total t ok p ltac:(lia))
      (age_le w t p (n - 1) ok ltac:(lia)). lra. }
  assert (higher : level (around 1 false) total (n - 1) t <= level (stopped l) total (n - 1) t).
  { rewrite level_of_other, level_of_stopped. unfold ends.
    generalize (done_at_least total t (n - 1 + (14 + l)) p ltac:(lia)) (done_older total t n (n - 1
      + 14) ltac:(lia)). lra. }
  assert (heavy : 3 / 4 <= pattern (stopped l) (beyond (n - 1) t)).
  { generalize (stopped_pattern total t l (n - 1)). rewrite S_pred.
    replace (12 + l)%nat with (jump_at total t n) by lia. intros inverse.
    specialize (inverse candidate).
    destruct (jump_stops total t n) as [goes stops].
    generalize (goes _ (le_n _)) (stops ltac:(lia)). unfold odds_before at 2. rewrite product_last.
    fold (odds_before t n (jump_at total t n)).
    generalize (proj1 (odds_range (kind (t (S n + jump_at total t n)%nat)))). intros.
    assert (odds_before t n (jump_at total t n) < 4 / 3) by nra. nra. }
  generalize (term_le_sum _ l _ terms ltac:(apply in_seq; lia)). unfold term at 1. cases; lra.
Qed.

End Bound.

(** ** All together *)

(** A jump never helps the jobs that it delays. *)
Lemma cost_nonneg x total n t d : proper w t -> 0 <= cost x total n t d.
Proof.
  intros ok. apply Rmult_le_pos; [generalize (quiet_range total (n - d) t ok); lra|]. unfold term.
  change (pattern (around d true)) with (pattern (around d false)).
  enough (level (around d false) total (n - d) t <= level (around d true) total (n - d) t)
    by (destruct (pattern_cases _ (beyond (n - d) t) (around_plain d false)) as [->|[-> _]]; cases;
    lra).
  apply Rplus_le_compat_l, sum_le. intros p _. apply Rplus_le_compat_r.
  pose proof (proj1 (proj2 (ok (n - d + p)%nat))). unfold beyond.
  destruct d as [|[|d]]; cbn [around counts delays]; by_cases; simpl; lra.
Qed.

(** A candidate is saved only if it would have been late. *)
Lemma saved_at_most x total n t :
  proper w t -> saved x total n t <= term (usual 1) x total (n - 1) t.
Proof.
  intros ok. generalize (term_range (usual 1) x total (n - 1) t (plain_sound _ (usual_plain 1)))
    (quiet_range total (n - 1) t ok). unfold saved, term.
  destruct (pattern_cases _ (beyond (n - 1) t) (around_plain 1 false)) as [->|[one _]]; [lra|].
  rewrite one, usual_pattern, <- Nat.add_succ_comm, (around_types t _ _ _ one) by lia.
  change (level (usual 1)) with (level (around 1 false)). unfold is_type. simpl Nat.eqb. cases; lra.
Qed.

(** The bound holds on every path. *)
Theorem late_at_most x total n t : proper w t -> (14 <= n)%nat -> (n + 14 < total)%nat ->
  one_if_less x (response_time total n t) <= lateness x total n t.
Proof.
  intros ok newer older.
  pose proof (fun d (_ : In d delayed) => cost_nonneg x total n t d ok) as costs.
  pose proof (sum_nonneg _ _ costs). pose proof (saved_at_most x total n t ok).
  pose proof (term_range (usual 0) x total (n - 0) t (plain_sound _ (usual_plain 0))) as [? _].
  pose proof (term_range (usual 1) x total (n - 1) t (plain_sound _ (usual_plain 1))) as [? _].
  pose proof (term_range worst x total (n - 13) t (plain_sound _ worst_plain)) as [? _].
  assert (0 <= passed_from_afar x total n t) by (apply sum_nonneg; intros;
    apply term_range, afar_sound).
  assert (0 <= held_back x total n t) by (apply Rmult_le_pos, sum_nonneg; [lra|]; intros;
    apply term_range, stopped_sound).
  assert (0 <= unusual x total n t) by (unfold unusual; edestruct short_cases as [->|[-> _]]; lra).
  unfold lateness, one_if_less. destruct Rlt_dec as [late|]; [|lra].
  destruct (classic (exists p, is_far total n t p)) as [[p far]|none]; [apply (far_counts x) in far;
    auto; lra|].
  assert (none_far : forall p, ~ is_far total n t p) by eauto.
  destruct (short_cases (x / 100) 27 (beyond (n - 13) t)) as [large|[_ small]];
    [unfold unusual; rewrite large, worst_counts; auto; lra|].
  assert (saved x total n t <= held_back x total n t) by now apply saved_or_held.
  destruct (Nat.eq_dec (kind (t n)) 2).
  - destruct (late_C x total n t); auto; [lra|].
    generalize (term_le_sum _ 0%nat _ costs (or_introl eq_refl)). lra.
  - destruct (late_other x total n t) as [|(d & inside & ?)]; auto; [lra|].
    generalize (term_le_sum _ d _ costs inside). lra.
Qed.
