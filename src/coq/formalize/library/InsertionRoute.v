(** The route of one robot: which points it finds, in what order, and between what times.
    Each function keeps the windows tight, since a robot needs the time of each chord. *)
From Coq Require Import Reals Lra List.
From Certify Require Import Problem Geometry InsertionIntegers InsertionRoot InsertionPlane.
Import ListNotations.

Local Set Primitive Projections.

(** [onward] is at most the time from this visit to the next. *)
Record visit := Visit { site : int_point; onward : int; earliest : int; latest : int }.

(** * Windows *)

(** Raises the first earliest time to [time], and passes that along the route. *)
Fixpoint delayed (time : int) (route : list visit) : list visit :=
  match route with
  | [] => []
  | v :: rest =>
      if (time <=? earliest v)%int then route
      else Visit (site v) (onward v) time (latest v) :: delayed (time + onward v) rest
  end.

(** Puts a visit before a route, and lowers its latest time to suit. *)
Definition prepend (v : visit) (rest : list visit) : list visit :=
  match rest with
  | [] => [v]
  | next :: _ =>
      let time := (latest next - onward v)%int in
      if (time <? latest v)%int then Visit (site v) (onward v) (earliest v) time :: rest else v :: rest
  end.

Fixpoint visit_at (index : int) (route : list visit) : option visit :=
  match route with
  | [] => None
  | v :: rest => if (index <=? 0)%int then Some v else visit_at (index - 1) rest
  end.

(** Gives a visit the window from [from] to [until]. *)
Fixpoint narrowed (index from until : int) (route : list visit) : list visit :=
  match route with
  | [] => []
  | v :: rest =>
      if (index <=? 0)%int then Visit (site v) (onward v) from until :: delayed (from + onward v) rest
      else prepend v (narrowed (index - 1) from until rest)
  end.

(** * Split *)

(** The visit is after the share [f] of its window, or before it. *)
Definition split_route (f index : int) (route : list visit) : option (list (list visit)) :=
  match visit_at index route with
  | None => None
  | Some v =>
      let time := toward f (earliest v) (latest v) in
      Some [narrowed index time (latest v) route; narrowed index (earliest v) time route]
  end.

(** * Mirror *)

(** A visit to the bottom is not earlier than [time]. *)
Definition delay_bottom (time index : int) (route : list visit) : option (list (list visit)) :=
  match visit_at index route with
  | None => None
  | Some v =>
      let from := if (earliest v <? time)%int then time else earliest v in
      if same_point (site v) bottom
      then Some (if (from <=? latest v)%int then [narrowed index from (latest v) route] else [])
      else None
  end.

(** * Insert *)

(** The route with a visit to [x] before it, not earlier than [from]. There is none if its window is
    empty. *)
Definition starting_with (limit : int) (x : int_point) (from : int) (route : list visit) : list (list visit) :=
  let length := match route with [] => 0%int | next :: _ => chord x (site next) end in
  let until := match route with [] => limit | next :: _ => (latest next - length)%int end in
  if (from <=? until)%int then [Visit x length from until :: delayed (from + length) route] else [].

(** The route [v :: rest] with a visit to [x] just after [v], unless its window is empty. *)
Definition just_after (limit : int) (x : int_point) (v : visit) (rest : list visit) : list (list visit) :=
  let length := chord (site v) x in
  map (prepend (Visit (site v) length (earliest v) (latest v))) (starting_with limit x (earliest v + length) rest).

(** Rules out most places without a square root: each of the two chords takes more than half of the
    time. [back] and [ahead] are the squared distances from the new point to [v] and to [next]. *)
Definition out_of_reach (v next : visit) (back ahead : int) : bool :=
  let reach := ((latest next - earliest v) >> 1 + 5)%int in
  ((reach * reach <? back) &&& (reach * reach <? ahead))%int.

(** Most often there are no routes, and then this is quicker than [map] alone. *)
Definition prepend_to_all (v : visit) (routes : list (list visit)) : list (list visit) :=
  match routes with [] => [] | _ => map (prepend v) routes end.

