(** Locates the n-th zero of a function, from windows of time that each hold one zero. *)
From Coq Require Import Reals Lra Psatz List.
From Certify Require Import Moves.
Open Scope R_scope.

Definition window : Type := R * R.

(** From lo to hi, [apart] holds outside the windows, and [steep] inside them. *)
Fixpoint isolates (apart steep : R -> Prop) (lo : R) (windows : list window) (hi : R) : Prop :=
  match windows with
  | nil => forall v, lo <= v <= hi -> apart v
  | (a, b) :: later =>
      (forall v, lo <= v <= a -> apart v) /\ (forall v, a <= v <= b -> steep v) /\ isolates apart steep b later hi
  end.

(** The windows lie in order from lo to hi, and the ends of each are [opposite]. *)
Fixpoint brackets (opposite : R -> R -> Prop) (lo : R) (windows : list window) (hi : R) : Prop :=
  match windows with
  | nil => lo <= hi
  | (a, b) :: later => lo <= a < b /\ opposite a b /\ brackets opposite b later hi
  end.

Lemma brackets_in_order opposite windows hi : forall lo, brackets opposite lo windows hi -> lo <= hi.
Proof. induction windows as [| [a b] later IH]; simpl; [auto |]. intros lo (? & _ & ?%IH). lra. Qed.

(** The event is a zero of G. All of this is known only from [start] to [stop]. *)
Section Zeros.
  Variables (event : R -> Prop) (G G' : R -> R) (start stop : R).
  Hypothesis is_zero : forall v, start <= v <= stop -> event v <-> G v = 0.
  Hypothesis derivative : forall v, start <= v <= stop -> derivable_pt_lim G v (G' v).

  Lemma nth_zero_not_before (apart steep : R -> Prop) hi u :
    (forall v, start <= v <= stop -> apart v -> G v <> 0) -> (forall v, start <= v <= stop -> steep v -> G' v <> 0) ->
    u <= stop -> forall windows lo t, start <= t -> isolates apart steep lo windows hi ->
    (forall v, t < v <= lo -> v <= u -> ~ event v) -> nth_time event (S (length windows)) t u -> hi < u.
  Proof.
    intros nonzero sloped known. induction windows as [| [a b] later IH];
      intros lo t started isolated none_yet (first & order & happens & _ & rest);
      assert (zero : G first = 0) by (apply is_zero; [lra | assumption]);
      assert (lo < first) by (apply Rnot_le_lt; intros ?; apply (none_yet first); auto; lra).
    - apply Rnot_le_lt. intros ?. apply (nonzero first); [lra | apply isolated; lra | assumption].
    - destruct isolated as (outside & inside & isolated).
      assert (a < first)
        by (apply Rnot_le_lt; intros ?; apply (nonzero first); [lra | apply outside; lra | assumption]).
      apply (IH b first); [lra | assumption | | assumption].
      (* Between two zeros in one window, the slope would vanish. *)
      intros second same_window ? again%is_zero; [| lra].
      destruct (MVT_cor2 G G' first second) as (v & rise & between); [lra | intros; apply derivative; lra |].
      apply (sloped v); [lra | apply inside; lra | nra].
  Qed.

  Lemma zero_between a b : start <= a < b -> b <= stop -> G a * G b < 0 -> exists v, a < v <= b /\ event v.
  Proof.
    intros order known opposite. assert (G b <> 0) by (intros vanishes; rewrite vanishes in opposite; lra).
    destruct (Ranalysis5.IVT_interv (fun v => G b * G v) a b) as (v & between & zero); [| lra | lra | nra |].
    { intros v ?. apply (continuity_pt_scal G), derivable_continuous_pt. exists (G' v). apply derivative. lra. }
    assert (G v = 0) by (now apply Rmult_integral in zero as [|]). assert (v <> a) by (intros ->; nra).
    exists v. split; [lra |]. apply is_zero; [lra | assumption].
  Qed.

  Lemma nth_zero_not_after (opposite : R -> R -> Prop) u :
    (forall a b, start <= a < b -> b <= stop -> opposite a b -> G a * G b < 0) ->
    forall windows lo t, start <= t <= lo -> brackets opposite lo windows stop ->
    nth_time event (length windows) t u -> u <= stop.
  Proof.
    intros changes. induction windows as [| [a b] later IH]; simpl; intros lo t started; [lra |].
    intros (order & signs & bracketed) (first & ? & _ & none_before & rest).
    pose proof (brackets_in_order _ _ _ _ bracketed).
    destruct (zero_between a b) as (v & ? & happens); [lra | lra | apply changes; auto; lra |].
    assert (first <= v) by (apply Rnot_lt_le; intros ?; apply (none_before v); auto; lra).
    apply (IH b first); auto; lra.
  Qed.
End Zeros.
