(** * Every survival function has a law

    Let U be uniform on [0, 1), and apply the quantile function to it. The mean over U is the upper
    limit of averages over finer and finer grids. For a rising function those averages converge,
    which is why the mean is additive when one summand rises. *)

From Coq Require Import Arith Reals Lra Lia Classical_Prop FunctionalExtensionality.
From CounterBoost Require Import Statements Queue Clock Floors Eventually Averaging Laws Moments.
From CounterBoost Require Import Exponential.

(** ** The mean over a uniform number *)

(** The average of f over the left ends of 2^n equal parts of [a, b). *)
Fixpoint grid (n : nat) (a b : R) (f : R -> R) : R :=
  match n with
  | O => f a
  | S coarser => (grid coarser a ((a + b) / 2) f + grid coarser ((a + b) / 2) b f) / 2
  end.

(** A grid average is linear, ... *)
Lemma grid_linear n c f g : forall a b,
  grid n a b (fun u => c * f u + g u) = c * grid n a b f + grid n a b g.
Proof. induction n as [|n IH]; intros; simpl; [|rewrite !IH]; lra. Qed.

(** ... monotone, ... *)
Lemma grid_le n f g : forall a b, a < b -> (forall u, a <= u < b -> f u <= g u) ->
  grid n a b f <= grid n a b g.
Proof.
  induction n as [|n IH]; intros a b less below; simpl; [apply below; lra|].
  apply Rmult_le_compat_r; [lra|]. apply Rplus_le_compat; apply IH; intros; try apply below; lra.
Qed.

(** ... and exact for a constant. *)
Lemma grid_constant n c : forall a b, grid n a b (fun _ => c) = c.
Proof. induction n as [|n IH]; intros; simpl; [|rewrite !IH]; lra. Qed.

(** So it obeys the bounds of its function. *)
Lemma grid_between n a b f low high : a < b -> (forall u, a <= u < b -> low <= f u <= high) ->
  low <= grid n a b f <= high.
Proof.
  intros less range. rewrite <- (grid_constant n low a b) at 1.
  rewrite <- (grid_constant n high a b). split; apply grid_le; auto; apply range.
Qed.

(** For a rising function, a finer grid gives a larger average. *)
Lemma grid_refined f m n : (m <= n)%nat -> forall a b, a < b ->
  (forall u v, a <= u <= v -> v < b -> f u <= f v) -> grid m a b f <= grid n a b f.
Proof.
  revert n. induction m as [|m IH]; intros n finer a b less rising.
  - simpl. rewrite <- (grid_constant n (f a) a b). apply grid_le; auto. intros. apply rising; lra.
  - destruct n as [|n]; [lia|]. simpl. apply Rmult_le_compat_r; [lra|].
    apply Rplus_le_compat; apply IH; try lia; intros; try apply rising; lra.
Qed.

(** The share of the grid that lies past c is the share of the interval, to within one part. *)
Lemma grid_share n c : forall a b, a < b -> a <= c <= b ->
  - (b - a) <= 2 ^ n * ((b - a) * grid n a b (one_if_less c) - (b - c)) <= 0.
Proof.
  induction n as [|n IH]; intros a b less inside; simpl; [cases; lra|].
  set (middle := (a + b) / 2). assert (halves : 2 * middle = a + b) by (unfold middle; lra).
  destruct (Rlt_le_dec c middle) as [early|late].
  - replace (grid n middle b _) with 1
      by (apply Rle_antisym; apply (grid_between n middle b _ 1 1); intros; cases; lra).
    destruct (IH a middle); try lra. replace b with (2 * middle - a) by lra. lra.
  - replace (grid n a middle _) with 0
      by (apply Rle_antisym; apply (grid_between n a middle _ 0 0); intros; cases; lra).
    destruct (IH middle b); try lra. replace a with (2 * middle - b) by lra. lra.
Qed.

(** l is the upper limit of u: the sequence is often above l - eps, and at last below l + eps. *)
Definition upper_limit (u : nat -> R) (l : R) : Prop := forall eps, 0 < eps ->
  (forall from, exists n, (from <= n)%nat /\ l - eps <= u n) /\
  exists from, forall n, (from <= n)%nat -> u n <= l + eps.

Definition limsup (u : nat -> R) : R :=
  sup (fun y => forall from, exists n, (from <= n)%nat /\ y <= u n).

