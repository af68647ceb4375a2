From Coq Require Import Reals Lra.
From Interval Require Import Tactic.
Open Scope R_scope.

(** * Tools for the proofs *)

Lemma on_range (lo hi : R) (P : R -> Prop) :
  (forall u, 0 <= u <= 1 -> P (lo + u * (hi - lo))) -> forall t, lo <= t <= hi -> P t.
Proof.
  intros H t Ht. destruct (Req_dec lo hi) as [E | E].
  - replace t with (lo + 0 * (hi - lo)) by lra. apply H. lra.
  - assert (U : (t - lo) / (hi - lo) * (hi - lo) = t - lo) by (field; lra).
    replace t with (lo + (t - lo) / (hi - lo) * (hi - lo)) by lra. apply H. nra.
Qed.

Lemma margin_le a b : 0 <= b - a -> a <= b. Proof. lra. Qed.
Lemma margin_lt a b : 0 < b - a -> a < b. Proof. lra. Qed.

(* Interval needs numbers at the ends of a range, and on one side of an inequality. *)
Ltac sweep u := refine (on_range _ _ _ _); intros u ?; cbv beta.
Ltac margin :=
  lazymatch goal with
  | |- ?a <= ?b => apply (margin_le a b)
  | |- ?b >= ?a => apply Rle_ge, (margin_le a b)
  | |- ?a < ?b => apply (margin_lt a b)
  | |- ?b > ?a => apply (margin_lt a b)
  end.
