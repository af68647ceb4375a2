(** The root of the tree. A strategy that costs less than the limit gives a [plan] within the limit,
    in which the queen first meets the circle at the anchor, and the top is found before the bottom.
    Nothing here computes. *)
From Coq Require Import Reals Lra Lia Psatz List Classical.
From Certify Require Import Problem Geometry.

(** * She may as well reach the circle *)

(** The point that lies the share [w] of the way from [p] to [q]. *)
Definition partway (w : R) (p q : point) : point := (fst p + w * (fst q - fst p), snd p + w * (snd q - snd p)).

Lemma distance_scales k p q p' q' : 0 <= k -> dist2 p' q' = k ^ 2 * dist2 p q -> distance p' q' = k * distance p q.
Proof.
  intros positive squares. change (sqrt (dist2 p' q') = k * sqrt (dist2 p q)).
  rewrite squares, sqrt_mult_alt by apply pow2_ge_0. now rewrite sqrt_pow2.
Qed.

Lemma distance_zero p q : distance p q = 0 -> p = q.
Proof.
  intros zero. pose proof (distance_sqr p q) as square. rewrite zero in square. unfold dist2 in square.
  destruct (Rplus_sqr_eq_0 (fst p - fst q) (snd p - snd q)); [unfold Rsqr; lra |].
  apply injective_projections; lra.
Qed.

(** From time [S] on, a robot may walk straight to [u] instead. *)
Lemma walk_on f S u : path f -> 0 <= S ->
  exists g, path g /\ (forall t, t <= S -> g t = f t) /\ g (S + distance (f S) u) = u.
