(** Tactics that follow a robot from move to move. They apply the lemmas of Counterexample.v, and
    leave the inequalities to Interval. Coq checks the proofs that they build, so they need no
    trust. *)
From Coq Require Import Reals Lra List.
From Coquelicot Require Import Coquelicot.
From Interval Require Import Tactic.
From Certify Require Import Problem Geometry Moves Barrier Crossing Curve Course Counterexample.
Open Scope R_scope.

(** * Inequalities *)

(** Leaves only the operations that Interval knows. *)
Ltac expand :=
  cbv beta iota zeta delta [
    fst snd origin distance dist2 C sum_of difference multiple dot cross norm turned towards sign
    end_time place_on end_place left_of orbit_place orbit_velocity orbit_way phase followed branch
    cost radial_part tangential_part transverse_speed direction curve_place curve_velocity
    radial_slope gap gap_slope horner horner_slope weighted tl centre pace coefficients radius
    growth middle width wall wall_slope repels clear_of].

(** Interval wants a constant on one side. *)
Ltac prepare :=
  expand; lazymatch goal with |- _ <= _ => apply Rminus_le | |- _ < _ => apply Rminus_lt | |- _ => idtac end.

(** In rising order of power and cost. The last three subdivide the range of v. *)
Ltac at_a_point := prepare; interval with (i_prec 70).
Ltac by_halving v := prepare; interval with (i_prec 70, i_bisect v, i_depth 50).
Ltac by_slopes v := prepare; interval with (i_prec 70, i_bisect v, i_autodiff v, i_depth 50).
Ltac by_series v := prepare; interval with (i_bisect v, i_taylor v, i_degree 8, i_depth 20).

(** * Variables with bounds *)

Lemma named_bounds name x lo hi : name = x -> lo <= x <= hi -> lo <= name <= hi.
Proof. now intros ->. Qed.

(** On a goal [naming x _], introduces a variable of which only an enclosure of x is known. *)
Ltac name_it :=
  let name := fresh "x" in let is_x := fresh in let bounds := fresh "bounds" in
  intros name is_x; revert is_x;
  lazymatch goal with |- ?equation -> ?rest => set (goal := rest); expand; subst goal end; intros is_x;
  lazymatch type of is_x with _ = ?x => interval_intro x with (i_prec 70) as bounds end;
  apply (named_bounds _ _ _ _ is_x) in bounds; clear is_x.

(** Introduces a time between two others, with their bounds for its own. *)
Ltac time_between v :=
  let inside := fresh in intros v inside;
  lazymatch type of inside with ?a <= _ <= ?b =>
    let lo := match goal with _ : ?lo <= a <= _ |- _ => let _ := match goal with _ => is_var a end in lo | _ => a end in
    let hi := match goal with _ : _ <= b <= ?hi |- _ => let _ := match goal with _ => is_var b end in hi | _ => b end in
    assert (lo <= v <= hi) by lra; clear inside
  end.

Lemma any_named_radial T error v (property : R -> Prop) :
  (forall e, - error <= e <= error -> naming (middle T v + e) property) -> any_radial T error v property.
Proof. intros named e near. exact (named e near _ eq_refl). Qed.

(** Puts a variable for the radial part at one time, or in a short window. That keeps the goal
    small. *)
Ltac name_radial := apply any_named_radial; intros ? ?; name_it.

(** * Plain moves *)

(** Either the horizon is outside the range of v, or it is put for v. The range must then go,
    because Interval takes a decimal for a variable if a hypothesis speaks of it. *)
Ltac at_horizon v finish :=
  let is_horizon := fresh in intros is_horizon;
  tryif exfalso; lra then idtac else (rewrite is_horizon; clear dependent v; finish).

