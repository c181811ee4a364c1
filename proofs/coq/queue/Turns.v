(** * The scheduler on one path, a turn at a time

    A turn is the moment at which the free server takes a job. We describe turns by what is true of
    them, and show that the server never idles: the time of a turn is the start of its busy period
    plus the work done since. Nothing here depends on how jobs are ranked, so the schedulers of
    Queue.v and Conjecture.v share it. *)

From Coq Require Import Arith Bool List Sorted Reals Lra Lia.
From CounterBoost Require Import Statements Queue Sums.
From CounterBoost Require Export Server.
Import ListNotations.

(** Of a range, a test that picks out a stretch leaves that stretch. *)
Lemma filter_stretch keep from n total : (from + n <= total)%nat ->
  (forall k, keep k = true <-> from <= k < from + n)%nat -> filter keep (seq 0 total) = seq from n.
Proof.
  intros fits picks.
  assert (alike : forall (kept : bool) xs, (forall k, In k xs -> keep k = true <-> kept = true) ->
            filter keep xs = if kept then xs else []).
  { intros kept xs. induction xs as [|x xs IH]; intros each; simpl in *; [now destruct kept|].
    rewrite IH, (eq_true_iff_eq _ _ (each x (or_introl eq_refl))) by auto. now destruct kept. }
  replace total with (from + (n + (total - from - n)))%nat by lia.
  rewrite !seq_app, !filter_app, (alike false), (alike true), (alike false); [apply app_nil_r|..];
    intros k ?%in_seq; rewrite picks; intuition (easy || lia).
Qed.

Section Path.
(** At time [now], job j has the rank [key now j], and the lowest rank is served first. *)
Variables (key : R -> nat -> R) (path : list job).
Hypothesis signs : forall j, 0 <= size (job_at path j) /\ 0 <= since_last (job_at path j).

Local Notation N := (length path).
Local Notation arrives := (arrival path).
Local Notation size_of j := (size (job_at path j)).
Local Notation departure := (departure_with key path).

(** ** Arrivals *)

(** The time at which the first n jobs have all come. So [arrival n] is [clock (S n)]. *)
Definition clock (n : nat) : R := sum (firstn n path) since_last.

(** Each job adds its gap. *)
Lemma clock_step n : clock (S n) = clock n + since_last (job_at path n).
Proof.
  unfold clock, job_at. clear signs. revert n.
  induction path as [|j rest IH]; intros [|n]; try (simpl; lra).
  rewrite !firstn_cons. cbn [sum fold_right nth]. specialize (IH n). unfold sum in IH. lra.
Qed.

(** Several add theirs. *)
Lemma clock_gain n m :
  clock (n + m) = clock n + sum (seq n m) (fun j => since_last (job_at path j)).
Proof.
  induction m as [|m IH]; [rewrite Nat.add_0_r; simpl; lra|].
  rewrite Nat.add_succ_r, clock_step, IH, seq_S, sum_app. simpl. lra.
Qed.

(** So time does not go back. *)
Lemma clock_le n m : (n <= m)%nat -> clock n <= clock m.
Proof. induction 1 as [|m]; [lra|]. rewrite clock_step. destruct (signs m). lra. Qed.

(** Jobs come in the order of their numbers. *)
Lemma arrival_le i j : (i <= j)%nat -> arrives i <= arrives j.
Proof. intros order. apply (clock_le (S i) (S j)). lia. Qed.

(** ** Turns *)

(** At time [now], job i is served no later than job j. *)
Definition precedes (now : R) (i j : nat) : Prop :=
  key now i < key now j \/ key now i = key now j /\ INR j <= INR i.

(** Going through the waiting jobs two at a time finds the one that precedes all. *)
Lemma first_of_all now others : forall oldest, StronglySorted lt (oldest :: others) ->
  let next := fold_left (first_with key now) others oldest in
  In next (oldest :: others) /\ forall j, In j (oldest :: others) -> precedes now next j.
Proof.
  induction others as [|newer others IH]; intros oldest sorted; cbn [fold_left].
  - split; [now left|]. intros j [<-|[]]. right. lra.
  - apply StronglySorted_inv in sorted as [rest [older%lt_INR least]%Forall_cons_iff].
    destruct (StronglySorted_inv rest) as [? _]. unfold first_with at 2 4. destruct Rle_dec.
    + destruct (IH newer rest) as [member first]. split; [now right|]. intros j [<-|?]; auto.
      specialize (first newer (or_introl eq_refl)). unfold precedes in *. lra.
    + destruct (IH oldest) as [member first]; [now constructor|]. split; [simpl in *; tauto|].
      intros j [<-|[<-|?]]; auto with datatypes.
      specialize (first oldest (or_introl eq_refl)). unfold precedes in *. lra.
