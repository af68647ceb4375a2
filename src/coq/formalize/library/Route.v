(** Routes: paths that are given by rational waypoints, each with its time. *)
From Coq Require Import QArith Qreals Reals Lra Psatz List.
From Certify Require Import Problem Geometry Chord.
Import ListNotations.
Open Scope R_scope.

(** Angles count full turns, so that adding a turn is exact. *)
Inductive place := XY (x y : Q) | Rim (turns : Q).

(** Be there at this time, at a steady speed. [Go] is straight. [Search] and [Pass] follow the
    circle from a place [Rim _], and differ only in that no exit is looked for on a [Pass]. *)
Inductive waypoint := Go (time : Q) (to : place) | Search (time turns : Q) | Pass (time turns : Q).
Definition route : Type := list waypoint.

Inductive shape := Line (from to : place) | Arc (is_searched : bool) (from to : Q).
Record leg := Leg { start : Q; stop : Q; form : shape }.

Definition rim (turns : R) : point := circle (2 * PI * turns).

Definition point_of (p : place) : point :=
  match p with XY x y => (Q2R x, Q2R y) | Rim a => rim (Q2R a) end.

(** * Legs *)

Definition along (f : shape) (k : R) : point :=
  match f with
  | Line p q => mix_points (point_of p) (point_of q) k
  | Arc _ a b => rim (mix (Q2R a) (Q2R b) k)
  end.

Definition duration (l : leg) : R := Q2R (stop l) - Q2R (start l).
Definition progress (l : leg) (t : R) : R := (t - Q2R (start l)) / duration l.
Definition position (l : leg) (t : R) : point := along (form l) (progress l t).
Definition during (l : leg) (t : R) : Prop := Q2R (start l) <= t <= Q2R (stop l).

Definition squared_length (f : shape) : R :=
  match f with
  | Line p q => distance (point_of p) (point_of q) ^ 2
  | Arc _ a b => (2 * PI * (Q2R b - Q2R a)) ^ 2
  end.

Definition feasible (l : leg) : Prop := 0 < duration l /\ squared_length (form l) <= duration l ^ 2.

