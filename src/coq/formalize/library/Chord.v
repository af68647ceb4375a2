(** Mixtures of points, and how far an arc strays from its chord. *)
From Coq Require Import Reals Lra Psatz.
From Coquelicot Require Import Coquelicot.
From Certify Require Import Problem Geometry.

(** The fraction k of the way from a to b. *)
Definition mix (a b k : R) : R := a + k * (b - a).
Definition mix_points (p q : point) (k : R) : point := (mix (fst p) (fst q) k, mix (snd p) (snd q) k).

Lemma between_is_mix a b x : a <= x <= b \/ b <= x <= a -> exists k, 0 <= k <= 1 /\ x = mix a b k.
Proof.
  intros between. unfold mix. destruct (Req_dec a b).
  - exists 0. lra.
  - set (k := (x - a) / (b - a)). assert (k * (b - a) = x - a) by (unfold k; field; lra).
    exists k. nra.
Qed.

Lemma mix_points_speed p q k l : dist2 (mix_points p q k) (mix_points p q l) = (l - k) ^ 2 * dist2 p q.
Proof. unfold dist2, mix_points, mix. simpl. ring. Qed.

Lemma distance_convex p q p' q' k : 0 <= k <= 1 ->
  distance (mix_points p q k) (mix_points p' q' k) <= mix (distance p p') (distance q q') k.
Proof.
  intros fraction. pose proof (distance_pos p p'). pose proof (distance_pos q q').
  assert (move_first : distance (mix_points p q k) (mix_points p' q k) <= (1 - k) * distance p p').
  { apply distance_le; [nra |]. rewrite Rpow_mult_distr, distance_sqr. unfold dist2, mix_points, mix. simpl. lra. }
  assert (move_second : distance (mix_points p' q k) (mix_points p' q' k) <= k * distance q q').
  { apply distance_le; [nra |]. rewrite Rpow_mult_distr, distance_sqr. unfold dist2, mix_points, mix. simpl. lra. }
  pose proof (distance_triangle (mix_points p q k) (mix_points p' q k) (mix_points p' q' k)).
  unfold mix at 1. lra.
Qed.

(** The point at the signed distance d along the tangent at [circle a]. *)
Definition on_tangent (a d : R) : point := (cos a - d * sin a, sin a + d * cos a).

(** The left side is the squared distance from [circle d] to [on_tangent 0 d]. *)
Lemma tangent_error d : 2 - 2 * cos d - 2 * d * sin d + d ^ 2 <= d ^ 4 / 4.
Proof.
  set (room x := x ^ 4 * / 4 - (2 - 2 * cos x - 2 * x * sin x + x ^ 2)).
  set (slope x := x * (x ^ 2 - (2 - 2 * cos x))).
  assert (derivative : forall x, derivable_pt_lim room x (slope x)).
  { intros x. apply is_derive_Reals. unfold room, slope. auto_derive; [trivial | field]. }
  assert (chord : forall x, 2 - 2 * cos x <= x ^ 2).
  { intros x. pose proof (chord_le_arc x 0) as shorter. pose proof (cos2_sin2 x).
    unfold dist2, circle in shorter. rewrite cos_0, sin_0 in shorter. simpl in shorter. lra. }
  assert (room 0 = 0) by (unfold room; rewrite cos_0; ring).
  (* The slope has the sign of x, so the room is least at 0. *)
  enough (0 <= room d) by (unfold room in *; lra).
  destruct (Rtotal_order d 0) as [negative | [-> | positive]]; [| lra |].
  - destruct (MVT_cor2 room slope d 0) as (x & rise & inside); auto.
    assert (slope x <= 0) by (specialize (chord x); unfold slope; nra). nra.
  - destruct (MVT_cor2 room slope 0 d) as (x & rise & inside); auto.
    assert (0 <= slope x) by (specialize (chord x); unfold slope; nra). nra.
Qed.

Lemma near_tangent a b : distance (on_tangent a (b - a)) (circle b) <= (b - a) ^ 2 / 2.
Proof.
  apply distance_le; [pose proof (pow2_ge_0 (b - a)); lra |].
  pose proof (tangent_error (b - a)) as error. rewrite cos_minus, sin_minus in error.
  pose proof (cos2_sin2 a) as unit_a. pose proof (cos2_sin2 b).
  pose proof (f_equal (Rmult ((b - a) ^ 2)) unit_a).
  unfold dist2. simpl. lra.
Qed.

(** Both ends of the chord are near the tangent at the point between them. *)
Lemma arc_near_chord a b k : 0 <= k <= 1 ->
  distance (circle (mix a b k)) (mix_points (circle a) (circle b) k) <= (b - a) ^ 2 / 8.
Proof.
  intros fraction. set (m := mix a b k).
  replace (circle m) with (mix_points (on_tangent m (a - m)) (on_tangent m (b - m)) k)
    by (unfold mix_points, circle, m, mix; simpl; f_equal; ring).
  eapply Rle_trans; [now apply distance_convex |].
  apply Rle_trans with (mix ((a - m) ^ 2 / 2) ((b - m) ^ 2 / 2) k).
  - pose proof (near_tangent m a). pose proof (near_tangent m b). unfold mix. nra.
  - pose proof (pow2_ge_0 ((b - a) * (2 * k - 1))). unfold m, mix. lra.
Qed.
