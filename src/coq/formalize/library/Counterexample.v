(** Shows that an exit costs too much under every strategy that makes given moves.

    It is enough that nobody visits the exit until some time, the horizon, and that the queen is
    then too far from it. The lemmas pass from one move to the next. Follow.v has the tactics that
    apply them. *)
From Coq Require Import Reals Lra Lia List.
From Certify Require Import Problem Geometry Sanity Moves Barrier Crossing Curve Course.
Open Scope R_scope.

(** * From move to move *)

(** The property of x, in a form in which a tactic can put a variable with bounds for x. *)
Definition naming (x : R) (property : R -> Prop) : Prop := forall name, name = x -> property name.

Definition end_place (m : plain_move) (t : R) (p : point) : point :=
  match m with go q => q | _ => place_on m t p (end_time m t p) end.

Lemma towards_arrives p q : towards p q (distance p q) = q.
Proof.
  unfold towards. destruct (Req_dec (distance p q) 0) as [same | apart].
  - pose proof (distance_sqr p q) as squared. rewrite same in *. destruct p as [x y], q as [x' y']. coordinates.
    destruct (Rplus_sqr_eq_0 (x - x') (y - y')); [unfold Rsqr; lra |]. f_equal; lra.
  - revert apart. generalize (distance p q). intros d apart. destruct q. coordinates. f_equal; now field.
Qed.

Lemma plain_move_ends f m t u : t <= u -> makes f (plain m) t u -> f u = end_place m t (f t).
Proof.
  intros order (_ & -> & places). rewrite places by lra. destruct m; try reflexivity.
  unfold place_on, end_time. replace (t + _ - t) with (distance (f t) to) by ring. apply towards_arrives.
Qed.

Section Until.
  Variables (good : R -> point -> Prop) (horizon : R).

  (** A robot that is at p at time t, and then makes these moves, is at a good place until the
      horizon. *)
  Definition ensures (t : R) (p : point) (moves : list move) : Prop :=
    forall f, f t = p -> follows f t moves -> forall v, t <= v <= horizon -> good v (f v).

  Definition then_ensures (t : R) (p : point) (moves : list move) : Prop :=
    naming (fst p) (fun x => naming (snd p) (fun y => ensures t (x, y) moves)).

  Lemma then_ensures_sound t p moves : then_ensures t p moves -> ensures t p moves.
  Proof. destruct p. intros named. exact (named _ eq_refl _ eq_refl). Qed.

  Lemma ensures_too_late t p moves : horizon < t -> ensures t p moves.
  Proof. intros late f _ _ v ?. lra. Qed.

  Lemma ensures_at_rest t p : (forall v, t <= v <= horizon -> v <= horizon -> good v p) -> ensures t p nil.
  Proof. intros fine f <- stays v ?. rewrite stays by lra. apply fine; lra. Qed.

  Lemma ensures_plain t p m later :
    naming (end_time m t p) (fun u =>
      (forall v, t <= v <= u -> v <= horizon -> good v (place_on m t p v)) /\ then_ensures u (end_place m t p) later) ->
    ensures t p (plain m :: later).
  Proof.
    intros named f <- (u & order & made & rest) v ?. pose proof (plain_move_ends f m t u order made) as arrives.
    destruct made as (_ & ends & places), (named u ends) as [fine after%then_ensures_sound]. destruct (Rle_dec v u).
    - rewrite places by lra. apply fine; lra.
    - apply (after f arrives rest). lra.
  Qed.

  Lemma ensures_curve t p g w e later o T error earliest known :
    orbits g o t known ->
    naming (t + distance p (orbit_place o t)) (fun c => let K := Curve o w c in
      tube_holds K T error t known p /\ t < earliest /\ ends_from K T error t known e earliest /\
      (forall v, t <= v <= known -> v <= horizon -> any_radial T error v (fun m => good v (curve_place K v m))) /\
      forall u, earliest <= u <= known -> any_radial T error u (fun m => then_ensures u (curve_place K u m) later)) ->
    ensures t p (preserve g w e :: later).
  Proof.
    intros on_orbit named f <- (u & order & (Q & keeps & ended & on_curve) & rest) v ?.
    rewrite (on_curve t) in named by lra.
    destruct (named _ eq_refl) as (tube & lasts & ending & fine & after). set (K := Curve _ _ _) in *.
    assert (course : t < u -> on_course K T error t Q (Rmin u known)).
    { apply (keeps_course K T error t known Q g u); auto.
      destruct tube as [? _]. now rewrite (proj2 on_orbit t) by lra. }
    destruct (ending Q u ended course) as [not_before not_after]. specialize (course ltac:(lra)).
    assert (at_time : forall x property, t <= x <= u -> x <= known ->
      any_radial T error x (fun m => property (curve_place K x m)) -> property (f x)).
    { intros x property ? ? holds. assert (inside : t <= x <= Rmin u known) by (split; [| apply Rmin_glb]; lra).
      rewrite on_curve, (proj1 (course x inside)) by lra. exact (this_radial _ _ _ _ _ _ _ _ course inside holds). }
    destruct (Rle_dec v u).
    - apply at_time, fine; lra.
    - apply (then_ensures_sound u (f u) later); [| reflexivity | assumption | lra].
      apply (at_time u (fun p => then_ensures u p later)), after; lra.
  Qed.