(** A bounded sequence has one. *)
Lemma limsup_is u low high : (forall n, low <= u n <= high) -> upper_limit u (limsup u).
Proof.
  intros range eps positive. unfold limsup. set (often := fun y => forall from, exists n, _).
  assert (is_least : is_lub often (sup often)).
  { apply (sup_is_lub _ low high); [intros from; exists from; split; auto; apply range|].
    intros y is_often. destruct (is_often 0%nat) as (n & _ & ?), (range n). lra. }
  split.
  - intros from. destruct (lub_approached (sup often - eps) is_least) as (y & is_often & ?); [lra|].
    destruct (is_often from) as (n & ? & ?). exists n. split; auto. lra.
  - apply NNPP. intros never. enough (sup often + eps <= sup often) by lra.
    apply is_least. intros from. apply NNPP. intros none. apply never. exists from.
    intros n late. apply Rlt_le, Rnot_le_lt. eauto.
Qed.

(** Upper limits keep an order. *)
Lemma upper_limit_le u v l m :
  upper_limit u l -> upper_limit v m -> (forall n, u n <= v n) -> l <= m.
Proof.
  intros first second below. apply le_within_any. intros eps positive.
  destruct (first (eps / 2)) as [often _], (second (eps / 2)) as [_ [from at_last]]; try lra.
  destruct (often from) as (n & late%at_last & ?). specialize (below n). lra.
Qed.

(** They are linear when the second sequence rises, for then it converges. *)
Lemma upper_limit_linear c u v l m : 0 <= c -> upper_limit u l -> upper_limit v m ->
  (forall i j, (i <= j)%nat -> v i <= v j) -> upper_limit (fun n => c * u n + v n) (c * l + m).
Proof.
  intros c_pos first second rising eps positive.
  destruct (small_multiple (c + 1) eps positive) as (d & d_pos & small).
  destruct (first d d_pos) as [u_often [a u_last]], (second d d_pos) as [v_often [b v_last]]. split.
  - intros from. destruct (v_often from) as (i & ? & ?), (u_often i) as (n & late & ?).
    exists n. split; [lia|]. apply rising in late. nra.
  - exists (a + b)%nat. intros n late.
    assert (u n <= l + d /\ v n <= m + d) by (split; [apply u_last|apply v_last]; lia). nra.
Qed.

Definition over_uniform (f : R -> R) : R := limsup (fun n => grid n 0 1 f).
Definition in_unit (u : R) : Prop := 0 <= u < 1.

(** The mean of a bounded function is the upper limit of its grid averages. *)
Lemma over_uniform_is f :
  bounded_on in_unit f -> upper_limit (fun n => grid n 0 1 f) (over_uniform f).
Proof. intros (low & high & range). eapply limsup_is. intros. apply grid_between, range. lra. Qed.

(** The mean of a constant. *)
Lemma over_uniform_constant c : over_uniform (fun _ => c) = c.
Proof.
  pose proof (over_uniform_is _ (bounded_constant c)) as is_limit.
  apply Rle_antisym; apply le_within_any; intros eps [often [from at_last]]%is_limit.
  - destruct (often from) as (n & _ & near). rewrite grid_constant in near. lra.
  - rewrite <- (grid_constant from c 0 1) at 1. now apply at_last.
Qed.

(** It is linear when the second function rises. *)
Lemma over_uniform_linear c f g h : 0 <= c -> bounded_on in_unit f -> bounded_on in_unit g ->
  rises_on in_unit Rle g -> (forall u, h u = c * f u + g u) ->
  over_uniform h = c * over_uniform f + over_uniform g.
Proof.
  intros c_pos f_bounded g_bounded rising ->%FunctionalExtensionality.functional_extensionality.
  pose proof (over_uniform_is _ (bounded_plus _ _ (bounded_scale c _ f_bounded) g_bounded))
    as whole.
  epose proof (upper_limit_linear c _ _ _ _ c_pos (over_uniform_is f f_bounded)
                 (over_uniform_is g g_bounded) _) as parts.
  apply Rle_antisym;
    [apply (upper_limit_le _ _ _ _ whole parts)|apply (upper_limit_le _ _ _ _ parts whole)];
    intros n; rewrite grid_linear; lra.
  Unshelve. intros i j finer. apply grid_refined; auto; [lra|].
  intros. apply rising; unfold in_unit; lra.
Qed.

