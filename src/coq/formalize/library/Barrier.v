(** Encloses the solution of a differential equation between two functions that it cannot cross. *)
From Coq Require Import Reals Lra Psatz List.
From Coquelicot Require Import Coquelicot.
Open Scope R_scope.

(** * Derivatives, near a point *)

(** Near x, the slope of every chord from x is within any given error of the derivative. *)
Lemma chords_near f x slope error : derivable_pt_lim f x slope -> 0 < error ->
  exists reach, 0 < reach /\ forall y, y <> x -> x - reach < y < x + reach ->
  exists k, f y = f x + k * (y - x) /\ slope - error < k < slope + error.
Proof.
  intros derivative positive. destruct (derivative error positive) as [[reach reaches] near].
  exists reach. split; [assumption |]. intros y other close.
  exists ((f y - f x) / (y - x)). split; [field; lra |].
  specialize (near (y - x)). replace (x + (y - x)) with y in near by ring.
  apply Rabs_lt_between', near; [lra | apply Rabs_lt_between'; simpl; lra].
Qed.

Lemma values_near f x slope error : derivable_pt_lim f x slope -> 0 < error ->
  exists reach, 0 < reach /\ forall y, x - reach < y < x + reach -> f x - error < f y < f x + error.
Proof.
  intros derivative positive.
  destruct (derivable_continuous_pt f x (exist _ slope derivative) error positive) as (reach & reaches & near).
  exists reach. split; [assumption |]. intros y close. destruct (Req_dec x y) as [<- | other]; [lra |].
  apply Rabs_lt_between', near. split; [now split | now apply Rabs_lt_between'].
Qed.

Lemma constant_has_no_slope f t u x slope : t < u -> t <= x <= u ->
  (forall y, t <= y <= u -> f y = f t) -> derivable_pt_lim f x slope -> slope = 0.
Proof.
  intros lasts inside constant derivative. destruct (Req_dec slope 0) as [| sloped]; [assumption | exfalso].
  destruct (chords_near f x slope (Rabs slope) derivative) as (reach & reaches & chord); [now apply Rabs_pos_lt |].
  assert (exists y, t <= y <= u /\ y <> x /\ x - reach < y < x + reach) as (y & also_inside & other & close).
  { destruct (Rlt_dec x u); [exists (Rmin u (x + reach / 2)) | exists (Rmax t (x - reach / 2))];
      unfold Rmin, Rmax; destruct Rle_dec; lra. }
  destruct (chord y other close) as (k & rise & near). rewrite (constant x), (constant y) in rise by assumption.
  assert (k = 0) by nra. unfold Rabs in near. destruct Rcase_abs; lra.
Qed.

(** * A function that falls at each of its zeros cannot reach zero from below *)

