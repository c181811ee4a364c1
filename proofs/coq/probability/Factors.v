(** * Means of products

    A mean may always be scaled, even on a function that is not tame. So a factor that depends on
    one size alone, or on older jobs alone, can be taken out of any bounded product. *)

From Coq Require Import Arith List Reals Lra Lia FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Sums Expectation Eventually Averaging Variation.
From CounterBoost Require Import Laws Moments Jobs.

Section Fair.
Context {T : Type} (ok : T -> Prop).

(** A function is fair if it is bounded, and is not negative. *)
Definition fair (f : T -> R) : Prop := exists most, forall x, ok x -> 0 <= f x <= most.

(** So it is bounded. *)
Lemma fair_bounded f : fair f -> bounded_on ok f.
Proof. intros [most ?]. now exists 0, most. Qed.

(** A constant that is not negative is fair. *)
Lemma fair_constant c : 0 <= c -> fair (fun _ => c).
Proof. exists c. intros. lra. Qed.

(** So is a chance, ... *)
Lemma fair_chance f : (forall x, ok x -> 0 <= f x <= 1) -> fair f.
Proof. now exists 1. Qed.

(** ... an indicator, ... *)
Lemma fair_step f g : fair (fun x => one_if_less (f x) (g x)).
Proof. apply fair_chance. intros. cases; lra. Qed.

(** ... a product, ... *)
Lemma fair_mult f g : fair f -> fair g -> fair (fun x => f x * g x).
Proof.
  intros [a f_in] [b g_in]. exists (a * b). intros x H. generalize (f_in x H) (g_in x H). nra.
Qed.

(** ... a sum, ... *)
Lemma fair_plus f g : fair f -> fair g -> fair (fun x => f x + g x).
Proof.
  intros [a f_in] [b g_in]. exists (a + b). intros x H. generalize (f_in x H) (g_in x H). lra.
Qed.

(** ... a longer sum, ... *)
Lemma fair_sum {A} (xs : list A) f :
  (forall i, In i xs -> fair (f i)) -> fair (fun x => sum xs (fun i => f i x)).
Proof.
  induction xs; intros each; [exact (fair_constant 0 (Rle_refl 0))|].
  apply (fair_plus (f a)); auto with datatypes.
Qed.

(** ... and the exponential of what is bounded above. *)
Lemma fair_exp f most : (forall x, ok x -> f x <= most) -> fair (fun x => exp (f x)).
Proof. exists (exp most). split; [apply Rlt_le, exp_pos|apply exp_le; auto]. Qed.

(** A fair function is not negative. *)
Lemma fair_nonneg f x : fair f -> ok x -> 0 <= f x.
Proof. intros [? range] ?. now apply range. Qed.

Context {below : T -> T -> Prop} {E : (T -> R) -> R} (rules : averaging ok below E).

(** Nor is its mean. *)
Lemma of_fair f : fair f -> 0 <= E f.
Proof. intros [most range]. apply (of_between rules _ _ _ range). Qed.

(** A constant factor comes out of the mean. *)
Lemma of_factor c f g : fair f -> 0 <= c -> (forall x, ok x -> g x = c * f x) -> E g = c * E f.
Proof.
  intros ?%fair_bounded ? ?. rewrite <- (of_scale rules) by auto.
  apply (of_same rules); auto using bounded_scale.
Qed.

(** Means of fair functions are ordered as the functions are. *)
Lemma of_fair_le f g : fair g -> (forall x, ok x -> 0 <= f x <= g x) -> E f <= E g.
Proof.
  intros [most range] less. apply (of_le rules); [exists 0, most|now exists 0, most|apply less].
  intros x H. generalize (range x H) (less x H). lra.
Qed.

End Fair.

Arguments fair_bounded {T ok}.
Arguments fair_nonneg {T ok}.
Arguments of_fair {T ok below E}.
Arguments of_factor {T ok below E}.
Arguments of_fair_le {T ok below E}.
#[export] Hint Resolve fair_bounded fair_constant fair_step fair_mult fair_plus exp_pos Rlt_le :
  fair.
Ltac fairness := solve [auto 7 with fair].

(** Fairness passes through a change of argument. *)
Lemma fair_through {A B} {okA : A -> Prop} {okB : B -> Prop} (inner : A -> B) f :
  fair okB f -> (forall x, okA x -> okB (inner x)) -> fair okA (fun x => f (inner x)).
Proof. intros [most ?] ?. exists most. auto. Qed.

