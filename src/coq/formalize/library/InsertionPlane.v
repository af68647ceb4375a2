(** Points and disks in fixed point. Every rounding here weakens the result. *)
From Coq Require Import Reals Lra Psatz.
From Certify Require Import Problem Geometry InsertionIntegers InsertionRoot.

Local Set Primitive Projections.

(** * Integer points *)

(** A point with integer coordinates. *)
Record int_point := IntPoint { abscissa : int; ordinate : int }.

Definition place (s : int_point) : point := (val (abscissa s), val (ordinate s)).

(** The square around the circle. In it no product overflows. *)
Definition in_square (s : int_point) : Prop :=
  -268435456 <= val (abscissa s) <= ONE /\ -268435456 <= val (ordinate s) <= ONE.

(** The integer point is the real point, but for rounding. *)
Definition rounds (s : int_point) (p : point) : Prop := in_square s /\ distance p (place s) <= 2.

Lemma rounded_down s x y : in_square s ->
  x - 1 < val (abscissa s) <= x -> y - 1 < val (ordinate s) <= y -> rounds s (x, y).
Proof. intros. split; [easy |]. apply distance_le; [lra |]. unfold dist2, place. cbn [fst snd]. nra. Qed.

Definition squared_distance (a b : int_point) : int :=
  let across := (abscissa a - abscissa b)%int in
  let up := (ordinate a - ordinate b)%int in
  (across * across + up * up)%int.

Lemma squared_distance_spec a b : in_square a -> in_square b ->
  val (squared_distance a b) = distance (place a) (place b) ^ 2 /\ 0 <= val (squared_distance a b) <= 2 ^ 59.