Lemma stays_negative d d' t u : (forall x, t <= x <= u -> derivable_pt_lim d x (d' x)) ->
  (forall x, t <= x <= u -> d x = 0 -> d' x < 0) -> d t < 0 -> forall x, t <= x <= u -> d x < 0.
Proof.
  intros derivative falls at_start x inside.
  (* d is negative from t until just before the time [last], which is as late as possible. *)
  set (negative_until y := y <= u /\ forall z, t <= z <= y -> d z < 0).
  assert (starts : negative_until t) by (split; [lra | intros z ?; now replace z with t by lra]).
  destruct (completeness negative_until) as (last & upper & least); [exists u; now intros y [] | eauto |].
  assert (last_inside : t <= last <= u) by (split; [now apply upper | apply least; now intros y []]).
  assert (before : forall z, t <= z < last -> d z < 0).
  { intros z early. apply Rnot_le_lt. intros reached. enough (last <= z) by lra.
    apply least. intros y [_ negative]. apply Rnot_lt_le. intros later. specialize (negative z). lra. }
  (* Were d not negative at [last], it would be positive a little earlier. *)
  assert (at_last : d last < 0).
  { destruct (Req_dec last t) as [-> | after_start]; [assumption |]. apply Rnot_le_lt. intros reached.
    destruct (Req_dec (d last) 0) as [zero | positive].
    - pose proof (falls last last_inside zero).
      destruct (chords_near d last _ (- d' last) (derivative _ last_inside)) as (reach & reaches & chord); [lra |].
      set (y := Rmax t (last - reach / 2)).
      assert (t <= y < last /\ last - reach < y) by (unfold y, Rmax; destruct Rle_dec; lra).
      destruct (chord y) as (k & rise & near); [lra | lra |]. specialize (before y). nra.
    - destruct (values_near d last _ (d last) (derivative _ last_inside)) as (reach & reaches & near); [lra |].
      set (y := Rmax t (last - reach / 2)).
      assert (t <= y < last /\ last - reach < y) by (unfold y, Rmax; destruct Rle_dec; lra).
      specialize (near y). specialize (before y). lra. }
  (* So it is negative a little later too, and [last] can only be the end. *)
  destruct (values_near d last _ (- d last) (derivative _ last_inside)) as (reach & reaches & near); [lra |].
  assert (further : negative_until (Rmin u (last + reach / 2))).
  { split; [apply Rmin_l |]. intros z early. pose proof (Rmin_r u (last + reach / 2)).
    specialize (near z). specialize (before z). lra. }
  apply further. apply upper in further. unfold Rmin in *. destruct Rle_dec; lra.
Qed.

(** * Tubes *)

(** The polynomial with these coefficients, the constant one first. *)
Fixpoint horner (coefficients : list R) (x : R) : R :=
  match coefficients with nil => 0 | a :: higher => a + x * horner higher x end.

(** The coefficients times k, k + 1, and so on. *)
Fixpoint weighted (k : R) (coefficients : list R) : list R :=
  match coefficients with nil => nil | a :: higher => k * a :: weighted (k + 1) higher end.

Definition horner_slope (coefficients : list R) (x : R) : R := horner (weighted 1 (tl coefficients)) x.

Lemma horner_weighted coefficients x : forall k,
  horner (weighted k coefficients) x = k * horner coefficients x + x * horner_slope coefficients x.
Proof.
  unfold horner_slope. induction coefficients as [| a higher IH]; simpl; intros k; [| rewrite !IH]; ring.
Qed.

Lemma horner_derivative coefficients x : is_derive (horner coefficients) x (horner_slope coefficients x).
Proof.
  induction coefficients as [| a higher IH]; unfold horner_slope; simpl; auto_derive.
  - trivial.
  - reflexivity.
  - eexists. exact IH.
  - erewrite is_derive_unique by exact IH. rewrite horner_weighted. ring.
Qed.

(** A band that widens at a steady rate, about a polynomial in [pace] times the time since [centre].
    Its coefficients count units of 1e-12, because Interval reads short integers fastest. *)
Record tube := Tube { centre : R; pace : R; coefficients : list R; radius : R; growth : R }.

Definition middle (T : tube) (v : R) : R := horner (coefficients T) (pace T * (v - centre T)) / 10 ^ 12.
Definition width (T : tube) (v : R) : R := radius T * exp (growth T * (v - centre T)).

(** The upper wall for side = 1, and the lower one for side = -1. *)
Definition wall (T : tube) (side v : R) : R := middle T v + side * width T v.
Definition wall_slope (T : tube) (side v : R) : R :=
  pace T * horner_slope (coefficients T) (pace T * (v - centre T)) / 10 ^ 12 + side * growth T * width T v.

Lemma wall_derivative T side v : derivable_pt_lim (wall T side) v (wall_slope T side v).
Proof.
  apply is_derive_Reals. unfold wall, wall_slope, middle, width. auto_derive.
  - eexists. apply horner_derivative.
  - erewrite is_derive_unique by apply horner_derivative. unfold Rminus. field.
Qed.

(** At time v, a solution of m' = F v m that touches this wall turns back inside. *)
Definition repels (F : R -> R -> R) (T : tube) (side v : R) : Prop :=
  0 < side * (wall_slope T side v - F v (wall T side v)).

Theorem stays_in_tube F T m t u : (forall v, t <= v <= u -> derivable_pt_lim m v (F v (m v))) ->
  (forall v, t <= v <= u -> repels F T 1 v /\ repels F T (-1) v) ->
  Rabs (m t - middle T t) < width T t -> forall v, t <= v <= u -> Rabs (m v - middle T v) < width T v.
Proof.
  intros solves walls at_start%Rabs_lt_between v inside.
  assert (within : forall side, side = 1 \/ side = -1 -> side * (m v - wall T side v) < 0).
  { intros side is_side.
    apply (stays_negative (fun x => side * (m x - wall T side x))
                          (fun x => side * (F x (m x) - wall_slope T side x)) t u); [| | | assumption].
    - intros x ?. apply (derivable_pt_lim_scal (m - wall T side)%F), derivable_pt_lim_minus; auto using wall_derivative.
    - intros x touching%walls zero. replace (m x) with (wall T side x) by nra.
      unfold repels in touching. destruct is_side as [-> | ->]; lra.
    - unfold wall. destruct is_side as [-> | ->]; lra. }
  pose proof (within 1). pose proof (within (-1)). apply Rabs_lt_between. unfold wall in *. lra.
Qed.