(** The route [v :: rest] with a visit to [x], in each open place after [v]. *)
Fixpoint anywhere_after (limit : int) (x : int_point) (v : visit) (back : int) (rest : list visit) :
  list (list visit) :=
  match rest with
  | [] => just_after limit x v []
  | next :: further =>
      let ahead := squared_distance x (site next) in
      let later := prepend_to_all v (anywhere_after limit x next ahead further) in
      if out_of_reach v next back ahead then later else just_after limit x v rest ++ later
  end.

Definition after_first (limit : int) (x : int_point) (route : list visit) : list (list visit) :=
  match route with
  | [] => []
  | v :: rest => anywhere_after limit x v (squared_distance x (site v)) rest
  end.

Definition anywhere (limit : int) (x : int_point) (route : list visit) : list (list visit) :=
  starting_with limit x one route ++ after_first limit x route.

(** * Soundness *)

Lemma Exists_image {A B} (P : A -> Prop) (Q : B -> Prop) (g : A -> B) l :
  Exists P l -> (forall a, P a -> Q (g a)) -> Exists Q (map g l).
Proof. intros some implies. apply Exists_map. revert some. now apply Exists_impl. Qed.

(** The top is visited by [dividing_time], and the bottom from then on. *)
Definition keeps_order (dividing_time : R) (s : int_point) (t : R) : Prop :=
  (s = top -> t <= dividing_time) /\ (s = bottom -> dividing_time <= t).

Section Soundness.
Variables (limit : int) (dividing_time : R) (queen robot : R -> point).
Hypothesis limit_small : val limit <= 2 ^ 31.
Hypothesis robot_lipschitz : lipschitz robot.

(** The robot finds the point of the visit at time [t], which is in its window. *)
Definition attends (v : visit) (t : R) : Prop :=
  rounds (site v) (robot t) /\ keeps_order dividing_time (site v) t /\ t + distance (queen t) (robot t) <= val limit /\
  0 <= val (earliest v) <= t /\ t <= val (latest v) <= val limit /\ 0 <= val (onward v) <= val limit.

(** The robot attends all visits in order, and the first at time [t]. *)
Fixpoint follows (t : R) (route : list visit) : Prop :=
  match route with
  | [] => True
  | v :: rest => attends v t /\ exists u, t + val (onward v) <= u /\ follows u rest
  end.

(** Shows [attends] for a visit with a new window. *)
Ltac attend :=
  repeat match goal with attended : attends _ _ |- _ => destruct attended as (? & ? & ?) end;
  unfold attends; cbn [site onward earliest latest]; do 2 (split; [assumption |]); push_val; lra.

Lemma delayed_sound route : forall time t, follows t route -> val time <= t -> follows t (delayed time route).
Proof.
  induction route as [| v rest IH]; [easy |]. intros time t followed ?. cbn [delayed]. compare; [easy |].
  destruct followed as (attended & u & ? & ?). split; [attend |].
  exists u. split; [easy |]. apply IH; [easy |]. destruct attended as (_ & ?). push_val. lra.
Qed.

Lemma prepend_sound v rest t u : attends v t -> t + val (onward v) <= u -> follows u rest -> follows t (prepend v rest).
Proof.
  intros attended ? followed. destruct rest as [| next further]; [simpl; eauto |].
  pose proof attended as (_ & ?). pose proof followed as ((_ & ?) & _).
  unfold prepend. compare; (split; [attend | eauto]).
Qed.

Lemma prepend_to_all_sound v routes t u : attends v t -> t + val (onward v) <= u ->
  Exists (follows u) routes -> Exists (follows t) (prepend_to_all v routes).
Proof. intros ? ? some. destruct routes; [easy |]. apply (Exists_image _ _ _ _ some). eauto using prepend_sound. Qed.

Lemma visit_at_sound route : forall t index v, follows t route -> visit_at index route = Some v ->
  exists u, attends v u.
