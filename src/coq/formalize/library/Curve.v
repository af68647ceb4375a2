(** The differential equation of a cost-preserving curve, when the followed robot is on the circle.

    Let S be that robot, and e the unit vector from S to the curve. The [radial_part] is the
    component of e along the radius to S. It fixes the curve's place and velocity, and so its own
    derivative. *)
From Coq Require Import Reals Lra Psatz.
From Coquelicot Require Import Coquelicot.
From Certify Require Import Problem Geometry Barrier Moves.
Open Scope R_scope.

(** * Vectors *)

Definition left_of (p : point) : point := (- snd p, fst p).

Ltac coordinates :=
  unfold dist2, dot, cross, sum_of, difference, multiple, left_of, turned, origin in *; cbn [fst snd] in *.

Lemma unit_square p : norm p = 1 -> dot p p = 1.
Proof.
  intros unit. apply (f_equal (fun x => x ^ 2)) in unit. unfold norm in unit.
  rewrite pow2_sqrt in unit by nra. unfold dot. lra.
Qed.

(** A unit vector x, in the frame of another. *)
Lemma in_frame e x : dot e e = 1 -> dot x x = 1 ->
  x = dot e x *' e +' cross e x *' left_of e /\ dot e x ^ 2 + cross e x ^ 2 = 1.
