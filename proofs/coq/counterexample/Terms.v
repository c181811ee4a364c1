(** * The terms of the bound, and their means from above

    Each term looks at a window of consecutive jobs. It gives their types a weight, and asks whether
    the work before the window, plus some of its sizes, less some of its gaps, is above a level. *)

From Coq Require Import Arith Bool List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Counterexample Sums Expectation Eventually.
From CounterBoost Require Import Averaging Variation Laws Moments Exponential Tails Jobs Factors.
From CounterBoost Require Import Lindley Backlog Payments OddQueue.
Import ListNotations.

Local Notation w := odd_workload.

(** By place in the window and by type: the weight, and whether the size counts. The gaps count from
    the place [tagged] back. *)
Record shape := { width : nat; weight : nat -> nat -> R; counts : nat -> nat -> bool;
  tagged : nat }.

Definition is_sound (f : nat -> nat -> R) : Prop := forall p i, 0 <= f p i <= 8.
Definition is_plain (sh : shape) : Prop := forall p i, weight sh p i = 0 \/ weight sh p i = 1.

Definition pattern (sh : shape) (r : jobs) : R :=
  product (seq 0 (width sh)) (fun p => weight sh p (kind (r p))).
Definition gain (sh : shape) (r : jobs) : R :=
  net (width sh) (fun p => counts sh p (kind (r p))) (fun p => tagged sh <=? p)%nat r.

(** The window starts at place e. *)
Definition level (sh : shape) (total e : nat) (t : jobs) : R :=
  backlog (total - (e + width sh)) (beyond (e + width sh) t) + gain sh (beyond e t).
Definition term (sh : shape) (x : R) (total e : nat) (t : jobs) : R :=
  pattern sh (beyond e t) * one_if_less x (level sh total e t).

(** E[(a + b e^(-g)) e^(-gamma g)] for a gap g that counts, and E[a + b e^(-g)] for another. *)
Definition gap_mean (counted : bool) (a b : R) : R :=
  if counted then a / 2 + b * (61 / 123) else a + b * (61 / 62).

(** E[pattern e^(gamma gain) (a + b e^(-g))], where g is the newest gap of the window. *)
Definition worth (sh : shape) (a b : R) : R := product (seq 0 (width sh)) (fun p =>
  average w (fun i => weight sh p i * if counts sh p i then transform w i else 1)
  * gap_mean (tagged sh <=? p)%nat (if (p =? 0)%nat then a else 1) (if (p =? 0)%nat then b else 0)).

(** Weights of 0 and 1 are in range. *)
Lemma plain_sound sh : is_plain sh -> is_sound (weight sh).
Proof. intros plain p i. destruct (plain p i); lra. Qed.

(** A product of weights is bounded. *)
Lemma weights_range f m (r : jobs) :
  is_sound f -> 0 <= product (seq 0 m) (fun p => f p (kind (r p))) <= 8 ^ m.
Proof.
  intros sound. rewrite <- (product_constant m 0 8 (fun _ => 8)) by auto. apply product_between.
  intros. apply sound.
Qed.

(** A product of 0s and 1s is 0, unless all are 1. *)
Lemma product_cases (xs : list nat) f : (forall p, f p = 0 \/ f p = 1) ->
  product xs f = 0 \/ product xs f = 1 /\ forall p, In p xs -> f p = 1.
Proof.
  intros each. induction xs as [|p xs [IH|[IH all]]]; simpl; [now right|left; rewrite IH; ring|].
  rewrite IH. destruct (each p); [left; lra|right]. split; [lra|]. intros ? [<-|]; auto.
Qed.

(** So it is with a plain pattern. *)
Lemma pattern_cases sh r : is_plain sh ->
  pattern sh r = 0 \/ pattern sh r = 1 /\ forall p, (p < width sh)%nat -> weight sh p (kind (r p))
    = 1.
Proof.
  intros plain. destruct (product_cases (seq 0 (width sh)) (fun p => weight sh p (kind (r p))))
    as [|[? all]]; auto.
  right. split; auto. intros. apply all, in_seq. lia.
Qed.

(** A term lies between 0 and its pattern. *)
Lemma term_range sh x total e t : is_sound (weight sh) -> 0 <= term sh x total e t <= 8 ^ width sh.
Proof.
  intros sound. generalize (weights_range _ (width sh) (beyond e t) sound). unfold term, pattern.
  cases; lra.
Qed.