Proof.
  induction route as [| first rest IH]; [easy |]. intros t index v (? & u & _ & ?). cbn [visit_at].
  destruct (index <=? 0)%int; [intros [= <-] |]; eauto.
Qed.

(** A visit has a time such that any window around it will do, and the visits before it are not
    later. *)
Lemma narrowed_sound route : forall t index v, follows t route -> visit_at index route = Some v ->
  exists u, t <= u /\ attends v u /\
    (forall from until, 0 <= val from <= u -> u <= val until <= val limit ->
      follows t (narrowed index from until route)) /\
    (forall index' v', val index' <= val index -> visit_at index' route = Some v' ->
      exists u', u' <= u /\ attends v' u').
Proof.
  induction route as [| first rest IH]; [easy |]. intros t index v (attended & next & ? & followed).
  pose proof attended as (_ & ?). cbn [visit_at narrowed]. compare.
  - intros [= <-]. exists t. split; [lra |]. split; [easy |]. split.
    + intros from until ? ?. split; [attend |]. exists next. split; [easy |].
      apply delayed_sound; [easy | push_val; lra].
    + intros index' v' ?. compare; [| lra]. intros [= <-]. exists t. split; [lra | easy].
  - intros named. destruct (IH _ _ _ followed named) as (u & ? & ? & narrow & ordered).
    exists u. split; [lra |]. split; [easy |]. split.
    + intros. apply (prepend_sound _ _ t next); auto.
    + intros index' v' ?. compare.
      * intros [= <-]. exists t. split; [lra | easy].
      * apply ordered. destruct (val_in_range index). push_val. lra.
Qed.

Lemma split_route_sound f index route routes t : 0 <= val f <= DENOMINATOR ->
  split_route f index route = Some routes -> follows t route -> Exists (follows t) routes.
Proof.
  intros fraction. unfold split_route. destruct (visit_at index route) as [v |] eqn:named; [| easy].
  intros [= <-] followed. destruct (narrowed_sound _ _ _ _ followed named) as (u & _ & (_ & ?) & narrow & _).
  destruct (toward_spec f (earliest v) (latest v) 0 (val limit) fraction) as [? _]; try lra.
  destruct (Rle_dec (val (toward f (earliest v) (latest v))) u); [left | right; left]; apply narrow; lra.
Qed.

Lemma delay_bottom_sound time index route routes t : val time <= dividing_time ->
  delay_bottom time index route = Some routes -> follows t route -> Exists (follows t) routes.
Proof.
  intros ?. unfold delay_bottom. destruct (visit_at index route) as [v |] eqn:named; [| easy].
  destruct (same_point_spec (site v) bottom) as [is_bottom |]; intros [= <-] followed.
  destruct (narrowed_sound _ _ _ _ followed named) as (u & _ & (_ & [_ bottom_late] & ?) & narrow & _).
  specialize (bottom_late is_bottom).
  destruct (less_spec (earliest v) time); (compare; [left; apply narrow |]); lra.
Qed.

(** ** The robot finds the point [x] at [time] *)

Variables (x : int_point) (time : R).
Hypothesis at_x : rounds x (robot time).
Hypothesis in_order : keeps_order dividing_time x time.
Hypothesis in_time : time + distance (queen time) (robot time) <= val limit.

Lemma time_within_limit : time <= val limit.
Proof. pose proof (distance_pos (queen time) (robot time)). lra. Qed.

Lemma chord_sound a b t u : rounds a (robot t) -> rounds b (robot u) -> t <= u -> 0 <= val (chord a b) <= u - t.
Proof. intros here there ordered%robot_lipschitz. pose proof (chord_spec _ _ _ _ here there). lra. Qed.

Lemma starting_with_sound from route u : 0 <= val from <= time -> time <= u -> follows u route ->
  Exists (follows time) (starting_with limit x from route).
Proof.
  intros ? ordered followed. pose proof time_within_limit. unfold starting_with. destruct route as [| next further].
  - compare; [left | lra]. split; [attend |]. exists time. cbn [onward]. push_val. split; [lra | easy].
  - pose proof followed as ((there & ?) & _). pose proof (chord_sound _ _ _ _ at_x there ordered).
    compare; [left | lra]. split; [attend |]. exists u. split; [cbn [onward]; lra |].
    apply delayed_sound; [easy | push_val; lra].
