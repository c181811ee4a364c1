(** * Finite sums and products *)

From Coq Require Import List Permutation Reals Lra Lia.
From CounterBoost Require Import Statements.
Import ListNotations.

Section AnyIndex.
Context {A : Type}.
Implicit Types (xs ys : list A) (f g : A -> R).

(** A sum depends only on the terms that it has. *)
Lemma sum_ext xs f g : (forall x, In x xs -> f x = g x) -> sum xs f = sum xs g.
Proof. induction xs as [|x xs IH]; intros same; simpl in *; [|rewrite same, IH]; auto. Qed.

(** So does a product. *)
Lemma product_ext xs f g : (forall x, In x xs -> f x = g x) -> product xs f = product xs g.
Proof. induction xs as [|x xs IH]; intros same; simpl in *; [|rewrite same, IH]; auto. Qed.

(** A sum splits where its list does. *)
Lemma sum_app xs ys f : sum (xs ++ ys) f = sum xs f + sum ys f.
Proof. induction xs as [|x xs IH]; simpl; [|rewrite IH]; ring. Qed.

(** So does a product. *)
Lemma product_app xs ys f : product (xs ++ ys) f = product xs f * product ys f.
Proof. induction xs as [|x xs IH]; simpl; [|rewrite IH]; ring. Qed.

(** Sums add. *)
Lemma sum_plus xs f g : sum xs (fun x => f x + g x) = sum xs f + sum xs g.
Proof. induction xs as [|x xs IH]; simpl; [|rewrite IH]; ring. Qed.

(** Products multiply. *)
Lemma product_mult xs f g : product xs (fun x => f x * g x) = product xs f * product xs g.
Proof. induction xs as [|x xs IH]; simpl; [|rewrite IH]; ring. Qed.

(** A common factor comes out of a sum. *)
Lemma sum_scale xs c f : sum xs (fun x => c * f x) = c * sum xs f.
Proof. induction xs as [|x xs IH]; simpl; [|rewrite IH]; ring. Qed.

(** A sum of zeros is zero. *)
Lemma sum_zero xs f : (forall x, In x xs -> f x = 0) -> sum xs f = 0.
Proof. induction xs as [|x xs IH]; intros zero; simpl in *; [|rewrite zero, IH]; auto; ring. Qed.

(** A product of ones is one. *)
Lemma product_one xs f : (forall x, In x xs -> f x = 1) -> product xs f = 1.
Proof. induction xs as [|x xs IH]; intros one; simpl in *; [|rewrite one, IH]; auto; ring. Qed.

(** Sums are monotone. *)
Lemma sum_le xs f g : (forall x, In x xs -> f x <= g x) -> sum xs f <= sum xs g.
Proof.
  induction xs as [|x xs IH]; intros below; simpl in *; [lra|]. apply Rplus_le_compat; auto.
Qed.

(** A sum of terms that are not negative is not negative. *)
Lemma sum_nonneg xs f : (forall x, In x xs -> 0 <= f x) -> 0 <= sum xs f.
Proof. intros signs. rewrite <- (sum_zero xs (fun _ => 0)); auto using sum_le. Qed.

(** It is at least each of them. *)
Lemma term_le_sum xs a f : (forall x, In x xs -> 0 <= f x) -> In a xs -> f a <= sum xs f.
Proof.
  intros signs (before & after & ->)%in_split. rewrite sum_app. simpl.
  enough (0 <= sum before f /\ 0 <= sum after f) by lra.
  split; apply sum_nonneg; auto with datatypes.
Qed.

(** Products of factors that are not negative are the same, and are monotone. *)
Lemma product_between xs f g : (forall x, In x xs -> 0 <= f x <= g x) ->
  0 <= product xs f <= product xs g.
Proof.
  induction xs as [|x xs IH]; simpl; intros each; [lra|]. destruct (each x), IH; auto. nra.
Qed.

(** The first half of that, alone. *)
Lemma product_nonneg xs f : (forall x, In x xs -> 0 <= f x) -> 0 <= product xs f.
Proof. intros each. apply (product_between xs f f). intros x ?%each. lra. Qed.