Proof.
  intros [start speed] ?. pose proof (distance_pos (f S) u). set (d := distance (f S) u) in *.
  destruct (Req_dec d 0) as [there | away].
  { exists f. rewrite there, Rplus_0_r. repeat split; auto using distance_zero. }
  set (line t := partway ((t - S) / d) (f S) u).
  assert (line_start : line S = f S) by (apply injective_projections; simpl; now field).
  assert (line_end : line (S + d) = u) by (apply injective_projections; simpl; now field).
  assert (line_speed : forall t t', t <= t' -> distance (line t) (line t') = t' - t).
  { intros. rewrite (distance_scales ((t' - t) / d) (f S) u).
    - fold d. now field.
    - apply Rle_mult_inv_pos; lra.
    - unfold dist2. simpl. now field. }
  exists (fun t => if Rle_dec t S then f t else line t). repeat split.
  - now destruct (Rle_dec 0 S).
  - intros t t' ?. destruct (Rle_dec t S), (Rle_dec t' S); try lra.
    + now apply speed.
    + pose proof (distance_triangle (f t) (f S) (line t')). pose proof (speed t S).
      pose proof (line_speed S t') as onward. rewrite line_start in onward. lra.
    + rewrite line_speed; lra.
  - intros t ?. now destruct (Rle_dec t S).
  - destruct (Rle_dec (S + d) S); [lra | exact line_end].
Qed.

Lemma near_supremum (set : R -> Prop) S slack : is_lub set S -> 0 < slack -> exists t, set t /\ S - slack < t.
Proof.
  intros [_ least] ?. apply NNPP. intros none. enough (S <= S - slack) by lra.
  apply least. intros t ?. apply Rnot_lt_le. eauto.
Qed.

Definition on_circle_at (f : R -> point) (t : R) : Prop := 0 <= t /\ distance (f t) origin = 1.

Lemma queen_reaches_circle n C P : achievable n C -> C < P ->
  exists s t, strategy n s /\ evacuates n s P /\ on_circle_at (s 0%nat) t /\ t <= P.
Proof.
  intros (s & paths & evacuated) ?. pose proof (paths 0%nat (Nat.le_0_l n)) as queen_path.
  set (is_finding_time t := 0 <= t /\ exists u, distance u origin = 1 /\ t + distance (s 0%nat t) u <= C).
  destruct (completeness is_finding_time) as [S supremum].
  { exists C. intros t (_ & u & _ & ?). pose proof (distance_pos (s 0%nat t) u). lra. }
  { destruct (evacuated _ (circle_unit 0)) as (_ & t & _ & ? & _ & ?). exists t. split; eauto using circle_unit. }
  destruct (near_supremum _ S ((P - C) / 2) supremum) as (last & found & ?); [lra |].
  assert (last <= S) by now apply supremum. destruct found as (? & u & on_circle & ?).
  destruct (walk_on (s 0%nat) S u queen_path) as (queen & ? & unchanged & arrives); [lra |].
  exists (fun r => match r with O => queen | _ => s r end), (S + distance (s 0%nat S) u). split; [| split; [| split]].
  - intros [| r] ?; auto.
  - intros v ?. destruct (evacuated v) as (r & t & ? & ? & ? & ?); [easy |].
    assert (t <= S) by (apply supremum; split; eauto).
    exists r, t. destruct r; rewrite unchanged by easy; repeat split; auto; lra.
  - pose proof (distance_pos (s 0%nat S) u). split; [lra | now rewrite arrives].
  - pose proof (distance_triangle (s 0%nat S) (s 0%nat last) u) as triangle.
    rewrite (distance_sym _ (s 0%nat last)) in triangle. pose proof (proj2 queen_path last S). lra.
Qed.

(** * The first point *)

Lemma first_time_on_circle f t : path f -> on_circle_at f t ->
  exists first, on_circle_at f first /\ forall u, on_circle_at f u -> first <= u.
Proof.
  intros [_ speed] reached.
  destruct (completeness (fun u => on_circle_at f (- u))) as [S supremum].
  { exists 0. intros u [? _]. lra. }
  { exists (- t). now rewrite Ropp_involutive. }
  assert (least : forall u, on_circle_at f u -> - S <= u).
  { intros u ?. enough (- u <= S) by lra. apply supremum. now rewrite Ropp_involutive. }
  assert (S <= 0) by (apply supremum; intros u [? _]; lra).
  exists (- S). repeat split; [lra | | exact least].
  apply cond_eq. intros slack positive.
  destruct (near_supremum _ S slack supremum positive) as (u & soon & ?).
  pose proof (least _ soon). destruct soon as [_ ?]. pose proof (speed (- S) (- u)).
  pose proof (distance_triangle (f (- S)) (f (- u)) origin).
  pose proof (distance_triangle (f (- u)) (f (- S)) origin). pose proof (distance_sym (f (- u)) (f (- S))).
  apply Rabs_def1; lra.
Qed.

(** * Plans *)

(** Lipschitz with constant 1: speed at most 1, at all times. *)
Definition lipschitz (f : R -> point) : Prop := forall t u, t <= u -> distance (f t) (f u) <= u - t.

Lemma lipschitz_abs f t u : lipschitz f -> distance (f t) (f u) <= Rabs (u - t).
Proof.
  intros speed. pose proof (speed t u). pose proof (speed u t). pose proof (distance_sym (f t) (f u)).
  split_Rabs; lra.
Qed.

(** The robot [f] finds [x] at time [t], on a circle of this radius. *)
Definition finds (radius limit : R) (queen f : R -> point) (x : point) (t : R) : Prop :=
  f t = x /\ radius <= t /\ t + distance (queen t) x <= limit.

Definition found (radius limit : R) queen (arrival : R) (servants : list (R -> point)) (x : point) (t : R) : Prop :=
  arrival <= t /\ finds radius limit queen queen x t \/ Exists (fun f => finds radius limit queen f x t) servants.

(** A strategy within the limit, turned so that the queen finds nothing before the anchor. *)
Record plan (radius limit : R) (queen : R -> point) (arrival : R) (servants : list (R -> point)) : Prop := {
  queen_lipschitz : lipschitz queen;
  servants_lipschitz : Forall lipschitz servants;
  anchor_found : finds radius limit queen queen (radius, 0) arrival;
  all_found : forall x, distance x origin = radius -> exists t, found radius limit queen arrival servants x t
}.

Section Turning.
Variables (radius : R) (anchor : point).
Hypothesis radius_positive : 0 < radius.
Hypothesis anchor_on_circle : distance anchor origin = 1.

(** Turns and enlarges the plane, so that [anchor] goes to [(radius, 0)]. *)
Definition turn (p : point) : point :=
  (radius * (fst anchor * fst p + snd anchor * snd p), radius * (fst anchor * snd p - snd anchor * fst p)).

Lemma anchor_squares : fst anchor ^ 2 + snd anchor ^ 2 = 1.
Proof. generalize (distance_sqr anchor origin). rewrite anchor_on_circle. unfold dist2. simpl. lra. Qed.

Lemma turn_distance p q : distance (turn p) (turn q) = radius * distance p q.
Proof.
  apply distance_scales; [lra |]. rewrite <- (Rmult_1_l (dist2 p q)), <- anchor_squares. unfold dist2. simpl. ring.
Qed.

Lemma turn_anchor : turn anchor = (radius, 0).
Proof. pose proof anchor_squares. unfold turn. f_equal; nra. Qed.

Lemma turn_onto x : distance x origin = radius -> exists p, distance p origin = 1 /\ turn p = x.
Proof.
  set (p := ((fst anchor * fst x - snd anchor * snd x) / radius, (fst anchor * snd x + snd anchor * fst x) / radius)).
  assert (image : turn p = x).
  { apply injective_projections; rewrite <- Rmult_1_l, <- anchor_squares; simpl; field; lra. }
  assert (centre : turn origin = origin) by (apply injective_projections; simpl; ring).
  intros. exists p. split; [| exact image]. generalize (turn_distance p origin). rewrite image, centre. nra.
Qed.

(** The path, turned and enlarged, with time stretched alike. It rests before time 0. *)
Definition turned (f : R -> point) (t : R) : point := turn (f (Rmax 0 (t / radius))).

Lemma turned_at f t : 0 <= t -> turned f (radius * t) = turn (f t).
Proof. intros. unfold turned. replace (radius * t / radius) with t by (field; lra). now rewrite Rmax_right. Qed.

Lemma turned_lipschitz f : path f -> lipschitz (turned f).
Proof.
  intros [_ speed] t u. unfold turned. rewrite turn_distance.
  assert (stretch : forall t, t = radius * (t / radius)) by (intros; field; lra).
  generalize (stretch t) (stretch u). generalize (t / radius) (u / radius). intros t' u' -> -> ?.
  assert (t' <= u') by nra. enough (distance (f (Rmax 0 t')) (f (Rmax 0 u')) <= u' - t') by nra.
  generalize (speed (Rmax 0 t') (Rmax 0 u')). unfold Rmax. destruct (Rle_dec 0 t'), (Rle_dec 0 u'); lra.
Qed.

Lemma turned_finds P queen f t : path f -> on_circle_at f t -> t + distance (queen t) (f t) <= P ->
  finds radius (radius * P) (turned queen) (turned f) (turn (f t)) (radius * t).
Proof.
  intros [start speed] [? on_circle] ?. unfold finds. rewrite !turned_at, turn_distance by easy.
  assert (1 <= t) by (generalize (speed 0 t); rewrite start, distance_sym, on_circle; lra).
  repeat split; nra.
Qed.
End Turning.

Lemma plan_exists radius n C P : 0 < radius -> achievable n C -> C < P ->
  exists queen arrival servants, length servants = n /\ plan radius (radius * P) queen arrival servants.
Proof.
  intros ? achieved cheaper.
  destruct (queen_reaches_circle n C P achieved cheaper) as (s & reach & paths & evacuated & reached & ?).
  pose proof (paths 0%nat (Nat.le_0_l n)) as queen_path.
  destruct (first_time_on_circle _ _ queen_path reached) as (first & arrives & least).
  set (anchor := s 0%nat first). assert (distance anchor origin = 1) by apply arrives.
  set (robot r := turned radius anchor (s r)).
  exists (robot 0%nat), (radius * first), (map robot (seq 1 n)). split; [now rewrite map_length, seq_length |]. split.
  - now apply turned_lipschitz.
  - apply Forall_map, Forall_forall. intros r ?%in_seq. apply turned_lipschitz, paths; auto; lia.
  - rewrite <- (turn_anchor radius anchor) by easy. apply turned_finds; auto.
    rewrite distance_self. pose proof (least _ reached). lra.
  - intros x (p & ? & <-)%(turn_onto radius anchor); auto.
    destruct (evacuated p) as (r & t & ? & ? & <- & ?); [easy |].
    assert (there : on_circle_at (s r) t) by easy.
    assert (finds radius (radius * P) (robot 0%nat) (robot r) (turn radius anchor (s r t)) (radius * t))
      by (apply turned_finds; auto).
    exists (radius * t). destruct r as [| r].
    + left. pose proof (least t there). split; [nra | easy].
    + right. apply Exists_map, Exists_exists. exists (S r). rewrite in_seq. split; [lia | easy].
Qed.

(** * The mirror image *)

(** The top of the circle is found by [dividing_time], and the bottom from then on. *)
Definition top_first (radius limit : R) queen (arrival : R) servants (dividing_time : R) : Prop :=
  (exists t, t <= dividing_time /\ found radius limit queen arrival servants (0, radius) t) /\
  (exists t, dividing_time <= t /\ found radius limit queen arrival servants (0, - radius) t).

Definition flip (p : point) : point := (fst p, - snd p).
Definition flipped (f : R -> point) (t : R) : point := flip (f t).

Lemma flip_distance p q : distance (flip p) (flip q) = distance p q.
Proof. unfold distance. f_equal. simpl. ring. Qed.

Lemma flipped_lipschitz f : lipschitz f -> lipschitz (flipped f).
Proof. intros speed t u. unfold flipped. rewrite flip_distance. apply speed. Qed.

Lemma flipped_finds radius limit queen f x y t : finds radius limit queen f (x, - y) t ->
  finds radius limit (flipped queen) (flipped f) (x, y) t.
Proof.
  intros (there & ? & ?). replace (x, y) with (flip (x, - y)) by (unfold flip; simpl; f_equal; ring).
  unfold finds, flipped. now rewrite flip_distance, there.
Qed.

Lemma flipped_found radius limit queen arrival servants x y t : found radius limit queen arrival servants (x, - y) t ->
  found radius limit (flipped queen) arrival (map flipped servants) (x, y) t.
Proof.
  intros [[? ?] | by_servant]; [left; auto using flipped_finds | right].
  apply Exists_map. revert by_servant. apply Exists_impl. auto using flipped_finds.
Qed.

Lemma flipped_plan radius limit queen arrival servants : plan radius limit queen arrival servants ->
  plan radius limit (flipped queen) arrival (map flipped servants).
Proof.
  intros [? speeds ? everywhere]. split.
  - now apply flipped_lipschitz.
  - apply Forall_map. revert speeds. apply Forall_impl, flipped_lipschitz.
  - apply flipped_finds. now rewrite Ropp_0.
  - intros [x y] on_circle.
    destruct (everywhere (x, - y)) as [t ?]; [rewrite <- on_circle; unfold distance; f_equal; simpl; ring |].
    eauto using flipped_found.
Qed.

Lemma on_axis y : distance (0, y) origin = Rabs y.
Proof. rewrite <- sqrt_Rsqr_abs. unfold distance, Rsqr. f_equal. simpl. ring. Qed.

Theorem root_lemma radius n C P : 0 < radius -> achievable n C -> C < P ->
  exists queen arrival servants dividing_time, length servants = n /\
    plan radius (radius * P) queen arrival servants /\
    top_first radius (radius * P) queen arrival servants dividing_time.
Proof.
  intros positive achieved cheaper.
  destruct (plan_exists radius n C P positive achieved cheaper) as (queen & arrival & servants & ? & planned).
  destruct (all_found _ _ _ _ _ planned (0, radius)) as [top ?]; [rewrite on_axis; split_Rabs; lra |].
  destruct (all_found _ _ _ _ _ planned (0, - radius)) as [bottom ?]; [rewrite on_axis; split_Rabs; lra |].
  destruct (Rle_dec top bottom).
  - exists queen, arrival, servants, top. unfold top_first. eauto 8 using Rle_refl.
  - exists (flipped queen), arrival, (map flipped servants), top. rewrite map_length.
    split; [easy |]. split; [now apply flipped_plan |].
    split; [exists bottom | exists top]; (split; [lra |]); apply flipped_found; now rewrite ?Ropp_involutive.
Qed.
