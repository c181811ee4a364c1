(** * The terms on one path

    When each pattern is 1, and each level in terms of the times at which work is done. *)

From Coq Require Import Arith Bool List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Counterexample Sums Moments Jobs Factors Backlog.
From CounterBoost Require Import Rule Starts Terms Shapes.
Import ListNotations.

Local Notation w := odd_workload.

Section Path.
Variables (total : nat) (t : jobs).
Local Notation done := (done_at total t).

(** When all the work would be done, if the server did not idle after that from place m back. *)
Definition ends (m : nat) : R := done m + work t m.

(** The work of a window. *)
Lemma work_plus e m : work t (e + m) = work t e + sum (seq 0 m) (fun p => size (t (e + p)%nat)).
Proof. apply sum_split. Qed.

(** A level, if all the sizes from place j of the window back count. *)
Lemma level_is sh e j : (tagged sh <= width sh)%nat -> (j <= width sh)%nat ->
  (forall p i, (j <= p < width sh)%nat -> counts sh p i = true) ->
  level sh total e t = age t (e + tagged sh) + ends (e + width sh) - work t (e + j)
    + sum (seq 0 j) (fun p => if counts sh p (kind (t (e + p)%nat)) then size (t (e + p)%nat)
      else 0).
Proof.
  intros early within all. unfold level, gain, net, ends, done_at, beyond. set (m := width sh) in *.
  set (counted p := if counts sh p (kind (t (e + p)%nat)) then size (t (e + p)%nat) else 0).
  set (passed p := if (tagged sh <=? p)%nat then since_last (t (e + p)%nat) else 0).
  rewrite (sum_ext _ _ (fun p => counted p + -1 * passed p)), sum_plus, sum_scale
    by (intros; unfold counted, passed; ring).
  assert (sum (seq 0 m) counted = sum (seq 0 j) counted + work t (e + m) - work t (e + j)); [|
  assert (sum (seq 0 m) passed = age t (e + m) - age t (e + tagged sh)); [|lra]].
  - replace m with (j + (m - j))%nat by lia. rewrite !work_plus, !sum_split.
    rewrite (sum_ext (seq 0 (m - j)) _ (fun p => size (t (e + (j + p))%nat))); [ring|].
    intros p ?%in_seq. unfold counted. now rewrite all by lia.
  - replace m with (tagged sh + (m - tagged sh))%nat by lia.
    rewrite !age_plus, sum_split, sum_zero by (intros p ?%in_seq; unfold passed; now by_cases).
    rewrite (sum_ext _ _ (fun p => since_last (beyond (tagged sh) (beyond e t) p)))
      by (intros; unfold passed; now by_cases). unfold age. ring.
Qed.

(** For a tagged C. *)
Lemma level_of_C extra n :
  level (around 0 extra) total n t = age t n + ends (n + 14) - work t (S n) + size (t n)
  - if extra || (kind (t (S n)) =? 2)%nat then 0 else size (t (S n)).
Proof.
  rewrite (level_is _ n 2), work_plus; cbn [around tagged width counts delays]; try lia;
    [|intros; now by_cases].
  rewrite (sum_last n _ : work t (S n) = work t n + _). simpl. rewrite Nat.add_0_r, Nat.add_1_r.
  destruct orb; ring.
Qed.

(** For another tagged job, at place S e. *)
Lemma level_of_other e : level (around 1 false) total e t
  = age t (S e) + ends (e + 14) - work t (S e) + if (kind (t e) =? 2)%nat then size (t e) else 0.
Proof.
  rewrite (level_is _ e 1); cbn [around tagged width counts delays]; try lia;
    [|intros; now by_cases].
  simpl. rewrite Nat.add_0_r, Nat.add_1_r. ring.
Qed.

(** The same, with a longer window. *)
Lemma level_of_stopped l e : level (stopped l) total e t
  = age t (S e) + ends (e + (14 + l)) - work t (S e) + if (kind (t e) =? 2)%nat then size (t e)
    else 0.
Proof.
  rewrite (level_is _ e 1); cbn [stopped tagged width counts delays]; try lia;
    [|intros; now by_cases].
  simpl. rewrite Nat.add_0_r, Nat.add_1_r. ring.
Qed.

(** For a tagged job in a block. *)
Lemma level_in_block d extra e : (2 <= d <= 14)%nat -> level (around d extra) total e t
  = age t (e + d) + ends (e + 14) - work t (e + d) + if extra then size (t (S e)) else 0.
Proof.
  intros inside.
  assert (is : forall p i, delays d extra p i = (d <=? p)%nat || extra && (p =? 1)%nat)
    by (destruct d as [|[|d]]; easy || lia).
  rewrite (level_is _ e d); cbn [around tagged width counts]; try lia;
    [|intros; rewrite is; now by_cases].
  rewrite (sum_single _ 1%nat); [|apply seq_NoDup|apply in_seq; lia|intros p ?%in_seq ?];
    rewrite is, ?Nat.add_1_r; by_cases; now destruct extra.
