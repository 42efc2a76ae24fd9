(** Whether a set of clauses is closed under Factor, T-Res and T-Trans. *)

From GQ Require Export Cover.

(** * Unification *)

Definition assign (x : N) (t : term) (s : N -> term) : option (N -> term) :=
  if t == Var x then Some s else
  require negb (mem x (variables t));
  Some (fun y => subst (update Var x t) (s y)).

(** Terms are opened to the depth [fuel], which is more than clauses in the class need. *)
Fixpoint unify (fuel : nat) (t u : term) (s : N -> term) : option (N -> term) :=
  match subst s t, subst s u, fuel with
  | Var x, t, _ | t, Var x, _ => assign x t s
  | Const c, Const d, _ => require c =? d; Some s
  | App f ts, App g us, S fuel => require f =? g; fold2 (unify fuel) ts us s
  | App _ _, App _ _, O => Some s
  | _, _, _ => None
  end.

Definition unify_atoms (a b : atom) (s : N -> term) : option (N -> term) :=
  require predicate a =? predicate b; fold2 (unify 2) (arguments a) (arguments b) s.

(** Copy [j] of variable [x]; different copies share no variable. *)
Fixpoint copy_number (j : nat) (x : N) : positive :=
  match j with O => xI (N.succ_pos x) | S j => xO (copy_number j x) end.
Definition copy (j : nat) (x : N) : term := Var (Npos (copy_number j x)).

(** * Eligible literals *)

Section Eligible.
  Variable rank : N -> N.

  Definition key_below (a b : atom) : bool :=
    match greatest (heads a) ?= greatest (heads b) with
    | Lt => true
    | Eq => rank (predicate a) <? rank (predicate b)
    | Gt => false
    end.

  Definition eligible (c : clause) : clause :=
    let candidates := filter (fun l => compound_atom (atom_of l)) c in
    filter (fun l => negb (existsb (fun k => key_below (atom_of l) (atom_of k)) candidates)) candidates.

  (** Each eligible atom with the other literals of its clause. *)
  Definition side_premises (cs : list clause) : bag (atom * clause) :=
    bag_by (fun side => [predicate (fst side)])
      (flat_map (fun c => map (fun l => (atom_of l, minus c [l])) (dedup (eligible c))) cs).
End Eligible.

Section Closed.
  Variables (rank : N -> N) (fr : frame) (is_covered : clause -> bool).

  Definition domain_clauses (c : clause) : list clause :=
    map (fun t => pos (atom_with (universal fr) [t]) :: negatives c) (filter compound (terms c)).

  Definition input_covered (c : clause) : bool :=
    tautology c || pruned fr c || is_covered c && forallb is_covered (domain_clauses c).

  Definition factors_covered (c : clause) : bool :=
    let ls := eligible rank c in
    forallb (fun l => forallb (fun k =>
      match unify_atoms (atom_of l) (atom_of k) Var with
      | Some s => is_covered (subst_clause s (minus c [k]))
      | None => true
      end) (minus ls [l])) ls.

  (** * T-Res *)

  (** An inference in the making: the variables known to be top and known not to be, the unifier,
      and the side premises' other literals. The main premise is copy 0. *)
  Record partial := { top : list N; low : list N; unifier : N -> term; others : clause }.

  Definition mark (t u : term) (marks : list N * list N) : option (list N * list N) :=
    let (top, low) := marks in
    match t with
    | Var x => if compound u then require negb (mem x low); Some (x :: top, low)
               else require negb (mem x top); Some (top, x :: low)
    | _ => require negb (compound u); Some marks
    end.

  Definition resolve (j : nat) (l : literal) (side : atom * clause) (p : partial) : option partial :=
    let? (top, low) := fold2 mark (arguments (atom_of l)) (arguments (fst side)) (top p, low p) in
    let? s := unify_atoms (subst_atom (copy j) (fst side)) (subst_atom (copy 0) (atom_of l)) (unifier p) in
    Some (Build_partial top low s (subst_clause (copy j) (snd side) ++ others p)).

  Definition has_top (p : partial) (l : literal) : bool := meets (atom_variables (atom_of l)) (top p).

  Variables (sides : bag (atom * clause)) (main : clause) (splits : list split).

  Definition transforms (p : partial) (k rest : clause) (s : split) : bool :=
    same_set (part s) k && negb (compound_atom (link s)) && subset (atom_variables (link s)) (low p) &&
    is_covered (neg (link s) :: rest).

  Definition conclusion_covered (p : partial) : bool :=
    let k := filter (has_top p) main in
    let rest := filter (fun l => negb (has_top p l)) main in
    let resolvent := fun tail =>
      is_covered (subst_clause (unifier p) (others p ++ subst_clause (copy 0) (positives k ++ tail))) in
    negb (is_nil (negatives k)) && range_restricted k &&
    if subset (clause_variables rest) (clause_variables k) then resolvent rest
    else match find (transforms p k rest) splits with Some s => resolvent [pos (link s)] | None => false end.

  (** Tries every side premise for [l], and goes on with [next]. *)
  Definition branch (l : literal) (p : partial) (next : partial -> bool) : bool :=
    let j := S (position l main) in
    forallb (fun side => match resolve j l side p with Some p => next p | None => true end)
      (under sides [predicate_of l]).

  (** Resolves the negative literals in [waiting] for as long as one has a top variable. *)
  Fixpoint grow (fuel : nat) (waiting : clause) (p : partial) : bool :=
    match find (has_top p) waiting, fuel with
    | None, _ => conclusion_covered p
    | Some l, S fuel => branch l p (grow fuel (minus waiting [l]))
    | Some _, O => false
    end.

  (** Each inference is met once: from the first negative literal with a top variable. *)
  Fixpoint seeds (passed : list N) (waiting : clause) : bool :=
    match waiting with
    | [] => true
    | l :: waiting =>
        branch l (Build_partial [] passed Var []) (grow (length waiting) waiting) &&
        seeds (atom_variables (atom_of l) ++ passed) waiting
    end.

  Definition resolvents_covered : bool := seeds [] (negatives main).
End Closed.

Definition split_at (st : state) (id : N) : option split :=
  let? (_, Splits s) := get (conclusions st) id in Some s.

Definition free_of_fixed (fr : frame) (c : clause) : bool :=
  forallb (fun l => negb (is_some (fixed fr (predicate_of l)))) c.

Definition rank_in (t : table N) (p : N) : N := or_else 0 (get t p).

(** The kept clauses, if they are closed. *)
Definition closed_set (fr : frame) (st : state) (cl : closure) : option (list clause) :=
  let? numbered_kept := traverse (fun id => let? c := clause_at st id in Some (id, dedup c)) (kept cl) in
  let cs := map snd numbered_kept in
  let? apart := traverse (split_at st) (separated cl) in
  let? named_parts := traverse (split_at st) (transformed cl) in
  let? s := accept_splits fr (fold_left add_subsumer cs no_trie) apart in
  let rank := rank_in (table_of (ranks cl)) in
  let sides := side_premises rank cs in
  let splits := bag_by (fun s => [split_premise s]) (rev' named_parts) in
  require forallb (fun c => in_class c && free_of_fixed fr c) cs &&
    forallb (input_covered fr (covered fr s)) (input_clauses_of st) &&
    forallb (factors_covered rank (covered fr s)) cs &&
    forallb (fun '(id, c) => compound_clause c || resolvents_covered (covered fr s) sides c (under splits [id]))
      numbered_kept;
  Some cs.
