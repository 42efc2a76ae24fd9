(** Operations on terms, atoms and clauses: equality, variables, substitution, and the class of
    clauses that the calculus admits. *)

From GQ Require Export Statements Lists.

Lemma term_induction (Q : term -> Prop) :
  (forall x, Q (Var x)) -> (forall c, Q (Const c)) ->
  (forall f ts, (forall t, In t ts -> Q t) -> Q (App f ts)) -> forall t, Q t.
Proof.
  intros HV HC HA. fix IH 1. intros [x|c|f ts]; [apply HV|apply HC|apply HA, Forall_forall].
  induction ts; constructor; [apply IH|assumption].
Qed.

Lemma formula_induction (Q : formula -> Prop) :
  (forall a, Q (Atom a)) -> (forall f, Q f -> Q (Not f)) ->
  (forall fs, Forall Q fs -> Q (And fs)) -> (forall fs, Forall Q fs -> Q (Or fs)) ->
  (forall f g, Q f -> Q g -> Q (Implies f g)) -> (forall f g, Q f -> Q g -> Q (Iff f g)) ->
  (forall xs f, Q f -> Q (ForAll xs f)) -> (forall xs f, Q f -> Q (Exist xs f)) -> forall f, Q f.
Proof.
  intros H1 H2 H3 H4 H5 H6 H7 H8. fix IH 1.
  intros []; [apply H1|apply H2|apply H3|apply H4|apply H5|apply H6|apply H7|apply H8];
    try apply IH; induction fs; constructor; (apply IH || assumption).
Qed.

#[export] Instance decide_term : Decidable term.
Proof. red. fix IH 1. decide equality; try apply N.eq_dec. apply (list_eq_dec IH). Defined.
#[export] Instance decide_atom : Decidable atom.
Proof.
  refine (fun a b => if N.eq_dec (predicate a) (predicate b)
    then if decide (arguments a) (arguments b) then left _ else right _ else right _);
  destruct a, b; cbn in *; congruence.
Defined.
#[export] Instance decide_literal : Decidable literal.
Proof. intros x y. decide equality; apply decide. Defined.

Notation atom_with := Build_atom.
Notation signed_atom := Build_literal.
Notation pos := (signed_atom true).
Notation neg := (signed_atom false).
Definition complement (l : literal) : literal := signed_atom (negb (is_positive l)) (atom_of l).
Definition negatives : clause -> clause := filter (fun l => negb (is_positive l)).
Definition positives : clause -> clause := filter is_positive.
Definition predicate_of (l : literal) : N := predicate (atom_of l).

Lemma in_negatives l c : In l (negatives c) <-> In l c /\ is_positive l = false.
Proof. unfold negatives. now rewrite filter_In, negb_true_iff. Qed.

Lemma in_terms t c : In t (terms c) <-> exists l, In l c /\ In t (arguments (atom_of l)).
Proof. apply in_flat_map. Qed.

(** * Variables *)

Definition atom_variables (a : atom) : list N := flat_map variables (arguments a).
Definition clause_variables (c : clause) : list N := flat_map (fun l => atom_variables (atom_of l)) c.

Lemma in_clause_variables x c :
  In x (clause_variables c) <-> exists l, In l c /\ In x (atom_variables (atom_of l)).
Proof. apply in_flat_map. Qed.

(** * Substitution *)

Fixpoint subst (s : N -> term) (t : term) : term :=
  match t with Var x => s x | Const _ => t | App f ts => App f (map (subst s) ts) end.
Definition subst_atom s (a : atom) : atom := atom_with (predicate a) (map (subst s) (arguments a)).
Definition subst_literal s (l : literal) : literal := signed_atom (is_positive l) (subst_atom s (atom_of l)).
Definition subst_clause s : clause -> clause := map (subst_literal s).

Lemma subst_subst g s h : (forall x, subst g (s x) = h x) -> forall t, subst g (subst s t) = subst h t.
Proof.
  intros H t. induction t using term_induction; cbn; auto.
  f_equal. rewrite map_map. now apply map_ext_in.
Qed.

Lemma subst_subst_atom g s h a :
  (forall x, subst g (s x) = h x) -> subst_atom g (subst_atom s a) = subst_atom h a.
Proof. intros. unfold subst_atom. cbn. f_equal. rewrite map_map. now apply map_ext, subst_subst. Qed.

Lemma subst_subst_literal g s h l :
  (forall x, subst g (s x) = h x) -> subst_literal g (subst_literal s l) = subst_literal h l.
Proof. intros. unfold subst_literal. cbn [is_positive atom_of]. f_equal. now apply subst_subst_atom. Qed.

Lemma subst_Var t : subst Var t = t.
Proof. induction t using term_induction; cbn; auto. f_equal. rewrite <- map_id. now apply map_ext_in. Qed.

Lemma subst_literal_Var l : subst_literal Var l = l.
Proof. destruct l as [? []]. unfold subst_literal, subst_atom. cbn. now rewrite (map_ext _ _ subst_Var), map_id. Qed.

(** A partial substitution. *)
Definition environment := N -> option term.
Definition total (env : environment) : N -> term := fun x => or_else (Var x) (env x).
Definition defines (env : environment) (xs : list N) : bool := forallb (fun x => is_some (env x)) xs.
Definition instantiate (env : environment) (ts : list term) : option (list term) :=
  require defines env (flat_map variables ts); Some (map (subst (total env)) ts).

(** * The class *)

Definition compound (t : term) : bool := match t with App _ _ => true | _ => false end.
Definition compound_atom (a : atom) : bool := existsb compound (arguments a).
Definition compound_clause (c : clause) : bool := existsb compound (terms c).
Definition flat (c : clause) : bool := negb (compound_clause c).
Definition inner (t : term) : list term := match t with App _ ts => ts | _ => [] end.
Definition shallow (t : term) : bool := negb (existsb compound (inner t)).

Definition range_restricted (c : clause) : bool :=
  subset (clause_variables c) (clause_variables (negatives c)).

(** All compound terms have the arguments [ts], which hold every variable. *)
Definition covering (c : clause) (ts : list term) : bool :=
  forallb (fun t => negb (compound t) || inner t == ts) (terms c) &&
  subset (map Var (clause_variables c)) ts.

Definition loosely_guarded (c : clause) : bool :=
  let xs := dedup (clause_variables c) in
  let guards := map (fun l => atom_variables (atom_of l)) (negatives c) in
  forallb (fun x => subset xs (concat (filter (mem x) guards))) xs.

Definition in_class (c : clause) : bool :=
  range_restricted c && forallb shallow (terms c) &&
  match find compound (terms c) with
  | None => true
  | Some t => flat (negatives c) && covering c (inner t) && loosely_guarded c
  end.

Lemma flat_term c l t :
  flat c = true -> In l c -> In t (arguments (atom_of l)) -> compound t = false.
Proof. intros H%negb_true_iff ? ?. apply (none_in H), in_terms. eauto. Qed.

Lemma class_shallow c t : in_class c = true -> In t (terms c) -> shallow t = true.
Proof. intros [[_ H]%andb_prop _]%andb_prop. apply (all_in H). Qed.

Lemma class_negatives c : in_class c = true -> flat (negatives c) = true.
Proof.
  intros [_ H]%andb_prop. destruct (find _ _) eqn:E; [now crack|].
  apply negb_true_iff, not_true_iff_false. intros (t & (l & []%in_negatives & ?)%in_terms & C)%existsb_exists.
  rewrite (find_none _ _ E) in C; [easy|]. apply in_terms. eauto.
Qed.
