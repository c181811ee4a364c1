(** * Boosts of time, on one path

    Tag a job, with l recent jobs just before it, n old ones before those, and k newer ones. Let V
    be the backlog of the old jobs. Suppose that they came more than B before the tagged job, and
    that their work lasts until B after it. Then the jobs served before it are just those with an
    earlier boosted arrival, and R = V + Y. In any case R is at most V + T, or T alone if V runs
    out. *)

From Coq Require Import Arith Bool List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Clock Sums Moments Jobs Factors Backlog Turns.
From CounterBoost Require Import OldWork Servers Neighbours.

Section Path.
Variables (b : nat -> R) (B : R) (path : list job) (n tag : nat).
Hypothesis signs : forall j, 0 <= size (job_at path j) /\ 0 <= since_last (job_at path j).
Hypothesis spread : forall i j, b (kind (job_at path i)) - b (kind (job_at path j)) <= B.
Hypothesis fits : (1 <= n <= tag /\ tag < length path)%nat.
Local Notation arrives := (arrival path).
Let key (_ : R) (j : nat) : R := arrives j - b (kind (job_at path j)).
Let R_tag := finish (server (by_time b)) path tag - arrives tag.

(** Job j has an earlier boosted arrival than the tagged job, or is that job. *)
Definition goes_first (j : nat) : bool :=
  if (j <? tag)%nat then if Rlt_dec (key 0 j) (key 0 tag) then true else false
  else if Rle_dec (key 0 j) (key 0 tag) then true else false.

