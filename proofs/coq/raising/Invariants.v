(** * The invariants (i1) to (i5) of the raising procedure *)

From Coq Require Import List QArith Qreals Reals Lra.
From CounterBoost Require Import Statements Floors Strings Rationalise Procedure Perturb Vectors.
Local Open Scope R_scope.

(** A context of W is in W+ or in W0, ... *)
Lemma rising_or_fixed B x s : In s (W B) -> rising B x s \/ fixed B x s.
Proof. unfold rising, fixed. destruct (arrived x s); auto. Qed.

(** ... and not in both. *)
Lemma rising_not_fixed B x r f : rising B x r -> fixed B x f -> r <> f.
Proof. intros [_ r_rising] [_ f_fixed]. congruence. Qed.

(** Raising adds to a rising boost, ... *)
Lemma raise_rising B x s amount : rising B x s -> now (raise x amount) s = now x s + amount.
Proof. intros [_ waiting]. simpl. now rewrite waiting. Qed.

(** ... and leaves a fixed one. *)
Lemma raise_fixed B x s amount : fixed B x s -> now (raise x amount) s = now x s.
Proof. intros [_ there]. simpl. now rewrite there. Qed.

(** What is rising after r arrives. *)
Lemma rising_after_target B x r s : rising B (after_target B x r) s <-> rising B x s /\ s <> r.
Proof. unfold rising. simpl. destruct list_eq_dec; intuition discriminate. Qed.

(** What is fixed after r arrives. *)
Lemma fixed_after_target B x r s : fixed B (after_target B x r) s -> fixed B x s \/ s = r.
Proof. unfold fixed. simpl. destruct list_eq_dec; auto. Qed.

(** Settle which of the dimensions in the goal are equal. *)
Ltac by_dimensions :=
  repeat destruct dimension_eq_dec; repeat destruct list_eq_dec; try congruence; try lra.

(** Read an entry of a vector off a formula that holds for every dimension. *)
Tactic Notation "read_entry" uconstr(formula) :=
  eapply has_as; [now apply formula|by_dimensions|auto].

Section Basis.
Variable B : basis.
Hypothesis is_good : good B.

(** ** The shape of a state *)

(** A fixed boost is its target, and all rising ones have gained the same. *)
Record shaped (x : state) : Prop := {
  at_target : forall f, fixed B x f -> now x f = target B f;
  common_lift : forall r s, rising B x r -> rising B x s ->
    now x s - start B s = now x r - start B r }.

(** Raising keeps the shape. *)
Lemma raise_shaped x amount : shaped x -> shaped (raise x amount).
Proof.
  intros [there lift]. split.
  - intros f f_fixed. rewrite (raise_fixed B); auto.
  - intros r s r_rising s_rising. rewrite !(raise_rising B) by auto.
    specialize (lift r s r_rising s_rising). lra.
Qed.

(** Every state of a run has it. *)
Lemma run_shaped n x : run B n x -> shaped x.
Proof.
  induction 1 as [|n x y _ IH [r [r_rising _ _]|f r q _]];
    [|destruct (raise_shaped x (to_target B x r) IH) as [there lift]|].
  - split; [now intros f [_ impossible]|intros; simpl; ring].
  - split.
    + intros f [f_fixed| ->]%fixed_after_target; [now apply there|].
      change (now (raise x (to_target B x r)) r = target B r). rewrite (raise_rising B) by auto.
      unfold to_target. ring.
    + intros s t [s_rising _]%rising_after_target [t_rising _]%rising_after_target. now apply lift.
  - now apply raise_shaped.
Qed.

(** A start has 1 in its own dimension alone, ... *)
Lemma has_start e s :
  In s (W B) -> has B e (if dimension_eq_dec e (Start s) then 1 else 0) (start B s).
Proof. intros inside. now apply (has_base B is_good e (Start s)), in_dimensions. Qed.

(** ... as has a target, ... *)
Lemma has_target e s :
  In s (W B) -> has B e (if dimension_eq_dec e (Target s) then 1 else 0) (target B s).
