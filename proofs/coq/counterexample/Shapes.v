(** * The windows that the bound looks at, and what each is worth

    The tagged job is the one whose tail we bound. *)

From Coq Require Import Arith Bool List Reals Lra Lia.
From CounterBoost Require Import Statements Queue Counterexample Sums Expectation Jobs Rule Terms.
Import ListNotations.

Local Notation w := odd_workload.

Definition is_type (wanted i : nat) : R := if (i =? wanted)%nat then 1 else 0.

(** Whose sizes delay a tagged job at place d of a window. At place 0 it is a C, which passes the
    job before it. At place 1 it is no C, and a C after it passes it. With [extra], the job at place
    1 goes first in any case. *)
Definition delays (d : nat) (extra : bool) (p i : nat) : bool :=
  match d with
  | 0 => negb (p =? 1) || extra || (i =? 2)
  | 1 => (1 <=? p) || (i =? 2)
  | _ => (d <=? p) || extra && (p =? 1)
  end%nat.

(** Under gamma-CounterBoost: a tagged C for d = 0, and any other tagged job for d = 1. *)
Definition usual (d : nat) : shape := {| width := 14; counts := delays d false; tagged := d;
  weight p i := if (p =? d)%nat then if (d =? 0)%nat then is_type 2 i else 1 - is_type 2 i
    else 1 |}.

(** A candidate at place 1, its block, and the job after it. One of them is tagged. *)
Definition around (d : nat) (extra : bool) : shape := {| width := 14; counts :=
  delays d extra; tagged := d;
  weight p i := match p with O => if (d =? 0)%nat then is_type 2 i else 1 | S older =>
    is_type (wanted older) i end |}.

(** All the work near the tagged job, and none of the gaps. *)
Definition worst : shape := {| width := 27; weight _ _ := 1; counts _ _ := true; tagged := 27 |}.

(** A candidate, its block, and l more jobs that came after the tagged one. The odds are at least 1
    if the candidate can pass it. Each B may pass it too, and so may a C just after it. *)
Definition afar (l : nat) : shape := {| width := 13 + l; tagged := 13 + l;
  weight p i := (if (p <? 13)%nat then is_type (wanted p) i else 1) * if (p =? 0)%nat then 1
    else odds i;
  counts p i := ((i =? 1) || (S p =? 13 + l) && (i =? 2))%nat |}.

(** A tagged candidate whose jump stops l places behind its block. There the odds are below 4/3. *)
Definition stopped (l : nat) : shape := {| width := 14 + l; counts := delays 1 false; tagged := 1;
  weight p i := (if (p <? 14)%nat then weight (around 1 false) p i else 1) * if (p <? 2)%nat then 1
    else / odds i |}.

(** The places of a window at which a jump can delay the tagged job. *)
Definition delayed : list nat := 0%nat :: seq 2 12.

(** The first three have weights of 0 and 1. *)
Lemma usual_plain d : is_plain (usual d).
Proof. intros p i. simpl. unfold is_type. by_cases; lra. Qed.

(** The second, ... *)
Lemma around_plain d extra : is_plain (around d extra).
Proof. intros [|p] i; simpl; unfold is_type; by_cases; lra. Qed.

(** ... and the third. *)
Lemma worst_plain : is_plain worst.
Proof. now right. Qed.

(** The odds are between 3/4 and 8. *)
Lemma odds_range i : 3 / 4 <= odds i <= 8 /\ 0 < / odds i <= 4 / 3.
Proof. unfold odds. by_cases; simpl; lra. Qed.

(** So the weights of the last two are in range. *)
Lemma afar_sound l : is_sound (weight (afar l)).
Proof. intros p i. pose proof (odds_range i). cbn [afar weight]. unfold is_type. by_cases; lra. Qed.

(** And of the last. *)
Lemma stopped_sound l : is_sound (weight (stopped l)).
Proof.
  intros p i. pose proof (odds_range i). cbn [stopped weight].
  destruct (around_plain 1 false p i) as [-> | ->]; by_cases; lra.
Qed.

(** ** Their worths *)

(** p_B (p_A S_A / S)^12: how likely a late job is to be a candidate, up to a constant. *)
Definition omega : R := 9 / 100 * (31 / 100) ^ 12.

Ltac evaluate := cbv - [Rplus Rminus Ropp Rmult Rdiv Rinv IZR Rle Rlt].

