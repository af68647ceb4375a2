(** Decides whether ranges with rational ends leave a gap, on the line and round the circle. *)
From Coq Require Import QArith Qminmax Qround Qreals Reals Lra List.
Import ListNotations.
Open Scope R_scope.

Lemma Qle_bool_sound a b : Qle_bool a b = true -> Q2R a <= Q2R b.
Proof. intros order%Qle_bool_iff. now apply Qle_Rle. Qed.

Lemma Qle_bool_false a b : Qle_bool a b = false -> Q2R b < Q2R a.
Proof. intros order. apply Qlt_Rlt, Qnot_le_lt. rewrite <- Qle_bool_iff. congruence. Qed.

Lemma Q2R_min a b : Q2R (Qmin a b) = Rmin (Q2R a) (Q2R b).
Proof.
  destruct (Q.min_spec_le a b) as [[order%Qle_Rle ->%Qeq_eqR] | [order%Qle_Rle ->%Qeq_eqR]].
  - now rewrite Rmin_left.
  - now rewrite Rmin_right.
Qed.

Lemma Q2R_max a b : Q2R (Qmax a b) = Rmax (Q2R a) (Q2R b).
Proof.
  destruct (Q.max_spec_le a b) as [[order%Qle_Rle ->%Qeq_eqR] | [order%Qle_Rle ->%Qeq_eqR]].
  - now rewrite Rmax_right.
  - now rewrite Rmax_left.
Qed.

(** Closed, and given by its lower and upper end. *)
Definition range : Type := Q * Q.
Definition within (r : range) (x : R) : Prop := Q2R (fst r) <= x <= Q2R (snd r).

(** * On the line *)

Definition goes_past (x : Q) (r : range) : bool := if Qle_bool (snd r) x then false else Qle_bool (fst r) x.

(** Hops from [lo] to the end of the next range that holds it, and so on until [hi], or else
    [goes_on] from there. *)
Fixpoint hops (ranges : list range) (goes_on : Q -> bool) (lo hi : Q) : bool :=
  match ranges with
  | [] => goes_on lo
  | r :: later =>
      if goes_past lo r then (if Qle_bool hi (snd r) then true else hops later goes_on (snd r) hi)
      else hops later goes_on lo hi
  end.

(** One pass is enough for ranges that are in order. *)
Fixpoint covers (passes : nat) (ranges : list range) (lo hi : Q) : bool :=
  match passes with
  | O => false
  | S passes => hops ranges (fun reached => covers passes ranges reached hi) lo hi
  end.

Lemma hops_sound goes_on hi x ranges : forall lo, hops ranges goes_on lo hi = true -> within (lo, hi) x ->
  Exists (fun r => within r x) ranges \/ exists reached, goes_on reached = true /\ within (reached, hi) x.
Proof.
  induction ranges as [| r later IH]; simpl; intros lo covered inside; [eauto |].
  rewrite Exists_cons. destruct (goes_past lo r) eqn:holds_lo; [| specialize (IH lo); tauto].
  unfold goes_past in holds_lo. destruct (Qle_bool (snd r) lo); [discriminate |]. apply Qle_bool_sound in holds_lo.
  destruct inside as [above below]. simpl in above, below. destruct (Rle_dec x (Q2R (snd r))).
  - left. left. split; lra.
  - destruct (Qle_bool hi (snd r)) eqn:is_last; [apply Qle_bool_sound in is_last; lra |].
    assert (within (snd r, hi) x) by (split; simpl; lra). specialize (IH (snd r)). tauto.
Qed.

Lemma covers_sound ranges hi x passes : forall lo, covers passes ranges lo hi = true ->
  within (lo, hi) x -> exists r, In r ranges /\ within r x.
Proof.
  induction passes as [| passes IH]; simpl; intros lo covered inside; [discriminate |].
  destruct (hops_sound _ _ _ _ _ covered inside) as [found%Exists_exists | (reached & rest & further)]; eauto.
Qed.

(** * Round the circle, in full turns *)

Definition turned_back (r : range) (laps : Z) : range := (fst r - inject_Z laps, snd r - inject_Z laps)%Q.

(** The range moved to start in the first lap, and in the lap before. *)
Definition copies (r : range) : list range := map (turned_back r) [Qfloor (fst r); Z.succ (Qfloor (fst r))].

Definition covers_circle (ranges : list range) : bool :=
  let all := flat_map copies ranges in covers (length all) all 0 1.

Lemma covers_circle_sound ranges x : covers_circle ranges = true -> 0 <= x <= 1 ->
  exists r laps, In r ranges /\ within r (x + IZR laps).
Proof.
  intros covered first_lap. destruct (covers_sound _ _ x _ _ covered) as (copy & member & inside).
  { unfold within, Q2R. simpl. lra. }
  apply in_flat_map in member as (r & member & (laps & <- & _)%in_map_iff).
  exists r, laps. split; [assumption |].
  unfold within in *. simpl in inside. rewrite !Q2R_minus in inside.
  replace (Q2R (inject_Z laps)) with (IZR laps) in inside by (unfold Q2R; simpl; lra). lra.
Qed.
