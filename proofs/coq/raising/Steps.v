(** * What one step does to the floors, and that there is always a next step *)

From Coq Require Import List Bool ZArith QArith Reals Lra Lia.
From CounterBoost Require Import Statements Sums Floors Strings Rationalise Procedure Invariants.
Local Open Scope R_scope.

(** The floor of b(s) - b(t). *)
Definition gap (boosts : context -> R) (s t : context) : Z := Int_part (boosts s - boosts t).

(** A rise that is short of {f - r} changes neither floor of the pair. *)
Lemma short_rise f r amount : 0 <= amount < frac_part (f - r) ->
  Int_part (f - (r + amount)) = Int_part (f - r) /\ Int_part (r + amount - f) = Int_part (r - f).
Proof.
  intros short. pose proof (frac_bounds (f - r)). unfold frac_part in *.
  split; [apply floor_is; lra|].
  rewrite (floor_is (- Int_part (f - r) - 1) (r - f)); [apply floor_is|];
    rewrite minus_IZR, opp_IZR; lra.
Qed.

(** So raising keeps the floor of any pair that it does not bring to a crossing. *)
Lemma raise_keeps_gap B x amount s t : In s (W B) -> In t (W B) -> 0 <= amount ->
  (fixed B x s -> rising B x t -> amount < to_crossing x s t) ->
  (fixed B x t -> rising B x s -> amount < to_crossing x t s) ->
  gap (now (raise x amount)) s t = gap (now x) s t.
Proof.
  unfold gap, fixed, rising. simpl. intros s_in t_in forward one_way other_way.
  destruct (arrived x s), (arrived x t); [auto|apply short_rise; auto ..|f_equal; ring].
Qed.

Section Run.
Variable B : basis.
Hypothesis is_good : good B.

(** No boost reaches its target unnoticed, by (i3), or jumps past it, by the second bound on q. *)
Lemma to_target_pos n x : run B n x -> forall s, rising B x s -> 0 < to_target B x s.
Proof.
  intros [|n' x' y is_run [r [r_rising least _]|f r q case]] s s_rising.
  - apply Rlt_Rminus, is_good, s_rising.
  - apply rising_after_target in s_rising as [s_rising other].
    destruct (least s s_rising) as [nearer|equal].
    + unfold to_target at 1. change (now _ s) with (now (raise x' (to_target B x' r)) s).
      rewrite (raise_rising B) by auto. unfold to_target in *. lra.
    + destruct other. now apply (i3_holds B n' x').
  - pose proof (second_bound _ _ _ _ _ case s s_rising) as bound.
    unfold after_crossing, to_target in *.
    rewrite (raise_rising B) in * by auto. lra.
Qed.

Variables (n : nat) (x : state).
Hypothesis is_run : run B n x.

(** ** Case 1 *)

(** No floor changes. *)
Lemma target_step_keeps_gaps r s t : target_first B x r -> In s (W B) -> In t (W B) ->
  gap (now (after_target B x r)) s t = gap (now x) s t.
Proof.
  intros [r_rising _ short] s_in t_in. apply (raise_keeps_gap B x); auto.
  now apply Rlt_le, (to_target_pos n).
Qed.

(** ** Case 2 *)

Section Crossing.
Variables (f r : context) (q : Q).
Hypothesis case : crossing_first B x f r q.

Let y := after_crossing B x f r q.
Let k := (- gap (now x) f r)%Z.

(** I_c is positive, and q epsilon lies strictly between 0 and 1. *)
Lemma crossing_amounts : 0 < to_crossing x f r /\ 0 < Q2R q * epsilon B < 1.
Proof.
  destruct case as [f_fixed r_rising _ _ positive bound _].
  split; [now apply (to_crossing_pos B is_good n)|].
  split; [apply Rmult_lt_0_compat; auto; apply is_good|].
  eapply Rlt_le_trans; [apply (bound r r); apply r_rising|].
  match goal with |- 1 - frac_part ?z <= 1 => pose proof (frac_bounds z) end. lra.
Qed.

(** One floor rises from k - 1 to k, and its reverse falls from -k to -k - 1. Both go towards the
    floors of the targets, for b(f) is at its target and b(r) is still below its own. *)
Lemma crossing_pair :
  (gap (now x) r f = k - 1 /\ gap (now y) r f = k /\ k <= gap (target B) r f /\
   gap (now x) f r = - k /\ gap (now y) f r = - k - 1 /\ gap (target B) f r <= - k - 1)%Z.
Proof.
  destruct crossing_amounts as [positive nudge], case as [f_fixed r_rising _ short _ _ _].
  specialize (short r r_rising). pose proof (frac_bounds (now x f - now x r)).
  pose proof (at_target B x (run_shaped B n x is_run) f f_fixed).
  unfold y, after_crossing, k, gap. rewrite (raise_rising B x r), (raise_fixed B x f) by auto.
  unfold to_crossing, to_target, frac_part in *. rewrite Z.opp_involutive.
  repeat split;
    [apply floor_is|apply floor_is|apply le_floor|apply floor_is|apply Z.lt_le_pred, floor_lt];
    rewrite ?minus_IZR, ?opp_IZR; lra.
Qed.

(** Every other element of D_c is beyond I_c, by (i4), and beyond q epsilon more, by the first
    bound. *)