(** A place's share of the worth, if the newest gap has no weight. *)
Definition at_place (sh : shape) (p : nat) : R :=
  average w (fun i => weight sh p i * if counts sh p i then transform w i else 1)
    * if (tagged sh <=? p)%nat then / 2 else 1.

(** The worth is their product. *)
Lemma worth_by_places sh : worth sh 1 0 = product (seq 0 (width sh)) (at_place sh).
Proof. apply product_ext. intros. unfold at_place, gap_mean. f_equal. by_cases; lra. Qed.

(** The usual terms make up gamma-CounterBoost's ratio. *)
Lemma usual_worth : worth (usual 0) 1 0 + worth (usual 1) 1 0 = 91 / 100.
Proof. evaluate. field. Qed.

(** For a tagged job in the block, with k more of the block after it. *)
Lemma block_worth k (extra : bool) a b : (k <= 12)%nat -> worth (around (2 + k) extra) a b
  = (a + b * (61 / 62)) * ((if extra then 18 / 100 else 9 / 100) * ((1 / 100) ^ k * (31 / 100) ^ (12
    - k))).
Proof.
  intros ?. unfold worth. cbn [around width]. rewrite 2 product_first.
  f_equal; [destruct extra; evaluate; field|].
  f_equal; [destruct extra; evaluate; field|]. replace 12%nat with (k + (12 - k))%nat at 1 by lia.
  rewrite product_split.
  f_equal; apply product_constant; intros p ?; cbn [around weight counts tagged delays Nat.add];
    by_cases; destruct extra; evaluate; field.
Qed.

(** What the jump costs the others is less than what it gains the candidate. *)
Lemma jump_pays :
  sum delayed (fun d => worth (around d true) 1 0 - worth (around d true) 0 1
  - worth (around d false) 1 (-1))
  - worth (around 1 false) 1 (-1) <= - (71 / 19065) * omega / 2.
Proof.
  assert (cost : forall d, In d delayed -> worth (around d true) 1 0 - worth (around d true) 0 1
    - worth (around d false) 1 (-1)
    = omega / 2 * if (d =? 0)%nat then 1 / 205 else (/ 31) ^ (d - 1)).
  { intros d [<-|?%in_seq]; [evaluate; field|]. replace d with (2 + (d - 2))%nat by lia.
    assert (early : (d - 2 <= 12)%nat) by lia. generalize dependent (d - 2)%nat. intros k early.
    rewrite !block_worth by auto. unfold omega. replace 12%nat with (k + (12 - k))%nat at 4 by lia.
    replace (1 / 100) with (/ 31 * (31 / 100)) by lra. rewrite pow_add, Rpow_mult_distr.
    change (2 + k - 1)%nat with (S k). cbn [Nat.add Nat.eqb pow]. field. }
  rewrite (sum_ext _ _ _ cost). evaluate. lra.
Qed.

(** Each job between the tagged one and a far candidate's block makes that less likely. *)
Lemma afar_worth l : worth (afar l) 1 0 <= 8 / 3 * omega * (/ 4) ^ 12 * (8 / 9) ^ l.
Proof.
  rewrite worth_by_places. cbn [afar width]. rewrite product_split, product_first.
  rewrite (product_constant 12 0 ((4 / 3) ^ 7 / 100)).
  2:{ intros p ?. unfold at_place. cbn [afar weight counts tagged]. unfold wanted.
  by_cases; evaluate; field. }
  replace (at_place (afar l) 0) with (18 / 100)
    by (unfold at_place; cbn [afar weight counts tagged]; by_cases; evaluate; field).
  enough (0 <= product (seq (0 + 13) l) (at_place (afar l)) <= 4 / 3 * (8 / 9) ^ l)
    by (unfold omega; lra).
  destruct l as [|l]; [simpl; lra|].
  rewrite product_last, (product_constant l _ ((4 / 3) ^ 7 / 100 + 81 / 100)).
  2:{ intros p ?. unfold at_place. cbn [afar weight counts tagged]. by_cases. evaluate. field. }
  replace (at_place _ _) with ((4 / 3) ^ 7 / 100 + 207 / 200)
    by (unfold at_place; cbn [afar weight counts tagged]; by_cases; evaluate; field).
  generalize (pow_incr ((4 / 3) ^ 7 / 100 + 81 / 100) (8 / 9) l ltac:(lra))
    (pow_le ((4 / 3) ^ 7 / 100 + 81 / 100) l ltac:(lra)).
  rewrite <- (tech_pow_Rmult _ l). lra.
Qed.

(** So does each job between a tagged candidate's block and its stop. *)
Lemma stopped_worth l : worth (stopped l) 1 0 <= 13 / 10 * omega * (/ 7) ^ 12 * (25 / 26) ^ l.
Proof.
  rewrite worth_by_places. cbn [stopped width].
  rewrite product_split, (product_constant l _ (31 / 100 * (3 / 4) ^ 7 + 92 / 100)).
  2:{ intros p ?. unfold at_place. cbn [stopped weight counts tagged delays]. by_cases. evaluate.
  field. }
  replace (product _ _) with (13 / 10 * omega * ((3 / 4) ^ 7) ^ 12) by (evaluate; field).
  generalize (pow_incr (31 / 100 * (3 / 4) ^ 7 + 92 / 100) (25 / 26) l ltac:(lra))
    (pow_le (31 / 100 * (3 / 4) ^ 7 + 92 / 100) l ltac:(lra)).
  unfold omega. lra.
Qed.
