(** Finite structures given by tables, and the join that shows a clause to be true in one. *)

From GQ Require Export Symbols.

(** What all models of one piece of evidence share. [fixed] gives the truth value of the empty and
    the full predicates. *)
Record frame := { element_count : N; fixed : N -> option bool; universal : N; values : trie N }.

(** The stored atoms, and their rows filed under the predicate and under each argument. *)
Record store := { stored : set; index : bag (list N) }.

Definition index_keys (p : N) (row : list N) : list (list N) :=
  [p] :: map (fun cell => [p; fst cell; snd cell]) (numbered row).

Definition store_atom (m : store) (a : list N) : store :=
  match a with
  | p :: row =>
      if has (stored m) a then m
      else Build_store (insert (stored m) a) (file_all (index m) (map (fun key => (key, row)) (index_keys p row)))
  | [] => m
  end.

Definition no_store := Build_store no_trie no_trie.
Definition store_all (m : store) (atoms : list (list N)) : store := fold_left store_atom atoms m.

Section Model.
  Variables (fr : frame) (m : store).

  (** A number that is no element behaves as element 0, so that the structure is on all numbers. *)
  Definition element (c : N) : N := if c <? element_count fr then c else 0.

  Definition true_of (p : N) (row : list N) : bool :=
    match fixed fr p with Some b => b | None => (p =? universal fr) || has (stored m) (p :: row) end.

  Definition apply_function (f : N) (row : list N) : N := or_else 0 (lookup (values fr) (f :: row)).

  Definition binding := table N.

  Fixpoint value (b : binding) (t : term) : option N :=
    match t with
    | Var x => get b x
    | Const c => Some (element c)
    | App f ts => let? row := traverse (value b) ts in Some (element (apply_function f row))
    end.

  (** The literals that are still open; [None] if one is true already. *)
  Fixpoint open_literals (b : binding) (c : clause) : option clause :=
    match c with
    | [] => Some []
    | l :: c =>
        match traverse (value b) (arguments (atom_of l)) with
        | Some row => if eqb (true_of (predicate_of l) row) (is_positive l) then None else open_literals b c
        | None => let? rest := open_literals b c in Some (l :: rest)
        end
    end.

  Definition match_cell (t : term) (cell : N) (b : binding) : option binding :=
    match value b t, t with
    | Some e, _ => require e =? cell; Some b
    | None, Var x => Some (put b x cell)
    | None, _ => Some b
    end.

  (** The ways to find the rows that can make a literal false, each with the number of rows. *)
  Definition lookups (b : binding) (l : literal) : list (literal * (N * list (list N))) :=
    let p := predicate_of l in
    if is_positive l || is_some (fixed fr p) || (p =? universal fr) then [] else
      map (fun key => (l, counted (index m) key))
        ([p] :: flat_map (fun cell => match value b (snd cell) with Some e => [[p; fst cell; e]] | None => [] end)
                         (numbered (arguments (atom_of l)))).

  Fixpoint cheapest {A} (cost : A -> N) (best : A) (others : list A) : A :=
    match others with
    | [] => best
    | a :: others => cheapest cost (if cost a <? cost best then a else best) others
    end.

  (** Every round binds a variable, so fuel for the variables is enough. *)
  Fixpoint true_under (fuel : nat) (b : binding) (c : clause) : bool :=
    match open_literals b c, fuel with
    | None, _ => true
    | Some _, O => false
    | Some c, S fuel =>
        match flat_map (lookups b) c with
        | first :: others =>
            let way := cheapest (fun way => fst (snd way)) first others in
            forallb (fun row => match fold2 match_cell (arguments (atom_of (fst way))) row b with
                                | Some b => true_under fuel b c
                                | None => true
                                end) (snd (snd way))
        | [] =>
            match find (fun x => negb (is_some (get b x))) (clause_variables c) with
            | Some x => forallb (fun e => true_under fuel (put b x e) c) (below (N.max 1 (element_count fr)))
            | None => false
            end
        end
    end.

  Definition clause_true (c : clause) : bool := true_under (length (clause_variables c)) no_table c.
End Model.
