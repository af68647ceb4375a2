(** Signed 63-bit integers, read as real numbers. Each lemma says when an operation does not
    overflow. *)
From Coq Require Import Reals Lra Lia ZArith PrimFloat.
From Coq Require Export Sint63.
Open Scope R_scope.

Delimit Scope sint63_scope with int.
Bind Scope sint63_scope with int.

Definition val (a : int) : R := IZR (to_Z a).

(** Conjunction that does not evaluate its second part in vain. *)
Notation "a &&& b" := (if a then b else false) (at level 40, left associativity).

(** * Sums, differences and products *)

Definition in_range (x : R) : Prop := - 2 ^ 62 <= x <= 2 ^ 62 - 1.

Lemma in_range_Z z : in_range (IZR z) <-> (to_Z min_int <= z <= to_Z max_int)%Z.
Proof.
  change (to_Z min_int) with (-4611686018427387904)%Z. change (to_Z max_int) with 4611686018427387903%Z.
  unfold in_range. split; intros [low high].
  - split; apply le_IZR; lra.
  - apply IZR_le in low, high. lra.
Qed.

Lemma val_in_range a : in_range (val a).
Proof. apply in_range_Z, to_Z_bounded. Qed.

Lemma val_add a b : in_range (val a + val b) -> val (a + b) = val a + val b.
Proof. unfold val. rewrite <- plus_IZR, in_range_Z. intros. now rewrite to_Z_add. Qed.

Lemma val_sub a b : in_range (val a - val b) -> val (a - b) = val a - val b.
Proof. unfold val. rewrite <- minus_IZR, in_range_Z. intros. now rewrite to_Z_sub. Qed.

Lemma val_mul a b : in_range (val a * val b) -> val (a * b) = val a * val b.
Proof. unfold val. rewrite <- mult_IZR, in_range_Z. intros. now rewrite to_Z_mul. Qed.

Lemma square_within x bound : - bound <= x <= bound -> 0 <= x * x <= bound * bound.
Proof. nra. Qed.

(** * Comparisons *)

Lemma less_spec a b : BoolSpec (val a < val b) (val b <= val a) (a <? b)%int.
Proof. destruct (ltbP a b); constructor; [apply IZR_lt | apply IZR_le]; lia. Qed.

Lemma at_most_spec a b : BoolSpec (val a <= val b) (val b < val a) (a <=? b)%int.
Proof. destruct (lebP a b); constructor; [apply IZR_le | apply IZR_lt]; lia. Qed.

Lemma val_is_integer z a : IZR z - 1 < val a -> IZR z <= val a.
Proof. rewrite <- minus_IZR. intros above%lt_IZR. apply IZR_le. lia. Qed.

(** * Constants *)

(** Lengths and times are counted in units of 2^-28, so this is the radius of the circle. *)
Notation ONE := 268435456 (only parsing).
Notation one := 268435456%int (only parsing).

(** Fractions are counted in units of 2^-24. *)
Notation DENOMINATOR := 16777216 (only parsing).
Notation denominator := 16777216%int (only parsing).

(** Succeeds on a numeral, and fails on any other integer. *)
Ltac is_numeral a := lazymatch a with _ _ => fail | _ => assert_fails (is_var a) end.

(** Pushes [val] through the arithmetic in the goal, wherever linear reasoning rules out
    overflow. *)
Ltac push_val :=
  repeat match goal with
  | |- context [val ?a] => is_numeral a; let z := eval vm_compute in (to_Z a) in change (val a) with (IZR z)
  | |- context [val (?a + ?b)] => rewrite (val_add a b) by (unfold in_range; push_val; lra)
  | |- context [val (?a - ?b)] => rewrite (val_sub a b) by (unfold in_range; push_val; lra)
  | |- context [val (?a * ?b)] => rewrite (val_mul a b) by (unfold in_range; push_val; lra)
  end.

(** Takes the two cases of the comparison that the goal tests first, as facts about real numbers. *)
Ltac compare :=
  match goal with
  | |- context [if (?a <? ?b)%int then _ else _] => case (less_spec a b)
  | |- context [if (?a <=? ?b)%int then _ else _] => case (at_most_spec a b)
  end; push_val; intro.

(** * Division, rounded down *)

Lemma floor_spec a b : (0 < b)%Z -> IZR (a / b) * IZR b <= IZR a < (IZR (a / b) + 1) * IZR b.
Proof.
  intros positive. rewrite <- plus_IZR, <- !mult_IZR.
  pose proof (Z.div_mod a b). pose proof (Z.mod_pos_bound a b positive).
  split; [apply IZR_le | apply IZR_lt]; lia.
Qed.

Lemma shift_1_spec a : val (a >> 1) * 2 <= val a < (val (a >> 1) + 1) * 2.
Proof. unfold val. rewrite asr_spec. now apply (floor_spec _ 2). Qed.

