(** * Lemma 4: boosts can be made independent over the rationals *)

From Coq Require Import List ZArith Znumtheory QArith Qreals Reals Lra Lia Permutation Sorted.
From CounterBoost Require Import Statements Sums Floors Strings Rationalise Primes Procedure.
Import ListNotations.
Local Open Scope R_scope.

(** ** Larger boosts get larger epsilons *)

(** The members of a list can be numbered by increasing boost, with ties broken in any way. *)
Lemma ranking_exists (b : context -> R) : forall n xs, length xs = n -> exists rank :
  context -> nat,
  forall s, In s xs -> (rank s < n)%nat /\
  forall t, In t xs -> (rank s = rank t -> s = t) /\ (b s < b t -> (rank s < rank t)%nat).
Proof.
  induction n as [|n IH]; intros xs long.
  { destruct xs; [|discriminate]. now exists (fun _ => 0%nat). }
  destruct (least_member xs (fun _ => true) b) as [none|(a & member & _ & least)].
  { destruct xs as [|x xs]; [discriminate|]. discriminate (none x (in_eq _ _)). }
  destruct (in_split _ _ member) as (left & right & ->).
  destruct (IH (left ++ right)) as [rank ranks]; [rewrite app_length in *; simpl in long; lia|].
  assert (rest : forall s, In s (left ++ a :: right) -> s <> a -> In s (left ++ right))
    by (intros s [->|inside]%in_elt_inv; tauto).
  exists (fun s => if string_eq_dec s a then 0%nat else S (rank s)). intros s s_in.
  destruct (string_eq_dec s a) as [->|s_other].
  - split; [lia|]. intros t _. destruct (string_eq_dec t a) as [->|]; split; auto; (lia || lra).
  - destruct (ranks s (rest s s_in s_other)) as [small ordered]. split; [lia|]. intros t t_in.
    destruct (string_eq_dec t a) as [->|t_other].
    + specialize (least s s_in eq_refl). split; [lia|lra].
    + destruct (ordered t (rest t t_in t_other)). split; auto with arith.
Qed.

(** Epsilons below the margin keep N, if the larger boost has the larger one. *)
Lemma epsilons_keep_N x y ex ey margin : margin < 1 - frac_part (x - y) ->
  0 < ex < margin -> 0 < ey < margin -> (y < x -> ey < ex) ->
  whole_places (x + ex - (y + ey)) = whole_places (x - y).
Proof.
  intros fits ex_small ey_small ordered. pose proof (frac_bounds (x - y)). unfold frac_part in *.
  destruct (Rlt_dec y x) as [larger|].
  - specialize (ordered larger). unfold whole_places. f_equal. apply floor_is. lra.
  - rewrite !whole_places_small; auto; lra.
Qed.

(** Roots grow with the prime. *)
Lemma root_lt p q : prime p -> (p < q)%Z -> 0 < root p < root q.
Proof.
  intros positive%prime_pos%IZR_lt larger%IZR_lt.
  split; [now apply sqrt_lt_R0|apply sqrt_lt_1_alt; lra].
Qed.

(** One policy's boosts after both lemmas: each is a rational plus [scale] times the root of a
    prime of its own, and those primes are the ones numbered from [first]. *)
Record perturbed (w : workload) (b : policy) (q : nat -> Z) (first : nat)
    (whole : context -> R) (scale : R) (index : context -> nat) : Prop := {
  scale_rational : rational scale;
  scale_pos : 0 < scale;
  whole_rational : forall s, In s (contexts w b) -> rational (whole s);
  index_range : forall s, In s (contexts w b) ->
    (first <= index s < first + length (contexts w b))%nat;
  index_own : forall s t, In s (contexts w b) -> In t (contexts w b) -> index s = index t -> s = t;
  same_N : forall s t, In s (contexts w b) -> In t (contexts w b) ->
    whole_places (whole s + scale * root (q (index s)) - (whole t + scale * root (q (index t))))
    = passes b s t }.

(** Rationalise; then add to each boost the root of its prime, scaled to below the margin. *)
Lemma perturb_one w b q first last : (first + length (contexts w b) <= last)%nat ->
  (forall i, prime (q i)) -> (forall i j, (i < j <= last)%nat -> (q i < q j)%Z) ->
  exists whole scale index, perturbed w b q first whole scale index.
