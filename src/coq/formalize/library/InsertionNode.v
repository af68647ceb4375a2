(** A node of the tree gives the queen and some of her servants a route. Insert, Split and Mirror
    turn it into children, so that a plan which fits the node fits one of them. *)
From Coq Require Import Reals Lra Lia List Permutation.
From Certify Require Import Problem Geometry InsertionIntegers InsertionRoot InsertionPlane InsertionRoute.
Import ListNotations.

Local Set Primitive Projections.

(** [size] only serves to count visits through all routes, so nothing is proved about it. *)
Record route := Route { size : int; visits : list visit }.

Record node := Node { queen_route : route; servant_routes : list route }.

Definition root (limit : int) : node := Node (Route 1 [Visit anchor 0 one limit]) [].

(** * Naming a visit *)

Definition is_queen_visit (nd : node) (index : int) : bool := (index <? size (queen_route nd))%int.

Fixpoint visit_in_routes (index : int) (routes : list route) : option visit :=
  match routes with
  | [] => None
  | r :: others => if (index <? size r)%int then visit_at index (visits r) else visit_in_routes (index - size r) others
  end.

Definition servant_visit (nd : node) (index : int) : option visit :=
  if is_queen_visit nd index then None else visit_in_routes (index - size (queen_route nd)) (servant_routes nd).

Definition any_visit (nd : node) (index : int) : option visit :=
  if is_queen_visit nd index then visit_at index (visits (queen_route nd)) else servant_visit nd index.

(** * Insert *)

Definition longer (r : route) (with_more : list visit) : route := Route (size r + 1) with_more.

(** One of [n] servants finds [x]. Those without a route are alike, so only the first of them is
    tried. *)
Fixpoint insert_in_routes (n : nat) (limit : int) (x : int_point) (routes : list route) : list (list route) :=
  match n, routes with
  | O, _ => []
  | S _, [] => map (fun new => [Route 1 new]) (anywhere limit x [])
  | S n, r :: others =>
      map (fun new => longer r new :: others) (anywhere limit x (visits r)) ++
      map (cons r) (insert_in_routes n limit x others)
  end.

Definition insert (n : nat) (limit : int) (x : int_point) (nd : node) : list node :=
  map (fun new => Node (longer (queen_route nd) new) (servant_routes nd))
    (after_first limit x (visits (queen_route nd))) ++
  map (Node (queen_route nd)) (insert_in_routes n limit x (servant_routes nd)).

(** * Split and Mirror *)

(** Turns a route into cases, given the index of a visit in it. *)
Definition refinement : Type := int -> list visit -> option (list (list visit)).

Fixpoint refine_in_routes (refine : refinement) (index : int) (routes : list route) : option (list (list route)) :=
  match routes with
  | [] => None
  | r :: others =>
      if (index <? size r)%int
      then option_map (map (fun new => Route (size r) new :: others)) (refine index (visits r))
      else option_map (map (cons r)) (refine_in_routes refine (index - size r) others)
  end.

Definition with_queen_route (nd : node) (new : list visit) : node :=
  Node (Route (size (queen_route nd)) new) (servant_routes nd).

(** Refines the route that holds this visit. *)
Definition refine_node (refine : refinement) (index : int) (nd : node) : option (list node) :=
  if is_queen_visit nd index
  then option_map (map (with_queen_route nd)) (refine index (visits (queen_route nd)))
  else option_map (map (Node (queen_route nd)))
    (refine_in_routes refine (index - size (queen_route nd)) (servant_routes nd)).

Definition split (index f : int) (nd : node) : option (list node) := refine_node (split_route f) index nd.

(** The second visit, to the bottom, is not earlier than the first, to the top. *)
Definition mirror (first second : int) (nd : node) : option (list node) :=
  match any_visit nd first with
  | None => None
  | Some v => if same_point (site v) top then refine_node (delay_bottom (earliest v)) second nd else None
  end.

(** * Soundness *)