(** So it obeys the four rules. *)
Lemma uniform_rules : averaging in_unit Rle over_uniform.
Proof.
  constructor.
  - apply over_uniform_constant.
  - intros f g first%over_uniform_is second%over_uniform_is below.
    apply (upper_limit_le _ _ _ _ first second). intros. apply grid_le, below. lra.
  - intros c f f_bounded positive.
    rewrite (over_uniform_linear c f (fun _ => 0)), over_uniform_constant;
      auto using bounded_constant; repeat intro; lra.
  - intros f g f_bounded g_bounded rising. rewrite (over_uniform_linear 1 f g); auto; intros; lra.
Qed.

(** P[U > c] = 1 - c. *)
Lemma uniform_exceeds c : 0 <= c <= 1 -> over_uniform (one_if_less c) = 1 - c.
Proof.
  intros inside. pose proof (fun n => grid_share n c 0 1 Rlt_0_1 inside) as share.
  assert (is_limit : upper_limit (fun n => grid n 0 1 (one_if_less c))
    (over_uniform (one_if_less c)))
    by (apply over_uniform_is, bounded_chance; intros; cases; lra).
  assert (grows : forall n, INR n < 2 ^ n)
    by (intros n; pose proof (poly n 1 Rlt_0_1); replace (1 + 1) with 2 in *; lra).
  apply Rle_antisym; apply le_within_any; intros eps positive.
  - destruct (is_limit eps positive) as [often _], (often 0%nat) as (n & _ & near).
    pose proof (grows n). pose proof (pos_INR n). specialize (share n). nra.
  - destruct (is_limit (eps / 2)) as [_ [from at_last]], (enough_steps (eps / 2) 1) as [n large];
      try lra.
    specialize (at_last _ (Nat.le_add_r from n)). specialize (share (from + n)%nat).
    pose proof (grows (from + n)%nat) as big. rewrite plus_INR in big.
    pose proof (pos_INR from). pose proof (pos_INR n).
    assert (1 < 2 ^ (from + n) * (eps / 2)) by nra. nra.
Qed.

(** An upper limit of sums is at most the sum of the upper limits. *)
Lemma over_uniform_subadditive f g : bounded_on in_unit f -> bounded_on in_unit g ->
  over_uniform (fun u => f u + g u) <= over_uniform f + over_uniform g.
Proof.
  intros f_in g_in. apply le_within_any. intros eps ?. assert (third : 0 < eps / 3) by lra.
  destruct (over_uniform_is f f_in _ third) as [_ [a below_f]], (over_uniform_is g g_in _ third)
    as [_ [b below_g]].
  destruct (proj1 (over_uniform_is _ (bounded_plus f g f_in g_in) _ third) (a + b)%nat)
    as (n & ? & near).
  replace (fun u => f u + g u) with (fun u => 1 * f u + g u) in near at 2
    by (extensionality u; ring).
  rewrite grid_linear in near. generalize (below_f n ltac:(lia)) (below_g n ltac:(lia)). lra.
Qed.

(** ** The quantile function *)

Section Quantile.
Variable tail : R -> R.
Hypotheses (at_most_one : tail 0 <= 1) (falls : nondecreasing (fun x => - tail x)).
Hypothesis vanishes : Un_cv (fun n => tail (INR n)) 0.
Hypothesis right_continuous : forall x, 0 <= x -> Un_cv (fun n => tail (x + / INR (S n))) (tail x).

Definition likely (u x : R) : Prop := x = 0 \/ 0 <= x /\ 1 - u < tail x.
Definition quantile (u : R) : R := sup (likely u).

(** Since the tail vanishes, the quantile is finite. *)
Lemma quantile_is_lub u : in_unit u -> is_lub (likely u) (quantile u).
Proof.
  intros [_ below]. destruct (vanishes (1 - u)) as [n small]; [lra|].
  specialize (small n (le_n n)). pose proof (pos_INR n).
  apply (sup_is_lub _ 0 (INR n)); [now left|]. intros x [->|[positive large]]; auto.
  pose proof (falls (INR n) x). unfold R_dist in small. simpl in *. split_Rabs; lra.
Qed.

(** Since it is right-continuous, the quantile is past x exactly when u is past 1 - tail x. *)
Lemma quantile_past u x : in_unit u -> 0 <= x -> x < quantile u <-> 1 - tail x < u.
Proof.
  intros is_least%quantile_is_lub positive. split; intros past.
  - destruct (lub_approached x is_least past) as (y & [->|[_ large]] & ?); [lra|].
    pose proof (falls x y). simpl in *. lra.
  - destruct (right_continuous x positive (tail x - (1 - u))) as [n near]; [lra|].
    specialize (near n (le_n n)). unfold R_dist in near.
    assert (0 < / INR (S n)) by (apply Rinv_0_lt_compat, lt_0_INR; lia).
    enough (x + / INR (S n) <= quantile u) by lra. apply is_least. right. split_Rabs; lra.