Proof.
  intros enough primes increasing.
  destruct (rationalise_holds w b) as (rounded & [_ same] & is_rational).
  destruct (margin_exists (contexts w b) (boost rounded)) as (margin & positive & fits).
  assert (top : 0 < root (q last)) by now apply sqrt_lt_R0, IZR_lt, prime_pos.
  destruct (small_rational (margin / root (q last))) as (scale & scale_is_rational & scale_small);
    [now apply Rdiv_lt_0_compat|].
  assert (scale * root (q last) < margin)
    by (replace margin with (margin / root (q last) * root (q last)) by (field; lra); nra).
  destruct (ranking_exists (boost rounded) _ (contexts w b) eq_refl) as [rank ranks].
  assert (ordered : forall i j, (i < j <= last)%nat -> 0 < scale * root (q i) < scale * root (q j)).
  { intros i j range. pose proof (root_lt _ _ (primes i) (increasing i j range)). nra. }
  exists (boost rounded), scale, (fun s => (first + rank s)%nat). constructor; auto; try tauto.
  - intros s [small _]%ranks. lia.
  - intros s t s_in t_in equal. apply (ranks s s_in); auto. lia.
  - intros s t s_in t_in. rewrite <- same by auto.
    destruct (ranks s s_in) as [s_small _], (ranks t t_in) as [t_small t_ordered].
    destruct (ordered (first + rank s)%nat last), (ordered (first + rank t)%nat last); try lia.
    apply epsilons_keep_N with margin; auto; try lra.
    intros larger%(t_ordered s s_in). apply ordered. lia.
Qed.

(** Some integer c lifts each target above the start of its own context. *)
Lemma shift_exists (xs : list context) (low high : context -> R) :
  exists c, forall s, In s xs -> low s < high s + IZR c.
Proof.
  destruct (least_member xs (fun _ => true) (fun s => high s - low s))
    as [none|(a & _ & _ & least)].
  - exists 0%Z. intros s inside. discriminate (none s inside).
  - exists (up (low a - high a)). intros s inside. specialize (least s inside eq_refl).
    pose proof (archimed (low a - high a)). simpl in least. lra.
Qed.

(** ** Independence *)

(** A map that is one-to-one on a list without repeats gives a list without repeats. *)
Lemma distinct_map {A B} (f : A -> B) xs : NoDup xs ->
  (forall x y, In x xs -> In y xs -> f x = f y -> x = y) -> NoDup (map f xs).
Proof.
  induction 1 as [|x xs fresh _ IH]; intros injective; simpl in *; constructor; auto.
  intros (y & equal & inside)%in_map_iff. rewrite (injective y x) in inside; auto.
Qed.

(** What it means for a dimension to be one of the basis. *)
Lemma in_dimensions B e : In e (dimensions B) <->
  match e with Start s | Target s => In s (W B) | _ => True end.
Proof.
  unfold dimensions. simpl. rewrite in_app_iff, !in_map_iff.
  destruct e; split; eauto 6; intros [|[|[(t & same & inside)|(t & same & inside)]]]; congruence.
Qed.

(** No dimension is listed twice. *)
Lemma dimensions_distinct B : NoDup (W B) -> NoDup (dimensions B).
Proof.
  intros distinct. repeat constructor; simpl; rewrite ?in_app_iff, ?in_map_iff.
  - intros [|[(s & same & _)|(s & same & _)]]; discriminate.
  - intros [(s & same & _)|(s & same & _)]; discriminate.
  - apply distinct_app; try (apply distinct_map; auto; congruence).
    intros e (s & <- & _)%in_map_iff (t & same & _)%in_map_iff. discriminate.
Qed.

(** A finite sum of rationals is rational. *)
Lemma rational_sum {A} (xs : list A) f :
  (forall x, In x xs -> rational (f x)) -> rational (sum xs f).
Proof. apply (field_sum []). Qed.

