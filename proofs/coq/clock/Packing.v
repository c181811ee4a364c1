(** * What the jobs of one path must pay

    A job pays the integral of theta e^(theta t) over its service. Services do not overlap, so a set
    of jobs pays at least the integral over an interval as long as their work. We apply that at each
    time of a fine grid, to the jobs whose boosted arrival has passed. Each time has a weight, and
    the weights from a job's boosted arrival on add up to that job's own weight. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Sums Eventually Moments Jobs Backlog Factors.
From CounterBoost Require Import OldWork Payments Kernel Neighbours.

(** Intervals that start after [base], and do not overlap, pay at least what they would if closed
    up. *)
Lemma closed_up theta top (start x : nat -> R) :
  0 <= theta -> forall n js base, length js = n -> NoDup js ->
  (forall j, In j js -> 0 <= x j /\ (0 < x j -> base <= start j)) -> base + sum js x <= top ->
  (forall i j, In i js -> In j js -> i <> j -> start i + x i <= start j \/
    start j + x j <= start i) ->
  exp (theta * (base + sum js x)) - exp (theta * base)
  <= sum js (fun j => exp (theta * Rmin (start j) top) * (exp (theta * x j) - 1)).
Proof.
  intros ?. induction n as [|n IH]; intros js base long distinct late low apart.
  { destruct js; [simpl; rewrite Rplus_0_r; lra|easy]. }
  destruct (least_member js (fun j => if Rlt_dec 0 (x j) then true else false) start)
    as [none|(j & inside & some & first)].
  { assert (zero : forall j, In j js -> x j = 0) by (intros j J; generalize (none j J) (late j J);
      destruct Rlt_dec; easy || lra).
    rewrite !sum_zero, Rplus_0_r; [lra| |auto]. intros j ->%zero. rewrite Rmult_0_r, exp_0. ring. }
  destruct (Rlt_dec 0 (x j)); [|easy]. pose proof (late j inside) as [_ ?].
  destruct (in_split _ _ inside) as (a & z & ->).
  assert (front : forall f, sum (a ++ j :: z) f = f j + sum (a ++ z) f)
    by (intros; rewrite !sum_app; simpl; ring).
  assert (rest : incl (a ++ z) (a ++ j :: z)) by (intros i; rewrite !in_app_iff; simpl; tauto).
  apply NoDup_remove in distinct as [distinct absent]. rewrite !front in *.
  assert (0 <= sum (a ++ z) x) by (apply sum_nonneg; intros i ?%rest; now apply late).
  lapply (IH (a ++ z) (base + x j) ltac:(rewrite app_length in *; simpl in *; lia) distinct);
    [intros later|].
  - specialize (later ltac:(lra) ltac:(auto)).
    rewrite Rplus_assoc, (Rmult_plus_distr_l _ base (x j)), exp_plus in later.
    assert (exp (theta * base) <= exp (theta * Rmin (start j) top))
      by (apply exp_le, Rmult_le_compat_l; cases; lra).
    pose proof (exp_ineq1_le (theta * x j)). assert (0 <= theta * x j) by nra. nra.
  - intros i among. pose proof (rest i among) as I. split; [now apply late|]. intros ?.
    generalize (first i I) (apart i j I inside ltac:(congruence)). destruct Rlt_dec; [|lra].
    intros order. specialize (order eq_refl). lra.
Qed.

(** The newest n jobs wait so long, and are served one at a time. *)
Definition are_waits (n : nat) (t : jobs) (wait : nat -> R) : Prop :=
  forall p, (p < n)%nat -> 0 <= wait p /\ forall p', (p' < n)%nat -> p <> p' ->
  wait p - age t p + size (t p) <= wait p' - age t p' \/ wait p' - age t p' + size (t p')
    <= wait p - age t p.

(** What a job pays, seen from its own arrival. *)
Definition payment (theta K wait x : R) : R := grown theta K wait * (grown theta K x - 1).

(** It is not negative, and the cap bounds it. *)
Lemma payment_range theta K wait x : 0 <= theta -> 0 <= K -> 0 <= x ->
  0 <= payment theta K wait x <= exp (theta * K) * exp (theta * K).
Proof.
  intros theta_pos K_pos x_pos.
  pose proof (grown_rises theta K _ _ theta_pos K_pos (conj x_pos (Rle_refl _))).
  assert (capped : forall y, 0 < grown theta K y <= exp (theta * K))
    by (split; [apply exp_pos|apply exp_le; cases; nra]).
  generalize (capped wait) (capped x). unfold payment. nra.
Qed.

Section Path.
Variables (w : workload) (theta M B K0 most K h : R) (reach : nat -> R) (l J : nat).
Hypotheses (theta_pos : 0 <= theta) (M_pos : 0 <= M) (most_pos : 0 <= most) (h_pos : 0 < h).
Hypotheses (short : within w B reach) (large_cap : INR (S l) * M + most <= K).
Local Notation payment := (payment theta K).

(** The cap is not negative, so neither is a payment. *)
Lemma payment_nonneg wait x : 0 <= x -> 0 <= payment wait x.
Proof.
  intros. pose proof (pos_INR (S l)). apply payment_range; auto. nra.
Qed.

(** e^(theta V) for the old jobs, unless their sizes add up to more than [most]. *)
Definition old_work (t : jobs) : R :=
  tilted K0 theta (S J) t * (1 - one_if_less most (all_sizes (S J) t)).

(** What the eligible work comes to, u after the newest job. *)
Definition due (u : R) (t : jobs) : R := older theta M reach B l u t * old_work (beyond l t).

(** A job that came x before a time of the grid has this weight there. *)
Let weight (i : nat) (x : R) : R := one_if_less (reach i) x * exp (- theta * x).
Let weight_nonneg i x : 0 <= weight i x.
Proof. unfold weight. pose proof (exp_pos (- theta * x)). cases; lra. Qed.

(** The jobs that count at that time are the recent ones out of reach, and a busy period of old
    ones. *)
Lemma eligible_work u t wait s : proper w t -> are_waits (l + S J) t wait -> (s <= J)%nat ->
  B < u + age t l -> all_sizes (S J) (beyond l t) <= most ->
  exp (theta * (staying M reach l u t + climb (beyond l t) s - age t l)) - 1
  <= exp (theta * u) * sum (seq 0 (l + S s))
    (fun p => weight (kind (t p)) (u + age t p) * payment (wait p) (size (t p))).
Proof.
  intros ok waits ? far small. set (base := - age t (l + s)).
  set (x p := if (p <? l)%nat then if Rle_dec (u + age t p) (reach (kind (t p))) then 0
    else Rmin (size (t p)) M else size (t p)).
  assert (part : forall p, 0 <= x p <= size (t p)) by (intros p; destruct (ok p) as (_ & ? & _);
    unfold x; by_cases; cases; lra).
  assert (work : sum (seq 0 (l + S s)) x = staying M reach l u t + sum (seq 0 (S s)) (fun p =>
    size (beyond l t p)))
    by (rewrite sum_split; f_equal; apply sum_ext; intros p ?%in_seq; unfold x; now by_cases).
  assert (fits : sum (seq 0 (l + S s)) x <= K).
  { rewrite work. eapply Rle_trans, large_cap. apply Rplus_le_compat.
    - apply Rle_trans with (INR l * M); [|rewrite S_INR; lra].
      rewrite <- (sum_constant l 0 M (fun _ => M)) by auto. apply sum_le. intros. cases; lra.
    - eapply Rle_trans, small.
      eapply Rle_trans; [apply (sum_longer _ (S J)); [intros; apply ok|lia]|]. apply sum_le. intros.
      lra. }
  assert (early : forall p, In p (seq 0 (l + S s)) -> base <= - age t p) by (intros p ?%in_seq;
    apply Ropp_le_contravar, (age_le w); auto; lia).
  rewrite <- sum_scale. eapply Rle_trans, Rle_trans;
    [|apply (closed_up theta (base + K) (fun p => wait p - age t p) x theta_pos _
    (seq 0 (l + S s)) base eq_refl (seq_NoDup _ _))|]; try lra.
  - rewrite work. unfold climb, base. apply Rplus_le_compat; [apply exp_le; rewrite age_plus; lra|].
    apply Ropp_le_contravar, exp_range. pose proof (age_nonneg w t (l + s) ok). nra.
  - intros p inside. pose proof (early p inside). apply in_seq in inside.
    destruct (waits p ltac:(lia)). generalize (part p). lra.
  - intros i j ?%in_seq ?%in_seq ?.
    generalize (proj2 (waits i ltac:(lia)) j ltac:(lia) ltac:(auto)) (part i) (part j). lra.
  - apply sum_le. intros p inside. pose proof (early p inside). pose proof (part p).
    assert (x p <= K) by (eapply Rle_trans, fits; apply term_le_sum; auto; intros; apply part).
    unfold weight, one_if_less. destruct Rlt_dec as [|near].
    + rewrite Rmult_1_l. unfold Packing.payment, grown. rewrite <- !Rmult_assoc, <- !exp_plus.
      pose proof (exp_ineq1_le (theta * x p)).
      apply Rmult_le_compat; [fairness|nra|apply exp_le; cases; nra|].
      apply Rplus_le_compat_r, exp_le. cases; nra.
    + replace (x p) with 0; [rewrite Rmult_0_r, exp_0; lra|]. unfold x. by_cases; [cases; lra|].
      generalize (age_le w t l p ok ltac:(lia)) (short _ (proj1 (ok p))). lra.
Qed.

(** So at one time, the jobs pay what is due, less 1. *)
Lemma one_time u t wait n :
  0 <= u -> proper w t -> are_waits (l + S J) t wait -> (l + S J <= n)%nat ->
  exp (- theta * u) * due u t <= 1 + sum (seq 0 n) (fun p =>
    weight (kind (t p)) (u + age t p) * payment (wait p) (size (t p))).
Proof.
  intros ? ok waits ?. set (f p := weight _ _ * _).
  assert (each : forall p, 0 <= f p) by (intros; apply Rmult_le_pos, payment_nonneg, ok; auto).
  pose proof (sum_nonneg (seq 0 n) f (fun p _ => each p)). unfold due, older, old_work, one_if_less.
  do 2 destruct Rlt_dec; try lra.
  destruct (backlog_is_climb w J (beyond l t) (beyond_proper w l t ok)) as (_ & s & ? & is).
  pose proof (eligible_work u t wait s ok waits ltac:(lia) ltac:(lra) ltac:(lra)) as pays.
  fold f in pays.
  pose proof (sum_longer (l + S s) n f each ltac:(lia)).
  pose proof (exp_range (- theta * u) ltac:(nra)).
  apply (Rmult_le_compat_l (exp (- theta * u))) in pays; [|lra].
  rewrite <- Rmult_assoc, (exp_product _ _ 0), exp_0 in pays by ring.
  enough (exp (theta * staying M reach l u t) * exp (- theta * age t l) * tilted K0 theta (S J)
    (beyond l t)
    <= exp (theta * (staying M reach l u t + climb (beyond l t) s - age t l))) by nra.
  unfold tilted. rewrite <- !exp_plus, is. apply exp_le. cases; nra.
Qed.

(** The i-th time of the grid in the gap at place m counts if the next one is in that gap too. *)
Definition cell (m i : nat) (t : jobs) : R :=
  (1 - exp (- theta * h)) * one_if_less (INR (S (S i)) * h) (since_last (t m)).

(** A cell's share is between 0 and 1. *)
Lemma cell_range m i t : 0 <= cell m i t <= 1.
Proof. unfold cell. pose proof (exp_range (- theta * h) ltac:(nra)). cases; lra. Qed.

(** The cells do not overlap, so one job's weights telescope. *)
Lemma weights_add_up count N t kind0 y : proper w t ->
  sum (seq 0 count) (fun m => sum (seq 0 N) (fun i => cell m i t * weight kind0 (INR (S i) * h
    + (y - age t (S m)))))
  <= exp (- theta * reach kind0).
Proof.
  intros ok. set (f x := exp (- theta * Rmax x (reach kind0))).
  assert (falls : forall x x', x <= x' -> f x' <= f x) by (intros; apply exp_le; cases; nra).
  apply Rle_trans with (sum (seq 0 count) (fun m => f (y - age t (S m)) - f (y - age t m))).
  2: { rewrite (sum_telescopes count (fun m => f (y - age t m))).
  pose proof (exp_pos (- theta * Rmax (y - age t 0) (reach kind0))).
       enough (f (y - age t count) <= exp (- theta * reach kind0)) by (unfold f in *; lra).
       apply exp_le. cases; nra. }
  apply sum_le. intros m _.
  assert (gap : age t (S m) = age t m + since_last (t m)) by apply sum_last.
  destruct (ok m) as (_ & _ & ?).
  set (g i := - f (Rmin (INR (S i) * h + (y - age t (S m))) (y - age t m))).
  apply Rle_trans with (sum (seq 0 N) (fun i => g (S i) - g i)).
  - apply sum_le. intros i _. unfold g, cell, weight. rewrite (S_INR (S i)).
    set (x := INR (S i) * h + _).
    replace ((INR (S i) + 1) * h + _) with (x + h) by (unfold x; ring).
    pose proof (falls (Rmin x (y - age t m)) (Rmin (x + h) (y - age t m)) ltac:(cases; lra)).
    unfold one_if_less. do 2 destruct Rlt_dec; try lra. unfold f.
    rewrite !Rmin_left, !Rmax_left by (unfold x in *; lra).
    rewrite (Rmult_plus_distr_l _ x h), exp_plus. lra.
  - rewrite sum_telescopes. unfold g.
    generalize (falls _ _ (Rmin_r (INR (S N) * h + (y - age t (S m))) (y - age t m)))
      (falls (y - age t (S m)) (Rmin (INR 1 * h + (y - age t (S m))) (y - age t m)) ltac:(simpl;
      cases; lra)). lra.
Qed.

Definition owed (m i : nat) (t : jobs) : R :=
  cell m i t * (exp (- theta * (INR (S i) * h)) * due (INR (S i) * h) (beyond (S m) t)).

(** So over the whole grid, what is due is covered by each job's weight times its payment. *)
Theorem all_times count N t wait : let total :=
  (count + (l + S J))%nat in proper w t -> are_waits total t wait ->
  sum (seq 0 count) (fun m => sum (seq 0 N) (fun i => owed m i t))
  <= INR count * INR N + sum (seq 0 total)
    (fun p => exp (- theta * reach (kind (t p))) * payment (wait p) (size (t p))).
Proof.
  intros total ok waits. set (paid p := payment (wait p) (size (t p))).
  assert (paid_pos : forall p, 0 <= paid p) by (intros; apply payment_nonneg, ok).
  set (share m i p :=
    paid p * (cell m i t * weight (kind (t p)) (INR (S i) * h + (age t p - age t (S m))))).
  apply Rle_trans
    with (sum (seq 0 count) (fun m => sum (seq 0 N) (fun i => 1 + sum (seq 0 total) (share m i)))).
  - apply sum_le. intros m ?%in_seq. apply sum_le. intros i _. pose proof (cell_range m i t).
    lapply (one_time (INR (S i) * h) (beyond (S m) t) (fun p => wait (S m + p)%nat) (total - S m)
      ltac:(pose proof (pos_INR (S i)); nra) (beyond_proper w _ t ok)).
    + intros pays. specialize (pays ltac:(lia)).
      apply (Rmult_le_compat_l (cell m i t)) in pays; [|lra].
      rewrite Rmult_plus_distr_l, <- sum_scale in pays.
      replace total with (S m + (total - S m))%nat at 1 by lia. rewrite sum_split.
      rewrite (sum_ext _ _ (fun p => share m i (S m + p)%nat)) in pays
        by (intros p _; unfold share, paid; rewrite age_plus; replace (_ + _ - age t (S m))
        with (age (beyond (S m) t) p) by ring; unfold beyond; ring).
      enough (0 <= sum (seq 0 (S m)) (share m i)) by (unfold owed; lra). apply sum_nonneg. intros.
      apply Rmult_le_pos, Rmult_le_pos; auto; lra.
    + intros p ?. destruct (waits (S m + p)%nat ltac:(lia)) as [? apart]. split; auto.
      intros p' ? ?.
      generalize (apart (S m + p')%nat ltac:(lia) ltac:(lia)). rewrite !age_plus. unfold beyond.
      lra.
  - erewrite sum_ext by (intros; rewrite sum_plus, (sum_constant N 0 1), sum_swap by auto;
      reflexivity).
    rewrite sum_plus, (sum_constant count 0 (INR N * 1)), Rmult_1_r, sum_swap by auto.
    apply Rplus_le_compat_l, sum_le. intros p _.
    unfold share. erewrite sum_ext by (intros; apply sum_scale). rewrite sum_scale, Rmult_comm.
    apply Rmult_le_compat_r, weights_add_up; [apply paid_pos|auto].
Qed.

End Path.