(** Shows that the robot's place is good at every time v of a range. *)
Ltac good_place v :=
  lazymatch goal with
  | |- clear_and_late _ _ _ _ _ => split; [by_halving v | at_horizon v ltac:(at_a_point)]
  | |- _ => by_halving v
  end.

(** Goes through plain moves, until the horizon or a curve. *)
Ltac plain_moves :=
  let v := fresh "v" in
  tryif apply ensures_too_late; at_a_point then idtac else
  lazymatch goal with
  | |- ensures _ _ _ _ nil => apply ensures_at_rest; time_between v; intros ?; good_place v
  | |- ensures _ _ _ _ (plain _ :: _) =>
      apply ensures_plain; name_it; split; [time_between v; intros ?; good_place v | name_it; name_it; plain_moves]
  | |- ensures _ _ _ _ (preserve _ _ _ :: _) => idtac
  end.

(** * Curves *)

Lemma any_radial_late T error P B horizon v (place : R -> point) :
  any_radial T error v (fun m => clear_of P v (place m)) ->
  (v = horizon -> any_radial T error v (fun m => B < v + distance (place m) P)) ->
  any_radial T error v (fun m => clear_and_late P B horizon v (place m)).
Proof. intros clear late e near. split; [now apply clear | intros at_horizon; now apply late]. Qed.

(** As [good_place], for every radial part in the tube. *)
Ltac good_curve v :=
  lazymatch goal with
  | |- context [clear_and_late] =>
      apply any_radial_late; [good_curve v | at_horizon v ltac:(name_radial; at_a_point)]
  | |- _ => intros ? ?; by_halving v
  end.

(** Records the orbit of a robot's search, which is its move of this index. *)
Ltac find_orbit legal moving index :=
  eapply (with_orbit _ _ _ _ _ index _ _ _ _ legal moving); [reflexivity | reflexivity |]; do 4 name_it; intros ?.

Ltac on_orbit := eapply orbits_within; [eassumption | at_a_point | at_a_point].

(** Proves [isolates] or [brackets], window by window. *)
Ltac crossings :=
  let v := fresh "v" in
  cbn [isolates brackets app]; repeat apply conj;
  lazymatch goal with
  | |- forall _, _ -> apart _ _ _ _ _ _ => time_between v; intros ? ?; by_series v
  | |- forall _, _ -> steep _ _ _ _ _ _ => time_between v; name_radial; at_a_point
  | |- opposite _ _ _ _ _ _ _ => name_radial; name_radial; at_a_point
  | |- _ => lra
  end.

Ltac curve_ends windows :=
  lazymatch goal with
  | |- ends_from _ _ _ _ _ (at_time _) _ => apply ends_at_time; split; at_a_point
  | |- _ => eapply ends_equidistant with (before := windows); [on_orbit | on_orbit | crossings | crossings | lra]
  end.

(** Goes through a curve, and on through the plain moves after it. *)
Ltac curve_move T error windows earliest known :=
  let v := fresh "v" in
  eapply (ensures_curve _ _ _ _ _ _ _ _ _ T error earliest known); [on_orbit |]; name_it;
  refine (conj (conj _ (conj _ (conj _ _))) (conj _ (conj _ (conj _ _))));
  [ (* It starts in the tube, *) at_a_point | at_a_point | at_a_point
  | (* whose walls hold; *) time_between v; split; [by_halving v | split; by_series v]
  | (* it ends in the last window, *) at_a_point | curve_ends windows
  | (* is at good places, *) time_between v; intros ?; good_curve v
  | (* and the later moves are too. *) intros ? ?; name_radial; name_it; name_it; plain_moves ].

(** * Roots *)

(** Replaces each [Derive] in the goal by a formula, for x in its range. *)
Ltac differentiate x :=
  lazymatch goal with
  | |- context [Derive ?f ?place] =>
      erewrite (is_derive_unique f place) by (auto_derive; [repeat split; by_halving x | reflexivity]); differentiate x
  | |- _ => idtac
  end.

Lemma root_between x e from lo hi to : from <= x <= to ->
  (from <= x <= lo -> e <> 0) -> (hi <= x <= to -> e <> 0) -> e = 0 -> lo <= x <= hi.
Proof. intros range below above zero. split; apply Rnot_lt_le; intros ?; [apply below | apply above]; lra. Qed.

(** Narrows the range of the root x to lo and hi: the equation fails in the rest of it. *)
Ltac locate_root x range equation lo hi :=
  let a := fresh in let b := fresh in let wider := fresh in
  assert (lo <= x <= hi);
  [ revert range; generalize (Rminus_diag_eq _ _ equation); clear equation; expand; intros equation range;
    lazymatch type of range with ?from <= _ <= ?to =>
      interval_intro from lower with (i_prec 70) as a; interval_intro to upper with (i_prec 70) as b end;
    pose proof (conj (Rle_trans _ _ _ a (proj1 range)) (Rle_trans _ _ _ (proj2 range) b)) as wider;
    clear range a b; revert equation; differentiate x;
    apply (root_between _ _ _ _ _ _ wider); clear wider; intros ?; by_slopes x
  | clear range equation ].

(** * Robots *)

(** Leaves a goal for each robot, the queen first. *)
Ltac each_robot legal horizon :=
  apply (by_horizon _ _ _ _ horizon legal); [lra | | cbn [seq]; repeat apply Forall_cons; [.. | apply Forall_nil]].

(** Starts on a robot's moves. *)
Ltac robot moves := eexists; split; [exact moves | plain_moves].