Proof.
  intros unit_e unit_x. split.
  - transitivity (dot e e *' x); [rewrite unit_e; destruct x |]; coordinates; f_equal; ring.
  - transitivity (dot e e * dot x x); [coordinates; ring | rewrite unit_e, unit_x; ring].
Qed.

Lemma signed_root w x y : x ^ 2 + y ^ 2 = 1 -> 0 <= sign w * y -> y = sign w * sqrt (1 - x ^ 2).
Proof. intros unit signed. rewrite (sqrt_lem_1 _ (sign w * y)); destruct w; unfold sign in *; nra. Qed.

Lemma relative_velocity f g v f' g' : has_velocity f v f' -> has_velocity g v g' ->
  has_velocity (fun u => f u -' g u) v (f' -' g').
Proof.
  intros [fx fy] [gx gy].
  exact (conj (derivable_pt_lim_minus _ _ _ _ _ fx gx) (derivable_pt_lim_minus _ _ _ _ _ fy gy)).
Qed.

Lemma dot_derivative f g v f' g' : has_velocity f v f' -> has_velocity g v g' ->
  derivable_pt_lim (fun u => dot (f u) (g u)) v (dot f' (g v) + dot (f v) g').
Proof.
  intros [fx fy] [gx gy].
  pose proof (derivable_pt_lim_mult _ _ _ _ _ fx gx) as along_x.
  pose proof (derivable_pt_lim_mult _ _ _ _ _ fy gy) as along_y.
  pose proof (derivable_pt_lim_plus _ _ _ _ _ along_x along_y) as both. cbv beta in both.
  replace (dot f' (g v) + dot (f v) g')
    with (fst f' * fst (g v) + fst (f v) * fst g' + (snd f' * snd (g v) + snd (f v) * snd g')) by (unfold dot; ring).
  exact both.
Qed.

(** * Robots on the circle *)

(** A robot that goes round in this way, and would have been at [phase] at time 0. *)
Record orbit := Orbit { orbit_way : way; phase : point }.

Definition orbit_place (o : orbit) (v : R) : point := turned (sign (orbit_way o) * v) (phase o).
Definition orbit_velocity (o : orbit) (v : R) : point := sign (orbit_way o) *' left_of (orbit_place o v).

Definition orbits (g : R -> point) (o : orbit) (from until : R) : Prop :=
  dot (phase o) (phase o) = 1 /\ forall v, from <= v <= until -> g v = orbit_place o v.

Lemma orbits_within g o a b from until : orbits g o a b -> a <= from -> until <= b -> orbits g o from until.
Proof. intros [unit on_orbit] ? ?. split; [assumption |]. intros v ?. apply on_orbit. lra. Qed.

Lemma turned_keeps_length a p : dot (turned a p) (turned a p) = dot p p.
Proof. transitivity ((cos a ^ 2 + sin a ^ 2) * dot p p); [coordinates | rewrite cos2_sin2]; ring. Qed.

Lemma turned_twice a b p : turned a (turned b p) = turned (a + b) p.
Proof. unfold turned. rewrite cos_plus, sin_plus. simpl. f_equal; ring. Qed.

Lemma orbit_on_circle g o from until v : orbits g o from until -> dot (orbit_place o v) (orbit_place o v) = 1.
Proof. intros [unit _]. unfold orbit_place. now rewrite turned_keeps_length. Qed.

Lemma orbit_has_velocity o v : has_velocity (orbit_place o) v (orbit_velocity o v).
Proof. unfold orbit_velocity, orbit_place. split; apply is_derive_Reals; coordinates; auto_derive; trivial; ring. Qed.

(** * The curve's formulas *)

(** It passes the robot on the orbit [followed] in the way [branch], at the constant [cost]. *)
Record curve := Curve { followed : orbit; branch : way; cost : R }.

Definition radial_part (K : curve) (v : R) (p : point) : R := (dot (orbit_place (followed K) v) p - 1) / (cost K - v).

(** Given the radial part m: the component of e along the velocity of S, and the component of the
    curve's velocity across e. *)
Definition tangential_part (m : R) : R := sqrt (1 - m ^ 2).
Definition transverse_speed (m : R) : R := sqrt (1 - (tangential_part m - 1) ^ 2).

Definition direction (K : curve) (v m : R) : point :=
  m *' orbit_place (followed K) v +' tangential_part m *' orbit_velocity (followed K) v.

Definition curve_place (K : curve) (v m : R) : point := orbit_place (followed K) v +' (cost K - v) *' direction K v m.

Definition curve_velocity (K : curve) (v m : R) : point :=
  (tangential_part m - 1) *' direction K v m +' sign (branch K) * transverse_speed m *' left_of (direction K v m).

Definition radial_slope (K : curve) (v m : R) : R :=
  tangential_part m * (1 + (m - sign (branch K) * sign (orbit_way (followed K)) * transverse_speed m) / (cost K - v)).

(** At one moment: the distance to S falls at the rate 1, so the velocity V along e is that of S,
    less 1. *)
Lemma direction_and_velocity K v e V : let S := orbit_place (followed K) v in
  dot S S = 1 -> dot e e = 1 -> dot V V = 1 ->
  dot e V = dot e (orbit_velocity (followed K) v) - 1 -> 0 <= sign (branch K) * cross e V ->
  e = direction K v (dot S e) /\ V = curve_velocity K v (dot S e).
Proof.
  intros S unit_S unit_e unit_V closing passing. set (w := orbit_way (followed K)).
  destruct (in_frame S e unit_S unit_e) as [e_parts e_unit]. destruct (in_frame e V unit_e unit_V) as [V_parts V_unit].
  replace (dot e (orbit_velocity _ v)) with (sign w * cross S e) in closing
    by (unfold orbit_velocity; fold S w; coordinates; ring).
  assert (is_tangential : cross S e = sign w * tangential_part (dot S e)) by (apply signed_root; [assumption | nra]).
  assert (along : dot e V = tangential_part (dot S e) - 1)
    by (rewrite closing, is_tangential; destruct w; unfold sign; ring).
  assert (across : cross e V = sign (branch K) * transverse_speed (dot S e)).
  { unfold transverse_speed. rewrite <- along. now apply signed_root. }
  assert (is_direction : e = direction K v (dot S e)).
  { rewrite e_parts at 1. rewrite is_tangential. unfold direction, orbit_velocity. fold S w.
    generalize (dot S e). intros m. coordinates. f_equal; ring. }
  split; [assumption |]. unfold curve_velocity. now rewrite <- is_direction, <- along, <- across.
Qed.

(** * Every cost-preserving curve obeys them *)

Section Equation.
  Variables (K : curve) (Q g : R -> point) (t u stop : R).
  Hypothesis keeps_cost : preserves Q g (branch K) t u.
  Hypothesis first_cost : cost K = t + distance (Q t) (g t).
  Hypothesis on_orbit : orbits g (followed K) t stop.
  Hypothesis times : t < stop <= u.
  Hypothesis still_apart : stop < cost K.

  Let S := orbit_place (followed K).

  Lemma followed_on_circle v : dot (S v) (S v) = 1.
  Proof. exact (orbit_on_circle _ _ _ _ v on_orbit). Qed.

  Lemma squared_reach v : t <= v <= stop -> dot (Q v -' S v) (Q v -' S v) = (cost K - v) ^ 2.
  Proof.
    intros inside. destruct (keeps_cost v) as [constant _]; [lra |].
    replace (cost K - v) with (distance (Q v) (g v)) by lra.
    rewrite distance_sqr, (proj2 on_orbit v inside). fold S. coordinates. ring.
  Qed.

  Lemma closing_rate v V : t <= v <= stop -> has_velocity Q v V ->
    dot (Q v -' S v) (V -' orbit_velocity (followed K) v) = - (cost K - v).
  Proof.
    intros inside moves.
    pose proof (relative_velocity Q S _ _ _ moves (orbit_has_velocity (followed K) v)) as relative.
    assert (shrinks : derivable_pt_lim (fun x => (cost K - x) ^ 2) v (- 2 * (cost K - v))).
    { apply is_derive_Reals. auto_derive; [trivial | ring]. }
    pose proof (derivable_pt_lim_minus _ _ _ _ _ (dot_derivative _ _ _ _ _ relative relative) shrinks) as slope.
    apply (constant_has_no_slope _ t stop) in slope; [coordinates; lra | lra | assumption |].
    intros x ?. unfold minus_fct. rewrite !squared_reach by lra. ring.
  Qed.

  Theorem curve_formulas v : t <= v <= stop ->
    Q v = curve_place K v (radial_part K v (Q v)) /\ has_velocity Q v (curve_velocity K v (radial_part K v (Q v))).
  Proof.
    intros inside. destruct (keeps_cost v) as (_ & V & moves & unit_V%unit_square & passing); [lra |].
    rewrite (proj2 on_orbit v inside) in passing. fold S in passing.
    pose proof (squared_reach v inside) as reach. pose proof (closing_rate v V inside moves) as closing.
    set (r := cost K - v) in *. assert (0 < r) by (unfold r; lra).
    set (e := / r *' (Q v -' S v)).
    assert (offset : Q v -' S v = r *' e) by (unfold e; coordinates; f_equal; field; lra).
    assert (place : Q v = S v +' r *' e) by (rewrite <- offset; destruct (Q v); coordinates; f_equal; ring).
    assert (is_radial : radial_part K v (Q v) = dot (S v) e).
    { unfold radial_part. fold S r. rewrite <- (followed_on_circle v). unfold e. coordinates. field. lra. }
    rewrite offset in reach, closing, passing. clearbody e.
    destruct (direction_and_velocity K v e V (followed_on_circle v)) as [is_direction is_velocity];
      [| assumption | | |].
    - apply (Rmult_eq_reg_l (r ^ 2)); [coordinates; lra | nra].
    - apply (Rmult_eq_reg_l r); [coordinates |]; lra.
    - apply (Rmult_le_reg_l r); [| coordinates]; lra.
    - fold S in is_direction, is_velocity. unfold curve_place. now rewrite is_radial, <- is_direction, <- is_velocity.
  Qed.

  Theorem radial_equation v : t <= v <= stop ->
    derivable_pt_lim (fun x => radial_part K x (Q x)) v (radial_slope K v (radial_part K v (Q v))).
  Proof.
    intros inside. destruct (curve_formulas v inside) as [place moves].
    pose proof (dot_derivative _ _ _ _ _ (orbit_has_velocity (followed K) v) moves) as radial.
    fold S in radial. set (m := radial_part K v (Q v)) in *. set (product x := dot (S x) (Q x)) in radial.
    apply is_derive_Reals. apply is_derive_Reals in radial.
    change (is_derive (fun x => (product x - 1) / (cost K - x)) v (radial_slope K v m)). auto_derive.
    - split; [eexists; exact radial | split; [lra | trivial]].
    - erewrite is_derive_unique by exact radial.
      assert (unit : snd (S v) ^ 2 = 1 - fst (S v) ^ 2) by (pose proof (followed_on_circle v); coordinates; lra).
      unfold product. rewrite place.
      unfold radial_slope, curve_place, curve_velocity, direction, orbit_velocity. fold S.
      destruct (orbit_way (followed K)); unfold sign at 1 2; coordinates; cbn [sign]; field [unit]; lra.
  Qed.
End Equation.
