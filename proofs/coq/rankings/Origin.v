(** * One origin, on one path

    Fix a job, the origin. The J jobs up to it are old, and the L + 1 after it are recent.
    Of the old
    jobs that still wait when the origin comes, take the one that is ranked last. Where the weight Q
    is not 0 and no recent gap is long, that job starts only after every recent one has come. So it,
    and each recent job that is ranked after it, leaves no sooner than a batch would let it. *)

From Coq Require Import Arith Bool List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Sums BatchOrder Eventually Averaging Variation.
From CounterBoost Require Import Moments Jobs Independence Backlog Waiting OldJobs RecentJobs.
From CounterBoost Require Import Factors OldWork.

(** e^(-theta x), where the job at [origin] comes x after the one at i; and 1 if it came first. *)
Definition fade (theta : R) (t : jobs) (i origin : nat) : R :=
  exp (- theta * Rmax (age t i - age t origin) 0).

(** It lies in (0, 1], and is larger for an older origin. *)
Lemma fade_range w theta t i origin : proper w t -> 0 <= theta ->
  0 < fade theta t i origin <= fade theta t i (S origin) /\ fade theta t i origin <= 1.
Proof.
  intros ok positive. pose proof (age_le w t origin (S origin) ok ltac:(lia)).
  repeat split; [apply exp_pos|apply exp_le|apply exp_range]; cases; nra.
Qed.

Section Ranks.
Variables (w : workload) (n : nat) (key : nat -> R).
Local Notation before := (before n key).
Local Notation waits := (waits n key).
Local Notation start_at := (start_at n key).
Local Notation response_at := (response_at n key).
Local Notation proper := (proper w).
Let is_total := before_is_total n key.

(** ** The last old job *)

(** Of the origin, which is at place o, and some jobs that are so much older, the one
    ranked last. *)
Definition last_of (o : nat) (others : list nat) : nat :=
  fold_right (fun i k => if before (o + i) (o + k) then k else i) 0%nat others.

(** It is one of them, and is ranked after each. *)
Lemma last_of_is o others : In (last_of o others) (0%nat :: others) /\
  forall i, In i others -> before (o + i) (o + last_of o others) = true.
Proof.
  induction others as [|i others [member after]]; simpl in *; [tauto|].
  destruct (before (o + i) (o + last_of o others)) eqn:ranked; (split; [tauto|]); intros j [<-|?];
    auto.
  - apply is_total.
  - eapply (order_trans _ is_total); [now apply after|now apply is_total].
Qed.

Definition last_old (o J : nat) (t : jobs) : nat :=
  last_of o (filter (fun i => waits t o (o + i)) (seq 0 J)).

(** The last old job is old, still waits, and is ranked after every other that does. *)
Lemma last_old_is o J t : proper t -> (0 < J)%nat -> (o < n)%nat -> let k := last_old o J t in
  (k < J)%nat /\ - age t o <= start_at t (o + k) /\
  forall i, (i < J)%nat -> - age t o <= start_at t (o + i) -> before (o + i) (o + k) = true.
Proof.
  intros ok some inside k. destruct (last_of_is o (filter (fun i => waits t o (o + i)) (seq 0 J)))
    as [member after]. fold (last_old o J t) k in member, after. rewrite <- and_assoc. split.
  - destruct member as [<-|[?%in_seq still]%filter_In]; (split; [lia|]).
    + rewrite Nat.add_0_r. now apply (starts_after_arrival w).
    + unfold Waiting.waits in still. now destruct Rle_dec.
  - intros i ? ?. apply after, filter_In. split; [apply in_seq; lia|]. unfold Waiting.waits.
    now destruct Rle_dec.
Qed.

(** Any function of it is tame, ... *)
Lemma last_old_tame o J f : (o + J <= n)%nat -> tame proper heavier (fun t => f (last_old o J t)).
Proof.
  intros fits. apply (tame_filter (fun t i => waits t o (o + i)) _ (fun kept _ =>
    f (last_of o kept))).
  - intros i ?%in_seq. apply waits_tame. lia.
  - intros. apply tame_constant.
Qed.

