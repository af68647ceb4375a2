(** Confine: a chain of disks says where the queen is at one moment, and that rules out times for
    one visit. [None] says that the hints are flawed. *)
From Coq Require Import Reals Lra List.
From Certify Require Import Problem Geometry.
From Certify Require Import InsertionIntegers InsertionRoot InsertionPlane InsertionRoute InsertionNode.
Import ListNotations.

Local Set Primitive Projections.

(** The walker is in the disk [region] at the time [moment]. The walker is the queen, except in a
    chain that starts at a visit of hers. There it waits at that visit's point until she comes, and
    goes with her from then on. *)
Record confinement := Confinement { region : disk; moment : int }.

(** Holds the queen at the earliest time of a servant's visit, since she must reach its point by the
    limit. *)
Definition rescue_disk (limit : int) (v : visit) : confinement :=
  Confinement (Disk (site v) (limit - earliest v + 2)) (earliest v).

Definition at_site (v : visit) : disk := Disk (site v) 2.

(** Where the walker is at another time, earlier or later. *)
Definition grown (c : confinement) (time : int) : disk :=
  let elapsed := (if time <? moment c then moment c - time else time - moment c)%int in
  Disk (centre (region c)) (radius (region c) + elapsed).

(** The walker is with the queen by now, or waits within the disk. *)
Definition holds_walker (wait : option visit) (c : confinement) : bool :=
  match wait with
  | None => true
  | Some w => if (latest w <=? moment c)%int then true else surely_holds (region c) (site w)
  end.

