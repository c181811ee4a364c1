(** * A run of the server, by the times at which jobs start

    These hold for any ranks. They turn what Turns.v says of the server's states into facts about
    times alone. *)

From Coq Require Import Arith Bool List Sorted Reals Lra Lia.
From CounterBoost Require Import Statements Queue Sums Turns OldWork.
Import ListNotations.

Section Path.
Variables (key : R -> nat -> R) (path : list job).
Hypothesis signs : forall j, 0 <= size (job_at path j) /\ 0 <= since_last (job_at path j).
Local Notation N := (length path).
Local Notation arrives := (arrival path).
Local Notation size_of j := (size (job_at path j)).
Local Notation leaves := (departure_with key path).
Local Notation starts := (starts key path).
Local Notation turn_of := (turn_of key path signs).

(** A job that starts while another waits has a rank that is no higher. *)
Lemma lowest_first i j : (i < N)%nat -> (j < N)%nat -> arrives j <= starts i < starts j ->
  key (starts i) i <= key (starts i) j.
Proof.
  intros inside other [come first].
  destruct (turn_of i inside) as (free & served & _ & its_turn & splits).
  specialize (splits j other). pose proof (signs j). destruct (served j) eqn:waits; [lra|].
  destruct (next_is_first _ _ _ _ _ _ its_turn j other waits come); lra.
Qed.

(** A job starts at the latest when the first m are done, and the later ones that go before it. *)
Lemma starts_at_most m tag (may : nat -> bool) : (1 <= m <= N)%nat -> (tag < N)%nat ->
  (forall j, (m <= j < N)%nat -> j <> tag -> 0 < size_of j -> starts j < starts tag ->
    may j = true) ->
  starts tag <= Rmax (cleared path m) (arrives tag) + work_from path m may.
Proof.
  intros fits inside covers.
  destruct (turn_of tag inside) as (free & served & state & its_turn & splits).
  eapply Rle_trans; [apply (turn_at_most key path signs m fits _ _ _ _ state its_turn)|].
  apply Rplus_le_compat_l, sum_le. intros j ?%in_seq. lapply (splits j); [|lia].
  destruct (signs j) as [[|] _].
  - by_cases; simpl; [|lra]. destruct (served j) eqn:done; [|destruct may; lra]. intros.
    rewrite covers; try lia; try lra. intros ->.
    now rewrite (next_waits _ _ _ _ _ _ its_turn) in done.
  - do 2 destruct andb; lra.
Qed.

(** A job that ranks after the first m starts only when their work is done. *)
Lemma starts_at_least m tag : (1 <= m <= tag)%nat -> (tag < N)%nat ->
  (forall j, (j < m)%nat -> key (starts tag) j < key (starts tag) tag) ->
    cleared path m <= starts tag.
Proof.
  intros fits inside ranks. destruct (turn_of tag inside) as (free & served & state & its_turn & _).
  pose proof (work_from_nonneg path signs m served).
  enough (cleared path m + work_from path m served <= starts tag) by lra.
  apply (turn_at_least key path signs m ltac:(lia) free served _ tag); auto. intros j old.
  destruct (served j) eqn:waits; auto. specialize (ranks j old).
  pose proof (arrival_le path signs j tag ltac:(lia)).
  pose proof (next_has_come _ _ _ _ _ _ its_turn).
  destruct (next_is_first _ _ _ _ _ _ its_turn j ltac:(lia) waits); lra.
Qed.

(** While a job waits, the server is busy. *)
Lemma someone_is_served tag time : (tag < N)%nat -> arrives tag < time <= starts tag ->
  exists k, (k < N)%nat /\ starts k < time <= starts k + size_of k.
