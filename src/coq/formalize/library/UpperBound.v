(** A checker of upper bounds, and the proof that it is sound.

    It is given a route for each robot. It checks that no leg is too fast, that the searched arcs
    cover the circle, and that each robot that must leave is always near enough to each robot that
    searches. *)
From Coq Require Import QArith Qminmax Qreals Reals Lra Lia Psatz List Bool.
From Certify Require Import Problem Geometry Chord Enclosure Route Cover.
Import ListNotations.
Open Scope R_scope.

(** * Enclosures of places *)

Definition Emix (A B K : enclosure) : enclosure := A + K * (B - A).
Definition Efull_turn : enclosure := Einteger 2 * Epi.
Definition Erim (turns : enclosure) : box := let angle := (Efull_turn * turns)%E in (Ecos angle, Esin angle).

Definition Epoint_of (p : place) : box :=
  match p with XY x y => (Erational x, Erational y) | Rim a => Erim (Erational a) end.

Definition Ealong (f : shape) (K : enclosure) : box :=
  match f with
  | Line p q => let P := Epoint_of p in let Q := Epoint_of q in (Emix (fst P) (fst Q) K, Emix (snd P) (snd Q) K)
  | Arc _ a b => Erim (Emix (Erational a) (Erational b) K)
  end.

Definition Eduration (l : leg) : enclosure := Erational (stop l) - Erational (start l).
Definition Eposition (l : leg) (t : Q) : box := Ealong (form l) ((Erational t - Erational (start l)) / Eduration l).

Lemma encloses_mix A B K a b k : encloses A a -> encloses B b -> encloses K k -> encloses (Emix A B K) (mix a b k).
Proof. unfold Emix, mix. auto with enclosure. Qed.

Lemma encloses_full_turn : encloses Efull_turn (2 * PI).
Proof. unfold Efull_turn. auto with enclosure. Qed.

Lemma encloses_duration l : encloses (Eduration l) (duration l).
Proof. unfold Eduration, duration. auto with enclosure. Qed.

#[local] Hint Resolve encloses_mix encloses_full_turn encloses_duration : enclosure.

Lemma surrounds_rim A a : encloses A a -> surrounds (Erim A) (rim a).
Proof. split; cbn [Erim rim circle fst snd]; auto with enclosure. Qed.

Lemma surrounds_point_of p : surrounds (Epoint_of p) (point_of p).
Proof. destruct p; [split | apply surrounds_rim]; apply encloses_rational. Qed.

Lemma surrounds_along f K k : encloses K k -> surrounds (Ealong f K) (along f k).
Proof.
  intros has_k. destruct f as [p q | ? a b].
  - destruct (surrounds_point_of p), (surrounds_point_of q). split; now apply encloses_mix.
  - apply surrounds_rim. auto with enclosure.
Qed.

Lemma surrounds_position l t : surrounds (Eposition l t) (position l (Q2R t)).
Proof. apply surrounds_along. unfold progress. auto with enclosure. Qed.

#[local] Hint Resolve surrounds_point_of surrounds_position : enclosure.

(** * Speeds *)

Definition Esquared_length (f : shape) : enclosure :=
  match f with
  | Line p q => Esqr (Edistance (Epoint_of p) (Epoint_of q))
  | Arc _ a b => Esqr (Efull_turn * (Erational b - Erational a))
  end.

Definition is_feasible (l : leg) : bool :=
  negb (Qle_bool (stop l) (start l)) && surely_le (Esquared_length (form l)) (Esqr (Eduration l)).

Definition keep_to_speed (routes : list route) : bool := forallb is_feasible (flat_map legs routes).

Lemma is_feasible_sound l : is_feasible l = true -> feasible l.
Proof.
  intros [lasts%negb_true_iff%Qle_bool_false short]%andb_prop. split; [unfold duration; lra |].
  apply (surely_le_sound _ _ _ _ short); [| auto with enclosure].
  destruct (form l); unfold Esquared_length, squared_length; auto with enclosure.
Qed.

Lemma keep_to_speed_sound routes r : keep_to_speed routes = true -> Forall feasible (legs (nth r routes [])).
Proof.
  unfold keep_to_speed. rewrite forallb_forall, Forall_forall. intros slow l member.
  destruct (nth_in_or_default r routes []) as [listed | idle]; [| now rewrite idle in member].
  apply is_feasible_sound, slow, in_flat_map. eauto.
Qed.

(** * Coverage *)

Definition is_search (l : leg) : bool := match form l with Arc true _ _ => true | _ => false end.
Definition searches (routes : list route) : list leg := filter is_search (flat_map legs routes).
Definition angles (l : leg) : range := match form l with Arc _ a b => (Qmin a b, Qmax a b) | _ => (0, 0)%Q end.