(** ... and it does not depend on the recent jobs. *)
Lemma last_old_looks o J t t' : (o + J <= n)%nat -> proper t -> proper t' ->
  (forall place, (o <= place)%nat -> t place = t' place) -> last_old o J t = last_old o J t'.
Proof.
  intros. unfold last_old. f_equal. apply filter_ext_in. intros i ?%in_seq.
  apply (waits_in_the_past w); auto. lia.
Qed.

(** ** When a job leaves *)

Section Departure.
(** The L recent jobs start at place a. Job j starts after the origin has come, and is ranked after
    the old jobs from p on that wait then. *)
Variables (t : jobs) (a L p j : nat).
Local Notation o := (a + L)%nat.
Hypotheses (ok : proper t) (fits : (o + p < n)%nat) (inside : (j < n)%nat).
Hypothesis starts_late : - age t o <= start_at t j.
Hypothesis ranked_last : forall i, (i <= p)%nat -> - age t o <= start_at t (o + i) ->
  before (o + i) j = true.

(** The size of the recent jobs that count. *)
Let recent (count : nat -> bool) : R :=
  sum (seq 0 L) (fun i => if count i then size (t (a + i)%nat) else 0).

(** Those old jobs go ahead of it, and so do any recent ones that come in time and are
    ranked first. *)
Lemma old_and_recent (count : nat -> bool) :
  (forall i, count i = true -> - age t (a + i) <= start_at t j /\ before (a + i) j = true) ->
  - age t o + climb (beyond o t) p + recent count <= start_at t j +
  if (if j <? o then (a <=? j) && count (j - a) else j <=? o + p)%nat then size (t j) else 0.
Proof.
  intros early. set (set i := (if i <? o then (a <=? i) && count (i - a) else i <=? o + p)%nat).
  assert (come : forall i, (o <= i)%nat -> - age t i <= start_at t j)
    by (intros i ?%(age_le w t _ _ ok); lra).
  eapply Rle_trans, (work_ahead w n key t j (o + p) set); auto using Nat.le_add_r.
  - rewrite <- Nat.add_succ_r, !sum_split, (age_plus t o p), (sum_zero (seq 0 a))
      by (intros i ?%in_seq; unfold set; now by_cases).
    rewrite (sum_ext (seq 0 L) _ (fun i => if count i then size (t (a + i)%nat) else 0)),
      (sum_ext (seq 0 (S p)) _ (fun i => size (beyond o t i))); [unfold climb, recent; lra|..];
      intros i ?%in_seq; unfold set; by_cases; auto. now replace (a + i - a)%nat with i by lia.
  - intros i ? member. unfold set in member. destruct (Nat.ltb_spec i o).
    + apply andb_true_iff in member as [?%Nat.leb_le counts%early]. right.
      now replace (a + (i - a))%nat with i in counts by lia.
    + destruct (Rlt_le_dec (start_at t i) (start_at t j)); [now left|right]. split; auto.
      replace i with (o + (i - o))%nat in * by lia. apply ranked_last; [lia|lra].
Qed.

(** If the climb is shared, they all come in time. So job j leaves after the climb, and after every
    recent job that is ranked no later. *)
Theorem leaves_late y : is_shared y (beyond o t) p = true -> age (beyond a t) L <= y ->
  age t j - age t o + climb (beyond o t) p + recent (fun i => before (a + i) j) <= response_at t j.
Proof.
  rewrite is_shared_iff. intros shared short. assert (sizes : forall i, 0 <= size (t i))
    by apply ok.
  assert (all_come : - age t a <= start_at t j).
  { pose proof (old_and_recent (fun _ => false) ltac:(easy)) as old. revert old.
    unfold recent. rewrite sum_zero, andb_false_r, (age_plus t a L) by auto.
    generalize (shared 0%nat ltac:(lia)) (shared (j - o)%nat) (sizes (o + 0)%nat).
    unfold beyond at 2 4.
    by_cases; try lra. replace (o + (j - o))%nat with j by lia. intros ? own. lapply own; [lra|lia].
    }
  lapply (old_and_recent (fun i => before (a + i) j)).
  - unfold Waiting.start_at. specialize (sizes j). destruct (if (j <? o)%nat then _ else _); lra.
  - intros i ?. split; auto. pose proof (age_le w t a (a + i) ok ltac:(lia)). lra.
Qed.

End Departure.

(** ** What the jobs pay *)

Variables (q : queue) (keep g M theta K long : R) (grow F : R -> R) (L J : nat).
Hypotheses (is_described : describes w q) (cut : keeps w q keep g grow).
Hypothesis theta_range : decay q / 2 <= theta <= decay q.
Hypothesis grow_below : forall s, 0 <= s -> grow s <= exp (theta * Rmin s M).
Hypothesis M_pos : 0 <= M.
(** A job with response time x pays F(x). That is at least e^(theta x), as far as we need. *)
Hypothesis F_pos : forall x, 0 <= F x.
Hypothesis F_above : forall x z, x <= z -> x <= INR (S J) * long + K + INR (S L) * M ->
  exp (theta * x) <= F z.
Let g_pos := decay_pos w q is_described.
Local Notation Q := (weight theta (INR (S L) * g) K long (S J)).
Local Notation piece := (piece q g grow (S L)).
Local Notation factors roles t :=
  (product (seq 0 (S L)) (fun i => gap_factor q (roles i) (since_last (t i)))).

(** A share is 0 if a recent gap is long, and otherwise is at most an exponential. *)
Lemma piece_below (count : nat -> bool) roles t : proper t ->
  piece count roles t <= gaps_within g (S L) t
  * (exp (theta * sum (seq 0 (S L)) (fun i => if count i then Rmin (size (t i)) M else 0))
      * factors roles t).
Proof.
  intros ok. unfold gaps_within. rewrite <- sum_scale, exp_sum, <- !product_mult.
  apply product_between. intros i _. destruct (ok i) as (_ & ?%grow_below & gap).
  destruct (gap_factor_range w q is_described (roles i) _ gap).
  pose proof (grow_nonneg _ _ _ _ _ cut (size (t i))). unfold short_factor, one_if_less.
  destruct (count i), Rlt_dec; rewrite ?Rmult_0_r, ?exp_0; nra.
Qed.

Variables (t : jobs) (a : nat).
Local Notation o := (a + S L)%nat.
Local Notation k := (o + last_old o (S J) t)%nat.
Hypotheses (ok : proper t) (fits : (o + S J <= n)%nat).
Let recent_ok : proper (beyond a t) := fun i => ok _.
Let last := last_old_is o (S J) t ok (Nat.lt_0_succ J) ltac:(lia).

(** So the last old job, and a recent one that is ranked after it, pay for their shares. *)
Lemma pays_for_piece j roles : (j < o + S J)%nat -> - age t o <= start_at t j ->
  before k j = true ->
  Q (beyond o t) * piece (fun i => before (a + i) j) roles (beyond a t)
  <= F (response_at t j) * (exp (- theta * (age t j - age t o)) * factors roles (beyond a t)).
Proof.
  intros inside late ranked. set (rest := factors _ _).
  assert (0 <= rest) by (apply product_nonneg; intros; apply (gap_factor_range w), ok; auto).
  assert (0 <= F (response_at t j) * (exp (- theta * (age t j - age t o)) * rest))
    by auto using Rmult_le_pos, Rlt_le, exp_pos.
  eapply Rle_trans; [apply Rmult_le_compat_l, piece_below; auto using weight_nonneg|]. fold rest.
  destruct (gaps_within_age g (S L) (beyond a t)) as [->|[-> short]]; [lra|].
  edestruct weight_cases as [->|(p & ? & shared & near & ->)]; [lra|]. set (sizes := sum _ _).
  rewrite Rmult_1_l, <- !Rmult_assoc. apply Rmult_le_compat_r; auto.
  set (x := age t j - age t o + Rmin (climb (beyond o t) p) K + sizes).
  eapply Rle_trans, Rmult_le_compat_r, (F_above x); [|apply Rlt_le, exp_pos| |].
  - rewrite <- !exp_plus. apply exp_le. unfold x. lra.
  - eapply Rle_trans, (leaves_late t a (S L) p j ok) with (y := INR (S L) * g); trivial; try lia.
    + apply Rplus_le_compat; [apply Rplus_le_compat_l, Rmin_l|]. apply sum_le. intros i _.
      destruct (before (a + i) j); [apply Rmin_l|lra].
    + intros i ? ?. eapply (order_trans _ is_total), ranked. apply last; auto. lia.
  - assert (sizes <= INR (S L) * M).
    { rewrite <- (sum_constant _ 0 M (fun _ => M)) by auto. apply sum_le. intros i _.
      destruct (before (a + i) j); auto using Rmin_r. }
    pose proof (age_le w t j (o + S J) ok ltac:(lia)) as older. rewrite age_plus in older.
    pose proof (Rmin_r (climb (beyond o t) p) K). unfold x. lra.
Qed.

(** A recent job pays its share at once. *)
Lemma recent_pays j : (j < S L)%nat -> before (a + j) k = false ->
  Q (beyond o t) * piece (fun i => before (a + i) (a + j)) (up_to j) (beyond a t)
    <= F (response_at t (a + j)).
Proof.
  intros inside ranked. pose proof (age_le w t (a + j) o ok ltac:(lia)) as newer.
  eapply Rle_trans; [apply pays_for_piece; [lia| |now apply is_total]|].
  { pose proof (starts_after_arrival w n key t (a + j) ok ltac:(lia)). lra. }
  assert (is : forall m, (j <= m)%nat ->
    product (seq 0 m) (fun i => gap_factor q (up_to j i) (since_last (beyond a t i)))
    = exp (- decay q * (age (beyond a t) m - age (beyond a t) j))).
  { unfold up_to, age. induction 1 as [|m ? IH].
    - rewrite product_one, Rminus_diag_eq, Rmult_0_r, exp_0
        by (auto; intros i ?%in_seq; now by_cases). auto.
    - rewrite product_last, sum_last, IH. by_cases. apply exp_product. simpl. ring. }
  rewrite is, <- exp_plus by lia. rewrite !age_plus in *. rewrite <- Rmult_1_r.
  apply Rmult_le_compat_l; auto. apply exp_range. nra.
Qed.

Local Notation fade := (fade theta t).

(** An old job is charged only what fades in the gap after this origin. *)
Lemma last_old_pays : Q (beyond o t) * piece (fun i => before (a + i) k) (only L) (beyond a t)
  <= F (response_at t k) * (fade k (S (a + L)) - fade k (a + L)).
Proof.
  destruct last as (old & late & _).
  eapply Rle_trans; [apply pays_for_piece; [lia|auto|apply is_total]|].
  apply Rmult_le_compat_l; auto.
  rewrite (product_ext _ _ (fun i => if (i =? L)%nat then gap_factor q charges
    (since_last (t (a + L)%nat)) else 1))
    by (intros; unfold only; by_cases; now subst).
  rewrite product_one_other, pow1 by auto. pose proof (age_le w t o k ok ltac:(lia)).
  assert (step : age t o = age t (a + L) + since_last (t (a + L)%nat))
    by (rewrite Nat.add_succ_r; apply sum_last).
  destruct (ok (a + L)%nat) as (_ & _ & gap_pos). set (gap := since_last _) in *.
  unfold Origin.fade. rewrite <- Nat.add_succ_r, !Rmax_left by lra. set (x := age t k - age t o).
  rewrite <- (exp_product (- theta * x) (- theta * gap) (- theta * (age t k - age t (a + L))))
    by (unfold x; rewrite step; ring).
  pose proof (exp_pos (- theta * x)).
  pose proof (exp_le (- theta * gap) (- (decay q / 2) * gap) ltac:(nra)).
  simpl. nra.
Qed.

(** So the weight, times the cost of the batch, is paid. *)
Theorem origin_is_paid :
  Q (beyond o t) * batch w q g grow L (fun i j => before (a + i) (a + j)) (fun i =>
    before (a + i) k) (beyond a t)
  <= sum (seq 0 (S L)) (fun j => F (response_at t (a + j)))
     + C0 w q * sum (seq 0 n) (fun i =>
         F (response_at t i) * (fade i (S (a + L)) - fade i (a + L))).
Proof.
  unfold batch. rewrite Rmult_plus_distr_l, <- sum_scale. apply Rplus_le_compat.
  - apply sum_le. intros j ?%in_seq. destruct (before (a + j) k) eqn:?; [now rewrite Rmult_0_r|].
    apply recent_pays; auto. lia.
  - rewrite <- Rmult_assoc, (Rmult_comm _ (C0 w q)), Rmult_assoc.
    apply Rmult_le_compat_l; [now apply Rlt_le, C0_pos|]. eapply Rle_trans; [apply last_old_pays|].
    apply (term_le_sum _ k (fun i => F (response_at t i) * (fade i (S (a + L)) - fade i (a + L))));
      [|apply in_seq; destruct last; lia].
    intros i _. pose proof (fade_range w theta t i (a + L) ok ltac:(lra)).
    apply Rmult_le_pos; auto. lra.
Qed.

End Ranks.