Proof.
  rewrite distance_sqr. destruct a as [x y], b as [x' y']. unfold in_square, squared_distance, dist2, place.
  cbn [abscissa ordinate fst snd]. intros.
  pose proof (square_within (val x - val x') (2 ^ 29) ltac:(lra)).
  pose proof (square_within (val y - val y') (2 ^ 29) ltac:(lra)).
  push_val. lra.
Qed.

(** The distance, rounded down. *)
Definition floor_distance (a b : int_point) : int := isqrt (squared_distance a b).

Lemma floor_distance_spec a b : in_square a -> in_square b ->
  0 <= val (floor_distance a b) <= 2 ^ 30 /\
  val (floor_distance a b) <= distance (place a) (place b) < val (floor_distance a b) + 1.
Proof.
  intros inside inside'. destruct (squared_distance_spec a b inside inside') as (square & positive & ?).
  destruct (isqrt_spec _ positive) as (? & ? & ?). fold (floor_distance a b) in *.
  pose proof (distance_pos (place a) (place b)). repeat split; nra.
Qed.

Lemma distance_detour p p' q' q : distance p' q' <= distance p p' + distance p q + distance q q'.
Proof.
  pose proof (distance_triangle p' p q'). pose proof (distance_triangle p q q'). pose proof (distance_sym p p'). lra.
Qed.

(** At most the distance between the real points that [a] and [b] round. *)
Definition chord (a b : int_point) : int :=
  let length := floor_distance a b in if (length <? 4)%int then 0%int else (length - 4)%int.

Lemma chord_spec a b p q : rounds a p -> rounds b q -> 0 <= val (chord a b) <= distance p q.
Proof.
  intros [inside ?] [inside' ?]. pose proof (floor_distance_spec a b inside inside').
  pose proof (distance_detour p (place a) (place b) q). pose proof (distance_pos p q).
  unfold chord. compare; push_val; lra.
Qed.

(** * The points that fractions name *)

Definition anchor : int_point := IntPoint one 0.

Lemma anchor_spec : rounds anchor (ONE, 0).
Proof. apply rounded_down; unfold in_square; cbn [anchor abscissa ordinate]; push_val; lra. Qed.

Definition top : int_point := IntPoint 0 one.
Definition bottom : int_point := IntPoint 0 (-268435456).

Lemma top_spec : rounds top (0, ONE).
Proof. apply rounded_down; unfold in_square; cbn [top abscissa ordinate]; push_val; lra. Qed.

Lemma bottom_spec : rounds bottom (0, Ropp ONE).
Proof. apply rounded_down; unfold in_square; cbn [bottom abscissa ordinate]; push_val; lra. Qed.

Definition same_point (a b : int_point) : bool := ((abscissa a =? abscissa b) &&& (ordinate a =? ordinate b))%int.

Lemma same_point_spec a b : BoolSpec (a = b) (a <> b) (same_point a b).
Proof.
  destruct a as [x y], b as [x' y']. unfold same_point. cbn [abscissa ordinate].
  destruct (eqbP x x') as [->%to_Z_inj |]; [destruct (eqbP y y') as [->%to_Z_inj |] |]; constructor; congruence.
Qed.

Lemma anchor_top_bottom_differ : top <> bottom /\ anchor <> top /\ anchor <> bottom.
Proof. repeat split; intros same%(f_equal (fun s => to_Z (ordinate s))); now vm_compute in same. Qed.

(** [one * part / total], rounded down. Long division in two halves keeps it within 63 bits. *)
Definition coordinate (part total : int) : int :=
  let dividend := ((part + total) * 16384)%int in
  let high := (dividend / total)%int in
  let low := ((dividend - high * total) * 16384 / total)%int in
  (high * 16384 + low - one)%int.

Lemma coordinate_spec part total : 0 < val total <= 2 ^ 46 -> - val total <= val part <= val total ->
  let exact := ONE * val part / val total in
  -268435456 <= val (coordinate part total) <= ONE /\ exact - 1 < val (coordinate part total) <= exact.
Proof.
  intros [positive ?] ? exact.
  assert (exact * val total = ONE * val part) by (unfold exact; field; lra). clearbody exact.
  assert (- ONE <= exact <= ONE) by nra.
  enough (exact - 1 < val (coordinate part total) <= exact).
  { pose proof (val_is_integer (-268435456) (coordinate part total)). lra. }
  unfold coordinate. set (dividend := ((part + total) * 16384)%int).
  assert (val dividend = (val part + val total) * 16384) by (unfold dividend; now push_val).
  destruct (quotient_spec dividend total ltac:(lra) positive) as [? ?].
  generalize dependent (dividend / total)%int. clearbody dividend. intros high ? ?.
  set (rest := ((dividend - high * total) * 16384)%int).
  assert (val rest = (val dividend - val high * val total) * 16384) by (unfold rest; now push_val).
  destruct (quotient_spec rest total ltac:(lra) positive) as [? ?].
  generalize dependent (rest / total)%int. intros low ? ?.
  assert (val high <= 32768) by nra. assert (val low <= 16384) by nra.
  push_val. split; [apply (Rmult_lt_reg_r (val total)) | apply (Rmult_le_reg_r (val total))]; lra.
Qed.

(** The point [(a + bi)^2 / (a^2 + b^2)] of the circle. *)
Definition doubled_angle (a b : int) : int_point :=
  let total := (a * a + b * b)%int in
  IntPoint (coordinate (a * a - b * b) total) (coordinate (2 * a * b) total).

Lemma doubled_angle_spec a b : 0 <= val b -> Rabs (val a) + val b = 2 ^ 23 ->
  exists p, distance p origin = ONE /\ rounds (doubled_angle a b) p.
Proof.
  intros ? sum. assert (- 2 ^ 23 <= val a <= 2 ^ 23) by (split_Rabs; lra).
  pose proof (Rle_0_sqr (val a)). pose proof (Rle_0_sqr (val b)).
  pose proof (Rle_0_sqr (val a - val b)). pose proof (Rle_0_sqr (val a + val b)). unfold Rsqr in *.
  assert (0 < val a * val a + val b * val b <= 2 ^ 46) by (split_Rabs; nra). clear sum.
  generalize (coordinate_spec (a * a - b * b) (a * a + b * b)) (coordinate_spec (2 * a * b) (a * a + b * b)).
  push_val. intros [? across] [? up]; try lra.
  eexists. split; [| apply rounded_down; [easy | exact across | exact up]].
  rewrite <- (sqrt_pow2 ONE) at 3 by lra. unfold distance, origin. cbn [fst snd]. f_equal. field. lra.
Qed.

(** The point goes once round the circle as the fraction goes from 0 to 1. *)
Definition named (fraction : int) : int_point :=
  let a := (8388608 - fraction)%int in
  doubled_angle a (if (a <? 0)%int then 8388608 + a else 8388608 - a)%int.

Lemma named_spec fraction : 0 <= val fraction <= DENOMINATOR ->
  exists p, distance p origin = ONE /\ rounds (named fraction) p.
Proof. intros. unfold named. compare; apply doubled_angle_spec; push_val; try split_Rabs; lra. Qed.

(** * Disks *)

Record disk := Disk { centre : int_point; radius : int }.

Definition holds (d : disk) (p : point) : Prop :=
  in_square (centre d) /\ distance p (place (centre d)) <= val (radius d).

(** Sums of a few such radii do not overflow. *)
Definition has_small_radius (d : disk) : Prop := val (radius d) <= 2 ^ 40.

Lemma radius_positive d p : holds d p -> 0 <= val (radius d).
Proof. intros [_ ?]. pose proof (distance_pos p (place (centre d))). lra. Qed.

(** At most the distance from any point of one disk to any point of the other. *)
Definition gap (d d' : disk) : int := (floor_distance (centre d) (centre d') - radius d - radius d')%int.

Lemma gap_spec d d' p q : has_small_radius d -> has_small_radius d' -> holds d p -> holds d' q ->
  - 2 ^ 41 <= val (gap d d') <= 2 ^ 30 /\ val (gap d d') <= distance p q.
Proof.
  unfold has_small_radius. intros ? ? held held'. pose proof (radius_positive _ _ held).
  pose proof (radius_positive _ _ held').
  destruct held as [inside ?], held' as [inside' ?]. pose proof (floor_distance_spec _ _ inside inside').
  pose proof (distance_detour p (place (centre d)) (place (centre d')) q). unfold gap. push_val. lra.
Qed.

Definition surely_holds (d : disk) (s : int_point) : bool := (floor_distance (centre d) s + 3 <=? radius d)%int.

Lemma surely_holds_spec d s p : in_square (centre d) -> rounds s p -> surely_holds d s = true -> holds d p.
Proof.
  intros inside [inside' ?]. pose proof (floor_distance_spec _ _ inside inside'). unfold surely_holds.
  case at_most_spec; [push_val | easy]. split; [easy |].
  pose proof (distance_triangle p (place s) (place (centre d))).
  pose proof (distance_sym (place s) (place (centre d))). lra.
Qed.

(** * Blending two disks *)

Lemma partway_identity w c v x :
  dist2 x (partway w c v) = (1 - w) * dist2 x c + w * dist2 x v - w * (1 - w) * dist2 c v.
Proof. unfold dist2. simpl. ring. Qed.

(** At least the share [f] of the square of [r]. *)
Definition share_of_square (f r : int) : int := (((r * r) >> 24 + 1) * f)%int.

Lemma share_of_square_spec f r x : 0 <= val f <= DENOMINATOR -> 0 <= x <= val r -> val r <= 2 ^ 30 ->
  0 <= val f / DENOMINATOR * x ^ 2 <= val (share_of_square f r) /\ val (share_of_square f r) <= 2 ^ 60 + DENOMINATOR.
Proof.
  intros. assert (0 <= x ^ 2 <= val r * val r) by nra. assert (val r * val r <= 2 ^ 60) by nra.
  unfold share_of_square. generalize (shift_24_spec (r * r)). generalize ((r * r) >> 24)%int. push_val. intros high ?.
  assert (0 <= (val high + 1) * val f <= 2 ^ 60 + DENOMINATOR) by nra. push_val.
  generalize dependent (x ^ 2). intros. nra.
Qed.

(** At most [w (1 - w)] times the square, where [f] stands for [w]. *)
Definition spread (f square : int) : int := (share f (square >> 24) * (denominator - f))%int.

Lemma spread_spec f square : 0 <= val f <= DENOMINATOR -> 0 <= val square <= 2 ^ 59 ->
  - 2 ^ 25 <= val (spread f square) <= 2 ^ 59 /\
  val (spread f square) <= val f / DENOMINATOR * (1 - val f / DENOMINATOR) * val square.
Proof.
  intros fraction ?. unfold spread. generalize (shift_24_spec square). generalize (square >> 24)%int. intros high ?.
  generalize (share_spec f high fraction ltac:(lra)). generalize (share f high). intros part ?.
  assert (-2 <= val part <= 2 ^ 35) by nra.
  assert (- 2 ^ 25 <= val part * (DENOMINATOR - val f) <= 2 ^ 59) by nra. push_val. split; [easy |].
  assert (below : val part <= val f / DENOMINATOR * val square / DENOMINATOR) by nra.
  apply (Rmult_le_compat_r (DENOMINATOR - val f)) in below; lra.
Qed.

(** Keeps squares in range. A larger disk confines nobody. *)
Definition can_blend (d : disk) : bool := (radius d <=? 1073741824)%int.

Definition blend_square (f : int) (d d' : disk) : int :=
  let mean := (share_of_square (denominator - f) (radius d) + share_of_square f (radius d'))%int in
  (mean - spread f (squared_distance (centre d) (centre d')))%int.

Lemma blend_square_spec f d d' p : 0 <= val f <= DENOMINATOR -> can_blend d = true -> can_blend d' = true ->
  holds d p -> holds d' p ->
  dist2 p (partway (val f / DENOMINATOR) (place (centre d)) (place (centre d'))) <= val (blend_square f d d').
Proof.
  unfold can_blend. intros fraction. do 2 (case at_most_spec; [push_val; intros ? _ | easy]).
  intros [inside held] [inside' held']. destruct (squared_distance_spec _ _ inside inside') as [apart bounded].
  pose proof (spread_spec f _ fraction bounded) as spreads. rewrite apart in spreads.
  pose proof (share_of_square_spec f _ _ fraction (conj (distance_pos _ _) held') ltac:(lra)).
  generalize (share_of_square_spec (denominator - f) _ _ ltac:(push_val; lra)
    (conj (distance_pos _ _) held) ltac:(lra)).
  push_val. intro. rewrite partway_identity, <- !distance_sqr. unfold blend_square. push_val. lra.
Qed.

(** A disk that holds all that both disks hold. The second has the weight [f]. *)
Definition blend (f : int) (d d' : disk) : disk :=
  let x := toward f (abscissa (centre d)) (abscissa (centre d')) in
  let y := toward f (ordinate (centre d)) (ordinate (centre d')) in
  let square := blend_square f d d' in
  Disk (IntPoint x y) (isqrt (if (square <? 0)%int then 0%int else square) + 3).

Lemma blend_centre_spec f d d' : 0 <= val f <= DENOMINATOR -> in_square (centre d) -> in_square (centre d') ->
  rounds (centre (blend f d d')) (partway (val f / DENOMINATOR) (place (centre d)) (place (centre d'))).
Proof.
  intros fraction [x y] [x' y'].
  destruct (toward_spec f _ _ (-268435456) ONE fraction ltac:(lra) ltac:(lra) x x').
  destruct (toward_spec f _ _ (-268435456) ONE fraction ltac:(lra) ltac:(lra) y y').
  unfold blend, partway, place. cbn [centre fst snd].
  apply rounded_down; unfold in_square; cbn [abscissa ordinate]; lra.
Qed.

Lemma blend_spec f d d' p : 0 <= val f <= DENOMINATOR -> can_blend d = true -> can_blend d' = true ->
  holds d p -> holds d' p -> holds (blend f d d') p /\ val (radius (blend f d d')) <= 2 ^ 32.
Proof.
  intros fraction small small' held held'.
  pose proof (blend_square_spec f d d' p fraction small small' held held') as within.
  destruct (blend_centre_spec f d d' fraction (proj1 held) (proj1 held')) as [inside ?].
  set (middle := partway _ _ _) in *. pose proof (dist2_pos p middle).
  pose proof (distance_triangle p middle (place (centre (blend f d d')))).
  enough (distance p middle + 2 <= val (radius (blend f d d')) <= 2 ^ 32) by (split; [split; [easy |] |]; lra).
  unfold blend. cbn [radius]. generalize dependent (blend_square f d d'). intros square ?. compare; [lra |].
  destruct (isqrt_spec square) as (? & ? & ?); [easy |]. destruct (val_in_range square).
  assert (val (isqrt square) <= 2 ^ 31) by nra.
  assert (distance p middle <= val (isqrt square) + 1) by (apply distance_le; lra).
  push_val. lra.
Qed.
