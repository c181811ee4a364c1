(** * Square roots of distinct primes are independent over the rationals

    The paper cites this. We adjoin the roots one at a time, and show that no root of a further
    prime is ever among the numbers that we have. *)

From Coq Require Import List ZArith Znumtheory QArith Qreals Reals Lra Lia.
From CounterBoost Require Import Statements Sums Rationalise.
Import ListNotations.
Local Open Scope R_scope.

(** ** There are enough primes *)

(** Every integer above 1 has a prime factor. *)
Lemma prime_factor n : (1 < n)%Z -> exists p, prime p /\ (p | n)%Z.
Proof.
  induction n as [n IH] using (well_founded_induction (Z.lt_wf 0)). intros above.
  destruct (prime_dec n) as [is_prime|composite]; [exists n; auto using Z.divide_refl|].
  destruct (not_prime_divide n above composite) as (m & smaller & divides).
  destruct (IH m) as (p & is_prime & factor); try lia. exists p. eauto using Z.divide_trans.
Qed.

(** Euclid: beyond every number there is a prime. *)
Lemma larger_prime n : (0 <= n)%Z -> exists p, prime p /\ (n < p)%Z.
Proof.
  intros natural.
  assert (multiple : exists m, (0 < m /\ forall k, 0 < k <= n -> (k | m))%Z).
  { pattern n. apply natlike_ind; [exists 1%Z; split; lia| |auto].
    intros x x_natural (m & positive & divisible). exists (m * Z.succ x)%Z.
    split; [lia|]. intros k range.
    destruct (Z.eq_dec k (Z.succ x)) as [->|];
      [apply Z.divide_factor_r|apply Z.divide_mul_l, divisible; lia]. }
  destruct multiple as (m & positive & divisible).
  destruct (prime_factor (m + 1)) as (p & is_prime & factor); [lia|]. exists p. split; auto.
  pose proof (prime_ge_2 p is_prime). apply Z.nle_gt. intros small.
  apply Z.divide_add_cancel_r, Z.divide_pos_le in factor; [lia|lia|apply divisible; lia].
Qed.

(** So there are increasing primes q_0, ..., q_n. *)
Lemma increasing_primes n : exists q : nat -> Z,
  (forall i, prime (q i)) /\ forall i j, (i < j <= n)%nat -> (q i < q j)%Z.
Proof.
  induction n as [|n (q & primes & increasing)];
    [exists (fun _ => 2%Z); split; [intros; apply prime_2|lia]|].
  destruct (larger_prime (q n)) as (p & is_prime & larger);
    [pose proof (prime_ge_2 _ (primes n)); lia|].
  exists (fun i => if (i <=? n)%nat then q i else p). split; [intros i; by_cases; auto|].
  intros i j range. pose proof (increasing i j). pose proof (increasing i n).
  destruct (Nat.eq_dec i n) as [->|]; by_cases.
Qed.

(** ** The field that some roots generate *)

Definition root (n : Z) : R := sqrt (IZR n).

(** The square of the root of a positive integer. *)
Lemma root_square n : (0 < n)%Z -> root n * root n = IZR n.
Proof. intros positive%IZR_lt. apply sqrt_sqrt. lra. Qed.

(** A prime is positive. *)
Lemma prime_pos p : prime p -> (0 < p)%Z.
Proof. intros big%prime_ge_2. lia. Qed.

(** x + y sqrt p, with x and y in the field before. *)
Fixpoint in_field (primes : list Z) (z : R) : Prop :=
  match primes with
  | [] => rational z
  | p :: before => exists x y, in_field before x /\ in_field before y /\ z = x + y * root p
  end.

(** It holds the rationals, ... *)
Lemma field_rational primes : forall z, rational z -> in_field primes z.
Proof.
  induction primes as [|p before IH]; intros z is_rational; simpl; auto.
  exists z, 0. repeat split; auto using rational_integer. ring.
Qed.

(** ... so the integers, ... *)
Lemma field_integer primes n : in_field primes (IZR n).
Proof. apply field_rational, rational_integer. Qed.

(** ... and the roots. *)
Lemma field_root primes p : In p primes -> in_field primes (root p).
Proof.
  induction primes as [|q before IH]; [easy|]. intros [->|inside]; [exists 0, 1|exists (root p), 0];
    repeat split; auto using field_integer; ring.
Qed.

(** It is closed under sums, ... *)
Lemma field_plus primes : forall a c, in_field primes a -> in_field primes c ->
  in_field primes (a + c).
Proof.
  induction primes as [|p before IH]; [apply rational_plus|].
  intros a c (x & y & x_in & y_in & ->) (u & v & u_in & v_in & ->).
  exists (x + u), (y + v). repeat split; auto. ring.
Qed.

(** ... products, ... *)
Lemma field_mult primes : Forall prime primes ->
  forall a c, in_field primes a -> in_field primes c -> in_field primes (a * c).
Proof.
  induction 1 as [|p before is_prime _ IH]; [apply rational_mult|].
  intros a c (x & y & x_in & y_in & ->) (u & v & u_in & v_in & ->).
  exists (x * u + y * v * IZR p), (x * v + y * u).
  repeat split; auto using field_plus, field_integer.
  rewrite <- (root_square p) by now apply prime_pos. ring.
Qed.

#[local] Hint Resolve field_rational field_integer field_plus field_mult : field.

(** ... and inverses. *)
Lemma field_inv primes : Forall prime primes -> forall z, in_field primes z ->
  in_field primes (/ z).