Qed.

(** The server is free from [free] on, and has done the jobs in [served]. At [now] it takes
    [next]. *)
Record turn (free : R) (served : nat -> bool) (now : R) (next : nat) : Prop := {
  no_idling : exists oldest, (forall j, (j < oldest)%nat -> served j = true) /\
    now = Rmax free (arrives oldest);
  next_exists : (next < N)%nat;
  next_waits : served next = false;
  next_has_come : arrives next <= now;
  next_is_first j : (j < N)%nat -> served j = false -> arrives j <= now -> precedes now next j }.

Definition also (next : nat) (served : nat -> bool) (j : nat) : bool := (j =? next)%nat || served j.

(** The states that the server goes through. *)
Inductive reached : R -> (nat -> bool) -> Prop :=
| at_first : reached 0 (fun _ => false)
| after_turn free served now next : reached free served -> turn free served now next ->
    reached (now + size_of next) (also next served).

Definition lists_unserved (unserved : list nat) (served : nat -> bool) : Prop :=
  StronglySorted lt unserved /\ forall j, In j unserved <-> (j < N)%nat /\ served j = false.

(** One step of [departure] is a turn. *)
Lemma step_is_turn free served oldest others : lists_unserved (oldest :: others) served ->
  let now := Rmax free (arrives oldest) in
  turn free served now (fold_left (first_with key now) (filter (has_come path now) others) oldest).
Proof.
  intros [sorted members] now. pose proof (StronglySorted_inv sorted) as [_ least].
  assert (come : forall j, has_come path now j = true <-> arrives j <= now)
    by (intros; unfold has_come; now destruct Rle_dec).
  assert (present : filter (has_come path now) (oldest :: others)
                    = oldest :: filter (has_come path now) others)
    by (simpl; now rewrite (proj2 (come oldest) (Rmax_r _ _))).
  destruct (first_of_all now (filter (has_come path now) others) oldest) as [member first];
    rewrite <- present in *; [now apply sorted_filter|].
  apply filter_In in member as [[? ?]%members ?%come]. split; auto.
  - exists oldest. split; auto. intros j older. destruct (served j) eqn:unserved; auto.
    rewrite Forall_forall in least. destruct (proj1 (members oldest) (or_introl eq_refl)).
    destruct (proj2 (members j)) as [|?%least]; try split; auto; lia.
  - intros j ? ? ?. apply first, filter_In. now rewrite members, come.
Qed.

(** When job j starts. *)
Definition starts (j : nat) : R := departure N 0 (seq 0 N) j - size_of j.