(** That is the scheduler's own order. *)
Lemma goes_first_iff now j : goes_first j = true <-> precedes key now j tag.
Proof.
  unfold goes_first, precedes, key. destruct (Nat.ltb_spec j tag) as [?%lt_INR|?%le_INR];
    [destruct Rlt_dec|destruct Rle_dec]; intuition (try easy; lra).
Qed.

(** The tagged job's turn. *)
Lemma tagged_turn :
  exists free served now, reached key path free served /\ turn key path free served now tag /\
  arrives tag + R_tag = now + size (job_at path tag).
Proof.
  unfold R_tag. rewrite (server_by_key _ path key); [|intros now seen ? same|lia].
  - destruct (own_turn key path signs tag) as (free & served & now & ? & ? & ? & _); [lia|eauto 6].
  - extensionality j. unfold by_time, key.
    now rewrite (same_arrivals _ _ same), (proj1 (proj2 same j)).
Qed.

(** A job that starts while the tagged one waits has an earlier boosted arrival. *)
Lemma passes_by_key free served now next :
  turn key path free served now next -> served tag = false ->
  arrives tag <= now -> goes_first next = true.
Proof. intros its_turn ? ?. apply (goes_first_iff now), its_turn; auto. lia. Qed.

(** So only those, and older jobs, delay it. *)
Lemma response_at_most : arrives tag + R_tag
  <= Rmax (cleared path n) (arrives tag) + work_from path n (fun j => (j <? tag)%nat ||
    goes_first j).
Proof.
  destruct tagged_turn as (free & served & now & state & its_turn & ->).
  pose proof (turn_at_most key path signs n ltac:(lia) _ _ _ _ state its_turn).
  lapply (work_from_le path signs n n (also tag served) (fun j => (j <? tag)%nat || goes_first j)).
  - rewrite work_from_also by apply its_turn. by_cases. lra.
  - intros j ? [->%Nat.eqb_eq|done]%orb_prop; (split; [lia|]).
    + rewrite (proj2 (goes_first_iff 0 tag)), orb_true_r; [auto|right; lra].
    + clear H0. revert j done.
      apply (served_before key path tag _ free served state); [apply its_turn|].
      intros ? ? then' next _ earlier waits.
      by_cases; auto. apply (passes_by_key _ _ _ _ earlier waits).
      eapply Rle_trans, next_has_come, earlier. now apply arrival_le.
Qed.

Hypothesis far_back : arrives (n - 1) + B < arrives tag.
Hypothesis long_queue : arrives tag + B <= cleared path n.
Hypothesis B_pos : 0 <= B.

(** Every old job has an earlier boosted arrival. *)
Lemma old_key j : (j < n)%nat -> key 0 j < key 0 tag.
Proof.
  intros. generalize (arrival_le path signs j (n - 1) ltac:(lia)) (spread tag j). unfold key. lra.
Qed.

(** So a job that does not go first starts only when the old work is done. *)
Lemma after_old_work free served now next :
  reached key path free served -> turn key path free served now next ->
  key 0 tag <= key 0 next -> cleared path n + work_from path n served <= now.
Proof.
  intros state its_turn late.
  apply (turn_at_least key path signs n ltac:(lia) _ _ _ _ state its_turn).
  intros j old. pose proof (old_key j old). destruct (served j) eqn:waits; auto. exfalso.
  assert (n <= next)%nat by (apply Nat.nlt_ge; intros ?%old_key; lra).
  destruct (next_is_first _ _ _ _ _ _ its_turn j) as [|[]]; auto; try lia;
    try (unfold key in *; lra).
  eapply Rle_trans, next_has_come, its_turn. apply arrival_le; auto. lia.
Qed.

(** By then all that go first have come, so the order is exactly that of the boosted arrivals. *)
Lemma response_exactly : arrives tag + R_tag = cleared path n + work_from path n goes_first.
Proof.
  destruct tagged_turn as (free & served & now & state & its_turn & ->).
  pose proof (turn_at_most key path signs n ltac:(lia) _ _ _ _ state its_turn) as at_most.
  pose proof (after_old_work _ _ _ _ state its_turn (Rle_refl _)).
  pose proof (work_from_nonneg path signs n served).
  replace (work_from path n goes_first) with (work_from path n (also tag served)).
  { rewrite work_from_also by apply its_turn. rewrite Rmax_left in at_most by lra. by_cases. lra. }
  apply sum_ext. intros j ?%in_seq. replace (also tag served j) with (goes_first j); auto.
  unfold also. destruct (Nat.eqb_spec j tag) as [->|other]; [apply (goes_first_iff 0); right; lra|].
  simpl. destruct (served j) eqn:done.
  - clear other H1. revert j done.
    apply (served_before key path tag _ free served state); [apply its_turn|].
    intros ? before then' next state' earlier waits.
    destruct (Rlt_dec (key 0 next) (key 0 tag)); [apply (goes_first_iff 0); now left|].
    apply (passes_by_key _ _ _ _ earlier waits).
    pose proof (after_old_work _ _ _ _ state' earlier ltac:(lra)).
    pose proof (work_from_nonneg path signs n before). lra.
  - apply not_true_is_false. intros first%(goes_first_iff now). apply other, INR_eq.
    assert (arrives j <= now) by (pose proof (spread j tag); unfold precedes, key in first; lra).
    pose proof (next_is_first _ _ _ _ _ _ its_turn j ltac:(lia) done ltac:(auto)).
    unfold precedes in *. lra.
Qed.

End Path.

(** ** The same by place, with capped sizes *)

Section Places.
Variables (w : workload) (b : nat -> R) (B M : R) (k l : nat).

(** Y: the recent and newer jobs that go first, less the time from the old jobs to the tagged
    one. *)
Definition own_work (t : jobs) : R :=
  let tagged := t k in let recent := beyond (S k) t in
  passing M (fun i => b i - b (kind tagged)) k t + Rmin (size tagged) M
  + staying M (fun i => b (kind tagged) - b i) l (since_last tagged) recent
  - (since_last tagged + age recent l).

(** T: all the recent jobs, the tagged one, and the newer ones that come within B. *)
Definition near_work (t : jobs) : R :=
  passing M (fun _ => B) k t + sum (seq 0 (S l)) (fun p => Rmin (size (beyond k t p)) M).

Variables (n : nat) (t : jobs).
Hypotheses (is_valid : valid w) (ok : proper w t) (B_pos : 0 <= B) (M_pos : 0 <= M).
Hypothesis spread : forall i j, In i (all_types w) -> In j (all_types w) -> b i - b j <= B.
Let total := (k + S l + S n)%nat.
Local Notation path := (path_of total t).
Let tag := (S n + l)%nat.
Let first_at p := goes_first b path tag (total - 1 - p).
Let capped_work (set : nat -> bool) :=
  sum (seq 0 (k + S l)) (fun p => if set p then Rmin (size (t p)) M else 0).

(** Which jobs go first, by place. *)
Lemma first_at_is p : (p < total)%nat -> first_at p =
  if (k <? p)%nat then if Rle_dec (age t p - age t k) (b (kind (t k)) - b (kind (t p))) then false
    else true
  else if Rle_dec (age t k - age t p) (b (kind (t p)) - b (kind (t k))) then true else false.
Proof.
  intros inside. unfold first_at, goes_first. replace tag with (total - 1 - k)%nat by lia.
  destruct (job_by_place total t p inside) as [-> ->], (job_by_place total t k ltac:(lia)) as [->
    ->].
  by_cases; cases; auto; lra.
Qed.

(** So Y is their work, less a time. *)
Lemma own_work_is : own_work t = capped_work first_at - age (beyond k t) (S l).
Proof.
  unfold own_work, capped_work. rewrite sum_split, sum_first, Nat.add_0_r. cbv zeta.
  assert (ages : forall p, age (beyond k t) (S p) = since_last (t k) + age (beyond (S k) t) p).
  { intros. unfold age, beyond. rewrite sum_first, Nat.add_0_r. f_equal. apply sum_ext. intros.
    do 2 f_equal. lia. }
  rewrite ages, <- Rplus_assoc. f_equal. f_equal; [f_equal|].
  - apply sum_ext. intros p ?%in_seq. rewrite first_at_is by lia. by_cases. now destruct Rle_dec.
  - rewrite first_at_is by lia. by_cases. destruct Rle_dec; lra.
  - apply sum_ext. intros p ?%in_seq. rewrite first_at_is, age_plus, ages by lia. by_cases.
    change (beyond (S k) t p) with (t (S k + p)%nat).
    replace (S k + p)%nat with (k + S p)%nat by lia. do 2 destruct Rle_dec; lra.
Qed.

(** And T is at least the work of all that may delay the tagged job. *)
Lemma near_work_is set : (forall p, (p < k)%nat -> set p = true -> first_at p = true) ->
  0 <= capped_work set <= near_work t.
Proof.
  intros only. assert (sizes : forall p, 0 <= Rmin (size (t p)) M) by (intros; apply Rmin_glb;
    [apply ok|auto]).
  split; [apply sum_nonneg; intros; destruct set; auto; lra|]. unfold capped_work.
  rewrite sum_split.
  apply Rplus_le_compat; apply sum_le; intros p ?%in_seq; [|unfold beyond; destruct set; auto; lra].
  generalize (only p ltac:(lia)) (sizes p) (spread _ _ (proj1 (ok p)) (proj1 (ok k))).
  rewrite first_at_is by lia.
  by_cases. destruct set; do 2 destruct Rle_dec; intros; try lra; intuition discriminate.
Qed.

(** Unless the capped work reaches the cap, it is the true work. *)
Lemma caps_are_idle set : capped_work (fun p => set (total - 1 - p)%nat) < M ->
  work_from path (S n) set = capped_work (fun p => set (total - 1 - p)%nat).
Proof.
  intros small. rewrite (work_by_place total t (k + S l)) by lia. apply sum_ext. intros p inside.
  eapply Rle_lt_trans in small; [|apply (term_le_sum _ p); auto; intros i _;
    destruct (ok i) as (_ & ? & _); destruct set; cases; lra].
  cbv beta in small. revert small. destruct set; cases; lra.
Qed.

(** The response time, beside V + Y and V + T. *)
Theorem response_by_place : near_work t < M ->
  let R_tag := finish (server (by_time b)) path tag - arrival path tag in
  let V := backlog (S n) (beyond (k + S l) t) in let back := age (beyond k t) (S l) in
  R_tag <= Rmax (V - back) 0 + near_work t /\ (B < back -> B <= V - back -> R_tag = V + own_work t).
Proof.
  intros small R_tag V back. pose proof (path_signs w total t ok) as signs.
  assert (kinds_spread : forall i j, b (kind (job_at path i)) - b (kind (job_at path j)) <= B)
    by (intros; apply spread; rewrite job_in_path; by_cases; try apply ok; now apply no_job_proper).
  assert (fits : (1 <= S n <= tag /\ tag < length path)%nat) by (rewrite path_length; lia).
  assert (comes : arrival path tag = age t total - age t k)
    by (replace tag with (total - 1 - k)%nat by lia; apply job_by_place; lia).
  pose proof (cleared_by_place total t (k + S l) (S n) eq_refl) as clears.
  rewrite (age_plus t k) in clears. fold V back in clears.
  split.
  - eassert (most : arrival path tag + R_tag <= _) by (eapply response_at_most; eauto).
    set (set j := (j <? tag)%nat || _) in most.
    lapply (near_work_is (fun p => set (total - 1 - p)%nat)).
    + intros ?. rewrite caps_are_idle in most by lra. revert most. cases; lra.
    + intros p ?. unfold set. now by_cases.
  - intros ? ?. pose proof (near_work_is first_at ltac:(auto)). rewrite own_work_is. fold back.
    enough (arrival path tag + R_tag = cleared path (S n) + capped_work first_at) by lra.
    unfold first_at in *. rewrite <- caps_are_idle by lra.
    apply (response_exactly b B); auto; try lra.
    replace (S n - 1)%nat with (total - 1 - (k + S l))%nat by lia.
      rewrite (proj2 (job_by_place total t (k + S l) ltac:(lia))), (age_plus t k). fold back. lra.
Qed.

(** Y is at most T, less the time that has passed. *)
Lemma own_work_at_most : own_work t <= near_work t - age (beyond k t) (S l).
Proof. rewrite own_work_is. pose proof (near_work_is first_at ltac:(auto)). lra. Qed.

End Places.