(** A discount is fair. *)
Lemma fair_decay d : 0 <= d -> fair (Rle 0) (fun a => exp (- d * a)).
Proof. intros. apply fair_exp with 0. intros. nra. Qed.
#[export] Hint Resolve fair_decay : fair.

(** e^(theta x), with x capped at M. *)
Definition grown (theta M x : R) : R := exp (theta * Rmin x M).

(** It is fair, whatever x is. *)
Lemma fair_grown {T} (ok : T -> Prop) theta M f :
  0 <= theta -> fair ok (fun x => grown theta M (f x)).
Proof. intros. apply fair_exp with (theta * M). intros. cases; nra. Qed.
#[export] Hint Resolve fair_grown : fair.

(** It is at least 1, and rises. *)
Lemma grown_rises theta M x y : 0 <= theta -> 0 <= M -> 0 <= x <= y ->
  1 <= grown theta M x <= grown theta M y.
Proof. intros. rewrite <- exp_0. split; apply exp_le; cases; nra. Qed.

(** So it is regular. *)
Lemma regular_grown theta M : 0 <= theta -> 0 <= M -> regular (grown theta M).
Proof. intros. apply (regular_capped (fun s => exp (theta * s))); auto using rising_exp. Qed.

(** How long before the newest job the job at this place came. *)
Definition age (t : jobs) (place : nat) : R := sum (seq 0 place) (fun i => since_last (t i)).

(** Ages add. *)
Lemma age_plus t a place : age t (a + place) = age t a + age (beyond a t) place.
Proof. apply sum_split. Qed.

(** A job at a later place is older. *)
Lemma age_le w t i j : proper w t -> (i <= j)%nat -> age t i <= age t j.
Proof. intros ok. apply sum_longer. apply ok. Qed.

(** No age is negative. *)
Lemma age_nonneg w t p : proper w t -> 0 <= age t p.
Proof. intros ok. apply (age_le w t 0 p ok). lia. Qed.

(** A new job makes the others older by its gap. *)
Lemma age_add j t p : age (add_job j t) (S p) = since_last j + age t p.
Proof. apply sum_first. Qed.

(** Heavier jobs are closer together. *)
Lemma age_falls t t' p : heavier t t' -> age t' p <= age t p.
Proof. intros order. apply sum_le. intros. apply order. Qed.

(** F depends only on the newest n jobs. *)
Definition reads_jobs (n : nat) (F : jobs -> R) : Prop :=
  forall t t', (forall p, (p < n)%nat -> t p = t' p) -> F t = F t'.

(** An age reads only the newer jobs. *)
Lemma age_reads n p t t' :
  (forall p, (p < n)%nat -> t p = t' p) -> (p <= n)%nat -> age t p = age t' p.
Proof. intros same ?. apply sum_ext. intros i ?%in_seq. now rewrite same by lia. Qed.

Section Queue.
Variables (w : workload) (q : queue).
Hypothesis is_valid : valid w.
Local Notation proper := (proper w).
Let rules := jobs_rules w q is_valid.

(** The older part of a proper path is proper. *)
Lemma beyond_proper n t : proper t -> proper (beyond n t).
Proof. intros ok p. apply ok. Qed.

(** So a fair function of that part is fair. *)
Lemma fair_beyond n F : fair proper F -> fair proper (fun t => F (beyond n t)).
Proof. intros. apply (fair_through (okB := proper)); auto using beyond_proper. Qed.

(** The older jobs are averaged first. *)
Lemma old_first m n (F : jobs -> jobs -> R) : (forall old, reads_jobs m (fun t => F t old)) ->
  over_jobs w q (m + n) (fun t => F t (beyond m t))
  = over_jobs w q m (fun recent => over_jobs w q n (F recent)).
Proof.
  intros local. rewrite <- over_jobs_split. f_equal. extensionality t. apply local.
  intros p ?. unfold newest. now by_cases.
Qed.

(** So they are independent of the newer ones. *)
Lemma newer_times_older m n F G : reads_jobs m F -> fair proper F -> fair proper G ->
  over_jobs w q (m + n) (fun t => F t * G (beyond m t)) = over_jobs w q m F * over_jobs w q n G.
Proof.
  intros local F_fair G_fair. rewrite (old_first m n (fun t old => F t * G old)), Rmult_comm.
  - apply (of_factor (rules m)); [auto|now apply (of_fair (rules n))|]. intros t ok.
    rewrite Rmult_comm. apply (of_factor (rules n)); auto. now apply (fair_nonneg F t F_fair).
  - intros old t t' same. now rewrite (local t t' same).