Proof.
  induction 1 as [|p before is_prime primes IH]; [apply rational_inv|].
  intros z (x & y & x_in & y_in & z_is).
  destruct (Req_dec z 0) as [->|nonzero]; [rewrite Rinv_0; apply field_integer|].
  destruct (Req_dec (x - y * root p) 0) as [degenerate|conjugate].
  - exists (/ (x + x)), 0. repeat split; auto with field. replace z with (x + x) by lra. ring.
  - set (norm := x * x + y * y * IZR (- p)).
    assert (norm_in : in_field before (/ norm)) by (unfold norm; auto 6 with field).
    exists (x * / norm), (-1 * y * / norm). repeat split; auto with field.
    replace norm with (z * (x - y * root p)); [field; auto|].
    unfold norm. rewrite opp_IZR, <- (root_square p), z_is by now apply prime_pos. ring.
Qed.

#[local] Hint Resolve field_inv : field.

(** It is closed under finite sums. *)
Lemma field_sum {A} primes (xs : list A) f :
  (forall x, In x xs -> in_field primes (f x)) -> in_field primes (sum xs f).
Proof. induction xs; simpl; auto 6 with field. Qed.

(** ** What is not in it *)

(** If p divides p m only once, p m is not the square of a fraction. *)
Lemma no_rational_root p m : prime p -> ~ (p | m)%Z ->
  forall den, (0 < den)%Z -> forall num, (num * num <> p * m * den * den)%Z.
Proof.
  intros is_prime once den. pose proof (prime_ge_2 p is_prime).
  induction den as [den IH] using (well_founded_induction (Z.lt_wf 0)). intros positive num square.
  assert (halve : forall n, (p | n * n)%Z -> (p | n)%Z) by (intros n [|]%prime_mult; auto).
  destruct (halve num) as [num' ->]; [exists (m * den * den)%Z; lia|].
  assert (smaller : (m * (den * den) = num' * num' * p)%Z) by (apply Z.mul_reg_l with p; lia).
  destruct (prime_mult p is_prime m (den * den)) as [|[den' ->]%halve];
    [now exists (num' * num')%Z|auto|].
  apply (IH den') with num'; [nia|nia|]. apply Z.mul_reg_l with p; lia.
Qed.

(** Nor is its root in a field whose primes do not include p. *)
Lemma root_not_in_field primes : Forall prime primes -> NoDup primes ->
  forall p m z, prime p -> ~ In p primes -> ~ (p | m)%Z -> z * z = IZR (p * m) ->
    ~ in_field primes z.
Proof.
  induction 1 as [|q before q_prime primes IH]; intros distinct p m z is_prime fresh once square.
  - intros [[num den] ->].
    apply (no_rational_root p m is_prime once (Z.pos den) eq_refl num), eq_IZR.
    rewrite 2 (mult_IZR _ (Z.pos den)), <- square, mult_IZR. unfold Q2R. simpl. field.
    now apply not_0_IZR.
  - apply NoDup_cons_iff in distinct as [q_fresh distinct]. specialize (IH distinct).
    apply not_in_cons in fresh as [different fresh]. intros (x & y & x_in & y_in & z_is).
    pose proof (root_square q (prime_pos q q_prime)) as q_square.
    destruct (Req_dec y 0) as [->|y_nonzero]; [|destruct (Req_dec x 0) as [->|x_nonzero]].
    + apply (IH p m z); auto. now replace z with x by lra.
    + apply (IH p (m * q)%Z (y * IZR q)); auto with field.
      * intros [|divides]%prime_mult; auto using prime_div_prime.
      * rewrite Z.mul_assoc, mult_IZR, <- square, z_is, <- q_square. ring.
    + apply (IH q 1%Z (root q)); auto.
      * pose proof (prime_ge_2 q q_prime). intros one%Z.divide_pos_le; lia.
      * now rewrite Z.mul_1_r.
      * replace (root q) with ((IZR (p * m) + -1 * (x * x + y * y * IZR q)) * / (2 * x * y)).
        -- apply field_mult; auto 7 with field.
        -- rewrite <- square, z_is, <- q_square. field. auto.
Qed.

(** A rational combination of roots of distinct primes is rational only if it is empty. *)
Theorem roots_independent {A} (xs : list A) (q : A -> Z) (c : A -> R) :
  NoDup (map q xs) -> (forall x, prime (q x)) -> (forall x, In x xs -> rational (c x)) ->
  rational (sum xs (fun x => c x * root (q x))) -> forall x, In x xs -> c x = 0.
Proof.
  intros distinct primes coefficients total x inside.
  destruct (Req_dec (c x) 0) as [|nonzero]; auto. exfalso.
  destruct (in_split _ _ inside) as (left & right & ->).
  rewrite map_app in distinct. apply NoDup_remove in distinct as [distinct fresh].
  rewrite <- map_app in *. set (others := map q (left ++ right)) in *.
  assert (all_prime : Forall prime others)
    by (apply Forall_forall; intros p (y & <- & _)%in_map_iff; auto).
  pose proof (prime_ge_2 _ (primes x)).
  apply (root_not_in_field others all_prime distinct (q x) 1 (root (q x))); auto.
  - intros one%Z.divide_pos_le; lia.
  - rewrite Z.mul_1_r. apply root_square. lia.
  - set (term := fun y => c y * root (q y)) in *.
    replace (root (q x))
      with ((sum (left ++ x :: right) term + -1 * sum (left ++ right) term) * / c x)
      by (rewrite !sum_app; simpl; unfold term at 2; field; auto).
    assert (in_field others (sum (left ++ right) term)); [|auto 6 with field].
    apply field_sum. intros y y_in. apply field_mult; auto; [|now apply field_root, in_map].
    apply field_rational, coefficients. rewrite in_app_iff in *. simpl. tauto.
Qed.
