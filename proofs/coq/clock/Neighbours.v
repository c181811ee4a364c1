(** * The jobs near a given time

    Under boosts of time, a newer job goes first if it comes within some reach, and an older job
    goes first unless it came within some reach. Here are the means of e^(theta times their work).
    Both are steps of Kernel.v. Each size is capped at M, so that every function is bounded. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Sums Expectation Eventually Averaging Variation.
From CounterBoost Require Import Laws Moments Exponential Jobs Factors Swap Independence Kernel.

Section Queue.
Variables (w : workload) (q : queue) (theta M : R) (reach : nat -> R).
Hypotheses (is_valid : valid w) (poisson : exponential (rate q) (gap_law q)).
Hypotheses (theta_pos : 0 <= theta) (M_pos : 0 <= M).
Local Notation A := (gap_law q).
Local Notation proper := (proper w).
Local Notation tame := (tame proper heavier).
Let rules := jobs_rules w q is_valid.

(** The transform of a capped size. *)
Definition gain (i : nat) : R := mean_of (size_law q i) (grown theta M).

(** It is at least 1. *)
Lemma gain_range i : 1 <= gain i <= exp (theta * M).
Proof.
  apply (of_between (law_rules _)). intros s ?.
  split; [apply (grown_rises theta M s s); lra|apply exp_le; cases; nra].
Qed.

(** A sum of capped sizes has a fair exponential. *)
Lemma capped_sum_fair n (f : jobs -> nat -> R) : (forall t p, f t p <= M) ->
  fair proper (fun t => exp (theta * sum (seq 0 n) (f t))).
Proof.
  intros most. apply fair_exp with (theta * (INR n * M)). intros t _. apply Rmult_le_compat_l; auto.
  rewrite <- (sum_constant n 0 M (fun _ => M)) by auto. now apply sum_le.
Qed.

(** ** Newer jobs *)

(** The work of those of the newest k jobs that come within reach of the job before them all. *)
Definition passing (k : nat) (t : jobs) : R := sum (seq 0 k) (fun p =>
  if Rle_dec (age t k - age t p) (reach (kind (t p))) then Rmin (size (t p)) M else 0).

(** It depends on those jobs alone. *)
Lemma passing_reads k : reads_jobs k (passing k).
Proof.
  intros t t' same. apply sum_ext. intros p ?%in_seq.
  now rewrite !(age_reads k _ t t' same), same by lia.
Qed.

(** It grows as they get larger and closer. *)
Lemma passing_rises k : rises_on proper heavier (passing k).
Proof.
  intros t t' ok _ order. apply sum_le. intros p ?%in_seq. replace k with (p + (k - p))%nat by lia.
  rewrite !age_plus. pose proof (age_falls (beyond p t) (beyond p t') (k - p) (fun i => order _)).
  destruct (order p) as (<- & ? & _), (ok p) as (_ & ? & _). cases; lra.
Qed.

(** Its exponential is fair. *)
Lemma passing_fair k : fair proper (fun t => exp (theta * passing k t)).
Proof. apply capped_sum_fair. intros. cases; lra. Qed.

Definition falling (h : R -> R) : Prop := fair (Rle 0) h /\ is_monotone false h.

(** The mean with a last factor, which depends on when the newest job comes. *)
Let term k (h : R -> R) (t : jobs) : R := exp (theta * passing k t) * h (age t k).

(** For a falling factor it is the mean of a fair function that rises. *)
Lemma term_rises k h : falling h -> fair proper (term k h) /\ rises_on proper heavier (term k h).
Proof.
  intros [h_fair falls]. split.
  - apply fair_mult; [apply passing_fair|apply (fair_through _ _ h_fair); intros;
      now apply (age_nonneg w)].
  - intros t t' ok ok' order.
    apply Rmult_le_compat; [fairness|now apply (fair_nonneg _ _ h_fair), (age_nonneg w)| |].
    + now apply exp_le, Rmult_le_compat_l, passing_rises.
    + apply falls. split; [now apply (age_nonneg w)|now apply age_falls].
Qed.

Let drift (h : R -> R) (x : R) : R := mean_of A (fun a => h (x + a)).

(** A shift keeps a function falling, ... *)
Lemma falling_shift h a : 0 <= a -> falling h -> falling (fun x => h (x + a)).
Proof.
  intros ? [[most range] falls].
  split; [exists most; intros; apply range|intros x y ?; apply falls]; lra.
Qed.

(** ... and so does a mean over shifts. *)
Lemma falling_drift h : falling h -> falling (drift h).
Proof.
  intros [h_fair falls]. split.
  - destruct h_fair as [most range]. exists most. intros. apply (of_between (law_rules A)). intros.
    apply range. lra.
  - intros x y ?. assert (0 <= x /\ 0 <= y) as [? ?] by lra. apply mean_le; try fairness. intros.
    apply falls. lra.
Qed.

(** The newest gap may be averaged first. This is the one swap of means. *)
Lemma newest_gap_first k h : falling h ->
  mean_of A (fun a => over_jobs w q k (term k (fun x => h (x + a))))
    = over_jobs w q k (term k (drift h)).
Proof.
  intros h_falls. destruct (passing_fair k) as [x X], (proj1 h_falls) as [y Y].
  assert (ages : forall t a, proper t -> 0 <= a -> 0 <= age t k + a)
    by (intros t a ?%(age_nonneg w t k); lra).
  rewrite (swap_means A (exponential_smooth poisson) (rules k) false (x * y)).
  - apply (of_same (rules k)); [now apply fair_bounded, term_rises, falling_drift|]. intros t ok.
    apply (of_factor (law_rules A)); [exists y|fairness|]; auto.
  - intros a ?. destruct (term_rises k _ (falling_shift h a ltac:(auto) h_falls)).
    apply tame_rising; fairness.
  - intros t ok a a' ?. apply Rmult_le_compat_l, h_falls; [fairness|]. generalize (ages t a ok).
    lra.
  - intros a t ok ok'. generalize (X t ok') (Y _ (ages t a ok' ok)). unfold term. nra.
Qed.

Let later k h := over_jobs w q k (term k (drift h)).

(** That mean is linear in the last factor. *)
Lemma later_linear k h h' c : falling h -> falling h' -> 0 <= c ->
  falling (fun x => h x + c * h' x) /\ later k (fun x => h x + c * h' x)
    = later k h + c * later k h'.
Proof.
  intros first second ?. pose proof first as [? falls]. pose proof second as [? falls'].
  split; [split; [fairness|intros x y order; generalize (falls x y order) (falls' x y order);
    nra]|].
  destruct (term_rises k _ (falling_drift h first)), (term_rises k _ (falling_drift h' second)).
  assert (tame (term k (drift h'))) by (apply tame_rising; fairness). unfold later.
  rewrite <- (of_scale_tame (rules k)), <- (of_plus_tame (rules k)) by auto using tame_scale
    with fair.
  apply (of_same (rules k)); [fairness|]. intros t ?%(age_nonneg w t k). unfold term, drift.
  rewrite mean_plus_multiple; [ring|apply regular_falling|]; try fairness. intros. apply falls'.
  lra.
Qed.

Let near_part (h : R -> R) (i : nat) (x : R) : R := if Rle_dec x (reach i) then h x else 0.

(** The part of a falling function that lies within a reach falls too. *)
Lemma falling_near h i : falling h -> falling (near_part h i).
Proof.
  intros [[most range] falls]. unfold near_part.
  split; [exists most; intros x ?%range; cases; lra|].
  intros x y order. generalize (falls x y order) (range x). cases; lra.
Qed.

(** One more job of type i and size s. *)
Lemma one_newer_job k h i s : falling h -> 0 <= s ->
  mean_of A (fun a => over_jobs w q k (fun t => term (S k) h (add_job {| kind := i; since_last := a;
    size := s |} t)))
  = later k h + (grown theta M s - 1) * later k (near_part h i).
Proof.
  intros h_falls ?. pose proof (grown_rises theta M s s).
  destruct (later_linear k h (near_part h i) (grown theta M s - 1)) as [both <-];
    auto using falling_near; [lra|].
  unfold later. rewrite <- newest_gap_first by auto. f_equal. extensionality a. f_equal.
  extensionality t.
  unfold term, passing, near_part. rewrite sum_first, Rmult_plus_distr_l, exp_plus.
  rewrite (sum_ext _ _ (fun p => if Rle_dec (age t k - age t p) (reach (kind (t p)))
    then Rmin (size (t p)) M else 0))
    by (intros; rewrite !age_add; simpl; do 2 destruct Rle_dec; lra).
  rewrite age_add. change (age _ 0) with 0. simpl. rewrite (Rplus_comm a), Rminus_0_r.
  unfold grown. destruct Rle_dec; rewrite ?Rmult_0_r, ?exp_0; ring.
Qed.

Definition newer_factor : R -> R := factor w gain (fun _ => 1) reach.

(** So one more job is one step. *)
Lemma one_newer_step k h : falling h -> falling (step A 0 newer_factor h) /\
  over_jobs w q (S k) (term (S k) h) = over_jobs w q k (term k (step A 0 newer_factor h)).
Proof.
  intros h_falls.
  set (part is x := h x + sum is (fun i => probability w i * ((gain i - 1) * near_part h i x))).
  assert (parts : forall is, incl is (all_types w) -> falling (part is) /\
    later k (part is) = later k h + sum is (fun i =>
    probability w i * ((gain i - 1) * later k (near_part h i)))).
  { induction is as [|i is IH]; intros within.
    - replace (part nil) with h by (extensionality x; unfold part; simpl; ring).
      split; [auto|simpl; ring].
    - apply incl_cons_inv in within as [?%(probability_pos w is_valid) [rest rest_is]%IH].
      pose proof (gain_range i).
      replace (part (i :: is)) with (fun x => part is x + probability w i * (gain i - 1)
        * near_part h i x)
        by (extensionality x; unfold part; simpl; ring).
      edestruct (later_linear k (part is) (near_part h i)) as [? ->]; auto using falling_near;
        [|split; [eassumption|]]; [nra|].
      rewrite rest_is. simpl. ring. }
  destruct (parts _ (incl_refl _)) as [whole whole_is].
  replace (step A 0 newer_factor h) with (drift (part (all_types w))).
  - split; [now apply falling_drift|]. fold (later k (part (all_types w))). rewrite whole_is.
    fold (average w (fun i => (gain i - 1) * later k (near_part h i))).
    rewrite <- (average_constant w is_valid (later k h)), <- average_plus. apply average_ext.
    intros i _.
    pose proof (regular_grown theta M theta_pos M_pos). unfold over_type.
    rewrite (mean_same _ _ (fun s => later k h - later k (near_part h i) + later k (near_part h i)
      * grown theta M s));
      [|regularity|intros; rewrite one_newer_job by auto; ring].
    rewrite mean_plus_multiple, mean_of_constant by regularity. unfold gain. ring.
  - extensionality x. unfold drift, step. f_equal. extensionality a.
    rewrite Ropp_0, Rmult_0_l, exp_0, Rmult_1_l.
    unfold part, newer_factor, factor.
    fold (average w (fun i => (gain i - 1) * near_part h i (x + a))).
    rewrite Rmult_comm, <- average_scale, <- (average_constant w is_valid (h (x + a))) at 1.
    rewrite <- average_plus. apply average_ext. intros. unfold near_part. destruct Rle_dec; ring.
Qed.

(** And k jobs are k steps. *)
Theorem passing_mean k :
  over_jobs w q k (fun t => exp (theta * passing k t)) = steps_from A 0 newer_factor (fun _ =>
    1) k 0.
Proof.
  replace (fun t => exp _) with (term k (fun _ => 1)) by (extensionality t; apply Rmult_1_r).
  assert (start : falling (fun _ => 1)) by (split; [apply fair_constant|intros x y _]; lra).
  revert start. generalize (fun _ : R => 1). induction k as [|k IH]; intros h h_falls.
  - unfold term, passing, age. simpl. rewrite Rmult_0_r, exp_0. ring.
  - destruct (one_newer_step k h h_falls) as [? ->]. rewrite IH by auto.
    unfold steps_from, Nat.iter. now rewrite nat_rect_succ_r.
Qed.

(** ** Older jobs *)

Variable B : R.

(** The work of those of the newest l jobs that are out of reach, seen u after the newest came. *)
Definition staying (l : nat) (u : R) (t : jobs) : R := sum (seq 0 l) (fun p =>
  if Rle_dec (u + age t p) (reach (kind (t p))) then 0 else Rmin (size (t p)) M).

(** Its exponential, less the time that has passed, if all jobs still older are more than B back. *)
Definition older (l : nat) (u : R) (t : jobs) : R :=
  one_if_less B (u + age t l) * (exp (theta * staying l u t) * exp (- theta * age t l)).

(** It depends on those jobs alone. *)
Lemma older_reads l u : reads_jobs l (staying l u) /\ reads_jobs l (older l u).
Proof.
  assert (part : reads_jobs l (staying l u)); [|split; auto]; intros t t' same.
  - apply sum_ext. intros p ?%in_seq. now rewrite (age_reads l _ t t' same), same by lia.
  - unfold older. now rewrite (part t t'), (age_reads l _ t t' same).
Qed.

(** It is bounded, whatever u is. *)
Lemma older_range l u t : proper t -> 0 <= older l u t <= exp (theta * (INR l * M)).
Proof.
  intros ?%(age_nonneg w t l).
  assert (most : exp (theta * staying l u t) <= exp (theta * (INR l * M))).
  { apply exp_le, Rmult_le_compat_l; auto. rewrite <- (sum_constant l 0 M (fun _ => M)) by auto.
    apply sum_le. intros. cases; lra. }
  generalize (exp_pos (theta * staying l u t)) (exp_range (- theta * age t l) ltac:(nra)).
  unfold older, one_if_less. destruct Rlt_dec; nra.
Qed.

(** It is tame, though a longer gap both adds and takes away. *)
Lemma older_tame l u : tame (older l u).
Proof.
  assert (soon : forall p (f : jobs -> R), (forall t t', heavier t t' -> f t = f t') ->
    tame (fun t => 1 - one_if_less (f t) (u + age t p))).
  { intros p f same. apply tame_rising; [apply bounded_chance; intros; cases; lra|].
    intros t t' _ _ order. generalize (same _ _ order) (age_falls _ _ p order). cases; lra. }
  repeat apply tame_mult.
  - apply tame_same with (1 := tame_minus _ _ (tame_constant 1) (soon l (fun _ => B) ltac:(auto))).
    intros. ring.
  - apply tame_same with (fun t => product (seq 0 l) (fun p => grown theta M (size (t p))
      - (1 - one_if_less (reach (kind (t p))) (u + age t p)) * (grown theta M (size (t p)) - 1))).
    + apply tame_product. intros p _. assert (tame (fun t => grown theta M (size (t p))))
        by (apply tame_rising; [fairness|]; intros t t' ok _ order; apply grown_rises; auto; split;
        [apply ok|apply order]).
      apply tame_minus, tame_mult, tame_minus; auto using tame_constant.
      apply soon. intros t t' order. f_equal. apply order.
    + intros t _. unfold staying. rewrite <- sum_scale, exp_sum. apply product_ext. intros.
      unfold one_if_less, grown. destruct Rle_dec, Rlt_dec; rewrite ?Rmult_0_r, ?exp_0; lra.
  - apply tame_rising; [apply fair_bounded, fair_exp with 0; intros t ?%(age_nonneg w t l); nra|].
    intros t t' _ _ ?%(age_falls _ _ l). apply exp_le. nra.
Qed.

Definition older_factor : R -> R := factor w (fun _ => 1) gain reach.

(** With no older job left, one gap must reach back past B. *)
Definition last_gap (u : R) : R := mean_of A (fun a => exp (- theta * a) * one_if_less B (u + a)).

(** The mean over one more gap. *)
Definition older_gap (l : nat) (u : R) : R :=
  mean_of A (fun a => over_jobs w q l (fun t => exp (- theta * a) * older l (u + a) t)).

(** A discounted product is bounded too. *)
Lemma discounted_range l u a t : 0 <= a -> proper t ->
  0 <= exp (- theta * a) * older l (u + a) t <= exp (theta * (INR l * M)).
Proof.
  intros ? ?%(older_range l (u + a)). pose proof (exp_range (- theta * a) ltac:(nra)). nra.
Qed.

(** The newest job gives its factor. *)
Lemma older_mean l u : over_jobs w q (S l) (older (S l) u) = older_factor u * older_gap l u.
Proof.
  rewrite (size_factors w q is_valid l _ (fun i s => if Rle_dec u (reach i) then 1
    else grown theta M s)
    (fun _ a t => exp (- theta * a) * older l (u + a) t)).
  - unfold older_factor, factor. rewrite Rmult_comm, <- average_scale. apply average_ext.
    intros i _.
    rewrite Rmult_comm. f_equal. destruct Rle_dec; auto using mean_of_constant.
  - intros i _. split; [destruct Rle_dec; [apply fair_constant; lra|fairness]|eauto
      using discounted_range].
  - intros j t _ _. unfold older, staying.
    rewrite sum_first, age_add, !Rmult_plus_distr_l, !exp_plus, Rplus_assoc.
    erewrite sum_ext by (intros; rewrite age_add, <- Rplus_assoc; reflexivity).
    change (age _ 0) with 0. rewrite Rplus_0_r. simpl. unfold grown.
    destruct (Rle_dec u); rewrite ?Rmult_0_r, ?exp_0; ring.
Qed.

(** So l older jobs are l steps. *)
Theorem older_gap_is l : older_gap l = steps_from A theta older_factor last_gap l.
Proof.
  induction l as [|l IH]; extensionality u.
  - unfold older_gap, last_gap. simpl. f_equal. extensionality a. unfold older, staying, age. simpl.
    rewrite !Rmult_0_r, exp_0, Rplus_0_r. ring.
  - change (older_gap (S l) u
      = step A theta older_factor (steps_from A theta older_factor last_gap l) u).
    rewrite <- IH. unfold older_gap at 1, step. f_equal. extensionality a. rewrite <- older_mean.
    apply (of_factor (rules (S l))); [eexists; apply older_range|fairness|auto].
Qed.

End Queue.
