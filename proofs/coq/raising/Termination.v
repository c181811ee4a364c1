(** * The procedure ends, which the paper asserts

    Count the contexts of W+, and for each pair how far its floor is from that of the targets.
    Every step lowers that count by exactly 1. *)

From Coq Require Import List ZArith Reals Lra Lia.
From CounterBoost Require Import Statements Sums Floors Strings Procedure Invariants Steps.

(** A sum in which one term changes. *)
Lemma sum_but_one {A} (xs : list A) a f g : NoDup xs -> In a xs ->
  (forall x, In x xs -> x <> a -> f x = g x) -> sum xs f = sum xs g + (f a - g a).
Proof.
  intros distinct inside others.
  rewrite <- (sum_single xs a (fun x => f x - g x)), <- sum_plus; auto.
  - apply sum_ext. intros. ring.
  - intros x x_in different. rewrite others by auto. ring.
Qed.

Section Basis.
Variable B : basis.
Hypothesis is_good : good B.

Definition still_rising (x : state) : R := sum (W B) (fun s => if arrived x s then 0 else 1).

Definition steps_left (x : state) : R := still_rising x + floor_distance B (now x) / 2.

(** At first that is the closed form. *)
Lemma steps_left_initially : steps_left (initial B) = step_count B.
Proof.
  unfold steps_left, step_count, still_rising. f_equal. simpl.
  induction (W B) as [|s rest IH]; auto. cbn [length]. rewrite S_INR. simpl. lra.
Qed.

(** It is never negative. *)
Lemma steps_left_nonneg x : 0 <= steps_left x.
Proof.
  assert (0 <= still_rising x) by (apply sum_nonneg; intros; destruct arrived; lra).
  assert (0 <= floor_distance B (now x)) by (do 2 (apply sum_nonneg; intros); apply Rabs_pos).
  unfold steps_left. lra.
Qed.

(** A crossing brings one pair's two floors each one nearer. *)
Lemma crossing_progress n x f r q : run B n x -> crossing_first B x f r q ->
  floor_distance B (now (after_crossing B x f r q)) = floor_distance B (now x) - 2.
Proof.
  intros is_run case. pose proof (crossing_pair B is_good n x is_run f r q case) as pair.
  pose proof (crossing_keeps_gaps B is_good n x is_run f r q case) as others.
  destruct case as [f_fixed r_rising _ _ _ _ _].
  pose proof (rising_not_fixed B x r f r_rising f_fixed).
  set (y := after_crossing B x f r q) in *.
  set (one := fun a b : context => if string_eq_dec a b then 1 else 0).
  assert (counts : forall a c, In a (W B) -> sum (W B) (fun s => c * one s a) = c).
  { intros a c inside. rewrite (sum_single _ a); auto; [|apply is_good|intros]; unfold one;
      destruct string_eq_dec; (easy || ring). }
  transitivity (sum (W B) (fun s =>
    sum (W B) (fun t => Rabs (IZR (gap (now x) s t - gap (target B) s t)))
      + -1 * one s r + -1 * one s f)).
  - apply sum_ext. intros s s_in.
    rewrite <- (counts f (-1 * one s r)), <- (counts r (-1 * one s f)), <- !sum_plus
      by (apply f_fixed || apply r_rising).
    apply sum_ext. intros t t_in. fold (gap (now y) s t) (gap (target B) s t). unfold one.
    repeat destruct string_eq_dec; subst; try congruence; try (rewrite others by congruence; ring);
      rewrite <- !abs_IZR, <- !mult_IZR, <- !plus_IZR; f_equal; lia.
  - rewrite !sum_plus, !counts by (apply f_fixed || apply r_rising).
    unfold floor_distance, gap. ring.
Qed.

(** Each step lowers the count by 1. *)
Lemma steps_left_after n x : run B n x -> steps_left x = step_count B - INR n.
Proof.
  induction 1 as [|n x y is_run IH [r case|f r q case]];
    [rewrite steps_left_initially; simpl; ring|..]; rewrite S_INR; unfold steps_left in *.
  - replace (floor_distance B _) with (floor_distance B (now x)).
    + destruct case as [[inside waiting] _ _]. unfold still_rising in *.
      rewrite (sum_but_one _ r _ (fun s => if arrived x s then 0 else 1)); auto;
        [|apply is_good|intros]; simpl; destruct list_eq_dec; try easy. rewrite waiting. lra.
    + do 2 (apply sum_ext; intros). do 3 f_equal. symmetry.
      now apply (target_step_keeps_gaps B is_good n x is_run r).
  - rewrite (crossing_progress n) by auto. change (still_rising _) with (still_rising x). lra.
Qed.

End Basis.

(** While the count is positive there is a next step, and at 0 every boost has arrived. *)
Theorem termination_holds : termination.
Proof.
  intros B n x is_good is_run. destruct (next_step B is_good n x is_run) as [finished|[y moves]].
  - right. assert (there : forall s, In s (W B) -> now x s = target B s)
      by (intros s inside; apply (run_shaped B n x is_run); split; auto).
    split; auto. pose proof (steps_left_after B is_good n x is_run) as left.
    unfold steps_left, still_rising, floor_distance in left. rewrite !sum_zero in left; [lra| |].
    + intros s s_in. apply sum_zero. intros t t_in. rewrite !there, Z.sub_diag by auto.
      apply Rabs_R0.
    + now intros s ->%finished.
  - left. split; [|eauto]. pose proof (steps_left_nonneg B y) as left.
    rewrite (steps_left_after B is_good (S n)), S_INR in left by eauto using run. lra.
Qed.

(** So some run reaches the targets. *)
Corollary finished_run B : good B ->
  exists n x, run B n x /\ forall s, In s (W B) -> now x s = target B s.
Proof.
  intros is_good. destruct (enough_steps 1 (step_count B)) as [many enough]; [lra|].
  assert (either : forall m, (exists x, run B m x) \/
            exists n x, run B n x /\ forall s, In s (W B) -> now x s = target B s).
  { induction m as [|m [[x is_run]|]]; eauto using run.
    destruct (termination_holds B m x is_good is_run) as [[_ [y moves]]|[_ finished]];
      [eauto using run|].
    right. exists m, x. split; auto. apply finished. }
  destruct (either many) as [[x is_run]|]; auto.
  destruct (termination_holds B many x is_good is_run) as [[early _]|[exact _]]; lra.
Qed.