Proof. intros inside. now apply (has_base B is_good e (Target s)), in_dimensions. Qed.

(** ... and q epsilon has q in the epsilon dimension. *)
Lemma has_nudge e q :
  has B e (Q2R q * if dimension_eq_dec e Epsilon then 1 else 0) (Q2R q * epsilon B).
Proof.
  apply has_scale; [now exists q|]. now apply (has_base B is_good e Epsilon), in_dimensions.
Qed.

(** After I_a, a rising boost is start(s) - start(r) + target(r). *)
Lemma has_after_target x e r s : shaped x -> rising B x r -> rising B x s ->
  (forall t, e <> Start t) ->
  has B e (if dimension_eq_dec e (Target r) then 1 else 0) (now (raise x (to_target B x r)) s).
Proof.
  intros [_ lift] r_rising s_rising not_start. rewrite (raise_rising B) by auto.
  eapply has_as.
  - apply has_plus; [apply has_minus; apply has_start|apply has_target];
      [apply s_rising|apply r_rising ..].
  - by_dimensions.
  - specialize (lift r s r_rising s_rising). unfold to_target. lra.
Qed.

(** After I_c and q epsilon, it is start(s) - start(r) + target(f) + an integer + q epsilon. *)
Lemma has_after_crossing x e f r q s : shaped x -> fixed B x f -> rising B x r -> rising B x s ->
  e <> One -> (forall t, e <> Start t) ->
  has B e ((if dimension_eq_dec e (Target f) then 1 else 0) + Q2R q
     * if dimension_eq_dec e Epsilon then 1 else 0)
    (now (after_crossing B x f r q) s).
Proof.
  intros [there lift] f_fixed r_rising s_rising not_one not_start.
  unfold after_crossing. rewrite (raise_rising B) by auto. eapply has_as.
  - apply has_plus; [|apply (has_nudge e q)].
    apply has_minus; [|now apply (has_integer B is_good e (Int_part (now x f - now x r)))].
    apply has_plus; [apply has_minus; apply has_start|apply has_target];
      [apply s_rising|apply r_rising|apply f_fixed].
  - by_dimensions.
  - specialize (lift r s r_rising s_rising). specialize (there f f_fixed).
    unfold to_crossing, frac_part. lra.
Qed.

(** A fixed boost has the vector of its target. *)
Lemma has_fixed x e f : shaped x -> fixed B x f ->
  has B e (if dimension_eq_dec e (Target f) then 1 else 0) (now x f).
Proof. intros [there _] f_fixed. rewrite there by auto. apply has_target, f_fixed. Qed.

(** ** (i1) *)

(** While r is rising, no boost has anything in its target dimension. *)
Lemma zero_before_arrival n x : run B n x ->
  forall r s, rising B x r -> In s (W B) -> has B (Target r) 0 (now x s).
Proof.
  intros is_run r s r_rising s_in.
  destruct (rising_or_fixed B x s s_in) as [s_rising|s_fixed].
  - (* A rising boost is a start, or has the one target that the last step gave it. *)
    destruct is_run
      as [|n x y is_run%run_shaped [a [a_rising _ _]|f a q [f_fixed a_rising _ _ _ _ _]]].
    + read_entry (has_start _ s).
    + apply rising_after_target in r_rising as [_ other], s_rising as [s_rising _].
      read_entry (has_after_target x _ a s).
    + pose proof (rising_not_fixed B x r f r_rising f_fixed).
      read_entry (has_after_crossing x _ f a q s).
  - pose proof (rising_not_fixed B x r s r_rising s_fixed).
    eapply has_as; [apply has_fixed; eauto using run_shaped|by_dimensions|auto].
Qed.

(** So the distance of r to its target has 1 there. *)
Lemma one_in_distance n x r : run B n x -> rising B x r -> has B (Target r) 1 (to_target B x r).
Proof.
  intros is_run r_rising. eapply has_as; [apply has_minus| |reflexivity].
  - apply has_target, r_rising.
  - apply (zero_before_arrival n); auto. apply r_rising.
  - by_dimensions.
Qed.