Qed.

(** A candidate makes the pattern around it 1. *)
Lemma around_candidate d extra e :
  is_candidate total t (S e) -> (d = 0%nat -> kind (t e) = 2%nat) ->
  pattern (around d extra) (beyond e t) = 1.
Proof.
  intros [_ types] after. apply product_one.
  intros [|p] ?%in_seq; cbn [around weight width] in *; unfold beyond, is_type.
  - rewrite Nat.add_0_r. by_cases; auto.
  - rewrite <- Nat.add_succ_comm, types by lia. now by_cases.
Qed.

(** And nothing else does. *)
Lemma around_types d extra e : pattern (around d extra) (beyond e t) = 1 ->
  forall i, (i <= 12)%nat -> kind (t (S e + i)%nat) = wanted i.
Proof.
  intros one i ?. destruct (pattern_cases _ (beyond e t) (around_plain d extra)) as [|[_ each]];
    [lra|].
  generalize (each (S i) ltac:(simpl; lia)). cbn [around weight]. unfold beyond, is_type.
  rewrite <- Nat.add_succ_comm.
  destruct (Nat.eqb_spec (kind (t (S e + i)%nat)) (wanted i)); auto; lra.
Qed.

(** The usual patterns look only at the tagged job's type. *)
Lemma usual_pattern d e : (d < 14)%nat -> pattern (usual d) (beyond e t)
  = if (d =? 0)%nat then is_type 2 (kind (t (e + d)%nat)) else 1 - is_type 2 (kind (t (e + d)%nat)).
Proof.
  intros ?. unfold pattern.
  erewrite (product_but_one _ d _ _ (fun _ => 1)), product_one; auto using seq_NoDup, Rmult_1_l;
    [apply in_seq; simpl; lia|cbn [usual weight]; now rewrite Nat.eqb_refl, Rmult_1_l|intros;
    cbn [usual weight]; now by_cases].
Qed.

(** The pattern of a far candidate is the odds of the jobs before it. *)
Lemma afar_pattern l p :
  is_candidate total t p -> pattern (afar l) (beyond p t) = odds_before t p (12 + l).
Proof.
  intros [_ types]. unfold pattern, odds_before, beyond.
  rewrite <- (Nat.add_0_r (S p)), product_offset.
  change (width (afar l)) with (S (12 + l)).
  rewrite product_first, <- (Rmult_1_l (product _ (fun k => odds _))). cbn [afar weight].
  unfold is_type. f_equal.
  - rewrite types by lia. simpl. ring.
  - apply product_ext. intros k _. rewrite <- Nat.add_succ_comm.
    destruct (Nat.ltb_spec (S k) 13); [|simpl; ring].
    rewrite <- (types (S k)), <- Nat.add_succ_comm, Nat.eqb_refl by lia. simpl. ring.
Qed.

(** That of a stopped one is their inverse. *)
Lemma stopped_pattern l e :
  is_candidate total t (S e) -> pattern (stopped l) (beyond e t) * odds_before t (S e) (12 + l) = 1.
Proof.
  intros candidate. destruct (pattern_cases _ (beyond e t) (around_plain 1 false)) as [|[_ each]];
    [rewrite around_candidate in *; easy || lra|].
  assert (is : forall p, weight (stopped l) p (kind (beyond e t p)) = if (p <? 2)%nat then 1
    else / odds (kind (t (e + p)%nat))).
  { intros. cbn [stopped weight].
    destruct (Nat.ltb_spec p 14); rewrite ?each by auto; apply Rmult_1_l. }
  unfold pattern, odds_before. rewrite <- (Nat.add_0_r (S (S e))), product_offset.
  change (width (stopped l)) with (S (S (12 + l))).
  rewrite 2 product_first, 2 is, !Rmult_1_l, <- product_mult. apply product_one. intros k _.
  rewrite is. by_cases.
  replace (e + S (S k))%nat with (S (S e) + k)%nat by lia. apply Rinv_l.
  generalize (odds_range (kind (t (S (S e) + k)%nat))). lra.
Qed.

Hypothesis ok : proper w t.

(** More jobs are more work. *)
Lemma work_le p p' : (p <= p')%nat -> work t p <= work t p'.
Proof. apply sum_longer. intros. apply ok. Qed.

(** If the old work lasts until job n has come, the server does not idle before then. *)
Lemma long_queue n m m' : (n <= m <= m')%nat -> (m' <= total)%nat -> - age t n < done m' ->
  ends m = ends m' /\ - age t n < done m.
Proof.
  intros [newer order]. induction order as [|k ? IH]; auto. intros ? lasts.
  generalize (done_step total t k ltac:(lia)) (age_le w t n k ok ltac:(lia)) (proj1 (proj2 (ok k))).
  intros step ? ?.
  rewrite Rmax_left in step by lra. destruct IH as [-> ?]; [lia|lra|]. split; auto.
  unfold ends, work. rewrite sum_last. lra.
Qed.

End Path.