(** A basis is independent if each number in it, but for 1, brings a root of its own. *)
Lemma independent_by_roots B (own : dimension -> Z) (whole scale : dimension -> R) :
  let irrational := tl (dimensions B) in
  NoDup (map own irrational) -> (forall e, prime (own e)) ->
  (forall e, In e irrational ->
     rational (whole e) /\ rational (scale e) /\ 0 < scale e /\
       base B e = whole e + scale e * root (own e)) ->
  forall v, value B v = 0 -> forall e, In e (dimensions B) -> Q2R (v e) = 0.
Proof.
  intros irrational distinct primes shape v zero.
  assert (coefficient : forall e, rational (Q2R (v e))) by (intros e; now exists (v e)).
  change (Q2R (v One) * 1 + sum irrational (fun e => Q2R (v e) * base B e) = 0) in zero.
  assert (others : forall e, In e irrational -> Q2R (v e) = 0).
  { intros e inside. destruct (shape e inside) as (_ & _ & positive & _).
    enough (Q2R (v e) * scale e = 0) by nra.
    apply (roots_independent irrational own (fun e => Q2R (v e) * scale e)); auto.
    - intros d d_in. apply rational_mult; auto. now apply shape.
    - rewrite (sum_ext _ _ (fun e => Q2R (v e) * whole e + Q2R (v e) * scale e * root (own e))),
        sum_plus in zero by (intros d (_ & _ & _ & ->)%shape; ring).
      replace (sum _ _) with (-1 * (Q2R (v One) + sum irrational (fun e => Q2R (v e) * whole e)))
        by lra.
      apply rational_mult, rational_plus, rational_sum; auto using rational_integer.
      intros d d_in. apply rational_mult; auto. now apply shape. }
  intros e [<-|inside]; auto. rewrite sum_zero in zero; [lra|]. intros d ->%others. ring.
Qed.

(** A policy with the same window, and other boosts. *)
Definition with_boosts (b : policy) (boosts : context -> R) : policy :=
  {| window := window b; boost := boosts |}.

(** ** The basis

    Of 2D + 1 primes, the start takes the first D, the target the next D, and epsilon the last. *)