(** ** (i4) *)

(** The starts are generic, for each has a dimension of its own. *)
Lemma start_generic : generic B (start B).
Proof.
  intros a b c d n a_in b_in c_in d_in different pairs whole.
  assert (entry : forall s, In s (W B) ->
    let one t := if dimension_eq_dec (Start s) (Start t) then 1 else 0
      in one a - one b - (one c - one d) = 0).
  { intros s s_in. eapply (has_unique B is_good (Start s)), whole;
      [now apply in_dimensions|auto using has_minus, has_start|now apply has_integer]. }
  generalize (entry a a_in), (entry b b_in). cbv beta zeta. by_dimensions.
Qed.

(** A step keeps boosts generic if it brings W+ into a dimension in which W0 has nothing. *)
Lemma raise_generic x amount e c : generic B (now x) -> In e (dimensions B) -> e <> One -> c <> 0 ->
  (forall s, In s (W B) -> has B e (if arrived x s then 0 else c) (now (raise x amount) s)) ->
  generic B (now (raise x amount)).
Proof.
  intros before inside not_one nonzero entries s t u v n s_in t_in u_in v_in different pairs whole.
  apply (before s t u v n); auto.
  pose proof (has_minus B _ _ _ _ _ (has_minus B _ _ _ _ _ (entries s s_in) (entries t t_in))
    (has_minus B _ _ _ _ _ (entries u u_in) (entries v v_in))) as entry.
  pose proof (has_unique B is_good _ _ _ _ _ inside entry (has_integer B is_good e n not_one) whole)
    as zero.
  simpl in whole. destruct (arrived x s), (arrived x t), (arrived x u), (arrived x v); lra.
Qed.

(** In case 1 that dimension is the target of the context that arrives, by (i1). *)
Lemma target_keeps_generic x r : shaped x -> rising B x r -> generic B (now x) ->
  generic B (now (after_target B x r)).
Proof.
  intros shape r_rising before.
  apply (raise_generic x _ (Target r) 1); auto; [apply in_dimensions, r_rising|easy|].
  intros s [s_rising|s_fixed]%(rising_or_fixed B x).
  - (* All of W+ has 1 there, *)
    rewrite (proj2 s_rising). read_entry (has_after_target x (Target r) r s).
  - (* and W0 has only the targets of other contexts. *)
    rewrite (proj2 s_fixed), (raise_fixed B) by auto.
    pose proof (rising_not_fixed B x r s r_rising s_fixed). read_entry (has_fixed x (Target r) s).
Qed.

