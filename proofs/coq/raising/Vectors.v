(** * Reading one dimension of a number's vector *)

From Coq Require Import List QArith Qreals Reals Lra.
From CounterBoost Require Import Statements Sums Strings Rationalise Procedure Perturb.
Local Open Scope R_scope.

(** Dimensions can be told apart. *)
Lemma dimension_eq_dec (d e : dimension) : {d = e} + {d <> e}.
Proof. decide equality; apply string_eq_dec. Qed.

Section Basis.
Variable B : basis.

(** Vectors add. *)
Lemma has_plus e c d x y : has B e c x -> has B e d y -> has B e (c + d) (x + y).
Proof.
  intros (u & <- & <-) (v & <- & <-). exists (fun e => u e + v e)%Q. split; [|apply Q2R_plus].
  unfold value. rewrite <- sum_plus. apply sum_ext. intros. rewrite Q2R_plus. ring.
Qed.

(** They can be multiplied by a rational. *)
Lemma has_scale e c x r : rational r -> has B e c x -> has B e (r * c) (r * x).
Proof.
  intros [q ->] (v & <- & <-). exists (fun e => q * v e)%Q. split; [|apply Q2R_mult].
  unfold value. rewrite <- sum_scale. apply sum_ext. intros. rewrite Q2R_mult. ring.
Qed.

(** Either number may be rewritten. *)
Lemma has_as e c d x y : has B e d y -> d = c -> y = x -> has B e c x.
Proof. now intros known <- <-. Qed.

(** Vectors subtract. *)
Lemma has_minus e c d x y : has B e c x -> has B e d y -> has B e (c - d) (x - y).
Proof.
  intros first second. apply (has_scale _ _ _ (-1) (rational_integer _)) in second.
  apply (has_as _ _ _ _ _ (has_plus _ _ _ _ _ first second)); ring.
Qed.

Hypothesis is_good : good B.

(** A number of the basis has 1 in its own dimension, and 0 in the others. *)
Lemma has_base e d :
  In d (dimensions B) -> has B e (if dimension_eq_dec e d then 1 else 0) (base B d).
Proof.
  intros inside. exists (fun e => if dimension_eq_dec e d then 1 else 0)%Q. split.
  - unfold value. rewrite (sum_single _ d); auto; [|apply dimensions_distinct, is_good|intros];
      destruct dimension_eq_dec; try easy; unfold Q2R; simpl; field.
  - destruct dimension_eq_dec; unfold Q2R; simpl; field.
Qed.

(** An integer has nothing outside the rational dimension. *)
Lemma has_integer e n : e <> One -> has B e 0 (IZR n).
Proof.
  intros other. pose proof (has_base e One (in_eq _ _)) as one. destruct dimension_eq_dec; [easy|].
  apply (has_as _ _ _ _ _ (has_scale _ _ _ _ (rational_integer n) one)); simpl; ring.
Qed.

(** So a fractional part has there what the number has. *)
Lemma has_frac e c x : e <> One -> has B e c x -> has B e c (frac_part x).
Proof.
  intros other known.
  apply (has_as _ _ _ _ _ (has_minus _ _ _ _ _ known (has_integer e (Int_part x) other)));
    auto. ring.
Qed.

(** The basis is independent, so equal numbers have equal vectors. *)
Lemma has_unique e c d x y : In e (dimensions B) -> has B e c x -> has B e d y -> x = y -> c = d.
Proof.
  intros inside first second <-. destruct (has_minus _ _ _ _ _ first second) as (v & zero & entry).
  rewrite (independent B is_good v) in entry; auto; lra.
Qed.

End Basis.
