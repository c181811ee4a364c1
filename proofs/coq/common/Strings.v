(** * Strings of types, and the contexts among them *)

From Coq Require Import List Reals Lia FinFun.
From CounterBoost Require Import Statements.
Import ListNotations.
Local Open Scope nat_scope.

(** [strings d n] holds just the lists of length n over the types below d. *)
Lemma in_strings d n v : In v (strings d n) <-> length v = n /\ Forall (fun i => i < d) v.
Proof.
  revert v. induction n as [|n IH]; intros v; simpl.
  - split; [intros [<-|[]]; auto|]. destruct v; [auto|intros [long _]; discriminate].
  - rewrite in_flat_map. split.
    + intros (i & small%in_seq & (rest & <- & [<- typed]%IH)%in_map_iff).
      split; auto. constructor; [lia|auto].
    + intros [long typed]. destruct typed as [|i rest small typed]; [discriminate|].
      exists i. split; [apply in_seq; lia|]. apply in_map, IH. auto.
Qed.

(** Two lists with no repeats and no common member make one with no repeats. *)
Lemma distinct_app {A} (xs ys : list A) :
  NoDup xs -> NoDup ys -> (forall x, In x xs -> ~ In x ys) -> NoDup (xs ++ ys).
Proof.
  induction 1 as [|x xs fresh _ IH]; intros distinct apart; simpl in *; auto.
  constructor; auto. rewrite in_app_iff. firstorder.
Qed.

(** No string is listed twice. *)
Lemma strings_distinct d n : NoDup (strings d n).
Proof.
  induction n as [|n IH]; simpl; [repeat constructor; auto|].
  induction (seq_NoDup d 0) as [|i others fresh _ rest]; simpl; [constructor|].
  apply distinct_app; auto.
  - apply Injective_map_NoDup; auto. intros u v same. congruence.
  - intros v (u & <- & _)%in_map_iff (j & inside & (u' & same & _)%in_map_iff)%in_flat_map.
    congruence.
Qed.

(** Strings can be told apart. *)
Definition string_eq_dec : forall s t : list nat, {s = t} + {s <> t} := list_eq_dec Nat.eq_dec.

(** A type is one of the workload's when it is below d. *)
Lemma in_all_types w i : In i (all_types w) <-> i < types w.
Proof. unfold all_types. rewrite in_seq. lia. Qed.

(** The job that owns a context has one of the workload's types. *)
Lemma own_type_in w b s : In s (contexts w b) -> In (own_type b s) (all_types w).
Proof.
  intros [long typed]%in_strings. rewrite Forall_forall in typed.
  apply in_all_types, typed, nth_In. lia.
Qed.

(** Policies with one window have the same contexts. *)
Lemma same_contexts w b b' : window b' = window b -> contexts w b' = contexts w b.
Proof. unfold contexts. now intros ->. Qed.

(** U bounds every entry of N. *)
Lemma passes_le_reach w b s t :
  In s (contexts w b) -> In t (contexts w b) -> passes b s t <= reach w b.
Proof.
  intros s_in t_in. pose proof (le_n (reach w b)) as bounded.
  apply list_max_le in bounded. rewrite Forall_forall in bounded.
  apply bounded, in_flat_map. exists s. auto using in_map.
Qed.

(** A stretch of a list, entry by entry. *)
Lemma stretch_by_entries (v : list nat) : forall from n, from + n <= length v ->
  firstn n (skipn from v) = map (fun j => nth (from + j) v 0) (seq 0 n).
Proof.
  induction v as [|x v IH]; intros [|from] [|n] fits; simpl in fits; try lia; auto.
  - simpl. f_equal. rewrite <- seq_shift, map_map. apply (IH 0). lia.
  - apply (IH from (S n)). lia.
Qed.