Lemma along_speed f k k' : dist2 (along f k) (along f k') <= (k' - k) ^ 2 * squared_length f.
Proof.
  destruct f; unfold along, squared_length.
  - rewrite mix_points_speed, distance_sqr. lra.
  - eapply Rle_trans; [apply chord_le_arc |]. unfold mix. lra.
Qed.

Lemma along_near_chord f k k' j : 0 <= j <= 1 ->
  distance (along f (mix k k' j)) (mix_points (along f k) (along f k') j) <= (k' - k) ^ 2 * squared_length f / 8.
Proof.
  intros fraction. destruct f as [p q | ? a b]; unfold along, squared_length, rim.
  - replace (mix_points (mix_points _ _ k) _ j) with (mix_points (point_of p) (point_of q) (mix k k' j))
      by (unfold mix_points, mix; simpl; f_equal; ring).
    rewrite distance_self, <- Rpow_mult_distr. apply Rle_mult_inv_pos; [apply pow2_ge_0 | lra].
  - set (angle x := 2 * PI * mix (Q2R a) (Q2R b) x).
    replace (2 * PI * mix _ _ (mix k k' j)) with (mix (angle k) (angle k') j) by (unfold angle, mix; ring).
    eapply Rle_trans; [now apply arc_near_chord |]. unfold angle, mix. lra.
Qed.

Lemma length_within_time l t u : feasible l ->
  (progress l u - progress l t) ^ 2 * squared_length (form l) <= (u - t) ^ 2.
Proof.
  intros [lasts short].
  replace ((u - t) ^ 2) with ((progress l u - progress l t) ^ 2 * duration l ^ 2) by (unfold progress; field; lra).
  apply Rmult_le_compat_l; [apply pow2_ge_0 | exact short].
Qed.

Lemma position_speed l t u : feasible l -> t <= u -> distance (position l t) (position l u) <= u - t.
Proof.
  intros can order. apply distance_le; [lra |].
  eapply Rle_trans; [apply along_speed | now apply length_within_time].
Qed.

(** From time t to u, a robot is never far from one that walks straight between the same places. *)
Lemma position_near_chord l t u k : feasible l -> 0 <= k <= 1 ->
  distance (position l (mix t u k)) (mix_points (position l t) (position l u) k) <= (u - t) ^ 2 / 8.
Proof.
  intros can fraction. unfold position.
  replace (progress l (mix t u k)) with (mix (progress l t) (progress l u) k) by (unfold progress, mix, Rdiv; ring).
  eapply Rle_trans; [now apply along_near_chord |]. pose proof (length_within_time l t u can). lra.
Qed.

(** * From waypoints to legs *)

Definition time_of (w : waypoint) : Q := match w with Go t _ | Search t _ | Pass t _ => t end.
Definition place_of (w : waypoint) : place := match w with Go _ p => p | Search _ a | Pass _ a => Rim a end.

Definition leg_to (t : Q) (p : place) (w : waypoint) : leg :=
  Leg t (time_of w)
    match p, w with
    | Rim a, Search _ b => Arc true a b
    | Rim a, Pass _ b => Arc false a b
    | _, _ => Line p (place_of w)
    end.

(** The legs of a robot that is at p at time t. *)
Fixpoint legs_from (t : Q) (p : place) (ws : route) : list leg :=
  match ws with
  | [] => []
  | w :: later => leg_to t p w :: legs_from (time_of w) (place_of w) later
  end.

(** Its place at time u. After the last waypoint it rests. *)
Fixpoint walk_from (t : Q) (p : place) (ws : route) (u : R) : point :=
  match ws with
  | [] => point_of p
  | w :: later =>
      if Rle_dec u (Q2R (time_of w)) then position (leg_to t p w) u else walk_from (time_of w) (place_of w) later u
  end.

Lemma leg_starts t p w : position (leg_to t p w) (Q2R t) = point_of p.
Proof.
  unfold position. replace (progress _ _) with 0 by (unfold progress, Rdiv; simpl; ring).
  destruct p, w; simpl; unfold mix_points, mix; rewrite !Rmult_0_l, !Rplus_0_r; reflexivity.
Qed.

Lemma leg_stops t p w : feasible (leg_to t p w) -> position (leg_to t p w) (Q2R (time_of w)) = point_of (place_of w).
Proof.
  intros [lasts _]. unfold position.
  replace (progress _ _) with 1 by (unfold progress, duration in *; simpl in *; field; lra).
  assert (arrives : forall a b, mix a b 1 = b) by (intros; unfold mix; ring).
  destruct p, w; simpl; unfold mix_points; rewrite !arrives, <- ?surjective_pairing; reflexivity.
Qed.

Lemma walk_starts t p ws : Forall feasible (legs_from t p ws) -> walk_from t p ws (Q2R t) = point_of p.
Proof.
  destruct ws as [| w later]; simpl; [reflexivity |]. intros [lasts _]%Forall_inv.
  destruct Rle_dec; [apply leg_starts |]. unfold duration in lasts. simpl in lasts. lra.
Qed.

Lemma walk_speed ws : forall t p, Forall feasible (legs_from t p ws) ->
  forall u v, Q2R t <= u <= v -> distance (walk_from t p ws u) (walk_from t p ws v) <= v - u.
Proof.
  induction ws as [| w later IH]; simpl; intros t p can u v order.
  { rewrite distance_self. lra. }
  inversion_clear can as [| ? ? can_first can_later]. set (corner := Q2R (time_of w)).
  destruct (Rle_dec u corner), (Rle_dec v corner);
    [now apply position_speed | | lra | apply IH; auto; fold corner; lra].
  (* The two times lie on either side of the corner. *)
  pose proof (position_speed _ u corner can_first) as before.
  pose proof (IH _ _ can_later corner v) as after.
  unfold corner in *. rewrite leg_stops in before by assumption. rewrite walk_starts in after by assumption.
  eapply Rle_trans; [apply (distance_triangle _ (point_of (place_of w))) |]. lra.
Qed.

Lemma walk_on_leg ws : forall t p, Forall feasible (legs_from t p ws) ->
  forall l u, In l (legs_from t p ws) -> during l u -> Q2R t <= u /\ walk_from t p ws u = position l u.
Proof.
  induction ws as [| w later IH]; simpl; intros t p can l u member within; [easy |].
  inversion_clear can as [| ? ? can_first can_later]. destruct member as [<- | member].
  - unfold during in within. simpl in within. now destruct Rle_dec.
  - destruct (IH _ _ can_later l u member within) as [after_corner <-].
    pose proof (proj1 can_first) as lasts. unfold duration in lasts. simpl in lasts.
    split; [lra |]. destruct Rle_dec; [| reflexivity].
    replace u with (Q2R (time_of w)) by lra. now rewrite leg_stops, walk_starts.
Qed.

(** * Routes from the centre *)

Definition legs : route -> list leg := legs_from 0 (XY 0 0).
Definition walk : route -> R -> point := walk_from 0 (XY 0 0).

Lemma walk_is_path ws : Forall feasible (legs ws) -> path (walk ws).
Proof.
  intros can. split.
  - rewrite <- RMicromega.Q2R_0. unfold walk. rewrite walk_starts by assumption.
    simpl. now rewrite RMicromega.Q2R_0.
  - intros t u order. apply walk_speed; [assumption |]. now rewrite RMicromega.Q2R_0.
Qed.

Lemma walk_follows_legs ws l t : Forall feasible (legs ws) -> In l (legs ws) -> during l t ->
  0 <= t /\ walk ws t = position l t.
Proof. intros can member within. rewrite <- RMicromega.Q2R_0. now apply walk_on_leg. Qed.
