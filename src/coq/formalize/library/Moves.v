(** What the moves of a claim file mean. A reader must trust this file for a counterexample, and for nothing else. *)
From Coq Require Import Reals List.
From Certify Require Import Problem.

(** * Points as vectors *)

Definition C (a : R) : point := (cos a, sin a).
Definition sum_of (p q : point) : point := (fst p + fst q, snd p + snd q).
Definition difference (p q : point) : point := (fst p - fst q, snd p - snd q).
Definition multiple (k : R) (p : point) : point := (k * fst p, k * snd p).
Definition dot (p q : point) : R := fst p * fst q + snd p * snd q.
Definition cross (p q : point) : R := fst p * snd q - snd p * fst q.
Definition norm (p : point) : R := sqrt (fst p ^ 2 + snd p ^ 2).

Infix "+'" := sum_of (at level 50, left associativity).
Infix "-'" := difference (at level 50, left associativity).
Infix "*'" := multiple (at level 40, left associativity).

(** p, turned about the centre by the angle a. *)
Definition turned (a : R) (p : point) : point := (cos a * fst p - sin a * snd p, sin a * fst p + cos a * snd p).

(** The point at distance d from p, in the direction of q. *)
Definition towards (p q : point) (d : R) : point := p +' d / distance p q *' (q -' p).

Definition has_velocity (f : R -> point) (t : R) (v : point) : Prop :=
  derivable_pt_lim (fun u => fst (f u)) t (fst v) /\ derivable_pt_lim (fun u => snd (f u)) t (snd v).

(** * Moves that have a formula *)

Inductive way := ccw | cw.
Definition sign (w : way) : R := match w with ccw => 1 | cw => -1 end.

Inductive plain_move :=
  | go (to : point)
  | go_until (to : point) (time : R)
  | search (w : way) (length : R)
  | wait (duration : R)
  | wait_until (time : R).

(** When the move ends, for a robot that starts it at time t at p. *)
Definition end_time (m : plain_move) (t : R) (p : point) : R :=
  match m with
  | go q => t + distance p q
  | search _ d | wait d => t + d
  | go_until _ u | wait_until u => u
  end.

(** Where that robot is at time v. *)
Definition place_on (m : plain_move) (t : R) (p : point) (v : R) : point :=
  match m with
  | go q | go_until q _ => towards p q (v - t)
  | search w _ => turned (sign w * (v - t)) p
  | wait _ | wait_until _ => p
  end.

Definition can_start (m : plain_move) (p : point) : Prop :=
  match m with search _ _ => distance p origin = 1 | _ => True end.

(** * The cost-preserving curve *)

(** From time t to u, the curve Q has speed 1, keeps the cost of g's exits constant, and passes g in the way w. *)
Definition preserves (Q g : R -> point) (w : way) (t u : R) : Prop :=
  forall v, t <= v <= u ->
  v + distance (Q v) (g v) = t + distance (Q t) (g t) /\
  exists velocity, has_velocity Q v velocity /\ norm velocity = 1 /\ 0 <= sign w * cross (Q v -' g v) velocity.

(** u is the n-th time after t at which the event happens. *)
Fixpoint nth_time (event : R -> Prop) (n : nat) (t u : R) : Prop :=
  match n with
  | O => u = t
  | S n => exists first, t < first <= u /\ event first /\ (forall v, t < v < first -> ~ event v) /\
                         nth_time event n first u
  end.

Inductive ending := at_time (time : R) | equidistant (a b : R -> point) (count : nat).

Definition ends (e : ending) (Q : R -> point) (t u : R) : Prop :=
  match e with
  | at_time time => u = time
  | equidistant a b n => nth_time (fun v => distance (Q v) (a v) = distance (Q v) (b v)) n t u
  end.

(** * Paths *)

Inductive move := plain (m : plain_move) | preserve (g : R -> point) (w : way) (e : ending).

(** The robot with the path f makes the move from time t to u. *)
Definition makes (f : R -> point) (m : move) (t u : R) : Prop :=
  match m with
  | plain m => can_start m (f t) /\ u = end_time m t (f t) /\ forall v, t <= v <= u -> f v = place_on m t (f t) v
  | preserve g w e => exists Q, preserves Q g w t u /\ ends e Q t u /\ forall v, t <= v <= u -> f v = Q v
  end.

(** From time t on, it makes these moves one after the other, and then stays. *)
Fixpoint follows (f : R -> point) (t : R) (moves : list move) : Prop :=
  match moves with
  | nil => forall v, t <= v -> f v = f t
  | m :: later => exists u, t <= u /\ makes f m t u /\ follows f u later
  end.

(** Whoever finds the exit P, and whenever, the queen cannot be there by time T. *)
Definition costs_more (n : nat) (s : nat -> R -> point) (P : point) (T : R) : Prop :=
  forall r t, (r <= n)%nat -> 0 <= t -> s r t = P -> T < t + distance (s 0%nat t) P.