(** In case 2 it is epsilon's, by (i2). This is why q must be positive. *)
Lemma crossing_keeps_generic x f r q : shaped x -> fixed B x f -> rising B x r -> 0 < Q2R q ->
  generic B (now x) -> generic B (now (after_crossing B x f r q)).
Proof.
  intros shape f_fixed r_rising positive before.
  apply (raise_generic x _ Epsilon (Q2R q)); auto; [now apply in_dimensions|easy|lra|].
  intros s [s_rising|s_fixed]%(rising_or_fixed B x).
  - (* All of W+ has q there, *)
    rewrite (proj2 s_rising). read_entry (has_after_crossing x Epsilon f r q s).
  - (* and no target has any epsilon. *)
    rewrite (proj2 s_fixed), (raise_fixed B) by auto. read_entry (has_fixed x Epsilon s).
Qed.

(** So the boosts are generic all through a run. *)
Lemma run_generic n x : run B n x -> generic B (now x).
Proof.
  induction 1 as [|n x y is_run IH moves]; [apply start_generic|].
  apply run_shaped in is_run. destruct moves as [r case|f r q case].
  - apply target_keeps_generic; auto. apply case.
  - apply crossing_keeps_generic; auto; apply case.
Qed.

(** In particular every element of D_c is positive. *)
Lemma to_crossing_pos n x f r : run B n x -> fixed B x f -> rising B x r -> 0 < to_crossing x f r.
Proof.
  intros is_generic%run_generic f_fixed r_rising.
  pose proof (rising_not_fixed B x r f r_rising f_fixed).
  destruct (frac_bounds (now x f - now x r)) as [[positive|zero] _]; auto. unfold frac_part in zero.
  destruct (is_generic f r f f (Int_part (now x f - now x r)));
    try apply f_fixed; try apply r_rising; try congruence. lra.
Qed.

End Basis.

(** (i1): the target dimensions. *)
Theorem i1_holds : i1.
Proof.
  intros B n x is_good is_run. pose proof (run_shaped B n x is_run) as shape. repeat split.
  - now apply (zero_before_arrival B is_good n).
  - intros f f_fixed s _. eapply has_as; [apply has_fixed; eauto|by_dimensions|auto].
  - intros r s [r_rising _ _] s_rising t _.
    read_entry (has_after_target B is_good x _ r s).
  - intros f r q s [f_fixed r_rising _ _ _ _ _] s_rising t _.
    read_entry (has_after_crossing B is_good x _ f r q s).
Qed.

(** (i2): the epsilon dimension. *)
Theorem i2_holds : i2.
Proof.
  intros B n x is_good shape%run_shaped. split; [|split; [|split]].
  - intros s inside. read_entry (has_start B is_good _ s).
  - intros f f_fixed. eapply has_as; [apply has_fixed; eauto|by_dimensions|auto].
  - intros r s [r_rising _ _] s_rising.
    read_entry (has_after_target B is_good x _ r s).
  - intros f r q s [f_fixed r_rising _ _ _ _ _] s_rising y.
    assert (nudged : has B Epsilon (Q2R q) (now y s))
      by (read_entry (has_after_crossing B is_good x _ f r q s)).
    repeat split; auto.
    + eapply has_as; [apply has_minus; [apply has_target, s_rising|apply nudged]| |]; auto.
      by_dimensions.
    + intros g g_fixed. apply has_frac; try easy.
      eapply has_as; [apply has_minus; [apply (has_fixed B is_good y _ g)|apply nudged]| |]; auto;
        [now apply raise_shaped|by_dimensions].
Qed.

(** (i3): D_a has no duplicates, for the distance of r alone has a 1 in its target dimension. *)
Theorem i3_holds : i3.
Proof.
  intros B n x is_good is_run r s r_rising s_rising equal.
  assert (entry : 1 = (if dimension_eq_dec (Target r) (Target s) then 1 else 0) - 0).
  { eapply (has_unique B is_good (Target r)), equal;
      [apply in_dimensions, r_rising|now apply (one_in_distance B is_good n)|].
    apply has_minus; [apply has_target|apply (zero_before_arrival B is_good n)];
      auto; apply s_rising. }
  revert entry. by_dimensions.
Qed.

(** (i4): the boosts stay generic, so D_c has no duplicates. *)
Theorem i4_holds : i4.
Proof.
  intros B n x is_good is_generic%run_generic; auto. split; auto.
  intros f r g s f_fixed r_rising g_fixed s_rising equal.
  pose proof (rising_not_fixed B x r f r_rising f_fixed).
  assert (pairs : (f, r) = (g, s) \/ (f, r) <> (g, s))
    by (destruct (string_eq_dec f g), (string_eq_dec r s); [left|right ..]; congruence).
  destruct pairs as [|different]; auto. destruct f_fixed, r_rising, g_fixed, s_rising.
  destruct (is_generic f r g s (Int_part (now x f - now x r) - Int_part (now x g - now x s))%Z);
    auto.
  rewrite minus_IZR. unfold to_crossing, frac_part in equal. lra.
Qed.

(** (i5): I_a has a 1 in the target dimension of its context, where I_c has 0. *)
Theorem i5_holds : i5.
Proof.
  intros B n x is_good is_run r f s r_rising [f_in _] [s_in _] equal. enough (1 = 0 - 0) by lra.
  eapply (has_unique B is_good (Target r)), equal;
    [apply in_dimensions, r_rising|now apply (one_in_distance B is_good n)|].
  apply has_frac, has_minus; try easy; now apply (zero_before_arrival B is_good n).
Qed.