(** A product of positive factors is positive. *)
Lemma product_pos xs f : (forall x, In x xs -> 0 < f x) -> 0 < product xs f.
Proof.
  induction xs as [|x xs IH]; intros signs; simpl in *; [lra|]. apply Rmult_lt_0_compat; auto.
Qed.

(** Products of positive factors are monotone. *)
Lemma product_le xs f g : (forall x, In x xs -> 0 < f x <= g x) -> product xs f <= product xs g.
Proof. intros each. apply product_between. intros x ?%each. lra. Qed.

(** The order of the terms does not matter. *)
Lemma sum_permutation xs ys f : Permutation xs ys -> sum xs f = sum ys f.
Proof. induction 1; simpl; lra. Qed.

(** Nor does the order of the factors. *)
Lemma product_permutation xs ys f : Permutation xs ys -> product xs f = product ys f.
Proof. induction 1; simpl; try congruence; ring. Qed.

(** To leave terms out is to make them zero. *)
Lemma sum_filter xs keep f : sum (filter keep xs) f = sum xs (fun x => if keep x then f x else 0).
Proof. induction xs as [|x xs IH]; simpl; [|destruct (keep x); simpl]; lra. Qed.

(** A sum with one term that is not zero is that term. *)
Lemma sum_single xs a f : NoDup xs -> In a xs ->
  (forall x, In x xs -> x <> a -> f x = 0) -> sum xs f = f a.
Proof.
  intros distinct member others. destruct (in_split _ _ member) as (left & right & ->).
  apply NoDup_remove_2 in distinct. rewrite sum_app. simpl.
  rewrite !sum_zero; [ring| |]; intros x inside; apply others; auto with datatypes;
    intros ->; auto with datatypes.
Qed.

(** If two products differ in one factor, they differ by the ratio of that factor. *)
Lemma product_but_one xs a c f g : NoDup xs -> In a xs -> f a = g a * c ->
  (forall x, In x xs -> x <> a -> f x = g x) -> product xs f = product xs g * c.
Proof.
  intros distinct member at_a others. destruct (in_split _ _ member) as (left & right & ->).
  apply NoDup_remove_2 in distinct. rewrite !product_app. simpl.
  rewrite at_a, (product_ext left f g), (product_ext right f g); [ring| |];
    intros x inside; apply others; auto with datatypes; intros ->; auto with datatypes.
Qed.

(** The logarithm of a product is the sum of the logarithms. *)
Lemma ln_product xs f : (forall x, In x xs -> 0 < f x) ->
  ln (product xs f) = sum xs (fun x => ln (f x)).
Proof.
  induction xs as [|x xs IH]; intros signs; simpl in *; [apply ln_1|].
  rewrite ln_mult, IH; auto using product_pos.
Qed.

(** The exponential of a sum is the product of the exponentials. *)
Lemma exp_sum xs f : exp (sum xs f) = product xs (fun x => exp (f x)).
Proof. induction xs as [|x xs IH]; simpl; [apply exp_0|]. now rewrite exp_plus, IH. Qed.

(** Among the members of a list with some property, one has the least value, unless there is none.
    *)
Lemma least_member xs (wanted : A -> bool) f :
  (forall x, In x xs -> wanted x = false) \/
  exists a, In a xs /\ wanted a = true /\ forall x, In x xs -> wanted x = true -> f a <= f x.
Proof.
  induction xs as [|y xs [none|(a & member & is_wanted & least)]]; simpl; [tauto| |].
  - destruct (wanted y) eqn:y_wanted; [right; exists y | left; intros x [<-|inside]; auto].
    repeat split; auto. intros x [<-|inside] x_wanted; [lra|]. now rewrite none in x_wanted.
  - right. destruct (wanted y) eqn:y_wanted; [destruct (Rle_dec (f y) (f a))|];
      [exists y|exists a|exists a]; repeat split; auto;
      intros x [<-|inside] x_wanted; try specialize (least x inside x_wanted); try lra; congruence.
