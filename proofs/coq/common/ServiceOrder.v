(** * The order in which a policy serves a sequence of arrivals (Definition 3) *)

From Coq Require Import Arith List Reals Lra Lia.
From CounterBoost Require Import Statements Sums Floors Strings Expectation.

(** The context of the job at a place. Arrivals still to come count as the newest one. *)
Definition context_at (M : nat) (t : arrivals) (place : nat) : list nat :=
  map (fun j => t (place + j - M)%nat) (seq 0 (2 * M + 1)).

(** N for the jobs at two places. *)
Definition passes_at (b : policy) (t : arrivals) (m n : nat) : nat :=
  passes b (context_at (window b) t m) (context_at (window b) t n).

(** The job at m is served no later than the job at n. *)
Definition ahead (b : policy) (t : arrivals) (m n : nat) : bool :=
  if (m <=? n)%nat then (n - m <=? passes_at b t m n)%nat else (passes_at b t n m <? m - n)%nat.

(** The boosted arrival counter of the job at a place; its own counter is minus its place. *)
Definition boosted_counter (b : policy) (t : arrivals) (place : nat) : R :=
  - INR place - boost b (context_at (window b) t place).

(** Every job's context is one of the policy's. *)
Lemma context_at_in w b t place : typed w t -> In (context_at (window b) t place) (contexts w b).
Proof.
  intros t_typed. apply in_strings. unfold context_at. split.
  - now rewrite map_length, seq_length.
  - apply Forall_forall. intros i (j & <- & _)%in_map_iff. apply in_all_types, t_typed.
Qed.

(** A job stands in the middle of its context. *)
Lemma context_at_middle M t place : nth M (context_at M t place) 0%nat = t place.
Proof.
  unfold context_at. set (entry := fun j => t (place + j - M)%nat).
  rewrite (nth_indep _ _ (entry 0%nat)) by (rewrite map_length, seq_length; lia).
  rewrite map_nth, seq_nth by lia. unfold entry. f_equal. lia.
Qed.

(** A context that is whole does not change when one more job arrives. *)
Lemma context_at_push M i t place : (M <= place)%nat ->
  context_at M (push i t) (S place) = context_at M t place.
Proof.
  intros whole. apply map_ext. intros j.
  now replace (S place + j - M)%nat with (S (place + j - M)) by lia.
Qed.

(** A context reads no further back than M places. *)
Lemma context_at_reads M t t' place : (forall k, (k <= place + M)%nat -> t k = t' k) ->
  context_at M t place = context_at M t' place.
Proof. intros agree. apply map_ext_in. intros j inside%in_seq. apply agree. lia. Qed.

(** Jobs go by boosted counter, and a tie goes to the newer job. *)
Lemma ahead_by_counter b t m n : ahead b t m n = true <->
  boosted_counter b t m < boosted_counter b t n \/
  (boosted_counter b t m = boosted_counter b t n /\ INR m <= INR n).
Proof.
  unfold ahead, passes_at, boosted_counter. rewrite !passes_by_gap.
  destruct (lt_eq_lt_dec m n) as [[newer| <-]|older].
  - rewrite leb_correct, Nat.leb_le, le_whole_places, minus_INR by lia. apply lt_INR in newer. lra.
  - rewrite Nat.leb_refl, Nat.sub_diag. simpl. split; auto. lra.
  - rewrite leb_correct_conv, Nat.ltb_lt, Nat.lt_nge, le_whole_places, minus_INR by lia.
    apply lt_INR in older. lra.
Qed.

(** A job is served no later than itself. *)
Lemma ahead_refl b t n : ahead b t n n = true.
Proof. apply ahead_by_counter. lra. Qed.

(** The order is transitive. *)
Lemma ahead_trans b t l m n : ahead b t l m = true -> ahead b t m n = true -> ahead b t l n = true.
Proof. rewrite !ahead_by_counter. lra. Qed.

(** Of two jobs, exactly one is ahead of the other. *)
Lemma ahead_flip b t m n : m <> n -> ahead b t n m = negb (ahead b t m n).
Proof. intros different. unfold ahead. by_cases; auto. Qed.

(** Jobs more than U apart keep their order of arrival. *)
Lemma ahead_far w b t m n : typed w t -> (m + reach w b < n \/ n + reach w b < m)%nat ->
  ahead b t m n = (n <? m)%nat.
Proof.
  intros t_typed far.
  assert (bounded : forall k l, (passes_at b t k l <= reach w b)%nat)
    by (intros; apply passes_le_reach; now apply context_at_in).
  pose proof (bounded m n). pose proof (bounded n m). unfold ahead. by_cases; auto.
Qed.

(** Under gamma-CounterBoost, of any window, N depends on the two types alone. *)
Lemma passes_at_gamma w M t m n : passes_at (gamma_counterboost w M) t m n = n_star w (t m) (t n).
Proof. unfold passes_at, passes. simpl. now rewrite !context_at_middle. Qed.
