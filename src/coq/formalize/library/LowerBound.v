(** Lower bounds by insertion: follows a tree until no node is left, and concludes [lower_bound].

    A tree is a trunk, and a branch for each node that the trunk defers. The branches are checked in
    parts, which may stand in different files. [docs/insertion.md] has the proof in prose. *)
From Coq Require Import Reals Lra List.
From Certify Require Import Problem.
From Certify Require Import InsertionIntegers InsertionRoot InsertionPlane InsertionRoute InsertionNode.
From Certify Require Import InsertionConfine InsertionScript.
Import ListNotations.

(** * The checker *)

(** [None] says that the step is flawed. *)
Definition children (n : nat) (limit : int) (s : step) (nd : node) : option (list node) :=
  match s with
  | Defer => Some [nd]
  | Insert f =>
      match visits (queen_route nd) with
      | [] => None
      | _ :: _ => if is_fraction f then Some (insert n limit (named f) nd) else None
      end
  | Split index f => if is_fraction f then split index f nd else None
  | Mirror first second => mirror first second nd
  | Confine start links target => confine limit start links target nd
  end.

(** Deals with the [waiting] nodes, depth first, and gives those that are deferred. *)
Fixpoint walk (n : nat) (limit : int) (steps : list step) (waiting deferred : list node) : option (list node) :=
  match steps, waiting with
  | [], [] => Some (rev' deferred)
  | Defer :: steps, nd :: waiting => walk n limit steps waiting (nd :: deferred)
  | s :: steps, nd :: waiting =>
      match children n limit s nd with
      | Some nodes => walk n limit steps (nodes ++ waiting) deferred
      | None => None
      end
  | _, _ => None
  end.

(** The limit is in units of 2^-28. *)
Record tree := Tree { servant_count : nat; tree_limit : int; trunk : text }.

Definition walk_text (t : tree) (pages : text) (waiting : list node) : option (list node) :=
  walk (servant_count t) (tree_limit t) (steps_of pages) waiting [].

Definition deferred_by (t : tree) : option (list node) := walk_text t (trunk t) [root (tree_limit t)].

(** Of the deferred nodes, leaves out the first [from], and takes the next [count], or all the
    rest. *)
Definition part (from : nat) (count : option nat) (nodes : list node) : list node :=
  match count with Some count => firstn count (skipn from nodes) | None => skipn from nodes end.

(** The text of [branches] leaves no node of this part. *)
Definition check_part (t : tree) (from : nat) (count : option nat) (branches : text) : bool :=
  match deferred_by t with
  | Some nodes => match walk_text t branches (part from count nodes) with Some [] => true | _ => false end
  | None => false
  end.

(** * Soundness *)

Section Soundness.
Variables (limit : int) (dividing_time : R) (queen : R -> point) (arrival : R) (servants : list (R -> point)).
Hypothesis limit_small : val limit <= 2 ^ 31.
Hypothesis planned : plan ONE (val limit) queen arrival servants.
Hypothesis oriented : top_first ONE (val limit) queen arrival servants dividing_time.
Notation fit := (fits limit dividing_time queen arrival servants).

Lemma children_sound s nd nodes : children (length servants) limit s nd = Some nodes -> fit nd -> Exists fit nodes.
Proof.
  destruct s as [| f | index f | first second | start links target]; cbn [children].
  - intros [= <-]. now left.
  - destruct (visits (queen_route nd)) eqn:route; [easy |]. destruct (is_fraction f) eqn:?; intros [= <-].
    apply insert_sound; auto using is_fraction_spec. now rewrite route.
  - destruct (is_fraction f) eqn:?; [| easy]. apply split_sound; auto using is_fraction_spec.
  - now apply mirror_sound.
  - intros confined ?. revert confined. apply confine_sound; auto. apply planned.
Qed.

Lemma walk_sound steps : forall waiting deferred nodes,
  walk (length servants) limit steps waiting deferred = Some nodes ->
  Exists fit waiting \/ Exists fit deferred -> Exists fit nodes.
Proof.
  induction steps as [| s steps IH]; intros [| nd waiting] deferred nodes; try easy.
  - intros [= <-] [? | ?]; [easy |]. unfold rev'. rewrite <- rev_alt. now apply Exists_rev.
  - now destruct s.
  - pose proof (children_sound s nd) as step_sound. destruct s; cbn [walk].
    1: { intros walked ?. apply (IH _ _ _ walked). rewrite Exists_cons in *. tauto. }
    all: destruct (children _ _ _ _) as [new_nodes |]; [specialize (step_sound new_nodes eq_refl) | easy].
    all: intros walked ?; apply (IH _ _ _ walked); rewrite Exists_app, Exists_cons in *; tauto.
Qed.
End Soundness.

(** Some plan within the limit fits one of the nodes. *)
Definition survive (t : tree) (nodes : list node) : Prop :=
  val (tree_limit t) <= 2 ^ 31 /\ exists queen arrival servants dividing_time,
    length servants = servant_count t /\ plan ONE (val (tree_limit t)) queen arrival servants /\
    top_first ONE (val (tree_limit t)) queen arrival servants dividing_time /\
    Exists (fits (tree_limit t) dividing_time queen arrival servants) nodes.

Lemma none_survive t : ~ survive t [].
Proof. now intros (_ & queen & arrival & servants & dividing_time & _ & _ & _ & ?%Exists_nil). Qed.

Lemma survive_app t nodes others : survive t (nodes ++ others) -> survive t nodes \/ survive t others.
Proof.
  intros (? & queen & arrival & servants & dividing_time & ? & ? & ? & [? | ?]%Exists_app);
    [left | right]; split; eauto 8.
Qed.

Lemma walk_text_sound t pages waiting deferred :
  walk_text t pages waiting = Some deferred -> survive t waiting -> survive t deferred.
Proof.
  unfold walk_text. intros walked (small & queen & arrival & servants & dividing_time & count & ? & ? & ?).
  rewrite <- count in walked. split; [easy |]. exists queen, arrival, servants, dividing_time. eauto 7 using walk_sound.
Qed.

Lemma root_survives t T : achievable (servant_count t) T -> T < val (tree_limit t) / ONE <= 8 ->
  survive t [root (tree_limit t)].
Proof.
  intros achieved [cheaper ?]. assert (val (tree_limit t) <= 2 ^ 31) by lra.
  destruct (root_lemma ONE _ _ _ ltac:(lra) achieved cheaper)
    as (queen & arrival & servants & dividing_time & ? & planned).
  replace (ONE * (val (tree_limit t) / ONE)) with (val (tree_limit t)) in planned by lra. destruct planned.
  split; [easy |]. exists queen, arrival, servants, dividing_time. auto 6 using root_fits.
Qed.

(** * From checked parts to the bound *)

(** No plan fits any of the nodes that the trunk defers, after the first [from]. *)
Definition closed_from (t : tree) (from : nat) : Prop :=
  exists nodes, deferred_by t = Some nodes /\ ~ survive t (skipn from nodes).

Lemma check_part_sound t from count branches : check_part t from count branches = true ->
  exists nodes, deferred_by t = Some nodes /\ ~ survive t (part from count nodes).
Proof.
  unfold check_part. destruct (deferred_by t) as [nodes |]; [| easy].
  destruct (walk_text _ _ _) as [[|] |] eqn:walked; try easy. intros _. exists nodes. split; [easy |].
  intros survivor. exact (none_survive t (walk_text_sound _ _ _ _ walked survivor)).
Qed.

Lemma last_part t from branches : check_part t from None branches = true -> closed_from t from.
Proof. apply check_part_sound. Qed.

Lemma skipn_add {A} from count (l : list A) : skipn (from + count) l = skipn count (skipn from l).
Proof. revert l. induction from; intros [|]; simpl; auto using eq_sym, skipn_nil. Qed.

Lemma next_part t from count branches : check_part t from (Some count) branches = true ->
  closed_from t (from + count) -> closed_from t from.
Proof.
  intros (nodes & deferred & this_part)%check_part_sound (nodes' & deferred' & later_parts).
  replace nodes' with nodes in * by congruence. exists nodes. split; [easy |].
  rewrite <- (firstn_skipn count (skipn from nodes)), <- skipn_add. now intros [? | ?]%survive_app.
Qed.

(** [units] is the limit once more, as a number that tactics can compare with [B]. *)
Theorem by_insertion t units B : closed_from t 0 -> to_Z (tree_limit t) = units ->
  B <= IZR units / ONE <= 8 -> lower_bound (servant_count t) B.
Proof.
  intros (nodes & deferred & closed) <- ? T achieved. apply Rnot_lt_le. intros cheaper.
  apply closed, (walk_text_sound _ _ _ _ deferred), (root_survives _ T achieved). unfold val. lra.
Qed.