Qed.

(** Finitely many positive numbers have a positive lower bound. *)
Lemma positive_lower_bound xs f : (forall x, In x xs -> 0 < f x) ->
  exists low, 0 < low /\ forall x, In x xs -> low < f x.
Proof.
  intros signs. destruct (least_member xs (fun _ => true) f) as [none|(a & member & _ & least)].
  - exists 1. split; [lra|]. intros x inside. discriminate (none x inside).
  - specialize (signs a member). exists (f a / 2). split; [lra|].
    intros x inside. specialize (least x inside eq_refl). lra.
Qed.

End AnyIndex.

(** A sum can be indexed through a map. *)
Lemma sum_map {A B} (h : A -> B) xs f : sum (map h xs) f = sum xs (fun x => f (h x)).
Proof. induction xs; simpl; congruence. Qed.

(** So can a product. *)
Lemma product_map {A B} (h : A -> B) xs f : product (map h xs) f = product xs (fun x => f (h x)).
Proof. induction xs; simpl; congruence. Qed.

(** A sum over lists laid end to end is a double sum. *)
Lemma sum_flat_map {A B} (h : A -> list B) xs f :
  sum (flat_map h xs) f = sum xs (fun x => sum (h x) f).
Proof. induction xs; simpl; rewrite ?sum_app; congruence. Qed.

(** A double sum can be taken in either order. *)
Lemma sum_swap {A B} (xs : list A) (ys : list B) f :
  sum xs (fun x => sum ys (f x)) = sum ys (fun y => sum xs (fun x => f x y)).
Proof.
  induction xs as [|x xs IH]; simpl; [now rewrite sum_zero|]. now rewrite sum_plus, IH.
Qed.

(** ** Over ranges of numbers *)

(** A sum of n equal terms. *)
Lemma sum_constant n from c f : (forall k, (from <= k < from + n)%nat -> f k = c) ->
  sum (seq from n) f = INR n * c.
Proof.
  revert from. induction n as [|n IH]; intros from equal; [simpl; ring|].
  rewrite S_INR. simpl. rewrite equal, IH; [ring|intros; apply equal|]; lia.
Qed.

(** A product of n equal factors. *)
Lemma product_constant n from c f : (forall k, (from <= k < from + n)%nat -> f k = c) ->
  product (seq from n) f = c ^ n.
Proof.
  revert from. induction n as [|n IH]; intros from equal; simpl; auto.
  rewrite equal, IH; [ring|intros; apply equal|]; lia.
Qed.

(** A product over a range splits into its first m factors and the rest. *)
Lemma product_split from m n f :
  product (seq from (m + n)) f = product (seq from m) f * product (seq (from + m) n) f.
Proof. now rewrite seq_app, product_app. Qed.

(** The first factor can be taken off. *)
Lemma product_first from n f :
  product (seq from (S n)) f = f from * product (seq from n) (fun k => f (S k)).
Proof. simpl. now rewrite <- seq_shift, product_map. Qed.

(** So can the last. *)
Lemma product_last from n f :
  product (seq from (S n)) f = product (seq from n) f * f (from + n)%nat.
Proof. rewrite seq_S, product_app. simpl. ring. Qed.

(** A range can be moved. *)
Lemma product_offset offset from n f :
  product (seq (offset + from) n) f = product (seq from n) (fun k => f (offset + k)%nat).
Proof.
  revert from. induction n as [|n IH]; intros from; simpl; auto.
  now rewrite <- IH, Nat.add_succ_r.
Qed.

(** A range can be read backwards. *)
Lemma product_backwards n from f :
  product (seq from n) f = product (seq 1 n) (fun k => f (from + n - k)%nat).
Proof.
  revert from. induction n as [|n IH]; intros from; auto.
  rewrite (product_last 1).
  change (product (seq from (S n)) f) with (f from * product (seq (S from) n) f).
  rewrite IH, Rmult_comm. f_equal; [apply product_ext; intros|]; f_equal; lia.
Qed.