(** The rescue disk of a servant's visit, if it holds the walker. *)
Definition event (limit : int) (nd : node) (wait : option visit) (index : int) : option confinement :=
  match servant_visit nd index with
  | None => None
  | Some v => let c := rescue_disk limit v in if holds_walker wait c then Some c else None
  end.

Definition link (f : int) (c next : confinement) : option confinement :=
  let old := grown c (moment next) in
  if is_fraction f &&& can_blend old &&& can_blend (region next)
  then Some (Confinement (blend f old (region next)) (moment next)) else None.

(** Blends in servants' visits, each named by its index and given a weight. *)
Fixpoint linked (limit : int) (nd : node) (wait : option visit) (links : list (int * int)) (c : confinement) :=
  match links with
  | [] => Some c
  | (index, f) :: links =>
      match event limit nd wait index with
      | None => None
      | Some next => match link f c next with None => None | Some c => linked limit nd wait links c end
      end
  end.

(** A chain that ends at a servant's visit leaves no child, if the two disks do not meet. *)
Definition end_at_servant (limit : int) (nd : node) (wait : option visit) (c : confinement) (target : int) :=
  match event limit nd wait target with
  | None => None
  | Some last => if (0 <? gap (grown c (moment last)) (region last))%int then Some (@nil node) else None
  end.

Definition between (before time after : int) : bool := ((before <? time) &&& (time <? after))%int.

(** What is left of the window of a visit of the queen. She needs the time [away] between its point
    and the disk. *)
Definition window_left (c : confinement) (v : visit) : int * int :=
  let away := gap (region c) (at_site v) in
  let before := (moment c - away)%int in
  let after := (moment c + away)%int in
  (if between before (earliest v) after then after else earliest v,
   if between before (latest v) after then before else latest v).

Definition end_at_queen (nd : node) (c : confinement) (target : int) : option (list node) :=
  match visit_at target (visits (queen_route nd)) with
  | None => None
  | Some v =>
      let (from, until) := window_left c v in
      if (until <? from)%int then Some []
      else if ((from =? earliest v) &&& (until =? latest v))%int then None
      else Some [with_queen_route nd (narrowed target from until (visits (queen_route nd)))]
  end.

Definition follow_chain (limit : int) (nd : node) wait (first : confinement) links (target : int) :=
  match linked limit nd wait links first with
  | None => None
  | Some c => if is_queen_visit nd target then end_at_queen nd c target else end_at_servant limit nd wait c target
  end.

Definition confine (limit start : int) (links : list (int * int)) (target : int) (nd : node) : option (list node) :=
  if is_queen_visit nd start then
    match visit_at start (visits (queen_route nd)) with
    | None => None
    | Some w =>
        if (start <? target)%int then follow_chain limit nd (Some w) (Confinement (at_site w) (earliest w)) links target
        else None
    end
  else
    match servant_visit nd start with
    | None => None
    | Some v => follow_chain limit nd None (rescue_disk limit v) links target
    end.

(** * Soundness *)

Section Soundness.
Variables (limit : int) (dividing_time : R) (queen : R -> point) (arrival : R) (servants : list (R -> point))
  (nd : node).
Hypothesis limit_small : val limit <= 2 ^ 31.
Hypothesis speed : lipschitz queen.
Hypothesis fitted : fits limit dividing_time queen arrival servants nd.

(** The walker that the queen joins at the time [joined]. *)
Definition walker (joined t : R) : point := queen (Rmax joined t).

Definition waits (wait : option visit) (joined : R) : Prop :=
  match wait with None => joined = 0 | Some w => attends limit dividing_time queen queen w joined end.

Definition confines (path : R -> point) (c : confinement) : Prop :=
  holds (region c) (path (val (moment c))) /\ val (radius (region c)) <= 2 ^ 32 /\ 0 <= val (moment c) <= 2 ^ 31.

Lemma walker_lipschitz joined : lipschitz (walker joined).
Proof.
  intros t u ?. generalize (speed (Rmax joined t) (Rmax joined u)). unfold walker, Rmax.
  destruct (Rle_dec joined t), (Rle_dec joined u); lra.
Qed.

Lemma walker_joined joined t : joined <= t -> walker joined t = queen t.
Proof. intros. unfold walker. now rewrite Rmax_right. Qed.

Lemma walker_waiting joined t : t <= joined -> walker joined t = queen joined.
Proof. intros. unfold walker. now rewrite Rmax_left. Qed.

Lemma rescue_disk_sound robot v t : attends limit dividing_time queen robot v t -> confines queen (rescue_disk limit v).
Proof.
  intros ([? ?] & _ & ? & ? & ? & _). unfold confines, holds, rescue_disk. cbn [region moment centre radius]. push_val.
  pose proof (speed (val (earliest v)) t).
  pose proof (distance_triangle (queen (val (earliest v))) (queen t) (robot t)).
  pose proof (distance_triangle (queen (val (earliest v))) (robot t) (place (site v))). intuition lra.
Qed.

Lemma at_site_sound v t :
  attends limit dividing_time queen queen v t -> holds (at_site v) (queen t) /\ val (radius (at_site v)) = 2.
Proof. now intros [? _]. Qed.

Lemma grown_sound path c time : lipschitz path -> confines path c -> 0 <= val time <= 2 ^ 31 ->
  holds (grown c time) (path (val time)) /\ has_small_radius (grown c time).
Proof.
  intros path_lipschitz (held & ? & ?) ?. pose proof (radius_positive _ _ held). destruct held as [? ?].
  pose proof (lipschitz_abs path (val time) (val (moment c)) path_lipschitz).
  pose proof (distance_triangle (path (val time)) (path (val (moment c))) (place (centre (region c)))).
  unfold holds, has_small_radius, grown. cbn [centre radius].
  compare; push_val; (split; [split; [easy |] |]); split_Rabs; lra.
Qed.

Lemma holds_walker_sound wait joined c : waits wait joined -> confines queen c -> holds_walker wait c = true ->
  confines (walker joined) c.
Proof.
  intros waiting (held & ? & ?) checked. split; [| easy].
  destruct (Rle_dec joined (val (moment c))); [now rewrite walker_joined |]. rewrite walker_waiting by lra.
  destruct wait as [w |]; [| simpl in waiting; lra]. destruct waiting as (? & ?).
  revert checked. unfold holds_walker. compare; [lra |]. apply surely_holds_spec; [apply held | easy].
Qed.

Lemma event_sound wait joined index c : waits wait joined -> event limit nd wait index = Some c ->
  confines (walker joined) c.
Proof.
  intros waiting. unfold event. destruct (servant_visit nd index) as [v |] eqn:named; [| easy].
  destruct (holds_walker _ _) eqn:checked; intros [= <-].
  destruct (servant_visit_sound _ _ _ _ _ _ _ _ fitted named) as (robot & t & ?).
  eauto using holds_walker_sound, rescue_disk_sound.
Qed.

Lemma link_sound path f c next c' :
  lipschitz path -> confines path c -> confines path next -> link f c next = Some c' ->
  confines path c'.
Proof.
  intros path_lipschitz old (held & _ & time_in_range).
  destruct (grown_sound _ _ _ path_lipschitz old time_in_range) as [held' _]. unfold link.
  destruct (is_fraction f) eqn:fraction; [apply is_fraction_spec in fraction | easy].
  destruct (can_blend (grown _ _)) eqn:small; [| easy]. destruct (can_blend (region _)) eqn:small'; intros [= <-].
  destruct (blend_spec _ _ _ _ fraction small small' held' held). now split.
Qed.

Lemma linked_sound wait joined links : waits wait joined -> forall c c',
  confines (walker joined) c -> linked limit nd wait links c = Some c' -> confines (walker joined) c'.
Proof.
  intros waiting. induction links as [| [index f] links IH]; intros c c' ?; cbn [linked]; [now intros [= <-] |].
  destruct (event _ _ _ _) as [next |] eqn:?; [| easy]. destruct (link f c next) eqn:?; [| easy].
  apply IH, (link_sound _ f c next); eauto using walker_lipschitz, event_sound.
Qed.

Lemma end_at_servant_sound wait joined c target : waits wait joined -> confines (walker joined) c ->
  end_at_servant limit nd wait c target = None.
Proof.
  intros waiting confined. unfold end_at_servant. destruct (event _ _ _ _) as [last |] eqn:named; [| easy].
  destruct (event_sound _ _ _ _ waiting named) as (held & ? & time_in_range).
  destruct (grown_sound _ _ _ (walker_lipschitz joined) confined time_in_range) as [held' small].
  pose proof (gap_spec _ (region last) _ _ small ltac:(unfold has_small_radius; lra) held' held) as apart.
  rewrite distance_self in apart. compare; [lra | easy].
Qed.

Lemma between_spec before time after : BoolSpec (val before < val time < val after) True (between before time after).
Proof. unfold between. compare; [case less_spec |]; now constructor. Qed.

Lemma window_left_sound joined c v t :
  confines (walker joined) c -> attends limit dividing_time queen queen v t -> joined <= t ->
  0 <= val (fst (window_left c v)) <= t /\ t <= val (snd (window_left c v)) <= val limit.
Proof.
  intros (held & ? & ?) attended ?. destruct (at_site_sound _ _ attended) as [there ?].
  destruct attended as (_ & _ & ?). rewrite <- (walker_joined joined) in there by easy.
  pose proof (gap_spec (region c) (at_site v) _ _ ltac:(unfold has_small_radius; lra)
    ltac:(unfold has_small_radius; lra) held there).
  pose proof (lipschitz_abs _ (val (moment c)) t (walker_lipschitz joined)).
  unfold window_left. cbn [fst snd]. set (away := gap _ _) in *. clearbody away.
  assert (t <= val (moment c) - val away \/ val (moment c) + val away <= t) by (split_Rabs; lra).
  split; case between_spec; push_val; lra.
Qed.

Notation fit := (fits limit dividing_time queen arrival servants).

(** A walker that has joined the queen by the time of the target. *)
Definition joins_before (wait : option visit) (target : int) : Prop :=
  match wait with
  | None => True
  | Some w => exists start, val start <= val target /\ visit_at start (visits (queen_route nd)) = Some w
  end.

Lemma end_at_queen_sound wait c target children : joins_before wait target ->
  (forall joined, waits wait joined -> confines (walker joined) c) ->
  end_at_queen nd c target = Some children -> Exists fit children.
Proof.
  intros joins confined. unfold end_at_queen. destruct (visit_at _ _) as [v |] eqn:named; [| easy].
  destruct (narrowed_sound _ _ _ _ limit_small _ _ _ _ (proj1 fitted) named) as (t & _ & attended & narrow & ordered).
  assert (exists joined, joined <= t /\ waits wait joined) as (joined & before & waiting).
  { destruct wait as [w |]; [destruct joins as (start & ? & ?); eauto |].
    exists 0. destruct attended as (_ & ?). split; [lra | easy]. }
  generalize (window_left_sound _ _ _ _ (confined _ waiting) attended before).
  destruct (window_left c v) as [from until]. cbn [fst snd]. intros [? ?]. compare; [lra |].
  destruct ((from =? earliest v) &&& (until =? latest v))%int; intros [= <-].
  left. split; [now apply narrow | apply fitted].
Qed.

Lemma follow_chain_sound wait first links target children : joins_before wait target ->
  (forall joined, waits wait joined -> confines (walker joined) first) ->
  follow_chain limit nd wait first links target = Some children -> Exists fit children.
Proof.
  intros joins confined. unfold follow_chain. destruct (linked _ _ _ _ _) as [c |] eqn:?; [| easy].
  destruct (is_queen_visit nd target); [apply (end_at_queen_sound wait); eauto using linked_sound |].
  assert (exists joined, waits wait joined) as [joined ?].
  { destruct wait as [w |]; [| now exists 0]. destruct joins as (start & _ & named).
    exact (visit_at_sound _ _ _ _ _ _ _ _ (proj1 fitted) named). }
  rewrite (end_at_servant_sound _ joined); eauto using linked_sound. easy.
Qed.

Theorem confine_sound start links target children :
  confine limit start links target nd = Some children -> Exists fit children.
Proof.
  unfold confine. destruct (is_queen_visit nd start).
  - destruct (visit_at _ _) as [w |] eqn:named; [| easy]. compare; [| easy]. apply follow_chain_sound.
    + exists start. split; [lra | easy].
    + intros joined attended. destruct (at_site_sound _ _ attended). destruct attended as (_ & _ & ?).
      unfold confines. cbn [region moment]. rewrite walker_waiting by lra. split; [easy | lra].
  - destruct (servant_visit _ _) as [v |] eqn:named; [| easy]. apply follow_chain_sound; [easy |].
    destruct (servant_visit_sound _ _ _ _ _ _ _ _ fitted named) as (robot & t & ?).
    intros joined ?. apply (holds_walker_sound None); eauto using rescue_disk_sound.
Qed.
End Soundness.