Definition search_everywhere (routes : list route) : bool := covers_circle (map angles (searches routes)).

Lemma search_visits l x : is_search l = true -> feasible l -> within (angles l) x ->
  exists t, during l t /\ position l t = rim x.
Proof.
  unfold is_search, angles, within, position. intros searching [lasts _] inside.
  destruct (form l) as [| ? a b]; [discriminate |]. simpl in inside. rewrite Q2R_min, Q2R_max in inside.
  destruct (between_is_mix (Q2R a) (Q2R b) x) as (k & fraction & ->).
  { unfold Rmin, Rmax in inside. destruct Rle_dec; lra. }
  exists (mix (Q2R (start l)) (Q2R (stop l)) k). unfold during, along, progress, duration, mix in *.
  split; [nra |]. f_equal. field. lra.
Qed.

Lemma search_everywhere_sound routes P : search_everywhere routes = true -> distance P origin = 1 ->
  exists l x, In l (searches routes) /\ within (angles l) x /\ P = rim x.
Proof.
  intros covered (a & first_lap & ->)%(has_angle _ 0). pose proof PI_RGT_0.
  set (x := a / (2 * PI)). assert (a = 2 * PI * x) by (unfold x; field; lra).
  destruct (covers_circle_sound _ x covered) as (? & laps & (l & <- & member)%in_map_iff & inside); [nra |].
  exists l, (x + IZR laps). split; [assumption | split; [assumption |]].
  rewrite <- (circle_period a laps). unfold rim. f_equal. lra.
Qed.

(** * The cost, while a leaver and a finder each stay on one leg *)

Section Phase.
  Variables (T : Q) (leaver finder : leg).

  Definition cost (t : R) : R := t + distance (position leaver t) (position finder t).
  Definition Ecost (t : Q) : enclosure := Erational t + Edistance (Eposition leaver t) (Eposition finder t).

  Lemma encloses_cost t : encloses (Ecost t) (cost (Q2R t)).
  Proof. unfold Ecost, cost. auto with enclosure. Qed.

  (** The cost would be convex if both robots walked straight, and each is near a robot that
      does. *)
  Lemma cost_between t u v C : feasible leaver -> feasible finder ->
    cost t <= C -> cost u <= C -> t <= v <= u -> cost v <= C + (u - t) ^ 2 / 4.
  Proof.
    unfold cost. intros can_leave can_find at_t at_u between.
    destruct (between_is_mix t u v) as (k & fraction & ->); [auto |].
    pose proof (position_near_chord leaver t u k can_leave fraction) as leaver_near.
    pose proof (position_near_chord finder t u k can_find fraction) as finder_near.
    pose proof (distance_convex (position leaver t) (position leaver u)
                                (position finder t) (position finder u) k fraction).
    set (straight_leaver := mix_points (position leaver t) _ k) in *.
    set (straight_finder := mix_points (position finder t) _ k) in *.
    rewrite distance_sym in finder_near.
    pose proof (distance_triangle (position leaver (mix t u k)) straight_leaver (position finder (mix t u k))).
    pose proof (distance_triangle straight_leaver straight_finder (position finder (mix t u k))).
    unfold mix in *. nra.
  Qed.

  (** Halves the times from t to u until the costs at the ends, which are passed along, settle each
      part. *)
  Fixpoint stays_cheap (depth : nat) (t u : Q) (at_t at_u : enclosure) : bool :=
    let limit := (Erational T - Esqr (Erational u - Erational t) / Einteger 4)%E in
    if surely_le at_t limit && surely_le at_u limit then true else
    match depth with
    | O => false
    | S depth =>
        let middle := Qred ((t + u) / 2) in
        let at_middle := Ecost middle in
        if stays_cheap depth t middle at_t at_middle then stays_cheap depth middle u at_middle at_u else false
    end.

  Lemma stays_cheap_sound v : feasible leaver -> feasible finder ->
    forall depth t u, stays_cheap depth t u (Ecost t) (Ecost u) = true -> Q2R t <= v <= Q2R u -> cost v <= Q2R T.
  Proof.
    intros can_leave can_find.
    assert (settled : forall t u, let limit := (Erational T - Esqr (Erational u - Erational t) / Einteger 4)%E in
      surely_le (Ecost t) limit && surely_le (Ecost u) limit = true -> Q2R t <= v <= Q2R u -> cost v <= Q2R T).
    { intros t u limit [at_t at_u]%andb_prop between.
      assert (has_limit : encloses limit (Q2R T - (Q2R u - Q2R t) ^ 2 / 4)) by (unfold limit; auto 6 with enclosure).
      pose proof (surely_le_sound _ _ _ _ at_t (encloses_cost t) has_limit) as cheap_t.
      pose proof (surely_le_sound _ _ _ _ at_u (encloses_cost u) has_limit) as cheap_u.
      pose proof (cost_between _ _ v _ can_leave can_find cheap_t cheap_u between). lra. }
    induction depth as [| depth IH]; intros t u cheap between; cbn [stays_cheap] in cheap;
      destruct (_ && _) eqn:ends in cheap; try now apply (settled t u).
    set (middle := Qred _) in cheap. destruct (stays_cheap depth t middle _ _) eqn:first_half; [| discriminate].
    destruct (Rle_dec v (Q2R middle)); [apply (IH _ _ first_half) | apply (IH _ _ cheap)]; lra.
  Qed.

  Definition is_cheap (depth : nat) : bool :=
    let t := Qmax (start leaver) (start finder) in
    let u := Qmin (stop leaver) (stop finder) in
    if Qle_bool t u then stays_cheap depth t u (Ecost t) (Ecost u) else true.

  Lemma is_cheap_sound depth v : is_cheap depth = true -> feasible leaver -> feasible finder ->
    during leaver v -> during finder v -> cost v <= Q2R T.
  Proof.
    unfold is_cheap. set (t := Qmax _ _). set (u := Qmin _ _). intros cheap can_leave can_find [] [].
    assert (Q2R t <= v) by (unfold t; rewrite Q2R_max; now apply Rmax_lub).
    assert (v <= Q2R u) by (unfold u; rewrite Q2R_min; now apply Rmin_glb).
    destruct (Qle_bool t u) eqn:overlap.
    - apply (stays_cheap_sound v can_leave can_find depth t u cheap). lra.
    - apply Qle_bool_false in overlap. lra.
  Qed.
