(** * What a server produces can be averaged

    Suppose that its ranks depend only on the types that have come. Then each of its choices is a
    test that only turns true as jobs grow, so that its departures are tame. *)

From Coq Require Import Arith List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Sums Averaging Variation Jobs Turns OldWork.
Import ListNotations.

Definition types_so_far (path : list job) (now : R) : list nat :=
  map (fun j => kind (job_at path j)) (filter (has_come path now) (seq 0 (length path))).

Definition by_comers (rank : list nat -> nat -> R) (path : list job) (now : R) : nat -> R :=
  rank (types_so_far path now).

Section Tame.
Variables (w : workload) (rank : list nat -> nat -> R) (total : nat).
Local Notation rises := (rises_on (proper w) heavier).
Local Notation arrives t := (arrival (path_of total t)).
Local Notation size_of t j := (size (job_at (path_of total t) j)).

(** Heavier jobs make a heavier path, ... *)
Lemma path_heavier t t' j : heavier t t' ->
  heavier_job (job_at (path_of total t) j) (job_at (path_of total t') j).
Proof. intros order. rewrite !job_in_path. by_cases; auto using heavier_job_refl. Qed.

(** ... on which arrivals are nearer to each other. So if a time gains on one arrival, it gains on
    every later one. *)
Lemma gains_on_later time i j : (i <= j)%nat ->
  rises (fun t => time t - arrives t i) -> rises (fun t => time t - arrives t j).
Proof.
  induction 1 as [|j _ IH]; auto. intros rising t t' ok ok' order.
  specialize (IH rising t t' ok ok' order). destruct (path_heavier t t' (S j) order) as (_ & _ & ?).
  rewrite !(clock_step _ (S j) : arrival _ (S j) = arrival _ j + _). simpl in IH. lra.
Qed.

(** It does no harm to look at the types of some jobs, ... *)
Lemma tame_by_types js : forall f :
  list nat -> jobs -> R, (forall types, tame (proper w) heavier (f types)) ->
  tame (proper w) heavier (fun t => f (map (fun j => kind (job_at (path_of total t) j)) js) t).
Proof.
  induction js as [|j js IH]; intros f each; [exact (each [])|].
  set (type_of t j := kind (job_at (path_of total t) j)).
  apply tame_same with (fun t => sum (all_types w) (fun i =>
    (if (type_of t j =? i)%nat then 1 else 0) * f (i :: map (type_of t) js) t)).
  - apply tame_sum. intros i _. apply tame_mult; [|apply (IH (fun types => f (i :: types))); auto].
    apply rising_test. intros t t' _ _ order. unfold type_of.
    now rewrite (proj1 (path_heavier t t' j order)).
  - intros t ok. rewrite (sum_single _ (type_of t j)); [|apply seq_NoDup| |intros; by_cases; lra].
    + rewrite Nat.eqb_refl. now rewrite Rmult_1_l.
    + unfold type_of. rewrite job_in_path. by_cases; [apply ok|].
      destruct (ok 0%nat) as [?%in_seq _]. apply in_seq. simpl. lia.
Qed.

(** ... even of those that have come by some time. *)
Lemma tame_by_comers (now : jobs -> R) (f : list nat -> jobs -> R) :
  (forall j, @tame_test _ (proper w) heavier (fun t => has_come (path_of total t) (now t) j)) ->
  (forall types, tame (proper w) heavier (f types)) ->
  tame (proper w) heavier (fun t => f (types_so_far (path_of total t) (now t)) t).
Proof.
  intros comes each. eapply tame_same; [|intros; unfold types_so_far; now rewrite path_length].
  apply (tame_filter (fun t => has_come (path_of total t) (now t)) (seq 0 total)
    (fun come t => f (map (fun j => kind (job_at (path_of total t) j)) come) t));
    auto using tame_by_types.
Qed.

Variable G : R -> R.
Hypotheses (G_rises : forall x y, x <= y -> G x <= G y) (G_bounded : bounded_on (fun _ => True) G).

(** A rising function of job n's departure, measured from a later arrival, is tame. With [part] = 1
    it is a function of the job's start. *)
Theorem departure_tame n later part : (n <= later)%nat -> part <= 1 ->
  forall steps unserved free first, pending steps unserved n ->
  (forall j, In j unserved -> first <= j)%nat -> rises (fun t => free t - arrives t first) ->
  tame (proper w) heavier (fun t =>
    G (departure_with (by_comers rank (path_of total t)) (path_of total t) steps (free t) unserved n
       - part * size_of t n - arrives t later)).
Proof.
  intros is_later small. induction steps as [|steps IH];
    intros [|oldest others] free first waits least gains; try now destruct waits.
  assert (is_oldest : forall j, In j (oldest :: others) -> (oldest <= j)%nat)
    by (intros j ?; apply (pending_oldest (S steps) _ others); destruct waits; now split).
  set (now t := Rmax (free t) (arrives t oldest)).
  assert (now_gains : forall j, (oldest <= j)%nat -> rises (fun t => now t - arrives t j)).
  { intros j ?. apply (gains_on_later _ oldest); auto. intros t t' ok ok' order.
    generalize (gains_on_later _ _ _ (least oldest (or_introl eq_refl)) gains t t' ok ok' order).
    unfold now, Rmax. do 2 destruct Rle_dec; lra. }
  assert (comes : forall j, @tame_test _ (proper w) heavier (fun t =>
    has_come (path_of total t) (now t) j)).
  { intros j. apply rising_test. intros t t' ok ok' order. unfold has_come.
    do 2 destruct Rle_dec; auto. exfalso. destruct (le_lt_dec oldest j) as [newer|older].
    - generalize (now_gains j newer t t' ok ok' order). lra.
    - pose proof (arrival_le _ (path_signs w total t' ok') j oldest ltac:(lia)).
      pose proof (Rmax_r (free t') (arrives t' oldest)). unfold now in *. lra. }
  set (rest types kept t := let next :=
    fold_left (first_with (fun _ => rank types) 0) kept oldest in
    G ((if (next =? n)%nat then now t + size_of t next
    else departure_with (by_comers rank (path_of total t))
          (path_of total t) steps (now t + size_of t next)
            (remove Nat.eq_dec next (oldest :: others)) n)
       - part * size_of t n - arrives t later)).
  apply (tame_filter (fun t => has_come (path_of total t) (now t)) others (fun kept t =>
    rest (types_so_far (path_of total t) (now t)) kept t)); auto. intros kept within.
  apply tame_by_comers with (f := fun types => rest types kept); auto. intros types.
  unfold rest. cbv zeta. pose proof (taken_from (fun _ => rank types) 0 kept oldest) as taken.
  set (next := fold_left _ kept oldest) in *. destruct (Nat.eqb_spec next n) as [->|other].
  - apply tame_rising; [destruct G_bounded as (a & b & ?); exists a, b; auto|].
    intros t t' ok ok' order. apply G_rises. destruct (path_heavier t t' n order) as (_ & ? & _).
    generalize (now_gains later ltac:(apply pending_oldest in waits; lia) t t' ok ok' order). nra.
  - apply IH with oldest; [apply pending_step; auto; simpl in *; intuition| |].
    + intros j [? _]%in_remove. auto.
    + intros t t' ok ok' order. generalize (now_gains oldest (le_n _) t t' ok ok' order).
      destruct (path_heavier t t' next order) as (_ & ? & _). lra.
Qed.

(** The same, for the whole run. *)
Theorem run_tame n later part : (n <= later < total)%nat -> part <= 1 ->
  tame (proper w) heavier (fun t =>
    G (departure_with (by_comers rank (path_of total t)) (path_of total t) total 0 (seq 0 total) n
       - part * size_of t n - arrives t later)).
Proof.
  intros ? ?. apply departure_tame with (free := fun _ => 0) (first := 0%nat);
    auto; try apply pending_at_first; try lia.
  intros t t' _ _ order. destruct (path_heavier t t' 0 order) as (_ & _ & ?).
  rewrite !(clock_step _ 0 : arrival _ 0 = 0 + _). lra.
Qed.

End Tame.