(** It grows with the jobs. *)
Lemma term_tame sh x total e : is_sound (weight sh) -> tame (proper w) heavier (term sh x total e).
Proof.
  intros sound. apply tame_rising; [exists 0, (8 ^ width sh); intros; now apply term_range|].
  intros t t' _ _ order.
  assert (same : forall p, kind (beyond e t' p) = kind (beyond e t p))
    by (intros; symmetry; apply order).
  unfold term, pattern.
  rewrite (product_ext _ (fun p => weight sh p (kind (beyond e t' p))) (fun p =>
    weight sh p (kind (beyond e t p)))) by (intros; now rewrite same).
  apply Rmult_le_compat_l; [now apply weights_range|].
  enough (level sh total e t <= level sh total e t') by (cases; lra).
  apply Rplus_le_compat; [apply backlog_rises; intros p; apply order|]. unfold gain.
  eapply Rle_trans; [apply (net_rises _ _ _ _ (beyond e t')); intros p; apply order|]. right.
  apply sum_ext. intros. now rewrite same.
Qed.

(** ** Fixing the newer jobs *)

(** The m newest jobs of r, and then older ones. *)
Definition join (m : nat) (r old : jobs) : jobs :=
  fun p => if (p <? m)%nat then r p else old (p - m)%nat.

(** The older ones can be read back. *)
Lemma beyond_join m r old : beyond m (join m r old) = old.
Proof. extensionality p. unfold beyond, join. by_cases. f_equal. lia. Qed.

(** Possible jobs stay so. *)
Lemma join_proper m r old : proper w r -> proper w old -> proper w (join m r old).
Proof. intros ? ? p. unfold join. now by_cases. Qed.

(** The older jobs are averaged first. *)
Lemma over_join q m n F :
  over_jobs w q (m + n) F = over_jobs w q m (fun r => over_jobs w q n (fun old =>
  F (join m r old))).
Proof.
  rewrite <- over_jobs_split. f_equal. extensionality t. f_equal. extensionality p.
  unfold join, newest, beyond.
  by_cases; auto. f_equal. lia.
Qed.

(** Then a term is a weight times a test of the old work. *)
Lemma term_of_join sh x e n r old : term sh x (e + width sh + n) e (join (e + width sh) r old)
  = pattern sh (beyond e r) * one_if_less (x - gain sh (beyond e r)) (backlog n old).
Proof.
  assert (same : forall p, In p (seq 0 (width sh)) -> beyond e (join (e + width sh) r old) p
    = beyond e r p)
    by (intros p ?%in_seq; unfold beyond, join; now by_cases).
  unfold term, level. rewrite beyond_join. replace (_ + n - _)%nat with n by lia.
  f_equal; [apply product_ext; intros; now rewrite same|].
  replace (gain sh (beyond e (join _ _ _))) with (gain sh (beyond e r)); [cases; lra|].
  apply sum_ext. intros. now rewrite same.
Qed.

Section Queue.
Variable q : queue.
Hypothesis is_odd : is_odd_queue q.
Let is_described : describes w q := proj1 is_odd.
Let rules := jobs_rules w q odd_valid.

(** The gaps have the rate 61. *)
Lemma odd_gaps : exponential 61 (gap_law q).
Proof. rewrite <- (proj1 (proj2 is_odd)). now apply (gaps_exponential w). Qed.

(** A chance is between 0 and 1. *)
Lemma tail_is_chance n x : 0 <= backlog_tail w q n x <= 1.
Proof. apply (of_between (rules n)). intros. cases; lra. Qed.

(** The mean of a term, by the tail of the old work. *)
Lemma term_mean sh x e n : is_sound (weight sh) ->
  over_jobs w q (e + width sh + n) (term sh x (e + width sh + n) e)
  = over_jobs w q (width sh) (fun r => pattern sh r * backlog_tail w q n (x - gain sh r)).
Proof.
  intros sound. rewrite over_join, <- (over_jobs_newer w q odd_valid e (width sh)). f_equal.
  extensionality r.
  apply (of_factor (rules n)); [fairness|now apply weights_range|]. intros. apply term_of_join.
Qed.

(** Without a weight on the gap, the worth is a product of the factors of Backlog.v. *)
Lemma worth_by_factors sh : worth sh 1 0 = product (seq 0 (width sh)) (fun p =>
  average w (fun i => weight sh p i * factor w (counts sh p i) (tagged sh <=? p)%nat i)).
Proof.
  apply product_ext. intros p _. rewrite Rmult_comm, <- average_scale. apply average_ext. intros.
  unfold factor, gap_mean. rewrite odd_mean. destruct (_ <=? _)%nat, (_ =? _)%nat; lra.
Qed.

(** In the tail, a term has at most its worth times the constant of the work. *)
Theorem term_at_most sh eps : is_plain sh -> 0 < eps -> eventually (fun x => forall e n,
  exp (61 * x) * over_jobs w q (e + width sh + S n) (term sh x (e + width sh + S n) e)
    <= worth sh 1 0 / 31 + eps).
Proof.
  intros plain positive. destruct (odd_backlog q is_odd) as (_ & X & mixes & constant).
  set (H := plus_size _ _) in *.
  set (weights (types : arrivals) := product (seq 0 (width sh)) (fun p => weight sh p (types p))).
  set (kept types := if Req_EM_T (weights types) 0 then false else true).
  assert (is : forall types y, (if kept types then y else 0) = weights types * y).
  { intros. unfold kept, weights.
    edestruct (product_cases (seq 0 (width sh)) (fun p => weight sh p (types p))) as [->|[-> _]];
      auto; destruct Req_EM_T; lra. }
  destruct (constant_for_some w q is_described H _ (width sh) kept (fun types p =>
    counts sh p (types p)) (fun p => tagged sh <=? p)%nat constant) as [_ _ near].
  rewrite (expect_ext w odd_valid _ _ (fun types => product (seq 0 (width sh))
    (fun p => weight sh p (types p)
      * factor w (counts sh p (types p)) (tagged sh <=? p)%nat (types p)))) in near
    by (intros; now rewrite is, product_mult).
  rewrite (expect_product w odd_valid _ (fun p i => weight sh p i * factor w (counts sh p i)
    (tagged sh <=? p)%nat i)), <- worth_by_factors, (odd_decay q is_odd) in near.
  apply (eventually_so (near eps positive)). intros x [_ close] e n.
  rewrite term_mean by now apply plain_sound.
  eapply Rle_trans; [|eapply Rle_trans; [apply close|lra]].
  apply Rmult_le_compat_l; [apply Rlt_le, exp_pos|].
  apply (of_fair_le (rules _)); [apply fair_chance; intros; destruct kept; [apply constant|lra]|].
  intros r _. rewrite is.
  pose proof (weights_range _ (width sh) r (plain_sound _ plain)).
  split; [apply Rmult_le_pos, tail_is_chance|apply Rmult_le_compat_l]; try tauto.
  rewrite (backlog_tail_is w q is_described X mixes). apply mean_le; try regularity. intros.
  apply found_le_steady.
Qed.

(** ** Lundberg's inequality, for every level *)

(** For the work just after an arrival. *)
Lemma backlog_lundberg n x : backlog_tail w q (S n) x <= 2 * exp (- 61 * x).
Proof.
  destruct (odd_backlog q is_odd) as (_ & X & mixes & _).
  pose proof (queue_decays w q is_described X mixes) as given.
  rewrite (odd_decay q is_odd), (proj1 (proj2 is_odd)) in given.
  rewrite (backlog_tail_is w q is_described X mixes).
  eapply Rle_trans;
    [apply (mean_le_moment X (sizes_finite given) _ (moment_scale (exp (- 61 * x))
    (Rlt_le _ _ (exp_pos _)) (size_transform _ _ _ _ given))); [regularity|]|lra].
  intros s _. rewrite (exp_product _ _ (- (61) * (x - s))) by ring. apply (found_lundberg given).
Qed.

(** One job multiplies such a bound by its factor. *)
Lemma one_factor (count pass : bool) i (f : job -> R) most D : In i (all_types w) -> 0 <= D ->
  (forall s a, 0 <= s -> 0 <= a -> let y := f {| kind := i; since_last := a; size := s |} in
     0 <= y <= most /\ y <= D * exp (61 * ((if count then s else 0) - if pass then a else 0))) ->
  over_type q i f <= D * factor w count pass i.
Proof.
  intros inside ? range. pose proof (type_transform w q is_described i inside) as transform_is.
  rewrite (odd_decay q is_odd) in transform_is.
  set (d := if pass then 61 else 0). assert (0 <= d) by (unfold d; destruct pass; lra).
  set (D' := D * (61 / (61 + d))).
  assert (sizes : moment (size_law q i) (fun s => exp (61 * if count then s else 0)) (if count
    then transform w i else 1)).
  { destruct count; auto. rewrite Rmult_0_r, exp_0. apply moment_constant. }
  eapply Rle_trans; [apply (mean_le_moment _ (finite_by_moment _ 61 _ ltac:(lra) transform_is) _
    (moment_scale D' ltac:(unfold D', d; destruct pass; lra) sizes))|].
  - exists 0, most. intros s ?. apply (of_between (law_rules _)). intros. now apply range.
  - intros s ?. unfold D'.
    rewrite <- (exponential_transform odd_gaps d), (Rmult_comm D), Rmult_assoc,
      (Rmult_comm (mean_of _ _)), <- mean_scale by (auto; regularity).
    apply mean_le; [exists 0, most; intros; now apply range|regularity|]. intros a ?.
    eapply Rle_trans; [now apply range|].
    rewrite Rmult_assoc, <- exp_plus. right. do 2 f_equal. unfold d. destruct pass; ring.
  - unfold D', d, factor. rewrite odd_mean. destruct pass; lra.
Qed.

(** A window multiplies it by the average of each place's factor. *)
Lemma window_lundberg h C m : (forall z, 0 <= h z <= 1 /\ h z <= C * exp (- 61 * z)) ->
  forall f counted pass x, is_sound f ->
  over_jobs w q m (fun r => product (seq 0 m) (fun p => f p (kind (r p))) * h (x - net m (fun p =>
    counted p (kind (r p))) pass r))
  <= C * product (seq 0 m) (fun p => average w (fun i => f p i * factor w (counted p i) (pass p) i))
    * exp (- 61 * x).
Proof.
  intros bound. induction m as [|m IH]; intros f counted pass x sound.
  { unfold net. simpl. rewrite Rminus_0_r. specialize (bound x). lra. }
  specialize (fun z => IH (fun p => f (S p)) (fun p => counted (S p)) (fun p => pass (S p)) z
    (fun p => sound (S p))).
  rewrite product_first. set (P := product (seq 0 m) (fun p => average _ _)) in *.
  set (rest z r := product (seq 0 m) (fun p => f (S p) (kind (r p))) * h (z - net m (fun p =>
    counted (S p) (kind (r p))) (fun p => pass (S p)) r)).
  assert (range : forall z r, 0 <= rest z r <= 8 ^ m).
  { intros. unfold rest. generalize (weights_range (fun p => f (S p)) m r (fun p => sound (S p))).
    match goal with |- context [h ?y] => generalize (bound y) end. nra. }
  assert (means : forall z, 0 <= over_jobs w q m (rest z) <= 8 ^ m /\ over_jobs w q m (rest z)
    <= C * P * exp (- 61 * z))
    by (split; [now apply (of_between (rules m))|apply IH]).
  assert (0 <= C * P * exp (- 61 * x)) by (specialize (means x); lra).
  apply Rle_trans with (average w (fun i => C * P * exp (- 61 * x) *
    (f 0%nat i * factor w (counted 0%nat i) (pass 0%nat) i))); [|rewrite average_scale; lra].
  apply average_le; [apply odd_valid|]. intros i inside. rewrite <- Rmult_assoc.
  pose proof (sound 0%nat i).
  apply one_factor with (most := 8 * 8 ^ m); auto; [nra|]. intros s a _ _.
  set (own := _ - if pass _ then a else 0). cbv zeta.
  rewrite (of_factor (rules m) (f 0%nat i) (rest (x - own))); [|now exists (8 ^ m)|tauto|].
  - specialize (means (x - own)). rewrite <- (exp_product (- 61 * x) (61 * own)) in means by ring.
    nra.
  - intros r _. rewrite product_first, net_step. unfold rest, own.
    cbn [add_job kind size since_last]. rewrite Rmult_assoc. do 3 f_equal. ring.
Qed.

(** So at any level a term has at most twice its worth. *)
Theorem term_lundberg sh x e n : is_sound (weight sh) ->
  exp (61 * x) * over_jobs w q (e + width sh + S n) (term sh x (e + width sh + S n) e)
    <= 2 * worth sh 1 0.
Proof.
  intros sound. rewrite term_mean, worth_by_factors by auto.
  eapply Rle_trans; [apply Rmult_le_compat_l, (window_lundberg _ 2); auto using Rlt_le, exp_pos,
    tail_is_chance, backlog_lundberg|].
  rewrite Rmult_comm, Rmult_assoc, (exp_product _ _ 0), exp_0 by ring. lra.
Qed.

End Queue.
