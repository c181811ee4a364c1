(** * The raising procedure of Theorem 4, and what the paper says of it

    Like Statements.v, this file proves nothing. The main theorem does not depend on what it
    defines. Read it to see what the theorems named i1 to i5 and termination say. *)

From Coq Require Import List QArith Reals.
From CounterBoost Require Import Statements.
Import ListNotations.
Local Open Scope R_scope.

(** ** The basis *)

Notation context := (list nat) (only parsing).

(** All contexts W, the two perturbed boost functions, and one more irrational number. *)
Record basis := { W : list context; start : context -> R; target : context -> R; epsilon : R }.

Inductive dimension := One | Epsilon | Start (s : context) | Target (s : context).

Definition dimensions (B : basis) : list dimension :=
  One :: Epsilon :: map Start (W B) ++ map Target (W B).

Definition base (B : basis) (e : dimension) : R :=
  match e with One => 1 | Epsilon => epsilon B | Start s => start B s | Target s => target B s end.

(** The number that a vector of rationals stands for. *)
Definition value (B : basis) (v : dimension -> Q) : R :=
  sum (dimensions B) (fun e => Q2R (v e) * base B e).

(** What Lemma 4 provides. *)
Record good (B : basis) : Prop := {
  distinct_contexts : NoDup (W B);
  epsilon_pos : 0 < epsilon B;
  start_below : forall s, In s (W B) -> start B s < target B s;
  independent : forall v, value B v = 0 -> forall e, In e (dimensions B) -> Q2R (v e) = 0 }.

(** The vector of x has c in dimension e. *)
Definition has (B : basis) (e : dimension) (c x : R) : Prop :=
  exists v, value B v = x /\ Q2R (v e) = c.

(** ** The steps *)

(** The boosts, and which contexts have arrived at their target. *)
Record state := { now : context -> R; arrived : context -> bool }.

Definition initial (B : basis) : state := {| now := start B; arrived := fun _ => false |}.

(** Membership of W+ and of W0. *)
Definition rising (B : basis) (x : state) (s : context) : Prop := In s (W B) /\ arrived x s = false.
Definition fixed (B : basis) (x : state) (s : context) : Prop := In s (W B) /\ arrived x s = true.

(** The elements of D_a and of D_c. *)
Definition to_target (B : basis) (x : state) (r : context) : R := target B r - now x r.
Definition to_crossing (x : state) (f r : context) : R := frac_part (now x f - now x r).

(** Add an amount to all of W+. *)
Definition raise (x : state) (amount : R) : state :=
  {| now := fun s => if arrived x s then now x s else now x s + amount; arrived := arrived x |}.

(** Move r to W0. *)
Definition settle (x : state) (r : context) : state :=
  {| now := now x; arrived := fun s => if list_eq_dec Nat.eq_dec s r then true else arrived x s |}.

(** Case 1: r gives I_a, and I_a < I_c. *)
Record target_first (B : basis) (x : state) (r : context) : Prop := {
  arriver : rising B x r;
  least_to_target : forall s, rising B x s -> to_target B x r <= to_target B x s;
  before_crossings : forall g s, fixed B x g -> rising B x s ->
    to_target B x r < to_crossing x g s }.