Qed.

(** Jobs that a function does not read may be left out. *)
Lemma ignore_older m n F :
  reads_jobs m F -> fair proper F -> over_jobs w q (m + n) F = over_jobs w q m F.
Proof.
  intros. rewrite <- (Rmult_1_r (over_jobs w q m F)), <- (of_constant (rules n) 1),
    <- newer_times_older; auto using Rle_0_1 with fair.
  f_equal. extensionality t. ring.
Qed.

(** The newest job's size is independent of its gap and of all older jobs. *)
Lemma size_factors n F (g : nat -> R -> R) (h : nat -> R -> jobs -> R) :
  (forall i, In i (all_types w) -> fair (Rle 0) (g i) /\
     exists most, forall a t, 0 <= a -> proper t -> 0 <= h i a t <= most) ->
  (forall j t, proper_job w j -> proper t ->
     F (add_job j t) = g (kind j) (size j) * h (kind j) (since_last j) t) ->
  over_jobs w q (S n) F = average w (fun i =>
    mean_of (size_law q i) (g i) * mean_of (gap_law q) (fun a => over_jobs w q n (h i a))).
Proof.
  intros ranges splits. apply average_ext. intros i inside. rewrite Rmult_comm.
  destruct (ranges i inside) as (g_fair & most & h_range).
  assert (rest : fair (Rle 0) (fun a => over_jobs w q n (h i a)))
    by (exists most; intros; apply (of_between (rules n)); auto).
  apply (of_factor (law_rules _)); [auto|now apply (of_fair (law_rules _))|]. intros s ?.
  rewrite Rmult_comm. assert (0 <= g i s) by now apply (fair_nonneg _ s g_fair).
  apply (of_factor (law_rules _)); auto. intros a ?.
  apply (of_factor (rules n)); [exists most|..]; auto. intros t ?. now apply splits.
Qed.

(** The mean of a product with one factor for each size, and one for each gap. *)
Definition per_job (n : nat) (g : nat -> nat -> R -> R) (h : nat -> R -> R) (t : jobs) : R :=
  product (seq 0 n) (fun p => g p (kind (t p)) (size (t p)) * h p (since_last (t p))).

Definition fair_factors (g : nat -> nat -> R -> R) (h : nat -> R -> R) : Prop :=
  forall p, fair (Rle 0) (h p) /\ exists most, forall i s, In i (all_types w) -> 0 <= s ->
    0 <= g p i s <= most.

(** Such a product is fair. *)
Lemma per_job_fair n g h : fair_factors g h -> fair proper (per_job n g h).
Proof.
  intros each. unfold per_job. induction (seq 0 n) as [|p ps IH]; [apply (fair_constant _ 1); lra|].
  destruct (each p) as [[a ?] [b ?]]. apply (fair_mult _ (fun t => _ * _)), IH.
  apply fair_mult; [exists b|exists a]; intros t ok; destruct (ok p) as (? & ? & ?); auto.
Qed.

(** Its mean is the product of the means. *)
Lemma per_job_mean n : forall g h, fair_factors g h ->
  over_jobs w q n (per_job n g h) = product (seq 0 n) (fun p =>
    average w (fun i => mean_of (size_law q i) (g p i)) * mean_of (gap_law q) (h p)).
Proof.
  induction n as [|n IH]; intros g h each; [reflexivity|].
  assert (older : fair_factors (fun p => g (S p)) (fun p => h (S p))) by (intros p; apply each).
  pose proof (per_job_fair n _ _ older) as rest_fair. rewrite product_first, <- (IH _ _ older).
  set (rest := per_job n _ _) in *. destruct (each 0%nat) as [h_fair [most g_range]].
  rewrite (size_factors n _ (g 0%nat) (fun _ a t => h 0%nat a * rest t)).
  - rewrite Rmult_assoc, Rmult_comm, <- average_scale. apply average_ext. intros i _.
    rewrite Rmult_comm, (Rmult_comm (mean_of _ (h _))). f_equal.
    apply (of_factor (law_rules _)); [auto|now apply (of_fair (rules n))|]. intros a ?.
    rewrite Rmult_comm. apply (of_factor (rules n)); auto. now apply (fair_nonneg _ a h_fair).
  - intros i ?. split; [exists most; auto|]. destruct h_fair as [x X], rest_fair as [y Y].
    exists (x * y). intros a t A T. generalize (X a A) (Y t T). nra.
  - intros j t _ _. unfold rest, per_job. rewrite product_first. simpl. ring.
Qed.

End Queue.
