(** * When jobs start under the rule

    Jobs are now named by their places, with 0 for the newest, and times are measured from the
    newest arrival. This is all that the rest of the proof needs of the server. *)

From Coq Require Import Arith Bool List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Clock Counterexample Sums Averaging Variation.
From CounterBoost Require Import Moments Jobs Factors Backlog Turns OldWork Tameness Servers.
From CounterBoost Require Import Packing Blindness Runs Rule.
Import ListNotations.

Definition our_server : schedule := server (by_types_so_far changing_rank).
Definition start_at (total : nat) (t : jobs) (p : nat) : R :=
  wait_at our_server total t p - age t p.

(** The work of the p newest jobs. *)
Definition work (t : jobs) (p : nat) : R := sum (seq 0 p) (fun i => size (t i)).

(** When the jobs from place m back would be done, if no newer ones came. *)
Definition done_at (total : nat) (t : jobs) (m : nat) : R :=
  backlog (total - m) (beyond m t) - age t m.

(** The job at place p starts before the next one comes. *)
Definition jumps (total : nat) (t : jobs) (p : nat) : Prop :=
  is_candidate total t p /\ forall newer, (newer < p)%nat -> start_at total t p < - age t newer.

(** One more job waits for the older ones, or finds the queue empty. *)
Lemma done_step total t m :
  (m < total)%nat -> done_at total t m = Rmax (done_at total t (S m)) (- age t m) + size (t m).
Proof.
  intros ?. unfold done_at, age. replace (total - m)%nat with (S (total - S m)) by lia.
  cbn [backlog].
  replace (beyond 1 (beyond m t)) with (beyond (S m) t) by (extensionality p; unfold beyond;
    f_equal; lia).
  rewrite sum_last. unfold beyond at 2 3. rewrite Nat.add_0_r. cases; lra.
Qed.

