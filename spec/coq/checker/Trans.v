(** The Trans rule: from a subject and a plan to a list of clauses, and the directions of
    definitions that they rely on. *)

From GQ Require Export Symbols.

Record definition := { parameters : N; body : formula }.

(** One direction of a definition: unfolding is [true], folding is [false]. *)
Definition direction := (bool * N)%type.

Fixpoint strip (sign : bool) (f : formula) : bool * formula :=
  match f with Not f => strip (negb sign) f | _ => (sign, f) end.

(** * Equality up to the names of bound variables *)

(** Binding [y] on the right hides every term that mentions it. *)
Definition hide (y : N) (env : environment) : environment :=
  fun x => let? t := env x in require negb (mem y (variables t)); Some t.

Fixpoint pair_up (xs ys : list N) (env : environment) : environment :=
  match xs, ys with
  | x :: xs, y :: ys => pair_up xs ys (update (hide y env) x (Some (Var y)))
  | _, _ => env
  end.

Fixpoint alike (env : environment) (f g : formula) : bool :=
  match f, g with
  | Atom a, Atom b => (predicate a =? predicate b) && instantiate env (arguments a) == Some (arguments b)
  | Not f, Not g => alike env f g
  | And fs, And gs | Or fs, Or gs => forallb2 (alike env) fs gs
  | Implies f1 f2, Implies g1 g2 | Iff f1 f2, Iff g1 g2 => alike env f1 g1 && alike env f2 g2
  | ForAll xs f, ForAll ys g | Exist xs f, Exist ys g =>
      Nat.eqb (length xs) (length ys) && alike (pair_up xs ys env) f g
  | _, _ => false
  end.

(** * Clause normal form *)

(** A translator takes the first unused variable and the rest of the plan. *)
Record output := { clauses : list clause; relies : list direction; unused : N; plan_left : list choice }.
Definition translator := N -> list choice -> option output.

Definition give (cs : list clause) (rs : list direction) : translator :=
  fun next plan => Some (Build_output cs rs next plan).
Definition refuse : translator := fun _ _ => None.

Definition sequence (join : list clause -> list clause -> list clause) (s t : translator) : translator :=
  fun next plan =>
    let? a := s next plan in
    let? b := t (unused a) (plan_left a) in
    Some (Build_output (join (clauses a) (clauses b)) (relies a ++ relies b) (unused b) (plan_left b)).

Definition product (cs ds : list clause) : list clause := flat_map (fun c => map (app c) ds) cs.
Definition both := sequence (@app clause).
Definition either := sequence product.
Definition all_of := fold_right both (give [] []).
Definition any_of := fold_right either (give [[]] []).

Definition with_new_variables (xs : list N) (env : environment) (t : environment -> translator) : translator :=
  fun next => t (bind xs (map Some (map Var (range next (length xs)))) env) (next + size xs).

Definition one_literal (sign : bool) (p : N) (env : environment) (ts : list term) rs : translator :=
  match instantiate env ts with Some us => give [[signed_atom sign (atom_with p us)]] rs | None => refuse end.

