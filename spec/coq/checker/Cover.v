(** When a clause is covered: a tautology, pruned, or subsumed. The search for a subsumer is not
    trusted; the substitution that it finds is checked. *)

From GQ Require Export Models State.

Definition tautology (c : clause) : bool := existsb (fun l => mem (complement l) c) (positives c).

Definition pruned (fr : frame) (c : clause) : bool :=
  existsb (fun l => fixed fr (predicate_of l) == Some (is_positive l)) c.

(** * Subsumption *)

Fixpoint match_term (pattern t : term) (s : table term) : option (table term) :=
  match pattern, t with
  | Var x, _ => match get s x with Some u => require u == t; Some s | None => Some (put s x t) end
  | Const c, Const d => require c =? d; Some s
  | App f ps, App g ts => require f =? g; fold2 match_term ps ts s
  | _, _ => None
  end.

Definition match_literal (s : table term) (pattern l : literal) : option (table term) :=
  require (predicate_of pattern =? predicate_of l) && eqb (is_positive pattern) (is_positive l);
  fold2 match_term (arguments (atom_of pattern)) (arguments (atom_of l)) s.

Fixpoint embed (d c : clause) (s : table term) : option (table term) :=
  match d with
  | [] => Some s
  | pattern :: d => first_some (fun l => let? s := match_literal s pattern l in embed d (minus c [l]) s) c
  end.

(** An instance of [d] is part of [c], and no two literals of [d] fall together in it. *)
Definition subsumes (d c : clause) : bool :=
  match embed d c no_table with
  | Some s => let image := subst_clause (total (get s)) d in distinct image && subset image c
  | None => false
  end.

(** * An index of subsumers, by their signed predicates and their function symbols *)

Fixpoint insert_sorted (x : N) (l : list N) : list N :=
  match l with
  | [] => [x]
  | y :: rest => match x ?= y with Lt => x :: l | Eq => l | Gt => y :: insert_sorted x rest end
  end.

Definition heads (a : atom) : list N :=
  flat_map (fun t => match t with App f _ => [f] | _ => [] end) (arguments a).

Definition features (c : clause) : list N :=
  fold_right insert_sorted [] (flat_map (fun l =>
    4 * predicate_of l + N.b2n (is_positive l) :: map (fun f => 4 * f + 2) (heads (atom_of l))) c).

Definition subsumers := bag clause.
Definition add_subsumer (s : subsumers) (c : clause) : subsumers := file s (features c) (dedup c).

Definition covered (fr : frame) (s : subsumers) (c : clause) : bool :=
  tautology c || pruned fr c || exists_within (fun d => subsumes d c) s (features c).

(** * Separated clauses *)

(** The link is flat and guarded by the part, as after every valid Sep step. *)
Definition guarded_link (s : split) : bool :=
  negb (compound_atom (link s)) && subset (part s) (whole s) &&
  subset (atom_variables (link s)) (clause_variables (negatives (part s))).

Fixpoint accept_splits (fr : frame) (s : subsumers) (splits : list split) : option subsumers :=
  match splits with
  | [] => Some s
  | next :: splits =>
      require guarded_link next && covered fr s (remainder next) && covered fr s (pos (link next) :: part next);
      accept_splits fr (add_subsumer s (whole next)) splits
  end.