Section Construction.
Variables (w : workload) (b b' : policy) (q : nat -> Z) (shift : Z).
Variables (whole whole' : context -> R) (scale scale' : R) (index index' : context -> nat).
Let D := length (contexts w b).
Hypothesis same_W : contexts w b' = contexts w b.
Hypothesis primes : forall i, prime (q i).
Hypothesis increasing : forall i j, (i < j <= D + D)%nat -> (q i < q j)%Z.
Hypothesis of_start : perturbed w b q 0 whole scale index.
Hypothesis of_target : perturbed w b' q D whole' scale' index'.

Definition built : basis :=
  {| W := contexts w b;
     start := fun s => whole s + scale * root (q (index s));
     target := fun s => whole' s + scale' * root (q (index' s)) + IZR shift;
     epsilon := root (q (D + D)%nat) |}.

(** Which of the primes a dimension has. *)
Let number (e : dimension) : nat :=
  match e with Start s => index s | Target s => index' s | _ => (D + D)%nat end.

(** The dimensions other than 1 are epsilon, and a start and a target for each context. *)
Lemma irrational_dimension e : In e (tl (dimensions built)) ->
  e = Epsilon \/ exists s, In s (contexts w b) /\ (e = Start s \/ e = Target s).
Proof.
  intros [<-|[(s & <- & inside)%in_map_iff|(s & <- & inside)%in_map_iff]%in_app_or]; eauto.
Qed.

(** The starts' numbers lie below D, and the targets' from D to below 2D. *)
Lemma number_ranges s : In s (contexts w b) -> (index s < D /\ D <= index' s < D + D)%nat.
Proof.
  intros inside. pose proof (index_range _ _ _ _ _ _ _ of_start s inside) as start_range.
  pose proof (index_range _ _ _ _ _ _ _ of_target s) as target_range.
  rewrite same_W in target_range. specialize (target_range inside). unfold D. lia.
Qed.

(** So no two dimensions share a prime. *)
Lemma own_prime d e : In d (tl (dimensions built)) -> In e (tl (dimensions built)) ->
  q (number d) = q (number e) -> d = e.
Proof.
  intros d_is%irrational_dimension e_is%irrational_dimension same_prime.
  assert (in_range : forall x,
    x = Epsilon \/ (exists s, In s (contexts w b) /\ (x = Start s \/ x = Target s)) ->
            (number x <= D + D)%nat)
    by (intros x [->|(s & ?%number_ranges & [-> | ->])]; simpl; lia).
  assert (same_number : number d = number e).
  { pose proof (in_range d d_is). pose proof (in_range e e_is).
    pose proof (increasing (number d) (number e)). pose proof (increasing (number e) (number d)).
    lia. }
  (* Equal numbers lie in one range, so both dimensions are of one kind. *)
  clear same_prime in_range.
  destruct d_is as [->|(s & s_in & [-> | ->])], e_is as [->|(t & t_in & [-> | ->])]; auto;
    try pose proof (number_ranges s s_in); try pose proof (number_ranges t t_in);
    simpl in same_number; try lia.
  - f_equal. now apply of_start.
  - f_equal. apply of_target; now rewrite ?same_W.
Qed.

(** Each is a rational, plus a positive rational times its root. So they are independent. *)
Lemma built_independent v : value built v = 0 -> forall e, In e (dimensions built) -> Q2R (v e) = 0.
Proof.
  apply (independent_by_roots built (fun e => q (number e))
    (fun e => match e with Start s => whole s | Target s => whole' s + IZR shift | _ => 0 end)
    (fun e => match e with Start _ => scale | Target _ => scale' | _ => 1 end)); auto.
  - apply distinct_map, own_prime.
    now apply (NoDup_cons_iff One), (dimensions_distinct built), strings_distinct.
  - intros e [->|(s & inside & [-> | ->])]%irrational_dimension; simpl.
    + repeat split; auto using rational_integer; lra.
    + repeat split; now apply of_start.
    + rewrite <- same_W in inside. destruct of_target.
      repeat split; auto using rational_integer, rational_plus. ring.
Qed.

End Construction.

(** For any two policies there is a good basis whose starts and targets have their N. *)
Theorem basis_exists w b b' : window b' = window b -> exists B, good B /\ W B = contexts w b /\
  same_policy w b (with_boosts b (start B)) /\ same_policy w b' (with_boosts b' (target B)).
Proof.
  intros same_W%(same_contexts w). set (D := length (contexts w b)).
  destruct (increasing_primes (D + D)) as (q & primes & increasing).
  destruct (perturb_one w b q 0 (D + D)) as (whole & scale & index & of_start); auto; [lia|].
  destruct (perturb_one w b' q D (D + D)) as (whole' & scale' & index' & of_target); auto;
    [rewrite same_W; lia|].
  destruct (shift_exists (contexts w b) (fun s => whole s + scale * root (q (index s)))
              (fun s => whole' s + scale' * root (q (index' s)))) as [shift lifts].
  exists (built w b q shift whole whole' scale scale' index index'). repeat split.
  - apply strings_distinct.
  - now apply sqrt_lt_R0, IZR_lt, prime_pos.
  - exact lifts.
  - now apply (built_independent w b b').
  - apply of_start.
  - intros s t s_in t_in. rewrite <- (same_N _ _ _ _ _ _ _ of_target) by auto.
    unfold passes, whole_places. simpl. do 2 f_equal. ring.
Qed.

(** Lemma 4 is that basis without epsilon. *)
Theorem perturb_holds : perturb.
Proof.
  intros w b b' same_window.
  destruct (basis_exists w b b' same_window) as (B & is_good & same_W & same_start & same_target).
  exists (with_boosts b (start B)), (with_boosts b' (target B)). rewrite <- same_W.
  split; [auto|]. split; [auto|]. split; [apply is_good|]. intros r0 r r' total s inside.
  set (v := fun e =>
    match e with One => - r0 | Epsilon => 0 | Start s => r s | Target s => r' s end%Q).
  assert (zero : value B v = 0).
  { unfold value, dimensions. simpl in *. rewrite sum_app, !sum_map, <- sum_plus. simpl.
    rewrite total, Q2R_opp, RMicromega.Q2R_0. ring. }
  split; apply eqR_Qeq; rewrite RMicromega.Q2R_0;
    [apply (independent B is_good v zero (Start s))|
       apply (independent B is_good v zero (Target s))];
    now apply in_dimensions.
Qed.
