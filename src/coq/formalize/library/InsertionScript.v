(** Reads the steps of a tree from its text. All that it gives are hints, so nothing is proved about
    it. *)
From Coq Require Import List Uint63.
Import ListNotations.
Local Open Scope uint63_scope.

(** What to do with the node at hand. Its children follow in the text, each with all its
    descendants. *)
Inductive step :=
| Defer
| Insert (point : int)
| Split (visit share : int)
| Mirror (top bottom : int)
| Confine (start : int) (links : list (int * int)) (target : int).

(** A word is ten digits of six bits, the first one lowest. Coq reads eight to a line twice as fast
    as a plain list. *)
Inductive line := Line (a b c d e f g h : int).

(** Pages of lines, since Coq needs stack for each item of a list that it reads. *)
Definition text : Set := list (list line).

(** The numbers read so far, the last one first, and the start of one more. *)
Definition reading : Set := list int * int.

(** A digit gives five bits of a number, and ends it unless the sixth is set. *)
Fixpoint read_digits (count : nat) (word : int) (numbers : list int) (partial : int) : reading :=
  match count with
  | O => (numbers, partial)
  | S count =>
      let number := (partial << 5) + (word land 31) in
      if word land 32 =? 0 then read_digits count (word >> 6) (number :: numbers) 0
      else read_digits count (word >> 6) numbers number
  end.

Definition read_word (so_far : reading) (word : int) : reading :=
  let (numbers, partial) := so_far in read_digits 10 word numbers partial.

Definition read_line (so_far : reading) (l : line) : reading :=
  let (a, b, c, d, e, f, g, h) := l in fold_left read_word [a; b; c; d; e; f; g; h] so_far.

(** A number that does not end is dropped, so such digits can fill the last line. *)
Definition numbers_of (pages : text) : list int :=
  rev' (fst (fold_left (fun so_far page => fold_left read_line page so_far) pages ([], 0))).

(** The numbers 1, 2, 3, 4, ... stand for 1/2, 1/4, 3/4, 1/8, ..., in units of 2^-24. *)
Definition fraction (code : int) : int :=
  let level := 62 - head0 code in (2 * (code - (1 << level)) + 1) << (23 - level).

(** [steps] and [links] hold what is read so far, the last one first. *)
Fixpoint read_steps (numbers : list int) (steps : list step) : list step :=
  match numbers with
  | [] => steps
  | code :: rest =>
      if code =? 0 then read_steps rest (Defer :: steps) else
      match rest with
      | [] => steps
      | first :: rest =>
          if code =? 1 then read_steps rest (Insert (fraction first) :: steps)
          else if 4 <=? code then read_chain rest first (code - 4) [] steps
          else match rest with
               | [] => steps
               | second :: rest =>
                   read_steps rest ((if code =? 2 then Split first (fraction second) else Mirror first second) :: steps)
               end
      end
  end
with read_chain (numbers : list int) (start count : int) (links : list (int * int)) (steps : list step) : list step :=
  match numbers with
  | [] => steps
  | visit :: rest =>
      if count =? 0 then read_steps rest (Confine start (rev' links) visit :: steps) else
      match rest with
      | [] => steps
      | weight :: rest => read_chain rest start (count - 1) ((visit, fraction weight) :: links) steps
      end
  end.

Definition steps_of (pages : text) : list step := rev' (read_steps (numbers_of pages) []).
