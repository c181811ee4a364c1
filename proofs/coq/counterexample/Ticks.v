(** * Services end without memory

    A gap is _quiet_ if one old job is in service all through it. Sizes are exponential, and a job's
    size has no say in when it starts. So, given the newer jobs, a gap g is quiet with the chance
    e^(-62 g), and the old work is then larger by g. That is the tick of a clock which the queue
    remembers. *)

From Coq Require Import Arith Bool List Reals Lra Lia Classical_Prop FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Clock Counterexample Sums Expectation Eventually.
From CounterBoost Require Import Averaging Variation Laws Moments Swap Jobs Factors Backlog.
From CounterBoost Require Import Blindness Rule Starts OddQueue Terms.
Import ListNotations.

Local Notation w := odd_workload.

(** ** Changing one size *)

(** A path stays possible, ... *)
Lemma set_proper k s t : 0 <= s -> proper w t -> proper w (set_size k s t).
Proof. intros ? ok p. unfold set_size. destruct (ok p) as (? & ? & ?). now destruct Nat.eqb. Qed.

(** ... and grows with that size, and with the other jobs. *)
Lemma set_heavier k s s' t t' :
  s <= s' -> heavier t t' -> heavier (set_size k s t) (set_size k s' t').
Proof.
  intros ? order p. unfold set_size. destruct (order p) as (? & ? & ?). now destruct Nat.eqb.
Qed.

(** Its times stay. *)
Lemma set_age k s t p : age (set_size k s t) p = age t p.
Proof. apply sum_ext. intros. unfold set_size. now by_cases. Qed.

(** The work changes by that size. *)
Lemma set_work k s t p :
  work (set_size k s t) p = work t p + if (k <? p)%nat then s - size (t k) else 0.
Proof.
  unfold work. induction p as [|p IH]; [simpl; ring|]. rewrite !sum_last, IH. unfold set_size.
  by_cases; subst; simpl; ring.
Qed.

(** Only the last change counts. *)
Lemma set_again k s s' t : set_size k s (set_size k s' t) = set_size k s t.
Proof. extensionality p. unfold set_size. now by_cases. Qed.

(** ** The job in service *)

(** Job k starts before one time, and does not end before another. *)
Definition spans (total : nat) (t : jobs) (from until : R) (k : nat) : R :=
  one_if_less (start_at total t k) from * (1 - one_if_less (start_at total t k + size (t k)) until).

(** How many of the jobs from place m back do so, between two arrivals. *)
Definition spanned (total m older newer : nat) (t : jobs) : R :=
  sum (seq 0 (total - m)) (fun k => spans total t (- age t older) (- age t newer) (m + k)).

(** The gap before place e is quiet. The jobs behind the window from e are the old ones. *)
Definition quiet (total e : nat) : jobs -> R := spanned total (e + 14) (S e) e.

(** At most one job does. *)
Lemma spanned_cases total m older newer t : proper w t -> (newer <= older)%nat ->
  let does k := (m <= k < total)%nat /\ start_at total t k < - age t older /\
    - age t newer <= start_at total t k + size (t k) in
  spanned total m older newer t = 1 /\ (exists k, does k) \/ spanned total m older newer t = 0 /\
    forall k, ~ does k.
Proof.
  intros ok order%(age_le w t _ _ ok) does.
  destruct (classic (exists k, does k)) as [[k it]|none]; [left|right]; (split; [|eauto]).
  - destruct it as (? & ? & ?). unfold spanned.
    rewrite (sum_single _ (k - m)%nat); [|apply seq_NoDup|apply in_seq; lia|].
    + replace (m + (k - m))%nat with k by lia. unfold spans. cases; lra.
    + intros j ?%in_seq ?.
      generalize (one_by_one w total t ok k (m + j) ltac:(lia) ltac:(lia) ltac:(lia)). unfold spans.
      cases; lra.
  - apply sum_zero. intros j ?%in_seq. unfold spans. cases; try lra. destruct none.
    exists (m + j)%nat. split; [lia|lra].
Qed.

(** That a job does so is tame. *)
Lemma spans_tame total older newer k : (newer <= older <= k)%nat -> (k < total)%nat ->
  tame (proper w) heavier (fun t => spans total t (- age t older) (- age t newer) k).
Proof.
  intros. eapply tame_same.
  - apply tame_mult;
      [apply tame_minus; [apply (tame_constant 1)|apply (start_tame w total k older 0)]|
      apply (start_tame w total k newer 1)]; auto using odd_valid; lia || lra.
  - intros t _. unfold spans. rewrite Rmult_0_l, Rmult_1_l, Rplus_0_r. ring.
