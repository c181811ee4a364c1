(** * Floors and fractional parts

    The standard library's [Int_part x] is the floor of x, and its [frac_part x] is {x}. *)

From Coq Require Import List ZArith Reals Lra Lia.
From CounterBoost Require Import Statements Sums.

(** The floor is at most x, and less than 1 below it. *)
Lemma floor_bounds x : IZR (Int_part x) <= x < IZR (Int_part x) + 1.
Proof. pose proof (base_Int_part x). lra. Qed.

(** An integer is at most the floor exactly when it is at most x. *)
Lemma le_floor n x : (n <= Int_part x)%Z <-> IZR n <= x.
Proof.
  pose proof (floor_bounds x) as bounds. split; intros below.
  - apply IZR_le in below. lra.
  - apply Z.lt_succ_r, lt_IZR. rewrite succ_IZR. lra.
Qed.

(** The floor is below an integer exactly when x is. *)
Lemma floor_lt n x : (Int_part x < n)%Z <-> x < IZR n.
Proof. rewrite Z.lt_nge, le_floor. lra. Qed.

(** The floor is the only integer within those bounds. *)
Lemma floor_is n x : IZR n <= x < IZR n + 1 -> Int_part x = n.
Proof.
  intros [low high]. rewrite <- plus_IZR in high.
  apply le_floor in low. apply floor_lt in high. lia.
Qed.

(** A fractional part lies in [0, 1). *)
Lemma frac_bounds x : 0 <= frac_part x < 1.
Proof. pose proof (floor_bounds x). unfold frac_part. lra. Qed.

(** The positive part of the floor, which is how N is formed from a gap. *)
Definition whole_places (gap : R) : nat := Z.to_nat (Int_part gap).

(** That is the definition of N. *)
Lemma passes_by_gap b s t : passes b s t = whole_places (boost b s - boost b t).
Proof. reflexivity. Qed.

(** For k >= 1, it is at least k exactly when the gap is. *)
Lemma le_whole_places k gap : (1 <= k)%nat -> (k <= whole_places gap)%nat <-> INR k <= gap.
Proof. intros positive. rewrite INR_IZR_INZ, <- le_floor. unfold whole_places. lia. Qed.

(** It grows with the gap. *)
Lemma whole_places_monotone x y : x <= y -> (whole_places x <= whole_places y)%nat.
Proof.
  intros below.
  assert (Int_part x <= Int_part y)%Z by (apply le_floor; pose proof (floor_bounds x); lra).
  unfold whole_places. lia.
Qed.

(** It is 0 for a gap below 1. *)
Lemma whole_places_small gap : gap < 1 -> whole_places gap = 0%nat.
Proof. intros small. apply floor_lt in small. unfold whole_places. lia. Qed.

(** It is within 1 of the positive part of the gap. *)
Lemma whole_places_near gap : Rmax gap 0 - 1 <= INR (whole_places gap) <= Rmax gap 0.
Proof.
  unfold Rmax. destruct (Rle_dec gap 0) as [negative|positive].
  - rewrite whole_places_small; simpl; lra.
  - unfold whole_places. rewrite INR_IZR_INZ, Z2Nat.id by (apply le_floor; lra).
    pose proof (floor_bounds gap). lra.
Qed.

(** The paper's 1 - max {b(s) - b(s')} is positive, so some positive number is below it. *)
Lemma margin_exists {A} (xs : list A) (b : A -> R) : exists margin, 0 < margin /\
  forall s t, In s xs -> In t xs -> margin < 1 - frac_part (b s - b t).
Proof.
  destruct (positive_lower_bound (list_prod xs xs) (fun '(s, t) => 1 - frac_part (b s - b t)))
    as (margin & positive & below).
  - intros [s t] _. pose proof (frac_bounds (b s - b t)). lra.
  - exists margin. split; auto. intros s t s_in t_in. apply (below (s, t)), in_prod; auto.
Qed.

(** Archimedes: enough steps of a positive length pass any number. *)
Lemma enough_steps step x : 0 < step -> exists n, x < INR n * step.
Proof.
  intros positive. exists (S (whole_places (x / step))). rewrite S_INR.
  pose proof (floor_bounds (x / step)). assert (x = x / step * step) by (field; lra).
  assert (IZR (Int_part (x / step)) <= INR (whole_places (x / step))); [|nra].
  rewrite INR_IZR_INZ. apply IZR_le. unfold whole_places. lia.
Qed.

(** Below any positive number there is a power of ten. *)
Lemma small_power_of_ten x : 0 < x -> exists n : nat, / IZR (10 ^ Z.of_nat n) < x.
Proof.
  intros positive. destruct (enough_steps 1 (/ x)) as [n large]; [lra|]. exists n.
  assert (larger : INR n < IZR (10 ^ Z.of_nat n)).
  { rewrite INR_IZR_INZ. apply IZR_lt, Z.pow_gt_lin_r; lia. }
  pose proof (Rinv_0_lt_compat x positive). rewrite <- (Rinv_inv x).
  apply Rinv_lt_contravar; nra.
Qed.
