(** Intervals that enclose real numbers, from the Interval library, at one precision. *)
From Coq Require Import QArith Qreals Reals Lra.
From Interval Require Import Xreal Interval Specific_bigint Specific_ops Float_full.
From Certify Require Import Problem.

Module Floats := SpecificFloat BigIntRadix2.
Module Intervals := FloatIntervalFull Floats.
Module Correct := IntervalExt Intervals.

Definition enclosure : Type := Intervals.type.
Definition encloses (X : enclosure) (x : R) : Prop := contains (Intervals.convert X) (Xreal x).
Definition bits : Floats.precision := Floats.PtoP 70.

(** * Operations *)

Declare Scope enclosure_scope.
Delimit Scope enclosure_scope with E.
Bind Scope enclosure_scope with enclosure.

Definition Eadd : enclosure -> enclosure -> enclosure := Intervals.add bits.
Definition Esub : enclosure -> enclosure -> enclosure := Intervals.sub bits.
Definition Emul : enclosure -> enclosure -> enclosure := Intervals.mul bits.
Definition Ediv : enclosure -> enclosure -> enclosure := Intervals.div bits.
Definition Esqr : enclosure -> enclosure := Intervals.sqr bits.
Definition Esqrt : enclosure -> enclosure := Intervals.sqrt bits.
Definition Ecos : enclosure -> enclosure := Intervals.cos bits.
Definition Esin : enclosure -> enclosure := Intervals.sin bits.
Definition Epi : enclosure := Intervals.pi bits.
Definition Einteger : Z -> enclosure := Intervals.fromZ bits.
Definition Erational (q : Q) : enclosure := Ediv (Einteger (Qnum q)) (Einteger (Zpos (Qden q))).

Infix "+" := Eadd : enclosure_scope.
Infix "-" := Esub : enclosure_scope.
Infix "*" := Emul : enclosure_scope.
Infix "/" := Ediv : enclosure_scope.

Section Operations.
  Variables (X Y : enclosure) (x y : R).
  Hypotheses (has_x : encloses X x) (has_y : encloses Y y).

  Lemma encloses_add : encloses (X + Y) (x + y). Proof. now apply Correct.add_correct. Qed.
  Lemma encloses_sub : encloses (X - Y) (x - y). Proof. now apply Correct.sub_correct. Qed.
  Lemma encloses_mul : encloses (X * Y) (x * y). Proof. now apply Correct.mul_correct. Qed.
  Lemma encloses_div : encloses (X / Y) (x / y). Proof. now apply Correct.div_correct. Qed.
  Lemma encloses_sqr : encloses (Esqr X) (x ^ 2). Proof. rewrite <- Rsqr_pow2. now apply Correct.sqr_correct. Qed.
  Lemma encloses_sqrt : encloses (Esqrt X) (sqrt x). Proof. now apply Correct.sqrt_correct. Qed.
  Lemma encloses_cos : encloses (Ecos X) (cos x). Proof. now apply Correct.cos_correct. Qed.
  Lemma encloses_sin : encloses (Esin X) (sin x). Proof. now apply Correct.sin_correct. Qed.
End Operations.

Lemma encloses_pi : encloses Epi PI.
Proof. apply Intervals.pi_correct. Qed.

Lemma encloses_integer n : encloses (Einteger n) (IZR n).
Proof. apply Intervals.fromZ_correct. Qed.

Lemma encloses_rational q : encloses (Erational q) (Q2R q).
Proof. apply encloses_div; apply encloses_integer. Qed.

(** * Comparison *)

(** False means only that the enclosures do not show it. *)
Definition surely_le (X Y : enclosure) : bool :=
  match Intervals.sign_large (Y - X)%E with Xeq | Xgt => true | _ => false end.

Lemma surely_le_sound X Y x y : surely_le X Y = true -> encloses X x -> encloses Y y -> x <= y.
Proof.
  unfold surely_le. intros sure has_x has_y.
  pose proof (encloses_sub _ _ _ _ has_y has_x) as difference.
  pose proof (Intervals.sign_large_correct (Y - X)%E) as sign.
  destruct (Intervals.sign_large (Y - X)%E); try discriminate; apply sign in difference.
  - injection difference. lra.
  - simpl in difference. lra.
Qed.

(** * Points *)

Definition box : Type := enclosure * enclosure.
Definition surrounds (B : box) (p : point) : Prop := encloses (fst B) (fst p) /\ encloses (snd B) (snd p).

Definition Edistance (A B : box) : enclosure := Esqrt (Esqr (fst A - fst B) + Esqr (snd A - snd B)).

Lemma encloses_distance A B p q : surrounds A p -> surrounds B q -> encloses (Edistance A B) (distance p q).
Proof. intros [] []. apply encloses_sqrt, encloses_add; now apply encloses_sqr, encloses_sub. Qed.

(** Proofs need only the lemmas above, and unfolding the operations would be slow. *)
#[global] Opaque Eadd Esub Emul Ediv Esqr Esqrt Ecos Esin Epi Einteger Erational surely_le encloses.

(** [auto with enclosure] shows that a formula on enclosures encloses the same formula on reals. *)
Create HintDb enclosure discriminated.
#[export] Hint Constants Opaque : enclosure.
#[export] Hint Resolve encloses_add encloses_sub encloses_mul encloses_div encloses_sqr encloses_sqrt
  encloses_cos encloses_sin encloses_pi encloses_integer encloses_rational encloses_distance : enclosure.
