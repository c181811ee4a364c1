(** * The rule

    Types 0, 1 and 2 are called A, B and C. A _candidate_ is a B whose twelve predecessors, its
    _block_, are all A. While a candidate is the newest job, it ranks before the jobs just ahead of
    it, for as far back as their total score stays at 0 or more. An A scores 7, and any other job
    -1. All other ranks are gamma-CounterBoost's.

    We multiply odds (4/3)^score, in place of adding scores. *)

From Coq Require Import Arith Bool List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Conjecture Sums Jobs.
Import ListNotations.

Definition odds (i : nat) : R := if (i =? 0)%nat then (4 / 3) ^ 7 else 3 / 4.

(** The type that is wanted so many places before a candidate. *)
Definition wanted (place : nat) : nat := if (place =? 0)%nat then 1%nat else 0%nat.

(** These two take the types newest first. *)
Definition heads_a_block (types : list nat) : bool :=
  forallb (fun place => (nth place types 2 =? wanted place)%nat) (seq 0 13).

Fixpoint jump (so_far : R) (older : list nat) : nat :=
  match older with
  | [] => 0
  | i :: rest => if Rlt_dec (so_far * odds i) 1 then 0 else S (jump (so_far * odds i) rest)
  end.

Definition head_start (i : nat) : R := if (i =? 2)%nat then 3 / 2 else 0.

Definition changing_rank : ranking := fun types n =>
  if (S n =? length types)%nat && heads_a_block (rev types)
  then INR n - (INR (jump 1 (tl (rev types))) + 7 / 4)
  else INR n - head_start (nth n types 0%nat).

(** ** By places *)

Section Places.
Variables (total : nat) (t : jobs).

(** The types from place p back. *)
Definition types_from (p : nat) : list nat := map (kinds t) (seq p (total - p)).

Definition is_candidate (p : nat) : Prop :=
  (p + 12 < total)%nat /\ forall i, (i <= 12)%nat -> kind (t (p + i)%nat) = wanted i.

(** The odds of the n jobs before place p. *)
Definition odds_before (p n : nat) : R := product (seq (S p) n) (fun i => odds (kind (t i))).

Definition jump_at (p : nat) : nat := jump 1 (types_from (S p)).

(** That list has the types in order. *)
Lemma nth_type p i default :
  nth i (types_from p) default = if (p + i <? total)%nat then kind (t (p + i)%nat) else default.
Proof.
  unfold types_from. by_cases; [|apply nth_overflow; rewrite map_length, seq_length; lia].
  rewrite (nth_indep _ _ (kinds t 0%nat)), map_nth, seq_nth by (rewrite ?map_length, ?seq_length;
    lia). reflexivity.
Qed.

(** So the test finds the candidates. *)
Lemma heads_iff p : heads_a_block (types_from p) = true <-> is_candidate p.
Proof.
  unfold heads_a_block. rewrite forallb_forall. split.
  - intros each. assert (p + 12 < total)%nat.
    { generalize (each 12%nat ltac:(apply in_seq; lia)). rewrite nth_type.
      now destruct (Nat.ltb_spec (p + 12) total). }
    split; auto. intros i ?. generalize (each i ltac:(apply in_seq; lia)). rewrite nth_type.
    now by_cases.
  - intros [? each] i ?%in_seq. rewrite nth_type. apply Nat.eqb_eq. by_cases. apply each. lia.
Qed.

(** One can tell whether a job is a candidate. *)
Lemma candidate_or_not p : is_candidate p \/ ~ is_candidate p.
Proof. rewrite <- heads_iff. now destruct heads_a_block; auto. Qed.

(** A candidate is a B, and its block is of A. *)
Lemma candidate_types p : is_candidate p -> kind (t p) = 1%nat /\ forall j, (p < j <= p + 12)%nat ->
  kind (t j) = 0%nat.
Proof.
  intros [_ each]. split; [rewrite <- (Nat.add_0_r p); apply (each 0%nat); lia|]. intros j ?.
  replace j with (p + S (j - S p))%nat by lia. apply each. lia.
Qed.

(** A candidate jumps while the odds are at least 1, and no further. *)
Lemma jump_stops p : (forall n, (n <= jump_at p)%nat -> 1 <= odds_before p n) /\
  ((S p + jump_at p < total)%nat -> odds_before p (S (jump_at p)) < 1).
Proof.
  enough (any : forall left from so_far, 1 <= so_far ->
    let j := jump so_far (map (kinds t) (seq from left)) in
    let odds_of n := so_far * product (seq from n) (fun i => odds (kind (t i))) in
    (forall n, (n <= j)%nat -> 1 <= odds_of n) /\ ((j < left)%nat -> odds_of (S j) < 1)).
  { destruct (any (total - S p)%nat (S p) 1 (Rle_refl 1)) as [goes stops].
    split; intros; rewrite <- (Rmult_1_l (odds_before _ _)); [now apply goes|apply stops;
      unfold jump_at, types_from in *; lia]. }
  induction left as [|left IH]; intros from so_far ?; cbn [seq map jump]; cbv zeta.
  - split; [intros [|n] ?; simpl; [lra|lia]|lia].
  - unfold kinds at 1 4. destruct Rlt_dec; [split; [intros [|n] ?; simpl; [lra|lia]|simpl; lra]|].
    destruct (IH (S from) (so_far * odds (kinds t from)) ltac:(unfold kinds; lra)) as [goes stops].
    split.
    + intros [|k] ?; [simpl; lra|]. cbn [seq product fold_right]. rewrite <- Rmult_assoc.
      apply goes. now apply le_S_n.
    + intros ?.
      set (later := jump (so_far * odds (kinds t from)) (map (kinds t) (seq (S from) left))).
      change (so_far * (odds (kinds t from)
        * product (seq (S from) (S later)) (fun i => odds (kind (t i)))) < 1).
      rewrite <- Rmult_assoc. now apply stops, Nat.succ_lt_mono.
Qed.

(** So it jumps its block at least. *)
Lemma jumps_its_block p : is_candidate p -> (S p + jump_at p < total)%nat -> (12 <= jump_at p)%nat.
Proof.
  intros [_ block]%candidate_types stops%jump_stops. apply Nat.nlt_ge. intros short. revert stops.
  unfold odds_before.
  rewrite (product_constant _ _ (odds 0)) by (intros; rewrite block; auto; lia).
  apply Rle_not_lt, pow_R1_Rle. unfold odds. simpl. lra.
Qed.

(** The rank of the job at place p, when the newest job is at place [newest]. *)
Lemma rank_by_place newest p : (newest <= p < total)%nat ->
  changing_rank (rev (types_from newest)) (total - 1 - p)%nat = INR total - 1 - INR p -
  if (p =? newest)%nat && heads_a_block (types_from p) then INR (jump_at p) + 7 / 4
    else head_start (kind (t p)).
Proof.
  intros inside. assert (long : length (types_from newest) = (total - newest)%nat)
    by (unfold types_from; now rewrite map_length, seq_length).
  unfold changing_rank.
  rewrite rev_involutive, rev_length, rev_nth, long, nth_type, !minus_INR by lia.
  replace (newest + _)%nat with p by lia. by_cases; simpl andb; auto. subst.
  destruct heads_a_block; auto.
  unfold jump_at, types_from. now replace (total - newest)%nat with (S (total - S newest)) by lia.
Qed.

End Places.