Qed.

Lemma just_after_sound v rest t u : attends v t -> t <= time <= u -> follows u rest ->
  Exists (follows t) (just_after limit x v rest).
Proof.
  intros attended [after ?] ?. pose proof attended as (here & ?). pose proof time_within_limit.
  pose proof (chord_sound _ _ _ _ here at_x after). apply (Exists_image (follows time)).
  - apply (starting_with_sound _ _ u); auto. push_val. lra.
  - intros route. apply prepend_sound; [attend | cbn [onward]; lra].
Qed.

Lemma far_in_time a reach t : rounds a (robot t) -> 0 <= reach -> reach * reach < val (squared_distance x a) ->
  reach - 4 < Rabs (t - time).
Proof.
  intros [inside ?] ?. destruct at_x as [inside' ?]. rewrite (proj1 (squared_distance_spec x a inside' inside)).
  pose proof (distance_pos (place x) (place a)). intro. assert (reach < distance (place x) (place a)) by nra.
  pose proof (distance_detour (robot time) (place x) (place a) (robot t)).
  pose proof (lipschitz_abs robot time t robot_lipschitz). lra.
Qed.

Lemma out_of_reach_sound v next t u : attends v t -> attends next u -> t <= time <= u ->
  out_of_reach v next (squared_distance x (site v)) (squared_distance x (site next)) = false.
Proof.
  intros (here & _ & ?) (there & _ & ?) ?. unfold out_of_reach.
  generalize (shift_1_spec (latest next - earliest v)). generalize ((latest next - earliest v) >> 1)%int.
  push_val. intros half ?. pose proof (square_within (val half + 5) (2 ^ 30 + 5) ltac:(lra)).
  case less_spec; [push_val; intros back | easy]. case less_spec; [push_val; intros ahead | easy].
  apply (far_in_time _ _ t) in back; [| easy | lra]. apply (far_in_time _ _ u) in ahead; [| easy | lra].
  split_Rabs; lra.
Qed.

Lemma anywhere_after_sound rest : forall v t, follows t (v :: rest) -> t <= time ->
  Exists (follows t) (anywhere_after limit x v (squared_distance x (site v)) rest).
Proof.
  induction rest as [| next further IH]; intros v t (attended & u & ? & followed) ?; cbn [anywhere_after].
  - apply (just_after_sound _ _ t time); [easy | lra | easy].
  - destruct (Rle_dec time u).
    + rewrite (out_of_reach_sound v next t u attended (proj1 followed)) by easy.
      apply Exists_app. left. now apply (just_after_sound _ _ t u).
    + specialize (IH next u followed ltac:(lra)). apply (prepend_to_all_sound v _ t) in IH; [| easy | easy].
      destruct (out_of_reach _ _ _ _); [| apply Exists_app]; auto.
Qed.

Lemma after_first_sound route t : route <> [] -> follows t route -> t <= time ->
  Exists (follows t) (after_first limit x route).
Proof. destruct route; [easy |]. intros _. apply anywhere_after_sound. Qed.

Lemma anywhere_sound : ONE <= time -> forall route t, follows t route ->
  Exists (fun route' => exists t', follows t' route') (anywhere limit x route).
Proof.
  intros ? route t followed. apply Exists_app.
  assert ((exists u, time <= u /\ follows u route) \/ route <> [] /\ t <= time) as [(u & ? & ?) | [? ?]].
  { destruct route; [left; exists time; split; [lra | easy] |].
    destruct (Rle_dec time t); [eauto | right; split; [easy | lra]]. }
  - left. apply (Exists_impl (P := follows time)); [eauto |]. apply (starting_with_sound _ _ u); auto. push_val. lra.
  - right. apply (Exists_impl (P := follows t)); [eauto |]. now apply after_first_sound.
Qed.
End Soundness.
