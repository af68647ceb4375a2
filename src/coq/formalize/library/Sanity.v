(** The definitions of Problem.v behave as a reader expects. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Problem Geometry.

(** A later visit never costs less, so naming any visit is the same as naming the first. *)
Lemma cost_rises f P t u : path f -> 0 <= t <= u -> t + distance (f t) P <= u + distance (f u) P.
Proof. intros [_ speed] order%speed. pose proof (distance_triangle (f t) (f u) P). lra. Qed.

(** No way of speed at most 1 beats the straight walk. *)
Lemma straight_is_best f P t u : path f -> 0 <= t <= u -> f u = P -> t + distance (f t) P <= u.
Proof. intros [_ speed] order%speed <-. lra. Qed.

Lemma achievable_for_queen n T : achievable_for 1 n T <-> achievable n T.
Proof.
  split; intros (s & legal & works); exists s; split; auto;
    intros P (r & t & robot & started & visit & cost)%works; exists r, t; repeat split; auto.
  intros q only_queen. now replace q with 0%nat by lia.
Qed.

(** * A bound implies every weaker one *)

Lemma achievable_for_weaken k n T U : achievable_for k n T -> T <= U -> achievable_for k n U.
Proof.
  intros (s & legal & works) weaker. exists s. split; auto.
  intros P (r & t & robot & started & visit & cost)%works. exists r, t. repeat split; auto.
  intros q leaver%cost. lra.
Qed.

Lemma achievable_weaken n T U : achievable n T -> T <= U -> achievable n U.
Proof. rewrite <- !achievable_for_queen. apply achievable_for_weaken. Qed.

Lemma lower_bound_weaken n B A : lower_bound n B -> A <= B -> lower_bound n A.
Proof. intros bound weaker T possible%bound. lra. Qed.

Lemma unachievable_weaken n C B : ~ achievable n C -> B <= C -> ~ achievable n B.
Proof. intros impossible weaker possible. exact (impossible (achievable_weaken n B C possible weaker)). Qed.

(** * No strategy meets a bound that is below a lower bound *)

Lemma unachievable_below n L B : lower_bound n L -> B < L -> ~ achievable n B.
Proof. intros bound below possible%bound. lra. Qed.