Qed.

(** The tail lies in [0, 1]. *)
Lemma tail_range x : 0 <= x -> 0 <= tail x <= 1.
Proof.
  intros positive. split; [|pose proof (falls 0 x); simpl in *; lra].
  apply le_within_any. intros eps [from small]%vanishes.
  destruct (enough_steps 1 x) as [n large]; [lra|]. specialize (small _ (Nat.le_add_r from n)).
  pose proof (falls x (INR (from + n))) as order. rewrite plus_INR in *. pose proof (pos_INR from).
  unfold R_dist in small. simpl in order. split_Rabs; lra.
Qed.

(** The quantile of a uniform number has that tail. *)
Lemma law_with_tail : { X : law | is_subadditive X /\ forall x, 0 <= x -> exceeds X x = tail x }.
Proof.
  assert (positive : forall u, in_unit u -> 0 <= quantile u)
    by (intros u is_least%quantile_is_lub; apply is_least; now left).
  assert (inside : forall f, bounded f -> bounded_on in_unit (fun u => f (quantile u)))
    by (intros f (a & b & range); exists a, b; auto).
  destruct (law_from_rules (fun f => over_uniform (fun u => f (quantile u)))) as [X same].
  - constructor; intros; try apply uniform_rules; auto.
    intros u v u_ok v_ok order. enough (quantile u <= quantile v) by auto.
    apply (quantile_is_lub u u_ok). intros x is_likely. apply (quantile_is_lub v v_ok).
    unfold likely in *. lra.
  - exists X. split; [intros f g ? ?; rewrite same; apply over_uniform_subadditive;
      now apply inside, bounded_iff|].
    intros x ok. unfold exceeds. rewrite same. pose proof (tail_range x ok).
    rewrite (of_same uniform_rules _ (one_if_less (1 - tail x))), uniform_exceeds; try lra.
    + apply bounded_chance. intros. cases; lra.
    + intros u u_ok. pose proof (quantile_past u x u_ok ok). cases; tauto.
Qed.

End Quantile.

(** The first statement of Queue.v. *)
Theorem laws_exist_holds : laws_exist.
Proof.
  intros tail at_most_one falls vanishes continuous.
  destruct (law_with_tail tail) as (X & _ & its_tail); eauto.
Qed.

(** That law is subadditive. *)
Theorem subadditive_laws_exist_holds : subadditive_laws_exist.
Proof.
  intros tail at_most_one falls vanishes continuous. destruct (law_with_tail tail) as [X ?]; eauto.
Qed.

(** In particular there is a law that is exponential with the chance c, and otherwise 0. *)
Lemma smooth_law c k : 0 <= c <= 1 -> 0 < k ->
  { A : law | is_subadditive A /\ forall x, 0 <= x -> exceeds A x = c * exp (- k * x) }.
Proof.
  intros ? positive. apply (law_with_tail (fun x => c * exp (- k * x))).
  - rewrite Rmult_0_r, exp_0. lra.
  - intros x y order. apply Ropp_le_contravar, Rmult_le_compat_l, exp_le; nra.
  - intros eps eps_pos. destruct (exp_vanishes k positive (eps / 2)) as [from small]; [lra|].
    destruct (enough_steps 1 from) as [n large]; [lra|]. exists n. intros m late%le_INR.
    specialize (small (INR m)). pose proof (exp_pos (- k * INR m)). lapply small; [|lra].
    unfold R_dist. split_Rabs; nra.
  - intros x _. rewrite <- (Rplus_0_r x) at 1.
    apply (continuity_seq (fun y => c * exp (- k * (x + y))) (fun n => / INR (S n))); [reg|].
    apply Un_cv_ext with (fun n => pos (RinvN n)); [|apply RinvN_cv]. intros n. now rewrite S_INR.
Qed.

(** The case with no atom. *)
Lemma exponential_law k : 0 < k -> { A : law | exponential k A }.
Proof.
  intros positive. destruct (smooth_law 1 k) as (A & _ & is); [lra|auto|]. exists A. split; auto.
  intros. rewrite is by auto. ring.
Qed.