(** The first term of a sum can be taken off. *)
Lemma sum_first n f : sum (seq 0 (S n)) f = f 0%nat + sum (seq 0 n) (fun k => f (S k)).
Proof. simpl. now rewrite <- seq_shift, sum_map. Qed.

(** So can the last. *)
Lemma sum_last n f : sum (seq 0 (S n)) f = sum (seq 0 n) f + f n.
Proof. rewrite seq_S, sum_app. simpl. lra. Qed.

(** A sum splits into its first m terms and the rest. *)
Lemma sum_split m n f :
  sum (seq 0 (m + n)) f = sum (seq 0 m) f + sum (seq 0 n) (fun k => f (m + k)%nat).
Proof.
  induction n as [|n IH]; [rewrite Nat.add_0_r; simpl; lra|].
  rewrite Nat.add_succ_r, !sum_last, IH. lra.
Qed.

(** More terms that are not negative make a larger sum. *)
Lemma sum_longer m n f : (forall k, 0 <= f k) -> (m <= n)%nat -> sum (seq 0 m) f <= sum (seq 0 n) f.
Proof. intros signs. induction 1 as [|n]; [lra|]. rewrite sum_last. specialize (signs n). lra. Qed.

(** A sum of differences telescopes. *)
Lemma sum_telescopes n f : sum (seq 0 n) (fun k => f (S k) - f k) = f n - f 0%nat.
Proof. induction n as [|n IH]; [simpl|rewrite sum_last, IH]; lra. Qed.

(** A geometric sum. *)
Lemma sum_geometric n r : (1 - r) * sum (seq 0 n) (fun k => r ^ k) = 1 - r ^ n.
Proof. induction n as [|n IH]; [|rewrite sum_last, Rmult_plus_distr_l, IH]; simpl; ring. Qed.

(** A product of equal factors, and one other. *)
Lemma product_one_other n k a b : (k <= n)%nat ->
  product (seq 0 (S n)) (fun i => if Nat.eqb i k then a else b) = a * b ^ n.
Proof.
  induction 1 as [|n ? IH]; rewrite product_last; cbn [Nat.add].
  - rewrite Nat.eqb_refl, (product_constant _ _ b); [ring|].
    intros i ?. destruct (Nat.eqb_spec i k); auto; lia.
  - rewrite IH. destruct (Nat.eqb_spec (S n) k); [lia|simpl; ring].
Qed.

(** A range in reverse. *)
Lemma rev_seq n from : rev (seq from n) = map (fun k => from + n - 1 - k)%nat (seq 0 n).
Proof.
  induction n as [|n IH]; auto. rewrite seq_S, rev_unit, IH. simpl. rewrite <- seq_shift, map_map.
  f_equal; [|apply map_ext; intros]; lia.
Qed.

(** So a sum can be read backwards too. *)
Lemma sum_backwards n from f :
  sum (seq from n) f = sum (seq 0 n) (fun k => f (from + n - 1 - k)%nat).
Proof. now rewrite (sum_permutation _ _ f (Permutation_rev _)), rev_seq, sum_map. Qed.

(** Decide each comparison of natural numbers in the goal, and drop the impossible cases. *)
Ltac by_cases :=
  repeat match goal with
  | |- context [(?a <? ?b)%nat] => destruct (Nat.ltb_spec a b); try lia
  | |- context [(?a <=? ?b)%nat] => destruct (Nat.leb_spec a b); try lia
  | |- context [(?a =? ?b)%nat] => destruct (Nat.eqb_spec a b); try lia
  end.

(** A range holds a number once at most. *)
Lemma sum_one_at_most n j c : 0 <= c -> sum (seq 0 n) (fun i => if (i =? j)%nat then c else 0) <= c.
Proof.
  intros positive.
  eapply Rle_trans; [apply (sum_longer _ (S (n + j))); intros; by_cases; auto; try lra; lia|].
  rewrite (sum_single _ j); [by_cases; lra|apply seq_NoDup|apply in_seq; lia|intros; now by_cases].
Qed.
