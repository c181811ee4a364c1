(** * A twin of the definitions that can be run

    Real numbers cannot be computed with, so here are [passes], [waiting] and [ratio] again over the
    rationals, proved equal to the originals. The tests hold these against the Python package. *)

From Coq Require Import List ZArith QArith Qround Qreals Reals Lra.
From CounterBoost Require Import Statements Sums Floors.
Import ListNotations.
Local Open Scope Q_scope.

(** A workload and a policy in rationals. The boosts are listed by context, in lexicographic order.
    *)
Record instance := { chances : list Q; transforms : list Q; width : nat; boosts : list Q }.

Definition sumQ {A} (xs : list A) (f : A -> Q) : Q := fold_right (fun x r => Qred (f x + r)) 0 xs.
Definition productQ {A} (xs : list A) (f : A -> Q) : Q :=
  fold_right (fun x r => Qred (f x * r)) 1 xs.

Section Instance.
Variable x : instance.

Let d := length (chances x).
Let p i := nth i (chances x) 0.
Let S_ i := nth i (transforms x) 0.
Let boostQ s := nth (fold_left (fun number i => number * d + i) s 0)%nat (boosts x) 0.

Definition workload_of : workload :=
  {| types := d; probability := fun i => Q2R (p i); transform := fun i => Q2R (S_ i) |}.

Definition policy_of : policy := {| window := width x; boost := fun s => Q2R (boostQ s) |}.

Definition contextsQ := strings d (2 * width x + 1).
Definition passesQ (s t : list nat) : nat := Z.to_nat (Qfloor (boostQ s - boostQ t)).
Definition tableQ : list (list nat) := map (fun s => map (passesQ s) contextsQ) contextsQ.
Definition meanQ : Q := sumQ (seq 0 d) (fun i => p i * S_ i).

Definition waitingQ (i : nat) : Q :=
  let M := width x in
  let U := list_max (concat tableQ) in
  let tagged := (U + M)%nat in
  let work v place := S_ (nth place v 0%nat) in
  let context v place := firstn (2 * M + 1) (skipn (place - M) v) in
  sumQ (filter (fun v => nth tagged v 0 =? i)%nat (strings d (2 * tagged + 1))) (fun v =>
    productQ v p / p i
    * productQ (seq 1 U) (fun k =>
        if (passesQ (context v tagged) (context v (tagged + k)) <? k)%nat
          then work v (tagged + k)%nat else 1)
    * productQ (seq 1 U) (fun l =>
        if (passesQ (context v (tagged - l)) (context v tagged) <? l)%nat
          then 1 else work v (tagged - l)%nat)
    * productQ (seq (U + 1) M) (fun m => work v (tagged + m)%nat))
  / productQ (seq 0 tagged) (fun _ => meanQ).

Definition ratioQ : Q := sumQ (seq 0 d) (fun i => p i * waitingQ i * S_ i) / meanQ.

(** ** The twin is equal to the original *)

Local Open Scope R_scope.

(** Sums agree. *)
Lemma sumQ_is {A} (xs : list A) f : Q2R (sumQ xs f) = sum xs (fun a => Q2R (f a)).
Proof.
  induction xs as [|a xs IH]; [apply RMicromega.Q2R_0|].
  cbn [sumQ sum fold_right]. rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_plus. now f_equal.
Qed.

(** Products agree. *)
Lemma productQ_is {A} (xs : list A) f : Q2R (productQ xs f) = product xs (fun a => Q2R (f a)).
Proof.
  induction xs as [|a xs IH]; [apply RMicromega.Q2R_1|].
  cbn [productQ product fold_right]. rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_mult. now f_equal.
Qed.

(** Quotients agree, even by 0, which both sides take to give 0. *)
Lemma quotient_is a c : Q2R (a / c) = Q2R a / Q2R c.
Proof.
  unfold Qdiv, Rdiv. rewrite Q2R_mult, RMicromega.Q2R_inv_ext. f_equal.
  destruct (Qeq_bool c 0) eqn:zero; auto. apply Qeq_bool_eq, Qeq_eqR in zero.
  now rewrite zero, RMicromega.Q2R_0, Rinv_0.
Qed.

(** N agrees. *)
Theorem passesQ_is s t : passesQ s t = passes policy_of s t.
Proof.
  unfold passesQ, passes. f_equal. symmetry. cbn [boost policy_of]. rewrite <- Q2R_minus.
  generalize (boostQ s - boostQ t)%Q. intros gap. apply floor_is.
  generalize (Qle_Rle _ _ (Qfloor_le gap)), (Qlt_Rlt _ _ (Qlt_floor gap)).
  unfold Q2R at 1 4. cbn [inject_Z Qnum Qden]. rewrite plus_IZR. lra.
Qed.

(** S agrees. *)
Lemma meanQ_is : Q2R meanQ = mean workload_of.
Proof. unfold meanQ. rewrite sumQ_is. apply sum_ext. intros. apply Q2R_mult. Qed.

(** Theorem 2's sum agrees. *)
Theorem waitingQ_is i : Q2R (waitingQ i) = waiting workload_of policy_of i.
Proof.
  assert (same_reach : list_max (concat tableQ) = reach workload_of policy_of).
  { unfold reach, tableQ. rewrite flat_map_concat_map. do 2 f_equal.
    apply map_ext. intros s. apply map_ext, passesQ_is. }
  unfold waitingQ, waiting. cbv zeta. rewrite same_reach, quotient_is, sumQ_is, productQ_is.
  f_equal.
  - apply sum_ext. intros v _. rewrite !Q2R_mult, quotient_is, !productQ_is.
    f_equal. f_equal; [f_equal|]; apply product_ext; intros k _; rewrite passesQ_is;
      cbn [window policy_of]; destruct (_ <? _)%nat; auto using RMicromega.Q2R_1.
  - apply product_constant. intros. apply meanQ_is.
Qed.

(** The ratio agrees. *)
Theorem ratioQ_is : Q2R ratioQ = ratio workload_of policy_of.
Proof.
  unfold ratioQ, ratio. rewrite quotient_is, meanQ_is, sumQ_is. f_equal.
  apply sum_ext. intros i _. now rewrite !Q2R_mult, waitingQ_is.
Qed.

End Instance.