End Phase.

(** * The cost of all exits *)

Definition most_halvings : nat := 40.
Definition times (l : leg) : range := (start l, stop l).

(** The leaver's legs last for the whole of a search, and each of them is cheap. *)
Definition leaves_in_time (T : Q) (leaver : route) (finder : leg) : bool :=
  covers (length leaver) (map times (legs leaver)) (start finder) (stop finder)
  && forallb (fun l => is_cheap T l finder most_halvings) (legs leaver).

Definition leave_in_time (leavers : nat) (T : Q) (routes : list route) : bool :=
  forallb (fun q => forallb (leaves_in_time T (nth q routes [])) (searches routes)) (seq 0 leavers).

Lemma leaves_in_time_sound T leaver finder t : leaves_in_time T leaver finder = true ->
  Forall feasible (legs leaver) -> feasible finder -> during finder t ->
  t + distance (walk leaver t) (position finder t) <= Q2R T.
Proof.
  intros [lasts cheap]%andb_prop can_leave can_find searching.
  destruct (covers_sound _ _ t _ _ lasts searching) as (? & (l & <- & member)%in_map_iff & on_leg).
  destruct (walk_follows_legs leaver l t can_leave member on_leg) as [_ ->].
  rewrite forallb_forall in cheap. rewrite Forall_forall in can_leave.
  exact (is_cheap_sound _ _ _ _ t (cheap l member) (can_leave l member) can_find on_leg searching).
Qed.

(** * The theorem *)

(** Robots beyond the listed routes stay at the centre. *)
Theorem by_routes (leavers servants : nat) (T : Q) (routes : list route) :
  (length routes <=? S servants)%nat = true ->
  keep_to_speed routes = true ->
  search_everywhere routes = true ->
  leave_in_time leavers T routes = true ->
  achievable_for leavers servants (Q2R T).
Proof.
  intros few%Nat.leb_le slow covered in_time.
  pose proof (fun r => keep_to_speed_sound routes r slow) as can.
  exists (fun r => walk (nth r routes [])). split.
  { intros r _. apply walk_is_path, can. }
  intros P on_circle.
  (* Some robot r is at P at a time t, on a leg on which it searches. *)
  destruct (search_everywhere_sound routes P covered on_circle) as (finder & x & listed & inside & ->).
  destruct (proj1 (filter_In _ _ _) listed) as [(way & some_robot & member)%in_flat_map searching].
  destruct (In_nth _ _ [] some_robot) as (r & exists_r & <-).
  pose proof (proj1 (Forall_forall _ _) (can r) _ member) as can_find.
  destruct (search_visits finder x searching can_find inside) as (t & on_leg & <-).
  destruct (walk_follows_legs _ finder t (can r) member on_leg) as [started visit].
  exists r, t. repeat split; [unfold route in *; lia | assumption | assumption |].
  (* Each leaver is then near enough. *)
  intros q leaver. apply leaves_in_time_sound; auto.
  unfold leave_in_time in in_time. rewrite forallb_forall in in_time.
  apply (proj1 (forallb_forall _ _) (in_time q ltac:(apply in_seq; lia))), listed.
Qed.