(** Case 2: f and r give I_c, I_c < I_a, and q is within the paper's two bounds. *)
Record crossing_first (B : basis) (x : state) (f r : context) (q : Q) : Prop := {
  anchor : fixed B x f;
  mover : rising B x r;
  least_to_crossing : forall g s, fixed B x g -> rising B x s ->
    to_crossing x f r <= to_crossing x g s;
  before_targets : forall s, rising B x s -> to_crossing x f r < to_target B x s;
  q_pos : 0 < Q2R q;
  first_bound : let touching := raise x (to_crossing x f r) in
    forall s t, In s (W B) -> In t (W B) ->
    Q2R q * epsilon B < 1 - frac_part (now touching s - now touching t);
  second_bound : forall s, rising B x s ->
    Q2R q * epsilon B < to_target B (raise x (to_crossing x f r)) s }.

Definition after_target (B : basis) (x : state) (r : context) : state :=
  settle (raise x (to_target B x r)) r.

Definition after_crossing (B : basis) (x : state) (f r : context) (q : Q) : state :=
  raise x (to_crossing x f r + Q2R q * epsilon B).

Inductive move (B : basis) (x : state) : state -> Prop :=
| reach_target r : target_first B x r -> move B x (after_target B x r)
| cross f r q : crossing_first B x f r q -> move B x (after_crossing B x f r q).

(** The states after n steps, for any choice of q at each. *)
Inductive run (B : basis) : nat -> state -> Prop :=
| no_steps : run B 0 (initial B)
| one_more_step n x y : run B n x -> move B x y -> run B (S n) y.

(** ** The invariants *)

Definition always (P : basis -> state -> Prop) : Prop := forall B n x, good B -> run B n x -> P B x.

(** 1 in the target dimension of one context, and 0 in that of the others. *)
Definition only_target_of (B : basis) (a : context) (x : R) : Prop :=
  forall s, In s (W B) -> has B (Target s) (if list_eq_dec Nat.eq_dec s a then 1 else 0) x.

Definition i1 : Prop := always (fun B x =>
  (forall r s, rising B x r -> In s (W B) -> has B (Target r) 0 (now x s)) /\
  (forall f, fixed B x f -> only_target_of B f (now x f)) /\
  (forall r s, target_first B x r -> rising B x s ->
     only_target_of B r (now (after_target B x r) s)) /\
  (forall f r q s, crossing_first B x f r q -> rising B x s ->
     only_target_of B f (now (after_crossing B x f r q) s))).

Definition i2 : Prop := always (fun B x =>
  (forall s, In s (W B) -> has B Epsilon 0 (now (initial B) s)) /\
  (forall f, fixed B x f -> has B Epsilon 0 (now x f)) /\
  (forall r s, target_first B x r -> rising B x s ->
     has B Epsilon 0 (now (after_target B x r) s)) /\
  (forall f r q s, crossing_first B x f r q -> rising B x s ->
     let y := after_crossing B x f r q in
     has B Epsilon (Q2R q) (now y s) /\ has B Epsilon (- Q2R q) (to_target B y s) /\
     forall g, fixed B x g -> has B Epsilon (- Q2R q) (to_crossing y g s))).

Definition i3 : Prop := always (fun B x =>
  forall r s, rising B x r -> rising B x s -> to_target B x r = to_target B x s -> r = s).

(** No two differences of boosts are a whole number apart. With c = d: none is an integer. *)
Definition generic (B : basis) (boosts : context -> R) : Prop :=
  forall a b c d n, In a (W B) -> In b (W B) -> In c (W B) -> In d (W B) ->
  a <> b -> (a, b) <> (c, d) -> (boosts a - boosts b) - (boosts c - boosts d) <> IZR n.

Definition i4 : Prop := always (fun B x =>
  generic B (now x) /\
  forall f r g s, fixed B x f -> rising B x r -> fixed B x g -> rising B x s ->
    to_crossing x f r = to_crossing x g s -> (f, r) = (g, s)).

Definition i5 : Prop := always (fun B x =>
  forall r f s, rising B x r -> fixed B x f -> rising B x s ->
    to_target B x r <> to_crossing x f s).

(** ** Termination *)

(** How far the floors are from those of the targets. Each pair counts twice, once in each order. *)
Definition floor_distance (B : basis) (boosts : context -> R) : R :=
  sum (W B) (fun s => sum (W B) (fun t =>
    Rabs (IZR (Int_part (boosts s - boosts t) - Int_part (target B s - target B t))))).

Definition step_count (B : basis) : R := INR (length (W B)) + floor_distance B (start B) / 2.

(** Every run can go on until it has taken exactly that many steps, and has then arrived. *)
Definition termination : Prop :=
  forall B n x, good B -> run B n x ->
  (INR n < step_count B /\ exists y, move B x y) \/
  (INR n = step_count B /\ forall s, In s (W B) -> arrived x s = true /\ now x s = target B s).