Section Cnf.
  Variables (cx : context) (definitions : table definition).

  Definition name (sign : bool) (env : environment) (f : formula) (q : N) (ts : list term) : translator :=
    fun next plan =>
      let? d := get definitions q in
      let (s, core) := strip true (body d) in
      require (size ts =? parameters d) && forallb (term_ok (signature cx)) ts && alike (item ts) core f;
      one_literal (eqb s sign) q env ts [(eqb s sign, q)] next plan.

  Definition choose sign env f (expand : translator) : translator :=
    fun next plan =>
      match plan with
      | [] => None
      | Expand :: plan => expand next plan
      | NameBy q ts :: plan => name sign env f q ts next plan
      end.

  Fixpoint cnf (sign : bool) (env : environment) (f : formula) (next : N) {struct f} :=
    let on_expand := fun t => choose sign env f t next in
    let universal := fun xs g => with_new_variables xs env (fun env => cnf sign env g) in
    match f with
    | Not g => cnf (negb sign) env g next
    | Atom a => on_expand (one_literal sign (predicate a) env (arguments a) [])
    | And fs => on_expand ((if sign then all_of else any_of) (map (cnf sign env) fs))
    | Or fs => on_expand ((if sign then any_of else all_of) (map (cnf sign env) fs))
    | Implies g h => on_expand ((if sign then either else both) (cnf (negb sign) env g) (cnf sign env h))
    | Iff g h => on_expand (both (either (cnf (negb sign) env g) (cnf true env h))
                                 (either (cnf sign env g) (cnf false env h)))
    | ForAll xs g => on_expand (if sign then universal xs g else refuse)
    | Exist xs g => on_expand (if sign then refuse else universal xs g)
    end.

  (** Numbers the variables in the order of their first occurrence, and guards those that need it. *)
  Definition renumbering (c : clause) : list N := rev (dedup (rev (clause_variables c))).
  Definition guard (p : N) (xs : list N) : clause := map (fun x => neg (atom_with p [Var x])) xs.

  Definition finish (c : clause) : clause :=
    let xs := renumbering c in
    let c := subst_clause (fun x => Var (N.of_nat (position x xs))) c in
    c ++ guard (dom cx) (minus (range 0 (length xs)) (clause_variables (negatives c))).

  (** * Subjects *)

  (** The variables in [scope] stand for themselves, and [ys] for [skolems]. *)
  Record goal := {
    prefix : clause; scope : list N; skolemised : list N; skolem_terms : list term;
    goal_sign : bool; goal_formula : formula }.

  Definition identity_on (xs : list N) : environment := fun x => require mem x xs; Some (Var x).

  Definition run (g : goal) (plan : list choice) : option (list clause * list direction) :=
    let env := bind (skolemised g) (map Some (skolem_terms g)) (identity_on (scope g)) in
    let? out := cnf (goal_sign g) env (goal_formula g) (greatest (scope g) + 1) plan in
    require is_nil (plan_left out);
    Some (map (fun c => finish (prefix g ++ c)) (clauses out), relies out).

  Definition existential (sign : bool) (f : formula) : option (list N * bool * formula) :=
    match strip sign f with
    | (true, Exist ys g) => Some (ys, true, g)
    | (false, ForAll ys g) => Some (ys, false, g)
    | _ => None
    end.

  Definition definer_goal (sign : bool) (p : N) (skolems : list term) : option goal :=
    let? d := get definitions p in
    let xs := below (parameters d) in
    let start := Build_goal [signed_atom (negb sign) (atom_with p (map Var xs))] xs in
    if is_nil skolems then Some (start [] [] sign (body d)) else
      let? (ys, s, f) := existential sign (body d) in
      require Nat.eqb (length skolems) (length ys) && subset (flat_map variables skolems) xs;
      Some (start ys skolems s f).

  Definition goal_of (s : subject) : option goal :=
    match s with
    | OfStatement i => let? f := get (statement_at cx) i in Some (Build_goal [] [] [] [] true f)
    | OfQuery i j =>
        let? q := get (query_at cx) i in
        let? c := item (cases q) j in
        let xs := answer_variables c in
        Some (Build_goal (pos (atom_with (ans cx i) (answer c)) :: guard (named cx) xs) xs [] [] false (condition c))
    | Unfold p skolems => definer_goal true p skolems
    | Fold p => definer_goal false p []
    end.

  (** The Skolem terms must be the next fresh ones; gives the symbols with them. *)
  Definition skolemise (sy : symbols) (s : subject) : option symbols :=
    match s with
    | Unfold p skolems =>
        let? d := get definitions p in
        if parameters d =? 0 then
          require skolems == map Const (range (consts sy) (length skolems));
          Some (with_constants sy (size skolems))
        else
          let xs := map Var (below (parameters d)) in
          require skolems == map (fun f => App f xs) (range (count (funcs sy)) (length skolems));
          Some (with_functions sy (map (fun _ => parameters d) skolems))
    | _ => Some sy
    end.
End Cnf.

Record translation := { subject_of : subject; given : list clause; relied_on : list direction }.

Definition direction_of (s : subject) : option direction :=
  match s with Unfold p _ => Some (true, p) | Fold p => Some (false, p) | _ => None end.

Definition descends (s : subject) (rs : list direction) : bool :=
  match direction_of s with Some (_, p) => forallb (fun r => snd r <? p) rs | None => true end.

Definition translate cx definitions (s : subject) (plan : list choice) : option translation :=
  let? g := goal_of cx definitions s in
  let? (cs, rs) := run cx definitions g plan in
  require descends s rs && forallb in_class cs;
  Some (Build_translation s cs rs).