(** From any state on, the jobs that are served before job [tag] have left when it starts. *)
Lemma turn_splits tag steps : forall free served unserved, reached free served ->
  lists_unserved unserved served -> pending steps unserved tag ->
  let now := departure steps free unserved tag - size_of tag in
  exists free' served', reached free' served' /\ turn free' served' now tag /\
    (forall j, served j = true -> served' j = true) /\
    forall j, In j unserved -> if served' j then departure steps free unserved j <= now
                               else now + size_of j <= departure steps free unserved j.
Proof.
  induction steps as [|steps IH]; intros free served [|oldest others] state lists waits;
    try now destruct waits.
  pose proof (step_is_turn free _ _ _ lists) as its_turn.
  destruct lists as [sorted members].
  destruct (taken_has_come key path free oldest others) as [taken _]. cbn [departure_with].
  cbv zeta in *.
  set (now := Rmax _ _) in *. set (next := fold_left _ _ _) in *. clearbody next.
  assert (later : forall j, In j (oldest :: others) -> next <> j -> now + size_of next + size_of j
    <= departure steps (now + size_of next) (remove Nat.eq_dec next (oldest :: others)) j).
  { intros j ? ?. eapply Rle_trans, starts_later, pending_step; auto; [|split; auto; apply waits].
    apply Rplus_le_compat_r, Rmax_l. }
  destruct (Nat.eqb_spec next tag) as [<-|other].
  - exists free, served. replace (now + _ - _) with now by ring. do 3 (split; auto).
    intros j inside.
    rewrite (proj2 (proj1 (members j) inside)).
    destruct (Nat.eqb_spec next j) as [<-|differ]; [lra|].
    generalize (later j inside differ) (signs next). lra.
  - pose proof (pending_step _ _ _ _ waits taken other) as still.
    destruct (IH (now + size_of next) (also next served)
      (remove Nat.eq_dec next (oldest :: others)))
      as (free' & served' & ? & ? & stay & splits); auto; [now apply after_turn with free| |].
    + split; [apply still|]. intros j. rewrite <- remove_alt. unfold remove', also.
      rewrite filter_In, members. destruct Nat.eq_dec; by_cases; simpl; intuition congruence.
    + exists free', served'. unfold also in stay. do 2 (split; auto). split; [auto with bool|].
      intros j inside.
      destruct (Nat.eqb_spec next j) as [<-|]; [|now apply splits, in_in_remove, inside; auto].
      rewrite stay by now rewrite Nat.eqb_refl.
      generalize (later tag (pending_in _ _ _ waits) other). lra.
Qed.

(** The same, from the start. *)
Lemma turn_of tag : (tag < N)%nat -> exists free served,
  reached free served /\ turn free served (starts tag) tag /\
  forall j, (j < N)%nat ->
    if served j then starts j + size_of j <= starts tag else starts tag <= starts j.
Proof.
  intros inside. destruct (turn_splits tag N 0 _ (seq 0 N) at_first)
    as (free & served & ? & ? & _ & splits);
    [split; [apply sorted_seq|intros; rewrite in_seq; intuition lia]|now apply pending_at_first|].
  exists free, served. do 2 (split; auto). intros j ?. lapply (splits j); [|apply in_seq; lia].
  unfold starts. destruct (served j); lra.
Qed.

(** The same, by response times. *)
Lemma own_turn tag : (tag < N)%nat -> exists free served now,
  reached free served /\ turn free served now tag /\
  arrives tag + response_with key path tag = now + size_of tag /\
  forall j, (j < N)%nat -> served j = false ->
    now + size_of j <= arrives j + response_with key path j.
Proof.
  intros (free & served & state & its_turn & splits)%turn_of. exists free, served, (starts tag).
  do 2 (split; auto). unfold response_with, starts in *. split; [lra|]. intros j inside waits.
  specialize (splits j inside). rewrite waits in splits. lra.
Qed.

(** ** The work done *)

(** The total size of the jobs in a set, from job [start] on. *)
Definition work_from (start : nat) (set : nat -> bool) : R :=
  sum (seq 0 N) (fun j => if (start <=? j)%nat && set j then size_of j else 0).

(** More jobs are more work. *)
Lemma work_from_le start start' set set' :
  (forall j, (start <= j < N)%nat -> set j = true -> (start' <= j)%nat /\ set' j = true) ->
  work_from start set <= work_from start' set'.
Proof.
  intros within. apply sum_le. intros j ?%in_seq. destruct (signs j) as [? _].
  destruct (Nat.leb_spec start j), (set j) eqn:inside; simpl; try (destruct (_ && _); lra).
  destruct (within j) as [? ->]; auto; [lia|]. by_cases. simpl. lra.
Qed.

(** No jobs are no work. *)
Lemma work_from_none start set :
  (forall j, (start <= j)%nat -> set j = false) -> work_from start set = 0.
Proof. intros none. apply sum_zero. intros j _. by_cases; auto. now rewrite none. Qed.

(** Work is not negative. *)
Lemma work_from_nonneg start set : 0 <= work_from start set.
Proof. rewrite <- (work_from_none start (fun _ => false)) by auto. now apply work_from_le. Qed.

(** One more job adds its size. *)
Lemma work_from_also start set next : (next < N)%nat -> set next = false ->
  work_from start (also next set)
    = work_from start set + if (start <=? next)%nat then size_of next else 0.
Proof.
  intros inside fresh.
  set (extra := fun j => if (start <=? j)%nat && (j =? next)%nat then size_of j else 0).
  replace (if (start <=? next)%nat then _ else _) with (sum (seq 0 N) extra).
  - unfold work_from. rewrite <- sum_plus. apply sum_ext. intros j _. unfold extra, also.
    by_cases; subst; rewrite ?fresh; simpl; lra.
  - rewrite (sum_single _ next); [|apply seq_NoDup|apply in_seq; lia|intros]; unfold extra;
      by_cases; auto.
Qed.

(** Work on the jobs from [start] on cannot begin before that job comes. *)
Lemma free_no_earlier start free served : reached free served ->
  arrives start + work_from start served <= Rmax free (arrives start).
Proof.
  induction 1 as [|free served now next _ IH [(oldest & _ & is_now) ? ? ? _]].
  - rewrite work_from_none, Rplus_0_r by auto. apply Rmax_r.
  - rewrite work_from_also by auto.
    destruct (signs next), (Rmax_Rle free (arrives oldest) free) as [_ ?].
    pose proof (arrival_le start next). revert IH. unfold Rmax at 1 2.
    by_cases; repeat destruct Rle_dec; intuition lra.
Qed.

(** So once it has come, a turn is after the work that has been done on the others. *)
Lemma turn_no_earlier start free served now next :
  reached free served -> turn free served now next ->
  arrives start <= now -> arrives start + work_from start served <= now.
Proof.
  intros state [(oldest & _ & ->) _ _ _ _] come.
  eapply Rle_trans; [apply (free_no_earlier _ _ _ state)|]. apply Rmax_lub; [apply Rmax_l|lra].
Qed.

(** A time is no later than the arrival that began a busy period, plus the work done since. *)
Definition busy_until (time : R) (served : nat -> bool) : Prop := exists start,
  (forall j, (j < start)%nat -> served j = true) /\ time <= arrives start + work_from start served.

(** If the server must wait for the oldest job, that job begins a busy period. *)
Lemma busy_at_turn free served now next :
  busy_until free served -> turn free served now next -> busy_until now served.
Proof.
  intros busy [(oldest & earlier & ->) _ _ _ _]. unfold Rmax. destruct Rle_dec; auto.
  exists oldest. pose proof (work_from_nonneg oldest served). split; auto. lra.
Qed.

(** So the server never idles while a job waits. *)
Lemma never_idle free served : reached free served -> busy_until free served.
Proof.
  induction 1 as [|free served now next _ IH its_turn].
  - exists 0%nat. split; [lia|]. rewrite work_from_none, Rplus_0_r by auto. apply (clock_le 0 1).
    lia.
  - destruct (busy_at_turn _ _ _ _ IH its_turn) as (start & earlier & busy), its_turn
      as [_ ? waits _ _].
    exists start. split; [intros j older; unfold also; rewrite earlier; auto with bool|].
    rewrite work_from_also by auto. by_cases; [lra|]. now rewrite earlier in waits.
Qed.

(** A job leaves when the work of its busy period, up to and with its own, has been done. *)
Theorem response_by_work tag : (tag < N)%nat -> exists free served now,
  reached free served /\ turn free served now tag /\
  let leaves := arrives tag + response_with key path tag in
  let done start := arrives start + work_from start (also tag served) in
  (forall start, (start <= tag)%nat -> done start <= leaves) /\
  exists start, (start <= tag)%nat /\ leaves <= done start.
Proof.
  intros inside.
  destruct (own_turn tag inside) as (free & served & now & state & its_turn & -> & _).
  exists free, served, now. do 2 (split; auto). cbv zeta.
  pose proof (next_waits _ _ _ _ its_turn) as waits. split.
  - intros start early. rewrite work_from_also by auto.
    pose proof (arrival_le _ _ early). pose proof (next_has_come _ _ _ _ its_turn).
    pose proof (turn_no_earlier start _ _ _ _ state its_turn). by_cases. lra.
  - destruct (busy_at_turn _ _ _ _ (never_idle _ _ state) its_turn) as (start & earlier & busy).
    exists start. rewrite work_from_also by auto. by_cases; [split; auto; lra|].
    now rewrite earlier in waits.
Qed.

(** ** The first n jobs alone *)

(** When the first n jobs would be done if no others came. *)
Fixpoint cleared (n : nat) : R :=
  match n with O => 0 | S fewer => Rmax (cleared fewer) (arrives fewer) + size_of fewer end.

(** That is the latest of the times at which one of them comes, plus the work from it on. *)
Lemma cleared_is_latest n : (1 <= n <= N)%nat ->
  let done start := arrives start + work_from start (fun j => (j <? n)%nat) in
  (forall start, (start < n)%nat -> done start <= cleared n) /\
  exists start, (start < n)%nat /\ done start = cleared n.
Proof.
  induction n as [|n IH]; intros range done; [lia|].
  assert (step : forall start, (start <= n)%nat ->
            done start = arrives start + work_from start (fun j => (j <? n)%nat) + size_of n).
  { intros start early. pose proof (work_from_also start (fun j => (j <? n)%nat) n) as more.
    rewrite leb_correct, Nat.ltb_irrefl in more by auto.
    rewrite Rplus_assoc, <- more by (auto; lia).
    unfold done. f_equal. apply sum_ext. intros j _. unfold also. by_cases; auto. }
  assert (last : done n = arrives n + size_of n)
    by (rewrite step, work_from_none; [lra|intros; by_cases|]; auto).
  cbn [cleared]. pose proof (Rmax_l (cleared n) (arrives n)).
  pose proof (Rmax_r (cleared n) (arrives n)).
  split.
  - intros start early. destruct (Nat.eq_dec start n) as [->|]; [lra|]. rewrite step by lia.
    destruct IH as [largest _]; [lia|]. lapply (largest start); [lra|lia].
  - unfold Rmax. destruct Rle_dec as [|busy]; [exists n; auto|].
    destruct IH as [_ (start & early & <-)]; [|exists start; split; [|apply step]; lia].
    destruct n; [destruct busy; apply (clock_le 0 1)|]; lia.
Qed.

End Path.
