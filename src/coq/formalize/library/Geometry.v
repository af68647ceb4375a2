(** Distances in the plane, and the unit circle. *)
From Coq Require Import Reals Lra Psatz.
From Certify Require Import Problem.

(** * Distances *)

(** The square of the distance. *)
Definition dist2 (p q : point) : R := (fst p - fst q) ^ 2 + (snd p - snd q) ^ 2.

Lemma dist2_pos p q : 0 <= dist2 p q.
Proof. apply Rplus_le_le_0_compat; apply pow2_ge_0. Qed.

Lemma distance_pos p q : 0 <= distance p q.
Proof. apply sqrt_pos. Qed.

Lemma distance_sqr p q : distance p q ^ 2 = dist2 p q.
Proof. apply pow2_sqrt, dist2_pos. Qed.

Lemma distance_le p q d : 0 <= d -> dist2 p q <= d ^ 2 -> distance p q <= d.
Proof. rewrite <- distance_sqr. pose proof (distance_pos p q). nra. Qed.

Lemma distance_ge p q d : d ^ 2 <= dist2 p q -> d <= distance p q.
Proof. rewrite <- distance_sqr. pose proof (distance_pos p q). nra. Qed.

Lemma distance_sym p q : distance p q = distance q p.
Proof. unfold distance. f_equal. ring. Qed.

Lemma distance_self p : distance p p = 0.
Proof. rewrite <- sqrt_0. unfold distance. f_equal. ring. Qed.

Lemma distance_triangle p q r : distance p r <= distance p q + distance q r.
Proof. unfold distance. rewrite <- !Rsqr_pow2. apply triangle. Qed.

(** * The circle *)

Definition circle (a : R) : point := (cos a, sin a).

Lemma cos2_sin2 a : cos a ^ 2 + sin a ^ 2 = 1.
Proof. rewrite <- !Rsqr_pow2, Rplus_comm. apply sin2_cos2. Qed.

Lemma circle_unit a : distance (circle a) origin = 1.
Proof. rewrite <- sqrt_1, <- (cos2_sin2 a). unfold distance. f_equal. simpl. ring. Qed.

Lemma circle_period a k : circle (a + 2 * IZR k * PI) = circle a.
Proof.
  assert (half_turns : sin (IZR k * PI) = 0) by (apply sin_eq_0_1; eauto).
  unfold circle. rewrite Rmult_assoc, cos_plus, sin_plus, cos_2a_sin, sin_2a, half_turns. f_equal; ring.
Qed.

Lemma has_some_angle P : distance P origin = 1 -> exists a, P = circle a.
Proof.
  intros on_circle. pose proof (distance_sqr P origin) as norm. rewrite on_circle in norm.
  destruct P as [x y]. unfold dist2 in norm. simpl in norm.
  assert (-1 <= x <= 1) by nra.
  destruct (Rle_dec 0 y).
  - exists (acos x). unfold circle. rewrite cos_acos, sin_acos, (sqrt_lem_1 _ y); unfold Rsqr; auto; nra.
  - exists (- acos x). unfold circle.
    rewrite cos_neg, sin_neg, cos_acos, sin_acos, (sqrt_lem_1 _ (- y)), Ropp_involutive; unfold Rsqr; auto; nra.
Qed.

(** A point of the circle has an angle in every window of one full turn. *)
Lemma has_angle P from : distance P origin = 1 -> exists a, from <= a <= from + 2 * PI /\ P = circle a.
Proof.
  intros [a ->]%has_some_angle. pose proof PI_RGT_0.
  set (laps := (from - a) / (2 * PI)).
  assert (laps * (2 * PI) = from - a) by (unfold laps; field; lra).
  destruct (archimed laps).
  exists (a + 2 * IZR (up laps) * PI). rewrite circle_period. split; [nra | reflexivity].
Qed.

(** * Chords *)

Lemma chord2 a b : dist2 (circle a) (circle b) = (2 * sin ((a - b) / 2)) ^ 2.
Proof.
  pose proof (cos_2a_sin ((a - b) / 2)) as double.
  replace (2 * ((a - b) / 2)) with (a - b) in double by lra. rewrite cos_minus in double.
  pose proof (cos2_sin2 a). pose proof (cos2_sin2 b). unfold dist2. simpl. lra.
Qed.

Lemma sin_sqr_le x : sin x ^ 2 <= x ^ 2.
Proof.
  assert (for_positive : forall y, 0 < y -> sin y ^ 2 <= y ^ 2).
  { intros y positive. pose proof (sin_lt_x y positive). pose proof (SIN_bound y). pose proof PI2_1.
    destruct (Rle_dec y PI); [| nra].
    assert (0 <= sin y) by (apply sin_ge_0; lra). nra. }
  destruct (Rtotal_order x 0) as [negative | [-> | positive]].
  - specialize (for_positive (- x)). rewrite sin_neg in for_positive. lra.
  - rewrite sin_0. lra.
  - auto.
Qed.

Lemma chord_le_arc a b : dist2 (circle a) (circle b) <= (a - b) ^ 2.
Proof. rewrite chord2. pose proof (sin_sqr_le ((a - b) / 2)). lra. Qed.