Qed.

(** So a quiet gap is tame. *)
Lemma quiet_tame total e : tame (proper w) heavier (quiet total e).
Proof. apply tame_sum. intros k ?%in_seq. apply spans_tame; lia. Qed.

(** It is 0 or 1. *)
Lemma quiet_range total e t : proper w t -> 0 <= quiet total e t <= 1.
Proof.
  intros ok. unfold quiet.
  destruct (spanned_cases total (e + 14) (S e) e t ok) as [[-> _]|[-> _]]; lia || lra.
Qed.

Section Block.
(** The job at place S e has a block of A before it. *)
Variables (total e : nat) (t : jobs).
Hypotheses (ok : proper w t) (fits : (e + 14 < total)%nat).
Hypothesis block : forall p, (S e < p < e + 14)%nat -> kind (t p) = 0%nat.
Local Notation start := (start_at total t).

(** The block waits for all the old work. *)
Lemma block_waits p : (S e < p < e + 14)%nat -> done_at total t (e + 14) <= start p.
Proof.
  intros inside. apply (waits_for_older w); auto using odd_valid; try lia; [now rewrite block|].
  intros [[is _]%candidate_types _]. now rewrite block in is.
Qed.

(** So while that lasts, only an old job can start before the job after the block comes. *)
Lemma early_is_old k : - age t (S e) < done_at total t (e + 14) -> (k < total)%nat ->
  start k < - age t (S e) -> (e + 14 <= k)%nat.
Proof.
  intros ? inside ?. apply Nat.nlt_ge. intros ?.
  destruct (le_lt_dec k (S e)) as [newer|]; [|generalize (block_waits k ltac:(lia)); lra].
  generalize (starts_after w total t ok k inside) (age_le w t _ _ ok newer). lra.
Qed.

(** And just one of them is in service then. *)
Lemma one_in_service : 0 < since_last (t (S e)) -> - age t (S e) < done_at total t (e + 14) ->
  spanned total (e + 14) (S e) (S e) t = 1.
Proof.
  intros ? lasts. destruct (spanned_cases total (e + 14) (S e) (S e) t ok) as [[? _]|[_ none]];
    auto.
  pose proof (block_waits (S (S e)) ltac:(lia)).
  pose proof (sum_last (S e) _ : age t (S (S e)) = age t (S e) + _).
  destruct (server_is_busy w total t ok (S (S e)) (- age t (S e))) as (k & ? & ? & ?);
    [lia|lra|].
  destruct (none k). repeat split; auto. now apply early_is_old.
Qed.