Proof.
  intros inside [come waits].
  enough (run : forall steps free unserved, pending steps unserved tag -> free < time ->
    time + size_of tag <= leaves steps free unserved tag ->
    exists k, In k unserved /\ leaves steps free unserved k - size_of k < time
    <= leaves steps free unserved k).
  { pose proof (clock_le path signs 0 (S tag) ltac:(lia) : 0 <= arrives tag).
    unfold Turns.starts in *.
    destruct (run N 0 (seq 0 N)) as (k & ?%in_seq & ?); auto using pending_at_first; try lra.
    exists k. split; [lia|lra]. }
  clear waits. induction steps as [|steps IH]; intros free [|oldest others] waits early;
    try now destruct waits.
  destruct (taken_has_come key path free oldest others) as [taken _]. cbn [departure_with].
  cbv zeta in *.
  assert (Rmax free (arrives oldest) < time).
  { pose proof (arrival_le path signs _ _ (pending_oldest _ _ _ _ waits)). apply Rmax_lub_lt; lra. }
  set (now := Rmax _ _) in *. set (next := fold_left _ _ _) in *. clearbody next.
  destruct (Nat.eqb_spec next tag) as [<-|other]; [lra|]. intros late.
  destruct (Rle_lt_dec time (now + size_of next)) as [|short].
  - exists next. rewrite Nat.eqb_refl. split; auto. lra.
  - destruct (IH _ _ (pending_step _ _ _ _ waits taken other) short late)
      as (k & [? ?]%in_remove & ?).
    exists k. by_cases. auto.
Qed.

(** Suppose that job k goes before all the jobs from m on, and ends only after the first m have
    come. Then those m have kept the server busy since k came, or longer. *)
Lemma busy_since m k : (k < m <= N)%nat -> arrives (m - 1) <= starts k + size_of k ->
  (forall j, (m <= j < N)%nat -> starts k <= starts j) ->
  exists s, (s <= k)%nat /\ cleared path m <= arrives s + work_from path s (fun j => (j <? m)%nat).
Proof.
  intros fits ends first.
  destruct (turn_of k ltac:(lia)) as (free & served & state & its_turn & splits).
  pose proof (next_waits _ _ _ _ _ _ its_turn) as k_waits.
  set (rest j := (j <? m)%nat && negb (served j)).
  assert (in_two : forall s, work_from path s (fun j => (j <? m)%nat) = work_from path s served
    + work_from path s rest).
  { intros s. unfold work_from, rest. rewrite <- sum_plus. apply sum_ext. intros j ?%in_seq.
    lapply (splits j); [|lia]. destruct (signs j), (served j); by_cases; simpl; try lra.
    lapply (first j); [lra|lia]. }
  destruct (busy_at_turn key path signs _ _ _ _ (never_idle key path signs _ _ state) its_turn)
    as (s & done & busy).
  assert (early : (s <= k)%nat) by (apply Nat.nlt_ge; intros ?%done; congruence).
  destruct (cleared_is_latest path signs m ltac:(lia)) as [_ (s' & old & <-)].
  destruct (le_lt_dec s' k); [exists s'; split; auto; lra|]. exists s. split; auto. rewrite !in_two.
  assert (more : work_from path s' rest + size_of k <= work_from path s rest).
  { set (others j := (s' <=? j)%nat && rest j).
    apply Rle_trans with (work_from path s (also k others)).
    - rewrite work_from_also by (auto; unfold others; by_cases; auto; lia). by_cases.
      apply Rplus_le_compat_r, work_from_le; auto. intros j ? ?. unfold others. by_cases.
      split; auto. lia.
    - apply work_from_le; auto. unfold also, others, rest. intros j ?.
      by_cases; subst; rewrite ?k_waits; simpl; auto; easy. }
  pose proof (free_no_earlier key path signs s' _ _ state) as packed.
  destruct (no_idling _ _ _ _ _ _ its_turn) as (oldest & _ & now).
  pose proof (Rmax_l free (arrives oldest)).
  pose proof (arrival_le path signs s' (m - 1) ltac:(lia)). pose proof (signs k). revert packed.
  unfold Rmax. destruct Rle_dec; lra.
Qed.

End Path.
