(** * Limits of sequences: what Theorem 5 needs beyond the standard library *)

From Coq Require Import List Reals Lra.
From CounterBoost Require Import Statements.

(** A sequence may be rewritten, and so may its limit. *)
Lemma limit_as u v l m : Un_cv v m -> (forall n, v n = u n) -> m = l -> Un_cv u l.
Proof. intros limit same <-. now apply Un_cv_ext with v. Qed.

(** A constant sequence. *)
Lemma limit_constant c : Un_cv (fun _ => c) c.
Proof. intros e positive. exists 0%nat. intros. now rewrite R_dist_eq. Qed.

(** A sequence between two with one limit has that limit. *)
Lemma limit_between u low high l :
  (forall n, low n <= u n <= high n) -> Un_cv low l -> Un_cv high l -> Un_cv u l.
Proof.
  intros between from_below from_above e positive.
  destruct (from_below e positive) as [a near_low], (from_above e positive) as [c near_high].
  exists (Nat.max a c). intros n [late_a late_c]%Nat.max_lub_iff.
  generalize (between n), (near_low n late_a), (near_high n late_c). unfold R_dist. split_Rabs; lra.
Qed.

(** Limits pass through a quotient, ... *)
Lemma limit_div u v l m : Un_cv u l -> Un_cv v m -> m <> 0 -> Un_cv (fun n => u n / v n) (l / m).
Proof. intros above below nonzero. apply CV_mult, (continuity_seq Rinv); auto. reg. Qed.

(** ... a logarithm, ... *)
Lemma limit_ln u l : Un_cv u l -> 0 < l -> Un_cv (fun n => ln (u n)) (ln l).
Proof.
  intros limit positive. apply continuity_seq, limit. apply derivable_continuous_pt.
  exists (/ l). now apply derivable_pt_lim_ln.
Qed.

(** ... an exponential, ... *)
Lemma limit_exp u l : Un_cv u l -> Un_cv (fun n => exp (u n)) (exp l).
Proof. apply continuity_seq, derivable_continuous_pt, derivable_pt_exp. Qed.

(** ... a positive part, ... *)
Lemma limit_positive_part u l : Un_cv u l -> Un_cv (fun n => Rmax (u n) 0) (Rmax l 0).
Proof.
  intros limit e positive. destruct (limit e positive) as [a near]. exists a. intros n close%near.
  revert close. unfold R_dist, Rmax. repeat destruct Rle_dec; split_Rabs; lra.
Qed.

(** ... and a finite sum. *)
Lemma limit_sum {A} (xs : list A) u l : (forall x, In x xs -> Un_cv (fun n => u n x) (l x)) ->
  Un_cv (fun n => sum xs (u n)) (sum xs l).
Proof. induction xs; simpl; intros limits; [apply limit_constant|apply CV_plus; auto]. Qed.

(** The logarithm lies between 1 - 1/x and x - 1. *)
Lemma ln_bounds x : 0 < x -> (x - 1) / x <= ln x <= x - 1.
Proof.
  intros positive. pose proof (exp_ineq1_le (ln x)) as above.
  pose proof (exp_ineq1_le (- ln x)) as below.
  rewrite exp_Ropp in below. rewrite exp_ln in above, below by auto.
  replace ((x - 1) / x) with (1 - / x) by (field; lra). lra.
Qed.
