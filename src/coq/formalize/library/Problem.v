(** Priority evacuation from the unit disk. This is the only file that a reader must trust. *)
From Coq Require Import Reals.
Open Scope R_scope.

Definition point : Type := R * R.
Definition origin : point := (0, 0).
Definition distance (p q : point) : R := sqrt ((fst p - fst q) ^ 2 + (snd p - snd q) ^ 2).

(** A robot starts at the centre at time 0, and has speed at most 1. *)
Definition path (f : R -> point) : Prop :=
  f 0 = origin /\ forall t u, 0 <= t <= u -> distance (f t) (f u) <= u - t.

(** [s r t] is the place of robot r at time t, if the exit has not been found.
    Robot 0 is the queen, and robots 1 to n are her servants. *)
Definition strategy (n : nat) (s : nat -> R -> point) : Prop :=
  forall r, (r <= n)%nat -> path (s r).

(** Wherever the exit P is, some robot finds it at a time t, and the queen, told at once,
    walks straight to it by time T. Any visit may be named: t + |queen(t) - P| never falls,
    so the first visit is the best one (Sanity.v). *)
Definition evacuates (n : nat) (s : nat -> R -> point) (T : R) : Prop :=
  forall P, distance P origin = 1 ->
  exists r t, (r <= n)%nat /\ 0 <= t /\ s r t = P /\ t + distance (s 0%nat t) P <= T.

(** optimum(n) <= T *)
Definition achievable (n : nat) (T : R) : Prop :=
  exists s, strategy n s /\ evacuates n s T.

(** optimum(n) >= B *)
Definition lower_bound (n : nat) (B : R) : Prop :=
  forall T, achievable n T -> B <= T.

(** [achievable], when not only the queen but each of the first k robots must reach the exit by time T. *)
Definition achievable_for (k n : nat) (T : R) : Prop :=
  exists s, strategy n s /\
  forall P, distance P origin = 1 ->
  exists r t, (r <= n)%nat /\ 0 <= t /\ s r t = P /\ forall q, (q < k)%nat -> t + distance (s q t) P <= T.
