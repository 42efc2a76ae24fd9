(** The symbols known at some point of a derivation, what it is to use only those, and when a
    problem is well formed. *)

From Coq Require Import Orders Mergesort.
From GQ Require Export Certificate Syntax Tries.

Record arities := { count : N; arity_of : table N }.
Definition no_arities := {| count := 0; arity_of := no_table |}.
Definition introduce (s : arities) (k : N) : arities :=
  {| count := count s + 1; arity_of := put (arity_of s) (count s) k |}.
Definition arities_of (ks : list N) : arities := {| count := size ks; arity_of := table_of ks |}.
Definition known (s : arities) (symbol : N) : bool := symbol <? count s.
Definition takes (s : arities) (symbol k : N) : bool :=
  known s symbol && get (arity_of s) symbol == Some k.

Record symbols := { preds : arities; funcs : arities; consts : N }.
Definition with_predicate (sy : symbols) (k : N) : symbols :=
  {| preds := introduce (preds sy) k; funcs := funcs sy; consts := consts sy |}.
Definition with_functions (sy : symbols) (ks : list N) : symbols :=
  {| preds := preds sy; funcs := fold_left introduce ks (funcs sy); consts := consts sy |}.
Definition with_constants (sy : symbols) (n : N) : symbols :=
  {| preds := preds sy; funcs := funcs sy; consts := consts sy + n |}.

Section Uses.
  Variable sy : symbols.

  Fixpoint term_ok (t : term) : bool :=
    match t with
    | Var _ => true
    | Const c => c <? consts sy
    | App f ts => takes (funcs sy) f (size ts) && forallb term_ok ts
    end.

  Definition atom_ok (a : atom) : bool :=
    takes (preds sy) (predicate a) (size (arguments a)) && forallb term_ok (arguments a).
  Definition clause_ok (c : clause) : bool := forallb (fun l => atom_ok (atom_of l)) c.

  (** [scope] says which variables may be free. *)
  Fixpoint formula_ok (scope : N -> bool) (f : formula) : bool :=
    match f with
    | Atom a => atom_ok a && forallb scope (atom_variables a)
    | Not f => formula_ok scope f
    | And fs | Or fs => forallb (formula_ok scope) fs
    | Implies f g | Iff f g => formula_ok scope f && formula_ok scope g
    | ForAll xs f | Exist xs f => formula_ok (fun x => mem x xs || scope x) f
    end.
End Uses.

Definition rows_ok (bound : N) (r : rows) : bool :=
  forallb (fun row => (size row =? row_width r) && forallb (fun c => c <? bound) row) (tuples r).

Definition table_ok (sy : symbols) (bound : N) (t : N * rows) : bool :=
  takes (preds sy) (fst t) (row_width (snd t)) && rows_ok bound (snd t).

(** The atoms of some tables, each as its predicate and then its arguments. *)
Definition atoms_of (tables : list (N * rows)) : list (list N) :=
  flat_map (fun t => map (cons (fst t)) (tuples (snd t))) tables.

(** * A problem, indexed *)

Record context := {
  signature : symbols;
  statement_at : table formula;
  query_at : table query;
  constant_at : table (kind * text) }.

Definition context_of (P : problem) : context := {|
  signature := {| preds := arities_of (map arity (predicates P));
                  funcs := arities_of (map arity (functions P));
                  consts := size (constants P) |};
  statement_at := table_of (statements P);
  query_at := table_of (queries P);
  constant_at := table_of (constants P) |}.

Definition dom (cx : context) : N := count (preds (signature cx)).
Definition named (cx : context) : N := dom cx + 1.
Definition ans (cx : context) (i : N) : N := dom cx + 2 + i.

Definition has_name (cx : context) (c : N) : bool :=
  match get (constant_at cx) c with None | Some (Unknown, _) => false | Some _ => true end.

(** The signature with [dom], [named] and the answer predicates. *)
Definition initial_symbols (P : problem) (cx : context) : symbols := {|
  preds := arities_of (map arity (predicates P) ++ 1 :: 1 :: map (fun q => size (columns q)) (queries P));
  funcs := funcs (signature cx);
  consts := consts (signature cx) |}.

(** * Well-formed problems *)

Module Lexicographic <: TotalLeBool.
  Definition t := list N.
  Fixpoint leb (l m : t) : bool :=
    match l, m with
    | [], _ => true
    | _, [] => false
    | x :: l, y :: m => match x ?= y with Lt => true | Eq => leb l m | Gt => false end
    end.
  Lemma leb_total l : forall m, leb l m = true \/ leb m l = true.
  Proof. induction l; intros [|y m]; cbn; auto. rewrite (N.compare_antisym a y). destruct (a ?= y); cbn; auto. Qed.
End Lexicographic.
Module Keys := Sort Lexicographic.

Definition all_different (keys : list (list N)) : bool :=
  let sorted := Keys.sort keys in
  forallb (fun pair => negb (fst pair == snd pair)) (combine sorted (tl sorted)).

Definition symbol_key (s : symbol) : list N := arity s :: symbol_name s.

Definition constant_key (c : kind * text) : list (list N) :=
  match fst c with
  | Unknown => []
  | Name => [0 :: snd c]
  | String => [1 :: snd c]
  | Typed t => [2 :: size t :: t ++ snd c]
  | Language t => [3 :: size t :: t ++ snd c]
  end.

Definition answer_variables (c : case) : list N := flat_map variables (answer c).

Definition case_ok (cx : context) (q : query) (c : case) : bool :=
  Nat.eqb (length (answer c)) (length (columns q)) &&
  forallb (fun t => match t with Var _ => true | Const c => has_name cx c | App _ _ => false end) (answer c) &&
  formula_ok (signature cx) (fun x => mem x (answer_variables c)) (condition c).

Definition names_ok (P : problem) : bool :=
  all_different (map symbol_key (predicates P)) && all_different (map symbol_key (functions P)) &&
  all_different (flat_map constant_key (constants P)) && all_different (map query_name (queries P)) &&
  forallb (fun f => 0 <? arity f) (functions P).

Definition problem_ok (P : problem) (cx : context) : bool :=
  names_ok P &&
  forallb (formula_ok (signature cx) (fun _ => false)) (statements P) &&
  forallb (table_ok (signature cx) (consts (signature cx))) (facts P) &&
  forallb (fun q => forallb (case_ok cx q) (cases q)) (queries P).
