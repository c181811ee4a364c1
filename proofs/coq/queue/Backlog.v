(** * What the old jobs leave behind, and what the recent ones add

    A response time will be the sum of two independent parts: the work that is left of the old jobs,
    and some sizes of recent jobs less some of their gaps. Here we find the tail of such a sum. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Sums Expectation Averaging Variation Laws Moments.
From CounterBoost Require Import Exponential Tails Jobs Lindley Eventually.

(** The work in the system just after the newest of n jobs has come, by Lindley's recursion. *)
Fixpoint backlog (n : nat) (t : jobs) : R :=
  match n with
  | O => 0
  | S fewer => Rmax (backlog fewer (beyond 1 t) - since_last (t 0%nat)) 0 + size (t 0%nat)
  end.

(** Among the newest m places, the sizes at those that [count], less the gaps at those that
    [pass]. *)
Definition net (m : nat) (count pass : nat -> bool) (t : jobs) : R :=
  sum (seq 0 m)
    (fun k => (if count k then size (t k) else 0) - if pass k then since_last (t k) else 0).

(** The sizes of all m. *)
Definition all_sizes (m : nat) : jobs -> R := net m (fun _ => true) (fun _ => false).

(** 1 if none of the newest m gaps is above L, and otherwise 0. *)
Definition gaps_within (L : R) (m : nat) (t : jobs) : R :=
  product (seq 0 m) (fun k => 1 - one_if_less L (since_last (t k))).

(** Heavier jobs leave more work, ... *)
Lemma backlog_rises n : forall t t', heavier t t' -> backlog n t <= backlog n t'.
Proof.
  induction n as [|n IH]; intros t t' order; simpl; [lra|]. destruct (order 0%nat) as (_ & ? & ?).
  lapply (IH (beyond 1 t) (beyond 1 t')); [cases; lra|]. intros place. apply order.
Qed.

(** ... add more, ... *)
Lemma net_rises m count pass t t' : heavier t t' -> net m count pass t <= net m count pass t'.
Proof.
  intros order. apply sum_le. intros k _. destruct (order k) as (_ & ? & ?), count, pass; lra.
Qed.

(** ... and have shorter gaps. *)
Lemma gaps_within_cases L m t :
  gaps_within L m t = 1 /\ (forall k, In k (seq 0 m) -> since_last (t k) <= L) \/
  gaps_within L m t = 0 /\ exists k, In k (seq 0 m) /\ L < since_last (t k).
Proof.
  unfold gaps_within. induction (seq 0 m) as [|k others IH]; simpl; [tauto|].
  unfold one_if_less at 1 3. destruct Rlt_dec; [right; split; [ring|eauto]|].
  destruct IH as [[-> short]|[-> (l & ? & ?)]]; [left|right]; (split; [ring|]); eauto.
  intros l [<-|?]; auto. lra.
Qed.

(** The newest job's share of the net work. *)
Lemma net_step m count pass j t : net (S m) count pass (add_job j t) =
  (if count 0%nat then size j else 0) - (if pass 0%nat then since_last j else 0)
  + net m (fun k => count (S k)) (fun k => pass (S k)) t.
Proof. apply sum_first. Qed.

Section Queue.
Variables (w : workload) (q : queue).
Hypothesis is_described : describes w q.
Let is_valid : valid w := proj1 is_described.
Local Notation A := (gap_law q).
Local Notation gamma := (decay q).

(** Gaps are exponential. *)
Lemma gaps_exponential : exponential (rate q) A.
Proof. split; apply is_described. Qed.

(** The decay rate is positive, since S > 1. *)
Lemma decay_pos : 0 < gamma.
Proof. pose proof (mean_gt_1 w is_valid). pose proof is_described as (_ & ? & <- & _). nra. Qed.

(** S_i is the transform of a type-i size. *)
Lemma type_transform i : In i (all_types w) ->
  moment (size_law q i) (fun s => exp (gamma * s)) (transform w i).
Proof. intros inside. split; [apply rising_exp, Rlt_le, decay_pos|now apply is_described]. Qed.

(** The factor by which the job at one place multiplies the constant of a tail. *)
Definition factor (count pass : bool) (i : nat) : R :=
  (if count then transform w i else 1) * if pass then / mean w else 1.

(** A tail, after one job of type i. *)
Lemma constant_after_job h c (count pass : bool) i : In i (all_types w) -> has_constant gamma h c ->
  has_constant gamma (fun x => over_type q i (fun j =>
    h (x - ((if count then size j else 0) - if pass then since_last j else 0))))
    (c * factor count pass i).
Proof.
  intros inside known. pose proof decay_pos as positive.
  assert (gap : has_constant gamma (fun x => mean_of A (fun a => h (x + if pass then a else 0)))
                  (c * if pass then / mean w else 1)).
  { destruct pass.
    - apply (constant_as _ _ _ (constant_less_gap _ positive _ _ _ _ gaps_exponential known)); auto.
      pose proof (mean_gt_1 w is_valid). pose proof is_described as (_ & ? & <- & _). field. nra.
    - apply (constant_as _ _ _ known); [intros; now rewrite mean_of_constant, Rplus_0_r|ring]. }
  unfold over_type, factor. simpl. destruct count.
  - apply (constant_as _ _ _ (constant_plus_size _ positive _ _ _ _ (type_transform i inside) gap));
      [intros x|ring].
    unfold plus_size. f_equal. extensionality s. f_equal. extensionality a. f_equal. ring.
  - apply (constant_as _ _ _ gap); [intros x|ring].
    rewrite mean_of_constant. f_equal. extensionality a. f_equal. ring.
Qed.

(** A tail, after m jobs of given types. *)
Lemma constant_given_types h c m :
  has_constant gamma h c -> forall types count pass, typed w types ->
  has_constant gamma (fun x => given_types q m types (fun t => h (x - net m count pass t)))
    (c * product (seq 0 m) (fun k => factor (count k) (pass k) (types k))).
Proof.
  intros known. induction m as [|m IH]; intros types count pass is_typed.
  - apply (constant_as _ _ _ known); simpl; [intros; f_equal; unfold net; simpl|]; ring.
  - specialize (IH (fun k => types (S k)) (fun k => count (S k)) (fun k => pass (S k))
                  (fun k => is_typed (S k))).
    apply (constant_as _ _ _
      (constant_after_job _ _ (count 0%nat) (pass 0%nat) _ (is_typed 0%nat) IH));
      [intros x|rewrite product_first; ring].
    cbn [given_types]. f_equal. extensionality j. f_equal. extensionality t. f_equal.
    rewrite net_step. ring.
Qed.

(** The same over random types, of which only some strings are kept. *)
Theorem constant_for_some h c m (kept : arrivals -> bool) count pass : has_constant gamma h c ->
  has_constant gamma (fun x => over_jobs w q m (fun t =>
      if kept (kinds t) then h (x - net m (count (kinds t)) pass t) else 0))
    (c * expect w m (fun types => if kept types
      then product (seq 0 m) (fun k => factor (count types k) (pass k) (types k)) else 0)).
Proof.
  intros known. rewrite <- expect_scale. eapply constant_as; [|intros x|reflexivity].
  - apply (constant_expect _ w m is_valid (fun types x =>
      given_types q m types (fun t => if kept types then h (x - net m (count types) pass t)
      else 0))).
    intros types is_typed. destruct (kept types); [now apply constant_given_types|].
    rewrite (of_constant (given_rules w q is_valid m types is_typed)), Rmult_0_r.
    split; [split; intros; lra|exists 0; intros; unfold scaled; lra|].
    apply (tends_as 0 _ _ (tends_constant 0)); auto. intros. apply Rmult_0_r.
  - apply (types_first w q is_valid m (fun types t => if kept types
      then h (x - net m (count types) pass t) else 0)).
    intros types _. destruct (kept types); [|apply tame_constant].
    apply tame_rising; [apply bounded_chance; intros; apply known|].
    intros t t' _ _ order. apply known. pose proof (net_rises m (count types) pass _ _ order). lra.
Qed.

(** Or all of them. *)
Theorem constant_after_jobs h c m count pass : has_constant gamma h c ->
  has_constant gamma (fun x => over_jobs w q m (fun t => h (x - net m (count (kinds t)) pass t)))
    (c * expect w m
      (fun types => product (seq 0 m) (fun k => factor (count types k) (pass k) (types k)))).
Proof. exact (constant_for_some h c m (fun _ => true) count pass). Qed.

(** The gaps are independent of the sizes. *)
Lemma short_gaps_factor L m : 0 <= L -> forall h, (forall x, 0 <= h x <= 1) ->
  over_jobs w q m (fun t => gaps_within L m t * h (all_sizes m t))
  = (1 - exp (- rate q * L)) ^ m * over_jobs w q m (fun t => h (all_sizes m t)).
Proof.
  intros L_pos. destruct gaps_exponential as [rate_pos tail].
  assert (chance : 0 <= 1 - exp (- rate q * L))
    by (destruct (Eventually.exp_range (- rate q * L)); nra).
  induction m as [|m IH]; intros h range; auto. cbn [over_jobs].
  rewrite <- average_scale. apply average_ext. intros i _. unfold over_type.
  set (G := fun s => over_jobs w q m (fun t => h (s - 0 + all_sizes m t))).
  assert (G_bounded : bounded G)
    by (apply bounded_chance; intros; apply (of_between (jobs_rules w q is_valid m)); auto).
  transitivity (mean_of (size_law q i) (fun s => (1 - exp (- rate q * L)) ^ S m * G s)).
  - f_equal. extensionality s.
    transitivity
      (mean_of A (fun a => (1 - exp (- rate q * L)) ^ m * G s * (1 + -1 * one_if_less L a))).
    + f_equal. extensionality a. unfold G.
      rewrite <- (IH (fun x => h (s - 0 + x))), Rmult_comm by auto.
      rewrite <- (of_scale (jobs_rules w q is_valid m)); [| |cases; lra].
      * f_equal. extensionality t. unfold gaps_within, all_sizes. rewrite product_first, net_step.
        simpl. ring.
      * apply bounded_chance. intros t _. specialize (range (s - 0 + all_sizes m t)).
        destruct (gaps_within_cases L m t) as [[-> _]|[-> _]]; lra.
    + rewrite mean_scale, mean_plus_multiple, mean_of_constant by regularity.
      fold (exceeds A L). rewrite tail by auto. simpl. ring.
  - rewrite (of_scale (law_rules _)) by auto using pow_le. do 2 f_equal. extensionality s.
    rewrite <- (mean_of_constant A (G s)). f_equal. extensionality a. unfold G. f_equal.
    extensionality t. unfold all_sizes. now rewrite net_step.
Qed.

(** ** The old jobs *)

Variable X : law.
Hypothesis mixes : forall f, mean_of X f = average w (fun i => mean_of (size_law q i) f).

(** The size of a job of random type has the transform S = 1 + gamma / lambda. *)
Lemma queue_decays : decays A X (rate q) gamma.
Proof.
  split; [apply gaps_exponential|apply decay_pos|].
  replace (1 + gamma / rate q) with (mean w)
    by (pose proof is_described as (_ & ? & <- & _); field; lra).
  apply (moment_of_mixture w _ _ _ _ mixes);
    [apply rising_exp, Rlt_le, decay_pos|apply type_transform].
Qed.

(** P[backlog > x], after n jobs. *)
Definition backlog_tail (n : nat) (x : R) : R :=
  over_jobs w q n (fun t => one_if_less x (backlog n t)).

(** Lindley's recursion, for tails. *)
Lemma backlog_tail_step n : backlog_tail (S n) = plus_size X (drained A (backlog_tail n)).
Proof.
  extensionality x. unfold plus_size. rewrite mixes. unfold backlog_tail at 1. cbn [over_jobs].
  apply average_ext. intros i _.
  unfold over_type. f_equal. extensionality s. unfold drained, less_gap. destruct Rlt_dec.
  - rewrite <- (mean_of_constant A 1). f_equal. extensionality a.
    rewrite <- (of_constant (jobs_rules w q is_valid n) 1). f_equal. extensionality t. simpl.
    cases; lra.
  - f_equal. extensionality a. unfold backlog_tail. f_equal. extensionality t. simpl.
    change (beyond 1 _) with t. cases; lra.
Qed.

(** So the backlog is the work that the newest job found, plus its size. *)
Theorem backlog_tail_is n : backlog_tail (S n) = plus_size X (found A X n).
Proof.
  induction n as [|n IH]; rewrite backlog_tail_step; [|now rewrite IH].
  f_equal. extensionality x. unfold drained, less_gap, backlog_tail. simpl.
  destruct Rlt_dec; [cases; lra|]. rewrite (mean_same A _ (fun _ => 0)), mean_of_constant;
    try regularity; intros; cases; lra.
Qed.

End Queue.