(** Whatever that job's size gains, the old work gains too. *)
Lemma work_follows k s :
  (e + 14 <= k < total)%nat -> start k < - age t (S e) <= start k + size (t k) ->
  done_at total t (e + 14) + (s - size (t k)) <= done_at total (set_size k s t) (e + 14).
Proof.
  intros old serves.
  destruct (busy_since_place w total t ok (e + 14) k old) as (p & ? & busy).
  - generalize (age_le w t (S e) (e + 14) ok ltac:(lia)). lra.
  - intros p ?. pose proof (starts_after w total t ok p ltac:(lia)).
    destruct (le_lt_dec p (S e)) as [?%(age_le w t _ _ ok)|]; [lra|].
    apply Rnot_lt_le. intros ?. pose proof (age_le w t p k ok ltac:(lia)).
    pose proof (lt_INR p k ltac:(lia)).
    destruct (goes_first w total t ok p k) as [[[[is _]%candidate_types _] _]|[_ needed]];
      try (lia || lra).
    + rewrite block in is; lia.
    + revert needed. rewrite (block p) by lia. unfold head_start. by_cases; lra.
  - generalize (done_at_least total (set_size k s t) (e + 14) p ltac:(lia)).
    rewrite !set_work, set_age. by_cases. lra.
Qed.

End Block.

Section Queue.
Variable q : queue.
Hypothesis is_odd : is_odd_queue q.
Let rules := jobs_rules w q odd_valid.
Local Notation half := (half (proper w) heavier).

(** ** One size can be averaged first *)

Definition over_size (k : nat) (F : jobs -> R) (t : jobs) : R :=
  mean_of (size_law q (kind (t k))) (fun s => F (set_size k s t)).

(** That keeps a function bounded and rising. *)
Lemma over_size_half k F : half F -> half (over_size k F).
Proof.
  intros [rises [most range]].
  split; [|exists most; intros; apply (of_between (law_rules _)); auto using set_proper].
  intros t t' ? ? order. unfold over_size. rewrite (proj1 (order k)).
  apply mean_le; try (exists 0, most); auto using set_proper, set_heavier, Rle_refl.
Qed.

(** For such a function it does not change the mean: swap that size with its gap and the older
    jobs. *)
Lemma size_first_half k :
  forall n F, (k < n)%nat -> half F -> over_jobs w q n F = over_jobs w q n (over_size k F).
Proof.
  induction k as [|k IH]; intros [|n] F ? is_half; try lia;
    pose proof is_half as [rises [most range]].
  - apply average_ext. intros i inside.
    set (put a t := add_job {| kind := i; since_last := a; size := 0 |} t).
    assert (nested : averaging (proper w) heavier (fun G => mean_of (gap_law q) (fun a =>
      over_jobs w q n (fun t => G (put a t))))).
    { apply (nested_rules _ (fun _ => over_jobs w q n) put (reversed_rules _) (fun _ _ => rules n)).
      - intros. apply add_proper; auto. repeat split; simpl; auto; lra.
      - intros. apply add_heavier; auto using heavier_job_refl.
      - intros. split; auto. intros t.
        apply add_heavier; [repeat split; simpl; lra|intros ?; apply heavier_job_refl]. }
    pose proof (swap_means _ (odd_smooth q is_odd i inside) nested true most (fun s t =>
      F (set_size 0 s t))) as swap.
    unfold over_type, over_size. cbn [add_job kind]. unfold put in swap.
    transitivity (mean_of (size_law q i) (fun _ => mean_of (gap_law q) (fun a =>
      over_jobs w q n (fun t => mean_of (size_law q i) (fun s => F (set_size 0 s (put a t))))))).
    + rewrite mean_of_constant. unfold put. rewrite <- swap.
      * f_equal. extensionality s. f_equal. extensionality a. apply (f_equal (over_jobs w q n)).
        extensionality t. now rewrite set_newest.
      * intros s ?. apply tame_rising; [exists 0, most|intros t t' ? ? ?]; auto using set_proper,
          set_heavier, Rle_refl.
      * intros t ? x y ?. apply rises; try apply set_proper; auto; try lra.
        apply set_heavier; [lra|intros ?; apply heavier_job_refl].
      * intros s t ? ?. generalize (range (set_size 0 s t) ltac:(now apply set_proper)). lra.
    + f_equal. extensionality s. f_equal. extensionality a. apply (f_equal (over_jobs w q n)).
      extensionality t. f_equal. extensionality s'. unfold put. now rewrite !set_newest.
  - destruct (over_size_half (S k) F is_half) as [_ [top within]].
    apply (of_same (random_job_rules w q odd_valid)).
    + exists 0, top. intros. apply (of_between (rules n)). auto using add_proper.
    + intros j ?. rewrite (IH n); [|lia|split; [intros t t' ? ? ?|exists most];
        auto using add_proper, add_heavier, heavier_job_refl].
      apply (f_equal (over_jobs w q n)). extensionality t. apply (f_equal (mean_of _)).
      extensionality s. now rewrite set_older.
Qed.

(** Nor for a tame one. *)
Lemma size_first k n F : (k < n)%nat -> tame (proper w) heavier F ->
  tame (proper w) heavier (over_size k F) /\ over_jobs w q n F = over_jobs w q n (over_size k F).
Proof.
  intros inside (g & h & first & second & is).
  assert (each : forall t, proper w t -> over_size k F t = over_size k g t - over_size k h t).
  { intros t ok. assert (in_size : forall G, half G ->
      Variation.half (Rle 0) Rle (fun s => G (set_size k s t))).
    { intros G [rises [most ?]]. split; [intros s s' ? ? ?; apply rises, set_heavier|exists most];
        auto using set_proper. intros ?. apply heavier_job_refl. }
    apply (of_halves (law_rules _)); auto using set_proper. }
  split; [exists (over_size k g), (over_size k h); auto using over_size_half|].
  rewrite (of_halves (rules n) F g h), (of_halves (rules n) (over_size k F) (over_size k g)
    (over_size k h)), <- !size_first_half; auto using over_size_half.
Qed.

(** ** The chance of a quiet gap *)

(** A size has no atom above 0. *)
Lemma reaches_and_exceeds i h b : In i (all_types w) -> 0 < h ->
  mean_of (size_law q i) (fun s => (1 - one_if_less s h) * one_if_less b s)
    = share i * exp (- 62 * Rmax h b).
Proof.
  intros inside ?. pose proof (odd_tail q is_odd i inside) as tail.
  set (f s := _ * one_if_less b s).
  assert (bounded f) by (apply bounded_chance; intros; unfold f; cases; lra).
  apply Rle_antisym; [|rewrite <- tail by (cases; lra); apply mean_le; [regularity|auto|intros;
    unfold f; cases; lra]].
  apply le_within_any. intros eps ?. set (d := Rmin h (eps / 62)).
  assert (0 < d <= h /\ 62 * d <= eps) by (unfold d; cases; lra). clearbody d.
  assert (most : mean_of (size_law q i) f <= exceeds (size_law q i) (Rmax h b - d))
    by (apply mean_le; [auto|regularity|intros; unfold f; cases; lra]).
  generalize (exceeds_range (size_law q i) (Rmax h b - d)). rewrite tail in * by (cases; lra).
  generalize (exp_tangent (- 62 * (Rmax h b - d)) (- 62 * Rmax h b)) (share_range i). intros ? ? ?.
  assert (share i * (exp (- 62 * (Rmax h b - d)) * (1 - 62 * d)) <= share i * exp (- 62 * Rmax h b))
    by (apply Rmult_le_compat_l; lra). nra.
Qed.

(** With all else fixed, an old job that is in service lasts for g more with the chance e^(-62
    g). *)
Lemma lasts_longer total e t k g u : proper w t -> (e + 14 <= k < total)%nat -> 0 <= g ->
  (forall p, (S e < p < e + 14)%nat -> kind (t p) = 0%nat) ->
  let lasts g u := over_size k (fun t' => spans total t' (- age t (S e)) (- age t (S e) + g) k
    * one_if_less u (done_at total t' (e + 14))) t in
  lasts g u = exp (- 62 * g) * lasts 0 (u - g).
Proof.
  intros ok old ? block lasts. set (h := - age t (S e) - start_at total t k).
  assert (blind : forall s, 0 <= s -> start_at total (set_size k s t) k = start_at total t k /\
    size (set_size k s t k) = s).
  { intros. unfold start_at. rewrite (start_is_blind w), set_age by (auto; lia). unfold set_size.
    now rewrite Nat.eqb_refl. }
  destruct (Rle_lt_dec h 0) as [late|early].
  { enough (none : forall g u, lasts g u = 0) by (rewrite !none; ring). intros.
    unfold lasts, over_size.
    rewrite (mean_same _ _ (fun _ => 0)); [apply mean_of_constant|regularity|].
    intros s [same _]%blind. unfold spans. rewrite same. unfold h in late. cases; lra. }
  set (work_with s := done_at total (set_size k s t) (e + 14)).
  assert (follows : forall s s', h <= s -> work_with s + (s' - s) <= work_with s').
  { intros s s' ?. destruct (blind s) as [same is]; [lra|]. unfold work_with.
    rewrite <- (set_again k s' s). replace (s' - s) with (s' - size (set_size k s t k)) by lra.
    apply work_follows; auto; try lia; [apply set_proper; auto; lra|intros; unfold set_size;
      by_cases; auto|].
    rewrite same, is, set_age. unfold h in *. lra. }
  enough (is : forall g u, 0 <= g ->
    lasts g u = share (kind (t k)) * exp (- 62 * Rmax (h + g) (u - work_with h + h))).
  { rewrite !is, (Rmult_comm (exp _)), Rmult_assoc, <- exp_plus by lra. do 2 f_equal. cases; lra. }
  intros g' u' ?. rewrite <- reaches_and_exceeds by (apply ok || lra).
  apply mean_same; [apply bounded_chance; intros; cases; lra|].
  intros s [same is]%blind. unfold spans. rewrite same, is. fold (work_with s).
  generalize (follows h s) (follows s h). generalize (work_with h). unfold h in *. intros.
  cases; lra.
Qed.

Section Window.
(** The newer jobs are fixed as those of r, and there are S n old ones. *)
Variables (e n : nat) (r : jobs).
Hypotheses (ok : proper w r) (block : forall p, (S e < p < e + 14)%nat -> kind (r p) = 0%nat).
Let m := (e + 14)%nat.
Let total := (m + S n)%nat.
Let T := join m r.
Let g := since_last (r e).
Let gap : age r (S e) = age r e + g := sum_last e _.

(** The newer jobs are the same on every such path, ... *)
Lemma kept old p : (p < m)%nat -> T old p = r p.
Proof. intros. unfold T, join. now by_cases. Qed.

(** ... and so are their times. *)
Lemma ages old p : (p <= m)%nat -> age (T old) p = age r p.
Proof. apply age_reads, kept. Qed.

(** The old work, by the time at which it is done. *)
Lemma work_is old z :
  one_if_less z (backlog (S n) old) = one_if_less (z - age r m) (done_at total (T old) m).
Proof.
  unfold done_at. rewrite ages by auto. unfold T. rewrite beyond_join.
  replace (total - m)%nat with (S n) by lia. cases; lra.
Qed.

(** Old job k is in service from the candidate's arrival to a newer one, and the old work is above
    z. *)
Let part newer z k old :=
  spans total (T old) (- age (T old) (S e)) (- age (T old) newer) (m + k)
  * one_if_less z (backlog (S n) old).

(** That is tame. *)
Lemma part_tame newer z k :
  (newer <= S e)%nat -> In k (seq 0 (S n)) -> tame (proper w) heavier (part newer z k).
Proof.
  intros ? ?%in_seq.
  apply tame_mult; [|apply tame_rising; [fairness|intros t t' _ _ ?%(backlog_rises (S n)); cases;
    lra]].
  apply (tame_through T (spans_tame total (S e) newer (m + k) ltac:(lia) ltac:(lia)));
    [intros; now apply join_proper|].
  intros t t' ? p. unfold T, join. by_cases; auto using heavier_job_refl.
Qed.

(** So we may take one old job at a time. *)
Lemma in_parts newer z : (newer <= S e)%nat ->
  over_jobs w q (S n) (fun old => spanned total m (S e) newer (T old)
    * one_if_less z (backlog (S n) old))
  = sum (seq 0 (S n)) (fun k => over_jobs w q (S n) (part newer z k)).
Proof.
  intros. rewrite <- (of_sum (rules _)) by auto using part_tame. f_equal. extensionality old.
  unfold spanned. replace (total - m)%nat with (S n) by lia.
  rewrite Rmult_comm, <- sum_scale. apply sum_ext. intros. apply Rmult_comm.
Qed.

(** For each, average its size first. *)
Lemma part_lasts v k : In k (seq 0 (S n)) ->
  over_jobs w q (S n) (part e v k) = exp (- 62 * g) * over_jobs w q (S n) (part (S e) (v - g) k).
Proof.
  intros inside. pose proof inside as [_ ?]%in_seq.
  destruct (size_first k (S n) (part e v k)) as [_ ->]; auto using part_tame.
  destruct (size_first k (S n) (part (S e) (v - g) k)) as [? ->]; auto using part_tame.
  rewrite <- (of_scale_tame (rules _)) by auto.
  apply (of_same (rules _)); [eauto using tame_bounded, tame_scale|]. intros old ?.
  assert (moved : forall newer z, (newer <= S e)%nat -> over_size k (part newer z k) old
    = over_size (m + k) (fun t' =>
    spans total t' (- age (T old) (S e)) (- age (T old) (S e) + (age r (S e) - age r newer)) (m + k)
    * one_if_less (z - age r m) (done_at total t' m)) (T old)).
  { intros. unfold over_size, part.
    replace (T old (m + k)%nat) with (old k) by (symmetry;
      exact (f_equal (fun t => t k) (beyond_join m r old))). f_equal. extensionality s.
    replace (set_size (m + k) s (T old)) with (T (set_size k s old))
      by (extensionality p; unfold T, join, set_size; now by_cases).
    rewrite work_is, !ages by lia. do 2 f_equal. ring. }
  rewrite !moved by auto. replace (age r (S e) - age r e) with g by lra.
  replace (age r (S e) - age r (S e)) with 0 by ring.
  replace (v - g - age r m) with (v - age r m - g) by ring.
  apply lasts_longer; [now apply join_proper|lia|apply ok|intros; rewrite kept by lia; auto].
Qed.

(** So a gap g is quiet with that chance, and with old work that is larger by g. *)
Theorem quiet_chance v : 0 < since_last (r (S e)) -> age r (e + 14) - age r e < v ->
  over_jobs w q (S n) (fun old => quiet (e + 14 + S n) e (join (e + 14) r old)
    * one_if_less v (backlog (S n) old))
  = exp (- 62 * since_last (r e)) * backlog_tail w q (S n) (v - since_last (r e)).
Proof.
  intros ? long. unfold quiet. fold m total T g in long |- *.
  rewrite in_parts, (sum_ext _ _ _ (part_lasts v)), sum_scale, <- in_parts by auto.
  f_equal. apply (of_same (rules _)); [fairness|]. intros old ?. rewrite work_is. cases; [|ring].
  unfold m. rewrite one_in_service; [ring|now apply join_proper|lia|intros; rewrite kept by lia;
    auto|now rewrite kept by lia|].
  rewrite ages by lia. fold m. lra.
Qed.

End Window.
End Queue.
