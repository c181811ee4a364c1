(** * Theorem 3: Single Swap *)

From Coq Require Import List Bool Reals Lra Lia.
From CounterBoost Require Import Statements Sums Floors Strings Expectation ServiceOrder.
From CounterBoost Require Import Prefactor Threshold.

Section Swap.
Variables (w : workload) (b b' : policy) (s s' : list nat).
Hypotheses (is_valid : valid w) (one_more : one_more_pass w b b' s s').

Let M := window b.
Let k := passes b' s s'.
Let S_i := transform w (own_type b s).
Let S_j := transform w (own_type b s').

(** The paper's V(s, s', k): the job at n has context s, and the one k places older has s'. *)
Definition meet (n : nat) (t : arrivals) : Prop :=
  context_at M t n = s /\ context_at M t (n + k) = s'.

Definition if_meet (n : nat) (t : arrivals) : R :=
  if string_eq_dec (context_at M t n) s
  then if string_eq_dec (context_at M t (n + k)) s' then 1 else 0 else 0.

(** [if_meet] is 1 on V and 0 off it. *)
Lemma if_meet_cases n t : (meet n t /\ if_meet n t = 1) \/ (~ meet n t /\ if_meet n t = 0).
Proof. unfold meet, if_meet. repeat destruct string_eq_dec; tauto. Qed.

(** k is at least 1. *)
Lemma k_pos : (1 <= k)%nat.
Proof. destruct one_more as (_ & _ & _ & larger & _). lia. Qed.

(** The two contexts differ, for no context passes itself. *)
Lemma contexts_differ : s <> s'.
Proof.
  intros same. pose proof k_pos as positive. unfold k in positive. rewrite same in positive.
  apply le_whole_places in positive; simpl in *; [lra|lia].
Qed.

(** ** What changes in one sequence *)

Section Sequence.
Variable t : arrivals.
Hypothesis t_typed : typed w t.

(** Where the contexts meet, the older job went first, and now the newer one does. *)
Lemma pair_swaps n : meet n t -> ahead b t n (n + k) = false /\ ahead b' t n (n + k) = true.
Proof.
  intros [newer older]. destruct one_more as (same_window & _ & _ & larger & _).
  unfold ahead, passes_at. rewrite same_window. fold M. rewrite newer, older. by_cases.
Qed.

(** Any other two jobs keep their order. *)
Lemma others_keep_order m n : ~ (n = (m + k)%nat /\ meet m t) -> ~ (m = (n + k)%nat /\ meet n t) ->
  ahead b' t m n = ahead b t m n.
Proof.
  destruct one_more as (same_window & _ & _ & larger & others).
  assert (test : forall x y, (x <= y)%nat -> ~ (y = (x + k)%nat /\ meet x t) ->
            (y - x <= passes_at b' t x y <-> y - x <= passes_at b t x y)%nat).
  { intros x y newer apart. unfold passes_at. rewrite same_window. fold M.
    destruct (string_eq_dec (context_at M t x) s) as [is_s|],
      (string_eq_dec (context_at M t y) s') as [is_s'|];
      try (rewrite others by (try apply context_at_in; auto; congruence); tauto).
    assert (y <> (x + k)%nat) by (intros ->; unfold meet in apart; tauto).
    rewrite is_s, is_s'. lia. }
  intros forward backward. pose proof (fun le => test m n le forward).
  pose proof (fun le => test n m le backward). unfold ahead. by_cases; auto.
Qed.

(** A job cannot be the older one of a meeting and the newer one of the next. *)
Lemma meetings_do_not_chain n : meet n t -> ~ meet (n + k) t.
Proof. intros [_ older] [newer _]. apply contexts_differ. congruence. Qed.

(** So each of the two keeps its order with any third job. *)
Lemma third_job_keeps_order n m : meet n t ->
  (m <> (n + k)%nat -> ahead b' t m n = ahead b t m n) /\
  (m <> n -> ahead b' t m (n + k) = ahead b t m (n + k)).
Proof.
  intros meets. split; intros third; apply others_keep_order; intros [place other]; try lia.
  - subst n. now apply (meetings_do_not_chain m).
  - now apply (meetings_do_not_chain n).
Qed.

(** The two are served back to back, so they wait for the same other jobs: D_v,0 = D_v,k. *)
Lemma back_to_back n m : meet n t -> m <> (n + k)%nat -> ahead b' t m (n + k) = ahead b' t m n.
Proof.
  intros meets third. destruct (pair_swaps n meets) as [before after]. pose proof k_pos.
  destruct (Nat.eq_dec m n) as [->|other]; [now rewrite ahead_refl|].
  apply eq_true_iff_eq. split; intros first; [|now apply ahead_trans with n].
  destruct (third_job_keeps_order n m meets) as [with_newer with_older].
  rewrite with_newer by auto. rewrite with_older in first by auto.
  apply ahead_trans with (n + k)%nat; auto. now rewrite ahead_flip, before by lia.
Qed.

(** The work of both jobs, before and after, in terms of the newer job's work after. *)
Lemma work_at_a_meeting L n : meet n t -> (n + k < L)%nat ->
  work w b L n t = work w b' L n t * S_j /\
  work w b' L (n + k) t = work w b' L n t * S_j /\
  work w b' L (n + k) t = work w b L (n + k) t * S_i.
Proof.
  intros meets long. destruct (pair_swaps n meets) as [before after]. pose proof k_pos.
  assert (types : S_i = transform w (t n) /\ S_j = transform w (t (n + k)%nat)).
  { unfold S_i, S_j, own_type. destruct meets as [newer older].
    rewrite <- newer, <- older at 1. now rewrite !context_at_middle. }
  rewrite (proj1 types), (proj2 types).
  repeat split; [apply product_but_one with (n + k)%nat ..|apply product_but_one with n];
    try apply seq_NoDup; try (apply in_seq; lia); unfold delay.
  - rewrite !(ahead_flip _ t n (n + k)), before, after by lia. simpl. ring.
  - intros m _ third. now rewrite (proj1 (third_job_keeps_order n m meets)).
  - rewrite ahead_refl, ahead_flip, after by lia. simpl. ring.
  - intros m _ third. now rewrite back_to_back.
  - rewrite before, after. ring.
  - intros m _ third. now rewrite (proj2 (third_job_keeps_order n m meets)).
Qed.

(** The two formulas for the change in c_W, for one sequence and the job at n + k. That job gains
    as the newer one of a meeting, and loses as the older one. *)
Lemma change_in_work L n : (n + k + k < L)%nat ->
  work w b' L (n + k) t = work w b L (n + k) t
    + (1 - S_j) * (if_meet (n + k) t * work w b' L (n + k) t)
    + S_j * (S_i - 1) / S_i * (if_meet n t * work w b' L n t).
Proof.
  intros long.
  assert (1 < S_i) by (apply transform_gt_1, own_type_in, one_more; auto).
  destruct (if_meet_cases n t) as [[older ->]|[not_older ->]],
    (if_meet_cases (n + k) t) as [[newer ->]|[not_newer ->]].
  - now destruct (meetings_do_not_chain n).
  - destruct (work_at_a_meeting L n older) as (_ & by_newer & by_before); [lia|].
    replace (work w b L (n + k) t) with (work w b' L (n + k) t / S_i)
      by (rewrite by_before; field; lra).
    rewrite by_newer. field. lra.
  - destruct (work_at_a_meeting L (n + k) newer) as [-> _]; [lia|ring].
  - replace (work w b L (n + k) t) with (work w b' L (n + k) t); [ring|].
    apply product_ext. intros m _. unfold delay. rewrite others_keep_order; auto; try tauto.
    intros [place meets]. replace m with n in meets by lia. auto.
Qed.

End Sequence.

(** ** The change in the prefactor *)

(** Whether the contexts meet depends on nearby types alone. *)
Lemma if_meet_nearby K : (k + M <= K)%nat -> nearby w K if_meet.
Proof.
  intros wide. unfold if_meet. split.
  - intros n i t deep. change (S n + k)%nat with (S (n + k)). now rewrite !context_at_push by lia.
  - intros n L long t t' _ _ agree.
    now rewrite !(context_at_reads M t t') by (intros; apply agree; lia).
Qed.

(** The change is a sum over V of terms that are not negative, times the paper's criterion. *)
Lemma change_in_ratio : exists V, 0 <= V /\
  ratio w b' - ratio w b = V * ((1 - S_j) + mean w ^ k * (S_j * (S_i - 1) / S_i)).
Proof.
  set (K := (horizon w b + horizon w b' + k + M)%nat). set (L := (K + k + K + 1)%nat).
  exists (weighted_share w b' if_meet L (K + k)). split.
  - apply Rle_mult_inv_pos; [|now apply mean_power_pos]. apply expect_nonneg; auto.
    intros t t_typed. pose proof (work_pos w is_valid b' L (K + k) t t_typed).
    destruct (if_meet_cases (K + k) t) as [[_ ->]|[_ ->]]; lra.
  - assert (steady : weighted_share w b' if_meet L (K + k) = weighted_share w b' if_meet L K).
    { rewrite !(share_steady w is_valid b' K if_meet) with (L := L);
        try apply if_meet_nearby; auto; lia. }
    rewrite Rmult_plus_distr_l. rewrite steady at 2.
    rewrite !(ratio_anywhere w is_valid _ L (K + k)) by lia. unfold weighted_share, discounted.
    rewrite (expect_ext w is_valid L _ _
       (fun t t_typed => change_in_work t t_typed L K ltac:(lia))).
    rewrite !expect_plus, !expect_scale.
    replace (L - K)%nat with (k + (L - (K + k)))%nat by lia. rewrite pow_add.
    pose proof (mean_power_pos w is_valid k). pose proof (mean_power_pos w is_valid (L - (K + k))).
    generalize (S_j * (S_i - 1) / S_i). intros loss. field. lra.
Qed.

(** The criterion is at most 0 exactly when k <= N*(i, j). *)
Lemma criterion_sign :
  (k <= n_star w (own_type b s) (own_type b s'))%nat <->
  (1 - S_j) + mean w ^ k * (S_j * (S_i - 1) / S_i) <= 0.
Proof.
  assert (i_in : In (own_type b s) (all_types w)) by apply own_type_in, one_more.
  assert (j_in : In (own_type b s') (all_types w)) by apply own_type_in, one_more.
  rewrite le_n_star by auto using k_pos. unfold urgency. fold S_i S_j.
  apply transform_gt_1 in i_in, j_in; auto. fold S_i in i_in. fold S_j in j_in.
  assert (positive : 0 < (S_i - 1) * (S_j - 1) / S_i) by (apply Rdiv_lt_0_compat; nra).
  replace (1 - S_j + _) with
    ((S_i - 1) * (S_j - 1) / S_i * (mean w ^ k * (S_j / (S_j - 1)) - S_i / (S_i - 1)))
    by (field; lra).
  revert positive. generalize ((S_i - 1) * (S_j - 1) / S_i). split; nra.
Qed.

End Swap.

(** Theorem 3: if the ratio changes, the sum over V is positive, and the criterion gives the
    sign. *)
Theorem single_swap_holds : single_swap.
Proof.
  intros w b b' s s' is_valid one_more changed.
  destruct (change_in_ratio w b b' s s' is_valid one_more) as (V & V_nonneg & change).
  rewrite (criterion_sign w b b' s s' is_valid one_more).
  set (criterion := 1 - _ + _) in *. split; nra.
Qed.