Lemma shift_24_spec a : val (a >> 24) * DENOMINATOR <= val a < (val (a >> 24) + 1) * DENOMINATOR.
Proof. unfold val. rewrite asr_spec. now apply (floor_spec _ 16777216). Qed.

Lemma quotient_spec a b : 0 <= val a -> 0 < val b ->
  0 <= val (a / b) /\ val (a / b) * val b <= val a < (val (a / b) + 1) * val b.
Proof.
  intros dividend%le_IZR divisor%lt_IZR. unfold val. rewrite div_spec, Z.quot_div_nonneg by lia.
  split; [now apply IZR_le, Z.div_pos | now apply floor_spec].
Qed.

(** * Square roots, rounded down *)

(** Floating point only guesses, so nothing is proved about it. Adding 2^52 rounds to an integer. *)
Definition guess_root (square : int) : int :=
  let shifted := (PrimFloat.sqrt (of_uint63 square) + 0x1p52)%float in
  let nearest := (normfr_mantissa (fst (frshiftexp shifted)) - 0x10000000000000)%int in
  if (square <? nearest * nearest)%int then (nearest - 1)%int else nearest.

Definition is_root (root square : int) : bool :=
  ((0 <=? root) &&& (root <? 2000000000) &&& (root * root <=? square) &&& (square <? (root + 1) * (root + 1)))%int.

Definition isqrt (square : int) : int :=
  let guess := guess_root square in
  if is_root guess square then guess else of_Z (Z.sqrt (to_Z square)).

Definition rounds_root (root square : R) : Prop := 0 <= root /\ root * root <= square < (root + 1) * (root + 1).

Lemma is_root_spec root square : is_root root square = true -> rounds_root (val root) (val square).
Proof.
  unfold is_root, rounds_root. do 2 (compare; [| easy]).
  assert (0 <= val root * val root <= 2000000000 * 2000000000) by nra.
  compare; [| easy]. case less_spec; [push_val; lra | easy].
Qed.

Lemma exact_root_spec square : 0 <= val square -> rounds_root (val (of_Z (Z.sqrt (to_Z square)))) (val square).
Proof.
  intros positive%le_IZR. destruct (Z.sqrt_spec _ positive). pose proof (Z.sqrt_nonneg (to_Z square)).
  unfold rounds_root, val. rewrite <- is_int.
  - rewrite <- plus_IZR, <- !mult_IZR. repeat split; [apply IZR_le | apply IZR_le | apply IZR_lt]; lia.
  - split; [now transitivity 0%Z |]. transitivity (to_Z square); [now apply Z.sqrt_le_lin | apply to_Z_bounded].
Qed.

Lemma isqrt_spec square : 0 <= val square -> rounds_root (val (isqrt square)) (val square).
Proof.
  intros. unfold isqrt. destruct (is_root _ _) eqn:checked; [now apply is_root_spec | now apply exact_root_spec].
Qed.

(** * Fractions *)

Definition is_fraction (f : int) : bool := ((0 <=? f) &&& (f <=? denominator))%int.

Lemma is_fraction_spec f : is_fraction f = true -> 0 <= val f <= DENOMINATOR.
Proof. unfold is_fraction. compare; [| easy]. case at_most_spec; [push_val; lra | easy]. Qed.

(** The share [f] of [a], rounded down. *)
Definition share (f a : int) : int := ((a * f) >> 24)%int.

Lemma share_spec f a : 0 <= val f <= DENOMINATOR -> - 2 ^ 37 <= val a <= 2 ^ 37 ->
  val a * val f / DENOMINATOR - 1 < val (share f a) <= val a * val f / DENOMINATOR.
Proof.
  intros. assert (- 2 ^ 61 <= val a * val f <= 2 ^ 61) by nra.
  generalize (shift_24_spec (a * f)). unfold share. push_val. lra.
Qed.

(** The number that lies the share [f] of the way from [a] to [b], rounded down. *)
Definition toward (f a b : int) : int := (a + share f (b - a))%int.

Lemma toward_spec f a b low high : 0 <= val f <= DENOMINATOR -> - 2 ^ 32 <= IZR low -> high <= 2 ^ 32 ->
  IZR low <= val a <= high -> IZR low <= val b <= high ->
  let exact := val a + val f / DENOMINATOR * (val b - val a) in
  IZR low <= val (toward f a b) <= high /\ exact - 1 < val (toward f a b) <= exact.
Proof.
  intros fraction ? ? ? ? exact. assert (IZR low <= exact <= high) by (unfold exact; nra).
  assert (exact - 1 < val (toward f a b) <= exact).
  { generalize (share_spec f (b - a) fraction). push_val. intros rounded. specialize (rounded ltac:(lra)).
    unfold toward, exact in *. push_val. lra. }
  pose proof (val_is_integer low (toward f a b)). lra.
Qed.
