(** Encloses a cost-preserving curve in a tube, and locates the time at which it ends. *)
From Coq Require Import Reals Lra Psatz List.
From Certify Require Import Problem Geometry Moves Barrier Crossing Curve.

Section Course.
  (** From time t until [known], the radial part of the curve K is to be within [error] of the
      middle of T. *)
  Variables (K : curve) (T : tube) (error t known : R).

  (** The property holds for every radial part that the curve may have at time v. *)
  Definition any_radial (v : R) (property : R -> Prop) : Prop :=
    forall e, - error <= e <= error -> property (middle T v + e).

  Definition on_course (Q : R -> point) (stop : R) : Prop := forall v, t <= v <= stop ->
    let m := radial_part K v (Q v) in
    Q v = curve_place K v m /\ has_velocity Q v (curve_velocity K v m) /\ - error <= m - middle T v <= error.

  Lemma this_radial Q stop v property : on_course Q stop -> t <= v <= stop -> any_radial v property ->
    property (radial_part K v (Q v)).
  Proof.
    intros course (_ & _ & near)%course holds. apply holds in near. now rewrite Rplus_minus in near.
  Qed.

  (** The curve starts at p inside the tube, and cannot leave it. *)
  Definition tube_holds (p : point) : Prop :=
    t < known /\ known < cost K /\ Rabs (radial_part K t p - middle T t) < width T t /\
    forall v, t <= v <= known ->
    width T v <= error /\ repels (radial_slope K) T 1 v /\ repels (radial_slope K) T (-1) v.

  Theorem keeps_course Q g u : preserves Q g (branch K) t u -> cost K = t + distance (Q t) (g t) ->
    orbits g (followed K) t known -> tube_holds (Q t) -> t < u -> on_course Q (Rmin u known).
  Proof.
    intros keeps first_cost on_orbit (lasts & apart & at_start & walls) moves v inside.
    pose proof (Rmin_l u known). pose proof (Rmin_r u known). set (stop := Rmin u known) in *.
    assert (times : t < stop <= u) by (split; [now apply Rmin_glb_lt | assumption]).
    assert (still_apart : stop < cost K) by lra.
    apply (orbits_within _ _ _ _ t stop) in on_orbit; [| lra | lra].
    destruct (curve_formulas K Q g t u stop keeps first_cost on_orbit times still_apart v inside) as [place velocity].
    split; [assumption | split; [assumption |]].
    assert (near : Rabs (radial_part K v (Q v) - middle T v) < width T v).
    { apply (stays_in_tube (radial_slope K) T (fun x => radial_part K x (Q x)) t stop); [| | assumption | assumption].
      - exact (radial_equation K Q g t u stop keeps first_cost on_orbit times still_apart).
      - intros x ?. apply walls. lra. }
    apply Rabs_def2 in near. destruct (walls v); lra.
  Qed.

  (** * The end of the curve *)

  (** It ends between [earliest] and [known]. *)
  Definition ends_from (e : ending) (earliest : R) : Prop :=
    forall Q u, ends e Q t u -> (t < u -> on_course Q (Rmin u known)) -> earliest <= u <= known.

  Lemma ends_at_time time earliest : earliest <= time <= known -> ends_from (at_time time) earliest.
  Proof. now intros ? Q u -> _. Qed.

  Section Equidistant.
    Variables (a b : R -> point) (A B : orbit).
    Hypotheses (a_orbits : orbits a A t known) (b_orbits : orbits b B t known).

    (** Half the difference of the squared distances to the two robots, and its derivative. *)
    Definition gap (v m : R) : R := dot (curve_place K v m) (orbit_place B v -' orbit_place A v).
    Definition gap_slope (v m : R) : R :=
      dot (curve_velocity K v m) (orbit_place B v -' orbit_place A v) +
      dot (curve_place K v m) (orbit_velocity B v -' orbit_velocity A v).

    Definition apart (v : R) : Prop := any_radial v (fun m => gap v m <> 0).
    Definition steep (v : R) : Prop := any_radial v (fun m => gap_slope v m <> 0).
    Definition opposite (v v' : R) : Prop := any_radial v (fun m => any_radial v' (fun m' => gap v m * gap v' m' < 0)).

    Section OnCourse.
      Variables (Q : R -> point) (stop : R).
      Hypotheses (course : on_course Q stop) (stop_known : stop <= known).

      Definition true_gap (v : R) : R := dot (Q v) (orbit_place B v -' orbit_place A v).

      Lemma true_gap_is_gap v : t <= v <= stop -> true_gap v = gap v (radial_part K v (Q v)).
      Proof. intros [place _]%course. unfold gap. now rewrite <- place. Qed.

      Lemma equidistant_at_zeros v : t <= v <= stop -> distance (Q v) (a v) = distance (Q v) (b v) <-> true_gap v = 0.
      Proof.
        intros inside. rewrite (proj2 a_orbits), (proj2 b_orbits) by lra.
        assert (squares : dist2 (Q v) (orbit_place A v) - dist2 (Q v) (orbit_place B v) = 2 * true_gap v).
        { pose proof (orbit_on_circle _ _ _ _ v a_orbits). pose proof (orbit_on_circle _ _ _ _ v b_orbits).
          unfold true_gap. coordinates. lra. }
        split; intros equal.
        - rewrite <- !distance_sqr, equal in squares. lra.
        - apply (f_equal sqrt). change (dist2 (Q v) (orbit_place A v) = dist2 (Q v) (orbit_place B v)). lra.
      Qed.

      Lemma true_gap_derivative v : t <= v <= stop -> derivable_pt_lim true_gap v (gap_slope v (radial_part K v (Q v))).
      Proof.
        intros (place & velocity & _)%course. unfold gap_slope. rewrite <- place.
        apply (dot_derivative Q (fun x => orbit_place B x -' orbit_place A x)); [assumption |].
        apply relative_velocity; apply orbit_has_velocity.
      Qed.
    End OnCourse.

    (** The windows [before] hold the earlier crossings, one each, and the next is between
        [earliest] and [known]. *)
    Theorem ends_equidistant (before : list window) earliest :
      isolates apart steep t before earliest -> brackets opposite t (before ++ (earliest, known) :: nil) known ->
      earliest <= known -> ends_from (equidistant a b (S (length before))) earliest.
    Proof.
      intros isolated bracketed in_tube Q u nth course. unfold ends in nth.
      assert (lasts : t < u) by (destruct nth as (first & ? & _); lra). specialize (course lasts).
      pose proof (Rmin_r u known) as stop_known.
      pose proof (equidistant_at_zeros Q _ stop_known) as zeros.
      pose proof (true_gap_derivative Q _ course) as derivative.
      split.
      - destruct (Rle_dec u known) as [early | late]; [left | lra].
        eapply (nth_zero_not_before _ _ _ _ _ zeros derivative apart steep) with (t := t); eauto; try lra.
        + intros v inside. rewrite (true_gap_is_gap Q _ course v inside).
          exact (this_radial Q _ v (fun m => gap v m <> 0) course inside).
        + intros v inside. exact (this_radial Q _ v (fun m => gap_slope v m <> 0) course inside).
        + rewrite Rmin_left; lra.
        + intros. lra.
      - rewrite <- (last_length before (earliest, known)) in nth.
        destruct (Rle_dec u known) as [early | late]; [assumption |]. rewrite Rmin_right in * by lra.
        eapply (nth_zero_not_after _ _ _ _ _ zeros derivative opposite) with (t := t); eauto; try lra.
        intros v v' ? ? signs. rewrite !(true_gap_is_gap Q _ course) by lra.
        apply (this_radial Q _ v _ course) in signs; [| lra]. apply (this_radial Q _ v' _ course) in signs; lra.
    Qed.
  End Equidistant.
End Course.