(** So older work is done no later. *)
Lemma done_older total t m m' :
  (m <= m' <= total)%nat -> done_at total t m' + work t m' <= done_at total t m + work t m.
Proof.
  intros [order ?]. induction order as [|k ? IH]; [lra|]. eapply Rle_trans, IH; [|lia].
  rewrite (done_step total t k) by lia. unfold work. rewrite sum_last. cases; lra.
Qed.

(** And work cannot be done before it has come. *)
Lemma done_at_least total t m p :
  (m <= p < total)%nat -> work t (S p) - age t p <= done_at total t m + work t m.
Proof.
  intros ?. eapply Rle_trans, (done_older total t m p); [|lia].
  rewrite done_step by lia. unfold work. rewrite sum_last. cases; lra.
Qed.

(** Our server is the one of Server.v, with these ranks. *)
Lemma start_by_number total t p : (p < total)%nat ->
  starts (by_comers changing_rank (path_of total t)) (path_of total t) (total - 1 - p)
    = start_at total t p + age t total.
Proof.
  intros inside. set (path := path_of total t).
  assert (same : finish our_server path (total - 1 - p) - arrival path (total - 1 - p)
    = response_with (by_comers changing_rank path) path (total - 1 - p)).
  { apply server_by_key; [|unfold path; rewrite path_length; lia]. intros now seen unserved same.
    unfold by_types_so_far, by_comers, types_so_far. rewrite (same_comers _ _ same), (proj1 same).
    f_equal.
    apply map_ext. intros. apply same. }
  pose proof (proj2 (job_by_place total t p inside)).
  unfold start_at, wait_at, starts, finish, response_with, path in *. lra.
Qed.

Section Path.
Variables (w : workload) (total : nat) (t : jobs).
Hypothesis ok : proper w t.
Let signs := path_signs w total t ok.
Local Notation path := (path_of total t).
Local Notation key := (by_comers changing_rank path).
Local Notation start := (start_at total t).
Local Notation done := (done_at total t).
Local Notation number p := (total - 1 - p)%nat.

(** Every number is that of a place. *)
Lemma some_place j : (j < total)%nat -> exists p, (p < total)%nat /\ j = number p.
Proof. exists (number j). lia. Qed.

Ltac by_places := rewrite ?path_length, ?start_by_number, ?(fun p H =>
  proj1 (job_by_place total t p H)), ?(fun p H => proj2 (job_by_place total t p H)) by lia.

(** No job starts before it comes. *)
Lemma starts_after p : (p < total)%nat -> - age t p <= start p.
Proof.
  intros ?%(blind_waits w our_server total (servers_are_blind_holds _) t ok). unfold start_at. lra.
Qed.

(** No two are served at once. *)
Lemma one_by_one p p' : (p < total)%nat -> (p' < total)%nat -> p <> p' ->
  start p + size (t p) <= start p' \/ start p' + size (t p') <= start p.
Proof. intros ?. now apply (blind_waits w our_server total (servers_are_blind_holds _) t ok). Qed.

(** When a job starts, its rank is the usual one unless it jumps. No other job has a higher rank
    than usual, and a candidate has its low rank if it is the newest. *)
Lemma ranks_at_start p : (p < total)%nat ->
  let lead p' := INR total - 1 - INR p' - key (start p + age t total) (number p') in
  (jumps total t p /\ lead p = INR (jump_at total t p) + 7 / 4 \/ ~ jumps total t p /\
    lead p = head_start (kind (t p))) /\
  forall p', (p' < total)%nat -> - age t p' <= start p ->
    head_start (kind (t p')) <= lead p' /\ (is_candidate total t p' -> (forall newer,
    (newer < p')%nat -> start p < - age t newer) -> lead p' = INR (jump_at total t p') + 7 / 4).
Proof.
  intros inside lead.
  assert (some : exists newest, (newest <= p)%nat /\ forall p', - age t p' <= start p <->
    (newest <= p')%nat).
  { generalize (start p) (starts_after p inside). clear lead inside. intros now.
    induction p as [|p IH]; intros come.
    - exists 0%nat. split; auto. intros p'. pose proof (age_le w t 0 p' ok ltac:(lia)).
      split; [lia|lra].
    - destruct (Rle_dec (- age t p) now) as [(newest & ? & ?)%IH|]; [exists newest; auto|].
      exists (S p). split; auto. intros p'.
      destruct (le_lt_dec p' p); [pose proof (age_le w t p' p ok ltac:(lia))|
        pose proof (age_le w t (S p) p' ok ltac:(lia))]; split; lia || lra. }
  destruct some as (newest & ? & come).
  assert (seen : types_so_far path (start p + age t total) = rev (types_from total t newest)).
  { unfold types_so_far, types_from. rewrite path_length, <- map_rev, rev_seq, map_map.
    rewrite (filter_ext_in _ (fun j => (j <? total - newest)%nat)),
      (filter_stretch _ 0 (total - newest)); [|lia|intros; rewrite Nat.ltb_lt; lia|].
    - apply map_ext_in. intros j ?%in_seq. rewrite job_in_path. by_cases. unfold kinds.
      do 2 f_equal. lia.
    - intros j [_ (p' & ? & ->)%some_place]%in_seq. unfold has_come. by_places.
      specialize (come p').
      destruct Rle_dec; by_cases; auto; exfalso; [enough (newest <= p')%nat by lia;
        apply come|enough (- age t p' <= start p) by lra; apply come]; lia || lra. }
  unfold lead, by_comers. rewrite seen. split.
  - rewrite rank_by_place by lia. unfold jumps. rewrite <- heads_iff.
    destruct heads_a_block; [|rewrite andb_false_r; right; split; [easy|ring]].
    by_cases; simpl andb; [left|right]; (split; [|ring]).
    + split; auto. intros newer ?. apply Rnot_le_lt. rewrite come. lia.
    + intros [_ early]. apply (Rlt_not_le _ _ (early newest ltac:(lia))). now apply come.
  - intros p' ? ?%come. rewrite rank_by_place by lia. pose proof (pos_INR (jump_at total t p')).
    split; [destruct andb; unfold head_start; by_cases; lra|]. intros ->%heads_iff early.
    by_cases; [simpl; ring|]. destruct (Rlt_not_le _ _ (early newest ltac:(lia))). now apply come.
Qed.

(** A job that starts while another waits: by how many places it is ahead, at least. *)
Lemma goes_first p p' : (p < total)%nat -> (p' < total)%nat -> - age t p' <= start p < start p' ->
  let needed := INR p' - INR p + head_start (kind (t p')) in
  jumps total t p /\ needed <= INR (jump_at total t p) + 7 / 4 \/ ~ jumps total t p /\
    needed <= head_start (kind (t p)).
Proof.
  intros inside other order. destruct (ranks_at_start p inside) as [own others].
  destruct (others p') as [? _]; try tauto.
  generalize (lowest_first key path signs (number p) (number p')). by_places. intros lowest.
  lapply (lowest ltac:(lia) ltac:(lia)); [|lra]. simpl in *.
  destruct own as [[? ?]|[? ?]]; [left|right]; split; auto; lra.
Qed.

(** A job that starts while a candidate is the newest, and waits, is beyond that one's jump. *)
Lemma beyond_the_jump p k :
  is_candidate total t p -> (p < k < total)%nat -> - age t p <= start k < start p ->
  (forall newer, (newer < p)%nat -> start k < - age t newer) -> (S p + jump_at total t p <= k)%nat.
Proof.
  intros candidate ? order newest. destruct (ranks_at_start k ltac:(lia)) as [own others].
  destruct (others p) as [_ low]; try (lia || tauto). specialize (low candidate newest).
  destruct own as [[[_ early] _]|[_ own]]; [specialize (early p ltac:(lia)); lra|].
  generalize (lowest_first key path signs (number k) (number p)). by_places. intros lowest.
  lapply (lowest ltac:(lia) ltac:(lia)); [|lra]. intros. apply INR_lt. rewrite plus_INR. revert own.
  simpl in *. unfold head_start. by_cases; lra.
Qed.

(** The first jobs by number are the last by place. *)
Lemma cleared_is_done m : (m <= total)%nat -> cleared path (total - m) = done m + age t total.
Proof. intros ?. rewrite (cleared_by_place total t m) by lia. unfold done_at. ring. Qed.

(** A job starts at the latest when the old work is done, and that of the others that go first. *)
Lemma start_at_most m tag (may : nat -> bool) : (m < total)%nat -> (tag < total)%nat ->
  (forall p, (p < m)%nat -> p <> tag -> 0 < size (t p) -> start p < start tag -> may p = true) ->
  start tag <= Rmax (done m) (- age t tag) + sum (seq 0 m) (fun p => if may p then size (t p)
    else 0).
Proof.
  intros ? ? covers.
  generalize (starts_at_most key path signs (total - m) (number tag) (fun j => may (number j))).
  rewrite (work_by_place total t m), cleared_is_done by lia. by_places.
  rewrite (sum_ext _ _ (fun p => if may p then size (t p) else 0)) by (intros p ?%in_seq;
    now replace (number (number p)) with p by lia).
  intros bound. lapply (bound ltac:(lia) ltac:(lia)); [cases; lra|].
  intros j [? (p & ? & ->)%some_place] ?. by_places.
  replace (number (number p)) with p by lia. intros. apply covers; lia || lra.
Qed.

(** A job that is no C, and does not jump, waits for all the older ones. *)
Lemma waits_for_older p m : (p < m < total)%nat -> kind (t p) <> 2%nat -> ~ jumps total t p ->
  done m <= start p.
Proof.
  intros ? other stays. destruct (ranks_at_start p ltac:(lia)) as [[[? _]|[_ own]] others]; [easy|].
  generalize (starts_at_least key path signs (total - m) (number p)).
  rewrite cleared_is_done by lia. by_places.
  intros bound. lapply (bound ltac:(lia) ltac:(lia)); [lra|]. intros j ?.
  destruct (some_place j) as (p' & ? & ->); [lia|].
  generalize (starts_after p ltac:(lia)) (age_le w t p p' ok ltac:(lia)) (lt_INR p p' ltac:(lia)).
  intros.
  destruct (others p') as [usual _]; auto; [lra|]. revert own usual. unfold head_start.
  by_cases; lra.
Qed.

(** While a job waits, the server is busy. *)
Lemma server_is_busy p time : (p < total)%nat -> - age t p < time <= start p ->
  exists k, (k < total)%nat /\ start k < time <= start k + size (t k).
Proof.
  intros ? ?. destruct (someone_is_served key path signs (number p) (time + age t total))
    as (j & inside & serves); by_places; try (lia || lra).
  rewrite path_length in inside. destruct (some_place j inside) as (k & ? & ->). exists k.
  revert serves. by_places. split; auto. lra.
Qed.

(** If an old job goes before all the newer ones, and ends after the last old one has come, then the
    old jobs have kept the server busy since it came, or longer. *)
Lemma busy_since_place m k : (m <= k < total)%nat -> - age t m <= start k + size (t k) ->
  (forall p, (p < m)%nat -> start k <= start p) ->
  exists p, (k <= p < total)%nat /\ done m + work t m <= work t (S p) - age t p.
Proof.
  intros ? ends first.
  destruct (busy_since key path signs (total - m) (number k)) as (s & ? & busy);
    replace (total - m - 1)%nat with (number m) by lia; by_places; try (lia || lra).
  - intros j [? (p & ? & ->)%some_place]. by_places. lapply (first p); [lra|lia].
  - destruct (some_place s) as (p & ? & ->); [lia|]. exists p. split; [lia|]. revert busy.
    rewrite cleared_is_done, (work_by_place total t (S p)) by lia. by_places. unfold work.
    replace (S p) with (m + (S p - m))%nat by lia. rewrite !sum_split.
    rewrite (sum_zero (seq 0 m) (fun i => if (_ <? _)%nat then _ else _)) by (intros i ?%in_seq;
      now by_cases).
    rewrite (sum_ext _ (fun i => if (_ <? _)%nat then _ else _) (fun i => size (t (m + i)%nat)))
      by (intros i ?%in_seq; now by_cases). lra.
Qed.

(** A job's size has no say in when it starts. *)
Lemma start_is_blind k s : (k < total)%nat -> 0 <= s -> wait_at our_server total (set_size k s t) k
  = wait_at our_server total t k.
Proof.
  intros ? ?. unfold wait_at. rewrite path_set_size by auto.
  assert (inside : (number k < length path)%nat) by (rewrite path_length; lia).
  rewrite (same_arrivals _ _ (resized_same _ _ s inside)). f_equal.
  apply servers_are_blind_holds; eauto using path_possible.
Qed.

End Path.

(** That a job starts, or ends, only when a newer one has come is a tame event. *)
Lemma start_tame w total k p part : (p <= k < total)%nat -> 0 <= part ->
  tame (proper w) heavier (fun t => 1 - one_if_less (start_at total t k + part * size (t k))
    (- age t p)).
Proof.
  intros ? ?. eapply tame_same.
  - apply (run_tame w changing_rank total (fun z => 1 - one_if_less z 0))
      with (n := (total - 1 - k)%nat) (later := (total - 1 - p)%nat) (part := 1 - part);
      try lia; try lra; [|exists 0, 1]; intros; cases; lra.
  - intros t _. generalize (start_by_number total t k ltac:(lia)). unfold starts.
    rewrite path_length, (proj1 (job_by_place total t k ltac:(lia))),
      (proj2 (job_by_place total t p ltac:(lia))). cases; lra.
Qed.