End Until.

(** * The robots that a curve names *)

(** The orbit and the times of the move with this index, if it is a search and no curve comes before
    it. *)
Fixpoint nth_search (index : nat) (t : R) (p : point) (moves : list move) : option (orbit * R * R) :=
  match moves, index with
  | plain (search w length) :: _, O => Some (Orbit w (turned (- (sign w * t)) p), t, t + length)
  | plain m :: later, S index => nth_search index (end_time m t p) (end_place m t p) later
  | _, _ => None
  end.

Lemma nth_search_orbits f o from until index : forall t moves, follows f t moves ->
  nth_search index t (f t) moves = Some (o, from, until) -> orbits f o from until.
Proof.
  induction index as [| index IH]; intros t [| [m |] later]; try discriminate; intros (u & order & made & rest) found.
  - destruct m; try discriminate. injection found as <- <- <-. destruct made as (on_circle & -> & places). split.
    + apply (f_equal (fun d => d ^ 2)) in on_circle. rewrite distance_sqr in on_circle.
      cbn [phase]. rewrite turned_keeps_length. coordinates. lra.
    + intros v ->%places. unfold orbit_place, place_on. cbn [phase orbit_way]. rewrite turned_twice. f_equal. ring.
  - apply (IH u later rest). rewrite (plain_move_ends f m t u order made), (proj1 (proj2 made)). now destruct m.
Qed.

Lemma with_orbit (goal : Prop) n s r moves index w p from until : strategy n s -> follows (s r) 0 moves ->
  (r <=? n)%nat = true -> nth_search index 0 origin moves = Some (Orbit w p, from, until) ->
  naming (fst p) (fun x => naming (snd p) (fun y => naming from (fun from => naming until (fun until =>
    orbits (s r) (Orbit w (x, y)) from until -> goal)))) -> goal.
Proof.
  intros legal moving robot%Nat.leb_le found named. destruct p. apply (named _ eq_refl _ eq_refl _ eq_refl _ eq_refl).
  apply (nth_search_orbits _ _ _ _ index 0 moves moving). now rewrite (proj1 (legal r robot)).
Qed.

(** * The exit *)

Definition clear_of (P : point) (_ : R) (p : point) : Prop := 0 < dist2 p P.

Definition clear_and_late (P : point) (T horizon v : R) (p : point) : Prop :=
  clear_of P v p /\ (v = horizon -> T < v + distance p P).

Definition stays (good : R -> point -> Prop) (horizon : R) (f : R -> point) : Prop :=
  exists moves, follows f 0 moves /\ ensures good horizon 0 origin moves.

Theorem by_horizon n s angle T horizon : strategy n s -> 0 <= horizon ->
  stays (clear_and_late (C angle) T horizon) horizon (s 0%nat) ->
  List.Forall (fun r => stays (clear_of (C angle)) horizon (s r)) (seq 1 n) ->
  costs_more n s (C angle) T /\ ~ evacuates n s T.
Proof.
  intros legal started queen servants. rewrite Forall_forall in servants.
  assert (always : forall good r v, stays good horizon (s r) -> (r <= n)%nat -> 0 <= v <= horizon -> good v (s r v)).
  { intros good r v (moves & moving & ensured) robot. apply ensured; [apply legal |]; assumption. }
  assert (costly : costs_more n s (C angle) T).
  { intros r t robot ? visit. destruct (Rle_dec t horizon).
    - assert (clear : clear_of (C angle) t (s r t)).
      { destruct r; [apply (always _ _ t queen) | apply always; [apply servants, in_seq | |]]; (lia || lra). }
      unfold clear_of in clear. rewrite visit, <- distance_sqr, distance_self in clear. lra.
    - destruct (always _ _ horizon queen) as [_ late]; [lia | lra |].
      pose proof (cost_rises (s 0%nat) (C angle) horizon t (legal _ (Nat.le_0_l n))). lra. }
  split; [assumption |]. intros works.
  destruct (works (C angle) (circle_unit angle)) as (r & t & robot & ? & visit & ?).
  pose proof (costly r t robot). intuition lra.
Qed.