Section Soundness.
Variables (limit : int) (dividing_time : R) (queen : R -> point) (arrival : R) (servants : list (R -> point)).
Hypothesis limit_small : val limit <= 2 ^ 31.
Hypothesis planned : plan ONE (val limit) queen arrival servants.
Hypothesis oriented : top_first ONE (val limit) queen arrival servants dividing_time.

(** After renumbering, the first of the robots follow the routes. *)
Fixpoint follow_routes (robots : list (R -> point)) (routes : list route) : Prop :=
  match routes with
  | [] => True
  | r :: others => exists robot rest t,
      Permutation robots (robot :: rest) /\ follows limit dividing_time queen robot t (visits r) /\
      follow_routes rest others
  end.

(** The queen's route starts when she first meets the circle. *)
Definition fits (nd : node) : Prop :=
  follows limit dividing_time queen queen arrival (visits (queen_route nd)) /\
  follow_routes servants (servant_routes nd).

Lemma root_fits : fits (root limit).
Proof.
  destruct (anchor_found _ _ _ _ _ planned) as (there & ? & in_time). pose proof in_time as early.
  rewrite there, distance_self in early. split; [| easy]. split.
  - unfold attends. cbn [site onward earliest latest]. rewrite there in *. split; [exact anchor_spec |].
    pose proof anchor_top_bottom_differ. split; [unfold keeps_order; tauto | push_val; lra].
  - exists arrival. cbn [onward]. push_val. split; [lra | easy].
Qed.

Lemma visit_in_routes_sound routes :
  forall robots index v, follow_routes robots routes -> visit_in_routes index routes = Some v ->
  exists robot t, attends limit dividing_time queen robot v t.
Proof.
  induction routes as [| r others IH]; [easy |]. intros robots index v (robot & rest & t & _ & ? & ?).
  cbn [visit_in_routes]. destruct (index <? size r)%int; eauto using visit_at_sound.
Qed.

Lemma servant_visit_sound nd index v : fits nd -> servant_visit nd index = Some v ->
  exists robot t, attends limit dividing_time queen robot v t.
Proof.
  intros [_ ?]. unfold servant_visit. destruct (is_queen_visit nd index); [easy |].
  eauto using visit_in_routes_sound.
Qed.

Lemma any_visit_sound nd index v : fits nd -> any_visit nd index = Some v ->
  exists robot t, attends limit dividing_time queen robot v t.
Proof.
  intros fitted. pose proof (proj1 fitted). unfold any_visit.
  destruct (is_queen_visit nd index); eauto using visit_at_sound, servant_visit_sound.
Qed.

Lemma insert_in_routes_sound x finder time :
  lipschitz finder -> rounds x (finder time) -> keeps_order dividing_time x time ->
  ONE <= time -> time + distance (queen time) (finder time) <= val limit ->
  forall routes robots, In finder robots -> follow_routes robots routes ->
  Exists (follow_routes robots) (insert_in_routes (length robots) limit x routes).
Proof.
  intros speed at_x in_order late in_time.
  pose proof (anywhere_sound limit dividing_time queen finder limit_small speed x time at_x in_order in_time late)
    as inserted.
  induction routes as [| r others IH]; intros robots among.
  - intros _. destruct (in_split _ _ among) as (before & after & ->).
    pose proof (Permutation_sym (Permutation_middle before after finder)) as renumbered.
    rewrite (Permutation_length renumbered). apply (Exists_image _ _ _ _ (inserted [] 0 I)).
    intros new [t ?]. now exists finder, (before ++ after), t.
  - intros (robot & rest & t & renumbered & followed & ?). rewrite (Permutation_length renumbered).
    apply Exists_app. destruct (Permutation_in _ renumbered among) as [-> | later].
    + left. apply (Exists_image _ _ _ _ (inserted _ _ followed)). intros new [t' ?]. now exists finder, rest, t'.
    + right. apply (Exists_image (follow_routes rest)); [now apply IH |]. intros. now exists robot, rest, t.
Qed.

(** For the top and the bottom, the times are those of the root. *)
Lemma someone_finds x p : distance p origin = ONE -> rounds x p ->
  exists p time, rounds x p /\ keeps_order dividing_time x time /\ found ONE (val limit) queen arrival servants p time.
Proof.
  intros on_circle ?. destruct oriented as [(top_time & ? & ?) (bottom_time & ? & ?)].
  destruct anchor_top_bottom_differ as [? _].
  unfold keeps_order. destruct (same_point_spec x top) as [-> |]; [| destruct (same_point_spec x bottom) as [-> |]].
  - exists (0, ONE), top_time. split; [exact top_spec | tauto].
  - exists (0, Ropp ONE), bottom_time. split; [exact bottom_spec | tauto].
  - destruct (all_found _ _ _ _ _ planned p on_circle) as [time ?]. exists p, time. tauto.
Qed.

Lemma insert_sound f nd : 0 <= val f <= DENOMINATOR -> visits (queen_route nd) <> [] -> fits nd ->
  Exists fits (insert (length servants) limit (named f) nd).
Proof.
  intros (p & on_circle & rounded)%named_spec ? [? ?]. apply Exists_app.
  destruct (someone_finds _ _ on_circle rounded) as (q & time & ? & ? & [(? & <- & ? & ?) | by_servant]).
  - left. apply (Exists_image (follows limit dividing_time queen queen arrival)); [| now split].
    apply after_first_sound with time; auto. apply planned.
  - right. apply Exists_exists in by_servant as (finder & among & <- & ? & ?).
    apply (Exists_image (follow_routes servants)); [| now split]. apply (insert_in_routes_sound _ finder time); auto.
    revert among. apply Forall_forall, planned.
Qed.

Lemma option_map_some {A B} (g : A -> B) o b : option_map g o = Some b -> exists a, o = Some a /\ b = g a.
Proof. destruct o; intros [= <-]; eauto. Qed.

(** A robot that follows a route follows one of its cases. *)
Definition covers (refine : refinement) : Prop := forall robot index route cases t,
  refine index route = Some cases -> follows limit dividing_time queen robot t route ->
  Exists (follows limit dividing_time queen robot t) cases.

Lemma refine_in_routes_sound refine routes : covers refine -> forall robots index cases,
  refine_in_routes refine index routes = Some cases -> follow_routes robots routes ->
  Exists (follow_routes robots) cases.
Proof.
  intros covered. induction routes as [| r others IH]; [easy |]. intros robots index cases. cbn [refine_in_routes].
  destruct (index <? size r)%int; intros (inner & ? & ->)%option_map_some (robot & rest & t & ? & ? & ?).
  - apply (Exists_image (follows limit dividing_time queen robot t)); [eapply covered; eauto |].
    intros. now exists robot, rest, t.
  - apply (Exists_image (follow_routes rest)); [eauto |]. intros. now exists robot, rest, t.
Qed.

Lemma refine_node_sound refine index nd children : covers refine ->
  refine_node refine index nd = Some children -> fits nd -> Exists fits children.
Proof.
  intros covered. unfold refine_node. destruct (is_queen_visit nd index); intros (cases & ? & ->)%option_map_some [? ?].
  - apply (Exists_image (follows limit dividing_time queen queen arrival)); [eapply covered; eauto | now split].
  - apply (Exists_image (follow_routes servants)); [eapply refine_in_routes_sound; eauto | now split].
Qed.

Lemma split_sound index f nd children : 0 <= val f <= DENOMINATOR ->
  split index f nd = Some children -> fits nd -> Exists fits children.
Proof. intros fraction. apply refine_node_sound. intros robot ? ? ? ?. now apply split_route_sound. Qed.

Lemma mirror_sound first second nd children : mirror first second nd = Some children -> fits nd -> Exists fits children.
Proof.
  unfold mirror. destruct (any_visit nd first) as [v |] eqn:named; [| easy].
  destruct (same_point_spec (site v) top) as [is_top |]; [| easy]. intros refined fitted.
  destruct (any_visit_sound _ _ _ fitted named) as (finder & t & _ & [top_early _] & ?). specialize (top_early is_top).
  revert refined fitted. apply refine_node_sound. intros robot ? ? ? ?. apply delay_bottom_sound; lra.
Qed.
End Soundness.