Lemma other_pairs_are_spared g s : fixed B x g -> rising B x s -> (g, s) <> (f, r) ->
  to_crossing x f r + Q2R q * epsilon B < to_crossing x g s.
Proof.
  intros g_fixed s_rising other. destruct crossing_amounts as [positive _].
  destruct case as [f_fixed r_rising least _ _ bound _].
  destruct (least g s g_fixed s_rising) as [beyond|equal].
  - specialize (bound s g (proj1 s_rising) (proj1 g_fixed)).
    rewrite (raise_rising B x s), (raise_fixed B x g) in bound by auto.
    revert positive beyond bound. generalize (to_crossing x f r). intros I_c.
    pose proof (frac_bounds (now x g - now x s)). unfold to_crossing, frac_part in *.
    intros positive beyond.
    rewrite (floor_is (- Int_part (now x g - now x s) - 1) (now x s + I_c - now x g));
      rewrite minus_IZR, opp_IZR; lra.
  - destruct other. now apply (i4_holds B n x).
Qed.

(** So no other floor changes. *)
Lemma crossing_keeps_gaps s t : In s (W B) -> In t (W B) -> (s, t) <> (r, f) -> (s, t) <> (f, r) ->
  gap (now y) s t = gap (now x) s t.
Proof.
  intros s_in t_in one_way other_way. pose proof crossing_amounts.
  apply (raise_keeps_gap B x); auto; [lra| |]; intros; apply other_pairs_are_spared; congruence.
Qed.

End Crossing.

(** ** There is a next step *)

(** When I_c < I_a, some q meets both bounds. *)
Lemma q_exists f r : fixed B x f -> rising B x r ->
  (forall g s, fixed B x g -> rising B x s -> to_crossing x f r <= to_crossing x g s) ->
  (forall s, rising B x s -> to_crossing x f r < to_target B x s) ->
    exists q, crossing_first B x f r q.
Proof.
  intros f_fixed r_rising least short. set (touching := raise x (to_crossing x f r)).
  destruct (margin_exists (W B) (now touching)) as (margin & margin_pos & first).
  destruct (positive_lower_bound (W B) (fun s => if arrived x s then 1 else to_target B touching s))
    as (room & room_pos & second).
  { intros s inside. unfold to_target in *. simpl. destruct (arrived x s) eqn:there; [lra|].
    specialize (short s (conj inside there)). lra. }
  pose proof (epsilon_pos B is_good) as epsilon_pos.
  destruct (small_rational (Rmin margin room / epsilon B)) as (z & [q ->] & positive & small);
    [auto using Rdiv_lt_0_compat, Rmin_pos|].
  apply (Rmult_lt_compat_r (epsilon B)) in small; auto.
  unfold Rdiv in small. rewrite Rmult_assoc, Rinv_l, Rmult_1_r in small by lra.
  apply Rmin_Rgt_l in small as [within_margin within_room].
  exists q. constructor; auto.
  - intros same s t s_in t_in. eapply Rlt_trans; [apply within_margin|now apply first].
  - intros s [inside waiting]. specialize (second s inside).
    rewrite waiting in second. fold touching. lra.
Qed.

(** Unless W+ is empty, one of the two cases applies, for I_a is not I_c by (i5). *)
Theorem next_step : (forall s, In s (W B) -> arrived x s = true) \/ exists y, move B x y.
Proof.
  destruct (least_member (W B) (fun s => negb (arrived x s)) (to_target B x))
    as [none|(a & a_in & a_waiting%negb_true_iff & nearest)].
  { left. intros s inside. now apply negb_false_iff, none. }
  right. assert (I_a : forall s, rising B x s -> to_target B x a <= to_target B x s)
    by (intros s [inside waiting]; apply nearest; auto; now rewrite waiting).
  set (is_pair := fun '(f, r) => arrived x f && negb (arrived x r)).
  assert (pairs : forall f r, fixed B x f /\ rising B x r <->
     In (f, r) (list_prod (W B) (W B)) /\ is_pair (f, r) = true).
  { intros f r. unfold fixed, rising, is_pair.
    rewrite in_prod_iff, andb_true_iff, negb_true_iff. tauto. }
  destruct (least_member (list_prod (W B) (W B)) is_pair (fun '(f, r) => to_crossing x f r))
    as [none|([f r] & inside & wanted & least)].
  { exists (after_target B x a). apply reach_target. constructor; [now split|auto|].
    intros g s g_fixed s_rising.
    destruct (proj1 (pairs g s)) as [inside wanted]; auto. now rewrite none in wanted. }
  destruct (proj2 (pairs f r)) as [f_fixed r_rising]; auto.
  assert (I_c : forall g s, fixed B x g -> rising B x s -> to_crossing x f r <= to_crossing x g s)
    by (intros g s g_fixed s_rising; apply (least (g, s)); now apply pairs).
  destruct (Rtotal_order (to_target B x a) (to_crossing x f r)) as [first|[equal|later]].
  - exists (after_target B x a). apply reach_target.
    constructor; [now split|auto|eauto using Rlt_le_trans].
  - now destruct (i5_holds B n x is_good is_run a f r).
  - destruct (q_exists f r) as [q case]; eauto using cross. intros s further%I_a. lra.
Qed.

End Run.
